"""Statements about all matroids of a size: how they are written, decided and exported.

A *statement* says: whatever stands for some *unknowns*, if it meets the *hypotheses*, then the
*claim* holds. The unknowns are matroids, and perhaps a graph of conflicts and lists of colors. The
claim is either that a *question* (``color``, ``pack`` or ``arrange``) has an answer, or a
*condition* that the user has built. *Given* matroids are real ones, which stand beside the unknowns.

THE FOLDERS

Each imports only from those that are listed below it.

- ``conjectures.py``, ``conjecture_words.py``: the named conjectures, and their descriptions.
- ``calls.py``: ``check_all_matroids``, ``all_counterexamples`` and ``check_rota``.
- ``verdicts/``: what the user gets back, with its words, its pictures and its checks.
- ``exporting/``: writing a verdict into a folder, and running the checker on that.
- ``running/``: handing the cases to the prover, here or on an executor, with a checkpoint.
- ``stating/``: reading the user's arguments, and the forms that a statement takes from there on.
- ``language/``: what a statement is written with: ``AnyMatroid``, conditions, quantifiers and paths.
- ``prover/``: the clauses, the SAT solver, and the division into cases. It knows nothing of Sage.

The checker lies outside, in ``sage_matcolor/checker``. It imports only the standard library.

THE THREE FORMS OF A STATEMENT

1. *As it was written*: the arguments of a call, with ``AnyMatroid`` and ``Condition`` objects and
   the user's own labels. Only ``stating/`` reads those.
2. *In numbers*: a ``FullStatement``. Its elements are 0, ..., n - 1, and a set is the bits of an
   integer. It has a given part, which is an ordinary ``Problem``, and an unknown part, which is
   plain data and is what the prover gets. Verdicts keep this form, and are stored in it.
3. *As a file*: the ``statement.json`` of an exported proof, which has the conditions as they
   were written. The checker reads, prints and expands it by code of its own, so that a slip in the
   prover cannot change what is checked.

THE WAY OF ONE CALL

``check_all_matroids`` takes these steps, which are all in ``calls.py``.

1. ``stating.arguments.read_statement`` turns the arguments into a ``FullStatement``.
2. ``running.example.example_of`` finds unknowns that meet the hypotheses. If there are none, the
   call raises an error, since the statement would be true for no good reason.
3. ``running.search.ProofSearch`` hands one case after the other to ``prover.cases.work_on``, which
   refutes the case, divides it into smaller ones, or finds a counterexample.
4. A counterexample is turned into Sage matroids, and the ordinary ``color``, ``pack`` or ``arrange``
   has to prove that they have no answer. If instead all cases are refuted, the checker tests the
   lemmas that were used.
5. The ``Verdict`` is returned. Its ``verify`` and ``export`` go on to ``exporting.export``, which
   solves each case again with a proof, and has the checker read all of that.
"""

"""The prover, which decides a statement for all matroids of a size at once. It uses nothing of Sage.

It writes a formula whose solutions are the counterexamples, and hands that to a SAT solver. A "true"
needs only that every counterexample gives a solution. So a clause that is left out can make a proof
fail, but can never make it wrong. doc/all-matroids.md proves that each kind of clause is sound, and
doc/proof-format.md defines what is exported for the checker.

The elements are 0..n-1, and a set of elements is the integer that has those bits.

The words
---------

statement
    Unknown matroids with their hypotheses, perhaps an unknown graph or unknown lists, and a claim.
usable
    A set is usable if it is independent in all unknown matroids, and holds no edge of the graph.
witness
    An answer to the statement's question (a coloring, a packing or an arrangement) that the given
    matroids allow. It *counts* if all its sets are usable. In a counterexample no witness counts.
anchor
    One witness that is chosen at the start. The cases are made from its sets, and other witnesses
    are looked for near it.
gate
    One part of a condition, such as "this set is independent" or "two of these parts hold".
symmetry
    A permutation of the elements that maps counterexamples to counterexamples.
case
    Some of the counterexamples. A case is *refuted* if its formula has no solution. One that takes
    too long is *divided*: by fixed colorings, by a chain, or by a split.
chain
    Families of ever more of the anchor's sets. Case i *holds* family i, which is usable in it, and
    *misses* family i + 1, of which no image under a symmetry is usable.
split
    A few sets, with one case for each choice of the independent ones among them.
lemma
    A clause that is added during the search, mostly because a solution had a flaw, such as a witness
    that counts. There are far too many such clauses to write them all at the start.
least counterexample
    The first one in a fixed order. It is no later than any of its images under the symmetries, and
    clauses may demand that.
radius
    How far from the sets of a case the matroid axioms are written. ``None`` stands for all axioms.
fact
    A clause with its *reason*, from which the checker can make the clause again.
step
    About a microsecond of work, counted without a clock, so that a run can be repeated.

The modules, in an order for reading
------------------------------------

The input
    ``statement`` (the hypotheses), ``conditions`` (the gates), ``question`` and ``witnesses/`` (how
    witnesses are found), ``settings`` (the tuning numbers).
The search
    ``tree`` (cases and their outcomes), ``cases`` (what is tried on a case), ``refinement`` (the loop
    that adds lemmas), ``solver``, and the two divisions ``colorings`` and ``chain``.
The formula
    ``formula`` puts it together from ``variables``, ``matroid``, ``axioms``, ``gates`` and ``minors``.
The symmetries
    ``symmetry`` finds them with ``label_refinement``, ``orbits`` lists the images of a family, and
    ``isomorphism`` asks bliss whether two things are the same but for the names of their elements.
The output
    ``refutation`` (records for the checker), ``dimacs`` (a formula for outside checkers), and
    ``counterexamples`` (a list of them all).

The solver's running time depends chaotically on the order of the clauses and on the numbers of the
variables. A variable gets its number when it is first asked for, often inside a generator. So a change
in the order of two such calls can change the time of a proof, though never its answer.
"""

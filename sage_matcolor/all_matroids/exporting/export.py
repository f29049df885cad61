"""Writing a verdict into a folder that anybody can check, and running the checker on it.

The folder has the statement, the proof, the checker's source files, and a README. The proof is a
compressed file with one *record*, which is a JSON list, on each line. Its first record has the
answer, and unknowns that meet the hypotheses. For a "true" the cases follow, each either divided
into smaller ones or, as a *leaf*, refuted. For a "false" those unknowns are the counterexample.
doc/proof-format.md defines both files.

The statement's *given* matroids are the real ones beside the unknowns. They are written as their
circuits, up to the size that a usable set can have. The *forbidden* sets are the minimal ones among
those circuits and the conflicts. ``CheckedCases`` turns the prover's tree of cases into records. It
names a case by its *path*: the positions of the children on the way from the whole statement down
to it.
"""

from __future__ import annotations

import shutil
from concurrent.futures import Executor
from contextlib import closing
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import IO, NamedTuple

from ...checker.all_matroids import folder as checker
from ...checker.all_matroids.instance import CheckedInstance
from ...checker.all_matroids.statement import VERSION, StatedTheorem
from ...checker.all_matroids.theorem import theorem
from ...checker.basics import Invalid
from ...checker.files import PROOF
from ...core.basics.monitor import Monitor
from ...results.certificates.base import Certificate
from ...support.proof_folder import copy_checker, draft_for, reading_order, write_statement
from ..prover.tree import Tree
from ..running.checked_cases import CheckedCases, compressed, ticking
from ..stating.full_statement import FullStatement
from ..stating.given import circuits_of_each, forbidden_sets_from
from ..stating.statement_file import gates_data, written_statement_data
from ..stating.substitution import Found, Substitution
from .modules import MODULES
from .no_answer import search_guide

_README = """This folder holds a statement about matroids, and a proof that it is {answer}.

THE STATEMENT

{theorem}

HOW TO CHECK IT

Run this in the folder, with Python 3.11 or later. It needs no Sage, no solver and no package.

    python -I check.py

It runs only Python's standard library, check.py and the source files that are listed below. The
option -I keeps Python itself from loading code from PYTHONPATH before check.py begins.

It prints the statement as it reads it from statement.json, and then says whether that is true or
false. Its exit status is 0 only if the proof holds. Go by what it prints, and not by this file.

WHAT YOU HAVE TO TRUST

1. That the printed statement is the one that you care about. Lines that begin with ">" are the
   author's own words, and are no part of it.
2. The checker: check.py, and the modules in the folder checker, in the order below.
   They are programs, so read them before you run them, or take them from a sage_matcolor of your own.
3. The facts that its comments name: the matroid axioms, truncation, Edmonds' theorem on covers by
   independent sets, that a binary matroid has coordinates in any basis, and Tutte's theorems that a
   matroid is binary unless it has a line of four points as a minor, and regular just if it is binary
   and ternary.
4. Python, and your computer.

You need not trust sage_matcolor, Sage or the SAT solver, which only found the proof. The file
proof.jsonl.gz is data, and nothing in it is run. The manual of sage_matcolor defines both files under
"The format of a proof".

HOW TO READ THE CHECKER

{modules}

A "true" does not rest on instance.py and no_answer.py. A "false" does not rest on equivalence.py,
clauses.py, condition_clauses.py and cases.py.
"""


class Evidence(NamedTuple):
    """All that the files of a verdict are written from."""

    statement: FullStatement
    #: Unknowns that meet the hypotheses. For a "false" they are the counterexample.
    found: Found
    #: For a "true", the outcome of each case. For a "false", ``None``.
    cases: Tree | None
    #: For a counterexample to a question, the package's own proof that it has no answer.
    certificate: Certificate | None = None

    def is_true(self) -> bool:
        """Return whether the statement is said to be true."""
        return self.cases is not None


def printed_theorem(statement: FullStatement) -> str:
    """Return the text that the checker prints for the statement.json of this statement."""
    circuits = circuits_of_each(statement, Monitor())
    return theorem(StatedTheorem(written_statement_data(statement, circuits)))


def verify(evidence: Evidence, executor: Executor | None, monitor: Monitor) -> None:
    """Raise ``Invalid`` unless the checker accepts the files that ``export`` would write."""
    with TemporaryDirectory() as name:
        _write_files(evidence, Path(name), executor, monitor)
        _checked_theorem(Path(name), evidence.is_true(), monitor)


def export(evidence: Evidence, folder: Path, executor: Executor | None, monitor: Monitor) -> None:
    """Write the statement, the proof, the checker and a README into the folder.

    They are written as a draft, which is put into place only once the checker has accepted it.
    """
    with draft_for(folder) as draft:
        _write_files(evidence, draft, executor, monitor)
        text = _checked_theorem(draft, evidence.is_true(), monitor)
        answer = "true" if evidence.is_true() else "false"
        readme = _README.format(answer=answer, theorem=text, modules=reading_order(MODULES))
        (draft / "README.txt").write_text(readme, "utf-8")
        copy_checker(MODULES, draft)


def _write_files(
    evidence: Evidence, folder: Path, executor: Executor | None, monitor: Monitor
) -> None:
    """Write the two files that the checker reads: the statement and the proof.

    Both say the ``evidence`` in the checker's terms. Whether the proof holds is decided only when
    the checker reads them, though a fault that shows on the way raises ``Invalid`` at once. The
    ``executor`` refutes the leaves.
    """
    statement = evidence.statement
    monitor.begin(lambda: "reading the given matroids", timed=True)
    circuits = circuits_of_each(statement, monitor)
    data = written_statement_data(statement, circuits)
    write_statement(data, folder)

    # The bases of each matroid that was found, then any edges, lists, graphs and matrices.
    values = Substitution(statement, evidence.found)
    unknowns = values.bases(), values.edges(), values.lists(), values.representations()
    first_record = ["sage_matcolor proof", VERSION, evidence.is_true(), *unknowns]
    with (folder / PROOF).open("wb") as file:
        if evidence.cases is not None:
            forbidden = forbidden_sets_from(statement, circuits)
            cases = CheckedCases(statement, forbidden, evidence.cases)
            cases.check_lemmas()  # which raises Invalid for a bad lemma, before the slow solving
            # The second record says in which order the proof compares a matroid with its images,
            # and has the conditions in the form that the clauses are about.
            second_record = [cases.question.is_largest_first, *gates_data(statement)]
            file.write(compressed([first_record, second_record]))
            _write_cases(cases, file, folder, executor, monitor)
        elif evidence.certificate is not None:
            # The checker will search the counterexample for an answer, and has to find none. The
            # guide only makes that search short. It is worked out on the checker's own reading.
            counterexample = CheckedInstance(StatedTheorem(data), *unknowns)
            guide = search_guide(counterexample, evidence.certificate, monitor)
            file.write(compressed([first_record, list(guide)]))
        else:  # the checker sees by itself that a claimed condition fails for the counterexample
            file.write(compressed([first_record]))


def _write_cases(
    cases: CheckedCases, file: IO[bytes], folder: Path, executor: Executor | None, monitor: Monitor
) -> None:
    """Append the records of all cases to the file, each case before its children.

    That is the order of their paths. The refutations of the leaves come in any order and may be
    large, so they wait in temporary files inside ``folder``.

    ``cases.divisions`` has the record of each divided case. ``cases.refutations`` solves each leaf
    anew, and yields its records as compressed bytes. Pieces of gzip that are joined end to end make
    one valid file.
    """
    with TemporaryDirectory(dir=folder) as name:
        file_of_leaf = {path: Path(name) / str(k) for k, path in enumerate(cases.leaves)}
        with closing(cases.refutations(cases.leaves, executor, monitor)) as pieces:
            for path, piece in pieces:
                file_of_leaf[path].write_bytes(piece)
        for path in sorted([*cases.divisions, *cases.leaves]):
            if path in cases.divisions:
                file.write(compressed([cases.divisions[path]]))
            else:
                with file_of_leaf[path].open("rb") as source:
                    shutil.copyfileobj(source, file)


def _checked_theorem(folder: Path, is_true: bool, monitor: Monitor) -> str:
    """Run the checker on the folder, and return the theorem as it has read it.

    ``Invalid`` is raised unless it accepts the proof, and with the answer ``is_true``.
    """
    monitor.begin(lambda: "checking the proof", timed=True)
    printed: list[str] = []
    # The checker hands the theorem to the first function, and reads the records through the second.
    answer = checker.check(folder, printed.append, lambda records: ticking(records, monitor))
    if answer != is_true:
        raise Invalid("it proves the other answer")
    return printed[0]

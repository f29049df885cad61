"""The cases of a "true", put before the checker.

The prover's *tree* has an *outcome* for each case, under the *path* to that case: the positions of
the children on the way from the whole statement. An outcome either divides its case, or refutes it;
a refuted case is a *leaf*. It also has *lemmas*, the clauses that the prover has added, such as
"this answer does not suit the unknowns" or "this symmetry gives no earlier counterexample".

The checker reads *records*: lists that are one line of the exported proof each, as
doc/proof-format.md defines them. Here each division becomes a record, from which the checker works
out the smaller cases by its own code. A leaf is solved once more, to get the records that refute it.
Any fault raises the checker's ``Invalid``. A set is the bits of an integer.

The prover's ``walk`` yields each case with its path, the lemmas that it inherits, and its outcome
or ``None``. Its ``children`` lists the cases into which an outcome divides one. ``self.question``
finds the prover's witnesses. Its ``answer`` puts a witness into the checker's form, and its
``cell_images`` says where a symmetry takes the cells, if there are any.

The checker's form of a case has the sets that are ``independent`` by hypothesis in each unknown,
among them the classes of any coloring that a division has fixed. It also has the family ``held``,
which a chain assumes to be usable. The checker's functions are often called only as tests: they
raise ``Invalid`` on bad data, and their results are not needed.
"""

from __future__ import annotations

import gzip
import json
from collections import deque
from collections.abc import Collection, Generator, Iterable, Iterator, Sequence
from concurrent.futures import Executor
from contextlib import closing
from io import BytesIO

from ...checker.all_matroids import cases as checker
from ...checker.all_matroids.clauses import Clauses, ProofCase
from ...checker.all_matroids.condition_clauses import cut
from ...checker.all_matroids.statement import StatedTheorem
from ...checker.basics import Invalid, keeps, require
from ...checker.files import records_of
from ...core.basics.bitsets import members
from ...core.basics.monitor import Monitor
from ..prover import settings
from ..prover.refutation import Leaf, Record, refutation_records
from ..prover.tree import Lemmas, Outcome, Tree, children, drops_classes, walk
from ..stating.full_statement import FullStatement
from ..stating.given import prover_question
from ..stating.statement_file import statement_data
from .classes import without_classes
from .workers import results

CasePath = tuple[int, ...]
_ENCODER = json.JSONEncoder(separators=(",", ":"))
#: Higher levels take several times as long, and save a tenth.
_COMPRESSION_LEVEL = 4


def compressed(records: Iterable[Record]) -> bytes:
    """Return the records as a piece of the proof's file. Such pieces can be joined end to end."""
    text = "".join([_ENCODER.encode(record) + "\n" for record in records])
    buffer = BytesIO()
    # With no time in its header, equal proofs give equal files.
    with gzip.GzipFile(
        fileobj=buffer, mode="wb", compresslevel=_COMPRESSION_LEVEL, mtime=0
    ) as file:
        file.write(text.encode())
    return buffer.getvalue()


def _compressed_refutation(leaf: Leaf, monitor: Monitor) -> bytes | None:
    """Return the piece of the file that refutes a leaf, or ``None`` if the leaf has a solution."""
    records = refutation_records(leaf, monitor)
    if records is None:
        return None
    return compressed(records)


def ticking(records: Iterator[Record], monitor: Monitor) -> Iterator[Record]:
    """Yield the records, and meanwhile keep to the time limit and move the progress bar."""
    for record in records:
        monitor.tick()
        yield record


class _KnownSymmetries:
    """The permutations that are known to be symmetries, so that the checker need not test them.

    Two elements are *twins* if checked swaps of two elements lead from the one to the other. Those
    swaps generate all permutations that only move elements among their twins. So if a symmetry is
    followed by such a permutation, the product is a symmetry too.
    """

    def __init__(self, n: int) -> None:
        #: For each element, the one that stands for it and for all of its twins.
        self._representative = list(range(n))
        #: The checked symmetries, each as ``_up_to_twins`` gives it.
        self._checked: set[tuple[int, ...]] = set()

    def _up_to_twins(self, permutation: Sequence[int]) -> tuple[int, ...]:
        """Return the representative of each element's image.

        Two permutations agree in this just if they differ by a permutation among twins.
        """
        return tuple([self._representative[x] for x in permutation])

    def has(self, permutation: Sequence[int]) -> bool:
        """Return whether this is a permutation that, up to twins, is the identity or was checked."""
        if sorted(permutation) != list(range(len(self._representative))):
            return False
        key = self._up_to_twins(permutation)
        return key in self._checked or list(key) == self._representative

    def add(self, permutation: Sequence[int]) -> None:
        """Note a symmetry that the checker has accepted. If it swaps two elements, they become twins."""
        moved = [x for x, image in enumerate(permutation) if x != image]
        if len(moved) == 2:
            kept = self._representative[moved[0]]
            merged = self._representative[moved[1]]
            self._representative = [kept if x == merged else x for x in self._representative]
            self._checked = {self._up_to_twins(key) for key in self._checked}
        self._checked.add(self._up_to_twins(permutation))


class CheckedCases:
    """A finished tree of cases, beside the checker's reading of it."""

    def __init__(self, statement: FullStatement, forbidden: Sequence[int], tree: Tree) -> None:
        """Have the checker follow each division of the tree.

        ``forbidden`` has the minimal sets that the given matroids and the conflicts forbid.
        ``Invalid`` is raised if a case is open or has a counterexample, or a division is unsound.
        A ``Leaf`` holds all that is needed to solve a refuted case again. Its ``radius`` says which
        of the matroid axioms were enough for that.
        """
        if drops_classes(tree):
            statement = without_classes(statement)
            forbidden = [S for S in forbidden if S.bit_count() <= statement.max_set_size()]
        self._n = statement.n
        self._tree = tree
        self.question = prover_question(statement, forbidden)
        #: The statement and each case, as the checker has them. The forbidden sets pass for the
        #: circuits of one given matroid, since only which sets are allowed matters here.
        self._checker_statement = StatedTheorem(statement_data(statement, [forbidden]))
        self._checker_cases: dict[CasePath, ProofCase] = {
            (): checker.whole_case(self._checker_statement)
        }
        #: The record of each case that is divided, and the task of refuting each other case.
        self.divisions: dict[CasePath, Record] = {}
        self.leaves: dict[CasePath, Leaf] = {}
        # A case comes before its children, so the checker has made it by the time it is divided.
        for path, case, inherited, outcome in walk(tree):
            if outcome is None or outcome.counterexample is not None:
                raise Invalid("a case is not refuted")
            if children(case, outcome):
                self._divide(path, outcome)
                continue
            self.leaves[path] = Leaf(
                statement=statement.unknown_part,
                question=self.question,
                settings=settings.DEFAULT,
                case=case,
                lemmas=inherited.joined(outcome.lemmas),
                radius=outcome.radius,
            )

    def _divide(self, path: CasePath, outcome: Outcome) -> None:
        """Keep the record of a division, and the smaller cases that the checker makes of it."""
        if outcome.drops_classes:  # the checker's statement here is already the one without them
            require(path == (), "the classes are dropped after the first case")
            self.divisions[path] = ["all matroids"]
            self._checker_cases[(0,)] = self._checker_cases[path]
            return
        record = self._division_record(outcome)
        self.divisions[path] = record
        smaller = checker.divided(self._checker_statement, self._checker_cases[path], *record)
        for k, case in enumerate(smaller):
            self._checker_cases[(*path, k)] = case

    def _division_record(self, outcome: Outcome) -> Record:
        """Return the record that tells the checker in which of the three ways a case is divided.

        - "colorings": a case for each of a few colorings of one unknown. Some symmetries, the
          *swaps*, show that all other colorings can be renamed to one of those.
        - "chain": a case for each family of sets in a list, up to symmetry the last that is usable.
        - "split": a case for each choice of which of some sets are independent.

        The checker tests the record, and makes the smaller cases in the same order as the prover's
        ``children``. So a path means the same case to both.
        """
        if outcome.by_colorings is not None:
            unknown, colorings, swaps = outcome.by_colorings
            with_cells = [[swap, self.question.cell_images(swap)] for swap in swaps]
            return ["colorings", unknown, colorings, with_cells]
        if outcome.chain is not None:
            return ["chain", outcome.chain]
        sets = []
        for shifted in outcome.split or ():
            # The prover shifts the bits of a set of unknown k by k · n places. The set is not
            # empty, so its highest bit tells k.
            unknown = (shifted.bit_length() - 1) // self._n
            sets.append([unknown, shifted >> (unknown * self._n)])
        return ["split", sets]

    def check_lemmas(self) -> None:
        """Have the checker test all that takes no solving: that no case is missing, and each lemma.

        Each of the checker's cases is looked up in the tree, and the two have equally many, so they
        have the same paths. An inherited lemma is tested once, in the case that added it.
        """
        # The checker has made its cases from the divisions, and the tree has to settle each.
        if len(self._checker_cases) != len(self.divisions) + len(self.leaves):
            raise Invalid("a case is left out")
        # What is a symmetry depends on a case only by the sets that count among its hypotheses.
        known_by_hypotheses: dict[object, _KnownSymmetries] = {}
        for path, case in self._checker_cases.items():
            hypotheses = tuple(case.independent)
            if hypotheses not in known_by_hypotheses:
                known_by_hypotheses[hypotheses] = _KnownSymmetries(self._n)
            self._check_lemmas_of(case, self._tree[path].lemmas, known_by_hypotheses[hypotheses])

    def _check_lemmas_of(self, case: ProofCase, lemmas: Lemmas, known: _KnownSymmetries) -> None:
        """Raise ``Invalid`` unless the checker accepts the data of each lemma that one case has added.

        A lemma is kept as the data from which its clause is made. Any data that pass these tests
        give a clause that the case may use:

        - A *witness* has to be an answer that the given part allows. It counts in no
          counterexample.
        - An *image* has to be a symmetry. The case assumes that the image of its missed family is
          not usable.
        - An *ordering symmetry* has to map the case to itself. The case's least counterexample, in
          a fixed order, is then no later than its image.
        - A *minor* names an excluded minor, a set to contract, and an element for each of the
          minor's. Those have to be different and not contracted. No counterexample has the minor
          there.
        - A minor that is *outside* has to be outside a class of its unknown. Its positions are as above.
        - A *cut* belongs to a gate that says "some walk leads from the start to a goal" (see
          ``has_path``). It is a set of *stops* of such walks, which has to hold no goal. Each walk
          to a goal then has a stop outside it.

        ``known`` has the symmetries that have passed under the same hypotheses, and gets the new
        ones.
        """
        # No clause that compares counterexamples is made here, so either order will do.
        clauses = Clauses(self._checker_statement, case, largest_first=False)
        for witness in lemmas.witnesses:
            self._checker_statement.sets_of(self.question.answer(witness))  # tests the witness
        for permutation in (*lemmas.ordering_symmetries, *lemmas.images):
            if not known.has(permutation):
                cell_images = self.question.cell_images(permutation)
                clauses.add_symmetry(permutation, cell_images)  # tests that it is a symmetry
                known.add(permutation)
        # Only the held sets are left to test. A symmetry keeps the fixed colorings, which are among
        # the hypotheses, and it keeps "no image of the missed family is usable". It need not keep a
        # split: "least" means least before any split, and that one lies in one of the split's cases.
        for permutation in lemmas.ordering_symmetries:
            require(keeps(permutation, case.held), "a symmetry does not keep the sets of its case")
        for unknown, minor, contracted, *elements in lemmas.minors:
            clauses.require_place(unknown, minor, contracted, elements)
        for unknown, size, bases, positions in lemmas.outside:
            clauses.add_minor_outside(unknown, size, list(map(members, bases)))
            newest = len(clauses.excluded[unknown]) - 1
            for contracted, *elements in positions:
                clauses.require_place(unknown, newest, contracted, elements)
        for gate, *stops in lemmas.cuts:
            cut(clauses, gate, stops)  # tests that no stop is a goal

    def refutations(
        self, paths: Collection[CasePath], executor: Executor | None, monitor: Monitor
    ) -> Generator[tuple[CasePath, bytes], None, None]:
        """Yield each leaf among these paths with the piece of the file that refutes it, in any order.

        Each is solved once more, with a proof.

        That runs on the ``executor`` if there is one, and ``results`` yields the leaves as they
        finish. Paths of divided cases are ignored. ``Invalid`` is raised if a leaf has a solution
        after all.
        """
        waiting = deque((path, leaf) for path, leaf in self.leaves.items() if path in paths)
        total = len(waiting)
        done = 0

        def status() -> str:
            return f"{done:,} of {total:,} cases are refuted"

        finished = results(_compressed_refutation, waiting, executor, monitor, status)
        with closing(finished):
            for path, piece in finished:
                if piece is None:
                    raise Invalid(f"case {list(self.leaves).index(path) + 1} has a solution")
                done += 1
                yield path, piece

    def check_refutations(
        self, paths: Collection[CasePath], executor: Executor | None, monitor: Monitor
    ) -> None:
        """Refute each leaf among these paths anew, and have the checker test each step of that.

        ``checker.refute`` follows the records on the checker's own form of the case, and raises
        ``Invalid`` unless they refute it. ``is_largest_first`` tells it in which order the prover
        has compared counterexamples.
        """
        with closing(self.refutations(paths, executor, monitor)) as pieces:
            for path, piece in pieces:
                with gzip.open(BytesIO(piece)) as file:
                    records = ticking(records_of(file), monitor)  # type: ignore[arg-type]
                    checker.refute(
                        self._checker_statement,
                        self._checker_cases[path],
                        self.question.is_largest_first,
                        records,
                    )

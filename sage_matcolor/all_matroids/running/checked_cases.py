"""The cases of a "true", as records for the checker."""

from __future__ import annotations

import gzip
import json
from collections import defaultdict, deque
from collections.abc import Collection, Generator, Iterable, Iterator, Sequence
from contextlib import closing
from io import BytesIO
from typing import Any

from ...checker import cases as checker
from ...checker.basics import Invalid, keeps, require
from ...checker.clauses import Case, Clauses
from ...checker.condition_clauses import cut
from ...checker.folder import records_of
from ...checker.statement import Statement
from ...core.basics.monitor import Monitor
from ..prover import settings
from ..prover.refutation import Leaf, Record, refutation
from ..prover.tree import Outcome, Tree, children, walk
from ..stating.full_statement import Claim
from ..stating.statement_file import statement_data
from .workers import results

Path = tuple[int, ...]
_ENCODER = json.JSONEncoder(separators=(",", ":"))
#: Higher levels take several times as long, and save a tenth.
_PACKING_LEVEL = 4


def packed(records: Iterable[Record]) -> bytes:
    """A piece of the proof's file. Such pieces can be joined end to end."""
    buffer = BytesIO()
    with gzip.GzipFile(fileobj=buffer, mode="wb", compresslevel=_PACKING_LEVEL, mtime=0) as file:
        file.write("".join([_ENCODER.encode(record) + "\n" for record in records]).encode())
    return buffer.getvalue()


def packed_refutation(leaf: Leaf, monitor: Monitor) -> bytes | None:
    """It may run on a worker. ``None`` says that the case has a solution."""
    records = refutation(leaf, monitor)
    return None if records is None else packed(records)


class _KnownSymmetries:
    """Those that were checked, and their products with the checked swaps of two elements."""

    def __init__(self, n: int) -> None:
        #: For each element, one that stands for all those that such swaps relate it to.
        self._twin = list(range(n))
        self._checked: set[tuple[int, ...]] = set()

    def _key(self, permutation: Sequence[int]) -> tuple[int, ...]:
        return tuple([self._twin[x] for x in permutation])

    def has(self, permutation: Sequence[int]) -> bool:
        if sorted(permutation) != list(range(len(self._twin))):
            return False
        return (key := self._key(permutation)) in self._checked or list(key) == self._twin

    def add(self, permutation: Sequence[int]) -> None:
        if len(moved := [x for x, y in enumerate(permutation) if x != y]) == 2:
            kept, merged = (self._twin[x] for x in moved)
            self._twin = [kept if x == merged else x for x in self._twin]
            self._checked = set(map(self._key, self._checked))
        self._checked.add(self._key(permutation))


class CheckedCases:
    """A tree of cases, beside the checker's reading of it. A fault raises the checker's ``Invalid``."""

    def __init__(self, claim: Claim, circuits: Sequence[int], tree: Tree) -> None:
        """``circuits`` are those of all given matroids and the conflicts together."""
        self.claim, self.tree = claim, tree
        self.question = claim.witnesses(circuits)
        self.statement = Statement(statement_data(claim, [circuits]))
        self.cases: dict[Path, Case] = {(): checker.whole_case(self.statement)}
        #: The record of each case that is divided, and each other case as a task.
        self.divisions: dict[Path, Record] = {}
        self.leaves: dict[Path, Leaf] = {}
        for path, case, inherited, outcome in walk(tree):
            if outcome is None or outcome.counterexample is not None:
                raise Invalid("a case is not refuted")
            if not children(case, outcome):
                lemmas = inherited.joined(outcome.lemmas)
                task = (
                    claim.statement,
                    self.question,
                    settings.DEFAULT,
                    case,
                    lemmas,
                    outcome.radius,
                )
                self.leaves[path] = Leaf(*task)
                continue
            self.divisions[path] = self._division(outcome)
            smaller = checker.divided(self.statement, self.cases[path], *self.divisions[path])
            self.cases.update(((*path, k), own) for k, own in enumerate(smaller))

    def _division(self, outcome: Outcome) -> Record:
        n = self.claim.statement.n
        if outcome.renaming is not None:
            k, colorings, swaps = outcome.renaming
            return [
                "colorings",
                k,
                colorings,
                [[swap, self.question.cell_images(swap)] for swap in swaps],
            ]
        if outcome.chain is not None:
            return ["chain", outcome.chain]
        unknowns = [(atom.bit_length() - 1) // n for atom in outcome.split or ()]
        return [
            "split",
            [[k, atom >> k * n] for k, atom in zip(unknowns, outcome.split or (), strict=True)],
        ]

    def check_lemmas(self) -> None:
        """All that can be checked without solving: each witness, symmetry, minor and cut."""
        if len(self.cases) != len(self.divisions) + len(self.leaves):
            raise Invalid("a case is left out")
        question, n = self.question, self.statement.n
        known = defaultdict[Any, _KnownSymmetries](lambda: _KnownSymmetries(n))
        for path, case in self.cases.items():
            clauses, lemmas = Clauses(self.statement, case, False), self.tree[path].lemmas
            for witness in lemmas.witnesses:
                self.statement.sets_of(question.answer(witness))
            symmetries = known[tuple(case.independent)]
            for permutation in (*lemmas.leaders, *lemmas.images):
                if not symmetries.has(permutation):
                    clauses.add_symmetry(permutation, question.cell_images(permutation))
                    symmetries.add(permutation)
            require(
                all(keeps(permutation, case.held) for permutation in lemmas.leaders),
                "a symmetry does not keep the sets of its case",
            )
            for k, which, contracted, *elements in lemmas.minors:
                clauses.require_place(k, which, contracted, elements)
            for gate, *places in lemmas.cuts:
                cut(clauses, gate, places)

    def refutations(
        self, paths: Collection[Path], executor: Any, monitor: Monitor
    ) -> Generator[tuple[Path, bytes], None, None]:
        """Each of these cases is solved once more, with a proof. They come in any order."""
        waiting = deque((path, leaf) for path, leaf in self.leaves.items() if path in paths)
        total, done = len(waiting), 0

        def status() -> str:
            return f"{done:,} of {total:,} cases are refuted"

        with closing(results(packed_refutation, waiting, executor, monitor, status)) as finished:
            for path, piece in finished:
                if piece is None:
                    raise Invalid(f"case {list(self.leaves).index(path) + 1} has a solution")
                done += 1
                yield path, piece

    def check_refutations(self, paths: Collection[Path], executor: Any, monitor: Monitor) -> None:
        with closing(self.refutations(paths, executor, monitor)) as pieces:
            for path, piece in pieces:
                with gzip.open(BytesIO(piece)) as file:
                    records = ticking(records_of(file), monitor)  # type: ignore[arg-type]
                    checker.refute(
                        self.statement, self.cases[path], self.question.is_largest_first, records
                    )


def ticking(records: Iterator[Record], monitor: Monitor) -> Iterator[Record]:
    """So that the checker keeps to the time limit, and the progress bar moves."""
    for record in records:
        monitor.tick()
        yield record

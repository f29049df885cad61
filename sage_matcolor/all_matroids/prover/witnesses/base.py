"""What the questions share: the given matroids, known by their small circuits."""

from __future__ import annotations

from collections.abc import Callable, Collection, Iterator, Sequence
from functools import cached_property
from typing import Any, ClassVar

from ....core.basics.bitsets import members
from ....core.basics.monitor import Monitor
from ....core.basics.subsets import small_circuits
from ....core.exact.cnf import Encoding
from ....core.exact.deciding import decide
from ....core.model.proofs import RankConstraint


class Witnesses:
    """What a question does unless it has lists or cells."""

    def with_lists(self, lists: Sequence[int]) -> Any:
        raise NotImplementedError("only a coloring has lists")

    def answer(self, witness: list[int]) -> list[int]:
        return witness

    def cell_images(self, permutation: Sequence[int]) -> list[int] | None:
        return None


class NoWitnesses(Witnesses):
    """Stands for a question that has no answer in any matroid, or for none if a condition is claimed.

    A symmetry has to keep each of the ``families`` of sets, which are those of the question.
    """

    is_largest_first: ClassVar[bool] = True

    def __init__(self, families: Sequence[Collection[int]] = ()) -> None:
        self._families = families

    def with_lists(self, lists: Sequence[int]) -> NoWitnesses:
        return self

    def sets(self, witness: list[int]) -> list[int]:
        return list(witness)

    def families(self) -> Sequence[Collection[int]]:
        return self._families

    def some(self, is_independent: Callable[[int], bool], monitor: Monitor) -> None:
        return None

    def near(
        self, anchor: list[int], is_independent: Callable[[int], bool], monitor: Monitor
    ) -> Iterator[list[int]]:
        return iter(())


class Given:
    """``circuits`` are the minimal sets, of at most ``largest`` elements, that no witness has."""

    def __init__(self, n: int, largest: int, circuits: Sequence[int]) -> None:
        self.n, self.largest, self.circuits = n, largest, circuits

    @cached_property
    def allowed(self) -> set[int]:
        """The nonempty sets that hold no circuit, and are small enough."""
        allowed, circuits = set(), set(self.circuits)

        def record(subset: int) -> bool:
            if subset not in circuits:
                allowed.add(subset)
            return subset not in circuits

        small_circuits(self.n, self.largest, record)
        return allowed

    def solved(
        self,
        encoding: Encoding,
        is_independent: Callable[[int], bool],
        monitor: Monitor,
        more: Sequence[RankConstraint] = (),
    ) -> list[int] | None:
        """A solution of the question's own clauses, whose sets are allowed and independent."""
        circuits = small_circuits(
            self.n, self.largest, lambda S: S in self.allowed and is_independent(S)
        )
        constraints = [RankConstraint(0, members(S), S.bit_count() - 1) for S in circuits]
        constraints.append(RankConstraint(0, range(self.n), self.largest))
        return monitor.finish(decide(encoding, [*constraints, *more], {}, monitor))

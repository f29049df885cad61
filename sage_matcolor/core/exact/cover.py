"""Partitioning the ground set into listed classes, as Euler and Parker did for Latin squares."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from itertools import count
from typing import Any

from ..basics.bitsets import members
from ..engine.stage import Stage, Work, charged
from ..model.instance import UNCOLORED, Instance
from ..model.proofs import NoCover, RankConstraint
from .classes import (
    MOST_CIRCUITS,
    MOST_ELEMENTS,
    SLICE,
    full_classes,
    listed_classes,
    tight_constraints,
)

_MOST_CACHED_BITS = 2**28
#: With no more classes than this, their bit sets are never cut down to those that are left.
_FEW = 4000


class ExactCover(Stage):
    name = "exact cover"

    @classmethod
    def suits(cls, instance: Instance) -> bool:
        is_small = instance.n <= MOST_ELEMENTS
        return super().suits(instance) and is_small and not instance.has_named_colors()

    def work(self, target: int) -> Work:
        state, n = self.state, self.state.instance.n
        yield state.constraints.steps_to_list + self.settings.cover_delay
        constraints = state.constraints.with_ranks
        if (tight := tight_constraints(n, constraints, target)) is None:
            return
        circuits: set[RankConstraint] = set()
        listing = listed_classes(
            full_classes(n, constraints, tight, state.constraints.unlisted, circuits)
        )
        if (classes := (yield from charged(listing, self._listing_prices()))) is None:
            return
        for cover in exact_covers(n, classes):
            if cover is not None:
                return state.offer(as_colors(n, cover), self.name)
            yield SLICE / self.settings.cover_patience
        if len(circuits) <= MOST_CIRCUITS:
            for i, circuit, rank in circuits:
                state.instance.matroids[i].confirm(circuit, rank)
            state.prove(NoCover(target, [*constraints, *sorted(circuits)]))

    def _listing_prices(self) -> Callable[[int], float]:
        """The price of each slice in turn, from the number of classes so far."""
        settings, slices, paid = self.settings, count(1), [0]

        def price(classes: int) -> float:
            done, new, paid[0] = next(slices), classes - paid[0], classes
            is_sparse = 0 < classes < settings.cover_classes_per_slice * done
            is_promising = done > settings.cover_first_slices and is_sparse
            is_cheap = is_promising and not self.state.constraints.unlisted
            return 2 * new + SLICE / (settings.cover_patience if is_cheap else 1)

        return price


def as_colors(n: int, classes: Sequence[int]) -> list[int]:
    colors = [UNCOLORED] * n
    for c, mask in enumerate(classes):
        for x in members(mask):
            colors[x] = c
    return colors


def exact_covers(n: int, classes: Sequence[int]) -> Iterator[list[int] | None]:
    """Each partition of 0..n-1 into ``classes`` once, branching on the scarcest element."""
    return _covers(classes, incidence(n, classes), list(range(n)))


def incidence(n: int, classes: Sequence[int]) -> Any:
    """A matrix of bits, with a row for each element and a column for each class."""
    import numpy as np

    width = n // 8 + 1
    data = np.frombuffer(b"".join(mask.to_bytes(width, "little") for mask in classes), np.uint8)
    return np.unpackbits(data.reshape(-1, width).T, axis=0, bitorder="little")[:n]


def holders_of(matrix: Any) -> list[int]:
    """For each element, the classes that hold it."""
    import numpy as np

    packed = np.packbits(matrix, axis=1, bitorder="little")
    return [int.from_bytes(row.tobytes(), "little") for row in packed]


def _covers(classes: Sequence[int], matrix: Any, elements: list[int]) -> Iterator[list[int] | None]:
    import numpy as np

    holders, everything = holders_of(matrix), (1 << len(classes)) - 1
    disjoint: dict[int, int] = {}
    price, spent = 0.1 + len(classes) / 20_000, matrix.size / 1000
    # A frame has the classes that are left, the open elements by scarcity, and the untried ones.
    chosen: list[int] = []
    scarce = sorted(elements, key=lambda x: holders[x].bit_count())
    stack = [(everything, scarce, holders[scarce[0]])]
    while stack:
        if spent > SLICE:
            spent -= SLICE
            yield None
        live, scarce, untried = stack.pop()
        del chosen[len(stack) :]
        while untried:
            t = untried.bit_length() - 1
            untried ^= 1 << t
            if t not in disjoint:
                if len(disjoint) * len(classes) > _MOST_CACHED_BITS:
                    disjoint.clear()
                clash = 0
                for x in members(classes[t]):
                    clash |= holders[x]
                disjoint[t] = everything ^ clash
            left, taken = live & disjoint[t], classes[t]
            spent += 20 * price
            for x in scarce:
                if not holders[x] & left and not taken >> x & 1:
                    break
            else:
                rest = [x for x in scarce if not taken >> x & 1]
                if not rest:
                    yield [*chosen, taken]
                    continue
                if len(classes) > _FEW and _FEW // 10 < left.bit_count() < len(classes) // 6:
                    # Shorter bit sets are quicker.
                    kept = np.flatnonzero(incidence(len(classes), [left]))
                    fewer = [classes[t] for t in kept.tolist()]
                    for cover in _covers(fewer, matrix[:, kept], rest):
                        yield cover and [*chosen, taken, *cover]
                    continue
                rest.sort(key=lambda x: (holders[x] & left).bit_count())
                spent += 3 * price * len(rest)
                chosen.append(taken)
                stack += [(live, scarce, untried), (left, rest, holders[rest[0]] & left)]
                break

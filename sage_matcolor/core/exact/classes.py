"""Listing the possible classes, where tight limits leave few.

A limit is *tight* for q colors if it has q times as many elements as its rank. Every class
then holds exactly its rank. The listing yields ``None`` now and then, after ``SLICE`` steps.
"""

from __future__ import annotations

from collections.abc import Generator, Iterator, Mapping, Sequence
from typing import Any

from ..basics import settings
from ..basics.bitsets import bitset
from ..model.proofs import RankConstraint
from ..oracles.base import Matroid

SLICE = 500
MOST_ELEMENTS, MOST_CLASSES = 2000, 100_000
#: A proof lists the circuits that it met. With more it is left to the SAT solver.
MOST_CIRCUITS = 5000
#: The most limits whose bits an array holds for each partial class.
_MOST_FOR_ARRAYS = 256
#: The partial classes that grow at once. They are few at first, so that the first class comes soon.
_FIRST_CHUNK, _LAST_CHUNK = 32, 8192


def tight_constraints(
    n: int, constraints: Sequence[RankConstraint], colors: int
) -> list[RankConstraint] | None:
    """Smallest first; ``None`` unless each element is in one."""
    tight = [
        constraint
        for constraint in constraints
        if len(constraint.elements) == colors * constraint.rank
    ]
    is_whole = len({x for constraint in tight for x in constraint.elements}) == n
    return sorted(tight, key=lambda constraint: constraint.rank) if is_whole else None


def full_classes(
    n: int,
    constraints: Sequence[RankConstraint],
    tight: Sequence[RankConstraint],
    matroids: Mapping[int, Matroid],
    circuits: set[RankConstraint],
    usable: int = -1,
) -> Iterator[int | None]:
    """The independent sets that keep ``constraints`` and fill ``tight``. ``circuits`` collects those met.

    They lie in ``usable``, which has to be covered by the ``tight`` limits.
    """
    if not matroids and suits_arrays(n, [*constraints, *tight], len(constraints)):
        return _in_arrays(n, constraints, tight, usable)
    return one_by_one(n, constraints, tight, matroids, circuits, usable)


def suits_arrays(n: int, constraints: Sequence[RankConstraint], count: int) -> bool:
    """``count`` is how many of the limits are different."""
    is_worth_it = count <= _MOST_FOR_ARRAYS and n >= settings.DEFAULT.fewest_for_arrays
    return is_worth_it and all(constraint.rank == 1 for constraint in constraints)


def listed_classes(
    listing: Iterator[int | None], most: int = MOST_CLASSES
) -> Generator[int, None, list[int] | None]:
    """All classes of a listing; ``None`` if there are more than so many, or it takes too long.

    After each slice of work, it yields how many there are so far.
    """
    classes, slices = list[int](), 0
    for found in listing:
        if found is None:
            slices += 1
            yield len(classes)
        else:
            classes.append(found)
        if len(classes) > most or slices > settings.DEFAULT.listing_slices:
            return None
    return classes


def one_by_one(
    n: int,
    constraints: Sequence[RankConstraint],
    tight: Sequence[RankConstraint],
    matroids: Mapping[int, Matroid],
    circuits: set[RankConstraint],
    usable: int = -1,
) -> Iterator[int | None]:
    """The same without arrays. That is slower, but comes to its first class sooner."""
    blocked = [1 << x for x in range(n)]
    wide: list[list[tuple[int, int]]] = [[] for _ in range(n)]
    for _, elements, rank in constraints:
        mask = bitset(elements)
        for x in elements:
            if rank == 1:
                blocked[x] |= mask
            else:
                wide[x].append((mask, rank))
    spared = [~mask for mask in blocked]
    demands = [(bitset(constraint.elements), constraint.rank) for constraint in tight]
    sets = {i: matroid.new_set() for i, matroid in matroids.items()}
    price = 1 + sum(2 * matroid.cost for matroid in matroids.values())
    held: list[int] = []
    spent = 0.0
    stack = [(0, usable & (1 << n) - 1, 0, -1)]
    while stack:
        chosen, free, k, x = stack.pop()
        spent += price
        if spent > SLICE:
            spent -= SLICE
            yield None
        if sets and chosen:
            while len(held) >= chosen.bit_count():
                y = held.pop()
                for independent in sets.values():
                    independent.remove(y)
            i = next((i for i, independent in sets.items() if not independent.fits(x)), None)
            if i is not None:
                if len(circuits) <= MOST_CIRCUITS:
                    circuit = tuple(sorted([x, *sets[i].circuit(x)]))
                    circuits.add(RankConstraint(i, circuit, len(circuit) - 1))
                continue
            held.append(x)
            for independent in sets.values():
                independent.add(x)
        for mask, rank in demands[k:] if k else demands:
            missing = rank - (chosen & mask).bit_count()
            if missing:
                break
            k += 1
        else:
            yield chosen
            continue
        options = free & mask
        for _ in range(options.bit_count() - missing + 1):
            x = options.bit_length() - 1
            bit = 1 << x
            options ^= bit
            rest = free & spared[x]
            free ^= bit
            for constraint, rank in wide[x]:
                if ((chosen | bit) & constraint).bit_count() == rank:
                    rest &= ~constraint
            stack.append((chosen | bit, rest, k, x))


class LimitArrays:
    """For limits of rank 1. A partial class is a column of words, with a bit for each that it meets."""

    def __init__(
        self,
        n: int,
        constraints: Sequence[RankConstraint],
        tight: Sequence[RankConstraint],
        usable: int = -1,
    ) -> None:
        import numpy as np

        sets = list(
            dict.fromkeys(tuple(constraint.elements) for constraint in (*tight, *constraints))
        )
        #: The column of each element. The tight limits have the first bits.
        self.meets = np.zeros((-(-len(sets) // 64), n), dtype=np.uint64)
        for k, elements in enumerate(sets):
            self.meets[k >> 6, list(elements)] |= np.uint64(1 << (k & 63))
        #: The usable elements of each tight limit.
        self.demands = [
            np.array([x for x in elements if usable >> x & 1], dtype=np.intp)
            for elements in sets[: len({tuple(constraint.elements) for constraint in tight})]
        ]

    def grown(self, met: Any, k: int) -> tuple[Any, Any, Any]:
        """The partial classes that come from these and meet tight limit k.

        With them: the column that each came from, and its new element or -1.
        """
        import numpy as np

        is_met = met[k >> 6] & np.uint64(1 << (k & 63)) != 0
        done, todo, options = np.flatnonzero(is_met), np.flatnonzero(~is_met), self.demands[k]
        fits = np.ones((len(todo), len(options)), dtype=bool)
        for own, theirs in zip(met, self.meets, strict=True):
            fits &= own[todo, None] & theirs[options] == 0
        rows, places = np.divmod(np.flatnonzero(fits), max(1, len(options)))
        rows, added = todo[rows], options[places]
        grown = np.concatenate([met[:, done], met[:, rows] | self.meets[:, added]], axis=1)
        return grown, np.concatenate([done, rows]), np.concatenate([np.full(len(done), -1), added])


def _in_arrays(
    n: int, constraints: Sequence[RankConstraint], tight: Sequence[RankConstraint], usable: int
) -> Iterator[int | None]:
    """Many partial classes grow at once."""
    import numpy as np

    arrays = LimitArrays(n, constraints, tight, usable)
    meets, demands = arrays.meets, arrays.demands
    # A history is a triple: the history before, and for each row its row there and its new element.
    stack: list[tuple[int, Any, Any, int]] = [(0, np.zeros((len(meets), 1), np.uint64), None, 0)]
    spent, chunk = 0.0, float(_FIRST_CHUNK)
    while stack:
        k, met, history, start = stack.pop()
        if (stop := start + int(chunk)) < met.shape[1]:
            stack.append((k, met, history, stop))
        met = met[:, start:stop]
        if k == len(demands):
            rows, columns = np.arange(start, start + met.shape[1]), []
            while history is not None:
                history, before, added = history
                columns.append(added[rows])
                rows = before[rows]
            for row in np.array(columns).T.tolist():
                yield sum([1 << x for x in row if x >= 0])
            continue
        grown, before, added = arrays.grown(met, k)
        if grown.shape[1]:
            stack.append((k + 1, grown, (history, before + start, added), 0))
        tries = int((added >= 0).any()) * met.shape[1] * len(demands[k])
        spent += 30 + (tries / 300 + grown.shape[1] / 60) * len(meets)
        chunk = min(_LAST_CHUNK, chunk * 1.01)
        while spent > SLICE:
            spent -= SLICE
            yield None

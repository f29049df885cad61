"""Counting class by class, where the possible classes can be listed.

What is left to count depends only on the elements that are left, so it is remembered. Of the first
classes, one is tried from each orbit of a group of checked symmetries.
"""

from __future__ import annotations

from collections import Counter
from collections.abc import Callable, Iterator, Sequence
from random import Random

from ..basics import settings
from ..basics.bitsets import bitset, members
from ..exact.cover import holders_of, incidence
from ..model.constraints import KnownConstraints
from .memo import Counting, total
from .possible_classes import possible_classes

#: The random symmetries that generate the group, and the wrong guesses allowed for each.
_GENERATORS, _TRIES = 6, 2000
_STATE_PRICE = 30
#: The elements that are left, the classes that fit in them, and how many are still to be chosen.
State = tuple[int, int, int]


def count_by_classes(
    constraints: KnownConstraints,
    count: int,
    check: Callable[[Sequence[int]], None],
    size: int | None = None,
) -> Counting:
    """Of colorings, or of packings of this ``size``; ``None`` if the classes cannot be listed."""
    n = constraints.instance.n
    classes = yield from possible_classes(constraints, count, size)
    if not classes:
        return None if classes is None else 0
    for mask in {mask & (1 << n) - 1 for mask in classes}:
        yield 2 * mask.bit_count()
        check(members(mask))
    if size is not None and count == 1:
        return len(classes)
    width = max(n, max(classes).bit_length())
    holders, elements = holders_of(incidence(width, classes)), (1 << n) - 1
    # To take the classes in the order of one clique's elements leaves the fewest remainders.
    cliques = (X for _, X, rank in constraints.listed if rank == 1 and len(X) == count)
    pivot = bitset(next(cliques, range(n)))
    disjoint: dict[int, int] = {}
    known, spare = set(classes), 0 if size is None else n - count * size

    def after(left: int, live: int, todo: int, t: int) -> tuple[int, State | None]:
        if t not in disjoint:
            clash = 0
            for x in members(classes[t]):
                clash |= holders[x]
            if len(disjoint) * len(classes) > 2**30:
                disjoint.clear()
            disjoint[t] = ~clash
        left ^= classes[t]
        return left, (left, live & disjoint[t], todo - 1) if todo > 1 else None

    def branches(state: State) -> Iterator[tuple[int, object, State | None]]:
        left, live, todo = state
        if todo == 1:  # a class of a coloring is as large as what is left
            yield live.bit_count(), None, None
            return
        first = left & pivot or left
        x = (first & -first).bit_length() - 1
        options = holders[x] & live
        can_skip = (left & elements).bit_count() > todo * (size or n)
        if todo == 2 and len(holders) == n and not spare:
            yield sum([left ^ classes[t] in known for t in members(options)]), None, None
            return
        if todo > 3 and not spare:  # a scarce element is worth the look
            for y in members(left & elements):
                if (others := holders[y] & live).bit_count() * 2 < options.bit_count():
                    options = others
        if can_skip:
            yield 1, (left ^ 1 << x, todo), (left ^ 1 << x, live & ~options, todo)
        for t in members(options):
            rest, child = after(left, live, todo, t)
            if child is None or child[1]:
                yield 1, (rest, todo - 1), child

    whole: State = (1 << width) - 1, (1 << len(classes)) - 1, count

    def from_orbits(state: State) -> Iterator[tuple[int, object, State | None]]:
        """Each packing has ``count`` classes, and each coloring one that holds a given element."""
        if state is not whole:
            yield from branches(state)
            return
        orbit = _orbits(constraints, classes)
        scarce = min(map(holders.__getitem__, members(pivot)), key=int.bit_count)
        firsts = range(len(classes)) if spare else members(scarce)
        for t, weight in Counter(orbit[t] for t in firsts).items():
            rest, child = after(*state, t)
            yield weight, (rest, count - 1), child

    if len(classes) < settings.DEFAULT.fewest_for_symmetry or constraints.unlisted:
        return (yield from total(whole, branches, width // 8, _STATE_PRICE))
    counted = yield from total(whole, from_orbits, width // 8, _STATE_PRICE)
    return counted // (count if spare else 1)


def _orbits(constraints: KnownConstraints, classes: Sequence[int]) -> list[int]:
    """For each class, one of its orbit under permutations that keep the limits and the classes."""
    import numpy as np
    from scipy.sparse import csr_matrix
    from scipy.sparse.csgraph import connected_components

    from ..model.automorphisms import Symmetries

    instance, n, random = constraints.instance, constraints.instance.n, Random(0)
    allowed = instance.lists or [[(instance.fixed or {}).get(x, -1)] for x in range(n)]
    colors = range(instance.palette or instance.given_colors())
    by_color = [[x for x in range(n) if c in allowed[x]] for c in colors]
    sets = [*by_color, *(constraint.elements for constraint in constraints.listed)]
    graph = Symmetries.of_sets(
        n, sets, [*(0 for _ in colors), *(X.rank for X in constraints.listed)]
    )
    width = n + instance.palette
    matrix, number = incidence(width, classes), {mask: t for t, mask in enumerate(classes)}
    images = [list(range(len(classes)))]
    for _ in range(_GENERATORS):
        if (image := constraints.monitor.finish(graph.random(random, _TRIES))) is None:
            break
        moved = holders_of(matrix[image[:width]].T)
        if all(mask in number for mask in moved):
            images.append([number[mask] for mask in moved])
    heads = np.array(images).T
    arcs = csr_matrix((np.ones(heads.size), heads.ravel(), np.arange(len(heads) + 1) * len(images)))
    arcs.sum_duplicates()
    component = connected_components(arcs, directed=False)[1].tolist()
    leader: dict[int, int] = {}
    return [leader.setdefault(k, t) for t, k in enumerate(component)]

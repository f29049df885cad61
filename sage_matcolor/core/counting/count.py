"""The number of colorings or packings, without listing them."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from contextlib import closing
from math import factorial, perm

from ..basics.monitor import Monitor
from ..model.constraints import KnownConstraints
from ..model.instance import Instance
from ..model.sizes import equal_shape, padded
from ..oracles.base import group_by
from .by_classes import count_by_classes
from .by_elements import count_by_elements
from .in_arrays import count_classes
from .memo import Counting

#: Is shown each class that a count uses, where those are listed.
Check = Callable[[Sequence[int]], None]


def count_packings(instance: Instance, sets: int, monitor: Monitor, check: Check) -> int:
    spare = instance.n - sets * (instance.size or 0)
    if spare < 0 or not sets:
        return int(spare >= 0)
    constraints = KnownConstraints(instance.capped(), monitor)
    if (
        sets == 1
        and (found := monitor.finish(count_classes(constraints, instance.size or 0))) is not None
    ):
        return found
    by_classes = count_by_classes(constraints, sets, check, instance.size)
    return _race(constraints, by_classes, count_by_elements(constraints, sets, spare))


def equal_class_numbers(instance: Instance, most: int) -> range:
    """How many nonempty classes a coloring with equal ones may have."""
    most = min(most, instance.n, instance.palette or most)
    given = instance.equal and instance.equal.classes
    least = min(given, instance.n) if given else 1
    return range(max(least, instance.given_colors()), (min(least, most) if given else most) + 1)


def _count_equal(instance: Instance, most: int, monitor: Monitor) -> int:
    """The stand-ins may go to the smaller classes in any order."""
    found = 0
    for classes in equal_class_numbers(instance, most):
        orders = factorial(equal_shape(instance.n, classes)[1])
        found += _connected(padded(instance, classes), classes, monitor, lambda _: None) // orders
    return found


def count_colorings(instance: Instance, most: int, monitor: Monitor, check: Check) -> int:
    """Those with at most ``most`` classes, up to renaming the colors that have no name."""
    if instance.equal and instance.n:
        return _count_equal(instance, most, monitor)
    pieces = [] if instance.colors_differ() else _pieces(KnownConstraints(instance, monitor))
    if len(pieces) < 2 or not instance.palette_fits_in(most):
        return _connected(instance, most, monitor, check)
    # With t colors that are all told apart, the pieces multiply. A partition with k classes
    # beside the f given ones is then counted (t - f)(t - f - 1)... times, with k factors.
    given = instance.given_colors()
    labelled, product = [1] * (most + 1), 1
    for piece in pieces:
        part = instance.on(piece)
        own = part.given_colors()

        def check_here(members: Sequence[int], piece: Sequence[int] = piece) -> None:
            check([piece[x] for x in members])

        if instance.lists is not None:
            product *= _connected(part, most, monitor, check_here)
            continue
        totals = [
            _connected(part, t, monitor, check_here) for t in range(own, min(most, part.n) + 1)
        ]
        exactly = [high - low for low, high in zip([0, *totals], totals, strict=False)]
        for t in range(given, most + 1):
            monitor.tick()
            labelled[t] *= sum(count * perm(t - own, k) for k, count in enumerate(exactly))
    if instance.lists is not None:
        return product
    exactly = []
    for k, count in enumerate(labelled[given:]):
        monitor.tick()
        exactly.append((count - sum(a * perm(k, j) for j, a in enumerate(exactly))) // perm(k))
    return sum(exactly)


def _connected(instance: Instance, most: int, monitor: Monitor, check: Check) -> int:
    constraints = KnownConstraints(instance, monitor)
    if any(len(X) > most * rank for _, X, rank in constraints.with_ranks):
        return 0
    return _race(
        constraints,
        count_by_classes(constraints, most, check),
        count_by_elements(constraints, most),
    )


def _race(constraints: KnownConstraints, by_classes: Counting, by_elements: Counting) -> int:
    """The two methods take turns, until one has the number. Only the first may give up."""
    share, ahead = _share_of_elements(constraints), 0.0
    with closing(by_classes), closing(by_elements):
        try:
            while True:
                constraints.monitor.tick()
                ahead += next(by_classes) * share if ahead <= 0 else -next(by_elements)
        except StopIteration as end:
            found = end.value if end.value is not None else constraints.monitor.finish(by_elements)
    assert found is not None
    return int(found)


def _share_of_elements(constraints: KnownConstraints) -> float:
    """The steps of the count by elements for each step of the other.

    It gains where many classes look alike to the rest: if many elements are in just the same limits,
    or in the minors of a matroid that has no list of limits.
    """
    around: list[list[int]] = [[] for _ in range(constraints.instance.n)]
    for k, constraint in enumerate(constraints.listed):
        for x in constraint.elements:
            around[x].append(k)
    has_twins = 2 * len(group_by(map(tuple, around))) <= len(around)
    if has_twins:
        return 2 if constraints.unlisted else 20
    return 0.05


def _pieces(constraints: KnownConstraints) -> list[list[int]]:
    """The sets between which there is no constraint."""
    n, around = constraints.instance.n, constraints.links()
    seen, pieces = set[int](), []
    for first in range(n):
        if first not in seen:
            seen.add(first)
            piece = [first]
            for x in piece:
                piece += (new := [y for y in around[x] if y not in seen])
                seen.update(new)
            pieces.append(sorted(piece))
    return pieces

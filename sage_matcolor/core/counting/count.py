"""The number of colorings or packings, without listing them.

There are two methods: class by class, and element by element. Which is quicker is hard to tell in
advance, so they take turns until one has the number. For two classes on a small ground set, a table of
all subsets takes the place of the first.

``count_by_classes`` and ``count_by_elements`` return the same number, as generators that yield
their steps. The first needs a list of all possible classes, and returns ``None`` if there is none.
``count_classes`` counts the independent sets of one size, and may return ``None`` too.

A *piece* is a connected component of the instance: no conflict and no circuit joins two pieces.
These things come from the instance and its ``KnownConstraints``:

- ``given_colors()`` is the number of colors that the precoloring uses. An instance with lists has
  no precoloring, and ``palette`` colors.
- ``on(piece)`` is the instance on that piece alone, with its elements and its given colors numbered
  from 0 again.
- ``capped()`` has a matroid that keeps each class within the ``size`` of a packing.
- ``equal`` asks for classes whose sizes differ by at most one, and ``equal.classes`` is their
  number, if that is prescribed.
- ``known.listed`` has the rank constraints that are known without a search, and ``known.unlisted``
  the matroids that those do not describe. ``known.with_ranks`` adds the ground set with its rank in
  each of these.
"""

from __future__ import annotations

from collections.abc import Callable, Sequence
from contextlib import closing
from itertools import pairwise
from math import factorial, perm

from ..basics.monitor import Monitor
from ..basics.subsets import sets_holding
from ..model.constraints import KnownConstraints
from ..model.instance import Instance
from ..model.sizes import equal_shape, padded
from ..oracles.base import group_by
from .by_classes import count_by_classes
from .by_elements import count_by_elements
from .by_table import count_by_table, suits_table
from .memo import Counting
from .single_classes import count_classes

#: Is shown each class that a count uses, where those are listed, and raises if it is dependent.
Check = Callable[[Sequence[int]], None]


def count_packings(instance: Instance, sets: int, monitor: Monitor, check: Check) -> int:
    """Return the number of unordered packings with so many sets of ``instance.size`` elements.

    The count by classes is told the size. The count by elements leaves at most ``left_over``
    elements out, and puts the others in at most ``sets`` classes. No class is larger than the size,
    so then each has exactly that size.
    """
    size = instance.size or 0
    left_over = instance.n - sets * size
    if left_over < 0:
        return 0
    if sets == 0:
        return 1
    known = KnownConstraints(instance.capped(), monitor)
    # A packing of one set is just an independent set of the size.
    if sets == 1:
        count = monitor.finish(count_classes(known, size))
        if count is not None:
            return count
    by_classes = count_by_classes(known, sets, check, instance.size)
    return _race(known, by_classes, count_by_elements(known, sets, left_over))


def count_colorings(instance: Instance, most: int, monitor: Monitor, check: Check) -> int:
    """Return the number of colorings with at most ``most`` classes.

    Two count as one if they differ only by renaming colors that neither lists nor a precoloring name.

    The pieces are counted apart only if nothing ties them together. The matroids and sizes of
    single colors (``colors_differ()``) may do so. So do lists with more than ``most`` colors, since
    the pieces have to agree on which to use. With other lists, any colorings of the pieces make one
    of the whole, and the counts multiply. Equal classes tie the pieces too, and have their own count.
    """
    if instance.equal and instance.n:
        return _count_equal(instance, most, monitor)
    if instance.colors_differ() or not instance.palette_fits_in(most):
        return _count_as_one_piece(instance, most, monitor, check)
    pieces = _pieces(KnownConstraints(instance, monitor))
    if len(pieces) < 2:
        return _count_as_one_piece(instance, most, monitor, check)
    if instance.lists is None:
        return _count_partitions_by_pieces(instance, pieces, most, monitor, check)
    product = 1
    for piece in pieces:
        product *= _count_as_one_piece(instance.on(piece), most, monitor, _check_on(piece, check))
    return product


def equal_class_numbers(instance: Instance, most: int) -> range:
    """Return the numbers of nonempty classes, up to ``most``, that a coloring with equal ones may have.

    There are no more than elements, or than colors on the lists, and no fewer than given colors. If
    a number of classes is prescribed, all of them are nonempty unless the elements are fewer.
    """
    most = min(most, instance.n)
    if instance.palette:
        most = min(most, instance.palette)
    least = 1
    if instance.equal is not None and instance.equal.classes:
        least = min(instance.equal.classes, instance.n)
        most = min(most, least)
    return range(max(least, instance.given_colors()), most + 1)


def _count_equal(instance: Instance, most: int, monitor: Monitor) -> int:
    """Return the number of colorings with equal classes, and with at most ``most`` of them.

    In the padded instance each smaller class holds one stand-in. The stand-ins can go to those
    classes in any order, so it has that many colorings for each one that is to be counted.

    ``padded`` adds those stand-ins, so that its colorings with so many classes have classes of one
    size. Its classes are not sets of the user's elements alone, so no ``Check`` is shown them.
    """
    total = 0
    for classes in equal_class_numbers(instance, most):
        _, stand_ins = equal_shape(instance.n, classes)
        count = _count_as_one_piece(padded(instance, classes), classes, monitor, lambda _: None)
        total += count // factorial(stand_ins)
    return total


def _count_partitions_by_pieces(
    instance: Instance, pieces: list[list[int]], most: int, monitor: Monitor, check: Check
) -> int:
    """Return the number of colorings with at most ``most`` classes, of an instance without lists.

    Such a coloring is a partition in which only the f given colors of the precoloring have names.
    The counts of the pieces' partitions do not multiply, since a class may meet several pieces. But
    those of *maps* do, as chromatic polynomials do. A map gives each element one of t labelled
    colors, which include the given ones, and extends the precoloring.

    A partition with k classes beside the f given ones stands for perm(t - f, k) maps, one for each
    way to label those classes. The first loop uses that to get each piece's maps from its
    partitions. There f counts only the given colors that occur in the piece, since it may use the
    others freely. The second loop solves the same equation for the partitions of the whole, for k =
    0, 1, ... in turn. With t = f + k, those with exactly k further classes stand for k! maps each.
    """
    given = instance.given_colors()
    maps = dict.fromkeys(range(given, most + 1), 1)  # of the whole ground set, for each t
    for piece in pieces:
        on_piece = instance.on(piece)
        given_here = on_piece.given_colors()
        up_to = [
            _count_as_one_piece(on_piece, classes, monitor, _check_on(piece, check))
            for classes in range(given_here, min(most, on_piece.n) + 1)
        ]
        exactly = [high - low for low, high in pairwise([0, *up_to])]  # for each k
        for t in maps:
            monitor.tick()
            maps[t] *= sum(count * perm(t - given_here, k) for k, count in enumerate(exactly))
    partitions: list[int] = []  # of the whole ground set, for each k
    for t in maps:
        monitor.tick()
        k = t - given
        with_fewer = sum(count * perm(k, j) for j, count in enumerate(partitions))
        partitions.append((maps[t] - with_fewer) // factorial(k))
    return sum(partitions)


def _check_on(piece: Sequence[int], check: Check) -> Check:
    """Return the check for a class whose elements are numbered along the piece."""
    return lambda positions: check([piece[x] for x in positions])


def _count_as_one_piece(instance: Instance, most: int, monitor: Monitor, check: Check) -> int:
    """Return the number of colorings with at most ``most`` classes, without taking them apart."""
    known = KnownConstraints(instance, monitor)
    # So many classes hold at most most · rank elements of a rank constraint.
    if any(len(elements) > most * rank for _, elements, rank in known.with_ranks):
        return 0
    if most == 2 and suits_table(known):
        return _race(known, count_by_table(known), count_by_elements(known, most))
    return _race(known, count_by_classes(known, most, check), count_by_elements(known, most))


def _race(known: KnownConstraints, by_classes: Counting, by_elements: Counting) -> int:
    """Let the two methods take turns, and return the first count. Only ``by_classes`` may give up.

    Each generator returns its count, which arrives as the value of a ``StopIteration``. If that is
    ``None``, ``monitor.finish`` runs the other one to its end, and returns its count.
    """
    # ``by_elements`` gets so many steps for each of the other. That bears only on the time.
    share = _share_of_elements(known)
    owed_to_elements = 0.0  # the steps by which that method is behind its share
    with closing(by_classes), closing(by_elements):
        try:
            while True:
                known.monitor.tick()
                if owed_to_elements > 0:
                    owed_to_elements -= next(by_elements)
                else:
                    owed_to_elements += share * next(by_classes)
        except StopIteration as end:
            count: int | None = end.value
        if count is None:
            count = known.monitor.finish(by_elements)
    assert count is not None
    return int(count)


def _share_of_elements(known: KnownConstraints) -> float:
    """Return the steps that the count by elements gets for each step of the count by classes.

    It is the quicker one where many classes look alike to the rest of the ground set. That is so if
    many elements are *twins*, which lie in just the same constraints. A matroid that the constraints
    do not describe may still tell twins apart, so with one the share is smaller.
    """
    holding = sets_holding(known.instance.n, [c.elements for c in known.listed])
    has_many_twins = 2 * len(group_by(map(tuple, holding))) <= len(holding)
    if not has_many_twins:
        return 0.05
    return 2 if known.unlisted else 20


def _pieces(known: KnownConstraints) -> list[list[int]]:
    """Return the finest partition of the ground set with no constraint between two of its parts.

    ``known.links()`` has each element's neighbors in a graph whose connected components are those
    of the instance. Each piece is in increasing order.
    """
    neighbors = known.links()
    seen: set[int] = set()
    pieces = []
    for first in range(known.instance.n):
        if first in seen:
            continue
        seen.add(first)
        piece = [first]
        for x in piece:  # it grows meanwhile
            new = neighbors[x] - seen
            seen.update(new)
            piece += new
        pieces.append(sorted(piece))
    return pieces

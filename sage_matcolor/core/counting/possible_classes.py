"""The list of all possible classes, where tight constraints or a given size make it short.

These things come from other modules:

- ``known.with_ranks`` has the known rank constraints. ``known.unlisted`` has the matroids that
  those do not describe, which a listing asks about each class. For a packing, one of the
  constraints or matroids keeps each class within the size.
- ``tight_constraints`` returns those that are tight for so many colors, or ``None`` unless they
  cover the ground set. Every class of a coloring fills them.
- Of one of ``known.covers``, ``spare(size)`` is the sum of its ranks less depth times size. It
  ``is_even`` if each element is in exactly depth of its constraints. ``size_constraint`` is the
  ground set with the size as its rank.
- ``quickest_listing`` lists the independent sets of some usable elements that fill the given
  constraints. Its ``all_classes(most)`` returns ``None`` if they are more, or take too long.
"""

from __future__ import annotations

from collections.abc import Generator
from typing import NamedTuple

from ..basics.bitsets import bitset, members
from ..classes.full_classes import quickest_listing, size_constraint, tight_constraints
from ..classes.listing import MOST_CLASSES, MOST_ELEMENTS
from ..model.constraints import KnownConstraints
from ..model.proofs import RankConstraint
from ..model.propagation import Propagation


class _Kind(NamedTuple):
    """What is asked of the class of one color, or of any color that has no name. All are bit sets."""

    may_hold: int
    must_hold: int = 0
    #: With lists, the bit n + c of its color c.
    color_bit: int = 0


def filled_constraints(
    known: KnownConstraints, count: int, size: int | None
) -> list[RankConstraint] | None:
    """Return constraints that cover the ground set, and that each of ``count`` classes has to fill.

    The classes are a coloring, or a packing of sets of this ``size``. Return ``None`` if there are no
    such constraints, or if the instance is not one for a listing.

    It is not if it is empty or too large, or if a color has matroids or a size of its own
    (``colors_differ()``), which a listing does not heed.
    """
    n = known.instance.n
    if not 0 < n <= MOST_ELEMENTS or known.instance.colors_differ():
        return None
    if size is None:
        return tight_constraints(n, known.with_ranks, count)
    if count * size == n:  # the packing is a coloring
        tight = tight_constraints(n, known.with_ranks, count)
        if tight is not None:
            return tight
    # A set of this size fills every constraint of a cover that has nothing to spare. Conversely, a
    # set that fills an even cover has this size. So the size itself is needed only as a last resort.
    filled = [
        constraint
        for cover in known.covers
        if cover.spare(size) == 0 and cover.is_even(n)
        for constraint in cover.constraints
        if (len(constraint.elements), constraint.rank) != (n, size)
    ]
    return filled or [size_constraint(n, size)]


def possible_classes(
    known: KnownConstraints, count: int, size: int | None = None
) -> Generator[float, None, list[int] | None]:
    """Return, as bit sets, all that can be one of ``count`` classes; ``None`` if they cannot be listed.

    The classes are a coloring, or a packing of sets of this ``size``. With lists, a class also has the
    bit n + c of its color c, so that disjoint classes have different colors.
    """
    filled = filled_constraints(known, count, size)
    if filled is None:
        return None
    classes: list[int] = []
    for kind in _kinds(known, count):
        # To fill a constraint of rank 1 on x alone is to hold x.
        required = [RankConstraint.clique([x]) for x in members(kind.must_hold)]
        listing = quickest_listing(
            known.instance.n, known.with_ranks, [*required, *filled], known.unlisted, kind.may_hold
        )
        found = yield from listing.all_classes(MOST_CLASSES - len(classes))
        if found is None:
            return None
        classes += [mask | kind.color_bit for mask in found]
    return classes


def _kinds(known: KnownConstraints, count: int) -> list[_Kind]:
    """Return a kind of class for each color that has a name, and one for all the others, if any.

    ``instance.allowed`` gives each element its list, or its given color, or else all ``count``
    colors. It is ``None`` if no color has a name. ``Propagation`` takes from those lists only
    colors that the element has in no coloring.

    The precoloring ``fixed`` uses the first ``given_colors()`` colors. The class of such a color
    has to hold all elements that have it, and no other kind may hold them. So those kinds need no
    bit for their color.
    """
    instance = known.instance
    allowed = instance.allowed(range(count))
    if allowed is None:
        return [_Kind(may_hold=(1 << instance.n) - 1)]
    may_hold = [0] * (instance.palette or count)
    for x, colors in enumerate(Propagation(known, allowed).lists):
        known.monitor.tick()
        for c in colors:
            may_hold[c] |= 1 << x
    if instance.lists is not None:
        return [_Kind(mask, color_bit=1 << (instance.n + c)) for c, mask in enumerate(may_hold)]
    # The first color that the precoloring does not use stands for all further ones.
    fixed = instance.fixed or {}
    kinds = min(instance.given_colors() + 1, count)
    return [_Kind(may_hold[c], bitset(x for x in fixed if fixed[x] == c)) for c in range(kinds)]

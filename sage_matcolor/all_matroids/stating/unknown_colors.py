"""A coloring in which ``by_color`` has an unknown matroid, restated as a claimed condition.

The prover's questions ask each class to be independent in *all* the unknown matroids. An unknown
that binds only one color does not fit that. So "there is a coloring" is written out as a condition:
for some class of the first color, the rest has a coloring with the other colors, and so on.

The elements and the colors are numbers here, and a set is the bits of an integer.

``problem`` is the coloring as ``color`` reads it, with a free matroid standing in for each unknown
one. Its ``most_colors()`` counts the colors that can get an element, and ``allowed()`` has the
colors that each element can take by its list and any precoloring. It always has lists, since
``by_color`` names the colors. ``faults({color: elements})`` yields something if that class breaks a
given matroid, a conflict or a list, or exceeds the size of its color. The sizes add up to n, so in
a coloring that exceeds none, all are met. ``all_of`` and ``any_of`` join conditions and truth
values, and give a truth value if all parts are such.
"""

from __future__ import annotations

from collections.abc import Hashable, Iterator, Mapping, Sequence
from functools import cache
from math import ceil
from typing import Any, NamedTuple

from ...core.basics.bitsets import bitset, members
from ...core.model.instance import COLORING
from ...problem.problem import Problem
from ...questions.kinds import KINDS
from ...support.labels import counted
from ..language.conditions import Condition, all_of, any_of
from ..language.other_unknowns import AnyGraph, AnyLists
from ..language.unknown import AnyMatroid
from .given import equal_class_count
from .stand_ins import unknowns_among, with_stand_ins

#: For each color, the condition has a part for each set and each of its subsets: up to 3ⁿ.
_MAX_ELEMENTS = 12


class RestatedColoring(NamedTuple):
    """The arguments that say with a claimed condition what the coloring question said."""

    #: The unknown matroids of all colors, and then those of single colors.
    unknowns: list[AnyMatroid]
    claim: Condition | bool
    #: The question in words, since the condition no longer shows it.
    name: str


def restated_coloring(matroids: Sequence[Any], arguments: Mapping[str, Any]) -> RestatedColoring:
    """Return the claim that ``color(*matroids, **arguments)`` succeeds, as a condition.

    ``arguments["by_color"]`` is a dict with a list of matroids for each color. All that is given
    goes into the condition, so only the unknown matroids are left.

    Each unknown may stand in one place only, since a condition knows a matroid by the object, and
    could not tell two places apart. ``unknowns_among`` picks out each ``AnyMatroid``, and
    ``with_stand_ins`` puts a free matroid in its place. These are not the stand-ins that fill up a
    class. ``read`` checks the arguments as ``color`` does, and solves nothing.
    """
    if any(isinstance(value, (AnyGraph, AnyLists)) for value in arguments.values()):
        raise TypeError("an AnyMatroid in by_color does not go with AnyGraph or AnyLists")
    by_color = arguments["by_color"]
    common = unknowns_among(matroids)
    unknowns_by_color = {label: unknowns_among(by_color[label]) for label in by_color}
    unknowns = list(common)
    for of_one_color in unknowns_by_color.values():
        unknowns += of_one_color
    if len({id(M) for M in unknowns}) < len(unknowns):
        raise ValueError(
            "one AnyMatroid stands in two places beside by_color: make a new one for each, "
            "or pass it once, among the matroids of all colors"
        )

    real_by_color = {label: with_stand_ins(by_color[label]) for label in by_color}
    asked = KINDS[COLORING].read(with_stand_ins(matroids), {**arguments, "by_color": real_by_color})
    problem = asked.problem
    problem.instance()  # only for its error if a given matroid has a loop, which no class holds
    max_colors = asked.options.wanted  # None if the user has set no bound
    if max_colors is None:
        max_colors = problem.most_colors()
    claim = _has_coloring(problem, common, unknowns_by_color, max_colors)
    # The proviso is a phrase such as " from these lists with these sizes".
    name = f"there is a coloring with {counted(max_colors, 'color')}{problem.proviso()}"
    return RestatedColoring(unknowns, claim, name)


def _has_coloring(
    problem: Problem,
    common: Sequence[AnyMatroid],
    unknowns_by_color: Mapping[Hashable, list[AnyMatroid]],
    max_colors: int,
) -> Any:
    """Return the condition that the problem has a coloring whose classes suit the unknowns too.

    At most ``max_colors`` classes may be nonempty. Each is independent in the ``common`` unknowns,
    and in those of its color. The result is a plain truth value if the unknowns do not matter.

    ``is_class`` tests the given constraints and the sizes, and leaves the unknowns as a condition.
    ``can_color`` joins these over all ways to deal out the elements. The lists enter through the
    ``candidates`` of each color.
    """
    n = len(problem.ground)
    if n > _MAX_ELEMENTS:
        raise ValueError(
            f"with an AnyMatroid in by_color there may be {_MAX_ELEMENTS} elements, not {n}"
        )
    color_count = problem.most_colors()
    lists = problem.allowed() or ()
    candidates = [bitset(x for x in range(n) if color in lists[x]) for color in range(color_count)]
    sizes = _class_sizes(problem)

    @cache
    def is_class(color: int, subset: int) -> Any:
        """Return the condition that the set may be the class of this color."""
        if subset.bit_count() not in sizes or any(problem.faults({color: members(subset)})):
            return False
        if subset == 0:
            return True
        unknowns = [*common, *unknowns_by_color.get(problem.color_label(color), ())]
        labels = problem.ground.labels(members(subset))
        return all_of(M.is_independent(labels) for M in unknowns)

    @cache
    def can_color(uncolored: int, color: int, classes_left: int) -> Any:
        """Return the condition that ``color`` and the later colors can cover ``uncolored``.

        At most ``classes_left`` of their classes may be nonempty.

        Each set that this color could take is tried, and the later colors get the rest. The last
        color has to take all that it can, since nothing may be left over. An empty class uses up
        none of ``classes_left``.
        """
        if classes_left < 0:
            return False
        if color == color_count:
            return uncolored == 0
        available = uncolored & candidates[color]
        is_last_color = color == color_count - 1
        choices = [available] if is_last_color else _subsets(available)
        ways = []
        for subset in choices:
            if is_class(color, subset) is False:
                continue
            classes_after = classes_left - 1 if subset else classes_left
            rest = can_color(uncolored & ~subset, color + 1, classes_after)
            ways.append(all_of([is_class(color, subset), rest]))
        return any_of(ways)

    return can_color(bitset(range(n)), 0, min(max_colors, color_count))


def _class_sizes(problem: Problem) -> range:
    """Return the sizes that ``sizes="equal"`` leaves to a class, or else all sizes."""
    n = len(problem.ground)
    class_count = equal_class_count(problem)  # None unless so many equal classes are demanded
    if class_count:
        return range(n // class_count, ceil(n / class_count) + 1)
    return range(n + 1)


def _subsets(whole: int) -> Iterator[int]:
    """Yield each subset of ``whole``, from the whole down to the empty set."""
    subset = whole
    while subset:
        yield subset
        subset = (subset - 1) & whole  # the next smaller number that has no bit outside the whole
    yield 0

"""From ``sizes`` and ``by_color`` to the colors of a ``Problem``, and what each asks of its class.

Both arguments name colors: a dict by its keys, and a list by the positions 0, 1, ... The problem's
*palette* is the list of the labels of all colors, and a color's number is its position there. A problem
with a palette has a list for each element, which holds all colors unless the user gave ``lists``.

The problem keeps the ``sizes`` of the first colors of its palette, and they are all positive. Any
further color gets no element. ``Equal(k)`` demands k classes whose sizes differ by at most one, and
``Equal()`` any number of such classes. A *core* is a matroid's oracle, which can have no loops.
"""

from __future__ import annotations

from collections.abc import Collection, Hashable, Iterator, Mapping, Sequence
from typing import Any, NamedTuple

from sage.rings.integer import Integer

from ..adapters import Adapter
from ..core.model.instance import Equal
from ..core.oracles.base import Matroid
from ..support.arguments import as_choice, as_integer, as_list, as_short_list, is_collection
from ..support.keys import as_mapping, has_keys, is_indexed_family, values_in_order
from ..support.labels import UNORDERED, brief, counted, short_text, sorted_labels
from .by_color import MatroidsByColor
from .problem import Problem, misreading

#: A longer list of sizes or of matroids is refused, since it may be endless.
_MAX_COLORS = 1_000_000
#: An error shows at most so many sizes.
_SHOWN_SIZES = 8


class MatroidOfColor(NamedTuple):
    """One matroid of the argument ``by_color``."""

    #: The user's label of the color that it binds.
    color: Hashable
    #: The package's handle on the matroid, which asks it for ranks and makes its oracle.
    adapter: Adapter
    #: The matroid as it was passed.
    given: Any


def matroids_by_color(by_color: Any) -> dict[Hashable, list[Any]]:
    """Return each color of the argument ``by_color`` with its matroids, which are not yet looked at."""
    if by_color is None:
        return {}
    given = _value_of_each_color(by_color, "by_color", "a matroid")
    if not given:
        raise ValueError("by_color names no color")
    return {c: _matroids_of_one_color(matroids) for c, matroids in given.items()}


def _value_of_each_color(given: Any, name: str, what: str) -> dict[Hashable, Any]:
    """Return the argument called ``name`` as a dict whose keys are the colors, in sorted order.

    A list gives the colors 0, 1, ... by position, so a set, which has no order, is refused, and so is
    a string. ``what`` says in an error what each color should have.
    """
    if has_keys(given):
        entries = as_mapping(given, name)
        return {label: entries[label] for label in sorted_labels(entries)}
    if isinstance(given, (*UNORDERED, str, bytes)) or not is_collection(given):
        raise TypeError(
            f"{name} must be a list or a dict with {what} for each color, not {short_text(given)}"
        )
    values = as_short_list(given, name, _MAX_COLORS)
    return {Integer(c): value for c, value in enumerate(values)}


def _matroids_of_one_color(given: Any) -> list[Any]:
    """Return a value of ``by_color``, which is one matroid or a collection of them, as a list."""
    if is_indexed_family(given):
        return values_in_order(given, "by_color")
    if isinstance(given, (list, tuple, Iterator, *UNORDERED)):
        return as_list(given, "by_color")
    return [given]


def with_colors(
    problem: Problem,
    sizes: Any,
    matroids: Sequence[MatroidOfColor],
    named: Sequence[Hashable],
    uses_all_colors: bool,
) -> Problem:
    """Return the problem with the argument ``sizes`` and with these matroids by color.

    ``named`` are the colors that ``by_color`` or the weights name. With ``uses_all_colors``, equal
    classes are to be as many as there are colors, and otherwise their number is free. That flag is
    set only if ``by_color`` names colors, so ``named`` is then not empty.

    ``sizes`` is ``None``, the word "equal", or the size of each color. The problem comes with the
    user's lists, if any. They are renumbered for the new palette, and ``has_given_lists`` notes
    whether there were some. ``has_size_0`` notes that a size 0 was dropped, since a balance counts
    that empty class.
    """
    is_equal = isinstance(sizes, str)
    size_of = None
    if is_equal:
        as_choice(sizes, "sizes", ("equal",))  # which refuses any other word
    elif sizes is not None:
        size_of = _read_sizes(sizes, len(problem.ground))
    if size_of is None and not named:  # the colors stay as they are
        return problem._replace(equal=Equal() if is_equal else None)

    palette = _palette(problem.palette or (), named, size_of)
    number = {label: c for c, label in enumerate(palette)}
    problem = problem._replace(
        palette=palette,
        lists=_renumbered_lists(problem, number),
        has_given_lists=problem.lists is not None,
    )
    if is_equal:
        problem = problem._replace(equal=Equal(len(palette) if uses_all_colors else None))
    if size_of is not None:
        # The palette begins with the colors of positive size, in this same order.
        positive = [size for size in size_of.values() if size > 0]
        problem = problem._replace(sizes=positive, has_size_0=len(positive) < len(size_of))
    if matroids:
        problem = problem._replace(by_color=_read_matroids(problem, matroids, number))
    return problem


def _read_sizes(sizes: Any, n: int) -> dict[Hashable, int]:
    """Return each color's size, a whole number from 0 on. They have to add up to ``n``."""
    given = _value_of_each_color(sizes, "sizes", 'a number (or else "equal")')
    size_of = {c: as_integer(size, f"the size of color {c!r}") for c, size in given.items()}
    total = sum(size_of.values())
    if total != n:
        numbers = list(map(Integer, size_of.values()))  # which print at any length
        shown = short_text(numbers)
        if len(numbers) > _SHOWN_SIZES:
            shown = brief(numbers, _SHOWN_SIZES).strip("{}")
        raise ValueError(
            f"the sizes {shown} add up to {short_text(total)}, "
            f"and the ground set has {counted(n, 'element')}"
        )
    return size_of


def _palette(
    listed: Sequence[Hashable], named: Sequence[Hashable], size_of: Mapping[Hashable, int] | None
) -> list[Hashable]:
    """Return each color once that is on the lists (``listed``), is ``named``, or has a size.

    Without sizes they are sorted. With sizes, those of positive size come first, in the order of
    ``size_of``. The rest get no element, and come last so that the algorithms need never see them.

    ``size_of`` is ``None`` if no sizes were given. Otherwise each named color must have a size,
    while a color that is only on lists may lack one, and then gets no element.
    """
    if size_of is None:
        _require_same_colors(listed, named)
        return sorted_labels(dict.fromkeys([*listed, *named]))
    _require_same_colors(listed, size_of)
    without_size = [c for c in named if c not in size_of]
    if without_size:
        raise ValueError(
            f"the colors {brief(without_size)} have no size; sizes names {brief(size_of)}"
        )
    colors = dict.fromkeys([*size_of, *listed])
    used = [c for c in colors if size_of.get(c, 0) > 0]
    unused = [c for c in colors if size_of.get(c, 0) == 0]
    return used + unused


def _require_same_colors(listed: Collection[Hashable], named: Collection[Hashable]) -> None:
    """Raise a ``ValueError`` if the lists and another argument each have a color that the other lacks.

    The colors were then probably numbered or spelt in two ways.
    """
    only_listed = set(listed).difference(named)
    only_named = set(named).difference(listed)
    if only_listed and only_named:
        raise ValueError(
            f"the lists have the colors {brief(only_listed)}, which no other argument names, and lack "
            f"{brief(only_named)}; a list of sizes or of matroids is for the colors 0, 1, ..."
        )


def _renumbered_lists(problem: Problem, number: Mapping[Hashable, int]) -> list[list[int]]:
    """Return each element's list for a new palette, which gives each color's label a ``number``."""
    if problem.lists is None:
        all_colors = list(range(len(number)))
        return [all_colors] * len(problem.ground)
    new_number = [number[label] for label in problem.palette or ()]
    return [sorted(new_number[c] for c in colors) for colors in problem.lists]


def _read_matroids(
    problem: Problem, matroids: Sequence[MatroidOfColor], number: Mapping[Hashable, int]
) -> MatroidsByColor:
    """Return the matroids by color with their oracles and their loops.

    A matroid that several colors have is read only once.

    ``number`` maps the label of each color to its number. The result has an entry for each matroid
    j in turn, except that ``loops`` has only those j that have some.
    """
    read: dict[int, tuple[Matroid, list[int]]] = {}
    cores = []
    loops_of = {}
    for j, matroid in enumerate(matroids):
        key = id(matroid.given)
        if key not in read:
            read[key] = _core_and_loops(problem, matroid.adapter)
        core, loops = read[key]
        cores.append(core)
        if loops:
            loops_of[j] = list(loops)
    return MatroidsByColor(
        colors=tuple(number[matroid.color] for matroid in matroids),
        adapters=tuple(matroid.adapter for matroid in matroids),
        given=tuple(matroid.given for matroid in matroids),
        loops=loops_of,
        cores=cores,
    )


def _core_and_loops(problem: Problem, adapter: Adapter) -> tuple[Matroid, list[int]]:
    """Return an oracle in which the matroid's loops are coloops, and those loops, checked by rank.

    ``loopless_core`` returns that oracle and the elements that it found to be no loops. A loop will
    be kept from the color, so the user's own matroid has to confirm it. If it does not, the package
    has misread the matroid, and ``misreading`` is the error for that. The oracle need not be exact,
    since no vector that is not zero vanishes modulo its prime.
    """
    from ..adapters.unions import loopless_core

    everything = range(len(problem.ground))
    core, nonloops = loopless_core(adapter, problem.ground.elements, everything, exact=False)
    if len(nonloops) == len(everything):
        return core, []
    loops = sorted(set(everything).difference(nonloops))
    if problem.rank(adapter, loops) != 0:
        raise misreading(f"{brief(problem.ground.labels(loops))} were read as loops")
    return core, loops

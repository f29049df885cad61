"""From ``sizes`` and ``by_color`` to the colors of a ``Problem``, and what each asks of its class."""

from __future__ import annotations

from collections.abc import Collection, Hashable, Iterator, Sequence
from typing import Any

from sage.rings.integer import Integer

from ..adapters import Adapter
from ..core.model.instance import Equal
from ..support.arguments import as_choice, as_integer, as_list, as_short_list, is_collection
from ..support.keys import as_mapping, has_keys, is_indexed_family, values_in_order
from ..support.labels import UNORDERED, brief, counted, short_text, sorted_labels
from .by_color import MatroidsByColor
from .problem import Problem, misreading

_MOST_COLORS = 1_000_000


def _by_label(given: Any, name: str, what: str) -> dict[Hashable, Any]:
    """A list is for the colors 0, 1, ..."""
    if has_keys(given):
        entries = as_mapping(given, name)
        return {label: entries[label] for label in sorted_labels(entries)}
    if isinstance(given, (*UNORDERED, str, bytes)) or not is_collection(given):
        raise TypeError(
            f"{name} must be a list or a dict with {what} for each color, not {short_text(given)}"
        )
    return {Integer(c): own for c, own in enumerate(as_short_list(given, name, _MOST_COLORS))}


def matroids_by_color(by_color: Any) -> dict[Hashable, list[Any]]:
    """Each color with its matroids, which are not yet looked at."""
    if by_color is None:
        return {}
    if not (given := _by_label(by_color, "by_color", "a matroid")):
        raise ValueError("by_color names no color")
    return {c: _matroids_of_one_color(matroids) for c, matroids in given.items()}


def _matroids_of_one_color(given: Any) -> list[Any]:
    if is_indexed_family(given):
        return values_in_order(given, "by_color")
    if isinstance(given, (list, tuple, Iterator, *UNORDERED)):
        return as_list(given, "by_color")
    return [given]


def _sizes(sizes: Any, n: int) -> dict[Hashable, int]:
    given = _by_label(sizes, "sizes", 'a number (or else "equal")')
    found = {c: as_integer(size, f"the size of color {c!r}") for c, size in given.items()}
    if (total := sum(found.values())) != n:
        numbers = list(map(Integer, found.values()))
        shown = brief(numbers).strip("{}") if len(numbers) > 8 else short_text(numbers)
        raise ValueError(
            f"the sizes {shown} add up to {short_text(total)}, and the ground set has {counted(n, 'element')}"
        )
    return found


def with_colors(
    problem: Problem,
    sizes: Any,
    own: Sequence[tuple[Hashable, Adapter, Any]],
    named: Sequence[Hashable],
    uses_all_colors: bool,
) -> Problem:
    """``own`` has triples of a color, an adapter, and the matroid as it was passed.

    The colors are those of the sizes, or else those of the lists and the ``named`` ones. With
    ``uses_all_colors``, equal classes are to be as many as there are colors.
    """
    n, listed = len(problem.ground), list(problem.palette or ())
    is_equal = isinstance(sizes, str) and bool(as_choice(sizes, "sizes", ("equal",)))
    size_of = None if sizes is None or is_equal else _sizes(sizes, n)
    if size_of is None and not named:
        return problem._replace(equal=Equal() if is_equal else None)
    _require_same_colors(listed, named if size_of is None else size_of)
    if size_of is not None:
        if others := [c for c in named if c not in size_of]:
            raise ValueError(
                f"the colors {brief(others)} have no size; sizes names {brief(size_of)}"
            )
        # Those that get no element come last, and the core never sees them.
        palette = sorted(dict.fromkeys([*size_of, *listed]), key=lambda c: not size_of.get(c))
    else:
        palette = sorted_labels(dict.fromkeys([*listed, *named]))
    number = {label: c for c, label in enumerate(palette)}
    lists: Sequence[Sequence[int]] = [list(range(len(palette)))] * n
    if problem.lists is not None:
        lists = [sorted(number[listed[c]] for c in colors) for colors in problem.lists]
    equal = None
    if is_equal:
        equal = Equal(len(palette) if uses_all_colors else None)
    return problem._replace(
        palette=palette,
        lists=lists,
        has_given_lists=problem.lists is not None,
        sizes=None if size_of is None else [size for size in size_of.values() if size],
        has_size_0=0 in (size_of or {}).values(),
        equal=equal,
        by_color=_own_matroids(problem, [(number[c], *rest) for c, *rest in own]) if own else None,
    )


def _require_same_colors(listed: Collection[Hashable], named: Collection[Hashable]) -> None:
    """If each has a color that the other lacks, they were probably numbered or spelt in two ways."""
    only_listed, only_named = set(listed).difference(named), set(named).difference(listed)
    if only_listed and only_named:
        raise ValueError(
            f"the lists have the colors {brief(only_listed)}, which no other argument names, and lack "
            f"{brief(only_named)}; a list of sizes or of matroids is for the colors 0, 1, ..."
        )


def _own_matroids(problem: Problem, own: Sequence[tuple[Any, ...]]) -> MatroidsByColor:
    from ..adapters.unions import loopless_core

    colors, adapters, given = zip(*own, strict=True)
    labels, cores, loops = problem.ground.elements, [], {}
    read: dict[int, Any] = {}  # several colors may have one matroid
    for j, adapter in enumerate(adapters):
        if id(given[j]) not in read:
            read[id(given[j])] = loopless_core(adapter, labels, range(len(labels)), exact=False)
        core, others = read[id(given[j])]
        cores.append(core)
        if len(others) < len(labels):
            loops[j] = sorted(set(range(len(labels))).difference(others))
            if problem.rank(adapter, loops[j]):
                raise misreading(f"{brief(problem.ground.labels(loops[j]))} were read as loops")
    return MatroidsByColor(colors, adapters, given, loops, (), cores)

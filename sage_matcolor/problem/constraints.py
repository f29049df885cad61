"""From the arguments that a user typed to a ``Problem``.

``read_problem`` first finds the *ground set*, which numbers the elements, and an *adapter* for each
matroid, which is the package's handle on it. Then it adds one kind of constraint after another.
Elements and colors are numbers from there on. The *palette* holds the label of each color.

An edge of a graph may be *spelt* in several ways: as ``(u, v)``, as ``(v, u)``, or with its label.
``ground.number`` gives the number of an element in any spelling, and raises an error for what is no
element. ``ground.keyed`` does that for the keys of a dict.

An *indexed family* has keys but is no dict, as a Sage ``Family`` or a pandas ``Series``.
``values_in_order`` lists its values, and its keys are *positions* if they are 0, 1, ... in this
order. ``Problem.unconstrained`` is the problem of some matroids alone, and ``_replace`` makes a
changed copy.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Hashable, Iterator, Mapping, Sequence
from itertools import chain, islice
from typing import Any, NamedTuple

from ..adapters import Adapter, adapt
from ..core.model.instance import UNCOLORED, color_classes
from ..matroids.internal import Pullback
from ..support.arguments import as_dict_or_function, as_family, as_integer, as_list, is_collection
from ..support.keys import (
    as_mapping,
    has_keys,
    is_indexed_family,
    keys_are_positions,
    values_in_order,
)
from ..support.labels import PARALLEL, UNORDERED, GroundSet, brief, counted, sorted_labels
from ..support.sage_env import is_networkx_graph, is_sage_graph
from .colors import MatroidOfColor, matroids_by_color, with_colors
from .problem import Problem, require_no_fault

#: A longer list of colors is refused, since it may be endless.
_MAX_LIST = 1_000_000

#: Fewer conflicts are read before NumPy is loaded.
_MANY_CONFLICTS = 50_000


class _ConflictGraph(NamedTuple):
    """The conflicts in the user's labels."""

    #: Empty if only pairs were given.
    vertices: list[Any]
    edges: list[tuple[Any, Any]]
    #: Where a picture has the vertices, if the user's graph says so.
    positions: Mapping[Any, Any] | None = None


def read_problem(
    matroids: Sequence[Any],
    conflicts: Any = None,
    lists: Any = None,
    precoloring: Any = None,
    caller: str = "color",
    sizes: Any = None,
    by_color: Any = None,
    more_colors: Sequence[Hashable] = (),
) -> Problem:
    """Return the problem that these arguments of ``color`` describe, as yet without an objective.

    ``caller`` is the public function, for the hints in errors. ``more_colors`` are the colors that the
    weights of an objective name.

    With no matroid at all, the elements are the vertices of the conflicts.

    ``matroids_by_color`` gives each color of ``by_color`` with its matroids. ``with_colors`` adds the
    sizes and those matroids. It puts the colors that they name into the palette, and renumbers the
    lists for that. With ``uses_all_colors``, equal classes are as many as the colors, and otherwise
    their number is free. ``more_colors`` are added to those that ``by_color`` names.

    The precoloring comes last, since it is written in the final palette and is checked against all else.
    """
    matroids_of = {} if by_color is None else matroids_by_color(by_color)
    adapters = _adapters(matroids, caller)
    of_colors = [_matroid_of_color(c, M) for c in matroids_of for M in matroids_of[c]]
    graph = None if conflicts is None else _read_graph(conflicts)

    if adapters or of_colors:
        problem, of_colors = _on_one_ground_set(adapters, of_colors)
    elif graph is not None:
        elements = set(graph.vertices).union(chain.from_iterable(graph.edges))
        problem = Problem.unconstrained(GroundSet(sorted_labels(elements)), [], [])
    else:
        other = "cells as a dict" if caller == "arrange" else "conflicts"
        raise TypeError(f"there is nothing to {caller}: pass at least one matroid, or {other}")

    if graph is not None:
        problem = _with_conflicts(problem, graph)
    if lists is not None:
        problem = _with_lists(problem, lists)
    if matroids_of:
        named = [*matroids_of, *more_colors]
        problem = with_colors(problem, sizes, of_colors, named, uses_all_colors=True)
    elif sizes is not None or more_colors:
        problem = with_colors(problem, sizes, [], more_colors, uses_all_colors=False)
    if precoloring is not None:
        problem = _with_precoloring(problem, precoloring)
    return problem


# The matroids and their ground set


def listed_matroids(matroids: Sequence[Any]) -> list[Any]:
    """Return the matroids among the positional arguments, where they may come as one collection."""
    if len(matroids) == 1:
        (only,) = matroids
        if is_indexed_family(only):
            return values_in_order(only, "matroids")
        if isinstance(only, (list, tuple, Iterator, *UNORDERED)):
            return as_list(only, "matroids")
    return list(matroids)


def _adapters(matroids: Sequence[Any], caller: str = "color") -> list[Adapter]:
    return [adapt(matroid, caller) for matroid in listed_matroids(matroids)]


def _matroid_of_color(color: Hashable, matroid: Any) -> MatroidOfColor:
    """Return one entry of ``by_color`` with its adapter, or raise a ``TypeError`` that names it."""
    try:
        adapter = adapt(matroid)
    except TypeError as error:
        raise TypeError(f"by_color needs a matroid for the color {color!r}: {error}") from None
    return MatroidOfColor(color, adapter, adapter.matroid)


def _on_one_ground_set(
    adapters: list[Adapter], of_colors: list[MatroidOfColor]
) -> tuple[Problem, list[MatroidOfColor]]:
    """Return the problem of the ``adapters`` alone, and the matroids by color on its ground set.

    The ground set is that of the first matroid that comes from a graph, since only such a one knows
    all spellings of its edges. Without one, it is that of the very first matroid. The caller passes
    at least one matroid in all.

    Such a matroid's adapter ``has_edges``, and its ``aliases`` gives the other spellings. The
    problem also keeps the matroids as they were ``given``, since ``_aligned`` may wrap them.
    """
    count = len(adapters)
    given = [adapter.matroid for adapter in adapters]
    everything = adapters + [entry.adapter for entry in of_colors]
    names = _numbered_names(count)
    names += [f"the matroid of color {entry.color!r}" for entry in of_colors]

    first = next((i for i, adapter in enumerate(everything) if adapter.has_edges), 0)
    ground = GroundSet(sorted_labels(everything[first].elements()), everything[first].aliases)
    if len(everything) > 1:
        everything = _aligned(everything, names, ground, names[first])
    of_colors = [
        entry._replace(adapter=adapter)
        for entry, adapter in zip(of_colors, everything[count:], strict=True)
    ]
    return Problem.unconstrained(ground, everything[:count], given), of_colors


def _numbered_names(count: int) -> list[str]:
    return [f"matroid {i + 1}" for i in range(count)]


def _aligned(
    adapters: list[Adapter], names: Sequence[str], ground: GroundSet, owner: str
) -> list[Adapter]:
    """Return adapters whose elements are exactly those of ``ground``, or raise a ``ValueError``.

    A matroid that has the same edges in another spelling is wrapped in one that translates. In an
    error, ``names`` are those of the matroids, and ``owner`` says whose ground set this is.

    ``ground.matching`` gives each element's spelling among the labels, or ``None`` unless they
    match one to one, and ``Pullback`` is the wrapper. Pairs are respelt only if some matroid comes
    from a graph, since otherwise (u, v) and (v, u) may be different things.
    """
    expected = frozenset(ground.elements)
    has_edges = any(adapter.has_edges for adapter in adapters)
    aligned = []
    for adapter, name in zip(adapters, names, strict=True):
        labels = adapter.groundset()
        if labels == expected:
            aligned.append(adapter)
            continue
        spelling = ground.matching(labels) if has_edges else None
        if spelling is None:
            raise _ground_sets_differ(ground, owner, labels, name)
        aligned.append(adapt(Pullback(adapter.matroid, spelling)))
    return aligned


def _ground_sets_differ(
    ground: GroundSet, owner: str, labels: frozenset[Hashable], name: str
) -> ValueError:
    """Return the error for a matroid called ``name`` whose ``labels`` are not those of ``owner``.

    A label is *ambiguous* if it is a pair of vertices that several parallel edges join. That is
    reported first, as the likely cause. Otherwise the error names an element that only one of the
    two has. There is one, since the caller has found the two sets unequal. ``PARALLEL`` is the rest
    of a sentence that begins "names several parallel edges".
    """
    for label in sorted_labels(labels):
        if ground.is_ambiguous(label):
            return ValueError(f"the ground sets differ: {label!r} in {name} {PARALLEL}")
    odd = [e for e in ground.elements if e not in labels]
    where = f"in {owner} but not in {name}"
    if not odd:
        odd = sorted_labels(labels.difference(ground.elements))
        where = f"in {name} but not in {owner}"
    # The hint is only for a matroid that has no elements at all.
    hint = "" if labels else "; is a PartitionMatroid empty because it was built from an iterator?"
    return ValueError(
        f"the ground sets differ: {odd[0]!r} is {where} ({counted(len(odd), 'such element')}){hint}"
    )


def with_matroids(problem: Problem, matroids: Sequence[Any]) -> Problem:
    """Return the problem with the matroids that were passed to ``verify``, if any, for its own."""
    if not matroids:
        return problem
    adapters = _adapters(matroids)
    names = _numbered_names(len(adapters))
    return problem._replace(adapters=_aligned(adapters, names, problem.ground, "the result"))


def with_all_matroids(problem: Problem, matroids: Sequence[Any]) -> Problem:
    """Return the problem with the matroids that were passed to ``verify``, and never with too few.

    A solution passes its check more easily if a matroid is left out. So if fewer are passed than the
    problem has, its own are checked too, and a loaded problem raises a ``ValueError``. If none are
    passed, the problem keeps its own.

    ``stored_matroids`` is how many matroids a loaded problem had, and is 0 for any other.
    ``matroids()`` returns the ``adapters``. Those are ``None`` if they were lost in storing, and it
    then raises an error that asks for them.
    """
    other = with_matroids(problem, matroids)
    count = len(other.matroids())
    if count < problem.stored_matroids:
        raise ValueError(
            f"too few matroids: the result is about {problem.stored_matroids}, "
            f"and verify() got {count}; pass them all"
        )
    if count < len(problem.adapters or ()):
        return other._replace(adapters=[*other.matroids(), *problem.matroids()])
    return other


# Conflicts


def _read_graph(conflicts: Any) -> _ConflictGraph:
    """Return the argument ``conflicts``: a graph of Sage or NetworkX, or a collection of pairs.

    A dict is refused, since its values may be neighbors. So is an indexed family, unless its keys
    are mere positions. ``as_family`` lists the members of a collection, or the values of such a
    family. The positions of a Sage graph's vertices are copied for pictures.
    """
    if is_sage_graph(conflicts):
        edges = list(conflicts.edge_iterator(labels=False))
        positions = conflicts.get_pos()
        if positions is not None:
            positions = dict(positions)
        return _ConflictGraph(list(conflicts), edges, positions)
    if is_networkx_graph(conflicts):
        return _ConflictGraph(list(conflicts), list(conflicts.edges()))

    if is_indexed_family(conflicts):
        if not keys_are_positions(as_mapping(conflicts, "conflicts")):
            raise TypeError(
                "conflicts has keys, so its values may be pairs or the neighbors of those keys; "
                "pass list(conflicts) for pairs, or a Graph"
            )
    elif has_keys(conflicts) or not is_collection(conflicts):
        raise TypeError(
            f"conflicts must be a Graph or a collection of pairs, not {type(conflicts).__name__}"
        )
    edges = as_family(conflicts, "conflicts")
    are_plain_pairs = set(map(type, edges)) <= {tuple, list} and set(map(len, edges)) <= {2}
    return _ConflictGraph([], edges if are_plain_pairs else list(map(_read_pair, edges)))


def _read_pair(edge: Any) -> tuple[Any, Any]:
    """Return the two elements of a conflict. Sage writes an edge without a label as (u, v, None)."""
    ends = as_list(edge, "each of the conflicts")
    is_pair = len(ends) == 2 or (len(ends) == 3 and ends[2] is None)
    if not is_pair:
        raise ValueError(f"each of the conflicts must be a pair of elements, not {edge!r}")
    return ends[0], ends[1]


def _with_conflicts(problem: Problem, graph: _ConflictGraph) -> Problem:
    """Return the problem with the graph's edges as its conflicts: sorted pairs, each once.

    A pair has the numbers x < y. An end or a vertex that is no element is an error, and so is an
    edge from an element to itself. The graph's positions are kept for pictures.
    """
    ground = problem.ground
    for vertex in graph.vertices:
        ground.number(vertex, "conflicts")  # which refuses a vertex that is no element
    if len(graph.edges) >= _MANY_CONFLICTS:
        conflicts = _conflicts_in_arrays(ground, graph.edges)
        if conflicts is not None:
            return problem._replace(conflicts=conflicts, positions=graph.positions)
    pairs = set()
    for u, v in graph.edges:
        x = ground.number(u, "conflicts")
        y = ground.number(v, "conflicts")
        if x == y:
            raise ValueError(
                f"{u!r} conflicts with itself, so it can get no color; remove the loop"
            )
        pairs.add((x, y) if x < y else (y, x))
    return problem._replace(conflicts=sorted(pairs), positions=graph.positions)


def _conflicts_in_arrays(
    ground: GroundSet, edges: Sequence[tuple[Any, Any]]
) -> list[tuple[int, int]] | None:
    """Return the edges as sorted pairs of numbers x < y, each once, ten times as quickly as a loop.

    Return ``None`` if an edge is a loop, or if an end is not spelled just as in the ground set.
    """
    import numpy as np

    ends = map(ground.index.__getitem__, chain.from_iterable(edges))
    try:
        first, second = np.fromiter(ends, np.int64, count=2 * len(edges)).reshape(-1, 2).T
    except (KeyError, TypeError):
        return None
    if (first == second).any():
        return None
    n = len(ground)
    codes = np.sort(np.minimum(first, second) * n + np.maximum(first, second))
    is_new = np.append(True, codes[1:] != codes[:-1])
    smaller, larger = np.divmod(codes[is_new], n)
    numbers = np.arange(n).astype(object)  # so that all pairs share these n integers
    return list(zip(numbers[smaller].tolist(), numbers[larger].tolist(), strict=True))


# Lists and precolorings


def _with_lists(problem: Problem, lists: Any) -> Problem:
    """Return the problem with the argument ``lists``, and with all colors on them as its palette."""
    elements = problem.ground.elements
    given = _list_of_each_element(lists, problem.ground)
    sets = [_colors_on_list(given[x], element) for x, element in enumerate(elements)]
    palette = sorted_labels(set().union(*sets))
    number = {label: c for c, label in enumerate(palette)}
    numbered = [sorted(map(number.__getitem__, colors)) for colors in sets]
    return problem._replace(palette=palette, lists=numbered)


def _list_of_each_element(lists: Any, ground: GroundSet) -> dict[int, Any]:
    """Return what the dict or the function ``lists`` gives to each element, by the element's number.

    ``as_dict_or_function`` returns one of those two, and refuses anything else. A dict must name
    every element, unless it is a ``defaultdict``. ``_colors_on_list`` checks the values.
    """
    lists = as_dict_or_function(lists, "lists")
    if not isinstance(lists, Mapping):
        return {x: lists(element) for x, element in enumerate(ground.elements)}
    given = ground.keyed(lists, "lists")
    missing = [x for x in range(len(ground)) if x not in given]
    if isinstance(lists, defaultdict) and lists.default_factory is not None:
        for x in missing:
            given[x] = lists.default_factory()  # asking the dict would change it
    elif missing:
        raise ValueError(f"lists has no list of colors for {brief(ground.labels(missing))}")
    return given


def _colors_on_list(allowed: Any, element: Hashable) -> set[Hashable]:
    """Return the colors in ``allowed``, which the user gave as the list of this element.

    A string is refused, since it would be read as its letters. An indexed family stands for its
    values. The collection may be endless, so only one color more than ``_MAX_LIST`` is read.
    """
    if allowed is None:
        raise ValueError(f"lists has no list of colors for {element!r}")
    if isinstance(allowed, (str, bytes)) or not is_collection(allowed):
        raise TypeError(f"the list of {element!r} must be a collection, such as [{allowed!r}]")
    if is_indexed_family(allowed):
        allowed = values_in_order(allowed, f"the list of {element!r}")
    colors = list(islice(allowed, _MAX_LIST + 1))
    if not colors:
        raise ValueError(f"the list of {element!r} is empty, so it can get no color")
    if len(colors) > _MAX_LIST:
        raise ValueError(f"the list of {element!r} has more than {_MAX_LIST:,} colors")
    try:
        return set(colors)
    except TypeError:
        raise TypeError(f"a color on the list of {element!r} is not hashable") from None


def _with_precoloring(problem: Problem, precoloring: Any) -> Problem:
    """Return the problem with the argument ``precoloring``, which must meet all other constraints."""
    colors = read_colors(problem, precoloring, "precoloring")
    faults = problem.faults(color_classes(colors), quick=True)
    require_no_fault(faults, prefix="the precoloring breaks a constraint: ")
    color_of = {x: c for x, c in enumerate(colors) if c != UNCOLORED}
    return problem._replace(precoloring=color_of or None)


def read_colors(problem: Problem, given: Any, name: str) -> list[int]:
    """Return the number of each element's color in the dict ``given``, or ``UNCOLORED``.

    The dict has the labels of the problem's palette, or without one 0, 1, ... It is the argument
    called ``name``.

    An element that the dict does not name is ``UNCOLORED``. That is negative, and ``as_integer``
    refuses negative numbers, so no color is mistaken for it.

    Only the spelling of the colors is checked here, and no constraint. ``has_given_lists`` is false
    if the palette comes from other arguments than ``lists``, and only chooses the words of the
    error.
    """
    if not has_keys(given):
        raise TypeError(f"{name} must be a dict from element to color, not {type(given).__name__}")
    colors = [UNCOLORED] * len(problem.ground)
    number = {label: c for c, label in enumerate(problem.palette or ())}
    for x, label in problem.ground.keyed(as_mapping(given, name), name).items():
        what = f"the color of {problem.ground.elements[x]!r} in {name}"
        if problem.palette is None:
            colors[x] = as_integer(label, what)
        elif isinstance(label, Hashable) and label in number:
            colors[x] = number[label]
        else:
            known = "on its list" if problem.has_given_lists else f"one of {brief(problem.palette)}"
            raise ValueError(f"{what} is {label!r}, which is not {known}")
    return colors

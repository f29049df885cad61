"""From the matroids, conflicts and lists that a user typed to a ``Problem``."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Hashable, Iterator, Mapping, Sequence
from itertools import islice
from typing import Any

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
from .problem import Problem

_LONGEST_LIST = 1_000_000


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
    """``more_colors`` are those that an objective names."""
    from .colors import matroids_by_color, with_colors

    own = matroids_by_color(by_color)
    owners = [c for c in own for _ in own[c]]
    adapters = _adapters(matroids, caller)
    count = len(adapters)
    names = [f"matroid {i + 1}" for i in range(count)] + [
        f"the matroid of color {c!r}" for c in owners
    ]
    adapters += (_own_adapter(M, c) for c in own for M in own[c])
    given = [adapter.matroid for adapter in adapters]
    vertices, edges = ([], []) if conflicts is None else _graph(conflicts)
    if adapters:
        leader = next((i for i, adapter in enumerate(adapters) if adapter.has_edges), 0)
        ground = GroundSet(sorted_labels(adapters[leader].elements()), adapters[leader].aliases)
        if len(adapters) > 1:
            adapters = _aligned(adapters, ground, names[leader], names)
    elif conflicts is not None:
        ground = GroundSet(sorted_labels(set(vertices).union(*edges)))
    else:
        other = "cells as a dict" if caller == "arrange" else "conflicts"
        raise TypeError(f"there is nothing to {caller}: pass at least one matroid, or {other}")

    for vertex in vertices:
        ground.number(vertex, "conflicts")
    pairs = set()
    for u, v in edges:
        x, y = ground.number(u, "conflicts"), ground.number(v, "conflicts")
        if x == y:
            raise ValueError(
                f"{u!r} conflicts with itself, so it can get no color; remove the loop"
            )
        pairs.add((x, y) if x < y else (y, x))
    positions = conflicts.get_pos() if is_sage_graph(conflicts) else None
    palette, allowed = (None, None) if lists is None else _lists(lists, ground)
    problem = Problem(
        ground,
        adapters[:count],
        sorted(pairs),
        palette,
        allowed,
        positions and dict(positions),
        None,
        given[:count],
    )
    if sizes is not None or own or more_colors:
        triples = list(zip(owners, adapters[count:], given[count:], strict=True))
        problem = with_colors(
            problem, sizes, triples, list(own) or more_colors, uses_all_colors=bool(own)
        )
    if precoloring is None:
        return problem
    colors = read_colors(problem, precoloring, "precoloring")
    for fault in problem.faults(color_classes(colors), quick=True):
        raise ValueError(f"the precoloring breaks a constraint: {fault}")
    return problem._replace(
        precoloring={x: c for x, c in enumerate(colors) if c != UNCOLORED} or None
    )


def read_colors(problem: Problem, given: Any, name: str) -> list[int]:
    """A dict from some elements to colors: 0, 1, ..., or those of the problem's palette."""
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


def with_matroids(problem: Problem, matroids: Sequence[Any]) -> Problem:
    """The same problem with other matroids, if any are given."""
    if not matroids:
        return problem
    return problem._replace(adapters=_aligned(_adapters(matroids), problem.ground, "the result"))


def with_all_matroids(problem: Problem, matroids: Sequence[Any]) -> Problem:
    """The same for a check that would pass more easily without one of the matroids."""
    other = with_matroids(problem, matroids)
    if (count := len(other.matroids())) < problem.stored_matroids:
        raise ValueError(
            f"too few matroids: the result is about {problem.stored_matroids}, "
            f"and verify() got {count}; pass them all"
        )
    if count < len(problem.adapters or ()):
        return other._replace(adapters=[*other.matroids(), *problem.matroids()])
    return other


def listed_matroids(matroids: Sequence[Any]) -> list[Any]:
    """They may come as one collection."""
    if len(matroids) == 1 and is_indexed_family(matroids[0]):
        return values_in_order(matroids[0], "matroids")
    if len(matroids) == 1 and isinstance(matroids[0], (list, tuple, Iterator, *UNORDERED)):
        return as_list(matroids[0], "matroids")
    return list(matroids)


def _adapters(matroids: Sequence[Any], caller: str = "color") -> list[Adapter]:
    return [adapt(matroid, caller) for matroid in listed_matroids(matroids)]


def _own_adapter(matroid: Any, color: Hashable) -> Adapter:
    try:
        return adapt(matroid)
    except TypeError as error:
        raise TypeError(f"by_color needs a matroid for the color {color!r}: {error}") from None


def _aligned(
    adapters: list[Adapter], ground: GroundSet, owner: str, names: Sequence[str] = ()
) -> list[Adapter]:
    """Adapters on exactly this ground set. A graph's edges may be spelt differently in each."""
    expected = frozenset(ground.elements)
    aligned = []
    for i, adapter in enumerate(adapters):
        labels = adapter.groundset()
        if labels != expected:
            image = ground.matching(labels) if any(a.has_edges for a in adapters) else None
            if image is None:
                raise _difference(ground, owner, labels, names[i] if names else f"matroid {i + 1}")
            adapter = adapt(Pullback(adapter.matroid, image))
        aligned.append(adapter)
    return aligned


def _difference(
    ground: GroundSet, owner: str, labels: frozenset[Hashable], name: str
) -> ValueError:
    for label in filter(ground.is_ambiguous, sorted_labels(labels)):
        return ValueError(f"the ground sets differ: {label!r} in {name} {PARALLEL}")
    odd = [e for e in ground.elements if e not in labels]
    if not odd:
        odd, owner, name = sorted_labels(labels.difference(ground.elements)), name, owner
    hint = "" if labels else "; is a PartitionMatroid empty because it was built from an iterator?"
    return ValueError(
        f"the ground sets differ: {odd[0]!r} is in {owner} but not in {name} "
        f"({counted(len(odd), 'such element')}){hint}"
    )


def _graph(conflicts: Any) -> tuple[list[Any], list[tuple[Any, Any]]]:
    """The vertices, if it is a graph, and the edges."""
    if is_sage_graph(conflicts):
        return list(conflicts), list(conflicts.edge_iterator(labels=False))
    if is_networkx_graph(conflicts):
        return list(conflicts), list(conflicts.edges())
    is_dict = has_keys(conflicts) and not is_indexed_family(conflicts)
    if is_dict or not (is_collection(conflicts) or has_keys(conflicts)):
        raise TypeError(
            f"conflicts must be a Graph or a collection of pairs, not {type(conflicts).__name__}"
        )
    if has_keys(conflicts) and not keys_are_positions(as_mapping(conflicts, "conflicts")):
        raise TypeError(
            "conflicts has keys, so its values may be pairs or the neighbors of those keys; "
            "pass list(conflicts) for pairs, or a Graph"
        )
    edges = []
    for edge in as_family(conflicts, "conflicts"):
        ends = as_list(edge, "each of the conflicts")
        if len(ends) != 2 and (len(ends) != 3 or ends[2] is not None):
            raise ValueError(f"each of the conflicts must be a pair of elements, not {edge!r}")
        edges.append((ends[0], ends[1]))
    return [], edges


def _lists(lists: Any, ground: GroundSet) -> tuple[list[Hashable], list[list[int]]]:
    lists = as_dict_or_function(lists, "lists")
    if isinstance(lists, Mapping):
        given = ground.keyed(lists, "lists")
        missing = [x for x in range(len(ground)) if x not in given]
        if isinstance(lists, defaultdict) and lists.default_factory is not None:
            given.update((x, lists.default_factory()) for x in missing)  # lists[e] would store it
        elif missing:
            raise ValueError(f"lists has no list of colors for {brief(ground.labels(missing))}")
    else:
        given = {x: lists(element) for x, element in enumerate(ground.elements)}
    sets = [_colors(given[x], element) for x, element in enumerate(ground.elements)]
    palette = GroundSet(sorted_labels(set().union(*sets)))
    return list(palette.elements), [sorted(map(palette.index.__getitem__, s)) for s in sets]


def _colors(allowed: Any, element: Hashable) -> set[Hashable]:
    if allowed is None:
        raise ValueError(f"lists has no list of colors for {element!r}")
    if isinstance(allowed, (str, bytes)) or not is_collection(allowed):
        raise TypeError(f"the list of {element!r} must be a collection, such as [{allowed!r}]")
    if is_indexed_family(allowed):
        allowed = values_in_order(allowed, f"the list of {element!r}")
    colors = list(islice(allowed, _LONGEST_LIST + 1))
    if not colors:
        raise ValueError(f"the list of {element!r} is empty, so it can get no color")
    if len(colors) > _LONGEST_LIST:
        raise ValueError(f"the list of {element!r} has more than {_LONGEST_LIST:,} colors")
    try:
        return set(colors)
    except TypeError:
        raise TypeError(f"a color on the list of {element!r} is not hashable") from None

"""The ways to give costs or weights, each turned into a plain function.

A *place* is where an element may be put: a color, or a cell of an arrangement. Values are given for
each element, or for each pair of an element and a place. They may come as a dict, a function, a
symbolic *formula*, a matrix, or a string that names an attribute of a graph's edges. The function
that is made of them takes the user's labels, and raises a ``KeyError`` for a value that is missing.

For messages, ``name`` is that of the user's argument, and ``arguments`` describes in order what the
function takes, as in ``["the element", "its color"]``.

A value *has keys* if it is a dict, a Sage ``Family`` or a pandas ``Series``.
``as_dict_or_function`` turns it into a dict, or into a function if it is *endless*, that is, lazy
and too large to list. An edge may be spelt in several ways. ``ground.number`` gives the number of
an element in any spelling or raises an error, and ``ground.keyed`` does so for the keys of a dict.
``edge_values`` returns a dict from the elements to an attribute of their edges.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Callable, Hashable, Mapping, Sequence
from inspect import signature
from numbers import Integral
from typing import Any

from sage.structure.element import Matrix

from ..support.arguments import as_dict_or_function, is_function
from ..support.keys import as_mapping, has_keys, is_endless
from ..support.labels import GroundSet, brief
from .edge_values import edge_values
from .numbers import is_symbolic
from .problem import Problem

Function = Callable[..., Any]
ELEMENT = "the element"


def _gives_values(given: Any) -> bool:
    """Return whether this is a dict, a matrix or a function of some kind, and no single value."""
    return has_keys(given) or is_function(given) or _is_formula(given) or _is_matrix(given)


def weights_by_color(weights: Any) -> Mapping[Hashable, Any] | None:
    """Return the weights of each color, or ``None`` if all colors have the same.

    The keys of a dict are colors if each of its values gives weights in turn or is ``None``, and else
    they are elements.
    """
    if not has_keys(weights) or is_endless(weights):
        return None
    entries = as_mapping(weights, "weights")
    if entries and all(given is None or _gives_values(given) for given in entries.values()):
        return entries
    return None


def unweighed_colors(weights: Any) -> list[Hashable]:
    """Return the colors whose weights are ``None``, which says that their classes are not weighed."""
    by_color = weights_by_color(weights) or {}
    return [c for c, of_color in by_color.items() if of_color is None]


def function_of_element(given: Any, name: str, problem: Problem) -> Function:
    """Return the function that gives an element its value. ``name`` is that of the argument.

    A matrix A gives the element (i, j) the value A[i, j], and a string names an attribute of the
    edges. A dict is copied with each key spelt as the ground set has it, and keeps any default.
    """
    ground = problem.ground
    if isinstance(given, str):
        return edge_values(problem, given, name).__getitem__
    if _is_matrix(given):
        return _entries_at_pairs(given, name, problem).__getitem__
    values = _dict_or_function(given, name, [ELEMENT])
    if not isinstance(values, Mapping):
        return values
    known = {ground.elements[x]: value for x, value in ground.keyed(values, name).items()}
    return _with_default(known, values).__getitem__


def cost_in_color(given: Any, problem: Problem, colors: Sequence[Hashable]) -> Function:
    """Return the function that gives the cost of an element and a color, in this order.

    An edge's attribute is its cost in every color. A matrix has a row for each element and a column
    for each of the ``colors``, whose labels must be those indices. A square one is refused unless it
    is symmetric, since its shape does not show whether it was meant transposed.
    """
    arguments = [ELEMENT, "its color"]
    if isinstance(given, str):
        cost_of = edge_values(problem, given, "costs")
        return lambda element, color: cost_of[element]
    if not _is_matrix(given):
        return _function_of_pairs(given, problem.ground, colors, arguments)
    rows = _rows_for(given, problem.ground.elements, colors, arguments)
    # The arguments of costs have the elements first, and Matroid(A) has them as columns.
    if len(rows) == len(colors) and rows != _transposed(rows):
        raise ValueError(
            "costs is a square matrix, so its rows may be the elements or the colors; "
            "pass costs=lambda e, c: A[e, c], or A[c, e]"
        )
    return lambda element, color: rows[element][color]


def cost_in_cell(given: Any, problem: Problem, cells: Sequence[Hashable]) -> Function:
    """Return the function that gives the cost of a cell and an element, in this order.

    An edge's attribute is its cost in every cell. A matrix has a row for each of the ``cells`` and a
    column for each element, whose labels must be those indices.
    """
    arguments = ["the cell", ELEMENT]
    if isinstance(given, str):
        cost_of = edge_values(problem, given, "costs")
        return lambda cell, element: cost_of[element]
    if not _is_matrix(given):
        return _function_of_pairs(given, problem.ground, cells, arguments)
    rows = _rows_for(given, cells, problem.ground.elements, arguments)
    return lambda cell, element: rows[cell][element]


def _function_of_pairs(
    given: Any, ground: GroundSet, places: Sequence[Hashable], arguments: Sequence[str]
) -> Function:
    """Return the costs as a function of the two ``arguments``.

    A dict has such pairs as its keys. It is copied, with each element spelt as the ground set has it.

    The element is first or second in a pair, as in ``arguments``, and the other entry is one of the
    ``places``. Two keys that spell the same pair are refused, unless they have the very same value.
    """
    costs = _dict_or_function(given, "costs", arguments)
    if not isinstance(costs, Mapping):
        return costs
    element_at = arguments.index(ELEMENT)
    place_at = 1 - element_at
    # With a default, a key that is never looked up would go unnoticed.
    known_places = set(places) if isinstance(costs, defaultdict) else None
    known: dict[Any, Any] = {}
    for key, value in costs.items():
        if not _is_pair(key) or (known_places is not None and key[place_at] not in known_places):
            raise ValueError(f"the key {key!r} of costs is no pair of {' and '.join(arguments)}")
        x = ground.number(key[element_at], "a key of costs")
        pair = list(key)
        pair[element_at] = ground.elements[x]
        earlier = known.setdefault(tuple(pair), value)
        if earlier is not value:
            raise ValueError(f"costs has two keys for {key!r}")
    cost_of = _with_default(known, costs)
    return lambda *pair: cost_of[pair]


def _is_pair(label: Any) -> bool:
    return isinstance(label, tuple) and len(label) == 2


def _with_default(known: dict[Any, Any], given: Mapping[Any, Any]) -> Mapping[Any, Any]:
    """Return ``known`` with the default of the user's dict, which so stays unchanged."""
    return defaultdict(given.default_factory, known) if isinstance(given, defaultdict) else known


def _dict_or_function(
    given: Any, name: str, arguments: Sequence[str]
) -> Mapping[Any, Any] | Function:
    """Return a dict, or a function that takes as many arguments as ``arguments`` describes.

    The function is not called: the descriptions stand in for its arguments, to test their number.
    ``is_function`` leaves out the numbers, vectors and sets that merely happen to be callable.
    """
    wanted = f"a function of {' and '.join(arguments)}"
    if _is_formula(given):
        return _formula(given, name, wanted, len(arguments))
    if has_keys(given):
        return as_dict_or_function(given, name)
    if not is_function(given):
        raise TypeError(f"{name} must be a dict or {wanted}, not {type(given).__name__}")
    try:
        signature(given).bind(*arguments)
    except TypeError:
        raise TypeError(f"{name} must be {wanted}") from None
    except ValueError:  # a built-in function need not tell
        pass
    return given  # type: ignore[no-any-return]


def _is_formula(given: Any) -> bool:
    """Return whether this is a symbolic function, or an expression with a variable."""
    return is_symbolic(given) and hasattr(given, "arguments") and bool(given.arguments())


def _formula(expression: Any, name: str, wanted: str, count: int) -> Function:
    """Return a symbolic expression as a function of ``count`` numbers.

    Only a function that was defined as ``f(e, c) = ...`` has an order of its variables. Its parent
    ring then has ``arguments``, and calling it on its own variables gives its body. ``wanted`` says
    in an error what the argument should have been.
    """
    variables = expression.arguments()
    has_order = hasattr(expression.parent(), "arguments")
    if len(variables) != count or (count > 1 and not has_order):
        example = "f(a)" if count == 1 else "f(a, b)"
        raise TypeError(
            f"{name} must be {wanted}, and {expression} does not say which variable is what; "
            f"define {example} = ... with the arguments in that order, and pass f"
        )
    body = expression(*variables) if has_order else expression

    def evaluated(*labels: Any) -> Any:
        for label in labels:
            if not hasattr(label, "__float__"):
                raise TypeError(
                    f"{name} is symbolic, and {label!r} is no number to put into it; use a lambda"
                )
        return body.subs(dict(zip(variables, labels, strict=True)))

    return evaluated


def _is_matrix(given: Any) -> bool:
    """Return whether this is a matrix of Sage, or a NumPy array with two axes."""
    if isinstance(given, Matrix):
        return True
    return getattr(given, "ndim", None) == 2 and hasattr(given, "tolist")


def _rows(matrix: Any) -> list[list[Any]]:
    """Return the rows of a Sage matrix or of a NumPy array, as lists.

    NumPy's entries become Python's numbers, but for floats of under 64 bits, which keep their type.
    """
    if isinstance(matrix, Matrix):
        entries = matrix.list()
        width = matrix.ncols()
        return [entries[i * width : (i + 1) * width] for i in range(matrix.nrows())]
    from numpy import asarray  # slow to import, unless the user has an array anyway

    array = asarray(matrix)
    is_short_float = array.dtype.kind == "f" and array.dtype.itemsize < 8
    if is_short_float:  # as a Python float, an entry would get digits that it never had
        return [list(row) for row in array]
    rows: list[list[Any]] = matrix.tolist()
    return rows


def _transposed(rows: list[list[Any]]) -> list[list[Any]]:
    return [list(column) for column in zip(*rows, strict=True)]


def _shape(matrix: Any) -> tuple[int, int]:
    """Return the numbers of rows and of columns of a Sage matrix or of a NumPy array."""
    height, width = matrix.dimensions() if isinstance(matrix, Matrix) else matrix.shape
    return int(height), int(width)


def _is_index(label: Any, length: int) -> bool:
    """Return whether the label is one of 0, ..., ``length`` - 1."""
    return isinstance(label, Integral) and 0 <= int(label) < length


def _rows_for(
    matrix: Any, firsts: Sequence[Any], seconds: Sequence[Any], arguments: Sequence[str]
) -> list[list[Any]]:
    """Return the rows of a matrix of costs, once it is sure that ``A[i, j]`` is ``costs(i, j)``.

    ``firsts`` are all labels i, and ``seconds`` all labels j. Each must be the numbers 0, 1, ... in some
    order, and the matrix must have just so many rows and columns.
    """
    pair = " and ".join(arguments)
    for labels in firsts, seconds:
        if not all(_is_index(label, len(labels)) for label in labels):
            raise ValueError(
                f"costs is a matrix, whose rows and columns are numbered from 0, and {brief(labels, 4)} "
                f"are not; pass a function of {pair}"
            )
    height, width = _shape(matrix)
    if (height, width) != (len(firsts), len(seconds)):
        hint = "; transpose it" if (width, height) == (len(firsts), len(seconds)) else ""
        raise ValueError(
            f"costs must be a {len(firsts)} x {len(seconds)} matrix, whose row and column are {pair}, "
            f"and it is {height} x {width}{hint}"
        )
    return _rows(matrix)


def _entries_at_pairs(matrix: Any, name: str, problem: Problem) -> dict[Hashable, Any]:
    """Return the entry ``A[i, j]`` for each element ``(i, j)``, as in a matrix of distances.

    If the elements are the edges of undirected graphs, (i, j) and (j, i) are one element, so the
    two entries must agree. An adapter ``has_edges`` if its matroid comes from a graph, and its
    ``drawing()`` tells whether that graph is directed.
    """
    height, width = _shape(matrix)
    rows = _rows(matrix)
    graphs = [adapter for adapter in problem.matroids() if adapter.has_edges]
    is_undirected = bool(graphs) and not any(adapter.drawing().directed for adapter in graphs)
    entries = {}
    for element in problem.ground.elements:
        pair: Any = element
        if not _is_pair(pair) or not _is_index(pair[0], height) or not _is_index(pair[1], width):
            raise ValueError(
                f"{name} is a {height} x {width} matrix, and the element {element!r} is no pair of "
                "a row and a column of it; pass a dict or a function of the element"
            )
        i, j = pair
        if is_undirected and (height != width or rows[i][j] != rows[j][i]):
            raise ValueError(
                f"the edge {element!r} has no direction, so the matrix {name} must be symmetric"
            )
        entries[element] = rows[i][j]
    return entries

"""From the arguments of ``check_all_matroids`` to a ``Claim``."""

from __future__ import annotations

from collections.abc import Sized
from typing import Any, NamedTuple

from ...core.basics.bitsets import bitset
from ...core.model.instance import COLORING, PACKING
from ...matroids.partition import CapacitatedPartitionMatroid
from ...problem.colors import matroids_by_color
from ...problem.constraints import read_problem
from ...problem.problem import Problem
from ...questions.color import color
from ...questions.kinds import KINDS, check_arguments, kind_of
from ...support.arguments import as_integer, is_unlimited
from ...support.keys import is_endless
from ...support.labels import counted
from ..language.other_unknowns import AnyGraph, AnyLists
from ..language.unknown import MOST_ELEMENTS, AnyMatroid, as_reusable, read_unknown
from ..prover.statement import Statement, Unknown, UnknownGraph, UnknownLists
from .full_statement import CONDITION, Claim
from .gates import read_conditions


class Stated(NamedTuple):
    """What the user has typed, but for the options of the run."""

    caller: str
    matroids: list[Any]
    question: Any
    #: Those of the question.
    arguments: dict[str, Any]
    claim: Any
    assuming: Any
    name: Any
    #: ``rank`` and ``colorable``, which add an unknown matroid if there is none.
    short: dict[str, Any]
    #: The hypotheses that hold for each unknown matroid.
    further: dict[str, Any]


def read_claim(stated: Stated) -> Claim:
    question, arguments = _question(stated), dict(stated.arguments)
    if by_color := matroids_by_color(arguments.get("by_color")):
        arguments["by_color"] = by_color  # an iterator is read only once
        if any(isinstance(M, AnyMatroid) for own in by_color.values() for M in own):
            return read_claim(_as_condition(stated._replace(arguments=arguments)))
    graph = arguments.pop("conflicts") if isinstance(arguments.get("conflicts"), AnyGraph) else None
    lists = arguments.pop("lists") if isinstance(arguments.get("lists"), AnyLists) else None
    if lists is not None and _asks_for_something(arguments.get("precoloring")):
        raise TypeError("a precoloring does not go with AnyLists, which may lack its colors")
    sizes = arguments.get("sizes")
    has_sizes = sizes is not None and not isinstance(sizes, str)
    if lists is not None and (by_color or has_sizes):
        raise TypeError("sizes and by_color name the colors, so they do not go with AnyLists")
    if stated.name is not None and not isinstance(stated.name, str):
        raise TypeError(f"name must be a string, not {stated.name!r:.80}")
    places = [i for i, M in enumerate(stated.matroids) if isinstance(M, AnyMatroid)]
    problem = _problem(stated, question, arguments, graph)
    n = len(problem.ground)
    if problem.sizes is not None or by_color:
        arguments.setdefault("max_colors", problem.most_colors())
    number = _number(stated.caller, question, arguments, lists, n)
    unknowns = _unknowns(stated, problem, number if question == COLORING else None)
    if not unknowns and graph is None and lists is None:
        raise TypeError(
            f"{stated.caller} needs an AnyMatroid among the matroids, an AnyGraph or AnyLists, or else a rank"
        )
    vertices = bitset(
        problem.ground.number(v, "AnyGraph") for v in (graph._vertices if graph else ())
    )
    statement = Statement(
        n,
        unknowns,
        graph=graph and UnknownGraph(vertices, graph._degree),
        lists=lists and UnknownLists(lists._size, lists._colors),
    )
    passed = dict(enumerate(stated.matroids[i] for i in places))
    conditions = read_conditions(stated.assuming, stated.claim, passed, problem.ground)
    claim = Claim(
        problem,
        statement.with_conditions(conditions),
        question,
        number,
        _size(unknowns, problem, arguments.get("size")) if question == PACKING else None,
        places or range(len(unknowns)),
        stated.name,
    )
    claim.check_size()
    return claim


def _asks_for_something(value: Any) -> bool:
    """Return whether an optional argument is more than ``None``, ``False`` or an empty collection."""
    if is_endless(value):
        return True
    if isinstance(value, Sized):  # a pandas Series and a NumPy array have no truth value
        return len(value) > 0
    return bool(value)


def _as_condition(stated: Stated) -> Stated:
    """The same statement, with its coloring as a claim."""
    from .unknown_colors import coloring_condition

    arguments, by_color = dict(stated.arguments), stated.arguments["by_color"]
    if any(isinstance(own, (AnyGraph, AnyLists)) for own in arguments.values()):
        raise TypeError("an AnyMatroid in by_color does not go with AnyGraph or AnyLists")
    common = [M for M in stated.matroids if isinstance(M, AnyMatroid)]
    own = {c: [M for M in found if isinstance(M, AnyMatroid)] for c, found in by_color.items()}
    unknowns = [*common, *(M for found in own.values() for M in found)]
    if len(set(map(id, unknowns))) < len(unknowns):
        raise ValueError(
            "one AnyMatroid stands in two places beside by_color: make a new one for each, "
            "or pass it once, among the matroids of all colors"
        )
    arguments["by_color"] = {c: list(map(_standing_in, found)) for c, found in by_color.items()}
    asked = KINDS[COLORING].read(list(map(_standing_in, stated.matroids)), arguments)
    problem, wanted = asked.problem, asked.options.wanted
    problem.instance()  # which refuses loops
    most = problem.most_colors() if wanted is None else wanted
    name = stated.name or f"there is a coloring with {counted(most, 'color')}{problem.proviso()}"
    claim = coloring_condition(problem, common, own, most)
    return stated._replace(matroids=unknowns, arguments={}, claim=claim, name=name)


def _standing_in(matroid: Any) -> Any:
    """A free matroid stands in for an unknown one while the other arguments are read."""
    return _free(matroid.groundset()) if isinstance(matroid, AnyMatroid) else matroid


def _free(elements: Any) -> Any:
    return CapacitatedPartitionMatroid([elements], MOST_ELEMENTS)


def _question(stated: Stated) -> str:
    if "algorithm" in stated.arguments:
        raise TypeError(f"{stated.caller} takes no algorithm: it goes on until it is decided")
    if stated.claim is None:
        check_arguments(kind := kind_of(stated.question), stated.arguments, stated.caller)
        for name in sorted(stated.arguments.keys() & {"costs", "weights", "balance"}):
            raise TypeError(f"{stated.caller} takes no {name}: a statement has no objective")
        return kind.name
    for name in ["question"] * (stated.question is not color) + sorted(stated.arguments):
        raise TypeError(f"a claim stands in the place of a question, so it takes no {name}")
    return CONDITION


def _problem(
    stated: Stated, question: str, arguments: dict[str, Any], graph: AnyGraph | None
) -> Problem:
    """That of the given matroids."""
    is_given = [not isinstance(M, AnyMatroid) for M in stated.matroids]
    matroids = list(map(_standing_in, stated.matroids))
    if not matroids and graph is not None:
        matroids, is_given = [_free(graph._vertices)], [False]
    if question == CONDITION and all(is_given):
        raise TypeError("a claim speaks of an AnyMatroid, which has to be among the matroids")
    problem = (
        read_problem(matroids)
        if question == CONDITION
        else KINDS[question].read(matroids, arguments).problem
    )
    if question == COLORING:
        problem.instance()  # which refuses loops
    adapters, given = (
        [x for x, own in zip(xs, is_given, strict=True) if own]
        for xs in (problem.matroids(), problem.given)
    )
    return problem._replace(adapters=adapters, given=given)


def _number(
    caller: str, question: str, arguments: dict[str, Any], lists: AnyLists | None, n: int
) -> int:
    """The most colors, or the number of sets."""
    if question == CONDITION:
        return 0
    if (number := KINDS[question].options_in(arguments).wanted) is not None:
        return as_integer(number, "max_colors", 1) if question == COLORING else number
    if lists is not None:
        return lists._colors
    if is_unlimited(arguments.get("max_colors")):
        return n
    needed = "max_colors, the number that the statement claims, or else a claim"
    raise TypeError(
        f"{caller} needs {needed if question == COLORING else 'count, the number that the statement claims'}"
    )


def _unknowns(stated: Stated, problem: Problem, max_colors: int | None) -> list[Unknown]:
    short, further = stated.short, {name: as_reusable(own) for name, own in stated.further.items()}
    if passed := [M for M in stated.matroids if isinstance(M, AnyMatroid)]:
        for name in (name for name, value in short.items() if value is not None):
            raise TypeError(
                f"{name} is a hypothesis of an AnyMatroid: pass AnyMatroid(..., {name}=...)"
            )
        return [M._with(**further)._on(problem.ground) for M in passed]
    if short["rank"] is None:
        for name in (
            name for name, value in (short | further).items() if _asks_for_something(value)
        ):
            raise TypeError(
                f"{name} is a hypothesis, so {stated.caller} needs an AnyMatroid, or else a rank"
            )
        return []
    name = "colorable"
    if short["colorable"] is None and max_colors is not None:
        short, name = short | {"colorable": max_colors}, "max_colors"
    return [read_unknown(problem.ground, **short, **further, colors_name=name)]


def _size(unknowns: list[Unknown], problem: Problem, size: Any) -> int:
    if size is not None:
        return as_integer(size, "size", 1)
    ranks = [*(unknown.rank for unknown in unknowns), *(M.full_rank() for M in problem.given)]
    if None in ranks or not ranks:
        raise TypeError("question=pack needs size, unless each AnyMatroid has a rank")
    return as_integer(min(ranks), "the least rank", 1)  # type: ignore[type-var]

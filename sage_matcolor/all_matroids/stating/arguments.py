"""From the arguments of ``check_all_matroids`` to a ``FullStatement``.

The arguments of the question, such as ``lists`` or ``cells``, are read by the same code as for
``color``, ``pack`` or ``arrange``. That code knows only real objects. So an ``AnyGraph`` or
``AnyLists`` is taken out beforehand, and a free matroid stands in for each ``AnyMatroid``.

In the *short form* of a call there is no ``AnyMatroid``, and the keyword ``rank`` adds one.

A ``kind`` is the name of the question (``COLORING``, ``PACKING`` or that of an arrangement), or
``CONDITION`` if a condition is claimed. ``KINDS[kind]`` has that shared code. Its ``read`` returns
an object whose ``problem`` has the arguments in numbers, and its ``options_in(arguments).wanted``
is ``max_colors`` or ``count``, 1 for an arrangement, or ``None`` if no number was set. A problem
has its ``ground`` set, which numbers the elements, the matroids as they were passed in ``given``,
and their ``adapters``. An ``Unknown`` has the hypotheses on one unknown matroid, in those numbers.
"""

from __future__ import annotations

from collections.abc import Mapping, Sequence, Sized
from itertools import compress
from typing import Any, NamedTuple

from ...core.basics.bitsets import bitset
from ...core.model.instance import COLORING, PACKING
from ...problem.colors import matroids_by_color
from ...problem.constraints import listed_matroids, read_problem
from ...problem.problem import Problem
from ...questions.color import color
from ...questions.kinds import KINDS, check_arguments, kind_of
from ...support.arguments import as_integer, is_unlimited
from ...support.keys import is_endless
from ...support.labels import GroundSet
from ..language.classes import read_classes
from ..language.other_unknowns import AnyGraph, AnyLists
from ..language.unknown import AnyMatroid, as_reusable, read_unknown
from ..prover.statement import Unknown, UnknownGraph, UnknownLists, UnknownPart
from .full_statement import CONDITION, FullStatement
from .gates import read_conditions
from .size_checks import require_small_statement
from .stand_ins import free_matroid, unknowns_among, with_stand_ins
from .unknown_colors import restated_coloring
from .written_conditions import entries_as_written

_ARGUMENTS_OF_OBJECTIVES = {"costs", "weights", "balance"}


class KeywordHypotheses(NamedTuple):
    """The hypotheses that a call has as keywords, as the user typed them."""

    # These two belong to the short form.
    rank: Any
    colorable: Any
    # These hold for each unknown matroid, beside any that it has itself.
    independent: Any
    dependent: Any
    girth: Any
    binary: Any
    excluded_minors: Any
    field: Any = None
    graphic: Any = False
    cographic: Any = False
    regular: Any = False


def read_statement(
    caller: str,
    matroids: Sequence[Any],
    *,
    question: Any,
    arguments: Mapping[str, Any],
    claim: Any,
    assuming: Any,
    name: Any,
    hypotheses: KeywordHypotheses,
) -> FullStatement:
    """Return the statement that a call makes, or raise an error that says what is wrong with it.

    ``caller`` is the public function, for error messages, and ``arguments`` are those of the
    question. The other names mean what they do in ``check_all_matroids``.

    The statement has the given part as a ``Problem``, the unknowns with their hypotheses and the
    gates of the conditions, and what is claimed. One that is too large to encode is refused.

    ``matroids_by_color`` gives a dict from color to matroids, which is empty without ``by_color``.
    ``read_conditions`` makes the gates of ``assuming`` and ``claim``, which can speak only of the
    ``AnyMatroid`` objects that were passed.
    """
    matroids = listed_matroids(matroids)
    arguments = dict(arguments)
    kind = _read_question(caller, question, arguments, claim)

    by_color = matroids_by_color(arguments.get("by_color"))
    if by_color:
        arguments["by_color"] = by_color  # an iterator can be read only once
    if any(unknowns_among(of_one_color) for of_one_color in by_color.values()):
        # The prover has no question for an unknown matroid that binds one color alone. So "there is
        # a coloring" becomes a claimed condition, into which all that is given goes.
        restated = restated_coloring(matroids, arguments)
        kind = CONDITION
        arguments = {}
        matroids = restated.unknowns
        claim = restated.claim
        name = name or restated.name

    graph = _take_unknown_graph(arguments)
    lists = _take_unknown_lists(arguments)
    if name is not None and not isinstance(name, str):
        raise TypeError(f"name must be a string, not {name!r:.80}")
    problem = _read_given_part(kind, matroids, arguments, graph)
    number = _read_number(caller, kind, arguments, problem, lists)

    # ``places`` has the position of each unknown matroid among all matroids.
    passed = unknowns_among(matroids)
    if passed:
        unknowns = _with_keyword_hypotheses(passed, hypotheses, problem.ground)
        places = [i for i, M in enumerate(matroids) if isinstance(M, AnyMatroid)]
    elif hypotheses.rank is not None:
        max_colors = number if kind == COLORING else None
        unknowns = [_unknown_of_short_form(hypotheses, problem.ground, max_colors)]
        places = [0]  # it counts as the first matroid
    else:
        _require_other_unknown(caller, hypotheses, graph, lists)
        unknowns = []
        places = []

    unknown_part = _unknown_part(problem.ground, unknowns, graph, lists)
    conditions = read_conditions(assuming, claim, passed, problem.ground)
    size = _read_size(arguments.get("size"), unknowns, problem) if kind == PACKING else None
    written = entries_as_written(assuming, claim, passed, problem.ground)
    statement = FullStatement(
        problem, unknown_part.with_conditions(conditions), kind, number, size, places, name, written
    )
    require_small_statement(statement)
    return statement


def _read_question(caller: str, question: Any, arguments: Mapping[str, Any], claim: Any) -> str:
    """Return the name of the question, or ``CONDITION``, and refuse arguments that do not suit it.

    ``kind_of`` refuses any function but ``color``, ``pack`` and ``arrange``, and
    ``check_arguments`` any argument that this function lacks. Of several wrong arguments, the error
    names the first in the alphabet.
    """
    if "algorithm" in arguments:
        raise TypeError(f"{caller} takes no algorithm: it goes on until it is decided")
    if claim is not None:
        refusal = "a claim stands in the place of a question, so it takes no"
        if question is not color:  # which is the default
            raise TypeError(f"{refusal} question")
        if arguments:
            raise TypeError(f"{refusal} {min(arguments)}")
        return CONDITION
    kind = kind_of(question)
    check_arguments(kind, arguments, caller)
    of_objectives = _ARGUMENTS_OF_OBJECTIVES.intersection(arguments)
    if of_objectives:
        raise TypeError(f"{caller} takes no {min(of_objectives)}: a statement has no objective")
    return kind.name


def _take_unknown_graph(arguments: dict[str, Any]) -> AnyGraph | None:
    """Remove ``conflicts`` from the arguments and return it, if it is an ``AnyGraph``."""
    graph = arguments.get("conflicts")
    if not isinstance(graph, AnyGraph):
        return None
    del arguments["conflicts"]
    return graph


def _take_unknown_lists(arguments: dict[str, Any]) -> AnyLists | None:
    """Remove ``lists`` from the arguments and return it, if it is an ``AnyLists``.

    Otherwise ``None`` is returned, and the arguments stay as they are.

    Beside an ``AnyLists`` no other argument may name a color, since the unknown lists draw on
    colors of their own, and need not hold any particular one.
    """
    lists = arguments.get("lists")
    if not isinstance(lists, AnyLists):
        return None
    if _asks_for_something(arguments.get("precoloring")):
        raise TypeError("a precoloring does not go with AnyLists, which may lack its colors")
    sizes = arguments.get("sizes")
    sizes_name_colors = sizes is not None and not isinstance(sizes, str)  # "equal" names none
    if sizes_name_colors or arguments.get("by_color") is not None:
        raise TypeError("sizes and by_color name the colors, so they do not go with AnyLists")
    del arguments["lists"]
    return lists


def _asks_for_something(value: Any) -> bool:
    """Return whether an optional argument is more than ``None``, ``False`` or an empty collection."""
    if is_endless(value) or hasattr(value, "is_field"):  # len() of an infinite field is an error
        return True
    if isinstance(value, Sized):  # a pandas Series and a NumPy array have no truth value
        return len(value) > 0
    return bool(value)


def _read_given_part(
    kind: str, matroids: Sequence[Any], arguments: Mapping[str, Any], graph: AnyGraph | None
) -> Problem:
    """Return the problem that has the question's arguments, and of the matroids only the given ones.

    ``with_stand_ins`` puts a free matroid on the same elements in the place of each ``AnyMatroid``.
    So the reader compares all ground sets, and returns one adapter for each matroid, in their order.
    Those of the free matroids are then taken out. A claimed condition has no arguments to read.
    """
    real_matroids = with_stand_ins(matroids)
    is_given = [not isinstance(M, AnyMatroid) for M in matroids]
    if not matroids and graph is not None:  # then the graph has to supply the ground set
        real_matroids = [free_matroid(graph._vertices)]
        is_given = [False]
    if kind == CONDITION:
        if all(is_given):
            raise TypeError("a claim speaks of an AnyMatroid, which has to be among the matroids")
        problem = read_problem(real_matroids)
    else:
        problem = KINDS[kind].read(real_matroids, arguments).problem
    if kind == COLORING:
        problem.instance()  # only for its error if a given matroid has a loop, which no class holds
    adapters = problem.matroids()
    if len(adapters) != len(is_given):  # the reader has opened a collection inside the collection
        raise ValueError("the matroids must be passed one by one, or as one flat collection")
    return problem._replace(
        adapters=list(compress(adapters, is_given)), given=list(compress(problem.given, is_given))
    )


def _read_number(
    caller: str, kind: str, arguments: Mapping[str, Any], problem: Problem, lists: AnyLists | None
) -> int:
    """Return the number that is claimed: the most colors, or how many sets can be packed.

    It is 1 for an arrangement, and 0 for a condition.

    A coloring without ``max_colors`` may use all the colors that ``sizes`` or ``by_color`` name
    (``most_colors()``), or all those of the unknown ``lists``. An infinite ``max_colors`` also makes
    ``wanted`` ``None``. Without unknown lists it stands for one color for each element. Any other
    call lacks its number, and is refused.
    """
    if kind == CONDITION:
        return 0
    wanted = KINDS[kind].options_in(arguments).wanted
    if kind != COLORING:
        if wanted is None:
            raise TypeError(f"{caller} needs count, the number that the statement claims")
        return wanted
    colors_are_named = problem.sizes is not None or arguments.get("by_color") is not None
    if colors_are_named and "max_colors" not in arguments:
        wanted = problem.most_colors()
    if wanted is not None:
        return as_integer(wanted, "max_colors", 1)
    if lists is not None:
        return lists._colors
    if is_unlimited(arguments.get("max_colors")):
        return len(problem.ground)  # no coloring has more classes
    raise TypeError(
        f"{caller} needs max_colors, the number that the statement claims, or else a claim"
    )


def _with_keyword_hypotheses(
    passed: Sequence[AnyMatroid], hypotheses: KeywordHypotheses, ground: GroundSet
) -> list[Unknown]:
    """Return the hypotheses of each ``AnyMatroid`` with those of the call, in the numbers of ``ground``.

    ``M._with`` returns a copy of M with these further hypotheses, and ``_on`` renumbers its sets.
    ``rank`` and ``colorable`` belong to the short form, and so are refused here.
    """
    for name, value in ("rank", hypotheses.rank), ("colorable", hypotheses.colorable):
        if value is not None:
            raise TypeError(
                f"{name} is a hypothesis of an AnyMatroid: pass AnyMatroid(..., {name}=...)"
            )
    # These are read once for each unknown, and a generator would be empty the second time.
    independent = as_reusable(hypotheses.independent)
    dependent = as_reusable(hypotheses.dependent)
    minors = as_reusable(hypotheses.excluded_minors)
    classes = read_classes(
        hypotheses.field, hypotheses.graphic, hypotheses.cographic, hypotheses.regular
    )
    further = independent, dependent, hypotheses.girth, hypotheses.binary, minors, classes
    return [M._with(*further)._on(ground) for M in passed]


def _unknown_of_short_form(
    hypotheses: KeywordHypotheses, ground: GroundSet, max_colors: int | None
) -> Unknown:
    """Return the unknown matroid that the keyword ``rank`` adds.

    For a coloring, ``colorable`` is ``max_colors`` by default, and errors then use that name.
    """
    if hypotheses.colorable is None and max_colors is not None:
        with_default = hypotheses._replace(colorable=max_colors)
        return read_unknown(ground, **with_default._asdict(), colors_name="max_colors")
    return read_unknown(ground, **hypotheses._asdict())


def _require_other_unknown(
    caller: str, hypotheses: KeywordHypotheses, graph: AnyGraph | None, lists: AnyLists | None
) -> None:
    """Refuse a call without an unknown matroid, if it has hypotheses on one or no unknown at all.

    ``as_reusable`` turns a generator into a list, so that an empty one counts as no hypothesis.
    """
    for name, value in hypotheses._asdict().items():
        if _asks_for_something(as_reusable(value)):
            raise TypeError(
                f"{name} is a hypothesis, so {caller} needs an AnyMatroid, or else a rank"
            )
    if graph is None and lists is None:
        raise TypeError(
            f"{caller} needs an AnyMatroid among the matroids, an AnyGraph or AnyLists, "
            "or else a rank"
        )


def _unknown_part(
    ground: GroundSet, unknowns: list[Unknown], graph: AnyGraph | None, lists: AnyLists | None
) -> UnknownPart:
    """Return the unknown part of a statement, as yet without conditions.

    The graph is kept as the bit set of its vertices and its largest degree, and the lists as their
    size and the number of colors to choose from.

    ``ground.number`` raises a ``ValueError`` for a vertex that is no element.
    """
    unknown_graph = None
    if graph is not None:
        vertices = bitset(ground.number(vertex, "AnyGraph") for vertex in graph._vertices)
        unknown_graph = UnknownGraph(vertices, graph._degree)
    unknown_lists = None
    if lists is not None:
        unknown_lists = UnknownLists(lists._size, lists._colors)
    return UnknownPart(len(ground), unknowns, graph=unknown_graph, lists=unknown_lists)


def _read_size(size: Any, unknowns: Sequence[Unknown], problem: Problem) -> int:
    """Return the size of the sets to pack, which by default is the least rank of all the matroids.

    An unknown matroid of any rank leaves that default open, so ``size`` is then needed.
    ``as_integer`` refuses a value below its last argument.
    """
    if size is not None:
        return as_integer(size, "size", 1)
    ranks = [unknown.rank for unknown in unknowns if unknown.rank is not None]
    each_has_a_rank = len(ranks) == len(unknowns)
    ranks += [M.full_rank() for M in problem.given]
    if not each_has_a_rank or not ranks:
        raise TypeError("question=pack needs size, unless each AnyMatroid has a rank")
    return as_integer(min(ranks), "the least rank", 1)

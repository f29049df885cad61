"""The paper's algorithm in view: its digraph, and its insertions one by one.

The algorithm allows one arbitrary matroid, the *main* one. A *plan* chooses it, and puts a
*reduction* in place of each other matroid: a partition matroid with fewer independent sets.
``plan.colors`` colors are then always enough, and ``plan.slack`` says from how many colors each
element can be blocked. A ``Theory`` finds the plans of an instance. A partial coloring is the list of
each element's color, which is ``UNCOLORED`` if it has none.

``theory.plans()`` lists the plans, the best first, and ``require_plan`` raises an error if there is
none. ``read_colors`` turns the user's dict into a partial coloring, and ``problem.check_classes``
raises a ``ValueError`` if classes break a constraint. The oracles are *exact* here: they never take
an independent set for a dependent one, so the arcs and the paths are the true ones.
"""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from typing import TYPE_CHECKING, Any

from ..core.basics.monitor import Monitor
from ..core.model.instance import color_classes
from ..problem.constraints import read_colors, read_problem
from ..problem.options import read_options
from ..problem.problem import Problem
from ..results.coloring import Coloring
from ..results.errors import SearchLimitError
from ..results.step import ColoringStep, check_digraph_size, sage_digraph
from ..support.arguments import as_integer
from ..support.labels import counted
from .color import ColoringQuestion
from .explanation import require_plan

if TYPE_CHECKING:  # these are imported late, to keep the import of the package quick
    from ..core.polynomial.theory import Plan, Theory


def edmonds_digraph(M: Any, partial_coloring: Mapping[Any, Any], num_colors: Any) -> Any:
    """
    Return the paper's digraph of a matroid and a partial coloring, as a Sage ``DiGraph``.

    There is an arc from ``ColorVertex(i)`` to x if x fits in color i. If it does not fit,
    there is an arc to x from each element of color i that x could replace. An arc's label is i.

    INPUT:

    - ``M`` -- a matroid
    - ``partial_coloring`` -- a dict from some elements to 0, 1, ..., with independent classes
    - ``num_colors`` -- the number of colors

    EXAMPLES::

        sage: M, = examples.paper_example_1()
        sage: D = edmonds_digraph(M, {'x3': 0, 'x5': 0, 'x1': 1, 'x2': 1, 'x4': 1}, 2)
        sage: sorted(D.neighbors_in('x6'))
        ['x1', 'x2', 'x4', 'x5']
    """
    from ..core.polynomial.digraph import arcs_into

    problem = read_problem([M])
    count = as_integer(num_colors, "num_colors")
    check_digraph_size(len(problem.ground), count)
    coloring = _read_partial(problem, partial_coloring, "partial_coloring", count)
    (matroid,) = problem.instance(exact=True).matroids
    all_colors_allowed = [range(count)] * matroid.n
    # For each element and each other color, this has the members that the element could replace, or
    # none if it fits. sage_digraph makes the arcs from that, with the labels as vertices.
    arcs = arcs_into(matroid, coloring, all_colors_allowed)
    return sage_digraph(problem, arcs, count)


def _read_partial(problem: Problem, given: Any, name: str, count: int | None) -> list[int]:
    """Return the color of each element in the argument ``name``, once its classes are checked.

    ``count`` is the number of colors, or ``None`` if any color is allowed. An element that the user
    has left out gets ``UNCOLORED``, which is -1, and is in none of the ``color_classes``.
    """
    coloring = read_colors(problem, given, name)
    for element, c in zip(problem.ground.elements, coloring, strict=True):
        if count is not None and c >= count:
            raise ValueError(
                f"the color of {element!r} in {name} is {c}, "
                f"but with {counted(count, 'color')} the last is {count - 1}"
            )
    problem.check_classes(color_classes(coloring))
    return coloring


def coloring_steps(
    *matroids: Any,
    conflicts: Any = None,
    lists: Any = None,
    start: Mapping[Any, Any] | None = None,
    num_colors: Any = None,
) -> Iterator[ColoringStep]:
    """
    Run the paper's algorithm, and yield a :class:`ColoringStep` for each element that it inserts.

    INPUT:

    - ``matroids``, ``conflicts``, ``lists`` -- as for :func:`color`
    - ``start`` -- (optional) a partial coloring to begin from, as a dict
    - ``num_colors`` -- (default: the guarantee) how many colors to use; not with ``lists``

    With too few colors the algorithm may find no path. It then raises
    :class:`NotColorableError` if a lower bound proves that they are too few, and else
    :class:`SearchLimitError`.

    EXAMPLES::

        sage: for step in coloring_steps(matroids.Uniform(1, 2)):
        ....:     print(step)
        Step that colors 0 along the path color 0 -> 0
        Step that colors 1 along the path color 1 -> 1

    Few inputs need an exchange. This one does::

        sage: *_, step = coloring_steps(*examples.long_path(3)); step
        Step that colors 'c' along the path color 2 -> 'a1' -> 'b2' -> 'c'
    """
    from ..core.polynomial.theory import Theory

    problem = read_problem(matroids, conflicts, lists)
    if lists is not None and num_colors is not None:
        raise ValueError("the lists say which colors there are; leave out num_colors")
    count = None if num_colors is None else as_integer(num_colors, "num_colors")
    coloring = _read_partial(problem, {} if start is None else start, "start", count)
    if len(problem.ground) == 0:
        return iter(())
    theory = Theory(problem.instance(exact=True), Monitor())
    require_plan(theory, "use color() instead")
    plan = _plan_from(theory, coloring)
    # With lists, the colors are those on the lists. Without them the default is the guarantee, or
    # more if the start already uses more.
    if problem.palette is not None:
        count = len(problem.palette)
    elif count is None:
        count = max(plan.colors, max(coloring) + 1)
    return _steps(problem, theory, plan, count, coloring)


def _plan_from(theory: Theory, start: Sequence[int]) -> Plan:
    """Return the best plan in whose reductions the classes of ``start`` are independent.

    A reduction is stricter than its matroid, so a feasible start may suit no plan. Then raise a
    ``ValueError``. ``color_classes`` leaves out the uncolored elements.
    """
    classes = color_classes(start).values()
    for plan in theory.plans():
        if all(P.rank(xs) == len(xs) for P in plan.reductions.values() for xs in classes):
            return plan
    raise ValueError(
        "start is feasible, but not in the partition matroids that the algorithm puts in place of "
        "all matroids but one; choose a start that is independent in their partition_reduction()"
    )


def _steps(
    problem: Problem, theory: Theory, plan: Plan, count: int, before: list[int]
) -> Iterator[ColoringStep]:
    """Yield the checked steps that complete the partial coloring ``before`` with ``count`` colors.

    A step inserts one element along a path. Only the classes that gain an element on that path can
    have become dependent, so only they are checked.

    The ``augmenter`` is the paper's algorithm. It yields each path after it has recolored along it,
    and raises ``Stuck`` for an element that no path reaches. Its ``state`` is no ``SearchState``,
    but the partial coloring so far, whose list ``color`` it goes on changing: so that is copied.
    A ``ColoringStep`` only keeps its arguments for display; the largest slack is the
    paper's B.
    """
    from ..core.polynomial.augmenting import Stuck

    augmenter = theory.augmenter(plan, count, before)
    try:
        for path in augmenter.insertions():
            after = list(augmenter.state.color)
            classes = color_classes(after)
            gaining = sorted({after[x] for x in path.elements})
            problem.check_classes({c: classes[c] for c in gaining})
            yield ColoringStep(problem, plan.main, max(plan.slack), count, (before, after), path)
            before = after
    except Stuck as stuck:
        raise _error_for_no_path(problem, plan, count, stuck.element) from None


def _error_for_no_path(problem: Problem, plan: Plan, count: int, x: int) -> SearchLimitError:
    """Return the "not decided" for an element ``x`` that no path reaches with ``count`` colors.

    The question is first asked as by ``color(max_colors=count, algorithm="augmenting")``. That raises
    ``NotColorableError`` if a lower bound proves the colors too few. Otherwise it gives the best
    coloring and bound for the error, whether it succeeds or stays undecided. ``proviso()`` puts any
    lists into words.
    """
    question = ColoringQuestion(problem, read_options(count, "augmenting"))
    best: Coloring | None
    try:
        best = question.conclude(question.run())
        lower_bound = best.lower_bound()
    except SearchLimitError as error:
        best = error.best
        lower_bound = error.lower_bound
    message = (
        f"no path leads to {problem.ground.elements[x]!r} with {counted(count, 'color')}"
        f"{problem.proviso()}, but that does not prove them too few; "
        f"{plan.colors} for each element are always enough"
    )
    return SearchLimitError(message, best, lower_bound)

"""``all_colorings``, ``number_of_colorings`` and ``number_of_packings``."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from functools import lru_cache, partial
from typing import Any

from sage.rings.integer import Integer

from ..answers.explanation import Explanation
from ..answers.unchecked import UncheckedAnswer, run
from ..core.basics.monitor import Monitor, OutOfTime
from ..core.basics.options import DECIDE, Options
from ..core.model.instance import Instance, color_classes
from ..problem.constraints import read_problem
from ..problem.options import most_classes, read_options
from ..problem.problem import Problem, misreading
from ..results.coloring import Coloring
from ..results.errors import NotColorableError, NotPackableError, SearchLimitError
from ..support.progress import Bar, stage_bar
from .color import ColoringQuestion
from .pack import PackingQuestion

#: How many classes are remembered as checked.
_REMEMBERED = 5000


class _PackingToCount(PackingQuestion):
    def _needs_exact_oracles(self) -> bool:
        """A false dependence would leave a packing out of the count."""
        return True


def all_colorings(
    *matroids: Any,
    conflicts: Any = None,
    lists: Any = None,
    precoloring: Any = None,
    sizes: Any = None,
    by_color: Any = None,
    max_colors: Any = None,
) -> Iterator[Coloring]:
    """
    Iterate lazily over the colorings with at most ``max_colors`` classes, each partition once.

    Colors that ``lists``, ``precoloring``, ``sizes`` or ``by_color`` name are told apart.

    INPUT:

    - ``max_colors`` -- (default: the fewest that do, under all the constraints);
      ``oo`` allows any number
    - the others are as for :func:`color`

    EXAMPLES::

        sage: [c.classes() for c in all_colorings(matroids.Uniform(2, 4))]
        [[{0, 3}, {1, 2}], [{0, 2}, {1, 3}], [{0, 1}, {2, 3}]]
    """
    problem = read_problem(matroids, conflicts, lists, precoloring, sizes=sizes, by_color=by_color)
    instance = problem.instance(exact=True)
    options = read_options(most_classes(max_colors, instance.n))
    account = Explanation(None, ["The coloring was found by listing all of them."])

    def listed() -> Iterator[Coloring]:
        from ..core.counting.listing import colorings

        if (start := _first(problem, instance, options, Bar(False))) is None:
            return
        (_, answer, most), check, is_named = start, _checker(problem), bool(problem.proviso())
        for found in colorings(instance, most, answer.colors or (), Monitor()):
            colors = problem.users_colors(found)
            for c, members in color_classes(colors).items():
                check(c if is_named else 0, tuple(members))
            for fault in problem.unequal_faults(color_classes(colors)):
                raise misreading(fault)
            yield Coloring(problem, colors, answer.proof, lambda: account)

    return listed()


def number_of_colorings(
    *matroids: Any,
    conflicts: Any = None,
    lists: Any = None,
    precoloring: Any = None,
    sizes: Any = None,
    by_color: Any = None,
    max_colors: Any = None,
    time_limit: Any = None,
    progress: bool | None = None,
) -> Integer:
    """
    Return how many colorings :func:`all_colorings` yields, without listing them.

    If ``time_limit`` passes first, :class:`SearchLimitError` is raised.

    ALGORITHM: a search that remembers the count for each remainder, multiplies over independent
    pieces, and tries one first class from each orbit of the symmetries

    EXAMPLES:

    The Latin squares of order 5, up to renaming the symbols::

        sage: rows, columns, _ = examples.cyclic_latin_square(5)
        sage: number_of_colorings(rows, columns)
        1344
    """
    from ..core.counting.count import count_colorings

    with stage_bar(progress) as bar:
        monitor = Monitor(read_options(time_limit=time_limit).time_limit, bar.show)
        problem = read_problem(
            matroids, conflicts, lists, precoloring, sizes=sizes, by_color=by_color
        )
        instance = problem.instance(exact=True)
        options = read_options(
            most_classes(max_colors, instance.n), time_limit=monitor.seconds_left()
        )
        if (start := _first(problem, instance, options, bar)) is None:
            return Integer(0)
        first, _, most = start
        what = f"colorings{problem.proviso()}"
        return _counted(partial(count_colorings, instance, most), problem, monitor, what, first)


def number_of_packings(
    *matroids: Any,
    conflicts: Any = None,
    count: Any = None,
    size: Any = None,
    time_limit: Any = None,
    progress: bool | None = None,
) -> Integer:
    """
    Return in how many ways ``count`` disjoint common independent sets of ``size`` can be chosen.

    The order of the sets does not count.

    INPUT:

    - ``count`` -- (default: the most that there are)
    - the others are as for :func:`pack`

    If ``time_limit`` passes first, :class:`SearchLimitError` is raised.

    EXAMPLES:

    The transversals of a Latin square, and the pairs of disjoint spanning trees of K₅::

        sage: number_of_packings(examples.cyclic_latin_square(7), count=1)
        133
        sage: number_of_packings(matroids.CompleteGraphic(5))
        570
    """
    from ..core.counting.count import count_packings

    arguments = {"conflicts": conflicts, "count": count, "size": size, "time_limit": time_limit}
    question = _PackingToCount.read(matroids, arguments | {"algorithm": "exact"})
    task = question.task
    with stage_bar(progress) as bar:
        options = question.remaining_options()
        monitor = Monitor(options.time_limit, bar.show)
        try:
            first = question.conclude(run(task.instance, options, bar.show), optimum=True)
        except NotPackableError:
            return Integer(0)
        problem, counter = task.usable_problem(), partial(count_packings, task.instance, len(first))
        return _counted(counter, problem, monitor, "packings", first)


def _first(
    problem: Problem, instance: Instance, options: Options, bar: Bar
) -> tuple[Coloring, UncheckedAnswer, int] | None:
    """One coloring, and the most classes that a coloring may have; ``None`` if there is none."""
    most = options.wanted
    # Equal classes are listed for one number after another, from the least that has any.
    needs_least = most is None or problem.equal is not None
    options = options._replace(algorithm="exact" if needs_least else DECIDE)
    answer = run(instance, options, bar.show)
    try:
        first = ColoringQuestion(problem, options).conclude(answer, optimum=needs_least)
    except NotColorableError:
        return None
    return first, answer, len(first) if most is None else min(most, instance.n)


def _checker(problem: Problem) -> Callable[[int, tuple[int, ...]], None]:
    @lru_cache(_REMEMBERED)
    def check(c: int, members: tuple[int, ...]) -> None:
        for fault in problem.faults({c: members}, quick=True):
            raise misreading(fault)

    return check


def _counted(
    counter: Callable[..., int], problem: Problem, monitor: Monitor, what: str, first: Any
) -> Integer:
    check = _checker(
        problem._replace(lists=None, palette=None, precoloring=None, sizes=None, by_color=None)
    )
    try:
        monitor.begin(lambda: f"counting the {what}", timed=True)
        number = counter(monitor, lambda members: check(0, tuple(members)))
    except OutOfTime:
        raise SearchLimitError(
            f"the number of {what} is not known, because the time limit was reached",
            first,
            first.lower_bound() if isinstance(first, Coloring) else len(first),
        ) from None
    if not number:
        raise misreading(f"the count of the {what} misses one that was found")
    return Integer(number)

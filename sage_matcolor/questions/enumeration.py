"""``all_colorings``, ``number_of_colorings`` and ``number_of_packings``.

Each first finds one solution in the usual way (see ``question.py``), which also settles how many
classes there are. Then the core lists or counts the others. Its oracles are *exact* here: they never
take an independent set for a dependent one, which would leave solutions out. The classes that the
core meets are checked against the user's own matroids.

A question's ``conclude`` checks the core's answer and returns the solution. It raises
``NotColorableError`` or ``NotPackableError`` if there is none, and with ``optimum`` it insists on a
proved optimum. The algorithm ``DECIDE`` only settles whether ``options.wanted`` classes will do,
while "exact" finds the best number. ``problem.proviso()`` is a phrase such as " from these lists".
It is empty just if only matroids and conflicts bind the classes.

``problem.faults`` yields the constraints that some classes break, except that of equal sizes, which
``unequal_faults`` checks. A fault in the core's own work is a *misreading*, and raises an error.
"""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from functools import lru_cache, partial
from typing import Any, NamedTuple

from sage.rings.integer import Integer

from ..core.basics.monitor import Monitor, OutOfTime
from ..core.basics.options import DECIDE, Options
from ..core.model.instance import Instance, color_classes
from ..problem.constraints import read_problem
from ..problem.options import read_options
from ..problem.problem import Problem, misreading, require_no_misreading
from ..results.coloring import Coloring
from ..results.errors import NotColorableError, NotPackableError, SearchLimitError
from ..results.packing import Packing
from ..results.unchecked import Explanation, UncheckedAnswer
from ..support.arguments import is_unlimited
from ..support.progress import Bar, stage_bar
from .color import ColoringQuestion
from .pack import PackingQuestion
from .question import run

#: So many classes are remembered as checked, since neighboring solutions share most of theirs.
_REMEMBERED_CLASSES = 5000


class _PackingToCount(PackingQuestion):
    def _needs_exact_oracles(self) -> bool:
        """Return ``True``, since a false dependence would leave a packing out of the count."""
        return True


class _FirstColoring(NamedTuple):
    """The coloring from which a listing or a count starts."""

    coloring: Coloring
    #: The core's answer, from which the coloring was made.
    answer: UncheckedAnswer
    #: The colorings to list or to count have at most so many classes.
    most_classes: int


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
    options = _options(max_colors, instance.n)
    return _checked_colorings(problem, instance, options)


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
        seconds = read_options(time_limit=time_limit).time_limit
        monitor = Monitor(seconds, bar.show)
        problem = read_problem(
            matroids, conflicts, lists, precoloring, sizes=sizes, by_color=by_color
        )
        instance = problem.instance(exact=True)
        options = _options(max_colors, instance.n, monitor.seconds_left())
        first = _first_coloring(problem, instance, options, bar)
        if first is None:
            return Integer(0)
        # This counts the colorings with at most so many classes, up to renaming unnamed colors.
        counter = partial(count_colorings, instance, first.most_classes)
        what = f"colorings{problem.proviso()}"
        return _checked_count(counter, problem, monitor, what, first.coloring)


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
    - ``size`` -- (default: the least rank of the matroids, so that the sets are common bases)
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

    question = _PackingToCount.from_arguments(
        matroids,
        conflicts=conflicts,
        count=count,
        size=size,
        algorithm="exact",
        time_limit=time_limit,
    )
    # The task's instance leaves out the loops, which no packing uses. Its usable_problem() is the
    # problem on the other elements, with the instance's numbers.
    task = question.task
    with stage_bar(progress) as bar:
        options = question.remaining_options()
        monitor = Monitor(options.time_limit, bar.show)
        answer = run(task.instance, options, bar.show)
        try:
            first = question.conclude(answer, optimum=True)
        except NotPackableError:
            return Integer(0)
        # The first packing has count sets, or without count the most that there are. This counts
        # the unordered families of so many disjoint classes, each of just the instance's size.
        counter = partial(count_packings, task.instance, len(first))
        return _checked_count(counter, task.usable_problem(), monitor, "packings", first)


def _options(max_colors: Any, n: int, time_limit: float | None = None) -> Options:
    """Return the options for listing or counting the colorings of ``n`` elements.

    No ``max_colors`` means the fewest colors here. So ``oo`` becomes n, which no coloring exceeds.
    """
    if is_unlimited(max_colors):
        max_colors = n
    return read_options(max_colors, time_limit=time_limit)


def _first_coloring(
    problem: Problem, instance: Instance, options: Options, bar: Bar
) -> _FirstColoring | None:
    """Return one checked coloring with at most the wanted number of classes, or ``None`` if none
    exists.

    The coloring has the fewest possible classes in two cases. If no number is wanted, that least
    number is the one to list. If the classes have to be equal, the listing goes through the numbers
    of classes from the least that has a coloring.

    No coloring has more classes than elements, so the wanted number is cut down to that.
    """
    needs_fewest = options.wanted is None or problem.equal is not None
    options = options._replace(algorithm="exact" if needs_fewest else DECIDE)
    answer = run(instance, options, bar.show)
    try:
        coloring = ColoringQuestion(problem, options).conclude(answer, optimum=needs_fewest)
    except NotColorableError:
        return None
    if options.wanted is None:
        return _FirstColoring(coloring, answer, len(coloring))
    return _FirstColoring(coloring, answer, min(options.wanted, instance.n))


def _checked_colorings(
    problem: Problem, instance: Instance, options: Options
) -> Iterator[Coloring]:
    """Yield each coloring that the core lists, once it is checked against the user's own objects.

    ``colorings`` yields each coloring with at most so many classes once, up to renaming unnamed
    colors. It takes the first as a guide, and yields that one too. ``users_colors`` undoes the
    core's renaming of the colors of a precoloring. The first answer's lower bound is one for the
    problem, so each coloring carries that proof.
    """
    from ..core.counting.listing import colorings

    first = _first_coloring(problem, instance, options, Bar(progress=False))
    if first is None:
        return
    check_class = _class_checker(problem)
    # Where the colors are all alike, each class is checked as color 0, and so is remembered as one.
    colors_are_alike = not problem.proviso()
    explanation = Explanation(None, ["The coloring was found by listing all of them."])
    for found in colorings(instance, first.most_classes, first.answer.colors or (), Monitor()):
        colors = problem.users_colors(found)
        classes = color_classes(colors)
        for c, members in classes.items():
            check_class(0 if colors_are_alike else c, tuple(members))
        require_no_misreading(problem.unequal_faults(classes))
        yield Coloring(problem, colors, first.answer.proof, lambda: explanation)


def _class_checker(problem: Problem) -> Callable[[int, tuple[int, ...]], None]:
    """Return a function of a color and its members that raises an error if they are no valid class."""

    @lru_cache(_REMEMBERED_CLASSES)
    def check_class(c: int, members: tuple[int, ...]) -> None:
        require_no_misreading(problem.faults({c: members}, quick=True))

    return check_class


def _checked_count(
    counter: Callable[[Monitor, Callable[[Sequence[int]], None]], int],
    problem: Problem,
    monitor: Monitor,
    what: str,
    first: Coloring | Packing,
) -> Integer:
    """Return the number that ``counter`` finds, or raise "not decided" if the time runs out.

    ``counter`` gets the monitor, and a function with which it checks classes against the matroids and
    the conflicts. ``first`` is a known solution, so the number cannot be 0. ``what`` names the
    solutions in a message.

    The counter passes a class without its color. So the check leaves out all that depends on the
    color, and takes each class as color 0. It catches a class that is wrongly allowed, but the
    number itself is trusted. If the time runs out, the error carries ``first``, and as its lower
    bound the colors that are needed or the sets that were found.
    """
    without_colors = problem._replace(
        lists=None, palette=None, precoloring=None, sizes=None, by_color=None
    )
    check_class = _class_checker(without_colors)
    try:
        monitor.begin(lambda: f"counting the {what}", timed=True)
        number = counter(monitor, lambda members: check_class(0, tuple(members)))
    except OutOfTime:
        message = f"the number of {what} is not known, because the time limit was reached"
        lower_bound = first.lower_bound() if isinstance(first, Coloring) else len(first)
        raise SearchLimitError(message, first, lower_bound) from None
    if number == 0:
        raise misreading(f"the count of the {what} misses one that was found")
    return Integer(number)

"""``color``, ``chromatic_number`` and ``is_colorable``.

Each reads its arguments into a question, runs the core on it, and concludes by checking the answer
against the user's own objects; see ``question.py``. An answer holds the best coloring found, if
any, and a proof whose ``bound`` is a number of colors that every coloring needs. The bound is
infinite if there is no coloring at all. The *proviso* of a problem is the phrase, such as " from
these lists", that a claim about it has to add.

A question's ``run`` returns that answer, and ``conclude`` turns it into a ``Coloring`` or an error.
``options.wanted`` is ``max_colors``. The base class ``Question`` supplies the checks. ``_checked``
and ``_checked_certificate`` return a result or a certificate once it has passed its check, and
raise otherwise. The check of a result includes its proof, but repeats no search, as ``verify()`` of
the certificate does. A problem has a ``goal`` if it has an objective, and ``_conclude_objective``
then does all the work of ``conclude``. ``_must_be_optimal`` holds if the caller asks for the optimum,
or if the algorithm is "exact" and has no time limit.
"""

from __future__ import annotations

from collections.abc import Hashable, Mapping, Sequence
from functools import partial
from numbers import Integral
from typing import Any, Self

from sage.rings.integer import Integer

from ..core.basics.monitor import Monitor
from ..core.basics.options import DECIDE, Options
from ..core.model.instance import COLORING, Instance
from ..problem.constraints import read_problem
from ..problem.objectives import with_goal_of_coloring
from ..problem.options import read_objective, read_options
from ..problem.values import unweighed_colors, weights_by_color
from ..results.certificates import Certificate
from ..results.certificates.base import most_classes
from ..results.coloring import Coloring
from ..results.errors import NotColorableError, undecided
from ..results.unchecked import Explanation, UncheckedAnswer
from ..support.labels import at_least, counted
from .question import Question, reading_values_in_time


def color(
    *matroids: Any,
    conflicts: Any = None,
    lists: Any = None,
    precoloring: Any = None,
    sizes: Any = None,
    by_color: Any = None,
    max_colors: Any = None,
    costs: Any = None,
    weights: Any = None,
    balance: Any = None,
    algorithm: str = "auto",
    time_limit: Any = None,
    seed: Any = 0,
    progress: bool | None = None,
) -> Coloring:
    """
    Split the ground set into few sets, each independent in all of the ``matroids``.

    INPUT:

    - ``matroids`` -- Sage matroids on one ground set, in any order, or one list of them.
      With none, ``conflicts`` alone is colored.
    - ``conflicts`` -- a Sage or NetworkX graph on some of the elements, or a list of pairs;
      adjacent elements get different colors
    - ``lists`` -- a dict or a function from element to its allowed colors, any hashables
    - ``precoloring`` -- a dict from some of the elements to the colors that they must get:
      0, 1, ..., or those of ``lists``
    - ``sizes`` -- a list or a dict: color c gets exactly ``sizes[c]`` elements. Or ``"equal"``: the
      sizes of the nonempty classes differ by at most one. With ``by_color`` or an objective, the
      empty ones count too.
    - ``by_color`` -- a list or a dict with a matroid, or several, for each color. Its class has to be
      independent in those too, and a loop there cannot take that color.
    - ``max_colors`` -- decide whether this many colors suffice
    - ``costs`` -- a function or a dict of the element and its color, or a matrix with a row for each
      element. Their sum is to be least. The colors are 0, ..., ``max_colors`` - 1, unless other
      arguments name them.
    - ``weights``, ``balance`` -- a dict or a function of the element, a dict of those by color, or
      ``"weight"`` for the labels of a graph's edges;
      and ``"max_min"`` to make the lightest class heaviest, or ``"min_max"``. An empty class weighs 0.
      The class of a color whose weights are ``None`` is not weighed.
    - ``algorithm`` -- one of:

      - ``"auto"`` (default): the guarantee, and a bounded effort to reach and prove the optimum
      - ``"exact"``: go on until the optimum is proved
      - ``"augmenting"``: the paper's algorithm alone
      - ``"greedy"``: first fit, in the order of the labels

    - ``time_limit`` -- seconds from the start of the call, after which the best coloring so far
      is returned
    - ``seed`` -- (default: 0) without ``time_limit``, the same input and seed give the same
      coloring in any process
    - ``progress`` -- ``True`` or ``False`` to force a progress bar; by default one appears on
      a terminal or in a notebook after about 2 seconds

    OUTPUT: a :class:`Coloring`, checked against the given objects. If ``max_colors`` or
    ``lists`` cannot be met, :class:`NotColorableError` is raised with a proof; if that stays
    undecided, :class:`SearchLimitError`.

    ALGORITHM: Edmonds' for one matroid; else local search, the algorithm of Arndt, Moseley,
    Pruhs and Zlatin (arXiv:2508.19473) for the guarantee, and a SAT solver for the last gap.

    EXAMPLES::

        sage: M = Matroid(graphs.CompleteGraph(4))
        sage: color(M)
        Coloring of 6 elements with 2 colors (optimal)
        sage: P = CapacitatedPartitionMatroid([[(0,1), (2,3)], [(0,2), (1,3)], [(0,3), (1,2)]])
        sage: color(M, P)
        Coloring of 6 elements with 3 colors (optimal)
        sage: color(conflicts=graphs.PetersenGraph())
        Coloring of 10 elements with 3 colors (optimal)
        sage: color(M, sizes=[3, 2, 1])
        Coloring of 6 elements with 3 colors (optimal with these sizes)
        sage: color(M, max_colors=2, weights=sum, balance="max_min")
        Coloring of 6 elements with 2 colors; the lightest class weighs 9 (optimal)
        sage: color(M, max_colors=1)
        Traceback (most recent call last):
        ...
        NotColorableError: there is no coloring with 1 color. Dense set of 6 elements with rank 3 in matroid 1: at least 2 colors are needed
    """
    question = ColoringQuestion.from_arguments(
        matroids,
        conflicts=conflicts,
        lists=lists,
        precoloring=precoloring,
        sizes=sizes,
        by_color=by_color,
        max_colors=max_colors,
        costs=costs,
        weights=weights,
        balance=balance,
        algorithm=algorithm,
        time_limit=time_limit,
        seed=seed,
    )
    answer = question.run(progress)
    return question.conclude(answer)


def chromatic_number(
    *matroids: Any,
    conflicts: Any = None,
    lists: Any = None,
    precoloring: Any = None,
    sizes: Any = None,
    by_color: Any = None,
    time_limit: Any = None,
    seed: Any = 0,
    progress: bool | None = None,
) -> Integer:
    """
    Return the least number of colors, exactly.

    INPUT: as for :func:`color`

    OUTPUT: an integer. It is the least number under all the constraints that are given. If
    those allow no coloring, :class:`NotColorableError` is raised; if ``time_limit`` passes
    first, :class:`SearchLimitError`.

    EXAMPLES::

        sage: chromatic_number(matroids.CompleteGraphic(9))
        5
        sage: chromatic_number(*examples.k4_obstruction())
        3
    """
    question = ColoringQuestion.from_arguments(
        matroids,
        conflicts=conflicts,
        lists=lists,
        precoloring=precoloring,
        sizes=sizes,
        by_color=by_color,
        algorithm="exact",
        time_limit=time_limit,
        seed=seed,
    )
    answer = question.run(progress)
    # This raises unless the number of classes, which is the coloring's length, meets the proved bound.
    coloring = question.conclude(answer, optimum=True)
    return Integer(len(coloring))


def is_colorable(
    *matroids: Any,
    max_colors: Any = None,
    conflicts: Any = None,
    lists: Any = None,
    precoloring: Any = None,
    sizes: Any = None,
    by_color: Any = None,
    time_limit: Any = None,
    progress: bool | None = None,
    seed: Any = 0,
) -> bool:
    """
    Return whether there is a coloring with at most ``max_colors`` colors.

    Without ``max_colors``, return whether there is any that meets the other constraints.

    INPUT: as for :func:`color`, which also gives the coloring, or the proof of a "no"

    OUTPUT: ``True`` or ``False``. It goes on until it knows. If ``time_limit`` passes first,
    :class:`SearchLimitError` is raised.

    EXAMPLES::

        sage: M, P = examples.k4_obstruction()
        sage: is_colorable(M, max_colors=2), is_colorable(M, P, max_colors=2)
        (True, False)
    """
    question = ColoringQuestion.from_arguments(
        matroids,
        conflicts=conflicts,
        lists=lists,
        precoloring=precoloring,
        sizes=sizes,
        by_color=by_color,
        max_colors=max_colors,
        time_limit=time_limit,
        seed=seed,
    )
    # DECIDE stops as soon as it is known whether max_colors can be met, and does not give up
    # before.
    question.options = question.options._replace(algorithm=DECIDE)
    answer = question.run(progress)
    try:
        question.conclude(answer)
    except NotColorableError:
        return False
    return True


class ColoringQuestion(Question):
    """How few classes can hold all elements, or which coloring has the best objective."""

    name = COLORING
    solution = "a coloring"

    @classmethod
    def from_arguments(
        cls,
        matroids: Sequence[Any],
        *,
        conflicts: Any = None,
        lists: Any = None,
        precoloring: Any = None,
        sizes: Any = None,
        by_color: Any = None,
        max_colors: Any = None,
        costs: Any = None,
        weights: Any = None,
        balance: Any = None,
        algorithm: Any = "auto",
        time_limit: Any = None,
        seed: Any = 0,
    ) -> Self:
        """Return the question that ``color`` asks with these arguments. Its clock starts now.

        ``read_problem`` gives the problem without an objective, and ``with_goal_of_coloring`` adds
        that. Weights that are given color by color name the colors, unless ``lists`` or
        ``by_color`` do. A color with the weight ``None`` need not be in ``by_color``. The time limit
        also covers the reading of the objective's values. If it passes meanwhile,
        ``reading_values_in_time`` raises "not decided".
        """
        options = read_options(max_colors, algorithm, time_limit, seed)
        clock = Monitor(options.time_limit)
        objective = read_objective(costs, weights, balance)
        more_colors: list[Hashable] = []
        if weights is not None and lists is None and by_color is None:
            more_colors = _colors_named_by_weights(weights, options.wanted)
        elif weights is not None and lists is None:
            more_colors = unweighed_colors(weights)
        problem = read_problem(
            matroids,
            conflicts=conflicts,
            lists=lists,
            precoloring=precoloring,
            sizes=sizes,
            by_color=by_color,
            more_colors=more_colors,
        )
        if objective is not None:
            with reading_values_in_time():
                problem = with_goal_of_coloring(problem, objective, options.wanted, clock)
        return cls(problem, options, clock=clock)

    @classmethod
    def read(cls, matroids: Sequence[Any], arguments: Mapping[str, Any]) -> Self:
        return cls.from_arguments(matroids, **arguments)

    @classmethod
    def options_in(cls, arguments: Mapping[str, Any]) -> Options:
        return read_options(
            max_colors=arguments.get("max_colors"),
            algorithm=arguments.get("algorithm", "auto"),
            time_limit=arguments.get("time_limit"),
            seed=arguments.get("seed", 0),
        )

    def instance(self) -> Instance:
        return self.problem.instance(exact=self._needs_exact_oracles())

    def conclude(self, answer: UncheckedAnswer, optimum: bool = False) -> Coloring:
        """Return the answer's coloring, checked against the user's own objects.

        Raise ``NotColorableError`` if the checked proof asks for more colors than are allowed. Raise
        ``SearchLimitError`` if no coloring with so few was found, or if the ``optimum`` is asked for
        and not proved.

        ``most_classes`` is a number of classes that no coloring of the problem exceeds, such as the
        number of colors on the lists. So a bound above it means "no" even without ``max_colors``.
        """
        if self.problem.goal is not None:
            return self._conclude_objective(answer, self._coloring, optimum)
        if answer.colors is None:
            best = None
            proof = self._checked_certificate(answer.proof)
        else:
            best = self._checked(self._coloring(answer))
            proof = best.certificate()

        allowed = most_classes(self.problem)
        if self.options.wanted is not None:
            allowed = min(allowed, self.options.wanted)
        if answer.proof.bound > allowed:
            raise NotColorableError(f"there is no coloring{self._conditions()}. {proof}", proof)
        if best is None or len(best) > allowed:
            question = f"whether there is a coloring{self._conditions()}"
            raise self._left_open(question, answer, best, proof)
        if self._must_be_optimal(optimum) and not best.is_optimal():
            raise self._left_open(f"the optimum{self.problem.proviso()}", answer, best, proof)
        return best

    def _coloring(self, answer: UncheckedAnswer) -> Coloring:
        """Return the answer's solution as a ``Coloring``, which is not yet checked."""
        # The core has renamed the colors of a precoloring 0, 1, ..., and this undoes that.
        colors = self.problem.users_colors(answer.colors or ())
        explanation = answer.explanation
        if self.problem.goal is not None:
            explanation = partial(_explanation_with_objective, answer)
        return Coloring(self.problem, colors, answer.proof, explanation)

    def _conditions(self) -> str:
        """Return the words that follow "there is no coloring", such as " with 3 colors"."""
        proviso = self.problem.proviso()
        if self.options.wanted is None:
            return proviso
        return f" with {counted(self.options.wanted, 'color')}{proviso}"

    def _left_open(
        self, question: str, answer: UncheckedAnswer, best: Coloring | None, proof: Certificate
    ) -> Exception:
        """Return the error which says that ``question`` is not decided, and what is known."""
        needed = f"{at_least(int(answer.proof.bound))}{self.problem.proviso()}"
        found = "no coloring was found" if best is None else f"the best found has {len(best)}"
        reason = f"{answer.stopped}: {needed}, and {found}"
        return undecided(question, self.options, reason, best, proof.lower_bound())


def _colors_named_by_weights(weights: Any, max_colors: int | None) -> list[Hashable]:
    """Return the colors that are the keys of ``weights``, if each color has weights of its own.

    Keys among 0, ..., ``max_colors`` - 1 are just the usual colors, so they name none.
    """
    colors = list(weights_by_color(weights) or ())
    count = max_colors or 0
    if all(isinstance(c, Integral) and 0 <= int(c) < count for c in colors):
        return []
    return colors


def _explanation_with_objective(answer: UncheckedAnswer) -> Explanation:
    """Return the explanation of a coloring with an objective, whose answer just names a method."""
    method = answer.explanation().lines[0]
    return Explanation(None, [f"The coloring was found by {method}."])

"""``color`` and ``chromatic_number``."""

from __future__ import annotations

from collections.abc import Sequence
from numbers import Integral
from typing import Any, Self

from sage.rings.integer import Integer

from ..answers.explanation import Explanation
from ..answers.unchecked import UncheckedAnswer
from ..core.basics.monitor import Monitor
from ..core.basics.options import DECIDE, Options
from ..core.model.instance import COLORING, Instance
from ..problem.constraints import read_problem
from ..problem.goal import given_objective
from ..problem.options import read_options
from ..problem.values import weights_by_color
from ..results.certificates.base import most_classes
from ..results.coloring import Coloring
from ..results.errors import NotColorableError, undecided
from ..support.labels import at_least, counted
from .question import Question, split_arguments


class ColoringQuestion(Question):
    name, solution = COLORING, "a coloring"
    option_names = "max_colors", "algorithm", "time_limit", "seed"

    @classmethod
    def _options(cls, **named: Any) -> Options:
        return read_options(**named)

    @classmethod
    def _read(
        cls,
        matroids: Sequence[Any],
        options: Options,
        clock: Monitor,
        costs: Any = None,
        weights: Any = None,
        balance: Any = None,
        **constraints: Any,
    ) -> Self:
        objective = given_objective(costs, weights, balance)
        wanted = options.wanted
        named = list(weights_by_color(weights) or ())
        if any(constraints.get(name) is not None for name in ("lists", "by_color")):
            named = []  # other arguments name the colors
        elif all(isinstance(c, Integral) and 0 <= int(c) < (wanted or 0) for c in named):
            named = []  # they are the usual numbers
        problem = read_problem(matroids, **constraints, more_colors=named)
        if objective is not None:
            from ..problem.objectives import for_coloring

            problem = for_coloring(problem, *objective, wanted, clock)
        return cls(problem, options)

    def instance(self) -> Instance:
        return self.problem.instance(exact=self._needs_exact_oracles())

    def _result(self, outcome: UncheckedAnswer) -> Coloring:
        def method() -> Explanation:
            return Explanation(
                None, [f"The coloring was found by {outcome.explanation().lines[0]}."]
            )

        colors = self.problem.users_colors(outcome.colors or ())
        return Coloring(
            self.problem,
            colors,
            outcome.proof,
            method if self.problem.goal else outcome.explanation,
        )

    def _conclude(self, outcome: UncheckedAnswer, optimum: bool) -> Coloring:
        problem, wanted, bound = self.problem, self.options.wanted, outcome.proof.bound
        best: Coloring | None = (
            None if outcome.colors is None else self._checked(self._result(outcome))
        )
        proof = self._certificate(outcome.proof) if best is None else best.certificate()
        most, target = most_classes(problem), problem.proviso()
        if wanted is not None:
            most, target = min(most, wanted), f" with {counted(wanted, 'color')}{target}"
        if bound > most:
            raise NotColorableError(f"there is no coloring{target}. {proof}", proof)
        question = f"whether there is a coloring{target}"
        if best is not None and len(best) <= most:
            if best.is_optimal() or not optimum:
                return best
            question = f"the optimum{problem.proviso()}"
        found = "no coloring was found" if best is None else f"the best found has {len(best)}"
        reason = f"{outcome.stopped}: {at_least(bound)}{problem.proviso()}, and {found}"
        raise undecided(question, self.options, reason, best, proof.lower_bound())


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
    found: Coloring = ColoringQuestion.read(*split_arguments(locals())).answer(progress)
    return found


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
    question = ColoringQuestion.read(*split_arguments(locals() | {"algorithm": "exact"}))
    return Integer(len(question.answer(progress, optimum=True)))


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

    INPUT: as for :func:`color`, which also gives the coloring, or the proof of a "no"

    OUTPUT: ``True`` or ``False``. It goes on until it knows. If ``time_limit`` passes first,
    :class:`SearchLimitError` is raised.

    EXAMPLES::

        sage: M, P = examples.k4_obstruction()
        sage: is_colorable(M, max_colors=2), is_colorable(M, P, max_colors=2)
        (True, False)
    """
    asked = ColoringQuestion.read(*split_arguments(locals()))
    asked.options = asked.options._replace(algorithm=DECIDE)
    try:
        asked.answer(progress)
    except NotColorableError:
        return False
    return True

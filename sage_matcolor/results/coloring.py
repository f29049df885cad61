"""The result of ``color``.

Inside, elements and colors are numbers. The problem's ``ground`` has the user's labels of the
elements, and its ``palette`` those of the colors, if the user named any. ``classes.py`` has what a
coloring shares with a packing, and ``base.py`` says what a *fault* is.

The proof's ``bound`` is a lower bound on the number of colors, or on the objective if there is one.
The problem has a *goal* if the user asked for least costs or for a balance. Its ``objective`` has
the number of ``classes`` that were asked for, and a ``row`` for each class with the value of every
element. The inherited ``_objective_faults`` yields a fault if the result's objective is better than
the proof's bound, since one of the two is then wrong.
"""

from __future__ import annotations

from collections.abc import Callable, Hashable, Iterator, Sequence
from functools import cached_property
from re import findall
from typing import Any

from sage.rings.integer import Integer

from ..core.model import proofs
from ..core.model.instance import color_classes
from ..display.tables import Lines, Table
from ..problem.constraints import with_all_matroids
from ..problem.problem import Problem
from ..support.labels import counted
from ..support.sage_env import sage_module
from .base import raise_first_fault
from .classes import DisjointSets, NamedClass
from .exporting import Evidence
from .unchecked import Explanation, UncheckedAnswer


class Coloring(DisjointSets):
    """
    The sequence of the nonempty color classes, each a Sage ``Set``, with what is proved of it.

    It comes from :func:`color`, and is immutable. Two colorings are equal if they give each
    element the same color.

    EXAMPLES::

        sage: c = color(matroids.CompleteGraphic(6)); c
        Coloring of 15 elements with 3 colors (optimal)
        sage: [len(tree) for tree in c]
        [5, 5, 5]
        sage: loads(dumps(c)) == c
        True
    """

    _stored_as = "Coloring"

    def __init__(
        self,
        problem: Problem,
        colors: Sequence[int],
        proof: proofs.Proof,
        explanation: Callable[[], Explanation],
    ) -> None:
        """``colors[x]`` is the color of element x. ``explanation`` is called when it is needed."""
        super().__init__(problem, color_classes(colors), proof)
        self._colors = colors
        self._make_explanation = explanation

    @cached_property
    def _explanation(self) -> Explanation:
        """Return the guarantee and the lines of ``explain``, which may take a while to work out."""
        return self._make_explanation()

    @cached_property
    def _color_labels(self) -> dict[int, Any]:
        """Return what the user calls each color that has a class."""
        palette = self._problem.palette
        if palette is None:
            return {c: Integer(c) for c in self._classes}
        return {c: palette[c] for c in self._classes}

    def colors(self) -> list[Any]:
        """
        Return the color of each class: 0, 1, ..., or the user's own colors where arguments name them.

        EXAMPLES::

            sage: color(matroids.Uniform(1, 2), lists=lambda e: ["red", "blue"]).colors()
            ['blue', 'red']
        """
        return list(self._color_labels.values())

    def color_of(self, element: Hashable) -> Any:
        """
        Return the color of ``element``.

        EXAMPLES::

            sage: color(matroids.Uniform(1, 3)).color_of(2)
            2
        """
        x = self._problem.ground.number(element, "color_of")
        return self._color_labels[self._colors[x]]

    def to_dict(self) -> dict[Any, Any]:
        """
        Return the dict from element to color.

        EXAMPLES::

            sage: color(matroids.Uniform(1, 3)).to_dict()
            {0: 0, 1: 1, 2: 2}
        """
        colors = map(self._color_labels.__getitem__, self._colors)
        return dict(zip(self._problem.ground.elements, colors, strict=True))

    def set_partition(self) -> Any:
        """
        Return the classes as a Sage ``SetPartition``.

        EXAMPLES::

            sage: color(matroids.Uniform(2, 4)).set_partition()
            {{0, 2}, {1, 3}}
        """
        # This imports the module, or says which part of a modular Sage has to be installed.
        module = sage_module("sage.combinat.set_partition", "combinat")
        try:
            return module.SetPartition(self._labelled_classes())
        except TypeError as error:
            raise TypeError(
                "this Sage's SetPartition needs labels that can be compared with each other; "
                "list(c) gives the classes"
            ) from error

    def guarantee(self) -> Integer | None:
        """
        Return the number of colors that theory promises for this input and method, or ``None``.

        The coloring never has more. With ``lists`` it is ``None``: the theorem is then about
        the length of the lists, which :meth:`explain` gives.

        EXAMPLES::

            sage: c = color(*examples.random_rota(5))
            sage: len(c), c.guarantee()
            (5, 9)
        """
        promised = self._explanation.guarantee
        return None if promised is None else Integer(promised)

    def lower_bound(self) -> Integer:
        """
        Return the number of colors that :meth:`certificate` proves necessary.

        EXAMPLES::

            sage: color(*examples.k4_obstruction(), algorithm="greedy").lower_bound()
            2
        """
        self._no_objective("lower_bound")
        return Integer(self._proof.bound)

    def is_optimal(self) -> bool:
        """
        Return whether it is proved that no coloring has fewer colors, or a better objective.

        ``False`` means "not proved"; it does not mean that fewer will do.

        EXAMPLES::

            sage: K4 = examples.k4_obstruction()
            sage: color(*K4).is_optimal(), color(*K4, algorithm="greedy").is_optimal()
            (True, False)
        """
        return self._meets_bound()

    def _loads(self) -> Sequence[int | None]:
        """Return each class's total cost or weight, in the whole numbers that the algorithms use.

        The order is that of ``_classes``, which maps each color in use to its members.

        The objective has a row of costs for each color, in the algorithms' order of the colors.
        That differs from the user's under a precoloring without lists, and ``users_colors`` gives
        the user's number for each row. With lists the two agree, but a color's number may exceed
        the number of classes. Such a color is its own row number.
        """
        objective = self._required_goal().objective
        users_colors = self._problem.users_colors(range(objective.classes))
        row_number = {c: k for k, c in enumerate(users_colors)}
        classes = self._classes.items()
        return [objective.load(row_number.get(c, c), members) for c, members in classes]

    def verify(self, *matroids: Any) -> bool:
        """
        Check the classes, and return ``True`` or raise a ``ValueError`` that names the fault.

        The conflicts and lists are checked too. The lower bound has a check of its own:
        ``certificate().verify()``.

        INPUT:

        - ``matroids`` -- the matroids to check against (default: those that were colored)

        EXAMPLES::

            sage: c = color(matroids.Uniform(2, 4))
            sage: c.verify()
            True
            sage: c.verify(matroids.Uniform(1, 4))
            Traceback (most recent call last):
            ...
            ValueError: the class of color 0 is dependent in matroid 1: it contains the circuit {0, 2}
        """
        # Any matroids that were passed take the place of the problem's own. If they are fewer, its own
        # are checked as well, and a loaded result that lacks them raises an error.
        problem = with_all_matroids(self._problem, matroids)
        raise_first_fault(self._faults(problem))
        return True

    def _faults(self, problem: Problem, quick: bool = False) -> Iterator[str]:
        """Yield faults if this is no coloring of ``problem``, or contradicts its own proof.

        Callers read only the first fault. The classes are made from one color for each element, so
        they are disjoint.

        - ``problem.faults`` checks them against the user's matroids, the matroids by color, the
          conflicts, the lists, the precoloring and the sizes. With ``quick``, it asks a large
          linear matroid's matrix for the ranks, which is faster than asking the matroid.
        - ``problem.unequal_faults`` checks that their sizes differ by at most one, if the user
          asked for equal classes.
        - With a goal, there may be fewer classes than were asked for, since empty ones are not
          kept.

        Given sizes add up to the number of elements, so classes that do not exceed them have just those.
        The proof itself is not checked here, but by ``certificate().verify()``.
        """
        n = len(problem.ground)
        if len(self._colors) != n or sum(map(len, self._classes.values())) != n:
            yield "the classes do not cover the ground set"
        yield from problem.faults(self._classes, quick)
        yield from problem.unequal_faults(self._classes)
        if problem.goal is not None:
            if len(self) > problem.goal.objective.classes:
                yield f"it has {len(self)} classes, which are too many"
            yield from self._objective_faults()
        elif len(self) < self._proof.bound:
            yield f"{len(self)} colors do, against this proof: {self.certificate()}"

    def _evidence(self) -> Evidence:
        """Return the coloring in the core's numbers of the colors, which put those of a precoloring first."""
        problem = self._problem
        colors = self._colors
        if problem.named():
            count = len(problem.named()) + max(colors) + 1  # enough to reach each color in use
            in_core = {c: k for k, c in enumerate(problem.users_colors(range(count)))}
            colors = [in_core[c] for c in colors]
        return Evidence(problem, colors, self._proof)

    def explain(self) -> str:
        """
        Return a few lines on the main matroid, the reductions, the guarantee and the lower bound.

        EXAMPLES::

            sage: color(*examples.random_rota(5)).explain()
            Matroid 1 (binary) is the main matroid; alone it needs 5 colors.
            Matroid 2 is a partition matroid that needs 5 colors.
            No element is ever blocked from more than B = 4 colors.
            Guarantee: 5 + 4 = 9 colors.
            The coloring was found by displacing elements.
            Dense set of 25 elements with rank 5 in matroid 1: at least 5 colors are needed.
            Coloring of 25 elements with 5 colors (optimal).
        """
        lines = [*self._explanation.lines, f"{self.certificate()}.", f"{self._repr_()}."]
        return Lines("\n".join(lines))

    def _named_classes(self) -> list[NamedClass]:
        return [
            NamedClass(self._color_labels[c], self._problem.color_name(c), members)
            for c, members in self._classes.items()
        ]

    def _repr_(self) -> str:
        """Return a line with the coloring's size, and with what is proved of it.

        ``proviso`` names the rules beyond matroids and conflicts under which the claim holds.
        ``_objective_in_words`` gives the value and its bound, as in "; the cost is 38 (optimal)".
        """
        elements = counted(len(self._colors), "element")
        subject = f"Coloring of {elements} with {counted(len(self), 'color')}"
        proviso = self._problem.proviso()  # such as " from these lists"
        if self._problem.goal is not None:
            return f"{subject}{proviso}{self._objective_in_words()}"
        if self.is_optimal():
            return f"{subject} (optimal{proviso})"
        verb = "is" if self._proof.bound == 1 else "are"
        return f"{subject} (at least {self._proof.bound} {verb} needed{proviso})"

    def _table(self) -> Table:
        return self._table_of("color")

    def __eq__(self, other: Any) -> bool:
        return isinstance(other, Coloring) and self.to_dict() == other.to_dict()

    def __hash__(self) -> int:
        return hash(frozenset(self.to_dict().items()))

    def _data(self) -> dict[str, Any]:
        """Return the stored form. It holds the answer in the form that a checkpoint has too."""
        answer = UncheckedAnswer(
            self._colors, self._proof, stopped="", explanation=lambda: self._explanation
        )
        return {"problem": self._problem.data(), "outcome": answer.data()}

    @classmethod
    def _from_data(cls, data: dict[str, Any]) -> Coloring:
        """Return the coloring of a stored form.

        Formats 1 and 2 do not say how many matroids there were, which ``verify`` has to know. There
        were at least as many as the proof or the explanation names.

        ``with_stored_matroid_count`` only ever raises the stored count, so it does no harm to later
        formats.
        """
        answer = UncheckedAnswer.from_data(data["outcome"])
        assert answer.colors is not None
        matroid_count = max(
            proofs.matroids_named(answer.proof), _last_matroid_named(answer.explanation().lines)
        )
        problem = Problem.from_data(data["problem"]).with_stored_matroid_count(matroid_count)
        return cls(problem, answer.colors, answer.proof, answer.explanation)


def _last_matroid_named(lines: Sequence[str]) -> int:
    """Return the highest number by which an explanation calls a matroid, or 0 if it names none.

    It speaks of "Matroid 3", of "matroids 1, 2 and 3", or of "Both matroids".
    """
    text = "\n".join(lines).replace("Both matroids", "Matroid 2 ")
    numbers = findall(r"(?:Matroid|matroids .* and) (\d+) ", text)
    return max(map(int, numbers), default=0)

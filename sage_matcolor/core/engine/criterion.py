"""The criterion of each question: what a solution is worth, what bounds it, and what to try next.

The same stages and the same scheduler serve all questions. Only the criterion knows that fewer colors
are better and that more sets are, and which value is *enough* to answer what the user asked.

``options.wanted`` is the number of colors or of sets that the user asks for, if any. The algorithm
``"exact"`` goes on to the optimum, and ``DECIDE`` only until it is known whether the wanted number
can be reached. Of an instance, ``size`` is set in a packing, ``layout`` in an arrangement,
``equal`` if the classes' sizes may differ by at most one, and ``objective`` if a cost or a load is
to be least.
"""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections import Counter
from collections.abc import Sequence
from math import inf
from typing import NamedTuple

from ..basics.options import DECIDE, Options
from ..basics.settings import Settings
from ..model import proofs
from ..model.instance import UNCOLORED, Instance, color_classes
from ..polynomial.theory import Theory


class Standing(NamedTuple):
    """No solution is better than ``bound``, and the best so far has ``value``."""

    bound: float
    value: float


class Criterion(ABC):
    """A solution has a color for each element, or an entry for each cell. This gives it a value."""

    #: The value as long as there is no solution.
    no_value: float
    #: The worst value that answers the question.
    enough: float
    #: Whether a run ends at the first solution that is ``enough``, and leaves the optimum open.
    stops_at_answer: bool
    #: Whether the stages look for what is ``enough`` from the start, and not for the proved bound.
    starts_at_enough = True

    def __init__(self, instance: Instance, options: Options) -> None:
        self.instance = instance
        self.wanted = options.wanted
        self.algorithm = options.algorithm

    @abstractmethod
    def is_better(self, value: float, other: float) -> bool:
        """Return whether ``value`` is strictly better than ``other``."""

    @abstractmethod
    def value(self, solution: Sequence[int]) -> int:
        """Return the value of a solution."""

    @abstractmethod
    def first_proof(self) -> proofs.Proof:
        """Return the proof of the bound that takes no work."""

    def first_solution(self) -> list[int] | None:
        """Return the solution that takes no work, if there is one."""
        return [] if self.instance.n == 0 else None

    def solution(self, found: Sequence[int]) -> list[int]:
        """Return the solution within what a stage has found."""
        return list(found)

    def bound_from(self, proof: proofs.Proof) -> proofs.Proof | None:
        """Return a stage's proof as one about this question, or ``None`` if it says nothing about it."""
        return proof

    def target_at_bound(self, standing: Standing, targets_enough: bool) -> int:
        """Return the value for a stage that tries to end the run at one stroke.

        With ``targets_enough``, any answer is wanted first, and else the optimum.
        """
        return 0  # by default the stages have no target, so it never changes

    def next_target(self, standing: Standing) -> int:
        """Return the value for a stage that only tries to improve on the best solution."""
        return 0

    @abstractmethod
    def describe(self, target: int, standing: Standing) -> str:
        """Return what a stage is working for, as the end of the text of a progress bar."""

    @abstractmethod
    def solution_in_words(self, value: float) -> str:
        """Return what the log says when a stage has found a solution with this value."""

    @abstractmethod
    def bound_in_words(self, bound: float) -> str:
        """Return what the log says when a stage has proved this bound."""

    def placements(self) -> int:
        """Return how often a solution puts an element in a class. That measures the instance."""
        return self.instance.n

    def patience(self, standing: Standing, settings: Settings) -> float:
        """Return the factor by which the budget is larger than usual for this question."""
        return 1

    def owes_more(self, value: float, theory: Theory) -> bool:
        """Return whether a theorem promises a better value than this, so that no budget ends the run."""
        return False


class FewestColors(Criterion):
    """The value of a coloring is its number of colors."""

    no_value = inf
    starts_at_enough = False

    def __init__(self, instance: Instance, options: Options) -> None:
        """Work out how many colors there can be, and how many are enough.

        With lists, a coloring has at most the ``palette`` of colors that they name, and otherwise
        at most one for each element. If no number is wanted, any coloring is enough.
        """
        super().__init__(instance, options)
        self.has_lists = instance.lists is not None
        #: No coloring has more colors.
        self.most = instance.palette if instance.lists else instance.n
        self.enough = self.most if self.wanted is None else min(self.wanted, self.most)
        asks_for_a_number = self.wanted is not None and self.algorithm != "exact"
        self.stops_at_answer = asks_for_a_number or self.algorithm == DECIDE

    def is_better(self, value: float, other: float) -> bool:
        return value < other

    def value(self, solution: Sequence[int]) -> int:
        return len(set(solution))

    def first_proof(self) -> proofs.Proof:
        """Return the bound that the sizes or the precoloring give, or else that one element needs a color.

        ``sizes`` has a positive size for each color. If they add up to n, every color is needed. If
        they add up to more, they are only upper bounds, and prove nothing. ``fixed`` is the
        precoloring, and elements with different given colors can never share a class, so they are a
        clique.
        """
        instance = self.instance
        if instance.sizes and sum(instance.sizes) == instance.n:
            return proofs.CountFromSizes(len(instance.sizes))
        if instance.fixed:
            one_of_each_color = {c: x for x, c in instance.fixed.items()}
            return proofs.Clique(sorted(one_of_each_color.values()))
        return proofs.Clique(range(min(instance.n, 1)))

    def target_at_bound(self, standing: Standing, targets_enough: bool) -> int:
        """Return the proved bound, unless a larger number of colors has to be reached first.

        With lists there may be no coloring at all, so the first target is any coloring, or with
        ``targets_enough`` one that answers the question. Without lists some coloring is quick to
        find. Once there is one that does not answer the question, ``targets_enough`` puts that
        answer first.
        """
        has_coloring = standing.value < inf
        if self.has_lists and not has_coloring:  # first of all, the lists have to be met
            return int(self.enough) if targets_enough else self.most
        if targets_enough and has_coloring and standing.value > self.enough:
            return int(self.enough)
        return int(standing.bound)

    def next_target(self, standing: Standing) -> int:
        """Return one color fewer than the best coloring has.

        The wanted number has no say in that, so that to ask for one never makes the best attempt
        worse. The exception is a run that only has to decide.
        """
        if self.algorithm == DECIDE and standing.value > self.enough:
            return int(self.enough)
        return int(min(standing.value - 1, self.most))

    def describe(self, target: int, standing: Standing) -> str:
        goal = "the lists" if self.has_lists and target == self.most else f"{target} colors"
        return f"for {goal} (at least {standing.bound} are needed)"

    def solution_in_words(self, value: float) -> str:
        return f"found a coloring with {value} colors"

    def bound_in_words(self, bound: float) -> str:
        if bound > self.most:
            return "proved that there is no coloring"
        return f"proved that at least {bound} colors are needed"

    def patience(self, standing: Standing, settings: Settings) -> float:
        if self.has_lists and standing.value < inf:
            return settings.patience_for_fewer
        if self.instance.has_named_colors():
            return settings.patience_for_names
        return 1

    def owes_more(self, value: float, theory: Theory) -> bool:
        """With two matroids that have no reduction, the guarantee is a theorem without an algorithm."""
        if len(theory.irreducible()) < 2:
            return False
        promised = theory.existence_bound()
        return promised is not None and value > promised


class FewestEqualClasses(FewestColors):
    """The fewest classes whose sizes differ by at most one.

    That q equal classes are impossible says nothing about fewer, so each q is refuted by itself.
    """

    def __init__(self, instance: Instance, options: Options) -> None:
        """Cap the number of classes at n, since only nonempty ones count, and at any given number.

        ``equal.classes`` is the number that the user has given, if any. Equal classes that
        outnumber the elements have at most one each, so just n of them are nonempty.
        """
        super().__init__(instance, options)
        assert instance.equal is not None
        #: How many nonempty classes there have to be, if that is given.
        self.given: int | None = None
        if instance.equal.classes:
            self.given = min(instance.equal.classes, instance.n)
            self.most = min(self.most, self.given)
        self.most = min(self.most, instance.n)
        self.enough = min(self.enough, self.most)
        #: The proof against each number of classes that has one.
        self.refutations: dict[int, proofs.Proof] = {}

    def first_proof(self) -> proofs.Proof:
        return proofs.CountFromSizes(self.given) if self.given else super().first_proof()

    def target_at_bound(self, standing: Standing, targets_enough: bool) -> int:
        return int(standing.bound)

    def next_target(self, standing: Standing) -> int:
        """Return the largest number below the best that is not refuted. At the latest it is the bound."""
        target = int(min(standing.value - 1, self.enough))
        while target in self.refutations and target > standing.bound:
            target -= 1
        return target

    def describe(self, target: int, standing: Standing) -> str:
        return f"for {target} equal classes (at least {standing.bound} are needed)"

    def patience(self, standing: Standing, settings: Settings) -> float:
        return 1

    def owes_more(self, value: float, theory: Theory) -> bool:
        return False


class MostSets(Criterion):
    """The value of a packing is its number of sets, and the bound is an upper one."""

    no_value = 0

    def __init__(self, instance: Instance, options: Options) -> None:
        """Take the wanted number of sets as enough.

        Without one, even no set is an answer, and the run goes on towards the optimum.
        """
        super().__init__(instance, options)
        self.size = instance.size or 0
        self.enough = self.wanted or 0
        self.stops_at_answer = self.wanted is not None

    def is_better(self, value: float, other: float) -> bool:
        return value > other

    def value(self, solution: Sequence[int]) -> int:
        return len(set(solution) - {UNCOLORED})

    def first_proof(self) -> proofs.Proof:
        """Return the bound that there are no more sets than n divided by their size."""
        return proofs.PackingBottleneck(self.size, range(self.instance.n), [])

    def solution(self, found: Sequence[int]) -> list[int]:
        """Return the partial coloring without its classes that are not full."""
        sizes = Counter(found)
        return [c if sizes[c] == self.size else UNCOLORED for c in found]

    def bound_from(self, proof: proofs.Proof) -> proofs.Proof | None:
        if isinstance(proof, proofs.CLASS_SIZES):
            return proofs.by_class_size(proof, range(self.instance.n), self.size)
        return proof

    def target_at_bound(self, standing: Standing, targets_enough: bool) -> int:
        return int(self.enough if standing.value < self.enough else standing.bound)

    def next_target(self, standing: Standing) -> int:
        if self.algorithm == DECIDE and standing.value < self.enough:
            return int(self.enough)
        return int(standing.value) + 1

    def describe(self, target: int, standing: Standing) -> str:
        return f"for {target} sets (at most {standing.bound} are possible)"

    def solution_in_words(self, value: float) -> str:
        return f"found a packing of {value} sets"

    def bound_in_words(self, bound: float) -> str:
        return f"proved that at most {bound} sets are possible"


class FilledCells(Criterion):
    """The value is 1 once there is an arrangement, and the bound is 0 once there can be none."""

    no_value = 0
    enough = 1
    stops_at_answer = True

    def is_better(self, value: float, other: float) -> bool:
        return value > other

    def value(self, solution: Sequence[int]) -> int:
        return 1

    def first_proof(self) -> proofs.Proof:
        return proofs.Open()

    def first_solution(self) -> None:
        return None

    def target_at_bound(self, standing: Standing, targets_enough: bool) -> int:
        return 1

    def next_target(self, standing: Standing) -> int:
        return 1

    def describe(self, target: int, standing: Standing) -> str:
        return "for the cells"

    def solution_in_words(self, value: float) -> str:
        return "found an arrangement"

    def bound_in_words(self, bound: float) -> str:
        return "proved that there is no arrangement"

    def placements(self) -> int:
        assert self.instance.layout is not None
        return sum(map(len, self.instance.layout.lines))

    def patience(self, standing: Standing, settings: Settings) -> float:
        return settings.patience_for_names


class BestValue(Criterion):
    """The value of a coloring, a packing or an arrangement is its objective, which is to be least.

    The number of classes is given. The stages have no target: they look at the best value as they go.
    """

    no_value = inf
    stops_at_answer = False

    def __init__(self, instance: Instance, options: Options) -> None:
        """Take as enough a value that no solution exceeds, since any solution is an answer.

        ``objective.values`` has rows with a value for each element, and each class or cell uses one
        row. A coloring or a packing takes each entry at most once, and an arrangement at most once
        for each cell.
        """
        super().__init__(instance, options)
        assert instance.objective is not None
        self.objective = instance.objective
        self.enough = sum(sum(map(abs, row)) for row in self.objective.values)
        if instance.layout is not None:  # one row may serve all cells
            self.enough *= len(instance.layout.pool_of)  # the number of cells

    def is_better(self, value: float, other: float) -> bool:
        return value < other

    def value(self, solution: Sequence[int]) -> int:
        row = self.objective.row
        if self.instance.layout is not None:
            return sum(row(cell)[x] for cell, x in enumerate(solution))
        classes = color_classes(solution)
        loads = [self.objective.load(c, members) for c, members in classes.items()]
        return self.objective.of_loads(loads)

    def first_proof(self) -> proofs.Proof:
        return proofs.NoBound()

    def bound_from(self, proof: proofs.Proof) -> proofs.Proof | None:
        """Refuse a bound above every value.

        That there is no solution at all is left to the question without the objective, whose proof
        says why.
        """
        if isinstance(proof, proofs.NoSolution) or proof.bound <= self.enough:
            return proof
        return None

    def first_solution(self) -> None:
        return None

    def describe(self, target: int, standing: Standing) -> str:
        return "for the objective"

    def solution_in_words(self, value: float) -> str:
        return f"found a solution whose scaled objective is {_shown(value)}"

    def bound_in_words(self, bound: float) -> str:
        if bound == inf:
            return "proved that there is no solution"
        return f"proved that the scaled objective is at least {_shown(bound)}"

    def patience(self, standing: Standing, settings: Settings) -> float:
        return settings.patience_for_objective


def _shown(value: float) -> str:
    """Return a whole number as text. Python refuses to print one with thousands of digits."""
    bits = int(value).bit_length()
    return str(value) if bits < 1000 else f"a number of {bits} bits"


def criterion_of(instance: Instance, options: Options) -> Criterion:
    """Return the criterion for this instance. Only here is it decided what an instance asks.

    An objective comes first, since an instance of any kind may have one.
    """
    if instance.objective is not None:
        return BestValue(instance, options)
    if instance.layout is not None:
        return FilledCells(instance, options)
    if instance.size is not None:
        return MostSets(instance, options)
    if instance.equal is not None:
        return FewestEqualClasses(instance, options)
    return FewestColors(instance, options)

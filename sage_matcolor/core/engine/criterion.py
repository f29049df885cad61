"""The criterion of each question: what a solution is worth, what bounds it, and what to try next."""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections import Counter
from collections.abc import Sequence
from math import inf
from typing import Any, NamedTuple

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
    """A solution has a color for each element, or an entry for each cell, and a value."""

    #: The value as long as there is no solution.
    no_value: float
    #: The worst value that answers the question.
    enough: float
    #: Whether a run ends at the first solution that is ``enough``, and leaves the optimum open.
    stops_at_answer: bool
    #: Whether the stages aim at ``enough`` from the start, and not at the proved bound.
    starts_at_enough = True

    def __init__(self, instance: Instance, options: Options) -> None:
        self.instance, self.wanted = instance, options.wanted
        self.algorithm = options.algorithm

    @abstractmethod
    def is_better(self, value: float, other: float) -> bool: ...

    @abstractmethod
    def value(self, solution: Sequence[int]) -> int: ...

    @abstractmethod
    def first_proof(self) -> Any:
        """The bound that takes no work."""

    def first_solution(self) -> list[int] | None:
        """The solution that takes no work, if there is one."""
        return None if self.instance.n else []

    def solution(self, found: Sequence[int]) -> list[int]:
        """What counts of that which a stage has found."""
        return list(found)

    def bound_from(self, proof: Any) -> Any:
        """What a stage has proved, as a proof about this question; ``None`` if it says nothing."""
        return proof

    def target_at_bound(self, standing: Standing, targets_enough: bool) -> int:
        """The value for a stage that tries to end the run at one stroke."""
        return 0

    def next_target(self, standing: Standing) -> int:
        """The value for a stage that only tries to improve on the best solution."""
        return 0

    @abstractmethod
    def describe(self, target: int, standing: Standing) -> str:
        """What a stage is working for, in the words of a progress bar."""

    def solution_in_words(self, value: float) -> str:
        return f"found {value}"

    def bound_in_words(self, bound: float) -> str:
        return f"proved {bound}"

    def pairs(self) -> int:
        """How often an element is put in a class. It measures the instance."""
        return self.instance.n

    def patience(self, standing: Standing, settings: Settings) -> float:
        """How many budgets it is worth."""
        return 1

    def owes_more(self, value: float, theory: Theory) -> bool:
        """Whether a theorem promises a better value, so that no budget ends the run."""
        return False


class FewestColors(Criterion):
    no_value = inf
    starts_at_enough = False

    def __init__(self, instance: Instance, options: Options) -> None:
        super().__init__(instance, options)
        self.has_lists = instance.lists is not None
        #: No coloring has more.
        self.most = instance.palette if instance.lists else instance.n
        self.enough = self.most if self.wanted is None else min(self.wanted, self.most)
        is_asked = self.wanted is not None and self.algorithm != "exact"
        self.stops_at_answer = is_asked or self.algorithm == DECIDE

    def is_better(self, value: float, other: float) -> bool:
        return value < other

    def value(self, solution: Sequence[int]) -> int:
        return len(set(solution))

    def first_proof(self) -> Any:
        instance = self.instance
        if instance.sizes and sum(instance.sizes) == instance.n:
            return proofs.CountFromSizes(len(instance.sizes))
        one_of_each = {c: x for x, c in (instance.fixed or {}).items()}
        return proofs.Clique(sorted(one_of_each.values()) or range(min(instance.n, 1)))

    def target_at_bound(self, standing: Standing, targets_enough: bool) -> int:
        if self.has_lists and standing.value == inf:  # first of all, the lists have to be met
            return int(self.enough) if targets_enough else self.most
        if targets_enough and self.enough < standing.value < inf:
            return int(self.enough)
        return int(standing.bound)

    def next_target(self, standing: Standing) -> int:
        """The wanted number has no say in it, so that it never makes the best attempt worse."""
        if self.algorithm == DECIDE and standing.value > self.enough:
            return int(self.enough)
        return int(min(standing.value - 1, self.most))

    def describe(self, target: int, standing: Standing) -> str:
        goal = "the lists" if self.has_lists and target == self.most else f"{target} colors"
        return f"for {goal} (at least {standing.bound} are needed)"

    def patience(self, standing: Standing, settings: Settings) -> float:
        if self.has_lists and standing.value < inf:
            return settings.patience_for_fewer
        return settings.patience_for_names if self.instance.has_named_colors() else 1

    def owes_more(self, value: float, theory: Theory) -> bool:
        """With two general matroids, the guarantee is a theorem without an algorithm."""
        return len(theory.irreducible()) > 1 and value > (theory.existence_bound() or inf)


class FewestEqualClasses(FewestColors):
    """That q equal classes are impossible says nothing of fewer, so each q is refuted by itself."""

    def __init__(self, instance: Instance, options: Options) -> None:
        super().__init__(instance, options)
        classes = instance.equal and instance.equal.classes
        #: How many nonempty classes there have to be, if that is given.
        self.given = classes and min(classes, instance.n)
        self.most = min(self.most, self.given or instance.n)
        self.enough = min(self.enough, self.most)
        #: The proof against each number of classes that has one.
        self.refutations: dict[int, Any] = {}

    def first_proof(self) -> Any:
        return proofs.CountFromSizes(self.given) if self.given else super().first_proof()

    def target_at_bound(self, standing: Standing, targets_enough: bool) -> int:
        return int(standing.bound)

    def next_target(self, standing: Standing) -> int:
        """The largest number below the best that is not refuted. At the latest it is the bound."""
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
    no_value = 0

    def __init__(self, instance: Instance, options: Options) -> None:
        super().__init__(instance, options)
        self.size = instance.size or 0
        self.enough = self.wanted or 0
        self.stops_at_answer = self.wanted is not None

    def is_better(self, value: float, other: float) -> bool:
        return value > other

    def value(self, solution: Sequence[int]) -> int:
        return len(set(solution) - {UNCOLORED})

    def first_proof(self) -> Any:
        return proofs.PackingBottleneck(self.size, range(self.instance.n), [])

    def solution(self, found: Sequence[int]) -> list[int]:
        """Of a partial coloring, the classes that are full."""
        sizes = Counter(found)
        return [c if sizes[c] == self.size else UNCOLORED for c in found]

    def bound_from(self, proof: Any) -> Any:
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


class FilledCells(Criterion):
    """The value is 1 once there is an arrangement, and the bound is 0 once there can be none."""

    no_value = 0
    enough = 1
    stops_at_answer = True

    def is_better(self, value: float, other: float) -> bool:
        return value > other

    def value(self, solution: Sequence[int]) -> int:
        return 1

    def first_proof(self) -> Any:
        return proofs.Open()

    def first_solution(self) -> None:
        return None

    def target_at_bound(self, standing: Standing, targets_enough: bool) -> int:
        return 1

    def next_target(self, standing: Standing) -> int:
        return 1

    def describe(self, target: int, standing: Standing) -> str:
        return "for the cells"

    def pairs(self) -> int:
        assert self.instance.layout is not None
        return sum(map(len, self.instance.layout.lines))

    def patience(self, standing: Standing, settings: Settings) -> float:
        return settings.patience_for_names


class BestValue(Criterion):
    """The solution of another question, with a given number of classes, whose objective is least.

    Its stages have no aim: they look at the board's value as they go.
    """

    no_value = inf
    stops_at_answer = False

    def __init__(self, instance: Instance, options: Options) -> None:
        super().__init__(instance, options)
        assert instance.objective is not None
        self.objective = instance.objective
        #: No value is further from 0.
        self.enough = sum(sum(map(abs, row)) for row in self.objective.values)
        self.enough *= len(instance.layout.pool_of) if instance.layout else 1

    def is_better(self, value: float, other: float) -> bool:
        return value < other

    def value(self, solution: Sequence[int]) -> int:
        row = self.objective.row
        if self.instance.layout is not None:
            return sum(row(cell)[x] for cell, x in enumerate(solution))
        classes = color_classes(solution).items()
        return self.objective.of_loads([sum(map(row(c).__getitem__, X)) for c, X in classes])

    def first_proof(self) -> Any:
        return proofs.NoBound()

    def bound_from(self, proof: Any) -> Any:
        """That there is no solution at all is left to the question without the objective."""
        return proof if isinstance(proof, proofs.NoSolution) or proof.bound <= self.enough else None

    def first_solution(self) -> None:
        return None

    def describe(self, target: int, standing: Standing) -> str:
        return "for the objective"

    def patience(self, standing: Standing, settings: Settings) -> float:
        return settings.patience_for_objective


def criterion_of(instance: Instance, options: Options) -> Criterion:
    """The only place that tells from an instance what is asked of it."""
    if instance.objective is not None:
        return BestValue(instance, options)
    if instance.layout is not None:
        return FilledCells(instance, options)
    if instance.size is not None:
        return MostSets(instance, options)
    return (FewestEqualClasses if instance.equal else FewestColors)(instance, options)

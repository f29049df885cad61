"""Whether a proof's solution is one, and what its value is."""

from collections import Counter, defaultdict
from collections.abc import Collection, Mapping, Sequence
from fractions import Fraction
from typing import Any

from ..basics import require
from .inequalities import different_positions, whole_numbers
from .instance import Arrangement, Coloring, Instance, Objective, Packing

#: The elements of each color, set or line.
Classes = Mapping[int, Sequence[int]]


def value_of(instance: Instance, solution: Any) -> int | Fraction:
    """Return the value of a solution, and reject the proof if it is none.

    That is the objective, or else the number of nonempty classes or the sum of their weights. An
    arrangement without costs has the value 0.
    """
    question = instance.question
    if isinstance(question, Coloring):
        return _value_of_coloring(instance, question, solution)
    if isinstance(question, Packing):
        return _value_of_packing(instance, question, solution)
    if isinstance(question, Arrangement):
        return _value_of_arrangement(instance, question, solution)
    return _value_of_fractional_coloring(instance, *solution)


def _require_classes(instance: Instance, classes: Classes) -> None:
    """Reject the proof unless each set is independent in the matroids of its color, and has no conflict."""
    colors_of = defaultdict(set)
    for color, elements in classes.items():
        is_independent = all(M.rank(elements) == len(elements) for M in instance.matroids_of(color))
        require(is_independent, "a class of the solution is dependent")
        for e in elements:
            colors_of[e].add(color)
    has_conflict = any(not colors_of[e].isdisjoint(colors_of[f]) for e, f in instance.conflicts)
    require(not has_conflict, "a class of the solution holds a conflict")


def _value_of_coloring(instance: Instance, question: Coloring, solution: Any) -> int:
    """Return the value of a coloring, which is the list of the color of each element."""
    colors = whole_numbers(solution)
    require(len(colors) == instance.n, "the solution does not color each element")
    classes = defaultdict(list)
    for e, color in enumerate(colors):
        is_a_color = color >= 0 and (color < question.named or question.has_more_colors)
        is_allowed = is_a_color and question.may_take(e, color)
        require(is_allowed, "an element has a color that it may not take")
        classes[color].append(e)
    _require_classes(instance, classes)

    sizes = {color: len(elements) for color, elements in classes.items()}
    if question.sizes is not None:
        # The given sizes add up to the number of elements, so then the other colors have the size 0.
        has_sizes = all(size == question.sizes[color] for color, size in sizes.items())
        require(has_sizes, "a class of the solution has another size than is given")
    if question.is_equal and sizes:
        are_equal = max(sizes.values()) - min(sizes.values()) <= 1
        has_count = question.prescribed_count(instance.n) in (None, len(sizes))
        require(are_equal and has_count, "the classes of the solution are not equal")

    objective = instance.objective
    if objective is None:
        return len(classes)
    require(len(classes) <= objective.classes, "the solution has too many classes")
    return _objective(objective, classes, question.usable_colors())


def _objective(objective: Objective, classes: Classes, colors: Collection[int]) -> int:
    """Return the sum of the loads of these nonempty classes, or in a balance the largest.

    The solution is filled up with empty classes of the other `colors`, and at best with those that are
    not weighed. If that takes a weighed one, its load 0 counts. If no class is weighed, the value is 0.
    """
    rows = {color: objective.row(color) for color in classes}
    loads = [sum(row[e] for e in classes[color]) for color, row in rows.items() if row is not None]
    if not objective.is_balance:
        return sum(loads)
    spare = [color for color in colors if color not in classes and objective.row(color) is None]
    has_weighed_empty_class = len(classes) + len(spare) < objective.classes
    if has_weighed_empty_class or objective.has_empty_class or not loads:
        loads.append(0)
    return max(loads)


def _value_of_packing(instance: Instance, question: Packing, solution: Any) -> int:
    """Return the value of a packing, which is the list of its sets."""
    sets = [list(elements) for elements in solution]
    different_positions([e for elements in sets for e in elements], instance.n)
    require(all(len(elements) == question.size for elements in sets), "a set has another size")
    classes = dict(enumerate(sets))
    _require_classes(instance, classes)
    if instance.objective is None:
        return len(sets)
    require(len(sets) == instance.objective.classes, "the solution has another number of sets")
    return _objective(instance.objective, classes, colors=())


def _value_of_arrangement(instance: Instance, question: Arrangement, solution: Any) -> int:
    """Return the cost of an arrangement, which is the list of the entry of each cell."""
    entries = whole_numbers(solution)
    require(len(entries) == len(question.pool_of), "the solution does not fill each cell")
    are_candidates = all(e in question.candidates(cell) for cell, e in enumerate(entries))
    require(are_candidates, "the entry of a cell is none of its candidates")
    uses = Counter(entries)
    keeps_uses = all(question.min_uses <= uses[e] <= question.max_uses for e in range(instance.n))
    require(keeps_uses, "an element stands in too few or too many cells")
    lines = [
        different_positions([entries[cell] for cell in line], instance.n) for line in question.lines
    ]
    _require_classes(instance, dict(enumerate(lines)))
    if instance.objective is None:
        return 0
    cells = {cell: [e] for cell, e in enumerate(entries)}
    return _objective(instance.objective, cells, colors=())


def _value_of_fractional_coloring(
    instance: Instance, sets: Any, weights: Any, denominator: Any
) -> Fraction:
    """Return the sum of the weights on some classes, which are to be divided by the denominator."""
    sets = [different_positions(elements, instance.n) for elements in sets]
    *weights, denominator = whole_numbers([*weights, denominator])
    require(min(weights, default=0) >= 0 and denominator > 0, "a class has a negative weight")
    _require_classes(instance, dict(enumerate(sets)))
    weight_on = [0] * instance.n
    for elements, weight in zip(sets, weights, strict=True):
        for e in elements:
            weight_on[e] += weight
    require(all(weight >= denominator for weight in weight_on), "an element is not covered")
    return Fraction(sum(weights), denominator)

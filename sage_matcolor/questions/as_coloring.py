"""``as_coloring``."""

from __future__ import annotations

from collections.abc import Hashable, Mapping
from numbers import Integral
from typing import Any

from ..answers.explanation import Explanation
from ..core.model.instance import UNCOLORED, color_classes
from ..problem.classes import class_of_each_element
from ..problem.constraints import read_colors, read_problem
from ..problem.problem import Problem, misreading
from ..results.coloring import Coloring
from ..support.arguments import as_sets
from ..support.labels import brief, sorted_labels


def as_coloring(
    classes: Any,
    *matroids: Any,
    conflicts: Any = None,
    lists: Any = None,
    sizes: Any = None,
    by_color: Any = None,
) -> Coloring:
    """
    Check a coloring that was made elsewhere, and return it as a :class:`Coloring`.

    Its lower bound is the best that takes no search: a dense or a conflicting set.

    INPUT:

    - ``classes`` -- a collection of classes, or a dict from element to color, any hashable
    - the others are as for :func:`color`

    EXAMPLES::

        sage: as_coloring([[0, 1], [2, 3]], matroids.Uniform(2, 4))
        Coloring of 4 elements with 2 colors (optimal)
        sage: as_coloring({0: "a", 1: "a", 2: "a", 3: "b"}, matroids.Uniform(2, 4))
        Traceback (most recent call last):
        ...
        ValueError: the class of color 'a' is dependent in matroid 1: it contains the circuit {0, 1, 2}
    """
    from ..core.schedule import bound_for

    problem = read_problem(matroids, conflicts, lists, sizes=sizes, by_color=by_color)
    if isinstance(classes, Coloring):
        classes = classes.to_dict()
    color_of = class_of_each_element(classes, problem.ground)
    if color_of is not None:
        problem = _with_palette(problem, color_of)
        colors = read_colors(problem, color_of, "classes")
    else:
        colors = _from_classes(problem, as_sets(classes, "classes"))
    if missing := [
        e for e, c in zip(problem.ground.elements, colors, strict=True) if c == UNCOLORED
    ]:
        raise ValueError(f"every element needs a color, and these have none: {brief(missing)}")
    problem.check_classes(color_classes(colors))
    for fault in problem.unequal_faults(color_classes(colors)):
        raise ValueError(fault)
    proof = bound_for(problem.instance(), colors).proof
    account = Explanation(None, ["The coloring was given."])
    coloring = Coloring(problem, colors, proof, lambda: account)
    for fault in coloring.certificate()._faults(problem):
        raise misreading(fault)
    return coloring


def _with_palette(problem: Problem, given: Mapping[Any, Any]) -> Problem:
    for element, label in given.items():
        if not isinstance(label, Hashable) or isinstance(label, (list, set)):
            raise TypeError(
                f"classes must map each element to its color, not {element!r} to {label!r}"
            )
    are_numbers = all(
        isinstance(c, Integral) and int(c) >= 0 and not isinstance(c, bool) for c in given.values()
    )
    if problem.lists is not None or are_numbers:
        return problem
    return problem._replace(palette=sorted_labels(set(given.values())))


def _from_classes(problem: Problem, classes: list[list[Any]]) -> list[int]:
    from ..core.oracles.transversal import Transversal

    colors = [UNCOLORED] * len(problem.ground)
    for i, members in enumerate(classes):
        for element in members:
            x = problem.ground.number(element, f"classes[{i}]")
            if colors[x] not in (UNCOLORED, i):
                raise ValueError(f"{element!r} is in classes[{colors[x]}] and in classes[{i}]")
            colors[x] = i
    if problem.lists is None:
        return colors
    # Each class needs a color of its own from all of its lists: a matching.
    common: list[list[int]] = [[] for _ in classes]
    for i, xs in color_classes(colors).items():
        on_all = sorted(set.intersection(*(set(problem.lists[x]) for x in xs)))
        common[i] = [c for c in on_all if problem.room(c, xs) == len(xs)]
    matching = Transversal(common).new_set()
    for i in color_classes(colors):
        if not matching.fits(i):
            reason = (
                "that it fits in"
                if problem.sizes or problem.by_color
                else "that is on all of its lists"
            )
            raise ValueError(f"no color is left for classes[{i}] {reason}")
        matching.add(i)
    return [matching.set_of.get(i, UNCOLORED) for i in colors]

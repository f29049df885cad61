"""``as_coloring``.

Inside this module, elements and colors are numbers, and a coloring is the list of each element's
color. The problem's *palette* holds the user's label of each color, if the colors have labels.

Lists, sizes and ``by_color`` each name the colors, and the problem then has ``lists``, if only full
ones. ``problem.room(c, members)`` is how many of the members color c can take, by its size and its
matroids. ``check_classes`` raises a ``ValueError`` if classes break a constraint, except that of
equal sizes, for which ``unequal_faults`` yields the faults.
"""

from __future__ import annotations

from collections.abc import Hashable, Mapping, Sequence
from numbers import Integral
from typing import Any

from ..core.model.instance import UNCOLORED, color_classes
from ..problem.classes import class_of_each_element
from ..problem.constraints import read_colors, read_problem
from ..problem.problem import Problem, require_no_fault
from ..results.coloring import Coloring
from ..results.unchecked import Explanation
from ..support.arguments import as_sets
from ..support.labels import GroundSet, brief, sorted_labels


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
    from ..core.solve import bound_for

    problem = read_problem(matroids, conflicts, lists, sizes=sizes, by_color=by_color)
    if isinstance(classes, Coloring):
        classes = classes.to_dict()
    # This is a dict from element to color, or None if the classes are a collection of sets.
    color_of = class_of_each_element(classes, problem.ground)
    if color_of is None:
        colors = _colors_of_classes(problem, as_sets(classes, "classes"))
    else:
        problem = _with_palette(problem, color_of)
        # This gives each element the number of its color, or UNCOLORED if the dict lacks it.
        colors = read_colors(problem, color_of, "classes")
    _require_whole_coloring(problem, colors)

    # Only the stages that prove quick bounds run here.
    proof = bound_for(problem.instance(), colors).proof
    explanation = Explanation(None, ["The coloring was given."])
    coloring = Coloring(problem, colors, proof, lambda: explanation)
    # The classes have been checked. This checks the bound's proof against the user's matroids.
    coloring.certificate()._require_no_misreading()
    return coloring


def _require_whole_coloring(problem: Problem, colors: Sequence[int]) -> None:
    """Raise a ``ValueError`` unless each element has a color, and all constraints are met."""
    uncolored = [x for x, c in enumerate(colors) if c == UNCOLORED]
    if uncolored:
        shown = brief(problem.ground.labels(uncolored))
        raise ValueError(f"every element needs a color, and these have none: {shown}")
    classes = color_classes(colors)
    problem.check_classes(classes)
    require_no_fault(problem.unequal_faults(classes))


def _with_palette(problem: Problem, color_of: Mapping[Any, Any]) -> Problem:
    """Return the problem with the dict's values as its palette, if it needs one for them.

    No new palette is needed if other arguments name the colors, and ``read_colors`` then refuses any
    other value. Nor is one if all values are whole numbers from 0 on, which stand for themselves.
    A value that cannot name a color, such as a list, is a ``TypeError``.
    """
    for element, label in color_of.items():
        if not isinstance(label, Hashable) or isinstance(label, (list, set)):
            raise TypeError(
                f"classes must map each element to its color, not {element!r} to {label!r}"
            )
    if problem.lists is not None or all(map(_is_natural_number, color_of.values())):
        return problem
    return problem._replace(palette=sorted_labels(set(color_of.values())))


def _is_natural_number(label: Any) -> bool:
    return isinstance(label, Integral) and int(label) >= 0 and not isinstance(label, bool)


def _colors_of_classes(problem: Problem, classes: list[list[Any]]) -> list[int]:
    """Return each element's color, for classes that were given without their colors."""
    class_of = _position_of_class(problem.ground, classes)
    if problem.lists is None:
        return class_of
    color_of_class = _match_colors(problem, color_classes(class_of), len(classes))
    return [color_of_class.get(i, UNCOLORED) for i in class_of]


def _position_of_class(ground: GroundSet, classes: list[list[Any]]) -> list[int]:
    """Return for each element the position of the class that holds it, or ``UNCOLORED``.

    A label that is no element, or is in two classes, is a ``ValueError``.
    """
    class_of = [UNCOLORED] * len(ground)
    for i, members in enumerate(classes):
        for element in members:
            x = ground.number(element, f"classes[{i}]")
            if class_of[x] not in (UNCOLORED, i):
                raise ValueError(f"{element!r} is in classes[{class_of[x]}] and in classes[{i}]")
            class_of[x] = i
    return class_of


def _match_colors(
    problem: Problem, classes: Mapping[int, Sequence[int]], count: int
) -> Mapping[int, int]:
    """Return a different color for each of the classes, whose positions are below ``count``.

    No class is empty. A color suits a class if it is on the lists of all its members, and has room for
    them all. So the colors are a matching, which the oracle of a transversal matroid finds. If there is
    none, a ``ValueError`` is raised.

    Its elements are the positions of the classes, and its sets are the colors. A class ``fits`` if
    it can be matched together with the earlier ones, which may change their colors. ``set_of`` is
    the matching.
    """
    from ..core.oracles.transversal import Transversal

    assert problem.lists is not None
    suitable: list[list[int]] = [[] for _ in range(count)]
    for i, members in classes.items():
        on_all_lists = set.intersection(*(set(problem.lists[x]) for x in members))
        suitable[i] = [c for c in sorted(on_all_lists) if problem.room(c, members) == len(members)]
    matching = Transversal(suitable).new_set()
    for i in classes:
        if matching.fits(i):
            matching.add(i)
        elif problem.sizes or problem.by_color:
            raise ValueError(f"no color is left for classes[{i}] that it fits in")
        else:
            raise ValueError(f"no color is left for classes[{i}] that is on all of its lists")
    return matching.set_of

"""Describing a counterexample to the display, which draws plain data.

The *given* matroids are the real ones of the statement, and the others were found for its unknowns.

A ``Substitution`` holds the statement and what was found. Its ``problem_of_given_matroids()`` is
the given part with the graph and the lists that were found, and its ``whole_problem()`` has the
matroids that were found too. A problem's ``adapters`` are ``None`` if it was loaded from a file
that could not hold its matroids, and its ``layout`` is ``None`` unless it is an arrangement.
``flat_presentation`` gives a matroid's rank, and flats that tell its independent sets.
"""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

from ...adapters import Adapter, adapt
from ...display.descriptions import Classes, NamedMatroid
from ...display.options import PlotOptions
from ...display.views import plot_classes, plot_matroids
from ...problem.problem import Problem
from ...results.certificates.base import Certificate
from ...results.shapes import plane_of, shapes_of
from ...support.labels import GroundSet, counted
from ..stating.substitution import Substitution
from .flat_presentation import flat_presentation
from .wording import conclusion, given_names


def counterexample_picture(
    counterexample: Substitution,
    certificate: Certificate | None,
    view: str | None,
    typed_options: dict[str, Any],
) -> Any:
    """Return the picture that ``Verdict.plot`` describes, for a false statement.

    ``certificate`` shows that the question has no answer, and is ``None`` for a claimed condition.

    By default each matroid is drawn by itself, with any lists and precoloring written below. A
    ``view``, or one of Sage's options for graphs (``options.graph``), asks for one drawing of the
    whole instead. The certificate makes that, so that it marks the elements to blame. If there is
    none, or it would draw the cells of an arrangement, the elements are drawn as one class.

    If a loaded verdict lacks its given matroids, that drawing is made from the certificate's
    problem. Without a certificate, ``whole_problem`` then raises a ``ValueError``.
    """
    options = PlotOptions(typed_options)
    problem = counterexample.problem_of_given_matroids()
    note = _capitalized(conclusion(counterexample.statement, holds=False)) + "."
    if view is None and not options.graph:
        description = _as_one_class(problem, note)._replace(reasons=_color_constraints(problem))
        return plot_matroids(_each_matroid(counterexample), description, options)

    # One drawing of the whole instance was asked for.
    if problem.adapters is None and certificate is not None:
        whole = certificate._problem  # a loaded verdict may lack its given matroids
    else:
        whole = counterexample.whole_problem()
    if certificate is not None and problem.layout is None:
        # The same proof, on the problem whose matroids are to be drawn.
        on_whole_problem = type(certificate)(whole, certificate._proof)
        return on_whole_problem.plot(view, **typed_options)
    return plot_classes(_as_one_class(whole, note), view, options)


def _each_matroid(counterexample: Substitution) -> list[NamedMatroid]:
    """Return what is drawn of each matroid: first of those that were found, then of the given ones.

    A title has the matroid's position among those that were passed. Given matroids that a loaded
    verdict lacks are left out.

    ``in_passed_order`` merges the names of the given and the unknown matroids into the user's
    order. No set above ``statement.max_set_size()`` is independent in all unknowns in the ranks
    checked, so the given matroids are drawn only that far.
    """
    statement = counterexample.statement
    problem = statement.problem
    in_passed_order = statement.in_passed_order(given_names(statement), statement.unknown_names())

    def title(name: str) -> str:
        return f"{_capitalized(name)} (matroid {in_passed_order.index(name) + 1})"

    drawn = []
    for name, matroid in zip(statement.unknown_names(), counterexample.matroids, strict=True):
        drawn.append(_named_matroid(title(name), adapt(matroid), problem.ground, max_set_size=None))
    for name, adapter in zip(given_names(statement), problem.adapters or (), strict=False):
        drawn.append(_named_matroid(title(name), adapter, problem.ground, statement.max_set_size()))
    return drawn


def _named_matroid(
    title: str, adapter: Adapter, ground: GroundSet, max_set_size: int | None
) -> NamedMatroid:
    """Return what is drawn of one matroid: its rank and flats, and in rank 3 its points and lines.

    A given matroid comes with ``max_set_size``, above which its sets do not matter. It is shown
    only that far, and only by its flats.

    ``presentation.up_to`` is set if that size is below the rank. The points and lines are the flats
    of rank 1 and 2, which ``plane_of`` finds from an exact oracle.
    """
    presentation = flat_presentation(adapter, ground, max_set_size)
    title += f": rank {presentation.rank}"
    if presentation.up_to:
        title += f", as far as sets of {counted(presentation.up_to, 'element')} show"
    plane = None
    if presentation.rank == 3 and max_set_size is None:
        plane = plane_of(adapter.exact_core(ground.elements))
    return NamedMatroid(title, plane, presentation.flats)


def _capitalized(text: str) -> str:
    """Return the text with a capital first letter. Unlike ``str.capitalize``, it keeps the rest."""
    return text[0].upper() + text[1:]


def _as_one_class(problem: Problem, note: str) -> Classes:
    """Return the whole ground set as a single class, since the display draws elements in classes.

    The class has the key 0, by which the user's options can name it. No element is ``marked``,
    that is, highlighted, and the ``note`` is written below the picture. ``shapes_of`` lets the
    display find a graph, parts or a plane among the matroids, by which it lays the elements out.
    """
    return Classes(
        elements=problem.ground.elements,
        classes=[range(len(problem.ground))],
        names=["the counterexample"],
        keys=[0],
        marked=[],
        note=note,
        shapes=shapes_of(problem),
    )


def _color_constraints(problem: Problem) -> list[tuple[str, Sequence[int]]]:
    """Return each given color and each list, in words, with the elements that have it.

    A precolored element is named under its color alone. If ``has_given_lists`` is false, the lists
    only hold all the colors that another argument has named, and are not shown.
    """
    precoloring = problem.precoloring or {}
    elements_by_words: dict[str, list[int]] = {}
    for x in range(len(problem.ground)):
        if x in precoloring:
            words = f"given {problem.color_name(precoloring[x])}"
        elif problem.lists and problem.has_given_lists:
            colors = ", ".join(str(problem.color_label(color)) for color in problem.lists[x])
            words = f"the list {{{colors}}} for"
        else:
            continue
        elements_by_words.setdefault(words, []).append(x)
    return list(elements_by_words.items())

"""Describing classes and a proof to the display."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from typing import Any

from ..display.descriptions import Classes
from ..display.options import Options
from ..display.views import plot_classes
from ..reading.problem import Problem
from .shapes import shapes_of


def picture(
    problem: Problem,
    classes: Sequence[tuple[Any, str, Sequence[int]]],
    proof: Callable[[], Any] | None,
    view: str | None,
    given: dict[str, Any],
    in_full: bool = False,
) -> Any:
    """``classes`` are triples of a key, a name and the members. ``proof`` gives what to highlight.

    With ``in_full``, its argument is shown too.
    """
    options, marked, note, reasons = Options(given), [], "", []
    if proof is not None:
        found = proof()
        marked = [problem.ground.number(e, "the certificate") for e in found.elements()]
        note = f"In black: {found._caption()}."
        if in_full:
            note, reasons = (
                f"In black: the elements of the proof. {found.explain()}",
                found._reasons(),
            )
    keys, names = [key for key, _, _ in classes], [name for _, name, _ in classes]
    members = [xs for _, _, xs in classes]
    description = Classes(
        problem.ground.elements, members, names, keys, marked, note, shapes_of(problem), reasons
    )
    return plot_classes(description, view, options)

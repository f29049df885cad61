"""Drawing some classes, and the elements of a certificate among them.

The display knows nothing of problems or certificates. This module turns them into the plain data
that it takes, in which the elements are numbers.
"""

from __future__ import annotations

from collections.abc import Callable, Sequence
from typing import Any, Protocol

from ..display.descriptions import Classes
from ..display.options import PlotOptions
from ..display.views import plot_classes
from ..problem.problem import Problem
from .shapes import shapes_of


class DrawnCertificate(Protocol):
    """What a picture needs of a certificate. Certificates import this module, so it cannot name them."""

    def elements(self) -> Any: ...

    def _outline(self) -> str: ...

    def _reasons(self) -> Any: ...

    def _caption(self) -> str: ...


def picture(
    problem: Problem,
    classes: Sequence[tuple[Any, str, Sequence[int]]],
    proof: Callable[[], DrawnCertificate] | None,
    view: str | None,
    given: dict[str, Any],
    in_full: bool = False,
) -> Any:
    """Return the Sage ``Graphics`` of some classes of a problem's elements.

    - ``classes`` -- for each class: the user's key for it, its name, and its elements' numbers
    - ``proof`` -- ``None``, or a function that returns the certificate whose elements are drawn in
      black. That may take seconds, so it is called only after the options have been checked.
    - ``view``, ``given`` -- the view and the options that the user passed to ``plot``
    - ``in_full`` -- whether the certificate's argument is shown, and not just its caption

    ``PlotOptions`` checks the options. The certificate may be one of another problem, so its
    elements are looked up by their labels. Its ``_reasons`` are the named sets on which its
    argument rests. ``shapes_of`` offers the graphs, parts and the like by which the matroids can be
    drawn. ``plot_classes`` draws the description in the ``view``, or chooses one if that is ``None``.
    """
    options = PlotOptions(given)
    marked = []  # the numbers of the elements that are drawn in black
    note = ""  # the text below the picture
    reasons = []
    if proof is not None:
        certificate = proof()
        marked = [problem.ground.number(e, "the certificate") for e in certificate.elements()]
        if in_full:
            note = f"In black: the elements of the proof. {certificate._outline()}"
            reasons = certificate._reasons()
        else:
            note = f"In black: {certificate._caption()}."
    description = Classes(
        elements=problem.ground.elements,
        classes=[members for _key, _name, members in classes],
        names=[name for _key, name, _members in classes],
        keys=[key for key, _name, _members in classes],
        marked=marked,
        note=note,
        shapes=shapes_of(problem),
        reasons=reasons,
    )
    return plot_classes(description, view, options)

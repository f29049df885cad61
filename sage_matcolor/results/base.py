"""What every result and every certificate has.

Each holds its ``Problem``: the user's ground set, matroids and further constraints. It keeps its
own data in the *numbers* of the elements, 0, 1, ..., and turns them into the user's labels only to
show them. A *fault* is a sentence that says what is wrong with a result. The checks are generators
of faults, so that a right result yields none.
"""

from __future__ import annotations

from collections.abc import Iterator
from typing import Any

from sage.structure.sage_object import SageObject

from ..display.tables import latex_paragraph
from ..problem.problem import Problem
from ..support.storage import Immutable, Stored


def raise_first_fault(faults: Iterator[str]) -> None:
    """Raise a ``ValueError`` with the first fault, if there is one. The later checks do not run."""
    fault = next(faults, None)
    if fault is not None:
        raise ValueError(fault)


class Presented(SageObject):
    """Something that a user is shown. Each subclass also has ``verify``, ``explain`` and ``plot``."""

    _problem: Problem

    def matroids(self) -> list[Any]:
        """
        Return the matroids that were passed, in their order.

        EXAMPLES::

            sage: M, P = examples.k4_obstruction()
            sage: color(M, P).matroids() == [M, P]
            True
        """
        self._problem.matroids()  # which raises an error if a loaded result lacks them
        return list(self._problem.given)

    def show(self, *view: Any, **options: Any) -> None:
        """
        Show the picture of ``plot``, which takes the same arguments.

        EXAMPLES::

            sage: color(matroids.CompleteGraphic(4)).show("forests")  # random
        """
        self.plot(*view, **options).show()

    def _latex_(self) -> str:
        return latex_paragraph(f"{self._repr_()}.")


class Result(Stored, Immutable, Presented):
    """An answer to a question. It never changes, and it can be saved."""

    def __ne__(self, other: Any) -> bool:
        return not self == other

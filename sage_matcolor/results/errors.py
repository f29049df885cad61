"""A proved "no", and "not decided". They are never confused."""

from __future__ import annotations

from typing import Any

from ..core.basics.options import DECIDE, Options
from ..support.storage import Stored


class ProvedNo(Stored, ValueError):
    """The base of the errors that say that there is no solution, and hold the proof of that."""

    def __init__(self, message: str, certificate: Any) -> None:
        super().__init__(message)
        self.certificate = certificate

    def _data(self) -> dict[str, Any]:
        return {"message": str(self), "certificate": self.certificate}


class NotColorableError(ProvedNo):
    """
    A proved "no". The attribute ``certificate`` holds the proof.

    EXAMPLES::

        sage: try:
        ....:     color(*examples.k4_obstruction(), max_colors=2)
        ....: except NotColorableError as error:
        ....:     print(error.certificate.verify())
        True
    """

    _stored_as = "NotColorableError"


class NotPackableError(ProvedNo):
    """
    A proved "no" of :func:`pack`. The attribute ``certificate`` holds the proof.

    EXAMPLES::

        sage: try:
        ....:     pack(*examples.k4_obstruction(), count=2)
        ....: except NotPackableError as error:
        ....:     print(error.certificate.upper_bound(), error.certificate.verify())
        1 True
    """

    _stored_as = "NotPackableError"


class NotArrangeableError(ProvedNo):
    """
    A proved "no" of :func:`arrange`. The attribute ``certificate`` holds the proof.

    EXAMPLES::

        sage: try:
        ....:     arrange(matroids.Uniform(2, 4), cells="abc", lines=["abc"])
        ....: except NotArrangeableError as error:
        ....:     print(error.certificate.cells(), error.certificate.verify())
        ['a', 'b', 'c'] True
    """

    _stored_as = "NotArrangeableError"


class SearchLimitError(Stored, RuntimeError):
    """
    "Not decided": the search ended with neither a solution nor a proof that there is none.

    The attribute ``best`` is the best :class:`Coloring` found, or ``None``, and
    ``lower_bound`` is the number of colors proved necessary. From :func:`pack`, ``best`` is a
    :class:`Packing`, and ``lower_bound`` its number of sets. From :func:`arrange` and :func:`check_all_matroids`
    they are ``None`` and 0.

    From :func:`fractional_chromatic_number`, ``best`` is ``None``, and the number lies between the
    rational numbers ``lower_bound`` and ``upper_bound``. From the other calls, ``upper_bound`` is ``None``.

    EXAMPLES::

        sage: try:
        ....:     color(*examples.k4_obstruction(), max_colors=2, algorithm="greedy")
        ....: except SearchLimitError as error:
        ....:     print(len(error.best), error.lower_bound)
        3 2
    """

    _stored_as = "SearchLimitError"

    def __init__(self, message: str, best: Any, lower_bound: Any, upper_bound: Any = None) -> None:
        super().__init__(message)
        self.best = best
        self.lower_bound = lower_bound
        self.upper_bound = upper_bound

    def _data(self) -> dict[str, Any]:
        data = {"message": str(self), "best": self.best, "lower_bound": self.lower_bound}
        if self.upper_bound is not None:
            data["upper_bound"] = self.upper_bound
        return data


def undecided(question: str, options: Options, reason: str, best: Any, bound: int) -> Exception:
    """Return the ``SearchLimitError`` which says that ``question`` is left open for this ``reason``.

    ``best`` and ``bound`` become its attributes ``best`` and ``lower_bound``. If the run had a budget
    of steps, the message names the algorithm that has none.
    """
    message = f"{question} is not decided, because {reason}"
    if options.algorithm not in ("exact", DECIDE):
        message += '; algorithm="exact" goes on until it is decided'
    return SearchLimitError(message, best, bound)

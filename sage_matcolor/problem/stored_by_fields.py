"""Reading the problem in an early pickle of a ``ColoringStep``, which lists its fields in order."""

from __future__ import annotations

from typing import Any

from .problem import Problem

_FIELDS = ("conflicts", "palette", "lists", "positions", "precoloring", "given")


class ProblemByFields:
    """What such a pickle calls in order to make its problem. No object has this class."""

    def __new__(cls, ground: Any, adapters: Any, *values: Any) -> Any:
        """Return the ``Problem`` with these fields. Any later ones had their defaults in a step."""
        fields = dict(zip(_FIELDS, values, strict=False))
        return Problem.unconstrained(ground, adapters)._replace(**fields)

"""The only code that knows Sage's matroid classes: one adapter for each.

An *adapter* holds one of the user's matroids, and translates it for the rest of the package.
``base.py`` says what an adapter does, and ``adapt`` chooses the one for a matroid.

A class that has no adapter still works, through its rank function. To make it quick, subclass
``Adapter``, let ``core`` build an oracle from the matroid's data, and enter the subclass in
``_adapter_by_class_name``. ``LaminarAdapter`` is a short model. All else has a default.
"""

from __future__ import annotations

from collections.abc import Callable
from functools import cache, partial
from typing import Any

from sage.matroids.matroid import Matroid

from .base import Adapter, GeneralAdapter, UnknownAdapter, known_class_name

__all__ = ["Adapter", "adapt"]


def adapt(matroid: Any, caller: str = "color") -> Adapter:
    """Return a new adapter for a matroid, and raise a ``TypeError`` for anything else.

    ``caller`` names the public function that the user called. The error suggests a call of it.
    """
    if not isinstance(matroid, Matroid):
        from .hints import not_a_matroid_message

        raise TypeError(not_a_matroid_message(matroid, caller))
    make_adapter = _adapter_by_class_name().get(known_class_name(matroid), UnknownAdapter)
    return make_adapter(matroid)


@cache
def _adapter_by_class_name() -> dict[str, Callable[[Any], Adapter]]:
    """Return, for the name of each matroid class that we can read, what makes its adapter.

    The keys are names because an older Sage lacks some of the classes, and because importing them
    all takes time. Each value is called with the matroid. The adapter of a matroid that holds other
    matroids is also given ``adapt``, to apply it to those.

    ``known_class_name`` gives the empty name for a user's subclass, which may have other ranks than
    its data say. So that gets the ``UnknownAdapter``, which only asks for ranks.
    """
    from . import combinatorial, graphic, linear, unions, wrappers

    return {
        "GraphicMatroid": graphic.GraphicAdapter,
        "CycleMatroid": graphic.CycleAdapter,
        "BicircularMatroid": graphic.BicircularAdapter,
        "PartitionMatroid": combinatorial.HiddenPartitionAdapter,
        "CapacitatedPartitionMatroid": combinatorial.PartitionAdapter,
        "LaminarMatroid": combinatorial.LaminarAdapter,
        "TransversalMatroid": combinatorial.TransversalAdapter,
        "Gammoid": combinatorial.GammoidAdapter,
        "CircuitClosuresMatroid": combinatorial.CircuitClosuresAdapter,
        "BasisMatroid": combinatorial.BasisAdapter,
        "CircuitsMatroid": combinatorial.CircuitsAdapter,
        "FlatsMatroid": GeneralAdapter,
        "LinearMatroid": linear.linear_adapter,
        "BinaryMatroid": linear.BinaryAdapter,
        "TernaryMatroid": linear.TernaryAdapter,
        "QuaternaryMatroid": linear.SmallFieldAdapter,
        "RegularMatroid": linear.regular_adapter,
        "Columns": linear.ColumnsAdapter,
        "MinorMatroid": partial(wrappers.MinorAdapter, adapt=adapt),
        "DualMatroid": partial(wrappers.DualAdapter, adapt=adapt),
        "MatroidUnion": partial(unions.UnionAdapter, adapt=adapt),
        "Pullback": partial(wrappers.PullbackAdapter, adapt=adapt),
    }

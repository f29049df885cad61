"""Reading the hypotheses ``field``, ``graphic``, ``cographic`` and ``regular``.

Each names a class of matroids that is closed under minors. From here on a class is known by the name
that the checker has for it, such as ``"graphic"`` or ``"GF(3)"``.
"""

from __future__ import annotations

from collections.abc import Iterable
from typing import Any

from ...checker.all_matroids.classes import BINARY_CLASSES, CLASSES
from ...checker.all_matroids.small_fields import PRIMES
from ...support.keys import has_keys

#: ``field=GF(2)`` is read as this name, and is then kept as the hypothesis ``binary``.
_BINARY = "GF(2)"


def read_flag(value: Any, name: str) -> bool:
    """Return an argument that has to be a truth value."""
    if has_keys(value):  # such as a pandas Series, which cannot be compared with one
        raise TypeError(f"{name} must be True or False, not a {type(value).__name__}")
    if value not in (True, False):
        raise TypeError(f"{name} must be True or False, not {value!r}")
    return bool(value)


def read_classes(field: Any, graphic: Any, cographic: Any, regular: Any) -> list[str]:
    """Return the names of the classes that these arguments ask for."""
    flags = {"graphic": graphic, "cographic": cographic, "regular": regular}
    names = [name for name, value in flags.items() if read_flag(value, name)]
    if field is not None:
        names.append(f"GF({_order_of(field)})")
    return names


def _order_of(field: Any) -> int:
    """Return the number of elements of a user's field, which has to be one of the small finite ones."""
    if not hasattr(field, "is_field"):
        raise TypeError(f"field must be a finite field, such as GF(3), not {field!r:.80}")
    if not (field.is_field() and field.is_finite() and field.order() in PRIMES):
        raise ValueError(
            f"field must be a finite field with at most {max(PRIMES)} elements, not {field!r:.80}"
        )
    return int(field.order())


def are_binary(names: Iterable[str]) -> bool:
    """Return whether one of these classes has only binary matroids."""
    return any(name == _BINARY or name in BINARY_CLASSES for name in names)


def in_fixed_order(names: Iterable[str]) -> tuple[str, ...]:
    """Return each of these classes once, so that equal hypotheses have equal data. GF(2) is left out."""
    present = set(names)
    return tuple(name for name in CLASSES if name in present)

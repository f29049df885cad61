"""Whole numbers that are too long for JSON, which Python refuses to write or read in decimal."""

from __future__ import annotations

from typing import Any

#: Python's default allows 4300 digits.
_TOO_LONG = 10**4300


def encoded(value: Any) -> Any:
    """Return a number, or nested lists of numbers, with each long one as a hexadecimal string."""
    if isinstance(value, (list, tuple)):
        return type(value)(map(encoded, value))
    if isinstance(value, int) and not -_TOO_LONG < value < _TOO_LONG:
        return hex(value)
    return value


def decoded(value: Any) -> Any:
    """Return the numbers that ``encoded`` was given."""
    if isinstance(value, (list, tuple)):
        return type(value)(map(decoded, value))
    return int(value, 16) if isinstance(value, str) else value

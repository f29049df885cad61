"""Costs and weights as exact numbers, and their totals as decimals.

A *decimal* is a number that was given in floating point, or as a ``Decimal``.
"""

from __future__ import annotations

from decimal import Decimal
from fractions import Fraction
from numbers import Integral, Rational, Real
from typing import Any

from sage.rings.integer import Integer

from ..support.labels import short_text

Number = int | Fraction

#: A Python float tells apart all decimals with at most so many digits.
_FLOAT_DIGITS = 15
#: The precision of a Python float, and of a decimal that is typed into Sage.
_FLOAT_BITS = 53


def is_symbolic(value: Any) -> bool:
    """Return whether the value is a symbolic expression, without importing that part of Sage."""
    return type(value).__module__.startswith("sage.symbolic.")


def is_real(value: Any) -> bool:
    """Return whether the value is an integer, a fraction or a decimal."""
    return isinstance(value, (Real, Decimal)) and not isinstance(value, bool)


def exact_number(value: Any) -> tuple[Number, bool]:
    """Return the value as an exact number, and whether it was a decimal.

    Raise a ``TypeError`` for what is no real number, and a ``ValueError`` for an infinity, a NaN or
    a symbolic expression such as sqrt(2). The message lacks its subject: it starts with "must be".

    A decimal is read as the shortest one that rounds to it, so 0.1 is 1/10. For a float of moderate
    size that is just its ``repr``, taken from ``float`` since a subclass such as NumPy's may print
    its type too. A NaN fails the test of size, and so is refused further down.
    """
    if isinstance(value, float) and abs(value) < 10**_FLOAT_DIGITS:  # the usual case, kept quick
        return Fraction(Decimal(float.__repr__(value))), True
    number = _without_symbols(value)
    if not is_real(number):
        raise TypeError(f"must be an integer, a fraction or a float, not {short_text(value)}")
    if isinstance(number, Integral):
        return int(number), False
    if isinstance(number, Rational):
        return _fraction(number), False
    try:
        return Fraction(*_decimal(number).as_integer_ratio()), True
    except (ArithmeticError, ValueError):
        raise _not_finite(value) from None


def _not_finite(value: Any) -> ValueError:
    return ValueError(f"must be a finite rational number, not {short_text(value)}")


def _without_symbols(value: Any) -> Any:
    """Return the number that a symbolic expression holds, and any other value as it is."""
    if type(value).__module__ == "sage.rings.infinity":
        raise _not_finite(value)
    if not is_symbolic(value):
        return value
    if not value.is_numeric() or not is_real(value.pyobject()):
        raise _not_finite(value)
    return value.pyobject()


def _fraction(value: Any) -> Fraction:
    """Return a rational number of Sage, or of any other library, as a ``Fraction``."""
    if callable(value.numerator):  # as in Sage
        return Fraction(int(value.numerator()), int(value.denominator()))
    return Fraction(int(value.numerator), int(value.denominator))


def _decimal(value: Any) -> Decimal:
    """Return the decimal that a floating-point number stands for.

    That is the shortest one that rounds to it, so 0.1 is 1/10 and no two floats are read as one
    number. A whole number whose shortest form has over 15 digits, such as 2.0**60, is read as its
    exact value. An infinity or a NaN is left for the caller to refuse.
    """
    if isinstance(value, Decimal):
        return value
    if not isinstance(value, float) and hasattr(value, "exact_rational"):
        # This is a ``RealNumber`` of Sage, which may be more precise or larger than any float. It is
        # read as a float only if it has a float's precision, and comes back unchanged from one.
        if value.prec() != _FLOAT_BITS or value.parent()(float(value)) != value:
            return _decimal_of_sage_real(value)
        value = float(value)
    if not isinstance(value, float):  # such as NumPy's shorter floats, which print as they should
        return Decimal(str(value))
    shortest = Decimal(repr(float(value)))
    digits = len(shortest.normalize().as_tuple().digits)
    if value.is_integer() and digits > _FLOAT_DIGITS:
        return Decimal(int(value))
    return shortest


def _decimal_of_sage_real(value: Any) -> Decimal:
    """Return the printed form of a ``RealNumber``, with more digits if it needs them to round to it."""
    text = repr(value)
    digits = len(Decimal(text).as_tuple().digits)
    while Decimal(text).is_finite() and value.parent()(text) != value:
        digits += 1
        text = value.str(digits=digits)
    return Decimal(text)


def decimal_text(number: Fraction) -> str | None:
    """Return the number with a decimal point and all its digits, or ``None`` if they never end.

    They end just if the denominator is 2^a 5^b, and then there are max(a, b) places after the
    point. A whole number gets no point.
    """
    denominator = Integer(number.denominator)
    places = int(max(denominator.valuation(2), denominator.valuation(5)))
    scaled = abs(number) * 10**places
    if scaled.denominator != 1:
        return None
    digits = str(Integer(scaled.numerator)).zfill(places + 1)
    sign = "-" if number < 0 else ""
    if places == 0:
        return sign + digits
    return f"{sign}{digits[:-places]}.{digits[-places:]}"

"""The field of a matrix: the rationals or GF(p), perhaps with a root z of a polynomial adjoined.

The rationals or GF(p) are the *prime field*, and that polynomial is the *modulus*. A polynomial is the
list of its whole coefficients, with the constant first. If the modulus has the degree d, an element
of the field is a polynomial in z with d coefficients. A prime field is given the modulus z, so d = 1.
"""

from collections.abc import Sequence
from typing import Any

from ...basics import number, require
from .base import one_for_each
from .spans import ModularSpan

#: Python reads and prints no number of more than 4300 digits.
MAX_COEFFICIENT = 10**4000
#: These two limits keep the tests of a field quick.
MAX_DEGREE = 64
MAX_ORDER = 2**1024
#: The bases in the test of Miller and Rabin.
_SMALL_PRIMES = 2, 3, 5, 7, 11, 13, 17, 19, 23, 29, 31, 37, 41


class Field:
    """A field, with its characteristic `p`, its `modulus`, and the `degree` of that."""

    def __init__(self, characteristic: Any, modulus: Any) -> None:
        self.p = number(characteristic, 0, MAX_ORDER)
        require(self.p == 0 or _is_probable_prime(self.p), "a characteristic is no prime")
        self.is_prime_field = modulus is None
        self.modulus = [0, 1] if modulus is None else self._coefficients(modulus)
        self.degree = number(len(self.modulus) - 1, 1, MAX_DEGREE)
        if self.p == 0:  # matrices.py says why this modulus need not be irreducible
            require(self.modulus[-1] != 0, "a modulus has the leading coefficient 0")
        else:
            require(self.p**self.degree <= MAX_ORDER, "a finite field is too large")
            require(self.modulus[-1] == 1, "the modulus of a finite field is not monic")
            require(self._is_irreducible(), "the modulus of a finite field is reducible")

    def _coefficients(self, values: Any) -> list[int]:
        """Return the values, which have to be whole numbers, and residues in a finite field."""
        least, most = (0, self.p - 1) if self.p else (-MAX_COEFFICIENT, MAX_COEFFICIENT)
        return [number(value, least, most) for value in values]

    def read_vector(self, entries: Any, height: int) -> list[int]:
        """Return the coefficients of a vector's entries, one entry after the other."""
        entries = one_for_each(entries, height)
        if self.is_prime_field:
            return self._coefficients(entries)
        return self._coefficients(c for entry in entries for c in one_for_each(entry, self.degree))

    def entries(self, vector: list[int]) -> list[list[int]]:
        """Return the entries of a vector that `read_vector` has returned."""
        return [vector[i : i + self.degree] for i in range(0, len(vector), self.degree)]

    def times_z(self, element: Sequence[int]) -> list[int]:
        """Return the element times z, and times the leading coefficient of the modulus.

        That further factor avoids fractions. It is 1 in a finite field. The multiple of the modulus
        that is subtracted here cancels the term with z^d.
        """
        *lower_terms, leading = self.modulus
        *shifted, top = 0, *element
        product = [leading * s - top * m for s, m in zip(shifted, lower_terms, strict=True)]
        return [c % self.p for c in product] if self.p else product

    def _product(self, a: list[int], b: list[int]) -> list[int]:
        """Return the product of two elements in characteristic p, by Horner's rule."""
        product = [0] * self.degree
        for coefficient in reversed(b):
            pairs = zip(self.times_z(product), a, strict=True)
            product = [(u + coefficient * v) % self.p for u, v in pairs]
        return product

    def _is_irreducible(self) -> bool:
        """Tell whether the modulus f is irreducible over GF(p), by Berlekamp's criterion.

        The map a -> a^p is linear on the polynomials modulo f. It is injective just if f has no
        repeated factor. The space that it fixes has one dimension for each irreducible factor.
        """
        one = [1] + [0] * (self.degree - 1)
        z_to_the_p = one
        for bit in format(self.p, "b"):  # by repeated squaring
            z_to_the_p = self._product(z_to_the_p, z_to_the_p)
            if bit == "1":
                z_to_the_p = self.times_z(z_to_the_p)
        images = ModularSpan(self.p, self.degree)  # of the map
        differences = ModularSpan(self.p, self.degree)  # of the map less the identity
        image = one  # that of z^i
        for i in range(self.degree):
            images.add(image)
            differences.add([c - 1 if j == i else c for j, c in enumerate(image)])
            image = self._product(image, z_to_the_p)
        return len(images.basis) == self.degree and len(differences.basis) == self.degree - 1

    def name(self) -> str:
        """Return the name of the field, without its modulus."""
        if self.p == 0:
            return "the rationals" if self.is_prime_field else "a number field"
        return f"GF({self.p})" if self.degree == 1 else f"GF({self.p}^{self.degree})"


def polynomial_text(coefficients: Sequence[int]) -> str:
    """Return a polynomial in z as it is usually written, such as "z^2 - 3*z + 1"."""
    terms = []
    for exponent, coefficient in reversed(list(enumerate(coefficients))):
        power = "z" if exponent == 1 else f"z^{exponent}"
        if coefficient == 0:
            continue
        if exponent == 0:
            terms.append(str(coefficient))
        elif abs(coefficient) == 1:
            terms.append(power if coefficient == 1 else f"-{power}")
        else:
            terms.append(f"{coefficient}*{power}")
    return " + ".join(terms).replace("+ -", "- ") or "0"


def _is_probable_prime(p: int) -> bool:
    """Tell whether p passes the test of Miller and Rabin, as every prime does.

    Write p - 1 = odd · 2^k. Modulo a prime, 1 has only the square roots 1 and -1. So by Fermat's
    theorem, the power a^odd is 1, or it is -1 after fewer than k squarings. A few huge numbers pass
    without being prime, and `ModularSpan` says why even those give no wrong rank.
    """
    if p <= _SMALL_PRIMES[-1]:
        return p in _SMALL_PRIMES
    odd, k = p - 1, 0
    while odd % 2 == 0:
        odd, k = odd // 2, k + 1
    for a in _SMALL_PRIMES:
        powers = [pow(a, odd, p)]
        for _ in range(k - 1):
            powers.append(powers[-1] ** 2 % p)
        if powers[0] != 1 and p - 1 not in powers:
            return False
    return True

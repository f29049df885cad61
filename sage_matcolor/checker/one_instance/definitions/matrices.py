"""The matroid of the columns of a matrix over a finite field, the rationals or a number field.

All elimination is done over the prime field. Let the field have the generator z, whose modulus f has
the degree d (fields.py). A column v is written as the coefficients of all its entries. Over the prime
field, its multiples are spanned by the d vectors v, zv, ..., z^(d-1) v, which we call its *block*. So
a block raises the dimension of a span of blocks by 0 if its column depends on theirs, and else by d.

Over the rationals nobody tests that f is irreducible. Instead the proof is rejected if a block raises
the dimension by anything but 0 or d. That makes the rank right for every complex root z of f:

- A column that adds 0 is a combination of earlier ones modulo f, and so it is one at the root.
- The columns that add d have no relation modulo f. Let g be the minimal polynomial of the root. A
  relation modulo g, multiplied by f / g, would be one modulo f. So they are independent at the root.
"""

from collections.abc import Collection, Iterable, Iterator, Sequence
from typing import Any

from ...basics import require
from ...values import fields
from .base import GreedyMatroid, counted, one_for_each
from .fields import Field, polynomial_text
from .spans import ModularSpan, RationalSpan

#: Rational vectors are first tried modulo this prime. Any prime is sound, and a large one seldom fails.
_TRIAL_PRIME = 2**31 - 1


class Linear(GreedyMatroid):
    """A set is independent if its columns are linearly independent."""

    def __init__(self, data: Any, n: int) -> None:
        _, p, modulus, columns = fields(data, "kind", "characteristic", "modulus", "columns")
        self.field = Field(p, modulus)
        columns = one_for_each(columns, n)
        self.height = len(columns[0]) if columns else 0
        self.columns = [self.field.read_vector(column, self.height) for column in columns]

    def gains(self, elements: Iterable[int]) -> Iterator[bool]:
        """An element raises the rank just if its column is outside the span of the earlier blocks."""
        length = self.height * self.field.degree
        span = ModularSpan(self.field.p, length) if self.field.p else RationalSpan()
        for x in elements:
            block = self._block(x)
            # If the column lies in the span, so do its multiples.
            is_outside = len(span.basis) < length and span.add(next(block))
            if is_outside:
                require(all(map(span.add, block)), "the modulus of a number field is reducible")
            yield is_outside

    def rank(self, elements: Collection[int]) -> int:
        """Return the rank. In characteristic 0, a quicker trial modulo a prime often settles it.

        Whole vectors that are independent modulo a prime are independent. So if the blocks are
        independent or span everything modulo the prime, they do so over the rationals.
        """
        if self.field.p == 0:
            most = min(len(elements), self.height)
            trial = ModularSpan(_TRIAL_PRIME, self.height * self.field.degree)
            for x in elements:
                for vector in self._block(x):
                    trial.add(vector)
                if len(trial.basis) == most * self.field.degree:
                    return most
        return super().rank(elements)

    def _block(self, x: int) -> Iterator[list[int]]:
        """Yield the column v of the element x, and then zv, ..., z^(d-1) v up to nonzero factors."""
        vector = self.columns[x]
        yield vector
        for _ in range(self.field.degree - 1):
            vector = [c for entry in self.field.entries(vector) for c in self.field.times_z(entry)]
            yield vector

    def summary(self) -> str:
        return (
            f"the matroid of a matrix with {counted(self.height, 'row')} over {self.field.name()}"
        )

    def described(self, labels: Sequence[str]) -> list[str]:
        field = self.field.name()
        if not self.field.is_prime_field:
            field += f", where z is a root of {polynomial_text(self.field.modulus)}"
        lines = [f"A set is independent if its vectors are linearly independent over {field}:"]
        for label, column in zip(labels, self.columns, strict=True):
            entries = map(polynomial_text, self.field.entries(column))
            lines.append(f"  {label} is ({', '.join(entries)})")
        return lines

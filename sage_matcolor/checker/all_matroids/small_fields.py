"""Matrices over the fields with at most 9 elements, and which matroids they represent.

An element of the field with q = p^d elements is a number below q. Its digits in base p are the
coefficients of a polynomial in z, with the constant last. So 0 and 1 are themselves. If d > 1, then
z is a root of the polynomial that `_POWER_OF_Z` gives.

A matroid is given by its bases, each as the number whose bits are its elements. Fix one basis B. Row
operations bring any matrix that represents the matroid into *standard form*, in which the columns of B
are the unit vectors. Each row then belongs to an element of B. A set T of as many elements as B is a
basis just if a *determinant* is not zero: that of the rows B - T and the columns T - B.
"""

from collections.abc import Collection, Sequence
from functools import cache

from ..basics import members, subsets

#: The prime p of each field, by its order.
PRIMES = {2: 2, 3: 3, 4: 2, 5: 5, 7: 7, 8: 2, 9: 3}
#: z^d in the fields of the order p^d with d > 1: z^2 = z + 1, z^3 = z + 1 and z^2 = z + 1.
_POWER_OF_Z = {4: 2 + 1, 8: 2 + 1, 9: 3 + 1}

#: A place in a standard form: the element of its row, and that of its column.
Place = tuple[int, int]


class SmallField:
    """The field with q elements, by its tables: `plus[a][b]`, `times[a][b]` and `negative[a]`."""

    def __init__(self, q: int) -> None:
        self.q = q
        self.p = PRIMES[q]
        self.plus = [[self._sum(a, b) for b in range(q)] for a in range(q)]
        self.times = [[self._product(a, b) for b in range(q)] for a in range(q)]
        self.negative = [row.index(0) for row in self.plus]

    def _sum(self, a: int, b: int) -> int:
        """Return a + b, which is added digit by digit and without carries."""
        if a == 0 or b == 0:
            return a + b
        return self._sum(a // self.p, b // self.p) * self.p + (a + b) % self.p

    def _product(self, a: int, b: int) -> int:
        """Return a · b by Horner's rule: if b = c · z + k for a digit k, it is (a · c) · z + k · a."""
        if b == 0:
            return 0
        c, k = divmod(b, self.p)
        # To multiply by z shifts the digits. One that is shifted out counts so many times z^d.
        shifted_out, product = divmod(self._product(a, c) * self.p, self.q)
        for _ in range(shifted_out):
            product = self._sum(product, _POWER_OF_Z[self.q])
        for _ in range(k):
            product = self._sum(product, a)
        return product


small_field = cache(SmallField)


class _StandardForm:
    """A standard form that is filled place by place, and compared with the bases of a matroid."""

    def __init__(self, q: int, n: int, bases: Collection[int]) -> None:
        self.field = small_field(q)
        self.bases = set(bases)
        self.B = min(bases)
        everything = (1 << n) - 1
        #: All places, column by column.
        self.places = [(b, x) for x in members(everything ^ self.B) for b in members(self.B)]
        self._entries: dict[Place, int] = {}
        #: For each place, the sets T whose determinant has its last row and its last column there.
        self._ending_at: dict[Place, list[int]] = {place: [] for place in self.places}
        for T in subsets(everything, self.B.bit_count()):
            if T != self.B:
                last_row = (self.B & ~T).bit_length() - 1
                last_column = (T & ~self.B).bit_length() - 1
                self._ending_at[last_row, last_column].append(T)
        self._determinants = {self.B: 1}

    def fits(self, place: Place, entry: int) -> bool:
        """Put the entry in its place, and tell whether each determinant that this completes is right.

        All earlier places have to be filled with entries that fit.
        """
        self._entries[place] = entry
        _, x = place
        plus, times, negative = self.field.plus, self.field.times, self.field.negative
        for T in self._ending_at[place]:
            determinant = 0
            for b in members(self.B & ~T):  # Laplace's expansion by the column x
                smaller = self._determinants[T ^ (1 << x) ^ (1 << b)]
                # Each new term negates the earlier ones. So the signs alternate, and the last is +.
                determinant = plus[negative[determinant]][times[self._entries[b, x]][smaller]]
            if (determinant != 0) != (T in self.bases):
                return False
            self._determinants[T] = determinant
        return True


def represents(q: int, columns: Sequence[Sequence[int]], bases: Collection[int]) -> bool:
    """Tell whether the matroid of these columns over the field with q elements has just these bases."""
    form = _StandardForm(q, len(columns), bases)
    plus, times, negative = form.field.plus, form.field.times, form.field.negative
    rows = [list(row) for row in zip(*columns, strict=True)]
    for i, b in enumerate(members(form.B)):  # the elimination of Gauss and Jordan
        candidates = [j for j in range(i, len(rows)) if rows[j][b] != 0]
        if not candidates:
            return False  # the columns of B are dependent
        pivot_row = rows.pop(candidates[0])
        inverse = times[pivot_row[b]].index(1)
        pivot_row = [times[inverse][entry] for entry in pivot_row]
        for row in rows:
            multiple = times[negative[row[b]]]
            row[:] = [plus[u][multiple[v]] for u, v in zip(row, pivot_row, strict=True)]
        rows.insert(i, pivot_row)
    if any(any(row) for row in rows[form.B.bit_count() :]):
        return False  # the columns of B do not span the others
    row_of = dict(zip(members(form.B), rows, strict=False))
    return all(form.fits((b, x), row_of[b][x]) for b, x in form.places)


def is_representable(q: int, n: int, bases: Collection[int]) -> bool:
    """Tell whether some matrix over the field with q elements has the matroid with these bases.

    All standard forms are tried, up to the scaling of rows and columns. The entry at (b, x) is nonzero
    just if B - b + x is a basis. Think of each nonzero entry as an edge between b and x. Scaling can
    make all entries of a forest 1, so an entry that closes no cycle with earlier ones is taken to be 1.
    """
    form = _StandardForm(q, n, bases)
    choices: list[Sequence[int]] = []
    component = list(range(n))
    for b, x in form.places:
        if form.B ^ (1 << b) ^ (1 << x) not in form.bases:
            choices.append([0])
        elif component[b] == component[x]:
            choices.append(range(1, q))
        else:
            choices.append([1])
            component = [component[b] if c == component[x] else c for c in component]

    def can_fill_from(i: int) -> bool:
        if i == len(form.places):
            return True
        return any(form.fits(form.places[i], a) and can_fill_from(i + 1) for a in choices[i])

    return can_fill_from(0)

"""``RankSum``: sums of ranks in unknown matroids, which become conditions when they are compared.

The only conditions that speak of a matroid have the form "X has rank at least j". The rank of X is the
number of the j ≥ 1 for which that holds. So a comparison of two sums becomes a condition of the form
"at least so many of these hold". A set is an integer, whose bit x stands for element number x. Inside
a quantifier's call on a variable, it may also be a ``SetTerm``, and the comparison is then only written.

``Condition("rank", (M, X, j))`` says that X has rank at least j in M. ``Condition("at least", k,
parts)`` says that k or more of the parts hold, counted with repeats, which is always so if k ≤ 0.
``M._rank_bounds(X)`` gives a lower and an upper bound on the rank of X, which hold in every matroid
that M stands for.
"""

from __future__ import annotations

from typing import Any, NoReturn

from sage.structure.sage_object import SageObject

from ...core.basics.bitsets import members
from ...support.arguments import as_integer, is_number
from ...support.labels import brief
from ...support.storage import Immutable
from .conditions import MAX_PARTS, Condition, conjunction, labels_of, negation, only_written
from .set_terms import SetTerm
from .written import UnknownMatroid, Written

#: The triple (factor, M, X) stands for factor · rank(X) in the ``AnyMatroid`` M.
Term = tuple[int, UnknownMatroid, Any]
#: A sum prints no more terms than this.
_SHOWN_TERMS = 8


class RankSum(Immutable, SageObject):
    """
    What ``M.rank(X)`` returns for an :class:`AnyMatroid`.

    Such ranks and whole numbers can be added, subtracted and multiplied by whole numbers. A
    comparison of two sums is a :class:`Condition`.

    EXAMPLES::

        sage: M = AnyMatroid("abc")
        sage: submodular = M.rank("ab") + M.rank("bc") >= M.rank("abc") + M.rank("b"); submodular
        Condition: rank({'a', 'b'}) + rank({'b', 'c'}) >= rank({'a', 'b', 'c'}) + rank({'b'})
        sage: check_all_matroids(M, claim=submodular).holds()
        True
    """

    def __init__(self, terms: list[Term], constant: int = 0) -> None:
        # Users' pickles hold these two attributes by name, and the terms as plain triples.
        self._terms = terms
        self._constant = constant

    def __add__(self, other: Any) -> RankSum:
        other = _as_sum(other)
        return RankSum(self._terms + other._terms, self._constant + other._constant)

    def __mul__(self, factor: Any) -> RankSum:
        k = as_integer(factor, "the factor of a rank", least=None)
        terms = [(k * old_factor, M, X) for old_factor, M, X in self._terms]
        return RankSum(terms, k * self._constant)

    __radd__ = __add__
    __rmul__ = __mul__

    def __neg__(self) -> RankSum:
        return self * -1

    def __sub__(self, other: Any) -> RankSum:
        return self + -_as_sum(other)

    def __rsub__(self, other: Any) -> RankSum:
        return -self + _as_sum(other)

    def _collected_terms(self) -> list[Term]:
        """Return the terms, with those of one matroid and one set added up."""
        # Two equal AnyMatroids are still two unknowns, so they are told apart by their identity.
        collected: dict[tuple[int, int], Term] = {}
        for factor, M, X in self._terms:
            key = id(M), X
            if key in collected:
                earlier_factor, _, _ = collected[key]
                factor += earlier_factor
            collected[key] = factor, M, X
        return list(collected.values())

    def _is_not_negative(self) -> Condition:
        """Return the condition that this sum is at least 0.

        The hypotheses put each rank between two bounds, and so give the sum a least possible value. For
        a positive factor f, each j above the lower bound adds f to that if the rank is at least j. For a
        negative one, each such j up to the upper bound adds -f if the rank is below j. So the sum is its
        least value plus the number of the true conditions in a list that has each of those abs(f) times.
        """
        least_value = self._constant
        parts: list[Condition] = []
        for factor, M, X in self._collected_terms():
            least, most = M._rank_bounds(X)
            if len(parts) + abs(factor) * (most - least) > MAX_PARTS:
                raise ValueError("the sum of ranks is too large to state; use smaller factors")
            reaches = [Condition("rank", (M, X, j)) for j in range(least + 1, most + 1)]
            if factor > 0:
                least_value += factor * least
                gains = reaches
            else:
                least_value += factor * most
                gains = list(map(negation, reaches))
            if gains:  # otherwise the factor may be too large for Python to repeat a list by it
                parts += gains * abs(factor)
        return Condition("at least", -least_value, parts)

    def _expanded(self, sign: str, other: RankSum) -> Condition:
        """Return the expanded form of "<self> <sign> <other>", which says that some differences are not negative.

        Ranks are whole numbers, so a > b says that a - b - 1 is not negative.
        """
        if sign == "!=":
            return negation(self._expanded("=", other))
        differences = []
        if sign in (">=", ">", "="):
            differences.append(self - other - (1 if sign == ">" else 0))
        if sign in ("<=", "<", "="):
            differences.append(-self + other - (1 if sign == "<" else 0))
        return conjunction([difference._is_not_negative() for difference in differences])

    def _as_written(self) -> tuple[Any, ...]:
        """Return the sum as a detail of a written condition: its terms with their sets by labels, and its constant."""
        terms = tuple(
            (factor, M, X if isinstance(X, SetTerm) else labels_of(M, X))
            for factor, M, X in self._terms
        )
        return terms, self._constant

    def _compared(self, sign: str, other: Any) -> Condition:
        """Return the condition "<self> <sign> <other>"."""
        other = _as_sum(other)
        written = Written("compare", (self._as_written(), sign, other._as_written()))
        if any(isinstance(X, SetTerm) for _, _, X in self._terms + other._terms):
            return only_written(written)
        return self._expanded(sign, other)._written_as(written)

    def __ge__(self, other: Any) -> Condition:
        return self._compared(">=", other)

    def __gt__(self, other: Any) -> Condition:
        return self._compared(">", other)

    def __le__(self, other: Any) -> Condition:
        return self._compared("<=", other)

    def __lt__(self, other: Any) -> Condition:
        return self._compared("<", other)

    def __eq__(self, other: Any) -> Any:
        return self._compared("=", other)

    def __ne__(self, other: Any) -> Any:
        return self._compared("!=", other)

    def __hash__(self) -> int:
        return id(self)

    def __bool__(self) -> NoReturn:
        raise TypeError(
            "the rank in an unknown matroid is not known yet; compare it, as in M.rank(X) > 0"
        )

    def _repr_(self) -> str:
        """Return the sum as a text, with its first few terms and then its constant, unless that is 0.

        A sum with no terms and the constant 0 is the empty text.
        """
        texts = []
        for factor, M, X in self._terms[:_SHOWN_TERMS]:
            subset = "…" if isinstance(X, SetTerm) else brief(M._ground.labels(members(X)))
            rank = f"rank({subset})"
            texts.append(rank if factor == 1 else f"{factor}·{rank}")
        if len(self._terms) > _SHOWN_TERMS:
            texts.append("…")
        if self._constant:
            texts.append(str(self._constant))
        return " ".join([*texts[:1], *map(_with_operator, texts[1:])])


def _with_operator(summand: str) -> str:
    """Return the text of a summand that is not the first, with "+" or "−" before it."""
    if summand.startswith("-"):
        return "− " + summand.removeprefix("-").removeprefix("1·")
    return "+ " + summand


def _as_sum(value: Any) -> RankSum:
    """Return a sum as it is, and a whole number as a sum with no terms. Refuse anything else."""
    if isinstance(value, RankSum):
        return value
    if not is_number(value):
        raise TypeError(f"a rank goes with ranks and whole numbers, not with {value!r:.80}")
    return RankSum([], as_integer(value, "a number beside a rank", least=None))

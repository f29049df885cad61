"""``RankSum``: sums of ranks in unknown matroids, which become conditions when they are compared."""

from __future__ import annotations

from typing import Any, NoReturn

from sage.structure.sage_object import SageObject

from ...support.arguments import as_integer, is_number
from ...support.storage import Immutable
from .conditions import MOST_PARTS, Condition, all_of, set_text

#: A factor, an ``AnyMatroid``, and a set as bits.
Term = tuple[int, Any, int]


class RankSum(Immutable, SageObject):
    """
    What ``M.rank(X)`` returns for an :class:`AnyMatroid`.

    Such ranks and whole numbers can be added, subtracted and multiplied by whole numbers. A
    comparison of two sums is a :class:`Condition`.

    EXAMPLES::

        sage: M = AnyMatroid("abc")
        sage: submodular = M.rank("ab") + M.rank("bc") >= M.rank("abc") + M.rank("b"); submodular
        Condition: rank({'a', 'b'}) + rank({'b', 'c'}) ≥ rank({'a', 'b', 'c'}) + rank({'b'})
        sage: check_all_matroids(M, claim=submodular).holds()
        True
    """

    def __init__(self, terms: list[Term], constant: int = 0) -> None:
        self._terms, self._constant = terms, constant

    def __add__(self, other: Any) -> RankSum:
        other = _as_sum(other)
        return RankSum(self._terms + other._terms, self._constant + other._constant)

    def __mul__(self, factor: Any) -> RankSum:
        k = as_integer(factor, "the factor of a rank", least=None)
        return RankSum([(k * own, M, X) for own, M, X in self._terms], k * self._constant)

    __radd__, __rmul__ = __add__, __mul__

    def __neg__(self) -> RankSum:
        return self * -1

    def __sub__(self, other: Any) -> RankSum:
        return self + -_as_sum(other)

    def __rsub__(self, other: Any) -> RankSum:
        return -self + _as_sum(other)

    def _is_not_negative(self) -> Condition:
        """A rank is the number of the j ≥ 1 that it reaches, so this counts such conditions."""
        factors: dict[tuple[int, int], Term] = {}
        for factor, M, X in self._terms:
            factors[id(M), X] = factors.get((id(M), X), (0,))[0] + factor, M, X
        needed, parts = -self._constant, list[Condition]()
        for factor, M, X in factors.values():
            least, most = M._rank_bounds(X)
            if len(parts) + abs(factor) * (most - least) > MOST_PARTS:
                raise ValueError("the sum of ranks is too large to state; use smaller factors")
            steps = [Condition("rank", (M, X, j)) for j in range(least + 1, most + 1)]
            if steps:
                parts += steps * factor if factor > 0 else [~step for step in steps] * -factor
            needed -= factor * (least if factor > 0 else most)
        return Condition("at least", needed, parts)

    def _compared(self, sign: str, other: Any, *differences: RankSum) -> Condition:
        found: Condition = all_of([difference._is_not_negative() for difference in differences])
        return found._described(lambda: f"{self} {sign} {other}")

    def __ge__(self, other: Any) -> Condition:
        return self._compared("≥", other, self - other)

    def __gt__(self, other: Any) -> Condition:
        return self._compared(">", other, self - other - 1)

    def __le__(self, other: Any) -> Condition:
        return self._compared("≤", other, -self + other)

    def __lt__(self, other: Any) -> Condition:
        return self._compared("<", other, -self + other - 1)

    def __eq__(self, other: Any) -> Any:
        return self._compared("=", other, self - other, -self + other)

    def __ne__(self, other: Any) -> Any:
        return (~(self == other))._described(lambda: f"{self} ≠ {other}")

    def __hash__(self) -> int:
        return id(self)

    def __bool__(self) -> NoReturn:
        raise TypeError(
            "the rank in an unknown matroid is not known yet; compare it, as in M.rank(X) > 0"
        )

    def _repr_(self) -> str:
        texts = [
            f"{factor}·rank({set_text(M, X)})".removeprefix("1·")
            for factor, M, X in self._terms[:8]
        ]
        texts += ["…"] * (len(self._terms) > 8) + [str(self._constant)] * bool(self._constant)
        return " + ".join(texts).replace("+ -1·", "− ").replace("+ -", "− ")


def _as_sum(value: Any) -> RankSum:
    if isinstance(value, RankSum):
        return value
    if not is_number(value):
        raise TypeError(f"a rank goes with ranks and whole numbers, not with {value!r:.80}")
    return RankSum([], as_integer(value, "a number beside a rank", least=None))

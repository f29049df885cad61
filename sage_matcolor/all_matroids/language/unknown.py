"""``AnyMatroid``: hypotheses that stand for every matroid that meets them."""

from __future__ import annotations

from collections.abc import Hashable, Iterator, Sequence
from fractions import Fraction
from math import isfinite
from typing import TYPE_CHECKING, Any

from sage.matroids.matroid import Matroid
from sage.structure.sage_object import SageObject

from ...core.basics.bitsets import bitset, members
from ...support.arguments import as_family, as_integer, as_short_list, is_number
from ...support.labels import GroundSet, brief, counted, listed, sorted_labels
from ...support.storage import Immutable, Stored
from .properties import Properties

if TYPE_CHECKING:
    from ..prover.statement import Minor, Unknown

MOST_ELEMENTS = 64
NO_MATROID = "no matroid meets the hypotheses: "
_LARGEST_MINOR = 14
#: No collection in a statement has more items, even with repeats.
_MOST_ITEMS = 200_000


class AnyMatroid(Properties, Stored, Immutable, SageObject):
    """
    Every loopless matroid on a ground set that meets some hypotheses.

    It is no Sage matroid, but an argument for :func:`check_all_matroids`. Its methods, such as
    :meth:`is_basis`, return a :class:`Condition` on this very object.

    INPUT:

    - ``groundset`` -- a collection of elements, or n for 0, ..., n - 1
    - ``rank`` -- (default: every rank)
    - ``colorable`` -- (optional) a number k such that \\|X\\| ≤ k · rank(X) for all sets X. If k is
      whole, this says that the matroid has a coloring with k colors. It may be a fraction.
    - ``independent``, ``dependent`` -- sets that are independent, and sets that are not
    - ``girth`` -- (optional) no circuit has fewer elements
    - ``binary`` -- (default: ``False``) whether only binary matroids are meant
    - ``excluded_minors`` -- Sage matroids, none of which is isomorphic to a minor

    EXAMPLES::

        sage: AnyMatroid(6, 3, colorable=2)
        Any matroid of rank 3 on 6 elements that is loopless and has a coloring with 2 colors
        sage: AnyMatroid(6, 2, colorable=2)
        Traceback (most recent call last):
        ...
        ValueError: no matroid meets the hypotheses: with rank=2 and colorable=2, it has at most 4 elements, not 6
    """

    _stored_as = "AnyMatroid"

    def __init__(
        self,
        groundset: Any,
        rank: Any = None,
        *,
        colorable: Any = None,
        independent: Any = (),
        dependent: Any = (),
        girth: Any = None,
        binary: bool = False,
        excluded_minors: Any = (),
    ) -> None:
        self._ground = read_ground_set(groundset)
        self._unknown = read_unknown(
            self._ground, rank, colorable, independent, dependent, girth, binary, excluded_minors
        )

    def groundset(self) -> frozenset[Hashable]:
        """
        Return the ground set.

        EXAMPLES::

            sage: AnyMatroid(3).groundset()
            frozenset({0, 1, 2})
        """
        return frozenset(self._ground.elements)

    def _with(
        self, independent: Any, dependent: Any, girth: Any, binary: Any, excluded_minors: Any
    ) -> AnyMatroid:
        """The same with further hypotheses."""
        own, ground = self._unknown, self._ground

        def together(more: Any, known: Sequence[int], name: str) -> list[Any]:
            known_sets = (ground.labels(members(subset)) for subset in known)
            return [*as_family(more, name, _items), *known_sets]

        both = read_unknown(
            ground,
            own.rank,
            own.colorable,
            together(independent, own.independent, "independent"),
            together(dependent, own.dependent, "dependent"),
            own.girth if girth is None else max(own.girth, as_integer(girth, "girth", 1)),
            own.binary or binary,
            excluded_minors,
        )
        return AnyMatroid._of(ground, both._replace(excluded=[*own.excluded, *both.excluded]))

    def _on(self, ground: GroundSet) -> Unknown:
        """The hypotheses, for another numbering of the same elements."""
        unknown, number = (
            self._unknown,
            [ground.number(e, "AnyMatroid") for e in self._ground.elements],
        )
        independent, dependent = (
            sorted(bitset(number[x] for x in members(S)) for S in sets)
            for sets in (unknown.independent, unknown.dependent)
        )
        return unknown._replace(independent=independent, dependent=dependent)

    def _repr_(self) -> str:
        properties = listed(hypotheses(self._unknown, self._ground))
        return f"Any {kind_of(self._unknown, len(self._ground))} that {properties}"

    def __eq__(self, other: Any) -> bool:
        return isinstance(other, AnyMatroid) and self._data() == other._data()

    def __ne__(self, other: Any) -> bool:
        return not self == other

    def __hash__(self) -> int:
        return hash(self._ground.elements)

    def _data(self) -> dict[str, Any]:
        return {"elements": self._ground.elements, "hypotheses": self._unknown.data()}

    @classmethod
    def _of(cls, ground: GroundSet, unknown: Unknown) -> AnyMatroid:
        made = cls(1)
        made._ground, made._unknown = ground, unknown
        return made

    @classmethod
    def _from_data(cls, data: dict[str, Any]) -> AnyMatroid:
        from ..prover.statement import Unknown

        return cls._of(GroundSet(data["elements"]), Unknown.from_data(data["hypotheses"]))


def kind_of(unknown: Unknown, n: int, name: str = "") -> str:
    rank = "any rank" if unknown.rank is None else f"rank {unknown.rank}"
    return f"{'binary ' * unknown.binary}matroid {name}{' ' * bool(name)}of {rank} on {counted(n, 'element')}"


def hypotheses(unknown: Unknown, ground: GroundSet, in_full: bool = False) -> list[str]:
    """Each as what the matroid is or has."""
    k, girth = unknown.colorable, unknown.girth
    found = ["is loopless" if girth == 2 else f"has no circuit of fewer than {girth} elements"]
    if k is not None and k.denominator == 1:
        found.append(f"has a coloring with {counted(int(k), 'color')}")
    elif k is not None:
        found.append(f"has |X| ≤ {k} · rank(X) for every set X")
    for sets, word in (unknown.independent, "independent"), (unknown.dependent, "dependent"):
        if sets:
            named = listed([brief(ground.labels(members(S)), len(ground)) for S in sets])
            noun = f"{word} set{'s' * (len(sets) > 1)}"
            is_short = in_full or len(named) <= 60
            found.append(
                f"has the {noun} {named}" if is_short else f"has the {len(sets)} given {noun}"
            )
    for place, (n, bases) in enumerate(unknown.excluded, 1):
        size = f"rank {bases[0].bit_count()} on {counted(n, 'element')}"
        which = f" (excluded minor {place})" * (len(unknown.excluded) > 1)
        found.append(f"has no minor isomorphic to the given matroid of {size}{which}")
    return found


def require_small(count: int, most: int, what: str, subject: str) -> None:
    if count > most:
        raise ValueError(
            f"{subject} is too large to encode: that takes {count:,} {what}, and the limit is {most:,}"
        )


def _items(values: Any, name: str) -> list[Any]:
    return as_short_list(values, name, _MOST_ITEMS)


def as_reusable(hypothesis: Any) -> Any:
    """A hypothesis that can be read for several matroids, even if it came as generators."""
    if isinstance(hypothesis, (Iterator, list, tuple)):
        items = _items(hypothesis, "a hypothesis")
        return [_items(X, "a set") if isinstance(X, Iterator) else X for X in items]
    return hypothesis


def read_ground_set(groundset: Any, name: str = "groundset") -> GroundSet:
    if is_number(groundset):
        groundset = range(as_integer(groundset, name, 1))
    if isinstance(groundset, range) and groundset[MOST_ELEMENTS:]:
        count = (groundset[-1] - groundset[0]) // groundset.step + 1
        require_small(count, MOST_ELEMENTS, "elements", "the matroid")
    try:
        ground = GroundSet(sorted_labels(set(elements := _items(groundset, name))))
    except TypeError as error:
        raise TypeError(f"{name} must be a number, or a collection of hashables: {error}") from None
    if not elements:
        raise ValueError(f"{name} is empty, and a statement needs at least one element")
    require_small(len(ground), MOST_ELEMENTS, "elements", "the matroid")
    return ground


def _fraction(value: Any, name: str) -> Fraction:
    if isinstance(value, (str, bytes, bool)) or not hasattr(value, "__float__"):
        raise TypeError(f"{name} must be a number, such as 2 or 7/3, not {value!r}")
    if not isfinite(value) or value < 1:
        raise ValueError(f"{name} must be at least 1 and finite, not {value!r}")
    try:
        exact = Fraction(str(value))
    except ValueError:
        raise TypeError(f"{name} must be a whole number or a fraction, not {value!r}") from None
    # A float such as 7/3 in plain Python stands for the fraction that it rounds.
    return exact.limit_denominator(10**6) if "." in str(value) else exact


def _sets(ground: GroundSet, given: Any, name: str) -> list[int]:
    return [
        bitset(ground.number(e, f"{name}[{i}]") for e in _items(subset, f"{name}[{i}]"))
        for i, subset in enumerate(as_family(given, name, _items))
    ]


def _minors(given: Any, n: int, rank: int | None) -> list[Minor]:
    """Those that could occur: a minor has no more elements, rank or corank than its matroid."""
    from ...checker.matroids import are_bases
    from ..prover.statement import Minor

    minors = []
    for i, N in enumerate(
        [given] if isinstance(given, Matroid) else _items(given, "excluded_minors")
    ):
        if not isinstance(N, Matroid):
            raise TypeError(f"excluded_minors[{i}] must be a Sage matroid, not {type(N).__name__}")
        if N.size() <= n and (rank is None or N.rank() <= rank <= n - N.full_corank()):
            require_small(N.size(), _LARGEST_MINOR, "elements", f"excluded_minors[{i}]")
            index = GroundSet(sorted_labels(N.groundset())).index
            bases = sorted(bitset(index[e] for e in B) for B in N.bases())
            if not are_bases(bases):
                raise ValueError(
                    f"excluded_minors[{i}] is no matroid: its bases fail the exchange axiom"
                )
            minors.append(Minor(len(index), bases))
    return minors


def read_unknown(
    ground: GroundSet,
    rank: Any,
    colorable: Any,
    independent: Any,
    dependent: Any,
    girth: Any,
    binary: Any,
    excluded_minors: Any,
    colors_name: str = "colorable",
) -> Unknown:
    """A uniform matroid meets what passes here, but for ``dependent``, ``binary`` and minors."""
    from ..prover.statement import Unknown

    n, rank = len(ground), None if rank is None else as_integer(rank, "rank", 1)
    k = None if colorable is None else _fraction(colorable, colors_name)
    least = 2 if girth is None else max(2, as_integer(girth, "girth", 1))
    if binary not in (True, False):
        raise TypeError(f"binary must be True or False, not {binary!r}")
    free, bound = _sets(ground, independent, "independent"), _sets(ground, dependent, "dependent")

    def refuse(reason: str) -> None:
        raise ValueError(NO_MATROID + reason)

    if rank is not None:
        if rank > n:
            refuse(
                f"rank={rank}, but there {'is' if n == 1 else 'are'} only {counted(n, 'element')}"
            )
        if k is not None and k * rank < n:
            most = counted(int(k * rank), "element")
            refuse(f"with rank={rank} and {colors_name}={k}, it has at most {most}, not {n}")
        if least > rank + 1 and n > rank:
            refuse(
                f"with rank={rank}, any {rank + 1} elements hold a circuit, against girth={least}"
            )
        for i, S in enumerate(free):
            if S.bit_count() > rank:
                labels = brief(ground.labels(members(S)))
                refuse(f"independent[{i}] = {labels} has more elements than rank={rank}")
    for i, S in enumerate(bound):
        where = f"dependent[{i}] = {brief(ground.labels(members(S)))}"
        if S.bit_count() < least:
            refuse(f"{where} is too small to hold a circuit, which has at least {least} elements")
        for j in (j for j, T in enumerate(free) if S & T == S):
            refuse(f"{where} lies in independent[{j}]")
    sets = sorted(set(free) - {0}), sorted(set(bound))
    return Unknown(rank, k, *sets, least, bool(binary), _minors(excluded_minors, n, rank))

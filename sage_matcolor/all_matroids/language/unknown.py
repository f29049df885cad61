"""``AnyMatroid``: hypotheses that stand for every matroid that meets them.

This module reads the user's hypotheses, refuses those that plainly contradict each other, and puts them
into words. They are kept as the prover's record of an *unknown* matroid, which has a field for each
argument of ``AnyMatroid``. There the elements are numbered by a ``GroundSet``, and a set is the integer
whose bit x stands for element number x.

That record, an ``Unknown``, has ``rank`` and ``colorable`` (``None`` if not given), ``independent``,
``dependent``, ``girth``, ``binary``, ``classes`` and ``excluded``. An excluded minor is a pair of its
number of elements and its bases.

The readers from other modules raise an error that calls an argument by the name that they are given:

- ``as_integer(value, name, least)`` returns a whole number that is at least ``least``.
- ``as_family(values, name, read)`` lists a collection of collections by ``read``. It refuses a string
  or a dictionary.
- ``ground.number(e, name)`` returns the number of an element, and ``ground.labels`` turns numbers
  back into elements.

``sorted_labels`` orders any hashables, and a ``GroundSet`` numbers them in the order given. In
messages, ``brief`` prints a set, ``counted`` puts a number before its noun, and ``listed`` joins
phrases.
"""

from __future__ import annotations

from collections.abc import Hashable, Iterator, Sequence
from fractions import Fraction
from math import isfinite
from typing import TYPE_CHECKING, Any

from sage.matroids.matroid import Matroid
from sage.structure.sage_object import SageObject

from ...checker.all_matroids.classes import kind_in_words
from ...core.basics.bitsets import bitset, members
from ...support.arguments import as_family, as_integer, as_short_list, is_number
from ...support.labels import GroundSet, brief, counted, listed, sorted_labels
from ...support.storage import Immutable, Stored
from .classes import are_binary, in_fixed_order, read_classes, read_flag
from .properties import Properties

if TYPE_CHECKING:
    from ..prover.statement import ExcludedMinor, Unknown

#: The checker of proofs takes no larger ground set, and no larger excluded minor.
MAX_STATEMENT_ELEMENTS = 64
_MAX_MINOR_ELEMENTS = 14
#: No collection in a statement has more items, even with repeats.
_MAX_ITEMS = 200_000
#: A float such as 7/3 in plain Python stands for the nearest fraction with at most this denominator.
_MAX_DENOMINATOR = 10**6
#: A list of sets that takes more letters is only counted, where a matroid is described briefly.
_SHOWN_LETTERS = 60
#: The beginning of each message that says so.
NO_MATROID = "no matroid meets the hypotheses: "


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
    - ``field`` -- (optional) a finite field with at most 9 elements, over which it is representable
    - ``graphic``, ``cographic``, ``regular`` -- (default: ``False``) whether only matroids of that
      class are meant. With several classes, the matroid is in all of them.
    - ``excluded_minors`` -- Sage matroids, none of which is isomorphic to a minor

    EXAMPLES::

        sage: AnyMatroid(6, 3, colorable=2)
        Any matroid of rank 3 on 6 elements that is loopless and has a coloring with 2 colors
        sage: AnyMatroid(6, 3, graphic=True, cographic=True)
        Any graphic and cographic matroid of rank 3 on 6 elements that is loopless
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
        field: Any = None,
        graphic: bool = False,
        cographic: bool = False,
        regular: bool = False,
        excluded_minors: Any = (),
    ) -> None:
        self._ground = read_ground_set(groundset)
        self._unknown = read_unknown(
            self._ground,
            rank,
            colorable,
            independent,
            dependent,
            girth,
            binary,
            excluded_minors,
            field,
            graphic,
            cographic,
            regular,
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
        self,
        independent: Any,
        dependent: Any,
        girth: Any,
        binary: Any,
        excluded_minors: Any,
        classes: Sequence[str] = (),
    ) -> AnyMatroid:
        """Return an ``AnyMatroid`` that has these hypotheses, as a user gives them, besides this one's.

        The old and the new ones are read together, so that a contradiction between them is refused.
        Of two girths the larger implies the other. The rank and ``colorable`` stay as they are.
        ``classes`` has the names that ``read_classes`` returns.
        """
        old = self._unknown
        ground = self._ground

        def together(new_sets: Any, old_sets: Sequence[int], name: str) -> list[Any]:
            # The new sets come first, so that an error gives their positions as the user wrote them.
            labelled = [ground.labels(members(subset)) for subset in old_sets]
            return [*as_family(new_sets, name, _items), *labelled]

        all_independent = together(independent, old.independent, "independent")
        all_dependent = together(dependent, old.dependent, "dependent")
        larger_girth = old.girth
        if girth is not None:
            larger_girth = max(old.girth, as_integer(girth, "girth", 1))
        joined = read_unknown(
            ground,
            rank=old.rank,
            colorable=old.colorable,
            independent=all_independent,
            dependent=all_dependent,
            girth=larger_girth,
            binary=read_flag(binary, "binary") or old.binary or are_binary(classes),
            excluded_minors=excluded_minors,
        )
        # The old minors are no longer Sage matroids, so they were not read again.
        all_minors = [*old.excluded, *joined.excluded]
        all_classes = in_fixed_order([*old.classes, *classes])
        return AnyMatroid._of(ground, joined._replace(excluded=all_minors, classes=all_classes))

    def _on(self, ground: GroundSet) -> Unknown:
        """Return the hypotheses, with their sets in the numbering that ``ground`` has for the same elements.

        Only ``independent`` and ``dependent`` name elements, and they are kept sorted, so that
        equal hypotheses have equal data. An excluded minor has elements of its own.
        """
        new_number = [ground.number(e, "AnyMatroid") for e in self._ground.elements]

        def renumbered(sets: Sequence[int]) -> list[int]:
            return sorted(bitset(new_number[x] for x in members(S)) for S in sets)

        return self._unknown._replace(
            independent=renumbered(self._unknown.independent),
            dependent=renumbered(self._unknown.dependent),
        )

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
        """Return the plain data that is saved, and by which two objects are compared."""
        return {"elements": self._ground.elements, "hypotheses": self._unknown.data()}

    @classmethod
    def _of(cls, ground: GroundSet, unknown: Unknown) -> AnyMatroid:
        """Return the ``AnyMatroid`` with hypotheses that are already read. They are not checked again."""
        made = cls(1)  # any one will do, since both of its attributes are replaced
        made._ground = ground
        made._unknown = unknown
        return made

    @classmethod
    def _from_data(cls, data: dict[str, Any]) -> AnyMatroid:
        """Return the ``AnyMatroid`` whose ``_data`` this is."""
        from ..prover.statement import Unknown

        return cls._of(GroundSet(data["elements"]), Unknown.from_data(data["hypotheses"]))


# The hypotheses in words


def kind_of(unknown: Unknown, n: int, name: str = "") -> str:
    """Return a phrase such as "binary matroid M of rank 3 on 6 elements". The ``name`` may be left out."""
    noun = kind_in_words(unknown.binary, unknown.classes)
    if name:
        noun += f" {name}"
    rank = "any rank" if unknown.rank is None else f"rank {unknown.rank}"
    return f"{noun} of {rank} on {counted(n, 'element')}"


def hypotheses(unknown: Unknown, ground: GroundSet, in_full: bool = False) -> list[str]:
    """Return a phrase such as "is loopless" for each hypothesis that ``kind_of`` does not name.

    A long list of sets is only counted, unless ``in_full`` is true.

    A girth of 2 only says that there is no loop. The bases of a minor all have its rank as their
    size.
    """
    phrases = []
    if unknown.girth == 2:
        phrases.append("is loopless")
    else:
        phrases.append(f"has no circuit of fewer than {unknown.girth} elements")

    k = unknown.colorable
    if k is not None and k.denominator == 1:  # by Edmonds' theorem, this says the same
        phrases.append(f"has a coloring with {counted(int(k), 'color')}")
    elif k is not None:
        phrases.append(f"has |X| ≤ {k} · rank(X) for every set X")

    if unknown.independent:
        phrases.append(_has_sets(unknown.independent, "independent", ground, in_full))
    if unknown.dependent:
        phrases.append(_has_sets(unknown.dependent, "dependent", ground, in_full))

    for position, (n, bases) in enumerate(unknown.excluded, 1):
        size = f"rank {bases[0].bit_count()} on {counted(n, 'element')}"
        phrase = f"has no minor isomorphic to the given matroid of {size}"
        if len(unknown.excluded) > 1:
            phrase += f" (excluded minor {position})"
        phrases.append(phrase)
    return phrases


def _has_sets(sets: Sequence[int], adjective: str, ground: GroundSet, in_full: bool) -> str:
    """Return a phrase such as "has the independent sets {0, 1} and {2, 3}", or one that only counts them."""
    noun = f"{adjective} sets" if len(sets) > 1 else f"{adjective} set"
    written_out = listed([brief(ground.labels(members(S)), len(ground)) for S in sets])
    if in_full or len(written_out) <= _SHOWN_LETTERS:
        return f"has the {noun} {written_out}"
    return f"has the {len(sets)} given {noun}"


# Reading the user's arguments. An error calls an argument by the ``name`` that is passed with it.


def require_small(count: int, most: int, what: str, subject: str) -> None:
    """Raise a ``ValueError`` if the ``subject`` takes more than ``most`` things, which are called ``what``."""
    if count > most:
        raise ValueError(
            f"{subject} is too large to encode: that takes {count:,} {what}, and the limit is {most:,}"
        )


def _items(values: Any, name: str) -> list[Any]:
    """Return a user's collection as a list. An endless or a very long one is refused."""
    return as_short_list(values, name, _MAX_ITEMS)


def as_reusable(hypothesis: Any) -> Any:
    """Return a hypothesis with lists in the place of its generators, so that several matroids can read it."""
    if not isinstance(hypothesis, (Iterator, list, tuple)):
        return hypothesis
    items = _items(hypothesis, "a hypothesis")
    return [_items(X, "a set") if isinstance(X, Iterator) else X for X in items]


def read_ground_set(groundset: Any, name: str = "groundset") -> GroundSet:
    """Return the elements in sorted order, from a collection of them, or from a number n for 0, ..., n - 1.

    A repeated element counts once. No elements, or more than ``MAX_STATEMENT_ELEMENTS``, are a
    ``ValueError``.
    """
    if is_number(groundset):
        groundset = range(as_integer(groundset, name, 1))
    if isinstance(groundset, range) and groundset[MAX_STATEMENT_ELEMENTS:]:
        # A long range is refused before it is listed. It may be too long even for len().
        count = (groundset[-1] - groundset[0]) // groundset.step + 1
        require_small(count, MAX_STATEMENT_ELEMENTS, "elements", "the matroid")
    try:
        elements = set(_items(groundset, name))
        ground = GroundSet(sorted_labels(elements))
    except TypeError as error:
        raise TypeError(f"{name} must be a number, or a collection of hashables: {error}") from None
    if not elements:
        raise ValueError(f"{name} is empty, and a statement needs at least one element")
    require_small(len(ground), MAX_STATEMENT_ELEMENTS, "elements", "the matroid")
    return ground


def _read_fraction(value: Any, name: str) -> Fraction:
    """Return a user's number, which has to be finite and at least 1, as a fraction.

    A float is read as the nearest fraction with a small denominator, so 2.3333333333333335 is 7/3.
    """
    if isinstance(value, (str, bytes, bool)) or not hasattr(value, "__float__"):
        raise TypeError(f"{name} must be a number, such as 2 or 7/3, not {value!r}")
    if not isfinite(value) or value < 1:
        raise ValueError(f"{name} must be at least 1 and finite, not {value!r}")
    text = str(value)  # the numbers of Python, NumPy and Sage all print as Fraction reads them
    try:
        exact = Fraction(text)
    except ValueError:
        raise TypeError(f"{name} must be a whole number or a fraction, not {value!r}") from None
    if "." in text:  # a float stands for the fraction that it rounds
        return exact.limit_denominator(_MAX_DENOMINATOR)
    return exact


def _read_sets(ground: GroundSet, given: Any, name: str) -> list[int]:
    """Return a user's collection of subsets of the ground set, in the same order and each as bits."""
    sets = []
    for i, subset in enumerate(as_family(given, name, _items)):
        where = f"{name}[{i}]"
        sets.append(bitset(ground.number(e, where) for e in _items(subset, where)))
    return sets


def _read_minors(given: Any, n: int, rank: int | None) -> list[ExcludedMinor]:
    """Return those of the user's excluded minors that a matroid of this rank on n elements could have.

    A minor has no more elements, rank or corank than its matroid. So to exclude a larger one says nothing.
    """
    matroids = [given] if isinstance(given, Matroid) else _items(given, "excluded_minors")
    minors = []
    for i, N in enumerate(matroids):
        name = f"excluded_minors[{i}]"
        if not isinstance(N, Matroid):
            raise TypeError(f"{name} must be a Sage matroid, not {type(N).__name__}")
        if N.size() > n:
            continue
        if rank is not None and (N.rank() > rank or N.full_corank() > n - rank):
            continue
        minors.append(_as_minor(N, name))
    return minors


def _as_minor(N: Matroid, name: str) -> ExcludedMinor:
    """Return a Sage matroid by its bases. They are tested, since Sage lets a user make one of any sets.

    Its elements are numbered in sorted order. ``are_bases`` tells whether some sets are the bases of
    a matroid.
    """
    from ...checker.all_matroids.matroids import are_bases
    from ..prover.statement import ExcludedMinor

    require_small(N.size(), _MAX_MINOR_ELEMENTS, "elements", name)
    number = GroundSet(sorted_labels(N.groundset())).index
    bases = sorted(bitset(number[e] for e in B) for B in N.bases())
    if not are_bases(bases):
        raise ValueError(f"{name} is no matroid: its bases fail the exchange axiom")
    return ExcludedMinor(len(number), bases)


def read_unknown(
    ground: GroundSet,
    rank: Any,
    colorable: Any,
    independent: Any,
    dependent: Any,
    girth: Any,
    binary: Any,
    excluded_minors: Any,
    field: Any = None,
    graphic: Any = False,
    cographic: Any = False,
    regular: Any = False,
    colors_name: str = "colorable",
) -> Unknown:
    """Return the hypotheses that a user gave as the arguments of ``AnyMatroid``, in the prover's form.

    Plain contradictions are a ``ValueError``. If there is none, then a uniform matroid meets all
    hypotheses except perhaps ``dependent``, the classes and the minors. Messages use ``colors_name``
    for the argument that gave ``colorable``.
    """
    from ..prover.statement import Unknown

    if rank is not None:
        rank = as_integer(rank, "rank", 1)
    if colorable is not None:
        colorable = _read_fraction(colorable, colors_name)
    # An unknown matroid is loopless, so its girth is at least 2.
    girth = 2 if girth is None else max(2, as_integer(girth, "girth", 1))
    classes = read_classes(field, graphic, cographic, regular)
    binary = read_flag(binary, "binary") or are_binary(classes)
    independent_sets = _read_sets(ground, independent, "independent")
    dependent_sets = _read_sets(ground, dependent, "dependent")

    if rank is not None:
        _require_possible_rank(len(ground), rank, colorable, girth, colors_name)
        _require_within_rank(ground, independent_sets, rank)
    _require_room_for_circuits(ground, dependent_sets, independent_sets, girth)
    return Unknown(
        rank=rank,
        colorable=colorable,
        independent=sorted(set(independent_sets) - {0}),  # the empty set says nothing
        dependent=sorted(set(dependent_sets)),
        girth=girth,
        binary=binary,
        classes=in_fixed_order(classes),
        excluded=_read_minors(excluded_minors, len(ground), rank),
    )


def _no_matroid(reason: str) -> ValueError:
    """Return the error that says that no matroid meets the hypotheses, for this reason."""
    return ValueError(NO_MATROID + reason)


def _require_possible_rank(
    n: int, rank: int, colorable: Fraction | None, girth: int, colors_name: str
) -> None:
    """Raise a ``ValueError`` if no matroid of this rank on n elements has this ``colorable`` and this girth.

    The ground set needs n ≤ colorable · rank, and if n > rank, some circuit has at most rank + 1
    elements. If nothing is raised, the uniform matroid has both: it has no smaller circuit, and |X|
    ≤ colorable · min(|X|, rank) since colorable ≥ 1.
    """
    if rank > n:
        verb = "is" if n == 1 else "are"
        raise _no_matroid(f"rank={rank}, but there {verb} only {counted(n, 'element')}")
    if colorable is not None and colorable * rank < n:
        most = counted(int(colorable * rank), "element")
        raise _no_matroid(
            f"with rank={rank} and {colors_name}={colorable}, it has at most {most}, not {n}"
        )
    if girth > rank + 1 and n > rank:
        raise _no_matroid(
            f"with rank={rank}, any {rank + 1} elements hold a circuit, against girth={girth}"
        )


def _require_within_rank(ground: GroundSet, independent: list[int], rank: int) -> None:
    """Raise a ``ValueError`` if a set that is to be independent has more elements than the rank."""
    for i, S in enumerate(independent):
        if S.bit_count() > rank:
            labels = brief(ground.labels(members(S)))
            raise _no_matroid(f"independent[{i}] = {labels} has more elements than rank={rank}")


def _require_room_for_circuits(
    ground: GroundSet, dependent: list[int], independent: list[int], girth: int
) -> None:
    """Raise a ``ValueError`` if a set that is to be dependent can hold no circuit.

    That is so if it has fewer elements than the girth, or lies in a set that is to be independent. Each set
    is the integer that has its elements as bits.
    """
    for i, S in enumerate(dependent):
        where = f"dependent[{i}] = {brief(ground.labels(members(S)))}"
        if S.bit_count() < girth:
            raise _no_matroid(
                f"{where} is too small to hold a circuit, which has at least {girth} elements"
            )
        for j, T in enumerate(independent):
            if S & T == S:
                raise _no_matroid(f"{where} lies in independent[{j}]")

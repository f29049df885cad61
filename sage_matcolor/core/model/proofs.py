"""The proofs of a bound, as plain data. ``bound`` is infinite for "no coloring"."""

from collections.abc import Sequence
from math import inf
from typing import Any, NamedTuple

#: In place of a matroid's index: any two elements of the limit conflict.
CONFLICT = -1


def index_for_color(color: int) -> int:
    """In place of a matroid's index: the limit binds this color alone."""
    return CONFLICT - 1 - color


def color_of_index(index: int) -> int | None:
    """The color that a limit with this index binds; ``None`` if it binds all."""
    return CONFLICT - 1 - index if index < CONFLICT else None


def _classes_for(elements: Sequence[int], size: int) -> int:
    return -(-len(elements) // size)


class RankConstraint(NamedTuple):
    """A set with this rank in one matroid: no class holds more of it."""

    matroid: int
    elements: Sequence[int]
    rank: int

    @property
    def bound(self) -> int:
        return -(-len(self.elements) // self.rank)


class Dense(RankConstraint):
    """A limit as a proof: its elements need ``bound`` colors."""


class Clique(NamedTuple):
    """Elements of which no two can share a color."""

    elements: Sequence[int]

    @property
    def bound(self) -> int:
        return len(self.elements)


class Crowded(NamedTuple):
    """A set larger than the sum, over the colors, of the rank of its part that may take the color.

    With ``colors``, the sum is over so many only: those with the most room.
    """

    matroid: int
    elements: Sequence[int]
    colors: int | None = None

    @property
    def bound(self) -> float:
        return inf if self.colors is None else self.colors + 1


class Refutation(NamedTuple):
    """Limits whose clauses rule out this many colors (``None``: any number).

    A circuit is a limit one larger than its rank. ``order`` breaks the symmetry of the colors.
    """

    colors: int | None
    order: Sequence[int]
    constraints: Sequence[RankConstraint]
    #: Sets so large that every class holds a basis of them.
    spanned: Sequence[RankConstraint] = ()
    #: Each is a part of the spanned set of its matroid. The rank is that of the rest, and is less.
    cocircuits: Sequence[RankConstraint] = ()

    @property
    def bound(self) -> float:
        return inf if self.colors is None else self.colors + 1

    def hyperplanes(self) -> list[RankConstraint]:
        """What each cocircuit leaves of its spanned set."""
        whole = {constraint.matroid: set(constraint.elements) for constraint in self.spanned}
        return [
            RankConstraint(i, sorted(whole[i].difference(X)), rank)
            for i, X, rank in self.cocircuits
        ]


class CountFromSizes(NamedTuple):
    """The sizes say how many classes there are."""

    bound: int


class Unequal(NamedTuple):
    """``proof`` rules out few classes, and each of the ``reasons`` the next number of equal ones.

    A reason is about the instance with stand-ins, which follow its own elements.
    """

    proof: Any
    reasons: Sequence[Any]

    @property
    def bound(self) -> int:
        return int(self.proof.bound + len(self.reasons))


class TooFewCompanions(NamedTuple):
    """``proof`` rules out few classes, and the ``groups`` each further number below ``bound``.

    ``model/companions.py`` has the count. Each group has one of the ``reasons``, which bounds the
    size of a class among its companions. The ``constraints`` show that it has no other companions.
    """

    bound: int
    proof: Any
    groups: Sequence[Sequence[int]]
    constraints: Sequence[RankConstraint]
    reasons: Sequence[Any]


class NoLargeClasses(NamedTuple):
    """So many ``colors`` need more large classes among the ``elements`` than can be disjoint."""

    colors: int
    elements: Sequence[int]
    constraints: Sequence[RankConstraint]

    @property
    def bound(self) -> int:
        return self.colors + 1


class SmallClass(NamedTuple):
    """Limits whose clauses allow no class with more than ``size`` of ``elements``."""

    elements: Sequence[int]
    size: int
    constraints: Sequence[RankConstraint]

    @property
    def bound(self) -> int:
        return _classes_for(self.elements, self.size)


class SmallClassBySymmetry(NamedTuple):
    """The same, where a class with an element of a leader's orbit may be taken to hold that leader.

    Each leader has its ``symmetries``, which keep the limits and fix the leaders before it. Both
    count the places in ``elements``, and a symmetry is the image of each place.
    """

    elements: Sequence[int]
    size: int
    constraints: Sequence[RankConstraint]
    representatives: Sequence[int]
    symmetries: Sequence[Sequence[Sequence[int]]]

    @property
    def bound(self) -> int:
        return _classes_for(self.elements, self.size)

    def followers(self) -> list[tuple[int, int]]:
        """Each other element of a leader's orbit, with that leader."""
        return [
            (self.elements[y], self.elements[x])
            for x, images in zip(self.representatives, self.symmetries, strict=True)
            for y in orbit(x, images)[1:]
        ]


def orbit(x: int, images: Sequence[Sequence[int]]) -> list[int]:
    """Under the group that these permutations generate. It starts with x."""
    found, seen = [x], {x}
    for y in found:
        found += (new := sorted({image[y] for image in images} - seen))
        seen.update(new)
    return found


class Weighted(NamedTuple):
    """A small class by counting: the weights of the limits on each element add up to ``unit`` or more."""

    elements: Sequence[int]
    size: int
    constraints: Sequence[RankConstraint]
    weights: Sequence[int]
    unit: int

    @property
    def bound(self) -> int:
        return _classes_for(self.elements, self.size)


class Parity(NamedTuple):
    """The weights allow ``size`` + 1 only if each limit is full, and the residues forbid that."""

    elements: Sequence[int]
    size: int
    constraints: Sequence[RankConstraint]
    weights: Sequence[int]
    unit: int
    residues: Sequence[int]
    modulus: int

    @property
    def bound(self) -> int:
        return _classes_for(self.elements, self.size)


class NoCover(NamedTuple):
    """The classes that fill every tight limit have no ``colors`` that cover the ground set."""

    colors: int
    constraints: Sequence[RankConstraint]

    @property
    def bound(self) -> int:
        return self.colors + 1


class PackingBottleneck(NamedTuple):
    """A set of ``size`` takes at most their ranks from the limits, and the rest from ``elements``."""

    size: int
    elements: Sequence[int]
    constraints: Sequence[RankConstraint]

    @property
    def bound(self) -> int:
        return len(self.elements) // (
            self.size - sum(constraint.rank for constraint in self.constraints)
        )


class NoPacking(NamedTuple):
    """Limits whose clauses rule out so many disjoint sets of ``size``."""

    size: int
    sets: int
    constraints: Sequence[RankConstraint]

    @property
    def bound(self) -> int:
        return self.sets - 1


class NoDisjointSets(NoPacking):
    """The same, by a list of all the sets of ``size`` that the limits allow."""


#: The proofs that every class is small.
CLASS_SIZES = (SmallClass, SmallClassBySymmetry, Weighted, Parity)
ClassSizeProof = SmallClass | SmallClassBySymmetry | Weighted | Parity


class Split(NamedTuple):
    """``proof`` holds once each matroid is split into the minors between its tight sets.

    The ``constraints`` of one matroid are disjoint. Its first k together have the sum of their ranks
    as their rank, and ``colors`` times as many elements (``None``: all those on the lists).
    """

    colors: int | None
    constraints: Sequence[RankConstraint]
    proof: Any

    @property
    def bound(self) -> float:
        return inf if self.colors is None else self.colors + 1


class Unpackable(NamedTuple):
    """``proof``, on ``elements`` alone and numbered along them, rules out so many ``sets``.

    Either it shows that a class is small, or the sets would be a coloring that it refutes.
    The other elements are the loops in ``constraints``.
    """

    size: int
    sets: int
    elements: Sequence[int]
    constraints: Sequence[RankConstraint]
    proof: Any

    @property
    def bound(self) -> int:
        return self.sets - 1


def by_class_size(proof: Any, elements: Sequence[int], size: int) -> Unpackable | None:
    """Each set of a packing takes the rest of its ``size`` from outside the proof's elements."""
    if proof.size >= size:
        return None
    most = (len(elements) - len(proof.elements)) // (size - proof.size)
    return Unpackable(size, most + 1, elements, [], proof)


class Open(NamedTuple):
    """Nothing speaks against an arrangement so far."""

    bound: int = 1


class CellShortage(NamedTuple):
    """By counting, the ``cells`` cannot be filled, or else the ``elements`` not be used enough.

    The cells of one of ``lines`` hold at most the rank of their candidates among ``elements``.
    """

    cells: Sequence[int]
    lines: Sequence[int]
    elements: Sequence[int]
    of_cells: bool
    #: The places that there are.
    room: int = 0
    #: If the lines overlap, each counts with a weight, and a cell needs weights of ``unit`` in all.
    weights: Sequence[int] = ()
    unit: int = 1

    @property
    def bound(self) -> int:
        return 0


class NoArrangement(NamedTuple):
    """Limits whose clauses rule out an arrangement of these ``cells`` with these ``lines``."""

    cells: Sequence[int]
    lines: Sequence[int]
    constraints: Sequence[RankConstraint]

    @property
    def bound(self) -> int:
        return 0


class DisjointLines(NamedTuple):
    """The ``lines`` partition the ``cells``, and ``proof`` refutes the classes that they would be.

    It is about ``elements`` alone, and numbered along them.
    """

    cells: Sequence[int]
    lines: Sequence[int]
    elements: Sequence[int]
    proof: Any

    @property
    def bound(self) -> int:
        return 0


class NoBound(NamedTuple):
    """Nothing is proved of an objective so far."""

    bound: float = -inf


class NoSolution(NamedTuple):
    """There is nothing to choose from, whatever the objective."""

    proof: Any

    @property
    def bound(self) -> float:
        return inf


class Duals(NamedTuple):
    """Cases, in each of which a sum of multiples of the rows of the integer program gives ``bound``.

    ``tree`` has the cases in preorder. A number is a variable, which is 1 in the next subtree and 0
    in the one after. A leaf is a list of pairs of a row and its multiplier. The rows are those of
    ``Program``, and then each of the ``constraints`` for the class in ``scopes``.
    """

    bound: int
    #: The elements, in the order in which the program has them.
    elements: Sequence[int]
    #: In a packing, the size of the sets.
    size: int | None
    is_merged: bool
    constraints: Sequence[RankConstraint]
    scopes: Sequence[int]
    tree: Sequence[Any]
    #: Whether the program has only the colors that ``needed_colors`` keeps.
    is_on_needed_colors: bool = False


class NoLighterClasses(NamedTuple):
    """The classes whose loads are below ``bound`` were listed, and they make no solution."""

    bound: int
    elements: Sequence[int]
    size: int | None


class NoHeavierClass(NamedTuple):
    """A search through the classes that keep these limits of rank 1, which their prices guide."""

    constraints: Sequence[RankConstraint]
    prices: Sequence[int]


class Fractional(NamedTuple):
    """Weights on classes that cover each element, and weights on the elements with the same sum.

    ``proof`` shows that no class weighs more than 1: by a limit, a clique, a class's size,
    ``NoHeavierClass`` or ``Duals``.
    """

    sets: Sequence[Sequence[int]]
    #: Each is divided by ``denominator``.
    weights: Sequence[int]
    denominator: int
    #: Each is divided by ``unit``.
    element_weights: Sequence[int]
    unit: int
    proof: Any

    @property
    def bound(self) -> int:
        return -(-sum(self.element_weights) // self.unit)


def class_bound(proof: Any) -> int | None:
    """The most of its elements that one class holds, if that is what the proof says."""
    if isinstance(proof, Clique):
        return 1
    if isinstance(proof, Dense):
        return proof.rank
    return proof.size if isinstance(proof, CLASS_SIZES) else None


#: Its ``bound`` is an upper one, on the number of disjoint sets.
PackingProof = PackingBottleneck | NoPacking | Unpackable

#: Any proof that a stage may hand in. Each has a ``bound``.
Proof = (
    Dense
    | Clique
    | Crowded
    | Refutation
    | CountFromSizes
    | Unequal
    | NoLargeClasses
    | TooFewCompanions
    | SmallClass
    | SmallClassBySymmetry
    | Weighted
    | Parity
    | NoCover
    | Split
    | PackingProof
    | Open
    | CellShortage
    | NoArrangement
    | DisjointLines
    | NoBound
    | NoSolution
    | Duals
    | NoLighterClasses
    | Fractional
)

#: The names under which proofs are stored.
_KINDS: dict[str, Any] = {
    "dense": Dense,
    "clique": Clique,
    "crowded": Crowded,
    "refutation": Refutation,
    "small class": SmallClass,
    "small class by symmetry": SmallClassBySymmetry,
    "weighted": Weighted,
    "parity": Parity,
    "no cover": NoCover,
    "bottleneck": PackingBottleneck,
    "no packing": NoPacking,
    "split": Split,
    "open": Open,
    "shortage": CellShortage,
    "no arrangement": NoArrangement,
    "disjoint lines": DisjointLines,
    "unpackable": Unpackable,
    "given sizes": CountFromSizes,
    "unequal": Unequal,
    "few companions": TooFewCompanions,
    "few large classes": NoLargeClasses,
    "few disjoint sets": NoDisjointSets,
    "fractional": Fractional,
    "no heavier class": NoHeavierClass,
    "no solution": NoSolution,
    "duals": Duals,
    "no lighter classes": NoLighterClasses,
}
_NAMES = {cls: name for name, cls in _KINDS.items()}
_CONSTRAINT_FIELDS = "constraints", "spanned", "cocircuits"
#: The fields whose names in stored files are others.
_STORED_AS = {"constraints": "limits", "representatives": "leaders"}


def renumbered(proof: Any, number: Sequence[int]) -> Any:
    """The proof for an instance that has the element x of this one as ``number[x]``."""
    fields = proof._asdict()
    changes: dict[str, Any] = {
        f: [number[x] for x in fields[f]] for f in ("elements", "order") if f in fields
    }
    for field in filter(fields.__contains__, _CONSTRAINT_FIELDS):
        changes[field] = [renumbered(constraint, number) for constraint in fields[field]]
    if isinstance(proof, Split):
        changes["proof"] = renumbered(proof.proof, number)
    return proof._replace(**changes)


def matroids_named(proof: Any) -> int:
    """How many matroids the instance has at least."""
    parts = [proof, *getattr(proof, "constraints", ())]
    return int(1 + max(getattr(part, "matroid", CONFLICT) for part in parts))


def to_data(proof: Any) -> dict[str, Any]:
    """The stored form, of JSON's types only."""
    data: dict[str, Any] = {"kind": _NAMES[type(proof)]}
    for field, value in proof._asdict().items():
        if field in _CONSTRAINT_FIELDS:
            value = [
                [constraint.matroid, list(constraint.elements), constraint.rank]
                for constraint in value
            ]
        elif field == "proof":
            value = to_data(value)
        elif field == "reasons":
            value = list(map(to_data, value))
        data[_STORED_AS.get(field, field)] = list(value) if isinstance(value, Sequence) else value
    return data


def from_data(data: dict[str, Any]) -> Any:
    cls = _KINDS[data["kind"]]
    keys = {field: _STORED_AS.get(field, field) for field in cls._fields}
    fields = {field: data[key] for field, key in keys.items() if key in data}
    for field in filter(fields.__contains__, _CONSTRAINT_FIELDS):
        fields[field] = [RankConstraint(*row) for row in fields[field]]
    if "reasons" in fields:
        fields["reasons"] = list(map(from_data, fields["reasons"]))
    if "proof" in fields:
        fields["proof"] = from_data(fields["proof"])
    return cls(**fields)

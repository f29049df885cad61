"""From a user's conditions to the prover's gates.

A ``Condition`` has a kind and parts. The kinds are "rank" (a set has at least some rank in an
unknown matroid), "not", "at least" (so many of the parts hold) and "path". So *all of* is
"at least" with every part needed, and *any of* is "at least" with one.

A *gate* says the same in plain data, and its parts are earlier gates. They are named by
*references*, as the variables of a SAT solver are: i + 1 stands for gate i, -(i + 1) for its
negation, and 0 for no condition. Likewise a *sign* is 1 for a condition as it is, and -1 for its
negation.

Equal conditions become one gate, and the gates are put in an order that does not depend on how the
conditions were written. So the prover sees their symmetries, and equal statements are stored alike.
Nothing here recurses, so conditions may nest to any depth.

A condition has its kind in ``_kind``, its parts in ``_parts``, and the rest in ``_data``:

- For "rank" that is the ``AnyMatroid``, a bit set, and the least rank. The gate is ``Independent``
  or ``RankAtLeast``.
- For "at least" it is how many parts have to hold, counted with repeats. The gate is ``AtLeast``.
- For "path" it is a ``PathGate`` that still lacks its parts. That is a directed graph of *states*,
  with the ``successors`` of each. It holds if a walk of at most ``most_steps`` steps, or of any
  length for ``None``, leads from state 0 to a goal through states s for which part s holds.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Mapping, Sequence
from enum import Enum, auto
from math import comb
from typing import Any, NamedTuple

from ...core.basics.subsets import image
from ...support.labels import GroundSet
from ..language.conditions import Condition, as_condition, constant
from ..language.unknown import AnyMatroid
from ..prover.conditions import AtLeast, Conditions, Gate, Independent, PathGate, RankAtLeast

#: The parts, sets and steps of all gates together.
MAX_SIZE = 3_000_000
#: References. While the gates are built, the first one is "true".
_TRUE = 1
_FALSE = -1
_NO_CONDITION = 0

#: A sign, and the condition that it applies to.
_SignedPart = tuple[int, Condition]


class _Connective(Enum):
    """What a condition asks of its parts."""

    ALL = auto()
    ANY = auto()
    OTHER = auto()


class _Numbering(NamedTuple):
    """The number of an ``AnyMatroid`` among the unknowns, and those of its elements in the statement."""

    unknown: int
    elements: list[int]


def read_conditions(
    assuming: Any, claim: Any, unknowns: Sequence[AnyMatroid], ground: GroundSet
) -> Conditions:
    """Return the gates of the arguments ``assuming`` and ``claim``, each of which may be ``None``.

    ``unknowns`` has each ``AnyMatroid`` that was passed, and ``ground`` numbers the elements.

    The result has the gates and the two references. An assumption that is always true counts as
    none. A claim that is always true stays, since no claim would mean that a question is asked.
    """
    builder = _GateBuilder(unknowns, ground)
    assumed = builder.read(assuming, "assuming")
    claimed = builder.read(claim, "claim")
    if assumed == _TRUE:
        assumed = _NO_CONDITION
    return _in_canonical_order(builder.gates, assumed, claimed)


class _GateBuilder:
    """Equal gates become one, constants vanish, and nested connectives of one kind are merged."""

    def __init__(self, unknowns: Sequence[AnyMatroid], ground: GroundSet) -> None:
        """Start with only the gate for "true". ``ground`` numbers the elements of the statement."""
        self._unknowns = unknowns
        self._ground = ground
        #: At least 0 of nothing hold, so this first gate is true.
        self.gates: list[Gate] = [AtLeast(0, ())]
        self._reference_of_gate: dict[Gate, int] = {}
        #: These two are keyed by ``id``: conditions refuse ``==``, and two unknowns with equal
        #: hypotheses are still two matroids.
        self._reference_of_condition: dict[int, int] = {}
        self._numbering_of_matroid: dict[int, _Numbering] = {}
        self._size = 0

    def read(self, argument: Any, name: str) -> int:
        """Return the reference for the argument of this name: a condition, a truth value or ``None``."""
        if argument is None:
            return _NO_CONDITION
        condition = as_condition(argument, name)
        if isinstance(condition, bool):
            condition = constant(condition)
        return self._build(condition)

    def _build(self, root: Condition) -> int:
        """Return the reference for a condition, after making the gates of all that lies below it.

        Each condition comes to the top of the stack twice. The first time it has no list of parts
        yet, and its parts are put on top of it. The second time all of those have references.
        """
        done = self._reference_of_condition
        stack: list[tuple[Condition, list[_SignedPart] | None]] = [(root, None)]
        while stack:
            condition, parts = stack.pop()
            if id(condition) in done:
                continue
            if parts is None:
                parts = self._signed_parts(condition)
                stack.append((condition, parts))
                stack += [(part, None) for _, part in parts if id(part) not in done]
            else:
                references = [sign * done[id(part)] for sign, part in parts]
                done[id(condition)] = self._gate(condition, references)
        return done[id(root)]

    def _grow(self, size: int) -> None:
        """Count this much more towards ``MAX_SIZE``, and raise an error beyond it."""
        self._size += size
        if self._size > MAX_SIZE:
            raise ValueError(
                f"the conditions are too large to encode: they have more than {MAX_SIZE:,} parts"
            )

    def _signed_parts(self, condition: Condition) -> list[_SignedPart]:
        """Return the parts that the condition's gate gets, each with its sign.

        An "all of" takes in the parts of any "all of" among its parts, and so does an "any of". So
        (a & b) & c has the parts a, b and c, and is as symmetric as it looks. Negations are moved
        inwards by De Morgan's laws: a & ~(b | c) has the parts a, ~b and ~c.

        Any other kind of condition keeps its parts as they are. A part that comes twice with one
        sign is taken once, which changes neither connective.
        """
        self._grow(len(condition._parts))
        waiting = [(1, part) for part in condition._parts]
        connective = _connective(condition, 1)
        if connective is _Connective.OTHER:
            return waiting
        parts = []
        seen = set()
        while waiting:
            sign, part = waiting.pop()
            if (sign, id(part)) in seen:
                continue
            seen.add((sign, id(part)))
            if part._kind == "rank":
                parts.append((sign, part))
            elif part._kind == "not":
                waiting.append((-sign, part._parts[0]))
            elif _can_be_merged(part, sign, connective):
                self._grow(len(part._parts))
                waiting += [(sign, inner) for inner in part._parts]
            else:
                parts.append((sign, part))
        return parts

    def _gate(self, condition: Condition, parts: list[int]) -> int:
        """Return the reference for a condition, given the references for its signed parts.

        The ``parts`` come from ``_signed_parts``. For "all of" and "any of" they may be more or
        fewer than were written, so the number that is needed is worked out anew. The parts of a
        path keep their order, since part s belongs to state s.
        """
        if condition._kind == "on variables":
            raise ValueError(
                "a condition speaks of a quantifier's variable outside the quantifier; the function "
                "of a quantifier is also called on a variable, and must not keep that result"
            )
        if condition._kind == "not":
            return -parts[0]
        if condition._kind == "rank":
            matroid, subset, least_rank = condition._data
            return self._rank_gate(matroid, subset, least_rank)
        if condition._kind == "path":
            path: PathGate = condition._data._replace(parts=tuple(parts))
            arcs = sum(len(successors) for successors in path.successors)
            # With a bound on the steps, the prover has a copy of the arcs for each step.
            self._grow(arcs * (1 + (path.most_steps or 0)))
            return self._reference(path)
        connective = _connective(condition, 1)
        if connective is _Connective.OTHER:
            return self._counting_gate(condition._data, parts)
        distinct = list(set(parts))  # repeats matter only where parts are counted
        needed = len(distinct) if connective is _Connective.ALL else 1
        return self._counting_gate(needed, distinct)

    def _counting_gate(self, needed: int, parts: list[int]) -> int:
        """Return the reference for "at least ``needed`` of these parts hold", without its constants.

        A true part lowers the number that is needed, and a false one is dropped. If one part is
        left and the result is no constant, just that part is needed, so it needs no gate. The parts
        are sorted, so that equal gates are found equal.
        """
        needed -= parts.count(_TRUE)
        open_parts = sorted(part for part in parts if part not in (_TRUE, _FALSE))
        if needed <= 0:
            return _TRUE
        if needed > len(open_parts):
            return _FALSE
        if len(open_parts) == 1:
            return open_parts[0]
        if needed < len(open_parts):
            self._grow(len(open_parts) * needed)  # the size of a counter up to that number
        return self._reference(AtLeast(needed, tuple(open_parts)))

    def _rank_gate(self, matroid: AnyMatroid, subset: int, least_rank: int) -> int:
        """Return the reference for "the set has at least this rank".

        ``subset`` has its bits in the matroid's own numbering, which may not be the statement's.

        ``image`` replaces each element x of it by ``numbering.elements[x]``. ``least_rank`` is at most
        the size of the set. If it is that size, the set is to be independent, as the empty one always is.
        """
        numbering = self._numbering(matroid)
        renumbered = image(numbering.elements, subset)
        if least_rank == subset.bit_count():
            if subset == 0:
                return _TRUE
            return self._reference(Independent(numbering.unknown, renumbered))
        gate = RankAtLeast(numbering.unknown, renumbered, least_rank)
        if gate not in self._reference_of_gate:
            self._grow(comb(subset.bit_count(), least_rank))  # one of these sets is independent
        return self._reference(gate)

    def _numbering(self, matroid: AnyMatroid) -> _Numbering:
        """Return how the statement numbers this matroid, which has to be passed exactly once.

        ``matroid._ground.elements`` are its labels in its own order, and ``self._ground.number`` gives
        a label's number in the statement.
        """
        if id(matroid) in self._numbering_of_matroid:
            return self._numbering_of_matroid[id(matroid)]
        places = [k for k, unknown in enumerate(self._unknowns) if unknown is matroid]
        if not places:
            raise ValueError(
                "a condition speaks of an AnyMatroid that was not passed; it means that very "
                f"object, and not an equal one: {matroid}"
            )
        if len(places) > 1:
            raise ValueError(
                "a condition speaks of an AnyMatroid that was passed twice, and so stands for two "
                "matroids; make one AnyMatroid for each"
            )
        elements = [self._ground.number(e, "a condition") for e in matroid._ground.elements]
        numbering = _Numbering(places[0], elements)
        self._numbering_of_matroid[id(matroid)] = numbering
        return numbering

    def _reference(self, gate: Gate) -> int:
        """Return the reference for a gate, which is added unless an equal one is there."""
        if gate not in self._reference_of_gate:
            self.gates.append(gate)
            self._reference_of_gate[gate] = len(self.gates)
        return self._reference_of_gate[gate]


def _connective(condition: Condition, sign: int) -> _Connective:
    """Return what the condition with this sign asks of its parts with the same sign.

    The negation of "all of the parts" is "any of their negations", and the other way round.

    A single part that is needed is both "all" and "any", so either answer is right. Any other
    count, and any other kind of condition, is ``OTHER``.
    """
    if condition._kind != "at least" or not condition._parts:
        return _Connective.OTHER
    needed = condition._data
    if needed == len(condition._parts):
        return _Connective.ALL if sign > 0 else _Connective.ANY
    if needed == 1:
        return _Connective.ANY if sign > 0 else _Connective.ALL
    return _Connective.OTHER


def _can_be_merged(part: Condition, sign: int, outer: _Connective) -> bool:
    """Return whether, in an ``outer`` "all of" or "any of", the part's own parts can take its place."""
    inner = _connective(part, sign)
    if inner is _Connective.OTHER:
        return False
    return inner is outer or len(part._parts) == 1  # of a single part, "all" and "any" are the same


def _in_canonical_order(gates: Sequence[Gate], assumed: int, claimed: int) -> Conditions:
    """Return only the gates that these two references need, sorted by what they say.

    The gates are renumbered level by level, where a gate's *level* is one more than the highest of
    its parts. Within a level the parts already have their new references, so the order does not
    depend on the one in which the gates were made. The result also has the new references for
    ``assumed`` and ``claimed``.
    """
    new_reference = {_NO_CONDITION: _NO_CONDITION}
    ordered: list[Gate] = []
    for level in _levels(gates, _needed(gates, [assumed, claimed])):
        renumbered = {old: _with_new_parts(gates[old - 1], new_reference) for old in level}
        sort_keys = {old: _sort_key(gate) for old, gate in renumbered.items()}
        for old in sorted(level, key=sort_keys.__getitem__):
            ordered.append(renumbered[old])
            new_reference[old] = len(ordered)
            new_reference[-old] = -len(ordered)
    return Conditions(tuple(ordered), new_reference[assumed], new_reference[claimed])


def _parts_of(gate: Gate) -> list[int]:
    """Return the references of the gate's parts, without their signs."""
    if isinstance(gate, (AtLeast, PathGate)):
        return [abs(part) for part in gate.parts]
    return []


def _needed(gates: Sequence[Gate], roots: Sequence[int]) -> set[int]:
    """Return the positive references of the roots, and of all gates below them."""
    needed = {abs(root) for root in roots if root != _NO_CONDITION}
    for reference in range(len(gates), 0, -1):  # one pass does, since parts are earlier gates
        if reference in needed:
            needed.update(_parts_of(gates[reference - 1]))
    return needed


def _levels(gates: Sequence[Gate], references: set[int]) -> list[list[int]]:
    """Return the references in groups by their depth, from those whose gates have no parts upwards."""
    depth: dict[int, int] = {}
    levels = defaultdict(list)
    for reference in sorted(references):
        parts = _parts_of(gates[reference - 1])
        depth[reference] = 1 + max((depth[part] for part in parts), default=0)
        levels[depth[reference]].append(reference)
    return [levels[level] for level in sorted(levels)]


def _with_new_parts(gate: Gate, new_reference: Mapping[int, int]) -> Gate:
    """Return the gate with new references for its parts, which are sorted unless their order matters."""
    if isinstance(gate, AtLeast):
        return gate._replace(parts=tuple(sorted(new_reference[part] for part in gate.parts)))
    if isinstance(gate, PathGate):
        return gate._replace(parts=tuple(new_reference[part] for part in gate.parts))
    return gate


def _sort_key(gate: Gate) -> str:
    """Return the text by which the gates of a level are sorted.

    Stored statements and the fingerprints of checkpoints rest on this order. So the text is spelled
    out here, and does not follow the names of the classes and their fields.
    """
    if isinstance(gate, AtLeast):
        return f"AtLeast(needed={gate.needed}, parts={gate.parts})"
    if isinstance(gate, Independent):
        return f"Independent(matroid={gate.matroid}, subset={gate.subset})"
    if isinstance(gate, RankAtLeast):
        return f"RankAtLeast(matroid={gate.matroid}, subset={gate.subset}, rank={gate.rank})"
    return (
        f"Path(parts={gate.parts}, successors={gate.successors}, goals={sorted(gate.goals)}, "
        f"most_steps={gate.most_steps}, labels={gate.labels})"
    )

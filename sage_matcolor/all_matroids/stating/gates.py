"""From a user's conditions to the core's gates. Nothing here recurses, so they may nest to any depth."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Mapping
from math import comb
from typing import Any

from ...core.basics.subsets import image
from ...support.labels import GroundSet
from ..language.conditions import Condition, as_condition, constant
from ..prover.conditions import AtLeast, Conditions, Gate, Independent, Path, RankAtLeast

#: The parts, sets and steps of all gates together.
MOST_SIZE = 3_000_000
#: While the gates are built, the first one is "true".
_TRUE = 1


def read_conditions(
    assuming: Any, claim: Any, unknowns: Mapping[int, Any], ground: GroundSet
) -> Conditions:
    """``unknowns`` has each ``AnyMatroid`` that was passed, by its number among them."""
    builder, roots = _Builder(unknowns, ground), []
    for name, given in ("assuming", assuming), ("claim", claim):
        value = None if given is None else as_condition(given, name)
        root = constant(value) if isinstance(value, bool) else value
        roots.append(0 if root is None else builder.reference(root))
    return _in_order(builder.gates, 0 if roots[0] == _TRUE else roots[0], roots[1])


class _Builder:
    """Equal gates become one, constants vanish, and nested connectives of one kind are merged."""

    def __init__(self, unknowns: Mapping[int, Any], ground: GroundSet) -> None:
        self._unknowns, self._ground = unknowns, ground
        self.gates: list[Gate] = [AtLeast(0, ())]
        self._numbers: dict[Gate, int] = {}
        #: By the identity of a condition, and of a matroid.
        self._done: dict[int, int] = {}
        self._places: dict[int, tuple[int, list[int]]] = {}
        self._size = 0

    def reference(self, root: Condition) -> int:
        stack: list[tuple[Condition, list[tuple[int, Condition]] | None]] = [(root, None)]
        while stack:
            condition, parts = stack.pop()
            if id(condition) in self._done:
                continue
            if parts is None:
                parts = self._signed_parts(condition)
                stack += [
                    (condition, parts),
                    *((part, None) for _, part in parts if id(part) not in self._done),
                ]
            else:
                references = [sign * self._done[id(part)] for sign, part in parts]
                self._done[id(condition)] = self._gate(condition, references)
        return self._done[id(root)]

    def _grow(self, size: int) -> None:
        self._size += size
        if self._size > MOST_SIZE:
            raise ValueError(
                f"the conditions are too large to encode: they have more than {MOST_SIZE:,} parts"
            )

    def _signed_parts(self, condition: Condition) -> list[tuple[int, Condition]]:
        """For "all" and "any", the parts of nested ones are taken in: so a & b & c is as symmetric as it looks."""
        self._grow(len(condition._parts))
        is_all = _is_all(condition, 1)
        if is_all is None:
            return [(1, part) for part in condition._parts]
        found, waiting, seen = [], [(1, part) for part in condition._parts], set()
        while waiting:
            sign, part = waiting.pop()
            if (sign, id(part)) in seen:
                continue
            seen.add((sign, id(part)))
            if part._kind == "rank":
                found.append((sign, part))
            elif part._kind == "not":
                waiting.append((-sign, part._parts[0]))
            elif _is_all(part, sign) == is_all or (
                _is_all(part, sign) is not None and len(part._parts) == 1
            ):
                self._grow(len(part._parts))
                waiting += ((sign, own) for own in part._parts)
            else:
                found.append((sign, part))
        return found

    def _gate(self, condition: Condition, parts: list[int]) -> int:
        if condition._kind == "not":
            return -parts[0]
        if condition._kind == "rank":
            return self._rank(*condition._data)
        if condition._kind == "path":
            path: Path = condition._data._replace(parts=tuple(parts))
            self._grow(sum(map(len, path.successors)) * (1 + (path.most_steps or 0)))
            return self._number(path)
        if (is_all := _is_all(condition, 1)) is None:
            needed = condition._data
        else:
            parts = list(set(parts))
            needed = len(parts) if is_all else 1
        needed -= parts.count(_TRUE)
        parts = sorted(part for part in parts if abs(part) != _TRUE)
        if not 0 < needed <= len(parts):
            return _TRUE if needed <= 0 else -_TRUE
        self._grow(len(parts) * needed if needed < len(parts) else 0)
        return parts[0] if len(parts) == 1 else self._number(AtLeast(needed, tuple(parts)))

    def _rank(self, matroid: Any, subset: int, least: int) -> int:
        k, numbers = self._place(matroid)
        if least == subset.bit_count():
            return self._number(Independent(k, image(numbers, subset))) if subset else _TRUE
        gate = RankAtLeast(k, image(numbers, subset), least)
        self._grow(0 if gate in self._numbers else comb(subset.bit_count(), least))
        return self._number(gate)

    def _place(self, matroid: Any) -> tuple[int, list[int]]:
        """Its number among the unknowns, and those of its elements."""
        if id(matroid) not in self._places:
            places = [k for k, own in self._unknowns.items() if own is matroid]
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
            numbers = [self._ground.number(e, "a condition") for e in matroid._ground.elements]
            self._places[id(matroid)] = places[0], numbers
        return self._places[id(matroid)]

    def _number(self, gate: Gate) -> int:
        if gate not in self._numbers:
            self.gates.append(gate)
            self._numbers[gate] = len(self.gates)
        return self._numbers[gate]


def _is_all(condition: Condition, sign: int) -> bool | None:
    """With this sign: ``True`` if it needs all of its parts, ``False`` if any one, else ``None``."""
    if condition._kind != "at least" or not condition._parts:
        return None
    if condition._data == len(condition._parts):
        return sign > 0
    return sign < 0 if condition._data == 1 else None


def _in_order(gates: list[Gate], assuming: int, claim: int) -> Conditions:
    """Only the gates that the roots need, in an order that does not depend on how they were written."""
    needed, depth = {abs(assuming), abs(claim)} - {0}, dict[int, int]()
    for g in range(len(gates), 0, -1):
        needed.update(map(abs, getattr(gates[g - 1], "parts", ())) if g in needed else ())
    levels = defaultdict(list)
    for g in sorted(needed):
        depth[g] = 1 + max(
            (depth[abs(part)] for part in getattr(gates[g - 1], "parts", ())), default=0
        )
        levels[depth[g]].append(g)
    number, ordered = {0: 0}, list[Gate]()
    for _, level in sorted(levels.items()):
        renamed = {g: _renamed(gates[g - 1], number) for g in level}
        for g in sorted(
            level, key=lambda g: (type(renamed[g]).__name__, repr(_sortable(renamed[g])))
        ):
            ordered.append(renamed[g])
            number[g], number[-g] = len(ordered), -len(ordered)
    return Conditions(tuple(ordered), number[assuming], number[claim])


def _renamed(gate: Gate, number: Mapping[int, int]) -> Gate:
    if isinstance(gate, AtLeast):
        return gate._replace(parts=tuple(sorted(number[part] for part in gate.parts)))
    return (
        gate._replace(parts=tuple(number[part] for part in gate.parts))
        if isinstance(gate, Path)
        else gate
    )


def _sortable(gate: Gate) -> Any:
    return gate._replace(goals=sorted(gate.goals)) if isinstance(gate, Path) else gate  # type: ignore[arg-type]

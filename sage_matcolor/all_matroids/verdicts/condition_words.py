"""The conditions of a statement, in words.

A statement holds its conditions as a list of *gates*. A gate says that a set is independent, or has
at least some rank, or that at least so many of its parts hold, or that a path leads through parts
that hold. Its parts are earlier gates, named by *references*: i + 1 stands for gate i, and -(i + 1)
for its negation. A set is the bits of an integer.

A ``Condition`` is the user's form of a gate, and knows how to print itself. It is made of a kind,
its data and its parts: "rank" has a matroid, a set and the least rank, "at least" has the number of
parts that are needed, and "path" has the gate itself. ``conditions.assuming`` and
``conditions.claim`` are references, or 0 if there is no such condition.
"""

from __future__ import annotations

from collections.abc import Sequence

from ...core.basics.bitsets import members
from ...support.labels import brief
from ..language.conditions import Condition
from ..language.unknown import MAX_STATEMENT_ELEMENTS, AnyMatroid
from ..prover.conditions import AtLeast, Independent, PathGate, RankAtLeast
from ..stating.full_statement import FullStatement

#: More gates than this are not listed one by one.
_MAX_LISTED_GATES = 40


def condition_in_words(statement: FullStatement, reference: int) -> str:
    """Return what a reference says, as a ``Condition`` prints it, and so in brief if it is large."""
    return _referred(_gates_as_conditions(statement), reference)._brief()


def _referred(conditions: Sequence[Condition], reference: int) -> Condition:
    """Return the condition that a reference stands for, given one for each gate."""
    condition = conditions[abs(reference) - 1]
    return condition if reference > 0 else ~condition


def _gates_as_conditions(statement: FullStatement) -> list[Condition]:
    """Return each gate of the statement as a ``Condition`` again.

    The parts of a gate are earlier gates, so their conditions are there in time. ``AnyMatroid._of``
    makes an unknown matroid from the statement's hypotheses on it.
    """
    ground = statement.problem.ground
    unknowns = [AnyMatroid._of(ground, unknown) for unknown in statement.unknowns]
    names = statement.unknown_names()
    conditions: list[Condition] = []
    for gate in statement.conditions.gates:
        if isinstance(gate, (Independent, RankAtLeast)):
            conditions.append(_rank_condition(gate, unknowns, names))
            continue
        parts = [_referred(conditions, part) for part in gate.parts]
        if isinstance(gate, PathGate):
            conditions.append(Condition("path", gate, parts))
        else:
            conditions.append(Condition("at least", gate.needed, parts))
    return conditions


def _rank_condition(
    gate: Independent | RankAtLeast, unknowns: Sequence[AnyMatroid], names: Sequence[str]
) -> Condition:
    """Return a gate on one set as a ``Condition``, which names its matroid if there are several."""
    least_rank = gate.rank if isinstance(gate, RankAtLeast) else gate.subset.bit_count()
    condition = Condition("rank", (unknowns[gate.matroid], gate.subset, least_rank))
    if len(unknowns) == 1:
        return condition
    text = f"{condition._brief()} in {names[gate.matroid]}"
    return condition._described(lambda: text)


def conditions_in_full(statement: FullStatement) -> list[str]:
    """Return sentences that define each gate, or one that says where to find them if that is too long.

    The statement has to assume or to claim a condition. The first sentence says which gates those
    are. A path gate has a whole digraph, which is always too long.
    """
    conditions = statement.conditions
    gates = conditions.gates
    if len(gates) > _MAX_LISTED_GATES or any(isinstance(gate, PathGate) for gate in gates):
        return [f"The conditions have {len(gates):,} parts. export() writes them out in full."]
    roles = []
    if conditions.assuming:
        roles.append(f"the assumption is {_name(conditions.assuming)}")
    if conditions.claim:
        roles.append(f"the claim is {_name(conditions.claim)}")
    sentences = [f"In full, {' and '.join(roles)}."]
    for reference, gate in enumerate(gates, 1):
        assert not isinstance(gate, PathGate)
        sentences.append(f"{_name(reference)}: {_gate_in_words(statement, gate)}.")
    return sentences


def _name(reference: int) -> str:
    """Return how a reference is printed: as "C3", or as "not C3"."""
    return f"C{reference}" if reference > 0 else f"not C{-reference}"


def _gate_in_words(statement: FullStatement, gate: AtLeast | Independent | RankAtLeast) -> str:
    """Return what one gate says, with its set in full and its parts by their names.

    ``brief`` prints a set of labels, and cuts it only above the size given, which no statement exceeds.
    ``gate.matroid`` is the number of an unknown matroid.
    """
    if isinstance(gate, AtLeast):
        parts = ", ".join(_name(part) for part in gate.parts)
        return f"at least {gate.needed} of {parts or 'nothing'}"
    subset = brief(statement.problem.ground.labels(members(gate.subset)), MAX_STATEMENT_ELEMENTS)
    matroid = statement.unknown_names()[gate.matroid]
    if isinstance(gate, RankAtLeast):
        return f"{subset} has rank at least {gate.rank} in {matroid}"
    return f"{subset} is independent in {matroid}"

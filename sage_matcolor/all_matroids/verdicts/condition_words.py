"""The conditions of a claim, in words."""

from __future__ import annotations

from collections.abc import Iterator

from ...core.basics.bitsets import members
from ...support.labels import brief
from ..language.conditions import Condition
from ..language.unknown import AnyMatroid
from ..prover.conditions import AtLeast, Path
from ..stating.full_statement import Claim

#: More gates than this are not listed one by one.
_MOST_LISTED = 40


def _conditions(claim: Claim) -> list[Condition]:
    """Each gate as a ``Condition`` again. An atom says whose it is, if there are several unknowns."""
    ground, names, made = claim.problem.ground, claim.names(), list[Condition]()
    unknowns = [AnyMatroid._of(ground, unknown) for unknown in claim.statement.unknowns]
    for gate in claim.statement.conditions.gates:
        if isinstance(gate, (AtLeast, Path)):
            parts = [made[part - 1] if part > 0 else ~made[-part - 1] for part in gate.parts]
            is_path = isinstance(gate, Path)
            made.append(
                Condition("path" if is_path else "at least", gate if is_path else gate[0], parts)
            )
            continue
        least = gate[2] if len(gate) > 2 else gate.subset.bit_count()
        atom = Condition("rank", (unknowns[gate.matroid], gate.subset, least))
        text = f"{atom._text(0)} in {names[gate.matroid]}" if len(names) > 1 else None
        made.append(atom._described(text.__str__) if text else atom)
    return made


def condition_in_words(claim: Claim, reference: int) -> str:
    """Briefly, if it is large."""
    condition = _conditions(claim)[abs(reference) - 1]
    return (condition if reference > 0 else ~condition)._brief()


def conditions_in_full(claim: Claim) -> Iterator[str]:
    """A line for each gate, or else one that says where to find them."""
    conditions, ground, names = claim.statement.conditions, claim.problem.ground, claim.names()
    if len(conditions.gates) > _MOST_LISTED or any(
        isinstance(own, Path) for own in conditions.gates
    ):
        yield f"The conditions have {len(conditions.gates):,} parts. export() writes them out in full."
        return

    def name(reference: int) -> str:
        return f"C{reference}" if reference > 0 else f"not C{-reference}"

    roots = {"assumption": conditions.assuming, "claim": conditions.claim}
    yield (
        "In full, "
        + " and ".join(f"the {role} is {name(g)}" for role, g in roots.items() if g)
        + "."
    )
    for g, gate in enumerate(conditions.gates, 1):
        if isinstance(gate, AtLeast):
            yield f"C{g}: at least {gate.needed} of {', '.join(map(name, gate.parts)) or 'nothing'}."
        elif not isinstance(gate, Path):
            says = f"has rank at least {gate[2]}" if len(gate) > 2 else "is independent"
            yield f"C{g}: {brief(ground.labels(members(gate.subset)), 64)} {says} in {names[gate.matroid]}."

"""Splitting a statement into cases, by how much of one witness the matroids have."""

from __future__ import annotations

from collections.abc import Sequence
from itertools import combinations

from ...core.basics.bitsets import members
from .statement import Statement


def chain_of(statement: Statement, witness: Sequence[int]) -> list[list[int]]:
    """Ever more of the witness's sets, in steps that get finer, since the last cases are the hardest."""

    given = list(map(statement.known, range(len(statement.unknowns))))

    def is_known(subset: int, held: Sequence[int]) -> bool:
        """Whether it is usable for a plain reason."""
        if any(subset & S == subset for S in held):
            return True
        return (subset & statement.vertices()).bit_count() < 2 and all(
            subset.bit_count() < unknown.girth or any(subset & S == subset for S in sets)
            for unknown, sets in zip(statement.unknowns, given, strict=True)
        )

    left, order = sorted(witness, key=int.bit_count, reverse=True), list[int]()
    known = [S for S in left if is_known(S, ())]

    def nearness(S: int) -> tuple[int, ...]:
        """Prefer a set that shares much with an earlier one; then one that misses the last; then recent ones."""
        shared = [(S & T).bit_count() for T in known + order] or [0]
        return max(shared), not shared[-1], -shared[::-1].index(max(shared))

    while left := [S for S in left if not is_known(S, order)]:
        order.append(max(left, key=nearness))
    if not order:
        return []
    # The sets before the last come whole, but the one just before it comes in two steps.
    *first, last = order
    *rest, final = (1 << x for x in members(last))
    chain = [first[:k] for k in range(1, len(first))]
    if first:
        chain += [[*first[:-1], first[-1] ^ 1 << members(first[-1])[-1]], first]
    # Then the last set grows element by element, and then come its subsets with its final element.
    chain += [[*first, sum(rest[:k])] for k in range(2, len(rest) + 1)]
    with_final: list[int] = []
    for size in range(1, len(rest)):
        for subset in sorted(map(sum, combinations(rest, size))):
            if not is_known(subset | final, first):
                with_final = [S for S in with_final if S & ~(subset | final)] + [subset | final]
                chain.append([*first, last ^ final, *with_final])
    # A family that adds nothing would make an empty case.
    steps: list[list[int]] = [[]]
    for family in chain:
        if not all(is_known(subset, steps[-1]) for subset in family):
            steps.append(family)
    # Known or not, the rest of the witness says where the axioms are needed in the last case.
    if len(steps) > 1 and last ^ final not in steps[-1] and rest:
        steps[-1].append(last ^ final)
    return steps[1:]

"""A largest pairwise conflicting set, by branch and bound with greedy colorings (after Tomita)."""

from __future__ import annotations

from ..basics.bitsets import members
from ..engine.stage import Signal, Stage, Work
from ..model.constraints import MOST_FOR_BITSETS
from ..model.proofs import Clique


class MaxClique(Stage):
    name = "the search for a largest clique"
    serves_colors_that_differ = True

    def target(self) -> int:
        return 0  # one search serves every number of colors

    def describe(self, target: int) -> str:
        return self.name

    def work(self, target: int) -> Work:
        state = self.state
        if state.instance.n > MOST_FOR_BITSETS:
            return
        yield state.constraints.steps_to_list
        rivals = state.constraints.rivals
        later = (1 << len(rivals)) - 1
        for first in sorted(range(len(rivals)), key=lambda x: rivals[x].bit_count()):
            later ^= 1 << first
            stack = [(1 << first, rivals[first] & later)]
            while stack:
                clique, candidates = stack.pop()
                size = candidates.bit_count()
                yield 2 + size * (0.5 + len(rivals) / 4000)
                missing = state.proof.bound - clique.bit_count()
                if missing < 0 and not candidates:
                    state.prove(Clique(members(clique)))
                    yield Signal.END_TURN
                elif size > missing:
                    branches = _beyond_colors(rivals, candidates, missing)
                    candidates &= ~branches
                    for x in members(branches):
                        stack.append((clique | 1 << x, candidates & rivals[x]))
                        candidates |= 1 << x


def _beyond_colors(rivals: list[int], candidates: int, colors: float) -> int:
    """What first fit leaves with so many colors. Any larger clique meets that."""
    while candidates and colors > 0:
        free, colors = candidates, colors - 1
        while free:
            x = free.bit_length() - 1
            candidates ^= 1 << x
            free &= ~(rivals[x] | 1 << x)
    return candidates

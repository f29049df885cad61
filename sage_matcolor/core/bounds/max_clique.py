"""A largest clique, by branch and bound with greedy colorings (after Tomita).

Two elements are *rivals* if they cannot share a class. A *clique* is a set of pairwise rivals, and
needs a color for each of its elements. So only a clique with more elements than the proved bound is of
use. In this module a set of elements is a bit set.

A node of the search is a clique with its *candidates*: elements that are rivals of all its members.
It stands for the cliques between the two.

Names from other modules:

- ``state.prove`` keeps a proof if its bound is the strongest so far, and ignores ``None``.
  ``state.proof`` is the strongest proof so far.
- ``steps_to_list`` is what it takes to list the constraints. ``constraints.rivals`` has the rivals
  of each element as a bit set.
- To yield ``END_TURN`` gives up the rest of the turn, so that a gain is noticed at once.
"""

from __future__ import annotations

from collections.abc import Iterator

from ..basics.bitsets import members
from ..engine.stage import Signal, Stage, Work
from ..model.constraints import MOST_FOR_BITSETS
from ..model.proofs import Clique

#: The steps of a node. Each of its candidates adds some operations on bit sets, which take longer the
#: more elements there are.
_STEPS_PER_NODE = 2
_STEPS_PER_CANDIDATE = 0.5
_ELEMENTS_PER_EXTRA_STEP = 4000


class MaxClique(Stage):
    """Searches through all cliques, and proves each that is larger than the bound so far."""

    name = "the search for a largest clique"
    serves_colors_that_differ = True

    def target(self) -> int:
        return 0  # one search serves every number of colors

    def describe(self, target: int) -> str:
        return self.name

    def work(self, target: int) -> Work:
        """Search all cliques, unless the instance is too large for a bit set for each element.

        The ``target`` is not used. A search that ends has left a bound of at least the size of a
        largest clique. ``later`` has the elements that have not yet been the first.
        """
        state = self.state
        if state.instance.n > MOST_FOR_BITSETS:
            return
        yield state.constraints.steps_to_list
        rivals = state.constraints.rivals
        # Each clique is found from its first element, in the order of increasing numbers of rivals.
        later = (1 << len(rivals)) - 1
        for first in sorted(range(len(rivals)), key=lambda x: rivals[x].bit_count()):
            later ^= 1 << first
            yield from self._search(1 << first, rivals[first] & later)

    def _search(self, clique: int, candidates: int) -> Work:
        """Search below this node, depth first, and prove each clique that raises the bound.

        A node is dropped if even all its candidates would not take it beyond the bound. A clique
        that is beyond it is proved only once it has no candidates, since otherwise a branch has a
        larger one.
        """
        state = self.state
        rivals = state.constraints.rivals
        steps_per_candidate = _STEPS_PER_CANDIDATE + len(rivals) / _ELEMENTS_PER_EXTRA_STEP
        stack = [(clique, candidates)]
        while stack:
            clique, candidates = stack.pop()
            candidate_count = candidates.bit_count()
            yield _STEPS_PER_NODE + candidate_count * steps_per_candidate
            # To be of use, the clique has to gain more elements than this.
            short_of_bound = state.proof.bound - clique.bit_count()
            if short_of_bound < 0 and not candidates:
                state.prove(Clique(members(clique)))
                yield Signal.END_TURN
            elif candidate_count > short_of_bound:
                stack += _branches(rivals, clique, candidates, short_of_bound)


def _branches(
    rivals: list[int], clique: int, candidates: int, too_few: float
) -> Iterator[tuple[int, int]]:
    """Yield nodes that stand for all ways to add more than ``too_few`` candidates to the clique.

    A clique has at most one element of each color. So if some candidates are colored with ``too_few``
    colors, each such way takes an uncolored one. It belongs to the branch of the largest that it takes.
    """
    uncolored = _left_uncolored(rivals, candidates, too_few)
    allowed = candidates & ~uncolored
    for x in members(uncolored):
        yield clique | 1 << x, allowed & rivals[x]
        allowed |= 1 << x


def _left_uncolored(rivals: list[int], elements: int, colors: float) -> int:
    """Return the elements that are left when so many classes without rivals are taken out greedily.

    Each class is grown from its largest element on, and holds no two rivals.

    The sets are bit sets. If ``colors`` is 0 or negative, all elements are left.
    """
    while elements and colors > 0:
        colors -= 1
        may_join = elements
        while may_join:
            x = may_join.bit_length() - 1
            elements ^= 1 << x
            may_join &= ~(rivals[x] | 1 << x)
    return elements

"""The adapter for Sage's union of matroids, whose own rank function is a slow matroid intersection.

A set is independent in the union if it splits into an independent set of each *summand*. The
summands may have different ground sets. ``base.py`` says what an adapter's methods return.

These names come from other modules:

- ``MatroidUnion(oracles, allowed)`` is the oracle of a union. The oracles are all on the same
  numbers, and ``allowed[x]`` lists the summands that may take x.
- ``Partitioned`` is an independent set of that union, which is empty at first. Its ``classes()``
  split it among the summands. ``try_to_add(x)`` adds x by Edmonds' augmenting paths if it can, and
  returns whether it did. If not, all elements that the search has reached are *explored in vain*,
  and are added to ``dead``.
- ``extended(oracle, elements, n, rank)`` renumbers an oracle's elements as ``elements``, and adds
  the other numbers below n as a uniform matroid of that rank.
- An adapter's ``core(labels)`` is the oracle whose element x is ``labels[x]``, and its
  ``exact_core`` is one that sees no false dependence. An oracle's ``closure([])`` lists its loops.
"""

from __future__ import annotations

import gc
from collections.abc import Callable, Hashable, Iterable, Sequence
from typing import Any, NamedTuple

from ..core.oracles.base import Matroid, NotAMatroidError
from ..core.oracles.partition import Partition
from ..core.oracles.sums import extended
from ..core.polynomial.by_color import MatroidUnion, Partitioned
from ..support.labels import brief, sorted_labels
from .base import Adapter, Labels


class UnionAdapter(Adapter):
    """The adapter of Sage's ``MatroidUnion``. Unlike all others, it never asks the object itself."""

    fragile = True  # an interrupt in Sage's own rank function could wreck the object

    def __init__(self, matroid: Any, adapt: Callable[[Any], Adapter]) -> None:
        super().__init__(matroid)
        # No method shows the summands. The garbage collector knows what an object refers to,
        # and they are the only list among that.
        (summands,) = (part for part in gc.get_referents(matroid) if isinstance(part, list))
        self.summands = [adapt(summand) for summand in summands]
        self.has_edges = any(summand.has_edges for summand in self.summands)
        self.thread_safe = all(summand.thread_safe for summand in self.summands)

    def core(self, labels: Labels) -> Matroid:
        if not self.summands or not labels:
            return self.general_core(labels)
        return self._union_core(labels)

    def _union_core(self, labels: Labels) -> MatroidUnion:
        """Return the oracle of the union, from the summands' oracles.

        Its element x is ``labels[x]``. Each is allowed into the summands that have it, and in which it
        is no loop. So the coloops that ``loopless_core`` puts in place of the others are never used.
        """
        cores = []
        allowed: list[list[int]] = [[] for _ in labels]
        for i, summand in enumerate(self.summands):
            groundset = summand.groundset()
            elements = [x for x, label in enumerate(labels) if label in groundset]
            loopless = loopless_core(summand, labels, elements)
            cores.append(loopless.core)
            for x in loopless.non_loops:
                allowed[x].append(i)
        return MatroidUnion(cores, _with_equal_lists_shared(allowed))

    def quick_rank(self, elements: Iterable[Hashable]) -> int:
        return self.rank(elements)

    def rank(self, elements: Iterable[Hashable]) -> int:
        """Return the rank, which a reading finds and the summands' own ranks then prove.

        By Nash-Williams' formula, the rank of X is the least value of |X - T| + Σ r_i(T) over the
        subsets T of X. Here r_i(T) is the rank in summand i of the part of T that it has. The search
        splits the elements that it adds into independent sets, so their number is a lower bound.
        Those that it has explored in vain are a set T that gives the same number as an upper bound.

        The summands' own ranks, and no oracles, test those sets and give r_i(T). So if the bounds
        agree, the result is right. If not, some summand is no matroid or was misread, and an error
        is raised.
        """
        labels = sorted_labels(set(elements))
        if not labels:
            return 0
        basis = Partitioned(self._union_core(labels))
        rank = sum(map(basis.try_to_add, range(len(labels))))
        explored = {labels[x] for x in basis.dead}
        upper_bound = len(labels) - len(explored)
        classes_are_independent = True
        for summand, members in zip(self.summands, basis.classes(), strict=True):
            upper_bound += summand.rank(explored & summand.groundset())
            if summand.rank(labels[x] for x in members) < len(members):
                classes_are_independent = False
        if not classes_are_independent or rank != upper_bound:
            raise NotAMatroidError(f"the summands' ranks contradict each other on {brief(labels)}")
        return rank


def _with_equal_lists_shared(lists: list[list[int]]) -> list[list[int]]:
    """Return the lists, with one object standing for all that are equal.

    The oracle knows equal lists by their identity, and then treats their elements together.
    """
    first_with: dict[tuple[int, ...], list[int]] = {}
    return [first_with.setdefault(tuple(items), items) for items in lists]


class LooplessCore(NamedTuple):
    """An oracle without loops, and the elements on which it is the matroid that was asked for."""

    core: Matroid
    non_loops: Sequence[int]


def loopless_core(
    adapter: Adapter, labels: Labels, elements: Sequence[int], exact: bool = True
) -> LooplessCore:
    """Return an oracle on the numbers of all ``labels``, for a matroid that may lack some of them.

    ``elements`` are the numbers of the labels that the matroid has. On those that are no loops, the
    oracle is the matroid. Oracles take no loops, so every other number becomes a coloop, and the
    caller has to keep it out of the sets. Unless ``exact``, the oracle may see false dependences.

    If there are loops, the oracle is built once more without them. With no elements, it starts from
    the empty matroid, which is a partition matroid without parts.
    """
    if not elements:
        core: Matroid = Partition([])
    elif exact:
        core = adapter.exact_core([labels[x] for x in elements])
    else:
        core = adapter.core([labels[x] for x in elements])
    if core.first_loop() is not None:
        positions_of_loops = set(core.closure([]))
        non_loops = [x for k, x in enumerate(elements) if k not in positions_of_loops]
        return loopless_core(adapter, labels, non_loops, exact)
    # A uniform matroid of so large a rank is free, so the other numbers are coloops.
    return LooplessCore(extended(core, elements, n=len(labels), rank=len(labels)), elements)

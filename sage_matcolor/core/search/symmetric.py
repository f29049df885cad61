"""Colorings and packings whose classes a group of symmetries permutes.

Let a group of q automorphisms act freely, so that each of its orbits has q elements. Then one class
that meets each orbit once has q images, and they are a coloring. One class is far easier to find than
q. If the group has only q / m elements, it takes m *base classes* that together meet each orbit once.
Likewise, one set that meets each orbit at most once gives a packing of q sets.

The groups are guessed, from random automorphisms. So these stages only find, and never refute.

Names from other modules:

- A ``Group`` is a matrix with a row for each permutation. ``free_powers`` yields the powers of a
  permutation that generate a free group whose order divides a given number. ``free_group`` returns
  the group that some permutations generate if it is such a group, and else ``None``.
- ``incidence_graph`` joins each set to its elements, and its automorphisms keep the ranks of the
  sets. ``automorphisms`` returns generators, and ``RandomElements`` draws from their group.
- ``rival_arrays`` returns each element's rivals, or ``None`` unless a small graph says everything.
- ``tight_constraints`` returns the constraints that every class fills, or ``None`` if they leave an
  element out. ``FullClasses`` and ``quickest_listing`` list, as bit sets, the sets that keep some
  constraints and fill others. ``ScarcestFirst`` finds a set of a given size that keeps some
  constraints and fills those of each ``Demand``. The last argument ``{}`` of the listings, and the
  same one of ``ScarcestFirst``, says that there is no unlisted matroid.
- ``one_set`` finds one set of a packing by local search, and never gives up by itself.
- ``state.offer`` keeps a solution if it is the best so far, and ignores ``None``. ``state.best`` is
  the best solution or ``None``, and ``state.value`` is its value.
- ``Stage.suits`` refuses an instance in which a color has a matroid or a size to itself.
- The ``listed`` constraints describe the conflicts and the listed matroids fully, and have the
  parallel classes of the others. ``unlisted`` maps the number of each unlisted matroid to its
  oracle.
- ``within`` does some work and returns its result, or ``None`` once so many steps are spent.
"""

from __future__ import annotations

from collections import Counter
from collections.abc import Generator, Iterator, Sequence
from typing import NamedTuple

import numpy as np

from ..basics.bitsets import members
from ..classes.full_classes import FullClasses, quickest_listing, tight_constraints
from ..classes.listing import MOST_ELEMENTS, Listing
from ..classes.scarcest_first import Demand, ScarcestFirst
from ..engine.stage import Stage, Work, within
from ..model.automorphisms import (
    ColoredGraph,
    Permutation,
    RandomElements,
    automorphisms,
    graph_of_neighbors,
    incidence_graph,
)
from ..model.constraints import MOST_FOR_BITSETS
from ..model.instance import UNCOLORED, Instance
from ..model.proofs import RankConstraint
from ..oracles.partition import Partition
from .free_groups import Group, free_group, free_powers, orbits_of
from .graph import rival_arrays
from .one_more import SetSearch, one_set

#: With so many of the smaller groups found before, a new generator is tried together.
_GROUPS_TO_EXTEND = 4
#: The steps for the search for one base class, and how many more each further attempt gets.
_FIRST_STEPS_FOR_ONE_CLASS = 5000
_MORE_STEPS_PER_ATTEMPT = 250
#: Backtracking comes to a first class sooner, and arrays get further. Every so many attempts use those.
_ARRAYS_EVERY = 8


class _Guess(NamedTuple):
    """A group that acts freely, and the number of the random automorphism that led to it."""

    group: Group
    attempt: int


class SymmetricSearch(Stage):
    """Finds a coloring from its base classes, where rank constraints describe the whole instance."""

    name = "search with a symmetry"

    @classmethod
    def suits(cls, instance: Instance) -> bool:
        is_small = instance.n <= MOST_ELEMENTS
        return super().suits(instance) and is_small and not instance.has_named_colors()

    def work(self, target: int) -> Work:
        """Offer the images of some base classes, if a guessed group has any that are found soon.

        A group with ``target`` elements needs one base class. A smaller one is tried only if it is
        the largest so far. The tight constraints only prune the search, so it can do without them.

        An automorphism keeps all constraints, so each image of a class is a class. Nothing else is
        asked of a coloring here: the scheduler gives this stage no instance that asks for equal
        classes.
        """
        generators = yield from self._automorphisms(target)
        if not generators:
            return
        tight = tight_constraints(self.state.instance.n, self.state.constraints.listed, target)
        largest_order = 1
        steps_for_several = float(self.settings.symmetric_first_steps)
        for guess in self._guesses(generators, target):
            yield 10 * target
            if guess is None:
                continue
            order = len(guess.group)
            largest_order = max(largest_order, order)
            found = None
            if order == target:
                found = yield from self._one_class(guess, tight or [])
            elif order == largest_order and self._tries_several(guess, target):
                search = self._several_classes(guess.group, tight or [], target // order)
                found = yield from within(steps_for_several, search)
                steps_for_several *= self.settings.filling_growth
            if found:
                self.state.offer(_colors_of_images(guess.group, found), self.name)
                return

    def _automorphisms(self, target: int) -> Generator[float, None, list[Permutation]]:
        """Return generators of the symmetries of the instance, or none if they could be of no use.

        The stage hopes for a free group with ``target`` elements. Its orbits all have that size, so
        the target has to divide n, and the size of every union of orbits.
        """
        n = self.state.instance.n
        if n % target:
            return []
        graph = yield from self._graph()
        if graph is None:
            return []
        # The elements of one degree are a union of orbits.
        by_degree = Counter(graph.degrees()[:n].tolist())
        if any(count % target for count in by_degree.values()):
            return []
        generators = yield from automorphisms(graph)
        return [generator[:n] for generator in generators]  # the other vertices are no elements

    def _graph(self) -> Generator[float, None, ColoredGraph | None]:
        """Return a graph whose automorphisms keep the constraints, or ``None`` if there is no small one.

        Its first vertices are the elements. An unlisted matroid has no graph, since its constraints
        are not all known. The incidence graph of the listed constraints is always right, but is
        taken only if they are fewer than the elements. If the rivals say everything, then their
        graph, from ``graph_of_neighbors``, is right too.
        """
        n, known = self.state.instance.n, self.state.constraints
        if known.unlisted:
            return None
        rivals = yield from rival_arrays(self.state)
        sets = [constraint.elements for constraint in known.listed]
        ranks = [constraint.rank for constraint in known.listed]
        are_few = 0 < len(sets) < n
        if rivals is None:
            return incidence_graph(n, sets, ranks) if are_few else None
        # The instance is a graph, and the sets are some cliques of it, which a symmetry of the graph
        # need not keep. But equal cliques that hold each edge once are seldom a matter of choice.
        holds_each_edge_once = sum(len(X) * (len(X) - 1) for X in sets) == sum(map(len, rivals))
        if are_few and holds_each_edge_once and len({len(X) for X in sets}) == 1:
            return incidence_graph(n, sets, ranks)
        return graph_of_neighbors(rivals)

    def _guesses(self, generators: list[Permutation], target: int) -> Iterator[_Guess | None]:
        """Yield groups that act freely and whose orders divide the target.

        In between it yields ``None``, for each automorphism that is drawn and each group that is of no
        use, so that the caller can count those steps too.

        A group is generated by a power of a random automorphism, alone or with a smaller group.
        """
        random = self.state.random
        elements = RandomElements(generators, random)
        smaller: list[list[Permutation]] = []  # the generators of each group that was too small
        for attempt in range(self.settings.symmetric_attempts):
            yield None
            for power in free_powers(elements.draw(), target):
                to_extend = random.sample(smaller, min(len(smaller), _GROUPS_TO_EXTEND))
                for others in [[], *to_extend]:
                    group = free_group([*others, power], target)
                    if group is not None and len(group) < target:
                        smaller.append([*others, power])
                    yield None if group is None else _Guess(group, attempt)

    def _one_class(self, guess: _Guess, tight: list[RankConstraint]) -> SetSearch:
        """Return a class that meets each orbit once and fills the tight constraints, if one comes soon.

        Otherwise return ``None``. An orbit becomes a constraint of rank 1, so to fill it is to meet it
        once. No matroid has to be asked, since ``_graph`` has made sure that all are listed.
        """
        n = self.state.instance.n
        once = [RankConstraint.clique(orbit) for orbit in orbits_of(guess.group)]
        constraints = [*self.state.constraints.listed, *once]
        listing: Listing
        if (guess.attempt + 1) % _ARRAYS_EVERY:
            listing = FullClasses(n, constraints, [*once, *tight], {})
        else:
            listing = quickest_listing(n, constraints, [*once, *tight], {})
        found = yield from within(_steps_for_one_class(guess), listing.first_class())
        return None if found is None else members(found)

    def _tries_several(self, guess: _Guess, target: int) -> bool:
        """Return whether the hope for a larger group is gone, and this one leaves few base classes."""
        order = len(guess.group)
        count = target // order
        is_small = count <= order and count * self.state.instance.n <= MOST_FOR_BITSETS
        return is_small and guess.attempt >= self.settings.symmetric_attempts_for_one_class

    def _several_classes(self, group: Group, tight: list[RankConstraint], count: int) -> SetSearch:
        """Return so many base classes, which together meet each orbit once.

        They are sought as one set in ``count`` copies of the ground set, in which j · n + x stands
        for the element x in class j.

        Each copy keeps all constraints and fills the tight ones. The copies of an orbit together
        are one clique, which is filled. Return ``None`` if there is no such set.
        """
        n = self.state.instance.n
        offsets = range(0, count * n, n)

        def in_each_copy(constraints: list[RankConstraint]) -> list[RankConstraint]:
            return [
                RankConstraint(i, [offset + x for x in elements], rank)
                for i, elements, rank in constraints
                for offset in offsets
            ]

        once = [
            RankConstraint.clique([offset + x for x in orbit for offset in offsets])
            for orbit in orbits_of(group)
        ]
        constraints = in_each_copy(self.state.constraints.listed)
        demands = [Demand(once), Demand(in_each_copy(tight))]
        yield sum(len(constraint.elements) for constraint in constraints)
        search = ScarcestFirst(count * n, constraints, demands, len(once), {}, self.state.random)
        return (yield from search.find())


class SymmetricSets(SymmetricSearch):
    """Finds a packing from one set, whose images under a free group are disjoint."""

    name = "search for sets with a symmetry"

    def target(self) -> int:
        """Return the most sets that a free group could give. Its order divides n."""
        n = self.state.instance.n
        most = max(super().target(), 1)
        return max(order for order in range(1, most + 1) if n % order == 0)

    def work(self, target: int) -> Work:
        if target > max(self.state.value, 1):
            yield from super().work(target)

    def _tries_several(self, guess: _Guess, target: int) -> bool:
        return False  # the sets need not meet every orbit, so they are no exact cover

    def _one_class(self, guess: _Guess, tight: list[RankConstraint]) -> SetSearch:
        """Return a set of the packing's size that meets no orbit twice, if local search finds one soon."""
        instance = self.state.instance
        orbits = Partition(orbits_of(guess.group))
        apart = instance._replace(matroids=[*instance.matroids, orbits])
        return within(10 * _steps_for_one_class(guess), one_set(apart, self.state))


def _steps_for_one_class(guess: _Guess) -> int:
    return _FIRST_STEPS_FOR_ONE_CLASS + _MORE_STEPS_PER_ATTEMPT * guess.attempt


def _colors_of_images(group: Group, found: Sequence[int]) -> list[int]:
    """Return the color of each element, where each image of each base class gets a color of its own.

    In ``found``, j · n + x stands for the element x in base class j.
    """
    order, n = group.shape
    base_classes, elements = np.divmod(found, n)
    colors = np.full(n, UNCOLORED)
    for g, permutation in enumerate(group):
        colors[permutation[elements]] = order * base_classes + g
    return list(colors.tolist())

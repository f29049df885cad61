"""Bounds for classes of given or equal sizes, from elements that lie only in small classes.

Two elements are *rivals* if they conflict or are parallel. The *companions* of an element are all that
are not its rivals, itself included. A *group* is a set of elements, and its companions are those of its
members. Every class that meets a group lies within its companions, which may be too few to fill it.
For example, the center of a star is alone in its class, so no equal class has more than two vertices.

``model/companions.py`` has the count, which needs groups of which no two meet one class. This module
looks for such groups. Sets of companions are bit sets. ``sizes[s]`` is the number of classes of size s.

Names from other modules:

- ``class_sizes`` returns ``sizes`` for the given sizes, or else for so many equal classes.
- A ``CompanionCount`` has the members, the companions and the largest class of each group, as
  numbers. It ``rules_out`` some sizes if the classes that it takes to cover the groups cannot be
  filled from the companions, or if the groups hold all elements and their companions make too few
  classes.
- ``TooFewCompanions`` extends an earlier proof, which ``about_colorings`` passes on as it is, by
  the numbers of classes that such a count rules out. Its cliques show that there are no other
  companions.
- ``small_class_proof`` returns a proof that no class holds a claim's ``size`` of its elements, or
  ``None``. ``restricted`` cuts constraints down to some elements.
- ``state.criterion.most`` is the most classes that a coloring may have.
- ``state.prove`` keeps a proof if its bound is the strongest so far, and ignores ``None``.
  ``state.proof`` is the strongest proof so far.
- The ``listed`` constraints describe the conflicts and the listed matroids fully, and have the
  parallel classes of the others. ``with_ranks`` is the listed constraints, and the ground set with
  its rank in each unlisted matroid. ``steps_to_list`` is what it takes to list the constraints.
  ``constraints.rivals`` has the rivals of each element as a bit set.
- A ``PartialColoring`` has each element's ``color``, and in ``sets[c]`` class c as an independent
  set of each matroid that binds it. Its ``free_color`` returns the first of some colors that an
  element can take without a circuit or a conflict, or ``None``.
- A *probe* is one try of an element in a class, and ``probe_steps`` estimates its steps.
"""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence

from ..basics.bitsets import bitset, members
from ..engine.criterion import FewestColors
from ..engine.stage import Stage, Work
from ..model.companions import CompanionCount, Group, class_sizes
from ..model.constraints import MOST_FOR_BITSETS, restricted
from ..model.instance import Instance
from ..model.partial import PartialColoring
from ..model.proofs import ClassSizeProof, TooFewCompanions, Weighted, about_colorings
from .class_size import SizeClaim, small_class_proof

#: Groups are formed around so many sets of companions, the smallest. Large ones prove nothing.
_MAX_SEEDS = 8
#: A smaller instance is left to the SAT solver, whose proof outside checkers can read.
_MIN_ELEMENTS = 12
#: The steps that it takes, for each element of the instance, to form some groups and count them.
_STEPS_PER_ELEMENT = 2


class Companions(Stage):
    """Rules out numbers of classes for which some elements have too few companions.

    It first counts the companions of some groups. If that shows nothing, it bounds the size of a class
    among the companions of each element.
    """

    name = "counting companions"
    serves_colors_that_differ = True
    #: For each element, its companions.
    _companions: list[int]

    @classmethod
    def suits(cls, instance: Instance) -> bool:
        """Return whether the sizes are equal or given exactly, and the instance has a fitting size."""
        has_sizes = instance.equal is not None or sum(instance.sizes or ()) == instance.n
        return has_sizes and _MIN_ELEMENTS <= instance.n <= MOST_FOR_BITSETS

    def work(self, target: int) -> Work:
        """Try to rule out the least number of classes that is still open, and then the next ones.

        That number is the proved bound, since only there can a refutation raise the bound. So the
        ``target`` is not used. Without rivals, all elements are companions and no count helps.

        No class meets two of the groups of ``_groups_in``, whatever the set is. So the count is valid
        for each of them alone, and for all together.

        If no count succeeds, ``_bound_each_class`` looks for better bounds on the classes than the
        number of companions.
        """
        state = self.state
        instance = state.instance
        yield state.constraints.steps_to_list
        rivals = state.constraints.rivals
        if not any(rivals):
            return
        everything = (1 << instance.n) - 1
        self._companions = [everything & ~mask for mask in rivals]
        sizes = class_sizes(instance.n, int(state.proof.bound), instance.sizes)
        for elements in self._sets_with_few_companions():
            yield _STEPS_PER_ELEMENT * instance.n
            groups = self._groups_in(elements)
            each_alone = [[group] for group in groups]
            for chosen in [*each_alone, groups]:
                if self._count(chosen).rules_out(sizes):
                    self._prove(chosen, [self._trivial_reason(group) for group in chosen])
                    return
        yield from self._bound_each_class(sizes)

    def _companions_of(self, group: Sequence[int]) -> int:
        """Return the elements that are a companion of at least one member of the group."""
        companions = 0
        for x in group:
            companions |= self._companions[x]
        return companions

    def _sets_with_few_companions(self) -> Iterator[int]:
        """Yield bit sets of elements that have few companions together, and last the ground set.

        A *seed* is one of the smallest sets of companions. For each seed, and for its union with the
        seeds before it, this yields the elements whose companions all lie in that set. These are
        only guesses at where a count may succeed, and any sets would be sound.
        """
        distinct = dict.fromkeys(self._companions)
        seeds = sorted(distinct, key=int.bit_count)[:_MAX_SEEDS]
        union = 0
        for seed in seeds:
            union |= seed
            yield self._with_companions_in(seed)
            if union != seed:
                yield self._with_companions_in(union)
        yield (1 << len(self._companions)) - 1

    def _with_companions_in(self, allowed: int) -> int:
        """Return the bit set of the elements whose companions all lie in the bit set ``allowed``."""
        forbidden = ~allowed
        return bitset(x for x, mask in enumerate(self._companions) if not mask & forbidden)

    def _groups_in(self, elements: int) -> list[list[int]]:
        """Return the finest partition of a bit set in which any two elements of different parts are rivals.

        So no class meets two of them. They are the components of the graph that joins companions.
        """
        groups = []
        while elements:
            first = elements.bit_length() - 1
            elements ^= 1 << first
            group = [first]
            for x in group:  # the list grows as it is read
                joined = self._companions[x] & elements
                elements ^= joined
                group += members(joined)
            groups.append(sorted(group))
        return groups

    def _count(self, groups: Sequence[Sequence[int]]) -> CompanionCount:
        """Return the ``CompanionCount`` of these groups, no two of which may meet one class.

        A class that meets a group lies within its companions, so their number bounds its size.
        """
        numbers = []
        of_any_group = 0
        for group in groups:
            companions = self._companions_of(group)
            of_any_group |= companions
            count = companions.bit_count()
            numbers.append(Group(members=len(group), companions=count, largest_class=count))
        return CompanionCount(numbers, of_any_group.bit_count())

    def _trivial_reason(self, group: Sequence[int]) -> Weighted:
        """Return the proof that a class holds no more of the group's companions than there are."""
        companions = members(self._companions_of(group))
        return Weighted(companions, size=len(companions), constraints=[], weights=[], unit=1)

    def _bound_each_class(self, sizes: Mapping[int, int]) -> Work:
        """Look for an element whose class is too small, or for pairwise rivals whose classes are small.

        An element is skipped if it has no rivals, or is seen in a class of the largest size. To
        skip one can only lose a proof.

        A class with x lies within the companions of x, so a bound on the classes among those bounds
        it. It tries to prove that this class stays below the smallest of the ``sizes``, and then
        below the largest. A size that the greedy class reaches is not tried. Rivals lie in
        different classes, so each can be a group by itself. An earlier one is kept only while it is
        a rival of each later one. ``_prove`` does the count, and gains nothing if that rules out
        nothing.
        """
        state = self.state
        instance = state.instance
        rivals = state.constraints.rivals
        in_large_class: set[int] = set()
        # Pairwise rivals, each with the proof that its class is small.
        reasons: dict[int, ClassSizeProof] = {}
        for x in sorted(range(instance.n), key=lambda x: self._companions[x].bit_count()):
            if x in in_large_class or not rivals[x]:
                continue
            yield instance.n * instance.probe_steps()
            companions = members(self._companions[x])
            greedy_class = self._greedy_class(x, companions)
            if len(greedy_class) >= max(sizes):
                in_large_class.update(greedy_class)
                continue
            yield state.constraints.steps_to_list
            constraints = restricted(state.constraints.with_ranks, companions)
            doubtful_sizes = {size for size in (min(sizes), max(sizes)) if size > len(greedy_class)}
            for size in sorted(doubtful_sizes):
                claim = SizeClaim(companions, size, constraints)
                reason = yield from small_class_proof(state, [claim])
                if reason is None:
                    continue
                reasons = {y: reasons[y] for y in reasons if rivals[x] >> y & 1}
                reasons[x] = reason
                self._prove([[x]], [reason])
                self._prove([[y] for y in reasons], list(reasons.values()))
                if state.proof.bound > sum(sizes.values()):  # these sizes are ruled out
                    return

    def _greedy_class(self, x: int, companions: Sequence[int]) -> list[int]:
        """Return a maximal set with x that is independent in the common matroids, and has no conflict.

        Only the ``companions`` of x can join it. Lists, sizes and the matroids of single colors are
        ignored. No proof rests on the result, which only tells which claims are not worth a try.
        """
        # An instance has no loops, so x fits in the empty class.
        coloring = PartialColoring(self.state.instance._replace(by_color=None, sizes=None))
        color = 0
        coloring.assign(x, color)
        found = [x]
        for y in companions:
            if y != x and coloring.free_color(y, [color]) is not None:
                coloring.assign(y, color)
                found.append(y)
        return found

    def _prove(self, groups: Sequence[Sequence[int]], reasons: Sequence[ClassSizeProof]) -> None:
        """Raise the bound past each next number of classes that these groups rule out.

        Each group has one of the ``reasons``, which bounds a class among its companions. That one
        number of equal classes is impossible says nothing of another, so each is tested in turn.
        Given sizes are the same for each number, so they rule out all or none. The loop ends at the
        latest above the most classes that a coloring can have, and such a bound means that there is
        none. The cliques that meet the groups let a check see who their members' rivals are.
        """
        state = self.state
        instance = state.instance
        assert isinstance(state.criterion, FewestColors)
        in_groups = {x for group in groups for x in group}
        cliques = [
            constraint
            for constraint in state.constraints.listed
            if constraint.rank == 1 and not in_groups.isdisjoint(constraint.elements)
        ]
        classes = int(state.proof.bound)
        proof = TooFewCompanions(classes, about_colorings(state.proof), groups, cliques, reasons)
        count = CompanionCount.of(proof)
        while classes <= min(state.criterion.most, instance.n):
            if not count.rules_out(class_sizes(instance.n, classes, instance.sizes)):
                break
            classes += 1
        state.prove(proof._replace(bound=classes))

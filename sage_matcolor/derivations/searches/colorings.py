"""The search for a coloring that keeps some rank constraints.

In the formulas, x(X) is the number of elements of X in a class. A *rank constraint* (X, r) says that
x(X) ≤ r. A class also *needs* those elements of X for which the other classes have no room. A proof may
have *spanned* sets, of which each class holds a basis. Such a set less one of its *cocircuits* is a
*hyperplane*, whose rank is smaller, so each class meets the cocircuit.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator, Sequence
from functools import cache, partial

from ...checker.one_instance.facts import Fact
from ...core.exact.sat import FINDING
from ...core.model import proofs
from ...core.model.proofs import RankConstraint
from ...core.model.sizes import Cover, partitions
from ..classes import Classes
from ..writer import AT_LEAST, AT_MOST
from .alike import refuted_in_order
from .formula import Formula, no_fewer, no_more


def coloring_refuted_by_search(classes: Classes, proof: proofs.Refutation) -> Fact:
    """Return the contradiction that no coloring keeps the proof's rank constraints."""
    if classes.problem.lists is not None:
        return _FromLists(classes, proof).contradiction()
    writer = classes.writer
    given = classes.problem.fixed() or {}
    facts = []
    for x in classes.elements:
        facts += [
            classes.colored([x]) if x in given else classes.covered([x]),
            classes.disjoint([x]),
        ]
    facts += _about_any_class(classes, proof)
    order = classes.features_of(proof.order)
    return refuted_in_order(writer, facts, order, first_alike=len(set(given.values())))


def _cocircuits(
    proof: proofs.Refutation,
) -> Iterator[tuple[RankConstraint, RankConstraint, Sequence[int]]]:
    """Yield the spanned set, the hyperplane and the elements of each cocircuit."""
    spanned_in = {spanned.matroid: spanned for spanned in proof.spanned}
    for cocircuit, hyperplane in zip(proof.cocircuits, proof.hyperplanes(), strict=True):
        yield spanned_in[cocircuit.matroid], hyperplane, cocircuit.elements


def _about_any_class(classes: Classes, proof: proofs.Refutation) -> Iterator[Fact]:
    """Yield the rank constraints, the needs and the cocircuits, where every color may take every element."""
    writer = classes.writer

    def need(constraint: RankConstraint, fact: Fact) -> Fact:
        return writer.add(writer.other_classes(fact), classes.covered(constraint.elements))

    for constraint in proof.constraints:
        fact = classes.keeps(constraint)
        yield fact
        if len(constraint.elements) > (len(classes.classes) - 1) * constraint.rank:
            yield need(constraint, fact)
    basis = {spanned.matroid: need(spanned, classes.keeps(spanned)) for spanned in proof.spanned}
    for spanned, hyperplane, cocircuit in _cocircuits(proof):
        meets = no_fewer(writer.held(classes.features_of(cocircuit)), 1)
        yield writer.weaken(writer.add(basis[spanned.matroid], classes.keeps(hyperplane)), meets)


class _FromLists:
    """The clauses of a coloring from lists, which has a variable for each element and color on its list."""

    def __init__(self, classes: Classes, proof: proofs.Refutation) -> None:
        self._classes = classes
        self._writer = classes.writer
        self._proof = proof
        self._lists = classes.allowed
        # The solver starts with the first variables, and does best on the shortest lists.
        by_length = sorted(classes.elements, key=lambda x: len(self._lists[x]))
        variables = [self._variable(x, c) for x in by_length for c in self._lists[x]]
        self._formula = Formula(self._writer, variables)
        self._holds = cache(classes.keeps)
        self._in_class = cache(
            lambda constraint, c: self._writer.one_class(self._holds(constraint), c)
        )
        self._colored = cache(classes.colored)
        self._one_color = cache(self._at_most_one_color)
        self._size = cache(self._size_of)

    def _variable(self, x: int, c: int) -> int:
        return self._writer.in_class(self._classes.features[x], c)

    def _by_color(self, elements: Sequence[int]) -> dict[int, list[int]]:
        """Return, for each color on the list of one of the elements, the variables that they take it."""
        variables = defaultdict(list)
        for x in elements:
            for c in self._lists[x]:
                variables[c].append(self._variable(x, c))
        return variables

    def contradiction(self) -> Fact:
        """Return the end of the solver's refutation."""
        classes, formula = self._classes, self._formula
        for x in classes.elements:
            variables = [self._variable(x, c) for c in self._lists[x]]
            formula.add(no_fewer(variables, 1), partial(self._colored, (x,)))
            formula.add(no_more(variables, 1), partial(self._one_color, x))
        for constraint in map(_hashable, self._proof.constraints):
            self._add_constraint(constraint)
        for spanned, hyperplane, cocircuit in _cocircuits(self._proof):
            meeting = self._by_color(cocircuit)
            for c in self._by_color(spanned.elements):
                derive = partial(self._beyond, _hashable(spanned), _hashable(hyperplane), c)
                formula.add(no_fewer(meeting[c], 1), derive)
        self._add_number_of_colors()
        if classes.problem.sizes is not None:
            self._add_sizes(classes.problem.sizes)
        return formula.refuted(FINDING)

    def _at_most_one_color(self, x: int) -> Fact:
        total = self._writer.fact("total", AT_MOST, self._classes.features[x])
        return self._writer.add(total, self._classes.disjoint([x]))

    # Rank constraints

    def _add_constraint(self, constraint: RankConstraint) -> None:
        """Add that no color has more of the constraint than its rank, nor fewer than it needs."""
        by_color = self._by_color(constraint.elements)
        for c, variables in by_color.items():
            if constraint.color in (None, c):
                self._formula.add(
                    no_more(variables, constraint.rank), partial(self._in_class, constraint, c)
                )
        if constraint.color is not None:
            return
        room = {c: min(constraint.rank, len(variables)) for c, variables in by_color.items()}
        spare = sum(room.values()) - len(constraint.elements)
        for c, variables in by_color.items():
            self._formula.add(
                no_fewer(variables, room[c] - spare), partial(self._need, constraint, c)
            )

    def _need(self, constraint: RankConstraint, color: int) -> Fact:
        """Return that a color takes what the others leave of a constraint.

        A color that few of the elements list is bounded by the ranges of their variables.
        """
        by_color = self._by_color(constraint.elements)
        others = [
            c
            for c, variables in by_color.items()
            if c != color and len(variables) > constraint.rank
        ]
        bounds = [self._in_class(constraint, c) for c in others]
        return self._writer.add(self._colored(constraint.elements), *bounds)

    def _beyond(self, spanned: RankConstraint, hyperplane: RankConstraint, c: int) -> Fact:
        """Return that the color c needs more of a spanned set than it can take of a hyperplane."""
        return self._writer.add(self._need(spanned, c), self._in_class(hyperplane, c))

    def _add_number_of_colors(self) -> None:
        """Add that a color with an element is used, and that few are, if the lists have more."""
        classes, writer = self._classes, self._writer
        colors = sorted(self._by_color(classes.elements))
        if len(colors) <= classes.most:
            return
        used = writer.case.used

        def if_held(x: int, c: int) -> list[Fact]:
            return [writer.one_class(classes.empty_if_unused([classes.features[x]]), c)]

        for x in classes.elements:
            for c in self._lists[x]:
                literals = [-self._variable(x, c), writer.in_class(used, c)]
                self._formula.add_clause(
                    map(self._formula.number, literals), partial(if_held, x, c)
                )
        few = no_more([writer.in_class(used, c) for c in colors], classes.most)
        self._formula.add(
            few, lambda: writer.add(writer.fact("total", AT_MOST, used), classes.few_classes)
        )

    # Sizes

    def _size_of(self, c: int, side: str) -> Fact:
        """Return a bound on the size of the color c, in the variables of the elements that list it."""
        writer, classes = self._writer, self._classes
        size = writer.without_used(writer.fact("size", [c], side))
        if side == AT_LEAST:
            strangers = [x for x in classes.elements if c not in self._lists[x]]
            size = writer.add(size, classes.none_of(strangers, c))
        return writer.one_class(size, c)

    def _add_sizes(self, sizes: Sequence[int]) -> None:
        """Add that each color has its size, and what that means for each partition into constraints."""
        elements = self._classes.elements
        has_its_size: set[int] = set()
        for partition in partitions(elements, self._proof.constraints):
            parts = Cover(list(map(_hashable, partition.constraints)))
            has_its_size |= self._add_shares(parts, sizes)
            self._add_for_largest_colors(parts, sizes)
        by_color = self._by_color(elements)
        for c, size in enumerate(sizes):
            if c not in has_its_size:
                self._formula.add(no_more(by_color[c], size), partial(self._size, c, AT_MOST))
                self._formula.add(no_fewer(by_color[c], size), partial(self._size, c, AT_LEAST))

    def _add_shares(self, partition: Cover, sizes: Sequence[int]) -> set[int]:
        """Add that each color takes of each part what the others cannot give it.

        Return the colors that have to fill every part, and so need no further count.
        """
        parts = partition.constraints
        by_part = [self._by_color(part.elements) for part in parts]

        def share(k: int, c: int) -> Fact:
            others = [
                part for j, part in enumerate(parts) if j != k and len(by_part[j][c]) > part.rank
            ]
            return self._writer.add(
                self._size(c, AT_LEAST), *(self._in_class(part, c) for part in others)
            )

        filling = set()
        for c, size in enumerate(sizes):
            rooms = [
                min(part.rank, len(variables[c]))
                for part, variables in zip(parts, by_part, strict=True)
            ]
            spare = sum(rooms) - size
            if spare == 0:
                filling.add(c)
            for k, room in enumerate(rooms):
                self._formula.add(no_fewer(by_part[k][c], room - spare), partial(share, k, c))
        return filling

    def _add_for_largest_colors(self, partition: Cover, sizes: Sequence[int]) -> None:
        """Add that the small parts go to the j largest colors, wherever those have no room to spare.

        Those colors take at most j · r elements of a part of rank r. A part is *small* if it has no more.
        """
        writer = self._writer
        largest_first = sorted(range(len(sizes)), key=lambda c: -sizes[c])

        def derive(j: int, small: Sequence[int]) -> Fact:
            large = [part for part in partition.constraints if len(part.elements) > j * part.rank]
            facts = [self._size(c, AT_LEAST) for c in largest_first[:j]]
            facts += [self._in_class(part, c) for part in large for c in largest_first[:j]]
            return writer.add(*facts, *map(self._one_color, small))

        for j in range(1, len(sizes)):
            room = sum(min(len(part.elements), j * part.rank) for part in partition.constraints)
            spare = room - sum(sizes[c] for c in largest_first[:j])
            if spare <= 0:
                parts = [
                    part for part in partition.constraints if len(part.elements) <= j * part.rank
                ]
                small = [x for part in parts for x in part.elements]
                by_color = self._by_color(small)
                elsewhere = [v for c in largest_first[j:] for v in by_color[c]]
                self._formula.add(no_more(elsewhere, spare), partial(derive, j, small))


def _hashable(constraint: RankConstraint) -> RankConstraint:
    """Return the constraint with a tuple of elements, so that a cache can know it again."""
    return constraint.on(tuple(constraint.elements))

"""The symmetries of a statement: permutations of the ground set that keep it.

A statement tells its elements apart only by some *families* of sets, and by its *conditions*, which
are a list of gates (see ``conditions.py``). A permutation is a symmetry if it maps each family to
itself and keeps the conditions. A set is the integer that has its elements as bits, and a permutation
lists the image of each element.

The prover wants many symmetries that are *involutions* and move few elements. Each then gives short
clauses for the least counterexample, and leads from a family to an image that is near it. Two elements
are *twins* if the transposition of the two is a symmetry, which is an equivalence relation.

A gate says that a set is independent or has some rank, that so many of its ``parts`` hold, or that a
path leads from state 0 to a goal through states whose parts hold. A *reference* is the number of a
gate, or its negative for the negation, and the *roots* are the references that hold in a
counterexample. ``Meanings.are_kept`` is true only if the roots say the same after a permutation.

``InvolutionSearch`` works on the graph of a statement. If its ``look_alike(x, y)`` is false, no
automorphism takes x to y. Its ``swapping`` guesses involutions that swap x and y, and returns the
first that a test accepts, or ``None``. A symmetry that is missed only makes a proof longer. Two
graphs have one ``canonical_form`` just if they are isomorphic, with their kinds.
"""

from __future__ import annotations

from collections import Counter
from collections.abc import Collection, Hashable, Iterable, Sequence
from itertools import combinations

from ...core.basics.bitsets import bitset, members
from ...core.basics.monitor import Monitor
from ...core.basics.subsets import Permutation, image
from .conditions import AtLeast, Conditions, Independent, Meanings, PathGate, RankAtLeast
from .isomorphism import CanonicalForm, canonical_form
from .label_refinement import InvolutionSearch
from .statement import UnknownPart

#: The guesses for one involution. Any that are missed only make the proof longer.
_MAX_GUESSES = 50
#: The cases of a chain ask for the same involutions, so the answers to about so many calls are kept.
_MAX_RECENT = 50
_RECENT: dict[Hashable, list[list[int]]] = {}


class _StatementGraph:
    """A directed graph that shows families of sets and conditions. Its vertices have kinds.

    The elements are the first n vertices. Each set and each gate is a vertex, with arcs to what it is
    made of. So an automorphism that keeps the kinds permutes the elements by a symmetry.
    """

    def __init__(self, n: int, families: Sequence[Collection[int]], conditions: Conditions) -> None:
        """Add the elements, then the sets, and then the gates. Each family has a kind of its own."""
        self._kind_numbers: dict[Hashable, int] = {}
        #: For each vertex, the number of its kind.
        self.kinds: list[int] = []
        self.arcs: list[tuple[int, int]] = []
        self._vertex_of_reference: dict[int, int] = {}
        for _ in range(n):
            self._add("element", [])
        for k, family in enumerate(families):
            for subset in sorted(family):
                self._add(("set", k), members(subset))
        self._add_conditions(conditions)

    def _add(self, kind: Hashable, heads: Iterable[int]) -> int:
        """Add a vertex of this kind with arcs to the ``heads``, and return it."""
        vertex = len(self.kinds)
        self.kinds.append(self._kind_numbers.setdefault(kind, len(self._kind_numbers)))
        self.arcs += [(vertex, head) for head in heads]
        return vertex

    def _add_conditions(self, conditions: Conditions) -> None:
        """Add a vertex for each gate, and one that marks each reference that has to hold.

        A gate has arcs to its elements or its parts, and its kind has all else that it says. So an
        automorphism maps it to a gate that says the same of the images. The parts of a gate come
        before it, and so have their vertices. Each root has a kind of its own, and so stays fixed.
        """
        for reference, gate in enumerate(conditions.gates, 1):
            if isinstance(gate, Independent):
                vertex = self._add(("independent", gate.matroid), members(gate.subset))
            elif isinstance(gate, RankAtLeast):
                vertex = self._add(("rank", gate.matroid, gate.rank), members(gate.subset))
            elif isinstance(gate, AtLeast):
                parts = list(map(self._vertex_of, gate.parts))
                vertex = self._add(("at least", gate.needed), parts)
            else:
                vertex = self._add_path(gate)
            self._vertex_of_reference[reference] = vertex
        for k, root in enumerate(conditions.roots()):
            self._add(("root", k), [self._vertex_of(root)])

    def _add_path(self, path: PathGate) -> int:
        """Add a vertex for each state of a path gate, and then add and return one for the gate.

        A state has arcs to its part and to its successors, and its kind says whether it is the start
        or a goal.
        """
        states = []
        for state, part in enumerate(path.parts):
            kind = ("state", state == 0, state in path.goals)
            states.append(self._add(kind, [self._vertex_of(part)]))
        for vertex, successors in zip(states, path.successors, strict=True):
            self.arcs += [(vertex, states[successor]) for successor in successors]
        return self._add(("path", path.most_steps), [states[0]])

    def _vertex_of(self, reference: int) -> int:
        """Return the vertex of an earlier gate or of its negation, which is added when first needed."""
        if reference not in self._vertex_of_reference:
            negated = self._vertex_of_reference[-reference]
            self._vertex_of_reference[reference] = self._add("not", [negated])
        return self._vertex_of_reference[reference]


class Structure:
    """Some families of sets and some conditions on 0..n-1: all that a symmetry has to keep."""

    def __init__(self, n: int, families: Sequence[Collection[int]], conditions: Conditions) -> None:
        """Keep the families and the conditions for ``is_kept``, and draw them as a ``graph``."""
        self.n = n
        self.families = list(map(frozenset, families))
        self.graph = _StatementGraph(n, self.families, conditions)
        # Without gates there is no condition that a permutation could break.
        self._meanings = Meanings(conditions, n) if conditions.gates else None

    def is_kept(self, permutation: Permutation) -> bool:
        """Return whether the permutation maps each family to itself, and keeps the conditions."""
        moved = bitset(x for x, y in enumerate(permutation) if x != y)
        for family in self.families:
            for subset in family:
                if subset & moved and image(permutation, subset) not in family:
                    return False
        return self._meanings is None or self._meanings.are_kept(permutation)


class FamiliesUpToSymmetry:
    """Gives forms to lists of families of sets. A symmetry maps two lists of one form to each other."""

    def __init__(self, structure: Structure) -> None:
        """Keep a copy of the structure's graph that is simple, as ``canonical_form`` needs it.

        A loop or a repeated arc is led through a new vertex, whose kind says how often it occurs.
        Those kinds are above all old ones, so the old vertices have the same automorphisms.
        """
        self._kinds = list(structure.graph.kinds)
        self._arcs = []
        number_of_kinds = max(self._kinds, default=0) + 1
        for (tail, head), count in Counter(structure.graph.arcs).items():
            if count == 1 and tail != head:
                self._arcs.append((tail, head))
            else:
                middle = len(self._kinds)
                self._kinds.append(number_of_kinds + count)
                self._arcs += [(tail, middle), (middle, head)]
        self._first_free_kind = max(self._kinds, default=0) + 1

    def form(self, families: Sequence[Collection[int]]) -> CanonicalForm:
        """Return the canonical form of the structure's graph, with a further vertex for each set.

        If two lists have one form, then a symmetry maps each family of one to that of the other.
        That is because each family has a new kind, so an isomorphism of the two graphs keeps it,
        and is an automorphism on the structure's part. A symmetry that the graph does not show is
        missed, so different forms prove nothing.
        """
        kinds = list(self._kinds)
        arcs = list(self._arcs)
        for k, family in enumerate(families):
            for subset in family:
                vertex = len(kinds)
                kinds.append(self._first_free_kind + k)
                arcs += [(vertex, x) for x in members(subset)]
        return canonical_form(kinds, arcs)


def involutions(
    statement: UnknownPart, families: Sequence[Collection[int]], monitor: Monitor, *, few: bool
) -> list[list[int]]:
    """Return involutions that keep the statement's conditions and these families, and move few elements.

    The transpositions of twins come first, in lexicographic order. Then, for each other pair of
    elements, there is one that swaps the pair, if one was found. With ``few``, that is tried only for
    the least element of each class of twins.

    The result depends only on what is in ``key``, so recent ones are remembered. An empty family
    restricts nothing. The statement's own families are not added here: the caller has to include
    them in ``families``.
    """
    nonempty = tuple(frozenset(family) for family in families if family)
    key = (statement.n, nonempty, statement.conditions, few)
    found = _RECENT.get(key)
    if found is None:
        structure = Structure(statement.n, nonempty, statement.conditions)
        found = _find_involutions(structure, few, monitor)
        if len(_RECENT) > _MAX_RECENT:
            _RECENT.clear()
        _RECENT[key] = found
    return list(found)


def _swapped_pair(permutation: Sequence[int]) -> tuple[int, int] | None:
    """Return the two elements that a transposition swaps, in order, or ``None`` for any other permutation."""
    moved = [x for x, image in enumerate(permutation) if x != image]
    return (moved[0], moved[1]) if len(moved) == 2 else None


def are_all_twins(n: int, symmetries: Sequence[Sequence[int]]) -> bool:
    """Return whether the result of ``involutions`` has every transposition of 0..n-1."""
    return set(map(_swapped_pair, symmetries)) >= set(combinations(range(n), 2))


def with_neighboring_twins_only(symmetries: list[list[int]]) -> list[list[int]]:
    """Return the result of ``involutions`` without the swaps of two twins that have a third between them.

    The others still generate the same group.
    """
    kept = []
    has_successor = set()
    for permutation in symmetries:  # the swaps come in lexicographic order
        pair = _swapped_pair(permutation)
        if pair is None:
            kept.append(permutation)
        elif pair[0] not in has_successor:
            has_successor.add(pair[0])
            kept.append(permutation)
    return kept


def _find_involutions(structure: Structure, few: bool, monitor: Monitor) -> list[list[int]]:
    """Return the involutions of a structure, as ``involutions`` describes them.

    The graph only suggests them. Each is accepted by ``is_kept``, or is a product of accepted ones.
    """
    n = structure.n
    search = InvolutionSearch(n, structure.graph.kinds, structure.graph.arcs)
    pairs = [(x, y) for x, y in combinations(range(n), 2) if search.look_alike(x, y)]
    least_twin = _least_twins(structure, pairs, monitor)
    found = [transposition(n, x, y) for x, y in pairs if least_twin[x] == least_twin[y]]

    # Two permutations that differ only among twins are both symmetries, or neither is.
    answers: dict[tuple[int, ...], bool] = {}

    def is_symmetry(permutation: list[int]) -> bool:
        key = tuple([least_twin[x] for x in permutation])
        if key not in answers:
            answers[key] = structure.is_kept(permutation)
        return answers[key]

    for x, y in pairs:
        monitor.tick()
        # Twins have their transposition already.
        if least_twin[x] == least_twin[y]:
            continue
        if few and (least_twin[x] != x or least_twin[y] != y):
            continue
        involution = search.swapping(x, y, is_symmetry, _MAX_GUESSES)
        if involution is not None and involution not in found:
            found.append(involution)
    return found


def _least_twins(
    structure: Structure, pairs: Sequence[tuple[int, int]], monitor: Monitor
) -> list[int]:
    """Return for each element the least of its twins, which may be itself.

    ``pairs`` has all x < y that may be twins, in lexicographic order. So each element meets its least
    twin first, and a pair needs no test once either element has a smaller twin.
    """
    least_twin = list(range(structure.n))
    for x, y in pairs:
        monitor.tick()
        are_both_least = least_twin[x] == x and least_twin[y] == y
        if are_both_least and structure.is_kept(transposition(structure.n, x, y)):
            least_twin[y] = x
    return least_twin


def transposition(n: int, x: int, y: int) -> list[int]:
    """Return the permutation of 0..n-1 that swaps x and y, and fixes all else."""
    permutation = list(range(n))
    permutation[x] = y
    permutation[y] = x
    return permutation

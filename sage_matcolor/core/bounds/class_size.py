"""Bounds from the size of one class.

With q colors, some class holds at least |X| / q elements of a set X. So if no class can hold so many,
q colors are too few. This module chooses sets X, and tries four ways to show that, the cheapest first:

1. A count with equal weights on some rank constraints (``weights.py``). A rank constraint is a set of
   which no class holds more than a given number of elements.
2. Divisibility, if that count allows just the size in question (``parity.py``).
3. A count with the best weights, which a linear program finds.
4. A search by the SAT solver, which symmetries help if it takes long.

The *target* is the number of colors, or of sets, that is to be ruled out. The generators here yield
*steps*, each about a microsecond of the work that they are about to do.

Names from other modules:

- A ``ClassSizeProof`` shows that no class holds more than its ``size`` of its ``elements``. The
  state turns that into a bound on the colors or on the sets. ``best_weights`` and ``lp_weights``
  always return one, and ``parity_proof`` tries to lower the size of such a count by one.
- ``restricted`` cuts constraints down to some elements. ``classes_needed`` divides and rounds up.
- ``decide`` returns a solution of an encoding that is independent in the unlisted matroids, or
  ``None`` if there is none. A ``PackingEncoding`` with the count 1 asks for one class of a given
  size.
- ``with_representatives`` adds symmetries to a claim. By those, a class that holds one of the
  ``followers`` may be assumed to hold its representative. ``SymmetricClassEncoding`` assumes that.
- ``state.best`` is the best solution or ``None``, and ``state.value`` is its value.
- ``state.prove`` keeps a proof if its bound is the strongest so far, and ignores ``None``.
- ``instance.size`` is the size of the sets of a packing, and ``None`` for other questions.
- The ``listed`` constraints describe the conflicts and the listed matroids fully, and have the
  parallel classes of the others. ``with_ranks`` is the listed constraints, and the ground set with
  its rank in each unlisted matroid. ``unlisted`` maps the number of each unlisted matroid to its
  oracle. ``steps_to_list`` is what it takes to list the constraints.
- ``within`` does some work and returns its result, or ``None`` once so many steps are spent.
"""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from ..engine.stage import Search, Stage, Work, within
from ..engine.state import SearchState
from ..exact.cnf import Encoding, PackingEncoding, SymmetricClassEncoding
from ..exact.deciding import MAX_PAIRS, STEPS_PER_PAIR, decide
from ..model.constraints import restricted
from ..model.instance import UNCOLORED
from ..model.proofs import ClassSizeProof, RankConstraint, SmallClass, classes_needed
from .parity import parity_proof
from .weights import best_weights, lp_weights, steps_for_lp

#: A linear program with more entries would take too long for what it may gain.
_MAX_ENTRIES_OF_LP = 200_000
#: To choose the sets takes about so many passes over the listed constraints.
_PASSES_TO_CHOOSE_SETS = 2


class SizeClaim(NamedTuple):
    """What is to be proved: no class holds ``size`` of the ``elements``."""

    elements: Sequence[int]
    size: int
    #: The known rank constraints, cut down to the elements.
    constraints: list[RankConstraint]


class ClassSize(Stage):
    """Rules out a number of colors by showing that every class holds too few elements of some set."""

    name = "the size of a class"
    serves_colors_that_differ = True

    def needed(self, elements: int, target: int) -> int:
        """Return how many of so many elements some class holds, in any solution with the target's value."""
        return classes_needed(elements, target)

    def work(self, target: int) -> Work:
        """Try to rule out the target, by a set X of which no class holds as many elements as ``needed``.

        A set is skipped if a class with so many of its elements is known, since that claim is false.
        The state computes the bound from the proof alone, so any choice of sets is sound.
        """
        state = self.state
        yield _PASSES_TO_CHOOSE_SETS * state.constraints.steps_to_list
        claims = []
        for elements in _promising_sets(state.instance.n, state.constraints.listed, target):
            size = self.needed(len(elements), target)
            if size > self._largest_known_class(elements):
                constraints = restricted(state.constraints.with_ranks, elements)
                claims.append(SizeClaim(elements, size, constraints))
        proof = yield from small_class_proof(state, claims)
        state.prove(proof)

    def _largest_known_class(self, elements: Sequence[int]) -> int:
        """Return how many of the elements a class is known to hold: as in the best solution, or else 1."""
        best = self.state.best
        if not best:
            return 1
        sizes = Counter(best[x] for x in elements if best[x] != UNCOLORED)
        return max(sizes.values(), default=1)


class SetSize(ClassSize):
    """Rules out a number of disjoint sets by showing that each holds too few elements of some set."""

    name = "the size of a set"

    def needed(self, elements: int, target: int) -> int:
        """Return how many of so many elements one set holds, in any packing of ``target`` sets.

        What the packing cannot take from the other elements, it takes from these.
        """
        instance = self.state.instance
        packed = target * (instance.size or 0)
        other_elements = instance.n - elements
        return classes_needed(packed - other_elements, target)


def small_class_proof(
    state: SearchState, claims: Sequence[SizeClaim]
) -> Search[ClassSizeProof | None]:
    """Return a proof of one of the claims, or ``None`` if none is found.

    The proof's ``size`` is the most that a class holds, so it proves a claim whose ``size`` is larger.
    Each method is tried on all the claims before a dearer one is.
    """
    for elements, size, constraints in claims:
        count = best_weights(elements, constraints)
        if count.size < size:
            return count
        if count.size == size:  # a parity proof has the size ``size - 1``, which is enough
            by_parity = yield from parity_proof(count)
            if by_parity is not None:
                return by_parity

    for elements, size, constraints in claims:
        entries = sum(len(constraint.elements) for constraint in constraints)
        if entries <= _MAX_ENTRIES_OF_LP:
            yield steps_for_lp(entries)
            count = lp_weights(elements, constraints, state.monitor)
            if count.size < size:
                return count

    for elements, size, _ in claims:
        pairs = len(elements) * size  # to count to the size takes about so many variables
        if pairs <= MAX_PAIRS:
            yield STEPS_PER_PAIR * pairs
            by_search = yield from _proof_by_search(state, elements, size)
            if by_search is not None:
                return by_search
    return None


def _proof_by_search(
    state: SearchState, elements: Sequence[int], size: int
) -> Search[ClassSizeProof | None]:
    """Return the SAT solver's proof that no class holds ``size`` of the elements, or ``None`` if one does.

    If the plain search takes long, it is given up for one that uses the constraints' symmetries.

    If no symmetry is found, the second search has assumed nothing, and the plain proof stands.
    ``SmallClass`` is the kind of ``ClassSizeProof`` that says: no larger set meets these constraints.
    """
    n = state.instance.n
    constraints = restricted(state.constraints.listed, elements)
    # The search adds the circuits that it meets to the list ``constraints``, and so to this proof.
    proof = SmallClass(elements, size - 1, constraints)
    plain_search = _is_refuted(state, PackingEncoding(n, elements, count=1, size=size), constraints)
    is_refuted: bool | None
    if state.constraints.unlisted:  # the circuits that turn up would have no symmetry
        is_refuted = yield from plain_search
    else:
        is_refuted = yield from within(state.settings.steps_before_symmetry, plain_search)
    if is_refuted is not None:
        return proof if is_refuted else None

    from .representatives import with_representatives

    by_symmetry = yield from with_representatives(proof, state.random)
    encoding = SymmetricClassEncoding(n, elements, size, by_symmetry.followers())
    is_refuted = yield from _is_refuted(state, encoding, constraints)
    if not is_refuted:
        return None
    return by_symmetry if by_symmetry.representatives else proof


def _is_refuted(
    state: SearchState, encoding: Encoding, constraints: list[RankConstraint]
) -> Search[bool]:
    """Return whether the encoding has no solution. The circuits that show it join the ``constraints``."""
    found = yield from decide(encoding, constraints, state.constraints.unlisted, state.monitor)
    return found is None


def _promising_sets(
    n: int, constraints: Sequence[RankConstraint], colors: int
) -> Iterator[Sequence[int]]:
    """Yield the ground set, and then the components of its *core*: what ``_core`` leaves of it.

    The bound holds for any set, but it is stronger on a set without the easy elements. Two elements
    are in one component if a chain of constraints leads from one to the other within the core.
    """
    yield range(n)
    constraints_at: list[list[int]] = [[] for _ in range(n)]
    for k, constraint in enumerate(constraints):
        for x in constraint.elements:
            constraints_at[x].append(k)
    core = _core(constraints, constraints_at, colors)
    for component in _components(core, constraints, constraints_at):
        if len(component) < n:  # the ground set has been yielded
            yield sorted(component)


def _core(
    constraints: Sequence[RankConstraint], constraints_at: Sequence[Sequence[int]], colors: int
) -> set[int]:
    """Return what remains when, again and again, an element that could be colored last is removed.

    ``constraints_at`` has, for each element, the positions of its constraints. The other elements of
    a constraint with s elements and the rank r fill it in at most (s - 1) // r classes. If that adds
    up to fewer than ``colors`` at some element, these constraints always leave it a color. No rank is
    0, since an instance has no loops. The result only guides the choice of sets.
    """
    sizes = [len(constraint.elements) for constraint in constraints]  # within the core
    core = set(range(len(constraints_at)))
    to_check = set(core)
    while to_check:
        shrunk = set()
        for x in sorted(to_check):
            blocked_colors = sum((sizes[k] - 1) // constraints[k].rank for k in constraints_at[x])
            if blocked_colors < colors:
                core.remove(x)
                for k in constraints_at[x]:
                    sizes[k] -= 1
                    shrunk.add(k)
        to_check = {x for k in shrunk for x in constraints[k].elements if x in core}
    return core


def _components(
    elements: set[int],
    constraints: Sequence[RankConstraint],
    constraints_at: Sequence[Sequence[int]],
) -> Iterator[list[int]]:
    """Yield the sets into which the elements fall, if those that share a constraint stay together.

    The components are connected by the ``constraints``, through these elements alone.
    ``constraints_at[x]`` has the positions of those that hold x. Each is followed only once, since
    that reaches all of the elements in it.
    """
    unreached = set(elements)
    unfollowed = set(range(len(constraints)))
    for first in sorted(elements):
        if first not in unreached:
            continue
        unreached.remove(first)
        component = [first]
        for x in component:  # the list grows as it is read
            for k in unfollowed.intersection(constraints_at[x]):
                unfollowed.remove(k)
                joined = unreached.intersection(constraints[k].elements)
                unreached -= joined
                component += joined
        yield component

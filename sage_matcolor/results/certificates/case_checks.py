"""What can be wrong with a proof by cases, short of solving them. None of it trusts the search."""

from __future__ import annotations

from collections import Counter
from collections.abc import Collection, Iterator, Sequence
from functools import cache
from typing import TYPE_CHECKING

from ...core.basics.bitsets import bitset, members
from ...core.basics.monitor import Monitor
from ...core.universal.tree import Case, Outcome, Renaming, Tree, walk
from ...reading.claims import Claim
from ...support.labels import counted

if TYPE_CHECKING:
    from ...core.universal.encoding import CaseEncoding


def case_faults(claim: Claim, tree: Tree) -> Iterator[str]:
    """Only the first is meaningful."""
    problem, n = claim.problem, claim.statement.n
    if n != len(problem.ground):
        yield "its statement is about another ground set"
    question = claim.witnesses(claim.circuits(Monitor()))
    families = question.families()
    sets: set[int] = set()
    for _, case, _, outcome in walk(tree):
        if outcome is None or outcome.counterexample is not None:
            yield "a case of it is not refuted"
            return
        symmetries = _Symmetries(n, [*families, *case.within(claim.statement).families()])
        is_first = case.is_whole and not case.cube and not outcome.lemmas.leaders
        if (outcome.chain is not None or outcome.renaming) and not is_first:
            yield "it uses a symmetry twice"
        if outcome.renaming is not None:
            yield from _renaming_faults(claim, symmetries, outcome.renaming)
        if not all(0 < S < 1 << n for family in outcome.chain or () for S in family) or not all(
            0 < S < 1 << n * len(claim.places) for S in outcome.split or ()
        ):
            yield "a set of it is no subset of the ground set"
        for witness in outcome.lemmas.witnesses:
            yield from _witness_faults(claim, witness)
            sets.update(question.sets(witness))
        yield from _symmetry_faults(symmetries, case, outcome)
        yield from _minor_faults(claim, outcome.lemmas.minors)
    conflicts = list(map(bitset, problem.conflicts))
    for S in sets:
        X = members(S)
        if any(S & pair == pair for pair in conflicts) or any(
            problem.rank(adapter, X) < len(X) for adapter in problem.matroids()
        ):
            yield "it forbids a witness that the given matroids do not allow"


def _witness_faults(claim: Claim, witness: list[int]) -> Iterator[str]:
    """All but the independence of its sets."""
    n, layout = claim.statement.n, claim.problem.layout
    if layout is not None:
        uses = Counter(witness)
        if (
            len(witness) != len(layout.pool_of)
            or any(x not in layout.candidates(cell) for cell, x in enumerate(witness))
            or any(len({witness[cell] for cell in line}) < len(line) for line in layout.lines)
            or not all(layout.min_uses <= uses[x] <= layout.max_uses for x in range(n))
        ):
            yield "it forbids entries that are no arrangement"
        return
    if not all(0 < S < 1 << n for S in witness):
        yield "a set of it is no subset of the ground set"
    sizes = list(map(int.bit_count, witness))
    if sum(witness).bit_count() != sum(sizes):  # a sum carries where two sets meet
        yield "it forbids classes that are not disjoint"
    if claim.size is not None:
        if sizes != [claim.size] * claim.number:
            yield f"it forbids classes that are no packing of {counted(claim.number, 'set')}"
    elif len(witness) > claim.number or sum(sizes) != n:
        yield f"it forbids classes that are no coloring with {counted(claim.number, 'color')}"
    elif claim.problem.proviso() and not _can_be_named(claim, list(map(members, witness))):
        yield f"it forbids classes that are no coloring{claim.problem.proviso()}"


def _can_be_named(claim: Claim, classes: list[list[int]]) -> bool:
    """Whether each class can get a color of its own, by augmenting paths."""
    given, lists = claim.problem.fixed() or {}, claim.problem.allowed()
    lists = lists or [
        [given[x]] if x in given else range(claim.statement.n) for x in range(claim.statement.n)
    ]
    owner: dict[int, int] = {}

    @cache
    def options(k: int) -> set[int]:
        return set.intersection(*(set(lists[x]) for x in classes[k]))

    def place(k: int, seen: set[int]) -> bool:
        for c in options(k):
            if c not in seen:
                seen.add(c)
                if c not in owner or place(owner[c], seen):
                    owner[c] = k
                    return True
        return False

    return all(place(k, set()) for k in range(len(classes)))


def _symmetry_faults(symmetries: _Symmetries, case: Case, outcome: Outcome) -> Iterator[str]:
    _, images, leaders, _ = outcome.lemmas
    if not all(map(symmetries.holds, [*images, *leaders])):
        yield "it uses a permutation that is no symmetry of the matroids and the hypotheses"
    if images and case.missed is None:
        yield "it forbids the image of nothing"
    if not all(map(_Symmetries(len(symmetries.everything), [case.held]).holds, leaders)):
        yield "it uses a permutation that is no symmetry of its case"
    if leaders and case.cube:
        yield "it uses a symmetry that its split may have broken"


def _renaming_faults(claim: Claim, symmetries: _Symmetries, renaming: Renaming) -> Iterator[str]:
    """The images of its colorings are counted, against a formula for the number of all."""
    from ...core.universal.renaming import even_partitions

    (n, unknowns), (k, colorings, swaps) = claim.statement, renaming
    if not (colors := unknowns[k].colors(n) if k in range(len(unknowns)) else 0):
        yield "it fixes a coloring that is no hypothesis"
    if not all(map(symmetries.holds, swaps)):
        yield "it uses a permutation that is no symmetry of the matroids and the hypotheses"
    sizes = sorted(len(range(c, n, colors)) for c in range(colors))
    for classes in colorings:
        if (
            sorted(map(int.bit_count, classes)) != sizes
            or sum(classes) != (1 << n) - 1
            or min(classes) < 1
        ):
            yield "it fixes sets that are no coloring with nearly equal classes"
    moves = [cache(lambda S, swap=swap: bitset(swap[x] for x in members(S))) for swap in swaps]
    seen = new = set(map(frozenset, colorings))
    while new := {frozenset(map(move, classes)) for classes in new for move in moves} - seen:
        seen = seen | new
    if len(seen) != even_partitions(n, colors):
        yield "its cases leave out a coloring"


def _minor_faults(claim: Claim, minors: Sequence[Sequence[int]]) -> Iterator[str]:
    n, unknowns = claim.statement
    for k, which, contracted, *elements in minors:
        is_named = k in range(len(unknowns)) and which in range(len(unknowns[k].excluded))
        others = set(range(n)).difference(
            members(contracted) if 0 <= contracted < 1 << n else range(n)
        )
        if (
            not is_named
            or not len(elements)
            == len(others.intersection(elements))
            == unknowns[k].excluded[which].n
        ):
            yield "it forbids something that is no excluded minor"


def axiom_faults(encoding: CaseEncoding, axioms: Sequence[list[int]]) -> Iterator[str]:
    """Each has to read: if I and a larger J are independent, so is I + y for one of the y in J - I."""
    meaning = {v: (matroid, S) for matroid in encoding.matroids for S, v in matroid.sets.items()}
    for first, second, *larger in axioms:
        matroid, J = meaning[-second]
        # I may be too small to have a variable, so it is read from the sets that extend it.
        extended = [meaning[v][1] for v in larger]
        I = extended[0] & extended[-1] if len(extended) > 1 else meaning.get(-first, (0, 0))[1]  # noqa: E741
        wanted = [matroid.sets.get(I | 1 << y) for y in members(J & ~I)]
        if J.bit_count() <= I.bit_count() or -first != matroid.independent(I) or larger != wanted:
            yield "one of its axioms does not hold in every matroid"


class _Symmetries:
    """A test that shares no code with the search for symmetries."""

    def __init__(self, n: int, families: Sequence[Collection[int]]) -> None:
        self.everything = list(range(n))
        self.families = [{frozenset(members(subset)) for subset in family} for family in families]

    def holds(self, permutation: Sequence[int]) -> bool:
        return sorted(permutation) == self.everything and all(
            frozenset(map(permutation.__getitem__, subset)) in family
            for family in self.families
            for subset in family
        )

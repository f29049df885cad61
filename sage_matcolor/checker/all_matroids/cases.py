"""The proof of a "true": the division into cases, and the steps that refute each.

A *case* is a class of counterexamples, and the first case has them all. A case is either refuted by
clauses, or divided into smaller cases of which one has a counterexample if it has one itself. So once
each undivided case is refuted, there is no counterexample.

The proof is a stream of *records*. Each is a list that begins with a word, its kind. A *reason* is a
record from which clauses.py makes clauses that are true for the least counterexample of the case. A
clause is a set of literals of which one is true, and a literal is a variable's number or its negative.
A *symmetry* is a permutation of the elements that maps counterexamples to counterexamples. A set is the
number whose bits are its elements, as basics.py explains.

A `ProofCase` has the sets that are `independent` in each unknown matroid, a `held` family that is
usable, a `missed` family of which no image under a symmetry is, and the choices of the `split`s above
it. A set is *usable* if it is independent in each unknown matroid and holds no edge of the unknown
graph. A case `is_whole` if no chain or split has made it.

`require` rejects the proof unless its first argument is true. `index(v, count)` returns v if it is
one of 0, ..., count - 1, and else rejects the proof, so `index(S, 1 << n)` reads a set. A record of a
wrong shape or kind, or an early end of the records, raises an error of Python's, and folder.py makes
that a rejection too.
"""

from collections.abc import Callable, Iterator
from functools import cache, partial
from math import comb, factorial, prod
from typing import Any

from ..basics import MAX_LISTED_SETS, image, index, members, require, require_at_most
from ..files import Records
from ..unit_propagation import derived_clause
from .clauses import FALSE, Choice, Clause, Clauses, ProofCase, colors_of
from .condition_clauses import condition, cut
from .statement import StatedTheorem

#: A partition of the ground set, as the set of its classes.
Classes = frozenset[int]

#: How often a case may be divided in a row. Python's recursion would not go much deeper.
MAX_DEPTH = 200

#: The reasons that make one clause, by their words in the proof.
ONE_CLAUSE: dict[str, Callable[..., Clause]] = {
    "subset": Clauses.subset,
    "augment": Clauses.augment,
    "rank": Clauses.rank,
    "dense": Clauses.dense,
    "class": Clauses.colored,
    "minor": Clauses.minor,
    "witness": Clauses.witness,
    "image": Clauses.not_image,
    "cut": cut,
}
#: The reasons that offer several clauses. The proof then takes those that it needs.
SEVERAL_CLAUSES: dict[str, Callable[..., Iterator[Clause]]] = {
    "hypotheses": Clauses.hypotheses,
    "coloring": Clauses.coloring,
    "vector": Clauses.vector,
    "coordinates": Clauses.coordinates,
    "condition": condition,
    "no later": Clauses.no_later,
}


def whole_case(statement: StatedTheorem) -> ProofCase:
    """Return the case that has all counterexamples, in the ranks to be checked.

    If there is a counterexample, one has no rank above the `largest_rank` of each unknown
    (statement.py). In that one, no usable set has more than `statement.largest` elements. The given
    circuits are listed up to the size `given_up_to`.
    """
    # Otherwise a usable set of a witness could hold a given circuit that the statement does not list.
    is_described = statement.given_up_to >= statement.largest
    require(is_described, "the given matroids are not described far enough")
    for unknown in statement.unknowns:  # this cap also bounds the length of every clause
        count = sum(comb(statement.n, size) for size in range(unknown.largest_rank + 1))
        require(count <= MAX_LISTED_SETS, "an unknown matroid has too many sets up to its rank")
    return ProofCase([unknown.independent for unknown in statement.unknowns])


def refute(
    statement: StatedTheorem, case: ProofCase, largest_first: bool, records: Records, depth: int = 0
) -> None:
    """Read the records that show that this case has no counterexample, or reject the proof.

    `largest_first` fixes the order of the counterexamples. All cases share it, so that the cases of a
    split mean the same one by "the least counterexample".
    """
    require_at_most(depth, MAX_DEPTH)
    kind, *arguments = next(records)
    if kind == "refutation":
        follow_steps(Clauses(statement, case, largest_first), records)
    elif kind == "all matroids":
        # Without the classes there is no counterexample at all, and so there is none in this case.
        general = statement.in_all_matroids()
        refute(general, whole_case(general), largest_first, records, depth + 1)
    else:
        for smaller in divided(statement, case, kind, *arguments):
            refute(statement, smaller, largest_first, records, depth + 1)


# Dividing a case


def divided(
    statement: StatedTheorem, case: ProofCase, kind: str, *arguments: Any
) -> Iterator[ProofCase]:
    """Yield the cases that a record divides this one into. If it has a counterexample, one of them has."""
    # Colorings and chains replace a counterexample by an image, which has to lie in the same case.
    require(kind == "split" or case.is_whole, "symmetries are used after a chain or a split")
    if kind == "colorings":
        yield from _by_colorings(statement, case, *arguments)
    elif kind == "chain":
        yield from _by_chain(statement, case, arguments[0])
    else:
        require(kind == "split", "a case is divided in no known way")
        yield from _by_split(statement, case, arguments[0])


def _by_split(statement: StatedTheorem, case: ProofCase, pairs: Any) -> Iterator[ProofCase]:
    """Yield a case for each way to call some sets independent and the others dependent.

    Each pair is an unknown matroid and a set. A counterexample lies in exactly one of these cases.
    """
    sets = [(index(k, len(statement.unknowns)), index(S, 1 << statement.n)) for k, S in pairs]
    for i in range(1 << len(sets)):  # in case i, set j is independent if bit j of i is 1
        choices = tuple(Choice(k, S, bool(i >> j & 1)) for j, (k, S) in enumerate(sets))
        yield case._replace(split=case.split + choices, is_whole=False)


def _by_chain(statement: StatedTheorem, case: ProofCase, families: Any) -> Iterator[ProofCase]:
    """Yield a case for each of these families of sets, and before them one for the empty family.

    The case of a family says that all its sets are usable, and that no image of the next family
    under a symmetry is. In a counterexample, take the last family that has a usable image; the empty
    one always has. Undoing that symmetry gives a counterexample in the case of this family.
    """
    chain: list[frozenset[int]] = [frozenset()]
    for family in families:
        chain.append(frozenset(index(S, 1 << statement.n) for S in family))
    for i, family in enumerate(chain):
        next_family = chain[i + 1] if i + 1 < len(chain) else None
        yield case._replace(held=family, missed=next_family, is_whole=False)


def _by_colorings(
    statement: StatedTheorem, case: ProofCase, k: Any, fixed: Any, swaps: Any
) -> list[ProofCase]:
    """Return a case for each `fixed` partition, which says that its classes are independent in unknown k.

    In a counterexample, that matroid has a coloring. It then has one with nearly equal classes,
    since a class can augment any that is two smaller. The symmetries `swaps` have to lead from the
    fixed partitions to all partitions with such classes. Then some image of the counterexample has
    one of the fixed partitions as a coloring.

    `colors_of` gives the number of those classes, and rejects the proof unless the hypotheses promise
    such a coloring. `statement.symmetry` rejects it unless a permutation is a symmetry that keeps the
    independent sets of this case. Each image of a fixed partition has nearly equal classes, so the
    orbits hold all such partitions if they hold as many.

    Each swap is a permutation of the elements, and one of the cells of any arrangement. There are at
    most n colors, so no class is empty. The new cases are still whole.
    """
    n = statement.n
    colors = colors_of(statement, k)
    small_size, large_classes = divmod(n, colors)
    small_classes = colors - large_classes
    sizes = [small_size] * small_classes + [small_size + 1] * large_classes

    partitions = [frozenset(index(S, 1 << n) for S in classes) for classes in fixed]
    for classes in partitions:  # sets that cover n elements, and whose sizes sum to n, are disjoint
        covers = len({x for S in classes for x in members(S)}) == n
        is_even = sorted(map(int.bit_count, classes)) == sizes
        require(covers and is_even, "a fixed coloring is no partition into nearly equal classes")

    # Cut an order of the elements into classes of these sizes. The partition stays the same if the
    # elements of a class are permuted, or the classes of one size are.
    within_classes = prod(map(factorial, sizes))
    among_classes = factorial(small_classes) * factorial(large_classes)
    count = factorial(n) // (within_classes * among_classes)
    require_at_most(count, MAX_LISTED_SETS)
    mappings = [statement.symmetry(elements, cells, case.independent) for elements, cells in swaps]
    require(len(_orbits(partitions, mappings)) >= count, "the fixed colorings leave out a coloring")

    cases = []
    for classes in partitions:
        independent = list(case.independent)
        independent[k] = independent[k] | classes
        cases.append(case._replace(independent=independent))
    return cases


def _orbits(partitions: list[Classes], mappings: list[list[int]]) -> set[Classes]:
    """Return the images of these partitions under all products of these permutations of the elements."""
    moves = [cache(partial(image, mapping)) for mapping in mappings]  # each maps a set to its image
    reached = set(partitions)
    newest = set(partitions)
    while newest:
        images = {frozenset(map(move, classes)) for classes in newest for move in moves}
        newest = images - reached
        reached |= newest
    return reached


# Refuting a case


def follow_steps(clauses: Clauses, records: Records) -> None:
    """Read records until a step derives the empty clause, which refutes the case.

    Each clause in `known` is made from a reason, or follows from earlier ones. So all of them are true
    for the least counterexample, and the empty clause shows that there is none.

    A "step" record has a clause that follows from earlier ones (`derived_clause`). A "symmetry" record is
    checked, and later reasons may use it. So is an "outside" record, which has a minor outside a class.
    A reason for one clause adds it to `known`. A reason for several only offers them, and each "take"
    record after it adds one of those. `FALSE` is a literal that is never true. A record of any other
    kind fails the last look-up, which rejects the proof.
    """
    known: list[frozenset[int]] = []
    offered: set[frozenset[int]] = set()  # by the latest reason that makes several clauses
    while True:
        kind, *arguments = next(records)
        if kind == "step":
            clause = derived_clause(known, *arguments)
            if not clause:
                return
            known.append(clause)
        elif kind == "variable":  # this only fixes its number; its name says what it means
            clauses.variable(*arguments)
        elif kind == "symmetry":
            clauses.add_symmetry(*arguments)
        elif kind == "outside":
            clauses.add_minor_outside(*arguments)
        elif kind == "take":
            clause = frozenset(*arguments)
            # The literal FALSE adds nothing to a clause, so it is ignored on both sides.
            require(clause - {FALSE} in offered, "a clause does not follow from its reason")
            known.append(clause)
        elif kind in SEVERAL_CLAUSES:
            made = SEVERAL_CLAUSES[kind](clauses, *arguments)
            offered = {frozenset(literals) - {FALSE} for literals in made}
        else:
            known.append(frozenset(ONE_CLAUSE[kind](clauses, *arguments)))

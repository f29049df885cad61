"""The division into cases, and the steps that refute each."""

from collections.abc import Callable, Iterable, Iterator
from functools import cache, partial
from math import factorial
from typing import Any

from .basics import MOST_SETS, image, index, members, number, require
from .clauses import Case, Clause, Clauses, colors_of
from .condition_clauses import condition, cut
from .statement import Statement

Records = Iterator[list[Any]]
_DEEPEST = 200
#: The reasons that make one clause, and those that make several.
ONE: dict[str, Callable[..., Clause]] = {
    "true": Clauses.true,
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
SEVERAL: dict[str, Callable[..., Iterator[Clause]]] = {
    "hypotheses": Clauses.hypotheses,
    "coloring": Clauses.coloring,
    "vector": Clauses.vector,
    "coordinates": Clauses.coordinates,
    "graph": Clauses.graph,
    "lists": Clauses.lists,
    "no later": Clauses.no_later,
    "condition": condition,
}


def whole_case(statement: Statement) -> Case:
    statement.require_enough_for_true()
    return Case([unknown.independent for unknown in statement.unknowns])


def refute(
    statement: Statement, case: Case, largest_first: bool, records: Records, depth: int = 0
) -> None:
    """Read the records that show that this case has no counterexample."""
    number(depth, 0, _DEEPEST)
    kind, *rest = next(records)
    if kind == "refutation":
        follow_steps(Clauses(statement, case, largest_first), records)
    else:
        for smaller in divided(statement, case, kind, *rest):
            refute(statement, smaller, largest_first, records, depth + 1)


def divided(statement: Statement, case: Case, kind: str, *rest: Any) -> Iterable[Case]:
    """Cases of which one has a counterexample, if this case has one."""
    require(kind == "split" or case.is_whole, "symmetries are used after a chain or a split")
    division: Any = {"colorings": _by_colorings, "chain": _by_chain, "split": _by_split}[kind]
    return division(statement, case, *rest)  # type: ignore[no-any-return]


def _by_colorings(
    statement: Statement, case: Case, k: Any, colorings: Any, symmetries: Any
) -> list[Case]:
    """A counterexample has a coloring with nearly equal classes, and a symmetry makes it one of these."""
    n, colors = statement.n, colors_of(statement, k)
    small, larger = divmod(n, colors)
    sizes = [small] * (colors - larger) + [small + 1] * larger
    partitions = [frozenset(index(S, 1 << n) for S in classes) for classes in colorings]
    for classes in partitions:
        covers = len({x for S in classes for x in members(S)}) == n
        is_even = sorted(map(int.bit_count, classes)) == sizes
        require(covers and is_even, "a fixed coloring is no partition into nearly equal classes")
    count = factorial(n) // (factorial(larger) * factorial(colors - larger))
    count //= factorial(small) ** (colors - larger) * factorial(small + 1) ** larger
    number(count, 0, MOST_SETS)
    mappings = [statement.symmetry(own, cells, case.independent) for own, cells in symmetries]
    moves = [cache(partial(image, mapping)) for mapping in mappings]
    reached = new = set(partitions)
    while new := {frozenset(map(move, classes)) for classes in new for move in moves} - reached:
        reached = reached | new
    require(len(reached) >= count, "the fixed colorings leave out a coloring")
    before, own, after = case.independent[:k], case.independent[k], case.independent[k + 1 :]
    return [case._replace(independent=[*before, own | classes, *after]) for classes in partitions]


def _by_chain(statement: Statement, case: Case, families: Any) -> list[Case]:
    """Take the last family of which some image is usable, and undo that symmetry."""
    chain = [frozenset(index(S, 1 << statement.n) for S in family) for family in families]
    pairs = zip([frozenset(), *chain], [*chain, None], strict=True)
    return [case._replace(held=held, missed=missed, is_whole=False) for held, missed in pairs]


def _by_split(statement: Statement, case: Case, pairs: Any) -> Iterator[Case]:
    sets = [(index(k, len(statement.unknowns)), index(S, 1 << statement.n)) for k, S in pairs]
    for choice in range(1 << len(sets)):
        values = tuple((k, S, bool(choice >> j & 1)) for j, (k, S) in enumerate(sets))
        yield case._replace(split=case.split + values, is_whole=False)


def follow_steps(clauses: Clauses, records: Records) -> None:
    """Make each clause from its reason, or derive it, until the empty clause is derived."""
    known: list[frozenset[int]] = []
    offered: set[frozenset[int]] = set()
    while True:
        kind, *rest = next(records)
        if kind == "step":
            known.append(_derived(known, *rest))
            if not known[-1]:
                return
        elif kind == "variable":
            clauses.variable(*rest)
        elif kind == "symmetry":
            clauses.add_symmetry(*rest)
        elif kind == "take":
            (literals,) = rest
            known.append(frozenset(literals))
            require(known[-1] in offered, "a clause does not follow from its reason")
        elif kind in SEVERAL:
            offered = set(map(frozenset, SEVERAL[kind](clauses, *rest)))
        else:
            known.append(frozenset(ONE[kind](clauses, *rest)))


def _derived(known: list[frozenset[int]], literals: Any, hints: Any) -> frozenset[int]:
    """A clause, if taking its literals to be false makes one of the known clauses false."""
    false = set(literals)
    open_literals = frozenset([0])
    for hint in hints:
        open_literals = known[hint] - false
        if len(open_literals) != 1:
            break
        (last,) = open_literals  # it has to be true
        false.add(-last)
    require(not open_literals, "a step does not follow from its hints")
    return frozenset(literals)

"""The cases of a proof, and how the work on each has ended."""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from typing import Any, NamedTuple

from ...core.basics.subsets import Permutation
from .statement import Statement


class Case(NamedTuple):
    """The counterexamples in which the sets ``held`` are usable, and no image of ``missed`` is.

    A set is usable if it is independent in all the unknown matroids, and holds no edge of the unknown
    graph. ``cube`` has the choices of the splits above it: whether some more sets are independent in
    one matroid. For matroid k, a set's bits are shifted by k · n.
    """

    held: Sequence[int] = ()
    missed: Sequence[int] | None = None
    cube: Sequence[tuple[int, bool]] = ()
    #: Pairs of an unknown and a coloring of it, which count among its hypotheses from here on.
    colorings: Sequence[tuple[int, Sequence[int]]] = ()
    #: Whether it has not come from a chain or a split. With fixed colorings it still counts as a whole
    #: statement, which has those among its hypotheses.
    is_whole: bool = True

    def within(self, statement: Statement) -> Statement:
        unknowns = list(statement.unknowns)
        for k, classes in self.colorings:
            known = sorted({*unknowns[k].independent, *classes})
            unknowns[k] = unknowns[k]._replace(independent=known)
        return statement._replace(unknowns=unknowns)


class FixedColorings(NamedTuple):
    """The ``swaps`` lead from these colorings of an unknown to all whose classes are nearly equal."""

    unknown: int
    colorings: list[list[int]]
    swaps: list[list[int]]


class Lemmas(NamedTuple):
    """What was added to a case's clauses."""

    #: Of each witness, not all sets are independent.
    witnesses: list[list[int]]
    #: Symmetries: the image of ``missed`` is not independent.
    images: list[Permutation]
    #: Symmetries that keep ``held``. The least counterexample, or "lex-leader", is no later than its
    #: image under each of them.
    leaders: list[Permutation]
    #: An unknown, one of its excluded minors, a set to contract, and then the minor's elements.
    minors: list[list[int]]
    #: The gate of a path, and then places that a path has to leave.
    cuts: list[list[int]]

    def joined(self, more: Lemmas) -> Lemmas:
        return Lemmas(*(own + new for own, new in zip(self, more, strict=True)))  # type: ignore[operator]


def no_lemmas() -> Lemmas:
    return Lemmas([], [], [], [], [])


class Outcome(NamedTuple):
    """How the work on a case ended. Without a counterexample or smaller cases, it is refuted."""

    lemmas: Lemmas
    #: For each unknown matroid its bases, or its vectors if it is binary. Then come the edges of an
    #: unknown graph, and the colors on each unknown list, all as bits.
    counterexample: list[list[int]] | None = None
    #: Families of sets. Case i holds family i and misses the next; family 0 is empty.
    chain: list[list[int]] | None = None
    #: Sets, shifted as in ``Case.cube``. There is one case for each choice of the independent ones.
    split: list[int] | None = None
    #: How near the case's sets the axioms were that refuted it; ``None`` for all axioms.
    radius: int | None = None
    #: There is one case for each of its colorings.
    renaming: FixedColorings | None = None


def children(case: Case, outcome: Outcome) -> list[Case]:
    if outcome.renaming is not None:
        k, colorings, _ = outcome.renaming
        return [case._replace(colorings=[*case.colorings, (k, classes)]) for classes in colorings]
    if outcome.chain is not None:
        pairs = zip([[], *outcome.chain], [*outcome.chain, None], strict=True)
        return [case._replace(held=held, missed=missed, is_whole=False) for held, missed in pairs]
    if outcome.split is None:
        return []
    return [
        case._replace(
            cube=[*case.cube, *((S, bool(k >> i & 1)) for i, S in enumerate(outcome.split))]
        )
        for k in range(2 ** len(outcome.split))
    ]


#: The outcome of each case, by the positions of the children on the way to it from the whole.
Tree = Mapping[tuple[int, ...], Outcome]


def walk(tree: Tree) -> Iterator[tuple[tuple[int, ...], Case, Lemmas, Outcome | None]]:
    """Each case, parents first, with the lemmas that it inherits and its outcome, if it has one."""
    stack = [(tuple[int, ...](), Case(), no_lemmas())]
    while stack:
        path, case, inherited = stack.pop()
        yield path, case, inherited, (outcome := tree.get(path))
        if outcome is not None:
            lemmas = inherited.joined(outcome.lemmas)
            below = [((*path, k), child, lemmas) for k, child in enumerate(children(case, outcome))]
            stack += reversed(below)


def leaves(tree: Tree) -> Iterator[tuple[Case, Lemmas, Outcome]]:
    """The cases that are refuted without being split, each with all the lemmas that it may use."""
    for _, case, inherited, outcome in walk(tree):
        if outcome is not None and not children(case, outcome):
            yield case, inherited.joined(outcome.lemmas), outcome


def outcome_data(outcome: Outcome) -> dict[str, Any]:
    """The stored form, of JSON's types only."""
    data = {**outcome._asdict(), **outcome.lemmas._asdict()}
    del data["lemmas"]
    data["renaming"] = outcome.renaming and list(outcome.renaming)
    return data


def outcome_from(data: Mapping[str, Any]) -> Outcome:
    if "colorings" in data:  # the first format knew one matroid, and colorings alone
        found = data["counterexample"]
        data = {
            **data,
            "witnesses": data["colorings"],
            "minors": [],
            "radius": None,
            "renaming": None,
        }
        data["counterexample"] = None if found is None else [found]
    data = {"cuts": [], **data}  # which came with the third
    lemmas = Lemmas(*(data[field] for field in Lemmas._fields))
    outcome = Outcome(lemmas, *(data[field] for field in Outcome._fields[1:]))
    return outcome._replace(renaming=data["renaming"] and FixedColorings(*data["renaming"]))

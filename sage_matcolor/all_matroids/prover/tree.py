"""The cases of a proof, and how the work on each has ended.

A *case* is a part of the counterexamples to a statement. The work on it ends in an *outcome*: it is
refuted, a counterexample is found, or it is divided into smaller cases, its *children*. If the case
has a counterexample then so has one of its children, in each of the three ways to divide it:

- By *fixed colorings*. An unknown has a coloring by hypothesis, and each child assumes one of those
  that are possible, up to symmetry.
- By a *chain* of families of sets. Child i *holds* family i, which is usable in it, and *misses*
  family i + 1, of which no image under a symmetry is usable.
- By a *split*: a few sets, with a child for each choice of the independent ones.

A proof may also begin by *dropping the classes*. The whole statement then has one child, which is the
same statement without the hypotheses that confine a matroid to a class. What holds for all matroids
holds for the graphic ones too.

A set is the integer that has its elements as bits. It is *usable* if it is independent in all the
unknown matroids, and holds no edge of the unknown graph. A *shifted set* names a set together with an
unknown matroid: for unknown k on n elements, its bits are shifted by k · n. A *lemma* is a clause
that was added during the work on a case, and the children inherit it.

A checkpoint keeps each outcome in a *stored form*. Its *formats* are the versions of that form: the
present one is the fourth, and files of earlier releases have one of the first three.
"""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from typing import Any, NamedTuple

from ...core.basics.subsets import Permutation
from .statement import UnknownPart

#: A value for each unknown. For each unknown matroid it has the bases, or the vectors if that is
#: binary. Then come the edges of an unknown graph, and the set of colors on each unknown list.
Unknowns = list[list[int]]


def shifted(k: int, subset: int, n: int) -> int:
    """Return the shifted set for a nonempty set in unknown k, on n elements."""
    return subset << (k * n)


def unshifted(shifted_set: int, n: int) -> tuple[int, int]:
    """Return the unknown and the set for which a shifted set stands, on n elements."""
    k = (shifted_set.bit_length() - 1) // n
    return k, shifted_set >> (k * n)


class Case(NamedTuple):
    """The counterexamples in which the sets ``held`` are usable, and no image of ``missed`` is."""

    held: Sequence[int] = ()
    missed: Sequence[int] | None = None
    #: The choices of the splits above it: pairs of a shifted set and whether that is independent.
    cube: Sequence[tuple[int, bool]] = ()
    #: Pairs of an unknown and a coloring of it, which count among its hypotheses from here on.
    colorings: Sequence[tuple[int, Sequence[int]]] = ()
    #: Whether it has not come from a chain or a split. With fixed colorings it still counts as a whole
    #: statement, which has those among its hypotheses.
    is_whole: bool = True

    def has_coloring_of(self, k: int) -> bool:
        """Return whether the case fixes a coloring of unknown k."""
        return any(unknown == k for unknown, _ in self.colorings)

    def within(self, statement: UnknownPart) -> UnknownPart:
        """Return the statement, with the classes of the fixed colorings among its independent sets."""
        unknowns = list(statement.unknowns)
        for k, classes in self.colorings:
            independent = sorted({*unknowns[k].independent, *classes})
            unknowns[k] = unknowns[k]._replace(independent=independent)
        return statement._replace(unknowns=unknowns)


class FixedColorings(NamedTuple):
    """The ``swaps`` lead from these colorings of an unknown to all whose classes are nearly equal."""

    unknown: int
    colorings: list[list[int]]
    swaps: list[list[int]]


class OutsideMinor(NamedTuple):
    """A matroid that is outside a class of an unknown, and positions at which that has no such minor."""

    unknown: int
    #: The matroid has the elements 0..size-1.
    size: int
    bases: list[int]
    #: Each is a list of a set to contract, and then the elements that stand for 0, 1, ...
    positions: list[list[int]]


class Lemmas(NamedTuple):
    """What was added to a case's clauses. ``CaseFormula.lemmas`` makes the clauses from this."""

    #: Answers to the question. Of each, not all sets are usable.
    witnesses: list[list[int]]
    #: Symmetries. Under each, the image of ``missed`` is not usable.
    images: list[Permutation]
    #: Symmetries that keep ``held``. The least counterexample is no later than its image under each.
    ordering_symmetries: list[Permutation]
    #: Copies of excluded minors that are not there. Each is a list of an unknown, the number of one of
    #: its excluded minors, a set to contract, and then the elements of the copy.
    minors: list[list[int]]
    #: Each is a list of the gate of a path, and then places that such a path has to leave.
    cuts: list[list[int]]
    #: Minors that the classes of an unknown exclude.
    outside: list[OutsideMinor]

    def is_empty(self) -> bool:
        return not any(self)

    def joined(self, more: Lemmas) -> Lemmas:
        """Return these lemmas followed by ``more``, in new lists."""
        return Lemmas(
            self.witnesses + more.witnesses,
            self.images + more.images,
            self.ordering_symmetries + more.ordering_symmetries,
            self.minors + more.minors,
            self.cuts + more.cuts,
            self.outside + more.outside,
        )


def no_lemmas() -> Lemmas:
    """Return lemmas with new, empty lists."""
    return Lemmas([], [], [], [], [], [])


class Outcome(NamedTuple):
    """How the work on a case ended. Without a counterexample or smaller cases, it is refuted."""

    lemmas: Lemmas
    counterexample: Unknowns | None = None
    #: The families of a chain, without the empty family that comes first.
    chain: list[list[int]] | None = None
    #: The shifted sets of a split.
    split: list[int] | None = None
    #: How near the case's sets the axioms were that refuted it; ``None`` for all axioms.
    radius: int | None = None
    #: A division by fixed colorings.
    by_colorings: FixedColorings | None = None
    #: Whether its one child drops the classes. Only the whole statement can end so.
    drops_classes: bool = False


def children(case: Case, outcome: Outcome) -> list[Case]:
    """Return the cases into which the outcome divides this one. The list is empty if it does not.

    A chain of m families has m + 1 cases. The first holds nothing, and the last misses nothing.
    They leave out no counterexample: take the last family that has a usable image in it, and apply
    the symmetry that makes the family itself usable. Only a whole case is divided by a chain, so it
    has no ``held`` or ``missed`` to lose.

    Fixed colorings leave out none either. A matroid that has a coloring has one with nearly equal
    classes, and the ``swaps``, which are symmetries, take that to one of the listed colorings.
    """
    if outcome.drops_classes:
        return [case]
    if outcome.by_colorings is not None:
        k = outcome.by_colorings.unknown
        return [
            case._replace(colorings=[*case.colorings, (k, classes)])
            for classes in outcome.by_colorings.colorings
        ]
    if outcome.chain is not None:
        held_families = [[], *outcome.chain]
        missed_families = [*outcome.chain, None]
        return [
            case._replace(held=held, missed=missed, is_whole=False)
            for held, missed in zip(held_families, missed_families, strict=True)
        ]
    if outcome.split is not None:
        return split_cases(case, outcome.split)
    return []


def split_cases(case: Case, shifted_sets: Sequence[int]) -> list[Case]:
    """Return a case for each choice of the independent ones among these sets.

    In case i, set j is independent if bit j of i is 1.
    """
    cases = []
    for i in range(2 ** len(shifted_sets)):
        choices = [(subset, bool((i >> j) & 1)) for j, subset in enumerate(shifted_sets)]
        cases.append(case._replace(cube=[*case.cube, *choices]))
    return cases


#: The positions of the children on the way from the whole statement down to a case.
CasePath = tuple[int, ...]
#: The outcomes of the cases that have been worked on.
Tree = Mapping[CasePath, Outcome]


def drops_classes(tree: Tree) -> bool:
    """Return whether the cases below the first are those of the statement without its classes."""
    return () in tree and tree[()].drops_classes


def walk(tree: Tree) -> Iterator[tuple[CasePath, Case, Lemmas, Outcome | None]]:
    """Yield each case with its path, the lemmas that it inherits, and its outcome if it has one.

    The order is depth first: a case comes just before the first of its children. The first is the
    whole statement, with the empty path. A case without an outcome has no children yet.
    """
    stack: list[tuple[CasePath, Case, Lemmas]] = [((), Case(), no_lemmas())]
    while stack:
        path, case, inherited = stack.pop()
        outcome = tree.get(path)
        yield path, case, inherited, outcome
        if outcome is not None:
            lemmas = inherited.joined(outcome.lemmas)
            below = [((*path, k), child, lemmas) for k, child in enumerate(children(case, outcome))]
            stack += reversed(below)


def leaves(tree: Tree) -> Iterator[tuple[Case, Lemmas, Outcome]]:
    """Yield the cases that ended without being divided, each with all its lemmas and its outcome."""
    for _, case, inherited, outcome in walk(tree):
        if outcome is not None and not children(case, outcome):
            yield case, inherited.joined(outcome.lemmas), outcome


def outcome_data(outcome: Outcome) -> dict[str, Any]:
    """Return the stored form of an outcome, which has JSON's types only.

    The keys "renaming" and "leaders" are the stored names of ``by_colorings`` and
    ``ordering_symmetries``. The keys on classes are there only if they say something.
    """
    data: dict[str, Any] = {
        "counterexample": outcome.counterexample,
        "chain": outcome.chain,
        "split": outcome.split,
        "radius": outcome.radius,
        "renaming": None if outcome.by_colorings is None else list(outcome.by_colorings),
        "witnesses": outcome.lemmas.witnesses,
        "images": outcome.lemmas.images,
        "leaders": outcome.lemmas.ordering_symmetries,
        "minors": outcome.lemmas.minors,
        "cuts": outcome.lemmas.cuts,
    }
    if outcome.lemmas.outside:
        data["outside"] = [list(lemma) for lemma in outcome.lemmas.outside]
    if outcome.drops_classes:
        data["drops classes"] = True
    return data


def outcome_from(data: Mapping[str, Any]) -> Outcome:
    """Return the outcome that has this stored form, in the format of any release.

    Only the first format has the key "colorings". ``outcome_data`` says what the other keys stand
    for.
    """
    if "colorings" in data:
        data = _from_first_format(data)
    cuts = data.get("cuts", [])  # the first two formats have none
    outside = [OutsideMinor(*lemma) for lemma in data.get("outside", [])]
    return Outcome(
        Lemmas(data["witnesses"], data["images"], data["leaders"], data["minors"], cuts, outside),
        counterexample=data["counterexample"],
        chain=data["chain"],
        split=data["split"],
        radius=data["radius"],
        by_colorings=FixedColorings(*data["renaming"]) if data["renaming"] else None,
        drops_classes=data.get("drops classes", False),
    )


def _from_first_format(data: Mapping[str, Any]) -> dict[str, Any]:
    """Return a stored outcome in the second format. The first knew one matroid, and colorings alone.

    Its witnesses were called "colorings", and a counterexample was the bases of the one matroid. It
    had no excluded minors, always used all axioms, and never fixed a coloring.
    """
    bases = data["counterexample"]
    return {
        **data,
        "counterexample": None if bases is None else [bases],
        "witnesses": data["colorings"],
        "minors": [],
        "radius": None,
        "renaming": None,
    }

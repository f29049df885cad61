"""A problem as the checker's ``Instance``, whose ranks are those of the user's own objects.

A problem does not say by itself which question it asks. Its proof does, since a packing and a
fractional coloring have proofs of their own kinds.
"""

from __future__ import annotations

from collections.abc import Collection, Hashable, Sequence
from typing import Any

from ..adapters import Adapter
from ..checker.basics import require
from ..checker.one_instance.instance import (
    Arrangement,
    Coloring,
    Fractional,
    Instance,
    Objective,
    Packing,
    Question,
    Ranks,
)
from ..core.model import proofs
from ..problem.problem import Problem


class UsersRanks:
    """One of the user's matroids, asked by the numbers of its elements."""

    def __init__(self, problem: Problem, adapter: Adapter) -> None:
        self.adapter = adapter
        self._problem = problem

    def rank(self, elements: Collection[int]) -> int:
        return self._problem.rank(self.adapter, elements)

    def prefix_ranks(self, elements: Sequence[int], lengths: Sequence[int]) -> list[int]:
        ranks = self.adapter.prefix_ranks(self._problem.ground.labels(elements))
        if ranks is None:  # the matroid has no quicker way than one set after the other
            return [self.rank(elements[:length]) for length in lengths]
        return [ranks[length] for length in lengths]


class _Texts(Sequence[str]):
    """The ``repr`` of each label. Only a message needs any, so they are made when they are asked for."""

    def __init__(self, labels: Sequence[Hashable]) -> None:
        self._labels = labels

    def __len__(self) -> int:
        return len(self._labels)

    def __getitem__(self, x: Any) -> Any:
        return repr(self._labels[x])


def checkers_instance(problem: Problem, proof: proofs.Proof | None) -> Instance:
    """Return the instance that the proof is about. An arrangement may have no proof.

    It has the problem's objective only if the proof is about that. A loaded problem that lacks its
    matroids raises a ``ValueError``.
    """
    matroids = [UsersRanks(problem, adapter) for adapter in problem.matroids()]
    objective = _objective(problem) if isinstance(proof, proofs.ObjectiveProof) else None
    question = _question(problem, proof, objective)
    return Instance(
        _Texts(problem.ground.elements), matroids, set(problem.conflicts), question, objective
    )


def _objective(problem: Problem) -> Objective:
    assert problem.goal is not None
    given = problem.goal.objective
    rows = [None if k in given.unweighed else row for k, row in enumerate(given.values)]
    return Objective(rows, given.classes, given.is_balance, given.has_empty_class)


def _question(
    problem: Problem, proof: proofs.Proof | None, objective: Objective | None
) -> Question:
    """Return the question. Only a proof about packings, with or without an objective, has a size of sets."""
    layout = problem.layout
    if layout is not None:
        pools = [frozenset(pool) for pool in layout.pools]
        return Arrangement(pools, layout.pool_of, layout.lines, layout.min_uses, layout.max_uses)
    if isinstance(proof, proofs.Fractional):
        return Fractional()
    size = None if isinstance(proof, proofs.ColoringProof) else getattr(proof, "size", None)
    if objective is not None and problem.goal is not None:
        is_as_asked = problem.goal.is_packing == (size is not None)
        require(is_as_asked, "it takes a coloring for a packing, or a packing for a coloring")
    return _coloring(problem, objective) if size is None else Packing(size)


def _coloring(problem: Problem, objective: Objective | None) -> Coloring:
    """Return the rules of a coloring, in the core's numbers of the colors.

    Without a palette, the named colors are those of the precoloring. But if each color has values of
    its own, then those name all colors.
    """
    equal = problem.equal
    is_equal, equal_classes = equal is not None, None if equal is None else equal.classes
    if problem.palette is None:
        precoloring = problem.fixed() or {}
        has_own_values = objective is not None and len(objective.rows) > 1
        named = (
            len(objective.rows)
            if objective is not None and has_own_values
            else len(problem.named())
        )
        return Coloring(
            named, not has_own_values, None, precoloring, None, is_equal, equal_classes, {}
        )

    named = len(problem.palette)
    sizes = None if problem.sizes is None else [problem.size_of(c) for c in range(named)]
    return Coloring(
        named=named,
        has_more_colors=False,
        lists=_lists(problem) if problem.has_given_lists else None,
        precoloring=problem.precoloring or {},
        sizes=sizes,
        is_equal=is_equal,
        equal_classes=equal_classes,
        by_color=_by_color(problem),
    )


def _lists(problem: Problem) -> list[frozenset[int]]:
    """Return each element's list as a set. Elements that share one list share the set."""
    lists = problem.lists or ()
    distinct = {id(colors): colors for colors in lists}
    sets = {key: frozenset(colors) for key, colors in distinct.items()}
    return [sets[id(colors)] for colors in lists]


def _by_color(problem: Problem) -> dict[int, list[Ranks]]:
    """Return the matroids of each color that has some. Colors that share a matroid share its object."""
    by_color: dict[int, list[Ranks]] = {}
    if problem.by_color is not None:
        shared: dict[int, Ranks] = {}
        for c, adapter in zip(problem.by_color.colors, problem.by_color.all(), strict=True):
            ranks = shared.setdefault(id(adapter.matroid), UsersRanks(problem, adapter))
            by_color.setdefault(c, []).append(ranks)
    return by_color

"""Listing counterexamples: each that is found is forbidden, and the loop goes on."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Generator, Sequence
from contextlib import closing
from dataclasses import replace
from itertools import islice
from math import inf
from typing import NamedTuple

from ...core.basics.bitsets import members
from ...core.basics.monitor import Monitor
from ...core.basics.subsets import image
from ...core.oracles.binary import Binary
from .axioms import all_sets
from .formula import CaseFormula
from .label_refinement import Symmetries
from .question import Question
from .refinement import Effort, Refinement, Task
from .solver import CaseSolver
from .statement import Statement
from .symmetry import Structure
from .tree import Case, Outcome, children, no_lemmas

#: As in ``Outcome.counterexample``.
Unknowns = list[list[int]]
_LARGEST_BATCH = 200


class _Search:
    """One solver with all axioms, whose loop is run again and again."""

    def __init__(self, task: Task, monitor: Monitor, takes_least: bool) -> None:
        settings = replace(task.settings, steps_before_least=0 if takes_least else inf)
        self.work = Refinement(task._replace(settings=settings), monitor)
        self.formula = CaseFormula(task.statement, task.question)
        self.solver = CaseSolver(self.formula, settings, monitor, is_brief=True)

    def begin(self) -> None:
        self.solver.add_common(self.work.case, None, inf)
        for matroid in self.formula.matroids:  # a binary one has only some of them so far
            for subset in all_sets(matroid.n, matroid.sizes):
                matroid.independent(subset)
        self.work.begin(self.solver)

    def next(self) -> Unknowns | None:
        effort = Effort(inf, lazy_rounds=self.work.settings.lazy_rounds)
        outcome = self.work.run(self.solver, None, effort)
        return outcome and outcome.counterexample

    def values(self, found: Unknowns) -> tuple[list[int], list[int]]:
        """Its true literals for the sets that may be bases, and those for the graph and the lists."""
        statement, of_sets = self.formula.statement, list[int]()
        for matroid, own in zip(self.formula.matroids, found, strict=False):
            sets = [S for S in matroid.sets if S.bit_count() >= matroid.least]
            if matroid.unknown.binary:
                vectors = Binary(own)
                true = {S for S in sets if vectors.rank(members(S)) == S.bit_count()}
            else:
                true = level = set(own)
                for _ in range(own[0].bit_count() - matroid.least):
                    level = {S ^ 1 << x for S in level for x in members(S)}
                    true = true | level
            of_sets += (matroid.sets[S] if S in true else -matroid.sets[S] for S in sets)
        edges = found[len(statement.unknowns)] if statement.graph else []
        others = [v if pair in edges else -v for pair, v in self.formula.edges.items()]
        for own_list, listed in (
            zip(found[-1], self.formula.listed, strict=True) if statement.lists else ()
        ):
            others += (v if own_list >> c & 1 else -v for c, v in enumerate(listed))
        return of_sets, others

    def forbid(self, found: Unknowns) -> None:
        self.solver.add([[-literal for literals in self.values(found) for literal in literals]])

    def close(self) -> None:
        self.solver.close()


def counterexamples(
    task: Task, known: Sequence[Unknowns], monitor: Monitor
) -> Generator[Unknowns, None, None]:
    """Those of the task's case that are not ``known``. The least of each orbit is among them."""
    with closing(_Search(task, monitor, takes_least=True)) as search:
        search.begin()
        for found in known:
            search.forbid(found)
        while (new := search.next()) is not None:
            yield new
            search.forbid(new)


class Batch(NamedTuple):
    task: Task
    known: Sequence[Unknowns]
    size: int


def shares(task: Task, count: int, monitor: Monitor) -> list[Task]:
    """About so many cases that part the counterexamples, for as many workers.

    They all take the least counterexample by the symmetries of the whole.
    """
    statement, leaders = task.statement, Refinement(task, monitor).symmetries()
    sets = [
        S << k * statement.n
        for k, unknown in enumerate(statement.unknowns)
        for S in all_sets(statement.n, unknown.ranks(statement.n)[:1])
    ]
    cuts = min(len(sets), max(1, count - 1).bit_length())
    split = [sets[(2 * i + 1) * len(sets) // (2 * cuts)] for i in range(cuts)]
    inherited = no_lemmas()._replace(leaders=list(leaders))
    cases = children(Case(is_whole=False), Outcome(no_lemmas(), split=split))
    return [task._replace(case=case, inherited=inherited) for case in cases]


def more_of(batch: Batch, monitor: Monitor) -> tuple[list[Unknowns], Batch | None]:
    """For a worker: some counterexamples, and the batch that goes on, unless these are the last."""
    task, known, size = batch
    with closing(counterexamples(task, known, monitor)) as every:
        found = list(islice(every, size))
    rest = Batch(task, [*known, *found], min(4 * size, _LARGEST_BATCH))
    return found, rest if len(found) == size else None


class Freest:
    """Tells the counterexamples in which no further sets can be made independent.

    A freer one need not be the least of its orbit, so this solver has no clauses for that.
    """

    def __init__(self, task: Task, monitor: Monitor) -> None:
        self._search = _Search(task, monitor, takes_least=False)
        self._has_begun = False

    def is_freest(self, found: Unknowns) -> bool:
        search = self._search
        if not self._has_begun:
            search.begin()
            self._has_begun = True
        of_sets, others = search.values(found)
        switch = search.formula.variables.new("freer")
        search.solver.add([[-switch, *(-literal for literal in of_sets if literal < 0)]])
        search.solver.assumed = [switch, *others, *(literal for literal in of_sets if literal > 0)]
        freer = search.next()
        search.solver.add([[-switch]])
        return freer is None

    def close(self) -> None:
        self._search.close()


class Orbits:
    """The counterexamples so far, up to the symmetries of the statement."""

    def __init__(self, statement: Statement, question: Question) -> None:
        families = [*question.families(), *statement.families()]
        self._structure = Structure(statement.n, families, statement.conditions)
        self._colors = statement.lists.colors if statement.lists else 0
        #: By a number that no symmetry changes.
        self._known: defaultdict[int, list[list[frozenset[int]]]] = defaultdict(list)
        self.count = 0

    def add(
        self, bases: Sequence[Sequence[int]], edges: Sequence[int], lists: Sequence[int]
    ) -> bool:
        """Whether it is new."""
        takers = [
            [sum((own >> c & 1) << x for x, own in enumerate(lists))] for c in range(self._colors)
        ]
        families = list(map(frozenset, [*bases, edges, *takers]))
        graph = self._structure.graph(families)
        alike = self._known[int(graph.labels.sum())]
        if any(self._is_image(graph, families, other) for other in alike):
            return False
        alike.append(families)
        self.count += 1
        return True

    def _is_image(
        self, graph: Symmetries, ours: list[frozenset[int]], theirs: list[frozenset[int]]
    ) -> bool:
        def accepts(permutation: list[int]) -> bool:
            images = [frozenset(image(permutation, S) for S in family) for family in ours]
            return images == theirs and self._structure.is_kept(permutation)

        return (
            graph.isomorphism(self._structure.graph(theirs), self._structure.n, accepts) is not None
        )

"""Listing the counterexamples to a statement: each that is found is forbidden, and the search goes on.

A counterexample is given as ``Unknowns``: for each unknown matroid its bases, or its vectors if it is
binary, and then the edges of an unknown graph and the sets of colors on unknown lists. A set is the
integer that has its elements as bits.

The *symmetries* of the statement permute its counterexamples, and only one from each orbit is wanted.
Clauses that the *least* one of each orbit meets, in a fixed order, rule out most of the others.
``DistinctCounterexamples`` sorts out the rest. One counterexample is *freer* than another if it has the
same graph and lists, all the independent sets of the other, and more.

A ``Task`` has a statement, its question and a case. ``Refinement.run`` solves the case, and adds
clauses that all counterexamples meet until a solution is a real one. It returns an outcome that has
this counterexample, or none if none is left. It adds the clauses for the least one after
``steps_before_least`` steps.

In the formula, ``matroid.sets`` gives the variable for "independent" of each set that has been asked
for, and ``matroid.sizes`` has the sizes at which that is in doubt. No matroid that meets the
hypotheses has a rank below ``matroid.least_rank``. ``edges`` has a variable for each pair of
vertices, and ``listed[x][c]`` one for "the color c is on the list of x".
"""

from __future__ import annotations

from collections.abc import Generator, Sequence
from contextlib import closing
from dataclasses import replace
from itertools import islice
from math import inf
from typing import NamedTuple

from ...core.basics.bitsets import bitset, members
from ...core.basics.monitor import Monitor
from ...core.basics.subsets import subsets_of_size
from ...core.oracles.binary import Binary
from .axioms import all_sets, one_smaller
from .formula import CaseFormula
from .isomorphism import CanonicalForm
from .matroid import MatroidVariables
from .question import WitnessFinder
from .refinement import Effort, Refinement, Task
from .solver import CaseSolver
from .statement import UnknownPart
from .symmetry import FamiliesUpToSymmetry, Structure
from .tree import Case, Unknowns, no_lemmas, shifted, split_cases
from .variables import literal_for

#: A worker starts a new solver for each batch. So batches grow by this factor, but only up to a size
#: at which the results still come in steadily.
_GROWTH_OF_A_BATCH = 4
_MAX_BATCH_SIZE = 200


class _RepeatedSearch:
    """One solver with all axioms, which is asked for a counterexample again and again.

    If it ``asks_for_least``, it has the clauses for the least counterexample from the start, and else never.
    """

    def __init__(self, task: Task, monitor: Monitor, *, asks_for_least: bool) -> None:
        settings = replace(task.settings, steps_before_least=0 if asks_for_least else inf)
        self._work = Refinement(task._replace(settings=settings), monitor)
        self.formula = CaseFormula(task.statement, task.question)
        self.solver = CaseSolver(self.formula, settings, monitor, is_brief=True)

    def begin(self) -> None:
        """Give the solver the clauses of the task's case, with a variable for every set."""
        self.solver.add_common(self._work.case, radius=None, most=inf)
        for matroid in self.formula.matroids:  # a binary one has only some of them so far
            for subset in all_sets(matroid.n, matroid.sizes):
                matroid.independent(subset)  # this makes the variable
        self._work.begin(self.solver)

    def find(self) -> Unknowns | None:
        """Return a counterexample that the solver's clauses still allow, or ``None`` if there is none."""
        effort = Effort(inf, lazy_rounds=self._work.settings.lazy_rounds)
        outcome = self._work.monitor.finish(self._work.run(self.solver, radius=None, effort=effort))
        assert outcome is not None  # it has all axioms, and never gives up
        return outcome.counterexample

    def forbid(self, found: Unknowns) -> None:
        """Add the clause that rules out this counterexample, and no other."""
        literals = self.literals_of_matroids(found) + self.literals_of_graph_and_lists(found)
        self.solver.add([[-literal for literal in literals]])

    def literals_of_matroids(self, found: Unknowns) -> list[int]:
        """Return the literals that are true in a counterexample, for the sets that could be bases.

        A positive one says that its set is independent. Together they determine the matroids.
        """
        literals = []
        # After the matroids, ``found`` may go on with the edges and the lists.
        for matroid, description in zip(self.formula.matroids, found, strict=False):
            sets = [subset for subset in matroid.sets if subset.bit_count() >= matroid.least_rank]
            independent = _large_independent_sets(matroid, description, sets)
            literals += [literal_for(matroid.sets[S], S in independent) for S in sets]
        return literals

    def literals_of_graph_and_lists(self, found: Unknowns) -> list[int]:
        """Return the literals that are true in a counterexample, for its edges and its lists.

        ``literal_for(v, truth)`` is v if the truth holds, and else -v. A pair is the bit set of its
        two vertices, in ``found`` as in the formula. The result is empty without an unknown graph
        or lists.
        """
        statement = self.formula.statement
        literals = []
        if statement.graph:
            edges = found[len(statement.unknowns)]
            for pair, variable in self.formula.edges.items():
                literals.append(literal_for(variable, pair in edges))
        if statement.lists:
            lists = found[-1]
            for colors, is_listed in zip(lists, self.formula.listed, strict=True):
                for color, variable in enumerate(is_listed):
                    literals.append(literal_for(variable, bool(colors & (1 << color))))
        return literals

    def close(self) -> None:
        self.solver.close()


def _large_independent_sets(
    matroid: MatroidVariables, description: list[int], sets: list[int]
) -> set[int]:
    """Return independent sets of a matroid that is given by its vectors, if binary, or by its bases.

    The result has each independent one of ``sets``, and perhaps other independent sets. The caller
    passes no set that is smaller than ``matroid.least_rank``, so the descent can stop at that size.

    ``Binary`` is the matroid of some vectors over GF(2). From the bases, ``one_smaller`` leads down
    one size at a time, by taking out one element in every way.
    """
    if matroid.unknown.binary:
        vectors = Binary(description)
        return {subset for subset in sets if vectors.rank(members(subset)) == subset.bit_count()}
    rank = description[0].bit_count()
    level = set(description)
    independent = set(level)
    for _ in range(rank - matroid.least_rank):
        level = one_smaller(level)
        independent |= level
    return independent


def counterexamples(
    task: Task, known: Sequence[Unknowns], monitor: Monitor
) -> Generator[Unknowns, None, None]:
    """Yield counterexamples of the task's case that are not ``known``, each once.

    The least one of each orbit is among them, unless it is known. Others of the orbit may be too.

    The clauses for the least one never rule it out, and ``forbid`` rules out only the one that it
    is given. So when the solver finds no more, none of the least ones is missing.
    """
    with closing(_RepeatedSearch(task, monitor, asks_for_least=True)) as search:
        search.begin()
        for old in known:
            search.forbid(old)
        while True:
            new = search.find()
            if new is None:
                return
            yield new
            search.forbid(new)


class Batch(NamedTuple):
    """A request to a worker, for ``size`` counterexamples of a case that are not ``known``."""

    task: Task
    known: Sequence[Unknowns]
    size: int


def shares(task: Task, count: int, monitor: Monitor) -> list[Task]:
    """Return about ``count`` tasks, for as many workers, whose cases part the counterexamples.

    The task's case has to be the whole statement, since it is replaced. The cases are split by
    whether a few possible bases are independent. All of them inherit the same clauses for the least
    counterexample, so the least one of each orbit is in just one of them.

    Any sets would part the counterexamples. Those taken lie far apart in the list of the sets whose
    size is the least rank to be checked, which is the first of ``ranks(n)``. ``shifted`` encodes a
    set together with its unknown. ``split_cases`` gives a case for each choice of the independent
    ones, so p sets give 2ᵖ cases. ``ordering_symmetries`` are the symmetries from which those
    clauses are made, and a case that comes from a split adds no others.
    """
    n = task.statement.n
    candidates = []
    for k, unknown in enumerate(task.statement.unknowns):
        least_rank = unknown.ranks(n)[0]
        candidates += [shifted(k, subset, n) for subset in subsets_of_size(n, least_rank)]
    doublings = max(1, count - 1).bit_length()  # the logarithm of the count, rounded up
    pieces = min(len(candidates), doublings)
    # The list is cut into so many equal pieces, and the middle of each is taken.
    split = [candidates[(2 * i + 1) * len(candidates) // (2 * pieces)] for i in range(pieces)]

    inherited = no_lemmas()
    inherited.ordering_symmetries.extend(Refinement(task, monitor).symmetries())
    cases = split_cases(Case(is_whole=False), split)
    return [task._replace(case=case, inherited=inherited) for case in cases]


def more_of(batch: Batch, monitor: Monitor) -> tuple[list[Unknowns], Batch | None]:
    """Return the counterexamples that a batch asks for, and the next batch, unless they have run out."""
    with closing(counterexamples(batch.task, batch.known, monitor)) as every:
        found = list(islice(every, batch.size))
    if len(found) < batch.size:
        return found, None
    size = min(_GROWTH_OF_A_BATCH * batch.size, _MAX_BATCH_SIZE)
    return found, Batch(batch.task, [*batch.known, *found], size)


class Freest:
    """Tells the counterexamples in which no further sets can be made independent. It has to be closed.

    A freer one need not be the least of its orbit, so this solver has no clauses for that.
    """

    def __init__(self, task: Task, monitor: Monitor) -> None:
        self._search = _RepeatedSearch(task, monitor, asks_for_least=False)
        self._has_begun = False

    def is_freest(self, found: Unknowns) -> bool:
        """Return whether no counterexample is freer than this one.

        The solver assumes its graph, its lists and its independent sets, and is asked for one more such
        set. That clause stands behind a new variable, which is made false afterwards.

        The answer is "freest" just if no counterexample has all that. The sets that could be bases
        are enough: a freer matroid has a basis that is dependent here. It may have a larger rank,
        so the task has to be for the whole statement in all ranks (``in_all_ranks``).
        ``solver.assumed`` holds only until it is replaced, so nothing of this call binds the next.
        """
        search = self._search
        if not self._has_begun:
            search.begin()
            self._has_begun = True
        literals = search.literals_of_matroids(found)
        independent = [literal for literal in literals if literal > 0]
        one_more_is_independent = [-literal for literal in literals if literal < 0]
        is_asked = search.formula.variables.new("freer")
        search.solver.add([[-is_asked, *one_more_is_independent]])
        search.solver.assumed = [is_asked, *search.literals_of_graph_and_lists(found), *independent]
        freer = search.find()
        search.solver.add([[-is_asked]])
        return freer is None

    def close(self) -> None:
        self._search.close()


class DistinctCounterexamples:
    """The counterexamples so far, up to the symmetries of the statement."""

    def __init__(self, statement: UnknownPart, question: WitnessFinder) -> None:
        families = [*question.families(), *statement.families()]
        structure = Structure(statement.n, families, statement.conditions)
        self._up_to_symmetry = FamiliesUpToSymmetry(structure)
        self._colors = statement.lists.colors if statement.lists else 0
        self._forms: set[CanonicalForm] = set()

    @property
    def count(self) -> int:
        """The number of orbits so far."""
        return len(self._forms)

    def add(
        self, bases: Sequence[Sequence[int]], edges: Sequence[int], lists: Sequence[int]
    ) -> bool:
        """Note a counterexample, and return whether no symmetry maps an earlier one to it.

        It is given by the bases of each matroid, its edges, and the set of colors of each element.

        ``form`` gives two lists of families the same value just if a symmetry maps one to the
        other, family by family. Each color is a family with the one set of the elements that list
        it, so the colors are not permuted.
        """
        families = [*bases, edges]
        for color in range(self._colors):
            listing_it = bitset(x for x, colors in enumerate(lists) if colors & (1 << color))
            families.append([listing_it])
        form = self._up_to_symmetry.form(families)
        is_new = form not in self._forms
        self._forms.add(form)
        return is_new

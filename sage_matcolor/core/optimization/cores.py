"""The least cost by unsatisfiable cores: core-guided MaxSAT, with rank constraints added as needed.

A *penalty* is a statement about a solution that costs its *weight* if it is true, such as "this element has
a color above 2". A *core* is a set of penalties of which every solution has one. A penalty of the kind
``COUNT`` says that at ``least`` so many penalties of the core with its ``number`` are true.

The SAT solver is asked for a solution in which no penalty with weight left is true. If there is none,
it names a core, and the bound rises. If there is one, it costs just the bound, and so is optimal. This
is the algorithm OLL, which python-sat also has as ``RC2``. That class cannot pause within a call of its
solver, and keeps no cores.

The method needs no linear program, and so does well where conflicts make that weak. It does badly if
the weights differ much, since each core then takes off little.

Names from other modules:

- A ``Program`` is the instance as an integer program, without its matroids and conflicts. Its
  ``solution`` turns the variables that are 1 into colors or entries.
- A ``CostFormula`` collects the ``clauses`` of rows and of rank constraints. Its ``literal`` of a
  penalty is true in each model in which the penalty is.
- A ``SlicedSolver`` works one slice at a time, with the ``assumed`` literals true, and adds up its
  ``steps``. After a "no", its ``failed`` assumptions are some that cannot all hold.
- The ``listed`` constraints describe the conflicts and some matroids fully. The ``unlisted`` matroids
  have to be asked. A constraint's *index* is the number of its matroid, or stands for the one color
  that the matroid binds.
- ``state.offer`` keeps a solution if it is the best so far, and ``state.prove`` a proof. To yield
  ``END_TURN`` gives up the rest of the turn. A stage that has gained gets another at once.
"""

from __future__ import annotations

from collections.abc import Generator, Iterable, Iterator, Sequence
from contextlib import closing

from ..engine.stage import Signal, Stage, Work
from ..exact.cost_clauses import CostFormula, clauses_for
from ..exact.deciding import circuits_in
from ..model.instance import Instance, color_classes
from ..model.program import Program
from ..model.proofs import RankConstraint, color_of_index
from ..model.proofs.cores import COUNT, Core, Cores, Penalty

#: With more pairs of an element and a class, or more clauses, the formula would hardly be decided.
_MOST_VARIABLES = 20_000
_MOST_CLAUSES = 500_000
#: The method is tried only if the costs rise by at most so much from one level to the next, on average.
_MOST_MEAN_WEIGHT = 20
#: The steps that it takes to write a clause.
_STEPS_PER_CLAUSE = 5
#: A penalty is dropped from a core if the solver shows within so many conflicts that the rest is one.
_CONFLICTS_TO_DROP = 20
#: Where a linear program gives a better bound, the cores seldom catch up. So they get less time there.
_SLOWDOWN_WHILE_BEHIND = 4


class CoreGuided(Stage):
    """Raises the bound on the costs by one core after the other, until a solution meets it."""

    name = "unsatisfiable cores"
    serves_colors_that_differ = True

    @classmethod
    def suits(cls, instance: Instance) -> bool:
        objective = instance.objective
        return objective is not None and not objective.is_balance and not objective.takes_smaller

    def work(self, target: int) -> Work:
        """Write the formula and search it, unless it is too large or the costs rise too steeply."""
        from ..exact.sat import SHORT_CALLS, SlicedSolver

        state = self.state
        program = Program(state.instance, monitor=state.monitor)
        if program.width > _MOST_VARIABLES:
            return
        yield _STEPS_PER_CLAUSE * program.width + state.constraints.steps_to_list
        self.formula = CostFormula(program)
        #: The penalties that are assumed to be false sooner or later, with the weights that they have left.
        self.weights = self.formula.costs.weights()
        if sum(self.weights.values()) > _MOST_MEAN_WEIGHT * len(self.weights):
            return
        self.constraints = [*state.constraints.listed, *state.constraints.listed_by_color]
        clause_count = self._estimated_clauses()
        if clause_count > _MOST_CLAUSES:
            return
        yield _STEPS_PER_CLAUSE * clause_count
        for number in self.formula.own_rows():
            state.monitor.tick()
            self.formula.add_row(number)
        for constraint in self.constraints:
            state.monitor.tick()
            self.formula.add_constraint(constraint)
        self.cores: list[Core] = []
        self.bound = self.formula.costs.base
        self._clauses_given = 0
        with closing(SlicedSolver(state.monitor, options=SHORT_CALLS)) as self.solver:
            yield from self._search()

    def _estimated_clauses(self) -> int:
        """Return about how many clauses the rows and the listed constraints take."""
        formula = self.formula
        per_class = sum(len(known.elements) * known.rank for known in self.constraints)
        for_rows = sum(clauses_for(formula.rows[number]) for number in formula.own_rows())
        return for_rows + per_class * len(formula.program.in_class) // 2

    def _search(self) -> Work:
        """Find cores until a solution has no penalty with weight left, or there is no solution at all.

        Heavy penalties make better cores. So only those from a ``threshold`` on are assumed to be false.
        It is halved whenever a solution has none of them.
        """
        threshold = max(self.weights.values(), default=1)
        while True:
            assumed = [penalty for penalty, weight in self.weights.items() if weight >= threshold]
            has_model = yield from self._decide(assumed)
            if not has_model:
                penalties = self._failed(assumed)
                if not penalties:  # the question without the objective will say why
                    return
                yield from self._take_core(penalties)
            elif self._offer_or_forbid():
                yield Signal.END_TURN
                if len(assumed) == len(self.weights):
                    self._prove()
                    return
                heaviest_left = max(w for w in self.weights.values() if w < threshold)
                threshold = min(heaviest_left, (threshold + 1) // 2)

    def _assume_false(self, penalties: Sequence[Penalty]) -> None:
        """Make the solver assume that these penalties are false, and give it all new clauses."""
        self.solver.assumed = [-self.formula.literal(penalty) for penalty in penalties]
        self.solver.steps += 2 * len(penalties)
        self.solver.add(self.formula.clauses[self._clauses_given :])
        self._clauses_given = len(self.formula.clauses)

    def _decide(self, penalties: Sequence[Penalty]) -> Generator[float, None, bool]:
        """Return whether the clauses have a model in which these penalties are false."""
        self._assume_false(penalties)
        while True:
            has_model = self.solver.solve_slice()
            yield self._steps_spent()
            if has_model is not None:
                return has_model

    def _steps_spent(self) -> int:
        """Return the solver's steps since the last call. They count more while the bound lags behind."""
        steps = self.solver.steps
        self.solver.steps = 0
        if self.bound < self.state.proof.bound:
            return _SLOWDOWN_WHILE_BEHIND * steps
        return steps

    def _failed(self, assumed: Sequence[Penalty]) -> list[Penalty]:
        """Return the core among these penalties, which the solver has just found cannot all be false."""
        failed = self.solver.failed()
        pairs = zip(assumed, self.solver.assumed, strict=True)
        return [penalty for penalty, assumption in pairs if assumption in failed]

    def _take_core(self, penalties: list[Penalty]) -> Work:
        """Make the core smaller, move its weight to the bound, and bring in the penalties that count it.

        The penalty "at least k + 1" is false whenever "at least k" is. The solver is asked to keep the latter
        false as long as it has weight. So the former is brought in only when that weight is used up.
        """
        weight = min(map(self.weights.__getitem__, penalties))
        if self.bound + weight < self.state.value:  # else this core ends the search as it is
            penalties = yield from self._smaller(penalties)
        core = Core(min(map(self.weights.__getitem__, penalties)), penalties)
        self.cores.append(core)
        self.formula.note_core(core)
        self.bound += core.weight
        for penalty in penalties:
            self.weights[penalty] -= core.weight
            if self.weights[penalty] == 0:
                del self.weights[penalty]
                if penalty.kind == COUNT:
                    self._add_count(penalty.number, penalty.least + 1)
        self._add_count(len(self.cores) - 1, 2)
        self.solver.add([list(self.formula.cores[-1])])
        if self.bound > self.state.proof.bound:
            self._prove()
            yield Signal.END_TURN

    def _add_count(self, number: int, least: int) -> None:
        """Bring in the penalty that ``least`` of the core with this number are true, if it has so many."""
        core = self.cores[number]
        if least <= len(core.penalties):
            self.weights[Penalty(COUNT, number, least)] = core.weight

    def _smaller(self, core: list[Penalty]) -> Generator[float, None, list[Penalty]]:
        """Return a core within this one. Each penalty is left out in turn, for a short try."""
        for penalty in list(core):
            if penalty in core and len(core) > 1:
                others = [other for other in core if other != penalty]
                self._assume_false(others)
                if self.solver.is_refuted_within(_CONFLICTS_TO_DROP):
                    # Nothing fails if the clauses alone have no model. Any set is then a core.
                    core = self._failed(others) or others
                yield self._steps_spent()
        return core

    def _prove(self) -> None:
        """Hand in the cores so far."""
        instance = self.state.instance
        elements = range(instance.n if instance.layout is None else instance.layout.elements)
        constraints = list(self.constraints)
        self.state.prove(Cores(self.bound, elements, instance.size, constraints, list(self.cores)))

    def _offer_or_forbid(self) -> bool:
        """Offer the solver's model and return true, or else forbid its circuits and return false."""
        program = self.formula.program
        model = self.solver.model()[: program.width]
        solution = program.solution(literal - 1 for literal in model if literal > 0)
        broken = list(self._circuits(solution))
        for constraint in broken:
            self.constraints.append(constraint)
            self.formula.add_constraint(constraint)
        if not broken:
            self.state.offer(solution, self.name)
        return not broken

    def _circuits(self, solution: list[int]) -> Iterator[RankConstraint]:
        """Yield circuits of the unlisted matroids in the classes. There is one if a class is dependent."""
        known = self.state.constraints
        for index, matroid in [*known.unlisted.items(), *known.unlisted_by_color()]:
            self.solver.steps += int(matroid.n * matroid.cost)
            for members in self._classes(solution, color_of_index(index)):
                for circuit in circuits_in(members, matroid, self.state.monitor):
                    matroid.confirm(circuit, len(circuit) - 1)
                    yield RankConstraint(index, circuit, len(circuit) - 1)

    def _classes(self, solution: list[int], color: int | None) -> Iterable[Sequence[int]]:
        """Return the class of this color, or with ``None`` all classes. An arrangement's are its lines."""
        layout = self.state.instance.layout
        if layout is not None:
            return [[solution[cell] for cell in line] for line in layout.lines]
        classes = color_classes(solution)
        return classes.values() if color is None else [classes.get(color, [])]

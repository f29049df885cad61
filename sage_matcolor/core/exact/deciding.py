"""The stages that decide their target with a SAT solver, and add circuits as they turn up.

A matroid has far too many circuits to write them all down. So the solver starts with the *listed* rank
constraints, which describe the conflicts and the partition and laminar matroids. The other matroids
are *unlisted*. When the solver suggests a solution, each circuit that its classes have in those is
forbidden, and it tries again. This ends in one of two ways:

- No class has a circuit, and the suggestion is a solution.
- The clauses have no model. Every true solution would give one, so the constraints are a proof.

The *target* is the number of colors or of sets to decide. The size of a formula is measured in *pairs*
of an element and a class that it may be in. A stage yields *steps*, each about a microsecond of work.

Names from other modules:

- An ``Encoding`` yields the ``clauses`` of a question and the ``constraint_clauses`` of one more
  constraint. ``decode`` turns a model into a solution, and ``classes`` returns the sets of that
  which have to be independent. For a coloring, ``needs`` has what each color must take of a
  constraint, if anything.
- A ``SlicedSolver`` is a SAT solver that works one slice at a time, and adds up its ``steps``. The
  options ``FINDING`` bear only on its speed.
- ``state.propagation(q)`` is ``None`` without lists and given colors. If it is not ``is_possible``,
  there is no coloring with q colors. Otherwise its ``lists`` lose no coloring. It makes only steps
  of unit propagation, in the clauses of the listed constraints and of its ``circuits``.
- ``Cocircuits`` is for matroids of which every class has to be a basis. Its ``missed`` yields
  clauses by which the classes meet the cocircuits that a suggestion misses. ``found`` and
  ``spanned`` have their reasons.
- A constraint's *index* is the number of its matroid. If the matroid binds only one color, the
  index stands for that, and ``color_of_index`` returns it. ``listed_by_color`` and
  ``unlisted_by_color`` are for those matroids.
- ``state.offer`` keeps a solution if it is the best so far, and ignores ``None``.
- ``state.prove`` keeps a proof if its bound is the strongest so far, and ignores ``None``.
- An oracle's ``cost`` estimates the steps of one question to it.
- ``has_one_layer`` says that at most one matroid binds each class, and nothing conflicts.
- ``instance.fixed`` is the precoloring, if there is one. Its colors are the *given* ones.
- ``instance.size`` is the size of the sets of a packing, and ``None`` for other questions.
- The ``listed`` constraints describe the conflicts and the listed matroids fully, and have the
  parallel classes of the others. ``unlisted`` maps the number of each unlisted matroid to its
  oracle. ``steps_to_list`` is what it takes to list the constraints.
- An independent set's ``circuit(x)`` has the members on the circuit that x closes, without x.
- An oracle that is not exact may see a false dependence. Its ``confirm(X, r)`` makes sure that X
  has at most the rank r, and otherwise has the run start again.
"""

from __future__ import annotations

from abc import abstractmethod
from collections.abc import Callable, Generator, Iterable, Iterator, Mapping, Sequence
from contextlib import closing

from ..basics.monitor import Monitor
from ..engine.stage import Stage, Work
from ..model.instance import Instance, color_classes
from ..model.proofs import NoArrangement, NoPacking, RankConstraint, Refutation, color_of_index
from ..oracles.base import Matroid
from ..oracles.partition import Partition
from .cells import CellEncoding
from .cnf import Clause, ColoringEncoding, Encoding, PackingEncoding, coloring_encoding
from .cocircuits import Cocircuits

#: A formula with more pairs takes too long to build, and would hardly be decided.
MAX_PAIRS = 250_000
#: The steps that it takes to build a formula, for each of its pairs.
STEPS_PER_PAIR = 30
#: Counting to a size takes more clauses. Each so many elements of a set cost as much as a coloring's
#: formula does, until the cost levels off at the largest size that is counted.
_SIZE_PER_FORMULA = 4
_MAX_SIZE_COUNTED = 20
#: So many pairs of a line's cell and its candidate cost as much as one pair of the formula.
_LINE_ENTRIES_PER_PAIR = 4
#: Propagation asks the unlisted matroids about one in so many pairs, roughly.
_PAIRS_PER_PROPAGATION_PROBE = 4
#: A circuit's flat is looked at only in a matroid this small, since that tries every element, and
#: only up to this rank, since a count to a larger one takes many clauses.
_MAX_ELEMENTS_FOR_FLATS = 400
_MAX_RANK_OF_FLATS = 5


class _SatSolver(Stage):
    """Decides the target with a SAT solver, unless the formula would be too large."""

    #: What an element is paired with in the formula, as a message calls it.
    place = "color"

    @abstractmethod
    def pairs(self, target: int) -> int:
        """Return the size of the formula for this target."""

    @abstractmethod
    def solve(self, target: int, constraints: list[RankConstraint]) -> Work:
        """Hand in a solution or a proof. ``constraints`` has the listed ones, and may be added to."""

    def steps_per_pair(self) -> float:
        """Return the steps that it takes to build the formula, for each of its pairs."""
        return STEPS_PER_PAIR

    def work(self, target: int) -> Work:
        """Call ``solve`` with the listed constraints, or note that the formula is too large.

        The steps for building the formula are yielded first, so quicker stages get their chance
        before that.
        """
        state = self.state
        pairs = self.pairs(target)
        if pairs > MAX_PAIRS:
            state.note_no_exact_method(
                f"the search gave up, and the exact solver takes at most {MAX_PAIRS:,} "
                f"pairs of an element and a {self.place}, not {pairs:,}"
            )
            return
        yield self.steps_per_pair() * pairs + state.constraints.steps_to_list
        constraints = [*state.constraints.listed, *state.constraints.listed_by_color]
        yield from self.solve(target, constraints)

    def _decide(
        self, encoding: Encoding, constraints: list[RankConstraint]
    ) -> Generator[float, None, bool]:
        """Offer a solution and return true, or return false once the ``constraints`` rule one out."""
        state = self.state
        found = yield from decide(encoding, constraints, state.constraints.unlisted, state.monitor)
        state.offer(found, self.name)
        return found is not None


class SatForColors(_SatSolver):
    """Decides with a SAT solver whether there is a coloring with the target's number of colors.

    Lists and precolorings are first *narrowed*: propagation takes out the colors that cannot be used.
    """

    name = "the SAT solver"

    @classmethod
    def suits(cls, instance: Instance) -> bool:
        """Return false only for one precolored matroid, where Edmonds' algorithm has the shorter proof."""
        return not (instance.fixed and instance.matroids and instance.has_one_layer())

    def work(self, target: int) -> Work:
        """Yield the steps of narrowing the lists, if there are named colors, and then decide the target."""
        state = self.state
        if state.instance.has_named_colors():  # then ``pairs`` begins by narrowing the lists
            steps_per_probe = sum(matroid.cost for matroid in state.constraints.unlisted.values())
            steps_to_probe_all = state.instance.n * target * steps_per_probe
            yield (
                state.constraints.steps_to_list + steps_to_probe_all / _PAIRS_PER_PROPAGATION_PROBE
            )
        yield from super().work(target)

    def steps_per_pair(self) -> float:
        """Return more steps if a uniform matroid caps the size of a class, as in a restated packing."""
        partitions = (M for M in self.state.instance.matroids if isinstance(M, Partition))
        caps = [M.capacities[0] for M in partitions if len(M.parts) == 1 and M.capacities[0] < M.n]
        size = min(max(caps, default=0), _MAX_SIZE_COUNTED)
        return STEPS_PER_PAIR * max(1, size / _SIZE_PER_FORMULA)

    def pairs(self, target: int) -> int:
        """Return the number of pairs of an element and a color that it may take after narrowing."""
        propagation = self.state.propagation(target)
        if propagation is None:
            return self.state.instance.n * target
        if not propagation.is_possible:  # no formula is needed
            return 0
        return sum(map(len, propagation.lists))

    def solve(self, target: int, constraints: list[RankConstraint]) -> Work:
        """Offer a coloring with at most ``target`` colors, or prove that there is none.

        The proof is a ``Refutation``: all that a check needs to write the clauses again. Its number
        of colors is ``None`` if the target allows all colors of the lists, so that it rules out
        every coloring. If the propagation already fails, no solver is needed.
        """
        state = self.state
        instance = state.instance
        propagation = state.propagation(target)
        may_use_all_listed_colors = bool(instance.lists) and target == instance.palette
        colors = None if may_use_all_listed_colors else target
        # Unnamed colors are alike, so the encoding has them first appear in turn along this order.
        # The largest known clique comes first, since that fixes the colors of its elements.
        order = list(dict.fromkeys([*state.clique, *range(instance.n)]))
        proof = Refutation(colors, order, constraints)

        if propagation is None or propagation.is_possible:
            narrowed = None if propagation is None else propagation.lists
            encoding = coloring_encoding(instance, colors, order, constraints, narrowed)
            unlisted = state.constraints.unlisted
            # Cocircuits only speed up the search, and it does without them where sizes are given.
            cocircuits = Cocircuits(encoding, {} if instance.sizes else unlisted, state.monitor)
            found = yield from decide(
                encoding,
                constraints,
                unlisted,
                state.monitor,
                by_color=state.constraints.unlisted_by_color(),
                cuts=cocircuits.missed,
            )
            if found is not None:
                state.offer(found, self.name)
                return
            proof = proof._replace(spanned=cocircuits.spanned(), cocircuits=cocircuits.found)

        if propagation is not None:  # the check starts from the whole lists, and has to narrow them
            constraints.extend(propagation.circuits())
        state.prove(proof._replace(constraints=constraints))


class SatForSets(_SatSolver):
    """Decides with a SAT solver whether a packing can have the target's number of sets."""

    name = "the SAT solver for sets"

    def pairs(self, target: int) -> int:
        return self.state.instance.n * target

    def steps_per_pair(self) -> float:
        size = min(self.state.instance.size or 0, _MAX_SIZE_COUNTED)
        return STEPS_PER_PAIR * size / _SIZE_PER_FORMULA

    def solve(self, target: int, constraints: list[RankConstraint]) -> Work:
        """Offer ``target`` disjoint sets of the instance's size, or prove that there are none.

        ``NoPacking`` claims that no such sets keep the ``constraints``, to which ``_decide`` has
        added the circuits that it needed.
        """
        n = self.state.instance.n
        size = self.state.instance.size or 0
        encoding = PackingEncoding(n, range(n), target, size)
        is_solved = yield from self._decide(encoding, constraints)
        if not is_solved:
            self.state.prove(NoPacking(size, target, constraints))


class SatForCells(_SatSolver):
    """Decides with a SAT solver whether there is an arrangement."""

    name = "the SAT solver for cells"
    place = "cell"

    def pairs(self, target: int) -> int:
        """Return the number of pairs of a cell and a candidate, and something more for each line."""
        layout = self.state.layout
        candidates = [len(layout.candidates(cell)) for cell in layout.cells()]
        in_lines = sum(candidates[cell] for line in layout.lines for cell in line)
        return sum(candidates) + in_lines // _LINE_ENTRIES_PER_PAIR

    def solve(self, target: int, constraints: list[RankConstraint]) -> Work:
        """Offer an arrangement, or prove that there is none. The target plays no part.

        ``NoArrangement`` claims that these cells cannot be filled so that these lines keep the
        ``constraints``, to which ``_decide`` has added the circuits that it needed.
        """
        layout = self.state.layout
        is_solved = yield from self._decide(CellEncoding(layout), constraints)
        if not is_solved:
            all_lines = range(len(layout.lines))
            self.state.prove(NoArrangement(layout.cells(), all_lines, constraints))


def decide(
    encoding: Encoding,
    constraints: list[RankConstraint],
    matroids: Mapping[int, Matroid],
    monitor: Monitor,
    by_color: Sequence[tuple[int, Matroid]] = (),
    cuts: Callable[[list[int]], Iterable[Clause]] | None = None,
) -> Generator[float, None, list[int] | None]:
    """Return a solution of the encoding with classes that are independent in ``matroids``, or ``None``.

    It yields its steps on the way. The circuits that it forbids are appended to ``constraints``, so
    that those prove a ``None``.

    The keys of ``matroids`` are their numbers. ``by_color`` has the matroids that bind only one
    color, each after the index of its constraints. ``cuts`` is called with each suggestion that
    fails, and gives more clauses against it, which every true solution has to meet. A ``None`` then
    rests on those too, and the caller has to keep their reasons.

    A suggestion keeps all constraints so far, so a circuit in it is new. Hence the loop ends, and a
    suggestion that adds nothing has no circuit.
    """
    from .sat import FINDING, SlicedSolver

    options = FINDING if encoding.has_named_colors else None
    all_matroids = [*matroids.items(), *by_color]
    # Each constraint that has been added, as its index followed by its elements.
    added: set[tuple[int, ...]] = set()

    def forbid_circuits(suggestion: list[int]) -> bool:
        """Add constraints against the suggestion's circuits, and return whether it has any.

        Each goes once to ``constraints`` and to the ``solver``, which is made below. A circuit of
        this suggestion cannot have been added for an earlier one, so the list grows if there is one.
        """
        count_before = len(constraints)
        for index, matroid in all_matroids:
            solver.steps += int(matroid.n * matroid.cost)
            for constraint in _constraints_against(suggestion, encoding, matroid, index, monitor):
                key = (index, *constraint.elements)
                if key not in added:
                    added.add(key)
                    constraints.append(constraint)
                    solver.add(encoding.constraint_clauses(constraint))
        return len(constraints) > count_before

    with closing(SlicedSolver(monitor, options=options)) as solver:
        solver.add(encoding.clauses(constraints))
        while True:
            has_model = solver.solve_slice()  # it is None if this slice of the search did not tell
            if has_model is False:
                return None
            if has_model:
                suggestion = encoding.decode(solver.model())
                if not forbid_circuits(suggestion):
                    return suggestion
                if cuts is not None:
                    solver.add(cuts(suggestion))
            yield solver.steps
            solver.steps = 0


def _constraints_against(
    suggestion: list[int], encoding: Encoding, matroid: Matroid, index: int, monitor: Monitor
) -> Iterator[RankConstraint]:
    """Yield circuits that the suggestion's classes have in the matroid, as constraints with this index.

    The ``suggestion`` is the solver's color for each element. The ``index`` is the matroid's position if it
    binds all classes, and else stands for the only color that it binds.

    There is one at least if a class that the matroid binds is dependent. In a coloring, a short
    circuit is followed by its flat, if that is so large that some color has to take part of it. The
    flat has the circuit's rank, so it is a true constraint too, and serves only to prune sooner.
    """
    only_color = color_of_index(index)
    if only_color is None:
        classes = encoding.classes(suggestion)
    else:
        classes = [color_classes(suggestion).get(only_color, [])]
    for members in classes:
        for circuit in circuits_in(members, matroid, monitor):
            rank = len(circuit) - 1
            matroid.confirm(circuit, rank)
            yield RankConstraint(index, circuit, rank)
            if only_color is not None or not isinstance(encoding, ColoringEncoding):
                continue
            if _is_worth_a_flat(matroid, rank):
                basis_of_circuit = circuit[1:]
                flat = RankConstraint(index, matroid.closure(basis_of_circuit), rank)
                if encoding.needs(flat):
                    matroid.confirm(flat.elements, rank)
                    yield flat


def circuits_in(members: Sequence[int], matroid: Matroid, monitor: Monitor) -> Iterator[list[int]]:
    """Yield, for each member outside the greedy basis of the members, the circuit that it closes."""
    basis = matroid.new_set()
    for x in members:
        monitor.tick()
        if basis.fits(x):
            basis.add(x)
        else:
            yield sorted([x, *basis.circuit(x)])


def _is_worth_a_flat(matroid: Matroid, rank: int) -> bool:
    """Return whether to compute the flat of a circuit of this rank.

    A flat of rank 1 is a parallel class, which is listed already. One of full rank is the ground set.
    """
    if matroid.n > _MAX_ELEMENTS_FOR_FLATS:
        return False
    return 1 < rank <= _MAX_RANK_OF_FLATS and rank < matroid.full_rank()

"""Deciding with a SAT solver, adding circuits as they are violated."""

from __future__ import annotations

from abc import abstractmethod
from collections.abc import Callable, Generator, Iterable, Iterator, Mapping, Sequence
from contextlib import closing
from typing import Any

from ..basics.monitor import Monitor
from ..engine.stage import Stage, Work
from ..model.instance import Instance, color_classes
from ..model.proofs import NoArrangement, NoPacking, RankConstraint, Refutation, color_of_index
from ..oracles.base import Matroid
from .cells import CellEncoding
from .cnf import Clause, ColoringEncoding, Encoding, PackingEncoding, coloring_encoding
from .cocircuits import Cocircuits

#: The most pairs of an element and a color that a model may have.
MODEL_LIMIT = 250_000
#: The steps that it takes to build a model, for each such pair.
PAIR_PRICE = 30
#: Up to this size, a violated circuit's flat is looked at too.
_MOST_FOR_FLATS = 400


class _SatSolver(Stage):
    #: What an element is paired with, in the model.
    place = "color"

    @abstractmethod
    def pairs(self, target: int) -> int:
        """The size of the model."""

    @abstractmethod
    def solve(self, target: int, constraints: list[RankConstraint]) -> Work:
        """Offer a solution or a proof. ``constraints`` has the listed ones, and may grow."""

    def pair_price(self) -> float:
        return PAIR_PRICE

    def work(self, target: int) -> Work:
        state = self.state
        if (pairs := self.pairs(target)) > MODEL_LIMIT:
            return state.note_no_exact_method(
                f"the search gave up, and the exact solver takes at most {MODEL_LIMIT:,} "
                f"pairs of an element and a {self.place}, not {pairs:,}"
            )
        yield self.pair_price() * pairs + state.constraints.steps_to_list
        yield from self.solve(
            target, [*state.constraints.listed, *state.constraints.listed_by_color]
        )

    def _settle(self, encoding: Encoding, proof: Any) -> Work:
        state = self.state
        found = yield from decide(
            encoding, proof.constraints, state.constraints.unlisted, state.monitor
        )
        state.prove(proof if found is None else None)
        state.offer(found, self.name)


class SatForColors(_SatSolver):
    name = "the SAT solver"

    @classmethod
    def suits(cls, instance: Instance) -> bool:
        """For one precolored matroid, Edmonds' algorithm has the shorter proof."""
        return not (instance.fixed and instance.matroids and instance.has_one_layer())

    def work(self, target: int) -> Work:
        state = self.state
        if state.instance.has_named_colors():  # the price of narrowing the lists
            cost = sum(matroid.cost for matroid in state.constraints.unlisted.values())
            yield state.constraints.steps_to_list + state.instance.n * target * cost / 4
        yield from super().work(target)

    def pairs(self, target: int) -> int:
        if (propagation := self.state.propagation(target)) is None:
            return self.state.instance.n * target
        return sum(map(len, propagation.lists)) if propagation.is_possible else 0

    def solve(self, target: int, constraints: list[RankConstraint]) -> Work:
        state, instance, propagation = (
            self.state,
            self.state.instance,
            self.state.propagation(target),
        )
        colors = None if instance.lists and target == instance.palette else target
        order = list(dict.fromkeys([*state.clique, *range(instance.n)]))
        proof, found = Refutation(colors, order, constraints), None
        if propagation is None or propagation.is_possible:
            narrowed = propagation.lists if propagation else None
            encoding = coloring_encoding(instance, colors, order, constraints, narrowed)
            matroids = state.constraints.unlisted
            cuts = Cocircuits(encoding, {} if instance.sizes else matroids, state.monitor)
            own = state.constraints.unlisted_by_color()
            found = yield from decide(
                encoding, constraints, matroids, state.monitor, own, cuts.missed
            )
            proof = proof._replace(spanned=cuts.spanned(), cocircuits=cuts.found)
        if found is None:
            constraints += propagation.circuits() if propagation else ()
            state.prove(proof)
        state.offer(found, self.name)


class SatForSets(_SatSolver):
    name = "the SAT solver for sets"

    def pairs(self, target: int) -> int:
        return self.state.instance.n * target

    def pair_price(self) -> float:
        """Counting to the size takes more clauses."""
        return PAIR_PRICE * min(self.state.instance.size or 0, 20) / 4

    def solve(self, target: int, constraints: list[RankConstraint]) -> Work:
        n, size = self.state.instance.n, self.state.instance.size or 0
        return self._settle(
            PackingEncoding(n, range(n), target, size), NoPacking(size, target, constraints)
        )


class SatForCells(_SatSolver):
    name = "the SAT solver for cells"
    place = "cell"

    def pairs(self, target: int) -> int:
        layout = self.state.layout
        sizes = [len(layout.pools[g]) for g in layout.pool_of]
        return sum(sizes) + sum(sizes[cell] for line in layout.lines for cell in line) // 4

    def solve(self, target: int, constraints: list[RankConstraint]) -> Work:
        layout = self.state.layout
        proof = NoArrangement(range(len(layout.pool_of)), range(len(layout.lines)), constraints)
        return self._settle(CellEncoding(layout), proof)


def decide(
    encoding: Encoding,
    constraints: list[RankConstraint],
    matroids: Mapping[int, Matroid],
    monitor: Monitor,
    own: Sequence[tuple[int, Matroid]] = (),
    cuts: Callable[[list[int]], Iterable[Clause]] | None = None,
) -> Generator[float, None, list[int] | None]:
    """Classes that are independent in ``matroids``; if there are none, ``constraints`` then prove it.

    ``own`` has the matroids that bind one color. ``cuts`` gives more clauses against a failed try.
    """
    from .sat import FINDING, FIRST_SOLVER, SlicedSolver

    options = FINDING if encoding.has_named_colors else None
    with closing(SlicedSolver(FIRST_SOLVER, monitor, options=options)) as solver:
        solver.add(encoding.clauses(constraints))
        imposed: set[tuple[int, ...]] = set()
        while (answer := solver.solve_slice()) is not False:
            if answer:
                coloring, count = encoding.decode(solver.model()), len(constraints)
                for i, matroid in [*matroids.items(), *own]:
                    solver.work += int(matroid.n * matroid.cost)
                    for constraint in _violated(encoding, coloring, matroid, i, monitor):
                        if (key := (i, *constraint.elements)) not in imposed:
                            imposed.add(key)
                            constraints.append(constraint)
                            solver.add(encoding.constraint_clauses(constraint))
                if len(constraints) == count:
                    return coloring
                solver.add(cuts(coloring) if cuts else ())
            yield solver.work
            solver.work = 0
    return None


def _violated(
    encoding: Encoding, coloring: list[int], matroid: Matroid, index: int, monitor: Monitor
) -> Iterator[RankConstraint]:
    """The circuits in the classes, and those of their flats that every color has to meet."""
    c = color_of_index(index)
    classes = encoding.classes(coloring) if c is None else [color_classes(coloring).get(c, [])]
    for members in classes:
        independent = matroid.new_set()
        for x in members:
            monitor.tick()
            if independent.fits(x):
                independent.add(x)
                continue
            circuit = sorted([x, *independent.circuit(x)])
            rank = len(circuit) - 1
            matroid.confirm(circuit, rank)
            yield RankConstraint(index, circuit, rank)
            is_small = matroid.n <= _MOST_FOR_FLATS and 1 < rank < min(6, matroid.full_rank())
            if is_small and c is None and isinstance(encoding, ColoringEncoding):
                flat = RankConstraint(index, matroid.closure(circuit[1:]), rank)
                if encoding.needs(flat):
                    matroid.confirm(flat.elements, rank)
                    yield flat

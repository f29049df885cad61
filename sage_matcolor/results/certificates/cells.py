"""The certificates that there is no arrangement. They speak of cells, lines and elements."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator, Sequence
from functools import partial
from typing import TYPE_CHECKING, Any, NoReturn

from sage.rings.integer import Integer

from ...adapters import adapt
from ...answers.parts import decided
from ...core.basics.monitor import Monitor
from ...core.model import proofs
from ...core.model.instance import ARRANGEMENT
from ...matroids.partition import CapacitatedPartitionMatroid
from ...problem.problem import Problem
from ...support.labels import brief, counted
from ..cell_shapes import cells_of
from .base import Certificate, certificate, constraint_faults, subset_faults
from .clauses import UnsatisfiableCircuits
from .minimal import shrink

if TYPE_CHECKING:
    from ...core.exact.cells import CellEncoding
    from ...core.model.layout import Layout


def _layout(problem: Problem) -> Layout:
    assert problem.layout is not None
    return problem.layout


def _loopless(problem: Problem) -> Layout:
    """The layout in which no cell of a line has a loop as a candidate, by the matroids' ranks."""
    elements, adapters = range(len(problem.ground)), problem.matroids()
    loops = {x for x in elements if any(problem.rank(a, [x]) == 0 for a in adapters)}
    return _layout(problem).without_loops(loops)


class _OfCells(Certificate):
    _question = ARRANGEMENT

    def cells(self) -> list[Any]:
        """
        Return the cells that the proof is about.

        EXAMPLES::

            sage: try:
            ....:     arrange(matroids.Uniform(2, 4), cells={"a": [0], "b": [0], "c": [1]}, lines=[])
            ....: except NotArrangeableError as error:
            ....:     print(error.certificate.minimal().cells())
            ['a', 'b']
        """
        assert self._problem.cells is not None
        return self._problem.cells.labels(self._proof.cells)

    def lines(self) -> list[list[Any]]:
        """
        Return the lines that the proof needs, each as the list of its cells.

        EXAMPLES::

            sage: try:
            ....:     arrange(matroids.Uniform(2, 4), cells="abcd", lines=["ad", "abc"])
            ....: except NotArrangeableError as error:
            ....:     print(error.certificate.lines())
            [['a', 'b', 'c']]
        """
        assert self._problem.cells is not None
        lines = _layout(self._problem).lines
        return [self._problem.cells.labels(lines[k]) for k in self._proof.lines]

    def lower_bound(self) -> NoReturn:
        """
        Raise a ``TypeError``: this certificate says "no", and bounds no number.

        EXAMPLES::

            sage: try:
            ....:     arrange(matroids.Uniform(1, 1), cells="ab", lines=[])
            ....: except NotArrangeableError as error:
            ....:     error.certificate.lower_bound()
            Traceback (most recent call last):
            ...
            TypeError: this certificate rules out an arrangement, and has no bound
        """
        raise TypeError("this certificate rules out an arrangement, and has no bound")

    def _index_faults(self, problem: Problem) -> Iterator[str]:
        layout, (cells, lines) = _layout(problem), self._proof[:2]
        for chosen, every in (cells, layout.pool_of), (lines, layout.lines):
            if len(set(chosen).intersection(range(len(every)))) < len(chosen):
                yield "it names a cell or a line twice, or one that was not given"

    def _smaller(self, monitor: Monitor) -> Iterator[Certificate]:
        """No line can be dropped, and no cell either, unless the proof needs ``min_uses``."""
        from ...problem.cells import arrangement_task

        latest: Certificate = self
        # A proof that an earlier release stored may lack those lines.
        whole = arrangement_task(self._problem).with_lines_against_loops(self._proof)
        if len(whole.lines) > len(self._proof.lines):
            yield (latest := certificate(self._problem, whole))
        for field in "cells", "lines", "cells":
            proved = partial(self._within, latest._proof, field, monitor)
            support = partial(lambda name, found: getattr(found._proof, name), field)
            for latest in shrink(getattr(latest._proof, field), proved, support):  # noqa: B020
                yield latest

    def _within(
        self, known: Any, field: str, monitor: Monitor, kept: Sequence[int]
    ) -> Certificate | None:
        from ...problem.cells import arrangement_task

        cells, lines = (
            kept if name == field else getattr(known, name) for name in ("cells", "lines")
        )
        layout = _layout(self._problem)
        if field == "lines" and layout.min_uses and not getattr(known, "of_cells", True):
            cells = range(len(layout.pool_of))
        task = arrangement_task(self._problem._replace(layout=layout.part(cells, lines)))
        monitor.begin(lambda: f"trying {len(kept)} {field}", timed=True)
        if (proof := decided(task.instance, 1, monitor)[1]) is None:
            return None
        found: Any = task.proof(proof)
        own = [cells[p] for p in found.cells], [lines[k] for k in found.lines]
        return certificate(self._problem, found._replace(cells=own[0], lines=own[1]))

    def _picture(self, view: str | None, marks: bool, options: dict[str, Any]) -> Any:
        from ...display.cells import plot_cells

        cells = self._proof.cells if marks else ()
        note = f"In black: the cells of the proof. {self.explain()}" * marks
        return plot_cells(
            cells_of(self._problem, None, cells, note, self._proof.lines), view, options
        )

    def _repr_(self) -> str:
        return f"{self._subject()}: there is no arrangement"


class Shortage(_OfCells, proof=proofs.CellShortage):
    """
    Cells that have too few candidates, or elements that have too few cells, by a count.

    The cells of one line hold at most the rank of their candidates among :meth:`elements`, and
    any other element fills at most ``max_uses`` cells. The theorems of Hall and Rado are of this kind.

    EXAMPLES::

        sage: try:
        ....:     arrange(matroids.Uniform(2, 4), cells="abc", lines=["abc"])
        ....: except NotArrangeableError as error:
        ....:     print(error.certificate)
        The 3 cells {'a', 'b', 'c'} lie in one line, and their candidates can fill only 2 of them: there is no arrangement
    """

    def _count(self, problem: Problem) -> tuple[int, int]:
        from ...core.bounds.shortage import places

        def rank(X: list[int]) -> int:
            return min([len(X), *(problem.rank(adapter, X) for adapter in problem.matroids())])

        return places(_loopless(problem), self._proof, rank)

    def _faults(self, problem: Problem) -> Iterator[str]:
        yield from self._index_faults(problem)
        yield from subset_faults(problem, self._proof.elements)
        layout, X = _loopless(problem), set(self._proof.elements)
        outside = sorted(set(range(len(layout.pool_of))).difference(self._proof.cells))
        if not self._proof.of_cells and not X.isdisjoint(layout.reach(outside)):
            yield "its elements may stand in other cells too"
        if min([self._proof.unit, *self._proof.weights]) < 1:
            yield "each of its lines needs a positive weight"
        there, needed = self._count(problem)
        if not there <= self._proof.room < needed:
            yield f"there are {counted(there, 'place')}, which is not too few"

    def _numbers(self) -> Sequence[int]:
        proof = self._proof
        has_own = proof.elements and (not proof.of_cells or len(proof.lines) > 1)
        return sorted(proof.elements if has_own else _layout(self._problem).reach(proof.cells))

    def _argument(self) -> str:
        most = counted(_layout(self._problem).max_uses, "cell")
        return (
            "The cells of one line hold no more elements of a set than its rank, "
            f"a loop stands in no line, and no element fills more than {most}.{self._weights()}"
        )

    def _weights(self) -> str:
        if not self._proof.weights:
            return ""
        total = Integer(sum(self._proof.weights)) / self._proof.unit
        return (
            f" Weights on the lines that add up to {total} cover the cells, so these "
            f"{counted(len(self._proof.elements), 'element')} fill at most {total} times their rank."
        )

    def _subject(self) -> str:
        cells, lines, elements, of_cells, room, *_ = self._proof
        there = f"only {room}" if room else "none"
        if not of_cells:
            needed = _layout(self._problem).min_uses * len(elements)
            labels = brief(self._problem.ground.labels(elements))
            return (
                f"The elements {labels} have to fill {counted(needed, 'cell')}, and can get {there}"
            )
        if len(cells) == 1:
            return f"The cell {self.cells()[0]!r} has no candidate that it could hold"
        where = "one line" if len(lines) == 1 else f"{len(lines)} lines"
        middle = f"lie in {where}, and their candidates" if lines else "have candidates that"
        return f"The {len(cells)} cells {brief(self.cells())} {middle} can fill {there} of them"


class UnarrangeableCircuits(_OfCells, UnsatisfiableCircuits, proof=proofs.NoArrangement):
    """
    Circuits such that, however the cells are filled, some line holds one or an element twice.

    EXAMPLES::

        sage: lines = ["ab", "bc", "ca"]
        sage: try:
        ....:     arrange(matroids.Uniform(2, 2), cells="abc", lines=lines, max_uses=None)
        ....: except NotArrangeableError as error:
        ....:     print(error.certificate)
        Exhaustive search over 3 cells, 3 lines and 0 dependent sets: there is no arrangement
    """

    def _encoding(self) -> CellEncoding:
        from ...core.exact.cells import CellEncoding

        loops = {x for _, X, rank in self._proof.constraints if rank == 0 for x in X}
        return CellEncoding(_layout(self._problem).without_loops(loops).part(*self._proof[:2]))

    def _comments(self, encoding: Any) -> Iterator[str]:
        elements = self._problem.ground.elements
        for cell, choices in zip(self.cells(), encoding.entry, strict=True):
            yield from (f"{v} cell {cell!a} element {elements[x]!a}" for x, v in choices.items())

    def _faults(self, problem: Problem) -> Iterator[str]:
        yield from self._index_faults(problem)
        yield from constraint_faults(problem, self._proof.constraints, least=0)

    def _numbers(self) -> Sequence[int]:
        return sorted(_layout(self._problem).reach(self._proof.cells))

    def _argument(self) -> str:
        return (
            "A SAT solver shows that, however these cells are filled with the allowed numbers of "
            "uses, one of these lines holds an element twice, or more of a set than its rank."
        )

    def _subject(self) -> str:
        cells, lines, constraints = map(len, self._proof)
        return (
            f"Exhaustive search over {counted(cells, 'cell')}, {counted(lines, 'line')} "
            f"and {counted(constraints, 'dependent set')}"
        )


class UncolorableLines(_OfCells, proof=proofs.DisjointLines):
    """
    Disjoint lines whose entries would be a coloring or a packing, and the proof that there is none.

    EXAMPLES::

        sage: lines = [[(i, j) for j in range(6)] for i in range(6)]
        sage: try:
        ....:     arrange(examples.cyclic_latin_square(6), cells=sum(lines, []), lines=lines)
        ....: except NotArrangeableError as error:
        ....:     print(error.certificate)
        The 6 lines would be disjoint classes. Set of 36 elements of which no class holds more than 5, by a sum modulo 2: there is no arrangement
    """

    def reason(self) -> Certificate:
        """
        Return the certificate about those classes.

        It has one more matroid, which says how many candidates of each kind a line can hold.

        EXAMPLES::

            sage: try:
            ....:     arrange(examples.k4_obstruction(), cells="abcdef", lines=["abc", "def"])
            ....: except NotArrangeableError as error:
            ....:     print(error.certificate.reason().lower_bound())
            3
        """
        return self._reason(self._problem)

    def _reason(self, problem: Problem) -> Certificate:
        """A pool's elements are a part, and may take the colors of the lines that it has cells in."""
        cells, lines, elements, proof = self._proof
        layout = (_layout(problem) if problem.adapters is None else _loopless(problem)).part(
            cells, lines
        )
        shares = [Counter(layout.pool_of[cell] for cell in line) for line in layout.lines]
        pools = sorted(set(layout.pool_of))
        inner = problem.restricted(elements)._replace(cells=None, layout=None)
        colors = {g: [c for c, share in enumerate(shares) if share[g]] for g in pools}
        if any(len(own) < len(lines) for own in colors.values()):
            listed = {x: colors[g] for g in pools for x in layout.pools[g]}
            inner = inner._replace(palette=range(len(lines)), lists=[listed[x] for x in elements])
        if problem.adapters is not None:
            parts = [problem.ground.labels(layout.pools[g]) for g in pools]
            most = [max(share[g] for share in shares) for g in pools]
            partition = adapt(CapacitatedPartitionMatroid(parts, most))
            inner = inner._replace(adapters=[*problem.adapters, partition])
        return certificate(inner, proof)

    def _faults(self, problem: Problem) -> Iterator[str]:
        yield from self._index_faults(problem)
        cells, lines, elements, proof = self._proof
        layout = _loopless(problem).part(cells, lines)
        if sorted(cell for line in layout.lines for cell in line) != list(range(len(cells))):
            yield "its lines do not partition its cells"
        candidates = sorted(x for g in set(layout.pool_of) for x in layout.pools[g])
        if (
            layout.max_uses > 1
            or candidates != list(elements)
            or len(set(elements)) < len(elements)
        ):
            yield "its elements are not the candidates, each for one kind of cell and for one use"
        if isinstance(proof, proofs.PackingProof):
            if min(map(len, layout.lines)) < proof.size or proof.bound >= len(lines):
                yield "its reason allows the lines as a packing"
        elif len(elements) > len(cells) or proof.bound <= len(lines):
            yield "its reason allows the lines as a coloring"
        reason = self._reason(problem)
        yield from reason._faults(reason._problem)

    def _search_faults(self) -> Iterator[str]:
        return self.reason()._search_faults()

    def _numbers(self) -> Sequence[int]:
        return [self._proof.elements[x] for x in self.reason()._numbers()]

    def _argument(self) -> str:
        return f"No element is used twice, so the lines' entries are disjoint. {self.reason()._argument()}"

    def _subject(self) -> str:
        lines = counted(len(self._proof.lines), "line")
        return f"The {lines} would be disjoint classes. {self.reason()._subject()}"

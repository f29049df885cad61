"""The certificates that there is no arrangement. They speak of cells, lines and elements.

An arrangement puts an element in each cell, so that the entries of each *line*, a set of cells, are
different and independent. A ``Layout`` describes the question in numbers. A *pool* is a set of candidates
that some cells share, and ``pool_of`` has each cell's. ``reach`` gives the candidates of some cells, and
each element fills from ``min_uses`` to ``max_uses`` cells. A proof names the ``cells`` and the ``lines``
that it needs.

``layout.part(cells, lines)`` keeps only those cells, and what those lines have of them, each
numbered anew from 0. It drops ``min_uses`` if it leaves out a cell. So if a part has no
arrangement, the whole has none. ``layout.without_loops(loops)`` takes the loops from the candidates
of each cell that is on a line. It renumbers no cell, line or element, and has the same
arrangements.

A *rank constraint* is a set and a number, its rank, such that no class holds more elements of the set.
Here the entries of a line are a class. An *encoding* turns a question and rank constraints into the
clauses that ``dimacs`` writes.

``shrink(items, proved, support)`` calls ``proved`` on ever smaller subsets and yields each certificate
that it returns, until no single item can be dropped. It goes on from the items that ``support`` finds in
the latest one. ``base.py`` says what each private method of a certificate is for.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from typing import TYPE_CHECKING, Any, NoReturn

from sage.rings.integer import Integer

from ...core.basics.monitor import Monitor
from ...core.model import proofs
from ...core.model.instance import ARRANGEMENT
from ...problem.problem import Problem
from ...support.labels import brief, counted, set_text
from ..cell_shapes import cells_of
from .base import (
    Certificate,
    certificate,
    elements_of,
)
from .clauses import UnsatisfiableCircuits
from .minimal import shrink
from .parts import decided

if TYPE_CHECKING:
    from ...core.exact.cnf import Encoding
    from ...core.model.layout import Layout

_CellProof = proofs.CellShortage | proofs.NoArrangement | proofs.DisjointLines


def _layout(problem: Problem) -> Layout:
    """Return the cells and the lines, which every problem with such a certificate has."""
    assert problem.layout is not None
    return problem.layout


def _cell_certificate(problem: Problem, proof: _CellProof) -> CellCertificate:
    """Return the certificate that presents a proof about cells."""
    presented = certificate(problem, proof)
    assert isinstance(presented, CellCertificate)
    return presented


class CellCertificate(Certificate):
    """What the certificates about arrangements share."""

    _question = ARRANGEMENT
    _proof: _CellProof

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

    def _smaller(self, monitor: Monitor) -> Iterator[Certificate]:
        """Yield certificates with ever fewer cells and lines.

        From the last no line can be dropped, and no cell either. The exception is a proof that
        needs ``min_uses``: a part without some cell lacks that demand, so its cells may not be
        minimal. ``with_lines_against_loops`` only adds lines, which keeps a proof right, so the
        first certificate may be larger than this one. Cells go first, then lines, and then the
        cells that only the dropped lines needed.
        """
        from ...problem.cells import arrangement_task

        smallest = self
        # A proof that an earlier release stored may lack the lines that keep loops out of its cells.
        # They are added first, since a part without them would let the loops back in.
        completed = arrangement_task(self._problem).with_lines_against_loops(self._proof)
        if len(completed.lines) > len(self._proof.lines):
            smallest = _cell_certificate(self._problem, completed)
            yield smallest
        fewer_cells = CellCertificate._with_fewer_cells
        fewer_lines = CellCertificate._with_fewer_lines
        for shrinking_pass in (fewer_cells, fewer_lines, fewer_cells):
            for smaller in shrinking_pass(smallest, monitor):
                smallest = smaller
                yield smallest

    def _with_fewer_cells(self, monitor: Monitor) -> Iterator[CellCertificate]:
        """Yield certificates on ever fewer of the proof's cells, within its lines."""

        def certificate_on(cells: Sequence[int]) -> CellCertificate | None:
            return self._within(cells, self._proof.lines, f"{len(cells)} cells", monitor)

        return shrink(self._proof.cells, certificate_on, lambda found: found._proof.cells)

    def _with_fewer_lines(self, monitor: Monitor) -> Iterator[CellCertificate]:
        """Yield certificates on ever fewer of the proof's lines, within its cells.

        A ``CellShortage`` that is not ``of_cells`` says that some elements cannot be used often
        enough. That is a claim about all the cells, so then all are kept.
        """
        proof = self._proof
        layout = _layout(self._problem)
        cells = proof.cells
        if layout.min_uses and isinstance(proof, proofs.CellShortage) and not proof.of_cells:
            cells = range(len(layout.pool_of))

        def certificate_on(lines: Sequence[int]) -> CellCertificate | None:
            return self._within(cells, lines, f"{len(lines)} lines", monitor)

        return shrink(proof.lines, certificate_on, lambda found: found._proof.lines)

    def _within(
        self, cells: Sequence[int], lines: Sequence[int], progress_text: str, monitor: Monitor
    ) -> CellCertificate | None:
        """Return a certificate that these cells and lines alone have no arrangement, or ``None``.

        ``arrangement_task`` turns that smaller question into an instance, and ``task.proof`` turns
        the core's proof back into one on the user's elements. ``decided`` returns a solution or
        else a proof that there is none, and raises ``OutOfTime`` if it gets neither. The part
        numbers its cells and lines in the order given, so its cell k is ``cells[k]`` of the whole,
        and likewise for lines. ``None`` says that the part has an arrangement.
        """
        from ...problem.cells import arrangement_task

        part = _layout(self._problem).part(cells, lines)
        task = arrangement_task(self._problem._replace(layout=part))
        monitor.begin(lambda: f"trying {progress_text}", timed=True)
        _arrangement, core_proof = decided(task.instance, wanted=1, monitor=monitor)
        if core_proof is None:
            return None
        in_part = task.proof(core_proof)
        assert isinstance(in_part, _CellProof)
        in_whole = in_part._replace(
            cells=[cells[k] for k in in_part.cells], lines=[lines[k] for k in in_part.lines]
        )
        return _cell_certificate(self._problem, in_whole)

    def _picture(self, view: str | None, marks: bool, options: dict[str, Any]) -> Any:
        """Return a picture of the empty cells. With ``marks``, those of the proof are highlighted.

        ``cells_of`` describes the layout, with the proof's lines as those to show. ``plot_cells``
        draws that in the user's ``view``, or for ``None`` in the first that suits.
        """
        from ...display.cells import plot_cells

        marked: Sequence[int] = ()
        note = ""
        if marks:
            marked = self._proof.cells
            note = f"In black: the cells of the proof. {self._outline()}"
        description = cells_of(
            self._problem, entries=None, marked=marked, note=note, shown_lines=self._proof.lines
        )
        return plot_cells(description, view, options)

    def _repr_(self) -> str:
        return f"{self._subject()}: there is no arrangement"

    def _details(self) -> Iterator[str]:
        """Yield the cells of the proof, each of its lines, and then its sets."""
        yield f"The cells: {set_text(self.cells())}"
        for k, line in enumerate(self.lines()):
            yield f"{self._line_name(k)}: {set_text(line)}"
        yield from self._details_on_elements()

    def _line_name(self, k: int) -> str:
        """Return the words that stand before the cells of the proof's k-th line."""
        return "A line"

    def _details_on_elements(self) -> Iterator[str]:
        """Yield the elements of the proof, and its rank constraints if it has any."""
        return super()._details()


class Shortage(CellCertificate, proof=proofs.CellShortage):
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

    _proof: proofs.CellShortage

    def _numbers(self) -> Sequence[int]:
        """Return the elements to point at: the proof's ``elements``, or else all candidates of its cells.

        This serves only for display. The former say more if they are the ones that lack cells, or
        if several lines share them.
        """
        proof = self._proof
        if proof.elements and (not proof.of_cells or len(proof.lines) > 1):
            return sorted(proof.elements)
        return sorted(_layout(self._problem).reach(proof.cells))

    def _argument(self) -> str:
        """Return the sentences that say why the claim follows.

        If the proof has ``weights``, in multiples of 1 / ``unit``, each filled cell is counted with
        those of its lines, and each line holds at most the rank of the proof's elements. The words
        only sum up that count.
        """
        proof = self._proof
        most = counted(_layout(self._problem).max_uses, "cell")
        argument = (
            "The cells of one line hold no more elements of a set than its rank, "
            f"a loop stands in no line, and no element fills more than {most}."
        )
        if proof.weights:
            total = Integer(sum(proof.weights)) / proof.unit
            argument += (
                f" Weights on the lines that add up to {total} cover the cells, so these "
                f"{counted(len(proof.elements), 'element')} fill at most {total} times their rank."
            )
        return argument

    def _subject(self) -> str:
        """Return the words for the elements that lack cells, or for the cells that lack entries.

        The proof is ``of_cells`` in the second case. Its ``room`` is the most entries that the
        count allows, which is too few, and so is 0 for a single cell.
        """
        proof = self._proof
        room = f"only {proof.room}" if proof.room else "none"
        if not proof.of_cells:
            needed = counted(_layout(self._problem).min_uses * len(proof.elements), "cell")
            labels = brief(self._problem.ground.labels(proof.elements))
            return f"The elements {labels} have to fill {needed}, and can get {room}"
        if len(proof.cells) == 1:
            return f"The cell {self.cells()[0]!r} has no candidate that it could hold"
        cells = f"The {len(proof.cells)} cells {brief(self.cells())}"
        if not proof.lines:
            return f"{cells} have candidates that can fill {room} of them"
        lines = "one line" if len(proof.lines) == 1 else f"{len(proof.lines)} lines"
        return f"{cells} lie in {lines}, and their candidates can fill {room} of them"

    def _line_name(self, k: int) -> str:
        """Return the words before the k-th line, with its weight if it has one."""
        weights = self._proof.weights
        if k >= len(weights):
            return "A line"
        return f"A line of weight {Integer(weights[k]) / self._proof.unit}"

    def _details_on_elements(self) -> Iterator[str]:
        """Yield the elements whose ranks are counted, and the other candidates of the cells."""
        proof = self._proof
        if proof.elements:
            yield f"The elements that are counted by their rank: {self._set_text(proof.elements)}"
        others = _layout(self._problem).reach(proof.cells).difference(proof.elements)
        if proof.of_cells and others:
            yield f"The candidates that are counted by their uses: {self._set_text(others)}"


class UnarrangeableCircuits(CellCertificate, UnsatisfiableCircuits, proof=proofs.NoArrangement):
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

    _proof: proofs.NoArrangement

    def _encoding(self) -> Encoding:
        """Return a new encoding of the arrangements of the proof's cells and lines.

        The elements of a rank constraint of rank 0 are loops, and so no candidates within a line.
        """
        from ...core.exact.cells import CellEncoding

        proof = self._proof
        loops = elements_of(constraint for constraint in proof.constraints if constraint.rank == 0)
        layout = _layout(self._problem).without_loops(loops)
        return CellEncoding(layout.part(proof.cells, proof.lines))

    def _comments(self, encoding: Encoding) -> Iterator[str]:
        """Yield a line for each variable of a cell and an element, with the user's labels in ASCII."""
        from ...core.exact.cells import CellEncoding

        assert isinstance(encoding, CellEncoding)
        elements = self._problem.ground.elements
        for cell, variables in zip(self.cells(), encoding.entry, strict=True):
            for x, variable in variables.items():
                yield f"{variable} cell {cell!a} element {elements[x]!a}"

    def _numbers(self) -> Sequence[int]:
        """Return the candidates of the proof's cells."""
        return sorted(_layout(self._problem).reach(self._proof.cells))

    def _argument(self) -> str:
        """Return the sentences that say why the claim follows."""
        return (
            "A SAT solver shows that, however these cells are filled with the allowed numbers of "
            "uses, one of these lines holds an element twice, or more of a set than its rank."
        )

    def _subject(self) -> str:
        """Return the words for what the proof consists of, with which the certificate prints."""
        cells = counted(len(self._proof.cells), "cell")
        lines = counted(len(self._proof.lines), "line")
        sets = counted(len(self._proof.constraints), "dependent set")
        return f"Exhaustive search over {cells}, {lines} and {sets}"


class UncolorableLines(CellCertificate, proof=proofs.DisjointLines):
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

    _proof: proofs.DisjointLines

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
        from ...derivations.arrangements import problem_of_lines

        return certificate(problem_of_lines(self._problem, self._proof), self._proof.proof)

    def _numbers(self) -> Sequence[int]:
        """Return the elements that the reason is about, by their numbers in the whole ground set."""
        return [self._proof.elements[k] for k in self.reason()._numbers()]

    def _argument(self) -> str:
        about_classes = self.reason()._argument()
        return f"No element is used twice, so the lines' entries are disjoint. {about_classes}"

    def _subject(self) -> str:
        lines = counted(len(self._proof.lines), "line")
        return f"The {lines} would be disjoint classes. {self.reason()._subject()}"

    def _details_on_elements(self) -> Iterator[str]:
        """Yield the details of the reason, whose last matroid counts the cells of a line."""
        return self.reason()._details()

"""What colorings and packings share: a sequence of disjoint sets, with a proof.

The sets are called *classes*, also in a packing. The *proof* is plain data from the algorithms, and
its ``bound`` is the best value that it allows: for the number of classes, or for the objective if
the problem has one, which the problem calls its ``goal``. A *total* is a class's cost or weight.

``WithObjective`` gives the methods for a goal: ``_value()`` is the objective in the whole numbers
of the proof's bound, ``_printed_totals()`` has the total of each class in their order, and
``_total_name()`` is "cost" or "weight".
"""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from functools import cached_property
from typing import TYPE_CHECKING, Any, NamedTuple

from ..display.tables import EMPTY, Table, Tabular
from ..problem.problem import Problem
from ..support.sets import ElementSet
from .certificates import Certificate, certificate
from .exporting import ExportableResult
from .objective import WithObjective

if TYPE_CHECKING:
    from ..core.model import proofs


class NamedClass(NamedTuple):
    """A class as a picture shows it."""

    #: How the user refers to it in the option ``colors``: by its color, or by its position.
    key: Any
    name: str
    members: Sequence[int]


class DisjointSets(WithObjective, Tabular, ExportableResult):
    """A result that is a sequence of disjoint sets.

    ``classes`` maps the number of each class to the numbers of its elements.
    """

    _proof: proofs.Proof

    def __init__(
        self, problem: Problem, classes: Mapping[int, Sequence[int]], proof: proofs.Proof
    ) -> None:
        self._problem = problem
        self._classes = classes
        self._proof = proof

    def _labelled_classes(self) -> list[list[Any]]:
        """Return each class as a list of the user's labels."""
        return [self._problem.ground.labels(members) for members in self._classes.values()]

    @cached_property
    def _sets(self) -> tuple[Any, ...]:
        """Return each class as a Sage ``Set`` of the user's labels."""
        return tuple(map(ElementSet, self._labelled_classes()))

    def __len__(self) -> int:
        return len(self._classes)

    def __getitem__(self, i: Any) -> Any:
        return self._sets[i]

    def __iter__(self) -> Iterator[Any]:
        return iter(self._sets)

    def classes(self) -> list[Any]:
        """
        Return the list of the sets, each a Sage ``Set``.

        EXAMPLES::

            sage: color(matroids.Uniform(2, 4)).classes()
            [{0, 2}, {1, 3}]
        """
        return list(self._sets)

    def certificate(self) -> Certificate:
        """
        Return the proof of the bound on the number of sets, or of the one on the objective.

        EXAMPLES::

            sage: color(matroids.Uniform(2, 5)).certificate()
            Dense set of 5 elements with rank 2 in matroid 1: at least 3 colors are needed
        """
        return certificate(self._problem, self._proof)

    def _meets_bound(self) -> bool:
        """Return whether the objective, or else the number of classes, is the best that is possible."""
        value = len(self) if self._problem.goal is None else self._value()
        return bool(value == self._proof.bound)

    def _named_classes(self) -> list[NamedClass]:
        """Return the classes, each with its key and its name."""
        raise NotImplementedError

    def _table_of(self, key_heading: str, left_over: Sequence[Any] = ()) -> Table:
        """Return the table with a row for each class: its key, its size, its total and its elements.

        Without an objective there are no totals. Labels that are ``left_over`` get a last row,
        whose total is the blank ``EMPTY``. The table's title is the printed form of the result.
        """
        has_totals = self._problem.goal is not None
        header = [key_heading, "size", "elements"]
        rows: list[list[Any]] = [
            [key, len(members), self._problem.ground.labels(members)]
            for key, _name, members in self._named_classes()
        ]
        totals = self._printed_totals() if has_totals else []
        if left_over:
            rows.append(["left over", len(left_over), left_over])
            totals.append(EMPTY)
        if has_totals:
            column = header.index("elements")
            header.insert(column, self._total_name())
            for row, total in zip(rows, totals, strict=True):
                row.insert(column, total)
        return Table(self._repr_(), header, rows)

    def _classes_to_draw(self) -> list[NamedClass]:
        """Return the named classes. With an objective, each name also tells the class's total."""
        classes = self._named_classes()
        if self._problem.goal is None:
            return classes
        return [
            named._replace(name=f"{named.name} ({total})")
            for named, total in zip(classes, self._totals_in_words(), strict=True)
        ]

    def plot(self, view: str | None = None, *, certificate: Any = False, **options: Any) -> Any:
        """
        Return a picture, as Sage ``Graphics``.

        INPUT:

        - ``view`` -- by default the first of these that suits the input:

          - ``"graph"``: a graphic matroid's graph, with a hue for each class
          - ``"forests"``: the same with a panel for each class, and a hue for each part
          - ``"conflicts"``: the conflict graph, with colored vertices
          - ``"geometry"``: the points and lines of a matroid of rank 3
          - ``"incidence"``: the same as a table, where too many lines would be curved
          - ``"laminar"``: the nested sets of a laminar matroid
          - ``"grid"``: the parts of a partition matroid against the colors
          - ``"classes"``: the classes, which suits any input

        - ``certificate`` -- (default: ``False``) highlight the elements of the certificate, or of
          one that you pass. One from an exhaustive search is first shrunk for a few seconds.
        - ``pos``, ``layout``, ``vertex_labels``, ``edge_labels``, ``vertex_size``, ``vertex_color``,
          ``vertex_shape``, ``edge_thickness``, ``edge_style``, ``loop_size``, ``arrowsize``, ``dist``,
          ``max_dist`` -- as in Sage's graph plots, for the views that draw a graph
        - ``colors`` -- a list of hues, or a dict of them by color (by part, where hues are parts)
        - ``show_legend``, ``fontsize`` -- whether there is a legend, and the size of all labels
        - other ``options`` -- for Sage's ``show``, such as ``figsize`` and ``title``

        EXAMPLES::

            sage: color(matroids.CompleteGraphic(6)).plot("forests")
            Graphics object consisting of ... graphics primitives
        """
        from .picture import picture

        def certificate_to_mark() -> Certificate:
            if isinstance(certificate, Certificate):
                return certificate
            return self.certificate()._cause()  # which shrinks a proof by search

        # Shrinking is slow, so ``picture`` gets a function, and calls it once the options are checked.
        proof = certificate_to_mark if certificate else None
        # ``picture`` checks the options, chooses the view, and marks the elements of the proof.
        return picture(self._problem, self._classes_to_draw(), proof, view, options)

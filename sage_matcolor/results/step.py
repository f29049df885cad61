"""One insertion of the paper's algorithm, and the digraph in which it takes place.

The algorithm keeps a partial coloring, and colors one more element in each *step*. It looks at the
*Edmonds digraph* of the main matroid, whose vertices are the elements and the colors. An arc from a
color to an element says that the element fits in that class. An arc from y to x says that x fits in
y's class in place of y. A step follows a *path* from a color to an uncolored element, and each element
on it takes the color of the vertex before it.

The core has numbers for the elements and the colors, and the ``Problem`` has the user's labels for
them. A coloring is a list with a color, or ``UNCOLORED``, for each element. The core's digraph has, for
each element x and each color that it may take, the elements of that class in whose place x fits.
There are none if x fits as it is.

A ``Path`` has its ``source`` color and its ``elements``, of which the last is the uncolored one.
The *free* matroid, in which every set is independent, serves as the main one if no matroid is.
``problem.color_label(c)`` is what the user calls the color c.
"""

from __future__ import annotations

from collections.abc import Hashable, Sequence
from functools import cached_property
from typing import TYPE_CHECKING, Any

from sage.rings.integer import Integer

from ..core.model.instance import UNCOLORED, color_classes
from ..core.oracles.base import Matroid
from ..core.oracles.partition import Partition
from ..display.tables import Lines
from ..problem.problem import Problem
from ..support.sage_env import sage_module
from ..support.storage import Immutable, Stored
from .base import Presented

if TYPE_CHECKING:
    from ..core.polynomial.augmenting import Path
    from ..core.polynomial.digraph import Digraph
    from .step_picture import Layer

#: The most arcs that a digraph could have, judged by its elements and colors, for it to be built.
_MAX_ARCS = 4_000_000


class ColorVertex:
    """
    The vertex of a color in the Edmonds digraph. It equals no element of a ground set.

    EXAMPLES::

        sage: D = edmonds_digraph(matroids.Uniform(1, 2), {0: 0}, 2)
        sage: sorted(D.neighbors_out(ColorVertex(1)))
        [0, 1]
        sage: ColorVertex(1).color()
        1
    """

    def __init__(self, color: Hashable) -> None:
        self._color = color

    def color(self) -> Hashable:
        """
        Return the color.

        EXAMPLES::

            sage: ColorVertex('red').color()
            'red'
        """
        return self._color

    def __repr__(self) -> str:
        return f"color {self._color!r}"

    def __eq__(self, other: object) -> bool:
        return isinstance(other, ColorVertex) and self._color == other._color

    def __hash__(self) -> int:
        return hash(("color", self._color))

    # Older Sages sort the vertices of a digraph: colors come before all elements.
    def __lt__(self, other: object) -> bool:
        if isinstance(other, ColorVertex):
            return repr(self) < repr(other)
        return True

    def __gt__(self, other: object) -> bool:
        return isinstance(other, ColorVertex) and repr(self) > repr(other)


def _is_too_large(n: int, colors: int) -> bool:
    """Return whether the digraph of so many elements and colors could have too many arcs.

    Each vertex may have an arc to each element. The 10 stands for the work on a vertex besides its
    arcs, and the factor 1.1 leaves room for that.
    """
    return (n + 10) * (n + colors) > _MAX_ARCS * 1.1


def check_digraph_size(n: int, colors: int) -> None:
    """Raise a ``ValueError`` if the digraph of so many elements and colors is too large."""
    if _is_too_large(n, colors):
        raise ValueError(
            f"the digraph of {n:,} elements and {colors:,} colors is too large: "
            f"it is built only where it cannot have more than about {_MAX_ARCS:,} arcs"
        )


def sage_digraph(problem: Problem, digraph: Digraph, count: int) -> Any:
    """Return the core's digraph for ``count`` colors as a Sage ``DiGraph``, in the user's labels.

    The label of an arc is the color that its head would take. ``digraph[x][c]`` lists the tails of
    the arcs of color c into x. An empty list says that x fits as it is, so the color is the tail.
    """
    elements = problem.ground.elements
    color_vertices = [ColorVertex(problem.color_label(c)) for c in range(count)]
    arcs = []
    for x, replaceable_by_color in enumerate(digraph):
        for c, replaceable in replaceable_by_color.items():
            tails = problem.ground.labels(replaceable) if replaceable else [color_vertices[c]]
            arcs += [(tail, elements[x], problem.color_label(c)) for tail in tails]
    result = sage_module("sage.graphs.digraph", "graphs").DiGraph()
    result.add_vertices([*elements, *color_vertices])
    result.add_edges(arcs)
    return result


class ColoringStep(Stored, Immutable, Presented):
    """
    One insertion of the paper's algorithm. It comes from :func:`coloring_steps`.

    EXAMPLES::

        sage: start = {'x5': 0, 'x3': 1, 'x4': 1, 'x1': 2, 'x2': 2}
        sage: step, = coloring_steps(*examples.paper_example_2(), start=start); step
        Step that colors 'x6' along the path color 0 -> 'x3' -> 'x6'
        sage: step.before()['x3'], step.after()['x3'], step.after()['x6']
        (1, 0, 1)
        sage: step.layers()
        [[color 0, color 1, color 2], ['x1', 'x2', 'x3', 'x4'], ['x5', 'x6']]
    """

    _stored_as = "ColoringStep"

    def __init__(
        self,
        problem: Problem,
        main: int | None,
        slack: int,
        count: int,
        colorings: tuple[list[int], list[int]],
        path: Path,
    ) -> None:
        """Keep a step along ``path``, with the ``colorings`` before and after it.

        ``main`` is the position of the main matroid, or ``None`` for the free one. ``slack`` is
        the paper's B, and ``count`` is the number of colors.
        """
        self._problem = problem
        self._place = main  # a step from an old file lacks this, and has ``_main`` instead
        self._slack = slack
        self._count = count
        self._before, self._after = colorings
        self._path = path

    def __setstate__(self, state: dict[str, Any]) -> None:
        """Load a step from before format 4. It holds its main matroid, in 0.1 as ``_oracle``."""
        for name, value in state.items():
            self.__dict__["_main" if name == "_oracle" else name] = value

    def __reduce__(self) -> tuple[Any, ...]:
        """Return how to save the step: as its ``_data``, or as it was if it came from an old file.

        Such a step does not know its main matroid's position, which ``_data`` needs.
        """
        if "_place" not in vars(self):
            return object.__new__, (ColoringStep,), vars(self)
        return super().__reduce__()

    def _data(self) -> dict[str, Any]:
        """Return the stored form, which ``_from_data`` reads. ``__init__`` explains its fields."""
        return {
            "problem": self._problem.data(),
            "main": self._place,
            "slack": self._slack,
            "count": self._count,
            "colorings": (self._before, self._after),
            "path": (self._path.source, list(self._path.elements)),
        }

    @classmethod
    def _from_data(cls, data: dict[str, Any]) -> ColoringStep:
        """Return the step that has this stored form."""
        from ..core.polynomial.augmenting import Path

        return cls(
            problem=Problem.from_data(data["problem"]),
            main=data["main"],
            slack=data["slack"],
            count=data["count"],
            colorings=data["colorings"],
            path=Path(*data["path"]),
        )

    @cached_property
    def _main(self) -> Matroid:
        """The main matroid, in the core's form. The free matroid is one part that may be taken whole."""
        elements = self._problem.ground.elements
        if self._place is None:
            return Partition([range(len(elements))], [len(elements)])
        return self._problem.matroids()[self._place].exact_core(elements)

    def _label(self, c: int) -> Any:
        """Return the user's label of the color c: its name if the colors have names, or its number."""
        return Integer(c) if self._problem.palette is None else self._problem.palette[c]

    def _as_dict(self, coloring: Sequence[int]) -> dict[Hashable, Any]:
        """Return the colored elements of a coloring with their colors, both in the user's labels."""
        pairs = zip(self._problem.ground.elements, coloring, strict=True)
        return {element: self._label(c) for element, c in pairs if c != UNCOLORED}

    def element(self) -> Hashable:
        """
        Return the element that gets its first color.

        EXAMPLES::

            sage: step = next(coloring_steps(matroids.Uniform(1, 2)))
            sage: step.element()
            0
        """
        return self._problem.ground.elements[self._path.elements[-1]]

    def before(self) -> dict[Hashable, Any]:
        """
        Return the partial coloring before the step, as a dict.

        EXAMPLES::

            sage: step = next(coloring_steps(matroids.Uniform(1, 2)))
            sage: step.before()
            {}
        """
        return self._as_dict(self._before)

    def after(self) -> dict[Hashable, Any]:
        """
        Return the partial coloring after the step, as a dict.

        EXAMPLES::

            sage: step = next(coloring_steps(matroids.Uniform(1, 2)))
            sage: step.after()
            {0: 0}
        """
        return self._as_dict(self._after)

    def path(self) -> list[Any]:
        """
        Return the path: a :class:`ColorVertex`, then elements, each taking the color before it.

        EXAMPLES::

            sage: step = next(coloring_steps(matroids.Uniform(1, 2)))
            sage: step.path()
            [color 0, 0]
        """
        source = ColorVertex(self._label(self._path.source))
        return [source, *self._problem.ground.labels(self._path.elements)]

    @cached_property
    def _digraph(self) -> Digraph:
        """The core's digraph before the step. An element has arcs only for the colors on its list."""
        from ..core.polynomial.digraph import arcs_into

        check_digraph_size(self._main.n, self._count)
        allowed = self._problem.lists or [range(self._count)] * self._main.n
        return arcs_into(self._main, self._before, allowed)

    def digraph(self) -> Any:
        """
        Return the main matroid's :func:`edmonds_digraph` before the step, pruned by the lists.

        EXAMPLES::

            sage: step = next(coloring_steps(matroids.Uniform(1, 2)))
            sage: step.digraph().size()
            4
        """
        return sage_digraph(self._problem, self._digraph, self._count)

    @cached_property
    def _layers(self) -> list[Layer]:
        """The layers L_1, L_2, ... of :meth:`layers`, in which each element has its arcs."""
        from ..core.polynomial.digraph import chordless_layers

        return chordless_layers(self._digraph, self._slack)

    def layers(self) -> list[list[Any]]:
        """
        Return the layers L_0, L_1, ... of the paper's color-chordless subgraph, before the step.

        L_0 holds the colors. An element is in the first layer for which it has arcs of B + 1
        different colors from earlier ones. The algorithm itself explores only a part of this
        subgraph, and needs fewer arcs at an element that fewer colors can be blocked for.

        EXAMPLES::

            sage: step = next(coloring_steps(matroids.Uniform(1, 2)))
            sage: step.layers()
            [[color 0, color 1], [0, 1]]
        """
        colors = [ColorVertex(self._label(c)) for c in range(self._count)]
        later_layers = [self._problem.ground.labels(layer) for layer in self._layers]
        return [colors, *later_layers]

    def verify(self) -> bool:
        """
        Check the partial coloring after the step; ``True``, or a ``ValueError``.

        EXAMPLES::

            sage: next(coloring_steps(matroids.Uniform(1, 2))).verify()
            True
        """
        # This raises the error if a class breaks a constraint. Uncolored elements are in no class.
        self._problem.check_classes(color_classes(self._after))
        return True

    def explain(self) -> str:
        """
        Return a line for each element that gets a new color.

        EXAMPLES::

            sage: next(coloring_steps(matroids.Uniform(1, 2))).explain()
            0 gets the color 0.
        """
        before = self.before()
        after = self.after()
        lines = []
        for element in self.path()[1:]:
            line = f"{element!r} gets the color {after[element]!r}"
            if element in before:
                line += f", in place of {before[element]!r}"
            lines.append(f"{line}.")
        return Lines("\n".join(lines))

    def plot(self, view: str | None = None, **options: Any) -> Any:
        """
        Return a picture of the coloring before and after the step, beside the exchange digraph.

        The path is marked in black. The result is Sage ``Graphics``.

        INPUT:

        - ``view`` -- how the colorings are drawn; by default the first of these that suits:

          - ``"graph"``: a graphic matroid's graph
          - ``"matrix"``: a linear matroid's matrix
          - ``"conflicts"``, ``"geometry"``, ``"incidence"``, ``"laminar"``, ``"grid"``,
            ``"classes"``: as for :meth:`Coloring.plot`

          The view ``"digraph"`` shows all the :meth:`layers`, and no coloring.

        - ``options`` -- as for :meth:`Coloring.plot`, such as ``pos``, ``colors`` and ``figsize``

        EXAMPLES::

            sage: *_, step = coloring_steps(*examples.long_path(3))
            sage: step.plot()
            Graphics object consisting of ... graphics primitives
            sage: step.plot("digraph")
            Graphics object consisting of ... graphics primitives
        """
        from ..display.steps import plot_step
        from .step_picture import describe_step

        # The description is plain data. The layers are slow to find, so it gets a function for them.
        # The exchange digraph is the Edmonds digraph of ``digraph``.
        description = describe_step(
            self._problem,
            main=self._main_position(),
            count=self._count,
            before=self._before,
            after=self._after,
            path=self._path.elements,
            layers=self._layers_if_known,
        )
        return plot_step(description, view, options)

    def _main_position(self) -> int | None:
        """Return the main matroid's position. ``None`` is the free matroid, or an old file's."""
        return getattr(self, "_place", None)

    def _layers_if_known(self) -> list[Layer] | None:
        """Return the layers, unless they are too large or a loaded step lacks their matroid."""
        if _is_too_large(len(self._before), self._count):
            return None
        needs_matroids = self._main_position() is not None
        if needs_matroids and self._problem.adapters is None:
            return None
        return self._layers

    def __eq__(self, other: Any) -> bool:
        return isinstance(other, ColoringStep) and self._key() == other._key()

    def __ne__(self, other: Any) -> bool:
        return not self == other

    def _key(self) -> Any:
        """Return what equal steps share: the question, the number of colors and both colorings."""
        return self._problem.claim(), self._count, self._before, self._after

    def __hash__(self) -> int:
        return hash((self._problem.ground.elements, tuple(self._after)))

    def _repr_(self) -> str:
        path = " -> ".join(map(repr, self.path()))
        return f"Step that colors {self.element()!r} along the path {path}"

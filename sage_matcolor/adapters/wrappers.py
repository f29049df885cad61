"""Adapters for matroids that are defined through another: minors, duals and relabellings.

That other matroid is the *inner* one. ``base.py`` says what each method returns. Here the oracle is
made from the inner matroid's oracle, so that it is as quick as that, and so that no Sage object has
to be sent to a worker with it.

These names come from other modules:

- An adapter's ``core(labels)`` is the oracle whose element x is ``labels[x]``. Unless it is
  ``exact``, it may see a false dependence, which ``exact_core`` never does. ``general_core`` asks
  the adapter's own ``quick_rank``, and so is always right. An adapter ``takes_repeats`` if its
  ``core`` makes a repeated label into parallel copies.
- ``General(n, rank)`` is the oracle of a rank function. ``ContractedRank``, ``DualRank`` and
  ``RepeatedRank`` are the rank functions of an oracle's contraction, of its dual, and of parallel
  copies of its elements.
- ``Contraction(oracle, n)``, ``ContractedRank(oracle, n)`` and ``Graphic.contracted(n)`` all
  contract the elements from n on, which have to be independent. ``Cographic(graph, n)`` is the dual
  of a graphic oracle, restricted to the first n edges.
- ``FieldAdapter`` and ``BinaryAdapter`` hold Sage's linear matroids. ``completed(labels, others)``
  appends the other labels in sorted order. ``possible_rank`` returns a rank, and refuses one that
  no matroid could give.
"""

from __future__ import annotations

from collections.abc import Callable, Hashable, Iterable
from functools import cached_property
from typing import Any

from ..core.oracles.base import Matroid, NotAMatroidError
from ..core.oracles.cographic import Cographic
from ..core.oracles.contraction import Contraction
from ..core.oracles.derived import ContractedRank, DualRank, RepeatedRank
from ..core.oracles.general import General
from ..core.oracles.graphic import Graphic
from ..support.labels import brief, sorted_labels
from .base import Adapter, Description, GraphStyle, Labels, completed, numbering, possible_rank
from .linear import BinaryAdapter, FieldAdapter


class _Wrapper(Adapter):
    """An adapter that holds the adapter ``inner``, and shares its traits.

    ``adapt`` makes the adapter of any matroid. A matroid is *fragile* if an interrupt during its rank
    function could wreck it, or be swallowed.
    """

    def __init__(self, matroid: Any, inner: Any, adapt: Callable[[Any], Adapter]) -> None:
        super().__init__(matroid)
        self.adapt = adapt
        self.inner = adapt(inner)
        self.has_edges = self.inner.has_edges
        self.thread_safe = self.inner.thread_safe
        self.fragile = self.inner.fragile
        self.pickles_faithfully = self.inner.pickles_faithfully

    def _description_by_inner(
        self, name: str, first_labels: Labels, *further_data: int
    ) -> Description | None:
        """Return the construction's name, the inner matroid's description, and any further data.

        The whole inner matroid is described, with ``first_labels`` numbered first. If it has no
        description, the result is ``None``.
        """
        inner_description = self.inner.description(completed(first_labels, self.inner.groundset()))
        if inner_description is None:
            return None
        return [name, inner_description, *further_data]


class MinorAdapter(_Wrapper):
    """The adapter of Sage's ``MinorMatroid``, which takes its contracted set to be independent."""

    def __init__(self, matroid: Any, adapt: Callable[[Any], Adapter]) -> None:
        super().__init__(matroid, matroid._matroid, adapt)
        self.contracted = sorted_labels(matroid._contractions)

    def quick_rank(self, elements: Iterable[Hashable]) -> int:
        """Return r(X ∪ C) - |C|, where r is the inner rank and C the contracted set."""
        subset = frozenset(elements)
        rank = self.inner.quick_rank(subset.union(self.contracted)) - len(self.contracted)
        return possible_rank(rank, subset)

    def core(self, labels: Labels) -> Matroid:
        """Return the oracle of the minor. Deleted elements need no care: they are not in ``labels``.

        Every branch gives the same matroid, by the quickest oracle that the inner one allows.
        ``Contraction`` has no way to confirm a dependence, so it is used only on an exact oracle.
        Sage's class does not check that the contracted set is independent, and its ranks are no
        matroid's if it is not.
        """
        if not self.contracted:
            return self.inner.core(labels)
        if self.inner.quick_rank(self.contracted) < len(self.contracted):
            raise NotAMatroidError(
                f"not a matroid: MinorMatroid contracts the dependent set {brief(self.contracted)}; "
                "use contract()"
            )
        if isinstance(self.inner, FieldAdapter):
            return self._linear_contraction().core(labels)
        n = len(labels)
        uncontracted = self.inner.core([*labels, *self.contracted])  # to contract from n onwards
        if isinstance(uncontracted, Graphic):
            return uncontracted.contracted(n)
        if isinstance(uncontracted, General):  # which is always exact
            return General(n, ContractedRank(uncontracted, n))
        if uncontracted.exact:
            return Contraction(uncontracted, n)
        return self.general_core(labels)

    def _linear_contraction(self) -> Adapter:
        """Return an adapter for the contraction of a linear matroid, which Sage gives as a matrix.

        Sage pivots the matroid to contract, so this works on a copy, made as a pickle would be.
        """
        unpickle, arguments = self.inner.matroid.__reduce__()
        copy = unpickle(*arguments)
        return self.adapt(copy.contract(self.contracted))

    def description(self, labels: Labels) -> Description | None:
        first_labels = [*labels, *self.contracted]
        return self._description_by_inner("minor", first_labels, len(self.contracted))


class DualAdapter(_Wrapper):
    """The adapter of Sage's ``DualMatroid``."""

    def __init__(self, matroid: Any, adapt: Callable[[Any], Adapter]) -> None:
        super().__init__(matroid, matroid._matroid, adapt)
        self.fragile = True  # Sage's corank swallows exceptions, and so would swallow an interrupt

    @cached_property
    def _inner_full_rank(self) -> int:
        return self.inner.quick_rank(self.groundset())

    def quick_rank(self, elements: Iterable[Hashable]) -> int:
        """Return |X| + r(E - X) - r(E), where r is the inner rank and E the ground set."""
        subset = frozenset(elements)
        rank_of_complement = self.inner.quick_rank(self.groundset() - subset)
        return possible_rank(len(subset) + rank_of_complement - self._inner_full_rank, subset)

    def core(self, labels: Labels) -> Matroid:
        """Return the oracle of the dual. Even a restriction of it depends on the whole inner matroid.

        The inner oracle has to be exact, since a false dependence there could be a false
        independence in the dual.
        """
        if isinstance(self.inner, (BinaryAdapter, FieldAdapter)):
            linear_dual = self.inner.matroid.dual()  # which Sage gives as a matrix again
            return self.adapt(linear_dual).core(labels)
        primal = self.inner.exact_core(completed(labels, self.groundset()))
        if isinstance(primal, Graphic):
            return Cographic(primal, len(labels))
        # The labels come first in ``primal``, so this is the dual restricted to them.
        return General(len(labels), DualRank(primal))

    def description(self, labels: Labels) -> Description | None:
        return self._description_by_inner("dual", labels)


class PullbackAdapter(_Wrapper):
    """The adapter of our ``Pullback``, in which each label stands for an inner element, its *image*."""

    def __init__(self, matroid: Any, adapt: Callable[[Any], Adapter]) -> None:
        super().__init__(matroid, matroid.matroid, adapt)

    def _images(self, labels: Iterable[Hashable]) -> list[Hashable]:
        return [self.matroid.image[e] for e in labels]

    def quick_rank(self, elements: Iterable[Hashable]) -> int:
        return self.inner.quick_rank(self._images(elements))

    def core(self, labels: Labels) -> Matroid:
        """Return the inner oracle on the images, in which labels with one image are parallel.

        If the inner adapter cannot take repeated images, the rank of some labels is asked as that
        of their distinct images. ``General`` cannot confirm a dependence, so it gets an exact
        oracle.
        """
        images = self._images(labels)
        if self.inner.takes_repeats or len(set(images)) == len(images):
            return self.inner.core(images)
        distinct_images = list(dict.fromkeys(images))
        number = numbering(distinct_images)  # each image's position in that list
        without_repeats = self.inner.exact_core(distinct_images)
        return General(len(labels), RepeatedRank(without_repeats, [number[e] for e in images]))

    def description(self, labels: Labels) -> Description | None:
        return self._description_by_inner("relabelled", self._images(labels))

    def edges(self, labels: Labels) -> list[tuple[Any, Any]] | None:
        return self.inner.edges(self._images(labels))

    def drawing(self) -> GraphStyle:
        return self.inner.drawing()

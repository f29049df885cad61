"""Adapters for matroids that are defined through another: minors, duals and relabellings."""

from __future__ import annotations

from collections.abc import Callable, Hashable
from functools import cached_property
from typing import Any

from ..core.oracles.base import Matroid
from ..core.oracles.cographic import Cographic
from ..core.oracles.contraction import Contraction
from ..core.oracles.graphic import Graphic
from ..labels import sorted_labels
from .base import Adapter, Labels, completed
from .graphic import GraphicAdapter
from .linear import BinaryAdapter, FieldAdapter


class _Wrapper(Adapter):
    """Ranks come from the inner adapter, which knows how to ask its matroid safely."""

    takes_repeats = False

    def __init__(self, matroid: Any, inner: Any, adapt: Callable[[Any], Adapter]) -> None:
        super().__init__(matroid)
        self.adapt = adapt
        self.inner = adapt(inner)
        self.has_edges, self.thread_safe = self.inner.has_edges, self.inner.thread_safe

    def _describe(self, name: str, labels: Labels, *more: Any) -> Any:
        inner = self.inner.description(completed(labels, self.inner.groundset()))
        return None if inner is None else [name, inner, *more]


class MinorAdapter(_Wrapper):
    def __init__(self, matroid: Any, adapt: Callable[[Any], Adapter]) -> None:
        super().__init__(matroid, matroid._matroid, adapt)
        self.contracted = sorted_labels(matroid._contractions)

    def _rank(self, subset: frozenset[Hashable]) -> Any:
        return self.inner.rank(subset.union(self.contracted)) - len(self.contracted)

    def core(self, labels: Labels) -> Matroid:
        if not self.contracted:
            return self.inner.core(labels)
        if isinstance(self.inner, (GraphicAdapter, FieldAdapter)):  # closed under minors
            rebuild, arguments = self.inner.matroid.__reduce__()
            return self.adapt(rebuild(*arguments).contract(self.contracted)).core(labels)
        whole = self.inner.core([*labels, *self.contracted])
        if whole.exact and whole.kind not in ("general", "paving"):
            return Contraction(whole, len(labels))
        return self.general(labels)

    def description(self, labels: Labels) -> Any:
        return self._describe("minor", [*labels, *self.contracted], len(self.contracted))


class DualAdapter(_Wrapper):
    def __init__(self, matroid: Any, adapt: Callable[[Any], Adapter]) -> None:
        super().__init__(matroid, matroid._matroid, adapt)

    @cached_property
    def _inner_rank(self) -> int:
        return self.inner.rank(self.groundset())

    def _rank(self, subset: frozenset[Hashable]) -> Any:
        return len(subset) + self.inner.rank(self.groundset() - subset) - self._inner_rank

    def core(self, labels: Labels) -> Matroid:
        if isinstance(self.inner, (BinaryAdapter, FieldAdapter)):  # closed under duality
            return self.adapt(self.inner.matroid.dual()).core(labels)
        if self.has_edges:
            graph = self.inner.core(completed(labels, self.groundset()))
            if isinstance(graph, Graphic):
                return Cographic(graph, len(labels))
        return self.general(labels)

    def description(self, labels: Labels) -> Any:
        return self._describe("dual", labels)


class PullbackAdapter(_Wrapper):
    def __init__(self, matroid: Any, adapt: Callable[[Any], Adapter]) -> None:
        super().__init__(matroid, matroid.matroid, adapt)

    def _images(self, labels: Any) -> list[Hashable]:
        return [self.matroid.image[e] for e in labels]

    def _rank(self, subset: frozenset[Hashable]) -> Any:
        return self.inner.rank(self._images(subset))

    def core(self, labels: Labels) -> Matroid:
        images = self._images(labels)
        if self.inner.takes_repeats or len(set(images)) == len(images):
            return self.inner.core(images)
        return self.general(labels)

    def description(self, labels: Labels) -> Any:
        return self._describe("relabelled", self._images(labels))

    def edges(self, labels: Labels) -> list[tuple[Any, Any]] | None:
        return self.inner.edges(self._images(labels))

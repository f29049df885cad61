"""Duals, truncations and minors. Each has its usual formula in the ranks r of an *inner* matroid.

Each constructor is given `read_inner`, which returns the matroid of a definition on so many elements.
"""

from collections.abc import Callable, Collection, Sequence
from functools import cached_property
from typing import Any

from ... import values
from ...basics import index, number
from ...printing import listed
from .base import Matroid, distinct, indented, one_for_each


class Dual(Matroid):
    """The matroid whose bases are the complements of the inner bases."""

    def __init__(self, data: Any, n: int, read_inner: Callable[[Any, int], Matroid]) -> None:
        _, inner = values.fields(data, "kind", "of")
        self.inner = read_inner(inner, n)
        self.ground_set = range(n)

    @cached_property
    def _inner_full_rank(self) -> int:
        return self.inner.rank(self.ground_set)

    def rank(self, elements: Collection[int]) -> int:
        """Return |X| + r(E - X) - r(E), for these elements X and the ground set E."""
        complement = set(self.ground_set).difference(elements)
        return len(elements) + self.inner.rank(complement) - self._inner_full_rank

    def prefix_ranks(self, elements: Sequence[int], lengths: Sequence[int]) -> list[int]:
        """Return these ranks from one list: all other elements, and then these in reverse.

        The complement of the first k elements is that list without its last k entries.
        """
        backwards = [*set(self.ground_set).difference(elements), *reversed(elements)]
        complement_sizes = [len(backwards) - k for k in lengths]
        ranks = self.inner.prefix_ranks(backwards, complement_sizes)
        return [k + rank - self._inner_full_rank for k, rank in zip(lengths, ranks, strict=True)]

    def summary(self) -> str:
        return f"the dual of {self.inner.summary()}"

    def described(self, labels: Sequence[str]) -> list[str]:
        return ["It is the dual of this matroid:", *indented(self.inner.described(labels))]


class Truncation(Matroid):
    """The matroid of the inner independent sets that have at most `most` elements."""

    def __init__(self, data: Any, n: int, read_inner: Callable[[Any, int], Matroid]) -> None:
        _, inner, rank = values.fields(data, "kind", "of", "rank")
        self.inner = read_inner(inner, n)
        self.most = number(rank, 0)

    def rank(self, elements: Collection[int]) -> int:
        return min(self.inner.rank(elements), self.most)

    def summary(self) -> str:
        return f"a truncation of {self.inner.summary()}"

    def described(self, labels: Sequence[str]) -> list[str]:
        heading = f"It is the truncation to rank {self.most} of this matroid:"
        return [heading, *indented(self.inner.described(labels))]


class Minor(Matroid):
    """A contraction of the inner matroid, in which each element stands for an inner one, its *image*.

    So an inner element that is no image is deleted, and elements with one image are parallel copies.
    """

    def __init__(self, data: Any, n: int, read_inner: Callable[[Any, int], Matroid]) -> None:
        keys = "kind", "of", "elements", "contracted", "images"
        _, inner, names, contracted, images = values.fields(data, *keys)
        #: The labels of the inner elements.
        self.names = values.labels(names)
        inner_size = len(self.names)
        self.inner = read_inner(inner, inner_size)
        self.contracted = frozenset(distinct(contracted, inner_size))
        self.images = [index(image, inner_size) for image in one_for_each(images, n)]

    @cached_property
    def _contracted_rank(self) -> int:
        return self.inner.rank(self.contracted)

    def rank(self, elements: Collection[int]) -> int:
        """Return r(C + Y) - r(C), for the contracted set C and the set Y of the elements' images."""
        with_images = self.contracted.union(self.images[x] for x in elements)
        return self.inner.rank(with_images) - self._contracted_rank

    def prefix_ranks(self, elements: Sequence[int], lengths: Sequence[int]) -> list[int]:
        """Return these ranks from one list of inner elements: C, and then each image when it is new."""
        inner_elements = dict.fromkeys(self.contracted)
        inner_length = [len(inner_elements)]  # for each prefix of the elements
        for x in elements:
            inner_elements[self.images[x]] = None
            inner_length.append(len(inner_elements))
        ranks = self.inner.prefix_ranks(list(inner_elements), [inner_length[k] for k in lengths])
        return [rank - self._contracted_rank for rank in ranks]

    def summary(self) -> str:
        if self.contracted:
            return f"a matroid on elements of a contraction of {self.inner.summary()}"
        return f"a matroid on elements of {self.inner.summary()}"

    def described(self, labels: Sequence[str]) -> list[str]:
        inner_elements = listed(range(len(self.names)), self.names)
        lines = [f"Take this matroid on {inner_elements}:"]
        lines += indented(self.inner.described(self.names))
        if self.contracted:
            lines.append(f"Contract {listed(self.contracted, self.names)}.")
        image_names = [self.names[image] for image in self.images]
        if image_names == list(labels):
            return [*lines, f"Keep only {listed(self.images, self.names)}."]
        lines.append("A set has the rank of the elements that it stands for there:")
        for label, name in zip(labels, image_names, strict=True):
            lines.append(f"  {label} stands for {name}")
        return lines

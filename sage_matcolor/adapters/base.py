"""The adapter for any matroid: it knows the rank function alone."""

from __future__ import annotations

from collections.abc import Hashable, Iterable, Sequence
from typing import Any

from ..core.oracles.base import Matroid, NotAMatroidError
from ..core.oracles.general import General
from ..labels import brief, sorted_labels

Labels = Sequence[Hashable]


class Adapter:
    """A Sage matroid as the package sees it. ``matroid`` is the user's own object."""

    #: Whether ``core`` takes a label more than once, as parallel elements.
    takes_repeats = True
    #: Whether the labels are probably the edges of a graph.
    has_edges = False
    #: False if Sage may reach PARI for a rank, which crashes outside the main thread.
    thread_safe = True

    def __init__(self, matroid: Any) -> None:
        self.matroid = matroid

    def groundset(self) -> frozenset[Hashable]:
        return frozenset(self.matroid.groundset())

    def rank(self, elements: Iterable[Hashable]) -> int:
        """The rank according to Sage, never the core. All checks of results rest on it.

        ``is_independent`` is avoided, since it swallows the rank function's exceptions.
        """
        subset = frozenset(elements)
        rank = self._rank(subset)
        if rank not in range(len(subset) + 1):
            raise NotAMatroidError(f"not a matroid: the rank of {brief(subset)} is {rank!r}")
        return int(rank)

    def _rank(self, subset: frozenset[Hashable]) -> Any:
        return self.matroid._rank(subset)

    def core(self, labels: Labels) -> Matroid:
        """The restriction to ``labels``, numbered in their order."""
        return self.general(labels)

    def general(self, labels: Labels, free_size: int | None = None) -> Matroid:
        return General(len(labels), NumberedRank(self, labels), free_size)

    def exact_core(self, labels: Labels) -> Matroid:
        """Like ``core``, but with no false dependence."""
        core = self.core(labels)
        return core if core.exact else self.general(labels)

    def description(self, labels: Labels) -> Any:
        """Nested lists of numbers and strings that pin the matroid down; ``None`` if unknown.

        Checkpoints hold hashes of these, so they may not change between releases.
        """
        return None

    def edges(self, labels: Labels) -> list[tuple[Any, Any]] | None:
        """For a graphic matroid, the ends of these edges in the user's own graph."""
        return None


class NumberedRank:
    """The rank of a set of numbers. Unlike a closure, it can be sent to a worker."""

    def __init__(self, adapter: Adapter, labels: Labels) -> None:
        self.adapter, self.labels = adapter, labels

    def __call__(self, numbers: Iterable[int]) -> int:
        return self.adapter.rank(map(self.labels.__getitem__, numbers))


class CopyingAdapter(Adapter):
    """For classes whose rank function changes the object, so that a Ctrl-C could wreck it."""

    _private: Any = None

    def _copy(self) -> Any:
        rebuild, arguments = self.matroid.__reduce__()
        return rebuild(*arguments)

    def _rank(self, subset: frozenset[Hashable]) -> Any:
        private, self._private = self._private, None
        if private is None:
            private = self._copy()
        rank = private._rank(subset)
        self._private = private
        return rank


def numbering(labels: Labels) -> dict[Hashable, int]:
    return dict(zip(labels, range(len(labels)), strict=True))


def numbered_sets(sets: Iterable[Iterable[Hashable]], labels: Labels) -> list[list[int]]:
    """Each set's members among ``labels``, as increasing numbers."""
    number = numbering(labels)
    return [sorted([number[e] for e in members if e in number]) for members in sets]


def completed(labels: Labels, others: Iterable[Hashable]) -> list[Hashable]:
    """``labels``, followed by the rest of ``others``."""
    return [*labels, *sorted_labels(set(others).difference(labels))]

"""What every adapter does, and the adapters that need nothing but a rank function.

The user calls the elements by *labels*, which are any hashable objects. The algorithms call them
by *numbers*: given a sequence ``labels``, the element ``labels[x]`` has the number ``x``.

An adapter offers two views of its matroid, and keeps them apart:

- ``rank`` asks the user's own object. Every result and every proof is checked by it.
- A *reading* is whatever we derive from the object's data, such as its graph or its matrix. The
  search uses readings, because they are quick. A wrong reading makes a check fail, and so gives
  an error and no wrong answer.

The words "reading", "oracle" and "core" are related like this:

- An *oracle* is an object of the class ``Matroid`` in ``core/oracles/base.py``: a matroid on numbers,
  with independent sets that can change. It may come from an adapter, or from another oracle.
- A matroid's *core* is the oracle that its adapter builds, by the method ``core``. So every core is
  an oracle, and it is the chief reading. The other readings, such as ``quick_rank``, ``edges`` and
  ``description``, are no oracles.
- The folder ``core/`` holds the algorithms, which know nothing of Sage. The method is named after
  it, since it returns the matroid in the form that those algorithms take.

``General`` is the oracle that needs only a rank function. An oracle that is not ``exact`` may take an
independent set for dependent, but never the reverse. ``uninterrupted(call, argument)`` returns
``call(argument)``, and holds back Ctrl-C meanwhile. Sage's ``_rank`` is its rank function on a
frozenset, without the checks of the input.
"""

from __future__ import annotations

from collections.abc import Collection, Hashable, Iterable, Mapping, Sequence
from itertools import chain
from typing import Any, NamedTuple

from ..core.oracles.base import Matroid, NotAMatroidError
from ..core.oracles.general import General
from ..core.oracles.partition import Partition
from ..core.oracles.recognition import as_partition
from ..support.labels import brief, sorted_labels
from .interrupts import uninterrupted

Labels = Sequence[Hashable]
#: Nested lists of numbers and strings that determine a matroid; see ``Adapter.description``.
Description = list[Any]


class GraphStyle(NamedTuple):
    """How the user's graph is to be drawn."""

    #: Where the user put each vertex, if anywhere.
    positions: Mapping[Any, Any] | None
    directed: bool


class Adapter:
    """A Sage matroid as the package sees it. ``matroid`` is the user's own object.

    Every method has a default that is right for any matroid. A subclass overrides ``core``, and
    whatever else it can do better.
    """

    #: Whether ``core`` takes a label more than once, and makes the copies parallel.
    takes_repeats = False
    #: Whether the labels are probably the edges of a graph, so that (u, v) may be written (v, u).
    has_edges = False
    #: False if ``core`` or its oracle may reach PARI, which crashes outside the main thread.
    thread_safe = True
    #: Whether an interrupt in Sage's rank function could wreck the object, or be swallowed.
    #: That is so for the classes that change their own state to find a rank.
    fragile = False
    #: False if Sage's pickle of the matroid may come back as another matroid.
    pickles_faithfully = True
    #: The stored form from ``definitions.py``, once it has been asked for.
    definition: dict[str, Any] | None = None

    def __init__(self, matroid: Any) -> None:
        self.matroid = matroid

    def groundset(self) -> frozenset[Hashable]:
        return frozenset(self.matroid.groundset())

    def elements(self) -> Collection[Hashable]:
        """Return the ground set, in an order that is quick to sort if one is at hand."""
        return self.groundset()

    def rank(self, elements: Iterable[Hashable]) -> int:
        """Return the rank of these labels, as the user's own object gives it.

        Test independence with this too: Sage's ``is_independent`` swallows any exception of the
        rank function, and answers ``False``.
        """
        subset = frozenset(elements)
        if not self.fragile:
            return possible_rank(self.matroid._rank(subset), subset)
        rank = uninterrupted(self.matroid._rank, subset)
        if rank == 0 and subset:
            # Sage's dual answers 0 if the matroid inside it raises an exception.
            # The dual's adapter overrides ``quick_rank`` to ask that matroid directly. This call is
            # made only to let such an exception through.
            self.quick_rank(subset)
        return possible_rank(rank, subset)

    def prefix_ranks(self, labels: Labels) -> list[int] | None:
        """Return the rank of ``labels[:k]`` for each k from 0 on, or ``None`` if that is not quick.

        Proofs are checked by this too, so no number may be below the rank, whatever a reading says. By
        default it serves a partition matroid. The reading only suggests its parts, and the object gives
        their ranks. No set has a larger rank than its pieces in the parts have together.
        """
        core = self.core(labels)
        if core.exact and core.first_loop() is None:
            core = as_partition(core)
        if not isinstance(core, Partition):
            return None
        has_each_label_once = sorted(chain(*core.parts)) == list(range(len(labels)))
        if not has_each_label_once:
            return None
        room = [self.rank(labels[x] for x in part) for part in core.parts]
        ranks = [0]
        for x in range(len(labels)):
            part = core.part_of[x]
            ranks.append(ranks[-1] + (room[part] > 0))
            room[part] -= 1
        return ranks

    def quick_rank(self, elements: Iterable[Hashable]) -> int:
        """Return the rank of these labels in the quickest way, which may be by a reading.

        By default it asks the object.
        """
        subset = frozenset(elements)
        ask = self.matroid._rank
        rank = uninterrupted(ask, subset) if self.fragile else ask(subset)
        if type(rank) is int and 0 <= rank <= len(subset):
            return rank  # which saves a call on the hottest line of a sweep
        return possible_rank(rank, subset)

    def core(self, labels: Labels) -> Matroid:
        """Return an oracle for the restriction to ``labels``, whose element x is ``labels[x]``.

        The oracle must owe nothing to the order of hashes, so that a seed gives the same result in
        every process. Unless its ``exact`` is true, it may take an independent set for dependent.
        """
        return self.general_core(labels)

    def general_core(self, labels: Labels, free_size: int | None = None) -> Matroid:
        """Return a core that answers each query by ``quick_rank``, and so suits any matroid.

        For a paving matroid, ``free_size`` may give the size up to which every set is independent.
        """
        return General(len(labels), NumberedRank(self, labels), free_size)

    def exact_core(self, labels: Labels) -> Matroid:
        """Return a core that never takes an independent set for dependent."""
        core = self.core(labels)
        return core if core.exact else self.general_core(labels)

    def description(self, labels: Labels) -> Description | None:
        """Return plain data that determine the matroid on the numbers of ``labels``, or ``None``.

        A checkpoint recognises an instance by a hash of these data. So two different matroids must
        never have one description, and no description may change between releases.
        """
        return None

    def edges(self, labels: Labels) -> list[tuple[Any, Any]] | None:
        """Return the two ends of each label in the user's graph, or ``None`` if there is no graph."""
        return None

    def aliases(self) -> Mapping[Hashable, Hashable | None]:
        """Return a dict from the other names that a user may give an element to its label.

        A name that fits several elements has the value ``None``.
        """
        return {}

    def drawing(self) -> GraphStyle:
        """Return how to draw the graph that ``edges`` gives."""
        return GraphStyle(positions=None, directed=False)


class GeneralAdapter(Adapter):
    """The adapter of a class that is read by its rank function alone."""

    takes_repeats = True


#: These classes change themselves to find a rank, or hold other matroids that may.
_FRAGILE_BASE_CLASSES = frozenset(
    {"BasisExchangeMatroid", "Gammoid", "MatroidSum", "MatroidUnion", "DualMatroid", "MinorMatroid"}
)


class UnknownAdapter(GeneralAdapter):
    """The adapter of a class whose code we do not know, such as a user's own."""

    thread_safe = False

    def __init__(self, matroid: Any) -> None:
        super().__init__(matroid)
        self.fragile = any(cls.__name__ in _FRAGILE_BASE_CLASSES for cls in type(matroid).__mro__)


class NumberedRank:
    """An adapter's ``quick_rank`` as a function of numbers.

    It is a class because a closure could not be pickled and sent to a worker.
    """

    def __init__(self, adapter: Adapter, labels: Labels) -> None:
        self.adapter = adapter
        self.labels = labels
        are_ints = set(map(type, labels)) == {int}
        self.labels_are_numbers = are_ints and list(labels) == list(range(len(labels)))

    def __call__(self, numbers: Iterable[int]) -> int:
        if self.labels_are_numbers:
            return self.adapter.quick_rank(numbers)
        return self.adapter.quick_rank(map(self.labels.__getitem__, numbers))


def known_class_name(matroid: Any) -> str:
    """Return the name of the matroid's class if that is Sage's or ours, and else the empty string.

    A user's subclass may have a rank function of its own, so the data of its base class are not read.
    """
    cls = type(matroid)
    if cls.__module__.startswith(("sage.matroids.", "sage_matcolor.")):
        return cls.__name__
    return ""


def possible_rank(rank: Any, subset: frozenset[Hashable]) -> int:
    """Return ``rank`` as an ``int``, or raise an error if no matroid could give it to ``subset``."""
    if rank not in range(len(subset) + 1):
        raise NotAMatroidError(f"not a matroid: the rank of {brief(subset)} is {rank!r}")
    return int(rank)


def numbering(labels: Labels) -> dict[Hashable, int]:
    """Return the dict from each label to its position."""
    return dict(zip(labels, range(len(labels)), strict=True))


def numbered_sets(sets: Iterable[Iterable[Hashable]], labels: Labels) -> list[list[int]]:
    """Return each set as the increasing numbers of its members, less those not among ``labels``."""
    number = numbering(labels)
    return [sorted([number[e] for e in members if e in number]) for members in sets]


def completed(labels: Labels, others: Iterable[Hashable]) -> list[Hashable]:
    """Return ``labels``, followed in sorted order by those of ``others`` that are not among them."""
    rest = set(others).difference(labels)
    return [*labels, *sorted_labels(rest)]

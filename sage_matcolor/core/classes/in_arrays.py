"""Growing thousands of partial classes at once in NumPy, where all constraints have rank 1.

An element can then join a class just if they meet no constraint in common. So all that matters of a
partial class is which constraints it meets. That is one bit for each constraint, kept in a column of
64-bit words, and a matrix with many such columns is a *batch* of partial classes.

The classes that are wanted hold exactly one element of each constraint ``to_fill``, at most one of
each other constraint, and no further elements. The constraints to fill are taken in turn, and a
class determines its element in each, so it is reached exactly once.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from typing import TYPE_CHECKING, Any, NamedTuple

from ..basics import settings
from ..model.proofs import RankConstraint
from .listing import SLICE, Listing

if TYPE_CHECKING:  # NumPy is imported late, since small instances never need it
    from numpy.typing import NDArray

#: With more constraints, a column is so long that backtracking is quicker.
_MOST_CONSTRAINTS = 256
#: The partial classes that grow at once. They are few at first, so that the first class comes soon.
_FIRST_BATCH = 32
_LARGEST_BATCH = 8192
_BATCH_GROWTH = 1.01
#: In place of the new element of a partial class that did not need one.
_NO_ELEMENT = -1


def suits_arrays(
    n: int, constraints: Sequence[RankConstraint], to_fill: Sequence[RankConstraint]
) -> bool:
    """Return whether the classes that fill ``to_fill`` can be listed in arrays, and that is quicker."""
    if len(constraints) > _MOST_CONSTRAINTS or n < settings.DEFAULT.fewest_for_arrays:
        return False
    return all(constraint.rank == 1 for constraint in (*constraints, *to_fill))


class Growth(NamedTuple):
    """The partial classes that came from a batch. Each field has a column or an entry for each."""

    batch: NDArray[Any]
    #: The column of the former batch that it came from.
    parents: NDArray[Any]
    #: The element that it gained, or ``_NO_ELEMENT``.
    added: NDArray[Any]


class ConstraintBits:
    """The constraints that each element is in. Those that are to be filled have the first bits."""

    def __init__(
        self,
        n: int,
        constraints: Sequence[RankConstraint],
        to_fill: Sequence[RankConstraint],
        usable: int | None = None,
    ) -> None:
        """``usable`` is the bit set of the elements that a class may take, by default all.

        The sets of the constraints are numbered, those of ``to_fill`` first and without repeats. The
        k-th has bit k mod 64 of word k // 64.
        """
        import numpy as np

        sets_to_fill = dict.fromkeys(tuple(constraint.elements) for constraint in to_fill)
        sets = sets_to_fill | dict.fromkeys(tuple(c.elements) for c in constraints)
        self.words = (len(sets) + 63) // 64
        #: A column for each element.
        self._of_elements = np.zeros((self.words, n), dtype=np.uint64)
        for k, elements in enumerate(sets):
            word, bit = divmod(k, 64)
            self._of_elements[word, list(elements)] |= np.uint64(1 << bit)
        #: For each constraint that is to be filled, its usable elements.
        self.options = [
            np.array([x for x in elements if usable is None or usable >> x & 1], dtype=np.intp)
            for elements in sets_to_fill
        ]

    def empty_class(self) -> NDArray[Any]:
        """Return the batch that holds the empty class alone."""
        import numpy as np

        return np.zeros((self.words, 1), np.uint64)

    def fill(self, batch: NDArray[Any], k: int) -> Growth:
        """Return all the ways in which the classes of the batch can fill constraint k.

        A class that meets it already stays as it is. Any other gains one of its usable elements, in
        each way that meets no constraint twice, and is dropped if there is none. The k-th
        constraint to fill has the k-th bit.
        """
        import numpy as np

        word, bit = divmod(k, 64)
        is_full = (batch[word] & np.uint64(1 << bit)) != 0
        full = np.flatnonzero(is_full)
        unfilled = np.flatnonzero(~is_full)
        options = self.options[k]

        # fits[i, j] says that the i-th unfilled class and the j-th option share no constraint.
        fits = np.ones((len(unfilled), len(options)), dtype=bool)
        for of_classes, of_elements in zip(batch, self._of_elements, strict=True):
            fits &= (of_classes[unfilled, None] & of_elements[options]) == 0
        rows, columns = np.divmod(np.flatnonzero(fits), max(1, len(options)))
        parents = unfilled[rows]
        added = options[columns]
        grown = batch[:, parents] | self._of_elements[:, added]
        return Growth(
            np.concatenate([batch[:, full], grown], axis=1),
            np.concatenate([full, parents]),
            np.concatenate([np.full(len(full), _NO_ELEMENT), added]),
        )


class _Level(NamedTuple):
    """Partial classes that have filled the first constraints, and how they came about."""

    filled: int
    #: Its ``parents`` are columns of the level ``before``. At the root only its batch is read.
    growth: Growth
    before: _Level | None


class FullClassesInArrays(Listing):
    """Lists the same classes as ``FullClasses``, depth first, but a batch at a time."""

    def __init__(
        self,
        n: int,
        constraints: Sequence[RankConstraint],
        to_fill: Sequence[RankConstraint],
        usable: int | None = None,
    ) -> None:
        """Prepare the search, with ``self.classes`` empty.

        ``suits_arrays`` has to hold, and ``to_fill`` must not be empty. ``usable`` is the bit set
        of the elements that a class may take, by default all.
        """
        super().__init__()
        self._bits = ConstraintBits(n, constraints, to_fill, usable)

    def circuits(self) -> list[RankConstraint]:
        """Return no circuits: this list rests on the constraints alone."""
        return []

    def run(self) -> Iterator[float]:
        """Append all wanted classes to ``self.classes``, and yield the steps of each slice of work.

        A *slice* ends when classes are found, or after about ``SLICE`` steps. A class is a bit set.

        Each pass takes some columns of the deepest level, and leaves its others on the stack. If
        they have filled all constraints, they are classes. Otherwise they fill the next one, and
        make a new level. ``fill`` numbers the parents within the columns that it was given, so
        ``start`` is added to get columns of the level.
        """
        bits = self._bits
        empty = bits.empty_class()
        root = _Level(0, Growth(empty, parents=empty[0], added=empty[0]), before=None)
        stack = [(root, 0)]  # each level with its first column that has not grown yet
        batch_size = float(_FIRST_BATCH)
        steps = 0.0
        while stack:
            level, start = stack.pop()
            width = level.growth.batch.shape[1]
            stop = min(start + int(batch_size), width)
            if stop < width:
                stack.append((level, stop))
            if level.filled == len(bits.options):
                self.classes += _read_off(level, start, stop)
                yield steps
                steps = 0.0
                continue
            growth = bits.fill(level.growth.batch[:, start:stop], level.filled)
            if len(growth.parents):
                growth = growth._replace(parents=growth.parents + start)
                stack.append((_Level(level.filled + 1, growth, level), 0))
            batch_size = min(_LARGEST_BATCH, batch_size * _BATCH_GROWTH)
            steps += self._steps_to_fill(level.filled, stop - start, growth)
            if steps > SLICE:
                yield steps
                steps = 0.0

    def _steps_to_fill(self, k: int, classes: int, growth: Growth) -> float:
        """Estimate the steps that it took to let so many classes fill constraint k."""
        has_tried = (growth.added != _NO_ELEMENT).any()
        pairs_tried = classes * len(self._bits.options[k]) if has_tried else 0
        return 30 + (pairs_tried / 300 + len(growth.parents) / 60) * self._bits.words


def _read_off(level: _Level, start: int, stop: int) -> list[int]:
    """Return these columns of the level as bit sets of elements, by tracing each back to the root.

    The columns are those from ``start`` to ``stop`` - 1, and the level is not the root. No element
    is added twice, so the sum of the bits is their union.
    """
    import numpy as np

    columns = np.arange(start, stop)
    added_by_level = []
    while level.before is not None:
        added_by_level.append(level.growth.added[columns])
        columns = level.growth.parents[columns]
        level = level.before
    added_by_class = np.array(added_by_level).T.tolist()
    return [sum([1 << x for x in added if x != _NO_ELEMENT]) for added in added_by_class]

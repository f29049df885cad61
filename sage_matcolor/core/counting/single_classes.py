"""Counting the independent sets of one size without listing them, where all constraints have rank 1.

The sets grow in batches, one constraint at a time. Partial classes that meet the same constraints
have the same completions, so they are merged into one column that has a count.

``ConstraintBits`` keeps a partial class as a column of bits, one for each constraint that it meets,
and a *batch* is a matrix of such columns. Its ``options[k]`` are the elements of the k-th
constraint to fill. ``fill(batch, k)`` returns each way to fill that, as a new batch with the
``parents``, the column from which each new one came. A class that meets that constraint already
stays as it is. Any other gains an option that is in none of the constraints which it meets.
"""

from __future__ import annotations

from typing import TYPE_CHECKING, Any, NamedTuple

from ..classes.in_arrays import ConstraintBits, suits_arrays
from ..model.constraints import KnownConstraints
from .memo import Counting
from .possible_classes import filled_constraints

if TYPE_CHECKING:  # NumPy is imported late, since small instances never need it
    from numpy.typing import NDArray

#: The most pairs of a partial class and an element that are tried at once.
_MOST_PAIRS = 8_000_000


class _Counted(NamedTuple):
    """Partial classes that have filled the first constraints."""

    filled: int
    batch: NDArray[Any]
    #: How many partial classes each column stands for.
    counts: NDArray[Any]

    def halves(self) -> list[_Counted]:
        """Return the first and the second half of the columns."""
        middle = len(self.counts) // 2
        return [
            _Counted(self.filled, self.batch[:, part], self.counts[part])
            for part in (slice(middle), slice(middle, None))
        ]


def count_classes(known: KnownConstraints, size: int) -> Counting:
    """Return the number of independent sets of this size, or ``None`` if the method does not apply.

    The instance has to keep its classes within the size. ``filled_constraints`` returns constraints
    that cover the ground set, and that just the independent sets of this size fill. Such a set has
    one element in each, so it is reached in exactly one way. The method needs all matroids to be
    listed, and ``suits_arrays`` says whether all ranks are 1 and the instance has a size that suits
    it. ``filled_constraints`` returns ``None`` if it finds no such constraints.

    This is a generator, which yields its steps. A batch that is too large is counted in two halves,
    which loses only the merging between them.
    """
    n = known.instance.n
    to_fill = filled_constraints(known, 1, size)
    if to_fill is None or known.unlisted:
        return None
    # A set that fills those has the size, so it keeps each constraint of that rank or more.
    constraints = [constraint for constraint in known.listed if constraint.rank < size]
    if not suits_arrays(n, constraints, to_fill):
        return None
    import numpy as np

    bits = ConstraintBits(n, constraints, to_fill)
    total = 0
    stack = [_Counted(0, bits.empty_class(), np.ones(1, np.int64))]
    while stack:
        part = stack.pop()
        if part.filled == len(bits.options) or not len(part.counts):
            total += sum(part.counts.tolist())
            continue
        pairs = len(part.counts) * len(bits.options[part.filled])
        if pairs > _MOST_PAIRS:
            stack += part.halves()
            continue
        yield 30 + pairs / 30
        growth = bits.fill(part.batch, part.filled)
        counts = part.counts
        if int(counts.max()) * len(growth.parents) >= 2**63:  # a sum might overflow
            counts = counts.astype(object)
        stack.append(_merged(_Counted(part.filled + 1, growth.batch, counts[growth.parents])))
    return total


def _merged(part: _Counted) -> _Counted:
    """Return the part with each different column once, and with the sum of its counts.

    Each row of the batch is a machine word with 64 of the bits. Sorting puts equal columns side by
    side, ``starts`` has the first of each run, and ``reduceat`` adds up the counts of each run.
    """
    import numpy as np

    if not len(part.counts):
        return part
    has_one_word = len(part.batch) == 1
    order = part.batch[0].argsort() if has_one_word else np.lexsort(part.batch)
    batch = part.batch[:, order]
    differs_from_last = (batch[:, 1:] != batch[:, :-1]).any(axis=0)
    starts = np.flatnonzero(np.append(True, differs_from_last))
    return _Counted(part.filled, batch[:, starts], np.add.reduceat(part.counts[order], starts))

"""Counting the classes themselves, where all limits have rank 1, without listing them.

Partial classes that meet the same limits have the same completions, so they are merged.
"""

from __future__ import annotations

from typing import Any

from ..exact.classes import LimitArrays, suits_arrays
from ..model.constraints import KnownConstraints
from .memo import Counting
from .possible_classes import filled_constraints

#: The most pairs of a partial class and an element that are tried at once.
_MOST_PAIRS = 8_000_000


def count_classes(constraints: KnownConstraints, size: int) -> Counting:
    n, filled = constraints.instance.n, filled_constraints(constraints, 1, size)
    if filled is None or constraints.unlisted:
        return None
    # The size follows from the limits that are filled.
    kept = [constraint for constraint in constraints.listed if constraint.rank < size]
    if not suits_arrays(n, [*kept, *filled], len(kept)):
        return None
    import numpy as np

    arrays, found = LimitArrays(n, kept, filled), 0
    stack = [(0, np.zeros((len(arrays.meets), 1), np.uint64), np.ones(1, np.int64))]
    while stack:
        k, met, counts = stack.pop()
        if k == len(arrays.demands) or not len(counts):
            found += sum(counts.tolist())
        elif (pairs := len(counts) * len(arrays.demands[k])) > _MOST_PAIRS:
            half = len(counts) // 2
            stack += [(k, met[:, :half], counts[:half]), (k, met[:, half:], counts[half:])]
        else:
            yield 30 + pairs / 30
            grown, before, _ = arrays.grown(met, k)
            if int(counts.max()) * len(before) >= 2**63:
                counts = counts.astype(object)
            stack.append((k + 1, *_merged(grown, counts[before])))
    return found


def _merged(met: Any, counts: Any) -> tuple[Any, Any]:
    """The different columns, each with the sum of its counts."""
    import numpy as np

    if not len(counts):
        return met, counts
    order = np.lexsort(met) if len(met) > 1 else met[0].argsort()
    met = met[:, order]
    starts = np.flatnonzero(np.append(True, (met[:, 1:] != met[:, :-1]).any(axis=0)))
    return met[:, starts], np.add.reduceat(counts[order], starts)

"""An instance whose constraints are all on pairs, as a graph in NumPy's arrays.

Two elements are *rivals* if they conflict or are parallel in a matroid, so that no class holds both.

Names from other modules:

- ``MOST_FOR_BITSETS`` is the most elements for which a bit set for each fits in the memory.
- ``unlisted`` maps the number of each unlisted matroid to its oracle. ``steps_to_list`` is what it
  takes to list the constraints. ``constraints.rivals`` has the rivals of each element as a bit set.
  ``are_pairs`` says that the matroids and conflicts forbid nothing but pairs of rivals.
"""

from __future__ import annotations

from collections.abc import Generator

import numpy as np
from numpy.typing import NDArray

from ..engine.state import SearchState
from ..model.constraints import MOST_FOR_BITSETS

#: For each element, the array of its rivals.
RivalArrays = list[NDArray[np.intp]]

#: The most entries of all the arrays together. They take eight bytes each.
_MAX_ENTRIES = 4_000_000
#: The steps for which the work waits, so that a tiny instance goes to the SAT solver.
_DELAY = 2000


def rival_arrays(state: SearchState) -> Generator[float, None, RivalArrays | None]:
    """Return the rivals of each element, after yielding the steps that it takes to find them.

    Return ``None`` if some matroid is unlisted, if the matroids forbid more than pairs of rivals,
    or if the instance is too large. Lists, a precoloring and sizes are not looked at, and are left
    to the caller.
    """
    n = state.instance.n
    constraints = state.constraints
    if constraints.unlisted or n > MOST_FOR_BITSETS:
        return None
    yield constraints.steps_to_list + _DELAY
    if not constraints.are_pairs():
        return None
    if sum(mask.bit_count() for mask in constraints.rivals) > _MAX_ENTRIES:
        return None
    return [_members_as_array(mask, n) for mask in constraints.rivals]


def _members_as_array(mask: int, n: int) -> NDArray[np.intp]:
    """Return the positions of the ones in the binary number ``mask``, which has at most n digits."""
    as_bytes = np.frombuffer(mask.to_bytes(n // 8 + 1, "little"), dtype=np.uint8)
    digits = np.unpackbits(as_bytes, bitorder="little")
    return np.flatnonzero(digits)

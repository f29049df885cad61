"""An instance whose constraints are all on pairs, as a graph in NumPy's arrays."""

from __future__ import annotations

from collections.abc import Generator
from typing import Any

from ..engine.state import SearchState
from ..model.constraints import MOST_FOR_BITSETS

_MOST_PAIRS = 4_000_000


def rival_arrays(state: SearchState) -> Generator[float, None, list[Any] | None]:
    """Each element's rivals; ``None`` if the instance is no graph, or too large."""
    n, constraints = state.instance.n, state.constraints
    if constraints.unlisted or n > MOST_FOR_BITSETS:
        return None
    yield constraints.steps_to_list + 2000
    if not constraints.are_pairs() or sum(map(int.bit_count, constraints.rivals)) > _MOST_PAIRS:
        return None
    import numpy as np

    def unpacked(mask: int) -> Any:
        data = np.frombuffer(mask.to_bytes(n // 8 + 1, "little"), dtype=np.uint8)
        return np.flatnonzero(np.unpackbits(data, bitorder="little"))

    return list(map(unpacked, constraints.rivals))

"""The arguments that say how to look for an answer and what makes one better, as users type them."""

from __future__ import annotations

from typing import Any, NamedTuple

from ..core.basics.options import ALGORITHMS, Options
from ..support.arguments import as_choice, as_integer, as_seconds, is_unlimited
from .goal import COSTS, MAX_MIN, MIN_MAX

#: The paper's algorithm only colors, so packings and arrangements lack "augmenting".
_PACKING_ALGORITHMS = ("auto", "exact", "greedy")


def read_options(
    max_colors: Any = None, algorithm: Any = "auto", time_limit: Any = None, seed: Any = 0
) -> Options:
    """Return the options of a coloring. An infinite ``max_colors`` or ``time_limit`` is none."""
    is_unbounded = max_colors is None or is_unlimited(max_colors)
    return Options(
        wanted=None if is_unbounded else as_integer(max_colors, "max_colors"),
        algorithm=as_choice(algorithm, "algorithm", ALGORITHMS),
        time_limit=None if time_limit is None else as_seconds(time_limit),
        seed=as_integer(seed, "seed", least=None),
    )


def read_pack_options(
    count: Any = None, algorithm: Any = "auto", time_limit: Any = None, seed: Any = 0
) -> Options:
    """Return the options of a packing of ``count`` sets, or of an arrangement, which counts as 1."""
    as_choice(algorithm, "algorithm", _PACKING_ALGORITHMS)
    wanted = None if count is None else as_integer(count, "count")
    return read_options(wanted, algorithm, time_limit, seed)


class GivenObjective(NamedTuple):
    """An objective whose values have not been read yet."""

    #: ``COSTS``, ``MAX_MIN`` or ``MIN_MAX``.
    kind: str
    #: The argument ``costs`` or ``weights``, as it was typed.
    values: Any


def read_objective(costs: Any, weights: Any, balance: Any) -> GivenObjective | None:
    """Return the one objective that these arguments ask for, or ``None`` if they ask for none.

    ``costs`` asks for a least total. ``weights`` and ``balance`` go together, and ask for the
    heaviest lightest class (``MAX_MIN``) or the lightest heaviest class (``MIN_MAX``).
    """
    if costs is not None:
        if weights is not None or balance is not None:
            raise TypeError(
                "costs does not go with weights and balance: there can be only one objective"
            )
        return GivenObjective(COSTS, costs)
    if weights is not None:
        if balance is None:
            raise TypeError('weights needs balance="max_min" or "min_max"; for a total, pass costs')
        return GivenObjective(as_choice(balance, "balance", (MAX_MIN, MIN_MAX)), weights)
    if balance is not None:
        raise TypeError('balance needs weights; for classes of equal size, pass sizes="equal"')
    return None

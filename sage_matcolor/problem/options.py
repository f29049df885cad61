"""The options of a run, as users type them."""

from __future__ import annotations

from typing import Any

from ..core.basics.options import ALGORITHMS, Options
from ..support.arguments import as_choice, as_integer, as_seconds, is_unlimited


def most_classes(max_colors: Any, n: int) -> Any:
    """For the functions in which no ``max_colors`` means something else than no limit."""
    return n if is_unlimited(max_colors) else max_colors


def read_options(
    max_colors: Any = None, algorithm: Any = "auto", time_limit: Any = None, seed: Any = 0
) -> Options:
    unlimited = max_colors is None or is_unlimited(max_colors)
    return Options(
        None if unlimited else as_integer(max_colors, "max_colors"),
        as_choice(algorithm, "algorithm", ALGORITHMS),
        None if time_limit is None else as_seconds(time_limit),
        as_integer(seed, "seed", least=None),
    )


def read_pack_options(
    count: Any = None, algorithm: Any = "auto", time_limit: Any = None, seed: Any = 0
) -> Options:
    as_choice(algorithm, "algorithm", ("auto", "exact", "greedy"))
    wanted = None if count is None else as_integer(count, "count")
    return read_options(wanted, algorithm, time_limit, seed)

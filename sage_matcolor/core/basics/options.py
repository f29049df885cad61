"""The options of a run: what it looks for, by which algorithm, and for how long."""

from typing import NamedTuple

#: The algorithms that a user can name.
ALGORITHMS = ("auto", "exact", "augmenting", "greedy")
#: One more algorithm, for the package's own use. It goes on until it is known whether the wanted
#: number can be reached, and no longer.
DECIDE = "decide"


class Options(NamedTuple):
    """The options of a run, already checked."""

    #: The most colors of a coloring, or the number of sets of a packing, if one is asked for.
    wanted: int | None
    #: One of ``ALGORITHMS``, or ``DECIDE``.
    algorithm: str
    #: In seconds, or ``None`` for no limit.
    time_limit: float | None
    seed: int

"""The proof of a bound on costs by unsatisfiable cores.

A *group* is an element, or in an arrangement a cell. Its *levels* are the different costs that it may
have, in increasing order. A *penalty* is a statement about a solution that costs a fixed *weight* if
it is true. At first there is one for each level of each group but the first. The cost of a solution is
the sum of the first levels, plus the weights of its true penalties.

A *core* is a set of penalties of which every solution has one. Some weight w is taken off each of them,
and w is added to the bound. A solution with several pays w again for each further one. So there are
new penalties of the weight w, which say that at least 2, 3, ... of the core's penalties are true.
"""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

from .constraint import RankConstraint

#: The two kinds of penalties.
LEVEL = "level"
COUNT = "count"


class Penalty(NamedTuple):
    """The group ``number`` has ``least`` as its level or more, or the core ``number`` as its count."""

    #: ``LEVEL`` or ``COUNT``.
    kind: str
    #: The position of the group, or of an earlier core.
    number: int
    #: The position of a level, from 1 on, or a number of true penalties, from 2 on.
    least: int


class Core(NamedTuple):
    """Every solution has one of the ``penalties``, and each of them has this much ``weight`` left."""

    weight: int
    penalties: Sequence[Penalty]


class Cores(NamedTuple):
    """The first levels and the weights of the ``cores`` add up to ``bound``.

    That each is a core follows from the rules of the question and the ``constraints``, by a SAT solver.
    Where there are far more colors than elements, it is about those that ``needed_colors`` keeps.
    """

    bound: int
    #: The elements, in the order in which the program has them.
    elements: Sequence[int]
    #: In a packing, the size of the sets.
    size: int | None
    constraints: Sequence[RankConstraint]
    cores: Sequence[Core]

"""Why the classes of a well balanced solution lie in a narrow window.

Suppose that no load is above t. If three classes share the total 3t - 5, then none is more than 5
below t. This module makes that argument for any balance.

Each color c gets a *multiplier* m(c) ≥ 0, which is 0 if its class is not weighed. The *share* of an
element is the least of m(c) · (its value in c) over the colors that it may take. The *waste* of a class
of the color c is m(c) · t less the shares of its elements. Two things hold in every solution:

- No waste is negative, since the shares of a class add up to at most m(c) times its load.
- All wastes together are at most the *slack*, which is t times the sum of the multipliers, less the
  least sum of shares that a solution can have.

That is so for any multipliers. They are chosen to bring the colors' values to one scale, so the slack
is small if those values are nearly proportional.
"""

from __future__ import annotations

from collections.abc import Sequence
from math import lcm

from ..model.instance import Instance
from ..model.objective import Objective


class Waste:
    """The multipliers and the shares of an instance with a balance."""

    def __init__(self, instance: Instance, takers: Sequence[Sequence[int]]) -> None:
        """``takers`` has, for each color, the elements that may take it.

        With lists, there may be more colors than the objective's number of ``classes``. A solution
        then uses just so many of them.
        """
        objective = instance.objective
        assert objective is not None
        self.multipliers = _multipliers(objective, colors=len(takers))
        options: list[list[int]] = [[] for _ in range(instance.n)]
        for c, multiplier in enumerate(self.multipliers):
            values = objective.row(c)
            for x in takers[c]:
                options[x].append(multiplier * values[x])
        self.shares = [min(scaled_values, default=0) for scaled_values in options]

        # A coloring has all elements, and a packing at best those with the least shares.
        places = instance.n if instance.size is None else instance.size * objective.classes
        self._least_sum_of_shares = sum(sorted(self.shares)[:places])
        rising = sorted(self.multipliers)
        #: The least and the largest sum of the multipliers of the colors that a solution uses.
        self._sums_of_multipliers = (
            sum(rising[: objective.classes]),
            sum(rising[::-1][: objective.classes]),
        )

    def of_class(self, c: int, share: int, most: int) -> int:
        """Return the waste of a class of the color c with this sum of shares, where t is ``most``."""
        return self.multipliers[c] * most - share

    def slack(self, most: int) -> int:
        """Return what the classes of a solution waste at most together, if no load is above ``most``."""
        room = max(most * total for total in self._sums_of_multipliers)
        return room - self._least_sum_of_shares

    def first_with_slack(self, least: int, most: int) -> int:
        """Return the first t from ``least`` on whose slack is not negative, or ``most`` if that is less.

        No solution has a value below it, since the slack never falls as t grows.
        """
        while least < most:
            middle = (least + most) // 2
            if self.slack(middle) < 0:
                least = middle + 1
            else:
                most = middle
        return most


def _multipliers(objective: Objective, colors: int) -> list[int]:
    """Return a multiplier for each color, so that their absolute values have the same sum.

    A color whose values are all 0, as an unweighed one's are, gets 0. Where a solution chooses among
    the colors, all others get 1, since the slack has to allow for any choice.
    """
    totals = [sum(map(abs, objective.row(c))) for c in range(colors)]
    if colors > objective.classes:
        return [1 if total else 0 for total in totals]
    common_total = lcm(*filter(None, totals))
    return [common_total // total if total else 0 for total in totals]

"""Which stages and settings the benchmarks need. Each is taken out in turn.

A *part* is a stage or a setting. A case *needs* it if, without it, the case is undecided or takes
twice as long, on at least two of three seeds and over the three together. The *baseline* of a case
is its run with all parts.
"""

from __future__ import annotations

from collections.abc import Collection, Sequence
from typing import NamedTuple

from ..case import Case
from . import internals
from .trials import DECIDED, STOPPED, Trial, Trials

SEEDS = range(3)
#: A run suffers if it takes so many times as long as its baseline, and so many seconds longer.
SLOWDOWN = 2
LEAST_LOSS = 0.03
#: A run is stopped after so many times its baseline, and so many seconds more.
CAP_FACTOR = 3
CAP_MARGIN = 0.2
#: The seconds after which a baseline is stopped.
BASELINE_CAP = 120
#: So many of the last gains of a run count as having decided it. The stages that hand an instance
#: to others repeat the gain that was made on it.
DECISIVE_GAINS = 4


class Comparison(NamedTuple):
    """A case on one seed, with and without some parts."""

    baseline: Trial
    without: Trial

    def suffers(self) -> bool:
        if self.baseline.outcome != DECIDED:
            return False
        if self.without.outcome != DECIDED:
            return True
        seconds = self.baseline.seconds
        return self.without.seconds >= max(SLOWDOWN * seconds, seconds + LEAST_LOSS)

    def __str__(self) -> str:
        return f"{self.baseline} → {self.without}"


def is_need(comparisons: Sequence[Comparison]) -> bool:
    """Return whether these runs of one case, on several seeds, show that it needs the parts."""
    if 2 * sum(one.suffers() for one in comparisons) <= len(comparisons):
        return False
    if any(one.suffers() and one.without.outcome not in (DECIDED, STOPPED) for one in comparisons):
        return True
    before = sum(one.baseline.seconds for one in comparisons)
    after = sum(one.without.seconds for one in comparisons)
    return after >= SLOWDOWN * before


class Ablation:
    """Looks among ``cases`` for one that needs a part, for ``effort`` seconds of processor time."""

    def __init__(self, cases: Sequence[Case], trials: Trials, effort: float) -> None:
        self.cases = cases
        self.trials = trials
        self.effort = effort

    def baseline(self, case: Case, seed: int = 0) -> Trial:
        return self.trials.run(case, seed, (), BASELINE_CAP)

    def compare(self, case: Case, seed: int, parts: Collection[str]) -> Comparison:
        baseline = self.baseline(case, seed)
        if not set(parts).intersection(baseline.used):
            return Comparison(baseline, baseline)
        cap = CAP_FACTOR * baseline.seconds + CAP_MARGIN
        return Comparison(baseline, self.trials.run(case, seed, parts, cap))

    def candidates(self, parts: Collection[str]) -> list[Case]:
        """Return the decided cases that use one of the parts, the cheap and likely ones first."""

        def cost_over_chance(case: Case) -> float:
            baseline = self.baseline(case)
            cost = baseline.seconds + CAP_MARGIN
            if set(parts).intersection(baseline.gains[-DECISIVE_GAINS:]):
                return cost
            if set(parts).intersection(baseline.gains):
                return 5 * cost
            return 50 * cost

        decided = [case for case in self.cases if self.baseline(case).outcome == DECIDED]
        users = [case for case in decided if set(parts).intersection(self.baseline(case).used)]
        return sorted(users, key=cost_over_chance)

    def finding(self, parts: Collection[str]) -> str:
        """Return a line on the first case that needs these parts, which are taken out together."""
        promises = internals.promises()
        remarks = [f"{promises[part]} rests on {part}" for part in parts if part in promises]
        return "; ".join([*remarks, self._search(parts)])

    def _search(self, parts: Collection[str]) -> str:
        """Try the candidates in turn, and say which needs the parts, or else what was tried."""
        candidates = self.candidates(parts)
        spent = 0.0
        tried = 0
        doubts = []
        for case in candidates:
            if spent > self.effort:
                break
            tried += 1
            comparisons = [self.compare(case, SEEDS[0], parts)]
            if comparisons[0].suffers():
                comparisons += [self.compare(case, seed, parts) for seed in SEEDS[1:]]
                evidence = f"{case.name} ({'; '.join(map(str, comparisons))})"
                if is_need(comparisons):
                    return f"needed by {evidence}"
                doubts.append(evidence)
            spent += sum(one.without.seconds for one in comparisons)

        line = f"no need found in {tried} of the {len(candidates)} decided cases that use it"
        gains = sum(not set(parts).isdisjoint(self.baseline(case).gains) for case in candidates)
        if gains:
            line += f", though it gains on {gains}"
        if doubts:
            line += f"; not confirmed: {', '.join(doubts)}"
        return line

"""The record that says why a counterexample has no answer: how the checker is to search."""

from __future__ import annotations

from collections import Counter
from fractions import Fraction
from math import lcm
from typing import Any

from ...checker.instance import Instance
from ...checker.no_answer import Answers
from ...checker.questions import Arrangement, Coloring, Packing
from ...core.basics.bitsets import bitset, members
from ...core.basics.monitor import Monitor
from ..prover.refutation import Record

#: With at most so many elements and cells, a search is over before a linear program has begun.
_FEW = 9


def no_answer(instance: Instance, certificate: Any, monitor: Monitor) -> Record:
    """The ``certificate`` is the package's own proof of that. It says where to look."""
    question, n = instance.statement.question, instance.statement.n
    everything, is_arrangement = instance.statement.everything, isinstance(question, Arrangement)
    cells = len(question.places) if is_arrangement else 0
    if isinstance(question, Packing) and sum(place.sizes[0] for place in question.places) > n:
        return [everything, [1] * n, [], []]
    if max(n, cells) > _FEW:
        answers, every_line = Answers(instance, everything), list(range(len(question.lines)))
        own_lines = list(certificate._proof.lines) if is_arrangement else []
        for lines in [own_lines + every_line, own_lines] if is_arrangement else [[]]:
            if (weights := _weights(answers, lines, monitor)) is not None:
                return [everything, weights, lines, []]
    # With these weights, the search gives up once the places are too few for the elements.
    if is_arrangement:
        needs_all = question.least or not certificate._proof.cells
        first = list(range(cells)) if needs_all else _by_lines(question, certificate)
        return [everything, [-1] * n, [], first]
    if isinstance(question, Coloring) and (
        question.is_equal or not all(P.takes(0) for P in question.places)
    ):
        first = [p for p, place in enumerate(question.places) if not place.takes(0)]
        return [everything, [-1] * n, [], first]
    part = bitset(certificate._numbers()) if isinstance(question, Coloring) else everything
    return [part, [-1] * n, [], []]


def _by_lines(question: Arrangement, certificate: Any) -> list[int]:
    """The cells of the certificate, one line after the other."""
    own = set(certificate._proof.cells)
    in_order = (cell for k in certificate._proof.lines for cell in sorted(question.lines[k]))
    return [cell for cell in dict.fromkeys([*in_order, *sorted(own)]) if cell in own]


def _weights(answers: Answers, lines: list[int], monitor: Monitor) -> list[int] | None:
    """Weights by which the search gives up at once, if a linear program finds some.

    Its variables are the positive and the negative part of each weight, a level, and for each kind
    of block how far its lightest set falls short of that level. The k lightest blocks together weigh
    at least k times the level, less all those shortfalls.
    """
    from scipy.optimize import linprog
    from scipy.sparse import csr_matrix

    question, n = answers.question, answers.question.n
    kinds = Counter(answers.blocks(lines, frozenset(range(len(question.places)))))
    if not kinds or not all(kinds):  # there is no place, or a block cannot be filled
        return [-1] * n
    level, filled = 2 * n, min(question.most_filled, kinds.total())
    rows = [(S, level + b) for b, sets in enumerate(kinds, 1) for S in sets]
    entries = []
    for i, (S, shortfall) in enumerate(rows):
        entries += [(i, level, 1), (i, shortfall, -1)]
        entries += ((i, column, sign) for x in members(S) for column, sign in ((x, -1), (n + x, 1)))
    row, column, value = zip(*entries, strict=True)
    monitor.tick()
    seconds = monitor.seconds_left()
    found = linprog(
        [question.most] * n + [-question.least] * n + [-filled, *kinds.values()],
        csr_matrix((value, (row, column)), shape=(len(rows), level + 1 + len(kinds))),
        [0] * len(rows),
        bounds=[(0, 1)] * 2 * n + [(None, None)] + [(0, None)] * len(kinds),
        options={} if seconds is None else {"time_limit": seconds},
    )
    monitor.tick()
    if not found.success:
        return None
    fractions = [Fraction(found.x[x] - found.x[n + x]).limit_denominator(1000) for x in range(n)]
    unit = min(lcm(*(weight.denominator for weight in fractions)), 10**12)
    weights = [round(weight * unit) for weight in fractions]
    lightest = {sets: min(sum(weights[x] for x in members(S)) for S in sets) for sets in kinds}
    needed = sum(sorted(map(lightest.__getitem__, kinds.elements()))[:filled])
    given = sum(own * (question.most if own > 0 else question.least) for own in weights)
    return weights if needed > given else None

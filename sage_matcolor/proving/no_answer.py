"""The record that says why a counterexample has no answer: weights that count, or else a search."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator
from fractions import Fraction
from math import lcm
from typing import Any

from ..checker.instance import Instance
from ..checker.no_answer import Answers, Blocks, is_too_heavy
from ..checker.questions import Arrangement, Coloring
from ..core.basics.bitsets import bitset, members
from ..core.universal.refutation import Record

#: With at most so many elements and cells, a search is over before a linear program has begun.
_FEW = 9


def no_answer(instance: Instance, certificate: Any) -> Record:
    """The ``certificate`` is the package's own proof of that. It says where to look."""
    question, n = instance.statement.question, instance.statement.n
    cells = len(question.cells) if isinstance(question, Arrangement) else 0
    if max(n, cells) > _FEW:
        answers = Answers(instance)
        for choice in _choices_of_blocks(question, certificate):
            weights = _weights(answers.blocks(choice), n)
            if weights is not None:
                return ["weights", weights, choice]
    if isinstance(question, Arrangement):
        needs_all = question.min_uses or not certificate._proof.cells
        return ["search", list(range(cells)) if needs_all else _by_lines(question, certificate)]
    return ["search", bitset(certificate._numbers()) if isinstance(question, Coloring) else None]


def _choices_of_blocks(question: Any, certificate: Any) -> Iterator[Any]:
    if isinstance(question, Arrangement):
        yield [*certificate._proof.lines, *range(len(question.lines))]
        yield list(certificate._proof.lines)
        return
    yield False
    if isinstance(question, Coloring) and (question.are_named or question.precoloring):
        yield True


def _by_lines(question: Arrangement, certificate: Any) -> list[int]:
    """The cells of the certificate, one line after the other."""
    own = set(certificate._proof.cells)
    in_order = (cell for k in certificate._proof.lines for cell in members(question.lines[k]))
    return [cell for cell in dict.fromkeys([*in_order, *sorted(own)]) if cell in own]


def _weights(blocks: Blocks, n: int) -> list[int] | None:
    """A linear program suggests them, and the checker's own test decides.

    Its variables are the positive and the negative part of each weight, and each block's least weight.
    """
    from scipy.optimize import linprog
    from scipy.sparse import csr_matrix

    options, least, most = blocks
    if not all(options):
        return [0] * n
    kinds = Counter(map(tuple, options))
    rows = [(S, 2 * n + b) for b, sets in enumerate(kinds) for S in sets]
    entries = [(i, block, 1) for i, (_, block) in enumerate(rows)]
    for i, (S, _) in enumerate(rows):
        entries += ((i, column, sign) for x in members(S) for column, sign in ((x, -1), (n + x, 1)))
    if not entries:  # there is no block, and an element has to be used
        return [-1] * n if is_too_heavy(blocks, [-1] * n) else None
    row, column, value = zip(*entries, strict=True)
    found = linprog(
        [most] * n + [-least] * n + [-count for count in kinds.values()],
        csr_matrix((value, (row, column)), shape=(len(rows), 2 * n + len(kinds))),
        [0] * len(rows),
        bounds=[(0, 1)] * 2 * n + [(None, None)] * len(kinds),
    )
    if not found.success:
        return None
    fractions = [Fraction(found.x[x] - found.x[n + x]).limit_denominator(1000) for x in range(n)]
    unit = min(lcm(*(weight.denominator for weight in fractions)), 10**12)
    weights = [round(weight * unit) for weight in fractions]
    return weights if is_too_heavy(blocks, weights) else None

"""Statements with conditions, paths, graphs and lists, beside a plain SAT model."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from functools import partial
from itertools import combinations, islice
from typing import Any

from sage_matcolor import (
    AnyMatroid,
    CapacitatedPartitionMatroid,
    all_counterexamples,
    any_of,
    check_all_matroids,
    conjectures,
)

from . import plain_model
from .measure import Row, duration, once, ratio

#: A function of ``conjectures`` and of ``plain_model``, its arguments, and the answer.
STATEMENTS = [
    ("greene", (6, 3), True),
    ("white", (5, 5), True),
    *(("white", (6, difference), True) for difference in range(2, 7)),
    ("white", (5, 3, 4), False),
    ("hamidoune", (5, 5), True),
    *(("hamidoune", (6, difference), True) for difference in range(2, 7)),
    *(("kotlar_ziv", size, True) for size in [(5, 3), (5, 5), (6, 3), (6, 6)]),
    ("alternating_path", (5,), True),
    ("matroid_and_graph", (8, 2), True),
    ("matroid_and_graph", (12, 2), False),
    ("list_coloring", (4,), True),
    ("list_coloring", (5,), False),
]


def greene(rank: int, size: int) -> Any:
    A, B, X = set(range(rank)), set(range(rank, 2 * rank)), set(range(size))
    M = AnyMatroid(2 * rank, rank, independent=[A, B])
    others = map(set, combinations(B, size))
    return check_all_matroids(
        M, claim=any_of(M.is_basis(A - X | Y) & M.is_basis(B - Y | X) for Y in others)
    )


def rows() -> Iterator[Row]:
    yield ["statement", "answer", "time", "plain model", "ratio"]
    conjectures.white(3, 2, 2)  # the imports
    for name, size, answer in STATEMENTS:
        check: Callable[..., Any] = greene if name == "greene" else getattr(conjectures, name)
        ours = once(check, *size)
        build = partial(getattr(plain_model, name), *size)
        peer = plain_model.plain(build, max(10, 1.5 * ours.seconds))
        assert ours.result.holds() == answer and peer.result in (None, answer)
        call = f"`{name}({', '.join(map(str, size))})`"
        yield [call, str(answer).lower(), ours, peer, ratio(peer, ours)]


def listing_rows() -> Iterator[Row]:
    yield ["rank", "`freest`", "counterexamples", "time"]
    for rank, freest, most in (3, False, None), (4, False, None), (4, True, None), (5, False, 500):
        pairs = CapacitatedPartitionMatroid([[2 * i, 2 * i + 1] for i in range(rank)])
        M = AnyMatroid(2 * rank, rank, colorable=2)
        found = all_counterexamples(M, pairs, max_colors=2, freest=freest)
        seconds, verdicts = once(list, islice(found, most))
        yield [rank, freest, "the first " * bool(most) + str(len(verdicts)), duration(seconds)]

"""The sizes at which each conjecture is timed, each with its answer."""

from __future__ import annotations

from collections.abc import Iterator
from functools import partial

from sage_matcolor import check_rota, conjectures, pack

from .measure import Row
from .proofs import HEADER, statement_row

#: The name of a function of ``conjectures``, its arguments, and the answer.
QUICK = [
    ("generalized_rota", (3, 4), True),
    ("paper_bound", ([3, 3, 3], 3), True),
    ("aharoni_berger", (6, 2, 2, 2), False),
    *(("aharoni_berger", size, True) for size in [(8, 2, 2), (10, 2, 2), (9, 3, 3), (9, 2, 3)]),
    ("rainbow_cover", (3, 2), False),
    *(("rainbow_cover", (r,), True) for r in (4, 5)),
    *(("double_cover", (r,), True) for r in (3, 4)),
    ("gabow", (5,), True),
    *(("kajitani_ueno_miyano", size, True) for size in [(7, 3), (8, 4), (9, 3), (10, 5)]),
    *(("aharoni_kotlar_ziv", (n,), True) for n in (3, 4, 5)),
    *(("aharoni_kotlar_ziv", (n, n), False) for n in (2, 3, 4)),
    *(("wide_partition", (shape,), True) for shape in ([3, 3, 2], [4, 3, 2, 1], [4, 4, 3, 2])),
    *(("wide_partition", (shape,), False) for shape in ([2, 2, 1], [4, 4, 3, 3])),
    ("kahn", (2,), True),
    ("base_orderable", (3,), False),
    ("strong_coloring", (16, 2), True),
    ("matroid_and_graph", (6, 1), False),
    ("many_matroids", (7, 3, 2), True),
]
LONG = [
    ("aharoni_berger", (12, 2, 2), True),
    ("rainbow_cover", (6,), True),
    ("gabow", (6,), True),
    ("kahn", (3,), True),
]


def _rows(statements: list) -> Iterator[Row]:
    yield HEADER
    conjectures.rainbow_cover(3, 2)  # the imports
    for name, size, answer in statements:
        call = f"`{name}({', '.join(map(str, size))})`"
        yield statement_row(call, partial(getattr(conjectures, name), *size), answer=answer)


def rows() -> Iterator[Row]:
    yield from _rows(QUICK)


def record_rows() -> Iterator[Row]:
    yield from _rows(LONG)
    yield statement_row("`check_rota(5, girth=5)`", partial(check_rota, 5, girth=5), answer=True)
    for count in 2, 3:
        check = partial(check_rota, 5, question=pack, count=count)
        yield statement_row(f"`check_rota(5, question=pack, count={count})`", check, answer=True)

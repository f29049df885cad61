"""The sizes at which each conjecture is timed, each with its answer."""

from __future__ import annotations

from collections.abc import Iterator
from functools import partial
from typing import Any

from sage_matcolor import check_rota, conjectures, pack

from ..case import Case
from ..measure import (
    Row,
)
from .proofs import HEADER, Statement, cases_of_statements, statement_row


def conjecture(name: str, *size: Any, answer: bool, is_long: bool = False) -> Statement:
    """Return the statement that the function of this name in ``conjectures`` makes at this size."""
    title = f"`{name}({', '.join(map(str, size))})`"
    return Statement(title, partial(getattr(conjectures, name), *size), answer, is_long)


def _rota_packing(count: int) -> Statement:
    check = partial(check_rota, 5, question=pack, count=count)
    return Statement(f"`check_rota(5, question=pack, count={count})`", check, True, is_long=True)


QUICK = [
    conjecture("generalized_rota", 3, 4, answer=True),
    conjecture("paper_bound", [3, 3, 3], 3, answer=True),
    conjecture("aharoni_berger", 6, 2, 2, 2, answer=False),
    conjecture("aharoni_berger", 8, 2, 2, answer=True),
    conjecture("aharoni_berger", 10, 2, 2, answer=True),
    conjecture("aharoni_berger", 9, 3, 3, answer=True),
    conjecture("aharoni_berger", 9, 2, 3, answer=True),
    conjecture("rainbow_cover", 3, 2, answer=False),
    conjecture("rainbow_cover", 4, answer=True),
    conjecture("rainbow_cover", 5, answer=True),
    conjecture("double_cover", 3, answer=True),
    conjecture("double_cover", 4, answer=True),
    conjecture("gabow", 5, answer=True),
    conjecture("kajitani_ueno_miyano", 7, 3, answer=True),
    conjecture("kajitani_ueno_miyano", 8, 4, answer=True),
    conjecture("kajitani_ueno_miyano", 9, 3, answer=True),
    conjecture("kajitani_ueno_miyano", 10, 5, answer=True),
    conjecture("aharoni_kotlar_ziv", 3, answer=True),
    conjecture("aharoni_kotlar_ziv", 4, answer=True),
    conjecture("aharoni_kotlar_ziv", 5, answer=True),
    conjecture("aharoni_kotlar_ziv", 2, 2, answer=False),
    conjecture("aharoni_kotlar_ziv", 3, 3, answer=False),
    conjecture("aharoni_kotlar_ziv", 4, 4, answer=False),
    conjecture("wide_partition", [3, 3, 2], answer=True),
    conjecture("wide_partition", [4, 3, 2, 1], answer=True),
    conjecture("wide_partition", [4, 4, 3, 2], answer=True),
    conjecture("wide_partition", [2, 2, 1], answer=False),
    conjecture("wide_partition", [4, 4, 3, 3], answer=False),
    conjecture("kahn", 2, answer=True),
    conjecture("base_orderable", 3, answer=False),
    conjecture("strong_coloring", 16, 2, answer=True),
    conjecture("matroid_and_graph", 6, 1, answer=False),
    conjecture("many_matroids", 7, 3, 2, answer=True),
]
RECORDS = [
    conjecture("aharoni_berger", 12, 2, 2, answer=True, is_long=True),
    conjecture("rainbow_cover", 6, answer=True, is_long=True),
    conjecture("gabow", 6, answer=True, is_long=True),
    conjecture("kahn", 3, answer=True, is_long=True),
    Statement("`check_rota(5, girth=5)`", partial(check_rota, 5, girth=5), True),
    _rota_packing(2),
    _rota_packing(3),
]


def rows() -> Iterator[Row]:
    yield HEADER
    yield from map(statement_row, QUICK)


def cases() -> Iterator[Case]:
    return cases_of_statements(QUICK)


def record_rows() -> Iterator[Row]:
    yield HEADER
    yield from map(statement_row, RECORDS)


def record_cases() -> Iterator[Case]:
    return cases_of_statements(RECORDS)

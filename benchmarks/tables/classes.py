"""Statements that are true for all matroids, with and without a class or an excluded minor."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from functools import partial
from typing import Any

from passagemath_modules import matroids
from sage.rings.finite_rings.finite_field_constructor import GF

from sage_matcolor import check_rota, conjectures

from ..case import Case
from ..measure import Row, once
from .proofs import Statement, cases_of_statements

STATEMENTS = {
    "`check_rota(4)`": partial(check_rota, 4),
    "`gabow(5)`": partial(conjectures.gabow, 5),
    "`white(6, 3)`": partial(conjectures.white, 6, 3),
    "`rainbow_cover(5)`": partial(conjectures.rainbow_cover, 5),
    "`kajitani_ueno_miyano(10, 5)`": partial(conjectures.kajitani_ueno_miyano, 10, 5),
    "`aharoni_berger(10, 2, 2)`": partial(conjectures.aharoni_berger, 10, 2, 2),
}
HYPOTHESES = {
    "binary": {"binary": True},
    "graphic": {"graphic": True},
    "cographic": {"cographic": True},
    "GF(3)": {"field": GF(3)},
    "no U₂,₅": {"excluded_minors": [matroids.Uniform(2, 5)]},
}


def _statement(name: str, check: Callable[..., Any], hypothesis: str) -> Statement:
    return Statement(f"{name}, {hypothesis}", partial(check, **HYPOTHESES[hypothesis]), True)


def rows() -> Iterator[Row]:
    """Yield the time for all matroids, and how many times as long each hypothesis takes."""
    yield ["statement", "all matroids", *HYPOTHESES]
    for name, check in STATEMENTS.items():
        general = once(Statement(name, check, True).is_answered)
        runs = [once(_statement(name, check, hypothesis).is_answered) for hypothesis in HYPOTHESES]
        yield [name, general, *(f"{run.seconds / general.seconds:.1f}×" for run in runs)]


def cases() -> Iterator[Case]:
    name, check = next(iter(STATEMENTS.items()))
    return cases_of_statements(_statement(name, check, hypothesis) for hypothesis in HYPOTHESES)

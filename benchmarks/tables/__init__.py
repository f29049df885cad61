"""The tables of the manual's page on benchmarks, by the names that ``make bench ONLY=`` takes."""

from __future__ import annotations

from collections.abc import Callable, Iterable
from typing import NamedTuple

from ..case import Case
from ..measure import Row
from . import (
    arrangements,
    beside_cp_sat,
    beside_sage,
    classes,
    conjectures,
    counts,
    lists,
    methods,
    objectives,
    packings,
    polynomial,
    proofs,
    quality,
    reports,
    response,
    routes,
    scale,
    small_objectives,
    statements,
    sweeps,
)


class Table(NamedTuple):
    #: Measures us and the peers. The first row is the header.
    rows: Callable[[], Iterable[Row]]
    #: Lists our calls alone.
    cases: Callable[[], Iterable[Case]]
    #: Whether the calls run stages. A statement about all matroids hardly does.
    runs_stages: bool = True


TABLES = {
    "quality": Table(quality.rows, quality.cases),
    "speed": Table(beside_sage.rows, beside_sage.cases),
    "packing": Table(beside_sage.packing_rows, beside_sage.packing_cases),
    "options": Table(lists.rows, lists.cases),
    "literature": Table(lists.literature_rows, lists.literature_cases),
    "tight": Table(packings.tight_rows, packings.tight_cases),
    "loose": Table(packings.loose_rows, packings.loose_cases),
    "counts": Table(counts.rows, counts.cases),
    "arrangements": Table(arrangements.rows, arrangements.cases),
    "restated": Table(arrangements.restated_rows, arrangements.restated_cases),
    "cp-sat": Table(beside_cp_sat.rows, beside_cp_sat.cases),
    "reports": Table(reports.rows, reports.cases),
    "by-color": Table(reports.by_color_rows, reports.by_color_cases),
    "objectives": Table(objectives.rows, objectives.cases),
    "routes": Table(routes.rows, routes.cases),
    "small": Table(small_objectives.rows, small_objectives.cases),
    "polynomial": Table(polynomial.rows, polynomial.cases),
    "fractions": Table(polynomial.fraction_rows, polynomial.fraction_cases),
    "methods": Table(methods.rows, methods.cases),
    "scale": Table(scale.rows, scale.cases),
    "proofs": Table(proofs.rows, proofs.cases, runs_stages=False),
    "conjectures": Table(conjectures.rows, conjectures.cases, runs_stages=False),
    "records": Table(conjectures.record_rows, conjectures.record_cases, runs_stages=False),
    "statements": Table(statements.rows, statements.cases, runs_stages=False),
    "classes": Table(classes.rows, classes.cases, runs_stages=False),
    "listings": Table(statements.listing_rows, statements.listing_cases, runs_stages=False),
    "catalog": Table(sweeps.catalog_rows, sweeps.catalog_cases),
    "workers": Table(sweeps.worker_rows, sweeps.worker_cases),
    "response": Table(response.rows, response.cases),
}


def cases_in(tables: Iterable[str]) -> list[Case]:
    """Return the cases of these tables, with the name of its table in front of each name."""
    return [
        case._replace(name=f"{table}: {case.name}")
        for table in tables
        for case in TABLES[table].cases()
    ]

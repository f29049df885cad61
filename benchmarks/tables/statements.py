"""Statements with conditions, paths, graphs and lists, beside a plain SAT model."""

from __future__ import annotations

from collections.abc import Iterator
from functools import partial
from itertools import islice
from typing import Any, NamedTuple

from sage_matcolor import (
    AnyMatroid,
    CapacitatedPartitionMatroid,
    all_counterexamples,
    check_all_matroids,
    conjectures,
)

from ..case import Case
from ..measure import (
    SHORT_CAP,
    Row,
    duration,
    once,
    ratio,
)
from ..peers import sat_statements
from .proofs import Statement, cases_of_statements


def greene(rank: int, size: int, **options: Any) -> Any:
    """Check Greene's theorem that so many elements of a basis can be exchanged together."""
    from sage_matcolor import for_some_subset  # here, so that an older release can load this file

    A = set(range(rank))
    B = set(range(rank, 2 * rank))
    X = set(range(size))
    M = AnyMatroid(2 * rank, rank, independent=[A, B])
    claim = for_some_subset(B, lambda Y: M.is_basis(A - X | Y) & M.is_basis(B - Y | X), size=size)
    return check_all_matroids(M, claim=claim, **options)


class Modeled(NamedTuple):
    """A statement for which ``sat_statements`` has a function of the same name."""

    function: str
    size: tuple[int, ...]
    answer: bool
    is_long: bool = False

    def statement(self) -> Statement:
        check = greene if self.function == "greene" else getattr(conjectures, self.function)
        title = f"`{self.function}({', '.join(map(str, self.size))})`"
        return Statement(title, partial(check, *self.size), self.answer, self.is_long)


STATEMENTS = [
    Modeled("greene", (6, 3), True),
    Modeled("white", (5, 5), True),
    Modeled("white", (6, 2), True),
    Modeled("white", (6, 3), True),
    Modeled("white", (6, 4), True, is_long=True),
    Modeled("white", (6, 5), True, is_long=True),
    Modeled("white", (6, 6), True, is_long=True),
    Modeled("white", (5, 3, 4), False),
    Modeled("hamidoune", (5, 5), True),
    Modeled("hamidoune", (6, 2), True),
    Modeled("hamidoune", (6, 3), True),
    Modeled("hamidoune", (6, 4), True, is_long=True),
    Modeled("hamidoune", (6, 5), True, is_long=True),
    Modeled("hamidoune", (6, 6), True, is_long=True),
    Modeled("kotlar_ziv", (5, 3), True),
    Modeled("kotlar_ziv", (5, 5), True),
    Modeled("kotlar_ziv", (6, 3), True, is_long=True),
    Modeled("kotlar_ziv", (6, 6), True, is_long=True),
    Modeled("alternating_path", (5,), True),
    Modeled("matroid_and_graph", (8, 2), True),
    Modeled("matroid_and_graph", (12, 2), False),
    Modeled("list_coloring", (4,), True),
    Modeled("list_coloring", (5,), False),
]


def rows() -> Iterator[Row]:
    yield ["statement", "answer", "time", "plain model", "ratio"]
    for modeled in STATEMENTS:
        statement = modeled.statement()
        ours = once(statement.is_answered)
        build = partial(getattr(sat_statements, modeled.function), *modeled.size)
        peer = sat_statements.plain(build, max(SHORT_CAP, 1.5 * ours.seconds))
        assert peer.result in (None, statement.answer)
        yield [statement.name, str(statement.answer).lower(), ours, peer, ratio(peer, ours)]


def cases() -> Iterator[Case]:
    return cases_of_statements(modeled.statement() for modeled in STATEMENTS)


class Listing(NamedTuple):
    """The counterexamples to: two bases with paired elements split into two rainbow bases."""

    rank: int
    freest: bool
    #: The number after which the listing is broken off.
    most: int | None = None

    def number(self) -> int:
        pairs = CapacitatedPartitionMatroid([[2 * i, 2 * i + 1] for i in range(self.rank)])
        M = AnyMatroid(2 * self.rank, self.rank, colorable=2)
        found = all_counterexamples(M, pairs, max_colors=2, freest=self.freest)
        return len(list(islice(found, self.most)))


LISTINGS = [
    Listing(3, freest=False),
    Listing(4, freest=False),
    Listing(4, freest=True),
    Listing(5, freest=False, most=500),
]


def listing_rows() -> Iterator[Row]:
    yield ["rank", "`freest`", "counterexamples", "time"]
    for listing in LISTINGS:
        seconds, number = once(listing.number)
        shown = number if listing.most is None else f"the first {number}"
        yield [listing.rank, listing.freest, shown, duration(seconds)]


def listing_cases() -> Iterator[Case]:
    for listing in LISTINGS:
        name = f"rank {listing.rank}, freest={listing.freest}"
        is_long = listing.most is not None
        yield Case(name, lambda seed, listing=listing: listing.number, is_long)

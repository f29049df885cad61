"""``number_of_colorings`` on instances whose numbers are known."""

from __future__ import annotations

from collections.abc import Iterator
from functools import partial

from passagemath_graphs import graphs

from sage_matcolor import number_of_colorings

from ..case import Call, Case
from ..instances import designs
from ..instances.shuffling import as_conflicts
from ..measure import Row, once, ratio
from ..peers.sage_methods import dancing_links_partitions


def _grid(n: int, seed: int) -> Call:
    rows, columns, _ = designs.cyclic_square(n, seed)
    return partial(number_of_colorings, rows, columns)


def _factorizations(seed: int) -> Call:
    return partial(number_of_colorings, conflicts=as_conflicts(designs.complete_edges(10, seed)))


def _path(seed: int) -> Call:
    return partial(number_of_colorings, conflicts=graphs.PathGraph(100), max_colors=3)


def _square(seed: int) -> Call:
    return partial(number_of_colorings, designs.cyclic_square(9, seed))


WITHOUT_PEER = [
    Case("6 × 6 grid", partial(_grid, 6)),
    Case("7 × 7 grid", partial(_grid, 7)),
    Case("1-factorizations of K₁₀", _factorizations),
    Case("path on 100 vertices, 3 colors", _path),
]
SQUARE = Case("cyclic square, order 9", _square, is_long=True)


def rows() -> Iterator[Row]:
    yield ["what", "count", "time", "dancing links", "ratio"]
    for case in WITHOUT_PEER:
        run = once(case.prepare(0))
        yield [case.name, f"{int(run.result):,}", run, "", ""]
    ours = once(SQUARE.prepare(0))
    peer = once(dancing_links_partitions, 9)
    assert ours.result == peer.result
    yield [SQUARE.name, f"{peer.result:,}", ours, peer, ratio(peer, ours)]


def cases() -> list[Case]:
    return [*WITHOUT_PEER, SQUARE]

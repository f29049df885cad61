"""The whole public call, beside its peers."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from functools import partial
from typing import Any

from passagemath_graphs import graphs
from passagemath_modules import GF, QQ, Matroid, matroids

from sage_matcolor import color, examples

from . import peers
from .measure import Row, Timing, capped, typical, verdict

Build = Callable[[], tuple[Any, ...]]


def complete(n: int) -> tuple[Any]:
    return (Matroid(graphs.CompleteGraph(n)),)


def projective_space() -> tuple[Any]:
    return (matroids.PG(5, 2),)


def _optimum(*given: Any) -> int:
    coloring = color(*given, progress=False)
    assert coloring.is_optimal()
    return len(list(coloring))  # the classes are made on demand


def _row(work: str, build: Build, name: str, peer: Timing, target: int) -> Row:
    ours = typical(_optimum, build)
    ratio = peer.seconds / ours.seconds
    shown = ("over " if peer.result is None else "") + (
        f"{ratio:,.0f}×" if ratio > 10 else f"{ratio:.1f}×"
    )
    return [work, ours, name, peer, shown, f"{target}×, {verdict(ratio >= target)}"]


def rows() -> Iterator[Row]:
    yield ["work", "`color`", "peer", "its time", "ratio", "target"]
    for work, build in ("M(K₁₄)", partial(complete, 14)), ("PG(5,2)", projective_space):
        yield _row(work, build, "`partition()`", capped(peers.sage_partition, *build()), 1000)
    peer = capped(peers.roskind_tarjan, graphs.CompleteGraph(100))
    yield _row("K₁₀₀ into 50 trees", partial(complete, 100), "Roskind–Tarjan", peer, 100)
    trees = partial(examples.random_rota_trees, 14)
    yield _row(
        "Rota, trees, rank 14", trees, "plain CaDiCaL", capped(peers.plain_sat, *trees()), 100
    )
    yardstick = capped(peers.sage_partition, *complete(12))
    large: dict[str, Build] = {
        "Rota, GF(2), rank 100": partial(examples.random_rota, 100),
        "Rota, trees, rank 100": partial(examples.random_rota_trees, 100),
        "Rota, GF(101), rank 50": partial(examples.random_rota, 50, GF(101)),
        "Rota, ℚ, rank 40": partial(examples.random_rota, 40, QQ),
        "K₁₀₀, rainbow trees": partial(examples.rainbow_spanning_trees, 50),
    }
    for work, instance in large.items():
        yield _row(work, instance, "`partition()` on M(K₁₂)", yardstick, 1)

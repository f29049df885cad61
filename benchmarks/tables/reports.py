"""The default call on tight instances from papers and public reports, beside its peers."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from functools import partial
from itertools import accumulate, pairwise
from math import factorial
from random import Random
from typing import Any

from passagemath_graphs import Matroid, graphs, matroids

from sage_matcolor import (
    arrange,
    color,
    number_of_colorings,
    number_of_packings,
    pack,
    partition_matroids,
)

from ..case import Case, Family, cases_of, is_decided, optimum_by, refutation_by
from ..instances import designs, lists, reports
from ..instances.shuffling import (
    Cliques,
    as_conflicts,
    number_of_elements,
    random_numbering,
)
from ..measure import (
    CAP,
    Contest,
    Row,
    beside,
    capped,
    median_of_peer,
    middle,
    once,
    summary,
)
from ..peers import sage_methods
from ..peers.cp_sat import cp_sat


def _rank_constraints(partitions: Any) -> list[tuple[list[int], int]]:
    """Return the parts of these partition matroids, each with its capacity."""
    return [
        (sorted(part), int(capacity))
        for P in partitions
        for part, capacity in zip(P.parts(), P.capacities(), strict=True)
    ]


def _optimal(optimum: int, *given: Any, **arguments: Any) -> bool:
    """Return whether ``color`` reaches the known optimum and proves it."""
    found = color(*given, **arguments, progress=False)
    assert found.lower_bound() <= optimum <= len(found)
    return found.is_optimal()


def _by_theorem(optimum: int, given: Any) -> bool:
    """Return whether ``color`` reaches the known optimum, and had guaranteed to."""
    found = color(given, progress=False)
    return len(found) == found.guarantee() == optimum and found.is_optimal()


def _counts(expected: int | None, ask: Callable[..., Any], *given: Any, **arguments: Any) -> bool:
    """Count, and compare with the number if that is known."""
    found = ask(*given, **arguments, time_limit=CAP, progress=False)
    assert expected in (None, found), found
    return True


def _rooks(k: int, seed: int, as_lines: bool = False) -> Contest:
    given, sizes = reports.rooks(k, seed)
    if as_lines:
        lines = [range(*ends) for ends in pairwise(accumulate(sizes, initial=0))]
        ours = partial(arrange, given, cells=range(sum(sizes)), lines=lines, progress=False)
    else:
        ours = partial(color, given, sizes=sizes, progress=False)
    peer = partial(cp_sat, "constraints", sum(sizes), _rank_constraints(given), k, sizes)
    return Contest(ours, peer)


def _fifteen_schoolgirls(seed: int, by_conflicts: bool = False) -> Contest:
    cliques = designs.schoolgirls(15, 7, seed)
    one_set = partial(pack, count=1, size=35, progress=False)
    if by_conflicts:
        ours = partial(one_set, conflicts=as_conflicts(cliques))
    else:
        ours = partial(one_set, partition_matroids(cliques))
    return Contest(ours, partial(cp_sat, "exact cover", number_of_elements(cliques), cliques))


def _twelve_schoolgirls(seed: int) -> Contest:
    cliques = designs.schoolgirls(12, 5, seed)
    ours = refutation_by(pack, partition_matroids(cliques), count=1, size=20)
    return Contest(ours, partial(cp_sat, "one set", cliques, 20))


def _planted(share: float, seed: int) -> Contest:
    graph, parts, precoloring, ends = reports.planted_trees(300, 3, share, seed)
    ours = partial(_optimal, 3, graph, parts, precoloring=precoloring)
    constraints = _rank_constraints([parts])
    given = list(precoloring.items())
    peer = partial(cp_sat, "constraints", len(ends), constraints, 3, None, given, ends)
    return Contest(ours, peer)


def _rota(seed: int) -> Contest:
    task = lists.precolored_rota(100, 0.5, seed)
    return Contest(partial(_optimal, 100, task.matroids, **task.options))


def _cyclic_order(seed: int) -> Contest:
    graph = reports.complete_graph(7, seed, [(0, 7), (1, 7)])
    lines = [[(i + k) % 23 for k in range(7)] for i in range(23)]
    return Contest(refutation_by(arrange, graph, cells=range(23), lines=lines))


def _conflicts(build: Callable[[int], Cliques], optimum: int, seed: int) -> Contest:
    cliques = build(seed)
    ours = partial(_optimal, optimum, conflicts=as_conflicts(cliques))
    peer = partial(cp_sat, "coloring", number_of_elements(cliques), cliques, [], optimum)
    return Contest(ours, peer)


def _union(seed: int) -> Contest:
    G = graphs.CompleteGraph(24)
    G.relabel(random_numbering(G, Random(seed)))
    M = Matroid(G)
    union = M.union(M)
    return Contest(partial(_optimal, 6, union), partial(capped, union.partition))


def _laminar(seed: int) -> Contest:
    given, constraints = reports.laminar_pair(100, 20, seed)
    peer = partial(cp_sat, "constraints", 2000, constraints, 20)
    return Contest(partial(_by_theorem, 20, given), peer)


def _gammoids(seed: int) -> Contest:
    return Contest(partial(_by_theorem, 10, reports.gammoid_pair(30, 10, seed)))


def _duplexes(seed: int) -> Contest:
    given = reports.duplex_square(20, seed)
    peer = partial(cp_sat, "constraints", 400, _rank_constraints(given), 10)
    return Contest(partial(_optimal, 10, given), peer)


def _transversals(seed: int) -> Contest:
    given = designs.cyclic_square(13, seed)
    lines_at: list[list[int]] = [[] for _ in range(13 * 13)]
    for k, (line, _) in enumerate(_rank_constraints(given)):
        for x in line:
            lines_at[x].append(k)
    ours = partial(_counts, 1_030_367, number_of_packings, given, count=1)
    return Contest(ours, partial(once, sage_methods.dancing_links_covers, lines_at))


def _pairings(seed: int) -> Contest:
    expected = factorial(40) // factorial(20) // 2**20
    return Contest(partial(_counts, expected, number_of_colorings, matroids.Uniform(2, 40)))


def _golay(seed: int) -> Contest:
    # The code is its own dual, so the complement of each basis is one, and Sage can count those.
    code = reports.golay_code(seed)
    ours = partial(_counts, 695_520, number_of_colorings, code)
    return Contest(ours, partial(capped, code.bases_count))


def _code(length: int, field: int, seed: int) -> Contest:
    code = reports.random_code(length, field, seed)
    return Contest(partial(_counts, None, number_of_colorings, code))


def _tree_pairs(seed: int) -> Contest:
    graph = reports.complete_graph(8, seed)
    return Contest(partial(_counts, 3_540_401_760, number_of_packings, graph, count=2))


FAMILIES = {
    "rook placements, k = 24, by `sizes`": Family(partial(_rooks, 24), 10, "CP-SAT"),
    "rook placements, k = 24, by `arrange`": Family(
        partial(_rooks, 24, as_lines=True), 10, "CP-SAT"
    ),
    "rook placements, k = 60, by `sizes`": Family(partial(_rooks, 60), 3, "CP-SAT"),
    "15 schoolgirls, as matroids": Family(_fifteen_schoolgirls, 10, "CP-SAT"),
    "15 schoolgirls, as conflicts": Family(
        partial(_fifteen_schoolgirls, by_conflicts=True), 3, "CP-SAT"
    ),
    "12 schoolgirls cannot do 5 weeks": Family(_twelve_schoolgirls, 10, "CP-SAT"),
    "3 rainbow trees on 300 vertices, half given": Family(partial(_planted, 0.5), 10, "CP-SAT"),
    "the same, a fifth given": Family(partial(_planted, 0.2), 2, "CP-SAT", is_long=True),
    "Rota, rank 100, half given": Family(_rota, 1, is_long=True),
    "no cyclic order of K₇ and one more vertex": Family(_cyclic_order, 10),
    "a triple system on 19 points": Family(
        partial(_conflicts, designs.system_on_19, 11), 10, "CP-SAT"
    ),
    "the union of K₂₄ with itself": Family(_union, 10, "Sage's `partition`"),
    "two laminar matroids, 2,000 elements": Family(_laminar, 10, "CP-SAT"),
    "two gammoids, 300 elements": Family(_gammoids, 10),
    "duplexes, order 20": Family(_duplexes, 3, "CP-SAT"),
    "a parallelism of PG(3, 4)": Family(
        partial(_conflicts, partial(reports.projective_lines, 4), 21), 10, "CP-SAT"
    ),
    "count: transversals, order 13": Family(_transversals, 10, "dancing links"),
    "count: pairings of 40 elements": Family(_pairings, 10),
    "count: splits of the Golay code": Family(_golay, 10, "Sage's `bases_count`"),
    "count: splits of a random binary code of length 24": Family(partial(_code, 24, 2), 10),
    "count: splits of a random ternary code of length 20": Family(partial(_code, 20, 3), 3),
    "count: pairs of trees of K₈": Family(_tree_pairs, 3, is_long=True),
}


def _row(name: str, family: Family) -> Row:
    runs = [once(is_decided, family.build(seed).ours) for seed in range(family.seeds)]
    peer = None
    if family.peer:
        peer = median_of_peer(lambda seed: family.build(seed).peer())
    return [name, *summary(runs), family.peer, *beside(peer, runs)]


def rows() -> Iterator[Row]:
    yield ["instance", "decided", "median", "worst", "peer", "its time", "ratio"]
    for name, family in FAMILIES.items():
        yield _row(name, family)


def cases() -> Iterator[Case]:
    return cases_of(FAMILIES, lambda contest, seed: contest.ours)


BY_COLOR = {
    kind: Family(partial(reports.planted_by_color, 10_000, 20, kind), 3)
    for kind in ("graphic", "binary")
}


def by_color_rows() -> Iterator[Row]:
    yield ["10,000 elements", "20 matroids by color", "the first alone", "times as long"]
    for kind, family in BY_COLOR.items():
        seeds = range(family.seeds)
        together = middle([once(optimum_by(color, by_color=family.build(seed))) for seed in seeds])
        alone = middle([once(optimum_by(color, family.build(seed)[0])) for seed in seeds])
        yield [kind, together, alone, f"{together.seconds / alone.seconds:.1f}"]


def by_color_cases() -> Iterator[Case]:
    return cases_of(BY_COLOR, lambda given, seed: optimum_by(color, by_color=given))

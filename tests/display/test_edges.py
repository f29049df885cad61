"""No edge of a drawn graph passes behind a vertex that is not its end."""

from itertools import combinations

import numpy as np
import pytest
from helpers.session import sage
from test_display import lines

from sage_matcolor import CycleMatroid, color

ON_A_LINE = {v: (v, 0) for v in range(5)}
PARALLEL = [(0, 1), (1, 2), (2, 3), (3, 4), (0, 2), (0, 2), (2, 0), (0, 4), (0, 4)]
GRID = {v: divmod(v, 3) for v in range(9)}
#: The vertex 2 is not on the line from 0 to 1, but where one of the parallel edges would fan out.
BESIDE = {0: (0, 0), 1: (10, 0), 2: (5, 0.8)}

CASES = {
    "circle": (sage.graphs.CirculantGraph(24, [1, 2]), {"layout": "circular"}),
    "complete": (sage.graphs.CompleteGraph(16), {}),
    "line": (sage.graphs.CompleteGraph(5), {"pos": ON_A_LINE}),
    "grid": (sage.graphs.CompleteGraph(9), {"pos": GRID}),
    "parallel": (sage.Graph(PARALLEL, multiedges=True), {"pos": ON_A_LINE}),
    "directed": (sage.DiGraph(PARALLEL, multiedges=True), {"pos": ON_A_LINE}),
    "fan": (sage.Graph([(0, 1)] * 3 + [(0, 2)], multiedges=True), {"pos": BESIDE}),
    "large vertices": (sage.graphs.CompleteGraph(5), {"pos": ON_A_LINE, "vertex_size": 700}),
}


def drawn(picture):
    """Return the vertices, their radius, and many points on each edge, as complex numbers."""
    dots = [part for part in picture if "marker" in part.options()]
    vertices = np.concatenate([dot.xdata + 1j * dot.ydata for dot in dots])
    radius = min(dot.options()["markersize"] for dot in dots) ** 0.5 / 144
    edges = []
    for line in lines(picture):
        corners = np.array(line.xdata) + 1j * np.array(line.ydata)
        edges.append(np.interp(np.linspace(0, len(corners) - 1, 401), range(len(corners)), corners))
    return vertices, radius, edges


def assert_clear(picture, count):
    vertices, radius, edges = drawn(picture)
    assert len(edges) == count
    for edge in edges:
        distances = abs(edge[:, None] - vertices).min(axis=0)
        assert (distances < radius + 0.02).sum() == 2
    for first, second in combinations(edges, 2):
        is_parallel = {first[0], first[-1]} == {second[0], second[-1]}
        assert not is_parallel or abs(first[200] - second[200]) > 0.1


@pytest.mark.parametrize("case", CASES)
def test_edges_go_round_other_vertices(case):
    G, options = CASES[case]
    assert_clear(color(CycleMatroid(G)).plot("graph", show_legend=False, **options), G.size())


def test_conflicts_go_round_other_elements():
    G = sage.graphs.CompleteGraph(5)
    G.set_pos(ON_A_LINE)
    assert_clear(color(conflicts=G).plot(show_legend=False), 10)


def test_an_edge_with_a_free_way_is_straight():
    picture = color(CycleMatroid(sage.graphs.CompleteGraph(6))).plot()
    assert {len(line.xdata) for line in lines(picture)} == {2}

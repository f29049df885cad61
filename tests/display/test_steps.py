"""The picture of a step, and the example on which steps have long paths."""

from collections import Counter
from itertools import pairwise
from pathlib import Path

import networkx
import pytest
from helpers.session import sage
from test_display import AWKWARD, assert_legible, lines, texts

from sage_matcolor import CycleMatroid, color, coloring_steps, examples
from sage_matcolor.display.canvas import FAINT, PALETTE, tint

SAMPLES = Path(__file__).parent.parent / "samples"
START = {"x5": 0, "x3": 1, "x4": 1, "x1": 2, "x2": 2}


def last_step(*matroids, **options):
    *_, step = coloring_steps(*matroids, **options)
    return step


def notes(picture):
    return " ".join(texts(picture))


@pytest.mark.parametrize("length", [2, 3, 4, 9, 10, 11, 40])
def test_the_example_has_a_path_of_the_length_that_is_asked_for(length):
    M, P = examples.long_path(length)
    step = last_step(M, P)
    before, after = step.before(), step.after()
    assert sum(before.get(e) != after[e] for e in M.groundset()) == length
    for c in set(after.values()):
        members = [e for e in after if after[e] == c]
        assert networkx.is_forest(networkx.MultiGraph(M.edge(e)[:2] for e in members))
        assert len({e.lower() for e in members}) == len(members)
    assert len(set(after.values())) == 3 < len(color(M, P, algorithm="greedy"))


def test_no_shorter_path_would_do_in_the_example():
    """Color 0 is blocked throughout the strip. The digraph is built here from Sage's ranks."""
    M, P = examples.long_path(6)
    before = last_step(M, P).before()
    digraph = networkx.DiGraph()
    for c in 1, 2:
        S = {e for e in before if before[e] == c}
        for x in {e for e in M.groundset() if e.islower()} - S:
            if M.rank(S | {x}) > len(S):
                digraph.add_edge("a color", x)
            else:
                digraph.add_edges_from((y, x) for y in S if M.rank(S - {y} | {x}) == len(S))
    assert networkx.shortest_path_length(digraph, "a color", "c") == 6


def test_the_example_refuses_a_length_that_is_no_exchange():
    with pytest.raises(ValueError, match="length"):
        examples.long_path(1)


def test_a_graph_is_drawn_before_and_after_with_the_path_marked():
    step = last_step(*examples.long_path(4))
    picture = step.plot(edge_thickness=2.25, show_legend=False)
    assert_legible(step.plot())

    def hues(thickness):
        drawn = (line.options() for line in lines(picture))
        found = [line["rgbcolor"] for line in drawn if line["thickness"] == thickness]
        return [hue for hue in found if hue in (*PALETTE, FAINT)]

    path = sorted(step.path()[1:])
    others = sorted(step.after().keys() - set(path))
    assert hues(2.25) == [PALETTE[step.after()[e]] for e in others] * 2
    before = [PALETTE[step.before()[e]] if e != "c" else FAINT for e in path]
    assert hues(3.25) == before + [PALETTE[step.after()[e]] for e in path]
    shown = Counter(texts(picture))
    assert {shown[e] for e in path} == {3} and {shown[e] for e in others} == {2}


@pytest.mark.parametrize("field", [sage.QQ, sage.GF(2), sage.GF(3), sage.GF(7)])
def test_a_matrix_is_drawn_as_it_was_given(field):
    A = sage.matrix(field, [[1, 1, 0, 1, 1, 1], [1, 0, 1, 1, 2, 1], [0, 1, 2, 1, 0, 1]])
    step = last_step(sage.Matroid(matrix=A, groundset="uvwxyz"))
    columns = [
        text
        for name, column in zip("uvwxyz", A.columns(), strict=True)
        for text in (name, *map(str, column))
    ]
    picture = step.plot()
    assert texts(picture)[:50] == ["Before", *columns, "After", *columns]
    column_fills = [tint(PALETTE[step.after()[name]], 0.35) for name in "uvwxyz"]
    fills = [part.options().get("rgbcolor") for part in picture]
    assert [fill for fill in fills if fill in column_fills][-6:] == column_fills
    assert_legible(picture)


def test_the_blocked_arcs_are_those_of_the_papers_example():
    """Color 2 holds the partners of x3 and of x6."""
    picture = last_step(*examples.paper_example_2(), start=START).plot()
    places = {part.string: (part.x, part.y) for part in picture if hasattr(part, "string")}

    def nearest(x, y):
        return min(places, key=lambda text: abs(complex(*places[text]) - complex(x, y)))

    dotted = [line for line in lines(picture) if line.options()["linestyle"] == "dotted"]
    assert sorted(nearest(line.xdata[-1], line.ydata[-1]) for line in dotted) == ["x3", "x6"]


STEPS = {
    "graph": lambda: last_step(sage.Matroid(sage.graphs.WheelGraph(5)), lists=lambda e: ["r", "b"]),
    "conflicts": lambda: last_step(
        sage.matroids.Uniform(2, 5), conflicts=sage.graphs.CycleGraph(5)
    ),
    "laminar": lambda: last_step(*examples.paper_example_2(), start=START),
    "grid": lambda: last_step(*examples.affine_plane(2)),
    "classes": lambda: last_step(sage.Matroid(groundset=range(8), circuits=[range(5)])),
}


@pytest.mark.parametrize("view", STEPS)
def test_the_view_is_that_of_a_coloring_also_after_loading(view):
    step = STEPS[view]()
    assert texts(step.plot()) == texts(step.plot(view))
    assert texts(step.plot()) == texts(sage.loads(sage.dumps(step)).plot())
    assert_legible(step.plot())


def test_released_steps_are_drawn():
    steps = [sage.load(str(SAMPLES / "by-module-1.sobj"))[1]]
    for path in sorted(SAMPLES.glob("objects-*.sobj")):
        stored = sage.load(str(path)).get("step")
        if stored is not None:
            steps.append(stored[0] if isinstance(stored, tuple) else stored)
    assert len(steps) >= 3  # each release may add a sample
    for step in steps:
        shown = Counter(texts(step.plot()))
        assert shown["After"] == shown["layer 1"] == 1 and shown[str(step.element())] >= 1
        assert "layer 1" in texts(step.plot("digraph"))


def test_a_step_whose_matroid_could_not_be_stored_shows_its_path():
    M = sage.Matroid(groundset=range(40), rank_function=lambda X: min(20, len(X)))
    loaded = sage.loads(sage.dumps(last_step(M)))
    assert "only the path is shown" in notes(loaded.plot())
    with pytest.raises(ValueError, match="does not hold"):
        loaded.plot("digraph")


def test_a_large_step_shows_its_path():
    step = last_step(*examples.long_path(32))
    path = list(map(str, step.path()))
    assert set(pairwise(path)) <= set(pairwise(texts(step.plot())))
    with pytest.raises(ValueError, match="at most 120 elements and colors"):
        step.plot("digraph")


def test_of_many_colors_only_those_on_the_path_have_a_hue():
    step = last_step(sage.matroids.Uniform(1, 40))
    assert {text for text in texts(step.plot()) if text.startswith("color")} == {"color 39"}
    assert "with no exchange" in notes(step.plot())


def test_odd_labels_stay_text(tmp_path):
    edges = sage.graphs.CompleteGraph(4).edges(labels=False, sort=True)
    M = CycleMatroid([(*edge, label) for edge, label in zip(edges, AWKWARD, strict=True)])
    picture = last_step(M, lists=lambda e: AWKWARD[2:4]).plot()
    assert set(AWKWARD) <= {text.replace(r"\$", "$") for text in texts(picture)}
    assert_legible(picture)


def test_the_options_of_a_step():
    step = STEPS["graph"]()
    for colors in ["red", "black"], {0: "red", 1: "black"}, {"b": "red", "r": "black"}:
        hues = {line.options()["rgbcolor"] for line in lines(step.plot(colors=colors, figsize=5))}
        assert "#ff0000" in hues and hues.isdisjoint(PALETTE)
    with pytest.raises(ValueError, match="it needs a linear matroid"):
        step.plot("matrix")
    with pytest.raises(ValueError, match="pos is an option for a graph"):
        STEPS["classes"]().plot(pos={})

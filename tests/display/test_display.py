"""Pictures and tables."""

import re
import shutil
import subprocess
from collections import Counter
from html.parser import HTMLParser
from itertools import combinations

import pytest
from helpers.session import sage

from sage_matcolor import (
    CapacitatedPartitionMatroid,
    CycleMatroid,
    LaminarMatroid,
    color,
    coloring_steps,
    examples,
    pack,
    rota_grid,
)
from sage_matcolor.display.canvas import PALETTE
from sage_matcolor.display.configuration import configuration
from sage_matcolor.display.graphs import laid_out

# isort: split
from matplotlib.backends.backend_agg import FigureCanvasAgg
from sage.plot.graphics import Graphics

AWKWARD = ["<b>x</b>", "a_1", "$5 and $6", r"\frac{", "50% & #1", "x^~}"]
NAMED = sage.Graph({"ann": ["bob", "cy", "di"], "bob": ["cy", "di"], "eve": ["flo"]})
AWKWARD_MATROID = CapacitatedPartitionMatroid([AWKWARD], 3)

COLORINGS = {
    "graph": lambda: color(sage.Matroid(NAMED)),
    "forests": lambda: color(sage.matroids.CompleteGraphic(18)),
    "conflicts": lambda: color(examples.happy_dean()[0], conflicts=examples.happy_dean_conflicts()),
    "geometry": lambda: color(sage.matroids.PG(2, 2)),
    "laminar": lambda: color(*examples.paper_example_1()),
    "grid": lambda: color(*examples.random_rota(5)),
    "classes": lambda: color(sage.matroids.PG(4, 2)),
}


def texts(picture):
    return [part.string for part in picture if hasattr(part, "string")]


def assert_legible(picture):
    """Render it, and measure the labels as they are drawn."""
    assert isinstance(picture, Graphics)
    settings = {k: v for k, v in picture._extra_kwds.items() if k != "axes"}
    figure = picture.matplotlib(axes=False, aspect_ratio=1, **settings)
    canvas = FigureCanvasAgg(figure)
    figure.tight_layout()
    canvas.draw()
    boxes = [
        (t.get_text(), t.get_window_extent(canvas.get_renderer())) for t in figure.axes[0].texts
    ]
    assert boxes and [(a, b) for (a, A), (b, B) in combinations(boxes, 2) if A.overlaps(B)] == []


@pytest.mark.parametrize("view", COLORINGS)
def test_the_natural_view_is_picked_and_legible(view):
    coloring = COLORINGS[view]()
    assert texts(coloring.plot()) == texts(coloring.plot(view))
    assert_legible(coloring.plot())
    assert_legible(coloring.plot(certificate=True))


def test_a_graph_has_the_users_vertices_and_a_colored_line_for_each_edge():
    coloring = color(sage.Matroid(NAMED))
    picture = coloring.plot()
    assert set(NAMED) <= set(texts(picture))
    hues = Counter(p.options()["rgbcolor"] for p in picture if type(p).__name__ == "Line")
    assert hues == {PALETTE[i]: len(forest) + 1 for i, forest in enumerate(coloring)}


def test_the_dense_set_is_highlighted():
    G = sage.graphs.LollipopGraph(5, 3)
    picture = color(sage.Matroid(G)).plot(certificate=True)
    assert (
        sum(p.options().get("rgbcolor") == "#000000" for p in picture if type(p).__name__ == "Line")
        == 10
    )


def test_a_view_that_does_not_suit_says_why():
    coloring = color(sage.matroids.Uniform(2, 4))
    with pytest.raises(ValueError, match="it needs a graphic matroid"):
        coloring.plot("graph")
    with pytest.raises(ValueError, match="did you mean 'forests'"):
        coloring.plot("forest")


def test_other_pictures_are_legible():
    assert_legible(rota_grid([sage.identity_matrix(3)] * 4).plot())
    assert_legible(color(sage.matroids.Uniform(0, 0)).plot())
    assert_legible(sage.loads(sage.dumps(color(*examples.k4_obstruction()))).plot())
    for step in coloring_steps(*examples.paper_example_2()):
        assert_legible(step.plot())


def height(points, triple):
    a, b, c = (complex(*points[i]) for i in triple)
    return abs(((b - a).conjugate() * (c - a)).imag) / max(abs(a - b), abs(b - c), abs(a - c))


@pytest.mark.parametrize(
    "name, bent", [("Fano", 1), ("NonFano", 0), ("Pappus", 0), ("NonPappus", 0)]
)
def test_lines_are_straight_where_the_real_plane_allows(name, bent):
    M = getattr(getattr(sage.matroids, "catalog", None) or sage.matroids.named_matroids, name)()
    elements = sorted(M.groundset())
    lines = sorted(sorted(map(elements.index, F)) for F in M.flats(2) if len(F) > 2)
    points = configuration(len(elements), lines)
    straight = [list(T) for T in combinations(range(len(elements)), 3) if height(points, T) < 0.03]
    assert len([line for line in lines if line not in straight]) == bent
    assert len([T for T in straight if T not in lines]) == (name == "NonPappus")


@pytest.mark.parametrize(
    "G", [sage.graphs.Grid2dGraph(4, 5), sage.graphs.CycleGraph(4), sage.graphs.CycleGraph(9)]
)
def test_grids_and_cycles_are_drawn_without_crossings(G):
    order = sorted(G, key=lambda v: str(v)[::-1] if G.order() > 4 else v % 2)
    edges = [(order.index(u), order.index(v)) for u, v in G.edge_iterator(labels=False)]
    z = [complex(*point) for point in laid_out(len(order), edges)]

    def separates(e, f):
        u, v = (((z[e[1]] - z[e[0]]).conjugate() * (z[w] - z[e[0]])).imag for w in f)
        return u * v < -1e-9

    assert not any(separates(e, f) and separates(f, e) for e, f in combinations(edges, 2))


def test_awkward_labels_stay_text_in_pictures(tmp_path):
    L = LaminarMatroid(AWKWARD, [(AWKWARD[:3], 1)])
    for view in ("laminar", "classes", "grid"):
        picture = color(L, AWKWARD_MATROID, lists=lambda e: AWKWARD).plot(view)
        assert_legible(picture)
        assert set(AWKWARD) <= {text.replace(r"\$", "$") for text in texts(picture)}
        picture.save(str(tmp_path / "picture.png"))


class Cells(HTMLParser):
    def __init__(self, html):
        super().__init__()
        self.tags, self.text = Counter(), ""
        self.feed(html)

    def handle_starttag(self, tag, attributes):
        self.tags[tag] += 1

    def handle_data(self, data):
        self.text += data


TABLES = [
    lambda: color(AWKWARD_MATROID, lists=lambda e: AWKWARD),
    lambda: rota_grid([AWKWARD[:3], AWKWARD[3:]], matroid=AWKWARD_MATROID),
]


@pytest.mark.parametrize("make", TABLES)
def test_awkward_labels_stay_text_in_html_and_latex(make):
    cells = Cells(make()._repr_html_())
    assert "b" not in cells.tags and all(label in cells.text for label in AWKWARD)
    latex = str(sage.latex(make()))
    assert r"a}\_\text{1" in latex and r"\backslash \text{frac}\{" in latex
    assert r"\$\text{5 and }\$" in latex and r"\text{50}\%\text{ }\&\text{ }\#" in latex


@pytest.mark.skipif(not shutil.which("pdflatex"), reason="pdflatex is not installed")
@pytest.mark.parametrize("make", TABLES)
def test_latex_compiles(make, tmp_path):
    source = r"\documentclass{article}\usepackage{amsmath}\begin{document}\[%s\]\end{document}"
    (tmp_path / "table.tex").write_text(source % sage.latex(make()))
    done = subprocess.run(
        ["pdflatex", "-halt-on-error", "table"], cwd=tmp_path, capture_output=True
    )
    assert done.returncode == 0, done.stdout


def test_the_screen_abbreviates_a_table_and_latex_does_not():
    M, P = examples.random_rota(40)
    for result in (color(M, P), rota_grid(P.parts(), matroid=M)):
        cells = Cells(result._repr_html_())
        assert cells.tags["tr"] == 21 and "…" in cells.text and len(cells.text) < 3000
        assert set(re.findall(r"\d+", sage.latex(result))) == set(map(str, range(1600)))
        assert len(repr(result)) < 100


def test_sage_objects_are_set_as_mathematics():
    latex = str(sage.latex(rota_grid([sage.identity_matrix(sage.QQ, 2) / 3] * 2)))
    assert r"\frac{1}{3}" in latex and r"\text{(" not in latex
    mixed = color(CapacitatedPartitionMatroid([[("a_1", sage.QQ(1) / 2)]]))
    assert r"\left(\text{a}\_\text{1}, \frac{1}{2}\right)" in sage.latex(mixed)


def lines(picture):
    return [part for part in picture if type(part).__name__ == "Line"]


def test_rainbow_trees_are_seen_to_be_rainbow():
    hues = Counter(
        line.options()["rgbcolor"]
        for line in lines(color(*examples.rainbow_spanning_trees(4)).plot())
    )
    assert hues == dict.fromkeys(PALETTE[:7], 4 + 1)  # once in each tree, and in the legend


def test_a_large_grid_shows_its_permutations():
    grid = rota_grid([sage.identity_matrix(13)] * 13)
    assert Counter(texts(grid.plot())) >= Counter(
        str(j) for row in grid.permutations() for j in row
    )
    assert_legible(grid.plot())


def test_the_options_of_sages_graph_plots():
    coloring = color(sage.Matroid(sage.graphs.CycleGraph(4)))
    pos = {v: (v, v * v) for v in range(4)}
    picture = coloring.plot(pos=pos, colors=["red", "black"], edge_thickness=7, vertex_size=50)
    x, y = zip(
        *((part.x, part.y) for part in picture if getattr(part, "string", "") in list("0123")),
        strict=True,
    )
    assert sorted(round(9 * b / max(y)) for b in y) == [0, 1, 4, 9] and len(set(x)) == 4
    thick = {
        line.options()["rgbcolor"] for line in lines(picture) if line.options()["thickness"] == 7
    }
    assert thick == {"#ff0000", "#000000"}
    assert "0" not in texts(coloring.plot(vertex_labels=False, layout="circular"))
    assert set("abcd") <= set(texts(coloring.plot(vertex_labels=dict(enumerate("abcd")))))
    assert "(0, 1)" in texts(coloring.plot("forests", edge_labels=True))
    for options, fault in [
        ({"vertex_lables": False}, "no option 'vertex_lables' .did you mean 'vertex_labels'"),
        ({"pos": {0: (0, 0)}}, "no pair of coordinates for 1"),
        ({"layout": "round"}, "unknown layout 'round'"),
        ({"colors": ["red"]}, "needs 2 colors"),
        ({"colors": {0: "red", 1: "rde"}}, "'rde' in colors is no color"),
        ({"vertex_size": "big"}, "vertex_size must be a number"),
        ({"view": "classes", "pos": pos}, "pos is an option for a graph"),
    ]:
        with pytest.raises((TypeError, ValueError), match=fault):
            coloring.plot(**options)


def test_a_picture_leaves_sages_random_state_alone():
    coloring = color(sage.Matroid(sage.graphs.Grid2dGraph(3, 3)))
    sage.set_random_seed(5)
    expected = sage.ZZ.random_element(10**9)
    sage.set_random_seed(5)
    coloring.plot()
    assert sage.ZZ.random_element(10**9) == expected


def test_packings_and_certificates_have_every_view():
    pairs = CapacitatedPartitionMatroid([[0, 1], [2, 3], [4, 5, 6]])
    for view, result in {
        "graph": pack(CycleMatroid(NAMED)),
        "forests": pack(*examples.k4_obstruction()),
        "conflicts": pack(conflicts=sage.graphs.PetersenGraph(), size=4),
        "geometry": pack(sage.matroids.Uniform(3, 7), pairs),
        "laminar": pack(*examples.paper_example_1(), size=2, count=1),
        "grid": pack(pairs),
        "classes": pack(pairs, size=4),
    }.items():
        assert_legible(result.plot(view, certificate=True))
        assert_legible(result.certificate().plot(view))
        assert "left over" in Cells(result._repr_html_()).text and "array" in sage.latex(result)


def test_a_plane_with_no_real_drawing_is_a_table():
    picture = color(sage.matroids.PG(2, 3)).plot()
    assert_legible(picture)
    assert sum(len(line.xdata) == 4 and len(set(line.xdata)) == 1 for line in lines(picture)) == 13


@pytest.mark.parametrize("view", ["graph", "forests"])
def test_nothing_collides_at_the_width_of_a_column(view):
    coloring = color(*examples.rainbow_spanning_trees(3))
    assert_legible(coloring.plot(view, figsize=4))
    assert_legible(coloring.plot(view, figsize=[3, 3]))


def test_each_option_works_or_is_refused_by_name():
    coloring = color(sage.Matroid(NAMED))
    assert "color 0" in texts(coloring.plot()) and "color 0" not in texts(
        coloring.plot(show_legend=False)
    )
    large = coloring.plot(fontsize=20)
    assert {t.get_fontsize() for t in large.matplotlib(**large._extra_kwds).axes[0].texts} == {20}
    assert {line.options()["linestyle"] for line in lines(coloring.plot(edge_style=":"))} == {
        "dotted"
    }
    dots = [
        p.options()
        for p in coloring.plot(vertex_color="red", vertex_shape="s")
        if "marker" in p.options()
    ]
    assert [(dot["facecolor"], dot["marker"]) for dot in dots] == [("#ff0000", "s")]
    for name in "edge_color", "legend_options", "tree_root":
        with pytest.raises(TypeError, match=f"no option '{name}'"):
            coloring.plot(**{name: 0})


def test_the_classes_stay_apart_in_gray():
    picture = color(sage.matroids.CompleteGraphic(8)).plot()
    assert len({line.options()["linestyle"] for line in lines(picture)}) == 4
    picture = color(conflicts=sage.graphs.CompleteGraph(4)).plot()
    assert len({p.options()["marker"] for p in picture if "marker" in p.options()}) == 4


def test_a_certificates_picture_lists_its_sets():
    shown = texts(color(*examples.k4_obstruction()).certificate().plot())
    assert shown.count("matroid 2: at most 1 of") == 3 and "at least 3 colors" in " ".join(shown)

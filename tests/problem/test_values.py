"""The ways to give costs and weights, and numbers of all kinds among them."""

from decimal import Decimal
from fractions import Fraction

import networkx as nx
import numpy as np
import pytest
from helpers.session import sage

import sage_matcolor as sm
from sage_matcolor import BicircularMatroid, CycleMatroid, color, pack
from sage_matcolor.core.basics import monitor

U = sage.matroids.Uniform
TRIANGLE = [(0, 1, 5), (1, 2, 5), (0, 2, 2)]


def total(*costs):
    return pack(U(len(costs), len(costs)), count=1, costs=costs.__getitem__)


@pytest.mark.parametrize("matrix", [sage.matrix, np.array])
def test_a_matrix_is_indexed_like_the_function(matrix):
    rows = [[1, 20], [300, 5], [7, 9]]
    assert color(U(3, 3), max_colors=2, costs=matrix(rows)).objective() == 13
    with pytest.raises(ValueError, match="transpose it"):
        color(U(2, 2), max_colors=3, costs=matrix(rows))
    with pytest.raises(ValueError, match="numbered from 0"):
        color(U(3, 3), sizes={"a": 1, "b": 2}, costs=matrix(rows))
    square = matrix([[9, 1, 9], [9, 9, 1], [1, 9, 9]])
    with pytest.raises(ValueError, match="square matrix"):
        color(U(1, 3), max_colors=3, costs=square)
    found = sm.arrange(U(3, 3), cells=range(3), lines=[], costs=square)
    assert found.to_dict() == {0: 1, 1: 2, 2: 0}


def test_a_matrix_of_distances():
    M = sage.Matroid(sage.graphs.CompleteGraph(3))
    distances = sage.matrix([[0, 5, 2], [5, 0, 4], [2, 4, 0]])
    assert pack(M, count=1, costs=distances).objective() == 6
    assert color(M, max_colors=2, weights=distances, balance="max_min").objective() == 5
    with pytest.raises(ValueError, match="symmetric"):
        pack(M, count=1, costs=sage.matrix(3, range(9)))
    with pytest.raises(ValueError, match="no pair of a row and a column"):
        pack(U(2, 3), count=1, costs=distances)


def test_symbolic_functions_keep_the_order_of_their_arguments():
    SR = pytest.importorskip("sage.symbolic.ring").SR
    e, c = SR.var("e"), SR.var("c")
    formula = e**2 / 2 + 10 * c
    assert color(U(4, 4), max_colors=2, costs=formula.function(e, c)).objective() == 7
    assert color(U(4, 4), max_colors=2, costs=formula.function(c, e)).objective() == 60
    assert "cost is 0.5 " in repr(pack(U(2, 4), count=1, costs=0.5 * e))
    weights = {"a": e + 1, "b": (4 - e).function(e)}
    assert color(U(2, 4), weights=weights, balance="max_min").objective() == 7
    with pytest.raises(TypeError, match="which variable is what"):
        color(U(4, 4), max_colors=2, costs=formula)
    with pytest.raises(TypeError, match="is no number"):
        pack(CycleMatroid(TRIANGLE), count=1, costs=e)
    with pytest.raises(ValueError, match="cost of 2 must be a finite rational"):
        pack(U(2, 4), count=1, costs=e.sqrt())


def weighted_networkx(kind):
    G = kind()
    G.add_weighted_edges_from(TRIANGLE)
    return G


@pytest.mark.parametrize(
    "graph",
    [
        lambda: TRIANGLE,
        lambda: sage.Graph(TRIANGLE),
        lambda: sage.Graph([(u, v, {"weight": w}) for u, v, w in TRIANGLE]),
        lambda: weighted_networkx(nx.Graph),
        lambda: weighted_networkx(nx.MultiGraph),
    ],
)
def test_the_labels_of_edges(graph):
    M = CycleMatroid(graph())
    assert pack(M, count=1, costs="weight").objective() == 7
    assert pack(M.delete([(0, 2)]), count=1, costs="weight").objective() == 10
    assert pack(BicircularMatroid(graph()), count=1, costs="weight").objective() == 12
    assert color(M, max_colors=2, weights="weight", balance="max_min").objective() == 5
    assert sm.arrange(M, cells="a", lines=[], costs="weight").objective() == 2
    with pytest.raises(ValueError, match="have that attribute"):
        pack(M, count=1, costs="length")


def test_sages_graphic_matroid_gives_labels_only_if_it_kept_them():
    distinct = sage.Graph([(0, 1, sage.Integer(5)), (1, 2, 4.5), (0, 2, sage.Integer(2))])
    assert pack(sage.Matroid(distinct), count=1, costs="weight").objective() == 6.5
    for G in sage.Graph(TRIANGLE), sage.Graph([*TRIANGLE, (0, 1, 5)], multiedges=True):
        with pytest.raises(ValueError, match=r"CycleMatroid\(G\) keeps them"):
            pack(sage.Matroid(G), count=1, costs="weight")


@pytest.mark.parametrize(
    "number", [float, sage.RR, sage.RDF, Decimal, np.float32, sage.RealField(99)]
)
def test_decimals_print_as_decimals(number):
    found = total(number("1.25"), number("342.07"))
    for result in found, sage.loads(sage.dumps(found)):
        assert result.objective() == sage.QQ((8583, 25))
        proof = sage.loads(sage.dumps(result.certificate()))
        for text in repr(result), result.explain(), repr(proof), proof.explain(), sage.latex(proof):
            assert "343.32" in text and "8583" not in text


def test_other_totals_print_exactly():
    assert "is -0.05 " in repr(total(-0.25, 0.2))
    assert "is 3 " in repr(total(1.5, 1.5))
    assert "is 5/4 " in repr(total(Fraction(5, 4)))
    assert "is 5/6 " in repr(total(0.5, Fraction(1, 3)))


def test_no_digit_of_a_float_is_lost():
    for number in sage.RR, float, sage.RealField(60):
        assert total(number(10**15 + 1)).objective() == 10**15 + 1
    assert total(sage.RR(2**60)).objective() == 2**60
    assert total(sage.RR(10**14) + 0.25).objective() == 10**14 + sage.QQ((1, 4))
    assert total(1e23).objective() == 10**23
    assert total(sage.RR("1e5000")).objective() == sage.Integer(10) ** 5000
    with pytest.raises(ValueError, match="finite"):
        total(sage.RR("NaN"))


HUGE = 10**5000


@pytest.mark.parametrize(
    "unit", [1, sage.Integer(1), sage.QQ((1, 3)), Fraction(1, HUGE + 7)], ids=type
)
def test_costs_of_5000_digits(unit, tmp_path):
    def cost(e):
        return (HUGE + e * e) * unit

    expected = {"costs": (4 * HUGE + 14) * unit, "weights": (2 * HUGE + 5) * unit}
    for name, more in ("costs", {}), ("weights", {"balance": "max_min"}):
        arguments = {"count": 2, name: cost, **more}
        found = [pack(U(2, 4), **arguments)]
        found.append(sage.loads(sage.dumps(found[0])))
        for _ in "written", "read":
            found += sm.sweep([U(2, 4)], question=pack, checkpoint=tmp_path / name, **arguments)
        for result in found:
            assert result.objective() == sage.QQ(expected[name]) and result.certificate().verify()
            assert str(result.objective()) in result.explain() and sage.latex(result)


def test_errors_about_huge_numbers_name_their_cause():
    with pytest.raises(ValueError, match="add up to 1000"):
        color(U(2, 4), sizes=[HUGE])
    with pytest.raises(ValueError, match="max_colors must be at least 0"):
        color(U(2, 4), max_colors=-HUGE)
    with pytest.raises(TypeError, match="cost of 0 must be an integer"):
        total([HUGE])
    assert len(color(U(2, 4), max_colors=HUGE, time_limit=HUGE)) == 2


def test_reading_the_costs_heeds_the_time_limit(monkeypatch):
    asked = []

    def cost(e, c):
        asked.append(e)
        return 1

    monkeypatch.setattr(monitor, "monotonic", lambda: len(asked) / 100)
    with pytest.raises(sm.SearchLimitError, match="while the costs or the weights were read"):
        color(U(50, 100), max_colors=100, costs=cost, time_limit=5)
    assert len(asked) < 1000


def test_equal_classes_are_as_many_as_max_colors_of_those_that_weights_name():
    weights = {c: (lambda e: e + 1) for c in "abc"}
    found = color(U(2, 4), weights=weights, balance="max_min", max_colors=2, sizes="equal")
    assert found.objective() == 5 and found.is_optimal() and found.certificate().verify()

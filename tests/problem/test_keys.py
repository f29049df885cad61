"""Whatever has keys is read by them, or refused."""

import networkx as nx
import pytest
from helpers.session import sage

import sage_matcolor as sm
from sage_matcolor import CapacitatedPartitionMatroid, CycleMatroid, color, pack

U = sage.matroids.Uniform
Family = sage.Family


class Keyed:
    """It has only keys and items by key, and runs through its values."""

    def __init__(self, entries):
        self.entries = entries

    def keys(self):
        return list(self.entries)

    def __getitem__(self, key):
        return self.entries[key]

    def __iter__(self):
        return iter(self.entries.values())


def series(*arguments, **options):
    return pytest.importorskip("pandas").Series(*arguments, **options)


def lazy_family(entries):
    return Family(list(entries), entries.__getitem__, lazy=True)


@pytest.fixture(params=[Family, lazy_family, series, Keyed])
def keyed(request):
    return request.param


def test_sizes_keep_their_keys(keyed):
    assert color(U(3, 4), sizes=keyed({1: 3, 0: 1}), costs=lambda e, c: c).objective() == 3


def test_arguments_of_a_coloring(keyed):
    expected = {2: "a", 0: "b", 1: "c"}
    lists = {e: [c] for e, c in expected.items()}
    assert color(U(1, 3), lists=keyed(lists)).to_dict() == expected
    assert color(U(1, 2), precoloring=keyed({1: 5, 0: 7})).to_dict() == {0: 7, 1: 5}
    assert sm.as_coloring(keyed(expected), U(1, 3)).to_dict() == expected
    shares = color(by_color=keyed({1: U(3, 4), 0: U(1, 4)}))
    assert list(map(len, shares)) == [1, 3]
    rainbow = sm.rainbow_partition(U(3, 3), keyed({2: "x", 1: "y", 0: "y"}))
    assert len(rainbow) == 2 and rainbow.color_of(0) != rainbow.color_of(1)


def test_costs_and_weights(keyed):
    assert list(pack(U(1, 3), count=1, costs=keyed({2: 1, 1: 5, 0: 9}))[0]) == [2]
    costs = keyed({(1, 1): 1, (1, 0): 20, (0, 1): 300, (0, 0): 4000})
    assert color(U(1, 2), max_colors=2, costs=costs).objective() == 320
    weights = {"b": keyed({1: 7, 0: 1}), "a": keyed({1: 2, 0: 5})}
    assert color(U(1, 2), weights=Family(weights), balance="max_min").totals() == [5, 7]


def test_cells_and_grids(keyed):
    found = sm.arrange(U(2, 2), cells=keyed({1: [0], 0: [1]}), lines=[[0, 1]])
    assert found.to_dict() == {0: 1, 1: 0}
    bases = keyed({1: [2, 3], 0: [0, 1]})
    grid = sm.rota_grid(bases, U(2, 4), precoloring=keyed({(0, 0): 1, (1, 0): 0}))
    assert [list(row) for row in grid.rows()] == [[1, 0], [2, 3]]


def test_arguments_of_matroids(keyed):
    capacities = keyed({1: 1, 0: 2})
    assert CapacitatedPartitionMatroid(["abc", "de"], capacities).capacities() == [2, 1]
    named = CapacitatedPartitionMatroid(keyed({"x": "abc", "y": "de"}), keyed({"y": 1, "x": 2}))
    assert (named.rank("abc"), named.rank("de")) == (2, 1)
    by_key = CapacitatedPartitionMatroid.from_function("abc", keyed({"c": 1, "a": 0, "b": 0}))
    assert by_key.parts() == [{"a", "b"}, {"c"}]
    assert sm.LaminarMatroid("abc", keyed({"ab": 1})).rank() == 2


@pytest.mark.parametrize("listed", [Family, series])
def test_a_family_made_from_a_list_is_that_list(listed):
    assert list(map(len, color(U(3, 4), sizes=listed([3, 1])))) == [3, 1]
    assert len(color(listed([U(2, 4), U(1, 4)]))) == 4
    assert len(color(conflicts=listed([(0, 1), (1, 2), (0, 2)]))) == 3
    assert sm.as_coloring(listed([[0, 1], [2, 3]]), U(2, 4)).color_of(3) == 1
    assert sm.as_coloring(listed([1, 0, 0, 1]), U(2, 4)).color_of(3) == 1
    assert CycleMatroid(listed([(0, 1), (1, 2)])).rank() == 2
    assert sm.LaminarMatroid("abc", listed([("ab", 1)])).rank() == 2
    cells = [(0, 0), (0, 1)]
    assert set(sm.arrange(U(2, 2), cells=listed(cells), lines=[cells])) == set(cells)


def test_an_infinite_family_is_a_function_and_no_collection():
    squares = Family(sage.ZZ, lambda e: (e - 2) ** 2)
    assert list(pack(U(1, 5), count=1, costs=squares)[0]) == [2]
    assert len(sm.rainbow_partition(U(5, 5), squares)) == 2
    with pytest.raises(ValueError, match="no entry for 'a'"):
        CapacitatedPartitionMatroid.from_function("a", squares)
    for name in "sizes", "precoloring", "conflicts", "by_color":
        with pytest.raises(ValueError, match="too large"):
            color(U(2, 4), **{name: squares})


def test_what_may_be_read_in_two_ways_is_refused():
    with pytest.raises(TypeError, match="neighbors"):
        color(conflicts=Family({"a": "bc"}))
    with pytest.raises(ValueError, match="key 0 more than once"):
        color(U(3, 4), sizes=series([1, 3], index=[0, 0]))
    table = series([1, 2]).to_frame()
    for name in "costs", "sizes", "lists", "conflicts":
        with pytest.raises(TypeError, match="cannot be a DataFrame"):
            color(U(2, 2), max_colors=1, **{name: table})
    assert color(U(2, 2), max_colors=1, costs=table.stack()).objective() == 3


def test_views_of_networkx_are_sets():
    G = nx.cycle_graph(3)
    assert len(color(conflicts=G.edges)) == 3 and CycleMatroid(G.edges).rank() == 2
    assert set(sm.arrange(U(2, 3), cells=G.nodes, lines=G.edges).values()) == {0, 1, 2}
    with pytest.raises(TypeError, match="dict or a function"):
        color(U(2, 3), lists=G.nodes)


def test_a_vector_gives_sizes():
    assert list(map(len, color(U(3, 4), sizes=sage.vector([1, 3])))) == [1, 3]


def test_an_undirected_edge_is_found_in_either_direction():
    by_key = CapacitatedPartitionMatroid.from_function
    edges = [(0, 1), (1, 2), (0, 2)]
    assert by_key(edges, {(1, 0): "r", (1, 2): "r", (2, 0): "b"}).parts() == [
        {(0, 1), (1, 2)},
        {(0, 2)},
    ]
    with pytest.raises(ValueError, match=r"no entry for \(1, 0\)"):
        by_key([(0, 1), (1, 0)], {(0, 1): "r"})


def test_an_instance_of_a_sweep_is_read_by_its_keys(keyed):
    instances = [keyed({"matroids": U(2, 5), "max_colors": k}) for k in (2, 3)]
    too_few, enough = sm.sweep(instances)
    assert isinstance(too_few.error(), sm.NotColorableError)
    assert len(enough) == 3


def test_an_instance_whose_keys_name_no_argument_is_its_matroids(keyed):
    (found,) = sm.sweep([keyed({"first": U(2, 4), "second": U(1, 4)})])
    assert len(found) == 4


def test_iterators_under_keys_serve_every_instance_of_a_sweep(keyed):
    lists = keyed({0: iter("a"), 1: iter("b")})
    if keyed is lazy_family:
        lists = Family([0, 1], lambda element: iter("ab"[element]), lazy=True)
    found = sm.sweep([U(1, 2), U(2, 2)], lists=lists)
    assert [coloring.to_dict() for coloring in found] == [{0: "a", 1: "b"}] * 2

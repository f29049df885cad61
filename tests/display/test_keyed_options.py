"""The options of a picture read a ``Family`` or a ``Series`` as the dict with the same keys."""

import pytest
from helpers.session import sage
from test_display import lines, texts

from sage_matcolor import color

# isort: split
from sage.sets.family import Family


def series(entries):
    return pytest.importorskip("pandas").Series(entries)


def drawn(picture):
    edges = [(line.options()["rgbcolor"], line.xdata, line.ydata) for line in lines(picture)]
    return texts(picture), edges


@pytest.mark.parametrize("keyed", [Family, series])
@pytest.mark.parametrize(
    "option, entries",
    [
        ("colors", {"b": "red", "c": "green", "a": "blue", "A": "black"}),
        ("pos", {2: (0, 0), 0: (3, 1), 1: (1, 4)}),
        ("vertex_labels", {2: "two", 0: "zero"}),
        ("edge_labels", {(1, 2): "last", (0, 1): "first"}),
    ],
)
def test_anything_with_keys_is_read_as_a_dict(keyed, option, entries):
    coloring = color(sage.Matroid(sage.graphs.CycleGraph(3)), lists=lambda e: ["a", "b"])
    expected = drawn(coloring.plot(**{option: entries}))
    assert expected != drawn(coloring.plot())
    assert drawn(coloring.plot(**{option: keyed(entries)})) == expected


@pytest.mark.parametrize("keyed", [Family, series])
def test_hues_that_were_made_from_a_list_never_overrule_a_key(keyed):
    M = sage.Matroid(sage.graphs.CycleGraph(3))
    hues = ["red", "blue"]
    named = color(M, lists=lambda e: ["a", "b"])
    assert drawn(named.plot(colors=keyed(hues))) == drawn(named.plot(colors=hues))
    with pytest.raises(ValueError, match="colors has no entry for 2"):
        color(M, lists=lambda e: [1, 2]).plot(colors=keyed(hues))

"""What the pictures and the text of a verdict tell, and labels on edges and parts."""

import re
from ast import literal_eval

import pytest
from helpers.session import sage

import sage_matcolor as sm
from sage_matcolor import AnyMatroid, CapacitatedPartitionMatroid, conjectures
from sage_matcolor.all_matroids.verdicts import recognition


def texts(picture):
    return [part.string for part in picture if hasattr(part, "string")]


def rebuilt(sentence, ground):
    """The matroid that a reader would build from a sentence of ``explain()``."""
    rank, *limits = sentence.rstrip(".").split("it has ")[1].split("; ")
    closures = {int(rank.split()[2]): [ground]}
    for limit in limits:
        closures[int(limit.split()[2])] = list(map(literal_eval, re.findall(r"{.*?}", limit)))
    return sage.Matroid(groundset=ground, circuit_closures=closures)


FALSE = [
    lambda: conjectures.aharoni_berger(6, 2, 2, 2),
    lambda: conjectures.chow(4, [3, 3]),
    lambda: conjectures.rainbow_cover(3, 2, binary=True),
    lambda: conjectures.aharoni_kotlar_ziv(2, 2),
]


@pytest.mark.parametrize("check", FALSE)
def test_each_matroid_of_a_counterexample_is_drawn_and_can_be_built_again(check, monkeypatch):
    monkeypatch.setattr(recognition, "_MAX_LETTERS_OF_FLATS", 10_000)  # or a matrix may stand alone
    verdict = check()
    shown, lines = texts(verdict.plot()), verdict.explain().splitlines()
    for name, M in zip("MN", verdict.counterexamples(), strict=False):
        assert any(re.fullmatch(rf"{name} \(matroid \d\): rank {M.rank()}", text) for text in shown)
        (sentence,) = (line for line in lines if line.startswith(f"In {name},"))
        assert set(rebuilt(sentence, M.groundset()).bases()) == set(M.bases())
        if M.rank() != 3:
            rows = sum(len(flats) for k, flats in M.circuit_closures().items() if k < M.rank())
            assert sum(text.startswith("at most") for text in shown) >= rows > 0
    assert re.findall(r"\d+", sage.latex(verdict)) == re.findall(r"\d+", verdict.explain())


def test_the_given_data_are_spelt_out():
    given = sage.Matroid(sage.graphs.CompleteGraph(4))
    verdict = sm.check_all_matroids(given, rank=3, max_colors=4, colorable=2)
    (sentence,) = (
        line for line in verdict.explain().splitlines() if line.startswith("In the given")
    )
    assert set(rebuilt(sentence, given.groundset()).bases()) == set(given.bases())
    text = conjectures.gabow(2).explain()
    assert "{0, 1} for 0 and 1; {2, 3} for 2 and 3" in text
    assert "The lines are {0, 1}, {1, 2}, {2, 3}, {3, 0}." in text
    options = {"conflicts": ["ab"], "lists": lambda e: ["r", "g"], "precoloring": {"a": "g"}}
    text = sm.check_all_matroids(AnyMatroid("ab"), max_colors=2, **options).explain()
    assert all(
        part in text for part in ("conflicts are {'a', 'b'}", "{'g', 'r'} for", "'g' for 'a'.")
    )


def test_a_certificate_says_whose_each_limit_is():
    shown = texts(FALSE[0]().certificate().plot())
    assert {text[:9] for text in shown if "at most" in text} == {"matroid 1", "matroid 2"}
    assert "points and lines of matroid" in " ".join(shown)


def test_every_case_but_the_last_of_a_chain_shows_what_fails():
    proof = sm.check_rota(3).certificate()
    failing = [text for text in texts(proof.plot()) if "no independent copy of" in text]
    assert len(failing) == proof.number_of_cases() - 1 > 0 and failing[0].startswith("case 1,")


ARCS = sm.CycleMatroid(
    sage.DiGraph([(0, 1, "a"), (0, 1, "b"), (1, 0, "c"), (1, 2, "d")], multiedges=True)
)


def test_edge_labels_as_a_dict_or_a_function():
    coloring = sm.color(ARCS)
    shown = set(texts(coloring.plot("graph", edge_labels={"a": "first", (1, 2): "last"})))
    assert {"first", "last"} <= shown and not shown & set("abcd")
    assert set("ABCD") <= set(texts(coloring.plot("forests", edge_labels=str.upper)))
    with pytest.raises(ValueError, match="'z' in edge_labels"):
        coloring.plot("graph", edge_labels={"z": 1})


def test_parts_keep_their_keys():
    heads = CapacitatedPartitionMatroid.from_function(
        "abcd", lambda e: "low" if e < "c" else "high"
    )
    for coloring in sm.color(ARCS, heads), sage.loads(sage.dumps(sm.color(ARCS, heads))):
        for view in "grid", "forests":
            assert {"part low", "part high"} <= set(texts(coloring.plot(view)))
        assert {"low", "high"} <= set(texts(coloring.plot("graph")))
    for colors in {"low": "red", "high": "blue"}, {0: "red", 1: "blue"}:
        picture = coloring.plot("forests", colors=colors)
        assert any(part.options().get("rgbcolor") == "#ff0000" for part in picture)


def test_parallel_arcs_have_their_own_heads_and_labels():
    picture = sm.pack(ARCS, count=1).plot("graph", edge_labels=True)
    places = [complex(p.x, p.y) for p in picture if getattr(p, "string", "") in list("abc")]
    heads = [p for p in picture if type(p).__name__ == "Polygon" and len(p.xdata) == 3]
    tips = [complex(p.xdata[0], p.ydata[0]) for p in heads]
    assert len(places) == 3 and len(tips) == len(ARCS.groundset())
    for points in places, tips:
        assert all(abs(a - b) > 0.15 for i, a in enumerate(points) for b in points[:i])
    layers = {p.options()["rgbcolor"] == "#BBBBBB": p.options()["zorder"] for p in heads}
    assert layers[True] < layers[False]

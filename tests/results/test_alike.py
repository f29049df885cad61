"""Every result and certificate has the same methods, before and after it is saved."""

import re
import shutil
import subprocess

import pytest
from helpers.session import sage
from helpers.stored_samples import K4, SAMPLES, objects, raised

import sage_matcolor as sm
from sage_matcolor.results.base import Presented

RESULTS = {name: thing for name, (thing, _) in objects().items() if isinstance(thing, Presented)}
RESULTS["crowded"] = raised(
    K4[1], lists=lambda e: list("abc") if e == (0, 1) else ["a"]
).certificate
RESULTS["by symmetry"] = sage.load(str(SAMPLES / "by-symmetry-1.sobj"))
RESULTS["companions"] = sm.color(conflicts=sage.graphs.StarGraph(20), sizes="equal").certificate()
RESULTS["cores"] = sm.color(
    conflicts=sage.graphs.MycielskiGraph(5), max_colors=6, costs=lambda e, c: c
).certificate()
RESULTS["step"] = next(sm.coloring_steps(*K4))


def test_every_class_is_among_them():
    classes = {c for c in map(vars(sm).get, sm.__all__) if isinstance(c, type)}
    ours = {c for c in classes if issubclass(c, Presented)}
    assert ours - set(map(type, RESULTS.values())) == {sm.Certificate, sm.ObjectiveBound}
    # Four matroids, three unknowns, four errors, Condition, RankSum and ColorVertex.
    assert len(classes - ours) == 14


def seen(thing):
    picture = thing.plot()
    labels = sorted(part.string for part in picture if hasattr(part, "string"))
    ranks = [M if isinstance(M, sm.AnyMatroid) else M.rank() for M in thing.matroids()]
    return thing.verify(), thing.explain(), sage.latex(thing), labels, ranks


@pytest.mark.parametrize("name", RESULTS)
def test_the_methods_of_all(name, monkeypatch):
    monkeypatch.setattr("sage_matcolor.results.certificates.clauses._SECONDS_TO_SHRINK", 0)
    thing, shown = RESULTS[name], []
    before = seen(thing)
    assert before[0] is True and all(before[1:4]) and seen(sage.loads(sage.dumps(thing))) == before
    monkeypatch.setattr(type(thing.plot()), "show", lambda picture: shown.append(picture))
    assert thing.show() is None and len(shown) == 1


@pytest.mark.skipif(not shutil.which("pdflatex"), reason="pdflatex is not installed")
def test_the_latex_of_proofs_fits_the_page(tmp_path):
    proofs = [
        x for x in RESULTS.values() if isinstance(x, (sm.Certificate, sm.Verdict, sm.CaseAnalysis))
    ]
    body = "".join(
        f"\\[{sage.latex(x)}\\]\n" for x in [*proofs, RESULTS["table"], RESULTS["failure"]]
    )
    source = r"\documentclass{article}\usepackage{amsmath}\begin{document}%s\end{document}"
    (tmp_path / "all.tex").write_text(source % body)
    done = subprocess.run(["pdflatex", "-halt-on-error", "all"], cwd=tmp_path, capture_output=True)
    assert done.returncode == 0 and b"Overfull" not in done.stdout, done.stdout


def test_a_loaded_certificate_can_be_shrunk():
    proof = sage.loads(sage.dumps(sm.color(sage.matroids.Uniform(2, 8)))).certificate()
    assert len(proof.minimal().elements()) == 7


def test_both_spellings_of_an_errors_certificate():
    for ask in (
        lambda: sm.color(*K4, max_colors=2),
        lambda: sm.pack(*K4, count=2),
        lambda: sm.arrange(*K4, cells=range(7), lines=[]),
    ):
        with pytest.raises(ValueError) as no:
            ask()
        assert no.value.certificate() is no.value.certificate and no.value.certificate().verify()


def test_sets_mix_with_frozensets():
    E, X = K4[0].groundset(), sm.color(K4[0])[0]
    assert E.difference(X) == E - X and frozenset(X) == E & X and E | X == E
    assert sage.Set([]) == X - E and X - sage.Set(X) == sage.Set([]) and sage.Set(list(X)) == X
    assert sage.loads(sage.dumps(X)) == X and hash(X) == hash(sage.Set(list(X)))


def test_chromatic_number_takes_the_options_of_color():
    U = sage.matroids.Uniform(2, 4)
    assert sm.chromatic_number(U, precoloring={0: 0, 1: 1, 2: 2}, seed=3, progress=False) == 3
    assert sm.chromatic_number(U, lists=lambda e: [e, 9]) == 3


def test_a_verdict_states_its_claim():
    pairs = sm.CapacitatedPartitionMatroid(["ab", "cd", "ef"])
    said = " ".join(repr(sm.check_all_matroids(pairs, rank=3, max_colors=2, girth=4)).split())
    assert re.match(
        r"True for every matroid M of rank 3 on 6 elements .* fewer than 4 .*: there is a coloring with 2",
        said,
    )


@pytest.mark.parametrize(
    "ask, hint",
    [
        (lambda: sm.color(K4[0], 3), r"color\(M, max_colors=3\)"),
        (lambda: sm.pack(K4[0], sage.Integer(3)), r"pack\(M, count=3\)"),
        (lambda: sm.color(K4[0], ["ab", "cd"]), r"color\(M, CapacitatedPartitionMatroid"),
        (lambda: sm.pack(sage.graphs.PetersenGraph()), r"pack\(Matroid\(G\)\) for disjoint"),
        (
            lambda: sm.pack(sage.codes.HammingCode(sage.GF(2), 3)),
            r"pack\(Matroid\(C.generator_matrix",
        ),
        (lambda: sm.pack(sm.AnyMatroid(3)), r"check_all_matroids\(..., question=pack\)"),
    ],
)
def test_a_hint_names_the_call_that_was_meant(ask, hint):
    with pytest.raises(TypeError, match=hint):
        ask()


def test_a_false_verdict_about_cells_draws_its_matroid():
    verdict = sm.conjectures.rainbow_cover(3, 2)
    assert repr(verdict).startswith("False. For some matroid M of rank 3")
    for shown in verdict, sage.loads(sage.dumps(verdict)):
        texts = [getattr(primitive, "string", "") for primitive in shown.plot()]
        assert "M (matroid 1): rank 3" in texts and {*"012345"} <= {*texts}

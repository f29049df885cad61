"""The hypotheses ``field``, ``graphic``, ``cographic`` and ``regular``, against Sage and known facts."""

import ast
import json
import re
from concurrent.futures import ProcessPoolExecutor
from itertools import combinations, product
from pathlib import Path
from random import Random

import pytest
from helpers.forged_certificates import forged, stored
from helpers.forged_proofs import statement, uniform, without, write
from helpers.prover_settings import tuned
from helpers.session import needs_catalog, sage

from sage_matcolor import (
    AnyMatroid,
    CapacitatedPartitionMatroid,
    all_counterexamples,
    all_of,
    check_all_matroids,
    check_rota,
    conjectures,
)
from sage_matcolor.all_matroids.prover.outside import least_minor_outside
from sage_matcolor.all_matroids.prover.representations import representation
from sage_matcolor.all_matroids.running import search
from sage_matcolor.all_matroids.stating.represented import field_element, represented_matroid
from sage_matcolor.checker.all_matroids import classes, folder
from sage_matcolor.checker.all_matroids.small_fields import PRIMES, small_field
from sage_matcolor.checker.basics import Invalid, members
from sage_matcolor.core.basics.monitor import Monitor

GF = sage.GF
U = sage.matroids.Uniform
NAMED = getattr(sage.matroids, "catalog", None) or sage.matroids.named_matroids
K5 = sage.matroids.CompleteGraphic(5)
PAIRS = CapacitatedPartitionMatroid(["ab", "cd", "ef"])


def bases_of(M):
    order = sorted(M.groundset(), key=str)
    return frozenset(sum(1 << order.index(e) for e in B) for B in M.bases())


def is_in(name, M):
    """The answer on which the prover and the checker agree. A "yes" comes with a right matroid of Sage."""
    n, bases = M.size(), bases_of(M)
    found = representation(name, n, bases, Monitor())
    assert classes.is_in_class(name, n, bases) == (found is not None)
    if found is not None:
        assert classes.is_representation(name, found, n, bases)
        if M.rank() > 0:
            assert represented_matroid(name, found, sorted(M.groundset(), key=str)).equals(M)
    return found is not None


def by_sage(M):
    """The classes of M by Sage's own tests."""
    is_regular = M.is_binary() and M.is_ternary()
    binary = M.binary_matroid() if is_regular else None
    return {
        "graphic": is_regular and binary.is_graphic(),
        "cographic": is_regular and binary.dual().is_graphic(),
        "regular": is_regular,
        "GF(3)": M.is_ternary(),
    }


@pytest.mark.parametrize("q", PRIMES)
def test_the_small_fields_are_those_of_sage(q):
    ours, elements = small_field(q), [field_element(GF(q, "z"), a) for a in range(q)]
    assert len(set(elements)) == q
    for a, b in product(range(q), repeat=2):
        assert elements[ours.plus[a][b]] == elements[a] + elements[b]
        assert elements[ours.times[a][b]] == elements[a] * elements[b]


@needs_catalog()
def test_the_classes_agree_with_sage_on_its_catalog():
    excluded_for_gf4 = [U(2, 6), U(4, 6), NAMED.P6(), NAMED.NonFano(), NAMED.NonFano().dual()]
    every = [*sage.matroids.AllMatroids(5), *sage.matroids.AllMatroids(6, 3)]
    for M in [*every, *Random(0).sample(list(sage.matroids.AllMatroids(7, 3)), 30)]:
        if 0 < M.rank() < M.size():
            assert {name: is_in(name, M) for name in by_sage(M)} == by_sage(M)
            assert is_in("GF(4)", M) != any(map(M.has_minor, excluded_for_gf4))


def test_binary_matroids_near_k5_agree_with_sage():
    answers = set()
    for seed in range(16):
        random = Random(seed)
        edges = random.sample(list(combinations(range(5), 2)), random.randint(8, 10))
        columns = [[int(v in edge) for v in range(5)] for edge in edges]
        columns += [random.choices([0, 1], k=5) for _ in range(seed % 3)][: 11 - len(edges)]
        M = sage.Matroid(matrix=sage.matrix(GF(2), columns).transpose())
        M = M.dual() if seed % 2 else M
        found = is_in("graphic", M), is_in("cographic", M)
        assert found == (M.is_graphic(), M.dual().is_graphic())
        answers.add(found)
    assert len(answers) == 4


@pytest.mark.parametrize(
    "M, inside",
    [
        (NAMED.Fano(), "GF(4) GF(8)"),
        (NAMED.NonFano(), "GF(3) GF(5) GF(7) GF(9)"),
        (NAMED.Pappus(), "GF(4) GF(7) GF(8) GF(9)"),
        (U(3, 6), "GF(4) GF(5) GF(7) GF(8) GF(9)"),
        (K5, "graphic regular GF(3) GF(4) GF(5) GF(7) GF(8) GF(9)"),
        (NAMED.R10(), "regular GF(3) GF(4) GF(5) GF(7) GF(8) GF(9)"),
    ],
)
def test_known_matroids_are_in_their_known_classes(M, inside):
    assert [name for name in classes.CLASSES if is_in(name, M)] == inside.split()


def test_a_least_minor_is_one_of_tuttes():
    R10 = NAMED.R10()
    bases = sorted(bases_of(R10))
    minor, (contracted, elements) = least_minor_outside("graphic", 10, bases, Monitor())
    found = sage.Matroid(groundset=range(minor.n), bases=list(map(members, minor.bases)))
    assert found.is_isomorphic(sage.Matroid(sage.graphs.CompleteBipartiteGraph(3, 3)).dual())
    assert all(contracted + sum(1 << elements[x] for x in members(B)) in bases for B in minor.bases)


@pytest.mark.parametrize("q", [2, 3, 4, 5])
def test_a_line_has_at_most_q_plus_one_points(q):
    def has_parallel_pair(n):
        M = AnyMatroid(n, 2, field=GF(q))
        return check_all_matroids(M, claim=~all_of(map(M.is_basis, combinations(range(n), 2))))

    line, too_long = has_parallel_pair(q + 1), has_parallel_pair(q + 2)
    assert too_long.holds() and too_long.verify() and line.verify()
    assert line.counterexample().is_isomorphic(U(2, q + 1))
    assert line.counterexample().base_ring().order() == q


def test_k5_is_graphic_and_not_cographic(tmp_path):
    def is_not_k5(**hypothesis):
        M = AnyMatroid(K5.groundset(), 4, independent=K5.bases(), **hypothesis)
        circuits = [C for C in K5.circuits() if len(C) <= 4]
        return check_all_matroids(M, claim=~all_of(map(M.is_dependent, circuits)))

    graphic, regular = is_not_k5(graphic=True), is_not_k5(regular=True)
    assert graphic.counterexample().graph().is_clique() and graphic.verify()
    assert regular.counterexample().representation().base_ring() is sage.ZZ
    with pytest.raises(ValueError, match="none has cographic=True"):
        is_not_k5(cographic=True)

    # The same as a theorem, whose proof has to show the checker that M(K5) is not cographic.
    M = AnyMatroid(10, 4, independent=[range(4)], cographic=True)
    edges = [*[(0, v) for v in range(1, 5)], *combinations(range(1, 5), 2)]
    G = sage.Matroid(sage.Graph([(u, v, k) for k, (u, v) in enumerate(edges)]))
    quadruples = combinations(range(10), 4)
    is_k5 = all_of(M.is_basis(X) if G.is_basis(X) else ~M.is_basis(X) for X in quadruples)
    verdict = check_all_matroids(M, claim=~is_k5)
    verdict.export(tmp_path)
    printed = []
    assert folder.check(tmp_path, printed.append) and "any cographic matroid" in printed[0]


@pytest.mark.parametrize(
    "hypothesis, kind",
    [
        ({"graphic": True}, "GraphicMatroid"),
        ({"cographic": True}, "DualMatroid"),
        ({"regular": True}, "RegularMatroid"),
        ({"field": GF(2)}, "BinaryMatroid"),
        ({"field": GF(3)}, "TernaryMatroid"),
        ({"field": GF(8), "regular": True}, "RegularMatroid"),
        ({"field": GF(9)}, "LinearMatroid"),
    ],
)
def test_a_counterexample_is_of_its_kind_also_after_loading(hypothesis, kind):
    pairs = CapacitatedPartitionMatroid([[0, "a"], [(1, 2), frozenset([3])], ["b", 4]])
    verdict = check_all_matroids(pairs, rank=3, max_colors=2, **hypothesis)
    loaded = sage.loads(sage.dumps(verdict))
    M = loaded.counterexample()
    assert loaded == verdict and loaded.verify() and type(M).__name__ == kind
    assert M.groundset() == pairs.groundset() and M.is_isomorphic(sage.matroids.Wheel(3))
    assert "M is isomorphic to matroids.CompleteGraphic(4)." in loaded.explain()


def test_the_graph_and_the_matrix_in_the_words_are_the_counterexample():
    verdict = check_all_matroids(PAIRS, rank=3, max_colors=2, graphic=True, field=GF(5))
    text, M = str(verdict.explain()), verdict.counterexample()
    edges = [(u, v, e) for e, u, v in re.findall(r"'(\w)': v(\d)-v(\d)", text)]
    assert sage.Matroid(sage.Graph(edges)).equals(M)
    vectors = ast.literal_eval("{" + re.search(r"over GF\(5\): (.*)\.", text)[1] + "}")
    columns = sage.matrix(GF(5), list(vectors.values())).transpose()
    assert sage.Matroid(matrix=columns, groundset=list(vectors)).equals(M)
    assert verdict.plot()


@pytest.mark.parametrize("M", [NAMED.Vamos(), NAMED.NonFano(), sage.matroids.Whirl(4), U(2, 5)])
def test_a_counterexample_is_called_by_its_name(M):
    unknown = AnyMatroid(M.groundset(), M.rank(), independent=M.bases(), dependent=M.nonbases())
    text = str(check_all_matroids(unknown, claim=False).explain())
    call = re.search(r"M is isomorphic to (\S+\([\d, ]*\))\.", text)[1]
    assert eval(call, {"matroids": sage.matroids}).is_isomorphic(M)


@needs_catalog()
@pytest.mark.parametrize("q, test", [(2, "is_binary"), (3, "is_ternary")])
def test_the_listed_matroids_are_those_of_the_catalog(q, test):
    listed = list(all_counterexamples(AnyMatroid(5), claim=False, field=GF(q)))
    catalog = [M for M in sage.matroids.AllMatroids(5) if not M.loops() and getattr(M, test)()]
    assert len(listed) == len(catalog) and listed[-1].verify()


def test_what_holds_for_all_matroids_is_proved_for_all_matroids():
    for verdict in (
        check_rota(3, cographic=True),
        conjectures.paper_bound([2, 2, 2], 2, field=GF(3)),
    ):
        assert "holds for all matroids" in verdict.certificate().explain()
        assert sage.loads(sage.dumps(verdict)) == verdict and verdict.verify()
        assert verdict.certificate().drat().split()[-1] == "0"


def test_an_excluded_minor_with_many_places_is_not_refused():
    M = AnyMatroid(16, 4, independent=[range(4)], excluded_minors=[U(2, 5)])
    assert check_all_matroids(M, claim=M.is_independent([0, 1])).verify()


def four_points_are_not_free(**options):
    """A statement that holds for binary matroids, and not for all."""
    M = AnyMatroid(6, 3, independent=[range(3), range(3, 6)], graphic=True)
    is_uniform = all_of(map(M.is_basis, combinations(range(5), 3)))
    return check_all_matroids(M, claim=~is_uniform, **options)


@tuned(first_steps=0, most_shared_axioms=-1)
@pytest.mark.parametrize(
    "ask, is_general",
    [(four_points_are_not_free, False), (lambda **more: check_rota(3, regular=True, **more), None)],
)
def test_both_attempts_go_on_from_one_checkpoint_and_on_workers(
    ask, is_general, tmp_path, monkeypatch
):
    path = tmp_path / "proof.jsonl"
    assert ask(checkpoint=path)
    lines = path.read_text().splitlines(True)
    assert any("for all matroids" in json.loads(line) for line in lines)
    path.write_text("".join(lines[:-1]))
    with ProcessPoolExecutor(2) as pool:
        resumed = ask(checkpoint=path, executor=pool)
        assert ask(executor=pool).verify(executor=pool)
    monkeypatch.setattr(search, "work_on", None)
    monkeypatch.setattr(search, "work_in_steps", None)
    assert ask(checkpoint=path) == resumed
    assert is_general in (None, "holds for all matroids" in resumed.certificate().explain())


def test_a_proof_in_a_class_is_none_for_all_matroids_or_for_another_class():
    M = AnyMatroid(5, 2, field=GF(3))
    proof = check_all_matroids(
        M, claim=~all_of(map(M.is_basis, combinations(range(5), 2)))
    ).certificate()
    data = stored(proof)
    (unknown,) = data["statement"]["unknowns"]
    over_gf4 = {**data["statement"], "unknowns": [{**unknown, "classes": ["GF(4)"]}]}
    with pytest.raises(ValueError, match="is in all classes"):
        forged(proof, statement=over_gf4).verify()
    (case,) = data["cases"]
    first = {**case, "outside": [], "drops classes": True}
    with pytest.raises(ValueError, match="is in all classes"):
        forged(proof, cases=[first, {**case, "path": [0]}]).verify()


def test_a_counterexample_outside_its_class_fails():
    verdict = check_all_matroids(AnyMatroid(5, 2, field=GF(3)), claim=False)
    with pytest.raises(ValueError, match=r"not in the class GF\(3\)"):
        forged(verdict, found=[uniform(2, 5)]).verify()


@pytest.mark.parametrize(
    "hypothesis, fault",
    [
        ({"field": 3}, r"such as GF\(3\), not 3"),
        ({"field": GF(11)}, "at most 9 elements"),
        ({"field": sage.QQ}, "at most 9 elements"),
        ({"field": sage.Integers(4)}, "at most 9 elements"),
        ({"graphic": "yes"}, "graphic must be True or False"),
        ({"regular": True, "girth": 3, "rank": 2}, "none has regular=True, rank=2 and girth=3$"),
    ],
)
def test_senseless_classes_are_named(hypothesis, fault):
    with pytest.raises((TypeError, ValueError), match=fault):
        check_all_matroids(AnyMatroid(4, **hypothesis), claim=True)


def test_equal_hypotheses_are_equal():
    assert AnyMatroid(4, field=GF(2)) == AnyMatroid(4, binary=True)
    assert AnyMatroid(4, field=sage.Integers(3)) == AnyMatroid(4, field=GF(3))
    assert AnyMatroid(4, graphic=True) != AnyMatroid(4, cographic=True)
    (both,) = check_all_matroids(AnyMatroid(3, cographic=True), claim=True, graphic=True).matroids()
    assert both == AnyMatroid(3, graphic=True, cographic=True)


# For each test in checker/all_matroids/classes.py, a proof that it alone rejects.

TRIANGLE = [[0, 1], [1, 2], [0, 2]]


def false_by(names, n, *representations):
    """The uniform matroid of rank 2 is said to be in these classes."""
    first = ["sage_matcolor proof", 1, False, [uniform(2, n)], [], [], [list(representations)]]
    return statement(n, -1, conditions=[["independent", 0, [0, 1]]], classes=names), [first]


def no_independent_pair():
    """The free matroid on two elements is forbidden, though it is graphic."""
    data = statement(2, -1, conditions=[["independent", 0, [0, 1]]], classes=["graphic"])
    first = ["sage_matcolor proof", 1, True, [[1, 2]], [], [], [[[[0, 1], [0, 1]]]]]
    reasons = [
        ["outside", 0, 2, [[0, 1]]],
        ["minor", 0, 0, 0, [0, 1]],
        ["hypotheses"],
        ["take", [2]],
    ]
    return data, [first, [False], ["refutation"], *reasons, ["step", [], [0, 1]]]


FORGERIES = {
    "a class is unknown, or is named twice": lambda: false_by(
        ["graphic"] * 2, 3, TRIANGLE, TRIANGLE
    ),
    "a graph or a matrix has another number of elements": lambda: false_by(
        ["graphic"], 4, TRIANGLE
    ),
    "a matroid is not that of its graph or its matrix": lambda: false_by(
        ["graphic"], 4, [*TRIANGLE, [0, 1]]
    ),
    "a minor is forbidden, but is in all classes of its matroid": no_independent_pair,
}


@pytest.mark.parametrize("message", FORGERIES)
def test_one_test_alone_rejects_it(message, tmp_path):
    write(tmp_path, *FORGERIES[message]())
    with pytest.raises(Invalid, match=f"^{message}$"):
        folder.check(tmp_path, print)
    with without(message):
        assert folder.main(tmp_path) == 0


def test_each_test_of_the_classes_has_a_forgery():
    nodes = ast.walk(ast.parse(Path(classes.__file__).read_text()))
    calls = [n for n in nodes if isinstance(n, ast.Call) and ast.unparse(n.func) == "require"]
    assert {call.args[1].value for call in calls} == set(FORGERIES)


@pytest.mark.parametrize(
    "name, n, wrong",
    [
        ("regular", 4, [[1, 0], [0, 1], [1, 1], [1, -1]]),  # right only modulo 3
        ("cographic", 3, TRIANGLE),  # the graph of the matroid, and not of its dual
        ("GF(3)", 3, [[1, 0, 0], [0, 1, 0], [1, 1, 1]]),  # of a larger rank
        ("GF(3)", 3, [[1, 0], [2, 0], [1, 1]]),  # with a dependent basis
    ],
)
def test_a_nearly_right_representation_is_wrong(name, n, wrong):
    assert not classes.is_representation(name, wrong, n, uniform(2, n))

"""``check_all_matroids``. A false "true" is the danger."""

import json
from concurrent.futures import ProcessPoolExecutor
from itertools import combinations

import pytest
from helpers.brute_force import fewest_colors
from helpers.forged_certificates import forged, stored
from helpers.prover_settings import tuned
from helpers.session import capped, forked, needs, python, sage

from sage_matcolor import (
    AnyMatroid,
    CapacitatedPartitionMatroid,
    SearchLimitError,
    arrange,
    check_all_matroids,
    check_rota,
    color,
    conjectures,
    examples,
    pack,
)
from sage_matcolor.all_matroids.prover import cases
from sage_matcolor.all_matroids.running import checkpoint, search


def parts(count, size, n=0):
    blocks = [list(range(i * size, (i + 1) * size)) for i in range(count)]
    return CapacitatedPartitionMatroid(blocks + [[e] for e in range(count * size, n)]), blocks


def assert_counterexample(verdict, given, rank, colors, independent=(), girth=2):
    M = verdict.counterexample()
    assert not verdict.holds() and M.is_valid() and M.rank() == rank and verdict.verify()
    assert all(M.rank(X) == len(X) for X in [*independent, *combinations(M.groundset(), girth - 1)])
    assert fewest_colors([M]) <= colors < fewest_colors([M, given])


def test_three_pairs():
    pairs, _ = parts(3, 2)
    verdict = check_all_matroids(pairs, rank=3, max_colors=2)
    assert_counterexample(verdict, pairs, 3, 2)
    assert verdict.counterexample().is_isomorphic(sage.matroids.CompleteGraphic(4))
    assert check_all_matroids(pairs, rank=3, max_colors=2, girth=4).verify()


def test_a_counterexample_that_is_no_matroid_fails():
    verdict = check_all_matroids(AnyMatroid(4, 2), claim=False)
    assert forged(verdict, found=[[0b0101, 0b0110, 0b1001, 0b1010]]).verify()
    with pytest.raises(ValueError, match="what it found is no matroid"):
        forged(verdict, found=[[0b0011, 0b1100]]).verify()


def test_a_counterexample_with_an_excluded_minor_fails():
    M = AnyMatroid(4, 2, excluded_minors=[sage.matroids.Uniform(2, 4)])
    line = [1 << x | 1 << y for x in range(4) for y in range(x)]
    with pytest.raises(ValueError, match="its matroid has an excluded minor"):
        forged(check_all_matroids(M, claim=False), found=[line]).verify()


def test_small_statements():
    assert all(
        v.holds() and v.verify()
        for v in (check_rota(1), check_rota(2), check_rota(3), check_rota(3, 2))
    )
    triples, _ = parts(3, 3)
    assert_counterexample(check_all_matroids(triples, rank=3, max_colors=3), triples, 3, 3)
    assert check_all_matroids(parts(4, 2)[0], rank=4, colorable=2, max_colors=3).holds()


@pytest.mark.parametrize("count, girth", [(2, 2), (3, 3)])
@pytest.mark.parametrize("steps", [0, 150_000])
def test_chows_conjecture_fails(count, girth, steps):
    P, triples = parts(count, 3, 12)
    with tuned(first_steps=steps):
        verdict = check_all_matroids(P, rank=4, max_colors=3, independent=triples, girth=girth)
    assert_counterexample(verdict, P, 4, 3, triples, girth)


def hypothesis(statement, **changes):
    return {**statement, "unknowns": [{**statement["unknowns"][0], **changes}]}


def test_a_tampered_proof_fails(in_cases):
    verdict = check_rota(3)
    proof, rows = verdict.certificate(), verdict._problem.given[0]
    tree, statement = stored(proof)["cases"], stored(proof)["statement"]
    assert proof.number_of_cases() > 3 and forged(proof).verify(rows)

    def refused(fault, **changes):
        with pytest.raises(ValueError, match=fault):
            forged(proof, **changes).verify(rows)

    def last(**changes):
        return [*tree[:-1], {**tree[-1], **changes}]

    across = [3, 1, 2, 0, 4, 5, 6, 7, 8]
    refused("not refuted", cases=tree[:-1])
    refused("has a solution", cases=last(witnesses=[]))
    refused("is not allowed", cases=last(witnesses=[[7, 56, 448]]))
    refused("no partition", cases=last(witnesses=[[73, 146]]))
    refused("too many colors", cases=last(witnesses=[[73, 146, 36, 256]]))
    refused("no partition", cases=last(witnesses=[[512]]))
    refused("no partition", cases=last(witnesses=[[73, 146, 73]]))
    refused("has a solution", cases=last(radius=0))
    refused("a symmetry does not keep", cases=last(images=[across]))
    refused("a symmetry does not keep", cases=last(leaders=[across]))
    refused("not in its range", cases=last(minors=[[0, 0, 0, 1, 2]]))
    refused("no permutation", cases=last(leaders=[[0] * 9]))
    refused("the sets of its case", cases=last(leaders=[[1, 0, *range(2, 9)]]))
    refused("after a chain", cases=last(chain=[]))
    refused("a symmetry does not keep", statement=hypothesis(statement, independent=[7]))
    refused("has a solution", statement=hypothesis(statement, independent=[]))
    with pytest.raises(ValueError, match="another statement"):
        forged(verdict, statement=hypothesis(statement, girth=3)).verify(rows)


def test_a_tampered_counterexample_fails():
    pairs, _ = parts(3, 2)
    verdict = check_all_matroids(pairs, rank=3, max_colors=2)
    data = stored(verdict)
    for fault, changes in {
        "is no matroid": {"found": [[7, 56]]},
        "is dependent": {"statement": hypothesis(data["statement"], girth=4)},
        "alone needs more": {"statement": hypothesis(data["statement"], colorable=[7, 4])},
        "allows a coloring": {"statement": {**data["statement"], "number": 3}},
        "is independent": {"statement": hypothesis(data["statement"], dependent=[3])},
        "excluded minor": {"statement": hypothesis(data["statement"], excluded=[[2, [1, 2]]])},
        "the certificate fails": {"found": [None]},
    }.items():
        with pytest.raises(ValueError, match=fault):
            forged(verdict, **changes).verify(pairs)


@needs("drup")
def test_an_outside_checker_accepts_the_proofs_and_refuses_damaged_ones(in_cases, tmp_path):
    K4 = examples.k4_obstruction()
    proofs = [
        check_all_matroids(parts(3, 2)[0], rank=3, max_colors=3, colorable=2).certificate(),
        check_rota(2, bases=3).certificate(),
        color(conflicts=sage.graphs.GrotzschGraph()).certificate(),
        color(*examples.cyclic_latin_square(4)).certificate(),
        pack(*K4).certificate(),
    ]
    for k, proof in enumerate(proofs):
        proof.dimacs(tmp_path / f"{k}.cnf")
        proof.drat(tmp_path / f"{k}.drat")
    lines = (tmp_path / "2.drat").read_text().splitlines()
    (tmp_path / "damaged.drat").write_text("\n".join(lines[-1:]) + "\n")
    code = """
        import sys, drup
        def clauses(name):  # its own reader takes no comments; deletions only save time
            lines = open(f"{sys.argv[1]}/{name}")
            return [list(map(int, line.split()[:-1])) for line in lines if line[0] not in "cpd"]
        for cnf, drat in [(k, k) for k in range(5)] + [(2, "damaged")]:
            print(drup.check_proof(clauses(f"{cnf}.cnf"), clauses(f"{drat}.drat")).outcome.name)
    """
    assert python(code, tmp_path).split() == ["VALID"] * 5 + ["INVALID"]


@tuned(first_steps=0, steps_before_least=0, most_shared_axioms=-1)
def test_a_checkpoint_is_resumed_and_is_for_one_statement(tmp_path, monkeypatch):
    path = tmp_path / "proof.jsonl"
    whole = check_rota(3, checkpoint=path)
    lines = path.read_bytes().splitlines(True)
    assert json.loads(lines[0])["version"] == checkpoint.VERSION
    path.write_bytes(b"".join(lines[:-2]) + lines[-2][:20])
    done = []
    monkeypatch.setattr(search, "work_on", lambda *task: done.append(1) or cases.work_on(*task))
    assert check_rota(3, checkpoint=path) == whole and len(done) == 2
    path.write_bytes(lines[0] + b"".join(lines[2:]) + lines[1])
    done.clear()
    assert check_rota(3, checkpoint=path) == whole and len(done) == len(lines) - 2
    with pytest.raises(ValueError, match="it was made with girth=2, not 3"):
        check_rota(3, girth=3, checkpoint=path)
    with pytest.raises(ValueError, match="it was made with matroids="):
        rows = whole._problem.given[0]
        check_all_matroids(
            rows.dual(), rank=3, max_colors=3, independent=rows.parts(), checkpoint=path
        )


def test_cases_that_shared_a_solver_are_resumed_from_any_line(in_cases, tmp_path, monkeypatch):
    path, done = tmp_path / "proof.jsonl", []
    monkeypatch.setattr(search, "work_on", lambda *task: done.append(1) or cases.work_on(*task))
    count = check_rota(3, checkpoint=path).certificate().number_of_cases()
    lines = path.read_bytes().splitlines(True)
    assert len(done) == 1 and count == len(lines) - 2 > 3
    for kept in range(2, len(lines)):
        path.write_bytes(b"".join(lines[:kept]))
        done.clear()
        verdict = check_rota(3, checkpoint=path)
        assert verdict.holds() and len(done) == len(lines) - kept
    assert verdict.verify()


def test_a_killed_proof_goes_on_with_workers(tmp_path):
    """The process is killed without warning while it works on the third case of the chain."""
    path = tmp_path / "proof.jsonl"
    code = """
        import os, signal, sys
        from helpers.prover_settings import tuned
        from sage_matcolor import check_rota
        from sage_matcolor.all_matroids.prover.refinement import Refinement

        def begin_or_die(work, solver, begin=Refinement.begin):
            if len(open(sys.argv[1]).readlines()) > 3:
                os.kill(os.getpid(), signal.SIGKILL)
            begin(work, solver)

        if os.fork() == 0:
            Refinement.begin = begin_or_die
            with tuned(first_steps=0, most_shared_axioms=-1):
                check_rota(3, checkpoint=sys.argv[1])
            os._exit(0)
        print(os.waitstatus_to_exitcode(os.wait()[1]))
    """
    assert forked(code, path) == "-9" and len(path.read_text().splitlines()) == 4
    with ProcessPoolExecutor(2) as executor:
        assert check_rota(3, executor=executor, checkpoint=path).verify()
    paths = [json.loads(line)["path"] for line in path.read_text().splitlines()[1:]]
    assert len(set(map(tuple, paths))) == len(paths) > 6


@needs("distributed")
def test_on_dask():
    code = """
        from dask.distributed import Client
        from sage_matcolor import *
        with Client(n_workers=1, threads_per_worker=1, host="127.0.0.1", dashboard_address=None) as client:
            print(check_rota(3, executor=client) == check_rota(3))
            print(conjectures.white(3, 2, graphic=True, executor=client).holds())
    """
    assert forked(code).split() == ["True", "True"]


def test_a_time_limit_is_not_a_verdict():
    with pytest.raises(SearchLimitError, match=r"\d+ of \d+ cases are finished"):
        check_rota(4, time_limit=0.2)


@tuned(first_steps=0, axioms_for_radius_1=0, most_near_axioms=0, most_shared_axioms=0)
def test_all_axioms_are_the_last_resort_of_a_case():
    true = check_rota(3)
    false = conjectures.aharoni_kotlar_ziv(3, 3)
    assert true.holds() and true.verify() and not false.holds() and false.verify()
    with tuned(most_axioms=100), pytest.raises(SearchLimitError, match="one case needs all axioms"):
        check_rota(3)


def test_a_size_that_cannot_be_encoded_is_refused_in_little_memory():
    code = """
        for rank, options in (4, {"bases": 11}), (6, {"binary": True}), (10**6, {}):
            try:
                check_rota(rank, **options)
            except ValueError as error:
                print(str(error).split("the limit is ")[1])
    """
    assert capped(code).split() == ["3,000,000", "200,000", "64"]


@pytest.mark.parametrize(
    "hypotheses, fault",
    [
        ({"rank": 7}, "rank=7, but there are only 6"),
        ({"rank": 0}, "rank must be at least 1"),
        ({"rank": 2}, "rank=2 and max_colors=2"),
        ({"colorable": 1}, "rank=3 and colorable=1"),
        ({"girth": 5}, "against girth=5"),
        ({"independent": [range(4)]}, r"independent\[0\] = \{0, 1, 2, 3\} has more"),
        ({"independent": [[9]]}, r"9 in independent\[0\] is not in the ground set"),
        ({"independent": [0, 1]}, r"independent\[0\] must be a collection"),
        ({"girth": 4, "binary": True, "independent": [[0, 1]]}, "binary=True, rank=3 and girth=4$"),
    ],
)
def test_senseless_hypotheses_are_named(hypotheses, fault):
    with pytest.raises((ValueError, TypeError), match=fault):
        check_all_matroids(parts(3, 2)[0], **{"rank": 3, "max_colors": 2, **hypotheses})


def gabow(r, **options):
    A, B = range(r), range(r, 2 * r)
    cells = {i: A if i < r else B for i in range(2 * r)}
    lines = [[(i + k) % (2 * r) for k in range(r)] for i in range(2 * r)]
    M = AnyMatroid(2 * r, r, independent=[A, B])
    return check_all_matroids(M, question=arrange, cells=cells, lines=lines, **options)


def test_published_theorems(tmp_path):
    """Gabow's conjecture in rank 5, and that of Aharoni and Berger for two matroids with two colors."""
    assert gabow(5).verify() and check_rota(3, question=pack, count=3).verify()
    M = AnyMatroid(8, colorable=2)
    with ProcessPoolExecutor(2) as pool:
        verdict = check_all_matroids(
            M, M, max_colors=3, executor=pool, checkpoint=tmp_path / "proof"
        )
    assert verdict.holds() and verdict.verify() and verdict.counterexamples() is None
    assert check_all_matroids(M, M, max_colors=3, checkpoint=tmp_path / "proof") == verdict
    with pytest.raises(ValueError, match="it was made with"):
        gabow(5, checkpoint=tmp_path / "proof")


def test_without_k4_three_pairs_can_be_split():
    pairs, K4 = parts(3, 2)[0], sage.matroids.CompleteGraphic(4)
    M = AnyMatroid(6, 3, colorable=2, excluded_minors=[K4])
    assert check_all_matroids(M, pairs, max_colors=2).verify()


def test_a_tampered_renaming_fails():
    M = AnyMatroid(6, colorable=2)
    proof = check_all_matroids(M, M, max_colors=3).certificate()
    tree = stored(proof)["cases"]
    k, colorings, swaps = tree[1]["renaming"]
    for renaming, fault in [
        ([k, colorings[:1], swaps], "leave out a coloring"),
        ([k, colorings, []], "leave out a coloring"),
        ([k, colorings, [[3, 1, 2, 0, 4, 5]]], "does not keep"),
        ([k, [[3, 60], *colorings[1:]], swaps], "nearly equal"),
        ([5, colorings, swaps], "not in its range"),
    ]:
        with pytest.raises(ValueError, match=fault):
            forged(proof, cases=[tree[0], {**tree[1], "renaming": renaming}, *tree[2:]]).verify()


def test_a_false_axiom_fails(monkeypatch):
    from sage_matcolor.all_matroids.prover import matroid

    verdict, true = check_rota(3), matroid.local_axioms
    monkeypatch.setattr(
        matroid, "local_axioms", lambda *given: (block[:, [0, 1, 2, 2]] for block in true(*given))
    )
    with pytest.raises(ValueError, match="augmented from one that is not larger"):
        verdict.verify()


def test_a_forbidden_witness_has_to_be_an_arrangement():
    proof = gabow(3).certificate()
    *first, last = stored(proof)["cases"]
    for entries in [0, 1, 2, 3, 4, 4], [3, 1, 2, 0, 4, 5]:
        with pytest.raises(ValueError, match="a witness"):
            forged(proof, cases=[*first, {**last, "witnesses": [entries]}]).verify()


@pytest.mark.parametrize(
    "ask, fault",
    [
        (lambda: check_all_matroids(AnyMatroid(4)), "needs max_colors"),
        (lambda: check_all_matroids(AnyMatroid(4), question=pack, count=1), "needs size"),
        (lambda: check_all_matroids(AnyMatroid(4), question=arrange, cells="a"), "needs lines"),
        (lambda: check_all_matroids(AnyMatroid(4), count=1), "belongs to question=pack"),
        (lambda: check_all_matroids(AnyMatroid(4), rank=2, max_colors=2), "rank is a hypothesis"),
        (lambda: check_all_matroids(AnyMatroid(4), question=len), "one of the functions"),
        (
            lambda: check_all_matroids(AnyMatroid(4), AnyMatroid(5), max_colors=2),
            "ground sets differ",
        ),
        (lambda: check_all_matroids(parts(2, 2)[0], max_colors=2), "needs an AnyMatroid"),
        (
            lambda: check_all_matroids(AnyMatroid(40, binary=True), max_colors=2),
            "too large to encode",
        ),
        (lambda: AnyMatroid(10**12), "too large to encode"),
        (
            lambda: AnyMatroid(4, independent=[[0, 1, 2]], dependent=[[0, 1]]),
            r"lies in independent\[0\]",
        ),
    ],
)
def test_bad_statements_are_named(ask, fault):
    with pytest.raises((TypeError, ValueError), match=fault):
        ask()


@pytest.mark.parametrize("binary", [False, True])
def test_a_counterexample_on_labels_that_cannot_be_compared(binary):
    pairs = CapacitatedPartitionMatroid([[0, "a"], [(1, 2), frozenset([3])], ["b", 4]])
    verdict = check_all_matroids(pairs, rank=3, max_colors=2, binary=binary)
    for own in verdict, sage.loads(sage.dumps(verdict)):
        M = own.counterexample()
        assert M.groundset() == pairs.groundset() and M.is_valid() and own.verify()
        assert M.is_isomorphic(sage.matroids.Wheel(3))

"""Ways to a claim that was not earned, and to a loss of the user's files."""

import errno
import json
import os
import shutil
from itertools import combinations
from random import Random
from types import SimpleNamespace
from zlib import crc32

import pytest
from fuzz import options as together
from helpers.brute_force import is_feasible
from helpers.forged_certificates import forged, stored
from helpers.random_matroids import KINDS, conflict_graph
from helpers.session import capped, sage
from helpers.stored_samples import K4, SAMPLES

import sage_matcolor as sm
from sage_matcolor.core.exact.sat import SlicedSolver
from sage_matcolor.core.oracles.modular import FIRST_PRIME

PAIRS = sm.CapacitatedPartitionMatroid(["ab", "cd", "ef"])


def lines_of(path):
    return path.read_bytes().splitlines(True)


def test_the_records_of_another_statement_are_refused(tmp_path):
    false, true = tmp_path / "false", tmp_path / "true"
    assert not sm.check_all_matroids(PAIRS, rank=3, max_colors=2, checkpoint=false)
    assert sm.check_all_matroids(PAIRS, rank=3, max_colors=2, girth=4, checkpoint=true)
    false.write_bytes(mixed := b"".join(lines_of(false)[:1] + lines_of(true)[1:]))
    with pytest.raises(ValueError, match="written for another proof"):
        sm.check_all_matroids(PAIRS, rank=3, max_colors=2, checkpoint=false)
    assert false.read_bytes() == mixed


def test_so_are_those_in_the_released_format(tmp_path):
    """The sample has the header of the false statement, and the record of that with girth 4."""
    path = shutil.copy(SAMPLES / "mixed-proof-1.jsonl", tmp_path)
    with pytest.raises(ValueError, match="written for another proof"):
        sm.check_all_matroids(PAIRS, rank=3, max_colors=2, checkpoint=path)
    assert lines_of(tmp_path / "mixed-proof-1.jsonl") == lines_of(SAMPLES / "mixed-proof-1.jsonl")


@pytest.mark.parametrize("untie", [False, True])
def test_the_records_of_another_sweep_are_refused(tmp_path, untie):
    first, second = tmp_path / "first", tmp_path / "second"
    list(sm.sweep([K4], checkpoint=first))
    list(sm.sweep([K4], checkpoint=second, algorithm="greedy"))
    record = json.loads(lines_of(second)[1])
    if untie:
        del record["for"], record["crc"]
        text = json.dumps(record, separators=(",", ":"), sort_keys=True) + "\n"
        record["crc"] = crc32(text.encode())
    first.write_bytes(lines_of(first)[0] + json.dumps(record).encode() + b"\n")
    with pytest.raises(ValueError, match="written for another sweep"):
        list(sm.sweep([K4], checkpoint=first))


def test_a_long_header_is_read(tmp_path):
    parts = sm.CapacitatedPartitionMatroid([range(i, i + 2) for i in range(0, 46, 2)])
    sets, path = list(combinations(range(46), 2)), tmp_path / "proof"
    options = {"rank": 2, "max_colors": 23, "independent": sets, "checkpoint": path}
    first, before = sm.check_all_matroids(parts, **options), lines_of(path)
    path.write_bytes(b"".join(before) + b"\n")  # which a fresh start would not keep
    assert len(before[0]) > 10_000 and sm.check_all_matroids(parts, **options) == first
    assert lines_of(path) == [*before, b"\n"]


@pytest.mark.parametrize("ending", [b"a note of mine", b'{"crc":12'])
def test_the_end_of_a_refused_file_is_not_cut_off(tmp_path, ending):
    path = tmp_path / "sweep"
    list(sm.sweep([K4], checkpoint=path))
    path.write_bytes(before := path.read_bytes() + ending)
    with pytest.raises(ValueError, match="cannot use the checkpoint"):
        list(sm.sweep([PAIRS], checkpoint=path))
    assert path.read_bytes() == before


@pytest.mark.parametrize("code", [errno.ENOLCK, errno.ENOTSUP])
def test_a_drive_without_locks(tmp_path, monkeypatch, code):
    def fail(*arguments):
        raise OSError(code, os.strerror(code))

    monkeypatch.setattr("fcntl.lockf", fail)
    with pytest.warns(UserWarning, match="cannot be locked"):
        assert [len(c) for c in sm.sweep([K4], checkpoint=tmp_path / "sweep")] == [3]
    assert len(lines_of(tmp_path / "sweep")) == 2


def test_a_link_is_written_through(tmp_path):
    proof, (link, target) = sm.color(*K4).certificate(), (tmp_path / "link", tmp_path / "target")
    link.symlink_to(target)
    proof.dimacs(link)
    target.chmod(0o600)
    proof.drat(link)
    assert link.is_symlink() and target.read_text() == proof.drat()
    assert target.stat().st_mode & 0o777 == 0o600 and len(list(tmp_path.iterdir())) == 2


def test_a_proof_that_was_cut_short_is_not_written(tmp_path, monkeypatch):
    whole = SlicedSolver.proof
    monkeypatch.setattr(SlicedSolver, "proof", lambda s: whole(s)[: whole(s).index("0")])
    for proof in sm.color(*K4).certificate(), sm.check_rota(3).certificate():
        with pytest.raises(RuntimeError, match="before the empty clause"):
            proof.drat(tmp_path / "proof.drat")
    assert list(tmp_path.iterdir()) == []


@pytest.mark.parametrize("girth", [2, 4])
def test_a_verdict_is_about_the_ground_set_of_its_proof(girth):
    verdict = sm.check_all_matroids(PAIRS, rank=3, max_colors=2, girth=girth)
    problem = {**stored(verdict)["problem"], "elements": tuple("acbdef")}
    with pytest.raises(ValueError, match="another ground set"):
        forged(verdict, problem=problem).verify(PAIRS)


def test_a_result_that_beats_its_own_proof_fails():
    coloring, packing = sm.color(K4[0]), sm.pack(K4[0])
    outcome = {**stored(coloring)["outcome"], "proof": stored(sm.color(*K4))["outcome"]["proof"]}
    with pytest.raises(ValueError, match="against this proof"):
        forged(coloring, outcome=outcome).verify(*K4[:1] * 2)
    with pytest.raises(ValueError, match="against this proof"):
        forged(packing, proof=stored(sm.pack(*K4))["proof"]).verify(*K4[:1] * 2)


def test_too_few_matroids():
    released = [sage.load(str(SAMPLES / f"objects-{k}.sobj"))["coloring"][0] for k in (1, 2)]
    for result in sm.color(*K4), sm.pack(*K4), sm.check_all_matroids(K4, rank=3, max_colors=6):
        with pytest.raises(ValueError, match="too few matroids"):
            sage.loads(sage.dumps(result)).verify(K4[0])
    for coloring in released:
        with pytest.raises(ValueError, match="too few matroids"):
            coloring.verify(sm.CapacitatedPartitionMatroid([coloring.to_dict()], 5))


@pytest.mark.parametrize("seed", [1401, 2082, 2531])
def test_minimal_with_conflicts_and_a_precoloring(seed):
    random = Random(seed)
    n = random.randint(4, 9)
    G, given = conflict_graph(n, random, random.random() * 0.6), {}
    matroids = [
        KINDS[random.choice(together.COMMON)](n, random) for _ in range(random.randint(0, 2))
    ]
    for e in random.sample(range(n), random.randint(1, 4)):
        c = random.randrange(4)
        if is_feasible([e, *(f for f in given if given[f] == c)], matroids, G):
            given[e] = c
    case = SimpleNamespace(
        n=n,
        matroids=matroids,
        conflicts=G,
        lists=None,
        precoloring=given,
        sizes=None,
        by_color=None,
    )
    together.assert_minimal(case, sm.color(matroids, conflicts=G, precoloring=given).certificate())


def test_a_precolored_element_keeps_its_color():
    G = sage.Graph([range(7), [(2, 5), (3, 5), (4, 6), (5, 6)]], format="vertices_and_edges")
    assert sm.color(conflicts=G, precoloring={4: 1, 0: 2}).colors() == [1, 2]


def test_an_unlucky_prime():
    A = sage.matrix(sage.QQ, [[1, 0, 1, 0, 1], [0, 1, 1, 0, 2], [0, 0, FIRST_PRIME, 1, 3]])
    assert len(sm.pack(sage.Matroid(A[:, :3]))) == 1
    assert len(sm.color(sage.Matroid(A), precoloring={0: 0, 1: 0, 2: 0})) == 2


def test_many_colors_of_a_binary_matroid_are_refused_in_little_memory():
    code = """
        P = CapacitatedPartitionMatroid([range(47)], 47)
        try:
            check_all_matroids(P, rank=4, max_colors=46, binary=True)
        except ValueError as error:
            print(error)
    """
    assert "too large to encode" in capped(code, megabytes=200)


@pytest.mark.parametrize("labels", [("red", "blue"), (None, None)])
def test_parallel_arcs(labels):
    D = sage.DiGraph([(u, u + 1, label) for u in (0, 1) for label in labels], multiedges=True)
    M = sm.CycleMatroid(D)
    heads = sm.CapacitatedPartitionMatroid.from_function(M.groundset(), lambda e: M.edge(e)[1])
    assert len(sm.pack(M, heads)) == 2
    for N in M, sage.loads(sage.dumps(M)), M.delete([]):
        assert sorted(map(N.edge, N.groundset()), key=str) == sorted(D.edge_iterator(), key=str)
    with pytest.raises(ValueError, match=r"\(0, 1\) in matroid 2 names several parallel edges"):
        sm.pack(M, sm.CapacitatedPartitionMatroid(D.incoming_edges(v, labels=False) for v in D))
    if labels[0]:
        assert len(sm.pack(M, sm.CapacitatedPartitionMatroid(map(D.incoming_edges, D)))) == 2
        c = sm.color(M, precoloring={(0, 1, "red"): 5})
        assert c.color_of((0, 1, "red")) == 5 != c.color_of((0, 1, "blue"))

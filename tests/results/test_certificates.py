"""A true certificate passes its check, and a tampered one fails."""

from itertools import product

import pytest
from helpers.brute_force import is_feasible
from helpers.forged_certificates import tampered
from helpers.session import sage
from pysat.formula import CNF
from pysat.solvers import Minisat22

from sage_matcolor import (
    CapacitatedPartitionMatroid,
    ConflictingSet,
    CrowdedSet,
    DenseSet,
    NotColorableError,
    color,
    examples,
    fractional_chromatic_number,
)
from sage_matcolor.core.model import proofs
from sage_matcolor.problem.constraints import read_problem
from sage_matcolor.problem.options import read_options
from sage_matcolor.questions.color import ColoringQuestion
from sage_matcolor.results.certificates import certificate
from sage_matcolor.results.unchecked import UncheckedAnswer

U = sage.matroids.Uniform


def test_a_dense_set():
    M = U(3, 7)
    proof = color(M).certificate()
    assert isinstance(proof, DenseSet) and proof.verify()
    tampered(proof, [M], rank=2)
    tampered(proof, [M], rank=0)
    tampered(proof, [M], elements=[0, 1, 2] * 5)
    tampered(proof, [M], elements=list(range(-7, 7)))
    tampered(proof, [U(4, 7)])


def test_a_conflicting_set():
    P = CapacitatedPartitionMatroid([[0, 1], [2, 3], [4]])
    proof = color(P, conflicts=[(0, 2), (1, 2)]).certificate()
    assert isinstance(proof, ConflictingSet) and set(proof.elements()) == {0, 1, 2}
    assert proof.verify()
    tampered(proof, [P], elements=[0, 1, 2, 3])
    tampered(proof, [P], elements=[0, 1, 2, 2])
    tampered(proof, [U(2, 5)])


def test_a_crowded_set():
    M = U(2, 6)
    with pytest.raises(NotColorableError) as refusal:
        color(M, lists={e: ["a", "b", "c"][: 2 + (e == 5)] for e in range(6)})
    proof = refusal.value.certificate
    assert isinstance(proof, CrowdedSet) and set(proof.elements()) == set(range(5))
    assert proof.verify() and proof.lower_bound() == sage.Infinity
    tampered(proof, [M], elements=[0, 1, 2, 3])
    tampered(proof, [U(3, 6)])


def test_unsatisfiable_circuits():
    M, P = examples.k4_obstruction()
    proof = color(M, P).certificate()
    assert proof.verify() and proof.verify(P, M)
    limits = proof.__reduce__()[1][2]["proof"]["limits"]
    tampered(proof, [M, P], colors=3)
    tampered(proof, [M, P], colors=None)
    tampered(proof, [M, P], limits=limits[:3])
    tampered(proof, [M, P], limits=[*limits, [0, [0, 1], 1]])
    tampered(proof, [M, P], limits=[*limits, [-1, [0, 1], 1]])
    tampered(proof, [M, M])


def test_the_constraints_leave_no_coloring():
    M, P = examples.k4_obstruction()
    constraints = color(M, P).certificate().constraints()
    assert all(min(M.rank(X), P.rank(X)) <= r < len(X) for X, r in constraints)
    assert not any(is_feasible(list(X), [M, P]) for X, _ in constraints)
    edges = sorted(M.groundset())
    for colors in product(range(2), repeat=6):
        counts = ([colors[edges.index(e)] for e in X].count for X, _ in constraints)
        assert any(max(n(0), n(1)) > r for n, (_, r) in zip(counts, constraints, strict=True))


def test_dimacs_is_unsatisfiable_for_a_third_solver(tmp_path):
    proof = color(conflicts=sage.graphs.GrotzschGraph()).certificate()
    assert proof.lower_bound() == 4
    proof.dimacs(tmp_path / "proof.cnf")
    assert (tmp_path / "proof.cnf").read_text() == proof.dimacs()
    formula = CNF(from_file=tmp_path / "proof.cnf")
    assert f"p cnf {formula.nv} {len(formula.clauses)}\n" in proof.dimacs()
    assert not Minisat22(bootstrap_with=formula.clauses).solve()
    assert Minisat22(bootstrap_with=formula.clauses[:-24]).solve()


@pytest.mark.parametrize(
    "colors, fault",
    [
        ([0, 0, 0, 1], r"color 0 is dependent in matroid 1: it contains the circuit \{0, 1, 2\}"),
        ([0, 0, 1, 1], "contains 0 and 1, which conflict"),
        ([0, 1, 0], "do not cover"),
        ([0, 1, 0, -1], "do not cover"),
    ],
)
def test_a_tampered_coloring_fails(colors, fault):
    restore, (kind, version, data) = color(U(2, 4), conflicts=[(0, 1)]).__reduce__()
    forged = restore(kind, version, {**data, "outcome": {**data["outcome"], "colors": colors}})
    with pytest.raises(ValueError, match=fault):
        forged.verify(U(2, 4))


def test_a_conflict_does_not_empty_a_color():
    proof = color(conflicts=sage.graphs.GrotzschGraph()).certificate()
    tampered(proof, [], colors=4, limits=[[-1, [0, 1], 0]])


def test_a_color_that_is_not_on_its_list_fails():
    restore, (kind, version, data) = color(U(2, 2), lists={0: ["a", "b"], 1: ["b"]}).__reduce__()
    forged = restore(kind, version, {**data, "outcome": {**data["outcome"], "colors": [0, 0]}})
    with pytest.raises(ValueError, match="1 has the color 'a', which is not on its list"):
        forged.verify(U(2, 2))


def test_a_coloring_that_beats_its_own_bound_is_an_error():
    """The clauses of a refutation are not solved again before a result is returned."""
    problem = read_problem([U(2, 4)])
    answer = UncheckedAnswer([0, 0, 1, 1], proofs.Refutation(2, [], []), "", None)
    with pytest.raises(ValueError, match="2 colors do, against this proof"):
        ColoringQuestion(problem, read_options()).conclude(answer)


def test_a_fractional_search_needs_one_multiplier_for_each_constraint():
    G = sage.graphs.GrotzschGraph()
    _, proof = fractional_chromatic_number(conflicts=G, certificate=True)
    edges = [proofs.RankConstraint.clique(edge) for edge in proof._problem.conflicts]

    def by_search(multipliers):
        reason = proofs.NoHeavierClass(edges, [0] * multipliers)
        return certificate(proof._problem, proof._proof._replace(proof=reason))

    assert by_search(len(edges)).verify()
    for multipliers in len(edges) - 1, len(edges) + 1:
        with pytest.raises(ValueError, match="needs one multiplier"):
            by_search(multipliers).verify()

"""The solver of the cases: a shared one, and one that withholds axioms."""

from contextlib import closing
from itertools import combinations
from random import Random

import pytest
from helpers.session import sage

from sage_matcolor.all_matroids.prover.axioms import local_axioms
from sage_matcolor.all_matroids.prover.formula import CaseFormula
from sage_matcolor.all_matroids.prover.settings import ProverSettings
from sage_matcolor.all_matroids.prover.solver import CaseSolver
from sage_matcolor.all_matroids.prover.statement import Unknown, UnknownPart
from sage_matcolor.all_matroids.prover.tree import Case, no_lemmas
from sage_matcolor.core.basics.monitor import Monitor

PAIRS = list(combinations(range(4), 2))


def bits(X):
    return sum(1 << x for x in X)


@pytest.mark.parametrize("elements", [range(7), [0, 5, 31, 32, 33, 62, 63]])
def test_the_local_axioms_are_those_among_the_sets(elements):
    random = Random(0)
    sets = [bits(X) for k in (2, 3, 4) for X in combinations(elements, k) if random.random() < 0.8]
    number = {bits(X): None for k in range(5) for X in combinations(elements, k)}
    number = {S: k for k, S in enumerate(number, 1)}
    expected = {
        frozenset([-number[S | a], -number[S | b | c], number[S | a | b], number[S | a | c]])
        for S in number
        for a in (1 << x for x in elements)
        for b, c in combinations([1 << x for x in elements], 2)
        if not S & (a | b | c) and a not in (b, c) and {S | a | b, S | a | c, S | b | c} <= {*sets}
    }
    found = [frozenset(row) for block in local_axioms(sets, number.get) for row in block.tolist()]
    assert set(found) == expected and len(found) == len(expected) > 100


@pytest.mark.parametrize("is_shared", [False, True])
def test_a_family_of_pairs_is_a_solution_if_sage_calls_it_a_matroid(is_shared):
    """All families go through one shared solver, or each through one that withholds its axioms."""
    settings = ProverSettings(fewest_withheld=0, steps_per_withheld_axiom=10**6)
    families = [F for k in range(1, 7) for F in combinations(PAIRS, k)]
    answers = {}
    for group in [families] if is_shared else [[F] for F in families]:
        formula = CaseFormula(UnknownPart(4, [Unknown(2)]), None)
        with closing(CaseSolver(formula, settings, Monitor(), is_shared=is_shared)) as solver:
            solver.add_common(Case(), None, 10**6)
            for F in group:
                solver.begin(Case(cube=[(bits(X), X in F) for X in PAIRS]), no_lemmas())
                answers[F] = solver.solve()
    for F, answer in answers.items():
        M = sage.Matroid(groundset=range(4), bases=F)
        assert answer == (M.is_valid() and not M.loops())
    assert sum(answers.values()) == 14  # the partitions of 4 elements into two classes or more

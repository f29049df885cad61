"""DRAT proofs, by a plain checker that follows deletions. The verified one ignores them."""

from collections import Counter, defaultdict

import pytest
from helpers.session import sage

from sage_matcolor import check_rota, color


def is_proof(cnf, drat):
    present, holding, units = Counter(), defaultdict(set), set()

    def add(clause):
        present[clause] += 1
        units.update(clause if len(clause) == 1 else ())
        for literal in clause:
            holding[literal].add(clause)

    def follows(clause):
        true = {-literal for literal in clause} | units
        queue = list(true)
        for literal in queue:
            for other in holding[-literal]:
                if present[other] and true.isdisjoint(other):
                    if not (left := [v for v in other if -v not in true]):
                        return True
                    if len(left) == 1:
                        true.add(left[0])
                        queue.append(left[0])
        return any(-literal in true for literal in true)

    for line in cnf.splitlines():
        if line[0] not in "cp":
            add(frozenset(map(int, line.split()[:-1])))
    for line in drat.splitlines():
        clause = frozenset(map(int, line.removeprefix("d").split()[:-1]))
        if line[0] == "d":
            assert present[clause] > 0
            present[clause] -= 1
        elif not follows(clause):
            return False
        else:
            add(clause)
    return present[frozenset()] > 0


@pytest.mark.parametrize(
    "make", [lambda: check_rota(3, bases=2), lambda: color(conflicts=sage.graphs.MycielskiGraph(5))]
)
def test_a_proof_passes_and_its_end_alone_does_not(make, in_cases):
    proof = make().certificate()
    assert is_proof(proof.dimacs(), proof.drat())
    lemmas = [line for line in proof.drat().splitlines() if line[0] != "d"]
    assert not is_proof(proof.dimacs(), "\n".join(lemmas[-2:]))

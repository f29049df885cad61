"""Reading the solver's binary proofs."""

from contextlib import closing
from io import BytesIO
from itertools import combinations

import pytest

from sage_matcolor.checker.unit_propagation import derived_clause
from sage_matcolor.core.basics.monitor import Monitor
from sage_matcolor.core.exact import frat
from sage_matcolor.core.exact.sat import SlicedSolver


def pigeonhole(holes):
    """Its variables are so far apart that they take one, two and three bytes."""
    sits = [[1 + 400 * (p * holes + h) for h in range(holes)] for p in range(holes + 1)]
    return sits + [[-a[h], -b[h]] for a, b in combinations(sits, 2) for h in range(holes)]


def proof_of(clauses):
    with closing(SlicedSolver(Monitor(), proof="frat")) as solver:
        solver.add(clauses)
        assert not solver.solve()
        file = solver.proof_file()
        file.seek(0)
        return file.read()


@pytest.mark.parametrize("bytes_per_block", [7, 100, 2**18])
@pytest.mark.parametrize("clauses", [pigeonhole(5), [[1, 2], []], [[1], [-1]]])
def test_the_steps_refute_the_given_clauses_in_blocks_of_any_size(
    clauses, bytes_per_block, monkeypatch
):
    monkeypatch.setattr(frat, "_BYTES_PER_BLOCK", bytes_per_block)
    proof = frat.trimmed(BytesIO(proof_of(clauses)), Monitor())
    assert all(clause in clauses for clause in proof.given.values())
    known = {number: frozenset(clause) for number, clause in proof.given.items()}
    for step in proof.steps:
        known[step.number] = derived_clause(known, step.literals, step.hints)
    assert proof.steps[-1].literals == []


def test_a_proof_that_a_full_disk_has_cut_short_is_an_error():
    data = proof_of(pigeonhole(4))
    hints_of_empty_clause = data.rindex(b"\0l")
    for length in 0, len(data) // 2, hints_of_empty_clause + 1, hints_of_empty_clause + 3:
        with pytest.raises(RuntimeError, match="stops before the empty clause"):
            frat.trimmed(BytesIO(data[:length]), Monitor())

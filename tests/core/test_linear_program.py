"""The warm linear program agrees with SciPy's cold one, and keeps to the time limit."""

from random import Random

import highspy
import numpy as np
import pytest
from scipy.optimize import linprog

from sage_matcolor.core.basics.linear_program import LinearProgram, Outcome
from sage_matcolor.core.basics.monitor import Monitor, OutOfTime


def covering(monitor, size=60):
    random = Random(0)
    program = LinearProgram(monitor)
    program.add_columns([1] * size)
    coefficients = [[random.random() for _ in range(size)] for _ in range(size)]
    program.add_rows([range(size)] * size, least=1, coefficients=coefficients)
    return program


def test_each_change_gives_the_optimum_and_the_duals_of_a_cold_start():
    random = Random(1)
    n = 12
    program = LinearProgram(Monitor())
    program.add_rows([()] * n, least=1)
    sets, costs = [[x] for x in range(n)], [9] * n
    program.add_columns(costs, rows=sets)
    for _ in range(10):
        sets.append(random.sample(range(n), 4))
        costs.append(random.randint(5, 20))
        program.add_columns(costs[-1:], rows=sets[-1:])
        costs[0] += 1
        program.set_costs([0], costs[0])
        if len(sets) > n + 5:
            program.delete_columns([n])
            del sets[n], costs[n]
        assert program.solve() is Outcome.OPTIMAL
        matrix = np.array([[x in X for X in sets] for x in range(n)], dtype=float)
        expected = linprog(costs, -matrix, -np.ones(n)).fun
        assert program.objective() == pytest.approx(expected)
        assert program.duals().sum() == pytest.approx(expected)
        assert program.row_sums() == pytest.approx(matrix @ program.values())


def test_a_second_solve_starts_where_the_first_has_ended():
    program = covering(Monitor())
    assert program.solve() is Outcome.OPTIMAL
    assert program.iterations > 10
    assert program.solve() is Outcome.OPTIMAL
    assert program.iterations == 0
    program.set_ranges(range(60), 0, 0)
    assert program.solve() is Outcome.INFEASIBLE


def test_an_unfinished_program_is_neither_solved_nor_infeasible(monkeypatch):
    now = 0
    monkeypatch.setattr("sage_matcolor.core.basics.monitor.monotonic", lambda: now)
    with pytest.raises(OutOfTime):
        covering(Monitor(1e-9)).solve()
    program = covering(Monitor(100))
    assert program.solve(max_iterations=1) is Outcome.UNSOLVED
    assert program.solve() is Outcome.OPTIMAL
    now = 100
    with pytest.raises(OutOfTime):
        program.solve()


def test_a_position_that_does_not_exist_is_refused():
    with pytest.raises(ValueError, match="HiGHS refused"):
        covering(Monitor()).add_rows([[60]], most=1)


def test_the_user_may_run_highs_with_threads_before_and_after():
    assert covering(Monitor()).solve() is Outcome.OPTIMAL
    own = highspy.Highs()
    own.setOptionValue("output_flag", False)
    own.setOptionValue("threads", 2)
    own.addVar(0, 1)
    try:
        assert own.run() == highspy.HighsStatus.kOk
        assert covering(Monitor()).solve() is Outcome.OPTIMAL
    finally:
        own.resetGlobalScheduler(True)

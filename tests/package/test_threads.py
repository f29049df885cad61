"""No Sage object is freed off the main thread, and the user's collector and environment stay."""

import gc
import os
import threading
from concurrent.futures import ProcessPoolExecutor
from contextlib import closing
from itertools import combinations
from multiprocessing import get_context

import pysolvers
import pytest
from helpers.session import capped, forked, sage

from sage_matcolor import check_rota, color, sweep
from sage_matcolor.core.basics.monitor import Monitor
from sage_matcolor.core.exact.cnf import Formula
from sage_matcolor.core.exact.sat import SlicedSolver

U = sage.matroids.Uniform


def pigeonhole(holes):
    """Clauses that put one more pigeon than there are holes into a hole of its own."""
    pigeons = [range(1 + p * holes, 1 + (p + 1) * holes) for p in range(holes + 1)]
    apart = [[-a, -b] for hole in zip(*pigeons, strict=True) for a, b in combinations(hole, 2)]
    return [list(pigeon) for pigeon in pigeons] + apart


def test_matrices_over_a_field_of_pari_do_not_crash():
    """The graph needs four colors, so the answer is no."""
    code = """
        sage.set_random_seed(0)
        F, G = sage.GF(5**10, "a"), sage.graphs.MycielskiGraph(4)
        matroids = (sage.Matroid(sage.random_matrix(F, 4, 11)) for _ in range(12))
        print({is_colorable(M, conflicts=G, sizes=[4, 4, 3]) for M in matroids})
    """
    assert capped(code) == "{False}"


def test_no_thread_is_started(monkeypatch):
    monkeypatch.setattr(threading.Thread, "start", lambda thread: pytest.fail(f"{thread} started"))
    monkeypatch.setattr("tqdm.std.tqdm.monitor", None)
    assert color(conflicts=sage.graphs.MycielskiGraph(5), progress=True).certificate().verify()
    assert check_rota(2, progress=True).verify()
    assert list(Formula().at_most(list(range(1, 20)), 5))
    assert all(sweep([U(1, 2)], progress=True))


def test_a_sweep_on_processes_frees_garbage_on_the_main_thread_alone():
    code = """
        import gc, threading
        from concurrent.futures import ProcessPoolExecutor
        freed_on = []

        class Cycle:
            def __init__(self):
                self.itself = self
            def __del__(self):
                freed_on.append(threading.current_thread().name)

        def stream():
            for _ in range(300):
                Cycle()
                yield sage.matroids.Uniform(2, 4)

        gc.set_threshold(100)
        with ProcessPoolExecutor(1) as pool:
            results = list(sweep(stream(), executor=pool))
            print(set(freed_on), len(freed_on) > 200, {len(result) for result in results})
    """
    assert capped(code) == "{'MainThread'} True {2}"


@pytest.mark.parametrize("is_enabled", [True, False])
def test_the_collector_is_left_as_the_user_had_it(is_enabled):
    def interrupted():
        yield U(1, 2)
        assert not gc.isenabled()
        raise KeyboardInterrupt

    try:
        if not is_enabled:
            gc.disable()
        with ProcessPoolExecutor(1, get_context("fork")) as pool:
            first, second = (sweep([U(1, 2)] * 3, executor=pool) for _ in range(2))
            assert [gc.isenabled() for _ in zip(first, second, strict=True)] == [is_enabled] * 3
            assert pool.submit(gc.isenabled).result() == is_enabled
            with pytest.raises(KeyboardInterrupt):
                list(sweep(interrupted(), executor=pool))
            assert gc.isenabled() == is_enabled
    finally:
        gc.enable()


def test_an_interrupt_while_a_solver_is_freed_does_not_free_it_twice(monkeypatch):
    calls = []

    def interrupted(*arguments):
        calls.append(arguments)
        raise KeyboardInterrupt

    solver = SlicedSolver(Monitor())
    monkeypatch.setattr(pysolvers, "cadical195_del", interrupted)
    with pytest.raises(KeyboardInterrupt):
        solver.close()
    del solver
    gc.collect()
    assert len(calls) == 1


def test_ctrl_c_and_alarm_stop_a_solver_again_and_again():
    code = f"""
        import os, signal, subprocess
        from contextlib import closing
        from cysignals.alarm import alarm
        from sage_matcolor.core.basics.monitor import Monitor
        from sage_matcolor.core.exact.sat import SlicedSolver

        def ctrl_c(seconds):
            subprocess.Popen(f"sleep {{seconds}}; kill -INT {{os.getpid()}}", shell=True)

        for send in ctrl_c, alarm, ctrl_c:
            with closing(SlicedSolver(Monitor(60))) as solver:
                solver.add({pigeonhole(14)})
                try:
                    send(0.1)
                    solver.solve()
                except KeyboardInterrupt as interrupt:
                    print(type(interrupt).__name__)
    """
    assert forked(code).split() == ["KeyboardInterrupt", "AlarmInterrupt", "KeyboardInterrupt"]


@pytest.mark.parametrize("proof", [None, "drat", "frat"])
def test_the_users_cadical_variables_have_no_effect_and_stay(proof, monkeypatch, tmp_path):
    def trace():
        with closing(SlicedSolver(Monitor(), proof=proof)) as solver:
            solver.add(pigeonhole(6))
            assert not solver.solve()
            if proof is None:
                return solver.steps
            file = solver.proof_file()
            file.seek(0)
            return file.read()

    expected = trace()
    variables = {"LRAT": "1", "BINARY": "1", "FRAT": "2", "PHASE": "0", "API_TRACE": tmp_path / "t"}
    for name, value in variables.items():
        monkeypatch.setenv(f"CADICAL_{name}", str(value))
    before = dict(os.environ)
    assert trace() == expected
    assert dict(os.environ) == before and not list(tmp_path.iterdir())
    with os.popen("echo $CADICAL_LRAT $CADICAL_FRAT") as child:
        assert child.read() == "1 2\n"

"""Limits of time and memory, and workers. Each counts work or asks for a result; none reads a clock."""

import multiprocessing
import subprocess
import sys
from concurrent.futures import ProcessPoolExecutor, ThreadPoolExecutor
from random import Random
from threading import Event

import numpy as np
import pytest
from helpers.brute_force import assert_valid
from helpers.session import capped, needs, sage

import sage_matcolor as sm
from sage_matcolor import conjectures, examples
from sage_matcolor.core.basics.monitor import Monitor, OutOfTime
from sage_matcolor.core.model.instance import color_classes
from sage_matcolor.core.model.partial import fit_after_deadline
from sage_matcolor.core.oracles.modular import FIRST_PRIME, PrimeField
from sage_matcolor.core.polynomial.edmonds import EdmondsColoring
from sage_matcolor.problem.constraints import read_problem
from sage_matcolor.support.executors import CalledOff, StopSignal

U = sage.matroids.Uniform

SCRIPTS = {
    "unguarded": """
for method in sys.argv[1:]:
    pool = ProcessPoolExecutor(1, multiprocessing.get_context(method))
    print(*map(len, sweep([matroids.Uniform(2, 2^3)], executor=pool)), pool.submit(abs, -1).result())
""",
    "with its own function": """
def colors(n):
    return chromatic_number(matroids.Uniform(2, n^3))

if __name__ == "__main__":
    for method in sys.argv[1:]:
        with ProcessPoolExecutor(1, multiprocessing.get_context(method)) as pool:
            print(*pool.map(colors, [2]), 1)
""",
}


@pytest.mark.parametrize("kind", SCRIPTS)
def test_a_script_starts_a_pool_by_each_method(kind, tmp_path):
    methods = sorted(multiprocessing.get_all_start_methods())  # the fork comes before any thread
    head = "import multiprocessing, sys\nfrom concurrent.futures import ProcessPoolExecutor\n"
    (script := tmp_path / "pool.sage").write_text(head + SCRIPTS[kind])
    command = [sys.executable, "-m", "sage_matcolor", str(script), *methods]
    done = subprocess.run(command, capture_output=True, text=True, timeout=300)
    assert (done.stdout, done.returncode) == ("4 1\n" * len(methods), 0), done.stderr


def test_a_task_that_has_begun_is_called_off_and_leaves_no_file():
    signal, started = StopSignal(), Event()

    def endless():
        started.set()
        while True:
            signal.check()

    with ThreadPoolExecutor(1) as pool:
        running, waiting = pool.submit(endless), pool.submit(endless)
        started.wait()
        signal.call_off([waiting, running])
    assert waiting.cancelled() and isinstance(running.exception(), CalledOff)
    signal.check()


@pytest.mark.parametrize("stop", [sm.SearchLimitError, KeyboardInterrupt])
def test_no_case_is_finished_after_the_call_has_ended(stop, monkeypatch):
    """Whatever was still with the pool has ended by the signal, or by its own time limit."""
    futures = []

    class Watched(ProcessPoolExecutor):
        def submit(self, *arguments):
            if len(futures) == 1 and stop is KeyboardInterrupt:
                monkeypatch.setattr(Monitor, "begin", interrupt)
            futures.append(super().submit(*arguments))
            return futures[-1]

    def interrupt(*arguments, **options):
        raise KeyboardInterrupt

    with Watched(1) as pool, pytest.raises(stop):
        conjectures.kahn(3, executor=pool, time_limit=3 if stop is sm.SearchLimitError else None)
    last = futures[-1]
    assert last.cancelled() or isinstance(last.exception(), (CalledOff, OutOfTime))


@pytest.mark.parametrize("lines", [[], [[]], [[0]]])
def test_cells_without_lines_get_a_bijection(lines):
    found = sm.arrange(U(3, 501), cells=range(501), lines=lines)
    assert sorted(found.to_dict().values()) == list(range(501))


def test_a_long_path_takes_linear_memory():
    """A bit for each pair of a cell and a line would take 400 MB."""
    code = """
        n = 80_000
        cells = {i: [i % 3, (i + 1) % 3] for i in range(n)}
        lines = [[i, i + 1] for i in range(n - 1)]
        found = arrange(sage.matroids.Uniform(2, 3), cells=cells, lines=lines, max_uses=None)
        entries = found.to_dict()
        print(all(entries[i] != entries[j] for i, j in lines))
    """
    assert capped(code, megabytes=350) == "True"


def test_the_given_matroids_are_read_within_the_time_limit():
    asked = []
    given = sage.Matroid(
        groundset=range(25), rank_function=lambda X: asked.append(X) or min(5, len(X))
    )
    with pytest.raises(sm.SearchLimitError):
        sm.check_all_matroids(sm.AnyMatroid(25, 5, colorable=5), given, max_colors=5, time_limit=0)
    assert len(asked) < 1000  # of 68,405


def test_long_lists_are_counted_in_linear_work():
    assert sm.number_of_colorings(U(2, 2), lists=lambda e: range(20_000), max_colors=2) == 20_000**2


@pytest.mark.parametrize("p", [3, 65521, FIRST_PRIME])
def test_a_basis_by_blocks_is_the_first_basis(p):
    random = np.random.RandomState(p)
    vectors = random.randint(p, size=(260, 90)).astype(object) @ random.randint(
        p, size=(90, 110)
    ).astype(object)
    vectors[5:70:3] = vectors[4:69:3] * 2
    columns = sage.matrix(sage.GF(p), vectors.tolist()).transpose()
    assert PrimeField(vectors, p).basis(range(260)) == list(columns.pivots())


def dense_pair():
    random = Random(0)
    return [
        sage.Matroid(
            sage.matrix(sage.GF(p), 100, 300, [random.randrange(p) for _ in range(30_000)])
        )
        for p in (2, 3)
    ]


def test_the_last_resort_on_dense_matrices_keeps_every_constraint():
    lists = {e: [0, 1, *range(2 + e % 3, 12)] for e in range(300)}
    for options in {}, {"lists": lists}, {"precoloring": {0: 5, 299: 0, 7: 5}}:
        problem = read_problem(dense_pair(), [(e, e + 1) for e in range(0, 299, 5)], **options)
        colors = problem.users_colors(fit_after_deadline(problem.instance()))
        assert min(colors) == 0 and not list(problem.faults(color_classes(colors)))


def test_lower_bounds_secure_the_guarantee_when_the_time_is_up(monkeypatch):
    monkeypatch.setattr("sage_matcolor.core.basics.monitor.GRACE", 0)
    coloring = sm.color(pair := dense_pair(), time_limit=0)
    assert_valid(coloring, pair)
    assert len(coloring) <= coloring.guarantee() == 3 + 3


@pytest.mark.parametrize("question", [sm.pack, sm.color])
def test_the_searches_for_three_large_trees_stay_short(question, monkeypatch):
    """From a greedy start alone they reach each edge some twenty times."""
    reached, search = [], EdmondsColoring._search

    def counting(self, successor, dead):
        end = search(self, successor, dead)
        reached.append(len(successor))
        return end

    monkeypatch.setattr(EdmondsColoring, "_search", counting)
    M, _ = examples.planted_rainbow_trees(10_000, 3)
    result = question(M)
    assert len(result) == 3 and result.verify() and sum(reached) < 6 * M.size()


def test_a_new_start_keeps_the_bottleneck():
    """Two copies of three trees, joined by two edges, have two spanning trees."""
    M, _ = examples.planted_rainbow_trees(3000, 3)
    edges = [edge[:2] for edge in M.groundset_to_edges(M.groundset())]
    copies = [((k, u), (k, v)) for k in range(2) for u, v in edges]
    joined = sm.CycleMatroid([*copies, *(((0, v), (1, v)) for v in range(2)), *copies[:4]])
    packing = sm.pack(joined)
    assert len(packing) == 2 and packing.is_optimal() and packing.certificate().verify()


def test_a_step_of_a_rank_function_is_saved_whole():
    M = sage.Matroid(groundset="abcde", rank_function=lambda X: min(2, len(X)))
    for step in sm.coloring_steps(M, sm.CapacitatedPartitionMatroid(["ab", "cde"])):
        copy = sage.loads(sage.dumps(step))
        assert copy.verify() and (copy.layers(), copy.after()) == (step.layers(), step.after())
        assert copy.digraph() == step.digraph()


@needs("sage.matroids.gammoid")
def test_a_gammoid_whose_elements_look_like_stored_vertices():
    from sage.matroids.gammoid import Gammoid

    elements = [("vertex", k) for k in (0, 3, 4)]
    D = sage.DiGraph([(e, "hub") for e in elements[:2]] + [("hub", "r"), (elements[2], "s")])
    (copy,) = sage.loads(sage.dumps(sm.color(M := Gammoid(D, ["r", "s"], elements)))).matroids()
    assert set(copy.bases()) == set(M.bases())

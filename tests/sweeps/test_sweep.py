"""Sweeps, in this process and on real executors."""

import os
import signal
import time
from concurrent.futures import Executor, Future, ProcessPoolExecutor, ThreadPoolExecutor
from itertools import count, islice
from multiprocessing import get_context
from random import Random
from threading import Event, current_thread

import pytest
from helpers.random_matroids import KINDS, PartitionMatroid
from helpers.session import needs, sage
from sage.matroids.matroid import Matroid

from sage_matcolor import (
    NotColorableError,
    SearchLimitError,
    SweepFailure,
    color,
    conjectures,
    examples,
    sweep,
)
from sage_matcolor.support.executors import CalledOff, TaskGroup


class OtherExecutor(Executor):
    """An executor of a class that the package does not know. It is quick to start."""

    _max_workers = 2

    def __init__(self):
        self.pool = ThreadPoolExecutor(2)

    def submit(self, *task):
        return self.pool.submit(*task)

    def shutdown(self, wait=True):
        self.pool.shutdown(wait)


def instances():
    for seed, kind in enumerate(sorted(KINDS)):
        yield KINDS[kind](9, Random(seed)), PartitionMatroid([range(i, 9, 3) for i in range(3)])
    yield sage.Matroid(groundset=range(5), rank_function=lambda X: min(2, len(X)))
    yield sage.matroids.Uniform(0, 2)
    yield "no matroid"
    yield examples.k4_obstruction()
    yield examples.random_rota(5, sage.QQ)


def summary(results):
    return [
        (result.to_dict(), result.explain(), result.certificate()) if result else repr(result)
        for result in results
    ]


def expected(**options):
    results = []
    for position, instance in enumerate(instances()):
        try:
            results.append(color(instance, **options))
        except Exception as error:
            results.append(SweepFailure(position, error))
    return summary(results)


def test_a_sweep_gives_what_color_gives():
    assert summary(sweep(instances(), seed=4)) == expected(seed=4)


def test_failures_keep_their_position_and_kind():
    stream = [examples.k4_obstruction(), "no matroid", sage.matroids.Uniform(1, 2)]
    no, bad, good = sweep(stream, max_colors=2)
    assert (no.position(), type(no.error())) == (0, NotColorableError)
    assert (bad.position(), type(bad.error())) == (1, TypeError)
    assert no.error().certificate.verify() and len(good) == 2
    (undecided,) = sweep(stream[:1], max_colors=2, algorithm="greedy")
    assert type(undecided.error()) is SearchLimitError
    with pytest.raises(TypeError, match="Instance 1 failed"):
        len(bad)


@pytest.mark.parametrize("method", ["fork", "spawn"])
def test_a_process_pool(method):
    with ProcessPoolExecutor(2, get_context(method)) as pool:
        for size in (None, 1, 7):
            assert summary(sweep(instances(), executor=pool, batch_size=size)) == expected()
        assert summary(sweep(instances(), executor=pool, max_colors=3)) == expected(max_colors=3)


def test_the_work_is_done_by_the_workers(monkeypatch):
    monkeypatch.setattr("sage_matcolor.sweeps.jobs.Jobs.solve_here", None)
    with ProcessPoolExecutor(2) as pool:
        results = list(sweep(islice(instances(), 8), executor=pool))
    assert len(results) == 8 and all(results)


def test_a_thread_pool_gets_no_task():
    with ThreadPoolExecutor(2) as pool:
        pool.submit = None
        assert summary(sweep(instances(), executor=pool)) == expected()


class AsksForItsThread(Matroid):
    """A user's class, which might call PARI. It can be pickled."""

    threads = set()  # noqa: RUF012

    def groundset(self):
        return frozenset(range(6))

    def _rank(self, X):
        self.threads.add(current_thread())
        return min(len(X), 2)

    def __reduce__(self):
        return AsksForItsThread, ()


def test_a_users_class_is_kept_off_the_threads_of_an_executor():
    with OtherExecutor() as pool:
        results = sweep([AsksForItsThread(), AsksForItsThread().dual()], executor=pool)
        assert [len(coloring) for coloring in results] == [3, 2]
    assert AsksForItsThread.threads == {current_thread()}


@pytest.mark.parametrize("workers", [0, 2])
def test_an_endless_stream_is_read_only_a_little_ahead(workers):
    drawn = count()
    stream = (sage.matroids.Uniform(1, 2) for _ in drawn)
    with OtherExecutor() as pool:
        results = sweep(stream, executor=pool if workers else None, batch_size=3)
        assert [len(c) for c in islice(results, 200)] == [2] * 200
        results.close()
    assert next(drawn) <= 200 + 200 * bool(workers)


def test_the_other_workers_go_on_past_a_slow_instance():
    far_ahead = Event()

    class SlowAtFirst(OtherExecutor):
        tasks = count()

        def submit(self, *task):
            if next(self.tasks):
                return super().submit(*task)
            return super().submit(lambda: waits.append(far_ahead.wait(20)) or task[0](*task[1:]))

    def stream():
        for position in range(60):
            if position == 50:
                far_ahead.set()
            yield sage.matroids.Uniform(1, 2)

    waits = []
    with SlowAtFirst() as pool:
        assert [len(c) for c in sweep(stream(), executor=pool, batch_size=1)] == [2] * 60
    assert waits == [True]


def test_a_stream_that_raises_loses_nothing_before_it():
    def stream():
        yield from (sage.matroids.Uniform(1, n) for n in range(1, 6))
        raise OSError("the catalog is gone")

    sizes = []
    with OtherExecutor() as pool, pytest.raises(OSError, match="gone"):
        sizes.extend(map(len, sweep(stream(), executor=pool)))
    assert sizes == [1, 2, 3, 4, 5]


def test_the_bar_counts_instances(capsys):
    list(sweep([sage.matroids.Uniform(1, 2)] * 3, progress=True))
    assert "/3" in capsys.readouterr().err


@pytest.fixture(scope="module")
def client():
    """The tests share one cluster, since its workers take seconds to start Sage."""
    from distributed import Client, LocalCluster

    settings = {"host": "127.0.0.1", "dashboard_address": "127.0.0.1:0", "threads_per_worker": 1}
    with LocalCluster(n_workers=2, **settings) as cluster, Client(cluster) as client:
        yield client


@needs("distributed")
def test_a_dask_cluster(client):
    workers = client.run(os.getpid)
    assert summary(sweep(instances(), executor=client.get_executor())) == expected()
    assert summary(sweep(instances(), executor=client, batch_size=5)) == expected()
    assert client.run(os.getpid) == workers, "a worker crashed"


@needs("distributed")
def test_a_sweep_that_was_closed_on_dask_can_start_again_at_once(client):
    stream = [examples.random_rota_trees(25, seed=seed) for seed in range(12)]
    for _ in range(5):
        results = sweep(stream, executor=client, batch_size=1)
        next(results)
        results.close()
    assert list(sweep(stream, executor=client, batch_size=1)) == list(sweep(stream))


def assert_all_workers_come_free(client):
    """The tasks that were called off would go on for far longer than the timeout."""
    for worker in client.nthreads():
        assert client.submit(abs, -1, workers=[worker], pure=False).result(timeout=60) == 1


def wait_for_a_running_task(client):
    while not any(client.run(lambda dask_worker: len(dask_worker.active_keys)).values()):
        time.sleep(0.05)


@needs("distributed")
def test_tasks_on_dask_stop_even_where_the_file_is_not_seen(client, monkeypatch):
    monkeypatch.setattr("pathlib.Path.touch", lambda path: None)  # as on another machine
    endless = {"conflicts": sage.graphs.MycielskiGraph(9)}
    results = sweep([sage.matroids.Uniform(1, 2), endless, endless], executor=client, batch_size=1)
    assert len(next(results)) == 2
    wait_for_a_running_task(client)
    results.close()
    assert_all_workers_come_free(client)

    def interrupt(futures):
        wait_for_a_running_task(client)
        raise KeyboardInterrupt

    monkeypatch.setattr(TaskGroup, "wait", staticmethod(interrupt))
    with pytest.raises(KeyboardInterrupt):
        conjectures.kahn(3, executor=client)
    assert_all_workers_come_free(client)


@needs("distributed")
def test_a_sweep_survives_a_killed_dask_worker(client):
    """It comes last of the tests on the cluster, which it leaves with a new worker."""
    stream = [examples.random_rota_trees(25, seed=seed) for seed in range(40)]
    victim = min(client.run(os.getpid).values())
    results = []
    for coloring in sweep(stream, executor=client.get_executor(), batch_size=2):
        results.append(coloring)
        if len(results) == 10:
            os.kill(victim, signal.SIGKILL)
    assert results == list(sweep(stream))
    time.sleep(0.5)
    assert victim not in client.run(os.getpid, on_error="ignore").values()


def wait_for_the_signal(signal):
    for _ in range(2000):
        signal.check()
        time.sleep(0.01)


def test_a_task_stops_although_its_executor_calls_it_cancelled():
    class Careless(OtherExecutor):
        def submit(self, *task):
            self.true_future = super().submit(*task)
            return Future()  # which never says that it is running

    with Careless() as pool:
        group = TaskGroup(pool)
        future = group.submit(wait_for_the_signal)
        group.call_off([future])
    assert future.cancelled() and isinstance(pool.true_future.exception(), CalledOff)

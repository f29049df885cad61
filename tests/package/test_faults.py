"""Faulty rank functions, and interruptions."""

import signal
import sys
from collections import defaultdict
from random import Random
from traceback import walk_stack

import pytest
from helpers.brute_force import assert_valid
from helpers.random_matroids import KINDS, UsersMatroid, kinds
from helpers.session import capped

from sage_matcolor import NotColorableError, color, examples

ALGORITHMS = ["auto", "exact", "augmenting", "greedy"]


class Mine(Exception):
    pass


@pytest.mark.parametrize("algorithm", ALGORITHMS)
@pytest.mark.parametrize("fault", [Mine, ValueError, KeyError, KeyboardInterrupt])
def test_an_exception_at_any_rank_call_reaches_the_user(algorithm, fault):
    """Whether something swallows it depends on the lines that wait for the call."""
    K4, P = examples.k4_obstruction()
    calls_by_stack = defaultdict(list)

    def watched(X):
        stack = tuple((frame.f_code, line) for frame, line in walk_stack(sys._getframe()))
        calls_by_stack[stack].append(counter.calls)
        return K4.rank(X)

    counter = UsersMatroid(K4.groundset(), watched)
    color(counter, P, algorithm=algorithm)

    def failing(when):
        def rank(X):
            if M.calls == when:
                raise fault("mine")
            return K4.rank(X)

        M = UsersMatroid(K4.groundset(), rank)
        return M

    assert len(calls_by_stack) >= 3
    for calls in calls_by_stack.values():
        for when in {calls[0], calls[-1]}:
            with pytest.raises(fault, match="mine"):
                color(failing(when), P, algorithm=algorithm)


@pytest.mark.parametrize(
    "rank", [lambda X: -1, lambda X: len(X) + 1, lambda X: None, lambda X: len(X) / 2]
)
def test_an_impossible_rank_is_refused(rank):
    with pytest.raises(ValueError, match="not a matroid: the rank of"):
        color(UsersMatroid(range(4), rank))


@pytest.mark.parametrize("algorithm", ALGORITHMS)
@pytest.mark.parametrize("others", [0, 1])
def test_a_function_that_is_no_matroids_ends_in_an_error_or_a_checked_coloring(algorithm, others):
    refused = 0
    for seed in range(150):
        truth, noise = KINDS["graphic"](9, Random(seed)), [0.05, 0.2, 0.6][seed % 3]

        def rank(X, seed=seed, truth=truth, noise=noise):
            random = Random(f"{seed} {sorted(X)}")
            return random.randint(1, len(X)) if X and random.random() < noise else truth.rank(X)

        matroids = [UsersMatroid(range(9), rank), KINDS["partition"](9, Random(seed))][: 1 + others]
        try:
            coloring = color(matroids, algorithm=algorithm)
            coloring.explain()
        except ValueError as error:
            assert "matroid" in str(error) and not isinstance(error, NotColorableError)
            refused += 1
        else:
            assert_valid(coloring, matroids)
    assert refused > 0


# The tests below send signals, so each has a process of its own: a signal can reach any thread,
# and the test runner has several.
ALARMS = """
import signal, sys
from random import Random
from cysignals.alarm import alarm, cancel_alarm
from helpers.random_matroids import KINDS

if sys.argv[1] in ("GF(3)", "GF(4)", "rational"):
    # Sage's handler jumps out of its matrix code, at times with malloc's lock held. Python's waits.
    signal.signal(signal.SIGALRM, signal.default_int_handler)
M, twin = (KINDS[sys.argv[1]](40, Random(5)) for _ in range(2))
P = CapacitatedPartitionMatroid([range(i, 40, 8) for i in range(8)])
expected = color(twin, P)
interrupted = 0
for step in range(1, 40):
    try:
        alarm(step / 5000)
        for _ in range(500):
            color(M, P)
    except KeyboardInterrupt:
        interrupted += 1
    except TypeError as error:  # what Python makes of an interrupt in a failing import
        assert str(error) == "expected a message argument"
    cancel_alarm()
# The default handler must never be put back, even for a moment: another thread would die of it.
assert sys.argv[1] != "transversal" or callable(signal.getsignal(signal.SIGALRM))
samples = [Random(i).sample(range(40), i) for i in range(40)]
intact = list(map(M.rank, samples)) == list(map(twin.rank, samples))
print(interrupted > 30, intact, color(M, P) == expected)
"""


@kinds(["graphic", "binary", "GF(3)", "GF(4)", "rational", "regular", "transversal", "gammoid"])
def test_the_matroids_are_intact_after_an_alarm(kind):
    assert capped(ALARMS, kind) == "True True True"


def test_ctrl_c_works_again_and_again_in_the_exact_solver():
    report = capped(
        f"""
        import os, subprocess
        for _ in range(3):
            try:
                subprocess.Popen(f"sleep 1.5; kill -{int(signal.SIGINT)} {{os.getpid()}}", shell=True)
                chromatic_number(conflicts=sage.graphs.MycielskiGraph(8))
            except KeyboardInterrupt:
                print(chromatic_number(*examples.k4_obstruction()), end=" ")
        """
    )
    assert report == "3 3 3"


def test_an_alarm_stops_the_exact_solver():
    report = capped(
        """
        from cysignals.alarm import alarm
        try:
            alarm(1.5)
            color(conflicts=sage.graphs.MycielskiGraph(8), algorithm="exact")
        except KeyboardInterrupt:
            print(chromatic_number(*examples.k4_obstruction()))
        """
    )
    assert report == "3"

"""The SAT solver, run in short slices so that it can be interrupted.

A *slice* is one call of the solver with a budget of conflicts. Ctrl-C and the time limit take
effect between two slices. Work is counted in *steps*, of about a microsecond each. Steps are
estimated from the formula and the conflicts, and not read from a clock, so a run can be repeated.

Names from other modules:

- ``Cadical`` is python-sat's solver CaDiCaL. After ``conf_budget(k)``, its
  ``solve_limited`` answers under some assumed literals, or returns ``None`` after about k
  conflicts. A *conflict* is here a dead end of the solver's search.
"""

from __future__ import annotations

from collections.abc import Iterable
from contextlib import closing
from itertools import islice
from typing import IO

from ..basics.monitor import Monitor
from .backends import Cadical, ProofFormat

#: CaDiCaL's options for finding a solution: few restarts, and the first variables first.
FINDING = {"stabilizeonly": 1, "reverse": 1}
#: CaDiCaL's options for many short calls, with a few more clauses for each.
SHORT_CALLS = {"stabilizeonly": 1, "lucky": 0, "inprocessing": 0, "walk": 0}

#: In steps. Slices begin short and double, so that other stages soon have their turn.
_FIRST_SLICE = 4000
_LONGEST_SLICE = 100_000
#: In steps, for a solver that shares its time with no other stage.
_LONGEST_SLICE_ALONE = 300_000
#: CaDiCaL reaches the mode in which it is best at finding solutions only after a thousand conflicts
#: of one call. So on a large formula a slice may grow to so many conflicts, within so many steps.
_CONFLICTS_OF_A_FULL_SLICE = 3000
_MAX_STEPS_OF_A_FULL_SLICE = 700_000
#: With fewer conflicts a slice would spend most of its time on starting.
_MIN_CONFLICTS_OF_A_SLICE = 20
#: Near the time limit a slice is cut to what a slow machine does in the time left, and a bit more.
_STEPS_PER_SECOND_LEFT = 300_000
_STEPS_PAST_THE_TIME_LIMIT = 20_000
#: A value that is not refuted within so many conflicts does not "fail at once".
_CONFLICTS_OF_A_PROBE = 10

#: The estimate of work. A conflict and the start of a slice both take longer on a larger formula.
_STEPS_PER_CLAUSE = 3
_STEPS_PER_CONFLICT = 30
_LITERALS_PER_EXTRA_STEP_OF_A_CONFLICT = 2000
_STEPS_PER_START = 200
_LITERALS_PER_EXTRA_STEP_OF_A_START = 50

#: So many clauses are added between two looks at the clock.
CLAUSES_PER_TICK = 256


class SlicedSolver:
    """A SAT solver that works one slice at a time. It has to be closed.

    ``longest`` is the usual cap on the steps of a slice. ``proof`` is the format in which the solver
    writes down its refutation, if it is to do so, and ``options`` only tune its search.
    """

    def __init__(
        self,
        monitor: Monitor,
        longest: int = _LONGEST_SLICE,
        proof: ProofFormat | None = None,
        options: dict[str, int] | None = None,
    ) -> None:
        self._solver = Cadical(proof)
        if options:
            self._solver.configure(options)
        self._longest = longest
        self._monitor = monitor
        self._literal_count = 0
        self._conflict_count = 0
        self._next_slice = _FIRST_SLICE
        #: The steps that have been spent.
        self.steps = 0
        #: The part of the work that went into conflicts.
        self.search_steps = 0
        self.has_empty_clause = False
        #: The literals that the next slices take to be true.
        self.assumed: list[int] = []

    def add(self, clauses: Iterable[list[int]]) -> None:
        """Add the clauses and count their steps, noting in ``has_empty_clause`` if one is empty.

        If the time is up, ``tick`` raises ``OutOfTime``, and only some of them have been added.
        """
        remaining = iter(clauses)
        while chunk := list(islice(remaining, CLAUSES_PER_TICK)):
            self._monitor.tick()
            self._solver.add_clauses(chunk)
            self._literal_count += sum(map(len, chunk))
            self.steps += _STEPS_PER_CLAUSE * len(chunk)
            if not all(chunk):
                self.has_empty_clause = True

    def solve_slice(self) -> bool | None:
        """Return whether the clauses have a solution with the ``assumed`` literals true.

        Return ``None`` if this slice did not tell. The solver keeps what it has learnt for the
        next.
        """
        self._monitor.tick()
        steps_per_conflict = self._steps_per_conflict()
        budget = self._plan_slice(steps_per_conflict) // steps_per_conflict
        return self._solve_within(max(_MIN_CONFLICTS_OF_A_SLICE, budget))

    def is_refuted_within(self, conflicts: int) -> bool:
        """Return whether about so many conflicts show that no solution has the ``assumed`` literals."""
        self._monitor.tick()
        return self._solve_within(conflicts) is False

    def failed(self) -> set[int]:
        """Return ``assumed`` literals that no solution has together, after the first solver's "no"."""
        assert isinstance(self._solver, Cadical)
        return set(self._solver.failed(self.assumed))

    def _steps_per_conflict(self) -> int:
        return _STEPS_PER_CONFLICT + self._literal_count // _LITERALS_PER_EXTRA_STEP_OF_A_CONFLICT

    def _solve_within(self, conflicts: int) -> bool | None:
        """Call the solver with this budget, count its steps, and return its answer or ``None``.

        Its statistics count the conflicts of all calls so far, so only their increase is added.
        """
        self._solver.conf_budget(conflicts)
        answer = self._solver.solve_limited(self.assumed)

        conflict_count = self._solver.accum_stats()["conflicts"]
        searching = (conflict_count - self._conflict_count) * self._steps_per_conflict()
        starting = _STEPS_PER_START + self._literal_count // _LITERALS_PER_EXTRA_STEP_OF_A_START
        self._conflict_count = conflict_count
        self.steps += starting + searching
        self.search_steps += searching
        return answer

    def _plan_slice(self, steps_per_conflict: int) -> int:
        """Return the steps that this slice may take, and plan twice as many for the next."""
        full = min(_CONFLICTS_OF_A_FULL_SLICE * steps_per_conflict, _MAX_STEPS_OF_A_FULL_SLICE)
        steps = min(self._next_slice, max(self._longest, full))
        self._next_slice = 2 * steps
        seconds = self._monitor.seconds_left()
        if seconds is None:
            return steps
        return min(steps, int(_STEPS_PER_SECOND_LEFT * seconds) + _STEPS_PAST_THE_TIME_LIMIT)

    def solve(self) -> bool:
        """Return whether the clauses can be satisfied, after as many slices as that takes."""
        while True:
            answer = self.solve_slice()
            if answer is not None:
                return answer

    def is_open(self, variable: int) -> bool:
        """Return whether neither value of the variable is refuted within a few conflicts."""
        for literal in (variable, -variable):
            self._solver.conf_budget(_CONFLICTS_OF_A_PROBE)
            if self._solver.solve_limited([*self.assumed, literal]) is False:
                return False
        return True

    def proof(self) -> list[str]:
        """Return the lines of the DRAT proof so far."""
        return list(self._solver.get_proof())

    def proof_file(self) -> IO[bytes]:
        """Return the file with the proof so far, which may be far too long to be read at once."""
        return self._solver.proof_file()

    def model(self) -> list[int]:
        """Return the true literals of the solution that the last slice found."""
        return list(self._solver.get_model())

    def close(self) -> None:
        """Free the solver now, and not in a finalizer, which would swallow a Ctrl-C."""
        self._solver.delete()
        del self._solver


def is_satisfiable(clauses: Iterable[list[int]], monitor: Monitor | None = None) -> bool:
    """Return whether the solver finds a solution of the clauses."""
    with closing(SlicedSolver(monitor or Monitor(), _LONGEST_SLICE_ALONE)) as solver:
        solver.add(clauses)
        return solver.solve()

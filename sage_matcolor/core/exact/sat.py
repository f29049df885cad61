"""SAT solvers from python-sat, run in short slices so that they can be interrupted."""

from __future__ import annotations

import os
from collections.abc import Iterable
from contextlib import closing
from functools import partial
from itertools import islice
from threading import Lock
from typing import IO, Any

import pysolvers
from pysat.solvers import Solver

from ..basics.monitor import Monitor
from .side_thread import SideThread

FIRST_SOLVER = "cadical195"
SECOND_SOLVER = "glucose4"
#: CaDiCaL's options for finding a solution: few restarts, and the first variables first.
FINDING = {"stabilizeonly": 1, "reverse": 1}
#: CaDiCaL's options for many short calls, with a few more clauses for each.
SHORT_CALLS = {"stabilizeonly": 1, "lucky": 0, "inprocessing": 0, "walk": 0}
#: In steps. The first slices are shorter, so that other stages soon have their turn.
_LONGEST_SLICE = 100_000
#: CaDiCaL reaches the mode in which it is best at finding solutions only after a thousand conflicts
#: of one call. So on a large formula a slice may grow to so many conflicts, within so many steps.
_FULL_SLICE, _LONGEST_OF_ALL = 3000, 700_000


_ENVIRONMENT = Lock()


def _with_proof(name: str, form: str) -> Any:
    """CaDiCaL takes the format of its proof only from the environment, at the moment it is made."""
    wanted = {"CADICAL_FRAT": "1", "CADICAL_BINARY": "0"} if form == "frat" else {}
    with _ENVIRONMENT:
        before = {key: os.environ.get(key) for key in wanted}
        try:
            os.environ.update(wanted)
            return Solver(name=name, with_proof=True)
        finally:
            for key, value in before.items():
                if value is None:
                    os.environ.pop(key, None)
                else:
                    os.environ[key] = value


class SlicedSolver:
    """``work`` counts what has been spent, in microseconds roughly, without a clock."""

    def __init__(
        self,
        name: str,
        monitor: Monitor,
        longest: int = _LONGEST_SLICE,
        proof: str | None = None,
        options: dict[str, int] | None = None,
    ) -> None:
        """``proof`` is the format of the proof that it writes: "drat", or "frat" for one with hints."""
        self._solver = Solver(name=name) if proof is None else _with_proof(name, proof)
        if options:
            self._solver.configure(options)
        self._longest = longest
        self._monitor = monitor
        self._thread = SideThread()
        self._literals = 0
        self._conflicts = 0
        self._slice = 2000
        self.work = 0
        #: The part of the work that went into conflicts.
        self.searched = 0
        self.has_empty_clause = False
        #: The literals that the next slices take to be true.
        self.assumed: list[int] = []

    def add(self, clauses: Iterable[list[int]]) -> None:
        clauses, add = iter(clauses), self._solver.solver.add_clause
        while chunk := list(islice(clauses, 256)):
            self._monitor.tick()
            for clause in chunk:
                add(clause)
            self._literals += sum(map(len, chunk))
            self.work += 3 * len(chunk)
            self.has_empty_clause |= not all(chunk)

    def solve_slice(self) -> bool | None:
        """Whether the clauses can be satisfied; ``None`` if this slice did not tell."""
        self._monitor.tick()
        conflict_cost = 30 + self._literals // 2000
        longest = max(self._longest, min(_FULL_SLICE * conflict_cost, _LONGEST_OF_ALL))
        self._slice = min(2 * self._slice, longest)
        left = self._monitor.seconds_left()
        steps = self._slice if left is None else min(self._slice, int(300_000 * left) + 20_000)
        self._solver.conf_budget(max(20, steps // conflict_cost))
        answer: bool | None = self._thread.run(partial(self._solver.solve_limited, self.assumed))
        conflicts = self._solver.accum_stats()["conflicts"]
        spent = (conflicts - self._conflicts) * conflict_cost
        self.work += 200 + self._literals // 50 + spent
        self.searched += spent
        self._conflicts = conflicts
        return answer

    def solve(self) -> bool:
        while (answer := self.solve_slice()) is None:
            pass
        return answer

    def is_open(self, variable: int) -> bool:
        """Whether neither value fails at once."""
        for literal in (variable, -variable):
            self._solver.conf_budget(10)
            assumed = [*self.assumed, literal]
            if self._thread.run(partial(self._solver.solve_limited, assumed)) is False:
                return False
        return True

    def proof(self) -> list[str]:
        """The lines of the DRAT proof so far."""
        return list(self._solver.get_proof())

    def proof_file(self) -> IO[bytes]:
        """The file with the proof so far, which may be far too long to be read at once."""
        pysolvers.flushpr(self._solver.solver.prfp)
        return self._solver.solver.prfile  # type: ignore[no-any-return]

    def model(self) -> list[int]:
        return list(self._solver.get_model())

    def close(self) -> None:
        """Free the solver where no Ctrl-C arrives: python-sat would then free it twice.

        The finalizers run here too. They swallow a Ctrl-C, and after a long wait one is likely.
        """
        self._thread.send(self._solver.delete)
        self._thread.close()
        del self._solver


def is_satisfiable(clauses: Iterable[list[int]], name: str, monitor: Monitor | None = None) -> bool:
    with closing(SlicedSolver(name, monitor or Monitor(), longest=300_000)) as solver:
        solver.add(clauses)
        return solver.solve()

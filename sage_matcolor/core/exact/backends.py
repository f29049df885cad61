"""The calls to python-sat, made so that they leave signals and the environment out of the matter.

This is the only module that uses python-sat's C extensions, ``pysolvers`` and ``pycard``. Its own
Python wrappers have three faults that bear on a Sage session:

- On the main thread they tell the extension to take over SIGINT. A Ctrl-C then leaves the signal
  blocked and Sage's handler lost. We tell it not to, so a Ctrl-C takes effect when the call
  returns. Calling from another thread is no way out: Python's collector would run there, and
  freeing a PARI object off the main thread kills the process.
- They free a solver before they forget it, so a Ctrl-C between the two steps frees it twice.
- CaDiCaL takes its options from the user's ``CADICAL_*`` variables when it is made.
"""

from __future__ import annotations

import os
from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager
from tempfile import TemporaryFile
from threading import Lock
from typing import IO, Literal

import pycard  # type: ignore[import-not-found]
import pysolvers
from pysat.card import EncType
from pysat.solvers import Cadical195

#: The format of a proof. FRAT is DRAT with hints: each step names the clauses that it rests on.
ProofFormat = Literal["drat", "frat"]

#: The value of the extensions' argument ``main_thread`` with which they install no signal handler.
_LEAVE_SIGNALS_ALONE = 0
#: The answers of CaDiCaL's extension.
_IS_SATISFIABLE = {1: True, -1: False, 0: None}
#: Up to this bound a sequential counter is small. Above it a modulo totalizer has fewer clauses.
_MAX_SEQUENTIAL_BOUND = 8

_ENVIRONMENT_LOCK = Lock()


@contextmanager
def _cadical_variables_hidden() -> Iterator[None]:
    """Hide the user's ``CADICAL_*`` variables from C code. ``os.environ`` does not change.

    ``unsetenv`` and ``putenv`` act on the environment of the process, which C code reads, and
    ``os.environ`` is Python's copy of that. The variables are put back when the block ends.
    """
    hidden = {name: os.environ[name] for name in os.environ if name.startswith("CADICAL_")}
    if not hidden:
        yield
        return
    with _ENVIRONMENT_LOCK:  # or another thread could put them back too early
        try:
            for name in hidden:
                os.unsetenv(name)
            yield
        finally:
            for name, value in hidden.items():
                os.putenv(name, value)


class Cadical(Cadical195):
    """CaDiCaL 1.9.5 with its default options. It writes a proof if a format is given."""

    cadical: object

    def __init__(self, proof: ProofFormat | None = None) -> None:
        with _cadical_variables_hidden():
            super().__init__()
        if proof == "frat":
            # The file is flushed at each line end, so the text form would take several times as long.
            self.configure({"frat": 1, "binary": 1})  # before the proof begins
        if proof is not None:
            self.prfile = TemporaryFile()  # noqa: SIM115 (it lives until delete())
            self.prfp = pysolvers.cadical195_tracepr(self.cadical, self.prfile)

    def solve_limited(self, assumptions: Sequence[int] = ()) -> bool | None:
        """Return whether the clauses can be satisfied, or ``None`` if the budget ran out."""
        answer = pysolvers.cadical195_solve_lim(self.cadical, assumptions, _LEAVE_SIGNALS_ALONE)
        self.status = _IS_SATISFIABLE[answer]
        return self.status

    def failed(self, assumptions: Sequence[int]) -> list[int]:
        """Return those ``assumptions`` of the last call on which its "no" rests."""
        return pysolvers.cadical195_core(self.cadical, assumptions) or []

    def add_clauses(self, clauses: Iterable[list[int]]) -> None:
        """Add the clauses. This spares each the checks of ``add_clause``, which take as long as adding it."""
        handle = self.cadical
        if handle is not None:
            add = pysolvers.cadical195_add_cl
            for clause in clauses:
                add(handle, clause)

    def proof_file(self) -> IO[bytes]:
        """Return the file that holds the proof so far."""
        pysolvers.flushpr(self.prfp)
        return self.prfile

    def delete(self) -> None:
        """Free the solver. It is forgotten first, so that no interrupt can have it freed twice.

        ``prfile`` is the file of the proof, which is closed too, or ``None`` if no proof is
        written.
        """
        handle = getattr(self, "cadical", None)  # an interrupt may have cut __init__ short
        if handle is None:
            return
        self.cadical = None
        try:
            pysolvers.cadical195_del(handle, self.prfile)
        finally:
            if self.prfile is not None:
                self.prfile.close()


def encode_at_most(literals: list[int], bound: int, top: int) -> tuple[list[list[int]], int]:
    """Return clauses for "at most ``bound`` of the literals hold", and the last variable in use.

    ``top`` is the last variable in use before the call. New variables are numbered after it.
    """
    encoding = EncType.seqcounter if bound <= _MAX_SEQUENTIAL_BOUND else EncType.kmtotalizer
    top = max([top, *map(abs, literals)])
    encoded = pycard.encode_atmost(literals, bound, top, encoding, _LEAVE_SIGNALS_ALONE)
    if not encoded:  # no clause is needed
        return [], top
    clauses, new_top = encoded
    return clauses, max(top, new_top)

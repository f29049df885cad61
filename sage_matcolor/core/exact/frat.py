"""Reading CaDiCaL's proofs with hints, and keeping only what the empty clause rests on.

In the format FRAT, ``o 7 1 -2 0`` is the given clause 7, and ``a 9 1 0 l 7 8 0`` derives clause 9
from the clauses 7 and 8, which are its *hints*. The other lines only save a checker memory.
A proof may be far too long for memory, so the file is read three times, one line at a time.
"""

from __future__ import annotations

from array import array
from collections.abc import Iterable, Iterator, Sequence
from itertools import islice
from typing import IO, NamedTuple, TypeVar

from ..basics.monitor import Monitor

T = TypeVar("T")

_GIVEN = b"o"
_DERIVED = b"a"
#: So many lines are read between two looks at the clock.
_LINES_PER_TICK = 10_000
#: CaDiCaL numbers its clauses from 1, so this number is free for a step that we add.
_FREE_NUMBER = 0


class DerivedClause(NamedTuple):
    number: int
    literals: list[int]
    #: The numbers of the clauses from which it follows by unit propagation, in their order of use.
    hints: Sequence[int]


class Trimmed(NamedTuple):
    """A proof without the clauses that its empty clause does not rest on."""

    #: The literals of the given clauses, by their numbers.
    given: dict[int, list[int]]
    #: Each comes after its hints. The last is the empty clause.
    steps: list[DerivedClause]


class _ProofIndex(NamedTuple):
    """Where a file has its derived clauses, up to the first empty clause."""

    numbers: Sequence[int]
    offsets: Sequence[int]
    empty_clause: int
    empty_clause_is_given: bool


def trimmed(file: IO[bytes], monitor: Monitor) -> Trimmed:
    """Return the part of a FRAT proof that leads to its first empty clause.

    Hints point backwards. So one pass from the empty clause to the start finds all that it needs.

    What is still needed after that pass are given clauses. If the empty clause is itself given, one
    step derives it from itself, so that the last step is always the empty clause.
    """
    index = _index(file, monitor)
    needed = {index.empty_clause}
    steps = []
    backwards = zip(reversed(index.numbers), reversed(index.offsets), strict=True)
    for number, offset in _ticking(backwards, monitor):
        if number in needed:
            file.seek(offset)
            step = _derived_clause(file.readline())
            steps.append(step)
            needed.remove(number)
            needed.update(step.hints)
    steps.reverse()
    if index.empty_clause_is_given:
        steps = [DerivedClause(_FREE_NUMBER, [], [index.empty_clause])]
    return Trimmed(_given_clauses(file, needed, monitor), steps)


def _index(file: IO[bytes], monitor: Monitor) -> _ProofIndex:
    """Return the first empty clause's number, and where the derived clauses up to it lie in the file.

    A clause is empty if the 0 that ends its literals comes right after its number. An offset is in
    bytes. A file without an empty clause is a ``RuntimeError``.
    """
    numbers = array("q")
    offsets = array("q")
    offset = 0
    file.seek(0)
    for line in _ticking(file, monitor):
        # A full disk can cut the last line short.
        if line.startswith((_DERIVED, _GIVEN)) and line.endswith(b" 0\n"):
            letter, number, first_literal = line.split(None, 3)[:3]
            if letter == _DERIVED:
                numbers.append(int(number))
                offsets.append(offset)
            if first_literal == b"0":
                return _ProofIndex(numbers, offsets, int(number), letter == _GIVEN)
        offset += len(line)
    raise RuntimeError(
        "the solver's proof stops before the empty clause; check that the disk for temporary files "
        "has room, and that python-sat is up to date"
    )


def _derived_clause(line: bytes) -> DerivedClause:
    """Return the clause of a line such as ``a 9 1 0 l 7 8 0``."""
    clause, _, hints = line.removeprefix(_DERIVED).partition(b"l")
    number, *literals = _before_final_zero(clause)
    return DerivedClause(number, literals, array("q", _before_final_zero(hints)))


def _given_clauses(file: IO[bytes], numbers: set[int], monitor: Monitor) -> dict[int, list[int]]:
    """Return the literals of the given clauses that have these numbers.

    They are keyed by number, in the order of the file, which is read only until all are found. A
    number that no given clause has is a ``RuntimeError``.
    """
    given: dict[int, list[int]] = {}
    file.seek(0)
    for line in _ticking(file, monitor):
        if line.startswith(_GIVEN):
            _, number, literals = line.split(None, 2)
            if int(number) in numbers:
                given[int(number)] = _before_final_zero(literals)
        if len(given) == len(numbers):
            return given
    raise RuntimeError("the solver's proof uses a clause that it does not have")


def _before_final_zero(text: bytes) -> list[int]:
    return list(map(int, text.split()[:-1]))


def _ticking(items: Iterable[T], monitor: Monitor) -> Iterator[T]:
    """Yield the items, and look at the clock every so often."""
    remaining = iter(items)
    while chunk := list(islice(remaining, _LINES_PER_TICK)):
        monitor.tick()
        yield from chunk

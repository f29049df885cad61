"""Reading CaDiCaL's proofs with hints, and keeping only what the empty clause rests on.

In the format FRAT, ``o 7 1 -2 0`` is the given clause 7, and ``a 9 1 0 l 7 8 0`` derives clause 9
from the clauses 7 and 8. The other lines only save a checker memory.
"""

from __future__ import annotations

from array import array
from collections.abc import Sequence
from typing import IO, NamedTuple

from ..basics.monitor import Monitor

_LINES_PER_TICK = 10_000


class Trimmed(NamedTuple):
    #: The given clauses that are used, by their numbers.
    given: dict[int, list[int]]
    #: The number, the literals and the hints of each derived clause. The last is empty.
    steps: list[tuple[int, list[int], Sequence[int]]]


def trimmed(file: IO[bytes], monitor: Monitor) -> Trimmed:
    offsets, last, is_given = _up_to_the_empty_clause(file, monitor)
    needed, steps = {last}, list[tuple[int, list[int], Sequence[int]]]()
    for count, (number, offset) in enumerate(zip(offsets[-2::-2], offsets[::-2], strict=True)):
        if not count % _LINES_PER_TICK:
            monitor.tick()
        if number in needed:
            file.seek(offset)
            clause, _, hints = file.readline().partition(b"l")
            steps.append((number, _numbers(clause)[1:], array("q", _numbers(b"l" + hints))))
            needed.remove(number)
            needed.update(steps[-1][2])
    given = {}
    file.seek(0)
    for count, line in enumerate(file):
        if not count % _LINES_PER_TICK:
            monitor.tick()
        if line[:1] == b"o" and (number := int(line.split(None, 2)[1])) in needed:
            given[number] = _numbers(line)[1:]
            needed.remove(number)
        if not needed:
            return Trimmed(given, [(0, [], [last])] if is_given else steps[::-1])
    raise RuntimeError("the solver's proof uses a clause that it does not have")


def _numbers(line: bytes) -> list[int]:
    """Those between the letter and the final 0."""
    return list(map(int, line.split()[1:-1]))


def _up_to_the_empty_clause(file: IO[bytes], monitor: Monitor) -> tuple[Sequence[int], int, bool]:
    """The number and the offset of each derived clause in turn; the empty one's, and if it was given."""
    offsets, offset = array("q"), 0
    file.seek(0)
    for count, line in enumerate(file):
        if not count % _LINES_PER_TICK:
            monitor.tick()
        if line[:1] in b"ao" and line.endswith(b" 0\n"):
            letter, number, first, _ = (line + b" .").split(None, 3)
            if letter == b"a":
                offsets.extend((int(number), offset))
            if first == b"0":
                return offsets, int(number), letter == b"o"
        offset += len(line)
    raise RuntimeError(
        "the solver's proof stops before the empty clause; check that the disk for temporary files "
        "has room, and that python-sat is up to date"
    )

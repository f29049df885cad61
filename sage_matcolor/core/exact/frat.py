"""Reading CaDiCaL's proofs with hints, and keeping only what the empty clause rests on.

The file has the binary form of the format FRAT. It is a sequence of *entries*, each of which is a letter,
some numbers, and a zero byte:

- ``o`` is a given clause, and ``a`` a derived one. The clause's number is followed by its literals.
- ``l`` follows a derived clause, and has its *hints*: the numbers of the clauses that it follows from.
- The other letters only save a checker memory.

A number is written in digits of 7 bits, the lowest first, and each byte but its last has the eighth bit
set. So a zero byte always ends an entry. A literal v is written as 2v, and -v as 2v + 1. A hint is
doubled too.

A proof may be far too long for memory, so the file is read in blocks, from its end to its start.
"""

from __future__ import annotations

import os
from array import array
from collections.abc import Iterator, Sequence
from typing import IO, NamedTuple

import numpy as np

from ..basics.monitor import Monitor

_GIVEN = ord("o")
_DERIVED = ord("a")
_HINTS = ord("l")
#: A block of this size is decoded in a few milliseconds, and its arrays stay in the processor's cache.
_BYTES_PER_BLOCK = 2**18
_BITS_PER_DIGIT = 7
_MORE_DIGITS = 1 << _BITS_PER_DIGIT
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


def trimmed(file: IO[bytes], monitor: Monitor) -> Trimmed:
    """Return the part of a FRAT proof that leads to its empty clause.

    Hints point backwards. So one pass from the empty clause to the start finds all that it needs. If
    the empty clause is itself given, one step derives it from itself, so that the last step is always
    the empty clause. A file that lacks the empty clause, or a clause that is needed, is a ``RuntimeError``.
    """
    given: list[tuple[int, list[int]]] = []
    steps: list[DerivedClause] = []
    needed: set[int] = set()
    later_block = None
    for data in _blocks_from_the_end(file):
        monitor.tick()
        block = _Block(data)
        for entry, number in block.clauses_from_the_end():
            if not steps and block.is_empty_clause(entry):
                needed.add(number)
                if block.letters[entry] == _GIVEN:
                    steps.append(DerivedClause(_FREE_NUMBER, [], [number]))
            if number not in needed:
                continue
            needed.remove(number)
            if block.letters[entry] == _GIVEN:
                given.append((number, block.literals(entry)))
            else:
                hints = block.hints_after(entry, later_block)
                steps.append(DerivedClause(number, block.literals(entry), array("q", hints)))
                needed.update(hints)
        later_block = block
    if not steps:
        raise _cut_short()
    if needed:
        raise RuntimeError("the solver's proof uses a clause that it does not have")
    return Trimmed(dict(reversed(given)), steps[::-1])


def _cut_short() -> RuntimeError:
    """Return the error for a proof whose end is missing."""
    return RuntimeError(
        "the solver's proof stops before the empty clause; check that the disk for temporary files "
        "has room, and that python-sat is up to date"
    )


def _blocks_from_the_end(file: IO[bytes]) -> Iterator[bytes]:
    """Yield the file in blocks of whole entries, the last block first. An unfinished last entry is dropped."""
    end = file.seek(0, os.SEEK_END)
    carried = b""  # the end of an entry that begins before the bytes that have been read
    while end > 0:
        start = max(0, end - _BYTES_PER_BLOCK)
        file.seek(start)
        data = file.read(end - start) + carried
        data = data[: data.rfind(0) + 1]
        first_whole_entry = 0 if start == 0 else data.find(0) + 1
        carried = data[:first_whole_entry]
        if data[first_whole_entry:]:
            yield data[first_whole_entry:]
        end = start


class _Block:
    """Some whole entries of a proof, decoded all at once. An entry is named by its position here."""

    def __init__(self, data: bytes) -> None:
        """Read all bytes as numbers. A letter and the final zero then are numbers of one digit."""
        digits = np.frombuffer(data, np.uint8)
        last_digits = np.flatnonzero(digits < _MORE_DIGITS)
        lengths = np.diff(last_digits, prepend=-1)
        values = digits[last_digits].astype(np.int64)
        for k in range(1, lengths.max()):  # Horner's rule, from the highest digit down
            longer = np.flatnonzero(lengths > k)
            lower_digit = digits[last_digits[longer] - k] - _MORE_DIGITS
            values[longer] = (values[longer] << _BITS_PER_DIGIT) + lower_digit
        zeros = np.flatnonzero(values == 0)
        letters_at = np.concatenate([[0], zeros[:-1] + 1])
        letters = values[letters_at]

        self.letters: list[int] = letters.tolist()
        self._starts: list[int] = letters_at.tolist()
        self._ends: list[int] = zeros.tolist()
        self._signed = np.where(values & 1, -(values >> 1), values >> 1)
        self._clauses = np.flatnonzero((letters == _GIVEN) | (letters == _DERIVED))
        self._numbers = values[letters_at[self._clauses] + 1]

    def clauses_from_the_end(self) -> Iterator[tuple[int, int]]:
        """Return the entry and the number of each given or derived clause, the last one first."""
        return zip(self._clauses[::-1].tolist(), self._numbers[::-1].tolist(), strict=True)

    def is_empty_clause(self, entry: int) -> bool:
        """Return whether the entry of a clause has nothing after its letter and its number."""
        return self._ends[entry] == self._starts[entry] + 2

    def literals(self, entry: int) -> list[int]:
        """Return the literals in the entry of a clause."""
        return list(self._signed[self._starts[entry] + 2 : self._ends[entry]].tolist())

    def hints_after(self, entry: int, later_block: _Block | None) -> list[int]:
        """Return the hints of a derived clause. They are the next entry, which may begin the later block."""
        block, position = self, entry + 1
        if position == len(self.letters) and later_block is not None:
            block, position = later_block, 0
        if block.letters[position : position + 1] != [_HINTS]:
            raise _cut_short()
        return list(block._signed[block._starts[position] + 1 : block._ends[position]].tolist())

"""Counting by a recurrence, with a memory of the states that have been counted.

A recurrence says that the count of a state is a sum of multiples of the counts of other states.
It is evaluated with a stack, since it may be deeper than Python allows recursion to be. A *state* is
here any argument of the recurrence, such as a partial coloring, and no ``SearchState``.
"""

from __future__ import annotations

from collections.abc import Callable, Generator, Hashable, Iterator
from typing import TypeVar

State = TypeVar("State")
#: One term of a recurrence: a factor, a key, and the state whose count the factor multiplies. States
#: with equal keys have equal counts. If the state is ``None``, the term is the factor alone.
Term = tuple[int, Hashable, State | None]
#: Yields the steps of each piece of work, and returns a count, or ``None`` if it gives up.
Counting = Generator[float, None, int | None]

#: The memory holds about so many bytes at most.
_MOST_BYTES = 400_000_000
#: What an entry takes beside its key.
_BYTES_PER_ENTRY = 150
#: The states between two reports of the steps.
_STATES_PER_REPORT = 16


def count_of(
    start: State,
    terms_of: Callable[[State], Iterator[Term[State]]],
    key_bytes: int,
    steps_per_state: float,
) -> Generator[float, None, int]:
    """Return the count of the state ``start``. ``key_bytes`` is roughly the size of one key.

    ``terms_of(state)`` yields the terms whose sum is that state's count. The generator yields
    ``steps_per_state`` for each state that it expands. A count that has been forgotten is just
    computed again. The recurrence must be finite: no state may lead back to itself.
    """
    # When the recent counts fill half of the memory, they take the place of the older ones.
    recent: dict[Hashable, int] = {}
    older: dict[Hashable, int] = {}
    most_entries = _MOST_BYTES // (2 * (key_bytes + _BYTES_PER_ENTRY))
    # Each sum that waits for the count of one of its terms: that term's factor and key, the terms
    # after it, and the sum of those before it.
    waiting: list[tuple[int, Hashable, Iterator[Term[State]], int]] = []
    terms = terms_of(start)
    total = 0
    states = 0
    while True:
        for factor, key, state in terms:
            if state is None:
                total += factor
                continue
            known = recent.get(key, older.get(key))
            if known is not None:
                total += factor * known
                continue
            # This sum has to wait, and that of the new state begins.
            waiting.append((factor, key, terms, total))
            terms = terms_of(state)
            total = 0
            states += 1
            if states % _STATES_PER_REPORT == 0:
                yield _STATES_PER_REPORT * steps_per_state
            break
        else:  # the sum is complete
            if not waiting:
                return total
            factor, key, terms, total_before = waiting.pop()
            if len(recent) >= most_entries:
                older = recent
                recent = {}
            recent[key] = total
            total = total_before + factor * total

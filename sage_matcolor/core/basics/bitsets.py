"""Python integers as sets of elements.

In a *bit set*, the bit with the value ``1 << x`` says whether the element x is in the set. So ``&``,
``|`` and ``& ~`` are intersection, union and difference, ``bit_count()`` is the size, and
``bit_length() - 1`` is the largest element.
"""

from __future__ import annotations

from collections.abc import Iterable
from re import finditer

#: To take one element out of a bit set copies all of it. If it has more bits and more elements than
#: these, it is quicker to search its binary digits as text.
_MAX_BITS_ONE_BY_ONE = 1000
_MAX_ELEMENTS_ONE_BY_ONE = 40


def bitset(elements: Iterable[int]) -> int:
    """Return the bit set of these elements."""
    mask = 0
    for x in elements:
        mask |= 1 << x
    return mask


def members(mask: int) -> list[int]:
    """Return the elements of this bit set, in increasing order."""
    if mask.bit_length() > _MAX_BITS_ONE_BY_ONE and mask.bit_count() > _MAX_ELEMENTS_ONE_BY_ONE:
        lowest_digit_first = f"{mask:b}"[::-1]
        return [match.start() for match in finditer("1", lowest_digit_first)]
    found = []
    while mask:
        largest = mask.bit_length() - 1
        found.append(largest)
        mask ^= 1 << largest
    found.reverse()
    return found

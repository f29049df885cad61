"""The union of matroids, which are its *summands*. It is their direct sum if they share no element.

A set is independent in the union if it splits into *shares*, one for each summand and independent in
that. An element of no summand is a loop.
"""

from collections import defaultdict, deque
from collections.abc import Callable, Collection, Iterable, Sequence
from typing import Any

from ...printing import listed
from ...values import fields
from .base import Matroid, counted, distinct, indented


class _Summand:
    """A matroid whose element i is the element `elements[i]` of the union."""

    def __init__(self, data: Any, n: int, read_inner: Callable[[Any, int], Matroid]) -> None:
        elements, inner = fields(data, "elements", "of")
        self.elements = distinct(elements, n)
        self.position = {x: i for i, x in enumerate(self.elements)}
        self.matroid = read_inner(inner, len(self.elements))

    def rank(self, elements: Iterable[int]) -> int:
        """Return the rank of some elements of the union, all of which this summand has."""
        return self.matroid.rank([self.position[x] for x in elements])

    def is_independent(self, elements: set[int]) -> bool:
        return self.rank(elements) == len(elements)

    def on_circuit(self, dependent: set[int], candidates: list[int]) -> list[int]:
        """Return the candidates that lie on the circuit of a set that has just one circuit.

        The set stays dependent without the candidates just if none lies on it. Else they are halved.
        """
        if not candidates or not self.is_independent(dependent.difference(candidates)):
            return []
        if len(candidates) == 1:
            return candidates
        half = len(candidates) // 2
        in_first_half = self.on_circuit(dependent, candidates[:half])
        return in_first_half + self.on_circuit(dependent, candidates[half:])


class Union(Matroid):
    """The union of some matroids. `read_inner` returns that of a definition on so many elements."""

    def __init__(self, data: Any, n: int, read_inner: Callable[[Any, int], Matroid]) -> None:
        _, summands = fields(data, "kind", "summands")
        self.summands = [_Summand(summand, n, read_inner) for summand in summands]
        #: The summands that have each element.
        self.having: dict[int, list[_Summand]] = defaultdict(list)
        for summand in self.summands:
            for x in summand.elements:
                self.having[x].append(summand)
        self.is_direct = all(len(some) == 1 for some in self.having.values())

    def rank(self, elements: Collection[int]) -> int:
        """Return the sum of the ranks in a direct sum, and else the size of a maximal independent subset."""
        shares: dict[_Summand, set[int]] = defaultdict(set)
        if self.is_direct:
            for x in elements:
                for summand in self.having[x]:
                    shares[summand].add(x)
            return sum(summand.rank(share) for summand, share in shares.items())
        dead: set[int] = set()
        return sum(self._add(x, shares, dead) for x in elements)

    def _add(self, new: int, shares: dict[_Summand, set[int]], dead: set[int]) -> bool:
        """Add an element to the shares, moving others as needed, and tell whether that was possible.

        This is Edmonds' algorithm for matroid partition. An element can *replace* those on the circuit
        that it closes in a share. The search looks for a chain of replacements whose last element fits
        into some share. It goes breadth first, and along a shortest chain all shares stay independent.

        If it fails, each share spans all that the search has reached and that its summand has. So no
        split holds more of those elements. No later chain can end there, and they stay `dead`.
        """
        # For each element that is reached after the new one: what would replace it, and where.
        replaced_by: dict[int, tuple[int, _Summand]] = {}
        queue = deque([new])
        while queue:
            x = queue.popleft()
            others = [summand for summand in self.having[x] if x not in shares[summand]]
            for summand in others:
                if summand.is_independent(shares[summand] | {x}):
                    shares[summand].add(x)
                    _replace_back_from(x, replaced_by, shares)
                    return True
            for summand in others:
                unreached = [y for y in shares[summand] if y not in replaced_by and y not in dead]
                for y in summand.on_circuit(shares[summand] | {x}, unreached):
                    replaced_by[y] = x, summand
                    queue.append(y)
        dead.update(replaced_by)
        return False

    def summary(self) -> str:
        noun = "direct sum" if self.is_direct else "union"
        return f"the {noun} of {counted(len(self.summands), 'matroid')}"

    def described(self, labels: Sequence[str]) -> list[str]:
        lines = ["A set is independent if it splits into an independent set of each of these:"]
        for summand in self.summands:
            lines.append(f"  A matroid on {listed(summand.elements, labels)}:")
            inner_lines = summand.matroid.described([labels[x] for x in summand.elements])
            lines += indented(indented(inner_lines))
        return lines


def _replace_back_from(
    x: int, replaced_by: dict[int, tuple[int, _Summand]], shares: dict[_Summand, set[int]]
) -> None:
    """Carry out the chain of replacements that ends with x, which has found a place in another share."""
    while x in replaced_by:
        replacement, summand = replaced_by[x]
        shares[summand].remove(x)
        shares[summand].add(replacement)
        x = replacement

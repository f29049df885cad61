"""Guessing involutions of a graph that swap two given vertices, and move few others.

bliss gives generators of a graph's automorphisms, but offers no way to ask for such ones. So this
module guesses them by color refinement. Each vertex has a *label*, which here is a hash of its kind
and not a user's name for it. To *refine* is to mix the neighbors' labels into each label, again and
again. An automorphism keeps the refined labels. To *mark* a vertex is to change its label, so that
only the maps which take it to its like are left.

Hashes may collide, and equal labels do not prove that there is an automorphism. So the results are
guesses, and the caller tests each one.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Callable, Iterator, Sequence
from itertools import islice

import numpy as np
from numpy.typing import NDArray

#: A label for each vertex. The arithmetic on them wraps around at 2⁶⁴.
Labels = NDArray[np.uint64]
#: The labels of an element in the graph that is mapped, and in the graph that it is mapped to.
_LabelPair = tuple[int, int]

#: Arbitrary constants for the hashes. The multipliers are odd, so that they lose no bits.
_SCRAMBLING_MULTIPLIER = np.uint64(0x9E3779B97F4A7C15)
_LABEL_MULTIPLIER = np.uint64(31)
_FIRST_MARK = np.uint64(0x5851F42D4C957F2D)
_SECOND_MARK = np.uint64(0x14057B7EF767814F)


class InvolutionSearch:
    """Guesses how automorphisms of a graph permute its first n vertices, which are the *elements*.

    The graph has a number for the kind of each vertex, and the ``edges`` have no direction.
    """

    def __init__(self, n: int, kinds: Sequence[int], edges: Sequence[tuple[int, int]]) -> None:
        """List the neighbors of each vertex, and refine the labels that the kinds give."""
        self._n = n
        # Each vertex is among its neighbors, since ``reduceat`` cannot add up an empty list.
        neighbors = [[vertex] for vertex in range(len(kinds))]
        for one, other in edges:
            neighbors[one].append(other)
            neighbors[other].append(one)
        #: The lists of neighbors end to end, and where that of each vertex starts.
        self._neighbors = np.array([other for around in neighbors for other in around])
        self._starts = np.cumsum([0, *map(len, neighbors[:-1])])
        # The 1 is added because the hash of 0 is 0, which would not show in the sum of the
        # neighbors.
        self._labels = self._refined(np.array(kinds, np.uint64) + np.uint64(1))

    def look_alike(self, x: int, y: int) -> bool:
        """Return whether x and y have one label. If not, no automorphism takes one to the other."""
        return bool(self._labels[x] == self._labels[y])

    def swapping(
        self, x: int, y: int, accepts: Callable[[list[int]], bool], max_guesses: int
    ) -> list[int] | None:
        """Return an involution of the elements that swaps x and y and is accepted, if one is guessed."""
        guesses = self._guesses(self._labels, self._labels, x, y)
        for guess in islice(guesses, max_guesses):
            if guess is not None and accepts(guess):
                return guess
        return None

    def _guesses(
        self, source: Labels, target: Labels, x: int, y: int
    ) -> Iterator[list[int] | None]:
        """Yield involutions that swap x and y, and take each label in ``source`` to the same in ``target``.

        The first one fixes all that it can. For the later ones, an element whose image is still open
        is swapped with each possible image in turn, itself included. A dead end yields ``None``, so
        that it counts as a guess.

        x and y are marked in opposite ways in the two copies of the labels, so a map that keeps the
        labels swaps them. Since an involution is its own inverse, it takes an element with the labels
        (a, b) to one with (b, a). The image of an element is open while another has the same pair of
        labels.
        """
        source = self._marked(source, x, y)
        target = self._marked(target, y, x)
        if source.sum() != target.sum():  # they do not have the same labels
            yield None
            return
        pairs = list(zip(source[: self._n].tolist(), target[: self._n].tolist(), strict=True))
        guess = _laziest_involution(pairs)
        yield guess
        if guess is None:
            return
        undecided = next((z for z, pair in enumerate(pairs) if pairs.count(pair) > 1), None)
        if undecided is None:
            return
        in_source, in_target = pairs[undecided]
        for partner, pair in enumerate(pairs):
            if pair == (in_target, in_source):
                yield from self._guesses(source, target, undecided, partner)

    def _marked(self, labels: Labels, first: int, second: int) -> Labels:
        """Return the refined labels after two vertices, which may be the same, get different marks."""
        labels = labels.copy()
        labels[first] ^= _FIRST_MARK
        labels[second] ^= _SECOND_MARK
        return self._refined(labels)

    def _refined(self, labels: Labels) -> Labels:
        """Return the labels after mixing in those of the neighbors, until no more vertices come apart.

        The neighbors' hashes are added up, so their order does not matter. ``reduceat`` gives that
        sum for each vertex. The number of distinct labels cannot rise for ever, so the loop ends.
        """
        distinct = len(set(labels.tolist()))
        while True:
            around: Labels = np.add.reduceat(_scrambled(labels)[self._neighbors], self._starts)
            labels = labels * _LABEL_MULTIPLIER + around
            distinct_before = distinct
            distinct = len(set(labels.tolist()))
            if distinct <= distinct_before:
                return labels


def _scrambled(labels: Labels) -> Labels:
    """Return a hash of each label, so that different lists of labels seldom have equal sums."""
    mixed: Labels = (labels ^ (labels >> np.uint64(29))) * _SCRAMBLING_MULTIPLIER
    mixed ^= mixed >> np.uint64(32)
    return mixed


def _laziest_involution(pairs: list[_LabelPair]) -> list[int] | None:
    """Return an involution that takes each element with labels (a, b) to one with (b, a), or ``None``.

    ``pairs[x]`` has the labels of x, and the result has the image of each x. An element whose two
    labels are equal stays fixed. Each other one is matched with the first that suits it. If any is
    left over, then (a, b) and (b, a) are not equally frequent, and there is no such involution.
    """
    involution = list(range(len(pairs)))
    unmatched: defaultdict[_LabelPair, list[int]] = defaultdict(list)
    for x, (in_source, in_target) in enumerate(pairs):
        if in_source == in_target:
            continue
        partners = unmatched[in_target, in_source]
        if partners:
            partner = partners.pop(0)
            involution[x] = partner
            involution[partner] = x
        else:
            unmatched[in_source, in_target].append(x)
    if any(unmatched.values()):
        return None
    return involution

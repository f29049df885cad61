"""How the checker is to search, so that it sees quickly that a counterexample has no answer.

To the checker, an answer to any question puts elements into *places*: colors, sets to pack, or
cells. Each element is used ``least`` to ``most`` times, and a *line* is a set of places whose
elements together have to be independent. The checker searches for an answer by backtracking.

It cuts that search short by a count. Each element has a weight, and the places are parted into
*blocks*: along some lines, and then singly. If even the lightest sets that the blocks can hold
weigh more than all the elements can give, then there is no answer. A coloring may have more colors to
choose from than it may use, so only ``filled`` blocks are counted: as many as can be nonempty. Some
``filled`` blocks hold all of an answer, so it weighs at least as much as the ``filled`` lightest do.

This module chooses those weights and lines, and where the search begins. The count is valid for any
choice, so a poor one can only make the check slow. A set is the bits of an integer.

These names come from the checker:

- ``question`` is its form of the question, with ``n`` elements, the ``places``, the ``lines``,
  ``least`` and ``most``. At most ``question.most_filled`` places may be nonempty. A place has its
  allowed ``sizes``, and ``place.takes(0)`` says whether it may stay empty.
- ``Answers(instance, part)`` lists the sets of elements of ``part`` that each place can take in the
  counterexample. Its ``blocks(lines, places)`` parts the places: each line in turn takes those of
  its places that are left, and every other place is a block by itself. For each block it yields the
  family of the sets that the block's places can hold together.

A certificate *blames* the elements, cells and lines that its proof is about. Those are its
``_numbers()``, and for an arrangement its ``_proof.cells`` and ``_proof.lines``.
"""

from __future__ import annotations

from collections import Counter
from collections.abc import Sequence
from fractions import Fraction
from math import inf, lcm
from typing import NamedTuple

from ...checker.all_matroids.instance import CheckedInstance
from ...checker.all_matroids.no_answer import Answers
from ...checker.all_matroids.questions import (
    ArrangementRules,
    ColoringRules,
    PackingRules,
    QuestionRules,
)
from ...core.basics.bitsets import bitset, members
from ...core.basics.linear_program import LinearProgram, Outcome
from ...core.basics.monitor import Monitor
from ...results.certificates.base import Certificate
from ...results.certificates.cells import CellCertificate

#: With at most so many elements and cells, a search is over before a linear program has begun.
_MAX_SIZE_FOR_PLAIN_SEARCH = 9
#: The weights of the linear program are rounded to fractions with at most this denominator,
_MAX_DENOMINATOR = 1000
#: and then multiplied by at most this number, to make them whole.
_MAX_SCALE = 10**12

#: The blocks, each as the sets that it can hold, with how many blocks can hold just those sets.
_Blocks = Counter[frozenset[int]]


class SearchGuide(NamedTuple):
    """The last record in the proof of a "false", with its fields in the order of the file."""

    #: The set of the elements that the search looks at. Leaving some out only makes an answer easier.
    part: int
    weights: list[int]
    #: The lines along which the places are parted into blocks, in this order.
    lines: list[int]
    #: The places that the search fills first. After those, it finds a place for each element.
    first_places: list[int]


def search_guide(
    instance: CheckedInstance, certificate: Certificate, monitor: Monitor
) -> SearchGuide:
    """Return a guide for the checker's search in this counterexample.

    ``instance`` is the counterexample, as the checker has read it. ``certificate`` is the package's
    own proof that there is no answer. It only hints where to look.

    The count alone is tried first, unless the question is tiny. If no weights are found for it, the
    guide is one for backtracking.
    """
    question = instance.statement.question
    assert question is not None
    n = instance.statement.n
    everything = instance.statement.everything
    # Each place of a packing has a single size.
    if isinstance(question, PackingRules) and sum(place.sizes[0] for place in question.places) > n:
        # The sets need more elements than there are, which a weight of 1 for each shows.
        return SearchGuide(everything, weights=[1] * n, lines=[], first_places=[])

    cell_count = len(question.places) if isinstance(question, ArrangementRules) else 0
    if max(n, cell_count) > _MAX_SIZE_FOR_PLAIN_SEARCH:
        answers = Answers(instance, everything)
        for lines in _lines_to_try(question, certificate):
            weights = _weights_that_refute(answers, lines, monitor)
            if weights is not None:
                return SearchGuide(everything, weights, lines, first_places=[])
    return _guide_for_backtracking(question, certificate)


def _lines_to_try(question: QuestionRules, certificate: Certificate) -> list[list[int]]:
    """Return some choices of lines by which to part the places. Only an arrangement needs any.

    The first choice has the blamed lines and then all lines, and the second has the blamed ones
    alone. In a coloring or a packing each line is a single place, so the blocks are the places
    anyway.
    """
    if not isinstance(question, ArrangementRules):
        return [[]]
    assert isinstance(certificate, CellCertificate)
    lines_to_blame = list(certificate._proof.lines)
    all_lines = list(range(len(question.lines)))
    return [lines_to_blame + all_lines, lines_to_blame]


def _guide_for_backtracking(question: QuestionRules, certificate: Certificate) -> SearchGuide:
    """Return a guide for a real search, which begins where the certificate sees the trouble.

    With the weight -1 for each element, the search turns back once the places that are left have
    too little room for the elements that are left.

    An arrangement begins with the blamed cells, and a coloring with the colors that cannot stay
    empty. A coloring that has no such color, and no equal sizes, is searched on the blamed elements
    alone: the certificate shows that these have no coloring, and one of the whole would give one.
    A packing is searched on all elements, and with no first places.
    """
    part = bitset(range(question.n))
    first_places = []
    if isinstance(question, ArrangementRules):
        first_places = _cells_to_fill(question, certificate)
    elif isinstance(question, ColoringRules):
        first_places = [p for p, place in enumerate(question.places) if not place.takes(0)]
        # A color that cannot stay empty, and equal sizes, say nothing about a part of the elements.
        if not first_places and not question.is_equal:
            part = bitset(certificate._numbers())
    return SearchGuide(part, weights=[-1] * question.n, lines=[], first_places=first_places)


def _cells_to_fill(question: ArrangementRules, certificate: Certificate) -> list[int]:
    """Return the cells that the search is to fill first, in order.

    Once these are filled, the search only places the elements that still have to be used, and does
    not insist on filling any other cell. So they have to be enough to show that there is no answer.
    The blamed cells are, since the certificate shows that they cannot be filled. They are taken
    along the blamed lines, so that a dead end shows early.

    All cells are returned if the certificate blames none, or if each element has to be used
    (``least > 0``), since the proof may then rest on that.
    """
    assert isinstance(certificate, CellCertificate)
    blamed = set(certificate._proof.cells)
    if question.least > 0 or not blamed:
        return list(range(len(question.places)))
    in_order: list[int] = []
    for line in certificate._proof.lines:
        in_order += sorted(question.lines[line])
    in_order += sorted(blamed)
    return [cell for cell in dict.fromkeys(in_order) if cell in blamed]


def _weights_that_refute(answers: Answers, lines: list[int], monitor: Monitor) -> list[int] | None:
    """Return whole weights by which the search gives up at once, or ``None`` if none are found.

    ``lines`` says how the places are parted into blocks. The weights of the linear program are
    rounded, so the module's count is made again in whole numbers before they are returned. Two
    degenerate cases need no program, and get the weight -1 for each element.
    """
    question = answers.question
    all_places = frozenset(range(len(question.places)))
    blocks = Counter(answers.blocks(lines, all_places))
    # Without places, only an element that has to be used can be why there is no answer, and the
    # weights -1 show that. If a block can hold no set, not even the empty one, there is no answer
    # whatever the weights are, and the checker counts that block as infinitely heavy.
    if not blocks or frozenset() in blocks:
        return [-1] * question.n
    filled = min(question.most_filled, blocks.total())
    real_weights = _best_weights(question, blocks, filled, monitor)
    if real_weights is None:
        return None
    weights = _as_whole_numbers(real_weights)
    needed = _least_weight_of_blocks(weights, blocks, filled)
    return weights if needed > _most_weight_of_elements(weights, question) else None


def _best_weights(
    question: QuestionRules, blocks: _Blocks, filled: int, monitor: Monitor
) -> list[float] | None:
    """Return weights from -1 to 1 by which ``filled`` blocks outweigh the elements the most.

    They come from a linear program, and are ``None`` if that fails. Its variables are the positive
    and the negative part of each weight, a *level*, and for each kind of block a *shortfall*, such
    that each of its sets weighs at least the level less the shortfall. Then any ``filled`` blocks
    weigh at least ``filled`` times the level, less the shortfalls of all blocks. Blocks are of one
    *kind* if they can hold the same sets. The best weights may still refute nothing.
    """
    # Column x is the positive part of the weight of x, and column n + x its negative part.
    n = question.n
    level = 2 * n
    first_shortfall = level + 1
    program = LinearProgram(monitor)
    # What the elements can give, less what the blocks need, is to be as small as possible.
    program.add_columns([question.most] * n + [-question.least] * n, most=1)
    program.add_columns([-filled], least=-inf)
    program.add_columns(list(blocks.values()))
    columns = []
    coefficients = []
    for shortfall, sets in enumerate(blocks, first_shortfall):
        for subset in sets:  # its row says: level - shortfall - weight of the set <= 0
            elements = list(members(subset))
            columns.append([level, shortfall, *elements, *(n + x for x in elements)])
            coefficients.append([1, -1] + [-1] * len(elements) + [1] * len(elements))
    program.add_rows(columns, most=0, coefficients=coefficients)
    monitor.tick()
    outcome = program.solve()
    monitor.tick()
    if outcome is not Outcome.OPTIMAL:
        return None
    values = program.values().tolist()
    return [values[x] - values[n + x] for x in range(n)]


def _as_whole_numbers(weights: Sequence[float]) -> list[int]:
    """Return whole numbers that are nearly in the proportion of these weights."""
    fractions = [Fraction(weight).limit_denominator(_MAX_DENOMINATOR) for weight in weights]
    scale = min(lcm(*(fraction.denominator for fraction in fractions)), _MAX_SCALE)
    return [round(fraction * scale) for fraction in fractions]


def _least_weight_of_blocks(weights: Sequence[int], blocks: _Blocks, filled: int) -> int:
    """Return the least that any ``filled`` of the blocks weigh together, each with its lightest set."""
    lightest = []
    for sets, count in blocks.items():
        least = min(sum(weights[x] for x in members(subset)) for subset in sets)
        lightest += [least] * count
    return sum(sorted(lightest)[:filled])


def _most_weight_of_elements(weights: Sequence[int], question: QuestionRules) -> int:
    """Return the most that an answer can weigh: positive elements used most, and the others least."""
    positive = sum(weight for weight in weights if weight > 0)
    negative = sum(weight for weight in weights if weight < 0)
    return positive * question.most + negative * question.least

"""The name of each ready conjecture, and its claim in words.

Each function has the name and the arguments of one in ``conjectures``, and returns its
*description*: what is claimed at this size, and what the elements and the given matroids stand for.
Nothing checks these words, so they call a statement a variant wherever an argument changes it.
"""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from typing import Any

from ..support.labels import counted, listed

_OPTIONS_OF_THE_RUN = {"name", "time_limit", "executor", "checkpoint", "seed", "progress"}
_CLASSES = {"binary", "field", "graphic", "cographic", "regular"}
_HYPOTHESES = {"independent", "dependent", "girth", "excluded_minors", "assuming", *_CLASSES}


def with_options(description: str, options: Mapping[str, Any]) -> str:
    """Return the description, after a warning if these further options change the statement.

    ``options`` are the keywords that the user gave beyond the conjecture's own arguments. Options
    of the run change nothing. Further hypotheses on the unknown matroids only leave out some of
    those, and so make the statement a special case. Any other option makes it a variant.
    """
    used = [
        name
        for name, value in options.items()
        if name not in _OPTIONS_OF_THE_RUN and not _asks_for_nothing(value)
    ]
    if not used:
        return description
    if _HYPOTHESES.issuperset(used):
        return f"A special case, restricted by {listed(sorted(used))}, of this. {description}"
    return f"A variant, changed by {listed(sorted(used))}, of this. {description}"


def _asks_for_nothing(value: Any) -> bool:
    """Return whether an option is as good as left out: ``None``, ``False``, or an empty list."""
    if isinstance(value, (list, tuple)):
        return len(value) == 0
    return value is None or value is False


def _title(name: str, is_as_conjectured: bool) -> str:
    """Return the conjecture's name for the start of a sentence, or else call this a variant."""
    if is_as_conjectured:
        return name[0].upper() + name[1:]
    return f"A variant of {name}"


def _bases(count: int) -> str:
    return "1 basis" if count == 1 else f"{count} bases"


def _disjoint_bases(count: int) -> str:
    return "1 basis" if count == 1 else f"{count} disjoint bases"


def _two_bases(rank: int) -> str:
    """Return the sentence that names the two bases, where the ground set is 0, ..., 2 rank - 1."""
    return f"The two bases are the first {rank} and the last {rank} of the elements."


_RAINBOW = (
    "The element (i, j) is element j of basis i, and the given matroid allows at most one element "
    "of each given basis."
)


def rota(rank: int) -> str:
    """Return the description of ``conjectures.rota``."""
    return (
        f"Rota's basis conjecture in rank {rank}: any {_disjoint_bases(rank)} can be split into "
        f"{_bases(rank)} that each take one element of every given basis. {_RAINBOW}"
    )


def generalized_rota(rank: int, bases: int) -> str:
    """Return the description of ``conjectures.generalized_rota``."""
    if bases == rank:
        return rota(rank)
    return (
        f"The generalized Rota conjecture in rank {rank}: any {_disjoint_bases(bases)} can be split "
        f"into {counted(max(rank, bases), 'independent set')}, none of which has two elements of "
        f"one given basis. {_RAINBOW}"
    )


def rota_packing(rank: int, bases: int, count: Any, size: Any) -> str:
    """Return the description of ``check_rota`` with ``question=pack``."""
    return (
        f"A packing form of Rota's basis conjecture in rank {rank}: any {_disjoint_bases(bases)} "
        f"hold {counted(count, 'disjoint independent set')} of size {size}, none of which has two "
        f"elements of one given basis. {_RAINBOW}"
    )


def chow(rank: int, sizes: Sequence[int], bases: int) -> str:
    """Return the description of ``conjectures.chow``."""
    title = _title("Chow's conjecture", bases == 3 and len(sizes) <= rank and max(sizes) <= 3)
    return (
        f"{title} in rank {rank}: if a matroid is {_disjoint_bases(bases)} and has disjoint "
        f"independent sets of the sizes {list(sizes)}, then it can be split into {_bases(bases)} "
        "that each meet every one of these sets at most once. The given matroid allows at most one "
        "element of each of these sets."
    )


def paper_bound(sizes: Sequence[int], a: int) -> str:
    """Return the description of ``conjectures.paper_bound``."""
    return (
        "The theorem of Arndt, Moseley, Pruhs and Zlatin: a matroid that has a coloring with "
        f"{counted(a, 'color')} has one with {a} + {max(sizes)} - 1 colors in which no class takes "
        f"two elements of one part of a partition with the sizes {list(sizes)}. The given matroid "
        "is that of the partition."
    )


def aharoni_berger(n: int, a: int, b: int, max_colors: Any) -> str:
    """Return the description of ``conjectures.aharoni_berger``."""
    conjectured = a + 1 if a == b else max(a, b)
    claimed = conjectured if max_colors is None else max_colors
    return (
        f"{_title('the conjecture of Aharoni and Berger', claimed == conjectured)} on "
        f"{counted(n, 'element')}: if two matroids have colorings with {a} and with {b} colors, "
        f"then their ground set can be split into {counted(claimed, 'common independent set')}."
    )


def rainbow_cover(rank: int, bases: int) -> str:
    """Return the description of ``conjectures.rainbow_cover``."""
    title = _title("Bérczi's rainbow cover conjecture", bases == 3)
    return (
        f"{title} in rank {rank}: if the elements of a matroid that is two disjoint bases are "
        f"paired in any way, then they are covered by {_bases(bases)} that each take one element "
        "of every pair. The cell (i, j) holds the element that basis i takes of the pair "
        "{2j, 2j + 1}."
    )


def double_cover(rank: int) -> str:
    """Return the description of ``conjectures.double_cover``."""
    return (
        f"The double cover conjecture in rank {rank}: two matroids on one ground set that are each "
        "two disjoint bases have four common bases that cover each element twice. Each line of "
        "cells holds one of the four."
    )


def gabow(rank: int) -> str:
    """Return the description of ``conjectures.gabow``."""
    return (
        f"Gabow's conjecture in rank {rank}: two disjoint bases, each in some order, make a cycle "
        f"in which any {rank} consecutive elements are a basis. {_two_bases(rank)} The cells are "
        "the positions on the cycle."
    )


def kajitani_ueno_miyano(n: int, rank: int) -> str:
    """Return the description of ``conjectures.kajitani_ueno_miyano``."""
    return (
        f"The conjecture of Kajitani, Ueno and Miyano in rank {rank} on {counted(n, 'element')}: "
        f"if |X| <= {n}/{rank} * rank(X) for every set X, then the elements have a cyclic order in "
        f"which any {rank} consecutive ones are a basis. The cells are the positions on the cycle."
    )


def aharoni_kotlar_ziv(n: int, size: int | None) -> str:
    """Return the description of ``conjectures.aharoni_kotlar_ziv``.

    The conjecture claims the size n - 1, for which ``None`` stands. Any other size is a variant.
    """
    claimed = n - 1 if size is None else size
    title = _title("Kotlar and Ziv's form of the conjecture of Brualdi and Ryser", claimed == n - 1)
    return (
        f"{title}: an array of {n} by {n} whose rows and columns are bases has an independent set of "
        f"size {claimed} whose entries lie in different rows and different columns. The element "
        "(i, j) is the entry in row i and column j. Given matroid 1 allows at most one entry of "
        "each row, and given matroid 2 at most one of each column."
    )


def wide_partition(shape: Sequence[int]) -> str:
    """Return the description of ``conjectures.wide_partition``."""
    return (
        "The claim of the wide partition conjecture of Chow, Fan, Goemans and Vondrák, for the "
        f"shape {list(shape)}: if the rows of this shape are independent sets, then each row can "
        "be ordered so that the columns are independent. It is conjectured only if the shape is "
        "wide. The element (i, j) is element j of row i, and the lines are the columns."
    )


def kahn(rank: int) -> str:
    """Return the description of ``conjectures.kahn``."""
    return (
        f"Kahn's basis conjecture in rank {rank}: from an array of {rank} by {rank} bases, one "
        "element of each can be chosen so that all rows and columns are bases. The element "
        "(i, j, k) is element k of the basis in the cell (i, j)."
    )


def _exchanges(difference: int, max_length: Any) -> str:
    """Return the claim that the conjectures of White and of Hamidoune share."""
    length = "" if max_length is None else f" of length at most {max_length}"
    return (
        "if a matroid is split into two bases in two ways, whose first bases differ in "
        f"{counted(difference, 'element')}, then a sequence of symmetric exchanges{length} leads "
        "from the one split to the other. Each set on the way is the first basis of a split."
    )


def white(rank: int, difference: int, max_length: Any) -> str:
    """Return the description of ``conjectures.white``."""
    title = _title("White's conjecture for two bases", max_length is None)
    return f"{title} in rank {rank}: {_exchanges(difference, max_length)}"


def hamidoune(rank: int, difference: int) -> str:
    """Return the description of ``conjectures.hamidoune``."""
    return f"Hamidoune's conjecture in rank {rank}: {_exchanges(difference, rank)}"


def kotlar_ziv(rank: int, size: int) -> str:
    """Return the description of ``conjectures.kotlar_ziv``."""
    return (
        f"The conjecture of Kotlar and Ziv in rank {rank}: of two disjoint bases, any {size} of the "
        "elements of the first can be exchanged, one at a time and in some order, for elements of "
        f"the second, so that both stay bases. {_two_bases(rank)} Each set on the way is what "
        "has become of the first basis."
    )


def alternating_path(rank: int) -> str:
    """Return the description of ``conjectures.alternating_path``."""
    return (
        f"The conjecture of Bérczi and Schwarcz in rank {rank}: the elements of two disjoint bases "
        "can be put on a path, from each basis in turn, so that every set with no two neighbors is "
        f"independent. {_two_bases(rank)} The cells are the positions on the path, and the lines "
        "are the maximal sets of positions with no two neighbors."
    )


def base_orderable(rank: int) -> str:
    """Return the description of ``conjectures.base_orderable``."""
    return (
        f"Base orderability in rank {rank}, which is a property and no conjecture: some bijection "
        "between two disjoint bases makes each of its pairs a symmetric exchange. "
        f"{_two_bases(rank)}"
    )


def list_coloring(rank: int, colors: int) -> str:
    """Return the description of ``conjectures.list_coloring``."""
    return (
        f"List coloring of two matroids in rank {rank}: if both are the same two disjoint bases, "
        f"and each element has a list of 2 out of {colors} colors, then the elements can be colored "
        f"from their lists so that each class is independent in both. {_two_bases(rank)}"
    )


def strong_coloring(n: int, degree: int, max_colors: Any) -> str:
    """Return the description of ``conjectures.strong_coloring``."""
    claimed = 2 * degree if max_colors is None else max_colors
    return (
        f"{_title('the strong coloring conjecture', claimed == 2 * degree)}: if the {n} vertices of "
        f"a graph of degree at most {degree} are divided into parts of {2 * degree}, and one part "
        f"of any that are left, then it has a proper coloring with {counted(claimed, 'color')} in "
        "which no part has a color twice. The given matroid allows at most one vertex of each part."
    )


def matroid_and_graph(n: int, degree: int, max_colors: Any) -> str:
    """Return the description of ``conjectures.matroid_and_graph``."""
    claimed = 2 * degree if max_colors is None else max_colors
    title = _title("the strong coloring conjecture for a matroid", claimed == 2 * degree)
    return (
        f"{title}: if a matroid on the {n} vertices of a graph of degree at most {degree} has a "
        f"coloring with {2 * degree} colors, then the graph has a proper coloring with "
        f"{counted(claimed, 'color')} whose classes are independent in the matroid."
    )


def many_matroids(n: int, k: int, a: int) -> str:
    """Return the description of ``conjectures.many_matroids``."""
    return (
        f"The conjecture of Aharoni, Berger, Guo and Kotlar on {counted(n, 'element')}: if each of "
        f"{counted(k, 'matroid')} has a coloring with {counted(a, 'color')}, then their ground set "
        f"can be split into {counted(k * a, 'common independent set')}."
    )

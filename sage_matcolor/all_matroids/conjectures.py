"""
The conjectures around Rota's. Each function checks one for all matroids of a size.

Each returns a :class:`~sage_matcolor.Verdict`. Its ``options`` go to
:func:`~sage_matcolor.check_all_matroids`: further hypotheses such as ``girth`` and ``binary``, and
``time_limit``, ``executor`` or ``checkpoint``. Type ``conjectures.gabow??`` to see how one is stated.

``AnyMatroid(E, rank, colorable=k, independent=sets)`` stands for every loopless matroid on E, or on
0, ..., E - 1, that meets these hypotheses. One of rank r on kr elements that is ``colorable`` with k
colors is k disjoint bases. A ``CapacitatedPartitionMatroid`` here allows one element of each part.
With ``question=arrange``, each of the ``cells`` takes one of its candidates, and the entries of each of
the ``lines`` have to be different and independent. By default no element is used twice.

EXAMPLES::

    sage: conjectures.gabow(4).holds()
    True
    sage: conjectures.rainbow_cover(3, bases=2, excluded_minors=[matroids.Wheel(3)]).holds()
    True
"""

from collections.abc import Callable, Iterable
from functools import wraps
from inspect import signature
from typing import Any

from ..matroids.partition import CapacitatedPartitionMatroid
from ..questions.arrange import arrange
from ..questions.pack import pack
from ..support.arguments import as_integer, as_row, as_short_list
from ..support.keys import has_keys, is_indexed_family
from ..support.signatures import tell_sage
from . import conjecture_words
from .calls import check_all_matroids, check_rota
from .language.conditions import all_of
from .language.exchanges import has_exchange_path, has_serial_exchange
from .language.other_unknowns import AnyGraph, AnyLists
from .language.quantifiers import for_some_order
from .language.unknown import MAX_STATEMENT_ELEMENTS, AnyMatroid
from .verdicts.verdict import Verdict

__all__ = [
    "aharoni_berger",
    "aharoni_kotlar_ziv",
    "alternating_path",
    "base_orderable",
    "chow",
    "double_cover",
    "gabow",
    "generalized_rota",
    "hamidoune",
    "kahn",
    "kajitani_ueno_miyano",
    "kotlar_ziv",
    "list_coloring",
    "many_matroids",
    "matroid_and_graph",
    "paper_bound",
    "rainbow_cover",
    "rota",
    "strong_coloring",
    "white",
    "wide_partition",
]


def __dir__() -> list[str]:
    return __all__


def rota(rank: "Any", **options: "Any") -> Verdict:
    """
    Rota (1989): r disjoint bases of rank r can be split into r bases that each take one element
    of every given basis.

    It is known for paving matroids (Geelen and Humphries), and by computer in rank 4 (Cheung).

    An element that is repeated counts as parallel copies. A ``girth`` above 2 forbids those, and
    so may an excluded minor that is not simple: the claim is then only about different entries.

    EXAMPLES::

        sage: conjectures.rota(3).holds()
        True
    """
    return check_rota(rank, **options)


def generalized_rota(rank: "Any", bases: "Any", **options: "Any") -> Verdict:
    """
    m disjoint bases of rank r can be split into max(m, r) independent sets, none of which has two
    elements of one given basis.

    Arndt, Moseley, Pruhs and Zlatin (arXiv:2508.19473) state it, and prove it with m + r − 1 sets.

    An element that is repeated counts as parallel copies. A ``girth`` above 2 forbids those, and
    so may an excluded minor that is not simple: the claim is then only about different entries.

    EXAMPLES::

        sage: conjectures.generalized_rota(3, 4).holds()
        True
    """
    return check_rota(rank, bases, **options)


def chow(rank: "Any", sizes: "Any", bases: "Any" = 3, **options: "Any") -> Verdict:
    """
    Chow: a matroid that is three disjoint bases can be split into three bases that each meet some
    given disjoint independent sets at most once. There are at most r given sets, each of at most
    three elements.

    ``sizes`` lists the sizes of the given sets, and ``bases`` takes the place of three. The
    conjecture is false: see ``examples.oxley_j`` for two bases, and ``examples.allikvere`` for
    three. Harvey, Király and Lau discuss it in *On Disjoint Common Bases in Two Matroids*.

    EXAMPLES::

        sage: conjectures.chow(3, [3, 3]).holds(), conjectures.chow(4, [3, 3]).holds()
        (True, False)
    """
    n = bases * rank
    if sum(sizes) > n:
        raise ValueError(f"the sizes add up to more than the {n} elements of the matroid")
    given = [[(i, j) for j in range(size)] for i, size in enumerate(sizes)]
    # Each element outside the given sets is a part by itself, and so is not restricted.
    others = [[(len(given) + k, 0)] for k in range(n - sum(sizes))]
    P = CapacitatedPartitionMatroid(given + others)
    M = AnyMatroid(P.groundset(), rank, colorable=bases, independent=given)
    # So few independent sets can cover the n elements only if each is a basis.
    return check_all_matroids(M, P, max_colors=bases, **options)


def paper_bound(sizes: "Any", a: "Any", **options: "Any") -> Verdict:
    """
    A matroid with a colors and a partition matroid with b colors have a + b − 1 colors together.

    This is a theorem of Arndt, Moseley, Pruhs and Zlatin (arXiv:2508.19473), so a check tests the
    method. ``sizes`` lists the sizes of the parts, which have capacity 1, and b is the largest.

    EXAMPLES::

        sage: conjectures.paper_bound([2, 2, 2], 2).holds()
        True
    """
    P = CapacitatedPartitionMatroid([[(i, j) for j in range(size)] for i, size in enumerate(sizes)])
    M = AnyMatroid(P.groundset(), colorable=a)
    return check_all_matroids(M, P, max_colors=a + max(sizes) - 1, **options)


def aharoni_berger(
    n: "Any", a: "Any", b: "Any", max_colors: "Any" = None, **options: "Any"
) -> Verdict:
    """
    Aharoni and Berger: two matroids on n elements with a and b colors have max(a, b) + 1 colors
    together, and max(a, b) if a ≠ b.

    Berger and Guo (arXiv:2407.09160) prove that a + b colors do. The case a = b = 2 is known.
    Pass ``max_colors`` to claim another number.

    EXAMPLES::

        sage: conjectures.aharoni_berger(6, 2, 2).holds(), conjectures.aharoni_berger(6, 2, 2, 2).holds()
        (True, False)
    """
    M = AnyMatroid(n, colorable=a)
    N = AnyMatroid(n, colorable=b)
    if max_colors is None:
        max_colors = a + 1 if a == b else max(a, b)
    return check_all_matroids(M, N, max_colors=max_colors, **options)


def rainbow_cover(rank: "Any", bases: "Any" = 3, **options: "Any") -> Verdict:
    """
    Bérczi: if the elements of two disjoint bases are paired in any way, they are covered by three
    bases that each take one element of every pair.

    The notes of the repository ``congyu/rainbow_base_cover`` state it, and check it to rank 4. Two
    ``bases`` are too few for K₄.

    EXAMPLES::

        sage: conjectures.rainbow_cover(3).holds(), conjectures.rainbow_cover(3, bases=2).holds()
        (True, False)
    """
    M = AnyMatroid(2 * rank, rank, colorable=2)
    # The cell (i, j) holds the element that basis i takes of the pair {2j, 2j + 1}.
    cells = {(i, j): [2 * j, 2 * j + 1] for i in range(bases) for j in range(rank)}
    rows = [[(i, j) for j in range(rank)] for i in range(bases)]
    return check_all_matroids(
        M, question=arrange, cells=cells, lines=rows, min_uses=1, max_uses=None, **options
    )


def double_cover(rank: "Any", **options: "Any") -> Verdict:
    """
    Two matroids that are each two disjoint bases have four common bases that cover each element
    twice.

    The notes of the repository ``congyu/rainbow_base_cover`` state it, and derive the rainbow cover
    from it.

    EXAMPLES::

        sage: conjectures.double_cover(3).holds()
        True
    """
    M = AnyMatroid(2 * rank, rank, colorable=2)
    # Each row of cells holds one of the four bases. M is passed twice, and so stands for two matroids.
    rows = [[(i, j) for j in range(rank)] for i in range(4)]
    cells = [cell for row in rows for cell in row]
    return check_all_matroids(
        M, M, question=arrange, cells=cells, lines=rows, min_uses=2, max_uses=2, **options
    )


def gabow(rank: "Any", **options: "Any") -> Verdict:
    """
    Gabow (1976): two disjoint bases, each in some order, make a cycle in which any r neighbors are
    a basis.

    It is known in rank 4 (Kotlar and Ziv), in rank 5 by computer (arXiv:2411.06771), for split
    matroids (arXiv:2203.01779) and for regular ones (arXiv:2311.07130).

    EXAMPLES::

        sage: conjectures.gabow(3).holds()
        True
    """
    A = range(rank)
    B = range(rank, 2 * rank)
    M = AnyMatroid(2 * rank, rank, independent=[A, B])
    # The cells are the positions on the cycle, and each run of r neighbors is a line.
    cells = {i: A if i < rank else B for i in range(2 * rank)}
    runs = [[(i + k) % (2 * rank) for k in range(rank)] for i in cells]
    return check_all_matroids(M, question=arrange, cells=cells, lines=runs, **options)


def kajitani_ueno_miyano(n: "Any", rank: "Any", **options: "Any") -> Verdict:
    """
    Kajitani, Ueno and Miyano: if \\|X\\| ≤ (n/r) · rank(X) for all sets X, then in some cyclic
    order of the n elements any r neighbors are a basis.

    It is known if n and r are coprime (van den Heuvel and Thomassé, arXiv:0912.2929), and for
    paving matroids (arXiv:2308.12239).

    EXAMPLES::

        sage: conjectures.kajitani_ueno_miyano(6, 3).holds()
        True
    """
    if rank > n:
        raise ValueError(f"the rank {rank} is more than the {n} elements")
    M = AnyMatroid(n, rank, colorable=n / rank)
    # The cells are the positions on the cycle, and each run of r neighbors is a line.
    runs = [[(i + k) % n for k in range(rank)] for i in range(n)]
    return check_all_matroids(M, question=arrange, cells=range(n), lines=runs, **options)


def aharoni_kotlar_ziv(n: "Any", size: "Any" = None, **options: "Any") -> Verdict:
    """
    An n × n array whose rows and columns are bases has n − 1 independent cells, in different rows
    and different columns.

    Kotlar and Ziv proposed this form of the conjecture of Brualdi and Ryser. By a more general
    theorem of Aharoni, Kotlar and Ziv (arXiv:1405.3119) there are n − √n such cells. Pass ``size``
    to claim another number than n − 1.

    An element that is repeated counts as parallel copies. A ``girth`` above 2 forbids those, and
    so may an excluded minor that is not simple: the claim is then only about different entries.

    EXAMPLES::

        sage: conjectures.aharoni_kotlar_ziv(3).holds(), conjectures.aharoni_kotlar_ziv(3, 3).holds()
        (True, False)
    """
    if n < 2:
        raise ValueError(f"n must be at least 2, not {n}")
    rows = [[(i, j) for j in range(n)] for i in range(n)]
    columns = [[(i, j) for i in range(n)] for j in range(n)]
    P = CapacitatedPartitionMatroid(rows)
    Q = CapacitatedPartitionMatroid(columns)
    M = AnyMatroid(P.groundset(), n, independent=rows + columns)
    if size is None:
        size = n - 1
    # The claim is a packing of one set of this size, which is independent in all three.
    return check_all_matroids(M, P, Q, question=pack, count=1, size=size, **options)


def wide_partition(shape: "Any", **options: "Any") -> Verdict:
    """
    Independent sets, as the rows of a wide shape, can be ordered so that the columns are
    independent.

    ``shape`` lists the lengths of the rows. It is *wide* if each choice of its rows, as a
    partition, dominates its conjugate. A square is wide, and gives Rota's conjecture. The source is
    Chow, Fan, Goemans and Vondrák (arXiv:math/0205288). A shape that is not wide may be passed too.

    An element that is repeated counts as parallel copies. A ``girth`` above 2 forbids those, and
    so may an excluded minor that is not simple: the claim is then only about different entries.

    EXAMPLES::

        sage: conjectures.wide_partition([3, 2, 1]).holds(), conjectures.wide_partition([2, 2, 1]).holds()
        (True, False)
    """
    rows = [[(i, j) for j in range(length)] for i, length in enumerate(shape)]
    # The pairs name both the elements and the cells. A cell may take any element of its row.
    cells = {cell: row for row in rows for cell in row}
    columns = [[(i, j) for i, j in cells if j == column] for column in range(max(shape))]
    M = AnyMatroid(list(cells), independent=rows)
    return check_all_matroids(M, question=arrange, cells=cells, lines=columns, **options)


def kahn(rank: "Any", **options: "Any") -> Verdict:
    """
    Kahn (1991): from an r × r array of bases, one element of each can be chosen so that all rows
    and columns are bases.

    It implies Rota's conjecture. About half of the rows can always be filled (arXiv:1810.07464).

    An element that is repeated counts as parallel copies. A ``girth`` above 2 forbids those, and
    so may an excluded minor that is not simple: the claim is then only about different entries.

    EXAMPLES::

        sage: conjectures.kahn(2).holds()
        True
    """
    rows = [[(i, j) for j in range(rank)] for i in range(rank)]
    columns = [[(i, j) for i in range(rank)] for j in range(rank)]
    # The candidates of the cell (i, j) are the elements of its basis.
    bases = {(i, j): [(i, j, k) for k in range(rank)] for row in rows for i, j in row}
    M = AnyMatroid([e for basis in bases.values() for e in basis], rank, independent=bases.values())
    return check_all_matroids(M, question=arrange, cells=bases, lines=rows + columns, **options)


def white(rank: "Any", difference: "Any", max_length: "Any" = None, **options: "Any") -> Verdict:
    """
    White (1980), for two bases: single exchanges lead from one split of a matroid into two bases
    to any other.

    The first bases of the two splits differ in ``difference`` elements. With ``max_length``, the
    claim is that so many exchanges do. The conjecture is false in rank 9: see ``examples.larson``.

    EXAMPLES::

        sage: conjectures.white(4, 2).holds(), conjectures.white(3, 2, max_length=2).holds()
        (True, False)
    """
    if difference > rank:
        raise ValueError(f"bases of rank {rank} cannot differ in {difference} elements")
    E = frozenset(range(2 * rank))
    # A split of E into two bases is given by its first basis. X and Y are the two splits, and
    # any two with this difference can be renamed to them.
    X = frozenset(range(rank))
    Y = frozenset(range(difference, rank + difference))
    M = AnyMatroid(E, rank)

    def is_split(S: "Any") -> "Any":
        return all_of([M.is_basis(S), M.is_basis(E - S)])

    claim = has_exchange_path(X, Y, E, is_split, max_length)
    assuming = is_split(X) & is_split(Y)
    if (further := options.pop("assuming", None)) is not None:
        assuming &= further
    return check_all_matroids(M, claim=claim, assuming=assuming, **options)


def hamidoune(rank: "Any", difference: "Any", **options: "Any") -> Verdict:
    """
    Hamidoune: in rank r, at most r exchanges lead from one split into two bases to any other.

    It implies the conjectures of White for two bases and of Gabow. The input is that of :func:`white`.

    EXAMPLES::

        sage: conjectures.hamidoune(4, 3).holds()
        True
    """
    # The import lets a copy of this source run at a prompt.
    from sage_matcolor.all_matroids.conjectures import white

    return white(rank, difference, rank, **options)


def kotlar_ziv(rank: "Any", size: "Any", **options: "Any") -> Verdict:
    """
    Kotlar and Ziv: of two disjoint bases, any ``size`` elements of the first can be exchanged, one at
    a time, for some elements of the second.

    With ``size`` equal to the rank, this is Gabow's conjecture.

    EXAMPLES::

        sage: conjectures.kotlar_ziv(4, 2).holds()
        True
    """
    if size > rank:
        raise ValueError(f"a basis of rank {rank} has no {size} elements")
    A = frozenset(range(rank))
    B = frozenset(range(rank, 2 * rank))
    X = frozenset(range(size))  # the elements that have to leave A
    M = AnyMatroid(A | B, rank, independent=[A, B])

    # S is what has become of A.
    def is_split(S: "Any") -> "Any":
        return all_of([M.is_basis(S), M.is_basis((A | B) - S)])

    return check_all_matroids(M, claim=has_serial_exchange(A, X, B, is_split), **options)


def alternating_path(rank: "Any", **options: "Any") -> Verdict:
    """
    Bérczi and Schwarcz (arXiv:2302.01445): two disjoint bases have orders such that on the path
    a₁ b₁ … aᵣ bᵣ every circuit has two neighbors.

    So each set with no two neighbors is independent. The maximal such sets are the lines here.

    EXAMPLES::

        sage: conjectures.alternating_path(3).holds()
        True
    """
    if rank > 10:
        raise ValueError(f"rank {rank} is too large to encode: the limit is 10")
    A = range(rank)
    B = range(rank, 2 * rank)
    M = AnyMatroid(2 * rank, rank, independent=[A, B])
    # The cells are the positions on the path, which take elements of A and of B in turn.
    cells = {i: B if i % 2 else A for i in range(2 * rank)}
    # A maximal set of positions with no two neighbors begins at 0 or 1, and goes on in steps of
    # 2 or 3 for as long as it can.
    lines = []
    unfinished = [[0], [1]]
    while unfinished:
        line = unfinished.pop(0)
        next_cells = [i for i in (line[-1] + 2, line[-1] + 3) if i in cells]
        unfinished += [[*line, i] for i in next_cells]
        if not next_cells:
            lines.append(line)
    return check_all_matroids(M, question=arrange, cells=cells, lines=lines, **options)


def base_orderable(rank: "Any", **options: "Any") -> Verdict:
    """
    Some bijection between two disjoint bases makes each of its pairs a symmetric exchange.

    This is a property that some matroids have, and no conjecture: that of K₄ lacks it.

    EXAMPLES::

        sage: conjectures.base_orderable(2).holds(), conjectures.base_orderable(3).holds()
        (True, False)
    """
    from functools import cache

    A = set(range(rank))
    B = set(range(rank, 2 * rank))
    M = AnyMatroid(2 * rank, rank, independent=[A, B])

    @cache
    def is_exchange(a: "Any", Y: "Any") -> "Any":
        return M.is_basis(A - {a} | Y) & M.is_basis(B - Y | {a})

    # Each order b of B is a bijection, which pairs the element i of A with the entry at position i.
    claim = for_some_order(B, lambda b: all_of(is_exchange(i, b[i : i + 1]) for i in range(rank)))
    return check_all_matroids(M, claim=claim, **options)


def list_coloring(rank: "Any", colors: "Any" = 3, **options: "Any") -> Verdict:
    """
    Two matroids that are the same two disjoint bases can be colored from any lists of 2 colors.

    The lists are taken from so many ``colors``. It is false: see ``examples.list_obstruction``.

    EXAMPLES::

        sage: conjectures.list_coloring(3).holds()
        True
    """
    M = AnyMatroid(2 * rank, rank, independent=[range(rank), range(rank, 2 * rank)])
    return check_all_matroids(M, M, lists=AnyLists(2, colors), **options)


def strong_coloring(n: "Any", degree: "Any", max_colors: "Any" = None, **options: "Any") -> Verdict:
    """
    The strong coloring conjecture: if the vertices of a graph of degree Δ are divided into parts
    of at most 2Δ, then it has a coloring with 2Δ colors in which each part is rainbow.

    The n vertices are divided into parts of 2Δ, and one part of those that are left. Pass
    ``max_colors`` to claim another number.

    EXAMPLES::

        sage: conjectures.strong_coloring(8, 2).holds(), conjectures.strong_coloring(6, 1).holds()
        (True, True)
    """
    size = 2 * degree
    P = CapacitatedPartitionMatroid([range(i, min(i + size, n)) for i in range(0, n, size)])
    if max_colors is None:
        max_colors = size
    return check_all_matroids(P, conflicts=AnyGraph(n, degree), max_colors=max_colors, **options)


def matroid_and_graph(
    n: "Any", degree: "Any", max_colors: "Any" = None, **options: "Any"
) -> Verdict:
    """
    A matroid with 2Δ colors and a graph of degree Δ have 2Δ colors together.

    Arndt, Moseley, Pruhs and Zlatin (arXiv:2508.19473) state this form of the strong coloring
    conjecture, after Aharoni and Berger. As it is stated it is false for Δ = 1 on 6 elements, and
    for Δ = 2 on 12: see ``examples.degree_two_obstruction``. Pass ``max_colors`` to claim another
    number.

    EXAMPLES::

        sage: conjectures.matroid_and_graph(4, 1).holds(), conjectures.matroid_and_graph(6, 1).holds()
        (True, False)
    """
    M = AnyMatroid(n, colorable=2 * degree)
    if max_colors is None:
        max_colors = 2 * degree
    return check_all_matroids(M, conflicts=AnyGraph(n, degree), max_colors=max_colors, **options)


def many_matroids(n: "Any", k: "Any", a: "Any", **options: "Any") -> Verdict:
    """
    Aharoni, Berger, Guo and Kotlar (arXiv:2407.08789): k matroids on n elements that have a colors
    each have k · a colors together.

    They prove that (2k − 1) · a colors do.

    EXAMPLES::

        sage: conjectures.many_matroids(7, 3, 2).holds()
        True
    """
    return check_all_matroids([AnyMatroid(n, colorable=a)] * k, max_colors=k * a, **options)


#: The arguments above that are a number of elements, colors or the like, and those that list some.
_SIZE_ARGUMENTS = {"rank", "bases", "n", "a", "b", "k", "difference", "degree", "colors"}
_LIST_ARGUMENTS = {"sizes", "shape"}
#: These call ``check_rota``, which describes its own statement, since that may also be a packing.
_DESCRIBED_BY_CHECK_ROTA = {"rota", "generalized_rota"}


def _size(value: Any, name: str) -> int:
    """Return a positive integer, and refuse one that no statement could have before any cells are built."""
    number = as_integer(value, name, 1)
    if number > MAX_STATEMENT_ELEMENTS:
        raise ValueError(
            f"{name} is {number}, but a statement has at most {MAX_STATEMENT_ELEMENTS} elements"
        )
    return number


def _sizes(values: Any, name: str) -> list[int]:
    """Return a list of one ``_size`` or more. They count by their positions, so other keys are refused.

    A Sage family or a pandas Series with the keys 0, 1, ... counts as a list, and a dict or a
    string does not.
    """
    if is_indexed_family(values):
        values = as_row(values, name)  # which refuses any keys but 0, 1, ...
    sizes = []
    if isinstance(values, Iterable) and not isinstance(values, str) and not has_keys(values):
        sizes = as_short_list(values, name, MAX_STATEMENT_ELEMENTS)
    if not sizes:
        raise TypeError(f"{name} must be a list of one number or more, such as [3, 2]")
    return [_size(size, f"{name}[{i}]") for i, size in enumerate(sizes)]


def _read_argument(name: str, value: Any) -> Any:
    """Return a conjecture's argument of this name, checked and in Python's integers if it is a size.

    Any other argument is left for ``check_all_matroids`` or ``has_exchange_path`` to read, except that a
    dict or the like (``has_keys``) is refused at once as ``max_colors`` or ``max_length``. ``size``
    builds no cells, so it needs no cap, and ``None`` asks for its default.
    """
    if name in _SIZE_ARGUMENTS:
        return _size(value, name)
    if name in _LIST_ARGUMENTS:
        return _sizes(value, name)
    if name == "size" and value is not None:
        return as_integer(value, name, 1)
    if name in ("max_colors", "max_length") and has_keys(value):
        raise TypeError(f"{name} must be an integer, not a {type(value).__name__}")
    return value


def _as_ready_conjecture(conjecture: Callable[..., Verdict]) -> Callable[..., Verdict]:
    """Return the function with a check of its sizes, and with its description as the default name.

    The description comes from the function of the same name in ``conjecture_words``, which takes
    the conjecture's arguments. ``with_options`` puts a warning before it if the options make the
    statement a special case or a variant. The verdict prints the result as its ``name``.
    """
    describe = getattr(conjecture_words, conjecture.__name__)

    @wraps(conjecture)
    def check(*arguments: Any, **keywords: Any) -> Verdict:
        """Return the conjecture's verdict, for arguments that are checked and with its description."""
        call = signature(conjecture).bind(*arguments, **keywords)
        for name, value in call.arguments.items():
            call.arguments[name] = _read_argument(name, value)
        call.apply_defaults()
        # Now the conjecture's own arguments are all in call.args, however they were passed.
        options = call.kwargs
        if options.get("name") is None and conjecture.__name__ not in _DESCRIBED_BY_CHECK_ROTA:
            options["name"] = conjecture_words.with_options(describe(*call.args), options)
        return conjecture(*call.args, **options)

    return check


# The source of each statement has to run at a prompt as it stands. So it uses only public names,
# has its annotations in quotes, and gets the check of its arguments here and not by a decorator.
# It gets its description here too, so that a changed copy does not bear the conjecture's name.
globals().update({name: _as_ready_conjecture(globals()[name]) for name in __all__})
tell_sage([globals()[name] for name in __all__])

"""A statement about all matroids, in words.

``theorem`` gives the one sentence that a verdict prints. The other public functions give the parts
of ``Verdict.explain``, which leaves nothing out. The *given* matroids, conflicts, lists and cells
are the real ones that stand beside the unknowns. A set is the bits of an integer.

``statement.problem`` is that given part, with its elements, colors and cells as numbers:

- Its ``adapters`` are ``None`` if it was loaded from a file that could not hold its matroids.
  ``matroid_count()`` counts them even then. Those of single colors are apart, in ``by_color``.
- Its ``palette`` has the labels of the colors, if any argument names them. ``has_given_lists`` is
  false just if an argument other than ``lists`` has named them, and the user gave no lists.
- Its ``layout`` is ``None`` unless it is an arrangement. ``layout.pool_of`` has an entry for each
  cell, and each element has to fill ``min_uses`` to ``max_uses`` cells.
- Its ``proviso()`` is a phrase such as " from these lists with these sizes", or is empty.

``statement.number`` is the most colors, or the number of sets to pack. In the ranks that the prover
checks, no usable set is larger than ``statement.max_set_size()``. ``statement.as_written()`` has the
positions of the assumed and of the claimed condition, or ``None`` if there is no such condition, and
``condition_in_words`` gives a clause for one. For an unknown matroid, ``kind_of`` gives a phrase
such as "binary matroid M of rank 3 on 6 elements", and ``hypotheses`` gives one such as "is
loopless" for each other hypothesis. ``counted(3, "color")`` is "3 colors", and ``listed`` joins
phrases as in "a, b and c".
"""

from __future__ import annotations

from collections.abc import Hashable, Iterable, Sequence
from itertools import combinations_with_replacement

from ...adapters import Adapter, adapt
from ...checker.printing import quoted
from ...core.basics.bitsets import bitset, members
from ...core.model.instance import COLORING, PACKING
from ...core.model.layout import Layout
from ...problem.problem import Problem
from ...support.labels import GroundSet, counted, listed
from ..language.unknown import hypotheses, kind_of
from ..prover.statement import ExcludedMinor
from ..stating.full_statement import CONDITION, FullStatement
from ..stating.substitution import Substitution, matroid_with_bases
from .condition_words import condition_in_full, condition_in_words
from .flat_presentation import flat_presentation
from .recognition import described

# The theorem in one sentence.


def theorem(statement: FullStatement, holds: bool) -> str:
    """Return "True for every ...: ..." if the statement ``holds``, and else "False. For some ..."."""
    unknowns = _quantified(statement)
    assumption = ""
    assumed = statement.as_written().assuming
    if assumed is not None:
        assumption = f", such that {condition_in_words(statement, assumed)}"
    outcome = conclusion(statement, holds)
    if not holds:
        return f"False. For some {', and some '.join(unknowns)}{assumption}, {outcome}"
    sentence = f"True for every {', and every '.join(unknowns)}{assumption}: {outcome}"
    return ". ".join([sentence, *caveats(statement)])


def _quantified(statement: FullStatement) -> list[str]:
    """Return each unknown with its hypotheses, as a phrase that can follow "every" or "some".

    Each matroid has a hypothesis on its girth, if only "is loopless", so something follows "that".
    """
    phrases = []
    for name, unknown in zip(statement.unknown_names(), statement.unknowns, strict=True):
        properties = listed(hypotheses(unknown, statement.problem.ground))
        phrases.append(f"{kind_of(unknown, statement.n, name)} that {properties}")
    graph = statement.unknown_graph
    if graph:
        vertices = counted(graph.vertices.bit_count(), "element")
        phrases.append(f"graph of conflicts on {vertices} with degree at most {graph.degree}")
    lists = statement.unknown_lists
    if lists:
        phrases.append(f"choice of lists of {lists.size} out of {counted(lists.colors, 'color')}")
    return phrases


def conclusion(statement: FullStatement, holds: bool) -> str:
    """Return the claim in words if it ``holds``, and else its negation."""
    claimed = statement.as_written().claim
    if claimed is not None:
        condition = condition_in_words(statement, claimed)
        return condition if holds else f"this fails: {condition}"
    if statement.question == COLORING:
        return _coloring_conclusion(statement, holds)
    if statement.question == PACKING:
        return _packing_conclusion(statement, holds)
    return _arrangement_conclusion(statement, holds)


def _coloring_conclusion(statement: FullStatement, holds: bool) -> str:
    """Return that there is a coloring, or that there is none."""
    colors = counted(statement.number, "color") + statement.problem.proviso()
    if statement.unknown_lists:
        colors += " from those lists"
    article = "a" if holds else "no"
    return f"there is {article} coloring with {colors} whose classes are {_usable(statement)}"


def _packing_conclusion(statement: FullStatement, holds: bool) -> str:
    """Return that there are so many disjoint sets, or that there are not."""
    size = counted(statement.size or 0, "element")
    if statement.number == 1:
        article = "a" if holds else "no"
        return f"there is {article} set of {size} that is {_usable(statement)}"
    count = f"{statement.number}" if holds else f"no {statement.number}"
    return f"there are {count} disjoint sets of {size} that are {_usable(statement)}"


def _arrangement_conclusion(statement: FullStatement, holds: bool) -> str:
    """Return that the cells can be filled, or that they cannot."""
    layout = statement.problem.layout
    assert layout is not None
    cells = counted(len(layout.pool_of), "cell")
    can = "can" if holds else "cannot"
    lines = "the line" if len(layout.lines) == 1 else f"each of the {len(layout.lines)} lines"
    return f"the {cells} {can} be filled{_uses(layout)} so that {lines} is {_usable(statement)}"


def _uses(layout: Layout) -> str:
    """Return a clause on how many cells an element may be in, or nothing if any number will do.

    An upper bound of at least the number of cells says nothing, and is left out. A layout has such
    a number where the user passed ``None``. ``min_uses`` never exceeds ``max_uses``, so where it
    reaches that, the number is exact.
    """
    has_lower_bound = layout.min_uses > 0
    has_upper_bound = layout.max_uses < len(layout.pool_of)
    if not has_lower_bound and not has_upper_bound:
        return ""
    if not has_lower_bound:
        amount = f"at most {layout.max_uses}"
    elif layout.min_uses >= layout.max_uses:
        amount = f"exactly {layout.min_uses}"
    elif not has_upper_bound:
        amount = f"at least {layout.min_uses}"
    else:
        amount = f"at least {layout.min_uses} and at most {layout.max_uses}"
    return f", with each element in {amount} of them,"


def _usable(statement: FullStatement) -> str:
    """Return what each class or line has to be: independent in the matroids, and free of conflicts."""
    matroids = statement.unknown_names()
    given_count = statement.problem.matroid_count()
    if given_count == 1:
        matroids.append("the given matroid")
    elif given_count > 1:
        matroids.append(f"the {given_count} given matroids")
    demands = []
    if matroids:
        demands.append(f"independent in {listed(matroids)}")
    if statement.problem.conflicts or statement.unknown_graph:
        demands.append("free of conflicts")
    return ", and ".join(demands)


def caveats(statement: FullStatement) -> list[str]:
    """Return a warning for each unknown matroid whose hypotheses make a "true" weaker than it looks.

    A statement on several disjoint independent sets also covers sets that share an element, since
    that element can be replaced by parallel copies. It does not if the hypotheses forbid those.

    So only an unknown with two ``independent`` sets or more gets a warning. A girth above 2 forbids
    parallel elements. Adding them makes no new simple minor, but may make one that is not simple.
    """
    warnings = []
    for name, unknown in zip(statement.unknown_names(), statement.unknowns, strict=True):
        if len(unknown.independent) < 2:
            continue
        if unknown.girth > 2:
            warnings.append(
                f"The girth forbids parallel copies in {name}, so repeated entries are not covered"
            )
        elif not all(_is_simple(minor) for minor in unknown.excluded):
            warnings.append(
                f"An excluded minor that is not simple limits the parallel copies in {name}, "
                "so repeated entries may not be covered"
            )
    return warnings


def _is_simple(minor: ExcludedMinor) -> bool:
    """Return whether the minor is simple: whether each set of one or two elements lies in a basis."""
    for x, y in combinations_with_replacement(range(minor.n), 2):
        subset = bitset({x, y})
        if not any(subset & basis == subset for basis in minor.bases):
            return False
    return True


def description(statement: FullStatement) -> list[str]:
    """Return the lines with the author's own words, marked so that none passes for a checked one."""
    if not statement.name:
        return []
    heading = "The statement is described in these words, which are not checked:"
    return [heading, *quoted(statement.name).splitlines()]


# The statement in full.


def statement_in_full(statement: FullStatement) -> list[str]:
    """Return lines with all the hypotheses, then the claim, and then all that is given.

    A claimed condition speaks of the unknowns alone, so nothing given is listed for it.
    """
    lines = _hypotheses_in_full(statement)
    claimed = statement.as_written().claim
    if claimed is None:
        lines.append(f"Claim: {conclusion(statement, holds=True)}.")
    else:
        lines += condition_in_full(statement, "Claim:", claimed)
    lines.append(f"The ground set is {_braces(statement.problem.ground.elements)}.")
    lines += _excluded_minors_in_full(statement)
    if statement.question != CONDITION:
        lines += _given_matroids_and_conflicts(statement)
        lines += _rules_of_colors(statement)
        lines += _colors_of_elements(statement.problem)
        lines += _cells_and_lines(statement.problem)
    return lines


def _hypotheses_in_full(statement: FullStatement) -> list[str]:
    """Return the lines that introduce each unknown, and any assumed condition."""
    ground = statement.problem.ground
    lines = []
    for name, unknown in zip(statement.unknown_names(), statement.unknowns, strict=True):
        lines.append(f"Let {name} be any {kind_of(unknown, statement.n)}, such that")
        lines += [f"- it {phrase}" for phrase in hypotheses(unknown, ground, in_full=True)]
    graph = statement.unknown_graph
    if graph:
        vertices = _braces(ground.labels(members(graph.vertices)))
        lines.append(
            f"Let G be any graph of conflicts on {vertices}, of degree at most {graph.degree}."
        )
    lists = statement.unknown_lists
    if lists:
        colors = f"the colors 0, ..., {lists.colors - 1}"
        lines.append(f"Let each element have any list of {lists.size} of {colors}.")
    assumed = statement.as_written().assuming
    if assumed is not None:
        lines += condition_in_full(statement, "Assume that", assumed)
    return lines


def _excluded_minors_in_full(statement: FullStatement) -> list[str]:
    """Return a sentence that defines each excluded minor of each unknown matroid.

    A minor is kept as its ``bases`` on 0..n-1. ``matroid_with_bases`` makes a Sage matroid of those.
    """
    sentences = []
    for name, unknown in zip(statement.unknown_names(), statement.unknowns, strict=True):
        for number, minor in enumerate(unknown.excluded, 1):
            elements = range(minor.n)
            title = f"excluded minor {number} of {name}, on {_braces(elements)}"
            adapter = adapt(matroid_with_bases(elements, minor.bases))
            sentences.append(_matroid_in_words(title, adapter, GroundSet(elements)))
    return sentences


def given_names(statement: FullStatement) -> list[str]:
    """Return the names under which the given matroids are printed."""
    count = statement.problem.matroid_count()
    if count == 1:
        return ["the given matroid"]
    return [f"given matroid {k + 1}" for k in range(count)]


def _given_matroids_and_conflicts(statement: FullStatement) -> list[str]:
    """Return a sentence that defines each given matroid, and one with any given conflicts.

    If the matroids were lost in storing, one sentence says so in their place. Only then do the names
    outnumber the adapters.
    """
    problem = statement.problem
    sentences = []
    if problem.adapters is None:
        sentences.append("The file that this was loaded from does not hold the given matroids.")
    for name, adapter in zip(given_names(statement), problem.adapters or (), strict=False):
        sentences.append(_matroid_in_words(name, adapter, problem.ground, statement.max_set_size()))
    if problem.conflicts:
        pairs = [_braces(problem.ground.labels(pair)) for pair in problem.conflicts]
        sentences.append(f"The conflicts are {', '.join(pairs)}.")
    return sentences


def _rules_of_colors(statement: FullStatement) -> list[str]:
    """Return sentences with the arguments ``sizes`` and ``by_color``, as far as there are any.

    ``size_of`` is 0 for a color of the palette that the sizes do not name. Equal sizes are not in
    ``problem.sizes``, and only the claim mentions them. ``by_color.colors[j]`` is the color that its
    matroid j binds, so a color may occur several times. If those matroids were lost in storing,
    ``by_color.adapters`` is ``None``, and they get no sentence.
    """
    problem = statement.problem
    sentences = []
    if problem.sizes is not None:
        palette = problem.palette or ()
        sizes = [str(problem.size_of(color)) for color in range(len(palette))]
        sentences.append(f"The sizes are {_grouped(sizes, palette)}.")
    by_color = problem.by_color
    if by_color is not None:
        max_set_size = statement.max_set_size()
        for color, adapter in zip(by_color.colors, by_color.adapters or (), strict=False):
            name = f"the matroid of color {problem.color_label(color)!r}"
            sentences.append(_matroid_in_words(name, adapter, problem.ground, max_set_size))
    return sentences


def _colors_of_elements(problem: Problem) -> list[str]:
    """Return sentences with the named colors or the lists, and the precoloring, if there are any.

    If nothing names the colors, then ``has_given_lists`` is true and ``lists`` is ``None``.
    ``precoloring`` maps elements to colors, and ``color_label`` gives the user's name of a color.
    """
    sentences = []
    if not problem.has_given_lists:  # then other arguments have named the colors
        sentences.append(f"The colors are {_braces(problem.palette or ())}.")
    elif problem.lists is not None:
        lists = [_braces(map(problem.color_label, colors)) for colors in problem.lists]
        sentences.append(f"The lists are {_grouped(lists, problem.ground.elements)}.")
    if problem.precoloring:
        colors = [repr(problem.color_label(color)) for color in problem.precoloring.values()]
        elements = problem.ground.labels(problem.precoloring)
        sentences.append(f"The precoloring has the color {_grouped(colors, elements)}.")
    return sentences


def _cells_and_lines(problem: Problem) -> list[str]:
    """Return sentences with the candidates and the lines, if the problem is an arrangement.

    ``problem.cells`` has the labels of the cells, as ``ground`` has those of the elements. No
    candidate is repeated, so a cell with as many as there are elements has them all.
    """
    layout = problem.layout
    cells = problem.cells
    if layout is None or cells is None:
        return []
    candidates = []
    for cell in range(len(cells)):
        pool = layout.candidates(cell)
        is_everything = len(pool) == len(problem.ground)
        candidates.append("all elements" if is_everything else _braces(problem.ground.labels(pool)))
    lines = ", ".join(_braces(cells.labels(line)) for line in layout.lines)
    return [
        f"The candidates of the cells are {_grouped(candidates, cells.elements) or 'none'}.",
        f"The lines are {lines}." if lines else "There are no lines.",
    ]


def counterexample_in_full(counterexample: Substitution) -> list[str]:
    """Return a sentence that defines what was found for each unknown.

    ``counterexample`` has a Sage matroid for each unknown one, the edges as sets, and each
    element's list as a set of colors.
    """
    statement = counterexample.statement
    ground = statement.problem.ground
    sentences = []
    for k, name in enumerate(statement.unknown_names()):
        by_flats = _matroid_in_words(name, adapt(counterexample.matroids[k]), ground)
        sentences += described(counterexample, k, by_flats)
    if statement.unknown_graph:
        edges = ", ".join(_braces(ground.labels(members(edge))) for edge in counterexample.edges())
        sentences.append(f"The edges of G are {edges}." if edges else "G has no edges.")
    if statement.unknown_lists:
        lists = [_braces(members(colors)) for colors in counterexample.lists()]
        sentences.append(f"The lists are {_grouped(lists, ground.elements)}.")
    return sentences


def _matroid_in_words(
    name: str, adapter: Adapter, ground: GroundSet, max_set_size: int | None = None
) -> str:
    """Return a sentence that says which sets are independent in a matroid, by its rank and some flats.

    With ``max_set_size``, the sentence may speak only of the sets up to that size.

    ``flat_presentation`` gives the rank r, and sets F with ranks r(F), such that a set I is
    independent just if |I| ≤ r and |I ∩ F| ≤ r(F) for each F. If its ``up_to`` is not ``None``, that
    holds only for |I| ≤ ``up_to``, and the sentence says so.
    """
    presentation = flat_presentation(adapter, ground, max_set_size)
    bounds = [f"at most {counted(presentation.rank, 'element')}"]
    flats_by_rank: dict[int, list[str]] = {}
    for flat in presentation.flats:
        flats_by_rank.setdefault(flat.rank, []).append(_braces(ground.labels(flat.elements)))
    for rank, flats in sorted(flats_by_rank.items()):
        where = flats[0] if len(flats) == 1 else f"each of {', '.join(flats)}"
        bounds.append(f"at most {rank} of {where}")
    subject = "a set"
    if presentation.up_to is not None:
        subject = f"a set of up to {presentation.up_to} elements"
    return f"In {name}, {subject} is independent if and only if it has {'; '.join(bounds)}."


def _braces(labels: Iterable[Hashable]) -> str:
    """Return all the labels as a set, such as ``{0, 'a'}``."""
    return "{" + ", ".join(repr(label) for label in labels) + "}"


def _grouped(values: Sequence[str], owners: Sequence[Hashable]) -> str:
    """Return each value once, with all that have it, as in "2 for 'a' and 'b'; 3 for 'c'".

    ``values[i]`` is the value of ``owners[i]``.
    """
    owners_by_value: dict[str, list[str]] = {}
    for value, owner in zip(values, owners, strict=True):
        owners_by_value.setdefault(value, []).append(repr(owner))
    return "; ".join(f"{value} for {listed(names)}" for value, names in owners_by_value.items())

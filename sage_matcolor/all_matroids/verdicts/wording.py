"""A claim about all matroids, in words."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from typing import Any

from ...adapters import adapt
from ...checker.printing import quoted
from ...core.basics.bitsets import members
from ...core.model.instance import COLORING, PACKING
from ...support.labels import GroundSet, counted, listed
from ..language.unknown import hypotheses, kind_of
from ..prover.statement import Minor
from ..stating.found import Found, by_bases
from ..stating.full_statement import CONDITION, Claim
from .condition_words import condition_in_words, conditions_in_full
from .flat_presentation import FlatPresentation, flat_presentation


def given_names(claim: Claim) -> list[str]:
    count = claim.problem.matroid_count()
    return ["the given matroid"] if count == 1 else [f"given matroid {k + 1}" for k in range(count)]


def subjects(claim: Claim, in_full: bool = False) -> list[tuple[str, list[str]]]:
    """For each unknown matroid, what it is and its hypotheses."""
    n, ground = claim.statement.n, claim.problem.ground
    pairs = zip(claim.statement.unknowns, claim.names(), strict=True)
    return [(kind_of(u, n, name), hypotheses(u, ground, in_full)) for u, name in pairs]


def other_unknowns(claim: Claim) -> Iterator[str]:
    """Each as what follows "Let"."""
    if graph := claim.statement.graph:
        vertices = _braces(claim.problem.ground.labels(members(graph.vertices)))
        yield f"G be any graph of conflicts on {vertices}, of degree at most {graph.degree}"
    if lists := claim.statement.lists:
        yield f"each element have any list of {lists.size} of the colors 0, ..., {lists.colors - 1}"


def description(claim: Claim) -> list[str]:
    """Return the lines with the author's own words, marked so that none passes for a checked one."""
    if not claim.name:
        return []
    heading = "The statement is described in these words, which are not checked:"
    return [heading, *quoted(claim.name).splitlines()]


def conclusion(claim: Claim, holds: bool) -> str:
    """Return the claim in words if it ``holds``, and else its negation."""
    if claim.question != CONDITION:
        return _question(claim, holds)
    text = condition_in_words(claim, claim.statement.conditions.claim)
    return text if holds else f"this fails: {text}"


def _question(claim: Claim, holds: bool) -> str:
    problem, count = claim.problem, claim.problem.matroid_count()
    given = ["the given matroid" if count == 1 else f"the {count} given matroids"] * bool(count)
    matroids = [*claim.names(), *given]
    where = ", and ".join(
        [f"independent in {listed(matroids)}"] * bool(matroids)
        + ["free of conflicts"] * bool(problem.conflicts or claim.statement.graph)
    )
    if claim.question == COLORING:
        colors = f"{counted(claim.number, 'color')}{problem.proviso()}"
        colors += " from those lists" * bool(claim.statement.lists)
        return f"there is {'a' if holds else 'no'} coloring with {colors} whose classes are {where}"
    if claim.question == PACKING:
        size = counted(claim.size or 0, "element")
        if claim.number == 1:
            return f"there is {'a' if holds else 'no'} set of {size} that is {where}"
        return f"there are {'' if holds else 'no '}{claim.number} disjoint sets of {size} that are {where}"
    assert problem.layout is not None
    layout, cells = problem.layout, len(problem.layout.pool_of)
    low, high = layout.min_uses, layout.max_uses
    uses = f"at least {low} and at most {high}" if low < high else f"exactly {low}"
    uses = f"at most {high}" if not low else f"at least {low}" if low < high >= cells else uses
    limit = f", with each element in {uses} of them," * (low > 0 or high < cells)
    lines = "the line" if len(layout.lines) == 1 else f"each of the {len(layout.lines)} lines"
    can = "can" if holds else "cannot"
    return f"the {counted(cells, 'cell')} {can} be filled{limit} so that {lines} is {where}"


def theorem(claim: Claim, holds: bool) -> str:
    quantified = [f"{kind} that {listed(properties)}" for kind, properties in subjects(claim)]
    statement, condition = claim.statement, ""
    if statement.graph:
        vertices = statement.graph.vertices.bit_count()
        quantified.append(
            f"graph of conflicts on {counted(vertices, 'element')} with degree at most {statement.graph.degree}"
        )
    if statement.lists:
        quantified.append(
            f"choice of lists of {statement.lists.size} out of {counted(statement.lists.colors, 'color')}"
        )
    if statement.conditions.assuming:
        condition = f", such that {condition_in_words(claim, statement.conditions.assuming)}"
    if holds:
        text = f"True for every {', and every '.join(quantified)}{condition}: {conclusion(claim, True)}"
        return ". ".join([text, *caveats(claim)])
    return (
        f"False. For some {', and some '.join(quantified)}{condition}, {conclusion(claim, False)}"
    )


def caveats(claim: Claim) -> Iterator[str]:
    """Independent sets that share an element are stated with parallel copies, if those are allowed."""
    for unknown, name in zip(claim.statement.unknowns, claim.names(), strict=True):
        if len(unknown.independent) < 2:
            continue
        if unknown.girth > 2:
            yield f"The girth forbids parallel copies in {name}, so repeated entries are not covered"
        elif not all(map(_is_simple, unknown.excluded)):
            yield (
                f"An excluded minor that is not simple limits the parallel copies in {name}, "
                "so repeated entries may not be covered"
            )


def _is_simple(minor: Minor) -> bool:
    pairs = (1 << x | 1 << y for x in range(minor.n) for y in range(x + 1))
    return all(any(pair & B == pair for B in minor.bases) for pair in pairs)


def _braces(labels: Iterable[Any]) -> str:
    return "{" + ", ".join(map(repr, labels)) + "}"


def matroid_in_words(name: str, limits: FlatPresentation, ground: GroundSet) -> str:
    bounds = [f"at most {counted(limits.rank, 'element')}"]
    for k in sorted({k for k, _ in limits.flats}):
        flats = [_braces(ground.labels(flat)) for own, flat in limits.flats if own == k]
        bounds.append(f"at most {k} of {'each of ' * (len(flats) > 1)}{', '.join(flats)}")
    which = "a set" if limits.up_to is None else f"a set of up to {limits.up_to} elements"
    return f"In {name}, {which} is independent if and only if it has {'; '.join(bounds)}."


def data_in_words(claim: Claim) -> Iterator[str]:
    """All that the statement calls "given", each in one sentence."""
    problem, ground = claim.problem, claim.problem.ground
    yield f"The ground set is {_braces(ground.elements)}."
    for name, unknown in zip(claim.names(), claim.statement.unknowns, strict=True):
        for place, (n, bases) in enumerate(unknown.excluded, 1):
            own = GroundSet(range(n))
            title = f"excluded minor {place} of {name}, on {_braces(range(n))}"
            yield matroid_in_words(
                title, flat_presentation(adapt(by_bases(range(n), bases)), own), own
            )
    if claim.question == CONDITION or claim.statement.conditions.gates:
        yield from conditions_in_full(claim)
    if claim.question == CONDITION:
        return
    if problem.adapters is None:
        yield "The file that this was loaded from does not hold the given matroids."
    for name, adapter in zip(given_names(claim), problem.adapters or (), strict=False):
        yield matroid_in_words(
            name, flat_presentation(adapter, ground, claim.statement.largest()), ground
        )
    if problem.conflicts:
        pairs = (_braces(ground.labels(pair)) for pair in problem.conflicts)
        yield f"The conflicts are {', '.join(pairs)}."
    if problem.sizes is not None:
        sizes = [str(problem.size_of(c)) for c in range(len(problem.palette or ()))]
        yield f"The sizes are {_grouped(sizes, problem.palette or ())}."
    if (by_color := problem.by_color) is not None:
        for c, adapter in zip(by_color.colors, by_color.adapters or (), strict=False):
            name = f"the matroid of color {problem.color_label(c)!r}"
            yield matroid_in_words(
                name, flat_presentation(adapter, ground, claim.statement.largest()), ground
            )
    if not problem.has_given_lists:
        yield f"The colors are {_braces(problem.palette or ())}."
    elif problem.lists is not None:
        lists = [_braces(map(problem.color_label, colors)) for colors in problem.lists]
        yield f"The lists are {_grouped(lists, ground.elements)}."
    if problem.precoloring:
        colors = [repr(problem.color_label(c)) for c in problem.precoloring.values()]
        yield f"The precoloring has the color {_grouped(colors, ground.labels(problem.precoloring))}."
    if (layout := problem.layout) is not None and (cells := problem.cells) is not None:
        pools = [
            "all elements" if len(pool) == len(ground) else _braces(ground.labels(pool))
            for pool in map(layout.candidates, range(len(cells)))
        ]
        yield f"The candidates of the cells are {_grouped(pools, cells.elements) or 'none'}."
        lines = ", ".join(_braces(cells.labels(line)) for line in layout.lines)
        yield f"The lines are {lines}." if lines else "There are no lines."


def graph_and_lists_in_words(claim: Claim, found: Sequence[Found]) -> Iterator[str]:
    ground, (edges, lists) = claim.problem.ground, claim.graph_and_lists(found)
    if claim.statement.graph:
        pairs = ", ".join(_braces(ground.labels(members(edge))) for edge in edges)
        yield f"The edges of G are {pairs}." if edges else "G has no edges."
    if lists:
        yield f"The lists are {_grouped([_braces(members(own)) for own in lists], ground.elements)}."


def _grouped(values: Sequence[str], owners: Sequence[Any]) -> str:
    """Each value once, with all that have it."""
    groups: dict[str, list[Any]] = {}
    for value, owner in zip(values, owners, strict=True):
        groups.setdefault(value, []).append(owner)
    return "; ".join(f"{value} for {listed(list(map(repr, own)))}" for value, own in groups.items())

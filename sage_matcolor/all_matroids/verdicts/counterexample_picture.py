"""Describing a counterexample to the display."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

from ...adapters import Adapter, adapt
from ...display.descriptions import Classes, NamedMatroid
from ...display.options import Options
from ...display.views import plot_classes, plot_matroids
from ...problem.problem import Problem
from ...results.shapes import plane_of, shapes_of
from ...support.labels import counted
from ..stating.full_statement import Claim
from .flat_presentation import flat_presentation
from .wording import conclusion, given_names


def counterexample_picture(
    claim: Claim,
    matroids: Sequence[Any],
    found: Sequence[Any],
    proof: Any,
    view: str | None,
    given: dict[str, Any],
) -> Any:
    """``proof`` is the certificate that the question fails for these ``matroids``."""
    options, problem, ground = (
        Options(given),
        claim.with_graph_and_lists(found),
        claim.problem.ground,
    )
    unknowns = list(map(adapt, matroids))
    answer = conclusion(claim, False)
    note = f"{answer[0].upper()}{answer[1:]}."
    if view is not None or options.graph:
        is_lost = problem.adapters is None and proof is not None
        whole = proof._problem if is_lost else claim.instantiated(matroids, found)
        if problem.layout is None and proof is not None:
            return type(proof)(whole, proof._proof).plot(view, **given)
        return plot_classes(_description(whole, note), view, options)
    names = claim.among_given(given_names(claim), claim.names())

    def named(name: str, adapter: Adapter, largest: int | None) -> NamedMatroid:
        rank, flats, up_to = flat_presentation(adapter, ground, largest)
        title = f"{name[0].upper()}{name[1:]} (matroid {names.index(name) + 1}): rank {rank}"
        title += f", as far as sets of {counted(up_to, 'element')} show" if up_to else ""
        has_plane = rank == 3 and largest is None
        plane = plane_of(adapter.exact_core(ground.elements)) if has_plane else None
        return NamedMatroid(title, plane, flats)

    drawn = [named(name, M, None) for name, M in zip(claim.names(), unknowns, strict=True)]
    for name, adapter in zip(given_names(claim), problem.adapters or (), strict=False):
        drawn.append(named(name, adapter, claim.statement.largest()))
    description = _description(problem, note)
    return plot_matroids(drawn, description._replace(reasons=_constraints(problem)), options)


def _description(problem: Problem, note: str) -> Classes:
    elements = problem.ground.elements
    everything = [range(len(elements))], ["the counterexample"], [0]
    return Classes(elements, *everything, [], note, shapes_of(problem))


def _constraints(problem: Problem) -> list[tuple[str, Sequence[int]]]:
    """The lists and the precoloring, as named sets of elements."""
    groups: dict[str, list[int]] = {}
    for x in range(len(problem.ground)):
        if x in (problem.precoloring or {}) and problem.precoloring:
            groups.setdefault(f"given {problem.color_name(problem.precoloring[x])}", []).append(x)
        elif problem.lists and problem.has_given_lists:
            colors = ", ".join(str(problem.color_label(c)) for c in problem.lists[x])
            groups.setdefault(f"the list {{{colors}}} for", []).append(x)
    return list(groups.items())

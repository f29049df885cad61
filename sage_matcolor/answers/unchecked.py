"""Running the core, and what the run came to, in numbers and not yet checked.

An ``UncheckedAnswer`` is the one form in which a result travels: to ``color``, from a worker, or out
of a file. The stages of a run meet in a *state*, which ends with the ``best`` solution, its ``value``,
and a ``proof`` whose ``bound`` no solution can beat. Its *criterion* says what is optimized.
"""

from __future__ import annotations

from collections.abc import Callable, Sequence
from functools import partial
from typing import Any, NamedTuple

from ..core.basics.monitor import Monitor
from ..core.basics.options import Options
from ..core.model import proofs
from ..core.model.instance import Instance
from ..support.long_numbers import decoded, encoded
from .explanation import Explanation, explanation_of, require_plan

#: The fields of a stored proof whose numbers grow with the costs or the weights.
_FIELDS_WITH_LONG_NUMBERS = ("bound", "tree")


class UncheckedAnswer(NamedTuple):
    """The best solution and the best proof of a run."""

    #: The color of each element, or the element of each cell; ``None`` if nothing was found.
    colors: Sequence[int] | None
    proof: proofs.Proof
    #: Why the run ended, in case that it left a question open.
    stopped: str
    #: Gives the explanation. That may take as long as the run did, so it waits until somebody asks.
    explanation: Callable[[], Explanation]

    def data(self) -> dict[str, Any]:
        """Return the stored form, which has only JSON's types.

        An explanation is a ``guarantee`` and some ``lines`` of text about a solution, so without one
        it is left empty. Otherwise it is computed now. ``proofs.to_data`` turns the proof into a
        dict, and ``encoded`` writes in hexadecimal any number that has too many digits for JSON.
        """
        explanation = Explanation(None, []) if self.colors is None else self.explanation()
        return {
            "colors": None if self.colors is None else list(self.colors),
            "proof": _with_long_numbers(proofs.to_data(self.proof), encoded),
            "stopped": self.stopped,
            "guarantee": explanation.guarantee,
            "explanation": explanation.lines,
        }

    @staticmethod
    def from_data(data: dict[str, Any]) -> UncheckedAnswer:
        """Return the answer that has this stored form."""
        explanation = Explanation(data["guarantee"], data["explanation"])
        proof = proofs.from_data(_with_long_numbers(data["proof"], decoded))
        return UncheckedAnswer(data["colors"], proof, data["stopped"], lambda: explanation)


def _with_long_numbers(stored: dict[str, Any], convert: Callable[[Any], Any]) -> dict[str, Any]:
    """Return a copy of a stored proof, with ``convert`` applied where numbers may be long."""
    converted = dict(stored)
    for field in _FIELDS_WITH_LONG_NUMBERS:
        if field in stored:
            converted[field] = convert(stored[field])
    return converted


def run(
    instance: Instance, options: Options, report: Callable[[str], None] | None = None
) -> UncheckedAnswer:
    """Return what the stages find on the instance. ``report`` is told now and then which one works.

    ``solve`` runs the stages, and returns their state. The criterion is ``FewestColors`` for a
    coloring without an objective. Its colors are renamed in the order of their first use, unless
    lists give them a meaning. A packing, an arrangement or a solution with an objective is returned
    as it was found.

    The algorithm "augmenting" is the paper's alone. An instance that it cannot take is a
    ``ValueError``.
    """
    # The algorithms are imported on the first call, to keep the import of the package quick.
    from ..core.engine.criterion import FewestColors
    from ..core.solve import solve

    if options.algorithm == "augmenting":
        _require_papers_setting(instance)
    state = solve(instance, options, Monitor(options.time_limit, report))
    is_optimal = state.value == state.proof.bound
    stopped = "" if is_optimal else state.stop_reason
    colors = state.best
    if not isinstance(state.criterion, FewestColors):
        # Only the number of colors has a guarantee. The one line here names the successful stage.
        explanation = Explanation(None, [state.method])
        return UncheckedAnswer(colors, state.proof, stopped, lambda: explanation)
    if colors is not None and instance.lists is None:
        colors = _numbered_by_first_use(colors, instance)
    return UncheckedAnswer(colors, state.proof, stopped, partial(explanation_of, state))


def _numbered_by_first_use(colors: Sequence[int], instance: Instance) -> list[int]:
    """Return the coloring with its colors renamed 0, 1, ... in the order in which they first occur.

    The colors of a precoloring are 0, ..., k - 1. They are counted first, and so keep their numbers.
    """
    precolored = range(instance.given_colors())
    in_order = dict.fromkeys([*precolored, *colors])
    new_number = {c: i for i, c in enumerate(in_order)}
    return [new_number[c] for c in colors]


def _require_papers_setting(instance: Instance) -> None:
    """Raise a ``ValueError`` unless the paper's algorithm alone can color this instance.

    It cannot with a precoloring (``fixed``), with sizes or matroids by color (``colors_differ``),
    with equal classes or with an objective. ``require_plan`` raises if more than one matroid has no
    known reduction to a partition matroid. It asks the ``Theory``, which looks for the reductions.
    """
    from ..core.polynomial.theory import Theory

    way_out = 'use algorithm="auto"'
    if instance.fixed:
        raise ValueError(
            f"the paper's algorithm may recolor any element, so it takes no precoloring; {way_out}"
        )
    if instance.colors_differ() or instance.equal or instance.objective:
        raise ValueError(f"the paper's algorithm takes no sizes, by_color or objective; {way_out}")
    require_plan(Theory(instance, Monitor()), way_out)

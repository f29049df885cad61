"""What a run of the core came to, in numbers and not yet checked.

It is the one form in which a result travels: to ``color``, from a worker, or out of a file.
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


class UncheckedAnswer(NamedTuple):
    colors: Sequence[int] | None
    proof: Any
    #: Why the run ended, in case that it left a question open.
    stopped: str
    explanation: Callable[[], Explanation]

    def data(self) -> dict[str, Any]:
        """The stored form, of JSON's types only."""
        guarantee, lines = Explanation(None, []) if self.colors is None else self.explanation()
        return {
            "colors": None if self.colors is None else list(self.colors),
            "proof": _with_long_numbers(proofs.to_data(self.proof), encoded),
            "stopped": self.stopped,
            "guarantee": guarantee,
            "explanation": lines,
        }

    @staticmethod
    def from_data(data: dict[str, Any]) -> UncheckedAnswer:
        explanation = Explanation(data["guarantee"], data["explanation"])
        proof = proofs.from_data(_with_long_numbers(data["proof"], decoded))
        return UncheckedAnswer(data["colors"], proof, data["stopped"], lambda: explanation)


def _with_long_numbers(proof: dict[str, Any], convert: Callable[[Any], Any]) -> dict[str, Any]:
    """Return a stored proof with the fields converted that grow with the costs or the weights."""
    return proof | {field: convert(proof[field]) for field in ("bound", "tree") if field in proof}


def run(
    instance: Instance, options: Options, report: Callable[[str], None] | None = None
) -> UncheckedAnswer:
    from ..core.engine.criterion import FewestColors
    from ..core.schedule import solve

    if options.algorithm == "augmenting":
        _require_papers_setting(instance)
    state = solve(instance, options, Monitor(options.time_limit, report))
    colors = state.best
    stopped = "" if state.value == state.proof.bound else state.stop_reason
    if not isinstance(state.criterion, FewestColors):
        # It has no guarantee, and its one line is the stage's name.
        return UncheckedAnswer(
            colors, state.proof, stopped, partial(Explanation, None, [state.method])
        )
    if colors is not None and instance.lists is None:
        given = sorted(set((instance.fixed or {}).values()))
        renamed = {c: i for i, c in enumerate(dict.fromkeys([*given, *colors]))}
        colors = [renamed[c] for c in colors]
    return UncheckedAnswer(colors, state.proof, stopped, lambda: explanation_of(state))


def _require_papers_setting(instance: Instance) -> None:
    from ..core.polynomial.theory import Theory

    way_out = 'use algorithm="auto"'
    if instance.fixed:
        raise ValueError(
            f"the paper's algorithm may recolor any element, so it takes no precoloring; {way_out}"
        )
    if instance.colors_differ() or instance.equal or instance.objective:
        raise ValueError(f"the paper's algorithm takes no sizes, by_color or objective; {way_out}")
    require_plan(Theory(instance, Monitor()), way_out)

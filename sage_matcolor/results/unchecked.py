"""What a run came to, in numbers and not yet checked.

An ``UncheckedAnswer`` is the one form in which a result travels: to ``color``, from a worker, or out
of a file. It has the best solution of the run, and a proof whose ``bound`` no solution can beat.
"""

from __future__ import annotations

from collections.abc import Callable, Sequence
from typing import Any, NamedTuple

from ..core.model import proofs
from ..support.long_numbers import decoded, encoded

#: The fields of a stored proof whose numbers grow with the costs or the weights.
_FIELDS_WITH_LONG_NUMBERS = ("bound", "tree")


class Explanation(NamedTuple):
    """The guarantee, or ``None`` if there is none, and the sentences that ``explain()`` prints."""

    guarantee: int | None
    lines: list[str]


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

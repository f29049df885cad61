"""Asking the core about a part of a problem, for a certificate that is being shrunk."""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

from ...core.basics.monitor import Monitor, OutOfTime
from ...core.basics.options import DECIDE, Options
from ...core.model import proofs
from ...core.model.instance import Instance


class SolutionOrProof(NamedTuple):
    """A solution, or the proof that there is none. The other field is ``None``."""

    solution: Sequence[int] | None
    proof: proofs.Proof | None


def decided(instance: Instance, wanted: int | None, monitor: Monitor) -> SolutionOrProof:
    """Return a solution with the ``wanted`` value or a better one, or a proof that there is none.

    The value is a number of colors or of sets, and is 1 for an arrangement. With ``None``, any
    number of colors will do. If the run ends with neither, ``OutOfTime`` says why.

    The algorithm ``DECIDE`` goes on until it knows which is the case. The state is then ``refuted``
    if its proof rules out the wanted number, and ``answered`` if its ``best`` solution reaches it.
    A packing of no sets is reached without any ``best``, and is returned as ``[]``.
    """
    from ...core.solve import solve

    options = Options(wanted, algorithm=DECIDE, time_limit=None, seed=0)
    state = solve(instance, options, monitor)
    if state.refuted():
        return SolutionOrProof(None, state.proof)
    if not state.answered():
        raise OutOfTime(state.stop_reason)
    return SolutionOrProof(state.best or [], None)

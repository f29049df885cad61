"""Asking the engine about a part of a problem, for a certificate that is being shrunk."""

from __future__ import annotations

from typing import Any

from ..core.basics.monitor import Monitor, OutOfTime
from ..core.basics.options import DECIDE, Options
from ..core.model.instance import Instance


def decided(instance: Instance, wanted: int | None, monitor: Monitor) -> tuple[Any, Any]:
    """A solution and ``None``, or ``None`` and a proof. If neither is found, ``OutOfTime`` says why."""
    from ..core.schedule import solve

    state = solve(instance, Options(wanted, DECIDE, None, 0), monitor)
    if state.refuted():
        return None, state.proof
    if not state.answered():
        raise OutOfTime(state.stop_reason)
    return state.best or [], None

"""Running a model of ``cp_sat_models`` in a process of its own."""

from __future__ import annotations

import json
import subprocess
import sys
from pathlib import Path
from typing import Any

from ..measure import SHORT_CAP, Timing

#: Ways to run CP-SAT. Eight workers are its whole portfolio, however few the cores are.
PORTFOLIO = {"num_workers": 8}
FULL_LP = {"num_workers": 1, "linearization_level": 2}
WITHOUT_LP = {"num_workers": 1, "linearization_level": 0}
BY_CORES = WITHOUT_LP | {
    "optimize_with_core": True,
    "cover_optimization": False,
    "cp_model_presolve": False,
}
#: The seconds after which one of several ways is stopped.
_CAP_OF_A_WAY = 20


def cp_sat(model: str, *arguments: Any, cap: float = SHORT_CAP) -> Timing:
    """Return the time of CP-SAT on the function of this name, which gets the cap and the arguments."""
    command = [sys.executable, str(Path(__file__).with_name("cp_sat_models.py"))]
    task = json.dumps([model, cap, *arguments])
    return Timing(*json.loads(subprocess.check_output(command, input=task, text=True)))


def quickest(model: str, *ways: list[Any]) -> Timing:
    """Return the quickest run of the model that succeeds, if any does. A way is a list of its arguments.

    No run is given more time than the quickest so far took.
    """
    best = Timing(_CAP_OF_A_WAY, None)
    for arguments in ways:
        run = cp_sat(model, *arguments, cap=best.seconds)
        if run.result is not None and run.seconds < best.seconds:
            best = run
    return best

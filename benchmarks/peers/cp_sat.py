"""Running a model of ``cp_sat_models`` in a process of its own."""

from __future__ import annotations

import json
import subprocess
import sys
from pathlib import Path
from typing import Any

from ..measure import SHORT_CAP, Timing


def cp_sat(model: str, *arguments: Any, cap: float = SHORT_CAP) -> Timing:
    """Return the time of CP-SAT on the function of this name, which gets the cap and the arguments."""
    command = [sys.executable, str(Path(__file__).with_name("cp_sat_models.py"))]
    task = json.dumps([model, cap, *arguments])
    return Timing(*json.loads(subprocess.check_output(command, input=task, text=True)))

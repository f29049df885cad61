"""Running a user's script with the session's names, in a way that process pools can follow.

Under the start methods "spawn" and "forkserver", a worker imports the main module again. A script
could not stand that: it may be in Sage's own syntax, it lacks the session's names, and it would
start its pool once more. So this module stands in for it, and runs the script in a worker only if
that worker is sent a function or a class that the script defines.
"""

from __future__ import annotations

import multiprocessing
import os
import re
import sys
from importlib.util import find_spec
from pathlib import Path
from typing import Any

_PATH_VARIABLE = "SAGE_MATCOLOR_SCRIPT"


def run_as_main() -> None:
    """The command line is ``-c``, the script's path, and its arguments."""
    del sys.argv[0]
    os.environ[_PATH_VARIABLE] = sys.argv[0]
    main = sys.modules["__main__"]
    main.__spec__ = find_spec(__name__)  # which is what a worker imports
    _run(vars(main))


def _run(names: dict[str, Any]) -> None:
    exec("from sage_matcolor.session import *", names)
    from sage.repl.load import load
    from sage.repl.user_globals import set_globals

    names["__file__"] = os.environ[_PATH_VARIABLE]
    set_globals(names)
    load(names["__file__"], names)


def _defined_in_script(name: str) -> Any:
    """In a worker, a function or a class of the script."""
    source = Path(os.environ[_PATH_VARIABLE]).read_text(encoding="utf-8")
    if name.startswith("__") or not re.search(rf"\b(def|class)\s+{re.escape(name)}\b", source):
        raise AttributeError(f"the script defines no {name!r}")
    main, process = sys.modules["__mp_main__"], multiprocessing.current_process()
    del vars(main)["__getattr__"]
    # Python then refuses to start processes, and asks for a test that __name__ is "__main__".
    vars(process)["_inheriting"] = True
    try:
        _run(vars(main))
    finally:
        del vars(process)["_inheriting"]
    return getattr(main, name)


if __name__ == "__mp_main__":
    __getattr__ = _defined_in_script

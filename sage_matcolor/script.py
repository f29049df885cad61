"""Running a user's script with the session's names, in a way that process pools can follow.

The *session's names* are all that ``sage_matcolor.session`` exports: Sage's, and this package's.

Under the start methods "spawn" and "forkserver", a worker imports the main module again, under the
name ``__mp_main__``. A script could not stand that: it may be in Sage's own syntax, it lacks the
session's names, and it would start its pool once more. So this module stands in for it, and runs
the script in a worker only if that worker is sent a function or a class that the script defines.
"""

from __future__ import annotations

import multiprocessing
import os
import re
import sys
from importlib.util import find_spec
from pathlib import Path
from typing import Any

#: The variable of the environment by which the workers learn the script's path.
_PATH_VARIABLE = "SAGE_MATCOLOR_SCRIPT"


def run_as_main() -> None:
    """Run the script that the command line names, as the main module.

    ``__main__.py`` starts Python with ``-c``, followed by the script's path and its arguments.
    """
    del sys.argv[0]  # the "-c", which the script should not see
    os.environ[_PATH_VARIABLE] = sys.argv[0]
    main = sys.modules["__main__"]
    main.__spec__ = find_spec(__name__)  # so that a worker imports this module as the main one
    _run_script(vars(main))


def _run_script(namespace: dict[str, Any]) -> None:
    """Put the session's names into ``namespace``, and run the script there as Sage's ``load`` does.

    ``run_as_main`` has left the script's path in the environment, which a worker inherits.
    """
    exec("from sage_matcolor.session import *", namespace)
    # These imports have to wait until the line above has started Sage.
    from sage.repl.load import load
    from sage.repl.user_globals import set_globals

    path = os.environ[_PATH_VARIABLE]
    namespace["__file__"] = path
    set_globals(namespace)  # where Sage puts the names that a call such as ``var`` makes
    load(path, namespace)


def _script_defines(name: str) -> bool:
    """Return whether the script's text has a ``def`` or a ``class`` with this name."""
    source = Path(os.environ[_PATH_VARIABLE]).read_text(encoding="utf-8")
    return re.search(rf"\b(def|class)\s+{re.escape(name)}\b", source) is not None


def _fetch_from_script(name: str) -> Any:
    """Run the script in this worker, and return its function or class with this name.

    Python calls this when a pickle asks the worker's main module for a name that it lacks. Tools
    also probe modules for names such as ``__path__``, and those must not set the script off.
    """
    if name.startswith("__") or not _script_defines(name):
        raise AttributeError(f"the script defines no {name!r}")
    main = sys.modules["__mp_main__"]
    del vars(main)["__getattr__"]  # so that the script runs only once
    # Python sets this flag while a worker imports an ordinary script. It then refuses to start
    # processes, and tells the user to test that ``__name__`` is "__main__".
    process = multiprocessing.current_process()
    vars(process)["_inheriting"] = True
    try:
        _run_script(vars(main))
    finally:
        del vars(process)["_inheriting"]
    return getattr(main, name)


if __name__ == "__mp_main__":
    __getattr__ = _fetch_from_script

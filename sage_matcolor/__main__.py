"""The command ``sage-matcolor``: a Sage prompt, JupyterLab, a script, or the check of an exported proof."""

from __future__ import annotations

import os
import sys
from argparse import REMAINDER, ArgumentParser
from importlib.util import find_spec
from pathlib import Path

_PROMPT = """
from sage.repl.interpreter import SageTerminalApp
app = SageTerminalApp.instance()
app.initialize()
app.start()
"""
_SCRIPT = "from sage_matcolor.script import run_as_main; run_as_main()"


def environment() -> dict[str, str]:
    """The variables under which a prompt or a kernel of Sage starts with the session's names."""
    # The SageMath kernel starts the first python3 on the PATH.
    path = os.pathsep.join([str(Path(sys.executable).parent), os.environ.get("PATH", "")])
    variables = {"PATH": path, "PYTHONSTARTUP": str(Path(__file__).with_name("session.py"))}
    return variables if find_spec("sage.all") else {**variables, "SAGE_IMPORTALL": "no"}


def main() -> None:
    parser = ArgumentParser("sage-matcolor", description="Start Sage with sage_matcolor imported.")
    parser.add_argument(
        "what", nargs="?", default="prompt", help="prompt, notebook, check, or a .sage or .py file"
    )
    parser.add_argument(
        "arguments",
        nargs=REMAINDER,
        help="for IPython, JupyterLab or the script; the folder to check",
    )
    given = parser.parse_args()
    if given.what == "check":
        from .all_matroids.exporting.launcher import run_isolated

        if len(given.arguments) != 1:
            parser.error("check takes the folder of one exported proof")
        proof = os.path.expanduser(given.arguments[0])
        run_isolated([proof, str(Path(__file__).with_name("checker"))])
    if given.what == "notebook" and find_spec("jupyterlab") is None:
        parser.error("the notebook needs JupyterLab: pip install jupyterlab ipywidgets")
    command = {"notebook": ["-m", "jupyterlab"], "prompt": ["-c", _PROMPT]}.get(given.what)
    if command is None:
        if Path(given.what).suffix not in (".sage", ".py"):
            parser.error(
                f"{given.what!r} is not prompt, notebook, check, or the name of a .sage or .py file"
            )
        if not Path(given.what).is_file():
            parser.error(f"there is no file {given.what}")
        command = ["-c", _SCRIPT, os.path.abspath(given.what)]
    os.execve(
        sys.executable,
        [sys.executable, *command, *given.arguments],
        {**os.environ, **environment()},
    )


if __name__ == "__main__":
    main()

"""The command ``sage-matcolor``: a Sage prompt, JupyterLab, a script, or the check of an exported proof.

Each of those replaces this process by a new Python. The *session* is the file ``session.py``, which
imports Sage's names and this package's.
"""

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
    """Return the variables under which a prompt or a kernel of Sage starts with the session's names."""
    # The SageMath kernel starts the first python3 on the PATH.
    path = os.pathsep.join([str(Path(sys.executable).parent), os.environ.get("PATH", "")])
    variables = {"PATH": path, "PYTHONSTARTUP": str(Path(__file__).with_name("session.py"))}
    if find_spec("sage.all") is None:  # a modular Sage, whose prompt must not try to import that
        variables["SAGE_IMPORTALL"] = "no"
    return variables


def _parser() -> ArgumentParser:
    """Return the parser of the command line: what to start, and the arguments for that."""
    parser = ArgumentParser("sage-matcolor", description="Start Sage with sage_matcolor imported.")
    parser.add_argument(
        "what", nargs="?", default="prompt", help="prompt, notebook, check, or a .sage or .py file"
    )
    parser.add_argument(
        "arguments",
        nargs=REMAINDER,
        help="for IPython, JupyterLab or the script; the folder to check",
    )
    return parser


def _check_proof(arguments: list[str], parser: ArgumentParser) -> None:
    """Replace this process by the package's own checker, run on the folder of an exported proof."""
    from .all_matroids.exporting.modules import MODULES as OF_VERDICTS
    from .derivations.modules import MODULES as OF_INSTANCES
    from .support.launcher import run_isolated
    from .support.proof_folder import CHECKER

    options = [argument for argument in arguments if argument == "--whole"]
    folders = [argument for argument in arguments if argument not in options]
    if len(folders) != 1:
        parser.error("check takes the folder of one exported proof, and perhaps --whole")
    modules = [*(OF_VERDICTS | OF_INSTANCES), "either_kind"]
    run_isolated([os.path.expanduser(folders[0]), str(CHECKER), *modules, *options])


def _python_arguments(what: str, parser: ArgumentParser) -> list[str]:
    """Return the arguments with which Python starts the prompt, the notebook, or the script ``what``.

    ``run_as_main`` finds the script's path in ``sys.argv``. A bad ``what`` ends the process, by
    ``parser.error``.
    """
    if what == "prompt":
        return ["-c", _PROMPT]
    if what == "notebook":
        if find_spec("jupyterlab") is None:
            parser.error("the notebook needs JupyterLab: pip install jupyterlab ipywidgets")
        return ["-m", "jupyterlab"]
    if Path(what).suffix not in (".sage", ".py"):
        parser.error(f"{what!r} is not prompt, notebook, check, or the name of a .sage or .py file")
    if not Path(what).is_file():
        parser.error(f"there is no file {what}")
    return ["-c", _SCRIPT, os.path.abspath(what)]


def main() -> None:
    """Replace this process by the one that the command line asks for."""
    parser = _parser()
    given = parser.parse_args()
    if given.what == "check":
        _check_proof(given.arguments, parser)
    else:
        command = [sys.executable, *_python_arguments(given.what, parser), *given.arguments]
        os.execve(sys.executable, command, {**os.environ, **environment()})


if __name__ == "__main__":
    main()

"""Check an exported proof. Run it with Python 3.11 or later: python -I check.py

This file is the check.py of every exported proof, and checks the proof that lies beside it. With the
option --whole, a large instance is printed whole. The command "sage-matcolor check" runs this file
too, with the folder of a proof, the folder of its own checker, and the modules of that.

Only the standard library and the source files that are named below are run. Python would also
import other files of this folder, compiled files, and whatever PYTHONPATH leads to. So this script
starts Python anew without those paths, and reads each source file itself.
"""

import sys  # which is built in, so that no file can stand in for it

#: The modules in the folder "checker". Each imports only from earlier ones, and the last has `main`.
MODULES: list[str] = []


def run_isolated(arguments: list[str]) -> None:
    """Replace this process by one that runs this script, and finds only the standard library."""
    sys.path.clear()
    import os  # which is part of the interpreter, and needs no path

    command = [sys.executable, "-I", "-S", __file__, *arguments]
    if os.name == "nt":  # there, execv would lose the exit status
        sys.exit(os.spawnv(os.P_WAIT, sys.executable, [f'"{word}"' for word in command]))
    os.execv(sys.executable, command)


def check(proof: str, sources: str, modules: list[str], prints_whole: bool) -> int:
    """Load the modules from the folder ``sources``, check the folder ``proof``, and return the status.

    ``main`` prints the verdict, and returns 0 if the proof holds and 1 if it is rejected.
    """
    from pathlib import Path
    from types import ModuleType

    for name in modules:
        module = sys.modules[f"checker.{name}"] = ModuleType(f"checker.{name}")
        package_name = module.__package__ = module.__name__.rpartition(".")[0]
        # The empty path makes an import find nothing but the modules that are loaded here.
        sys.modules.setdefault(package_name, ModuleType(package_name)).__path__ = []
        path = Path(sources, name.replace(".", "/") + ".py")
        exec(compile(path.read_text("utf-8"), path, "exec"), vars(module))
    return int(module.main(Path(proof), prints_whole))


def main(arguments: list[str]) -> int:
    """Check the proof beside this file, or the one that the arguments name, and return the status."""
    words = [argument for argument in arguments if argument != "--whole"]
    if MODULES and words:
        sys.exit("Run it as: python -I check.py [--whole]")
    if not (sys.flags.isolated and sys.flags.no_site):
        run_isolated(arguments)
    import os

    here = os.path.dirname(os.path.abspath(__file__))
    proof, sources, *modules = words or [here, os.path.join(here, "checker"), *MODULES]
    return check(proof, sources, modules, prints_whole="--whole" in arguments)


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))

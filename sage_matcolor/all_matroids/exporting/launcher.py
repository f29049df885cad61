"""Check an exported proof. Run it with Python 3.11 or later: python -I check.py

This file is the check.py of every exported proof, and checks the proof that lies beside it. The
command "sage-matcolor check" runs it with two folders: that of a proof, and that of its own checker.

Only the standard library and the source files that are named below are run. Python would also
import other files of this folder, compiled files, and whatever PYTHONPATH leads to. So this script
starts Python anew without those paths, and reads each source file itself.
"""

import sys  # which is built in, so that no file can stand in for it

#: The files in the folder "checker", each with its job. Each imports only from earlier ones.
MODULES = {
    "basics": "the one way in which a proof is rejected, and sets as bits",
    "matroids": "whether a family of sets belongs to a matroid",
    "printing": "printing labels, sets, and the author's own words",
    "values": "reading labels, sets and permutations",
    "questions": "the three questions, as elements that are put into places",
    "conditions": "what conditions say, and when a permutation keeps them",
    "statement": "the hypotheses, the ranks to be checked, the theorem, and the symmetries",
    "clauses": "the clause that each reason stands for",
    "condition_clauses": "the clauses of conditions",
    "cases": "the division into cases, and the steps that refute each",
    "instance": "real matroids: a counterexample, or an example that meets the hypotheses",
    "no_answer": "why a counterexample has no answer",
    "folder": "reading the two files, and the verdict",
}


def run_isolated(folders: list[str]) -> None:
    """Replace this process by one that runs this script, and finds only the standard library."""
    sys.path.clear()
    import os  # which is part of the interpreter, and needs no path

    command = [sys.executable, "-I", "-S", __file__, *folders]
    if os.name == "nt":  # there, execv would lose the exit status
        sys.exit(os.spawnv(os.P_WAIT, sys.executable, [f'"{word}"' for word in command]))
    os.execv(sys.executable, command)


def check(folders: list[str]) -> int:
    """Load the checker from its source files, run it, and return the exit status.

    ``folders`` are those of the proof and of the checker, or none if both lie beside this file.
    ``main`` in folder.py prints the verdict, and returns 0 if the proof holds and 1 if it is rejected.
    """
    from pathlib import Path
    from types import ModuleType

    here = Path(__file__).parent
    proof = Path(folders[0]) if folders else here
    sources = Path(folders[1]) if folders else here / "checker"
    package = sys.modules["checker"] = ModuleType("checker")
    package.__path__ = []  # so that an import finds nothing but the modules that are loaded here
    for name in MODULES:
        path = sources / f"{name}.py"
        module = sys.modules[f"checker.{name}"] = ModuleType(f"checker.{name}")
        module.__package__ = "checker"
        exec(compile(path.read_text("utf-8"), path, "exec"), vars(module))
    return int(sys.modules["checker.folder"].main(proof))


if __name__ == "__main__":
    if len(sys.argv) not in (1, 3):
        sys.exit("Run it with no arguments: python -I check.py")
    if not (sys.flags.isolated and sys.flags.no_site):
        run_isolated(sys.argv[1:])
    sys.exit(check(sys.argv[1:]))

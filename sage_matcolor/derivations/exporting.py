"""Writing a result or a certificate into a folder that anybody can check."""

from __future__ import annotations

import gzip
import json
import re
from pathlib import Path
from typing import Any

from ..checker import files
from ..checker.basics import Invalid, require
from ..checker.one_instance.bounds import ElementWeights, NoSolution
from ..checker.one_instance.folder import NO_SOLUTION, PROOF_FORMAT, conclusion, read_bound
from ..checker.one_instance.solutions import value_of
from ..checker.one_instance.statement import SIGNS, VERSION, Statement
from ..checker.one_instance.wording import statement_text
from ..checker.printing import wrapped
from ..core.basics.monitor import Monitor
from ..core.model import proofs
from ..problem.problem import Problem
from ..support import proof_folder
from .bounds import claimed_bound
from .checking import follow_proof
from .instances import checkers_instance
from .modules import modules_for
from .statements import statement_data

#: The steps compress well at the quickest level, and a higher one would take as long as their check.
_COMPRESSION_LEVEL = 1
_ENCODER = json.JSONEncoder(separators=(",", ":"), default=list)

#: A number that a plain Python does not read. Sage lifts that limit, and so would write it.
_TOO_LONG_NUMBER = re.compile(rb"(?<!\d)\d{4301}")

_README = """This folder holds an instance of a question about matroids, and a proof of its answer.

THE INSTANCE

{instance}

THE ANSWER

{answer}

HOW TO CHECK IT

Run this in the folder, with Python 3.11 or later. It needs no Sage, no solver and no package.

    python -I check.py

It runs only Python's standard library, check.py and the source files that are listed below. The
option -I keeps Python itself from loading code from PYTHONPATH before check.py begins.

It prints the instance as it reads it from statement.json, and then what the proof shows. With the
option --whole it prints a large instance in full. Its exit status is 0 only if the proof holds. Go by
what it prints, and not by this file.

WHAT YOU HAVE TO TRUST

1. That the printed instance is the one that you care about.
2. The checker: check.py, and the modules in the folder checker, in the order below.
   They are programs, so read them before you run them, or take them from a sage_matcolor of your own.
3. The facts that its comments name, which are the usual formulas for the ranks of these matroids.
4. Python, and your computer.

You need not trust sage_matcolor, Sage or any solver, which only found the proof. The file
proof.jsonl.gz is data, and nothing in it is run. The manual of sage_matcolor defines both files under
"The format of a proof about one instance". This folder has only the rules that its proof uses.

HOW TO READ THE CHECKER

{modules}
"""


def export(
    problem: Problem, proof: proofs.Proof | None, solution: Any, folder: Path, monitor: Monitor
) -> None:
    """Write the statement, the solution and the proof of the bound, with the checker and a README.

    Either the ``solution``, which is in the format's terms, or the ``proof`` may be ``None``. The checker
    reads the statement back from its file, and follows each record while it is being written. All that
    happens in a draft. So the folder appears only if it holds a proof, and else ``Invalid`` is raised.
    """
    data = statement_data(problem, checkers_instance(problem, proof))
    with proof_folder.draft_for(folder) as draft:
        proof_folder.write_statement(data, draft)
        _require_readable_size(draft / files.STATEMENT)
        with files.reading(files.STATEMENT):
            statement = Statement(files.statement_in(draft))
        answer, record_kinds = _write_proof(problem, statement, proof, solution, draft, monitor)
        modules = modules_for(data, record_kinds)
        proof_folder.copy_checker(modules, draft)
        readme = _README.format(
            instance=statement_text(statement, prints_whole=False),
            answer=wrapped(answer, indent=""),
            modules=proof_folder.reading_order(modules),
        )
        (draft / "README.txt").write_text(readme, "utf-8")


def _require_readable_size(statement: Path) -> None:
    """Raise a ``ValueError`` if the checker would refuse the statement for its size."""
    size = statement.stat().st_size
    if size > files.MAX_BYTES:
        raise ValueError(
            f"cannot export an instance that takes {size:,} bytes to write down; the checker reads "
            f"at most {files.MAX_BYTES:,}, but verify() has no such limit"
        )


def _write_proof(
    problem: Problem,
    statement: Statement,
    proof: proofs.Proof | None,
    solution: Any,
    folder: Path,
    monitor: Monitor,
) -> tuple[str, set[str]]:
    """Write the records of the proof. Return the sentence that they prove, and the kinds of record."""
    kinds: set[str] = set()
    claimed = None if proof is None else _claim(statement, proof)
    with gzip.GzipFile(folder / files.PROOF, "wb", _COMPRESSION_LEVEL, mtime=0) as file:

        def keep(record: list[Any]) -> None:
            kinds.add(record[0])
            file.write(_line_of(record))

        keep([PROOF_FORMAT, VERSION, solution, claimed])
        monitor.begin(lambda: "checking the solution", timed=True)
        value = None if solution is None else value_of(statement.instance, solution)
        if proof is None:
            return conclusion(statement, value, bound=None), kinds
        monitor.begin(lambda: "writing and checking the proof", timed=True)
        follow_proof(problem, statement.instance, proof, monitor, keep)
    return conclusion(statement, value, read_bound(statement, claimed)), kinds


def _line_of(record: list[Any]) -> bytes:
    """Return the line of a record, and raise ``Invalid`` if the checker could not read it."""
    too_long = "a step has a number of more than 4,300 digits"
    try:
        line = _ENCODER.encode(record).encode("ascii") + b"\n"
    except ValueError:  # this Python has that limit too
        raise Invalid(too_long) from None
    require(len(line) <= files.MAX_BYTES, "a step is too long for the checker")
    require(not _TOO_LONG_NUMBER.search(line), too_long)
    return line


def _claim(statement: Statement, proof: proofs.Proof) -> Any:
    """Return the proof's bound as the first record has it. That of an objective has the user's sign."""
    bound = claimed_bound(proof)
    if isinstance(bound, NoSolution):
        return NO_SOLUTION
    if isinstance(bound, ElementWeights):
        return [bound.weights, bound.unit]
    return bound if statement.instance.objective is None else SIGNS[statement.kind] * bound

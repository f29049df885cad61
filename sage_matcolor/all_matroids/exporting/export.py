"""Writing a verdict into a folder that anybody can check, and running the checker on it."""

from __future__ import annotations

import json
import os
import shutil
from collections.abc import Sequence
from contextlib import closing
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any, NamedTuple

from ...checker import folder as checker
from ...checker.basics import Invalid
from ...checker.instance import Instance
from ...checker.statement import VERSION, Statement
from ...core.basics.monitor import Monitor
from ..prover.tree import Tree
from ..running.checked_cases import CheckedCases, packed, ticking
from ..stating.found import Found, bases_of
from ..stating.full_statement import Claim
from ..stating.statement_file import statement_data
from . import launcher
from .no_answer import no_answer

_README = """This folder holds a statement about matroids, and a proof that it is {answer}.

THE STATEMENT

{theorem}

HOW TO CHECK IT

Run this in the folder, with Python 3.11 or later. It needs no Sage, no solver and no package.

    python -I check.py

It runs only Python's standard library, check.py and the source files that are listed below. The
option -I keeps Python itself from loading code from PYTHONPATH before check.py begins.

It prints the statement as it reads it from statement.json, and then says whether that is true or
false. Its exit status is 0 only if the proof holds. Go by what it prints, and not by this file.

WHAT YOU HAVE TO TRUST

1. That the printed statement is the one that you care about. Lines that begin with ">" are the
   author's own words, and are no part of it.
2. The checker: check.py, and the modules in the folder checker, in the order below.
   They are programs, so read them before you run them, or take them from a sage_matcolor of your own.
3. The facts that its comments name: the matroid axioms, truncation, Edmonds' theorem on covers by
   independent sets, that a binary matroid has coordinates in any basis, and Tutte's theorem that a
   matroid is binary unless it has a line of four points as a minor.
4. Python, and your computer.

You need not trust sage_matcolor, Sage or the SAT solver, which only found the proof. The file
proof.jsonl.gz is data, and nothing in it is run. The manual of sage_matcolor defines both files under
"The format of a proof".

HOW TO READ THE CHECKER

{modules}

A "true" does not rest on instance.py and no_answer.py. A "false" does not rest on clauses.py,
condition_clauses.py and cases.py.
"""
_CONTENTS = ("checker", "check.py", "README.txt", checker.PROOF, checker.STATEMENT)


class Proof(NamedTuple):
    claim: Claim
    #: They meet the hypotheses. Without ``cases`` they are a counterexample.
    found: Sequence[Found]
    cases: Tree | None
    #: For a counterexample to a question, the package's own proof that it has no answer.
    certificate: Any = None


def verify(proof: Proof, executor: Any, monitor: Monitor) -> None:
    """Raise ``Invalid`` unless the checker accepts the exported proof."""
    with TemporaryDirectory() as name:
        _write_and_check(proof, Path(name), executor, monitor)


def export(proof: Proof, folder: Path, executor: Any, monitor: Monitor) -> None:
    """The files are written to a hidden folder, and get their places once the checker has accepted them."""
    _require_free(folder)
    parent = folder if folder.exists() else folder.parent
    parent.mkdir(parents=True, exist_ok=True)
    with TemporaryDirectory(prefix=".partial-proof-", dir=parent) as name:
        (draft := Path(name) / "proof").mkdir()
        theorem = _write_and_check(proof, draft, executor, monitor)
        answer = "false" if proof.cases is None else "true"
        modules = "\n".join(
            f"    {module + '.py':22}{job}" for module, job in launcher.MODULES.items()
        )
        readme = _README.format(answer=answer, theorem=theorem, modules=modules)
        (draft / "README.txt").write_text(readme, "utf-8")
        _copy_checker(draft)
        if not folder.exists():
            draft.rename(folder)
            return
        # The statement goes first and comes last, so that no mixture of two proofs ever passes.
        for entry in reversed(_CONTENTS):
            if (folder / entry).exists():
                (folder / entry).rename(Path(name) / entry)
        for entry in _CONTENTS:
            (draft / entry).rename(folder / entry)


def _copy_checker(folder: Path) -> None:
    """Copy check.py, and the source files that it runs, into the folder."""
    shutil.copyfile(launcher.__file__, folder / "check.py")
    (folder / "checker").mkdir()
    for module in launcher.MODULES:
        source = Path(checker.__file__).with_name(f"{module}.py")
        shutil.copyfile(source, folder / "checker" / source.name)


def _require_free(folder: Path) -> None:
    """Nothing is overwritten but an earlier proof."""
    if folder.exists() and not folder.is_dir():
        raise ValueError(f"cannot export to {folder}: it is a file, and a folder is needed")
    taken = [entry for entry in _CONTENTS if os.path.lexists(folder / entry)]
    if taken and len(taken) < len(_CONTENTS):
        raise ValueError(
            f"cannot export to {folder}: its {taken[0]} is not part of an earlier proof, and would be "
            "overwritten; give a new folder"
        )


def _write_and_check(proof: Proof, folder: Path, executor: Any, monitor: Monitor) -> str:
    """Write the statement and the proof. Returns the theorem, as the checker has read it."""
    claim, is_true = proof.claim, proof.cases is not None
    monitor.begin(lambda: "reading the given matroids", timed=True)
    given = claim.circuits_of_each(monitor)
    data = statement_data(claim, given)
    lines = (
        f" {json.dumps(key)}: {json.dumps(value, ensure_ascii=False)}"
        for key, value in data.items()
    )
    (folder / checker.STATEMENT).write_text("{\n" + ",\n".join(lines) + "\n}\n", "utf-8")
    instance = bases_of(claim, proof.found)
    records: list[list[Any]] = [["sage_matcolor proof", VERSION, is_true, *instance]]
    with (folder / checker.PROOF).open("wb") as file:
        if proof.cases is None:
            if proof.certificate is not None:
                counterexample = Instance(Statement(data), *instance)
                records.append(no_answer(counterexample, proof.certificate, monitor))
            file.write(packed(records))
        else:
            cases = CheckedCases(claim, claim.least_of(given), proof.cases)
            cases.check_lemmas()
            file.write(packed([*records, [cases.question.is_largest_first]]))
            _write_cases(cases, file, folder, executor, monitor)
    monitor.begin(lambda: "checking the proof", timed=True)
    shown: list[str] = []
    if checker.check(folder, shown.append, lambda records: ticking(records, monitor)) != is_true:
        raise Invalid("it proves the other answer")
    return shown[0]


def _write_cases(
    cases: CheckedCases, file: Any, folder: Path, executor: Any, monitor: Monitor
) -> None:
    """The refutations come in any order, so they wait on the disk."""
    with TemporaryDirectory(dir=folder) as name:
        waiting = {path: Path(name) / str(k) for k, path in enumerate(cases.leaves)}
        with closing(cases.refutations(cases.leaves, executor, monitor)) as pieces:
            for path, piece in pieces:
                waiting[path].write_bytes(piece)
        for path in sorted([*cases.divisions, *cases.leaves]):
            if path in cases.divisions:
                file.write(packed([cases.divisions[path]]))
            else:
                with waiting[path].open("rb") as source:
                    shutil.copyfileobj(source, file)

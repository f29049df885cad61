"""Exporting the proof with which a case ends, and checking it in a Python without packages."""

from __future__ import annotations

import subprocess
import sys
from collections.abc import Iterator, Sequence
from contextlib import ExitStack, contextmanager
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any
from unittest.mock import patch

from sage_matcolor import Arrangement, Certificate, Coloring, Packing, SearchLimitError

from .case import Case, is_decided
from .measure import Row, duration, once

#: The seconds after which an export or a check is stopped.
CAP = 120


def rows(cases: Sequence[Case]) -> Iterator[Row]:
    """Yield the header, and for each case the times to solve it, to export it, and to check that."""
    yield ["case", "proof", "solving", "export", "check", "check / solving", "size"]
    for case in cases:
        call = case.prepare(0)
        with _everything_made() as made:
            solving = once(is_decided, call)
        if not solving.result or not made:
            continue
        answer = _final_answer(made)
        proof = "none" if answer._proof is None else _kinds(answer._proof)
        yield [case.name, proof, duration(solving.seconds), *_exported(answer, solving.seconds)]


@contextmanager
def _everything_made() -> Iterator[list[Any]]:
    """Collect each result and certificate that the block makes. A case returns only a truth value."""
    made: list[Any] = []

    def collecting(construct: Any) -> Any:
        def constructor(self: Any, *arguments: Any, **options: Any) -> None:
            construct(self, *arguments, **options)
            made.append(self)

        return constructor

    with ExitStack() as patches:
        for kind in Arrangement, Certificate, Coloring, Packing:
            patches.enter_context(patch.object(kind, "__init__", collecting(kind.__init__)))
        yield made


def _final_answer(made: Sequence[Any]) -> Any:
    """Return the last result about the problem of the first thing made, or else its last certificate.

    A certificate makes others for its words, which are about problems of their own.
    """
    last_problem = next(
        thing._problem for thing in reversed(made) if thing._problem.given or thing is made[0]
    )
    about_it = [thing for thing in made if thing._problem is last_problem]
    results = [thing for thing in about_it if not isinstance(thing, Certificate)]
    return results[-1] if results else max(about_it, key=lambda proof: len(_kinds(proof._proof)))


def _kinds(proof: Any) -> str:
    """Return the name of a proof's kind, and of those within it."""
    inner = getattr(proof, "reasons", None) or [getattr(proof, "proof", None)]
    return type(proof).__name__ + ("" if inner[-1] is None else f", {_kinds(inner[-1])}")


def _exported(answer: Any, solving: float) -> Row:
    """Return the cells on the export and its check, or the reason why there is none."""
    with TemporaryDirectory() as name:
        try:
            export = once(lambda: answer.export(name, time_limit=CAP, progress=False))
        except (SearchLimitError, ValueError) as error:
            return [f"FAILS: {error}", "", "", ""]
        command = [sys.executable, "-I", "-S", str(Path(name, "check.py"))]
        check = once(lambda: subprocess.run(command, capture_output=True, check=False))
        if check.result.returncode != 0:
            return [duration(export.seconds), "REJECTED", "", ""]
        size = sum(path.stat().st_size for path in Path(name).glob("*.json*"))
    ratio = f"{check.seconds / solving:.2g}"
    return [duration(export.seconds), duration(check.seconds), ratio, f"{size / 1e3:,.0f} kB"]

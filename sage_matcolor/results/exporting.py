"""The method ``export``, which every result and every certificate about one instance has."""

from __future__ import annotations

from os import PathLike
from pathlib import Path
from typing import Any, NamedTuple

from ..core.basics.monitor import Monitor, OutOfTime
from ..core.model import proofs
from ..problem.problem import Problem
from ..support.arguments import as_seconds
from ..support.progress import stage_bar
from .base import Result
from .errors import SearchLimitError


class Evidence(NamedTuple):
    """A problem, with a solution of it or the proof of a bound, or with both."""

    problem: Problem
    #: As an exported proof has it: the color of each element, the sets, or the entry of each cell.
    solution: Any
    proof: proofs.Proof | None


class ExportableResult(Result):
    """A result that the checker of one instance can confirm."""

    def export(
        self, folder: str | PathLike[str], *, time_limit: Any = None, progress: bool | None = None
    ) -> None:
        """
        Write the instance, the proof and a checker to a folder.

        There, ``python -I check.py`` checks them without Sage, a solver or any package. A result is
        written with its solution and its bound, and a certificate with its bound. The files appear only
        once that checker has accepted them. An earlier proof in the folder is replaced.

        INPUT:

        - ``folder`` -- a path
        - ``time_limit``, ``progress`` -- as for :func:`color`

        ALGORITHM: a proof by search is found once more, and is written down step by step

        EXAMPLES::

            sage: import os
            sage: color(matroids.CompleteGraphic(5)).export(folder := tmp_dir())
            sage: sorted(os.listdir(folder))
            ['README.txt', 'check.py', 'checker', 'proof.jsonl.gz', 'statement.json']
        """
        from ..checker.basics import Invalid
        from ..derivations.exporting import export

        seconds = None if time_limit is None else as_seconds(time_limit)
        path = Path(folder).expanduser().resolve()
        problem, solution, proof = self._evidence()
        try:
            with stage_bar(progress) as bar:
                export(problem, proof, solution, path, Monitor(seconds, bar.show))
        except Invalid as fault:
            message = f"nothing is exported, because the checker rejects the proof: {fault}"
            raise ValueError(message) from None
        except OutOfTime:
            message = "the proof is not exported, because the time limit was reached"
            raise SearchLimitError(message, best=None, lower_bound=0) from None

    def _evidence(self) -> Evidence:
        """Return what an export is written from."""
        raise NotImplementedError

"""Clauses and proofs as text, for outside checkers.

A *clause* is a list of integers, and says that one of them is true. The integer v stands for the
variable with that number, from 1, and -v for its negation. DIMACS CNF is the form in which SAT solvers
read clauses.
"""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from os import PathLike, replace, urandom
from pathlib import Path
from shutil import copymode


def dimacs_lines(
    comments: Iterable[str], variables: int, clauses: Sequence[list[int]]
) -> Iterator[str]:
    """Yield the lines of a DIMACS file: the comments, the header, and each clause with a final 0."""
    for comment in comments:
        yield "c " + comment.replace("\n", " ")
    yield f"p cnf {variables} {len(clauses)}"
    for clause in clauses:
        yield " ".join(map(str, [*clause, 0]))


def written(lines: Iterable[str], path: str | PathLike[str] | None) -> str | None:
    """Write the lines to ``path`` and return ``None``, or return their text if there is no path."""
    ended_lines = (line + "\n" for line in lines)
    if path is None:
        return "".join(ended_lines)
    target = Path(path).expanduser()
    if target.exists() and not target.is_file():  # a pipe or a device is written to, not replaced
        target.write_text("".join(ended_lines), encoding="ascii")
    else:
        _replace_file(target.resolve(), ended_lines)  # a symbolic link stays, and its file changes
    return None


def _replace_file(target: Path, pieces: Iterable[str]) -> None:
    """Write the pieces of text to a file, which appears only once it is whole.

    They go to a new file beside it, and that is renamed. So an error or an interrupt leaves an
    earlier file as it was. The new file gets the earlier one's permissions.
    """
    partial = target.with_name(f"{target.name}.{urandom(4).hex()}.partial")
    try:
        with partial.open("x", encoding="ascii") as file:
            file.writelines(pieces)
        if target.exists():
            copymode(target, partial)
        replace(partial, target)
    finally:
        partial.unlink(missing_ok=True)

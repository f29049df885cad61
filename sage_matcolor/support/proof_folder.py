"""The folder of an exported proof, be it about one instance or about all matroids.

It has the statement, the proof, a README, the script check.py, and those source files of the checker
that this proof needs.
"""

from __future__ import annotations

import json
import os
import shutil
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

from ..checker import files
from . import launcher

#: The modules of the checker that both kinds of proof need, each with its job, in loading order.
SHARED_MODULES = {
    "basics": "the one way in which a proof is rejected, and sets as bits",
    "printing": "printing labels, sets, and the author's own words",
    "values": "reading labels, sets and permutations",
    "files": "reading the two files, and printing the verdict",
    "unit_propagation": "the step from clause to clause",
}
#: The folder of the checker's source files in this package.
CHECKER = Path(files.__file__).parent
#: The entries of an exported folder, in the order in which they are put into place.
_CONTENTS = ("checker", "check.py", "README.txt", files.PROOF, files.STATEMENT)
#: The line of the launcher that an export fills in.
_EMPTY_LIST_OF_MODULES = "MODULES: list[str] = []\n"


@contextmanager
def draft_for(folder: Path) -> Iterator[Path]:
    """Give the block a hidden folder to write a proof in, and move that proof to ``folder`` at its end.

    An error or an interrupt leaves no half proof, and keeps an earlier one, since
    ``_replace_contents`` then undoes its moves. Only if the process is killed among those moves, or
    the undoing is stopped too, may a part of a proof be left. That has no statement, so it never
    passes.
    """
    _require_free(folder)
    # A move by renaming needs the draft on the same file system as its destination.
    nearby = folder if folder.exists() else folder.parent
    nearby.mkdir(parents=True, exist_ok=True)
    with TemporaryDirectory(prefix=".partial-proof-", dir=nearby) as name:
        hidden = Path(name)
        draft = hidden / "proof"
        draft.mkdir()
        yield draft
        if folder.exists():
            _replace_contents(folder, draft, discarded=hidden)
        else:
            draft.rename(folder)


def write_statement(data: Mapping[str, Any], folder: Path) -> None:
    """Write the statement into the folder, as a JSON object with each of its entries on one line."""
    lines = [
        f" {json.dumps(key)}: {json.dumps(value, ensure_ascii=False)}"
        for key, value in data.items()
    ]
    (folder / files.STATEMENT).write_text("{\n" + ",\n".join(lines) + "\n}\n", "utf-8")


def copy_checker(modules: Mapping[str, str], folder: Path) -> None:
    """Copy these modules of the checker into the folder, with a check.py that runs just those."""
    script = Path(launcher.__file__).read_text("utf-8")
    assert _EMPTY_LIST_OF_MODULES in script
    entries = "".join(f'    "{module}",\n' for module in modules)
    script = script.replace(_EMPTY_LIST_OF_MODULES, f"MODULES: list[str] = [\n{entries}]\n")
    (folder / "check.py").write_text(script, "utf-8")
    for module in modules:
        copy = folder / "checker" / _file_of(module)
        copy.parent.mkdir(parents=True, exist_ok=True)
        shutil.copyfile(CHECKER / _file_of(module), copy)


def reading_order(modules: Mapping[str, str]) -> str:
    """Return the lines of a README that list the files of these modules, each with its job."""
    width = max(len(_file_of(module)) for module in modules) + 2
    return "\n".join(f"    {_file_of(module):{width}}{job}" for module, job in modules.items())


def _file_of(module: str) -> str:
    """Return the path of a module's source file within the checker's folder."""
    return module.replace(".", "/") + ".py"


def _require_free(folder: Path) -> None:
    """Raise a ``ValueError`` if an export would overwrite anything but a whole earlier proof.

    A folder that has all the entries of ``_CONTENTS`` counts as an earlier proof. Entries of other
    names are never touched.
    """
    if folder.exists() and not folder.is_dir():
        raise ValueError(f"cannot export to {folder}: it is a file, and a folder is needed")
    taken = [entry for entry in _CONTENTS if os.path.lexists(folder / entry)]
    if taken and len(taken) < len(_CONTENTS):
        raise ValueError(
            f"cannot export to {folder}: its {taken[0]} is not part of an earlier proof, and would be "
            "overwritten; give a new folder"
        )


def _replace_contents(folder: Path, draft: Path, discarded: Path) -> None:
    """Move any earlier proof from ``folder`` to ``discarded``, and the one in ``draft`` in.

    After an error or an interrupt, the moves are undone from the last to the first. The statement
    goes out first and comes in last, so even if the process is killed, no mixture of two proofs
    passes.
    """
    earlier = [entry for entry in reversed(_CONTENTS) if os.path.lexists(folder / entry)]
    moves = [(folder / entry, discarded / entry) for entry in earlier]
    moves += [(draft / entry, folder / entry) for entry in _CONTENTS]
    try:
        for source, target in moves:
            source.rename(target)
    except BaseException:
        # The files tell which moves were made. A count could miss one that an interrupt follows.
        # Once the later moves are undone, a source is missing just if its move was made.
        for source, target in reversed(moves):
            if not os.path.lexists(source):
                target.rename(source)
        raise

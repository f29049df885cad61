"""Reading the two files of a proof, and printing the verdict on them.

The file statement.json says what the proof is about. The file proof.jsonl.gz is a packed stream of
*records*, each a JSON list on a line of its own. Both are data, and nothing in them is run.
"""

import gzip
import json
import sys
import zlib
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from io import BufferedReader
from pathlib import Path
from typing import IO, Any

from .basics import Invalid, require
from .printing import wrapped

STATEMENT = "statement.json"
PROOF = "proof.jsonl.gz"
#: The length of the statement, and of one line of the proof: 128 MiB.
MAX_BYTES = 128 * 2**20
#: What Python raises where the data have another shape than the format says. Each is a rejection.
_MALFORMED = ValueError, TypeError, LookupError, AttributeError, ArithmeticError, StopIteration
#: What it raises where a file cannot be read or unpacked, is too much for it, or needs a missing module.
_UNREADABLE = RecursionError, MemoryError, OSError, EOFError, zlib.error, ImportError

Records = Iterator[list[Any]]


@contextmanager
def reading(file_name: str) -> Iterator[None]:
    """Reject the proof if the block, which examines the file of this name, raises an error.

    Data of a wrong shape raise Python's own errors anywhere in the checker.
    """
    try:
        yield
    except Invalid:
        raise
    except (*_MALFORMED, *_UNREADABLE) as error:
        fault = f"{file_name} is cut, damaged, or not in the format ({error!r:.200})"
        raise Invalid(fault) from None


def statement_in(folder: Path) -> Any:
    """Return the JSON value of the statement in this folder."""
    with (folder / STATEMENT).open("rb") as file:
        return _parsed(file.read(MAX_BYTES + 1), "utf-8-sig")


@contextmanager
def records_in(folder: Path) -> Iterator[Records]:
    """Open the proof in this folder, and give its records to the block."""
    with BufferedReader(gzip.open(folder / PROOF)) as unpacked:
        yield records_of(unpacked)


def records_of(file: IO[bytes]) -> Records:
    """Yield the record on each line of an unpacked proof."""
    while line := file.readline(MAX_BYTES + 1):
        yield _parsed(line, "ascii")


def require_end(records: Records) -> None:
    """Reject the proof if it has a further record. To look for one also tests the file's checksum."""
    has_more_records = any(True for _ in records)
    require(not has_more_records, "there are records after the end of the proof")


def _parsed(data: bytes, encoding: str) -> Any:
    """Return the JSON value in these bytes. Callers read one byte too many, so that a cut is noticed."""
    require(len(data) <= MAX_BYTES, "the statement, or a line of the proof, is too long")
    return _DECODER.decode(data.decode(encoding))


def _object(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    """Return a JSON object as a dict. No key may come twice, since a reader might go by the other value."""
    found = dict(pairs)
    require(len(found) == len(pairs), "an object of the statement has a key twice")
    return found


# `int` refuses the text of every number that is not whole, and also NaN and Infinity.
_DECODER = json.JSONDecoder(object_pairs_hook=_object, parse_float=int, parse_constant=int)


def exit_status(check: Callable[[], str]) -> int:
    """Run a check, print its verdict, and return 0 if the proof holds and 1 if it is rejected.

    `check` prints the statement, and returns the sentences that say what is proved of it.
    """
    # A label that the terminal cannot show is escaped, and the statement appears before the long check.
    sys.stdout.reconfigure(errors="backslashreplace", line_buffering=True)  # type: ignore[union-attr]
    try:
        proved = check()
    except Invalid as fault:
        print("\n" + wrapped(f"The proof is REJECTED, so nothing is proved: {fault}."))
        return 1
    print("\n" + wrapped(f"The proof holds. {proved}"))
    return 0

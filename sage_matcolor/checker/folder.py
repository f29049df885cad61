"""Reading the two files of a proof, and the verdict on them.

The file statement.json holds the theorem. The file proof.jsonl.gz is a packed stream of *records*, one
to a line. The first record says whether the theorem is true, and gives an *instance*: real matroids,
and perhaps a graph and lists, that meet the hypotheses. For a "true", the other records refute every
counterexample (cases.py). For a "false", the instance is the counterexample.

`require` rejects the proof, by raising `Invalid`, unless its first argument is true. So do these
parts of the checker:

- `StatedTheorem` reads the statement. It claims either that a `question` has an answer, or that the
  condition with the number `claimed` holds.
- `CheckedInstance` rejects values of the unknowns that fail the hypotheses. Its `holds` has the truth
  of each condition.
- `refute` reads records until they have shown that a case has no counterexample, and `whole_case` is
  the case of them all.
- `Answers(instance, part, size).may_exist` searches, and returns False only if the question has no
  answer in the instance. With a `size`, it speaks only of the answers whose nonempty classes have
  that many elements, or one more.
"""

import gzip
import json
import sys
import zlib
from collections.abc import Callable, Iterator
from io import BufferedReader
from pathlib import Path
from typing import IO, Any

from .basics import Invalid, require
from .cases import Records, refute, whole_case
from .instance import CheckedInstance
from .no_answer import Answers
from .printing import wrapped
from .statement import VERSION, StatedTheorem
from .values import flag

STATEMENT = "statement.json"
PROOF = "proof.jsonl.gz"
#: The length of the statement, and of one line of the proof: 64 MiB.
_MAX_BYTES = 64 * 2**20
#: What Python raises where the data have another shape than the format says. Each is a rejection.
_MALFORMED = ValueError, TypeError, LookupError, AttributeError, ArithmeticError, StopIteration
#: What Python raises where a file cannot be read or unpacked, or is too much for it.
_UNREADABLE = RecursionError, MemoryError, OSError, EOFError, zlib.error


def check(folder: Path, show: Callable[[str], Any], watch: Callable[..., Records] = iter) -> bool:
    """Tell whether the statement in this folder is true. Raise `Invalid` unless the proof settles that.

    The theorem goes to `show`, and the records pass through `watch` to report progress.

    Data of a wrong shape raise Python's own errors anywhere in the checker, and here each becomes a
    rejection.
    """
    being_read = STATEMENT
    try:
        with (folder / STATEMENT).open("rb") as file:
            statement = StatedTheorem(_parsed(file.read(_MAX_BYTES + 1), "utf-8-sig"))
        show("\n".join(statement.theorem()))
        being_read = PROOF
        with BufferedReader(gzip.open(folder / PROOF)) as unpacked:
            return answer_of(statement, watch(records_of(unpacked)))
    except Invalid:
        raise
    except (*_MALFORMED, *_UNREADABLE) as error:
        fault = f"{being_read} is cut, damaged, or not in the format ({error!r:.200})"
        raise Invalid(fault) from None


def answer_of(statement: StatedTheorem, records: Records) -> bool:
    """Check all records of a proof, and return the truth value that they prove for the statement.

    For a "true", the second record fixes the order in which counterexamples are compared, and either
    order is sound. For a "false", the instance meets the hypotheses, so it remains to see that the
    claim fails for it. The instance of a "true" shows only that the hypotheses can be met. ``flag``
    rejects what is no truth value.
    """
    name, version, answer, *values_of_unknowns = next(records)
    require([name, version] == ["sage_matcolor proof", VERSION], "the proof is of another format")
    instance = CheckedInstance(statement, *values_of_unknowns)
    is_true = flag(answer)
    if is_true:
        (largest_first,) = next(records)
        refute(statement, whole_case(statement), flag(largest_first), records)
    elif statement.claimed is not None:
        require(not instance.holds[statement.claimed], "the claim holds for the counterexample")
    else:
        _require_no_answer(instance, next(records))
    has_more_records = any(True for _ in records)
    require(not has_more_records, "there are records after the end of the proof")
    return is_true


def _require_no_answer(instance: CheckedInstance, record: list[Any]) -> None:
    """Reject the proof unless a search, guided by this record, shows that the instance has no answer.

    The record has a `part` of the elements to look at, and further guidance. Whatever those are, no
    answer is missed.
    """
    part, *guidance = record
    sizes: list[int | None] = [None]
    if instance.statement.question.is_equal:
        # Nearly equal classes have s or s + 1 elements for some s, so each s gets a search.
        sizes = list(range(1, instance.statement.n + 1))
    for size in sizes:
        may_exist = Answers(instance, part, size).may_exist(*guidance)
        require(not may_exist, "the question may have an answer")


def records_of(file: IO[bytes]) -> Iterator[list[Any]]:
    """Yield the record on each line of an unpacked proof."""
    while line := file.readline(_MAX_BYTES + 1):
        yield _parsed(line, "ascii")


def _parsed(data: bytes, encoding: str) -> Any:
    """Return the JSON value in these bytes. Callers read one byte too many, so that a cut is noticed."""
    require(len(data) <= _MAX_BYTES, "the statement, or a line of the proof, is too long")
    return _DECODER.decode(data.decode(encoding))


def _object(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    """Return a JSON object as a dict. No key may come twice, since a reader might go by the other value."""
    found = dict(pairs)
    require(len(found) == len(pairs), "an object of the statement has a key twice")
    return found


# `int` refuses the text of every number that is not whole, and also NaN and Infinity.
_DECODER = json.JSONDecoder(object_pairs_hook=_object, parse_float=int, parse_constant=int)


def main(folder: Path) -> int:
    """Print the theorem and the answer, and return the exit status, which is 0 only if the proof holds.

    The status is 0 for a proved "false" too. ``wrapped`` breaks a text into lines.
    """
    # A label that the terminal cannot show is escaped, and the theorem appears before the long
    # check.
    sys.stdout.reconfigure(errors="backslashreplace", line_buffering=True)  # type: ignore[union-attr]
    try:
        is_true = check(folder, print)
    except Invalid as fault:
        print("\n" + wrapped(f"The proof is REJECTED, so nothing is proved: {fault}."))
        return 1
    answer = "true" if is_true else "false"
    print(f"\nThe proof holds. The statement is {answer}.")
    return 0

"""Reading the two files of a proof, and the verdict on them."""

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
from .instance import Instance
from .no_answer import Answers
from .printing import wrapped
from .statement import VERSION, Statement
from .values import flag

STATEMENT, PROOF = "statement.json", "proof.jsonl.gz"
_MOST_BYTES = 64 << 20
#: What Python raises where the data have another shape than the format says. Each is a rejection.
_MALFORMED = ValueError, TypeError, LookupError, AttributeError, ArithmeticError, StopIteration
_UNREADABLE = RecursionError, MemoryError, OSError, EOFError, zlib.error


def check(folder: Path, show: Callable[[str], Any], watch: Callable[..., Records] = iter) -> bool:
    """Whether the statement is true. `Invalid` is raised unless the proof settles that.

    The theorem goes to `show`, and the records pass through `watch` to report progress.
    """
    name = STATEMENT
    try:
        with (folder / STATEMENT).open("rb") as file:
            statement = Statement(_parsed(file.read(_MOST_BYTES + 1), "utf-8-sig"))
        show("\n".join(statement.theorem()))
        name = PROOF
        with BufferedReader(gzip.open(folder / PROOF)) as packed:
            return answer_of(statement, watch(records_of(packed)))
    except Invalid:
        raise
    except (*_MALFORMED, *_UNREADABLE) as error:
        raise Invalid(f"{name} is cut, damaged, or not in the format ({error!r:.200})") from None


def answer_of(statement: Statement, records: Records) -> bool:
    name, version, answer, *unknowns = next(records)
    require([name, version] == ["sage_matcolor proof", VERSION], "the proof is of another format")
    instance = Instance(statement, *unknowns)
    if flag(answer):
        (largest_first,) = next(records)
        refute(statement, whole_case(statement), flag(largest_first), records)
    elif statement.question is None:  # the last root is the negation of the claim
        require(instance.holds[statement.roots[-1]], "the claim holds for the counterexample")
    else:
        part, *guidance = next(records)
        for size in range(1, statement.n + 1) if statement.question.is_equal else [0]:
            may_exist = Answers(instance, part, size).may_exist(*guidance)
            require(not may_exist, "the question may have an answer")
    require(not any(True for _ in records), "there are records after the end of the proof")
    return bool(answer)


def records_of(file: IO[bytes]) -> Iterator[list[Any]]:
    while line := file.readline(_MOST_BYTES + 1):
        yield _parsed(line, "ascii")


def _parsed(data: bytes, encoding: str) -> Any:
    require(len(data) <= _MOST_BYTES, "the statement, or a line of the proof, is too long")
    return _DECODER.decode(data.decode(encoding))


def _object(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    require(len(dict(pairs)) == len(pairs), "an object of the statement has a key twice")
    return dict(pairs)


# `int` refuses the text of every number that is not whole, and also NaN and Infinity.
_DECODER = json.JSONDecoder(object_pairs_hook=_object, parse_float=int, parse_constant=int)


def main(folder: Path) -> int:
    """Print the theorem and the answer. The status is 0 only if the proof holds."""
    sys.stdout.reconfigure(errors="backslashreplace", line_buffering=True)  # type: ignore[union-attr]
    try:
        answer = check(folder, print)
    except Invalid as fault:
        print("\n" + wrapped(f"The proof is REJECTED, so nothing is proved: {fault}."))
        return 1
    print(f"\nThe proof holds. The statement is {'true' if answer else 'false'}.")
    return 0

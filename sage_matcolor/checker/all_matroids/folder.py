"""The verdict on the two files of a proof about all matroids.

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

from collections.abc import Callable
from pathlib import Path
from typing import Any

from ..basics import require
from ..files import (
    PROOF,
    STATEMENT,
    Records,
    exit_status,
    reading,
    records_in,
    require_end,
    statement_in,
)
from ..values import flag
from .cases import refute, whole_case
from .instance import CheckedInstance
from .no_answer import Answers
from .statement import StatedTheorem
from .theorem import theorem


def check(folder: Path, show: Callable[[str], Any], watch: Callable[..., Records] = iter) -> bool:
    """Tell whether the statement in this folder is true. Raise `Invalid` unless the proof settles that.

    The theorem goes to `show`, and the records pass through `watch` to report progress.
    """
    with reading(STATEMENT):
        statement = StatedTheorem(statement_in(folder))
        show(theorem(statement))
    with reading(PROOF), records_in(folder) as records:
        return answer_of(statement, watch(records))


def answer_of(statement: StatedTheorem, records: Records) -> bool:
    """Check all records of a proof, and return the truth value that they prove for the statement.

    For a "true", the second record fixes the order in which counterexamples are compared, and either
    order is sound. From version 2 on, it also has the plain conditions that the clauses are about. For a "false", the instance meets the hypotheses, so it remains to see that the
    claim fails for it. The instance of a "true" shows only that the hypotheses can be met. ``flag``
    rejects what is no truth value.
    """
    name, version, answer, *values_of_unknowns = next(records)
    is_known = [name, version] == ["sage_matcolor proof", statement.version]
    require(is_known, "the proof is of another format")
    instance = CheckedInstance(statement, *values_of_unknowns)
    is_true = flag(answer)
    if is_true:
        largest_first, *conditions = next(records)
        if conditions or statement.version > 1:
            statement.restate(*conditions)
        refute(statement, whole_case(statement), flag(largest_first), records)
    elif statement.claimed is not None:
        require(not instance.holds[statement.claimed], "the claim holds for the counterexample")
    else:
        _require_no_answer(instance, next(records))
    require_end(records)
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


def main(folder: Path, prints_whole: bool = False) -> int:
    """Print the theorem and the answer, and return the exit status, which is 0 only if the proof holds.

    The status is 0 for a proved "false" too. A theorem is always printed whole, so `prints_whole`,
    which check.py passes to every checker, changes nothing.
    """

    def what_is_proved() -> str:
        return f"The statement is {'true' if check(folder, print) else 'false'}."

    return exit_status(what_is_proved)

"""The checkpoint of a sweep: one record for each finished instance.

A *record* is a line of the file. It holds the instance's position in the stream, its *fingerprint*,
which is a hash of its labels, matroids and constraints, and the answer, which is not yet checked.

The base class ``Journal`` opens or makes the file, refuses it if its header has other options, and
reports each record with its offset in bytes. Its ``read`` returns the record at an offset, ``add``
appends one, and ``refusal`` makes the ``ValueError`` for a file that cannot be used. From format 3
on, each record is *tied* to the header by a hash, so one that is not tied is of the *first
formats*, 1 and 2.
"""

from __future__ import annotations

from array import array
from collections.abc import Callable
from typing import Any, NamedTuple

from ..core.basics.options import Options
from ..core.model.instance import COLORING
from ..results.unchecked import UncheckedAnswer
from ..support.journal import Format, Journal, is_tied

VERSION = 5
_FORMAT = Format("sweep", VERSION, tied_since=3)
#: No record has this offset, since the header is there.
_NO_RECORD = 0


class StoredAnswer(NamedTuple):
    answer: UncheckedAnswer
    #: False if only its position says that the answer is for this instance.
    has_same_fingerprint: bool


class Checkpoint(Journal):
    """The file of a sweep with this question and these options. Only offsets are kept in memory."""

    def __init__(self, path: str, question: str, options: Options) -> None:
        """Open the file, and note where its records are.

        ``question`` is the stored name of the kind of question. The keys of the header are part of
        the format. So ``options.wanted`` is stored as "max_colors", even if it is the number of sets of
        a packing. ``_note_offset`` gets the records that are there now, and none that is added later.
        """
        #: The offset of the record in the file, by the position of its instance.
        self._offsets = array("q")
        header: dict[str, Any] = {
            "max_colors": options.wanted,
            "algorithm": options.algorithm,
            "time_limit": options.time_limit,
            "seed": options.seed,
        }
        if question != COLORING:  # the first formats knew no other, and did not name it
            header["question"] = question
        super().__init__(path, _FORMAT, header, self._note_offset)

    def _note_offset(self, record: dict[str, Any], offset: int) -> None:
        position = record["position"]
        missing = position + 1 - len(self._offsets)
        self._offsets.extend([_NO_RECORD] * missing)
        self._offsets[position] = offset

    def find(
        self,
        position: int,
        fingerprint: str,
        former_fingerprint: Callable[[], str],
        may_differ: bool,
    ) -> StoredAnswer | None:
        """Return the answer that the file held for this position when it was opened, if any.

        A record with another fingerprint raises a ``ValueError``, since the file is for another
        stream. There are two exceptions. The record may have the ``former_fingerprint``, which lacks
        the equations of fields. Or it is of the first formats, for an instance whose fingerprint
        ``may_differ`` from the one written then, since release 0.1 hashed some matroids wrongly.

        The answer is then marked as having another fingerprint, and the caller has to verify it in
        full.
        """
        if position >= len(self._offsets) or self._offsets[position] == _NO_RECORD:
            return None
        record = self.read(self._offsets[position])
        has_same_fingerprint = record["instance"] == fingerprint
        is_excused = may_differ and not is_tied(record)
        if not (has_same_fingerprint or is_excused or record["instance"] == former_fingerprint()):
            raise self.refusal(f"it was made for other instances: instance {position} differs")
        return StoredAnswer(UncheckedAnswer.from_data(record["outcome"]), has_same_fingerprint)

    def keep(self, position: int, fingerprint: str, answer: UncheckedAnswer) -> None:
        """Append the record of a finished instance."""
        self.add({"position": position, "instance": fingerprint, "outcome": answer.data()})

    def false_record(self, position: int, error: Exception) -> ValueError:
        """Return the error to raise for a stored answer whose check has raised ``error``."""
        return self.refusal(
            f"its result for instance {position} fails the check ({error}); if the line at byte "
            f"{self._offsets[position]} is deleted, that instance is solved again"
        )

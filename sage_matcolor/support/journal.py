"""A checkpoint file: JSON Lines, a header and then one *record* for each finished piece of work.

Lines are only appended, each by one write, so a kill can spoil no more than the last one. Such a
line is *torn*. Each record has a checksum, and a *tie*: a hash of the kind and the options in the
header that it was written for. So a record that is copied under another header is refused.

A ``Claim`` opens the file for the sole use of this journal, or raises an error if it is in use. Its
``release`` closes the file.
"""

from __future__ import annotations

import json
import os
from codecs import BOM_UTF8, BOM_UTF16_BE, BOM_UTF16_LE
from collections.abc import Callable
from hashlib import sha256
from typing import Any, NamedTuple
from zlib import crc32

from .file_claim import Claim

#: In bytes. A first line that is longer by so much than the expected header is not read to its end.
_MAX_EXCESS_OF_HEADER = 10_000_000
#: The most characters of a value that an error message shows.
_MAX_SHOWN = 80
_HEX_DIGITS_OF_TIE = 24
#: Every line that we write begins so.
_START_OF_LINE = b'{"'


class Format(NamedTuple):
    #: What the file is the checkpoint of, such as "sweep".
    kind: str
    #: The version that is written. All earlier ones are read too.
    version: int
    #: The first version in which every record has a tie.
    tied_since: int


class _Repair(NamedTuple):
    """How to mend a torn end: cut the file to ``size`` bytes, and append ``ending``."""

    size: int
    ending: bytes


def _line(record: dict[str, Any]) -> bytes:
    """Return the record as a line. Equal records give equal lines, so lines can be hashed."""
    return json.dumps(record, separators=(",", ":"), sort_keys=True).encode() + b"\n"


def _parsed(line: bytes) -> dict[str, Any] | None:
    """Return the JSON object on a line, or ``None`` if it holds anything else."""
    try:
        record = json.loads(line.removeprefix(BOM_UTF8).decode())
    except (ValueError, RecursionError):
        return None
    return record if isinstance(record, dict) else None


def _sound_record(line: bytes) -> dict[str, Any] | None:
    """Return the record on a line without its checksum, or ``None`` unless that is right."""
    record = _parsed(line)
    if record is None:
        return None
    checksum = record.pop("crc", None)
    return record if checksum == crc32(_line(record)) else None


def _is_torn(line: bytes) -> bool:
    """Return whether the line looks like the first part of a record, which a kill cut short."""
    if line.endswith(b"\n") or _parsed(line) is not None:
        return False
    return _START_OF_LINE.startswith(line.strip()[: len(_START_OF_LINE)])


def _short(value: object) -> str:
    """Return the value's ``repr``, cut to fit into an error message."""
    text = repr(value)
    if len(text) <= _MAX_SHOWN:
        return text
    return text[: _MAX_SHOWN - len("...")] + "..."


def is_tied(record: dict[str, Any]) -> bool:
    """Return whether the record has a tie, and so is known to belong to its file."""
    return "for" in record


class Journal:
    """An open checkpoint file, which is made if it does not exist.

    ``options`` are what the header has to say. ``note`` is called with each stored record and its
    offset in the file. A file that does not fit is refused with a ``ValueError``, and nothing is
    written to it, not even to mend a torn line.
    """

    def __init__(
        self,
        path: str,
        form: Format,
        options: dict[str, Any],
        note: Callable[[dict[str, Any], int], None],
    ) -> None:
        """Claim the file, and read or start it. If that fails, the claim is released."""
        self.path = os.path.expanduser(path)
        self._format = form
        self._name_of_format = f"sage_matcolor {form.kind}"
        self._options = options
        self._note = note
        self._tie = sha256(form.kind.encode() + _line(options)).hexdigest()[:_HEX_DIGITS_OF_TIE]
        #: Put off until the next write, since the caller may still refuse the file.
        self._repair: _Repair | None = None
        self.claim = Claim(self.path)
        self._file = self.claim.file
        try:
            self._read_or_start()
        except BaseException:
            self.claim.release()
            raise

    def refusal(self, reason: str) -> ValueError:
        """Return the error to raise for a file that cannot be used, and leave that file as it is."""
        self._repair = None
        return ValueError(
            f"cannot use the checkpoint {self.path}: {reason}. "
            "To start afresh, give another path or delete the file."
        )

    def _header(self, version: int) -> bytes:
        return _line({"format": self._name_of_format, "version": version, "options": self._options})

    def _read_or_start(self) -> None:
        """Read the whole file. If it is empty, or has only a torn header of ours, start it anew.

        A torn header is a beginning of the one that some version would write for these options, so
        no record is lost with it. Any other first line has to pass as a header. If it lacks only
        its newline, that is added later, by ``_mend``.
        """
        line = self._first_line()
        is_whole = line.endswith(b"\n")
        versions = range(1, self._format.version + 1)
        if not is_whole and any(self._header(version).startswith(line) for version in versions):
            self._file.truncate(0)
            self._append(self._header(self._format.version))
            return
        version = self._check_header(line)
        if not is_whole:
            self._repair = _Repair(self._file.tell(), b"\n")
        self._read_records(version)

    def _first_line(self) -> bytes:
        """Return the first line that is not blank, or no bytes if there is none."""
        longest = len(self._header(self._format.version)) + _MAX_EXCESS_OF_HEADER
        self._file.seek(0)
        line = self._file.readline(longest)
        while line and not line.removeprefix(BOM_UTF8).strip():
            line = self._file.readline(longest)
        return line

    def _check_header(self, line: bytes) -> int:
        """Return the version that a header names. Refuse one of another kind or other options."""
        if line.startswith((BOM_UTF16_LE, BOM_UTF16_BE)):
            raise self.refusal("it was saved as UTF-16, and must be UTF-8")
        header = _parsed(line) or {}
        stored = header.get("options")
        if header.get("format") != self._name_of_format or not isinstance(stored, dict):
            raise self.refusal(f"it is not the checkpoint of a {self._format.kind}")
        newest = self._format.version
        if header.get("version") not in range(1, newest + 1):
            raise self.refusal(
                f"it has format {header.get('version')!r}, and this sage_matcolor reads up to {newest}"
            )
        wanted = json.loads(_line(self._options))  # as if stored, with lists in place of tuples
        for key in stored | wanted:
            if stored.get(key) != wanted.get(key):
                raise self.refusal(
                    f"it was made with {key}={_short(stored.get(key))}, "
                    f"not {_short(wanted.get(key))}"
                )
        return int(header["version"])

    def _read_records(self, version: int) -> None:
        """Pass each record after the header to ``note``. Only the last line may be torn.

        The file stands just after the header. Blank lines are skipped, and any other line that is
        not a sound record of this file is refused. Nothing is written here: a missing newline, or a
        torn line to cut off, is only noted in ``_repair``.
        """
        offset = self._file.tell()
        for line in self._file:
            record = _sound_record(line)
            if record is not None:
                if not self._belongs_here(record, version):
                    raise self.refusal(
                        f"the line at byte {offset} was written for another {self._format.kind}"
                    )
                self._note(record, offset)
                if not line.endswith(b"\n"):
                    self._repair = _Repair(offset + len(line), b"\n")
            elif _is_torn(line):
                self._repair = _Repair(offset, b"")
            elif line.strip():
                raise self.refusal(f"the line at byte {offset} is damaged, and must be deleted")
            offset += len(line)

    def _belongs_here(self, record: dict[str, Any], version: int) -> bool:
        """Return whether the record has this file's tie, or has none and the version needs none."""
        if is_tied(record):
            return bool(record["for"] == self._tie)
        return version < self._format.tied_since

    def _mend(self) -> None:
        """Make the repair that is due, if any."""
        repair = self._repair
        if repair is not None:
            self._repair = None
            self._file.truncate(repair.size)
            self._append(repair.ending)

    def _append(self, line: bytes) -> None:
        self._file.seek(0, os.SEEK_END)
        self._file.write(line)
        self._file.flush()

    def read(self, offset: int) -> dict[str, Any]:
        """Return the record at an offset that ``note`` was given."""
        self._file.seek(offset)
        record: dict[str, Any] = json.loads(self._file.readline())
        return record

    def add(self, record: dict[str, Any]) -> None:
        """Append a record, with its tie and its checksum."""
        self._mend()
        tied = {**record, "for": self._tie}
        self._append(_line({**tied, "crc": crc32(_line(tied))}))

    def close(self) -> None:
        """Mend a torn end, and give up the file."""
        try:
            if not self._file.closed:
                self._mend()
        finally:
            self.claim.release()

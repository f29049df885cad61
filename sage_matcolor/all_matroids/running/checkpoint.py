"""The checkpoint of a proof, or of a list of counterexamples.

A checkpoint is a ``Journal``: a file with a header, and then a record for each finished piece of
work. The header has a *fingerprint* of the statement, and a file with another one is refused. So
the fingerprint of a statement must never change, or the files of earlier releases would not open.

The file also depends on the seed. ``Journal`` reads a file's records, refuses a wrong header, and
appends new records.
"""

from __future__ import annotations

import json
from collections.abc import Callable, Sequence
from hashlib import sha256
from typing import Any

from ...support.journal import Format, Journal
from ..stating.full_statement import FullStatement
from ..stating.given import class_rules

VERSION = 4
#: From the version ``tied_since`` on, each record has a hash that ties it to its file's header.
PROOF = Format("proof", VERSION, tied_since=2)
LISTING = Format("list of counterexamples", 1, tied_since=1)
_HEX_DIGITS_OF_DIGEST = 32


def open_checkpoint(
    path: str,
    file_format: Format,
    statement: FullStatement,
    forbidden: Sequence[int],
    seed: int,
    on_record: Callable[[dict[str, Any]], None],
) -> Journal:
    """Open or make the checkpoint, call ``on_record`` with each record in it, and return it.

    ``forbidden`` has the minimal sets that the given matroids and conflicts forbid. It stands for
    them in the fingerprint.
    """
    fingerprint = _fingerprint(statement)
    fingerprint["matroids"] = _digest(forbidden)
    fingerprint["seed"] = seed
    return Journal(path, file_format, fingerprint, lambda record, _offset: on_record(record))


def _fingerprint(statement: FullStatement) -> dict[str, Any]:
    """Return what identifies the statement, but for its given matroids and conflicts.

    The author's name for it is left out, and long entries are replaced by their hashes. A statement
    that the first releases could make keeps the fingerprint that it had there.

    ``data_in_first_format()`` is that old fingerprint, as a new dict. It is ``None`` for all that
    those releases could not say: they knew only plain colorings with one unknown matroid. Then
    ``data_without_name()`` has the unknowns, the conditions and the question, but nothing of the
    given part. So that is added: ``allowed()`` has the lists with any precoloring worked in,
    ``fixed()`` has a precoloring without lists, ``layout`` has the cells and lines, and
    ``class_rules`` has the sizes and the matroids of single colors. Those rules get an entry only
    if there are any, so that older fingerprints stay.
    """
    problem = statement.problem
    fingerprint = statement.data_in_first_format()
    if fingerprint is None:
        fingerprint = statement.data_without_name()
        fingerprint["arguments"] = _digest([problem.allowed(), problem.fixed(), problem.layout])
    rules = class_rules(statement)
    if rules.is_equal or rules.by_color:
        by_color = [[list(rule.sizes), rule.circuits] for rule in rules.by_color]
        fingerprint["classes"] = _digest([rules.is_equal, by_color])
    if "conditions" in fingerprint:
        fingerprint["conditions"] = _digest(fingerprint["conditions"])
    return fingerprint


def _digest(data: object) -> str:
    """Return a short hash of data that JSON can hold."""
    text = json.dumps(data, sort_keys=True)
    return sha256(text.encode()).hexdigest()[:_HEX_DIGITS_OF_DIGEST]

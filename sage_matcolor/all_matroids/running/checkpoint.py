"""The checkpoint of a proof, or of a list of counterexamples."""

from __future__ import annotations

import json
from collections.abc import Callable, Sequence
from hashlib import sha256
from typing import Any

from ...support.journal import Format, Journal
from ..stating.full_statement import Claim

VERSION = 3
PROOF = Format("proof", VERSION, tied_since=2)
LISTING = Format("list of counterexamples", 1, tied_since=1)


def _digest(data: Any) -> str:
    return sha256(json.dumps(data, sort_keys=True).encode()).hexdigest()[:32]


def journal_of(
    path: str,
    form: Format,
    claim: Claim,
    circuits: Sequence[int],
    seed: int,
    note: Callable[[dict[str, Any], int], None],
) -> Journal:
    """Its header says which statement it is for. The author's name for that may change."""
    problem = claim.problem
    options = claim.first_data() or {
        **claim.data(),
        "arguments": _digest([problem.allowed(), problem.fixed(), problem.layout]),
    }
    options.pop("name", None)
    if (rules := claim.class_rules()).is_equal or rules.by_color:
        options["classes"] = _digest(
            [rules.is_equal, [[list(sizes), C] for sizes, C in rules.by_color]]
        )
    if "conditions" in options:
        options["conditions"] = _digest(options["conditions"])
    return Journal(path, form, options | {"matroids": _digest(circuits), "seed": seed}, note)

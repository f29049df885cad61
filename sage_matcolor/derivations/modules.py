"""The source files of the checker of one instance, in the order in which they are loaded and read."""

from __future__ import annotations

from collections.abc import Collection, Mapping
from typing import Any

from ..adapters import exported
from ..support.proof_folder import SHARED_MODULES

_RULES = {
    "one_instance.instance": "the elements, the matroids and the question",
    "one_instance.inequalities": "linear inequalities in whole numbers",
    "one_instance.solutions": "whether a solution is one, and its value",
    "one_instance.case": "the better solution that is supposed, and its variables",
    "one_instance.any_class": "what the question says of any class: ranks, sizes and loads",
    "one_instance.whole_solution": "what it says of all classes together",
    "one_instance.cells": "what an arrangement says of its cells",
    "one_instance.facts": "what has been derived, and what it rests on",
    "one_instance.logic": "sums, new variables, unit propagation, and two cases",
    "one_instance.summing": "from any class to one class, and to all",
    "one_instance.symmetry": "without loss of generality",
    "one_instance.listing": "listing the possible classes",
    "one_instance.choice": "choosing disjoint ones",
    "one_instance.selection": "the same for all classes at once, within a budget",
    "one_instance.derivation": "the table of the rules",
    "one_instance.bounds": "the cases that a bound needs",
}
#: The modules that are loaded only for some kinds of record.
_NEEDED_ONLY_FOR = {
    "one_instance.symmetry": {"alike", "symmetric"},
    "one_instance.listing": {"choice", "selection"},
    "one_instance.choice": {"choice"},
    "one_instance.selection": {"selection"},
}
_FILES = {
    "one_instance.statement": "reading the statement",
    "one_instance.wording": "printing it",
    "one_instance.folder": "the claim, and the verdict",
}

#: Each module with its job. The last has ``main``.
MODULES = {**SHARED_MODULES, **_RULES, **exported.MODULES, **_FILES}


def modules_for(statement: Mapping[str, Any], record_kinds: Collection[str]) -> dict[str, str]:
    """Return the modules that check a proof of this statement, which has records of these kinds.

    They have only the kinds of matroid that occur in the statement, and only the rules that are used.
    """
    by_color = [definition for _, definition in statement["question"].get("by_color", ())]
    for_ranks = exported.modules_needed([*statement["matroids"], *by_color])
    unused = {name for name, kinds in _NEEDED_ONLY_FOR.items() if kinds.isdisjoint(record_kinds)}
    if statement["question"]["kind"] != "arrangement" or "case" not in record_kinds:
        unused.add("one_instance.cells")
    rules = {name: job for name, job in _RULES.items() if name not in unused}
    return {**SHARED_MODULES, **rules, **for_ranks, **_FILES}

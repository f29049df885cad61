"""The verdict on a proof about one instance.

The first record of the proof is its *claim*: a solution, a bound, or both. The solution is checked
directly. The other records refute every solution that is better than the bound.
"""

from collections.abc import Callable
from fractions import Fraction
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
from .bounds import Bound, ElementWeights, NoSolution, Refutation
from .facts import MAX_TERMS
from .inequalities import whole_numbers
from .instance import Arrangement, Coloring, Fractional, Packing
from .solutions import value_of
from .statement import SIGNS, Statement, is_version
from .wording import statement_text

PROOF_FORMAT = "sage_matcolor proof of an instance"
#: How a proof writes the claim that there is no solution.
NO_SOLUTION = "no solution"

#: The facts of a case may have so many terms, and so many more for each byte of the two files. A short
#: record can add a long fact, so that without this a small file could fill the memory.
_TERMS_OF_ANY_PROOF = 2 * 10**6
_TERMS_PER_BYTE = 1000

_SOLUTIONS = {Coloring: "coloring", Packing: "packing", Arrangement: "arrangement"}
_OBJECTIVES = {
    "costs": "The least total cost",
    "min_max": "The least weight of a heaviest class",
    "max_min": "The largest weight of a lightest class",
}


def check(folder: Path, show: Callable[[str], Any], prints_whole: bool = False) -> str:
    """Return the sentence that the proof in this folder proves. Raise `Invalid` if it is no proof.

    The text of the statement goes to `show` first.
    """
    with reading(STATEMENT):
        statement = Statement(statement_in(folder))
        show(statement_text(statement, prints_whole))
    with reading(PROOF), records_in(folder) as records:
        return proved_by(statement, records, allowed_terms(folder))


def allowed_terms(folder: Path) -> int:
    """Return how many terms the facts of a case may have, in the proof in this folder."""
    size = sum((folder / name).stat().st_size for name in (STATEMENT, PROOF))
    return min(MAX_TERMS, _TERMS_OF_ANY_PROOF + _TERMS_PER_BYTE * size)


def proved_by(statement: Statement, records: Records, max_terms: int = MAX_TERMS) -> str:
    """Check all records of a proof, and return the sentence that they prove."""
    name, version, solution, claimed = next(records)
    require(name == PROOF_FORMAT and is_version(version), "the proof is of another format")
    require(solution is not None or claimed is not None, "the proof claims nothing")
    value = None if solution is None else value_of(statement.instance, solution)
    bound = None if claimed is None else read_bound(statement, claimed)
    if bound is None:
        require_end(records)
    else:
        refutation = Refutation(statement.instance, bound, max_terms)
        for record in records:
            refutation.follow(record)
        require(refutation.is_complete(), "the proof ends before its bound is shown")
    return conclusion(statement, value, bound)


def read_bound(statement: Statement, claimed: Any) -> Bound:
    """Return the bound that a proof claims. That of an objective gets the sign of the instance's values."""
    instance = statement.instance
    if isinstance(instance.question, Fractional):
        weights, unit = claimed
        *weights, unit = whole_numbers([*weights, unit])
        are_weights = len(weights) == instance.n and min(weights, default=0) >= 0 and unit > 0
        require(are_weights, "not every element has a weight from 0 on")
        return ElementWeights(weights, unit)
    if claimed == NO_SOLUTION:
        return NoSolution()
    (bound,) = whole_numbers([claimed])
    if instance.objective is not None:
        return SIGNS[statement.kind] * bound
    require(not isinstance(instance.question, Arrangement), "an arrangement has no value to bound")
    return bound


def conclusion(statement: Statement, value: int | Fraction | None, bound: Bound | None) -> str:
    """Return what follows from a solution of this value and from this bound, which have been checked.

    The optimum lies between the two. Either may be None.
    """
    instance = statement.instance
    question = instance.question
    if isinstance(bound, NoSolution):
        return f"There is no {_SOLUTIONS[type(question)]}."
    limit = Fraction(sum(bound.weights), bound.unit) if isinstance(bound, ElementWeights) else bound

    is_maximum = isinstance(question, Packing)
    if instance.objective is not None:
        optimum = _OBJECTIVES[statement.kind]
        is_maximum = statement.unit < 0
        value = None if value is None else value * statement.unit
        limit = None if limit is None else limit * statement.unit
    elif isinstance(question, Coloring):
        if limit is not None and limit > question.largest_count(instance.n):
            return "There is no coloring."
        optimum = "The least number of colors"
    elif isinstance(question, Packing):
        optimum = "The largest number of classes in a packing"
    elif isinstance(question, Arrangement):
        return "There is an arrangement."
    else:
        optimum = "The fractional chromatic number"

    if value == limit:
        return f"{optimum} is {value}."
    least, most = (value, limit) if is_maximum else (limit, value)
    ends = [f"at {end} {x}" for end, x in [("least", least), ("most", most)] if x is not None]
    # A bound alone does not say that there is any solution.
    may_have_none = value is None and _may_have_none(statement)
    proviso = ", if there is a solution at all" if may_have_none else ""
    return f"{optimum} is {' and '.join(ends)}{proviso}."


def _may_have_none(statement: Statement) -> bool:
    """Tell whether the question has rules that might leave it without a solution, even with no loop."""
    question = statement.instance.question
    has_named_colors = isinstance(question, Coloring) and question.named > 0
    is_equal = isinstance(question, Coloring) and question.equal_classes is not None
    return statement.instance.objective is not None or has_named_colors or is_equal


def main(folder: Path, prints_whole: bool) -> int:
    """Print the instance and what is proved of it, and return the exit status: 0 if the proof holds."""
    return exit_status(lambda: check(folder, print, prints_whole))

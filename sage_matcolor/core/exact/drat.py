"""DRAT proofs, from CaDiCaL."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from contextlib import closing

from ..basics.monitor import Monitor
from .sat import FIRST_SOLVER, SlicedSolver


def refutation(clauses: Iterable[list[int]], assumed: Sequence[int] = ()) -> Iterator[str]:
    """Lines that derive from ``clauses`` that not all of ``assumed`` hold.

    Each of the solver's clauses follows by unit propagation. So it still does when the assumed
    literals are taken away, and their negations are added to it.
    """
    with closing(SlicedSolver(FIRST_SOLVER, Monitor(), longest=500_000, proof="drat")) as solver:
        solver.add([literal] for literal in assumed)
        solver.add(clauses)
        if solver.solve():
            raise ValueError("the certificate fails: its clauses can be satisfied")
        lines = [] if solver.has_empty_clause else solver.proof()
        if not solver.has_empty_clause and "0" not in lines:
            raise RuntimeError(
                "the solver's proof stops before the empty clause, so it is not written; "
                "check that the disk for temporary files has room, and that python-sat is up to date"
            )
    negated = [str(-literal) for literal in assumed]
    derived = Counter[frozenset[str]]()
    for line in lines:
        *literals, _ = line.split()
        if not literals:
            break
        if literals[0] != "d":
            derived[frozenset(literals)] += 1
            yield " ".join(dict.fromkeys([*literals, *negated, "0"]))
        elif len(literals) > 2 and derived[key := frozenset(literals[1:])]:
            derived[key] -= 1  # the given clauses stay, for other cases
            yield " ".join(dict.fromkeys([*literals, *negated, "0"]))
    yield " ".join([*negated, "0"])
    for key in derived.elements() if assumed else ():
        yield " ".join(dict.fromkeys(["d", *sorted(key), *negated, "0"]))

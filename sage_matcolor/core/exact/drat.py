"""DRAT proofs, from CaDiCaL.

A line of a DRAT proof is a clause that follows by unit propagation from the clauses before it:
its literals, and then 0. With ``d`` in front, the line deletes that clause.

Names from other modules:

- A ``SlicedSolver`` is a SAT solver. Its ``solve`` returns whether the clauses can be satisfied,
  and ``proof`` the lines so far. ``has_empty_clause`` says that it was given the empty clause.
"""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from contextlib import closing

from ..basics.monitor import Monitor
from .sat import SlicedSolver

#: In steps. No other stage waits for its turn, so slices may be long.
_LONGEST_SLICE = 500_000
_EMPTY_CLAUSE = "0"


def refutation(clauses: Iterable[list[int]], assumed: Sequence[int] = ()) -> Iterator[str]:
    """Yield lines that derive from ``clauses`` the clause "not all of ``assumed`` hold".

    The solver refutes the clauses together with the assumed literals. Each clause of its proof
    follows by unit propagation. It still does without the assumed literals, if their negations are
    added to it: the test of a clause takes all its literals to be false, and so makes the assumed
    ones true again. So the solver's empty clause becomes the wanted one. If there is no refutation,
    a ``ValueError`` is raised.

    The lines can be followed by those of another case: they delete none of the given clauses, and
    if something is assumed, they end by deleting what they derived on the way.
    """
    negated = [str(-literal) for literal in assumed]

    def weakened(literals: Iterable[str]) -> str:
        """Return the line of the clause with the negated assumptions added, each literal once."""
        return " ".join(dict.fromkeys([*literals, *negated, "0"]))

    derived = Counter[frozenset[str]]()  # how many copies of each derived clause are present
    for line in _lines_of_solver(clauses, assumed):
        if line == _EMPTY_CLAUSE:
            break
        is_deletion = line.startswith("d")
        literals = line.removeprefix("d").split()[:-1]
        # The deletion of a clause that has no derived copy is dropped, since that is a given one.
        clause = frozenset(literals)
        if not is_deletion:
            derived[clause] += 1
            yield weakened(literals)
        elif len(literals) > 1 and derived[clause] > 0:  # checkers ignore the deletion of a unit
            derived[clause] -= 1
            yield "d " + weakened(literals)
    yield " ".join([*negated, "0"])
    if assumed:
        for clause in derived.elements():
            yield "d " + weakened(sorted(clause))


def _lines_of_solver(clauses: Iterable[list[int]], assumed: Sequence[int]) -> list[str]:
    """Return CaDiCaL's proof that the clauses and the assumed literals have no solution.

    The proof has no lines if the empty clause is among the given ones. Any other has to reach that
    clause. One that does not was cut short in the solver's temporary file, and is refused. The
    monitor has no time limit, so ``solve`` goes on until it knows.
    """
    with closing(SlicedSolver(Monitor(), _LONGEST_SLICE, proof="drat")) as solver:
        solver.add([literal] for literal in assumed)
        solver.add(clauses)
        if solver.solve():
            raise ValueError("the certificate fails: its clauses can be satisfied")
        if solver.has_empty_clause:
            return []
        lines = solver.proof()
    if _EMPTY_CLAUSE not in lines:
        raise RuntimeError(
            "the solver's proof stops before the empty clause, so it is not written; "
            "check that the disk for temporary files has room, and that python-sat is up to date"
        )
    return lines

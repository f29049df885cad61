"""Small proofs in the exported format, made without the prover, and a checker with one test removed."""

import gzip
import json
import sys
from contextlib import ExitStack, contextmanager
from itertools import combinations
from unittest.mock import patch

from sage_matcolor.checker import basics, files
from sage_matcolor.checker.all_matroids import cases
from sage_matcolor.checker.all_matroids.clauses import Clauses
from sage_matcolor.checker.all_matroids.statement import StatedTheorem


@contextmanager
def without(message):
    """Run the checker without the test that fails with this message."""
    require = basics.require

    def lenient(holds, fault):
        if fault != message:
            require(holds, fault)

    with ExitStack() as stack:
        for name, module in list(sys.modules.items()):
            if name.startswith(basics.__package__) and hasattr(module, "require"):
                stack.enter_context(patch.object(module, "require", lenient))
        yield


def statement(n, claim, *, other=(), conditions=(), **hypotheses):
    """Return a statement about one unknown matroid. A number for the claim is the reference of a condition."""
    unknown = {
        **{"name": "M", "rank": None, "colorable": None, "girth": 2, "binary": False},
        **{"independent": [], "dependent": [], "excluded": [], **hypotheses},
    }
    return {
        **{"format": "sage_matcolor statement", "version": 1, "name": None},
        **{"elements": list(map(str, range(n))), "unknowns": [unknown]},
        **{"given": [], "given up to": n, "conflicts": []},
        **{"any graph": {"vertices": [], "degree": 0}, "any lists": {"size": 0, "colors": 0}},
        **{"conditions": list(conditions), "assuming": None},
        "claim": {"question": "condition", "condition": claim} if isinstance(claim, int) else claim,
        **dict(other),
    }


def uniform(rank, n):
    """Return the bases of a uniform matroid, each as bits."""
    return [sum(1 << x for x in B) for B in combinations(range(n), rank)]


def true(data, bases, *plan, lists=()):
    """Return the statement and the records of a "true", in which the matroid of these bases is the example.

    The plan has a list for each division, and a tuple of reasons for each case that is refuted, in the
    order of the proof. The axioms and the steps are added here.
    """
    read = StatedTheorem(data)
    items = iter(plan)

    def records(case):
        item = next(items)
        if isinstance(item, tuple):
            return [["refutation"], *_refutation(Clauses(read, case, False), item)]
        found = [item]
        for smaller in cases.divided(read, case, *item):
            found += records(smaller)
        return found

    start = ["sage_matcolor proof", 1, True, [bases], [], list(lists)]
    return data, [start, [False], *records(cases.whole_case(read))]


def false(data, bases, *reason, edges=(), lists=()):
    """Return the statement and the records of a "false". A question's ``reason`` guides the search."""
    return data, [["sage_matcolor proof", 1, False, [bases], list(edges), list(lists)], *reason]


def _standard_reasons(n):
    """Return the hypotheses and, for at most four elements, all axioms of the matroid."""
    reasons = [["hypotheses"]]
    if n <= 4:
        sets = range(1 << n)
        reasons.append(["rank", 0])
        reasons += [["subset", 0, S, x] for S in sets for x in basics.members(S)]
        for S in sets:
            reasons += [["augment", 0, S, T] for T in sets if T.bit_count() == S.bit_count() + 1]
    return reasons


def _refutation(clauses, reasons):
    """Return records that take every clause of the reasons, and then derive the empty clause."""
    records = []
    known = []
    for kind, *rest in [*_standard_reasons(clauses.n), *reasons]:
        records.append([kind, *rest])
        if kind == "symmetry":
            clauses.add_symmetry(*rest)
        elif kind in cases.ONE_CLAUSE:
            known.append(set(cases.ONE_CLAUSE[kind](clauses, *rest)))
        else:
            for clause in list(cases.SEVERAL_CLAUSES[kind](clauses, *rest)):
                records.append(["take", clause])
                known.append(set(clause))
    _derive([], known, records)
    return records


def _derive(clause, known, records):
    """Add the steps that derive a clause to ``records``, and the derived clauses to ``known``.

    Where unit propagation is stuck, the clause is first derived with one more literal.
    """
    false = set(clause)
    hints = []
    while True:
        # For each known clause that has no true literal: its position, and its open literals.
        left = [
            (k, other - false)
            for k, other in enumerate(known)
            if all(-literal not in false for literal in other)
        ]
        assert left, "the clauses have a solution"
        k, literals = min(left, key=lambda pair: len(pair[1]))
        if len(literals) > 1:
            _derive([*clause, min(literals)], known, records)
            _derive(clause, known, records)
            return
        hints.append(k)
        if not literals:
            records.append(["step", clause, hints])
            known.append(set(clause))
            return
        false.add(-min(literals))


def write(place, data, records):
    """Write the two files into a folder. The statement may be given as its text."""
    (place / files.STATEMENT).write_text(data if isinstance(data, str) else json.dumps(data))
    lines = "".join(json.dumps(record) + "\n" for record in records)
    (place / files.PROOF).write_bytes(gzip.compress(lines.encode()))

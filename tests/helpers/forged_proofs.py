"""Small proofs in the exported format, made without the prover, and a checker with one test removed."""

import gzip
import json
import sys
from contextlib import ExitStack, contextmanager
from itertools import combinations
from unittest.mock import patch

from sage_matcolor.checker import basics, cases, folder
from sage_matcolor.checker.clauses import Clauses
from sage_matcolor.checker.statement import Statement


@contextmanager
def without(message):
    """The test that fails with this message is not made."""
    require = basics.require
    with ExitStack() as stack:
        for name, module in list(sys.modules.items()):
            if name.startswith(folder.__package__) and hasattr(module, "require"):
                lenient = lambda holds, fault: fault == message or require(holds, fault)  # noqa: E731
                stack.enter_context(patch.object(module, "require", lenient))
        yield


def statement(n, claim, *, other=(), conditions=(), **hypotheses):
    """About one unknown matroid. A number for the claim is the reference of a condition."""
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
    return [sum(1 << x for x in B) for B in combinations(range(n), rank)]


def true(data, bases, *plan, lists=()):
    """The plan has the divisions, and for each case a tuple of reasons. The steps are added here."""
    read, plan = Statement(data), iter(plan)

    def records(case):
        if isinstance(item := next(plan), tuple):
            return [["refutation"], *_refutation(Clauses(read, case, False), item)]
        return [item, *(r for own in cases.divided(read, case, *item) for r in records(own))]

    start = ["sage_matcolor proof", 1, True, [bases], [], list(lists)]
    return data, [start, [False], *records(cases.whole_case(read))]


def false(data, bases, *reason, edges=(), lists=()):
    return data, [["sage_matcolor proof", 1, False, [bases], list(edges), list(lists)], *reason]


def _refutation(clauses, reasons):
    sets = range(1 << clauses.n) if clauses.n <= 4 else ()
    standard = [
        *(["hypotheses"], *[["rank", 0]] * bool(sets)),
        *(["subset", 0, S, x] for S in sets for x in basics.members(S)),
        *(["augment", 0, S, T] for S in sets for T in sets if T.bit_count() == S.bit_count() + 1),
    ]
    records, known = [], []
    for kind, *rest in [*standard, *reasons]:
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
    """By unit propagation, after trying both values of a variable if that is not enough."""
    false, hints = set(clause), []
    while True:
        left = [
            (k, own - false) for k, own in enumerate(known) if all(-x not in false for x in own)
        ]
        assert left, "the clauses have a solution"
        k, literals = min(left, key=lambda pair: len(pair[1]))
        if len(literals) > 1:
            _derive([*clause, min(literals)], known, records)
            return _derive(clause, known, records)
        hints.append(k)
        if not literals:
            records.append(["step", clause, hints])
            return known.append(set(clause))
        false.add(-min(literals))


def write(place, data, records):
    (place / folder.STATEMENT).write_text(data if isinstance(data, str) else json.dumps(data))
    lines = "".join(json.dumps(record) + "\n" for record in records)
    (place / folder.PROOF).write_bytes(gzip.compress(lines.encode()))

"""Statements that have no answer in any matroid, or that ask for nothing."""

import pytest

from sage_matcolor import (
    AnyGraph,
    AnyLists,
    AnyMatroid,
    CapacitatedPartitionMatroid,
    all_counterexamples,
    arrange,
    check_all_matroids,
    pack,
)

ONE_PART = CapacitatedPartitionMatroid([range(3)])
ALL = [0, 1, 2]


def cells(candidates, lines, **uses):
    return {"question": arrange, "cells": dict(enumerate(candidates)), "lines": lines, **uses}


#: The rank of the unknown on 0, 1, 2, the other arguments, and the number of counterexamples. The
#: loopless matroids are U(1, 3), U(2, 3), U(3, 3), and three with one parallel pair. They make 4
#: orbits, and 5 if the statement tells one element from the others.
STATEMENTS = {
    "a line above the rank": (1, cells([ALL, ALL], [[0, 1]]), 1),
    "more cells than elements": (None, cells([ALL] * 4, [[0, 1]]), 4),
    "too few cells to use all": (None, cells([ALL] * 2, [[0, 1]], min_uses=1), 4),
    "one candidate for two cells": (None, cells([[0], [0]], [[0, 1]]), 5),
    "a cell without candidates": (None, cells([[], ALL], [[0, 1]]), 4),
    "no cells to use all": (None, cells([], [], min_uses=1), 4),
    "no cells": (None, cells([], []), 0),
    "no lines": (None, cells([ALL], []), 0),
    "no lines and too many cells": (None, cells([ALL] * 4, []), 4),
    "an empty line": (None, cells([ALL], [[]]), 0),
    "too many sets": (None, {"question": pack, "count": 2, "size": 2}, 4),
    "a set above the rank": (2, {"question": pack, "count": 1, "size": 3}, 2),
    "no sets": (None, {"question": pack, "count": 0, "size": 2}, 0),
    "a conflict in one color": (None, {"max_colors": 1, "conflicts": [(1, 2)]}, 5),
    "too few colors for the rank": (1, {"max_colors": 2}, 1),
    "too few colors for the lists": (None, {"max_colors": 1, "lists": {0: [0], 1: [1], 2: [1]}}, 5),
    "a class above the rank": (2, {"sizes": [3]}, 2),
    "too few colors for any lists": (1, {"lists": AnyLists(2, 2)}, 1),
    "too few colors for any graph": (1, {"max_colors": 2, "conflicts": AnyGraph(3, 1)}, 2),
    "a false claim": (None, {"claim": False}, 4),
    "a true claim": (None, {"claim": True}, 0),
}


@pytest.mark.parametrize("name", STATEMENTS)
def test_the_counterexamples_are_those_that_are_known(name):
    rank, arguments, count = STATEMENTS[name]
    M = AnyMatroid(3, rank)
    verdict, listed = check_all_matroids(M, **arguments), list(all_counterexamples(M, **arguments))
    assert (verdict.holds(), len(listed)) == (count == 0, count)
    assert all(own.verify() and own.explain() for own in [verdict, *listed[:1]])
    assert len(list(all_counterexamples(M, **arguments, freest=True))) == (
        count if "any graph" in name else min(count, 1)
    )


def test_a_given_matroid_that_allows_no_arrangement():
    assert (
        len(list(all_counterexamples(AnyMatroid(3), ONE_PART, **cells([ALL] * 2, [[0, 1]])))) == 4
    )

"""Faults hide where two options meet."""

from collections import Counter

import pytest
from fuzz import options as together
from helpers.session import needs_catalog


@pytest.mark.parametrize("block", range(2))
def test_1500_questions_with_their_options_drawn_together(block):
    seen = Counter()
    for seed in range(750 * block, 750 * block + 750):
        try:
            seen[together.check(seed)] += 1
        except Exception as error:
            error.add_note(f"together.check({seed})")
            raise
    assert {name for name, _ in seen} == {ask.__name__ for ask in together.QUESTIONS}
    assert len(seen) >= 12, seen


@pytest.mark.parametrize("block", range(2))
def test_800_objectives_with_their_options_drawn_together(block):
    from fuzz import objectives

    seen = Counter(map(objectives.check, range(400 * block, 400 * block + 400)))
    balances = {"max_min", "min_max", "max_min with None", "min_max with None"}
    assert {kind for kind, _ in seen} == {"costs", "cells", "fraction", *balances}
    assert {"no", "DualBound", "ExhaustiveBound", "cases"} <= {answer for _, answer in seen}, seen


@needs_catalog()
@pytest.mark.parametrize("block", range(2))
def test_600_statements_against_the_catalog(block):
    from fuzz import statements as catalog

    seen = Counter(map(catalog.check, range(300 * block, 300 * block + 300)))
    assert len(seen) == 9 and min(seen.values()) >= 5, seen


@needs_catalog()
@pytest.mark.parametrize("block", range(2))
def test_300_statements_with_conditions_graphs_and_lists(block):
    from fuzz import conditions

    seen = Counter(map(conditions.check, range(150 * block, 150 * block + 150)))
    assert all(seen[answer] >= 5 for answer in (True, False, None, "listed")), seen


def test_proofs_within_proofs_pass_the_checker():
    from fuzz import nested_proofs

    kinds = {type(nested_proofs.check(seed)).__name__ for seed in range(60)}
    assert len(kinds) >= 8, kinds


def test_seeds_that_once_failed():
    """They have cliques of mixed reasons in disjoint lines, and matrices that Sage has pivoted."""
    from fuzz import objectives

    answers = [*map(together.check, [1002418, 1016900])]
    answers += map(objectives.check, [1000047, 1001461, 1012230])
    assert [answer for _, answer in answers].count("no") >= 2

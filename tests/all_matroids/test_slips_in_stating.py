"""Slips between the user's call and statement.json, each of which turns the answer round.

Either the export is rejected, or the printed theorem differs from the one that is spelled out here.
"""

from unittest.mock import patch

import pytest

from sage_matcolor import (
    AnyGraph,
    AnyMatroid,
    CapacitatedPartitionMatroid,
    at_least,
    check_all_matroids,
    has_exchange_path,
    has_path,
)
from sage_matcolor.all_matroids.language import conditions, paths
from sage_matcolor.all_matroids.language.ranks import RankSum
from sage_matcolor.all_matroids.prover.statement import UnknownGraph
from sage_matcolor.all_matroids.stating import arguments, gates, given


def with_arguments(owner, name, change):
    """The patch by which a function gets changed arguments."""
    original = getattr(owner, name)
    return patch.object(owner, name, lambda *given: original(*change(*given)))


def with_result(owner, name, change):
    """The patch by which a function returns a changed result."""
    original = getattr(owner, name)
    return patch.object(owner, name, lambda *given: change(original(*given)))


def of_rank_2(claim, **hypotheses):
    M = AnyMatroid(4, 2, **hypotheses)
    return check_all_matroids(M, claim=claim(M))


def submodular_strictly():
    return of_rank_2(lambda M: M.rank({0, 1}) + M.rank({1, 2}) > M.rank({0, 1, 2}) + M.rank({1}))


def by_exchanges():
    """The one exchange leads to {0, 2}, which need not be a basis."""
    return of_rank_2(
        lambda M: has_exchange_path({0, 1}, {0, 2}, {2}, M.is_basis), independent=[[0, 1]]
    )


def by_listed_states():
    def steps(S):
        return [(0, 2)]

    return of_rank_2(lambda M: has_path((0, 1), (0, 2), steps, M.is_basis), independent=[[0, 1]])


def with_repeats():
    def claim(M):
        return at_least(2, [M.is_basis({0, 1}), M.is_basis({0, 1}), M.is_basis({2, 3})])

    return of_rank_2(claim, independent=[[0, 1]])


def with_false():
    return of_rank_2(lambda M: M.is_basis({0, 1}) | False)


def with_a_given_matroid():
    parts = CapacitatedPartitionMatroid([[0, 1], [2]])
    return check_all_matroids(AnyMatroid(3, 3), parts, max_colors=1)


def with_a_graph():
    return check_all_matroids(conflicts=AnyGraph(3, 2), max_colors=2)


def greater_or_equal(total, sign, other):
    return total, ">=" if sign == ">" else sign, other


def as_at_the_start(needs):
    return [needs[0]] * len(needs)


def with_the_needs_of_the_start():
    """The search for states gives each the condition of the first."""
    run = paths._StateSearch.run

    def slipping(search, *given):
        run(search, *given)
        search.needs = as_at_the_start(search.needs)

    return patch.object(paths._StateSearch, "run", slipping)


def without_repeats(parts):
    return list({id(part): part for part in parts}.values())


def true_for_false(value):
    return True if value is False else value


def without_a_circuit():
    return with_result(given, "_minimal_sets_that_fail", lambda circuits: circuits[1:])


RANK_2 = """\
Let E be the set {0, 1, 2, 3} of 4 elements.
Let M be any matroid of rank 2 on E, such that
- it has no loop
"""
WITH_A_BASIS = RANK_2 + "- these sets are independent in it: {0, 1}\n"
THEOREMS = {
    submodular_strictly: RANK_2
    + "Claim: rank({0, 1}) + rank({1, 2}) > rank({0, 1, 2}) + rank({1}).",
    by_listed_states: WITH_A_BASIS
    + """\
Claim: a path leads from state 0 to a goal, and all its states are open, where
  - state 0, labelled (0, 1), leads to the states {1}, and is open if and only
          if {0, 1} is a basis of M
  - state 1, labelled (0, 2), is a goal, leads to the states {}, and is open if
          and only if {0, 2} is a basis of M.""",
    with_repeats: WITH_A_BASIS
    + """\
Claim: at least 2 of these hold:
  - counted 2 times: {0, 1} is a basis of M
  - {2, 3} is a basis of M.""",
    with_false: RANK_2 + "Claim:\n  {0, 1} is a basis of M, or\n  false.",
    with_a_given_matroid: """\
Let E be the set {0, 1, 2} of 3 elements.
Let M be any matroid of rank 3 on E, such that
- it has no loop
Call a subset of E usable if
- it is independent in M
- it has at most 1 element of {0, 1} (this is given matroid 1)
Claim: E has a coloring with at most 1 color, whose classes are usable.""",
    with_a_graph: """\
Let E be the set {0, 1, 2} of 3 elements.
Let G be any simple graph on E with no degree above 2.
Call a subset of E usable if
- no two of its elements are adjacent in G
Claim: E has a coloring with at most 2 colors, whose classes are usable.""",
}

#: Slips in what the prover gets, while the file has what the user wrote.
IN_THE_EXPANSION = {
    "> is read as >=": (
        submodular_strictly,
        with_arguments(RankSum, "_expanded", greater_or_equal),
    ),
    "the conditions of exchanges are on the wrong states": (
        by_exchanges,
        with_the_needs_of_the_start(),
    ),
    "the conditions of a path are on the wrong states": (
        by_listed_states,
        with_arguments(
            gates._GateBuilder,
            "_gate",
            lambda builder, condition, parts: (
                builder,
                condition,
                as_at_the_start(parts) if condition._kind == "path" else parts,
            ),
        ),
    ),
    "repeats are dropped": (
        with_repeats,
        with_arguments(
            gates._GateBuilder,
            "_counting_gate",
            lambda builder, needed, parts: (builder, needed, list(set(parts))),
        ),
    ),
    "False is read as True": (
        lambda: of_rank_2(lambda M: False),
        with_arguments(gates, "constant", lambda holds: (True,)),
    ),
}
#: Slips that come before the file and the prover part ways.
IN_THE_READING = {
    "> is read as >=": (
        submodular_strictly,
        with_arguments(RankSum, "_compared", greater_or_equal),
    ),
    "the conditions of a path are on the wrong states": (
        by_listed_states,
        with_the_needs_of_the_start(),
    ),
    "repeats are dropped": (with_repeats, with_result(conditions, "_read_parts", without_repeats)),
    "False is read as True": (with_false, with_result(conditions, "as_condition", true_for_false)),
    "a given circuit is left out": (with_a_given_matroid, without_a_circuit()),
    "a degree is one too low": (
        with_a_graph,
        patch.object(
            arguments, "UnknownGraph", lambda vertices, degree: UnknownGraph(vertices, degree - 1)
        ),
    ),
}


@pytest.mark.parametrize("slip", IN_THE_EXPANSION)
def test_the_export_rejects_a_slip_in_the_expansion(slip, tmp_path):
    ask, planted = IN_THE_EXPANSION[slip]
    right = ask()
    assert right.verify()
    with planted:
        wrong = ask()
        assert wrong.holds() != right.holds() and wrong.theorem() == right.theorem()
        fault = "are not those of the statement" if wrong else "holds for the counterexample"
        with pytest.raises(ValueError, match=fault):
            wrong.export(tmp_path / "proof")
    assert not list(tmp_path.iterdir())


@pytest.mark.parametrize("slip", IN_THE_READING)
def test_the_theorem_shows_a_slip_in_the_reading(slip):
    ask, planted = IN_THE_READING[slip]
    right = ask()
    assert right.theorem() == THEOREMS[ask]
    with planted:
        wrong = ask()
        assert wrong.holds() != right.holds()
        assert wrong.theorem() != THEOREMS[ask]

"""The prover's isomorphism tests, against trying every permutation."""

from itertools import combinations, permutations
from random import Random

from sage_matcolor.all_matroids.prover.conditions import AtLeast, Conditions, Independent, PathGate
from sage_matcolor.all_matroids.prover.isomorphism import isomorphism_of_families
from sage_matcolor.all_matroids.prover.symmetry import FamiliesUpToSymmetry, Structure

N = 5
PAIRS = [(1 << x) | (1 << y) for x, y in combinations(range(N), 2)]
PERMUTATIONS = list(permutations(range(N)))


def moved(permutation, family):
    return frozenset(sum(1 << permutation[x] for x in range(N) if S >> x & 1) for S in family)


def test_an_isomorphism_of_families_is_found_just_if_there_is_one():
    random = Random(0)
    answers = set()
    for _ in range(60):
        ours = random.sample(PAIRS, 4)
        theirs = random.sample(PAIRS, 4)
        exists = any(moved(p, ours) == set(theirs) for p in PERMUTATIONS)
        found = isomorphism_of_families(N, ours, theirs)
        assert (found is not None) == exists
        assert found is None or moved(found, ours) == set(theirs)
        answers.add(exists)
    assert answers == {False, True}


def assert_forms_tell_the_orbits(structure, group):
    forms = FamiliesUpToSymmetry(structure)
    families = list(combinations(PAIRS, 2))
    by_form = [forms.form([family]) for family in families]
    by_orbit = [frozenset(moved(p, family) for p in group) for family in families]
    assert len(set(by_form)) == len(set(by_orbit)) == len(set(zip(by_form, by_orbit, strict=True)))


def test_forms_tell_the_orbits_under_the_symmetries_of_a_family():
    group = [p for p in PERMUTATIONS if {p[0], p[1]} == {0, 1}]
    assert_forms_tell_the_orbits(Structure(N, [[0b11]], Conditions()), group)


def test_a_part_that_counts_twice_is_not_swapped_with_one_that_counts_once():
    gates = (*(Independent(0, 1 << x) for x in range(3)), AtLeast(2, (1, 1, 2, 3)))
    group = [p for p in PERMUTATIONS if p[0] == 0 and {p[1], p[2]} == {1, 2}]
    assert_forms_tell_the_orbits(Structure(N, [], Conditions(gates, claim=4)), group)


def test_the_steps_of_a_path_keep_their_direction():
    """Without their directions, the steps 0 → 1 → 2 → 0 would let the elements 1 and 2 be swapped."""
    cycle = PathGate((1, 2, 3), ((0, 1), (2,), (0,)), frozenset([1, 2]), None, ("a", "b", "c"))
    gates = (*(Independent(0, 1 << x) for x in range(3)), cycle)
    group = [p for p in PERMUTATIONS if p[:3] == (0, 1, 2)]
    assert_forms_tell_the_orbits(Structure(N, [], Conditions(gates, claim=4)), group)

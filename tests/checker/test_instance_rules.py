"""The rules of the checker of one instance, against brute force on random tiny instances."""

from collections import Counter

from fuzz import instance_rules
from helpers.instance_statements import RECORDS


def test_each_accepted_fact_holds_in_all_solutions():
    accepted = sum(map(instance_rules.check_seed, range(500)), Counter())
    assert accepted.keys() == RECORDS | {"solutions"}

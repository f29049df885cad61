"""The checker's ranks from exported definitions, against Sage's own rank functions."""

import json
from itertools import combinations
from random import Random

from helpers.random_matroids import KINDS, kinds

from sage_matcolor.adapters import adapt
from sage_matcolor.adapters.exported import exported_definition
from sage_matcolor.checker.one_instance.definitions.reading import read_matroid
from sage_matcolor.support.labels import sorted_labels


def through_a_file(M, labels):
    """Return the definition of M on these labels as a file gives it back, and its matroid."""
    data = json.loads(json.dumps(exported_definition(adapt(M), labels)))
    return data, read_matroid(data, len(labels))


def all_subsets(n):
    return [list(X) for size in range(n + 1) for X in combinations(range(n), size)]


def assert_same_ranks(M, labels=None, samples=60):
    """Compare on all subsets of a few labels, and else on random ones. Return the definition."""
    labels = sorted_labels(M.groundset()) if labels is None else labels
    n, random = len(labels), Random(0)
    data, matroid = through_a_file(M, labels)
    most = min(n, M.full_rank() + 2)
    drawn = (random.sample(range(n), random.randint(0, most)) for _ in range(samples))
    for X in all_subsets(n) if n <= 7 else [*drawn, list(range(n))]:
        random.shuffle(X)
        assert matroid.rank(X) == M.rank([labels[x] for x in X]), (data, X)
    order = random.sample(range(n), max(0, n - 1))
    lengths = range(0, n, 1 + n // 10)
    assert matroid.prefix_ranks(order, lengths) == [matroid.rank(order[:k]) for k in lengths]
    text = "\n".join(matroid.described([f"e{x}" for x in range(n)]))
    assert matroid.summary().isprintable() and text
    return data


@kinds()
def test_every_kind_whole_and_restricted(kind):
    random = Random(kind)
    assert_same_ranks(KINDS[kind](7, random), random.sample(range(7), 7))
    assert_same_ranks(KINDS[kind](9, random), random.sample(range(9), 6))

"""Deep and long inputs, and refusals past the limits, under a cap on memory and time."""

import gc

import pytest
from helpers.session import capped

from sage_matcolor import color, examples
from sage_matcolor.core.model.partial import PartialColoring

REFUSAL = """
def refusal(call, *arguments, **options):
    try:
        call(*arguments, **options)
    except (ValueError, SearchLimitError) as error:
        print(type(error).__name__, error)
"""

CASES = {
    "a laminar family 2,000 deep": (
        """
L = LaminarMatroid(range(2001), ((range(k), (k + 2) // 3) for k in range(2, 2002)))
P = CapacitatedPartitionMatroid([x, x + 1][: 2001 - x] for x in range(0, 2001, 2))
print(len(color(L)), len(color(L, P)), chromatic_number(partition_reduction(L)) <= 4,
      sage.loads(sage.dumps(L)) == L)
""",
        "3 3 True True",
    ),
    # Sage takes quadratic time to make its own matroid of a graph, so that one is smaller.
    "a long path": (
        """
for matroid_of, n in (sage.Matroid, 8000), (CycleMatroid, 60_000):
    path, cycle = sage.graphs.PathGraph(n + 1), sage.graphs.CycleGraph(n)
    M = matroid_of(path)
    print(len(color(M)), len(color(matroid_of(cycle))), len(partition_reduction(M).parts()))
print(len(color(conflicts=path)))
""",
        "1 2 8000\n1 2 60000\n2",
    ),
    "the exact solver's model": (
        """
from dataclasses import replace
from sage_matcolor.core.basics import settings

# The searches cannot succeed here, so they may as well give up soon.
settings.DEFAULT = replace(settings.DEFAULT, openings_in_budget=1, budgets_for_wanted=1)
G = sage.graphs.MycielskiGraph(5)
P = CapacitatedPartitionMatroid([x] for x in range(70_000))
refusal(chromatic_number, P, conflicts=G)
""",
        "SearchLimitError the optimum is not decided, because the search gave up, and the exact "
        "solver takes at most 250,000 pairs",
    ),
    "the digraph": (
        """
refusal(edmonds_digraph, sage.matroids.Uniform(2, 3), {}, 10**12)
refusal(edmonds_digraph, sage.matroids.Uniform(2, 10**4), {}, 2)
""",
        "colors is too large: it is built only where it cannot have more than about 4,000,000 arcs"
        "\nValueError the digraph of 10,000 elements",
    ),
    "huge numbers of colors": (
        """
U = sage.matroids.Uniform(2, 5)
print(len(list(coloring_steps(U, U, num_colors=10**15))), len(color(U, U, max_colors=10**15)))
""",
        "5 3",
    ),
    "the plots": (
        """
c = color(sage.Matroid(sage.graphs.Grid2dGraph(100, 100)))
refusal(c.plot, "graph")
print(len(c.plot()) < 200)
""",
        'it shows at most 5,000 edges, and there are 19,800; view="classes" suits any result\nTrue',
    ),
}


@pytest.mark.parametrize("case", CASES)
def test_under_a_cap(case):
    code, expected = CASES[case]
    assert expected in capped(REFUSAL + code, seconds=120)


def test_a_result_keeps_no_state_of_a_search():
    def searches():
        gc.collect()
        return sum(type(thing) is PartialColoring for thing in gc.get_objects())

    before = searches()
    coloring = color(examples.random_rota_trees(12))
    assert searches() <= before and "displacing" in coloring.explain()

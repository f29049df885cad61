"""Each named conjecture against its plain definition, on real matroids.

A true statement passes with any condition left out. So each function is stopped where it calls
``check_all_matroids``, and its question is asked of real matroids, with and without the hypotheses.
"""

import inspect
from functools import cache
from itertools import combinations, pairwise, permutations, product
from random import Random

import pytest
from helpers.brute_force import density, fewest_colors, subsets
from helpers.session import NAMES, sage

import sage_matcolor as sm
from sage_matcolor import conjectures
from sage_matcolor.all_matroids import calls as all_matroids


def grid(rows, columns):
    return [[(i, j) for j in range(columns)] for i in range(rows)]


def is_free(M, X):
    return M.rank(X := list(X)) == len(X)


def rainbow(ground):
    return sm.CapacitatedPartitionMatroid.from_function(ground, lambda e: e[0])


def has_colors(count, *matroids):
    return fewest_colors(matroids) <= count


def in_rows(M, rows):
    """Whether the rows can be ordered so that the columns are independent."""
    return any(
        all(is_free(M, (row[j] for row in order if j < len(row))) for j in range(len(order[0])))
        for order in product(*map(permutations, rows))
    )


def in_a_cycle(M, orders, r):
    return any(
        all(is_free(M, (2 * order)[i : i + r]) for i in range(len(order))) for order in orders
    )


def kahn(M):
    return any(
        all(is_free(M, line) for line in ((a, b), (c, d), (a, c), (b, d)))
        for a, b, c, d in product(*([(i, j, 0), (i, j, 1)] for i in (0, 1) for j in (0, 1)))
    )


def double_cover(M, N):
    common = [X for X in combinations(range(4), 2) if is_free(M, X) and is_free(N, X)]
    return any(
        sorted(sum(four, ())) == sorted([0, 1, 2, 3] * 2) for four in product(common, repeat=4)
    )


def rainbow_cover(M):
    bases = [set(X) for X in product((0, 1), (2, 3), (4, 5)) if is_free(M, X)]
    return any(len(A | B | C) == 6 for A, B, C in product(bases, repeat=3))


def transversal(M):
    cells = (list(enumerate(p)) for p in permutations(range(3)))
    return any(is_free(M, pair) for whole in cells for pair in combinations(whole, 2))


def are_bases(M, sets):
    return all(M.is_basis(X) for X in sets)


ARRAY = grid(3, 3) + [list(column) for column in zip(*grid(3, 3), strict=True)]
SHAPE = [[(0, 0), (0, 1), (0, 2)], [(1, 0), (1, 1)], [(2, 0)]]
#: The arguments; the hypotheses on each matroid; the conclusion.
DEFINITIONS = {
    "alternating_path": (
        (3,),
        lambda M: are_bases(M, [range(3), range(3, 6)]),
        lambda M: any(
            all(
                any({*pair} <= C for pair in pairwise(sum(zip(A, B, strict=True), ())))
                for C in M.circuits()
            )
            for A in permutations(range(3))
            for B in permutations(range(3, 6))
        ),
    ),
    "many_matroids": ((5, 2, 2), lambda M: density(M) <= 2, lambda M, N: has_colors(4, M, N)),
    "rota": ((2,), lambda M: are_bases(M, grid(2, 2)), lambda M: in_rows(M, grid(2, 2))),
    "generalized_rota": (
        (2, 3),
        lambda M: are_bases(M, grid(3, 2)),
        lambda M: has_colors(3, M, rainbow(M.groundset())),
    ),
    "chow": (
        (2, [2, 2]),
        lambda M: M.rank() == 2 and density(M) <= 3 and are_bases(M, grid(2, 2)),
        lambda M: has_colors(3, M, rainbow(M.groundset())),
    ),
    "paper_bound": (
        ([2, 2, 1], 2),
        lambda M: density(M) <= 2,
        lambda M: has_colors(3, M, rainbow(M.groundset())),
    ),
    "aharoni_berger": ((5, 2, 2), lambda M: density(M) <= 2, lambda M, N: has_colors(3, M, N)),
    "rainbow_cover": ((3,), lambda M: M.rank() == 3 and density(M) <= 2, rainbow_cover),
    "double_cover": ((2,), lambda M: M.rank() == 2 and density(M) <= 2, double_cover),
    "gabow": (
        (3,),
        lambda M: are_bases(M, [range(3), range(3, 6)]),
        lambda M: in_a_cycle(
            M, (A + B for A in permutations(range(3)) for B in permutations(range(3, 6))), 3
        ),
    ),
    "kajitani_ueno_miyano": (
        (5, 3),
        lambda M: M.rank() == 3 and all(3 * len(X) <= 5 * M.rank(X) for X in subsets(range(5))),
        lambda M: in_a_cycle(M, permutations(range(5)), 3),
    ),
    "aharoni_kotlar_ziv": ((3,), lambda M: are_bases(M, ARRAY), transversal),
    "wide_partition": (
        ([3, 2, 1],),
        lambda M: all(is_free(M, row) for row in SHAPE),
        lambda M: in_rows(M, SHAPE),
    ),
    "kahn": (
        (2,),
        lambda M: are_bases(M, ([(i, j, 0), (i, j, 1)] for i in (0, 1) for j in (0, 1))),
        kahn,
    ),
}

#: Those with conditions, graphs or lists, which the tests at the end compare with their definitions.
OTHER_SIZES = {
    "white": [(3, 2)],
    "hamidoune": [(3, 3)],
    "kotlar_ziv": [(3, 2)],
    "base_orderable": [(2,)],
    "list_coloring": [(2,)],
    "strong_coloring": [(4, 1)],
    "matroid_and_graph": [(4, 1)],
}


def stated(name, monkeypatch):
    """The matroids, the question and its arguments, as the function passes them."""
    for module in conjectures, all_matroids:
        monkeypatch.setattr(module, "check_all_matroids", lambda *M, **options: (M, options))
    matroids, options = getattr(conjectures, name)(*DEFINITIONS[name][0])
    matroids = matroids[0] if isinstance(matroids[0], list) else matroids
    monkeypatch.undo()
    del options["name"]
    return matroids, options.pop("question", sm.color), options


@cache
def nonzero_vectors(rank, p):
    return [v for v in product(range(min(5, p)), repeat=rank) if any(v)]


def is_independent_modulo(p, vectors):
    """By Gaussian elimination, which is quicker than to make a Sage matrix."""
    rows = list(vectors)
    while rows:
        row = rows.pop()
        pivot = next((j for j, entry in enumerate(row) if entry % p), None)
        if pivot is None:
            return False
        rows = [
            [a * row[pivot] - b * other[pivot] for a, b in zip(other, row, strict=True)]
            for other in rows
        ]
    return True


@cache
def with_bases(ground, bases):
    """One object for equal matroids, so that a test can skip those that it has seen."""
    return sage.Matroid(groundset=ground, bases=bases)


def some_matroid(ground, random):
    """Loopless, with few different vectors or with many."""
    rank, p = random.choice([1, 2, 2, 2, 3, 3, 3]), random.choice([2, 3, 31])
    pool = random.choices(nonzero_vectors(rank, p), k=random.choice([2, 3, 5, 40]))
    weights = [random.random() ** random.choice([0, 4]) for _ in pool]
    ground = tuple(sorted(ground))
    vector = dict(zip(ground, random.choices(pool, weights, k=len(ground)), strict=True))
    for size in range(rank, 0, -1):
        bases = [
            X for X in combinations(ground, size) if is_independent_modulo(p, map(vector.get, X))
        ]
        if bases:
            return with_bases(ground, tuple(bases))
    raise AssertionError("no vector is zero")


def meets(M, unknown):
    """The hypotheses that the function has stated."""
    own, labels = unknown._unknown, unknown._ground.elements
    given = ([e for x, e in enumerate(labels) if S >> x & 1] for S in own.independent)
    return (
        own.rank in (None, M.rank())
        and all(is_free(M, X) for X in given)
        and (
            not own.colorable
            or all(len(X) <= own.colorable * int(M.rank(X)) for X in subsets(labels))
        )
    )


@pytest.mark.parametrize("name", DEFINITIONS)
def test_the_statement_is_the_definition(name, monkeypatch):
    matroids, question, options = stated(name, monkeypatch)
    _, hypotheses, conclusion = DEFINITIONS[name]
    random, seen, tried = Random(name), set(), set()
    for _ in range(250):
        real = [
            some_matroid(M.groundset(), random) if isinstance(M, sm.AnyMatroid) else M
            for M in matroids
        ]
        if (key := tuple(map(id, real))) in tried:
            continue
        tried.add(key)
        drawn = [(M, own) for M, own in zip(real, matroids, strict=True) if M is not own]
        assert all(meets(M, own) == hypotheses(M) for M, own in drawn)
        try:
            question(*real, **options)
            succeeds = True
        except (sm.NotColorableError, sm.NotPackableError, sm.NotArrangeableError):
            succeeds = False
        assert succeeds == conclusion(*(M for M, _ in drawn))
        seen |= {("conclusion", succeeds), ("hypotheses", hypotheses(drawn[0][0]))}
    assert len(seen) == 4, seen


@pytest.mark.parametrize("name", DEFINITIONS)
def test_the_statement_is_false_without_its_hypotheses(name, monkeypatch):
    matroids, question, options = stated(name, monkeypatch)
    weaker = [sm.AnyMatroid(M.groundset()) if isinstance(M, sm.AnyMatroid) else M for M in matroids]
    verdict = sm.check_all_matroids(*weaker, question=question, **options)
    assert not verdict and not DEFINITIONS[name][2](*verdict.counterexamples())


@pytest.mark.parametrize("name", dir(conjectures))
def test_the_source_runs_at_a_prompt(name):
    from sage.repl.preparse import preparse

    names = {**NAMES, **{public: getattr(sm, public) for public in sm.__all__}}
    released, size = getattr(conjectures, name), (DEFINITIONS | OTHER_SIZES)[name][0]
    exec(preparse(inspect.getsource(released)), names)
    copy, original = eval(preparse(f"{name}{size}"), names), released(*size)
    checked = [own.explain().split("\nThe statement is described")[0] for own in (copy, original)]
    assert copy == original and checked[0] == checked[1]


def distance(M, start, is_goal, moves):
    """The fewest exchanges, by way of splits into two bases."""
    seen = level = {frozenset(start)}
    for steps in range(30):
        level = {S for S in level if are_bases(M, [S, M.groundset() - S])}
        if any(map(is_goal, level)):
            return steps
        level = {
            S - {a} | {b} for S in level for a in S for b in M.groundset() - S if moves(a, b)
        } - seen
        seen = seen | level
    return 99


def is_orderable(M):
    def is_exchange(a, b):
        return are_bases(M, [{0, 1, 2, b} - {a}, {3, 4, 5, a} - {b}])

    return any(all(map(is_exchange, range(3), p)) for p in permutations(range(3, 6)))


CLAIMS = {
    ("white", 3, 2): lambda M: distance(M, range(3), {2, 3, 4}.__eq__, lambda a, b: True) < 99,
    ("white", 3, 2, 2): lambda M: distance(M, range(3), {2, 3, 4}.__eq__, lambda a, b: True) <= 2,
    ("hamidoune", 3, 3): lambda M: distance(M, range(3), {3, 4, 5}.__eq__, lambda a, b: True) <= 3,
    ("kotlar_ziv", 3, 2): lambda M: (
        distance(M, range(3), {0, 1}.isdisjoint, lambda a, b: a < 2 < b) < 99
    ),
    ("base_orderable", 3): is_orderable,
}


@pytest.mark.parametrize("call", CLAIMS, ids=str)
def test_a_claimed_condition_is_its_definition(call):
    statement = getattr(conjectures, call[0])(*call[1:])._statement
    conditions, random, seen = statement.conditions, Random(0), set()
    different = {id(M): M for M in (some_matroid(range(6), random) for _ in range(400))}
    for M in (M for M in different.values() if M.rank() == 3):
        holds = conditions.values(lambda k, S, M=M: M.rank([x for x in range(6) if S >> x & 1]))
        assert holds(conditions.claim) == CLAIMS[call](M)
        seen.add(CLAIMS[call](M))
    assert seen == {True, False}


def test_counterexamples_with_graphs_and_lists_by_brute_force():
    instance = conjectures.strong_coloring(8, 2, max_colors=3).instance()
    assert fewest_colors(instance["matroids"], instance["conflicts"]) > 3
    for instance, degree in (
        (conjectures.matroid_and_graph(6, 1).instance(), 1),
        (
            sm.examples.degree_two_obstruction(),
            2,
        ),
    ):
        matroids, G = instance["matroids"], instance["conflicts"]
        assert max(G.degree()) <= degree and density(*matroids) <= 2 * degree < fewest_colors(
            matroids, G
        )
    instance = conjectures.list_coloring(2, max_colors=2).instance()
    assert fewest_colors(instance["matroids"], lists=instance["lists"]) == 3


def test_the_known_obstruction_refutes_list_coloring_as_it_is_stated(monkeypatch):
    """The search for a counterexample of this size is in the benchmarks."""
    instance = sm.examples.list_obstruction()
    matroids, lists = instance["matroids"], instance["lists"]
    assert fewest_colors(matroids, lists=lists) is None
    assert {*map(len, lists.values())} == {2} and len(set().union(*lists.values())) == 3

    monkeypatch.setattr(conjectures, "check_all_matroids", lambda *M, **options: (M, options))
    unknowns, options = conjectures.list_coloring(5)
    assert options.keys() == {"name", "lists"} and options["lists"] == sm.AnyLists(2, 3)
    first, second = sm.color(*matroids)
    number = {e: x for x, e in enumerate([*first, *second])}
    for M, unknown in zip(matroids, unknowns, strict=True):
        bases = [[number[e] for e in B] for B in M.bases()]
        assert meets(sage.Matroid(groundset=range(10), bases=bases), unknown)

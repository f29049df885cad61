"""Statements with conditions, unknown graphs and unknown lists, decided with Sage's catalog.

``python -m fuzz.conditions MINUTES FIRST_SEED`` goes on with new seeds.
"""

import sys
from contextlib import ExitStack
from functools import cache
from itertools import combinations, permutations, product
from random import Random

from helpers.brute_force import subsets
from helpers.session import sage

import sage_matcolor as sm
from fuzz import options as together
from fuzz.statements import bits, draw_hypotheses, meeting, switched


class Plain:
    """A labelled matroid of the catalog, with each method by its definition."""

    def __init__(self, n, sets):
        self.sets, self.E = sets, frozenset(range(n))
        self.ranks = {
            frozenset(X): max(len(Y) for Y in subsets(X) if sets & bits([Y]))
            for X in subsets(range(n))
        }

    def rank(self, X=None):
        return self.ranks[self.E if X is None else frozenset(X)]

    def is_independent(self, X):
        return self.rank(X) == len(X)

    def is_dependent(self, X):
        return self.rank(X) < len(X)

    def is_basis(self, X):
        return self.rank(X) == len(X) == self.rank()

    def is_circuit(self, X):
        return self.is_dependent(X) and all(self.is_independent(X - {x}) for x in X)

    def is_closed(self, X):
        return all(self.rank(X | {x}) > self.rank(X) for x in self.E - X)

    def is_simple(self):
        return all(map(self.is_independent, combinations(self.E, 2)))

    def is_connected(self):
        circuits = list(filter(self.is_circuit, self.ranks))
        return all(any({*pair} <= C for C in circuits) for pair in combinations(self.E, 2))


plain = cache(Plain)


def draw_condition(n, count, random, depth):
    """A function of the matroids. On real ones it uses Python's own connectives, and no code of ours."""
    k = random.randrange(count)

    def some_set():
        return frozenset(random.sample(range(n), min(n, random.choice([1, 2, 2, 3, 3, 4]))))

    kind = random.choice(
        ["set", "set", "ranks", "whole"]
        + ["count", "count", "every", "path", "not"] * 2 * bool(depth)
    )
    if kind == "set":
        method, X = (
            random.choice(["independent", "dependent", "basis", "circuit", "closed"]),
            some_set(),
        )
        return lambda Ms: getattr(Ms[k], f"is_{method}")(X)
    if kind == "whole":
        method = random.choice(["is_simple", "is_connected"])
        return lambda Ms: getattr(Ms[k], method)()
    if kind == "ranks":
        terms = [
            (random.choice([1, 1, -1, 2]), random.randrange(count), some_set())
            for _ in range(random.randint(1, 3))
        ]
        compare, bound = (
            f"__{random.choice(['le', 'ge', 'lt', 'gt', 'eq', 'ne'])}__",
            random.randint(0, 4),
        )
        return lambda Ms: getattr(sum(factor * Ms[j].rank(X) for factor, j, X in terms), compare)(
            bound
        )
    if kind == "not":
        inner = draw_condition(n, count, random, depth - 1)
        return lambda Ms: not inner(Ms) if is_real(Ms) else sm.none_of([inner(Ms)])
    if kind == "path":
        return draw_path(n, k, random)
    if kind == "every":  # which has many symmetries
        method, sets = (
            random.choice(["is_basis", "is_dependent", "is_circuit"]),
            list(map(frozenset, combinations(some_set() | some_set(), random.randint(2, 3)))),
        )
        parts = [lambda Ms, X=X: getattr(Ms[k], method)(X) for X in sets]
    else:
        parts = [draw_condition(n, count, random, depth - 1) for _ in range(random.randint(2, 3))]
    needed = random.choice([1, 2, len(parts)])
    return lambda Ms: (
        sum(f(Ms) for f in parts) >= needed
        if is_real(Ms)
        else sm.at_least(needed, (f(Ms) for f in parts))
    )


def is_real(matroids):
    return isinstance(matroids[0], Plain)


def draw_path(n, k, random):
    """Its steps have cycles, which must not count as reached by themselves."""
    size, length = random.randint(2, 3), random.choice([None, None, 1, 2, 3])
    start, goal = (frozenset(random.sample(range(n), size)) for _ in range(2))
    method, blocked = (
        random.choice(["is_independent", "is_independent", "is_dependent"]),
        random.randrange(n),
    )

    def steps(S):
        return [S - {a} | {b} for a in S for b in range(n) if b not in S and (a, b) != (blocked, 0)]

    def condition(Ms):
        def through(S):
            return start == S or getattr(Ms[k], method)(S)

        if not is_real(Ms):
            return sm.has_path(start, goal, steps, through, length)
        reached = {start}
        for _ in range(10 if length is None else length):
            reached |= {T for S in reached for T in steps(S) if through(T)}
        assert sm.has_path(start, goal, steps, through, length) == (goal in reached)
        return goal in reached

    return condition


@cache
def colorings(n, colors):
    """For each coloring: its colors, the bits of its classes, and the pairs within them."""
    found = []
    for own in product(range(colors), repeat=n):
        classes = [[x for x in range(n) if own[x] == c] for c in range(colors)]
        found.append((own, bits(classes), {pair for X in classes for pair in combinations(X, 2)}))
    return found


def draw_statement(random):
    """Its unknowns and arguments, and by brute force its instances and its counterexamples."""
    kind = random.choice(["claim"] * 4 + ["question", "graph", "lists", "graph and lists"])
    count = random.choice([1, 1, 2]) if kind in ("claim", "question") else random.choice([0, 1, 1])
    n = (
        3
        if kind == "graph and lists"
        else 4
        if count == 2 or kind == "lists"
        else random.choice([4, 5, 5])
    )
    n = 4 if kind == "graph" and count else n
    hypotheses = [draw_hypotheses(n, random) for _ in range(count)]
    for own in hypotheses:
        if random.random() < 0.5:
            own.update(
                colorable=None,
                dependent=[],
                excluded_minors=[],
                girth=None,
                rank=random.choice([None, None, 2, 3]),
            )
    given = (
        [sm.CapacitatedPartitionMatroid([range(2), range(2, n)], [1, n - 2])] if not count else []
    )
    allowed = bits(X for X in subsets(range(n)) if all(M.is_independent(X) for M in given))
    assuming = (
        draw_condition(n, count, random, 2)
        if count and (kind == "question" or random.random() < 0.4)
        else None
    )
    claim = draw_condition(n, count, random, 2) if kind == "claim" else None
    arguments, graphs, lists, colors = {}, [()], [None], random.randint(2, 3)
    if "graph" in kind:
        vertices, degree = range(n - (random.random() < 0.3)), random.randint(1, 2)
        graphs = [
            G
            for G in subsets(combinations(vertices, 2))
            if all(sum(G, ()).count(v) <= degree for v in vertices)
        ]
        arguments["conflicts"] = sm.AnyGraph(vertices, degree)
    most = colors
    if "lists" in kind:
        size, most = random.randint(1, 2), random.choice([colors, colors, 2])
        lists, arguments["lists"] = (
            list(product(combinations(range(colors), size), repeat=n)),
            sm.AnyLists(size, colors),
        )
    if claim is None:
        arguments["max_colors"] = most

    def holds(Ms, G, L):
        if claim is not None:
            return claim(Ms)
        usable = allowed & (Ms[0].sets & Ms[-1].sets if Ms else -1)
        return any(
            usable & classes == classes
            and pairs.isdisjoint(G)
            and len(set(own)) <= most
            and (L is None or all(map(tuple.__contains__, L, own)))
            for own, classes, pairs in colorings(n, colors)
        )

    choices = product(*([plain(n, sets) for sets in meeting(n, **own)] for own in hypotheses))
    instances = list(
        product([Ms for Ms in choices if assuming is None or assuming(Ms)], graphs, lists)
    )
    return (
        n,
        hypotheses,
        given,
        arguments,
        assuming,
        claim,
        instances,
        [own for own in instances if not holds(*own)],
    )


def key(n, matroids, edges, lists, p):
    """Of an instance's image under a permutation."""
    sets = [
        bits([p[x] for x in X] for X in subsets(range(n)) if M.is_independent(X)) for M in matroids
    ]
    moved = lists and sorted((p[x], tuple(lists[x])) for x in range(n))
    return str((sets, sorted(sorted(p[x] for x in edge) for edge in edges), moved))


def key_of(verdict, n, p):
    instance = verdict.instance()
    edges = instance["conflicts"].edges(labels=False, sort=True) if "conflicts" in instance else ()
    return key(n, verdict.counterexamples(), edges, instance.get("lists"), p)


def assert_listed(verdicts, n, wanted, claim):
    """One from each orbit. The checker, which shares no code with the search, says what a symmetry is."""
    from sage_matcolor.all_matroids.stating.given import circuits_of_each
    from sage_matcolor.all_matroids.stating.statement_file import statement_data
    from sage_matcolor.checker.all_matroids.statement import StatedTheorem
    from sage_matcolor.checker.basics import Invalid
    from sage_matcolor.core.basics.monitor import Monitor

    statement, group = StatedTheorem(statement_data(claim, circuits_of_each(claim, Monitor()))), []
    statement.largest = (
        n if not statement.unknowns else min(u.rank or n for u in statement.unknowns)
    )
    for p in permutations(range(n)):
        try:
            group.append(statement.symmetry(p, None, [u.independent for u in statement.unknowns]))
        except Invalid:
            continue
    orbits = [{key_of(verdict, n, p) for p in group} for verdict in verdicts]
    assert sorted(own for orbit in orbits for own in orbit) == sorted(
        key(n, *own, range(n)) for own in wanted
    )


def check(seed):
    random = Random(seed)
    n, hypotheses, given, arguments, assuming, claim, instances, false = draw_statement(random)
    with ExitStack() as stack:
        switched(stack, *(random.random() < p for p in (0.7, 0.6, 0.5, 0.15, 0.5, 0.5)))
        try:
            unknowns = [sm.AnyMatroid(n, **own) for own in hypotheses]
            arguments.update(
                assuming=assuming and assuming(unknowns), claim=claim and claim(unknowns)
            )
            verdict = sm.check_all_matroids(*given, *unknowns, **arguments, seed=seed)
        except ValueError as error:
            assert not instances and "no matroid meets the hypotheses" in str(error), error
            return None
    assert instances and verdict.holds() == (not false) and verdict.verify() and verdict.explain()
    if false:
        assert key_of(verdict, n, range(n)) in {key(n, *own, range(n)) for own in false}
    if random.random() < 0.3:
        loaded = sage.loads(sage.dumps(verdict))
        assert loaded == verdict and str(loaded) == str(verdict) and loaded.verify()
    if len(false) < 150 and random.random() < 0.5:
        freest = random.random() < 0.4
        if freest:
            false = [
                own
                for own in false
                if not any(
                    other != own
                    and other[1:] == own[1:]
                    and all(
                        M.sets & N.sets == M.sets for M, N in zip(own[0], other[0], strict=True)
                    )
                    for other in false
                )
            ]
        verdicts = list(sm.all_counterexamples(*given, *unknowns, **arguments, freest=freest))
        assert bool(verdicts) == bool(false)
        if verdicts:
            assert_listed(verdicts, n, false, verdicts[0]._statement)
            assert verdicts[-1].verify() and sage.loads(sage.dumps(verdicts[-1])).verify()
            return "listed"
    return verdict.holds()


if __name__ == "__main__":
    together.go_on(check, *sys.argv[1:])

"""Random conditions with quantifiers and exchanges, and the same conditions as plain loops.

A *formula* is a function of a language, a list of matroids, and the sets that outer quantifiers have
chosen. The language is either the package, or ``PlainLoops``, which uses none of its code.
"""

import operator
from itertools import combinations, permutations

COMPARISONS = operator.lt, operator.le, operator.eq, operator.ne, operator.ge, operator.gt
OPERATIONS = operator.or_, operator.and_, operator.sub


class Order(tuple):
    def __getitem__(self, places):
        entries = tuple(self)[places]
        return frozenset(entries) if isinstance(places, slice) else entries


def _subsets(X, size):
    sizes = range(len(X) + 1) if size is None else [size]
    return [frozenset(S) for k in sizes for S in combinations(X, k)]


def _reached(start, leaving, entering, through, steps):
    """The sets to which at most so many exchanges lead."""
    reached = {frozenset(start)} if through(frozenset(start)) else set()
    for _ in range(steps):
        following = {S - {a} | {b} for S in reached for a in S & leaving for b in entering - S}
        new = set(filter(through, following - reached))
        if not new:
            break
        reached |= new
    return reached


class PlainLoops:
    """The package's connectives and quantifiers for real matroids, by their definitions."""

    all_of = all
    any_of = any

    def none_of(parts):
        return not any(parts)

    def at_least(k, parts):
        return sum(parts) >= k

    def implies(a, b):
        return b or not a

    def for_each_subset(X, claim, size=None):
        return all(map(claim, _subsets(X, size)))

    def for_some_subset(X, claim, size=None):
        return any(map(claim, _subsets(X, size)))

    def for_each_order(X, claim):
        return all(claim(Order(order)) for order in permutations(X))

    def for_some_order(X, claim):
        return any(claim(Order(order)) for order in permutations(X))

    def has_exchange_path(start, goal, within, through, max_length=None):
        steps = 99 if max_length is None else max_length
        return goal in _reached(start, start | within, within, through, steps)

    def has_serial_exchange(start, leaving, entering, through):
        return any(map(leaving.isdisjoint, _reached(start, leaving, entering, through, 99)))


class RandomFormulas:
    """Draws formulas on so many matroids with n elements. Some look into their sets if ``looks`` is true."""

    def __init__(self, n, matroid_count, random, looks):
        self.n, self.matroid_count, self.random, self.looks = n, matroid_count, random, looks

    def constant(self, size=None):
        size = self.random.randint(0, 3) if size is None else size
        return frozenset(self.random.sample(range(self.n), size))

    def term(self, variables, depth=2):
        """A function of the chosen sets, of which there are so many, that gives a set."""
        choice = self.random.random()
        if depth and choice < 0.45:
            operation = self.random.choice(OPERATIONS)
            left, right = self.term(variables, depth - 1), self.term(variables, depth - 1)
            return lambda sets: operation(left(sets), right(sets))
        if variables and choice < 0.85:
            i = self.random.choice([variables - 1, self.random.randrange(variables)])
            return lambda sets: sets[i]
        X = self.constant()
        return lambda sets: X

    def formula(self, depth, variables=0):
        kinds = [self.property, self.comparison]
        if depth:
            kinds = [self.connective, self.subsets, self.subsets, self.orders, self.exchanges]
        inner = self.random.choice(kinds)(depth - 1, variables)
        if variables and self.looks and self.random.random() < 0.4:
            return self.looking(inner, variables)
        return inner

    def looking(self, inner, variables):
        """The formula, with a change that depends on what is in a chosen set."""
        X, x = self.term(variables), self.random.randrange(self.n)
        test = self.random.choice(
            [
                lambda S: len(S) == 1,
                lambda S: x in S,
                bool,
                lambda S: {x} == S,
                lambda S: sum(S) > 3,
            ]
        )
        other = self.random.choice([lambda *_: True, lambda *_: False, self.property(0, variables)])
        return lambda L, Ms, sets: (other if test(X(sets)) else inner)(L, Ms, sets)

    def property(self, depth, variables):
        k, X = self.random.randrange(self.matroid_count), self.term(variables)
        word = self.random.choice(
            ["independent", "dependent", "basis", "circuit", "closed"] * 3 + ["simple", "connected"]
        )
        if word in ("simple", "connected"):
            return lambda L, Ms, sets: getattr(Ms[k], f"is_{word}")()
        return lambda L, Ms, sets: getattr(Ms[k], f"is_{word}")(X(sets))

    def comparison(self, depth, variables):
        left, right = self.rank_sum(variables), self.rank_sum(variables)
        compare = self.random.choice(COMPARISONS)
        return lambda L, Ms, sets: compare(left(Ms, sets), right(Ms, sets))

    def rank_sum(self, variables):
        random = self.random
        ranks = [
            (
                random.choice([1, 1, 2, -1]),
                random.randrange(self.matroid_count),
                self.term(variables),
            )
            for _ in range(random.randint(1, 2))
        ]
        constant = random.choice([0, 0, 1, -1])
        return lambda Ms, sets: sum(f * Ms[k].rank(X(sets)) for f, k, X in ranks) + constant

    def connective(self, depth, variables):
        parts = [self.formula(self.random.randint(0, depth), variables) for _ in range(3)]
        word = self.random.choice(["all_of", "any_of", "none_of", "at_least", "implies"])

        def joined(L, Ms, sets):
            a, b, c = (part(L, Ms, sets) for part in parts)
            if word == "at_least":
                return L.at_least(2, [a, b, b, c])
            return L.implies(a, b) if word == "implies" else getattr(L, word)([a, b, c])

        return joined

    def domain(self, variables):
        """A set of at most three elements, which may depend on the chosen sets."""
        X, Y = self.constant(3), self.term(variables)
        return self.random.choice([lambda sets: X, lambda sets: X - Y(sets)])

    def subsets(self, depth, variables):
        X, claim = self.domain(variables), self.formula(depth, variables + 1)
        word = self.random.choice(["for_each_subset", "for_some_subset"])
        size = self.random.choice([None, None, 1, 2])
        return lambda L, Ms, sets: getattr(L, word)(
            X(sets), lambda Y: claim(L, Ms, [*sets, Y]), size
        )

    def orders(self, depth, variables):
        X, claim = self.domain(variables), self.formula(depth, variables + 2)
        word = self.random.choice(["for_each_order", "for_some_order"])
        one, other = self.random.sample([slice(1), slice(2), slice(1, 2), slice(1, None)], 2)
        return lambda L, Ms, sets: getattr(L, word)(
            X(sets), lambda a: claim(L, Ms, [*sets, a[one], a[other]])
        )

    def exchanges(self, depth, variables):
        through = self.formula(min(depth, self.random.randint(0, 1)), variables + 1)
        start, goal, more = self.constant(2), self.constant(2), self.term(variables)
        length = self.random.choice([None, 0, 1, 2, 3])
        is_serial = self.random.random() < 0.3

        def path(L, Ms, sets):
            def is_open(S):
                return through(L, Ms, [*sets, S])

            if is_serial:
                return L.has_serial_exchange(start, start - more(sets), goal, is_open)
            return L.has_exchange_path(start, goal, goal | more(sets), is_open, length)

        return path

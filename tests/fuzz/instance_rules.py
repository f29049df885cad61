"""Random records on tiny instances. Each fact that the checker accepts is compared with brute force.

A *model* is a family of classes, each as the set of its undefined features, with the entries of the
cells. A fact has to hold in each model that keeps its suppositions, as facts.py of the checker says.

For a long run: python -m fuzz.instance_rules SECONDS [FIRST SEED]
"""

import sys
import time
from collections import Counter
from functools import cache
from itertools import combinations, count, permutations, product
from random import Random
from typing import NamedTuple

from helpers import instance_statements as written
from helpers.instance_statements import BruteForce

from sage_matcolor.checker import files
from sage_matcolor.checker.basics import Invalid
from sage_matcolor.checker.one_instance import folder
from sage_matcolor.checker.one_instance.bounds import Refutation
from sage_matcolor.checker.one_instance.case import ANY, FIRST_CLASS, TOTAL, WHOLE
from sage_matcolor.checker.one_instance.facts import SOLUTION
from sage_matcolor.checker.one_instance.statement import Statement
from sage_matcolor.checker.one_instance.wording import statement_text

MOVES = 50
#: So many solutions are looked at, and so many families of sets that need be none.
SOLUTIONS, OTHER_FAMILIES = 12, 3


def some(random, things, chance=0.5):
    """Return some of the things in a random order."""
    found = [thing for thing in things if random.random() < chance]
    random.shuffle(found)
    return found


def random_statement(random):
    """Return a statement on at most four elements, with all options drawn together."""
    n = random.choice([0, 1, 2, 2, 3, 3, 3, 4, 4])
    elements = range(n)

    def rarely(value, otherwise):
        return value if random.random() < 0.25 else otherwise

    def matroid():
        first = some(random, elements)
        parts = [first, [e for e in elements if e not in first]]
        return written.partition(parts, random.choices([0, 1, 1, 1, 1, 2, 2, 3], k=2))

    kind = random.choice(["coloring"] * 5 + ["packing", "arrangement"] * 2 + ["fractional"])
    classes = rows = random.choice([0, 1, 2, 2, 3, n + 2])
    if kind == "coloring":
        rows = max(classes + rarely(1, 0), 1)
        colors = range(rows)
        given = [[e, random.choice(colors)] for e in some(random, elements, 0.1)]
        drawn = Counter(random.choices(colors, k=n))
        question = written.coloring(
            rows,
            lists=rarely([some(random, colors, 0.8) for _ in elements], None),
            precoloring=given,
            sizes=rarely([drawn[color] for color in colors], None),
            by_color=rarely([[random.choice(colors), matroid()]], []),
        )
        if random.random() < 0.3:
            given = [[e, color] for color, e in enumerate(some(random, elements, 0.2))]
            question, rows = written.coloring(len(given), more_colors=True, precoloring=given), 1
        question["equal"] = rarely(random.choice([True, classes, classes, 2, 3]), False)
    elif kind == "packing":
        question = written.packing(random.choice([0, 1, 1, 2, 2]))
    elif kind == "arrangement":
        classes, rows = 1, random.randrange(4)
        pools = [some(random, elements, 0.8) for _ in range(rows)]
        lines = [some(random, range(rows), 0.7) for _ in range(random.randrange(4))]
        question = written.arrangement(pools, lines, rarely(1, 0), random.choice([1, 2]))
    else:
        question = written.FRACTIONAL

    objective = None
    if kind != "fractional" and random.random() < 0.5:
        goal = random.choice(["costs", "min_max", "max_min"])
        values = [random.choices(range(-1, 4), k=n) for _ in range(random.choice([1, rows]))]
        if goal != "costs" and len(values) > 1:
            values = [rarely(None, row) for row in values]
        has_empty = goal != "costs" and rarely(True, False)
        unit = rarely([2, 3], [1, 1])
        objective = written.objective(goal, classes, *values, has_empty_class=has_empty, unit=unit)
    matroids = [matroid() for _ in range(random.randrange(3))]
    conflicts = some(random, map(list, combinations(elements, 2)), 0.15)
    return written.statement(n, question, matroids, conflicts, objective)


class Model(NamedTuple):
    classes: tuple[frozenset[int], ...]
    entries: tuple[int, ...] = ()
    is_solution: bool = True


def better_solutions(brute, case, claimed, chosen):
    """Yield the models of the solutions in a case that are better than the claimed bound."""
    used = {brute.n}

    def is_better(classes):
        if brute.objective is None or claimed == "no solution":
            return True
        value = brute.value(classes)
        return value > claimed if brute.objective["kind"] == "max_min" else value < claimed

    if brute.kind == "fractional":
        weights, unit = claimed
        for X in brute.classes():
            if sum(weights[e] for e in X) > unit:
                yield Model((X | used,))
    elif brute.kind == "packing":
        for sets in brute.packings(len(case.names)):
            if is_better(dict(enumerate(sets))):
                yield Model(tuple(X | used for X in sets))
    elif brute.kind == "arrangement":
        lines = brute.question["lines"] if chosen is None else [cells for _, cells in chosen]
        for entries in brute.arrangements():
            if is_better({p: [e] for p, e in enumerate(entries)}):
                classes = [frozenset(entries[p] for p in line) | used for line in lines]
                yield Model(tuple(classes), entries)
    else:
        for nonempty in brute.colorings(sorted(case.names)):
            if brute.objective is None:
                ways = [nonempty] * (case.least <= len(nonempty) <= case.most)
            elif chosen is None:
                ways = brute.filled_up(nonempty, case.names)
            else:
                ways = [dict.fromkeys(chosen, frozenset()) | nonempty]
            for classes in filter(is_better, ways):
                sets = [classes[c] | used if c in classes else frozenset() for c in case.names]
                yield Model(tuple(sets))


class Player:
    """Plays random records in one case, and notes what the accepted ones mean."""

    def __init__(self, random, refutation):
        self.random = random
        self.refutation = refutation
        self.facts = refutation.derivation.facts.all
        self.case = refutation.derivation.facts.case
        self.n = self.case.instance.n
        self.cells = range(self.case.places - FIRST_CLASS - len(self.case.classes))
        #: The accepted records, each with the number of its first fact.
        self.accepted = []
        self.play("count", "at most")  # so that there is a fact

    def play(self, *record):
        """Return the number of the record's last fact. It is -1, which no rule takes, for a rejection."""
        first = len(self.facts)
        try:
            with files.reading("the proof"):
                self.refutation.follow(list(record))
        except Invalid:
            return -1
        self.accepted.append((first, record))
        return len(self.facts) - 1

    def small(self, least=-1, most=3):
        return self.random.randint(least, most)

    def side(self):
        return self.random.choice(["at most", "at least"])

    def elements(self):
        return some(self.random, range(self.n), 0.7)

    def feature(self):
        return self.small(0, self.n + self.random.choice([0, 0, 3]))

    def scope(self):
        return self.random.choice([None, some(self.random, self.case.classes)])

    def fact(self):
        """Return the number of a fact, and rather of a late one."""
        return len(self.facts) - 1 - min(int(self.random.expovariate(0.3)), len(self.facts) - 1)

    def few_facts(self):
        return [self.fact() for _ in range(self.small(1, 3))]

    def variable(self, place=None):
        if place is None:
            place = self.random.choice([WHOLE, ANY, TOTAL, self.random.randrange(self.case.places)])
        return self.case.variable(self.feature(), place)

    def inequality(self, place=None):
        variables = sorted({self.variable(place) for _ in range(self.small(1, 3))} - {0})
        return [
            variables,
            self.random.choices([-2, -1, -1, 1, 1, 2], k=len(variables)),
            self.small(-2, 2),
        ]

    def literals(self):
        known = [v for k in self.few_facts() if k >= 0 for v in self.facts[k].inequality.terms]
        return [self.random.choice([v, -v]) for v in some(self.random, sorted(set(known)))]

    def of_any_class(self):
        """Play a fact about any class, and return its number."""
        order = self.elements()
        lengths = sorted(some(self.random, range(len(order) + 1)))
        multipliers = [self.small(0, 2) for _ in lengths]
        kind, *arguments = self.random.choice(
            [
                *[["holds", self.elements(), self.small(0, 2), "room"]] * 3,
                ["chain", self.small(0, 2), order, lengths, multipliers],
                *[["size", self.side()], ["used"], ["load"]],
            ]
        )
        return self.play(kind, self.scope(), *arguments)

    def of_whole(self):
        side, small = self.side(), self.small
        records = [["count", side], ["totals", side, self.elements()], ["colors", side, small()]]
        records += [["costs", self.random.random() < 0.5], ["empty class"]]
        self.play(*self.random.choice(records))

    def of_cells(self):
        side, small, feature = self.side(), self.small, self.feature
        records = [
            ["set", self.n + small(0, 3), self.elements()],
            ["candidates", side, small()],
            ["filled", small(), [*self.elements(), feature()]],
            ["uses", side, feature()],
            ["entries", small(), some(self.random, self.cells), feature()],
            ["line", side, small(), self.elements()],
        ]
        self.play(*self.random.choice(records))

    def logic(self):
        numbers, small = self.few_facts(), self.small
        place = self.random.choice([ANY, WHOLE])
        new = self.case.variable(self.n + small(0, 3), place)
        records = [
            *[["sum", numbers, [small(0, 2) or small() for _ in numbers], small(0, 3)]] * 3,
            ["weaken", self.fact(), self.inequality()],
            ["define", new, self.inequality(self.random.choice([place, None]))],
            ["propagate", self.literals(), numbers],
            ["suppose", self.inequality()],
            ["refuted", self.fact(), self.fact()],
        ]
        self.play(*self.random.choice(records))

    def clauses(self):
        self.play("clauses", self.few_facts())
        for literals in self.literals(), self.literals(), []:
            self.play("clause", literals, [self.small(-1, 2) for _ in range(3)])

    def two_cases(self):
        """Suppose the negation of something near a fact, and try to refute that."""
        k = self.fact()
        if k >= 0:
            terms, bound = self.facts[k].inequality
            near = [list(terms), [-a for a in terms.values()], -bound - self.small(0, 2)]
            supposed = self.play("suppose", near)
            self.play("refuted", supposed, self.play("sum", [k, supposed], [1, 1], 1))

    def summing(self):
        records = [["one class", self.fact(), self.small()], ["total", self.side(), self.feature()]]
        records += [["all classes", self.fact()], ["other classes", self.fact()]]
        self.play(*self.random.choice(records))

    def number(self):
        feature, enough = self.feature(), self.small(1, 2)
        self.play("suppose", [[self.case.variable(feature, TOTAL)], [-1], -enough])
        self.play("number", feature, self.n + self.small(0, 3), enough, len(self.facts) - 1)

    def closed(self, supposition):
        """Try to end the proof by a symmetry with its latest facts."""
        numbers = self.few_facts()
        self.play("by symmetry", supposition, self.play("sum", numbers, [1] * len(numbers), 1))

    def alike(self):
        first = len(self.facts)
        classes = some(self.random, self.case.classes, 0.8)
        order = [self.feature() for _ in range(2)]
        if self.play("alike", classes, order, self.few_facts()) >= 0:
            for i, j in product(range(len(order)), range(len(classes))):
                self.play("first use", first, i, j)
            self.closed(first)

    def symmetric(self):
        features = sorted({self.feature() for _ in range(4)})
        variables = [self.case.variable(feature, ANY) for feature in features]
        sign, size = self.random.choice([1, -1]), self.small(1, len(features))
        premises = [
            self.play("suppose", [some(self.random, variables, 0.9), [a] * len(features), a * size])
            for a in (sign, -sign)
        ]
        premises += some(self.random, self.few_facts(), 0.3)
        positions = range(len(features))
        representatives = some(self.random, positions)
        images = [[some(self.random, positions, 1)] for _ in representatives]
        first = len(self.facts)
        if self.play("symmetric", features, representatives, images, premises) >= 0:
            self.closed(first)

    def known(self, variables, coefficients, bound):
        """Return a fact that says this inequality, and rests on a supposition only if it has to."""
        inequality = [variables, coefficients, bound]
        for k in self.random.sample(range(len(self.facts)), min(len(self.facts), 6)):
            if (weaker := self.play("weaken", k, inequality)) >= 0:
                return weaker
        return self.play("suppose", inequality)

    def kinds(self):
        first = some(self.random, self.case.classes, self.random.choice([0.5, 1]))
        return [kind for kind in (first, sorted({*self.case.classes} - {*first})) if kind]

    def premises(self, kind):
        numbers = [self.of_any_class() for _ in range(2)]
        scopes = {k: self.facts[k].basis.scope for k in numbers if k >= 0}
        return [k for k, scope in scopes.items() if set(kind) <= set(scope)]

    def choice(self):
        case = self.case
        features = self.random.choice([self.elements(), list(range(self.n))])
        few = self.play("count", "at most")
        if self.random.random() < 0.3:
            self.play("other classes", self.play("suppose", [[], [], 1]))
            few = self.known([case.variable(self.n, TOTAL)], [1], self.small(-1, 2))
        variables = [case.variable(feature, ANY) for feature in [*features, self.n]]
        coefficients = [1] * len(features) + [-len(features) - 1]
        held = self.play("holds", None, features, len(features) + 1, "room")
        empty = self.play("weaken", held, [variables, coefficients, 0])
        disjoint = [self.play("totals", "at most", [e]) for e in features]
        kinds = [[kind, self.premises(kind), self.random.random() < 0.7] for kind in self.kinds()]
        base = self.small(-1, 2)
        for most in range(-1, self.n + 3):  # the least that is accepted says the most
            if self.play("choice", features, base, most, kinds, [few, empty, *disjoint]) >= 0:
                break

    def selection(self):
        case = self.case
        prices = [self.small(0, 2) for _ in range(self.n)]
        totals = [case.variable(e, TOTAL) for e in range(self.n)]
        budget = self.play("suppose", [totals, prices, sum(prices) + self.small(-2, 1)])
        priced = [e for e in range(self.n) if prices[e]]
        kinds = []
        for kind in self.kinds():
            least = self.play("size", kind, "at least")
            variables = [case.variable(e, ANY) for e in [*priced, self.n]]
            weaker = [variables, [*(-prices[e] for e in priced), self.small(0, 1)], 0]
            least = self.play("weaken", least, weaker)
            kinds.append([kind, [least, *self.premises(kind)], self.elements()])
        self.play("selection", budget, kinds)

    def move(self):
        moves = [self.of_any_class, self.of_whole, self.logic, self.summing] * 4
        moves += [self.clauses, self.two_cases, self.number, self.alike, self.symmetric]
        moves += [self.choice, self.selection] + [self.of_cells] * 8 * bool(self.cells)
        self.random.choice(moves)()


class Judge:
    """Gives the variables the meanings that the accepted records have given them."""

    def __init__(self, player):
        self.case, self.facts, self.n = player.case, player.facts, player.n
        self.meanings, self.sets, self.numberings = {}, {}, []
        self.supposed, self.symmetries = set(), {}
        for first, (kind, *arguments) in player.accepted:
            if kind == "define":
                variables, coefficients, bound = arguments[1]
                self.meanings[arguments[0]] = dict(zip(variables, coefficients, strict=True)), bound
            elif kind == "set":
                self.sets[arguments[0]] = arguments[1]
            elif kind == "number":
                self.numberings.append(arguments[:3])
            elif kind == "suppose":
                self.supposed.add(first)
            elif kind in ("alike", "symmetric"):
                self.symmetries[first] = kind, arguments[0], arguments[-1]
        self.has = cache(self._has)

    def _has(self, features, feature):
        meaning = self.meanings.get(self.case.variable(feature, ANY))
        return feature in features if meaning is None else self.holds(meaning, None, features)

    def value(self, variable, model, any_class):
        feature, place = divmod(variable, self.case.places)
        if place == WHOLE:
            return variable in self.meanings and self.holds(self.meanings[variable], model, None)
        if place == ANY:
            return self.has(any_class, feature)
        if place == TOTAL:
            return sum(self.has(X, feature) for X in model.classes)
        if place - FIRST_CLASS < len(model.classes):
            return self.has(model.classes[place - FIRST_CLASS], feature)
        entry = model.entries[place - FIRST_CLASS - len(model.classes)]
        return entry in self.sets.get(feature, [feature])

    def holds(self, inequality, model, any_class):
        terms, bound = inequality
        return sum(a * self.value(v, model, any_class) for v, a in terms.items()) <= bound

    def tagged(self, model):
        """Return the model with the features that say "is the j-th class with this feature"."""
        classes = list(model.classes)
        for feature, first, tags in sorted(self.numberings, key=lambda numbering: numbering[1]):
            having = [c for c, X in enumerate(classes) if self.has(X, feature)]
            for j, c in enumerate(having[:tags]):
                classes[c] |= {first + j}
        return model._replace(classes=tuple(classes))

    def applies(self, fact, model, any_class):
        """Tell whether the suppositions of a fact hold. Those of the symmetries are judged apart."""
        return all(
            model.is_solution
            if k == SOLUTION
            else k in self.supposed and self.holds(self.facts[k].inequality, model, any_class)
            for k in fact.basis.suppositions
        )

    def in_scope(self, fact, model):
        """Return the sets for which "any class" may stand. Without a scope they need be no classes."""
        if fact.basis.scope is None:
            return [*model.classes, frozenset(), frozenset(range(self.n))]
        return [model.classes[c] for c in fact.basis.scope]

    def false_facts(self, model):
        """Yield the numbers of the facts that fail in a model."""
        for fact in self.facts:
            for X in self.in_scope(fact, model):
                if self.applies(fact, model, X) and not self.holds(fact.inequality, model, X):
                    yield fact.number
        for supposition in self.symmetries:
            if not self.has_image(supposition, model):
                yield supposition

    def has_image(self, supposition, model):
        """Tell whether some image keeps all that rests on a symmetry, wherever its premises hold."""
        kind, moved, numbers = self.symmetries[supposition]
        premises = [self.facts[k] for k in numbers]
        copies = [fact for fact in self.facts if fact.basis.suppositions == {supposition}]
        if kind == "alike":
            if not all(self.applies(fact, model, frozenset()) for fact in premises):
                return True
            return any(
                all(
                    self.holds(f.inequality, image, X)
                    for f in copies
                    for X in self.in_scope(f, image)
                )
                for image in _with_classes_permuted(model, moved)
            )
        unscoped = [fact for fact in copies if fact.basis.scope is None]
        for X in model.classes:
            if all(self.holds(fact.inequality, model, X) for fact in premises):
                sets = combinations(moved, len(X.intersection(moved)))
                images = [X.difference(moved).union(Y) for Y in sets]
                if not any(
                    all(self.holds(f.inequality, model, Y) for f in unscoped) for Y in images
                ):
                    return False
        return True


def _with_classes_permuted(model, moved):
    for images in permutations(moved):
        source = dict(zip(moved, images, strict=True))
        classes = [model.classes[source.get(c, c)] for c in range(len(model.classes))]
        yield model._replace(classes=tuple(classes))


def random_case(random, data):
    """Return a claimed bound, and the two entries of a record that begins a case."""
    question, n = data["question"], len(data["elements"])
    kind = question["kind"]
    claimed, most, chosen = random.choice(["no solution", random.randint(-1, 7)]), None, None
    if kind == "fractional":
        claimed = [random.choices(range(3), k=n), random.randint(1, 2)]
    elif kind == "packing" and data["objective"] is None:
        claimed = random.randrange(3)
    elif kind == "coloring" and data["objective"] is None:
        most = random.randint(0, n + 1)
    elif kind == "coloring" and random.random() < 0.3:
        chosen = some(random, range(data["objective"]["classes"]), 0.85)
    elif kind == "arrangement" and random.random() < 0.3:
        chosen = [[k, some(random, line)] for k, line in some(random, enumerate(question["lines"]))]
    return claimed, most, chosen


def random_solution(random, data):
    """Return data in the shape of a solution."""
    question, n = data["question"], len(data["elements"])
    if question["kind"] == "coloring":
        return random.choices(range(len(question["colors"]) + 2 * question["more_colors"]), k=n)
    if question["kind"] == "arrangement":
        return [random.randint(0, max(n - 1, 0)) for _ in question["cells"]]
    sets = [some(random, range(n), 0.4) for _ in range(random.randrange(4))]
    if question["kind"] == "packing":
        return sets
    return [sets, [random.randint(-1, 2) for _ in sets], random.randint(1, 2)]


def check_solutions(random, data, statement):
    """Fail if a random solution is accepted, and the conclusion is false."""
    conclusions = set()
    for _ in range(10):
        claim = [*written.HEADER, random_solution(random, data), None]
        try:
            with files.reading("the proof"):
                conclusions.add(folder.proved_by(statement, iter([claim])))
        except Invalid:
            continue
    for sentence in conclusions:
        assert written.is_true(sentence, data), (data, sentence)
    return len(conclusions)


def check_seed(seed):
    """Play one random case. Return how often each kind of record was accepted, and judged."""
    random = Random(seed)
    data = random_statement(random)
    claimed, most, chosen = random_case(random, data)
    try:
        with files.reading("the files"):
            statement = Statement(data)
    except Invalid:
        return Counter()
    assert statement_text(statement, prints_whole=True)
    counts = Counter(solutions=check_solutions(random, data, statement))
    try:
        with files.reading("the files"):
            refutation = Refutation(statement.instance, folder.read_bound(statement, claimed))
            refutation.follow(["case", most, chosen])
    except Invalid:
        return counts
    player = Player(random, refutation)
    brute = BruteForce(data)
    models = list(better_solutions(brute, player.case, claimed, chosen))
    if not models:  # then the case must not have lost a better solution
        bound = f"at least {most + 1}" if most is not None else None
        if data["objective"] is not None and claimed != "no solution":
            end = "largest, at most" if data["objective"]["kind"] == "max_min" else "at least"
            bound = f"{end} {claimed * abs(statement.unit)}"
        elif data["objective"] is not None:
            bound = "There is no solution"
        assert bound is None or written.is_true(bound, data), (seed, data, bound)
        return counts

    for _ in range(MOVES):
        player.move()
    judge = Judge(player)
    models = [judge.tagged(model) for model in random.sample(models, min(len(models), SOLUTIONS))]
    for _ in range(OTHER_FAMILIES):
        classes = [frozenset(some(random, range(brute.n + 1))) for _ in player.case.classes]
        models.append(Model(tuple(classes), models[0].entries, is_solution=False))
    for model in models:
        false = next(judge.false_facts(model), None)
        assert false is None, (seed, data, model, player.facts[false], player.accepted)
    return counts + Counter(kind for _, (kind, *_) in player.accepted)


def main(seconds, first_seed=0):
    counts, end = Counter(), time.process_time() + seconds
    for seed in count(first_seed):
        if time.process_time() > end:
            break
        counts += check_seed(seed)
    print(f"seeds {first_seed} to {seed - 1}:", dict(counts))


if __name__ == "__main__":
    main(*map(int, sys.argv[1:]))

"""Questions with all their options drawn together, against brute force.

``python -m fuzz.options MINUTES FIRST_SEED`` goes on with new seeds, and prints those that fail.
"""

import sys
import traceback
from collections import Counter
from contextlib import ExitStack, contextmanager
from dataclasses import replace
from functools import cache
from itertools import combinations, count
from math import inf
from pathlib import Path
from random import Random
from tempfile import TemporaryDirectory
from time import monotonic
from types import SimpleNamespace
from unittest.mock import patch

from helpers.brute_force import is_feasible, most_disjoint
from helpers.random_matroids import KINDS, conflict_graph
from helpers.session import sage

import sage_matcolor as sm
from sage_matcolor.checker.one_instance import folder
from sage_matcolor.core import schedule
from sage_matcolor.core.basics import settings
from sage_matcolor.core.counting import count as counting
from sage_matcolor.core.exact import cocircuits
from sage_matcolor.core.oracles import modular

COMMON = ["graphic", "binary", "partition", "rational", "rational", "laminar"]


def tight_partition(n, q, random):
    order, parts, capacities = random.sample(range(n), n), [], []
    while order:
        capacities.append(random.choice([1, 1, 1, 2]))
        parts.append(order[: q * capacities[-1]])
        del order[: q * capacities[-1]]
    return sm.CapacitatedPartitionMatroid(parts, capacities)


def draw(random, colors_differ=False):
    n, q = random.randint(1, 8), random.randint(2, 3)

    def matroid():
        if n < 3 or random.random() < 0.35:
            return tight_partition(n, q, random)
        return KINDS[random.choice(COMMON if random.random() < 0.6 else sorted(KINDS))](n, random)

    matroids = [matroid() for _ in range(random.choice([0, 1, 1, 2, 2, 2, 3]))]
    has_conflicts = not matroids or random.random() < 0.4
    conflicts = conflict_graph(n, random, random.random() * 0.6) if has_conflicts else None
    palette = random.choice([[0, 1, 2, 3], ["a", "b", 5], [7, 2, "x", (1,), 0]])
    lists = None
    if random.random() < 0.35:
        lists = {e: random.sample(palette, random.choice([1, 2, 2, 3, 3])) for e in range(n)}
    given = {}
    for e in random.sample(range(n), random.randint(1, n) * (random.random() < 0.45)):
        c = random.choice(lists[e] if lists else [0, 1, 2, 4])
        if is_feasible([e, *(f for f in given if given[f] == c)], matroids, conflicts):
            given[e] = c
    options = {"conflicts": conflicts, "lists": lists, "precoloring": given or None}
    options |= {"sizes": None, "by_color": None}
    case = SimpleNamespace(n=n, matroids=matroids, options=options, **options)
    return with_colors_that_differ(case, palette, matroid, random) if colors_differ else case


def with_colors_that_differ(case, palette, matroid, random):
    n, colors = case.n, random.sample(palette, random.randint(1, 3))
    if case.lists is None and random.random() < 0.6:
        colors = list(range(random.randint(1, 4)))

    def with_a_loop():
        loop = random.randrange(n)
        return sm.CapacitatedPartitionMatroid([[loop], set(range(n)) - {loop}][:n], [0, n][:n])

    def own():
        found = [
            random.choice([matroid, matroid, with_a_loop])()
            for _ in range(random.choice([0, 1, 1, 1, 2]))
        ]
        return found[0] if len(found) == 1 else found

    kind = random.choice(["sizes", "sizes", "even", "equal", "equal", None, None])
    listed = {c for own in (case.lists or {}).values() for c in own}
    if not listed <= set(colors):  # two sets of colors that only overlap are refused
        colors = [c for c in colors if c in listed] or sorted(listed, key=str)[:1]
    if kind is None or random.random() < 0.3:
        case.by_color = {c: own() for c in colors}
        case.matroids = case.matroids[: random.choice([0, 1, 3])]
        if not case.matroids and case.conflicts is None and not any(case.by_color.values()):
            case.by_color[colors[0]] = matroid()
    dealt = random.choices(colors, k=n) if kind == "sizes" else (colors * n)[:n]
    case.sizes = {c: dealt.count(c) for c in colors} if kind in ("sizes", "even") else kind
    given = {}
    for e, c in (case.precoloring or {}).items():
        members = (e, *(f for f in given if given[f] == c))
        if (named_colors(case) is None or c in named_colors(case)) and suits(case, c, members):
            given[e] = c
    case.precoloring = given or None
    case.options = {name: getattr(case, name) for name in case.options}
    for name in "sizes", "by_color":
        if isinstance(case.options[name], dict) and colors == list(range(len(colors))):
            case.options[name] = list(case.options[name].values())
    return case


def named_colors(case):
    """``None`` if any number is a color."""
    if isinstance(case.sizes, dict):
        return list(case.sizes)
    listed = [c for colors in (case.lists or {}).values() for c in colors]
    return list(dict.fromkeys([*listed, *(case.by_color or ())])) or None


def suits(case, c, members):
    """Whether the color's own size and matroids allow these elements."""
    own = (case.by_color or {}).get(c, [])
    size = case.sizes.get(c, 0) if isinstance(case.sizes, dict) else inf
    return len(members) <= size and is_feasible(members, own if isinstance(own, list) else [own])


def are_equal(classes, count):
    sizes = [len(X) for X in classes] + [0] * (count - len(classes))
    return max(sizes) - min(sizes) <= 1


def colorings(case, elements=None):
    """Each once, as a set of pairs of a color (``None`` if it has no name) and a class."""
    palette, is_equal = named_colors(case), case.sizes == "equal" and elements is None
    elements = sorted(range(case.n) if elements is None else elements)
    feasible = cache(lambda X: is_feasible(X, case.matroids, case.conflicts))
    fits = cache(lambda c, X: suits(case, c, X))
    given = {e: c for e, c in (case.precoloring or {}).items() if e in elements}
    named = sorted(set(given.values()), key=str)

    def extend(i, classes):
        if i == len(elements):
            if not is_equal or are_equal(classes.values(), len(palette) if case.by_color else 0):
                yield frozenset(
                    (c if palette or c in named else None, frozenset(X)) for c, X in classes.items()
                )
            return
        e = elements[i]
        others = case.lists[e] if case.lists else palette or [*{*named, *classes}, ("new", e)]
        for c in [given[e]] if e in given else others:
            if feasible(members := (*classes.get(c, ()), e)) and fits(c, members):
                yield from extend(i + 1, {**classes, c: members})

    return extend(0, {})


def fewest(case, elements=None):
    return min(map(len, colorings(case, elements)), default=inf)


def key(case, coloring):
    named = list((case.precoloring or {}).values())
    pairs = zip(coloring.colors(), coloring, strict=True)
    return frozenset(
        (c if named_colors(case) or c in named else None, frozenset(X)) for c, X in pairs
    )


def assert_says_the_same(sentence, thing):
    """The checker's sentence has the value of a result, and calls it optimal just if the result does."""
    if isinstance(thing, (sm.Coloring, sm.Packing)) and thing._problem.goal is None:
        assert sentence.endswith(f" is {len(thing)}.") == thing.is_optimal(), sentence
    elif isinstance(thing, (sm.Coloring, sm.Packing, sm.Arrangement)) and thing._problem.goal:
        assert sentence.endswith(f" is {sage.QQ(thing.objective())}.") == thing.is_optimal(), (
            sentence
        )


def checked(thing, case, random):
    """It verifies, and so does a saved copy. Its export passes the checker."""
    assert thing.verify()
    if random.random() < 0.4:
        with TemporaryDirectory() as name:
            thing.export(name, progress=False)
            assert_says_the_same(folder.check(Path(name), len), thing)
    if random.random() < 0.4:
        loaded = sage.loads(sage.dumps(thing))
        assert loaded == thing and str(loaded) == str(thing)
        assert loaded.verify(*random.sample(case.matroids, len(case.matroids)))
    return thing


def assert_minimal(case, proof):
    bound, smaller = proof.lower_bound(), proof.minimal()
    X = set(smaller.elements())
    assert smaller.verify() and smaller.lower_bound() >= bound
    if isinstance(smaller, (sm.GivenSizes, sm.UnequalClasses, sm.FewCompanions)):  # on all elements
        assert len(X) == case.n
        return
    assert fewest(case, X) >= bound and all(fewest(case, X - {e}) < bound for e in X)


def fewer_than_named(case):
    """Return a ``max_colors`` that leaves out one of the named colors, or ``None`` if none is named."""
    palette = named_colors(case)
    return None if palette is None else max(len(palette) - 1, 1)


def ask_color(case, random):
    every = set(colorings(case))
    least = min(map(len, every), default=inf)
    most = random.choice(
        [None, fewer_than_named(case), random.randint(0, 5), min(least, 9), min(least, 9) - 1]
    )
    algorithm = random.choice(["auto", "auto", "auto", "exact", "greedy", "augmenting"])
    options = {**case.options, "max_colors": most, "algorithm": algorithm}
    options["seed"] = random.randrange(9)
    is_possible = least < inf and (most is None or least <= most)
    try:
        if case.matroids and random.random() < 0.2:
            (result,) = sm.sweep([case.matroids], **options)
            if isinstance(result, sm.SweepFailure):
                raise result.error()
        else:
            result = sm.color(case.matroids, **options)
    except sm.NotColorableError as error:
        assert not is_possible
        proof = error.certificate
    except sm.SearchLimitError as error:
        assert algorithm in ("greedy", "augmenting") and error.lower_bound <= least
        assert error.best is None or key(case, error.best) in every
        return "undecided"
    except ValueError as error:
        assert algorithm == "augmenting" and "paper's algorithm" in str(error), error
        return "refused"
    else:
        assert key(case, checked(result, case, random)) in every and result.explain()
        assert len(result) <= min(inf if most is None else most, result.guarantee() or inf)
        assert result.is_optimal() or not (
            algorithm == "exact" or (algorithm, most) == ("auto", None)
        )
        if case.precoloring is None:
            again = sm.as_coloring(
                result,
                case.matroids,
                **{k: v for k, v in case.options.items() if k != "precoloring"},
            )
            assert again == result and again.lower_bound() <= least
        proof = result.certificate()
    assert checked(proof, case, random).lower_bound() <= least
    if random.random() < 0.5:
        assert_minimal(case, proof)
    if hasattr(proof, "drat") and random.random() < 0.3:
        assert proof.drat().split()[-1] == "0"
    return type(proof).__name__


def ask_decision(case, random):
    most, least = random.choice([None, 1, 2, 3, fewer_than_named(case) or 4]), fewest(case)
    answer = sm.is_colorable(case.matroids, max_colors=most, **case.options)
    assert answer == (least <= (most or case.n))
    return answer


def ask_count(case, random):
    every, most = (
        list(colorings(case)),
        random.choice([None, 0, 2, 3, fewer_than_named(case) or 4, 9]),
    )
    bound = min(map(len, every), default=0) if most is None else most
    expected = Counter(classes for classes in every if len(classes) <= bound)
    assert sm.number_of_colorings(case.matroids, max_colors=most, **case.options) == len(expected)
    if len(expected) < 300:
        found = sm.all_colorings(case.matroids, max_colors=most, **case.options)
        assert Counter(key(case, coloring) for coloring in found) == expected
    return bool(expected)


def disjoint_choices(sets, count):
    rests = ([Y for Y in sets[:i] if X.isdisjoint(Y)] for i, X in enumerate(sets))
    return sum(disjoint_choices(rest, count - 1) for rest in rests) if count else 1


def ask_pack(case, random):
    matroids, n = list(case.matroids), case.n
    if matroids and n > 1 and random.random() < 0.25:
        loop = random.randrange(n)
        others = [e for e in range(n) if e != loop]
        matroids.append(sm.CapacitatedPartitionMatroid([[loop], others], [0, n]))
    given = random.randint(1, 4) if not matroids or random.random() < 0.5 else None
    size = given or min(M.rank() for M in matroids)
    most = most_disjoint(matroids, size, case.conflicts)
    wanted = random.choice([None, None, most, most + 1, random.randint(0, 3)])
    algorithm = random.choice(["auto", "auto", "exact", "greedy"])
    case = SimpleNamespace(**{**vars(case), "matroids": matroids})
    if random.random() < 0.4:
        sets = [X for X in combinations(range(n), size) if is_feasible(X, matroids, case.conflicts)]
        options = {"conflicts": case.conflicts, "size": given, "count": wanted}
        expected = disjoint_choices(list(map(set, sets)), most if wanted is None else wanted)
        assert sm.number_of_packings(matroids, **options) == expected
    try:
        packing = sm.pack(
            matroids, conflicts=case.conflicts, size=given, count=wanted, algorithm=algorithm
        )
    except sm.NotPackableError as error:
        assert wanted > most
        proof = error.certificate
    except sm.SearchLimitError:
        assert algorithm == "greedy"
        return "undecided"
    else:
        sets = list(map(set, checked(packing, case, random)))
        assert all(len(X) == size and is_feasible(X, matroids, case.conflicts) for X in sets)
        assert all(X.isdisjoint(Y) for X, Y in combinations(sets, 2))
        assert wanted is None or len(sets) == wanted
        assert packing.is_optimal() or wanted is not None or algorithm == "greedy"
        proof = packing.certificate()
    assert checked(proof, case, random).upper_bound() >= most
    if random.random() < 0.3:
        assert most <= checked(proof.minimal(), case, random).upper_bound() <= proof.upper_bound()
    return type(proof).__name__


def draw_cells(n, random):
    """Often disjoint lines and disjoint pools, which go another way than the rest."""
    m, uses = random.randint(0, 6), random.choice([(0, 1), (0, 1), (1, 1), (0, 2), (1, 2), (2, 2)])
    uses = random.choice([uses, uses, uses, (0, None), (1, None), (None, 3), (0, 0)])
    cells = {p: random.sample(range(n), random.randint(p == 0, n)) for p in range(m)}
    lines = [
        random.sample(range(m), random.randint(0, min(m, 3))) for _ in range(random.randint(0, 5))
    ]
    if random.random() < 0.5:
        m, kinds = random.choice([n, n, m]), random.randint(1, 3)
        cells = {p: [e for e in range(n) if e % kinds == p % kinds] for p in range(m)}
        order, size = list(range(m)), random.randint(1, 4)
        if random.random() < 0.5:
            random.shuffle(order)
        lines = [order[i : i + size] for i in range(0, m, size)]
        uses = random.choice([(0, 1), (0, 1), (1, 1), uses])
    lines += lines[:1] * (random.random() < 0.2)
    return {"cells": cells, "lines": lines, "min_uses": uses[0], "max_uses": uses[1]}


def arrangements(matroids, n, cells, lines, min_uses, max_uses):
    """Each as a dict."""
    names = list(cells)
    feasible = cache(lambda X: len(set(X)) == len(X) and is_feasible(X, matroids))

    def extend(entries):
        uses = Counter(entries.values())
        if any(not feasible(tuple(entries[p] for p in line if p in entries)) for line in lines):
            return
        if max_uses is not None and max(uses.values(), default=0) > max_uses:
            return
        if sum(max((min_uses or 0) - uses[e], 0) for e in range(n)) > len(names) - len(entries):
            return
        if len(entries) < len(names):
            cell = names[len(entries)]
            yield from (a for e in cells[cell] for a in extend({**entries, cell: e}))
        elif all(uses[e] >= (min_uses or 0) for e in range(n)):
            yield entries

    return extend({})


def ask_arrange(case, random):
    n = case.n
    matroids = list(case.matroids) or [sm.CapacitatedPartitionMatroid([range(n)], n)]
    if n > 1 and random.random() < 0.25:
        matroids.append(sm.CapacitatedPartitionMatroid([[0], range(1, n)], [0, n]))
    shape, case = draw_cells(n, random), SimpleNamespace(matroids=matroids)
    if (shape["min_uses"] or 0) * n > 5 and len(shape["cells"]) > 5 and shape["max_uses"] != 1:
        shape["max_uses"] = shape["min_uses"]  # or brute force would take long

    def exists(**changes):
        found = arrangements(matroids, n, **shape | changes)
        return next(found, None) is not None

    algorithm = random.choice(["auto", "auto", "exact", "greedy"])
    try:
        found = sm.arrange(matroids, **shape, algorithm=algorithm, seed=random.randrange(9))
    except sm.SearchLimitError:
        assert algorithm == "greedy"
        return "undecided"
    except sm.NotArrangeableError as error:
        proof = checked(error.certificate, case, random)
    else:
        assert all(checked(found, case, random)[p] in X for p, X in shape["cells"].items())
        assert exists(cells={p: [e] for p, e in found.items()}) and found.explain()
        return "found"
    assert not exists()
    if random.random() < 0.5:
        smaller = checked(proof.minimal(), case, random)
        cells, lines = {p: shape["cells"][p] for p in smaller.cells()}, smaller.lines()
        if exists(cells=cells, lines=lines, min_uses=0):
            assert not exists(lines=lines)
            assert all(exists(lines=lines[:k] + lines[k + 1 :]) for k in range(len(lines)))
        else:
            for k in range(len(lines)):
                assert exists(cells=cells, lines=lines[:k] + lines[k + 1 :], min_uses=0)
            for gone in cells:
                others = {p: X for p, X in cells.items() if p != gone}
                assert exists(cells=others, lines=lines, min_uses=0)
    if hasattr(proof, "drat"):
        assert proof.drat().split()[-1] == "0" and "p cnf" in proof.dimacs()
    return type(proof).__name__


QUESTIONS = [
    ask_arrange,
    ask_arrange,
    ask_color,
    ask_color,
    ask_color,
    ask_decision,
    ask_count,
    ask_pack,
]


def reordered(plan, random):
    turns = list(plan.rounds())
    first = [
        turn._replace(share=10, share_if_named=None)
        for turn in random.sample(turns, len(turns) // 3)
    ]
    return plan._replace(rounds=lambda: first + turns)


@contextmanager
def shaken(random):
    """Small instances go the ways of large ones. Modulo 3, most rational matrices are unlucky."""
    small = ["swap_delay", "fewest_for_symmetry", "fewest_for_arrays", "large_classes_delay"]
    small += ["cover_delay", "steps_before_symmetry", "symmetric_attempts_for_one_class"]
    zeros = {name: 0 for name in small if random.random() < 0.4}
    share = random.choice([0, 1e9])
    changes = [
        (settings, "DEFAULT", replace(settings.DEFAULT, **zeros)),
        (modular, "FIRST_PRIME", 3),
        (cocircuits, "_FEWEST_ELEMENTS", 0),
        (counting, "_share_of_elements", lambda limits: share),
        # The SAT solver would settle them before any other stage had its turn.
        (
            schedule,
            "SCHEDULES",
            {q: reordered(own, random) for q, own in schedule.SCHEDULES.items()},
        ),
    ]
    with ExitStack() as stack:
        for change in changes:
            if random.random() < 0.4:
                stack.enter_context(patch.object(*change))
        yield


def check(seed):
    random = Random(seed)
    ask = random.choice(QUESTIONS)
    case = draw(random, ask not in (ask_arrange, ask_pack) and random.random() < 0.45)
    with shaken(random):
        return ask.__name__, ask(case, random)


def go_on(check, minutes, first_seed):
    end, seen = monotonic() + 60 * float(minutes), Counter()
    for seed in count(int(first_seed)):
        if monotonic() > end or seen["failed"] > 8:
            break
        try:
            seen[check(seed)] += 1
        except Exception:
            seen["failed"] += 1
            print("seed", seed, traceback.format_exc(-3, chain=False), flush=True)
    print(seen.total(), "seeds;", seen["failed"], "failed;", dict(seen))
    sys.exit(seen["failed"] > 0)


if __name__ == "__main__":
    go_on(check, *sys.argv[1:])

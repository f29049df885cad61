"""For each test that the checker of one instance makes, a proof that this test alone rejects.

With that one test switched off, a forgery passes. Most then "prove" what brute force shows to be false.
The others have files that are not in the format, or are past a limit.
"""

import ast
import re
from contextlib import contextmanager
from importlib import import_module
from pathlib import Path
from typing import Any, NamedTuple
from unittest.mock import patch

import pytest
from helpers.instance_statements import (
    FRACTIONAL,
    HEADER,
    arrangement,
    coloring,
    is_true,
    objective,
    packing,
    partition,
    statement,
    uniform,
    write,
)

from sage_matcolor.checker import basics
from sage_matcolor.checker.one_instance import folder
from sage_matcolor.checker.one_instance.bounds import Refutation
from sage_matcolor.checker.one_instance.case import WHOLE
from sage_matcolor.checker.one_instance.inequalities import CONTRADICTION, Inequality
from sage_matcolor.checker.one_instance.statement import Statement
from sage_matcolor.core.basics.monitor import Monitor
from sage_matcolor.derivations.modules import MODULES
from sage_matcolor.derivations.writer import AT_LEAST, AT_MOST, Writer

for name in MODULES:  # ``without`` changes only the modules that are loaded
    import_module(f"sage_matcolor.checker.{name}")

NONE = "no solution"


class Forgery(NamedTuple):
    data: dict
    bound: Any = None
    #: A function that writes the steps of the one case, and returns its contradiction.
    steps: Any = None
    solution: Any = None
    case: tuple = ("case", None, None)
    header: list = HEADER
    #: Lower limits for the checker, by their modules and names.
    limits: tuple = ()
    is_false: bool = True


#: Each forgery, by the module and the message of its test.
FORGERIES = {}


def forge(module, message, *entries, **more):
    assert (module, message) not in FORGERIES
    FORGERIES[module, message] = Forgery(*entries, **more)


def forged(module, message, data, bound, **more):
    """Enter the decorated function as the steps of a forgery."""
    return lambda steps: forge(module, message, data, bound, steps, **more)


def malformed(module, message, *entries, **more):
    """Enter a forgery that is only not in the format."""
    forge(module, message, *entries, is_false=False, **more)


def costs(classes, *rows, **more):
    return objective("costs", classes, *rows, **more)


def one_color(n):
    """Return the statement of n elements that can share one color."""
    return statement(n, coloring())


# False claims, each as a statement and a bound

#: There are no two disjoint sets of one of the elements 0 and 1. The feature 2 is "is used".
PAIR = statement(2, packing(1), [uniform(2, 2)]), 1
#: The only element cannot have the second of two colors, with which it is precolored.
PRECOLORED = statement(1, coloring(2, precoloring=[[0, 1]]), objective=costs(2, [0])), NONE
#: There is no class of one element, if 0 is a loop and 1 is none.
BESIDE_LOOP = statement(2, packing(1), [partition([[0], [1]], [0, 1])]), 0
#: One element needs two colors.
SINGLE = statement(1, coloring(2)), 2
#: The element 0 cannot fill two cells, of which only the first is on a line.
TWICE = statement(1, arrangement([[0], [0]], [[0]], max_uses=2)), NONE
#: This claim is true: one element makes at most one set.
HONEST = statement(1, packing(1)), 1


# Steps that several forgeries share


def nothing(w):
    """Return the fact 0 ≤ 0."""
    return w.fact("totals", AT_MOST, [])


def nonempty(w):
    """Return that any class is at least as large as the question says."""
    return w.without_used(w.fact("size", None, AT_LEAST))


def filled(w):
    """Return that the classes hold enough elements together."""
    return w.all_classes(nonempty(w))


def honest(w):
    return w.add(filled(w), w.fact("totals", AT_MOST, [0]))


def never(w, lacks_0):
    """Return a contradiction in PAIR, from the fact that any class lacks the element 0."""
    return w.add(w.all_classes(lacks_0), filled(w), w.fact("totals", AT_MOST, [1]))


def rounded(w, fact, divisor):
    return w.sum([(1, fact)], divisor)


def define(w, variable, terms, bound):
    return w.record("define", variable, [list(terms), list(terms.values()), bound])


def out_of_scope(w):
    """Return a contradiction in PAIR whose scope is empty."""
    return w.add(w.fact("holds", [], [0, 1], 0, "room"), nonempty(w))


# What the question says of any class


@forged("any_class", "{shown} does not have rank {most} in any of the matroids", *PAIR)
def _(w):
    return never(w, w.fact("holds", None, [0], 0, 0))


@forged(
    "any_class", "the sets of a chain do not grow", statement(2, packing(2), [uniform(2, 2)]), 0
)
def _(w):
    chain = w.without_used(w.fact("chain", None, 0, [0, 1], [2, 1], [1, 1]))
    return w.one_class(w.sum([(1, chain), (2, nonempty(w))]), 0)


@forged("any_class", "a multiplier of a chain is not positive", *PAIR)
def _(w):
    holds_0 = w.without_used(w.fact("chain", None, 0, [0], [1], [-1]))
    return w.add(w.all_classes(holds_0), w.fact("totals", AT_MOST, [0]))


@forged("any_class", "a class need not be used", *SINGLE, case=("case", 1, None))
def _(w):
    return w.add(w.all_classes(w.fact("used", None)), w.fact("count", AT_MOST))


@forged(
    "any_class",
    "the case has no bound on a load",
    statement(2, arrangement([[0], [1]], [[0]]), objective=costs(1, [1, -1])),
    1,
)
def _(w):
    lacks_1 = w.fact("holds", None, [1], 0, "room")
    return w.one_class(w.sum([(1, w.fact("load", None)), (1, nonempty(w)), (2, lacks_1)]), 0)


@forged(
    "any_class",
    "the case bounds only a sum of loads",
    statement(2, packing(1), objective=costs(2, [2, -1])),
    2,
)
def _(w):
    three_times = w.without_used(w.add(w.fact("load", None), w.fact("size", None, AT_MOST)))
    return never(w, rounded(w, three_times, 3))


@forged(
    "any_class",
    "a class that is not weighed has no bound on its load",
    statement(1, coloring(2), objective=objective("max_min", 2, None, [1])),
    0,
)
def _(w):
    return w.one_class(w.without_used(w.fact("load", [0])), 0)


@forged(
    "any_class",
    "the classes have different values",
    statement(1, coloring(2), objective=objective("min_max", 2, [5], [1])),
    2,
)
def _(w):
    lacks_0 = rounded(w, w.without_used(w.fact("load", None)), 5)
    return w.add(w.all_classes(lacks_0), w.fact("totals", AT_LEAST, [0]))


# What it says of the whole solution, and of cells


@forged(
    "whole_solution",
    "the objective is no sum of costs",
    statement(2, packing(1), objective=objective("min_max", 2, [1, 1])),
    2,
)
def _(w):
    return w.add(w.fact("costs", True), filled(w))


@forged(
    "whole_solution",
    "the objective counts no further empty class",
    statement(1, packing(1), objective=objective("max_min", 1, [1])),
    0,
)
def _(w):
    return w.fact("empty class")


@forged(
    "whole_solution",
    "the costs depend on the class or the cell",
    statement(1, coloring(2), objective=costs(2, [1], [0])),
    1,
)
def _(w):
    return w.add(w.fact("costs", True), w.fact("totals", AT_LEAST, [0]))


@forged("cells", "a set of elements is named twice", *TWICE)
def _(w):
    w.record("set", 2, [0])
    is_in_set = w.fact("filled", 0, [2])
    w.record("set", 2, [])
    return w.add(is_in_set, w.fact("entries", 0, [0], 2))


@forged("cells", "a cell has a candidate outside the sets that are to fill it", *TWICE)
def _(w):
    return w.fact("filled", 0, [])


@forged("cells", "a cell is not on its line", *TWICE)
def _(w):
    are_filled = [w.fact("candidates", AT_LEAST, cell) for cell in (0, 1)]
    return w.add(w.fact("entries", 0, [0, 1], 0), *are_filled)


# Cases

malformed(
    "bounds", "a case has an entry that would be ignored", *HONEST, honest, case=("case", 1, [])
)
malformed("bounds", "a record is outside every case", *HONEST, honest, case=("sum", None, None))
malformed("case", "a case has too many classes", *HONEST, honest, limits=[("case.MAX_CLASSES", 1)])


@forged(
    "bounds", "a chosen part of a line has another cell", *TWICE, case=("case", None, [[0, [0, 1]]])
)
def _(w):
    return filled(w)


@forged(
    "case",
    "the objective has more classes than are to be equal",
    statement(2, coloring(2, equal=True), objective=costs(2, [0, 0], [1, 1])),
    1,
)
def _(w):
    return w.add(w.one_class(nonempty(w), 1), w.fact("costs", False))


def has_a_color(w):
    return w.fact("colors", AT_LEAST, 0)


for message, rules in [
    ("colors are chosen, and the question tells them apart", {"lists": [[2]]}),
    ("a precolored color is not chosen", {"precoloring": [[0, 2]]}),
]:
    data = statement(1, coloring(3, **rules), objective=costs(3, [0]))
    forge("case", message, data, NONE, has_a_color, case=("case", None, [0, 1]))


@forged(
    "case",
    "too few colors are chosen",
    statement(2, coloring(), [uniform(1, 2)], objective=costs(2, [0, 0])),
    NONE,
    case=("case", None, [0]),
)
def _(w):
    at_most_one = w.without_used(w.fact("holds", None, [0, 1], 1, 0))
    return w.add(w.all_classes(at_most_one), w.fact("totals", AT_LEAST, [0, 1]))


@forged(
    "case",
    "colors are chosen, and they have different weights",
    statement(2, coloring(5), objective=objective("min_max", 5, *[[5, 0], [10, -5]] * 2, [5, -5])),
    1,
    case=("case", None, [0, 1, 2, 3]),
)
def _(w):
    lacks_0 = []
    for c in range(4):
        light = w.weaken(w.fact("load", [c]), Inequality(w.held([0], 5 + 5 * (c % 2)), 5 * (c % 2)))
        lacks_0.append(w.one_class(rounded(w, light, 5 + 5 * (c % 2)), c))
    return w.add(has_a_color(w), *lacks_0)


@forged(
    "case",
    "a cheap color is not chosen",
    statement(1, coloring(3), objective=costs(3, [1], [1], [0])),
    1,
    case=("case", None, [0, 1]),
)
def _(w):
    return w.add(has_a_color(w), w.fact("costs", False))


# Facts, and what they rest on

forge(
    "derivation", "a contradiction is about classes of which there may be none", *PAIR, out_of_scope
)
forge(
    "derivation",
    "a contradiction rests on a supposition",
    *PAIR,
    lambda w: w.suppose(CONTRADICTION),
)
forge("facts", "its steps end in no contradiction", *PAIR, nothing)
malformed(
    "facts",
    "the facts of a case have too many terms",
    *HONEST,
    honest,
    limits=[("folder._TERMS_OF_ANY_PROOF", 5), ("folder._TERMS_PER_BYTE", 0)],
)


@forged("facts", "a fact is used for a class outside its scope", *PAIR)
def _(w):
    return w.one_class(out_of_scope(w), 0)


@forged("facts", "what is supposed of one class is used for another", *PAIR)
def _(w):
    holds_0 = w.suppose(Inequality(w.held([0], -1), -1))
    contradiction = w.add(w.all_classes(holds_0), w.fact("totals", AT_MOST, [0]))
    return never(w, w.refuted(holds_0, contradiction))


# Reading records


@forged("inequalities", "a side is neither 'at most' nor 'at least'", *HONEST, is_false=False)
def _(w):
    w.fact("count", "below")
    return honest(w)


@forged("inequalities", "a value is no whole number", *HONEST, is_false=False)
def _(w):
    return w.sum([(True, rounded(w, nothing(w), True)), (1, honest(w))])


@forged("inequalities", "an inequality has a variable twice", *HONEST, is_false=False)
def _(w):
    w.fact("suppose", [[1, 1], [1, -1], 0])
    return honest(w)


@forged("inequalities", "a clause is always true", *PAIR)
def _(w):
    is_used = w.fact("used", None)
    return w.one_class(w.add(w.propagate([-w.used, w.used], [is_used]), is_used), 0)


@forged("inequalities", "a set names something that there is not", *PAIR)
def _(w):
    return w.add(w.fact("totals", AT_MOST, [2]), w.fact("count", AT_LEAST))


@forged("inequalities", "a set names something twice", *PRECOLORED)
def _(w):
    return w.add(w.fact("totals", AT_LEAST, [0, 0]), w.fact("totals", AT_MOST, [0]))


@forged("inequalities", "a variable is not positive", *PAIR)
def _(w):
    def refuted_as_clause(fact):  # the literal 0 is its own negation
        w.record("clauses", [fact.number])
        return w.fact("clause", [], [0, 0])

    is_0 = w.suppose(Inequality({0: 1}, 0))
    return refuted_as_clause(w.refuted(is_0, refuted_as_clause(is_0)))


# Logic


def true_with_room(w):
    return w.weaken(nothing(w), Inequality({}, 1))


forge("logic", "a multiplier is negative", *PAIR, lambda w: w.sum([(-1, true_with_room(w))]))
forge("logic", "a divisor is not positive", *PAIR, lambda w: rounded(w, true_with_room(w), -1))
forge("logic", "a clause does not follow by unit propagation", *PAIR, lambda w: w.propagate([], []))


@forged("logic", "an inequality does not follow from the one that it is to weaken", *PAIR)
def _(w):
    return w.weaken(nothing(w), CONTRADICTION)


@forged("logic", "a definition has a variable that it must not have", *PAIR)
def _(w):
    liar = w.case.variable(1, WHOLE)
    return w.add(*(rounded(w, fact, 2) for fact in define(w, liar, {liar: 1}, 0)))


@forged("logic", "a feature is defined that has a meaning already", *PAIR)
def _(w):
    lacks_0, _ = define(w, w.in_any(0), {}, -1)
    return never(w, lacks_0)


@forged("logic", "a variable is defined in a place that has no new ones", *PRECOLORED)
def _(w):
    is_false, _ = define(w, w.in_class(0, 1), {}, -1)
    return w.add(is_false, has_a_color(w))


@forged("logic", "a variable is defined twice", *PAIR)
def _(w):
    variable = w.case.variable(1, WHOLE)
    is_0, _ = define(w, variable, {}, -1)
    _, is_1 = define(w, variable, {}, 0)
    return w.add(is_0, is_1)


@forged("logic", "a total is taken for a truth value", *PAIR)
def _(w):
    return w.propagate([], [w.fact("count", AT_LEAST)])


@forged("logic", "a fact that always holds is no clause", *PAIR)
def _(w):
    w.record("clauses", [nothing(w).number])
    return w.fact("clause", [], [0])


@forged("summing", "classes are numbered that are not known to exist", *PAIR)
def _(w):
    one_tag, _, first, _, second = w.record("number", 0, 3, 2, nothing(w).number)
    return w.add(w.all_classes(one_tag), first, second, w.fact("totals", AT_MOST, [0]))


# Classes that are alike, in PRECOLORED


def alike(w, *premises):
    """Return the copies of the premises, and that the second class has the element only if the first does."""
    copies = w.record("alike", [0, 1], [0], [fact.number for fact in premises])
    return *copies, w.fact("first use", copies[0].number, 0, 1)


def not_in_first(w):
    return w.fact("holds", [0], [0], 0, "room")


def by_symmetry(w, first_copy, contradiction):
    return w.fact("by symmetry", first_copy.number, contradiction.number)


def against_precoloring(w, is_sorted):
    return w.add(is_sorted, has_a_color(w), w.one_class(not_in_first(w), 0))


@forged("logic", "a fact is refuted that was not supposed", *PRECOLORED)
def _(w):
    copy, is_sorted = alike(w, nothing(w))
    return w.refuted(copy, against_precoloring(w, is_sorted))


@forged("symmetry", "a proof by symmetry uses more than its premises", *PRECOLORED)
def _(w):
    copy, is_sorted = alike(w, nothing(w))
    return by_symmetry(w, copy, against_precoloring(w, is_sorted))


@forged("symmetry", "a premise names one of the sorted classes", *PRECOLORED)
def _(w):
    facts = alike(w, has_a_color(w), w.one_class(not_in_first(w), 0))
    return by_symmetry(w, facts[0], w.add(*facts))


@forged("symmetry", "a premise holds for only some of the sorted classes", *PRECOLORED)
def _(w):
    lacks, somewhere, is_sorted = alike(w, not_in_first(w), w.fact("totals", AT_LEAST, [0]))
    in_second = w.add(somewhere, w.fact("total", AT_LEAST, 0), is_sorted)
    return by_symmetry(w, lacks, w.sum([(1, in_second), (2, w.one_class(lacks, 0))]))


def half_and_half(w, at_most_one, at_least_one, one_way, other_way):
    """Return the contradiction in x + y = 1 and x = y."""
    are_0 = [w.sum([(1, at_most_one), (1, way)], 2) for way in (one_way, other_way)]
    return w.add(at_least_one, *are_0)


@forged("symmetry", "the first of the sorted classes has none before it", *PRECOLORED)
def _(w):
    sides = AT_MOST, AT_LEAST
    *copies, one_way = alike(w, *(w.fact("totals", side, [0]) for side in sides))
    once = [w.add(copy, w.fact("total", side, 0)) for copy, side in zip(copies, sides, strict=True)]
    other_way = w.fact("first use", copies[0].number, 0, 0)
    return by_symmetry(w, copies[0], half_and_half(w, *once, one_way, other_way))


@forged("symmetry", "a symmetry has no premises", *PAIR)
def _(w):
    w.record("alike", [], [], [])
    supposed = w.suppose(CONTRADICTION)  # which gets the number of the symmetry
    return by_symmetry(w, supposed, supposed)


@forged("symmetry", "classes are sorted by a feature that there is not", *HONEST, is_false=False)
def _(w):
    w.record("alike", [], [-1], [nothing(w).number])
    return honest(w)


# Symmetries of one class


def symmetric(w, features, representatives, permutations, *premises):
    numbers = [fact.number for fact in premises]
    return w.record("symmetric", features, representatives, permutations, numbers)


def moved_to_the_loop(features, images):
    def steps(w):
        premises = w.fact("holds", None, [0], 0, 0), nonempty(w)
        lacks_0, holds_one, follows = symmetric(w, features, [0], [[images]], *premises)
        contradiction = w.sum([(2, lacks_0), (1, holds_one), (1, follows)])
        return w.one_class(by_symmetry(w, lacks_0, contradiction), 0)

    return steps


forge(
    "symmetry",
    "a symmetry does not keep its premises",
    *BESIDE_LOOP,
    moved_to_the_loop([0, 1], [1, 0]),
)
forge(
    "symmetry",
    "a symmetry has a feature twice",
    *BESIDE_LOOP,
    moved_to_the_loop([0, 1, 0, 1], [1, 0, 2, 3]),
)


@forged("symmetry", "a symmetry has a variable that it cannot move freely", HONEST[0], 0)
def _(w):
    is_0, _ = define(w, w.in_any(2), {}, -1)
    has_either = w.weaken(nonempty(w), Inequality(w.held([0, 2], -1), -1))
    copy, follows = symmetric(w, [2, 0], [0], [[[1, 0]]], has_either)
    return w.one_class(by_symmetry(w, copy, w.sum([(2, is_0), (1, copy), (1, follows)])), 0)


@forged("symmetry", "a symmetry moves an earlier representative", *PAIR)
def _(w):
    premises = w.without_used(w.fact("size", None, AT_MOST)), nonempty(w)
    facts = symmetric(w, [0, 1], [0, 1], [[[1, 0]]] * 2, *premises)
    return w.one_class(by_symmetry(w, facts[0], half_and_half(w, *facts)), 0)


# The list of possible classes


def choice(w, features, most, premises=(), *, kinds=None, few=None, empty=None, disjoint=None):
    """Return that the totals of the features are at most `most`. What is not given is as it should be."""
    if kinds is None:
        kinds = [[None, [fact.number for fact in premises], False]]
    if empty is None:
        held = w.fact("holds", None, sorted(set(features)), len(features) + 1, "room")
        empty = w.weaken(held, Inequality(w.held(features) | {w.used: -len(features) - 1}, 0))
    if disjoint is None:
        disjoint = [w.fact("totals", AT_MOST, [e]) for e in features]
    numbers = [fact.number for fact in [few or w.fact("count", AT_MOST), empty, *disjoint]]
    return w.fact("choice", features, 0, most, kinds, numbers)


def holds_too_few(premise=nothing, **changes):
    """Return steps for PAIR, by a list which is to show that the classes hold only one element."""

    def steps(w):
        given = {name: change(w) for name, change in changes.items()}
        premises = w.fact("size", None, AT_MOST), premise(w)
        return w.add(choice(w, [0, 1], 1, premises, **given), filled(w))

    return steps


forge("choice", "the possible classes may give a solution", *PAIR, holds_too_few())
forge("choice", "the number of classes has no bound", *PAIR, holds_too_few(few=nothing))
forge("choice", "the kinds do not partition the classes", *PAIR, holds_too_few(kinds=lambda w: []))
forge("choice", "a premise has a variable that is not listed", *PAIR, holds_too_few(filled))
forge(
    "choice",
    "there are too many possible classes",
    *PAIR,
    holds_too_few(),
    limits=[("choice.MAX_POSSIBLE_CLASSES", 0)],
)


@forged("choice", "a list of classes has a feature twice", *HONEST, is_false=False)
def _(w):
    choice(w, [0, 0], 2)
    return honest(w)


@forged("choice", "the listed classes are not known to be disjoint", *PAIR)
def _(w):
    empty = w.weaken(nothing(w), Inequality({w.used: -2}, 0))
    return w.add(choice(w, [2], 1, empty=empty, disjoint=[]), w.fact("count", AT_LEAST))


@forged("choice", "an unused class may have a feature", *SINGLE, case=("case", 1, None))
def _(w):
    at_most_one, at_least_one = define(w, w.in_any(2), {w.used: 1}, 0)  # "is not used"
    one_is_used = w.add(
        w.all_classes(w.fact("size", None, AT_MOST)), w.fact("totals", AT_LEAST, [0])
    )
    disjoint = [w.add(w.all_classes(at_most_one), one_is_used)]
    none = choice(w, [2], 0, [at_most_one], empty=nothing(w), disjoint=disjoint)
    return w.add(none, w.all_classes(at_least_one), w.fact("count", AT_MOST))


# The window


def selection(budget=nothing, least=nothing, further=nothing, kinds=1):
    """Return steps by one selection of nonempty classes. By default all prices are 0."""

    def steps(w):
        premises = [least(w), w.fact("size", None, AT_LEAST), further(w)]
        kind = [None, [fact.number for fact in premises], []]
        return w.fact("selection", budget(w).number, [kind] * kinds)

    return steps


def two_are_used(w):
    return w.fact("count", AT_LEAST)


forge("selection", "the listed classes may give a better balance", *PAIR, selection())
forge("selection", "a budget is not about the elements", *PAIR, selection(budget=two_are_used))
forge("selection", "the kinds do not partition the classes", *PAIR, selection(kinds=0))
forge("selection", "a kind of class has no least price", *PAIR, selection(least=nonempty))
forge(
    "selection",
    "a premise is not about the elements of any class",
    *PAIR,
    selection(further=two_are_used),
)
forge(
    "selection",
    "the classes need not be disjoint",
    statement(1, arrangement([[0]], [[0], [0]])),
    NONE,
    selection(),
)
forge(
    "selection",
    "the number of classes is not given",
    SINGLE[0],
    NONE,
    selection(),
    case=("case", 2, None),
)
forge(
    "listing",
    "there are too many possible classes",
    *PAIR,
    selection(),
    limits=[("listing.MAX_POSSIBLE_CLASSES", 0)],
)


# The claim

malformed("folder", "the proof is of another format", *HONEST, honest, header=[HEADER[0], True])
malformed("folder", "the proof claims nothing", HONEST[0])
forge("folder", "the proof ends before its bound is shown", *PAIR)


@forged("folder", "an arrangement has no value to bound", statement(1, arrangement([[]])), 0)
def _(w):
    return w.fact("candidates", AT_LEAST, 0)


@forged("folder", "not every element has a weight from 0 on", statement(1, FRACTIONAL), [[1, 5], 1])
def _(w):
    return w.fact("costs", False)


# Solutions

APART = [uniform(1, 2)]
for message, data, solution in [
    ("a class of the solution is dependent", statement(2, coloring(), APART), [0, 0]),
    ("a class of the solution holds a conflict", statement(2, coloring(), [], [[0, 1]]), [0, 0]),
    ("the solution does not color each element", statement(2, coloring(), APART), [0]),
    ("an element has a color that it may not take", statement(2, coloring(1), APART), [0, 1]),
    (
        "a class of the solution has another size than is given",
        statement(2, coloring(2, sizes=[1, 1])),
        [0, 0],
    ),
    ("the classes of the solution are not equal", statement(2, coloring(equal=2)), [0, 0]),
    (
        "the solution has too many classes",
        statement(2, coloring(), APART, objective=costs(1, [0, 0])),
        [0, 1],
    ),
    ("a set has another size", statement(1, packing(2)), [[0]]),
    (
        "the solution has another number of sets",
        statement(1, packing(1), objective=costs(2, [0])),
        [[0]],
    ),
    ("the solution does not fill each cell", statement(1, arrangement([[0], [0]])), [0]),
    ("the entry of a cell is none of its candidates", statement(1, arrangement([[]])), [0]),
    (
        "an element stands in too few or too many cells",
        statement(1, arrangement([[0]] * 2)),
        [0, 0],
    ),
    ("a class has a negative weight", statement(1, FRACTIONAL), [[[0], []], [1, -1], 1]),
    ("an element is not covered", statement(1, FRACTIONAL), [[], [], 1]),
]:
    forge("solutions", message, data, solution=solution)


# Statements

forge(
    "instance",
    "the objective asks for more classes than there are colors",
    statement(1, coloring(1), objective=costs(2, [0])),
    solution=[0],
)
forge(
    "statement",
    "the sizes are not those of a partition",
    statement(1, coloring(2, sizes=[1, 1])),
    solution=[0],
)
forge(
    "statement",
    "the classes have given sizes, and are to be equal too",
    statement(2, coloring(2, sizes=[2, 0], equal=2)),
    solution=[0, 0],
)


@forged(
    "statement",
    "an element has no value",
    statement(1, packing(1), objective=costs(1, [0, 5])),
    5,
)
def _(w):
    return w.sum([(1, w.fact("costs", True)), (5, w.fact("count", AT_LEAST))])


@forged(
    "statement",
    "further colors go with a precoloring alone",
    statement(1, coloring(1, more_colors=True, by_color=[[0, uniform(0, 1)]])),
    2,
    case=("case", 1, None),
)
def _(w):
    lacks_0 = w.fact("holds", None, [0], 0, "room")
    return w.add(w.all_classes(lacks_0), w.fact("totals", AT_LEAST, [0]))


def with_objective(given, question=None):
    return statement(1, question or coloring(), objective=given)


for message, data, solution in [
    ("the statement is of another format", {**one_color(1), "version": True}, [0]),
    ("a value of the statement is no list", {**one_color(1), "elements": {"a": "a loop"}}, [0]),
    ("the question is of an unknown kind", statement(1, {"kind": "covering"}), [[[0]], [1], 1]),
    (
        "an element is precolored twice",
        statement(1, coloring(2, precoloring=[[0, 1], [0, 0]])),
        [0],
    ),
    ("not every element has one list", statement(1, coloring(1, lists=[])), None),
    ("not every cell has one pool", statement(1, arrangement([[0]], cells=["p", "q"])), [0]),
    ("the unit of the values is not positive", with_objective(costs(1, [1], unit=[0, 1])), [0]),
    ("a class has no values", with_objective(costs(1, None)), [0]),
    ("a value has too many digits", with_objective(costs(1, [10**2000])), [0]),
    ("the values do not suit the question", with_objective(costs(1, [1], [0]), packing(1)), [[0]]),
    (
        "the objective of an arrangement has a number of classes",
        with_objective(costs(2, [0]), arrangement([[0]])),
        [0],
    ),
    (
        "an empty class is weighed, and the objective is no balance",
        with_objective(costs(1, [0], has_empty_class=True)),
        [0],
    ),
]:
    malformed("statement", message, data, 0 if solution is None else None, solution=solution)


#: Without these tests Python itself raises an error. They only give a better message.
MISPLACED = {
    ("derivation", "a record is of no kind that this case has"): ["candidates", AT_LEAST, 0],
    ("whole_solution", "the case has no bound on an objective"): ["costs", True],
}


def as_pattern(message):
    """Return the regular expression of a message. Any text may stand for a name in braces."""
    return "^" + ".+".join(map(re.escape, re.split(r"\{\w+\}", message))) + "$"


@contextmanager
def without(module, message):
    """Run the checker without the test that has this message in this module."""

    def lenient(holds, fault):
        if not re.match(as_pattern(message), fault):
            basics.require(holds, fault)

    with patch.object(import_module(f"{folder.__package__}.{module}"), "require", lenient):
        yield


def records_of(forgery):
    """Return the records of a forgery. The checker follows them as they are written."""
    records = [[*forgery.header, forgery.solution, forgery.bound]]
    if forgery.steps is not None:
        stated = Statement(forgery.data)
        refutation = Refutation(stated.instance, folder.read_bound(stated, forgery.bound))
        writer = Writer(refutation, Monitor(), records.append)
        kind, most, chosen = forgery.case
        writer.begin_case(most, chosen)
        records[-1][0] = kind
        writer.end_case(forgery.steps(writer))
    return records


@pytest.mark.parametrize(("module", "message"), FORGERIES)
def test_one_test_alone_rejects_it(module, message, tmp_path, monkeypatch):
    forgery = FORGERIES[module, message]
    for name, limit in forgery.limits:
        monkeypatch.setattr(f"{folder.__package__}.{name}", limit)
    with without(module, message):
        write(tmp_path, forgery.data, records_of(forgery))
        conclusion = folder.check(tmp_path, len)
    if forgery.is_false:
        assert not is_true(conclusion, forgery.data)
    with pytest.raises(basics.Invalid, match=as_pattern(message)):
        folder.check(tmp_path, len)


@pytest.mark.parametrize(("module", "message"), MISPLACED)
def test_a_record_that_the_case_cannot_have_is_named(module, message, tmp_path):
    data, bound = PAIR
    write(
        tmp_path, data, [[*HEADER, None, bound], ["case", None, None], MISPLACED[module, message]]
    )
    with pytest.raises(basics.Invalid, match=as_pattern(message)):
        folder.check(tmp_path, len)


def test_each_test_of_the_checker_has_a_forgery():
    """The definitions of matroids have their forgeries in a file of their own."""
    tests = []
    for path in Path(folder.__file__).parent.glob("*.py"):
        for node in ast.walk(ast.parse(path.read_text("utf-8"))):
            if isinstance(node, ast.Call) and ast.unparse(node.func) == "require":
                message = ast.literal_eval(ast.unparse(node.args[1]).removeprefix("f"))
                tests.append((path.stem, message))
    assert sorted(tests) == sorted([*FORGERIES, *MISPLACED])


def test_the_honest_proof_holds(tmp_path):
    write(tmp_path, HONEST[0], records_of(Forgery(*HONEST, honest, solution=[[0]])))
    assert folder.check(tmp_path, len) == "The largest number of classes in a packing is 1."


def test_a_list_proves_nothing_in_a_case_without_classes(tmp_path):
    """There, a fact about any class may say anything: here, that at most -1 classes are used."""
    used, total_used = 6, 7
    records = [
        [*HEADER, None, NONE],
        ["case", None, []],
        ["count", AT_MOST],
        ["weaken", 0, [[], [], 1]],
        ["other classes", 1],
        ["weaken", 2, [[total_used], [1], -1]],
        ["weaken", 2, [[used], [-1], 0]],
        ["choice", [], -1, -2, [], [3, 4]],
        ["contradiction", 5],
    ]
    write(tmp_path, TWICE[0], records)
    with pytest.raises(basics.Invalid, match="of no kind that this case has"):
        folder.check(tmp_path, len)

"""A statement: the unknowns, their hypotheses, the ranks to be checked, and the symmetries.

A statement says that its claim holds for all *unknowns* that meet its hypotheses. The unknowns are
some matroids, and perhaps a graph and a list of colors for each element. A *counterexample* is a
choice of them for which the claim fails. The claim is either a condition (conditions.py), or says
that a question has an answer (questions.py). A *witness* is an answer that the proof offers.

A statement may also have *given* matroids, which are fixed, and conflicts. A set is *allowed* if it
holds no given circuit and no conflict. It is *usable* if it is also independent in each unknown
matroid, and holds no edge of the unknown graph. All sets of an answer have to be usable.

A set of elements is the number whose bits they are, as basics.py explains.

A value of the type `Any` comes from a file, and has not been examined yet. `require` rejects the
proof unless its first argument is true. Each reader returns its value in a known form, or else
rejects the proof:

- `number(v, least, most)` takes a whole number in that range. Without `most`, the bound is huge.
- `as_set(v, n)` takes a list of numbers below n, and returns the set of them.
- `fields(v, *keys)` takes an object with just these keys, and returns their values.
- `labels(v)` takes texts of which no two print alike, and returns them as they are printed.
- `flag(v)` takes true or false.
- `text(v)` takes a printable string.
- `permutation(v, count)` takes a list that has each of 0, ..., count - 1 once.

These things come from other modules:

- `image(mapping, S)` is the set of the `mapping[x]` for x in S, and `keeps` tells whether that maps a
  family of sets to itself. `down_closure` gives all subsets of some sets.
- `are_bases` tells whether some sets are the bases of a matroid. `are_small_circuits` is true only if
  some sets are all circuits of a matroid up to a size.
- A *reference* g stands for condition g, and -g for its negation. `conditions.largest_wanted(k,
  references)` is the size of the largest set whose independence in unknown k can help those to hold.
  `conditions.names(mapping, references)` gives a number for what each says after a permutation, and
  equal numbers say the same.
- `question.witness` tests the form of an answer and returns its sets. `question.is_kept` tells
  whether a permutation maps answers of that form to such answers. `question.words` has the claim in
  words, and then its details.
- `shown` prints sets by their labels, `in_words` a reference, and `wrapped` breaks a line.
"""

import re
from collections.abc import Iterator
from copy import copy
from fractions import Fraction
from functools import cache
from math import ceil
from typing import Any

from .basics import down_closure, image, keeps, members, number, require, require_at_most
from .classes import kind_in_words, read_classes
from .conditions import ConditionTable, in_words
from .matroids import are_bases, are_small_circuits
from .printing import bracketed, quoted, shown, wrapped
from .questions import MAX_ELEMENTS, ArrangementRules, ColoringRules, PackingRules
from .values import as_set, fields, flag, labels, permutation, text

VERSION = 1
_KEYS = (
    "format",
    "version",
    "name",
    "elements",
    "unknowns",
    "given",
    "given up to",
    "conflicts",
    "any graph",
    "any lists",
    "conditions",
    "assuming",
    "claim",
)

# The format lets a checker refuse a statement that has more than this.
MAX_UNKNOWNS = 64
MAX_LIST_COLORS = 64
MAX_MINORS = 10_000
MAX_MINOR_ELEMENTS = 14


class StatedMinor:
    """An excluded minor on 0, ..., size - 1, with its bases and its circuits."""

    def __init__(self, size: Any, bases: Any) -> None:
        """Read the minor, and list its circuits: the dependent sets whose proper subsets are independent.

        The minor is given by its `size` and its `bases`, each a list of elements. Subsets of
        independent sets are independent, so it is enough to test the subsets with one element
        fewer.
        """
        self.size = number(size, 0, MAX_MINOR_ELEMENTS)
        self.bases = {as_set(B, size) for B in bases}
        require(are_bases(self.bases), "an excluded minor is no matroid")
        self.rank = max(map(int.bit_count, self.bases))
        independent = down_closure(self.bases)
        dependent = set(range(1 << size)) - independent
        self.circuits = [
            S for S in dependent if all(S ^ (1 << x) in independent for x in members(S))
        ]


def _matroid_name(value: Any) -> str:
    """Return the name as it is printed. Any but M, N, M1, ... might pass for E, G or a word."""
    name = text(value)
    return name if re.fullmatch("[MN][0-9]*", name) else bracketed(name)


class StatedHypotheses:
    """The hypotheses on one unknown matroid. It is loopless, since its girth is at least 2."""

    def __init__(self, data: Any, n: int, wanted: int) -> None:
        """Read the hypotheses on a matroid with n elements, and work out the ranks to be checked.

        No independent set of more than `wanted` elements helps a condition. The file gives
        `colorable` as a numerator and a denominator, and may leave out `classes`.
        """
        keys = "name", "rank", "colorable", "girth", "binary", "independent", "dependent"
        values = fields({"classes": [], **data}, *keys, "excluded", "classes")
        name, rank, ratio, girth, binary, independent, dependent, excluded, classes = values
        self.name = _matroid_name(name)
        self.girth = number(girth, 2)
        self.binary = flag(binary)
        #: The further classes that it belongs to, such as "graphic" or "GF(3)".
        self.classes = read_classes(classes)
        #: None stands for any rank.
        self.rank = None if rank is None else number(rank, 1, n)
        #: Every set X has |X| <= colorable * rank(X). None says that this is no hypothesis.
        self.colorable = Fraction(number(ratio[0], 1), number(ratio[1], 1)) if ratio else None
        self.independent = frozenset(as_set(X, n) for X in independent)
        self.dependent = frozenset(as_set(X, n) for X in dependent)
        require_at_most(len(excluded), MAX_MINORS)
        self.excluded = [StatedMinor(*fields(minor, "size", "bases")) for minor in excluded]
        #: The *ranks to be checked* go from the first of these to the second.
        self.least_rank = self._least_rank(n)
        self.largest_rank = self._largest_rank(n, wanted)

    def _least_rank(self, n: int) -> int:
        """Return a rank below which no matroid on n elements meets the hypotheses."""
        if self.rank is not None:
            return self.rank
        bounds = [min(self.girth - 1, n)]  # any set below the girth is independent
        bounds += [S.bit_count() for S in self.independent]
        if self.colorable:
            bounds.append(ceil(n / self.colorable))  # since n <= colorable * rank
        return max(bounds)

    def _largest_rank(self, n: int, wanted: int) -> int:
        """Return a rank such that, if there is a counterexample, there is one of at most that rank.

        A counterexample stays one if it is truncated to a rank of at least `least_rank` and `wanted`:

        - No set becomes independent. So the dependent sets stay so, and no answer becomes usable.
        - The girth, the `independent` sets and `colorable` are kept, by the choice of `least_rank`.
        - The conditions are kept, as no set of more than `wanted` elements helps them.

        But a truncation may leave a class, such as that of the binary matroids, and may have new
        minors. With those hypotheses, every rank is checked.
        """
        if self.rank is not None:
            return self.rank
        if self.binary or self.classes or self.excluded:
            return n
        return max(self.least_rank, wanted)

    def words(self, elements: list[str]) -> Iterator[str]:
        """Yield the lines in which the theorem introduces this matroid, given the elements' labels."""
        kind = kind_in_words(self.binary, self.classes)
        rank = "any rank" if self.rank is None else f"rank {self.rank}"
        yield f"Let {self.name} be any {kind} of {rank} on E, such that"
        if self.girth == 2:
            yield "- it has no loop"
        else:
            yield f"- it has no circuit of fewer than {self.girth} elements"
        if self.colorable:
            yield f"- it has |X| <= {self.colorable} * rank(X) for every set X"
        if self.independent:
            yield f"- these sets are independent in it: {shown(self.independent, elements)}"
        if self.dependent:
            yield f"- these sets are dependent in it: {shown(self.dependent, elements)}"
        for minor in self.excluded:
            bases = shown(minor.bases, range(minor.size))
            yield (
                f"- no minor of it is isomorphic to the matroid on {minor.size} elements "
                f"with the bases {bases}"
            )


class StatedTheorem:
    """The contents of statement.json: the theorem that a proof shows to be true or false."""

    def __init__(self, data: Any) -> None:
        """Read the statement from its JSON data, and reject it unless it has the right form.

        The matroids' hypotheses come last, since the ranks to be checked depend on the conditions.
        """
        is_known = (data.get("format"), data.get("version")) == ("sage_matcolor statement", VERSION)
        require(is_known, f"statement.json is no statement of version {VERSION}")
        fields(data, *_KEYS)  # this rejects a key that is missing or unknown
        #: The author's description, which is not checked.
        self.name = None if data["name"] is None else text(data["name"])
        #: The labels of the elements, as they are printed.
        self.elements = labels(data["elements"])
        self.n = number(len(self.elements), 1, MAX_ELEMENTS)
        self.everything = (1 << self.n) - 1

        self._read_given(data)
        self._read_graph_and_lists(data)
        names = [_matroid_name(unknown["name"]) for unknown in data["unknowns"]]
        require(len(set(names)) == len(names), "two unknown matroids have the same name")
        self._read_conditions(data, names)
        self._read_claim(data["claim"])
        #: What the roots say, in the form in which `symmetry` compares it.
        self._root_names = self.conditions.names(range(self.n), self.roots)

        require_at_most(len(names), MAX_UNKNOWNS)
        self.unknowns: list[StatedHypotheses] = []
        for k, hypotheses in enumerate(data["unknowns"]):
            wanted = self.conditions.largest_wanted(k, self.roots)
            self.unknowns.append(StatedHypotheses(hypotheses, self.n, wanted))
        #: In the ranks to be checked, no usable set is larger.
        self.largest = min([self.n, *(unknown.largest_rank for unknown in self.unknowns)])

    def in_all_matroids(self) -> "StatedTheorem":
        """Return the statement without its classes and its excluded minors. It implies this one."""
        wider = copy(self)
        wider.unknowns = list(map(copy, self.unknowns))
        for k, unknown in enumerate(wider.unknowns):
            unknown.binary = False
            unknown.classes = ()
            unknown.excluded = []
            wanted = self.conditions.largest_wanted(k, self.roots)
            unknown.largest_rank = unknown._largest_rank(self.n, wanted)
        wider.largest = min([self.n, *(unknown.largest_rank for unknown in wider.unknowns)])
        return wider

    # Reading

    def _read_given(self, data: Any) -> None:
        """Read the given matroids and the conflicts, which say what sets are allowed.

        A listed circuit of more than "given up to" elements is dropped. It is then neither printed
        nor used.
        """
        #: The statement says nothing of the given circuits that have more elements than this.
        self.given_up_to = number(data["given up to"], 0, self.n)
        #: For each given matroid, its circuits up to that size.
        self.given = [
            [as_set(C, self.n) for C in circuits if len(C) <= self.given_up_to]
            for circuits in data["given"]
        ]
        self.conflicts = [as_set([x, y], self.n) for x, y in data["conflicts"]]
        self._forbidden = frozenset(self.conflicts).union(*self.given)
        # An empty line of an answer is never tested, so the empty set has to be allowed.
        require(0 not in self._forbidden, "a given circuit is empty")
        self.is_allowed = cache(self._is_allowed)

    def _read_graph_and_lists(self, data: Any) -> None:
        """Read the unknown graph and the unknown lists. Without them, there are no vertices and no colors."""
        vertices, degree = fields(data["any graph"], "vertices", "degree")
        self.vertices = as_set(vertices, self.n)
        self.degree = number(degree, 0, self.n)
        size, colors = fields(data["any lists"], "size", "colors")
        self.list_colors = number(colors, 0, MAX_LIST_COLORS)
        self.list_size = number(size, 0, colors)

    def _read_conditions(self, data: Any, matroid_names: list[str]) -> None:
        """Read the conditions, and which of them is assumed."""
        self.conditions = ConditionTable(data["conditions"], self.elements, matroid_names)
        #: The reference of the condition that is a hypothesis, if there is one.
        self.assumed: list[int] = []
        if data["assuming"] is not None:
            self.assumed.append(self.conditions.reference(data["assuming"]))

    def _read_claim(self, claim: Any) -> None:
        """Read the claim, and collect the conditions that a counterexample meets.

        Unknown lists bring their own colors, so they go only with a coloring that has no palette.
        """
        kind = claim["question"]
        takes_lists = kind == "color" and claim["palette"] is None
        require(takes_lists or not self.list_colors, "the claim cannot have unknown lists")
        #: The rules of the question that is claimed to have an answer. None if a condition is claimed.
        self.question: Any = None
        #: The reference of the condition that is claimed. None if the claim is about a question.
        self.claimed: int | None = None
        #: The *roots* are the references that hold in a counterexample.
        self.roots = list(self.assumed)
        if kind == "condition":
            _, g = fields(claim, "question", "condition")
            self.claimed = self.conditions.reference(g)
            self.roots.append(-self.claimed)
        elif kind == "color":
            self.question = ColoringRules(claim, self.elements, self.list_colors)
        else:
            rules = {"pack": PackingRules, "arrange": ArrangementRules}[kind]
            self.question = rules(claim, self.elements)

    # The theorem in words

    def theorem(self) -> Iterator[str]:
        """Yield the lines to print: the author's description if there is one, and the statement."""
        if self.name is not None:
            yield "The author describes the statement in these words, which are NOT checked:"
            yield quoted(self.name)
            yield "\nThis is the statement that is checked:"
        yield from map(wrapped, self._sentences())

    def _sentences(self) -> Iterator[str]:
        """Yield the statement in words, with nothing left out."""
        yield f"Let E be the set {shown([self.everything], self.elements)} of {self.n} elements."
        for unknown in self.unknowns:
            yield from unknown.words(self.elements)
        if self.vertices:
            vertices = shown([self.vertices], self.elements)
            yield f"Let G be any simple graph on {vertices} with no degree above {self.degree}."
        if self.list_colors:
            colors = f"0, ..., {self.list_colors - 1}"
            yield f"Let each element have any list of {self.list_size} of the colors {colors}."
        for g in self.assumed:
            yield f"Assume that {in_words(g)}."
        if self.claimed is not None:
            yield f"Claim: {in_words(self.claimed)}."
        else:
            yield from self._usable_in_words()
            yield from self._question_in_words()
        yield from self.conditions.words  # the lines that define the conditions C1, C2, ...

    def _usable_in_words(self) -> Iterator[str]:
        """Yield the definition of a usable set."""
        rules = []
        if self.vertices:
            rules.append("it holds no edge of G")
        for unknown in self.unknowns:
            rules.append(f"it is independent in {unknown.name}")
        for k, circuits in enumerate(self.given, 1):
            rules.append(self._given_in_words(k, circuits))
        if self.conflicts:
            rules.append(f"it holds none of the pairs {shown(self.conflicts, self.elements)}")
        yield "Call a subset of E usable if" if rules else "Call every subset of E usable."
        for rule in rules:
            yield f"- {rule}"

    def _given_in_words(self, k: int, circuits: list[int]) -> str:
        """Return what given matroid k, which has these circuits, asks of a usable set.

        No step of a proof needs a given family to be the circuits of a matroid. So a family that is
        not shown to be one is accepted, but is not called a matroid.

        Larger circuits than `given_up_to` cannot change the answer. `whole_case` in cases.py
        accepts a "true" only if no usable set can be larger, and further circuits cannot give a
        "false" an answer.
        """
        sets = shown(circuits, self.elements)
        if not are_small_circuits(circuits, self.n, self.given_up_to):
            return f"it holds none of these sets: {sets}"
        if self.given_up_to == self.n:
            return f"it is independent in given matroid {k}, whose circuits are: {sets}"
        return (
            f"it is independent in given matroid {k}, which is any matroid whose circuits "
            f"with at most {self.given_up_to} elements are: {sets}"
        )

    def _question_in_words(self) -> Iterator[str]:
        """Yield the claim that the question has an answer, and its details.

        The forbidden sets of single colors are listed only up to `given_up_to`, like the given
        circuits. The last line tells the reader that larger ones would not matter. A "true" is
        accepted only if its proof needs no larger usable set, and further forbidden sets cannot give
        a "false" an answer.
        """
        claim, *details = self.question.words
        yield f"Claim: {claim}"
        for detail in details:
            yield f"  {detail}"
        if self.question.has_rules_by_color and self.given_up_to < self.n:
            larger = f"further sets of more than {self.given_up_to} elements"
            yield f"  The answer is the same if any colors may not hold {larger}."

    # Witnesses and symmetries

    def _is_allowed(self, S: int) -> bool:
        """Tell whether S holds no given circuit and no conflict. `is_allowed` remembers the results.

        The shorter of two lists is gone through: the forbidden sets, or the subsets of S.
        """
        number_of_subsets = 1 << S.bit_count()
        if number_of_subsets > len(self._forbidden):
            return not any(S & C == C for C in self._forbidden)
        if S in self._forbidden:
            return False
        return all(self.is_allowed(S ^ (1 << x)) for x in members(S))

    def sets_of(self, witness: Any) -> list[int]:
        """Return the sets of a witness, which has to have the form of an answer, and only allowed sets."""
        sets: list[int] = self.question.witness(witness)
        require(all(map(self.is_allowed, sets)), "a witness has a set that is not allowed")
        return sets

    def symmetry(self, elements: Any, cells: Any, independent: list[frozenset[int]]) -> list[int]:
        """Return the permutation `elements`, which has to be a *symmetry*.

        A symmetry maps counterexamples to counterexamples, in the ranks to be checked. It does so if
        it keeps each part of the statement that names elements, and those parts are tested here.
        `cells` says where the cells of an arrangement go. `independent` has, for each unknown, the
        sets that are independent by hypothesis in the present case.

        The other hypotheses (rank, girth, `colorable`, classes, minors, degree, size of the lists)
        treat all elements alike.
        """
        mapping = permutation(elements, self.n)

        dependent = [unknown.dependent for unknown in self.unknowns]
        families = [*independent, *dependent, {self.vertices}]
        keeps_families = all(keeps(mapping, family) for family in families)
        require(keeps_families, "a symmetry does not keep the named sets")

        # No set above the size `largest` is usable. Up to that size, the sets that are not allowed
        # are mapped into themselves. They are finitely many, so the allowed sets are kept too.
        images = (image(mapping, C) for C in self._forbidden if C.bit_count() <= self.largest)
        require(not any(map(self.is_allowed, images)), "a symmetry does not keep the allowed sets")

        names = self.conditions.names(mapping, self.roots)
        require(names == self._root_names, "a symmetry does not keep the conditions")

        keeps_question = self.question is None or self.question.is_kept(mapping, cells)
        require(keeps_question, "a symmetry does not keep the question")
        return mapping

"""A statement: the unknowns, their hypotheses, the ranks to be checked, and the symmetries."""

import re
from collections.abc import Iterator
from fractions import Fraction
from functools import cache
from math import ceil
from typing import Any

from .basics import down_closure, image, keeps, members, number, require
from .conditions import Conditions, in_words
from .matroids import are_bases, are_small_circuits
from .printing import bracketed, quoted, shown, wrapped
from .questions import Arrangement, Coloring, Packing
from .values import as_set, fields, flag, labels, permutation, text

VERSION = 1
_KEYS = "format", "version", "name", "elements", "unknowns", "given", "given up to", "conflicts"


class Minor:
    """An excluded minor on 0, ..., size - 1."""

    def __init__(self, size: Any, bases: Any) -> None:
        self.size = number(size, 0, 14)
        self.bases = {as_set(B, size) for B in bases}
        require(are_bases(self.bases), "an excluded minor is no matroid")
        self.rank = max(map(int.bit_count, self.bases))
        free = down_closure(self.bases)
        dependent = set(range(1 << size)) - free
        self.circuits = [S for S in dependent if all(S ^ 1 << x in free for x in members(S))]


def _matroid_name(value: Any) -> str:
    """Return the name as it is printed. Any but M, N, M1, ... might pass for E, G or a word."""
    return str(value) if re.fullmatch("[MN][0-9]*", text(value)) else bracketed(value)


class Unknown:
    """The hypotheses on one unknown matroid. It is loopless, since its girth is at least 2."""

    def __init__(self, data: Any, n: int, wanted: int) -> None:
        keys = "name", "rank", "colorable", "girth", "binary", "independent", "dependent"
        name, rank, ratio, girth, binary, free, tied, excluded = fields(data, *keys, "excluded")
        self.name = _matroid_name(name)
        self.girth = number(girth, 2)
        self.binary = flag(binary)
        self.rank = None if rank is None else number(rank, 1, n)
        self.colorable = ratio and Fraction(number(ratio[0], 1), number(ratio[1], 1))
        self.independent = frozenset(as_set(X, n) for X in free)
        self.dependent = frozenset(as_set(X, n) for X in tied)
        number(len(excluded), 0, 10_000)
        self.excluded = [Minor(*fields(minor, "size", "bases")) for minor in excluded]
        # No matroid that meets the hypotheses has a rank below this.
        bounds = [min(girth - 1, n), *map(int.bit_count, self.independent)]
        self.least = self.rank or max(*bounds, ceil(n / (self.colorable or Fraction(n))))
        # One rank for all: a counterexample stays one if it is truncated to the rank `most`. That
        # makes no set independent, so no witness begins to count. It keeps the girth, the given
        # sets and `colorable`, as the rank stays at least `least`. It keeps the conditions, as no
        # set above the size `wanted` helps them. But it may spoil `binary` and `excluded`.
        self.most = self.rank or (n if binary or excluded else max(self.least, wanted))

    def words(self, elements: list[str]) -> Iterator[str]:
        rank = "any rank" if self.rank is None else f"rank {self.rank}"
        yield f"Let {self.name} be any {'binary ' * self.binary}matroid of {rank} on E, such that"
        if self.girth == 2:
            yield "- it has no loop"
        else:
            yield f"- it has no circuit of fewer than {self.girth} elements"
        if self.colorable:
            yield f"- it has |X| <= {self.colorable} * rank(X) for every set X"
        for word, sets in ("independent", self.independent), ("dependent", self.dependent):
            if sets:
                yield f"- these sets are {word} in it: {shown(sets, elements)}"
        for minor in self.excluded:
            other = f"{minor.size} elements with the bases {shown(minor.bases, range(minor.size))}"
            yield f"- no minor of it is isomorphic to the matroid on {other}"


class Statement:
    def __init__(self, data: Any) -> None:
        is_known = (data.get("format"), data.get("version")) == ("sage_matcolor statement", VERSION)
        require(is_known, f"statement.json is no statement of version {VERSION}")
        fields(data, *_KEYS, "any graph", "any lists", "conditions", "assuming", "claim")
        self.name = None if data["name"] is None else text(data["name"])
        self.elements = labels(data["elements"])
        self.n = n = number(len(self.elements), 1, 64)
        self.everything = (1 << n) - 1
        self.given_up_to = up_to = number(data["given up to"], 0, n)
        self.given = [[as_set(C, n) for C in own if len(C) <= up_to] for own in data["given"]]
        self.conflicts = [as_set([x, y], n) for x, y in data["conflicts"]]
        self._forbidden = frozenset(self.conflicts).union(*self.given)
        require(0 not in self._forbidden, "a given circuit is empty")
        self.is_allowed = cache(self._is_allowed)

        # Without an unknown graph there are no vertices, and without unknown lists no colors.
        vertices, degree = fields(data["any graph"], "vertices", "degree")
        self.vertices, self.degree = as_set(vertices, n), number(degree, 0, n)
        size, colors = fields(data["any lists"], "size", "colors")
        self.list_colors, self.list_size = number(colors, 0, 64), number(size, 0, colors)

        names = [_matroid_name(unknown["name"]) for unknown in data["unknowns"]]
        require(len(set(names)) == len(names), "two unknown matroids have the same name")
        self.conditions = conditions = Conditions(data["conditions"], self.elements, names)
        self.assumed = [] if data["assuming"] is None else [conditions.reference(data["assuming"])]
        #: The references of the conditions that hold in a counterexample.
        self.roots = list(self.assumed)
        claim, kind = data["claim"], data["claim"]["question"]
        takes_lists = kind == "color" and claim["palette"] is None
        require(takes_lists or not self.list_colors, "the claim cannot have unknown lists")
        self.question: Any = None
        if kind == "condition":
            self.roots.append(-conditions.reference(fields(claim, "question", "condition")[1]))
        elif kind == "color":
            self.question = Coloring(claim, self.elements, self.list_colors)
        else:
            self.question = {"pack": Packing, "arrange": Arrangement}[kind](claim, self.elements)
        self._root_names = conditions.names(range(n), self.roots)

        count = number(len(names), 0, 64)
        wanted = [conditions.largest_wanted(k, self.roots) for k in range(count)]
        self.unknowns = [Unknown(own, n, wanted[k]) for k, own in enumerate(data["unknowns"])]
        #: In the ranks to be checked, no usable set is larger.
        self.largest = min([n, *(unknown.most for unknown in self.unknowns)])

    def theorem(self) -> Iterator[str]:
        """Yield the lines to print: the author's description if there is one, and the statement."""
        if self.name is not None:
            yield "The author describes the statement in these words, which are NOT checked:"
            yield quoted(self.name)
            yield "\nThis is the statement that is checked:"
        yield from map(wrapped, self._sentences())

    def _sentences(self) -> Iterator[str]:
        """Yield the statement in words, with nothing left out."""
        E, colors = self.elements, self.list_colors
        yield f"Let E be the set {shown([self.everything], E)} of {self.n} elements."
        yield from (line for unknown in self.unknowns for line in unknown.words(E))
        if self.vertices:
            yield f"Let G be any simple graph on {shown([self.vertices], E)} with no degree above {self.degree}."
        if colors:
            yield f"Let each element have any list of {self.list_size} of the colors 0, ..., {colors - 1}."
        yield from (f"Assume that {in_words(g)}." for g in self.assumed)
        if self.question is None:
            yield f"Claim: {in_words(-self.roots[-1])}."
        else:
            yield from self._usable_in_words()
            claim, *details = self.question.words
            yield f"Claim: {claim}"
            yield from (f"  {detail}" for detail in details)
            if self.question.has_rules_by_color and self.given_up_to < self.n:
                # A "true" has only smaller classes, and a "false" stays so with more rules.
                larger = f"further sets of more than {self.given_up_to} elements"
                yield f"  The answer is the same if any colors may not hold {larger}."
        yield from self.conditions.words

    def _usable_in_words(self) -> Iterator[str]:
        """Yield the definition of a usable set.

        No step of a proof needs a given family to be the circuits of a matroid. So a family that is
        not shown to be one is accepted, but is not called a matroid.
        """
        E, up_to = self.elements, self.given_up_to
        rules = ["it holds no edge of G"] if self.vertices else []
        rules += (f"it is independent in {unknown.name}" for unknown in self.unknowns)
        for k, circuits in enumerate(self.given, 1):
            sets = shown(circuits, E)
            if not are_small_circuits(circuits, self.n, up_to):
                rules.append(f"it holds none of these sets: {sets}")
            elif up_to == self.n:
                rules.append(f"it is independent in given matroid {k}, whose circuits are: {sets}")
            else:
                rules.append(
                    f"it is independent in given matroid {k}, which is any matroid whose circuits "
                    f"with at most {up_to} elements are: {sets}"
                )
        if self.conflicts:
            rules.append(f"it holds none of the pairs {shown(self.conflicts, E)}")
        yield "Call a subset of E usable if" if rules else "Call every subset of E usable."
        yield from (f"- {rule}" for rule in rules)

    def _is_allowed(self, S: int) -> bool:
        """Whether S holds no given circuit and no conflict."""
        if 1 << S.bit_count() > len(self._forbidden):
            return not any(S & C == C for C in self._forbidden)
        return S not in self._forbidden and all(self.is_allowed(S ^ 1 << x) for x in members(S))

    def sets_of(self, witness: Any) -> list[int]:
        """The sets of an answer to the question, which the given matroids have to allow."""
        sets: list[int] = self.question.witness(witness)
        require(all(map(self.is_allowed, sets)), "a witness has a set that is not allowed")
        return sets

    def symmetry(self, elements: Any, cells: Any, independent: list[frozenset[int]]) -> list[int]:
        """A permutation that maps counterexamples to counterexamples, of the ranks to be checked.

        `independent` has the sets that are independent by hypothesis, for each unknown. The
        hypotheses that are not tested here name no element.
        """
        mapping = permutation(elements, self.n)
        named = [*independent, *(own.dependent for own in self.unknowns), {self.vertices}]
        require(all(keeps(mapping, F) for F in named), "a symmetry does not keep the named sets")
        images = (image(mapping, C) for C in self._forbidden if C.bit_count() <= self.largest)
        require(not any(map(self.is_allowed, images)), "a symmetry does not keep the allowed sets")
        names = self.conditions.names(mapping, self.roots)
        require(names == self._root_names, "a symmetry does not keep the conditions")
        keeps_question = self.question is None or self.question.is_kept(mapping, cells)
        require(keeps_question, "a symmetry does not keep the question")
        return mapping

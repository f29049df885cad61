"""A statement: the unknowns, their hypotheses, the ranks to be checked, and the symmetries."""

from fractions import Fraction
from functools import cache, partial
from math import ceil, comb
from typing import Any

from .basics import (
    MOST_ELEMENTS,
    MOST_SETS,
    as_set,
    down_closure,
    fields,
    flag,
    keeps,
    labels,
    members,
    number,
    permutation,
    require,
    text,
)
from .conditions import Conditions
from .questions import read_question

VERSION = 1
_KEYS = "format", "version", "name", "elements", "unknowns", "given", "given up to", "conflicts"


class Minor:
    """An excluded minor on 0, ..., size - 1."""

    def __init__(self, data: Any) -> None:
        size, bases = fields(data, "size", "bases")
        self.size = number(size, 0, 14)
        number(len(bases), 1, MOST_SETS)
        self.bases = {as_set(B, self.size) for B in bases}
        self.independent = down_closure(self.bases)
        dependent = set(range(1 << self.size)) - self.independent
        self.circuits = [
            S for S in dependent if all(S ^ 1 << x not in dependent for x in members(S))
        ]


class Unknown:
    """The hypotheses on one unknown matroid. It is loopless, since its girth is at least 2."""

    #: The largest rank that has to be checked. The statement sets it.
    most: int

    def __init__(self, data: Any, n: int) -> None:
        keys = "rank", "colorable", "girth", "binary", "independent", "dependent", "excluded"
        name, *hypotheses = fields(data, "name", *keys)
        rank, colorable, girth, binary, independent, dependent, excluded = hypotheses
        self.name = text(name)
        self.rank = None if rank is None else number(rank, 1, n)
        self.colorable = None
        if colorable is not None:
            p, q = colorable
            self.colorable = Fraction(number(p, 1, 10**30), number(q, 1, p))
        self.girth = number(girth, 2, 10**30)
        self.binary = flag(binary)
        self.independent = frozenset(as_set(X, n) for X in independent)
        self.dependent = frozenset(as_set(X, n) for X in dependent)
        number(len(excluded), 0, 10_000)
        self.excluded = list(map(Minor, excluded))
        # No matroid that meets the hypotheses has a rank below this.
        bounds = [min(self.girth - 1, n), *(S.bit_count() for S in self.independent)]
        self.least = self.rank or max(*bounds, ceil(n / (self.colorable or Fraction(n))))


class Statement:
    def __init__(self, data: Any) -> None:
        is_known = (data.get("format"), data.get("version")) == ("sage_matcolor statement", VERSION)
        require(is_known, f"statement.json is no statement of version {VERSION}")
        fields(data, *_KEYS, "any graph", "any lists", "conditions", "assuming", "claim")
        self.name = None if data["name"] is None else text(data["name"])
        self.elements = labels(data["elements"])
        self.n = n = number(len(self.elements), 1, MOST_ELEMENTS)
        self.everything = (1 << n) - 1
        number(len(data["unknowns"]), 0, MOST_ELEMENTS)
        self.unknowns = [Unknown(unknown, n) for unknown in data["unknowns"]]
        labels(unknown.name for unknown in self.unknowns)
        self.given_up_to = number(data["given up to"], 0, n)
        self.given = [
            [as_set(C, n) for C in circuits if len(C) <= self.given_up_to]
            for circuits in data["given"]
        ]
        self.conflicts = [as_set([x, y], n) for x, y in data["conflicts"]]

        # Without an unknown graph there are no vertices, and without unknown lists no colors.
        self.vertices = self.degree = self.list_size = self.list_colors = 0
        if data["any graph"] is not None:
            vertices, degree = fields(data["any graph"], "vertices", "degree")
            self.vertices, self.degree = as_set(vertices, n), number(degree, 0, n)
        if data["any lists"] is not None:
            size, colors = fields(data["any lists"], "size", "colors")
            self.list_colors = number(colors, 1, MOST_ELEMENTS)
            self.list_size = number(size, 1, colors)

        self.conditions = Conditions(data["conditions"], n, len(self.unknowns))
        self.question = read_question(data["claim"], n, self.list_colors)
        #: The references of the conditions that hold in a counterexample.
        self.assumed = [] if data["assuming"] is None else [self.conditions.read(data["assuming"])]
        self.roots = list(self.assumed)
        if self.question is None:
            self.roots.append(-self.conditions.read(data["claim"]["condition"]))

        for k, unknown in enumerate(self.unknowns):
            unknown.most = self._most_rank(k, unknown)
        #: In the ranks to be checked, no usable set is larger.
        self.largest = min([n, *(unknown.most for unknown in self.unknowns)])
        self._forbidden = frozenset(C for sets in (*self.given, self.conflicts) for C in sets)
        self.is_allowed = cache(self._is_allowed)
        self._least_forbidden = cache(self._find_least_forbidden)

    def _most_rank(self, k: int, unknown: Unknown) -> int:
        """One rank for all: a counterexample stays one if it is truncated to this rank.

        Truncation makes no set independent, so no witness begins to count. It keeps the girth, the
        given sets and `colorable`, as the rank stays at least `least`. A condition stays true as
        long as the sets that it wants independent are no larger than the new rank.
        """
        if unknown.rank is not None:
            return unknown.rank
        if unknown.binary or unknown.excluded:  # these are not kept
            return self.n
        return max(unknown.least, self.conditions.largest_wanted(self.roots, k))

    def require_enough_for_true(self) -> None:
        """The limit on the sets also bounds the length of every clause."""
        require(self.given_up_to >= self.largest, "the given matroids are not described far enough")
        for unknown in self.unknowns:
            count = sum(comb(self.n, size) for size in range(unknown.most + 1))
            require(count <= MOST_SETS, "an unknown matroid has too many sets up to its rank")

    def _is_allowed(self, S: int) -> bool:
        """Whether S holds no given circuit and no conflict."""
        if 1 << S.bit_count() > len(self._forbidden):
            return not any(S & C == C for C in self._forbidden)
        return S not in self._forbidden and all(self.is_allowed(S ^ 1 << x) for x in members(S))

    def _find_least_forbidden(self) -> frozenset[int]:
        small = (C for C in self._forbidden if C.bit_count() <= self.largest)
        return frozenset(C for C in small if all(self.is_allowed(C ^ 1 << x) for x in members(C)))

    def sets_of(self, witness: Any) -> list[int]:
        """The sets of an answer to the question, which the given matroids have to allow."""
        sets = self.question.witness(witness)  # type: ignore[union-attr]
        require(all(map(self.is_allowed, sets)), "a witness has a set that is not allowed")
        return sets

    def symmetry(self, elements: Any, cells: Any, independent: list[frozenset[int]]) -> list[int]:
        """A permutation that maps counterexamples to counterexamples, of the ranks to be checked.

        `independent` has the sets that are independent by hypothesis, for each unknown. The other
        hypotheses name no element.
        """
        mapping = permutation(elements, self.n)
        is_kept = partial(keeps, mapping)
        dependent = (unknown.dependent for unknown in self.unknowns)
        require(all(map(is_kept, independent)), "a symmetry does not keep the independent sets")
        require(all(map(is_kept, dependent)), "a symmetry does not keep the dependent sets")
        require(is_kept(self._least_forbidden()), "a symmetry does not keep the allowed sets")
        require(is_kept(frozenset([self.vertices])), "a symmetry does not keep the vertices")
        keeps_conditions = self.conditions.are_kept(mapping, self.roots)
        require(keeps_conditions, "a symmetry does not keep the conditions")
        keeps_question = self.question is None or self.question.is_kept(mapping, cells)
        require(keeps_question, "a symmetry does not keep the question")
        return mapping

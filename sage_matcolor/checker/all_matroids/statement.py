"""A statement: the unknowns, their hypotheses, the ranks to be checked, and the symmetries.

A statement says that its claim holds for all *unknowns* that meet its hypotheses. The unknowns are
some matroids, and perhaps a graph and a list of colors for each element. A *counterexample* is a
choice of them for which the claim fails. The claim is either a condition, or says that a
question has an answer (questions.py). A *witness* is an answer that the proof offers.

The file has the conditions as the author wrote them (written.py), and theorem.py prints those. All else
works with a table of plain conditions (conditions.py), into which they are expanded here. A file of
version 1 has only that table.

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
- `are_bases` tells whether some sets are the bases of a matroid.
- A *reference* g stands for condition g, and -g for its negation. `conditions.largest_wanted(k,
  references)` is the size of the largest set whose independence in unknown k can help those to hold.
  `conditions.names(mapping, references)` gives a number for what each says after a permutation, and
  equal numbers say the same.
- `question.witness` tests the form of an answer and returns its sets. `question.is_kept` tells
  whether a permutation maps answers of that form to such answers.
"""

import re
from copy import copy
from fractions import Fraction
from functools import cache, cached_property
from math import ceil
from typing import Any, NamedTuple

from ..basics import (
    MAX_NUMBER,
    down_closure,
    image,
    keeps,
    members,
    number,
    require,
    require_at_most,
)
from ..printing import bracketed
from ..values import as_set, fields, flag, labels, permutation, text
from .classes import read_classes
from .conditions import ConditionTable
from .equivalence import Meanings
from .expansion import Expansion, KnownRanks
from .matroids import are_bases
from .questions import MAX_ELEMENTS, ArrangementRules, ColoringRules, PackingRules
from .set_words import SetWords
from .written import TableAsWritten, WrittenConditions

#: The version of the format that is written now. Each earlier one is still read.
VERSION = 2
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

    def __init__(self, data: Any, n: int) -> None:
        """Read the hypotheses on a matroid with n elements.

        The file gives `colorable` as a numerator and a denominator, and may leave out `classes`.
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
        #: The *ranks to be checked* go from the first of these to the second, which the
        #: statement lowers once it has read the conditions.
        self.least_rank = self._least_rank(n)
        self.largest_rank = n

    def _least_rank(self, n: int) -> int:
        """Return a rank below which no matroid on n elements meets the hypotheses."""
        if self.rank is not None:
            return self.rank
        bounds = [min(self.girth - 1, n)]  # any set below the girth is independent
        bounds += [S.bit_count() for S in self.independent]
        if self.colorable:
            bounds.append(ceil(n / self.colorable))  # since n <= colorable * rank
        return max(bounds)

    def largest_rank_for(self, n: int, wanted: int) -> int:
        """Return a rank such that, if there is a counterexample, there is one of at most that rank.

        No independent set of more than `wanted` elements helps a condition.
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


class AsWritten(NamedTuple):
    """The written conditions, and the positions of the assumed and of the claimed one, if there are any."""

    entries: WrittenConditions
    assumed: int | None
    claimed: int | None


class StatedTheorem:
    """The contents of statement.json: the theorem that a proof shows to be true or false."""

    def __init__(self, data: Any) -> None:
        """Read the statement from its JSON data, and reject it unless it has the right form."""
        is_known = data.get("format") == "sage_matcolor statement" and data.get("version") in (1, 2)
        require(is_known, "statement.json is no statement of version 1 or 2")
        fields(data, *_KEYS)  # this rejects a key that is missing or unknown
        self._data = data
        self.version = number(data["version"], 1)
        #: The author's description, which is not checked.
        self.name = None if data["name"] is None else text(data["name"])
        #: This prints sets by the labels of their elements.
        self.sets = SetWords(labels(data["elements"]))
        self.n = number(len(self.sets.labels), 1, MAX_ELEMENTS)
        self.everything = (1 << self.n) - 1

        self._read_given(data)
        self._read_graph_and_lists(data)
        require_at_most(len(data["unknowns"]), MAX_UNKNOWNS)
        self.unknowns = [StatedHypotheses(hypotheses, self.n) for hypotheses in data["unknowns"]]
        names = {unknown.name for unknown in self.unknowns}
        require(len(names) == len(self.unknowns), "two unknown matroids have the same name")
        self._known = [KnownRanks(self.n, u.rank, u.girth) for u in self.unknowns]
        self._read_claim(data["claim"])
        if self.version == 1:
            self._use(*self._read_table(data["conditions"], *self._assumed_and_claimed()))
        else:
            self._expand()

    def restate(self, conditions: Any, assumed: Any, claimed: Any) -> None:
        """Go on with the proof's own table of plain conditions, which has to say the same as the statement.

        `assumed` and `claimed` are references to that table, or None. No assumption is as good as a
        true one. Where the statement claims that a question has an answer, `claimed` has to be None.
        """
        table, assumed, claimed = self._read_table(conditions, assumed, claimed)
        meanings = Meanings(self._known)

        def names(table: ConditionTable, assumed: list[int], claimed: int | None) -> list[int]:
            assumption = meanings.names(table, assumed) or [meanings.true]
            return assumption + meanings.names(table, [] if claimed is None else [claimed])

        stated = names(self.conditions, self.assumed, self.claimed)
        is_same = names(table, assumed, claimed) == stated
        require(is_same, "the conditions of the proof are not those of the statement")
        self._use(table, assumed, claimed)

    def in_all_matroids(self) -> "StatedTheorem":
        """Return the statement without its classes and its excluded minors. It implies this one."""
        wider = copy(self)
        wider.unknowns = list(map(copy, self.unknowns))
        for unknown in wider.unknowns:
            unknown.binary = False
            unknown.classes = ()
            unknown.excluded = []
        wider._use(self.conditions, self.assumed, self.claimed)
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

    def _read_claim(self, claim: Any) -> None:
        """Read the question, unless a condition is claimed.

        Unknown lists bring their own colors, so they go only with a coloring that has no palette.
        """
        kind = claim["question"]
        takes_lists = kind == "color" and claim["palette"] is None
        require(takes_lists or not self.list_colors, "the claim cannot have unknown lists")
        #: The rules of the question that is claimed to have an answer. None if a condition is claimed.
        self.question: Any = None
        if kind == "condition":
            _, condition = fields(claim, "question", "condition")
            number(condition, -MAX_NUMBER)  # this rejects null, which would pass for no claim
        elif kind == "color":
            self.question = ColoringRules(claim, self.sets, self.list_colors)
        else:
            rules = {"pack": PackingRules, "arrange": ArrangementRules}[kind]
            self.question = rules(claim, self.sets)

    # The conditions

    def _assumed_and_claimed(self) -> tuple[Any, Any]:
        """Return how the file names the assumed and the claimed condition. None says that there is none."""
        return self._data["assuming"], self._data["claim"].get("condition")

    @cached_property
    def as_written(self) -> AsWritten:
        """The conditions as the theorem prints them. Those of version 1 are put into that form."""
        entries = self._data["conditions"]
        roots = list(self._assumed_and_claimed())
        if self.version == 1:
            table = TableAsWritten(entries)
            roots = [None if g is None else table.position(g) for g in roots]
            entries = table.entries
        written = WrittenConditions(entries, self.n, len(self.unknowns))
        assumed, claimed = (None if root is None else written.closed(root) for root in roots)
        return AsWritten(written, assumed, claimed)

    def _expand(self) -> None:
        """Expand the written conditions into plain ones, and use those."""
        written, assumed, claimed = self.as_written
        expansion = Expansion(written, self.n, self._known)
        self._use(
            expansion.table,
            assumed=[] if assumed is None else [expansion.reference(assumed, {})],
            claimed=None if claimed is None else expansion.reference(claimed, {}),
        )

    def _read_table(
        self, conditions: Any, assumed: Any, claimed: Any
    ) -> tuple[ConditionTable, list[int], int | None]:
        """Return the arguments of `_use`, from a table of plain conditions and two references or Nones."""
        table = ConditionTable(conditions, self.n, len(self.unknowns))
        references = [] if assumed is None else [table.reference(assumed)]
        return table, references, None if claimed is None else table.reference(claimed)

    def _use(self, conditions: ConditionTable, assumed: list[int], claimed: int | None) -> None:
        """Take this table for the statement's conditions, and work out the ranks to be checked."""
        self.conditions = conditions
        #: The reference of the condition that is a hypothesis, if there is one.
        self.assumed = assumed
        #: The reference of the condition that is claimed. None if the claim is about a question.
        self.claimed = claimed
        #: The *roots* are the references that hold in a counterexample.
        self.roots = assumed if claimed is None else [*assumed, -claimed]
        #: What the roots say, in the form in which `symmetry` compares it, once that is needed.
        self._root_names = cache(lambda: conditions.names(range(self.n), self.roots))
        for k, unknown in enumerate(self.unknowns):
            wanted = conditions.largest_wanted(k, self.roots)
            unknown.largest_rank = unknown.largest_rank_for(self.n, wanted)
        #: In the ranks to be checked, no usable set is larger.
        self.largest = min([self.n, *(unknown.largest_rank for unknown in self.unknowns)])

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
        require(names == self._root_names(), "a symmetry does not keep the conditions")

        keeps_question = self.question is None or self.question.is_kept(mapping, cells)
        require(keeps_question, "a symmetry does not keep the question")
        return mapping

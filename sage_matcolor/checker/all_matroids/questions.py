"""The three questions in one shape: an answer puts elements into places.

A *place* is a color of a coloring, a set of a packing, or a cell of an arrangement. A *line* is a set
of places. The elements in the places of a line must be different, and together a *usable* set: one
that is independent in all matroids, and holds no conflict.

This module knows only the form of an answer. A *witness* is an answer that the proof offers. For a
witness of the right form, this module returns the sets in its lines, and others test whether those
are usable.

A set of elements is the number whose bits they are, as basics.py explains. A place has a number p.

A value of the type `Any` comes from a file, and has not been examined yet. `require` rejects the
proof unless its first argument is true. Each reader returns its value in a known form, or else
rejects the proof:

- `number(v, least, most)` takes a whole number in that range. Without `most`, the bound is huge.
- `index(v, count)` takes one of 0, ..., count - 1. So `index(S, 1 << n)` takes a set of elements.
- `as_set(v, n)` takes a list of numbers below n, and returns the set of them.
- `fields(v, *keys)` takes an object with just these keys, and returns their values.
- `labels(v)` takes texts of which no two print alike, and returns them as they are printed.
- `flag(v)` takes true or false.
- `permutation(v, count)` takes a list that has each of 0, ..., count - 1 once.

`image(mapping, S)` is the set of the `mapping[x]` for x in S. Each class puts the claim into `words`,
which the checker prints as the theorem, so the words have to say just what is tested. A `SetWords`
prints sets there, by the labels of the elements or of the cells.
"""

from collections import Counter, defaultdict
from collections.abc import Iterable, Sequence
from typing import Any, NamedTuple, TypeVar

from ..basics import image, index, members, number, require, require_at_most
from ..printing import listed
from ..values import as_set, fields, flag, labels, permutation
from .set_words import SetWords, counted

MAX_ELEMENTS = 64
MAX_CELLS = 300
_ANY_SIZE = tuple(range(MAX_ELEMENTS + 1))

Line = frozenset[int]
Value = TypeVar("Value")


class Place(NamedTuple):
    """The rules of one place, which say what sets it takes."""

    candidates: int
    sizes: tuple[int, ...] = _ANY_SIZE
    circuits: frozenset[int] = frozenset()

    def takes(self, S: int) -> bool:
        """Tell whether S is a set of candidates that has one of the sizes, and holds none of the circuits."""
        if S & self.candidates != S or S.bit_count() not in self.sizes:
            return False
        return not any(S & C == C for C in self.circuits)

    def image(self, mapping: list[int]) -> "Place":
        """Return the place that takes the images of this one's sets, under a permutation."""
        circuits = frozenset(image(mapping, C) for C in self.circuits)
        return Place(image(mapping, self.candidates), self.sizes, circuits)


class QuestionRules:
    """The form that an answer must have. Each of the three subclasses reads one kind of claim.

    A subclass has two more methods. `witness` tests the form of an answer, and returns its sets.
    `is_kept` tells whether a permutation of the elements maps answers to answers.
    """

    #: Each element is in at least `least` places, and in at most `most`.
    least = 1
    most = 1
    #: Whether the sizes of the places that are not empty have to differ by at most one.
    is_equal = False
    #: Whether some color has forbidden sets or sizes that the statement gives for it alone.
    has_rules_by_color = False
    #: The claim as the theorem states it, and then its details, one to a line.
    words: list[str]

    def __init__(
        self, n: int, places: list[Place], lines: Iterable[Iterable[int]], most_filled: int
    ) -> None:
        """Keep the places and the lines, each of which is given by the numbers of its places."""
        self.n = n
        self.places = places
        self.lines: list[Line] = list(map(frozenset, lines))
        #: At most so many places are not empty.
        self.most_filled = most_filled
        #: The lines through each place.
        self.through: defaultdict[int, set[Line]] = defaultdict(set)
        for line in self.lines:
            for p in line:
                self.through[p].add(line)
        #: The places that may not stay empty.
        self._to_fill = {p for p, place in enumerate(places) if not place.takes(0)}
        #: The pairs of a place and a set that it is known to take, so that each is tested once.
        self._taken: set[tuple[int, int]] = set()

    def sets_in_lines(self, pairs: Iterable[tuple[int, int]]) -> list[int]:
        """Return the set in each nonempty line of a witness, which is given as pairs (element, place).

        The proof is rejected unless the witness has the form of an answer.

        That form is: each place takes its set, no line has an element twice, the sizes are nearly
        equal if they have to be, at most `most_filled` places are filled, and each element is used
        from `least` to `most` times. An x that is no element raises one of Python's errors here,
        which rejects the proof too.
        """
        contents: dict[int, int] = {}  # the set in each place that is not empty
        uses = [0] * self.n  # in how many places each element is
        for x, p in pairs:
            if type(p) is not int:  # as a key, True or 1.0 would pass for 1
                index(p, len(self.places))  # which rejects the proof
            contents[p] = contents.get(p, 0) | (1 << x)
            uses[x] += 1
        sets = self._join_along_lines(contents)

        require(self._to_fill <= contents.keys(), "a witness leaves a place empty")
        if self.is_equal:
            sizes = [S.bit_count() for S in contents.values()]
            require(max(sizes) - min(sizes) <= 1, "the classes of a witness are not equal")
        require(len(contents) <= self.most_filled, "a witness has too many colors")
        are_used = self.least <= min(uses) and max(uses) <= self.most
        require(are_used, "a witness uses an element too seldom or too often")
        return sets

    def _join_along_lines(self, contents: dict[int, int]) -> list[int]:
        """Return for each nonempty line the union of the sets in its places, which `contents` gives.

        Each place has to take its set, and the sets in one line have to be disjoint.
        """
        in_line: dict[Line, int] = {}
        for p, S in contents.items():
            if (p, S) not in self._taken:
                place = self.places[index(p, len(self.places))]
                require(place.takes(S), "a witness does not fit its places")
                self._taken.add((p, S))
            for line in self.through[p]:
                so_far = in_line.get(line, 0)
                require(not so_far & S, "a witness has an element twice in one line")
                in_line[line] = so_far | S
        return list(in_line.values())

    def images(self, mapping: list[int]) -> list[Place]:
        """Return the image of each place under a permutation of the elements."""
        image_of = {place: place.image(mapping) for place in set(self.places)}
        return [image_of[place] for place in self.places]


class ColoringRules(QuestionRules):
    """The form of a coloring. Each color is a place, and a line by itself."""

    def __init__(self, data: Any, elements: SetWords, list_colors: int) -> None:
        """Read the claim. `list_colors` counts the colors of the unknown lists, and is 0 without such lists.

        "colors" is the most colors that may be used, and "palette" names those to choose from.
        Without a palette they are those of the unknown lists, or else any. The candidates of a color
        are the elements that may take it. Unknown lists differ between counterexamples, so they are
        tested elsewhere. "equal" and "by color" may be left out.
        """
        keys = "question", "colors", "palette", "lists", "precoloring", "equal", "by color"
        with_defaults = {"equal": False, "by color": [], **data}
        _, colors, palette, lists, precoloring, equal, by_color = fields(with_defaults, *keys)
        n = len(elements.labels)
        self.has_unknown_lists = list_colors > 0

        names: Sequence[object]
        if palette is None:
            # Where any color may be used, n for the precoloring and n others are as good as all.
            names = range(list_colors or 2 * n)
            available = f"0, ..., {len(names) - 1}"
        else:
            names = labels(palette)
            available = listed(range(len(names)), names)
        source = " from the lists" if list_colors or lists else ""
        self.words = [
            f"E has a coloring{source} with at most {counted(colors, 'color')}, whose classes are usable."
        ]
        if palette is not None or lists or precoloring or by_color:  # or else none is named
            self.words.append(f"The colors are taken from {available}.")

        colors_by_element = self._read_lists(lists, precoloring, elements, names)
        places = []
        for c in range(len(names)):
            candidates = sum(1 << x for x in range(n) if c in colors_by_element[x])
            places.append(Place(candidates))
        self._read_rules_by_color(by_color, places, elements, names)

        self.is_equal = flag(equal)
        if self.is_equal:
            self.words.append("The sizes of the nonempty classes differ by at most one.")
        lines = [[c] for c in range(len(names))]
        super().__init__(n, places, lines, most_filled=number(colors, 0))

    def _read_lists(
        self, lists: Any, precoloring: Any, elements: SetWords, names: Sequence[object]
    ) -> list[set[int]]:
        """Return the colors that each element may take, and state the lists and the precoloring in `words`.

        Without `lists`, an element may take each color. `precoloring` has pairs of an element and a
        color, and such an element keeps at most that color of its list.
        """
        n = len(elements.labels)
        colors_by_element = [set(range(len(names))) for _ in range(n)]
        if lists:
            colors_by_element = [{index(c, len(names)) for c in lists[x]} for x in range(n)]
            for colors, owners in _grouped(map(frozenset, colors_by_element)):
                colors_in_words = listed(colors, names)
                self.words.append(f"Each of {elements.one(owners)} has the list {colors_in_words}.")
        for x, c in precoloring:
            colors_by_element[index(x, len(elements.labels))] &= {index(c, len(names))}
            self.words.append(f"The element {elements.labels[x]} has to get the color {names[c]}.")
        return colors_by_element

    def _read_rules_by_color(
        self, by_color: Any, places: list[Place], elements: SetWords, names: Sequence[object]
    ) -> None:
        """Give the `places` the sizes and the forbidden sets of their colors, and state those in `words`.

        Each entry of `by_color` has the number of a color, the sizes that its class may have, and the
        sets that the class may not hold. `names` has the printed labels of the
        colors. A color keeps its candidates, and one without an entry may have
        any size. The proof is rejected if a color has two entries.
        """
        for c, given_sizes, given_circuits in by_color:
            sizes = [number(size, 0) for size in given_sizes]
            circuits = frozenset(as_set(C, len(elements.labels)) for C in given_circuits)
            candidates = places[index(c, len(names))].candidates
            places[c] = Place(candidates, tuple(sizes), circuits)
            self.words.append(
                f"The class of the color {names[c]} has a size in {sizes}, "
                f"and holds none of these sets: {elements.several(circuits)}."
            )
        # No color may come twice, since its first rules would be printed but not applied.
        different_colors = {c for c, _, _ in by_color}
        require_at_most(len(by_color), len(different_colors))  # rejects if the first is larger
        self.has_rules_by_color = bool(by_color)

    def witness(self, colors: Any) -> list[int]:
        """Return the nonempty classes of a coloring, which is given as a color for each element."""
        return self.sets_in_lines(enumerate(colors))

    def is_kept(self, mapping: list[int], cells: Any) -> bool:
        """Tell whether a permutation of the elements maps the classes of each answer to those of an answer.

        The colors may be permuted along with the elements, unless unknown lists name them.
        """
        if self.has_unknown_lists:
            return self.images(mapping) == self.places
        return Counter(self.images(mapping)) == Counter(self.places)


class PackingRules(QuestionRules):
    """The form of a packing. Each set is a place and a line. Each element that is left over has a place in no line."""

    def __init__(self, data: Any, elements: SetWords) -> None:
        """Read the claim that there are `count` disjoint usable sets, each of `size` elements.

        In an answer each element is in exactly one place. So the n - count · size elements that the
        sets leave over get a place each, and since those lie in no line, they need not be usable.
        """
        _, count, size = fields(data, "question", "count", "size")
        sets = "is a usable set" if count == 1 else f"are {count} disjoint usable sets"
        self.words = [f"there {sets} of size {size}."]

        n = len(elements.labels)
        everything = (1 << n) - 1
        count = min(number(count, 0), n + 1)  # more are just as impossible
        size = number(size, 1)
        left_over = max(0, n - count * size)
        places = [Place(everything, (size,))] * count + [Place(everything, (1,))] * left_over
        lines = [[p] for p in range(count)]
        super().__init__(n, places, lines, most_filled=len(places))

    def witness(self, sets: Any) -> list[int]:
        """Return the sets of a packing. The elements that none of them holds get the further places."""
        contents = [members(index(S, 1 << self.n)) for S in sets]
        left_over = set(range(self.n)).difference(*contents)
        contents += [[x] for x in left_over]
        return self.sets_in_lines((x, p) for p, elements in enumerate(contents) for x in elements)

    def is_kept(self, mapping: list[int], cells: Any) -> bool:
        """Return True: the form of a packing names no element, so every permutation keeps it."""
        return True


class ArrangementRules(QuestionRules):
    """The form of an arrangement. Each cell is a place of size 1."""

    def __init__(self, data: Any, elements: SetWords) -> None:
        """Read the cells with their candidates, and the lines, each of which is a list of cells.

        Each element has to fill from "min uses" to "max uses" cells.
        """
        keys = "question", "cells", "candidates", "lines", "min uses", "max uses"
        _, cells, given_candidates, given_lines, least, most = fields(data, *keys)
        n = len(elements.labels)
        names = labels(cells)
        count = number(len(names), 0, MAX_CELLS)
        candidates = [as_set(given_candidates[p], n) for p in range(count)]
        lines = [as_set(line, count) for line in given_lines]  # each is a set of cells, as bits
        places = [Place(S, (1,)) for S in candidates]
        super().__init__(n, places, map(members, lines), most_filled=count)
        self.least = number(least, 0)
        self.most = number(most, 0)

        cell_sets = SetWords(names)
        uses = _uses_in_words(self.least, self.most, count)
        self.words = [
            "each of the cells below can be filled with one of its candidates, so that each line of "
            "cells has different entries, which form a usable set, and so that each element fills "
            f"{uses} of the cells.",
            f"The cells are {cell_sets.everything()}.",
        ]
        for S, owners in _grouped(candidates):
            entries = "E" if S.bit_count() == n else elements.one(S)
            if owners.bit_count() == count:
                subject = "Each cell has"
            elif owners.bit_count() == 1:
                subject = f"The cell {names[members(owners)[0]]} has"
            else:
                subject = f"The cells {cell_sets.one(owners)} have"
            self.words.append(f"{subject} the candidates {entries}.")
        self.words.append(f"The lines are {_lines_in_words(lines, cell_sets)}.")
        if cell_sets.pattern_in_use:
            pattern = cell_sets.pattern_in_use
            self.words.append(f"Here {pattern} is the set of all such cells, where * is any entry.")

    def witness(self, entries: Any) -> list[int]:
        """Return the set in each nonempty line of an arrangement, which is given as an element for each cell."""
        return self.sets_in_lines((x, cell) for cell, x in enumerate(entries))

    def is_kept(self, mapping: list[int], cells: Any) -> bool:
        """Tell whether a permutation of the elements, with the permutation `cells`, maps answers to answers.

        That is so if the candidates of each cell go to those of its image, and lines go to lines.
        """
        cell_images = permutation(cells, len(self.places))
        if self.images(mapping) != [self.places[p] for p in cell_images]:
            return False
        line_images = {frozenset(cell_images[p] for p in line) for line in self.lines}
        return line_images == set(self.lines)


def _grouped(values: Iterable[Value]) -> Iterable[tuple[Value, int]]:
    """Return each of the values once, with the set of the positions at which it stands."""
    positions: defaultdict[Value, int] = defaultdict(int)
    for position, value in enumerate(values):
        positions[value] |= 1 << position
    return positions.items()


def _uses_in_words(least: int, most: int, count: int) -> str:
    """Return how many of the `count` cells an element fills, without a bound that says nothing."""
    if least == most:
        return f"exactly {least}"
    if least == 0:
        return f"at most {most}" if most < count else "any number"
    return f"at least {least} and at most {most}" if most < count else f"at least {least}"


def _lines_in_words(lines: list[int], cells: SetWords) -> str:
    """Return the lines of an arrangement, each of which is a set of cells.

    The runs of a cycle are not listed, if the theorem has listed the cells in their order.
    """
    count = len(cells.labels)
    length = max(map(int.bit_count, lines), default=0)
    runs = {sum(1 << (first + i) % count for i in range(length)) for first in range(count)}
    if 1 < length < count and set(lines) == runs and " x " not in cells.everything():
        return (
            f"the {count} sets of {length} consecutive cells, where the first cell follows the last"
        )
    return cells.several(lines)

"""The three questions in one shape: an answer puts elements into places."""

from collections import Counter, defaultdict
from collections.abc import Iterable
from typing import Any, NamedTuple

from .basics import image, index, members, number, require
from .printing import listed, shown
from .values import as_set, fields, flag, labels, permutation


class Place(NamedTuple):
    """It takes a set of its candidates that has one of its sizes, and holds none of its circuits."""

    candidates: int
    sizes: tuple[int, ...] = tuple(range(65))
    circuits: frozenset[int] = frozenset()

    def takes(self, S: int) -> bool:
        is_free = not any(S & C == C for C in self.circuits)
        return S & self.candidates == S and S.bit_count() in self.sizes and is_free

    def image(self, mapping: list[int]) -> "Place":
        circuits = frozenset(image(mapping, C) for C in self.circuits)
        return Place(image(mapping, self.candidates), self.sizes, circuits)


class Question:
    """A line is a set of places, whose elements together must be different and a usable set.

    Each element is in `least` to `most` places, and at most `most_filled` are not empty.
    Each question has the `words` in which the theorem states it.
    """

    least = most = 1
    #: Whether the sizes of the places that are not empty have to differ by at most one.
    is_equal = False
    #: Whether some place has forbidden sets or sizes of its own.
    has_rules_by_color = False

    def __init__(self, n: int, places: list[Place], lines: Any, most_filled: int) -> None:
        self.n, self.places, self.most_filled = n, places, most_filled
        self.lines: list[frozenset[int]] = list(map(frozenset, lines))
        #: The lines through each place.
        self.through: defaultdict[int, set[frozenset[int]]] = defaultdict(set)
        for line in self.lines:
            for p in line:
                self.through[p].add(line)
        #: The places that may not stay empty.
        self._to_fill = {p for p, place in enumerate(places) if not place.takes(0)}
        #: The pairs of a place and a set that it is known to take.
        self._taken: set[tuple[int, int]] = set()

    def sets_in_lines(self, pairs: Iterable[tuple[int, int]]) -> list[int]:
        """Of an answer, given as pairs of an element and its place. Usability is not tested."""
        contents: dict[int, int] = {}
        sets: dict[frozenset[int], int] = {}
        uses = [0] * self.n
        for x, p in pairs:
            if type(p) is not int:  # as a key, True or 1.0 would pass for 1
                index(p, len(self.places))
            contents[p] = contents.get(p, 0) | 1 << x
            uses[x] += 1
        for p, S in contents.items():
            if (p, S) not in self._taken:
                place = self.places[index(p, len(self.places))]
                require(place.takes(S), "a witness does not fit its places")
                self._taken.add((p, S))
            for line in self.through[p]:
                require(not sets.get(line, 0) & S, "a witness has an element twice in one line")
                sets[line] = sets.get(line, 0) | S
        require(self._to_fill <= contents.keys(), "a witness leaves a place empty")
        sizes = [S.bit_count() for S in contents.values()] if self.is_equal else [0]
        require(max(sizes) - min(sizes) <= 1, "the classes of a witness are not equal")
        require(len(contents) <= self.most_filled, "a witness has too many colors")
        are_used = self.least <= min(uses) and max(uses) <= self.most
        require(are_used, "a witness uses an element too seldom or too often")
        return list(sets.values())

    def images(self, mapping: list[int]) -> list[Place]:
        moved = {place: place.image(mapping) for place in set(self.places)}
        return [moved[place] for place in self.places]


class Coloring(Question):
    """Each color is a place, and a line by itself."""

    def __init__(self, data: Any, elements: list[str], list_colors: int) -> None:
        keys = "question", "colors", "palette", "lists", "precoloring", "equal", "by color"
        data = {"equal": False, "by color": [], **data}
        _, colors, palette, lists, precoloring, equal, by_color = fields(data, *keys)
        n, self.has_unknown_lists = len(elements), bool(list_colors)
        # Where any color may be used, n for the precoloring and n others are as good as all.
        names = range(list_colors or 2 * n) if palette is None else labels(palette)
        every = range(len(names))
        may = [{index(c, len(names)) for c in (lists[x] if lists else every)} for x in range(n)]
        source = " from the lists" if list_colors or lists else ""
        claim = f"E has a coloring{source} with at most {colors} colors, whose classes are usable."
        available = f"0, ..., {len(names) - 1}" if palette is None else listed(every, names)
        self.words = [claim, f"The colors are taken from {available}."]
        for x in range(n) if lists else ():
            self.words.append(f"The list of the element {elements[x]} is {listed(may[x], names)}.")
        for x, c in precoloring:
            may[index(x, n)] &= {index(c, len(names))}
            self.words.append(f"The element {elements[x]} has to get the color {names[c]}.")
        places = [Place(sum(1 << x for x in range(n) if c in may[x])) for c in every]
        for c, sizes, circuits in by_color:
            sizes, circuits = [number(size, 0) for size in sizes], {as_set(C, n) for C in circuits}
            places[c] = Place(
                places[index(c, len(names))].candidates, (*sizes,), frozenset(circuits)
            )
            has = f"a size in {sizes}, and holds none of these sets: {shown(circuits, elements)}"
            self.words.append(f"The class of the color {names[c]} has {has}.")
        number(len(by_color), 0, len({c for c, _, _ in by_color}))  # no color comes twice
        self.has_rules_by_color = bool(by_color)
        self.is_equal = flag(equal)
        self.words += ["The sizes of the nonempty classes differ by at most one."] * self.is_equal
        super().__init__(n, places, ([c] for c in every), number(colors, 0))

    def witness(self, colors: Any) -> list[int]:
        return self.sets_in_lines(enumerate(colors))

    def is_kept(self, mapping: list[int], cells: Any) -> bool:
        """The colors may be permuted too, unless unknown lists name them."""
        compared = list if self.has_unknown_lists else Counter
        return compared(self.images(mapping)) == compared(self.places)


class Packing(Question):
    """Each set is a place and a line. Each element that is left over has a place in no line."""

    def __init__(self, data: Any, elements: list[str]) -> None:
        _, count, size = fields(data, "question", "count", "size")
        sets = "is a usable set" if count == 1 else f"are {count} disjoint usable sets"
        self.words = [f"there {sets} of size {size}."]
        n, everything = len(elements), (1 << len(elements)) - 1
        count = min(number(count, 0), n + 1)  # more are just as impossible
        places = [Place(everything, (number(size, 1),))] * count
        places += [Place(everything, (1,))] * max(0, n - count * size)
        super().__init__(n, places, ([p] for p in range(count)), len(places))

    def witness(self, sets: Any) -> list[int]:
        contents = [members(index(S, 1 << self.n)) for S in sets]
        contents += [[x] for x in set(range(self.n)).difference(*contents)]
        return self.sets_in_lines((x, p) for p, own in enumerate(contents) for x in own)

    def is_kept(self, mapping: list[int], cells: Any) -> bool:
        return True


class Arrangement(Question):
    """Each cell is a place of size 1."""

    def __init__(self, data: Any, elements: list[str]) -> None:
        keys = "question", "cells", "candidates", "lines", "min uses", "max uses"
        _, cells, candidates, lines, least, most = fields(data, *keys)
        n, cells, count = len(elements), labels(cells), number(len(cells), 0, 300)
        candidates = [as_set(candidates[p], n) for p in range(count)]
        lines = [as_set(line, count) for line in lines]
        super().__init__(n, [Place(own, (1,)) for own in candidates], map(members, lines), count)
        self.least, self.most = number(least, 0), number(most, 0)
        uses = f"exactly {least}" if least == most else f"at least {least} and at most {most}"
        self.words = [
            "each cell can take one of its candidates, so that the entries of each line are "
            f"different and a usable set, and each element fills {uses} of the cells.",
            f"The lines are: {shown(lines, cells)}.",
        ]
        for cell, own in zip(cells, candidates, strict=True):
            self.words.append(f"The cell {cell} has the candidates {shown([own], elements)}.")

    def witness(self, entries: Any) -> list[int]:
        return self.sets_in_lines((x, cell) for cell, x in enumerate(entries))

    def is_kept(self, mapping: list[int], cells: Any) -> bool:
        """The cells have to move along with their candidates, and to keep the lines."""
        moved = permutation(cells, len(self.places))
        follows = self.images(mapping) == [self.places[p] for p in moved]
        return follows and {frozenset(moved[p] for p in own) for own in self.lines} == {*self.lines}

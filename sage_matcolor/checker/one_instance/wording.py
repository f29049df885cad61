"""Printing a statement in the author's labels, whole or as a summary.

A statement is printed as *sections*. Each has a sentence that sums it up, and the lines that have all of
it. A summary leaves out those lines.
"""

from collections.abc import Iterable, Iterator, Sequence
from itertools import islice
from typing import NamedTuple

from ..printing import listed, wrapped
from .definitions.base import Matroid, counted
from .instance import Arrangement, Coloring, Objective, Packing
from .statement import Statement

#: An instance with more elements, lines or characters is summarized.
_MAX_ELEMENTS = 200
_MAX_LINES = 150
_MAX_CHARACTERS = 6000

_MEASURES = {
    "costs": "The total cost is to be least",
    "min_max": "The heaviest class is to be as light as possible",
    "max_min": "The lightest class is to be as heavy as possible",
}


class Section(NamedTuple):
    sentence: str
    lines: Iterable[str] = ()


def statement_text(statement: Statement, prints_whole: bool) -> str:
    """Return the instance and the question. Unless it `prints_whole`, a large one is summarized."""
    if prints_whole:
        return "\n".join(_all_lines(statement))
    labels = [*statement.elements, *statement.colors, *statement.cells]
    if len(statement.elements) <= _MAX_ELEMENTS and sum(map(len, labels)) <= _MAX_CHARACTERS:
        lines = list(islice(_all_lines(statement), _MAX_LINES + 1))
        if len(lines) <= _MAX_LINES and sum(map(len, lines)) <= _MAX_CHARACTERS:
            return "\n".join(lines)
    summary = [wrapped(f"{section.sentence}.") for section in _sections(statement)]
    return "\n".join(
        [*summary, "(This is a summary. The option --whole prints all of the instance.)"]
    )


def _all_lines(statement: Statement) -> Iterator[str]:
    """Yield each section's sentence, and then its lines with an indent."""
    for sentence, lines in _sections(statement):
        remaining = iter(lines)
        first = next(remaining, None)
        if first is None:
            yield wrapped(f"{sentence}.")
            continue
        yield wrapped(f"{sentence}:")
        yield wrapped(f"  {first}")
        yield from (wrapped(f"  {line}") for line in remaining)


def _sections(statement: Statement) -> Iterator[Section]:
    """Yield the sections of a statement. Their lines are made only when they are read."""
    instance = statement.instance
    names = statement.elements
    yield Section(
        f"The ground set has {counted(instance.n, 'element')}", _sets([range(instance.n)], names)
    )
    for k, matroid in enumerate(statement.matroids, start=1):
        yield _matroid_section(f"Matroid {k}", matroid, names)
    if instance.conflicts:
        pairs = _sets(sorted(instance.conflicts), names)
        yield Section(
            f"The conflicts are {counted(len(instance.conflicts), 'pair')} of elements", pairs
        )
    yield Section(_meaning_of_class(len(statement.matroids), bool(instance.conflicts)))

    question = instance.question
    if isinstance(question, Coloring):
        yield from _coloring_sections(statement, question)
    elif isinstance(question, Packing):
        yield Section(
            f"A packing is a family of disjoint classes of {counted(question.size, 'element')}"
        )
    elif isinstance(question, Arrangement):
        yield from _arrangement_sections(statement, question)
    else:
        yield Section(
            "A fractional coloring gives each class a weight of at least 0, so that for each element "
            "the classes that hold it weigh at least 1 together. The fractional chromatic number is "
            "the least possible sum of the weights"
        )
    if instance.objective is not None:
        yield from _objective_sections(statement, instance.objective)


def _meaning_of_class(matroids: int, has_conflicts: bool) -> str:
    """Return the sentence that says which sets are classes."""
    rules = []
    if matroids:
        which = {1: "this matroid", 2: "both matroids"}.get(matroids, "all these matroids")
        rules.append(f"is independent in {which}")
    if has_conflicts:
        rules.append("holds no conflict")
    return f"A class is a set that {' and '.join(rules)}" if rules else "A class is any set"


def _sets(sets: Iterable[Iterable[int]], names: Sequence[str]) -> Iterator[str]:
    """Yield one line that has all these sets, each by the names of its members."""
    yield ", ".join(listed(members, names) for members in sets)


def _matroid_section(name: str, matroid: Matroid, names: Sequence[str]) -> Section:
    """Return the section that defines a matroid."""

    def lines() -> Iterator[str]:
        yield from matroid.described(names)

    return Section(f"{name} is {matroid.summary()}", lines())


def _coloring_sections(statement: Statement, question: Coloring) -> Iterator[Section]:
    """Yield a section for the colors, and one for each further rule that the coloring has."""
    names, colors = statement.elements, statement.colors
    yield Section("A coloring is a partition of the ground set into classes of different colors")
    palette = _sets([range(question.named)], colors)
    if not question.has_more_colors:
        yield Section(f"It may use only {counted(question.named, 'given color')}", palette)
    elif question.named:  # beside further colors, the given ones are those of the precoloring
        yield Section(
            f"It may use further colors, and has to use {counted(question.named, 'given color')}",
            palette,
        )
    if question.lists is not None:
        lists = (
            f"{names[e]}: {listed(allowed, colors)}" for e, allowed in enumerate(question.lists)
        )
        yield Section("Each element has to take a color from its list", lists)
    if question.precoloring:
        given = (f"{names[e]}: {colors[color]}" for e, color in question.precoloring.items())
        yield Section(
            f"The precoloring gives {counted(len(question.precoloring), 'element')} a color", given
        )
    if question.sizes is not None:
        sizes = (f"{colors[color]}: {size}" for color, size in enumerate(question.sizes))
        yield Section("The class of each color has a given size", sizes)
    if question.equal_classes is not None:
        # More than n nearly equal classes are n single elements, and empty ones.
        count = min(question.equal_classes, statement.instance.n)
        classes = counted(count, "nonempty class", "nonempty classes")
        yield Section(f"A coloring has exactly {classes}, whose sizes differ by at most one")
    elif question.is_equal:
        yield Section("The sizes of the nonempty classes differ by at most one")
    for color, matroids in statement.by_color.items():
        for matroid in matroids:
            name = f"The class of the color {colors[color]} has to be independent in a matroid that"
            yield _matroid_section(name, matroid, names)


def _arrangement_sections(statement: Statement, question: Arrangement) -> Iterator[Section]:
    """Yield the sections of the cells, the lines, and the uses of the elements."""
    cells = statement.cells

    def candidates() -> Iterator[str]:
        cells_with: dict[int, list[int]] = {}
        for cell, pool in enumerate(question.pool_of):
            cells_with.setdefault(pool, []).append(cell)
        for pool, sharing in cells_with.items():
            yield f"the cells {listed(sharing, cells)}: {listed(question.pools[pool], statement.elements)}"

    yield Section(
        f"An arrangement has {counted(len(cells), 'cell')}, and fills each with one of its candidates",
        candidates(),
    )
    yield Section(
        f"It has {counted(len(question.lines), 'line')}, and in each the entries are different and form a class",
        (listed(line, cells) for line in question.lines),
    )
    least, most = question.min_uses, question.max_uses
    uses = f"exactly {most}" if least == most else f"at least {least} and at most {most}"
    yield Section(f"Each element fills {uses} of the cells")


def _objective_sections(statement: Statement, objective: Objective) -> Iterator[Section]:
    """Yield the sections that say how many classes there are, and what they weigh or cost."""
    question = statement.instance.question
    if not isinstance(question, Arrangement):
        classes = counted(objective.classes, "class", "classes")
        if isinstance(question, Coloring):
            yield Section(f"A coloring has exactly {classes}, and a class may be empty")
        else:
            yield Section(f"A packing has exactly {classes}")
    if objective.has_empty_class:
        yield Section("One more class is empty, and counts with the weight 0")
    elif objective.is_balance and objective.rows.count(None) >= objective.classes:
        yield Section("If no class is weighed, the weight 0 counts")
    noun = "weights" if objective.is_balance else "costs"
    sentence = f"{_MEASURES[statement.kind]}. The elements have given {noun}"
    yield Section(sentence, _value_lines(statement, objective))


def _value_lines(statement: Statement, objective: Objective) -> Iterator[str]:
    """Yield a line for each row of values, with the elements that can get them."""
    question = statement.instance.question
    for k, row in enumerate(objective.rows):
        elements: Iterable[int] = range(statement.instance.n)
        if len(objective.rows) == 1:
            where = "in every cell" if isinstance(question, Arrangement) else "in every class"
        elif isinstance(question, Coloring):
            where = f"in the color {statement.colors[k]}"
            elements = [e for e in elements if question.may_take(e, k)]
        elif isinstance(question, Arrangement):
            where = f"in the cell {statement.cells[k]}"
            elements = sorted(question.candidates(k))
        else:
            where = f"in the class {k}"
        if row is None:
            yield f"{where}, the class is not weighed"
        else:
            values = [f"{statement.elements[e]}: {row[e] * statement.unit}" for e in elements]
            yield f"{where}, {', '.join(values)}"

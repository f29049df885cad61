"""The statement in words, with nothing left out."""

from collections.abc import Iterable, Iterator
from typing import Any

from .basics import members
from .questions import Arrangement, Coloring, Packing
from .statement import Statement


def theorem(statement: Statement) -> str:
    return "\n".join(_Writer(statement).lines())


class _Writer:
    def __init__(self, statement: Statement) -> None:
        self.statement = statement

    def sets(self, sets: Iterable[int], labels: list[str] | None = None) -> str:
        labels = self.statement.elements if labels is None else labels
        shown = ("{" + ", ".join(labels[x] for x in members(S)) + "}" for S in sorted(sets))
        return ", ".join(shown) or "none"

    def lines(self) -> Iterator[str]:
        statement = self.statement
        if statement.name is not None:
            yield f'The author calls this statement "{statement.name}".'
        yield f"Let E be the set {self.sets([statement.everything])} of {statement.n} elements."
        yield from self.hypotheses()
        if statement.question is None:
            yield f"Claim: {_reference(-statement.roots[-1])}."
        else:
            yield from self.usable()
            yield from self.question(statement.question)
        for number, (kind, *rest) in enumerate(statement.conditions.all, 1):
            yield f"  C{number} says that {self.condition(kind, *rest)}"

    def hypotheses(self) -> Iterator[str]:
        statement = self.statement
        for own in statement.unknowns:
            rank = "any rank" if own.rank is None else f"rank {own.rank}"
            yield f"Let {own.name} be any {'binary ' * own.binary}matroid of {rank} on E, such that"
            yield f"- it has no circuit of fewer than {own.girth} elements"
            if own.colorable is not None:
                yield f"- it has |X| <= {own.colorable} * rank(X) for every set X"
            if own.independent:
                yield f"- these sets are independent in it: {self.sets(own.independent)}"
            if own.dependent:
                yield f"- these sets are dependent in it: {self.sets(own.dependent)}"
            for minor in own.excluded:
                bases = self.sets(minor.bases, list(map(str, range(minor.size))))
                yield f"- no minor of it is isomorphic to the matroid on {minor.size} elements with the bases {bases}"
        if statement.vertices:
            yield f"Let G be any simple graph on {self.sets([statement.vertices])} with no degree above {statement.degree}."
        if statement.list_colors:
            yield f"Let each element have any list of {statement.list_size} of the colors 0, ..., {statement.list_colors - 1}."
        for reference in statement.assumed:
            yield f"Assume that {_reference(reference)}."

    def usable(self) -> Iterator[str]:
        statement = self.statement
        yield "Call a subset of E usable if"
        for own in statement.unknowns:
            yield f"- it is independent in {own.name}"
        for k, circuits in enumerate(statement.given, 1):
            yield (
                f"- it is independent in given matroid {k}, whose circuits with at most "
                f"{statement.given_up_to} elements are: {self.sets(circuits)}"
            )
        if statement.conflicts:
            yield f"- it holds none of the pairs {self.sets(statement.conflicts)}"
        if statement.vertices:
            yield "- it holds no edge of G"

    def question(self, own: Coloring | Packing | Arrangement) -> Iterator[str]:
        elements = self.statement.elements
        if isinstance(own, Packing):
            yield f"Claim: there are {own.count} disjoint usable sets of {own.size} elements."
        elif isinstance(own, Coloring):
            name = str if own.palette is None else own.palette.__getitem__
            source = " from the lists" * bool(own.lists or self.statement.list_colors)
            yield f"Claim: E has a coloring{source} with at most {own.colors} colors, whose classes are usable."
            if own.palette is not None:
                yield f"  The colors are {', '.join(own.palette)}."
            for x, colors in enumerate(own.lists or ()):
                yield f"  The list of {elements[x]} is {{{', '.join(map(name, sorted(colors)))}}}."
            for x, c in own.precoloring.items():
                yield f"  {elements[x]} has to get the color {name(c)}."
        else:
            yield (
                "Claim: each cell can take one of its candidates, so that the entries of each line are "
                f"different and a usable set, and each element fills at least {own.min_uses} and at most "
                f"{own.max_uses} cells."
            )
            for cell, candidates in zip(own.cells, own.candidates, strict=True):
                yield f"  The cell {cell} has the candidates {self.sets([candidates])}."
            yield f"  The lines are: {self.sets(own.lines, own.cells)}."

    def condition(self, kind: str, *rest: Any) -> str:
        if kind == "at least":
            needed, parts = rest
            count = "all" if needed == len(parts) else f"at least {needed}"
            shown = ", ".join(f"C{part}" if part > 0 else f"not C{-part}" for part in parts)
            return f"{count} of these {len(parts)} hold: {shown}."
        if kind != "path":
            says = "is independent" if kind == "independent" else f"has rank at least {rest[2]}"
            return f"{self.sets([rest[1]])} {says} in {self.statement.unknowns[rest[0]].name}."
        (path,) = rest
        length = "" if path.steps is None else f" of at most {path.steps} steps"
        return f"a path{length} leads from state 0 to a goal, through open states only." + "".join(
            f"\n    State {state}, {label}, is {'a goal and ' * (state in path.goals)}open if "
            f"{_reference(path.through[state])}. It leads to {path.successors[state]}."
            for state, label in enumerate(path.labels)
        )


def _reference(reference: int) -> str:
    return f"C{reference} holds" if reference > 0 else f"C{-reference} fails"

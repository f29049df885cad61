"""All the cases of a proof as one formula, and its DRAT proof."""

from __future__ import annotations

from collections.abc import Iterator

from ...core.exact.cnf import Clause
from .formula import CaseFormula
from .question import Question
from .statement import Statement
from .tree import Tree, children, walk


class WholeFormula:
    """Each case has a variable, which switches on its own clauses.

    A case that is divided holds if and only if one of its children does, and the whole holds.
    """

    def __init__(self, statement: Statement, question: Question, tree: Tree) -> None:
        self.formula = formula = CaseFormula(statement, question)
        self.switch = {path: formula.variables.new("case") for path, *_ in walk(tree)}
        self.own: dict[tuple[int, ...], list[Clause]] = {}
        #: The axioms and the hypotheses hold in every case. Each that was refuted has its choice.
        self.common: dict[tuple[int, ...], list[tuple[int, ...]]] = {}
        self.distinct: dict[tuple[int, ...], tuple[int, ...]] = {}
        for path, case, _, outcome in walk(tree):
            assert outcome is not None
            switch = self.switch[path]
            self.own[path] = [[-switch, *clause] for _, clause in formula.own(case, outcome.lemmas)]
            if below := [self.switch[(*path, k)] for k in range(len(children(case, outcome)))]:
                self.own[path] += [[-switch, *below], *([-v, switch] for v in below)]
            else:
                blocks, facts = formula.common(case, outcome.radius)
                clauses = [clause for block in blocks for clause in block.tolist()]
                clauses += (clause for _, clause in facts)
                self.common[path] = [self.distinct.setdefault(c, c) for c in map(tuple, clauses)]
        self.always = [[self.switch[()]], *(c for _, c in formula.variables.take_definitions())]

    def clauses(self) -> list[Clause]:
        own = [clause for clauses in self.own.values() for clause in clauses]
        return [*self.always, *map(list, self.distinct), *own]

    def drat(self) -> Iterator[str]:
        from ...core.exact.drat import refutation

        for path, common in self.common.items():
            above = (clause for k in range(len(path) + 1) for clause in self.own[path[:k]])
            yield from refutation([*map(list, common), *self.always, *above], [self.switch[path]])
        yield "0"

"""All the cases of a proof as one formula, and its refutation in the format DRAT, for outside checkers.

A proof is a tree of *cases*, and a *path* lists the positions of the children on the way down to one.
Each case has a variable, its *switch*, and the clauses of the case hold only if that is true. The switch
of the whole statement is true, and that of a divided case is true just if one of its children's is. So
the formula has no solution once each *leaf*, a case that is not divided, is refuted.

``walk`` yields each case of the tree with its path, its inherited lemmas and its *outcome*, which has
its own lemmas and says how it was divided. A *lemma* is a clause that the search added. A
``CaseFormula`` makes the clauses, each after its reason: ``facts_of_case`` those that a case assumes
and its lemmas, and ``common`` the hypotheses and the matroid axioms within the *radius* that refuted
a leaf. ``take_definitions`` gives the clauses that define all variables made so far.
"""

from __future__ import annotations

from collections.abc import Iterator

from ...core.exact.cnf import Clause
from .formula import CaseFormula
from .question import WitnessFinder
from .statement import UnknownPart
from .tree import Case, CasePath, Outcome, Tree, children, walk

#: A clause that can be the key of a dictionary.
_FrozenClause = tuple[int, ...]


class WholeFormula:
    """The formula of a finished proof."""

    def __init__(self, statement: UnknownPart, question: WitnessFinder, tree: Tree) -> None:
        """Make the clauses of all cases of the tree, each of which has to have an outcome.

        The inherited lemmas are not repeated: the switch of a case implies those of the cases above
        it.
        """
        self.formula = CaseFormula(statement, question)
        self._switches = {path: self.formula.variables.new("case") for path, *_ in walk(tree)}
        #: For each case, the clauses that have its switch.
        self._switched: dict[CasePath, list[Clause]] = {}
        #: The axioms and hypotheses that each leaf was refuted with. They hold in every case.
        self._common_of_leaf: dict[CasePath, list[_FrozenClause]] = {}
        #: Each of those clauses once. It maps to itself, so that the leaves can share one copy.
        self._common: dict[_FrozenClause, _FrozenClause] = {}
        for path, case, _, outcome in walk(tree):
            assert outcome is not None
            self._add_case(path, case, outcome)
        #: That the whole statement has a counterexample, and the definitions of the variables.
        self._always = [[self._switches[()]]]
        # This comes last, since making the clauses of the cases makes new variables.
        self._always += [clause for _, clause in self.formula.variables.take_definitions()]

    def _add_case(self, path: CasePath, case: Case, outcome: Outcome) -> None:
        """Make the clauses of a case, and those that tie it to its children or else its axioms.

        Each fact holds only if the switch is true. ``children`` lists the cases into which the
        outcome divides this one, and none for a leaf. If this case has a counterexample then so has
        one of them, which is why its switch may imply one of theirs.
        """
        switch = self._switches[path]
        facts = self.formula.facts_of_case(case, outcome.lemmas)
        clauses = [[-switch, *clause] for _, clause in facts]
        below = [self._switches[(*path, k)] for k in range(len(children(case, outcome)))]
        if below:
            clauses.append([-switch, *below])
            clauses += [[-child, switch] for child in below]
        else:
            self._common_of_leaf[path] = self._common_clauses(case, outcome.radius)
        self._switched[path] = clauses

    def _common_clauses(self, case: Case, radius: int | None) -> list[_FrozenClause]:
        """Return the hypotheses and the axioms within this radius of a case, and note any new ones."""
        common = self.formula.common(case, radius)
        clauses = [clause for block in common.local_axioms for clause in block.tolist()]
        clauses += [clause for _, clause in common.others]
        return [self._common.setdefault(clause, clause) for clause in map(tuple, clauses)]

    def clauses(self) -> list[Clause]:
        """Return all clauses of the formula."""
        switched = [clause for clauses in self._switched.values() for clause in clauses]
        return [*self._always, *map(list, self._common), *switched]

    def drat(self) -> Iterator[str]:
        """Yield the lines of a DRAT proof that the formula has no solution.

        Each leaf is solved anew, from its clauses and those of the cases above it, to derive that its
        switch is false. Unit propagation then makes the switch of each divided case false, since it
        implies one of its children's. That of the whole statement is true, which gives the empty clause.

        ``refutation(clauses, [switch])`` yields the lines that derive "not switch" from those
        clauses, and "0" is the line of the empty clause.
        """
        from ...core.exact.drat import refutation

        for path, common in self._common_of_leaf.items():
            clauses = [*map(list, common), *self._always]
            for depth in range(len(path) + 1):
                clauses += self._switched[path[:depth]]
            yield from refutation(clauses, [self._switches[path]])
        yield "0"

"""The rows of an integer program, as facts about the supposed better solution.

``core/model/program.py`` numbers the variables and the rows. A row has two sides, and a positive
multiplier takes its upper one. A fact here may say more than its row, by terms that the ranges of the
variables take care of. A side that holds by those ranges alone needs no fact.

The program knows only the elements of its proof, and calls the k-th of them k. It has no variable for
an element in a class that it cannot be in. The checker has one, so facts have to say that it is 0.
"""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from functools import cache, cached_property, partial

from ..checker.basics import Invalid
from ..checker.one_instance.facts import Fact
from ..checker.one_instance.inequalities import Inequality
from ..core.model import proofs
from ..core.model.instance import Instance
from ..core.model.needed_colors import needed_colors, on_colors
from ..core.model.program import Multipliers, Program
from ..core.model.proofs import RankConstraint
from ..problem.problem import Problem
from .arrangements import loops_of
from .classes import Classes
from .writer import AT_LEAST, AT_MOST, Multiple, Writer

#: Gives one side of a row as a fact, or ``None`` if that side always holds.
Row = Callable[[str], "Fact | None"]


def instance_of_program(problem: Problem, proof: proofs.Duals) -> Instance:
    """Return the question that the proof's program is made from, without any matroid.

    Its element k is the k-th of the proof's elements, since the multipliers name rows and variables
    by position. A coloring has all elements in their order, a packing lacks only loops, and an
    arrangement has all elements in any order.
    """
    if problem.layout is None:
        return problem.restricted(proof.elements).skeleton()._replace(size=proof.size)
    loops = loops_of(problem)
    # No line can hold a loop, so the cells on lines lose those candidates. No element is renumbered.
    layout = problem.layout.without_loops(loops)
    position_of = {x: k for k, x in enumerate(proof.elements)}
    pools = [sorted(position_of[x] for x in pool) for pool in layout.pools]
    assert problem.goal is not None
    objective = problem.goal.objective.on(proof.elements)  # the same costs, in the new order
    n = len(problem.ground) - len(loops)
    return Instance(n, matroids=(), layout=layout._replace(pools=pools), objective=objective)


def program_of(instance: Instance, proof: proofs.Duals) -> tuple[Program, Sequence[int] | None]:
    """Return the program whose rows the proof names, and its colors if those are only some of the instance's."""
    colors = needed_colors(instance) if proof.is_on_needed_colors else None
    if colors is not None:
        instance = on_colors(instance, colors)
    return Program(instance, proof.is_merged), colors


def rows_in_new_case(
    writer: Writer, problem: Problem, instance: Instance, proof: proofs.Duals
) -> Rows:
    """Begin the case of a better solution, and return the rows of the ``instance``'s program in it."""
    program, colors = program_of(instance, proof)
    writer.begin_case(chosen=colors)
    return Rows(Classes(writer, problem), program, proof)


class Rows:
    """The rows of the program, and after them those of the proof's rank constraints and chains."""

    def __init__(self, classes: Classes, program: Program, proof: proofs.Duals) -> None:
        self.writer = classes.writer
        self.program = program
        self._classes = classes
        self._proof = proof
        self._has_use_variables = bool(program.use_variables)
        self._first_rows = list(self._goals())
        layout = program.instance.layout
        #: The rows of the elements or the cells come next. They are many, and so are not listed.
        self._choice_rows = len(proof.elements) if layout is None else len(layout.pool_of)
        self._last_rows = list(self._sizes_or_uses())
        pairs = zip(proof.scopes, proof.constraints, strict=True)
        self._last_rows += [partial(self._constraint, c, constraint) for c, constraint in pairs]
        self._last_rows += [partial(self._chain, chain) for chain in proof.chains]
        # Many leaves use the same rows, and many classes the same constraint.
        self._side = cache(self._side_of_row)
        self._holds = cache(classes.holds)
        self._none_of_others = cache(self._holds_none_of_others)
        self.in_one_set = cache(lambda e, side: self.writer.fact("totals", side, [e]))
        self._largest_coefficients: dict[int, int] = {}

    def multiples(self, multipliers: Multipliers) -> list[Multiple]:
        """Return the multiples of facts that stand for these pairs of a row and its multiplier."""
        multiples = []
        for i, multiplier in multipliers:
            fact = self._side(i, AT_MOST if multiplier > 0 else AT_LEAST)
            if fact is not None:
                multiples.append((abs(multiplier), fact))
        return multiples

    def exact_side(self, i: int, sign: int, wanted: Inequality) -> Fact:
        """Return the fact ``wanted``, which is the upper side of row i for the sign 1, and else the lower.

        The checker's fact for that side may also have terms for loops, which have no variables in the
        program. A negative one cannot just be dropped. But ``zeros`` say that those variables are 0, and
        so many times those facts as the largest coefficient makes all such terms at least 0.
        """
        multiples = self.multiples([(i, sign)])  # at most one fact, which is taken once
        largest = max((self.largest_coefficient(fact) for _, fact in multiples), default=0)
        multiples += [(largest, zero) for zero in self.zeros]
        return self.writer.weaken(self.writer.sum(multiples), wanted)

    def largest_coefficient(self, fact: Fact) -> int:
        """Return the largest absolute value of a coefficient of the fact."""
        if fact.number not in self._largest_coefficients:
            largest = max(map(abs, fact.inequality.terms.values()), default=0)
            self._largest_coefficients[fact.number] = largest
        return self._largest_coefficients[fact.number]

    def variable(self, v: int) -> int:
        """Return the checker's variable for the program's variable v."""
        writer, program = self.writer, self.program
        if v in program.use_variables:
            return writer.in_class(writer.case.used, program.use_variables.index(v))
        place, k = program.pairs[v]
        e = self._proof.elements[k]
        if program.instance.layout is not None:
            return writer.in_cell(e, place)
        return writer.total(e) if program.is_merged else writer.in_class(e, place)

    @cached_property
    def zeros(self) -> list[Fact]:
        """Facts that no loop is where the rows of the costs, the elements or the cells would count it."""
        writer, problem = self.writer, self._classes.problem
        if problem.layout is not None:
            loops = loops_of(problem)
            lines = enumerate(problem.layout.lines)
            return [
                writer.add(
                    *[writer.fact("entries", k, line, e) for k, line in lines for e in loops]
                )
            ]
        is_without_loops = len(self._proof.elements) == len(problem.ground)
        if is_without_loops and not (problem.by_color is not None and problem.by_color.loops):
            return []
        classes = range(len(self.program.in_class))
        return [self._placed(self._none_of_others(c), c) for c in classes]

    def contradiction_without_rows(self) -> Fact | None:
        """Return a contradiction that needs no multipliers, or ``None`` unless it is one of two rare cases.

        A packing of no sets has the value 0, and its goal alone says so. And if no weighed color can
        reach the target by itself, the program's goal rows say more of an unused color than the facts
        do. But then no weighed color can be used, and the others are too few.
        """
        writer, program = self.writer, self.program
        if self._proof.size is not None and program.objective.classes == 0:
            return self._side(0, AT_MOST)
        target = writer.case.target
        assert target is not None
        has_goal_per_color = self._has_use_variables and program.objective.is_balance
        if not has_goal_per_color or target + program.allowance_if_unused >= 0:
            return None
        used = writer.case.used
        unused = [
            writer.propagate([-writer.in_class(used, c)], [self._load(c)]) for c in program.weighed
        ]
        return writer.add(
            writer.fact("count", AT_LEAST), writer.fact("total", AT_LEAST, used), *unused
        )

    # From any class to a class of the program

    def _placed(self, fact: Fact, c: int) -> Fact:
        """Return a fact about any class for the program's class c, which may be all sets merged."""
        return (
            self.writer.all_classes(fact)
            if self.program.is_merged
            else self.writer.one_class(fact, c)
        )

    def _scope(self, c: int) -> list[int] | None:
        """Return the classes for which the program's class c stands, as a record names them."""
        return None if self.program.is_merged else [c]

    def _holds_none_of_others(self, c: int) -> Fact:
        """Return that the class c holds none of the elements for which it has no variable."""
        takers = {self._proof.elements[k] for k in self.program.in_class[c]}
        color = None if self._proof.size is not None else c
        return self._classes.none_of(set(self._classes.elements) - takers, color)

    def _with_negative_terms(self, fact: Fact, c: int) -> Fact:
        """Return a fact about any class for the class c, without the terms that the program lacks.

        Those are "is used", if there are no use variables, and the elements that cannot be in c.
        """
        writer = self.writer
        if not self._has_use_variables:
            fact = writer.without_used(fact)
        takers = self._proof.elements if self.program.is_merged else self.program.in_class[c]
        if len(takers) < len(self._classes.elements):
            fact = writer.sum(
                [(1, fact), (self.largest_coefficient(fact), self._none_of_others(c))]
            )
        return self._placed(fact, c)

    # The rows, in the program's order

    def _side_of_row(self, i: int, side: str) -> Fact | None:
        """Return one side of row i as a fact, or ``None`` if that side always holds."""
        k = i - len(self._first_rows)
        if i < 0 or k >= self._choice_rows + len(self._last_rows):
            raise Invalid("it names a row that there is not")
        if k < 0:
            return self._first_rows[i](side)
        if k < self._choice_rows:
            return self._one_choice(k, side)
        return self._last_rows[k - self._choice_rows](side)

    def _goals(self) -> Iterator[Row]:
        """Yield the rows which say that the solution is better than the bound."""
        writer, program = self.writer, self.program
        if not program.has_goal_per_class and program.objective.is_balance:
            yield _upper_side(lambda: writer.fact("empty class"))
        elif not program.has_goal_per_class:
            yield _upper_side(lambda: writer.fact("costs", program.is_merged))
        else:
            yield from (_upper_side(partial(self._load, c)) for c in program.weighed)
            if program.objective.has_empty_class:
                yield _upper_side(lambda: writer.fact("empty class"))

    def _load(self, c: int) -> Fact:
        """Return that the load of class c is at most the target, if it is used."""
        return self._with_negative_terms(self.writer.fact("load", [c]), c)

    def _one_choice(self, k: int, side: str) -> Fact:
        """Return a side of the row by which the k-th element has one color, or the k-th cell one entry."""
        if self.program.instance.layout is not None:
            return self.writer.fact("candidates", side, k)
        e = self._proof.elements[k]
        if self.program.is_merged:
            return self.writer.fact("totals", side, [e])
        return self.writer.fact("colors", side, e)

    def _sizes_or_uses(self) -> Iterator[Row]:
        """Yield the rows on the sizes of the classes, or in an arrangement on the uses of the elements."""
        writer, program = self.writer, self.program
        elements = self._proof.elements
        layout = program.instance.layout
        if layout is not None:
            yield from (partial(_given, writer, "uses", e) for e in elements)
            if layout.max_uses > 1:  # no line has an element twice
                for c, line in enumerate(layout.lines):
                    for k in program.in_class[c]:
                        yield _upper_side(partial(writer.fact, "entries", c, line, elements[k]))
            return
        for c in range(len(program.in_class)):
            if not self._has_use_variables:
                yield partial(self._size, c)
                continue
            yield _upper_side(partial(self._size, c, AT_MOST))
            yield partial(self._size_if_lower, c)
            for k in program.in_class[c]:  # a class that holds an element is used
                yield partial(self._constraint, c, RankConstraint.for_color(c, [elements[k]], 1))
        if self._has_use_variables:
            yield self._used_colors

    def _size(self, c: int, side: str) -> Fact:
        """Return a bound on the size of the class c."""
        size = self.writer.fact("size", self._scope(c), side)
        return self._placed(size, c) if side == AT_MOST else self._with_negative_terms(size, c)

    def _size_if_lower(self, c: int, side: str) -> Fact | None:
        return self._size(c, side) if side == AT_LEAST else None

    def _used_colors(self, side: str) -> Fact:
        """Return a bound on the sum of "is used" over the single colors."""
        writer = self.writer
        return writer.add(writer.fact("count", side), writer.fact("total", side, writer.case.used))

    def _constraint(self, c: int, constraint: RankConstraint, side: str) -> Fact | None:
        """Return that the class c keeps a rank constraint.

        With sizes it may hold only since that one class is small, so it is then claimed of no other.
        """
        if side == AT_LEAST:
            return None
        if constraint.color not in (None, c):
            raise Invalid("it has a rank constraint on a class that the constraint does not bind")
        if self._classes.problem.sizes is not None:
            constraint = RankConstraint.for_color(c, constraint.elements, constraint.rank)
        # A tuple, so that the cache can know the constraint again.
        return self._on_variables(
            self._holds(constraint.on(tuple(constraint.elements))), c, constraint.elements
        )

    def _on_variables(self, fact: Fact, c: int, elements: Sequence[int]) -> Fact:
        """Return a bound on these elements in any class for the class c, and for a line in its cells."""
        placed = self._placed(fact, c)
        if self.program.instance.layout is None:
            return placed
        writer = self.writer
        by_coefficient: dict[int, list[int]] = {}
        for e in elements:
            by_coefficient.setdefault(fact.inequality.terms.get(writer.in_any(e), 0), []).append(e)
        in_cells = [(a, writer.fact("line", AT_MOST, c, X)) for a, X in by_coefficient.items()]
        return writer.sum([(1, placed), *in_cells])

    def _chain(self, chain: proofs.RankChain, side: str) -> Fact | None:
        """Return the sum of a chain of nested rank constraints.

        The checker finds the ranks in one pass, in a matroid that the record names. The one that the
        chain names is tried first. A chain that is of none of them is written out.
        """
        if side == AT_LEAST:
            return None
        writer = self.writer
        multipliers: dict[int, int] = {}  # by the length of the set
        for length, multiplier in zip(chain.lengths, chain.multipliers, strict=True):
            if multiplier:
                multipliers[length] = multipliers.get(length, 0) + multiplier
        scope = self._scope(chain.scope)
        instance = writer.case.instance
        common = range(len(instance.matroids))
        binding = (
            common
            if scope is None
            else range(len(instance.matroids_of(writer.case.names[chain.scope])))
        )
        for i in sorted(binding, key=lambda i: (i != chain.matroid, i in common)):
            fact = writer.fact(
                "chain", scope, i, chain.elements, list(multipliers), list(multipliers.values())
            )
            if -fact.inequality.terms.get(writer.used, 0) <= chain.most():
                return self._on_variables(fact, chain.scope, chain.elements)
        terms = [
            (m, self._constraint(chain.scope, constraint, side)) for constraint, m in chain.terms()
        ]
        return writer.sum((m, fact) for m, fact in terms if fact is not None)


def _given(writer: Writer, kind: str, argument: object, side: str) -> Fact:
    """Return one side of something that the question gives."""
    return writer.fact(kind, side, argument)


def _upper_side(fact: Callable[[], Fact]) -> Row:
    """Return the row whose upper side is this fact, and whose lower side says nothing."""
    return lambda side: fact() if side == AT_MOST else None

"""The inequalities of a ``DualBound``, in the user's labels and units.

The proof has a tree of cases, and in each a whole multiplier for some *rows* of the integer program of
``core/model/program.py``. A positive multiplier takes the upper side of its row, and a negative one the
lower. The first rows are the *goals*, which say that a load is at most the objective. Nothing is checked
here.
"""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator, Mapping
from fractions import Fraction
from typing import Any

from sage.rings.rational import Rational
from sage.structure.sage_object import SageObject

from ...core.model import proofs
from ...core.model.program import Multipliers, Row
from ...derivations.rows import instance_of_program, program_of
from ...display.tables import latex_paragraph
from ...problem.problem import Problem
from ...support.labels import plain_text

#: The key of the objective among the variables. Any other is a tuple of a name and its indices.
OBJECTIVE = "objective"


class LinearInequality(SageObject):
    """The sum of ``coefficients[v]`` times each variable v is at most ``bound``, in one ``case``.

    A variable is ``("x", element, class)``, ``("x", element)``, ``("used", color)`` or ``"objective"``.
    """

    def __init__(self, coefficients: Mapping[Any, Rational], bound: Rational, case: int) -> None:
        self.coefficients = {v: a for v, a in coefficients.items() if a}
        self.bound = bound
        self.case = case

    def _repr_(self) -> str:
        text = ""
        for variable, coefficient in self.coefficients.items():
            if text:
                text += " - " if coefficient < 0 else " + "
            elif coefficient < 0:
                text += "-"
            if abs(coefficient) != 1:
                text += f"{abs(coefficient)}*"
            text += _name(variable)
        return f"{text or 0} <= {self.bound}"

    def _latex_(self) -> str:
        return latex_paragraph(self._repr_())


def _name(variable: Any) -> str:
    """Return a variable as it is printed, such as x[3, 'red']."""
    if variable == OBJECTIVE:
        return OBJECTIVE
    name, *indices = variable
    return f"{name}[{', '.join(map(plain_text, indices))}]"


def _rational(number: Fraction | int) -> Rational:
    return Rational((number.numerator, number.denominator))


def inequalities_by_case(
    problem: Problem, proof: proofs.Duals
) -> Iterator[list[tuple[Rational, LinearInequality]]]:
    """Yield, for each case of the proof, its pairs of a multiplier and an inequality.

    The tree lists its nodes in preorder. A number is a variable, which is 1 in the next subtree and 0
    in the one after.
    """
    program = _LabelledProgram(problem, proof)
    # The fixed variables of each subtree that is still to come. The last is the next.
    waiting: list[dict[int, int]] = [{}]
    case = 0
    for node in proof.tree:
        fixed = waiting.pop()
        if isinstance(node, int):
            waiting += [{**fixed, node: 0}, {**fixed, node: 1}]
        else:
            yield program.inequalities(node, fixed, case)
            case += 1


class _LabelledProgram:
    """The program of a proof, with the user's name for each of its variables."""

    def __init__(self, problem: Problem, proof: proofs.Duals) -> None:
        assert problem.goal is not None
        self._problem = problem
        self._elements = proof.elements
        self._unit = problem.goal.unit
        program, self._colors = program_of(instance_of_program(problem, proof), proof)
        self._program = program

        position_of = {x: k for k, x in enumerate(proof.elements)}
        self._rows = list(program.rows)
        for c, constraint in zip(proof.scopes, proof.constraints, strict=True):
            renumbered = constraint.on([position_of[x] for x in constraint.elements])
            self._rows.append(program.constraint_row(c, renumbered))
        self._rows += [program.chain_row(chain.renumbered(position_of)) for chain in proof.chains]

    def inequalities(
        self, multipliers: Multipliers, fixed: Mapping[int, int], case: int
    ) -> list[tuple[Rational, LinearInequality]]:
        """Return the multiples of one case, scaled so that their sum has the objective just once.

        After the rows come the values of the ``fixed`` variables, and "at most 1" for any other whose
        coefficient in the sum is still negative.
        """
        goal_rows = self._program.goal_rows
        weight = sum(y for i, y in multipliers if i < goal_rows) or 1
        scale = abs(self._unit) / weight
        sums: Counter[int] = Counter()
        pairs = []
        for i, y in multipliers:
            if y == 0:
                continue
            row = self._rows[i]
            sums.update({v: y * a for v, a in row.terms()})
            if i < goal_rows:
                pairs.append((Fraction(y, weight), self._goal(row, case)))
            else:
                pairs.append((abs(y) * scale, self._side(row, is_upper=y > 0, case=case)))
        for v, coefficient in sums.items():
            value = Row([v], least=fixed.get(v, 0), most=fixed.get(v, 1))
            if coefficient < 0 or (coefficient > 0 and value.least == 1):
                pairs.append((abs(coefficient) * scale, self._side(value, coefficient < 0, case)))
        return [(_rational(multiplier), inequality) for multiplier, inequality in pairs]

    def _goal(self, row: Row, case: int) -> LinearInequality:
        """Return a goal row in the user's units. Where the user maximizes, the objective changes its sign."""
        unit = abs(self._unit)
        coefficients = {self._variable(v): _rational(a * unit) for v, a in row.terms()}
        coefficients[OBJECTIVE] = _rational(-1 if self._unit > 0 else 1)
        return LinearInequality(coefficients, _rational(row.most * unit), case)

    def _side(self, row: Row, is_upper: bool, case: int) -> LinearInequality:
        """Return the upper or the lower side of a row."""
        sign = 1 if is_upper else -1
        coefficients = {self._variable(v): _rational(sign * a) for v, a in row.terms()}
        return LinearInequality(coefficients, _rational(row.most if is_upper else -row.least), case)

    def _variable(self, v: int) -> Any:
        """Return the user's name of a variable of the program."""
        problem, program = self._problem, self._program
        if v in program.use_variables:
            return "used", self._color(program.use_variables.index(v))
        place, k = program.pairs[v]
        element = problem.ground.elements[self._elements[k]]
        if program.is_merged:
            return "x", element
        return (
            "x",
            element,
            self._color(place) if problem.cells is None else problem.cells.elements[place],
        )

    def _color(self, c: int) -> Any:
        """Return what the user calls the program's class c."""
        (color,) = self._problem.users_colors([c if self._colors is None else self._colors[c]])
        return self._problem.color_label(color)

"""Linear inequalities in whole numbers, and reading them from a proof.

A variable is a positive number. All variables take whole values from 0 on.
"""

from collections.abc import Iterable
from typing import Any, NamedTuple

from ..basics import require

#: The coefficient of each variable. None of them is 0.
Terms = dict[int, int]


class Inequality(NamedTuple):
    """The sum of the terms is at most the bound."""

    terms: Terms
    bound: int

    def negation(self) -> "Inequality":
        """Return the inequality that holds just if this one fails. In whole numbers, > b is ≥ b + 1."""
        return Inequality(negated(self.terms), -(self.bound + 1))


#: The inequality 0 ≤ -1.
CONTRADICTION = Inequality({}, -1)


def negated(terms: Terms) -> Terms:
    """Return the terms with the other sign."""
    return {v: -a for v, a in terms.items()}


def one_side(side: Any, terms: Terms, least: int, most: int) -> Inequality:
    """Return one of the two inequalities which say that the terms add up to from `least` to `most`."""
    if is_upper(side):
        return Inequality(terms, most)
    return Inequality(negated(terms), -least)


def is_upper(side: Any) -> bool:
    """Tell whether a side, as a proof names it, is "at most". Otherwise it is "at least"."""
    require(side in ("at most", "at least"), "a side is neither 'at most' nor 'at least'")
    return bool(side == "at most")


def sum_of_multiples(multiples: Iterable[tuple[int, Inequality]]) -> Inequality:
    """Return the sum of the inequalities, each times its multiplier.

    It follows from them if no multiplier is negative.
    """
    sums: Terms = {}
    bound = 0
    for multiplier, inequality in multiples:
        bound += multiplier * inequality.bound
        for v, a in inequality.terms.items():
            sums[v] = sums.get(v, 0) + multiplier * a
    return Inequality({v: a for v, a in sums.items() if a}, bound)


def divided(inequality: Inequality, divisor: int) -> Inequality:
    """Return the inequality divided by a positive number, with every quotient rounded down.

    No variable is negative, so smaller coefficients keep it true. Its left side is then whole, and so
    is at most the rounded bound. This is the cut of Chvátal and Gomory.
    """
    if divisor == 1:
        return inequality
    quotients = {v: a // divisor for v, a in inequality.terms.items()}
    return Inequality({v: a for v, a in quotients.items() if a}, inequality.bound // divisor)


def clause(literals: Iterable[int]) -> Inequality:
    """Return the inequality which says that one of the literals is true.

    A literal is a variable v, or -v for its negation. The inequality is the sum of v over the
    negated ones, less the sum over the others. That is at its largest just if every literal is false.
    """
    different = set(literals)
    require(not any(-literal in different for literal in different), "a clause is always true")
    terms = {abs(literal): 1 if literal < 0 else -1 for literal in different}
    negated_count = sum(literal < 0 for literal in different)
    return Inequality(terms, negated_count - 1)


def whole_numbers(values: Any) -> list[int]:
    """Return the values as a list, which has to hold whole numbers only."""
    found = list(values)
    require(set(map(type, found)) <= {int}, "a value is no whole number")
    return found


def different_positions(values: Any, count: int) -> list[int]:
    """Return the values as a list, which has to hold different ones of 0, ..., count - 1."""
    found = whole_numbers(values)
    are_in_range = not found or (min(found) >= 0 and max(found) < count)
    require(are_in_range, "a set names something that there is not")
    require(len(set(found)) == len(found), "a set names something twice")
    return found


def read_inequality(data: Any) -> Inequality:
    """Return the inequality that a proof writes as [variables, coefficients, bound]."""
    variables, coefficients, bound = data
    variables = whole_numbers(variables)
    require(min(variables, default=1) > 0, "a variable is not positive")
    require(len(set(variables)) == len(variables), "an inequality has a variable twice")
    pairs = zip(variables, whole_numbers(coefficients), strict=True)
    (bound,) = whole_numbers([bound])
    return Inequality({v: a for v, a in pairs if a}, bound)

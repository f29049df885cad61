"""Paths whose states are sets, and whose steps exchange one element for another.

Each is a ``has_path`` with its own steps. Unlike a general path, it can be printed without a list of its
states, since the checker knows those steps too. short_forms.py finds out whether the user's function
``through`` allows that.

Names from other modules:

- ``read_set`` returns a real set, or a ``SetTerm`` if the set is built from a quantifier's variable.
- ``on_variable`` calls a function on a variable, and returns the path in its written form. It raises an
  error if the function looks into its set.
- ``short_form`` returns the same, but ``None`` unless it agrees with the function on all real sets given.
- ``only_written`` makes a condition that has a written form and no expansion, and ``_written_as`` gives an
  expanded condition another written form.
"""

from __future__ import annotations

from collections.abc import Callable, Hashable
from typing import Any

from ...support.arguments import as_integer
from .conditions import Condition, as_condition, only_written
from .paths import has_path
from .quantifiers import read_set, require_function
from .set_terms import SetTerm, SetVariable
from .short_forms import on_variable, parameter_name, short_form

State = frozenset[Hashable]


def has_exchange_path(
    start: Any, goal: Any, within: Any, through: Any, max_length: Any = None
) -> Any:
    """
    Return the condition that single exchanges lead from the set ``start`` to the set ``goal``.

    INPUT:

    - ``start``, ``goal`` -- collections of elements
    - ``within`` -- a collection of elements. An *exchange* takes one element out of the set, and puts
      in another one of ``within``.
    - ``through`` -- a function that gives, for a frozenset, the :class:`Condition` or the truth value
      under which a path may use it. It counts for the two ends too.
    - ``max_length`` -- (optional) the most exchanges

    OUTPUT: a condition, or a truth value if ``through`` gives only those, as it does for real matroids

    The theorem has one sentence for the path, unless ``through`` looks into its set: see
    :func:`for_each_subset`. For other steps, or to get the path itself, use :func:`has_path`.

    EXAMPLES:

    Two exchanges lead from one basis of rank 2 to any other::

        sage: A, B = {0, 1}, {2, 3}
        sage: M = AnyMatroid(4, 2, independent=[A, B])
        sage: check_all_matroids(M, claim=has_exchange_path(A, B, A | B, M.is_basis, 2)).holds()
        True
        sage: has_exchange_path(A, B, A | B, matroids.Uniform(2, 4).is_basis, max_length=1)
        False
    """
    sets = read_set(start, "start"), read_set(goal, "goal"), read_set(within, "within")
    length = None if max_length is None else as_integer(max_length, "max_length")
    start, goal, within = sets

    def exchanges(S: State) -> list[State]:
        return [S - {a} | {b} for a in S for b in within - S]

    def path(is_open: Callable[[State], Any]) -> Any:
        return has_path(start, goal, exchanges, is_open, length)

    return _in_short_form("exchange path", (*sets, length), through, path)


def has_serial_exchange(start: Any, leaving: Any, entering: Any, through: Any) -> Any:
    """
    Return the condition that the elements of ``leaving`` can be exchanged one at a time, in some order.

    A path begins at the set ``start``. Each step takes an element of ``leaving`` out of the set, and
    puts in another one of ``entering``. The path ends once no element of ``leaving`` is left.
    ``through`` and the output are as for :func:`has_exchange_path`.

    EXAMPLES::

        sage: A, B = {0, 1, 2}, {3, 4, 5}
        sage: M = AnyMatroid(6, 3, independent=[A, B])
        sage: is_split = lambda S: M.is_basis(S) & M.is_basis((A | B) - S)
        sage: check_all_matroids(M, claim=has_serial_exchange(A, {0, 1}, B, is_split)).holds()
        True
    """
    sets = read_set(start, "start"), read_set(leaving, "leaving"), read_set(entering, "entering")
    start, leaving, entering = sets

    def exchanges(S: State) -> list[State]:
        return [S - {a} | {b} for a in S & leaving for b in entering - S]

    def path(is_open: Callable[[State], Any]) -> Any:
        return has_path(start, leaving.isdisjoint, exchanges, is_open)

    return _in_short_form("serial exchange", sets, through, path)


def _in_short_form(
    kind: str, details: tuple[Any, ...], through: Any, path: Callable[[Callable[[State], Any]], Any]
) -> Any:
    """Return ``path(through)``. It is written with this kind and these details if ``through`` has a short form.

    The ``details`` are the sets of the path, and any limit on its length. One of them may depend on the
    variable of an outer quantifier, which is just learning its own short form. Then there are no states to
    list, and the result has a written form alone. That quantifier compares it with the paths that it has got
    for real sets. If ``through`` raises an error on a variable, that quantifier catches it and is written out.
    """
    require_function(through, "through", "a set")
    variable = SetVariable(parameter_name(through, "S"))
    if any(isinstance(detail, SetTerm) for detail in details):
        written_path = on_variable(kind, variable, details, through)
        return only_written(written_path)
    cases = []

    def recorded(S: State) -> Condition | bool:
        value = as_condition(through(S), "the value of through")
        cases.append((S, value))
        return value

    expanded = path(recorded)
    if isinstance(expanded, bool):
        return expanded
    written = short_form(kind, variable, details, through, cases)
    return expanded if written is None else expanded._written_as(written)

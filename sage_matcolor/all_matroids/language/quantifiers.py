"""Quantifiers over the subsets of a set, and over its orders.

Each calls the user's function on every subset or order, and joins the values by ``all_of`` or
``any_of``. That is what it means. short_forms.py finds out whether it can also be printed as one
sentence with a variable.
"""

from __future__ import annotations

from collections.abc import Callable, Hashable, Iterator
from functools import partial
from itertools import combinations, permutations
from math import comb, factorial
from typing import Any

from ...support.arguments import as_integer, as_short_list
from ...support.labels import sorted_labels
from .conditions import MAX_PARTS, Condition, as_condition, joined, only_written
from .set_terms import Operand, OrderVariable, SetTerm, SetVariable, Variable
from .short_forms import on_variable, parameter_name, short_form

#: The most subsets or orders, so that a call that could never end gets a quick error. This many take
#: minutes on a real matroid. On an unknown one, ``MAX_PARTS`` is the limit.
MAX_CASES = 5_000_000


class Order(tuple[Hashable, ...]):
    """Some elements in an order. It is a tuple, except that a slice of it is a frozenset."""

    __slots__ = ()

    def __getitem__(self, places: Any) -> Any:
        entries = super().__getitem__(places)
        return frozenset(entries) if isinstance(places, slice) else entries


def for_each_subset(X: Any, claim: Any, size: Any = None) -> Any:
    """
    Return the condition that ``claim`` holds for each subset of ``X``.

    INPUT:

    - ``X`` -- a collection of elements
    - ``claim`` -- a function that gives a :class:`Condition` or a truth value for a frozenset
    - ``size`` -- (optional) only the subsets with so many elements are meant

    OUTPUT: a condition, or a truth value if ``claim`` gives only those, as it does for real matroids

    ``claim`` is called on each subset, and then once more on a variable. If it only combines its set
    with other sets by ``|``, ``&`` and ``-``, the theorem has one sentence with that variable. If it
    looks into its set, as by ``len``, ``in`` or a loop, the theorem lists all the cases.

    EXAMPLES:

    Greene's theorem says that any part of one basis can be exchanged for a part of another::

        sage: A, B = {0, 1, 2}, {3, 4, 5}
        sage: greene = lambda M: for_each_subset(A, lambda X: for_some_subset(B, lambda Y:
        ....:     all_of([M.is_basis(A - X | Y), M.is_basis(B - Y | X)])))
        sage: M = AnyMatroid(6, 3, independent=[A, B])
        sage: greene(M)
        Condition: for each subset X of {0, 1, 2} there is a subset Y of {3, 4, 5} such that ({0, 1, 2} - X) + Y is a basis and ({3, 4, 5} - Y) + X is a basis
        sage: check_all_matroids(M, claim=greene(M)).holds(), greene(matroids.Uniform(3, 6))
        (True, True)
    """
    return _over_subsets("each", X, claim, size)


def for_some_subset(X: Any, claim: Any, size: Any = None) -> Any:
    """
    Return the condition that ``claim`` holds for some subset of ``X``. The input is that of :func:`for_each_subset`.

    EXAMPLES::

        sage: M = AnyMatroid(4)
        sage: for_some_subset(M.groundset(), M.is_circuit, size=3)
        Condition: there is a subset X of {0, 1, 2, 3} with 3 elements such that X is a circuit
        sage: for_some_subset(range(4), matroids.Uniform(2, 4).is_circuit, size=3)
        True
    """
    return _over_subsets("some", X, claim, size)


def for_each_order(X: Any, claim: Any) -> Any:
    """
    Return the condition that ``claim`` holds for each order of the elements of ``X``.

    ``claim`` gets an order ``a``. It is a tuple, except that a slice ``a[i:j]`` is a frozenset. If
    ``claim`` uses only slices, the theorem has one sentence, which calls the entries a(1), a(2), and
    so on. If it takes an entry ``a[i]`` or loops over ``a``, the theorem lists all the cases. In all
    else it is like :func:`for_each_subset`.

    EXAMPLES::

        sage: M = AnyMatroid(3)
        sage: for_each_order(range(3), lambda a: M.rank(a[:1]) <= M.rank(a[:2]))
        Condition: for each order a(1), a(2), a(3) of {0, 1, 2}, rank({a(1)}) <= rank({a(1), a(2)})
    """
    return _over_orders("each", X, claim)


def for_some_order(X: Any, claim: Any) -> Any:
    """
    Return the condition that ``claim`` holds for some order of ``X``. The input is that of :func:`for_each_order`.

    EXAMPLES:

    One basis can be turned into another, one element after the other::

        sage: A, B = {0, 1, 2}, {3, 4, 5}
        sage: M = AnyMatroid(6, 3, independent=[A, B])
        sage: serial = for_each_order(A, lambda a: for_some_order(B, lambda b:
        ....:     all_of(M.is_basis(b[:i] | a[i:]) for i in (1, 2))))
        sage: check_all_matroids(M, claim=serial).holds()
        True
    """
    return _over_orders("some", X, claim)


def read_set(X: Any, name: str) -> Operand:
    """Return a user's collection as a frozenset. A term, which depends on an outer variable, stays as it is."""
    if isinstance(X, SetTerm):
        return X
    elements = as_short_list(X, name, MAX_PARTS)
    try:
        return frozenset(elements)
    except TypeError as error:
        raise TypeError(f"{name} must be a collection of hashable elements: {error}") from None


def require_function(function: Any, name: str, argument: str) -> None:
    """Raise a ``TypeError`` unless the user's argument of this name is a function, which will get that ``argument``."""
    if not callable(function):
        raise TypeError(f"{name} must be a function of {argument}, not {function!r:.80}")


def _over_subsets(how_many: str, X: Any, claim: Any, size: Any) -> Condition | bool:
    """Return the condition that the claim holds for "each" or for "some" subset, of this size if there is one."""
    domain = read_set(X, "X")
    require_function(claim, "claim", "a subset")
    size = None if size is None else as_integer(size, "size")
    kind = f"{how_many} subset"
    variable = SetVariable(parameter_name(claim, "X"))
    if isinstance(domain, SetTerm):
        return only_written(on_variable(kind, variable, (domain, size), claim))
    _require_few(2 ** len(domain) if size is None else comb(len(domain), size), domain, "subsets")
    return _quantified(kind, variable, (domain, size), claim, partial(_subsets, domain, size))


def _over_orders(how_many: str, X: Any, claim: Any) -> Condition | bool:
    """Return the condition that the claim holds for "each" or for "some" order."""
    domain = read_set(X, "X")
    require_function(claim, "claim", "an order")
    kind = f"{how_many} order"
    name = parameter_name(claim, "a")
    if isinstance(domain, SetTerm):
        return only_written(on_variable(kind, OrderVariable(name, None), (domain,), claim))
    _require_few(factorial(len(domain)), domain, "orders")
    variable = OrderVariable(name, len(domain))
    return _quantified(kind, variable, (domain,), claim, partial(_orders, domain))


def _require_few(count: int, domain: frozenset[Hashable], noun: str) -> None:
    """Raise a ``ValueError`` if the domain has too many subsets or orders, which the noun names."""
    if count > MAX_CASES:
        raise ValueError(
            f"X is too large: its {len(domain):,} elements have more than {MAX_CASES:,} {noun}"
        )


def _subsets(domain: frozenset[Hashable], size: int | None) -> Iterator[frozenset[Hashable]]:
    """Yield the subsets of this size, or all by their sizes, in an order that every process shares."""
    elements = sorted_labels(domain)
    for k in range(len(elements) + 1):
        if size in (None, k):
            yield from map(frozenset, combinations(elements, k))


def _orders(domain: frozenset[Hashable]) -> Iterator[Order]:
    """Return an iterator over the orders of the domain, which is the same in every process."""
    return map(Order, permutations(sorted_labels(domain)))


def _quantified(
    kind: str,
    variable: Variable,
    details: tuple[Any, ...],
    claim: Callable[[Any], Any],
    choices: Callable[[], Iterator[Any]],
) -> Condition | bool:
    """Return "all" or "any" of the claim's values on the ``choices``, in its short form if it has one.

    The ``kind`` begins with "each" or "some". It and the ``details`` say which those choices are.
    """
    values = []
    undecided = 0
    for choice in choices():
        values.append(as_condition(claim(choice), "the value of claim"))
        undecided += isinstance(values[-1], Condition)
        if undecided > MAX_PARTS:
            raise ValueError(f"X is too large: the claim has more than {MAX_PARTS:,} cases")
    expanded = joined("all of" if kind.startswith("each") else "any of", values)
    if isinstance(expanded, bool):
        return expanded
    written = short_form(kind, variable, details, claim, zip(choices(), values, strict=True))
    return expanded if written is None else expanded._written_as(written)

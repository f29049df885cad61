"""Saying what a counterexample is: a matroid that Sage knows by name, or that of a graph or a matrix.

A name holds only up to isomorphism. A graph or a matrix has the user's labels, and so defines the
matroid. The classes and their *representations* are those of ``checker/all_matroids/classes.py``. A set is the bits
of an integer.
"""

from __future__ import annotations

from collections.abc import Hashable, Iterator, Sequence
from functools import cache
from importlib import import_module
from inspect import isfunction
from math import comb
from typing import Any

from sage.rings.finite_rings.finite_field_constructor import GF

from ...checker.all_matroids.classes import FIELD_ORDERS
from ...core.basics.bitsets import members
from ...core.basics.monitor import Monitor
from ..prover.representations import Representation, matrix_over, representation
from ..stating.represented import field_element
from ..stating.substitution import Substitution, matroid_with_bases

#: A matroid is compared with the named ones if it has at most so many points.
_MAX_NAMED_POINTS = 12
#: A graph or a matrix that no hypothesis asks for is looked for among at most so many possible bases.
_MAX_POSSIBLE_BASES = 5000
#: Over GF(4) and GF(5) a matrix is not unique, and the search for one is quick only up to this size.
_MAX_ELEMENTS_FOR_LARGER_FIELDS = 10
#: The flats are given beside a graph or a matrix if their sentence has at most so many letters.
_MAX_LETTERS_OF_FLATS = 250


def described(counterexample: Substitution, k: int, by_flats: str) -> list[str]:
    """Return sentences that say what was found for unknown ``k``. At least one of them defines it.

    ``by_flats`` is a sentence that defines it by its flats. It is left out if it is long, and a graph
    or a matrix is known.
    """
    statement = counterexample.statement
    name = statement.unknown_names()[k]
    labels = statement.problem.ground.elements
    bases = counterexample.bases()[k]

    sentences = []
    known_as = name_in_sage(statement.n, bases)
    if known_as is not None:
        sentences.append(f"{name} is isomorphic to {known_as}.")
    classes = statement.unknowns[k].classes
    definitions = [
        _in_words(class_name, found, labels)
        for class_name, found in zip(classes, counterexample.representations()[k], strict=True)
        if found is not None
    ]
    if not definitions:
        definitions = _cheap_definition(bases, labels, statement.unknowns[k].binary)
    sentences += [f"{name} is {definition}." for definition in definitions]
    if not definitions or len(by_flats) <= _MAX_LETTERS_OF_FLATS:
        sentences.append(by_flats)
    return sentences


# Graphs and matrices


def _cheap_definition(bases: list[int], labels: Sequence[Hashable], is_binary: bool) -> list[str]:
    """Return a phrase with a graph or a matrix of the matroid in a list, which is empty if none is found."""
    n = len(labels)
    if comb(n, bases[0].bit_count()) > _MAX_POSSIBLE_BASES and not is_binary:
        return []
    for class_name in "graphic", "cographic":
        graph = representation(class_name, n, bases, Monitor())
        if graph is not None:
            return [_in_words(class_name, graph, labels)]
    orders = (2, 3, 4, 5) if n <= _MAX_ELEMENTS_FOR_LARGER_FIELDS else (2, 3)
    for q in orders:
        columns = matrix_over(q, n, bases, Monitor())
        if columns is not None:
            return [_matrix_in_words(q, columns, labels)]
    return []


def _in_words(class_name: str, found: Representation, labels: Sequence[Hashable]) -> str:
    """Return a representation for a class as a phrase that can follow "M is"."""
    if class_name in FIELD_ORDERS:
        return _matrix_in_words(FIELD_ORDERS[class_name], found, labels)
    if class_name == "regular":
        return f"the matroid of these vectors over any field: {_vectors(found, labels)}"
    edges = ", ".join(f"{e!r}: v{u}-v{v}" for e, (u, v) in zip(labels, found, strict=True))
    of_graph = f"the cycle matroid of the graph with these edges: {edges}"
    return of_graph if class_name == "graphic" else f"the dual of {of_graph}"


def _matrix_in_words(q: int, columns: Representation, labels: Sequence[Hashable]) -> str:
    """Return a matrix over GF(q) as a phrase. It names the generator of a field that is not prime."""
    field = GF(q, "z")
    where = f"GF({q})"
    if field.degree() > 1:
        where += f", where z is a root of {field.modulus()}"
    in_field = [[field_element(field, entry) for entry in column] for column in columns]
    return f"the matroid of these vectors over {where}: {_vectors(in_field, labels)}"


def _vectors(columns: Sequence[Sequence[Any]], labels: Sequence[Hashable]) -> str:
    """Return each label with its vector, as in "'a': (1, 0), 'b': (0, 1)"."""
    texts = [", ".join(map(str, column)) for column in columns]
    return ", ".join(f"{e!r}: ({text})" for e, text in zip(labels, texts, strict=True))


# Names


def name_in_sage(n: int, bases: Sequence[int]) -> str | None:
    """Return how to get a loopless matroid in Sage, such as "matroids.Wheel(4)", or ``None``.

    If it has parallel elements, its simplification is named, and the phrase says so.
    """
    points = _one_of_each_parallel_class(n, bases)
    simple_bases = [basis for basis in bases if not basis & ~points]
    size = points.bit_count()
    rank = bases[0].bit_count()
    suffix = "" if size == n else " with parallel elements added"
    if len(simple_bases) == comb(size, rank):
        return f"matroids.Uniform({rank}, {size}){suffix}"
    if size > _MAX_NAMED_POINTS:
        return None
    others = [x for x in range(n) if not points >> x & 1]
    ours = matroid_with_bases(range(n), bases).delete(others)
    for call, theirs in _named_matroids(size, rank):
        if ours.is_isomorphic(theirs):
            return call + suffix
    return None


def _one_of_each_parallel_class(n: int, bases: Sequence[int]) -> int:
    """Return the set of the elements that share a basis with each earlier element."""
    companions = [0] * n
    for basis in bases:
        for x in members(basis):
            companions[x] |= basis
    return sum(1 << x for x in range(n) if all(companions[x] >> y & 1 for y in range(x)))


def _named_matroids(size: int, rank: int) -> Iterator[tuple[str, Any]]:
    """Yield Sage's named matroids of this size and rank, each after its call. Families come first."""
    families = import_module("sage.matroids.matroids_catalog")
    if size == comb(rank + 1, 2):
        yield f"matroids.CompleteGraphic({rank + 1})", families.CompleteGraphic(rank + 1)
    if size == 2 * rank:
        yield f"matroids.Wheel({rank})", families.Wheel(rank)
        yield f"matroids.Whirl({rank})", families.Whirl(rank)
    for call, matroid in _catalog():
        if (matroid.size(), matroid.rank()) == (size, rank):
            yield call, matroid


@cache
def _catalog() -> list[tuple[str, Any]]:
    """Return each single matroid that this Sage has a name for, after its call."""
    families = import_module("sage.matroids.matroids_catalog")
    where = "catalog" if hasattr(families, "catalog") else "named_matroids"  # as in Sage 9.5
    named = []
    for name, build in sorted(vars(getattr(families, where)).items()):
        if isfunction(build) and name[0].isupper():
            try:
                named.append((f"matroids.{where}.{name}()", build()))
            except (ImportError, TypeError):
                continue  # it needs a part of Sage that is not installed, or it needs arguments
    return named

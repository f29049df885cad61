"""The user's matroids as the checker reads them: the definitions of doc/matroid-format.md.

These are JSON data about the elements 0, 1, ..., and so differ from the definitions in a saved result,
which hold Sage's objects. ``kinds.py`` writes them, with ``matrices.py`` for the linear matroids.
"""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from itertools import product
from random import Random

from ...checker.basics import Invalid
from ...checker.one_instance.definitions.reading import read_matroid
from ...support.labels import brief
from ..base import Adapter, Labels
from .kinds import Definition, NoDefinitionError, definition_of

__all__ = ["MODULES", "exported_definition", "modules_needed"]

#: A definition is compared with the user's object on so many sets, of at most so many elements.
_SAMPLES = 16
_SAMPLES_IF_LARGE = 4
_MAX_SAMPLE_SIZE = 200
#: With more elements, the samples are asked of the adapter's ``quick_rank``: Sage's pivots are slow.
_MAX_SIZE_FOR_SAGES_RANK = 64
#: Up to this size, all single exchanges of one basis are compared too. They determine a binary matroid.
_MAX_SIZE_FOR_EXCHANGES = 30

#: The checker's modules for definitions, each with its job. Each imports only from earlier ones.
_JOBS = {
    "base": "what every kind of matroid offers",
    "graphs": "the ranks of a graph",
    "capacities": "the ranks of partition and laminar matroids",
    "paths": "the ranks of transversal matroids and gammoids",
    "binary": "the ranks of a matrix over GF(2)",
    "spans": "Gaussian elimination",
    "fields": "finite fields and number fields",
    "matrices": "the ranks of a matrix",
    "axioms": "matroids by their bases or circuits",
    "paving": "paving matroids",
    "derived": "duals, truncations and minors",
    "unions": "direct sums and unions",
    "reading": "from a definition to its matroid",
}
#: The same table, with the modules named from the checker's folder.
MODULES = {f"one_instance.definitions.{module}": job for module, job in _JOBS.items()}
#: What each kind needs besides "base" and "reading".
_MODULES_BY_KIND = {
    "graph": ["graphs"],
    "bicircular": ["graphs"],
    "partition": ["capacities"],
    "laminar": ["capacities"],
    "transversal": ["paths"],
    "gammoid": ["paths"],
    "binary": ["binary"],
    "matrix": ["spans", "fields", "matrices"],
    "bases": ["axioms"],
    "circuits": ["axioms"],
    "paving": ["paving"],
    "dual": ["derived"],
    "truncation": ["derived"],
    "minor": ["derived"],
    "union": ["unions"],
}


def exported_definition(adapter: Adapter, labels: Labels) -> Definition:
    """Return the definition of the matroid's restriction to ``labels``, whose element x is ``labels[x]``.

    As a spot check, the checker reads the definition, and its ranks of some sets are compared with the
    adapter's. If the matroid has no such definition, a ``ValueError`` says why.
    """
    labels = list(labels)
    try:
        data = definition_of(adapter, labels)
        _compare(data, adapter, labels)
    except (NoDefinitionError, Invalid) as error:
        raise ValueError(
            f"cannot export a {type(adapter.matroid).__name__}: {error}; "
            "verify() still works, with the matroid's own ranks"
        ) from None
    return data


def modules_needed(definitions: Iterable[Definition]) -> dict[str, str]:
    """Return the part of ``MODULES`` that the checker needs to read these definitions."""
    needed = {"base", "reading"}
    for data in definitions:
        for kind in _kinds_in(data):
            needed.update(_MODULES_BY_KIND[kind])
    return {name: job for name, job in MODULES.items() if name.split(".")[-1] in needed}


def _kinds_in(data: Definition) -> Iterator[str]:
    """Yield the kind of a definition, and those of all definitions inside it."""
    yield data["kind"]
    for holder in data.get("summands", [data]):
        if "of" in holder:
            yield from _kinds_in(holder["of"])


def _compare(data: Definition, adapter: Adapter, labels: Labels) -> None:
    """Raise an error unless the checker reads the definition, and agrees with the matroid on samples."""
    matroid = read_matroid(data, len(labels))
    is_large = adapter.matroid.size() > _MAX_SIZE_FOR_SAGES_RANK
    users_rank = adapter.quick_rank if is_large else adapter.rank

    def agreed_rank(sample: Sequence[int]) -> int:
        subset = [labels[x] for x in sample]
        expected, found = users_rank(subset), matroid.rank(sample)
        if found != expected:
            raise NoDefinitionError(
                f"it gives {brief(subset)} the rank {expected}, and its definition gives {found}"
            )
        return found

    estimated_rank = agreed_rank(range(min(len(labels), _MAX_SAMPLE_SIZE)))
    for sample in _samples(
        len(labels), estimated_rank, _SAMPLES_IF_LARGE if is_large else _SAMPLES
    ):
        agreed_rank(sample)
    if adapter.matroid.size() <= _MAX_SIZE_FOR_EXCHANGES:
        basis: list[int] = []
        for x in range(len(labels)):
            if agreed_rank([*basis, x]) > len(basis):
                basis.append(x)
        for b, x in product(basis, set(range(len(labels))).difference(basis)):
            agreed_rank([x if y == b else y for y in basis])


def _samples(n: int, estimated_rank: int, count: int) -> Iterator[list[int]]:
    """Yield ``count`` subsets of 0, ..., n - 1, which are the same in every call.

    They have up to about twice the rank, since nearly all larger sets span. Every other one is a run
    of consecutive elements, since few scattered elements of a large matroid are nearly always independent.
    """
    random = Random(0)
    max_size = min(n, _MAX_SAMPLE_SIZE, 2 * estimated_rank + 1)
    for _ in range(count // 2):
        size = random.randint(0, max_size)
        yield random.sample(range(n), size)
        start = random.randint(0, n - size)
        yield list(range(start, start + size))

"""The *fingerprint* of an instance: a hash by which a checkpoint knows it.

What goes into the hash, and in which order, is part of the stored format. A feature that came later
adds to the hash only where it is used, so the fingerprints of earlier releases stay the same. The
one exception is a matrix over a field such as GF(9), whose modulus those releases left out.

A problem keeps its constraints in the numbers of the elements and colors, so the hash also takes
their labels, in order. ``layout`` has the candidates, lines and uses of an arrangement. ``equal``
is the demand for equal classes, ``by_color`` has matroids that bind one color each, and ``goal`` is
the objective, whose ``data()`` are its values and its number of classes.
"""

from __future__ import annotations

import json
from hashlib import sha256, shake_128
from typing import Any

from ..adapters import Adapter
from ..adapters.linear import FieldWithEquations
from ..problem.problem import Problem
from ..support.labels import label_key

#: Up to this size a matroid is known by the ranks of all of its subsets, whatever its class.
_MAX_SIZE_FOR_ALL_RANKS = 7
#: A larger matroid that is only a rank function is known by the ranks of so many subsets.
_SAMPLES = 256
_BYTES_PER_ELEMENT = 4
_HEX_DIGITS = 32


def fingerprint(problem: Problem, *more: object, with_equations: bool = True) -> str:
    """Return the hash of a problem, and of ``more``: options that the file's header lacks.

    The same problem has the same hash in every process. Two different problems may share one, since
    a large matroid may be known by sample ranks alone. So the hash serves to notice a changed
    stream, and a stored answer is still checked against the user's matroids.

    Without the equations of its fields, it is the hash that the releases up to 0.4 wrote.
    """

    def as_json(value: object) -> Any:
        if not isinstance(value, FieldWithEquations):
            return str(value)
        return [value.characteristic, value.equations] if with_equations else value.characteristic

    palette = None if problem.palette is None else [_label(color) for color in problem.palette]
    content: list[Any] = [
        [_label(element) for element in problem.ground.elements],
        [_matroid(problem, adapter) for adapter in problem.matroids()],
        problem.conflicts,
        palette,
        problem.lists,
    ]
    if problem.precoloring:
        content.extend(sorted(problem.precoloring.items()))
    if problem.cells is not None:
        content.append([_label(cell) for cell in problem.cells.elements])
        content.append(problem.layout)
    content.extend(_later_features(problem))
    content.extend(more)
    return sha256(json.dumps(content, default=as_json).encode()).hexdigest()[:_HEX_DIGITS]


def _later_features(problem: Problem) -> list[Any]:
    """Return the data of the sizes, the matroids by color and the objective, where they are used.

    The list is empty for a problem without them, which so keeps its old hash. ``by_color.all()``
    has the adapter of each matroid by color, and ``by_color.colors`` the color that each binds.
    """
    features: list[Any] = []
    if problem.sizes is not None or problem.equal is not None:
        features.append({"sizes": problem.sizes, "equal": problem.equal})
    if problem.by_color is not None:
        pairs = zip(problem.by_color.colors, problem.by_color.all(), strict=True)
        matroids = [[color, _matroid(problem, adapter)] for color, adapter in pairs]
        features.append({"by_color": matroids})
    if problem.goal is not None:
        features.append(problem.goal.data())
    return features


def has_other_fingerprints(problem: Problem) -> bool:
    """Return whether release 0.1 may have written another fingerprint for this problem.

    That release took the ranks of a small matroid from a pickled copy, and some pickles are faulty.
    Such a record is known by its position alone, and has to pass its check like any other.
    """
    if len(problem.ground) > _MAX_SIZE_FOR_ALL_RANKS or _later_features(problem):
        return False
    return not all(adapter.pickles_faithfully for adapter in problem.matroids())


def _label(label: object) -> list[Any]:
    """Return a label as JSON data. Numbers become strings, so that Python's and Sage's are alike."""
    kind, value, *_ = label_key(label)
    if isinstance(label, tuple):
        return [kind, [_label(item) for item in label]]
    return [kind, str(value)]


def _matroid(problem: Problem, adapter: Adapter) -> Any:
    """Return JSON data that stand for a matroid: all ranks, its definition, or some ranks.

    An adapter's ``description`` is plain data that determine the matroid, such as its graph, or
    ``None`` if it has no such data. ``quick_rank`` takes labels, and ``problem.rank`` takes
    numbers. The samples depend only on n and the rank, so they are the same in each run, but they
    need not determine the matroid.
    """
    n = len(problem.ground)
    if n <= _MAX_SIZE_FOR_ALL_RANKS:
        subsets = ([x for x in range(n) if mask >> x & 1] for mask in range(2**n))
        return [adapter.quick_rank(problem.ground.labels(subset)) for subset in subsets]
    description = adapter.description(problem.ground.elements)
    if description is not None:
        return description
    full_rank = problem.rank(adapter, range(n))
    ranks = [full_rank]
    for seed in range(_SAMPLES):
        draws = 1 + seed % (full_rank + 1)  # sets of up to about the full rank tell most
        ranks.append(problem.rank(adapter, _sample(n, draws, seed)))
    return ranks


def _sample(n: int, draws: int, seed: int) -> set[int]:
    """Return the set of some random draws from ``range(n)``, the same on every Python."""
    noise = shake_128(str(seed).encode()).digest(_BYTES_PER_ELEMENT * draws)
    starts = range(0, len(noise), _BYTES_PER_ELEMENT)
    return {int.from_bytes(noise[i : i + _BYTES_PER_ELEMENT], "big") % n for i in starts}

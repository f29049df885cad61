"""A *case* is our call in one row of a table, without the peers."""

from __future__ import annotations

import importlib
import pkgutil
from collections.abc import Callable, Iterator, Mapping
from functools import partial
from typing import Any, NamedTuple

import sage_matcolor
from sage_matcolor import (
    NotArrangeableError,
    NotColorableError,
    NotPackableError,
    SearchLimitError,
    color,
    examples,
)

#: A call whose input has been built. Its result is true if it has decided the instance.
Call = Callable[[], object]


class Case(NamedTuple):
    name: str
    #: Builds the input for a seed, and returns the call on it.
    prepare: Callable[[int], Call]
    #: Whether one run takes over ten seconds or so.
    is_long: bool = False


class Family(NamedTuple):
    """The instances of one row."""

    #: Builds the instance for the argument ``seed``.
    build: Callable[..., Any]
    #: The number of seeds that the table runs.
    seeds: int = 1
    #: The name of the peer, in a table whose rows have different ones.
    peer: str = ""
    is_long: bool = False


def cases_of(families: Mapping[str, Family], call_on: Callable[[Any, int], Call]) -> Iterator[Case]:
    """Yield a case for each family. ``call_on(instance, seed)`` returns the call on an instance."""

    def prepare(family: Family, seed: int) -> Call:
        return call_on(family.build(seed=seed), seed)

    for name, family in families.items():
        yield Case(name, partial(prepare, family), family.is_long)


def optimum_by(ask: Callable[..., Any], *given: Any, **options: Any) -> Call:
    """Return a call of ``color`` or ``pack`` that says whether its result is proved optimal."""
    return lambda: ask(*given, **options, progress=False).is_optimal()


def refutation_by(ask: Callable[..., Any], *given: Any, **options: Any) -> Call:
    """Return a call on an instance without a solution. It is true if it proves that there is none."""

    def call() -> bool:
        try:
            ask(*given, **options, progress=False)
        except (NotArrangeableError, NotColorableError, NotPackableError):
            return True
        raise AssertionError("a solution was found where there is none")

    return call


def is_decided(call: Call) -> bool:
    """Make the call, and return whether it has decided its instance."""
    try:
        return bool(call())
    except SearchLimitError:
        return False


def import_everything() -> None:
    """Import all that the package imports late, so that no case is timed with an import."""
    for module in pkgutil.walk_packages(sage_matcolor.__path__, "sage_matcolor."):
        if ".display" not in module.name and "__main__" not in module.name:
            importlib.import_module(module.name)
    for name in "networkx", "pysat.card", "scipy.optimize", "scipy.sparse.csgraph":
        importlib.import_module(name)
    color(*examples.cyclic_latin_square(6), progress=False)
    color(*examples.random_rota(3), progress=False)

"""The matroids of a stored problem. They are built again only when they are needed.

A matroid is stored as its *definition*: a dict with its graph, its matrix or the like. If it has none,
the dict's kind is "lost". A matroid is *respelt* if the user wrote its edges in another way than the
ground set has them, so that its adapter holds a wrapper that translates.
"""

from __future__ import annotations

from collections.abc import Callable, Sequence
from functools import cache
from typing import Any, TypeVar

from ..adapters import Adapter

T = TypeVar("T")


class Lazy(Sequence[T]):
    """A sequence of ``count`` items, of which ``build(i)`` makes item i when it is first asked for."""

    def __init__(self, count: int, build: Callable[[int], T]) -> None:
        self._count = count
        self._build = cache(build)

    def __len__(self) -> int:
        return self._count

    def __getitem__(self, index: Any) -> Any:
        """Return an item, or a list for a slice. A range deals with negative and bad indices."""
        chosen = range(self._count)[index]
        if isinstance(chosen, range):
            return [self._build(i) for i in chosen]
        return self._build(chosen)


def definitions_of(adapters: Sequence[Adapter], given: Sequence[Any]) -> list[dict[str, Any]]:
    """Return the definition of each adapter's matroid. ``given`` has the matroids as they were passed.

    An adapter keeps its definition, so that a file with many results about one matroid holds it once.

    ``definition(adapter)`` makes the dict. A matroid is respelt if its adapter holds another object
    than the one that was passed. A problem's ``given`` is empty by default, and an adapter without
    an entry there counts as not respelt.
    """
    from ..adapters.definitions import definition  # only storing needs it

    definitions = []
    for i, adapter in enumerate(adapters):
        if adapter.definition is None:
            is_respelt = i < len(given) and given[i] is not adapter.matroid
            adapter.definition = {**definition(adapter), "respelt": is_respelt}
        definitions.append(adapter.definition)
    return definitions


def is_any_lost(definitions: Sequence[dict[str, Any]]) -> bool:
    """Return whether one of these matroids could not be stored."""
    return any(definition["kind"] == "lost" for definition in definitions)


def restored(definitions: Sequence[dict[str, Any]]) -> tuple[Lazy[Adapter], Lazy[Any]]:
    """Return the adapters of these definitions, and the matroids as they were passed.

    No definition may be lost. ``rebuilt`` makes an adapter from one, and raises a ``ValueError`` if
    the copy fails its test; that happens only when the item is first asked for. The wrapper of a
    respelt matroid holds the one that was passed as its own ``matroid``.
    """
    from ..adapters.definitions import rebuilt  # only loading needs it

    def build_adapter(i: int) -> Adapter:
        adapter = rebuilt(definitions[i])
        adapter.definition = definitions[i]
        return adapter

    adapters = Lazy(len(definitions), build_adapter)

    def matroid_as_passed(i: int) -> Any:
        matroid = adapters[i].matroid
        return matroid.matroid if definitions[i]["respelt"] else matroid

    return adapters, Lazy(len(definitions), matroid_as_passed)

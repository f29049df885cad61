"""The matroids of a stored problem. They are built again only when they are needed."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from functools import cache
from typing import Any, TypeVar

from ..adapters import Adapter

T = TypeVar("T")


class Lazy(Sequence[T]):
    def __init__(self, count: int, build: Callable[[int], T]) -> None:
        self._count, self._build = count, cache(build)

    def __len__(self) -> int:
        return self._count

    def __getitem__(self, index: Any) -> Any:
        chosen = range(self._count)[index]
        return list(map(self._build, chosen)) if isinstance(chosen, range) else self._build(chosen)


def definitions_of(adapters: Sequence[Adapter], given: Sequence[Any]) -> list[dict[str, Any]]:
    """Each is made once, so that a file with many results about one matroid holds it once."""
    from ..adapters.definitions import definition

    for i, adapter in enumerate(adapters):
        if adapter.definition is None:
            is_respelt = i < len(given) and given[i] is not adapter.matroid
            adapter.definition = {**definition(adapter), "respelt": is_respelt}
    return [adapter.definition or {} for adapter in adapters]


def restored(definitions: Sequence[dict[str, Any]]) -> tuple[Lazy[Adapter], Lazy[Any]]:
    """The adapters, and the matroids as they were passed."""
    from ..adapters.definitions import rebuilt

    def adapter(i: int) -> Adapter:
        found = rebuilt(definitions[i])
        found.definition = definitions[i]
        return found

    def given(i: int) -> Any:
        return adapters[i].matroid.matroid if definitions[i]["respelt"] else adapters[i].matroid

    adapters = Lazy(len(definitions), adapter)
    return adapters, Lazy(len(definitions), given)

"""The matroids that bind one color each."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from typing import Any, NamedTuple

from ..adapters import Adapter
from ..core.oracles.base import Matroid
from .kept import definitions_of, restored


class MatroidsByColor(NamedTuple):
    #: The color of each.
    colors: Sequence[int]
    #: ``None`` if a file lacks some of them.
    adapters: Sequence[Adapter] | None
    #: As they were passed.
    given: Sequence[Any]
    #: For each, the elements that are loops, if there are any.
    loops: Mapping[int, Sequence[int]]
    #: The definitions in a file that does not hold all of them.
    lost: Sequence[dict[str, Any]] = ()
    #: As the core reads them, if that has been done for the whole ground set.
    cores: Sequence[Matroid] = ()

    def all(self) -> Sequence[Adapter]:
        if self.adapters is None:
            kinds = sorted({data["class"] for data in self.lost if data["kind"] == "lost"})
            raise ValueError(
                f"this loaded result does not hold the matroids of by_color (a {kinds[0]} could not "
                "be stored): check its classes with as_coloring()"
            )
        return self.adapters

    def of(self, c: int) -> list[Adapter]:
        return [self.all()[j] for j, own in enumerate(self.colors) if own == c]

    def restricted(self, number: Mapping[int, int]) -> MatroidsByColor:
        """To the elements that get a new number."""
        loops = {j: [number[x] for x in X if x in number] for j, X in self.loops.items()}
        return self._replace(loops=loops, cores=())

    def data(self) -> dict[str, Any]:
        kept = self.lost if self.adapters is None else definitions_of(self.adapters, self.given)
        return {"colors": list(self.colors), "matroids": list(kept), "loops": dict(self.loops)}

    @staticmethod
    def from_data(data: dict[str, Any]) -> MatroidsByColor:
        if any(own["kind"] == "lost" for own in data["matroids"]):
            return MatroidsByColor(data["colors"], None, (), data["loops"], data["matroids"])
        return MatroidsByColor(data["colors"], *restored(data["matroids"]), data["loops"])

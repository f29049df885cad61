"""Searches that keep the sets of a packing, and look for one more among the elements left over."""

from __future__ import annotations

from abc import abstractmethod
from collections.abc import Generator, Sequence

from ..engine.stage import Stage, Work
from ..engine.state import SearchState
from ..model.instance import UNCOLORED, Instance
from .displacing import Displacing

#: Yields prices, and returns a set of the instance's size unless it gives up.
SetSearch = Generator[float, None, Sequence[int] | None]


class OneMoreSet(Stage):
    @abstractmethod
    def find(self, instance: Instance) -> SetSearch: ...

    def target(self) -> int:
        return int(self.state.value) + 1

    def work(self, target: int) -> Work:
        state, whole = self.state, self.state.instance
        colors = list(state.best or [UNCOLORED] * whole.n)
        left, new = [x for x, c in enumerate(colors) if c == UNCOLORED], max(colors) + 1
        if len(left) < (whole.size or 0):
            return
        yield len(left) * whole.probe_steps()
        for x in (yield from self.find(whole.on(left))) or ():
            colors[left[x]] = new
        state.offer(colors, self.name)


class DisplacingForOneSet(OneMoreSet):
    name = "search"

    @classmethod
    def suits(cls, instance: Instance) -> bool:
        return super().suits(instance) and not instance.is_plain(matroids=1)

    def find(self, instance: Instance) -> SetSearch:
        return one_set(instance, self.state)


def one_set(instance: Instance, state: SearchState) -> SetSearch:
    """A set of the instance's size. It does not give up."""
    search = Displacing(instance.capped(), range(1), state)
    yield from search.moves(instance.probe_steps() / 2, instance.n - (instance.size or 0))
    return [x for x, c in enumerate(search.coloring.color) if c != UNCOLORED]

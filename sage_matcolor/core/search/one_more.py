"""Searches that keep the sets of a packing, and look for one more among the elements left over."""

from __future__ import annotations

from abc import abstractmethod
from collections.abc import Generator, Sequence

from ..engine.stage import Stage, Work
from ..engine.state import Board
from ..model.instance import UNCOLORED, Instance
from .displacing import Displacing

#: Yields prices, and returns a set of the instance's size unless it gives up.
SetSearch = Generator[float, None, Sequence[int] | None]


class OneMoreSet(Stage):
    @abstractmethod
    def find(self, instance: Instance) -> SetSearch: ...

    def aim(self) -> int:
        return int(self.board.value) + 1

    def work(self, aim: int) -> Work:
        board, whole = self.board, self.board.instance
        colors = list(board.best or [UNCOLORED] * whole.n)
        left, new = [x for x, c in enumerate(colors) if c == UNCOLORED], max(colors) + 1
        if len(left) < (whole.size or 0):
            return
        yield len(left) * whole.probe_price()
        for x in (yield from self.find(whole.on(left))) or ():
            colors[left[x]] = new
        board.offer(colors, self.name)


class DisplacingForOneSet(OneMoreSet):
    name = "search"

    @classmethod
    def suits(cls, instance: Instance) -> bool:
        return super().suits(instance) and not instance.is_plain(matroids=1)

    def find(self, instance: Instance) -> SetSearch:
        return one_set(instance, self.board)


def one_set(instance: Instance, board: Board) -> SetSearch:
    """A set of the instance's size. It does not give up."""
    search = Displacing(instance.capped(), range(1), board)
    yield from search.moves(instance.probe_price() / 2, instance.n - (instance.size or 0))
    return [x for x, c in enumerate(search.state.color) if c != UNCOLORED]

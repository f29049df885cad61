"""A stage is one method for improving a bound. The scheduler deals out steps to the stages."""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Callable, Generator
from contextlib import closing
from enum import Enum, auto
from typing import Any, TypeVar

from ..model.instance import Instance
from .state import SearchState


class Signal(Enum):
    PROGRESS = auto()
    END_TURN = auto()


#: Yields the price of each piece of work, in steps of about a microsecond. No clock is read, so
#: a run is the same in every process. A price that comes before its work delays that work until
#: it is paid for.
Work = Generator[float | Signal, None, None]

T = TypeVar("T")


def charged(
    work: Generator[Any, None, T], price: Callable[[Any], float]
) -> Generator[float, None, T]:
    """The same work, with a price in the place of each thing that it yields."""
    with closing(work):
        while True:
            try:
                step = next(work)
            except StopIteration as end:
                return end.value  # type: ignore[no-any-return]
            yield price(step)


def within(steps: float, work: Generator[float, None, T]) -> Generator[float, None, T | None]:
    """The same work, which is given up once it would take more than so many steps."""
    with closing(work):
        while True:
            try:
                price = next(work)
            except StopIteration as end:
                return end.value  # type: ignore[no-any-return]
            if (steps := steps - max(price, 0)) < 0:
                return None
            yield price


class Stage(ABC):
    """Its state is that of the generator ``work``, which starts afresh when the aim changes."""

    #: For the progress bar, and for the explanation of what it finds.
    name: str
    #: Whether it is right where colors have matroids or sizes of their own. A stage that only
    #: proves bounds is, since it can leave those aside.
    serves_colors_that_differ = False
    #: What a guarantee needs is not timed: it may go on for a moment past the time limit.
    timed = True

    def __init__(self, state: SearchState, at_bound: bool = True) -> None:
        self.state, self.at_bound = state, at_bound
        self.settings = state.settings
        self._target: int | None = None
        self._work: Work | None = None
        #: The steps by which its latest piece of work went past its turn.
        self._debt = 0.0

    @classmethod
    def suits(cls, instance: Instance) -> bool:
        """Whether the instance has what it needs."""
        return cls.serves_colors_that_differ or not instance.colors_differ()

    @abstractmethod
    def work(self, target: int) -> Work:
        """Offer the board a solution for ``target``, or a proof that there is none, or just return."""

    def target(self) -> int:
        return self.state.target(self.at_bound)

    def describe(self, target: int) -> str:
        return f"{self.name} {self.state.criterion.describe(target, self.state.standing())}"

    def run(self, steps: float) -> float | None:
        """Go on for so many steps, and return those spent; ``None`` if its work had ended."""
        target, monitor = self.target(), self.state.monitor
        if target != self._target:
            self.close()
            self._target, self._debt = target, 0.0
            self._work = self.work(target)
        if self._work is None:
            return None
        credit, spent = steps - self._debt, min(steps, self._debt)
        self.state.log.begin_turn(self)
        if credit >= 0:
            monitor.begin(lambda: self.describe(target), timed=self.timed or self.state.is_inner)
            for price in self._work:
                if price == Signal.END_TURN:
                    break
                credit, spent = (
                    steps if price == Signal.PROGRESS else credit - price,
                    spent + max(price, 0),
                )
                if credit < 0:
                    break
                monitor.tick()
            else:
                self._work = None
        self._debt = max(0.0, -credit)
        self.state.log.count_steps(min(spent, steps))
        return min(spent, steps)

    def close(self) -> None:
        """Free what it holds."""
        if self._work is not None:
            self._work.close()


class DirectStage(Stage):
    """A stage that has no aim, and does all of its work at once, whatever its steps."""

    @abstractmethod
    def apply(self) -> None: ...

    def target(self) -> int:
        return 0

    def describe(self, target: int) -> str:
        return self.name

    def work(self, target: int) -> Work:
        self.apply()
        yield from ()

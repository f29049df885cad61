"""``has_path``."""

from __future__ import annotations

from collections.abc import Callable, Hashable, Iterable
from itertools import islice
from typing import Any

from ...support.arguments import as_integer
from ...support.labels import label_key, plain_text
from .conditions import Condition, as_condition, constant

#: The most states with real matroids, and with unknown ones; and the most steps between them.
MOST_REAL_STATES, MOST_STATES, MOST_STEPS = 500_000, 50_000, 2_000_000


def has_path(
    start: Any,
    goal: Any,
    steps: Any,
    through: Any,
    max_length: Any = None,
    certificate: bool = False,
) -> Any:
    """
    Return the condition that a path leads from ``start`` to ``goal``.

    INPUT:

    - ``start`` -- a state, which is any hashable
    - ``goal`` -- a state, or a function that says whether a state is a goal
    - ``steps`` -- a function that lists the states that can follow a state
    - ``through`` -- a function that gives the :class:`Condition` or the truth value under which a
      state may be used. It counts for the two ends too.
    - ``max_length`` -- (optional) the most steps
    - ``certificate`` -- (default: ``False``) for real matroids, whether to return a pair: ``True``
      and a shortest path, or ``False`` and the set of all states that were reached

    If ``through`` gives only truth values, so does this function, and it visits only what it reaches.

    EXAMPLES:

    Single exchanges lead from one basis to any other::

        sage: E, A, B = frozenset(range(4)), frozenset([0, 1]), frozenset([2, 3])
        sage: swaps = lambda S: [S - {a} | {b} for a in S for b in E - S]
        sage: M = AnyMatroid(E, 2, independent=[A, B])
        sage: check_all_matroids(M, claim=has_path(A, B, swaps, M.is_basis, max_length=2)).holds()
        True
        sage: found, path = has_path(A, B, swaps, matroids.Uniform(2, 4).is_basis, certificate=True)
        sage: found, len(path)
        (True, 3)
    """
    for name, function in ("steps", steps), ("through", through):
        if not callable(function):
            raise TypeError(f"{name} must be a function of a state, not {function!r:.80}")
    is_state = not callable(goal) or type(goal) is type(start)  # a permutation, say, can be called
    if is_state:
        _require_hashable(goal, "goal")
    length = None if max_length is None else as_integer(max_length, "max_length")
    search = _Search(
        start, (lambda state: state == goal) if is_state else goal, steps, through, length
    )
    if not search.is_real:
        if certificate:
            raise TypeError("certificate=True is for real matroids, and a state has a condition")
        return search.condition()
    if not certificate:
        return bool(search.goals)
    return (True, search.path()) if search.goals else (False, set(search.usable()))


def _require_hashable(state: Any, name: str) -> None:
    try:
        hash(state)
    except TypeError:
        raise TypeError(
            f"{name} must be hashable, but is {state!r:.80}; use a frozenset or a tuple"
        ) from None


class _Search:
    """Breadth first through the states that may be usable. They are numbered as they are met."""

    def __init__(
        self,
        start: Hashable,
        is_goal: Callable[[Any], Any],
        steps: Callable[[Any], Iterable[Any]],
        through: Callable[[Any], Any],
        max_length: int | None,
    ) -> None:
        _require_hashable(start, "start")
        self.max_length = max_length
        self.states, self.number = [start], {start: 0}
        #: For each state the one from which it was met, and its distance from the start.
        self.before, self.distance = [0], [0]
        self.needs: list[Condition | bool] = []
        self.successors: dict[int, set[int]] = {}
        self.goals: list[int] = []
        self.is_real, self._steps_left = True, MOST_STEPS
        for k, state in enumerate(self.states):
            self.needs.append(as_condition(through(state), "the value of through"))
            self.is_real &= isinstance(self.needs[k], bool)
            if self.needs[k] is False:
                continue
            if is_goal(state):
                self.goals.append(k)
                if self.is_real:
                    break
            elif self.distance[k] != max_length:
                self._go_on(k, steps(state))

    def _go_on(self, k: int, following: Iterable[Any]) -> None:
        if not isinstance(following, Iterable):
            raise TypeError(f"steps must list the next states, but gave {following!r:.80}")
        most, found = MOST_REAL_STATES if self.is_real else MOST_STATES, set()
        for state in islice(following, MOST_STEPS + 1):
            _require_hashable(state, "each state")
            if (other := self.number.setdefault(state, len(self.states))) == len(self.states):
                self.states.append(state)
                self.before.append(k)
                self.distance.append(self.distance[k] + 1)
            found.add(other)
            self._steps_left -= 1
            if len(self.states) > most or self._steps_left < 0:
                raise ValueError(
                    f"the path is too large to state: it has more than {most:,} states, or "
                    f"{MOST_STEPS:,} steps between them; give max_length, or fewer steps"
                )
        if self.is_real:  # with real matroids, the steps of one state are all that is counted
            self._steps_left = MOST_STEPS
        self.successors[k] = found

    def usable(self) -> list[Any]:
        return [state for state, needs in zip(self.states, self.needs, strict=True) if needs]

    def path(self) -> list[Any]:
        numbers = self.goals[:1]
        while numbers[-1]:
            numbers.append(self.before[numbers[-1]])
        return [self.states[k] for k in reversed(numbers)]

    def condition(self) -> Condition:
        """It has only the states from which a goal can be reached, in an order that every process shares."""
        from ..prover.conditions import Path

        earlier: dict[int, list[int]] = {}
        for k, following in self.successors.items():
            for other in following:
                earlier.setdefault(other, []).append(k)
        useful = set(queue := list(self.goals))
        for k in queue:
            queue += (new := set(earlier.get(k, ())) - useful)
            useful |= new
        if not useful:
            return constant(False)
        order = [0, *sorted(useful - {0}, key=lambda k: label_key(self.states[k]))]
        place = {k: i for i, k in enumerate(order)}
        is_limited = self.max_length is not None and self.max_length < len(order) - 1
        path = Path(
            (),
            tuple(
                tuple(sorted(place[t] for t in self.successors.get(k, set()) & useful))
                for k in order
            ),
            frozenset(place[k] for k in self.goals),
            self.max_length if is_limited else None,
            tuple(plain_text(self.states[k])[:200] for k in order),
        )
        needs = (self.needs[k] for k in order)
        return Condition(
            "path", path, [own if isinstance(own, Condition) else constant(own) for own in needs]
        )

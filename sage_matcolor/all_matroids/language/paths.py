"""``has_path``: whether a path leads through a graph of states that the user describes by functions.

Here a *state* is any hashable, such as a basis, a *step* is a move from one state to the next, and a
*goal* is a state at which a path may end.
A path may use a state if the user's function ``through`` holds for it. With real matroids that
function gives truth values, and a breadth-first search finds the answer. With unknown matroids it
gives conditions. The search then lists the states that a path might use, and the result is a
condition of the kind "path", which the prover decides later.

``as_condition`` returns its value as a ``Condition`` or as Python's ``bool``, and refuses any other.
``constant`` makes a condition of a truth value. ``label_key`` orders any hashables, and
``plain_text`` prints them, alike in every process.
"""

from __future__ import annotations

from collections.abc import Callable, Hashable, Iterable
from itertools import islice
from typing import Any

from ...support.arguments import as_integer
from ...support.labels import label_key, plain_text
from .conditions import Condition, as_condition, constant, written_form
from .written import Written

# These caps turn an endless graph into a quick error, before it fills the memory.
#: The most states with real matroids.
MAX_REAL_STATES = 500_000
#: The most states with unknown matroids, where each becomes a part of a formula.
MAX_STATES = 50_000
#: The most steps between all states or, with real matroids, out of a single state.
MAX_STEPS = 2_000_000
#: A proof names each state by at most so many letters of its text.
_LABEL_LETTERS = 200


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
    A theorem lists all the states. For sets and exchanges, :func:`has_exchange_path` prints as one sentence.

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
    is_goal = _goal_test(goal, start)
    length = None if max_length is None else as_integer(max_length, "max_length")
    _require_hashable(start, "start")

    search = _StateSearch(start, length)
    search.run(is_goal, steps, through)
    if not search.is_real:
        if certificate:
            raise TypeError("certificate=True is for real matroids, and a state has a condition")
        return search.expanded()._written_as(search.written())
    if not certificate:
        return bool(search.goals)
    if search.goals:
        return True, search.shortest_path()
    return False, search.reached_states()


def _goal_test(goal: Any, start: Any) -> Callable[[Any], object]:
    """Return the function that tells whether a state is a goal. ``goal`` is such a function, or a state."""
    # Some states can be called too, such as permutations. Those have the type of the start.
    if callable(goal) and type(goal) is not type(start):
        return goal  # type: ignore[no-any-return]
    _require_hashable(goal, "goal")
    return lambda state: state == goal


def _require_hashable(state: Any, name: str) -> None:
    """Raise a ``TypeError`` that calls the state ``name``, unless it is hashable."""
    try:
        hash(state)
    except TypeError:
        raise TypeError(
            f"{name} must be hashable, but is {state!r:.80}; use a frozenset or a tuple"
        ) from None


class _StateSearch:
    """A breadth-first search. It numbers the states as it meets them, and the start is state 0."""

    def __init__(self, start: Hashable, max_length: int | None) -> None:
        """Begin with the start alone. A path has at most ``max_length`` steps, or any number if that is ``None``."""
        self.max_length = max_length
        self.states = [start]
        self.number = {start: 0}
        #: For each state, the one from which it was first met. The start has itself.
        self.parent = [0]
        #: For each state, the fewest steps that lead to it from the start.
        self.distance = [0]
        #: For each state that has had its turn, the value of ``through``.
        self.needs: list[Condition | bool] = []
        #: The states that can follow each state. One at which every path ends has no entry.
        self.successors: dict[int, set[int]] = {}
        self.goals: list[int] = []
        #: Whether ``through`` has given only truth values so far, as it does for real matroids.
        self.is_real = True
        self._steps_left = MAX_STEPS

    def run(
        self,
        is_goal: Callable[[Any], object],
        steps: Callable[[Any], Iterable[Any]],
        through: Callable[[Any], object],
    ) -> None:
        """Visit the states that a path of at most ``max_length`` steps might use, and fill the fields.

        No path has to go on from a goal. The search stops at the first goal if it has seen only truth
        values, since there is then a path whatever the other states need.

        A state that can never be used gets no successors. Nor does one at the distance
        ``max_length``, since breadth first no path gets to it in fewer steps.
        """
        for k, state in enumerate(self.states):  # the list grows meanwhile, and so is the queue
            needs = as_condition(through(state), "the value of through")
            self.needs.append(needs)
            if isinstance(needs, Condition):
                self.is_real = False
            if needs is False:
                continue
            if is_goal(state):
                self.goals.append(k)
                if self.is_real:
                    return
            elif self.distance[k] != self.max_length:
                self._add_successors(k, steps(state))

    def _add_successors(self, k: int, following: Iterable[Any]) -> None:
        """Note that these states can follow state k, and put the new ones at the end of the queue.

        Too many states or steps are a ``ValueError``, so an endless ``following`` is read only up to
        that cap.
        """
        if not isinstance(following, Iterable):
            raise TypeError(f"steps must list the next states, but gave {following!r:.80}")
        max_states = MAX_REAL_STATES if self.is_real else MAX_STATES
        successors = set()
        for state in islice(following, MAX_STEPS + 1):
            _require_hashable(state, "each state")
            next_number = len(self.states)
            number = self.number.setdefault(state, next_number)
            if number == next_number:  # the state is new
                self.states.append(state)
                self.parent.append(k)
                self.distance.append(self.distance[k] + 1)
            successors.add(number)
            self._steps_left -= 1
            if len(self.states) > max_states or self._steps_left < 0:
                raise ValueError(
                    f"the path is too large to state: it has more than {max_states:,} states, or "
                    f"{MAX_STEPS:,} steps between them; give max_length, or fewer steps"
                )
        if self.is_real:  # with real matroids, the steps of one state are all that is counted
            self._steps_left = MAX_STEPS
        self.successors[k] = successors

    def reached_states(self) -> set[Hashable]:
        """Return the states that paths reach, after a search with real matroids that met no goal."""
        return {state for state, is_open in zip(self.states, self.needs, strict=True) if is_open}

    def shortest_path(self) -> list[Hashable]:
        """Return the states from the start to the first goal that was met. Breadth first, none is nearer."""
        backwards = [self.goals[0]]
        while backwards[-1] != 0:
            backwards.append(self.parent[backwards[-1]])
        return [self.states[k] for k in reversed(backwards)]

    def _leading_to_a_goal(self) -> set[int]:
        """Return the numbers of the states from which some steps lead to a goal, the goals among them."""
        predecessors: dict[int, list[int]] = {}
        for k, successors in self.successors.items():
            for successor in successors:
                predecessors.setdefault(successor, []).append(k)
        found = set(self.goals)
        waiting = list(self.goals)
        while waiting:
            for predecessor in predecessors.get(waiting.pop(), ()):
                if predecessor not in found:
                    found.add(predecessor)
                    waiting.append(predecessor)
        return found

    def _in_order(self, numbers: Iterable[int]) -> list[int]:
        """Return the start, and then the others of these states in the order of their labels."""
        return [0, *sorted(set(numbers) - {0}, key=lambda k: label_key(self.states[k]))]

    def _label(self, k: int) -> str:
        """Return the text by which a theorem names state k."""
        return plain_text(self.states[k])[:_LABEL_LETTERS]

    def written(self) -> Written:
        """Return the path as a theorem states it: with every state that was met, and what each one needs."""
        states = self._in_order(range(len(self.states)))
        new_number = {k: i for i, k in enumerate(states)}
        successors = tuple(
            tuple(sorted(new_number[t] for t in self.successors.get(k, ()))) for k in states
        )
        goals = tuple(sorted(new_number[k] for k in self.goals))
        details = tuple(map(self._label, states)), successors, goals, self.max_length
        return Written("path", details, [written_form(self.needs[k]) for k in states])

    def expanded(self) -> Condition:
        """Return for the prover that some path from the start to a goal has only states that may be used.

        Such a path has only states that lead to a goal, so the others are left out. The rest are numbered
        anew, with the start first and then by their labels. The order in which they were met may differ
        from one process to the next, and a checkpoint has to recognize its statement.

        Each state was met from the start, so the start leads to a goal if any state does. The
        ``PathGate`` has the graph, and part i of the condition says when state i may be used.
        """
        from ..prover.conditions import PathGate

        useful = self._leading_to_a_goal()
        if not useful:
            return constant(False)
        kept = self._in_order(useful)
        new_number = {k: i for i, k in enumerate(kept)}

        successors = []
        parts = []
        for k in kept:
            useful_successors = self.successors.get(k, set()) & useful
            successors.append(tuple(sorted(new_number[t] for t in useful_successors)))
            needs = self.needs[k]
            parts.append(needs if isinstance(needs, Condition) else constant(needs))

        # A shortest path repeats no state, so a bound that allows a visit to all of them says nothing.
        bound_matters = self.max_length is not None and self.max_length < len(kept) - 1
        graph = PathGate(
            parts=(),  # the prover fills these in, once it has numbered the conditions
            successors=tuple(successors),
            goals=frozenset(new_number[k] for k in self.goals),
            most_steps=self.max_length if bound_matters else None,
            labels=tuple(map(self._label, kept)),
        )
        return Condition("path", graph, parts)

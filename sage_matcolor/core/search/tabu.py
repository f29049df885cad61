"""Tabu search (Hertz and de Werra), for an instance whose constraints are all on pairs.

Two elements are *rivals* if no class may hold both. Every element has a color, and a *clash* is a
pair of rivals with the same color. The measure is the number of clashes. A move recolors an element
of a clash, so that fewest clashes are left, even if those are more than before. The element is then
*barred* from its old color for some moves, whose number is the *tenure*.

Names from other modules:

- ``rival_arrays`` returns the array of each element's rivals, or ``None`` if the instance has other
  constraints too, or is too large.
- ``state.propagation(q)`` is ``None`` without lists and given colors. If it is not ``is_possible``,
  there is no coloring with q colors. Otherwise its ``lists`` have the colors that each element can
  still take.
- ``state.offer`` keeps a solution if it is the best so far, and ignores ``None``. ``state.best`` is
  the best solution or ``None``, and ``state.value`` is its value.
- ``state.proof`` is the strongest proof so far.
- ``palette_fits_in(q)`` says that no list has a color beyond the first q, so that the number of
  colors in use needs no watching.
- ``LocalSearch.run`` calls ``move`` until ``measure`` is 0, or a given goal, and yields the steps.
  Without a solution it never ends.
"""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np

from ..engine.stage import Stage, Work
from ..engine.state import SearchState
from ..model.instance import UNCOLORED, color_classes
from .graph import RivalArrays, rival_arrays
from .local_search import LocalSearch, draw

#: The most pairs of an element and a color. Two tables have an entry for each.
_MAX_TABLE_ENTRIES = 2_000_000
#: The loss that stands for a move that is not allowed. It is far more than an element has rivals,
#: so whatever is above half of it stands for such a move.
_FORBIDDEN = 1 << 20
#: The number of a move that is never reached.
_FOREVER = 1 << 62
#: A tenure is a random number below the first of these, plus the second for each element in a clash.
#: The chance breaks cycles, and with more clashes there are more moves that would lead back.
_RANDOM_TENURE = 10
_TENURE_PER_ELEMENT = 0.6
#: The steps of NumPy's calls in a move, and how many entries of a table they go through in a step.
_STEPS_PER_MOVE = 30
_ENTRIES_PER_STEP = 100


class TabuSearch(Stage):
    """Finds a coloring of a graph by recoloring, each time, the element that helps most."""

    name = "tabu search"

    def work(self, target: int) -> Work:
        """Offer a coloring with the colors below ``target``, if the search finds one.

        A coloring without a clash is a solution. With one color there would be no move.
        """
        state = self.state
        if target < 2 or not state.instance.palette_fits_in(target):
            return
        if state.instance.n * target > _MAX_TABLE_ENTRIES:
            return
        rivals = yield from rival_arrays(state)
        if rivals is None:
            return
        lists = None
        propagation = state.propagation(target)  # what the lists and the given colors force
        if propagation is not None:
            if not propagation.is_possible:
                return
            lists = propagation.lists
        search = _Recoloring(state, rivals, lists, target)
        yield from search.run()
        state.offer(search.color.tolist(), self.name)


class _Recoloring(LocalSearch):
    """A color for each element, with tables from which the loss of every move can be read."""

    def __init__(
        self,
        state: SearchState,
        rivals: RivalArrays,
        lists: Sequence[Sequence[int]] | None,
        colors: int,
    ) -> None:
        """Start with so many colors. With ``lists``, the element x takes only those in ``lists[x]``."""
        n = state.instance.n
        self.state = state
        self.rivals = rivals
        self.colors = colors
        #: ``rivals_in[x, c]`` counts the rivals of x in class c, plus ``_FORBIDDEN`` if c is not on
        #: its list. Each color's column is in one piece of memory, since moves change columns.
        self.rivals_in = np.zeros((n, colors), dtype=np.int32, order="F")
        self.columns = list(self.rivals_in.T)
        for x, allowed in enumerate(lists or ()):
            self.rivals_in[x] = _FORBIDDEN
            self.rivals_in[x, list(allowed)] = 0
        self.color = np.full(n, UNCOLORED)
        self._color_all()

        elements = np.arange(n)
        #: For each element, the number of its rivals in its class.
        self.clashes_at = self.rivals_in[elements, self.color]
        self.clashes = int(self.clashes_at.sum()) // 2
        #: The number of the present move.
        self.now = 0
        #: ``barred_until[x, c]`` is the last move in which x may not go to class c. This is a tabu
        #: list for pairs, as an array. No element may go to the class in which it is.
        self.barred_until = np.zeros((n, colors), dtype=np.int64)
        self.barred_until[elements, self.color] = _FOREVER

    def _color_all(self) -> None:
        """Give each element its first color.

        Unless the colors have names, the largest classes of the best coloring so far are kept. Each
        other element in turn takes the allowed color in which it has fewest rivals.
        """
        if not self.state.instance.has_named_colors():
            classes = color_classes(self.state.best or ()).values()
            largest = sorted(classes, key=len, reverse=True)[: self.colors]
            for c, members in enumerate(largest):
                for x in members:
                    self._give_first_color(x, c)
        for x in np.flatnonzero(self.color == UNCOLORED).tolist():
            self._give_first_color(x, int(self.rivals_in[x].argmin()))

    def _give_first_color(self, x: int, c: int) -> None:
        """Put the uncolored ``x`` into class ``c``, and count it there for each of its rivals."""
        self.color[x] = c
        self.columns[c][self.rivals[x]] += 1

    def measure(self) -> int:
        """Return the number of clashes."""
        return self.clashes

    def move(self) -> float:
        """Make a random one of the best moves that are allowed, if any is. Return the steps."""
        random = self.state.random
        self.now += 1
        clashing = self.clashes_at.nonzero()[0]
        # table[k, c] is by how much the clashes grow if the element clashing[k] goes to class c.
        table = self.rivals_in[clashing] - self.clashes_at[clashing, None]
        table[self.barred_until[clashing] >= self.now] = _FORBIDDEN
        losses = table.ravel()  # one row after the other
        least_loss = int(losses[losses.argmin()])  # on small arrays this is quicker than min()
        if least_loss < _FORBIDDEN // 2:
            best_moves = (losses == least_loss).nonzero()[0]
            k, c = divmod(int(draw(best_moves, random)), self.colors)
            tenure = int(_RANDOM_TENURE * random.random() + _TENURE_PER_ELEMENT * len(clashing))
            self._recolor(clashing[k], c, least_loss, tenure)
        return (_STEPS_PER_MOVE + len(losses) / _ENTRIES_PER_STEP) / self._patience()

    def _recolor(self, x: int, new: int, loss: int, tenure: int) -> None:
        """Give ``x`` the color ``new``, which adds ``loss`` clashes, and bar it from its old one."""
        old = self.color[x]
        rivals = self.rivals[x]
        self.color[x] = new
        self.barred_until[x, old] = self.now + tenure
        self.barred_until[x, new] = _FOREVER
        self.columns[old][rivals] -= 1
        self.columns[new][rivals] += 1
        self.clashes_at[rivals] = self.rivals_in[rivals, self.color[rivals]]
        self.clashes_at[x] += loss
        self.clashes += loss

    def _patience(self) -> int:
        """Return by what the steps are divided. They count less if success would end the run."""
        state = self.state
        if state.value - state.proof.bound == 1:
            return state.settings.tabu_patience_for_last_color
        return 1

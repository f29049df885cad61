"""Tabu search (Hertz and de Werra), where all constraints are on pairs.

Every element has a color. Each move recolors one that clashes, so that fewest clashes are left.
"""

from __future__ import annotations

from ..engine.stage import Signal, Stage, Work
from ..model.instance import color_classes
from .graph import rival_arrays

_MOST_CELLS = 2_000_000
_FORBIDDEN = 1 << 20


class TabuSearch(Stage):
    name = "tabu search"

    def work(self, target: int) -> Work:
        state, n, random = self.state, self.state.instance.n, self.state.random.random
        if n * target > _MOST_CELLS or target < 2 or not state.instance.palette_fits_in(target):
            return
        if (rivals := (yield from rival_arrays(state))) is None:
            return
        if (propagation := state.propagation(target)) and not propagation.is_possible:
            return
        import numpy as np

        # clashes[x, c] counts the rivals of x in color c.
        clashes = np.zeros((target, n), dtype=np.int32).T
        by_color = list(clashes.T)
        for x, allowed in enumerate(propagation.lists if propagation else ()):
            clashes[x] = _FORBIDDEN
            clashes[x, list(allowed)] = 0
        color = np.full(n, -1)
        start = sorted(color_classes(state.best or ()).values(), key=len, reverse=True)[:target]
        for c, members in enumerate(() if state.instance.has_named_colors() else start):
            color[members] = c
            for x in members:
                by_color[c][rivals[x]] += 1
        for x in np.flatnonzero(color < 0).tolist():
            color[x] = clashes[x].argmin()
            by_color[color[x]][rivals[x]] += 1
        own = clashes[np.arange(n), color]
        total = fewest = int(own.sum()) // 2
        barred_until = np.zeros((n, target), dtype=np.int64)
        barred_until[np.arange(n), color] = never = 1 << 62
        step = 0
        while total:
            step += 1
            patience = (
                self.settings.tabu_patience_for_last_color
                if state.value - state.proof.bound == 1
                else 1
            )
            clashing = own.nonzero()[0]
            changes = clashes[clashing] - own[clashing, None]
            changes[barred_until[clashing] > step] = _FORBIDDEN
            changes = changes.ravel()
            change = int(changes[changes.argmin()])
            if change < _FORBIDDEN // 2:
                ties = (changes == change).nonzero()[0]
                k, new = divmod(int(ties[int(random() * len(ties))]), target)
                x = clashing[k]
                old, around = color[x], rivals[x]
                barred_until[x, old] = step + 1 + int(10 * random() + 0.6 * len(clashing))
                barred_until[x, new], color[x] = never, new
                by_color[old][around] -= 1
                by_color[new][around] += 1
                own[around] = clashes[around, color[around]]
                own[x] += change
                total += change
            if total < fewest:
                fewest = total
                yield Signal.PROGRESS
            else:
                yield (30 + changes.size / 100) / patience
        state.offer(color.tolist(), self.name)

"""Disjoint lines are the classes of a coloring or a packing, and that is the quicker way.

Cells with the same candidates are a *pool*. If the pools share no element, they are the parts of a
partition matroid. With one pool, the lengths of the lines are the sizes of the classes. With more, a
line that has fewer cells of a pool than another is filled up by stand-ins: new elements that have
its color, and are free in the other matroids.
"""

from __future__ import annotations

from collections import Counter
from collections.abc import Sequence
from functools import reduce
from operator import or_

from ..bounds.shortage import checked
from ..engine.scheduler import run_inner
from ..engine.stage import Stage, Work
from ..engine.state import SearchState
from ..model.instance import Instance, color_classes
from ..model.proofs import CellShortage, DisjointLines
from ..oracles.partition import Partition
from ..oracles.views import with_free_elements


class LinesAsClasses(Stage):
    name = "coloring the lines"

    @classmethod
    def suits(cls, instance: Instance) -> bool:
        return instance.layout is not None and instance.layout.max_uses == 1

    def work(self, target: int) -> Work:
        state, layout = self.state, self.state.layout
        self.pools = sorted(set(layout.pool_of))
        self.elements = sorted(x for g in self.pools for x in layout.pools[g])
        if len(set(self.elements)) < len(self.elements) or not (lines := self._binding_lines()):
            return
        if layout.min_uses * layout.elements > len(layout.pool_of):
            return
        self.lines = lines
        #: For each color of the inner instance, its position among ``lines``.
        self.names = list(range(len(lines)))
        #: Whether the inner instance is the one that a ``DisjointLines`` speaks of.
        self.passes_proofs = True
        if (inner := self._restated()) is not None:
            state.restated_by = self
            yield from run_inner(state, inner, len(lines), self._take)
            state.restated_by = None

    def _restated(self) -> Instance | None:
        """The coloring or the packing, if the lines are one."""
        layout = self.state.layout
        shares = [Counter(layout.pool_of[cell] for cell in layout.lines[k]) for k in self.lines]
        most = reduce(or_, shares)
        are_alike = all(share == most for share in shares)
        number = {x: k for k, x in enumerate(self.elements)}
        parts = {g: [number[x] for x in layout.pools[g]] for g in self.pools}
        inner = self.state.instance._replace(layout=None).on(self.elements)
        if any(len(parts[g]) != cells for g, cells in Counter(layout.pool_of).items()):
            if layout.min_uses or not are_alike:
                return None
            inner = inner._replace(size=most.total())
        elif layout.min_uses and inner.n < layout.elements:
            return None
        elif not are_alike:
            self.passes_proofs = False
            if len(parts) > 1:
                return self._with_stand_ins(inner, shares, parts)
            sizes = [share.total() for share in shares]
            return inner._replace(lists=[self.names] * inner.n, palette=len(sizes), sizes=sizes)
        if len(parts) == 1 and any(M.full_rank() <= most.total() for M in inner.matroids):
            return inner
        pools = Partition(list(parts.values()), [most[g] for g in parts])
        return inner._replace(matroids=[*inner.matroids, pools])

    def _with_stand_ins(
        self, inner: Instance, shares: Sequence[Counter[int]], parts: dict[int, list[int]]
    ) -> Instance:
        most, n, fixed = reduce(or_, shares), inner.n, dict[int, int]()
        colors = {g: [c for c, share in enumerate(shares) if share[g]] for g in parts}
        for g in parts:
            for c in colors[g]:
                stand_ins = range(n + len(fixed), n + len(fixed) + most[g] - shares[c][g])
                parts[g] += stand_ins
                fixed.update(dict.fromkeys(stand_ins, c))
        self.passes_proofs = not fixed
        matroids = [with_free_elements(matroid, len(fixed)) for matroid in inner.matroids]
        matroids.append(Partition(list(parts.values()), [most[g] for g in parts]))
        inner = inner._replace(n=n + len(fixed), matroids=matroids)
        if any(len(own) < len(shares) for own in colors.values()):
            own = {x: [fixed[x]] if x in fixed else colors[g] for g in parts for x in parts[g]}
            return inner._replace(lists=[own[x] for x in range(inner.n)], palette=len(shares))
        self.names.sort(
            key=lambda c: c not in fixed.values()
        )  # the colors that are given come first
        return inner._replace(fixed={x: self.names.index(c) for x, c in fixed.items()})

    def _binding_lines(self) -> list[int]:
        """Lines that partition the cells, if all the others hold however they are filled."""
        instance, layout = self.state.instance, self.state.layout
        if sum(map(len, layout.lines)) == len(layout.pool_of):
            lines = [k for k, line in enumerate(layout.lines) if line]
        else:
            ranks = [matroid.full_rank() for matroid in instance.matroids]
            distinct = {frozenset(line): k for k, line in enumerate(layout.lines)}
            lines = []
            for k in sorted(distinct.values()):
                self.state.monitor.tick()
                reach = layout.reach(layout.lines[k])
                if len(reach) > min(ranks, default=instance.n) or any(
                    matroid.rank(reach) < len(reach) for matroid in instance.matroids
                ):
                    lines.append(k)
        cells = [cell for k in lines for cell in layout.lines[k]]
        return lines if len(cells) == len(set(cells)) == len(layout.pool_of) else []

    def _take(self, inner: SearchState) -> None:
        state, layout, elements = self.state, self.state.layout, self.elements
        cells = range(len(layout.pool_of))
        if inner.answered():
            pool_of = {x: g for g in set(layout.pool_of) for x in layout.pools[g]}
            classes, entries = color_classes(inner.best or ()), [0] * len(cells)
            in_order = (
                classes.items()
                if inner.instance.has_named_colors()
                else enumerate(classes.values())
            )
            for c, members in list(in_order)[: len(self.lines)]:
                own = sorted(
                    (elements[x] for x in members if x < len(elements)), key=pool_of.__getitem__
                )
                line = sorted(
                    layout.lines[self.lines[self.names[c]]], key=layout.pool_of.__getitem__
                )
                for cell, x in zip(line, own, strict=True):
                    entries[cell] = x
            state.offer(entries, inner.method)
        elif inner.refuted():
            sets: list[Sequence[int]] = [getattr(inner.proof, "elements", ())]
            sets += [
                constraint.elements for constraint in getattr(inner.proof, "constraints", ())[:2]
            ]
            dense = ([elements[x] for x in X if x < len(elements)] for X in sets)
            state.prove(
                checked(state.instance, (CellShortage(cells, self.lines, X, True) for X in dense))
            )
            if self.passes_proofs:
                state.prove(DisjointLines(cells, self.lines, elements, inner.proof))

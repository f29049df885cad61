"""Equal classes are a plain coloring, once the smaller ones are filled up by stand-ins."""

from __future__ import annotations

from collections import Counter
from functools import partial
from typing import Any

from ..engine.criterion import FewestEqualClasses
from ..engine.scheduler import run_inner
from ..engine.stage import DirectStage, Stage, Work
from ..engine.state import SearchState
from ..model.instance import UNCOLORED, Instance, color_classes
from ..model.partial import PartialColoring
from ..model.proofs import Unequal
from ..model.sizes import equal_shape, padded


def _one_more(proof: Any, reason: Any) -> Unequal:
    """``reason`` refutes just the number of classes that ``proof`` leaves open."""
    if isinstance(proof, Unequal):
        return Unequal(proof.proof, [*proof.reasons, reason])
    return Unequal(proof, [reason])


class EqualByPadding(Stage):
    name = "padding to equal classes"
    serves_colors_that_differ = True

    def work(self, target: int) -> Work:
        state, criterion = self.state, self.state.criterion
        assert isinstance(criterion, FewestEqualClasses)
        refutations = criterion.refutations

        def take(inner: SearchState) -> None:
            if inner.answered():
                state.offer((inner.best or [])[: state.instance.n], inner.method)
            elif inner.refuted():
                refutations[target] = inner.proof
            while state.proof.bound in refutations:
                state.prove(_one_more(state.proof, refutations[state.proof.bound]))

        yield from run_inner(state, padded(state.instance, target), target, take)


class SizesAsEqual(Stage):
    """Given sizes that differ by at most one are equal classes, if nothing else tells colors apart."""

    name = "sizes as equal classes"

    @classmethod
    def suits(cls, instance: Instance) -> bool:
        sizes = instance.sizes
        if not sizes or instance.by_color or max(sizes) - min(sizes) > 1:
            return False
        has_no_lists = all(len(colors) == len(sizes) for colors in instance.lists or ())
        return has_no_lists and sum(sizes) == instance.n and not instance.has_one_layer()

    def work(self, target: int) -> Work:
        state, classes = self.state, self.state.instance.palette
        plain = state.instance._replace(lists=None, palette=0, sizes=None)
        state.restated_by = self
        yield from run_inner(state, padded(plain, classes), classes, partial(self._take, classes))
        state.restated_by = None

    def _take(self, classes: int, inner: SearchState) -> None:
        state, sizes = self.state, self.state.instance.sizes or ()
        if inner.answered():
            found = (inner.best or [])[: state.instance.n]
            counts = Counter(found)
            by_size = sorted(counts, key=counts.__getitem__)
            name = dict(zip(by_size, sorted(range(classes), key=sizes.__getitem__), strict=True))
            state.offer([name[c] for c in found], inner.method)
        elif inner.refuted():
            state.prove(_one_more(state.proof, inner.proof))


class EqualFirstFit(DirectStage):
    """Each element goes to the smallest class that takes it. If one finds none, more classes are tried."""

    name = "first fit for equal classes"
    timed = False
    serves_colors_that_differ = True

    def apply(self) -> None:
        state, criterion = self.state, self.state.criterion
        assert isinstance(criterion, FewestEqualClasses)
        classes = int(state.proof.bound)
        while classes <= criterion.most and classes < state.value:
            state.offer(self._fit(classes), self.name)
            classes = max(classes + 1, min(classes + classes // 4, criterion.most))

    def _fit(self, classes: int) -> list[int] | None:
        instance = self.state.instance
        coloring = PartialColoring(instance, instance.start())
        size, smaller = equal_shape(instance.n, classes)
        listed = Counter(c for colors in instance.lists or [range(classes)] for c in colors)
        colors = [c for c, _ in listed.most_common(classes)]
        for x in range(instance.n):
            self.state.monitor.tick()
            if coloring.color[x] == UNCOLORED:
                colors.sort(key=coloring.size.__getitem__)
                own = (c for c in colors if not instance.lists or c in instance.lists[x])
                if (c := coloring.free_color(x, own)) is None or coloring.size[c] == size:
                    return None
                coloring.assign(x, c)
        sizes = sorted(map(len, color_classes(coloring.color).values()))
        return (
            coloring.color if sizes == [size - 1] * smaller + [size] * (classes - smaller) else None
        )

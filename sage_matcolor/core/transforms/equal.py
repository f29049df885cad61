"""Equal classes are a plain coloring, once the smaller ones are filled up by stand-ins.

Classes are *equal* if their sizes differ by at most one. For a given number of classes, ``padded`` adds
a new element, a *stand-in*, for each of the smaller ones. It numbers them after the old elements. It
lets no class hold two stand-ins, or more elements than the larger size. The colorings of that *inner*
instance with so many colors are then just the equal ones, once the stand-ins are dropped.

That q equal classes are impossible says nothing of q - 1. So a lower bound needs a refutation of each
number below it, and grows by one at a time.

Names from other modules:

- The criterion's ``most`` is the most classes that a coloring may have, and its ``refutations``
  keep a proof for each number of classes that is ruled out.
- An ``Unequal`` proof has a ``proof`` for the numbers below that one's bound, and then one of its
  ``reasons`` for each next number. ``about_colorings`` returns its argument, and only checks the
  type.
- ``equal_shape`` returns the larger size of so many equal classes, and how many are one smaller.
- ``state.offer`` keeps a solution if it is the best so far, and ignores ``None``. ``state.best`` is
  the best solution or ``None``, and ``state.value`` is its value.
- ``state.prove`` keeps a proof if its bound is the strongest so far, and ignores ``None``.
  ``state.proof`` is the strongest proof so far.
- A state is ``answered`` if its best solution has the wanted value or a better one, and ``refuted``
  if its proof rules that out. ``run_inner`` lets all stages look for a solution of another instance
  with a wanted value, for at most some steps if those are given. It passes their state to a
  callback at least once, and after each gain. While a stage is ``restated_by``, its inner instance
  has the same answer as the outer one, so the other stages get fewer steps.
- ``has_one_layer`` says that at most one matroid binds each class, and nothing conflicts.
- ``instance.start()`` is the precoloring as a list, with ``UNCOLORED`` for the other elements.
- A ``PartialColoring`` has each element's ``color``, and in ``sets[c]`` class c as an independent
  set of each matroid that binds it. Its ``free_color`` returns the first of some colors that an
  element can take without a circuit or a conflict, or ``None``.
"""

from __future__ import annotations

from collections import Counter
from collections.abc import Sequence

from ..engine.criterion import FewestEqualClasses
from ..engine.scheduler import run_inner
from ..engine.stage import DirectStage, Stage, Work
from ..engine.state import SearchState
from ..model.instance import UNCOLORED, Instance, color_classes
from ..model.partial import PartialColoring
from ..model.proofs import Proof, Unequal, about_colorings
from ..model.sizes import equal_shape, padded

#: When first fit fails, it adds one class for each so many that it had. So it needs only few tries.
_CLASSES_PER_ADDED_CLASS = 4


def _one_more(proof: Proof, reason: Proof) -> Unequal:
    """Return a proof whose bound is one more, given a ``reason`` against just ``proof.bound`` classes."""
    if isinstance(proof, Unequal):
        return Unequal(proof.proof, [*proof.reasons, about_colorings(reason)])
    return Unequal(about_colorings(proof), [about_colorings(reason)])


def _without_stand_ins(inner: SearchState, n: int) -> Sequence[int]:
    """Return the colors that the inner solution gives to the n elements of the outer instance."""
    assert inner.best is not None
    return inner.best[:n]


class EqualByPadding(Stage):
    """Decides whether there are as many equal classes as the target, by coloring the padded instance."""

    name = "padding to equal classes"
    serves_colors_that_differ = True

    def work(self, target: int) -> Work:
        """Offer ``target`` equal classes, or note that there are none.

        The bound then grows by one for as long as just that number of classes is refuted.
        """
        state = self.state
        assert isinstance(state.criterion, FewestEqualClasses)
        # By the number of classes. One that is above the bound is kept until the bound reaches it.
        refutations = state.criterion.refutations

        def take(inner: SearchState) -> None:
            if inner.answered():
                state.offer(_without_stand_ins(inner, state.instance.n), inner.method)
            elif inner.refuted():
                refutations[target] = inner.proof
            while state.proof.bound in refutations:
                reason = refutations[int(state.proof.bound)]
                state.prove(_one_more(state.proof, reason))

        yield from run_inner(state, padded(state.instance, target), target, take)


class SizesAsEqual(Stage):
    """Treats given sizes that differ by at most one as equal classes, whose colors are alike.

    Many more methods apply to colors that are alike. The classes get their names at the end.
    """

    name = "sizes as equal classes"

    @classmethod
    def suits(cls, instance: Instance) -> bool:
        """Return whether the sizes are equal ones, and nothing else tells the colors apart.

        With one matroid and no conflicts there is no need for it, since Edmonds' algorithm decides.
        """
        sizes = instance.sizes
        if not sizes or instance.by_color or instance.has_one_layer():
            return False
        are_equal = max(sizes) - min(sizes) <= 1 and sum(sizes) == instance.n
        return are_equal and all(len(colors) == len(sizes) for colors in instance.lists or ())

    def work(self, target: int) -> Work:
        """Color the padded instance without its lists and sizes, which treat all colors alike.

        The sizes fix the number of classes, which is the ``palette``. So the ``target`` is not
        used.
        """
        state = self.state
        classes = state.instance.palette
        without_names = state.instance._replace(lists=None, palette=0, sizes=None)
        state.restated_by = self
        yield from run_inner(state, padded(without_names, classes), classes, self._take)
        state.restated_by = None

    def _take(self, inner: SearchState) -> None:
        """Hand in the inner solution with its classes named by their sizes, or the inner refutation.

        The classes found have the wanted sizes in some order, so to sort both by size matches them.
        The sizes are positive and add up to n, so the state's first proof already asks for all
        their classes. A refutation rules out that number, which is the only one that the sizes
        allow.
        """
        state = self.state
        sizes = state.instance.sizes or ()
        if inner.answered():
            coloring = _without_stand_ins(inner, state.instance.n)
            found_sizes = Counter(coloring)
            found_by_size = sorted(found_sizes, key=found_sizes.__getitem__)
            wanted_by_size = sorted(range(len(sizes)), key=sizes.__getitem__)
            new_color = dict(zip(found_by_size, wanted_by_size, strict=True))
            state.offer([new_color[c] for c in coloring], inner.method)
        elif inner.refuted():
            state.prove(_one_more(state.proof, inner.proof))


class EqualFirstFit(DirectStage):
    """Looks for equal classes greedily, with more and more classes until it succeeds."""

    name = "first fit for equal classes"
    timed = False
    serves_colors_that_differ = True

    def apply(self) -> None:
        """Try numbers of classes from the proved bound up, while they would beat the best coloring.

        ``state.value`` is the number of classes of the best coloring, and is infinite while there
        is none. A success becomes the best coloring, and so ends the loop. A failure proves
        nothing.
        """
        state = self.state
        assert isinstance(state.criterion, FewestEqualClasses)
        most = state.criterion.most
        classes = int(state.proof.bound)
        while classes <= most and classes < state.value:
            state.offer(self._fit(classes), self.name)
            # The most that are allowed are not skipped, and the count always grows.
            more_classes = min(classes + classes // _CLASSES_PER_ADDED_CLASS, most)
            classes = max(classes + 1, more_classes)

    def _fit(self, classes: int) -> list[int] | None:
        """Return a coloring with so many equal classes, or ``None`` if this greedy try finds none.

        Each element goes to the smallest class that can take it, by ``coloring.size``, which counts
        the members of each color. If that class is full, so is every other that could. With lists,
        the colors are those that are on the most lists. Nothing keeps the precoloring within the
        sizes, or a class from staying too small, so all sizes are tested at the end. That it breaks
        no matroid and no conflict was checked when the problem was read.
        """
        instance = self.state.instance
        lists = instance.lists
        coloring = PartialColoring(instance, instance.start())
        size, smaller_classes = equal_shape(instance.n, classes)
        if lists:
            times_listed = Counter(c for allowed in lists for c in allowed)
            colors = [c for c, _ in times_listed.most_common(classes)]
        else:
            colors = list(range(classes))
        for x in range(instance.n):
            self.state.monitor.tick()
            if coloring.color[x] != UNCOLORED:
                continue
            colors.sort(key=coloring.size.__getitem__)
            allowed = (c for c in colors if not lists or c in lists[x])
            color = coloring.free_color(x, allowed)
            if color is None or coloring.size[color] == size:
                return None
            coloring.assign(x, color)
        found_sizes = sorted(map(len, color_classes(coloring.color).values()))
        equal_sizes = [size - 1] * smaller_classes + [size] * (classes - smaller_classes)
        return coloring.color if found_sizes == equal_sizes else None

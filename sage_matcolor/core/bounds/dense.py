"""Sets that are dense in one matroid."""

from __future__ import annotations

from ..engine.stage import DirectStage
from ..model.instance import Instance, color_classes
from ..model.proofs import Crowded
from ..polynomial.by_color import partition_by_color, sized_layers
from ..polynomial.edmonds import crowded_set, guessed_density


class GivenClasses(DirectStage):
    """In a matroid that the user has not passed, a precoloring may be dependent from the start."""

    name = "testing the given classes"
    timed = False

    @classmethod
    def suits(cls, instance: Instance) -> bool:
        return bool(instance.fixed)

    def apply(self) -> None:
        instance = self.state.instance
        for members in color_classes(instance.start()).values():
            for i, matroid in enumerate(instance.matroids):
                if (rank := matroid.rank(members)) < len(members):
                    matroid.confirm(members, rank)
                    return self.state.prove(Crowded(i, members, instance.n))


class DenseGuess(DirectStage):
    """The ground set, and the dense set that each matroid can name at once."""

    name = "guessing a dense set"
    timed = False
    serves_colors_that_differ = True

    def apply(self) -> None:
        for i, matroid in enumerate(self.state.instance.matroids):
            self.state.prove(guessed_density(matroid, i))


class DensestSets(DirectStage):
    """Each matroid by itself, by Edmonds' algorithm."""

    name = "the densest sets"
    serves_colors_that_differ = True

    def apply(self) -> None:
        state, lists = self.state, self.state.instance.lists
        for i, matroid in enumerate(state.instance.matroids):
            state.prove(state.theory.optimum(i).proof)
            if lists and state.best is None and not state.refuted():
                state.prove(crowded_set(matroid, i, lists, state.monitor))


class EachLayer(DirectStage):
    """Edmonds' algorithm with one matroid for each color. If there is no other constraint, it decides."""

    name = "Edmonds' algorithm on each layer"

    @classmethod
    def suits(cls, instance: Instance) -> bool:
        return instance.colors_differ() and not instance.has_one_layer()

    def apply(self) -> None:
        state, instance = self.state, self.state.instance
        for layer in sized_layers(instance):
            if not state.done():
                found, proof = partition_by_color(layer, instance.lists or (), state.monitor)
                state.prove(proof)
                state.offer(found if instance.has_one_layer() else None, self.name)


class OnlyLayer(EachLayer):
    """The same, before any search: where it decides, or where an element has no color at all."""

    name = "Edmonds' algorithm by color"

    timed = False

    @classmethod
    def suits(cls, instance: Instance) -> bool:
        is_quick = instance.has_one_layer() or not all(instance.lists or ())
        return instance.colors_differ() and is_quick

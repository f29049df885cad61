"""Lower bounds from one matroid at a time. A bound that leaves the other rules aside still holds.

A class holds at most rank(X) elements of a set X, so X needs |X| / rank(X) colors. A set for which
that is large is *dense*. With lists, a set is *crowded* if it has more elements than the colors have
room for, where the room of a color is the rank of the elements that may take it. By Edmonds' theorem,
one matroid has a coloring unless such a set forbids it.

Where colors have matroids or sizes of their own, the matroids are grouped in *layers*. A layer has one
matroid for each color, and Edmonds' theorem holds for a layer as it does for one matroid.

Names from other modules:

- ``Crowded(i, X, colors=q)`` says that q colors have no room for X in matroid i.
- ``guessed_density`` returns a dense set that takes no search, and ``theory.optimum(i).proof`` one
  that needs the most colors. ``crowded_set`` returns a crowded set, or ``None`` if there is none.
- ``sized_layers`` returns the layers with each matroid truncated to the size of its color.
  ``partition_by_color`` returns a coloring of one layer from the lists or ``None``, and a lower
  bound.
- ``state.offer`` keeps a solution if it is the best so far, and ignores ``None``. ``state.best`` is
  the best solution or ``None``, and ``state.value`` is its value.
- ``state.prove`` keeps a proof if its bound is the strongest so far, and ignores ``None``. The
  state is ``done`` once nothing is left to find or to prove.
- A state is ``answered`` if its best solution has the wanted value or a better one, and ``refuted``
  if its proof rules that out.
- ``colors_differ`` says that some color has a matroid or a size to itself. ``has_one_layer`` says
  that at most one matroid binds each class, and nothing conflicts.
- ``instance.fixed`` is the precoloring, if there is one. Its colors are the *given* ones.
  ``instance.start()`` is the precoloring as a list, with ``UNCOLORED`` for the other elements.
- An oracle that is not exact may see a false dependence. Its ``confirm(X, r)`` makes sure that X
  has at most the rank r, and otherwise has the run start again.
"""

from __future__ import annotations

from ..engine.stage import DirectStage
from ..model.instance import Instance, color_classes
from ..model.proofs import Crowded
from ..polynomial.by_color import partition_by_color, sized_layers
from ..polynomial.edmonds import crowded_set, guessed_density


class GivenClasses(DirectStage):
    """Proves that there is no coloring, if the elements of one given color are already dependent.

    A user's precoloring is checked when it is read. But a stage may add a matroid, as for equal sizes.
    """

    name = "testing the given classes"
    timed = False

    @classmethod
    def suits(cls, instance: Instance) -> bool:
        return bool(instance.fixed)

    def apply(self) -> None:
        """Prove that there is no coloring, if a given class is dependent in some matroid.

        ``color_classes`` has the elements of each given color, and leaves out the uncolored ones. A
        ``Crowded`` proof takes a precoloring for lists, on which a precolored element has only its
        color. So the room for a given class is its rank, however many colors there are.
        """
        instance = self.state.instance
        for members in color_classes(instance.start()).values():
            for i, matroid in enumerate(instance.matroids):
                rank = matroid.rank(members)
                if rank < len(members):
                    matroid.confirm(members, rank)
                    # No coloring needs more than n colors, so this rules out all.
                    self.state.prove(Crowded(i, members, colors=instance.n))
                    return


class DenseGuess(DirectStage):
    """Proves the bound of each matroid's ground set, or of a denser set that it can name at once."""

    name = "guessing a dense set"
    timed = False
    serves_colors_that_differ = True

    def apply(self) -> None:
        for i, matroid in enumerate(self.state.instance.matroids):
            self.state.prove(guessed_density(matroid, i))


class DensestSets(DirectStage):
    """Proves the chromatic number of each matroid alone, and tests whether it has a coloring from the lists."""

    name = "the densest sets"
    serves_colors_that_differ = True

    def apply(self) -> None:
        """Prove each matroid's densest set, and look for a crowded set while the lists are in doubt.

        The lists are in doubt until a coloring is known, which shows that no set is crowded, or
        until the state is refuted, after which no further proof is needed.
        """
        state = self.state
        lists = state.instance.lists
        for i, matroid in enumerate(state.instance.matroids):
            state.prove(state.theory.optimum(i).proof)
            is_open = state.best is None and not state.refuted()
            if lists and is_open:
                state.prove(crowded_set(matroid, i, lists, state.monitor))


class EachLayer(DirectStage):
    """Bounds the colors by each layer alone, with Edmonds' algorithm.

    If that layer is all that the instance asks for, the coloring that it finds is a solution.
    """

    name = "Edmonds' algorithm on each layer"

    @classmethod
    def suits(cls, instance: Instance) -> bool:
        return instance.colors_differ() and not instance.has_one_layer()

    def apply(self) -> None:
        """Prove the bound of each layer, and offer its coloring if nothing else binds the classes.

        Every coloring is one of each layer, so a layer's bound holds for the instance. Where colors
        differ, each element has a list. ``has_one_layer`` can hold only when the subclass
        ``OnlyLayer`` runs this.
        """
        state = self.state
        instance = state.instance
        for layer in sized_layers(instance):
            if state.done():
                return
            coloring, proof = partition_by_color(layer, instance.lists or (), state.monitor)
            state.prove(proof)
            if instance.has_one_layer():
                state.offer(coloring, self.name)


class OnlyLayer(EachLayer):
    """Runs Edmonds' algorithm on the layers before any search, where that settles the question.

    It does so if there is only one layer, or if some element has an empty list.
    """

    name = "Edmonds' algorithm by color"
    timed = False

    @classmethod
    def suits(cls, instance: Instance) -> bool:
        has_empty_list = not all(instance.lists or ())
        return instance.colors_differ() and (instance.has_one_layer() or has_empty_list)

"""Upper bounds on packings, and Edmonds' algorithm for packing one matroid by itself.

A packing asks for many disjoint sets of one size. Take at most one set of elements for each matroid,
and let their ranks add up to ρ. A set of the packing has at most ρ elements in those, and so needs
size - ρ of the other elements. If that is positive, the sets are a *bottleneck*: m other elements
are enough for at most ⌊m / (size - ρ)⌋ sets, which is its bound. For one matroid, some bottleneck
gives the exact answer (Edmonds).

Names from other modules:

- A ``PackingBottleneck`` holds the size, the other elements, and the sets with their ranks.
- ``state.target(at_bound=True)`` is the number of sets to decide: the wanted number while it is not
  reached, and else the proved upper bound.
- ``EdmondsColoring.starting`` makes so many classes of one matroid from a partial coloring. Its
  ``fill`` colors as many elements as possible. If some class is then no basis, and so is still
  ``open``, the returned flat holds all uncolored elements and is spanned by every class.
- ``state.offer`` keeps a solution if it is the best so far, and ignores ``None``.
- ``state.prove`` keeps a proof if its bound is the strongest so far, and ignores ``None``.
  ``state.proof`` is the strongest proof so far. The state is ``done`` once nothing is left to find
  or to prove.
- ``is_plain`` says that there are just so many matroids, and no conflicts or named colors.
- ``instance.size`` is the size of the sets of a packing, and ``None`` for other questions.
- An oracle that is not exact may see a false dependence. Its ``confirm(X, r)`` makes sure that X
  has at most the rank r, and otherwise has the run start again.
"""

from __future__ import annotations

from collections.abc import Iterable, Sequence

from ..engine.stage import DirectStage
from ..model.instance import Instance
from ..model.proofs import PackingBottleneck, RankConstraint
from ..oracles.base import NotAMatroidError
from ..oracles.views import truncation
from ..polynomial.edmonds import EdmondsColoring


def bottleneck(
    instance: Instance, sets: Iterable[tuple[int, Sequence[int]]]
) -> PackingBottleneck | None:
    """Return the bottleneck that these sets make, or ``None`` if their ranks add up to the size or more.

    Each of the ``sets`` is the number of a matroid, and some elements whose rank is taken in it.
    """
    size = instance.size or 0
    constraints = []
    others = set(range(instance.n))
    for i, elements in sets:
        if elements:
            matroid = instance.matroids[i]
            rank = matroid.rank(elements)
            matroid.confirm(elements, rank)
            constraints.append(RankConstraint(i, elements, rank))
            others.difference_update(elements)
    if sum(constraint.rank for constraint in constraints) >= size:
        return None
    return PackingBottleneck(size, sorted(others), constraints)


class EachAlone(DirectStage):
    """Bounds a packing by the best packing of each matroid alone, which Edmonds' algorithm finds.

    If the instance is just one matroid, that packing is the answer.
    """

    name = "Edmonds' algorithm for packings"

    def apply(self) -> None:
        """Prove for each matroid the bound of its rank, and then that of its best packing.

        The ground set is a bottleneck just if its rank is below the size. A single matroid is
        always packed, since that gives the solution too.
        """
        state = self.state
        instance = state.instance
        for i in range(len(instance.matroids)):
            state.prove(bottleneck(instance, [(i, range(instance.n))]))
            # If the target is one set, the rank has just told whether this matroid alone has it.
            is_settled_by_rank = state.target(at_bound=True) == 1
            if instance.is_plain(matroids=1) or not is_settled_by_rank:
                self._pack(i)

    def _pack(self, i: int) -> None:
        """Lower the bound until the matroid i alone has so many disjoint independent sets of the size.

        Those sets are the bases of its truncation, whose rank is the size: otherwise ``apply`` has
        proved the bound 0, and the state is done. Each try fills ``count`` classes, starting from
        those of the try before. If one stays short, each class has r(F) elements in the flat F, and
        the classes hold all of E - F. So |E - F| < count · (size - r(F)), and F is a bottleneck
        with a bound below ``count``.

        The classes are offered only if the matroid is the whole instance. The state drops those
        that are not full.
        """
        state = self.state
        instance = state.instance
        matroid = truncation(instance.matroids[i], instance.size or 0)
        order = matroid.insertion_order()  # all elements; their order bears only on speed
        coloring: list[int] = []
        while not state.done():
            count = state.target(at_bound=True)
            classes = EdmondsColoring.starting(matroid, state.monitor, count, coloring)
            coloring = classes.color  # filling changes this list in place
            try:
                flat = classes.fill(order)
            finally:  # even if the time is up, the classes that are full by then are a packing
                if instance.is_plain(matroids=1):
                    state.offer(coloring, self.name)
            if not classes.open:  # no class has room left
                return
            state.prove(bottleneck(instance, [(i, flat)]))
            if state.proof.bound >= count:  # in a matroid, Edmonds' theorem rules this out
                raise NotAMatroidError(f"the ranks of matroid {i + 1} are not a matroid's")

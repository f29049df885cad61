"""Real matroids, a real graph and real lists, and whether they meet the hypotheses.

Each proof begins with such values for the unknowns of its statement. In a "false" they are the
counterexample, and in a "true" they show that the theorem is not empty.

Here a matroid is the set of its independent sets. A set is the number whose bits are its elements, as
basics.py explains.

`require` rejects the proof unless its first argument is true, and `index(S, 1 << n)` does unless S is
a set of elements, which it returns. `down_closure` gives all subsets of some sets. `addable_elements`
gives for each set of such a family the set of the elements that can be added to it, and `is_matroid`
tests the augmentation axiom on that. `subsets(S, k)` gives the subsets of S with k elements, and
`image(mapping, S)` the set of the `mapping[x]` for x in S.

The hypotheses on a matroid are its `rank` (None for any), some `independent` and some `dependent`
sets, a `girth` that no circuit is below, |X| <= `colorable` · rank(X) for all X (None for no such
bound), being `binary`, being in some `classes`, and `excluded` minors. `statement.is_allowed` tells whether a set holds no
circuit of a given matroid and no conflict.
"""

from collections import Counter
from typing import Any

from ..basics import down_closure, image, index, members, require, subsets
from .classes import require_inside
from .conditions import StatedCondition
from .matroids import addable_elements, is_matroid
from .statement import StatedHypotheses, StatedMinor, StatedTheorem


class CheckedInstance:
    """Values for the unknowns of a statement. The proof is rejected unless they meet all hypotheses."""

    def __init__(
        self,
        statement: StatedTheorem,
        matroids: Any,
        edges: Any,
        lists: Any,
        representations: Any = (),
    ) -> None:
        """Read the bases of each matroid, the edges of the graph, and the set of colors of each element.

        `representations[k]` has a graph or a matrix for each class of unknown k, as classes.py explains.

        Each reader tests the hypotheses on its own unknown, and the assumed condition is tested last.
        `statement.conditions` has the conditions by their references g > 0, each after its parts.
        `statement.assumed` lists the reference of the assumed condition, if there is one.
        """
        self.statement = statement
        self.matroids = [
            _read_matroid(statement.n, unknown, matroids[k])
            for k, unknown in enumerate(statement.unknowns)
        ]
        for k, unknown in enumerate(statement.unknowns):
            for i, name in enumerate(unknown.classes):
                require_inside(name, representations[k][i], statement.n, _bases(self.matroids[k]))
        self.edges = _read_graph(statement, edges)
        self.lists = _read_lists(statement, lists)
        #: Whether condition g holds, at g, and whether it fails, at -g.
        self.holds: dict[int, bool] = {}
        for g, condition in statement.conditions.items():
            self.holds[g] = self._meets(condition)
            self.holds[-g] = not self.holds[g]
        meets_assumption = all(self.holds[g] for g in statement.assumed)
        require(meets_assumption, "the instance fails the assumed condition")

    def _meets(self, condition: StatedCondition) -> bool:
        """Tell whether a condition holds, by its definition. Its parts are already in `holds`.

        The kinds say that X is independent in matroid k, that it has rank at least j there, that j or
        more of the parts hold, or that a walk gets to a goal. `path.reached` gives all that walks
        reach through states whose parts hold.
        """
        kind, j, k, X, parts, path = condition
        if kind == "independent":
            return X in self.matroids[k]
        if kind == "rank":  # X has an independent subset of j elements
            return any(S.bit_count() == j and S & X == S for S in self.matroids[k])
        if kind == "at least":
            return sum(self.holds[part] for part in parts) >= j
        reached = path.reached(self.holds.get)
        return any(map(path.is_goal, reached))

    def is_usable(self, S: int) -> bool:
        """Tell whether S is independent in all matroids, unknown and given, and holds no edge or conflict.

        The statement lists the given circuits only up to some size. So a larger set may pass wrongly,
        but that only makes an answer easier, and cannot help a "false".
        """
        if not all(S in independent for independent in self.matroids):
            return False
        return self.statement.is_allowed(S) and not any(S & edge == edge for edge in self.edges)


def _bases(independent: set[int]) -> list[int]:
    """Return the largest of a matroid's independent sets."""
    rank = max(map(int.bit_count, independent))
    return [S for S in independent if S.bit_count() == rank]


def _read_graph(statement: StatedTheorem, given_edges: Any) -> set[int]:
    """Return the edges, each as a set of two vertices. No degree may exceed that of the statement."""
    edges = {index(edge, 1 << statement.n) for edge in given_edges}
    require(edges <= set(subsets(statement.vertices, 2)), "an edge is no pair of vertices")
    degrees = [sum(edge >> x & 1 for edge in edges) for x in range(statement.n)]
    require(max(degrees) <= statement.degree, "the graph has too large a degree")
    return edges


def _read_lists(statement: StatedTheorem, given_lists: Any) -> list[int]:
    """Return each element's list as a set of colors, or no lists if the statement has no unknown ones."""
    if not statement.list_colors:
        return []
    lists = [index(given_lists[x], 1 << statement.list_colors) for x in range(statement.n)]
    have_the_size = all(colors.bit_count() == statement.list_size for colors in lists)
    require(have_the_size, "a list has another size")
    return lists


def _read_matroid(n: int, unknown: StatedHypotheses, bases: Any) -> set[int]:
    """Return the subsets of these bases, which have to be a matroid on n elements that meets the hypotheses.

    The girth is at least 2, so its test also rejects a loop.
    """
    independent = down_closure(index(B, 1 << n) for B in bases)
    rank = max(map(int.bit_count, independent))
    require(unknown.rank in (None, rank), "a matroid has another rank")
    require(unknown.independent <= independent, "a given independent set is dependent")
    require(unknown.dependent.isdisjoint(independent), "a given dependent set is independent")
    addable = addable_elements(independent)
    require(is_matroid(addable), "the instance is no matroid")

    for S in independent:
        size = S.bit_count()
        closure_size = n - addable[S].bit_count()  # the closure has all that cannot be added

        # If S spans a further element x, then S + x holds a circuit. Each circuit is such a set S + x.
        has_small_circuit = closure_size > size and size + 1 < unknown.girth
        require(not has_small_circuit, "a matroid has a circuit below its girth")

        # The largest sets of a given rank are closures of independent sets, so only those are tested.
        is_dense = unknown.colorable and closure_size > unknown.colorable * size
        require(not is_dense, "a matroid has a set that is too dense")

        # By Tutte's theorem, a matroid is binary unless a contraction of rank 2 has four points.
        if unknown.binary and size == rank - 2:
            require(_points_after_contracting(S, addable) < 4, "a matroid is not binary")

    is_excluded = any(has_minor(independent, n, minor) for minor in unknown.excluded)
    require(not is_excluded, "a matroid has an excluded minor")
    return independent


def _points_after_contracting(S: int, addable: dict[int, int]) -> int:
    """Return the number of parallel classes of the contraction by the independent set S.

    `addable` has the elements that can be added to each independent set. Two elements x and y are
    parallel there just if S + x and S + y have one closure, and so take the same further elements.
    """
    return len({addable[S | (1 << x)] for x in members(addable[S])})


def has_minor(independent: set[int], n: int, minor: StatedMinor) -> bool:
    """Tell whether the matroid with these independent sets on n elements has a copy of the minor.

    Every minor is a restriction, to some set X, of the contraction by an independent set C that
    brings the rank down to that of the minor. All such C and X are tried. The minor has the elements
    0, ..., `size` - 1. If X spans the contraction, its bases are the B in X for which B + C is a basis.
    If not, `bases` is empty, and the minor has at least one. A contraction with fewer points, that is,
    parallel classes, than the minor has no copy of it.
    """
    addable = addable_elements(independent)
    points = _points_after_contracting(0, addable_elements(down_closure(minor.bases)))
    everything = (1 << n) - 1
    contracted_size = max(map(int.bit_count, independent)) - minor.rank
    for C in independent:
        if C.bit_count() != contracted_size or _points_after_contracting(C, addable) < points:
            continue
        for X in subsets(everything & ~C, minor.size):
            bases = [B for B in subsets(X, minor.rank) if B | C in independent]
            if len(bases) == len(minor.bases) and _extends(minor, bases, [], X):
                return True
    return False


def _extends(minor: StatedMinor, bases: list[int], chosen: list[int], left: int) -> bool:
    """Tell whether an isomorphism from the minor to the matroid with these `bases` begins with `chosen`.

    `chosen` has the images of the minor's first elements, and the set `left` has the elements that are
    no image yet. Under an isomorphism, the bases of both matroids meet the chosen elements in the same
    sets, equally often. Once all elements are chosen, that is also enough.
    """
    first_elements = (1 << len(chosen)) - 1
    traces_of_minor = Counter(image(chosen, B & first_elements) for B in minor.bases)
    traces_here = Counter(B & ~left for B in bases)
    if traces_of_minor != traces_here:
        return False
    if not left:
        return True
    return any(_extends(minor, bases, [*chosen, x], left ^ (1 << x)) for x in members(left))

"""The two ways to say "without loss of generality".

Both begin with some facts, the *premises*, that a symmetry keeps. They replace the supposed classes by
an image under that symmetry, which keeps the premises too, and has a further property. Nothing else
is known of the image. So the proof goes on with copies of the premises, which rest on a new
supposition: that the classes are that image. A contradiction that rests on this supposition alone
refutes the premises.

Each method checks one record of a proof, and adds what follows to the facts. Its arguments come from
the file.
"""

from collections.abc import Collection, Sequence
from typing import Any

from ..basics import index, require
from ..values import permutation
from .case import ANY, FIRST_CLASS, WHOLE
from .facts import Basis, Fact, Facts, joint_basis
from .inequalities import Inequality, different_positions, whole_numbers


class Symmetry:
    """The rules of symmetry, on the facts of one case."""

    def __init__(self, facts: Facts, tags: Collection[int]) -> None:
        """The `tags` are the features beyond "is used" that are no functions of other features."""
        self._facts = facts
        self._case = facts.case
        self._tags = tags
        #: For each supposition of a symmetry, what its premises rest on.
        self._bases: dict[int, Basis] = {}
        #: For each supposition that sorts classes: those classes, and the features that sort them.
        self._orders: dict[int, tuple[list[int], list[int]]] = {}

    def alike(self, classes: Any, order: Any, numbers: Any) -> None:
        """Sort some classes by the first feature in the `order` that each has.

        That permutes the classes, each with all its features. It changes no total, and no other
        class or cell. What holds for each of them still does. So a premise stays true, unless it names
        one of them, or a new variable about the whole, or holds for only some of them.
        """
        classes = different_positions(classes, len(self._case.classes))
        order = whole_numbers(order)
        require(min(order, default=0) >= 0, "classes are sorted by a feature that there is not")
        changed_places = {WHOLE, *(FIRST_CLASS + c for c in classes)}
        premises = [self._facts.for_each_class(k, frozenset()) for k in numbers]
        for premise in premises:
            places = self._case.places_in(premise.inequality)
            require(changed_places.isdisjoint(places), "a premise names one of the sorted classes")
            scope = premise.basis.scope
            is_for_all_or_none = (
                not isinstance(scope, frozenset)
                or scope.issuperset(classes)
                or scope.isdisjoint(classes)
            )
            require(is_for_all_or_none, "a premise holds for only some of the sorted classes")
        supposition = self._new_supposition(premises)
        self._orders[supposition] = classes, order
        # A premise holds for each class of its scope, so the contradiction will have no scope.
        self._bases[supposition] = self._bases[supposition]._replace(scope=None)
        for premise in premises:
            basis = Basis(premise.basis.scope, frozenset([supposition]))
            self._facts.add(premise.inequality, basis)

    def first_use(self, supposition: Any, i: Any, j: Any) -> None:
        """Add that the j-th sorted class has the i-th feature only if the one before has one as early.

        The first feature of the j-th class is then at most the i-th, and by the sorting so is that of
        the class before it.
        """
        case = self._case
        supposition = self._facts[supposition].number
        classes, order = self._orders[supposition]
        i = index(i, len(order))
        j = index(j, len(classes))
        require(j > 0, "the first of the sorted classes has none before it")
        as_early = case.ones(order[: i + 1], FIRST_CLASS + classes[j - 1])
        terms = dict.fromkeys(as_early, -1)
        terms[case.variable(order[i], FIRST_CLASS + classes[j])] = 1
        self._facts.add(Inequality(terms, 0), Basis(None, frozenset([supposition])))

    def symmetric(
        self, features: Any, representatives: Any, permutations: Any, numbers: Any
    ) -> None:
        """Replace any class by an image that holds each representative whose orbit it meets.

        The images are those under the group that all the listed permutations generate. Each permutation
        keeps the set of the premises, so each image keeps them. Defined features are worked out anew
        for the image, which is why a premise may have none.

        Among all images, prefer those with the first representative, then those with the second, and
        so on. Suppose that the best one lacks a representative r, but has a member x of its orbit. Some
        product of the permutations listed for r moves x to r, and fixes the earlier representatives.
        That gives a better image.

        The image need not be a class of the solution, so the new facts have no scope. The
        representatives and the permutations are in positions of the list of `features`.
        """
        case = self._case
        features = whole_numbers(features)
        require(len(set(features)) == len(features), "a symmetry has a feature twice")
        variables = [case.variable(feature, ANY) for feature in features]
        premises = [self._facts[k] for k in numbers]
        named = {v for premise in premises for v in premise.inequality.terms}.union(variables)
        are_free = all(map(self._is_free, named))
        require(are_free, "a symmetry has a variable that it cannot move freely")

        representatives = different_positions(representatives, len(features))
        inequalities = {_key(premise.inequality, {}) for premise in premises}
        followers: list[tuple[int, int]] = []
        with_permutations = zip(representatives, permutations, strict=True)
        for k, (representative, listed) in enumerate(with_permutations):
            generators = [permutation(images, len(features)) for images in listed]
            for images in generators:
                fixes_earlier = all(images[earlier] == earlier for earlier in representatives[:k])
                require(fixes_earlier, "a symmetry moves an earlier representative")
                image_of = {v: variables[image] for v, image in zip(variables, images, strict=True)}
                moved = {_key(premise.inequality, image_of) for premise in premises}
                require(moved == inequalities, "a symmetry does not keep its premises")
            others = sorted(_orbit(representative, generators) - {representative})
            followers += [(variables[other], variables[representative]) for other in others]

        supposition = self._new_supposition(premises)
        self._facts.about_any_class.add(supposition)
        basis = Basis(None, frozenset([supposition]))
        for premise in premises:
            self._facts.add(premise.inequality, basis)
        for follower, representative in followers:
            self._facts.add(Inequality({follower: 1, representative: -1}, 0), basis)

    def _is_free(self, variable: int) -> bool:
        """Tell whether the variable is a feature of any class that is no function of the others."""
        feature = self._case.feature_of(variable)
        is_undefined = 0 <= feature <= self._case.used or feature in self._tags
        return self._case.place_of(variable) == ANY and is_undefined

    def _new_supposition(self, premises: list[Fact]) -> int:
        """Return the number of the next fact, which will be the first copy of these premises."""
        require(premises, "a symmetry has no premises")
        supposition = len(self._facts.all)
        self._bases[supposition] = joint_basis(premise.basis for premise in premises)
        return supposition

    def by_symmetry(self, supposition: Any, contradiction: Any) -> None:
        """Add that the premises of a symmetry are contradictory, since their copies are.

        If the premises held, there would be an image that keeps the supposition. A contradiction that
        rests on nothing else, and has no scope, shows that there is none.
        """
        supposition = self._facts[supposition].number
        scope, suppositions = self._facts.contradiction(contradiction).basis
        rests_on_copies = scope is None and suppositions <= {supposition}
        require(rests_on_copies, "a proof by symmetry uses more than its premises")
        self._facts.add_contradiction(self._bases[supposition])


def _key(
    inequality: Inequality, image_of: dict[int, int]
) -> tuple[frozenset[tuple[int, int]], int]:
    """Return the inequality as a member for a set, with each variable replaced by its image, if any."""
    terms = frozenset((image_of.get(v, v), a) for v, a in inequality.terms.items())
    return terms, inequality.bound


def _orbit(x: int, permutations: Sequence[Sequence[int]]) -> set[int]:
    """Return the images of x under all products of these permutations."""
    orbit = {x}
    newest = {x}
    while newest:
        newest = {images[y] for images in permutations for y in newest} - orbit
        orbit |= newest
    return orbit

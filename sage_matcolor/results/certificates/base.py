"""What all certificates share.

A *certificate* presents one of the core's *proofs*, which is plain data with a ``bound``: it checks the
proof, puts it into words, shrinks it and draws it. It also holds the ``Problem``, which has the user's
ground set, matroids and further constraints. A proof names the elements by their *numbers* 0, 1, ...,
and the user sees their *labels*. An *adapter* wraps one of the user's matroids, and ``problem.rank``
asks that matroid itself. A problem that was loaded from a file may lack its matroids, and
``problem.matroids()`` then raises an error.

A *rank constraint* is a set and a number, its rank, such that no class holds more elements of the set.
Its reason is a matroid, whose position is its ``matroid``; or a clique of conflicts (``is_clique``); or
a size or a matroid that binds just its one ``color``, which is ``None`` for the other two kinds.

Beside its matroids, a problem may have ``conflicts``, as pairs (x, y) with x < y; ``lists``;
``sizes``, one for each color; a demand for ``equal`` classes; and matroids ``by_color``, which bind
one color each. Sizes and matroids by color always come with lists. ``problem.room(c, X)`` is the
most elements of X that the size and the matroids of the color c allow it. ``problem.proviso()``
returns the words for the further constraints, such as " from these lists".

Each kind of proof has its subclass, whose check has two parts. ``_faults`` checks all that needs no
search, above all that the rank constraints hold. ``_faults_by_search`` then repeats the search, if
the proof rests on one. Most searches use only those rank constraints and no matroid, and such a
search is written as ``_search_faults``, which a certificate can also call on the proofs nested in
its own.

A *fault* is a sentence that says what is wrong with a proof. A check is a generator of faults, and is
run only up to its first. So each test in it may rely on those before it.
"""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from itertools import chain, combinations
from math import inf
from typing import Any

from sage.rings.infinity import Infinity
from sage.rings.integer import Integer

from ...adapters import Adapter
from ...core.basics.monitor import Monitor, OutOfTime
from ...core.model import proofs
from ...core.model.instance import COLORING
from ...display.tables import Lines
from ...problem.constraints import with_matroids
from ...problem.problem import Problem, misreading
from ...support.arguments import as_seconds
from ...support.labels import at_least, brief, counted
from ...support.progress import stage_bar
from ...support.sets import ElementSet
from ..errors import SearchLimitError
from ..exporting import Evidence, ExportableResult
from .minimal import proof_within, shrink

#: The class that presents each kind of proof. Each subclass enters itself as it is defined.
_CLASS_OF_PROOF: dict[type, type[Certificate]] = {}


class Certificate(ExportableResult):
    """
    The proof of a lower bound on the number of colors.

    It comes from :meth:`Coloring.certificate` or from a :class:`NotColorableError`.

    EXAMPLES::

        sage: proof = color(matroids.CompleteGraphic(5)).certificate(); proof
        Dense set of 10 elements with rank 4 in matroid 1: at least 3 colors are needed
        sage: proof.lower_bound(), proof.verify()
        (3, True)
    """

    _stored_as = "Certificate"
    #: What the certificate answers: a question about a coloring, a packing or an arrangement.
    _question = COLORING
    _proof: proofs.Proof

    def __init_subclass__(cls, proof: type | None = None) -> None:
        """Record that the new subclass presents the core's proofs of the class ``proof``."""
        super().__init_subclass__()
        if proof is not None:
            _CLASS_OF_PROOF[proof] = cls

    def __init__(self, problem: Problem, proof: proofs.Proof) -> None:
        self._problem = problem
        self._proof = proof

    def __call__(self) -> Certificate:
        """Return the certificate itself, so that ``error.certificate()`` works as for a coloring."""
        return self

    def explain(self) -> str:
        """
        Return what it proves, and the argument.

        EXAMPLES::

            sage: color(matroids.Uniform(2, 5)).certificate().explain()
            Dense set of 5 elements with rank 2 in matroid 1: at least 3 colors are needed.
            A class holds at most 2 of these 5 elements, so 2 classes hold at most 4.
        """
        return Lines(f"{self}.\n{self._argument()}")

    def lower_bound(self) -> Any:
        """
        Return the number of colors proved necessary; ``+Infinity`` if the lists allow none.

        EXAMPLES::

            sage: color(matroids.Uniform(2, 5)).certificate().lower_bound()
            3
        """
        return Infinity if self._proof.bound == inf else Integer(self._proof.bound)

    def elements(self) -> Any:
        """
        Return the set of the elements that the proof is about.

        EXAMPLES::

            sage: color(matroids.Uniform(2, 5)).certificate().elements()
            {0, 1, 2, 3, 4}
            sage: M = Matroid(graphs.LollipopGraph(5, 3))
            sage: sorted(M.groundset() - color(M).certificate().elements())
            [(4, 5), (5, 6), (6, 7)]
        """
        return ElementSet(self._problem.ground.labels(self._numbers()))

    def verify(self, *matroids: Any) -> bool:
        """
        Check the proof, and return ``True`` or raise a ``ValueError`` that says what is wrong.

        Ranks are asked of the matroids themselves. Clauses are solved again by the SAT solver Glucose,
        which is not the one that found the proof.

        INPUT:

        - ``matroids`` -- the matroids to check it against, in any order (default: its own)

        EXAMPLES::

            sage: color(matroids.Uniform(2, 5)).certificate().verify(matroids.Uniform(3, 5))
            Traceback (most recent call last):
            ...
            ValueError: the certificate fails: {0, 1, 2, 3, 4} does not have rank 2 in any of the matroids
        """
        # Any matroids that were passed take the place of the problem's own. Too few of them do no
        # harm: what is impossible under some of the matroids is impossible under all.
        problem = with_matroids(self._problem, matroids)
        # The problem records the loops of each matroid by color, and proofs take for granted that they
        # cannot get that color. This asks those matroids whether the elements really are loops.
        false_loop_faults = problem.loop_faults()
        faults = chain(false_loop_faults, self._faults(problem), self._faults_by_search(problem))
        fault = next(faults, None)
        if fault is not None:
            raise ValueError(f"the certificate fails: {fault}")
        return True

    def minimal(self, time_limit: Any = None, *, progress: bool | None = None) -> Certificate:
        """
        Return a certificate of the same claim, from whose :meth:`elements` none can be dropped.

        It is minimal, and need not be a smallest. If ``time_limit`` passes first,
        :class:`SearchLimitError` is raised, whose ``best`` is the smallest certificate so far.

        EXAMPLES::

            sage: color(matroids.Uniform(2, 8)).certificate().minimal()
            Dense set of 7 elements with rank 2 in matroid 1: at least 4 colors are needed
        """
        self._problem.matroids()  # which raises an error if a loaded certificate lacks them
        seconds = None if time_limit is None else as_seconds(time_limit)
        smallest = self
        with stage_bar(progress) as bar:  # a progress bar, on which the monitor reports
            try:
                # Each smaller proof is checked against the user's matroids, though a search is not
                # repeated. A fault is then the package's own, which ``misreading`` says in its error.
                for smallest in self._smaller(Monitor(seconds, bar.show)):
                    fault = next(smallest._faults(self._problem), None)
                    if fault is not None:
                        raise misreading(fault)
            except OutOfTime as stop:
                reason = stop.args[0] if stop.args else "the time limit was reached"
                size = counted(len(smallest._numbers()), "element")
                raise SearchLimitError(
                    f"no minimal certificate was found, because {reason}; "
                    f"the smallest so far has {size}",
                    smallest,
                    self._proof.bound,
                ) from None
        return smallest

    def plot(self, view: str | None = None, *, certificate: bool = True, **options: Any) -> Any:
        """
        Return a picture of the instance, in which :meth:`elements` stand out, with the argument.

        A proof by search is first shrunk for a few seconds, and its sets are then listed.

        The input is that of :meth:`Coloring.plot`.

        EXAMPLES::

            sage: color(Matroid(graphs.LollipopGraph(5, 3))).certificate().plot()
            Graphics object consisting of ... graphics primitives
        """
        return self._picture(view, certificate, options)

    # What each kind of certificate has to say for itself.

    def _subject(self) -> str:
        """Return the words for what the proof consists of, such as "Dense set of 5 elements"."""
        raise NotImplementedError

    def _argument(self) -> str:
        """Return the whole sentences that say why the claim follows."""
        raise NotImplementedError

    def _numbers(self) -> Sequence[int]:
        """Return the numbers of the elements that the proof is about."""
        raise NotImplementedError

    def _faults(self, problem: Problem) -> Iterator[str]:
        """Yield what is wrong with the part of the proof that can be checked without a search.

        ``problem`` is the certificate's own, or one with the matroids that were passed to ``verify``.
        """
        raise NotImplementedError

    # What a kind of certificate may do in its own way.

    def _faults_by_search(self, problem: Problem) -> Iterator[str]:
        """Yield what is wrong with the part of the proof that takes a search, after ``_faults``.

        Only a search that asks the matroids of ``problem`` has to override this.
        """
        return self._search_faults()

    def _search_faults(self) -> Iterator[str]:
        """Yield the faults of a search that rests only on the rank constraints of the proof.

        ``_faults`` has checked those, so the search needs no matroid. By default there is no search.
        """
        return iter(())

    def _smaller(self, monitor: Monitor) -> Iterator[Certificate]:
        """Yield ever smaller certificates of the claim. The last, or else this one, is minimal."""
        return self._smaller_for(self._proof.bound, monitor)

    def _smaller_for(self, bound: float, monitor: Monitor) -> Iterator[Certificate]:
        """Yield certificates that ``bound`` colors are needed, on ever fewer of the elements.

        ``proof_within`` solves the problem again on some elements alone, and returns a proof of any
        kind that those need so many colors, or ``None``. Then the whole ground set needs as many.
        ``shrink`` tries it on ever smaller subsets, and yields each success, until no single
        element can be dropped.
        """

        def certificate_within(numbers: Sequence[int]) -> Certificate | None:
            proof = proof_within(self._problem, numbers, bound, monitor)
            return None if proof is None else certificate(self._problem, proof)

        return shrink(self._numbers(), certificate_within, lambda found: found._numbers())

    def _picture(self, view: str | None, marks: bool, options: dict[str, Any]) -> Any:
        """Return the picture for ``plot``, in which the elements of the proof are the one class.

        With ``marks`` they are also highlighted, and the whole argument (``in_full``) is written
        below. The proof that is shown is then ``_cause()``, which may be a smaller one of the same
        claim. ``picture`` takes each class as its key, its name and its elements.
        """
        from ..picture import picture

        shown = self._cause() if marks else self
        classes = [(0, "in the proof", shown._numbers())]
        marked_proof = (lambda: shown) if marks else None
        return picture(self._problem, classes, marked_proof, view, options, in_full=True)

    def _cause(self) -> Certificate:
        """Return the certificate that a picture highlights: this one, or a smaller one."""
        return self

    def _caption(self) -> str:
        """Return what a picture calls the highlighted elements, for the middle of a sentence."""
        subject = self._subject()
        return subject[0].lower() + subject[1:]

    def _reasons(self) -> list[tuple[str, Sequence[int]]]:
        """Return the sets on which the argument rests, each with a name, to be listed in a picture."""
        return []

    def _constraint_name(self, constraint: proofs.RankConstraint) -> str:
        """Return the words that stand before the elements of a rank constraint in a picture.

        They name its color or its matroid. They name neither for a clique, or if the problem has
        one matroid and no conflicts, so that the reason is plain.
        """
        problem = self._problem
        name = f"at most {constraint.rank} of"
        if constraint.color is not None:
            return f"{problem.color_name(constraint.color)}: {name}"
        is_only_reason = problem.matroid_count() == 1 and not problem.conflicts
        if constraint.is_clique or is_only_reason:
            return name
        return f"matroid {constraint.matroid + 1}: {name}"

    def _repr_(self) -> str:
        """Return the subject and the claim. A bound that no coloring can meet is said as a "no".

        That is an infinite bound, or one above the number of classes that sizes, equal classes or
        matroids by color allow. Any other is said as "at least so many colors are needed".
        """
        problem = self._problem
        bound = self._proof.bound
        count_is_capped = problem.sizes is not None or problem.equal or problem.by_color
        if bound == inf or (count_is_capped and bound > most_classes(problem)):
            claim = "there is no coloring"
        else:
            claim = at_least(int(bound))
        return f"{self._subject()}: {claim}{problem.proviso()}"

    def __eq__(self, other: Any) -> bool:
        return type(self) is type(other) and self._key() == other._key()

    def _key(self) -> Any:
        """Return what equal certificates share: the question and the proof, as plain data."""
        return self._problem.claim(), proofs.to_data(self._proof)

    def __hash__(self) -> int:
        return hash((self._problem.ground.elements, self._proof.bound))

    def _evidence(self) -> Evidence:
        return Evidence(self._problem, None, self._proof)

    def _data(self) -> dict[str, Any]:
        """Return the stored form, which ``_from_data`` reads."""
        return {"problem": self._problem.data(), "proof": proofs.to_data(self._proof)}

    @classmethod
    def _from_data(cls, data: dict[str, Any]) -> Certificate:
        """Return the certificate with this stored form. The kind of its proof selects its class."""
        return certificate(Problem.from_data(data["problem"]), proofs.from_data(data["proof"]))


def certificate(problem: Problem, proof: proofs.Proof) -> Certificate:
    """Return the certificate that presents this proof about the problem. It is not checked here."""
    return _CLASS_OF_PROOF[type(proof)](problem, proof)


def most_classes(problem: Problem) -> int:
    """Return a number of classes that no coloring exceeds. A lower bound above it means "no".

    ``most_colors`` is the number of sizes, or else of the colors in the palette, or else of the
    elements. A precoloring alone makes no palette, and so caps nothing.
    Equal classes are also no more than the elements, or than ``equal.classes`` if the user has
    asked for that number.
    """
    most = problem.most_colors()
    if problem.equal is not None:
        most = min(most, len(problem.ground))
        if problem.equal.classes:
            most = min(most, problem.equal.classes)
    return most


def elements_of(constraints: Iterable[proofs.RankConstraint]) -> set[int]:
    """Return the elements that are in any of the rank constraints."""
    return {x for constraint in constraints for x in constraint.elements}


def labelled_constraints(
    problem: Problem, constraints: Iterable[proofs.RankConstraint]
) -> list[tuple[Any, Integer]]:
    """Return each rank constraint as the user sees it: a set of labels, and a rank."""
    return [
        (ElementSet(problem.ground.labels(constraint.elements)), Integer(constraint.rank))
        for constraint in constraints
    ]


def loops_among(problem: Problem, numbers: Iterable[int]) -> set[int]:
    """Return those of the elements that are loops in some matroid, by the matroids' own ranks."""
    adapters = problem.matroids()
    return {x for x in numbers if any(problem.rank(adapter, [x]) == 0 for adapter in adapters)}


def matroids_from(problem: Problem, first: int) -> list[Adapter]:
    """Return all the matroids, beginning at the position ``first`` and going round.

    A proof names a matroid by its position, but ``verify`` may get the matroids in any order. So a
    check tries the named one first, and then the others.
    """
    adapters = problem.matroids()
    return [*adapters[first:], *adapters[:first]]


def subset_faults(problem: Problem, numbers: Sequence[int]) -> Iterator[str]:
    """Yield a fault unless these are the numbers of different elements."""
    are_elements = not numbers or (min(numbers) >= 0 and max(numbers) < len(problem.ground))
    are_different = len(set(numbers)) == len(numbers)
    if not (are_elements and are_different):
        yield "a set of it is no subset of the ground set"


def constraint_faults(
    problem: Problem,
    constraints: Sequence[proofs.RankConstraint],
    least_rank: int = 1,
    may_bind_one_color: bool = False,
) -> Iterator[str]:
    """Yield a fault unless each of the rank constraints holds, and has at least ``least_rank``.

    Proofs about colorings divide by ranks, and so need the default 1. A caller that allows loops
    passes 0.

    ``may_bind_one_color`` says that the caller applies a constraint with a ``color`` to that color
    alone. If the colors are named by lists, such a constraint holds if the color has no more room
    in the set than the rank. In every other case it has to follow from a matroid that binds all
    colors, and so holds for every class.

    A constraint without a color holds if it has the rank 1 and any two of its elements conflict,
    where it claims to be a clique, and otherwise if some matroid gives its elements at most that
    rank.
    """
    conflicts = set(problem.conflicts)
    tells_colors_apart = may_bind_one_color and problem.lists is not None
    for constraint in constraints:
        elements, rank = constraint.elements, constraint.rank
        yield from subset_faults(problem, elements)
        if rank < least_rank:
            yield f"a set of it has the rank {rank}"
        elif constraint.color is not None:
            if not tells_colors_apart or problem.room(constraint.color, elements) > rank:
                yield from _rank_faults(problem, elements, rank, likely_matroid=0)
        elif constraint.is_clique:
            if rank != 1 or not conflicts.issuperset(combinations(sorted(elements), 2)):
                yield "it uses a conflict that was not given"
        else:
            yield from _rank_faults(problem, elements, rank, constraint.matroid)


def _rank_faults(
    problem: Problem, elements: Sequence[int], rank: int, likely_matroid: int
) -> Iterator[str]:
    """Yield a fault unless the elements have at most this rank in some matroid.

    Any one matroid will do, since a class is independent in all of them.
    """
    adapters = matroids_from(problem, likely_matroid)
    if all(problem.rank(adapter, elements) > rank for adapter in adapters):
        labels = brief(problem.ground.labels(elements))
        yield f"{labels} does not have rank {rank} in any of the matroids"

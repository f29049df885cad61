"""What all certificates share."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from itertools import chain, combinations
from math import inf
from typing import Any

from sage.rings.infinity import Infinity
from sage.rings.integer import Integer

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
from ..base import Result
from ..errors import SearchLimitError
from .minimal import proof_within, shrink

_CLASSES: dict[type, type[Certificate]] = {}


class Certificate(Result):
    """
    The proof of a lower bound on the number of colors.

    It comes from :meth:`Coloring.certificate` or from a :class:`NotColorableError`.

    EXAMPLES::

        sage: proof = color(matroids.CompleteGraphic(5)).certificate(); proof
        Dense set of 10 elements with rank 4 in matroid 1: at least 3 colors are needed
        sage: proof.lower_bound(), proof.verify()
        (3, True)
    """

    _stored_as, _question = "Certificate", COLORING

    def __init_subclass__(cls, proof: type | None = None) -> None:
        """A subclass names the kind of the core's proofs that it presents."""
        super().__init_subclass__()
        if proof is not None:
            _CLASSES[proof] = cls

    def __init__(self, problem: Problem, proof: Any) -> None:
        self._problem, self._proof = problem, proof

    def __call__(self) -> Certificate:
        """So that ``error.certificate()`` is spelt like ``coloring.certificate()``."""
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

    def _argument(self) -> str:
        """Why the claim follows, in whole sentences."""
        raise NotImplementedError

    def _constraint_name(self, matroid: int, rank: int) -> str:
        """For a picture. It says whose limit it is, unless there is just one matroid."""
        if matroid == proofs.CONFLICT:
            return f"at most {rank} of"
        if (c := proofs.color_of_index(matroid)) is not None:
            return f"{self._problem.color_name(c)}: at most {rank} of"
        is_alone = self._problem.matroid_count() == 1 and not self._problem.conflicts
        return f"at most {rank} of" if is_alone else f"matroid {matroid + 1}: at most {rank} of"

    def _reasons(self) -> list[tuple[str, Sequence[int]]]:
        """Named sets on which the argument rests, for a picture."""
        return []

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

        Ranks are asked of the matroids themselves, and clauses are solved again by Glucose.

        INPUT:

        - ``matroids`` -- the matroids to check it against, in any order (default: its own)

        EXAMPLES::

            sage: color(matroids.Uniform(2, 5)).certificate().verify(matroids.Uniform(3, 5))
            Traceback (most recent call last):
            ...
            ValueError: the certificate fails: {0, 1, 2, 3, 4} does not have rank 2 in any of the matroids
        """
        problem = with_matroids(self._problem, matroids)
        for fault in chain(
            problem.loop_faults(), self._faults(problem), self._faults_by_search(problem)
        ):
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
        self._problem.matroids()
        smallest = self
        with stage_bar(progress) as bar:
            monitor = Monitor(None if time_limit is None else as_seconds(time_limit), bar.show)
            try:
                for smallest in self._smaller(monitor):
                    for fault in smallest._faults(self._problem):
                        raise misreading(fault)
            except OutOfTime as reason:
                raise SearchLimitError(
                    f"no minimal certificate was found, because {reason.args[0] if reason.args else 'the time limit was reached'}; "
                    f"the smallest so far has {counted(len(smallest._numbers()), 'element')}",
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

    def _picture(self, view: str | None, marks: bool, options: dict[str, Any]) -> Any:
        from ..picture import picture

        shown = self._cause() if marks else self
        inside = [(0, "in the proof", shown._numbers())]
        return picture(
            self._problem, inside, (lambda: shown) if marks else None, view, options, True
        )

    def _cause(self) -> Certificate:
        """What a picture highlights."""
        return self

    def _caption(self) -> str:
        subject = self._subject()
        return subject[0].lower() + subject[1:]

    def _smaller(self, monitor: Monitor) -> Iterator[Certificate]:
        """Ever smaller certificates of the claim. The last is minimal."""
        return self._smaller_for(self._proof.bound, monitor)

    def _smaller_for(self, bound: float, monitor: Monitor) -> Iterator[Certificate]:
        problem = self._problem

        def refuted(numbers: Sequence[int]) -> Certificate | None:
            proof = proof_within(problem, numbers, bound, monitor)
            return None if proof is None else certificate(problem, proof)

        return shrink(self._numbers(), refuted, lambda found: found._numbers())

    def _numbers(self) -> Sequence[int]:
        numbers: Sequence[int] = self._proof.elements
        return numbers

    def _faults(self, problem: Problem) -> Iterator[str]:
        """What ``verify`` finds wrong without a solver; only the first is meaningful."""
        raise NotImplementedError

    def _faults_by_search(self, problem: Problem) -> Iterator[str]:
        """What is wrong with the part of the proof that takes a search."""
        return self._search_faults()

    def _search_faults(self) -> Iterator[str]:
        """The same, where the search needs only the limits that ``_faults`` has checked."""
        return iter(())

    def _subject(self) -> str:
        raise NotImplementedError

    def _repr_(self) -> str:
        bound = self._proof.bound
        is_limited = (
            self._problem.sizes is not None or self._problem.equal or self._problem.by_color
        )
        if bound == inf or (is_limited and bound > most_classes(self._problem)):
            return f"{self._subject()}: there is no coloring{self._problem.proviso()}"
        return f"{self._subject()}: {at_least(bound)}{self._problem.proviso()}"

    def __eq__(self, other: Any) -> bool:
        return type(self) is type(other) and self._key() == other._key()

    def _key(self) -> Any:
        return self._problem.claim(), proofs.to_data(self._proof)

    def __hash__(self) -> int:
        return hash((self._problem.ground.elements, self._proof.bound))

    def _data(self) -> dict[str, Any]:
        return {"problem": self._problem.data(), "proof": proofs.to_data(self._proof)}

    @classmethod
    def _from_data(cls, data: dict[str, Any]) -> Certificate:
        return certificate(Problem.from_data(data["problem"]), proofs.from_data(data["proof"]))


def most_classes(problem: Problem) -> int:
    """A lower bound above this says that there is no coloring."""
    given = problem.equal and problem.equal.classes
    most = problem.most_colors()
    return min(most, given or most, len(problem.ground)) if problem.equal else most


def subset_faults(problem: Problem, numbers: Sequence[int]) -> Iterator[str]:
    inside = not numbers or (min(numbers) >= 0 and max(numbers) < len(problem.ground))
    if not inside or len(set(numbers)) != len(numbers):
        yield "a set of it is no subset of the ground set"


def constraint_faults(
    problem: Problem,
    constraints: Sequence[proofs.RankConstraint],
    least: int = 1,
    may_be_own: bool = False,
) -> Iterator[str]:
    """``least`` is the smallest rank that a limit may have.

    Only an argument that tells the colors apart may use a limit that binds one of them.
    """
    adjacent = set(problem.conflicts)
    for constraint in constraints:
        yield from subset_faults(problem, constraint.elements)
        if constraint.rank < least:
            yield f"a set of it has the rank {constraint.rank}"
        elif (c := proofs.color_of_index(constraint.matroid)) is not None:
            if (
                not may_be_own
                or problem.lists is None
                or problem.room(c, constraint.elements) > constraint.rank
            ):
                yield from _rank_faults(problem, constraint._replace(matroid=0))
        elif constraint.matroid != proofs.CONFLICT:
            yield from _rank_faults(problem, constraint)
        elif constraint.rank != 1 or not adjacent.issuperset(
            combinations(sorted(constraint.elements), 2)
        ):
            yield "it uses a conflict that was not given"


def _rank_faults(problem: Problem, constraint: proofs.RankConstraint) -> Iterator[str]:
    """Any one matroid will do, so they may be given in any order."""
    adapters = problem.matroids()
    likely_first = [*adapters[constraint.matroid :], *adapters[: constraint.matroid]]
    if all(problem.rank(a, constraint.elements) > constraint.rank for a in likely_first):
        yield (
            f"{brief(problem.ground.labels(constraint.elements))} "
            f"does not have rank {constraint.rank} in any of the matroids"
        )


def certificate(problem: Problem, proof: Any) -> Certificate:
    return _CLASSES[type(proof)](problem, proof)

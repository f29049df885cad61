"""What all certificates share.

A *certificate* presents one of the core's *proofs*, which is plain data with a ``bound``: it puts the
proof into words, shrinks it and draws it. It has no check of its own. ``derivations`` turns the proof
into steps, and the checker of one instance follows those.

A certificate also holds the ``Problem``, which has the user's ground set, matroids and further
constraints. A proof names the elements by their *numbers* 0, 1, ..., and the user sees their *labels*. A
problem that was loaded from a file may lack its matroids, and ``problem.matroids()`` then raises an error.

A *rank constraint* is a set and a number, its rank, such that no class holds more elements of the set.
Its reason is a matroid, whose position is its ``matroid``; or a clique of conflicts (``is_clique``); or
a size or a matroid that binds just its one ``color``, which is ``None`` for the other two kinds.

Beside its matroids, a problem may have ``conflicts``, ``lists``, ``sizes``, a demand for ``equal``
classes, and matroids ``by_color``. ``problem.proviso()`` returns the words for those, such as " from these
lists".
"""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from itertools import islice
from math import inf
from typing import Any

from sage.rings.infinity import Infinity
from sage.rings.integer import Integer

from ...core.basics.monitor import Monitor, OutOfTime
from ...core.model import proofs
from ...core.model.instance import COLORING
from ...display.tables import Lines, latex_paragraph
from ...problem.constraints import with_matroids
from ...problem.problem import Problem, misreading
from ...support.arguments import as_seconds
from ...support.labels import at_least, counted, set_text
from ...support.progress import stage_bar
from ...support.sets import ElementSet
from ..errors import SearchLimitError
from ..exporting import Evidence, ExportableResult
from .minimal import proof_within, shrink

#: ``explain`` gives a proof in full only if it is within these limits, which make about a page.
_MAX_ELEMENTS_IN_FULL = 120
_MAX_LINES_IN_FULL = 60
_MAX_CHARACTERS_IN_FULL = 4000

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
        Return what it proves, and the argument. A short proof is given in full, as ``latex`` does too.

        EXAMPLES::

            sage: color(matroids.Uniform(2, 5)).certificate().explain()
            Dense set of 5 elements with rank 2 in matroid 1: at least 3 colors are needed.
            A class holds at most 2 of these 5 elements, so 2 classes hold at most 4.
            The elements: {0, 1, 2, 3, 4}
        """
        lines = self._details_if_short()
        if lines is None:
            lines = ["The proof is too long to print here. export() writes all of it."]
        return Lines("\n".join([self._outline(), *lines]))

    def _outline(self) -> str:
        """Return two lines: what it proves, and the argument without the sets that it is about."""
        return f"{self}.\n{self._argument()}"

    def _details_if_short(self) -> list[str] | None:
        """Return the lines of ``_details``, or ``None`` if they would fill more than a page."""
        if len(self._numbers()) > _MAX_ELEMENTS_IN_FULL:
            return None
        lines = list(islice(self._details(), _MAX_LINES_IN_FULL + 1))
        is_short = (
            len(lines) <= _MAX_LINES_IN_FULL and sum(map(len, lines)) <= _MAX_CHARACTERS_IN_FULL
        )
        return lines if is_short else None

    def _latex_(self) -> str:
        return latex_paragraph(*self.explain().splitlines())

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

        It runs the checker that :meth:`export` writes, and asks the matroids themselves for the ranks.
        A proof by search is found once more, and each of its steps is checked.

        INPUT:

        - ``matroids`` -- the matroids to check it against, in any order (default: its own)

        EXAMPLES::

            sage: color(matroids.Uniform(2, 5)).certificate().verify(matroids.Uniform(3, 5))
            Traceback (most recent call last):
            ...
            ValueError: the certificate fails: {0, 1, 2, 3, 4} does not have rank 2 in any of the matroids
        """
        from ...derivations.checking import fault_of

        # Any matroids that were passed take the place of the problem's own. Too few of them do no
        # harm: what is impossible under some of the matroids is impossible under all.
        problem = with_matroids(self._problem, matroids)
        fault = fault_of(problem, self._proof)
        if fault is not None:
            raise ValueError(f"the certificate fails: {fault}")
        return True

    def _require_no_misreading(self) -> None:
        """Raise an error if the package's own proof fails a check that takes each search on trust.

        That finds a slip in a count, and a rank that an oracle has got wrong.
        """
        from ...derivations.checking import fault_of

        fault = fault_of(self._problem, self._proof, skips_searches=True)
        if fault is not None:
            raise misreading(fault)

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
                for smallest in self._smaller(Monitor(seconds, bar.show)):
                    smallest._require_no_misreading()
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

    # What a kind of certificate may do in its own way.

    def _details(self) -> Iterator[str]:
        """Yield the lines that, with the argument, make the whole proof. By default they are its sets."""
        yield f"The elements: {self._set_text(self._numbers())}"
        for name, elements in self._reasons():
            yield f"{name} {self._set_text(elements)}"

    def _set_text(self, numbers: Iterable[int]) -> str:
        """Return the set of these elements in the user's labels, with none left out."""
        return set_text(self._problem.ground.labels(sorted(numbers)))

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

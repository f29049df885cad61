"""What a sweep yields in place of a result."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any, NoReturn

from sage.rings.integer import Integer

from ..display.tables import Lines
from ..problem.problem import Problem
from ..results.base import Result
from ..results.errors import ProvedNo

if TYPE_CHECKING:
    from ..results.certificates import Certificate


class SweepFailure(Result):
    """
    An instance of a :func:`sweep` for which the question raised an exception.

    It is false in a test. Using it as a sequence of classes raises an error that gives
    its position.

    EXAMPLES::

        sage: failure, = sweep([examples.k4_obstruction()], max_colors=2)
        sage: failure.position(), failure.is_optimal(), type(failure.error()).__name__
        (0, False, 'NotColorableError')
    """

    _stored_as = "SweepFailure"

    def __init__(self, position: int, error: Exception, problem: Problem | None = None) -> None:
        self._position = position
        self._error = error
        #: ``None`` if the instance could not be read, or if an earlier release stored the failure.
        self._known_problem = problem

    @property
    def _problem(self) -> Problem:  # type: ignore[override]
        """Return the instance that failed, which the certificate of a "no" holds too."""
        if self._known_problem is not None:
            return self._known_problem
        if isinstance(self._error, ProvedNo):
            return self._error.certificate._problem  # type: ignore[no-any-return]
        raise ValueError(f"this failure does not hold its matroids. {self}")

    def certificate(self) -> Certificate | None:
        """
        Return the proof of a "no"; ``None`` if the instance is not decided, or was bad input.

        EXAMPLES::

            sage: failure, = sweep([matroids.Uniform(1, 2)], max_colors=1)
            sage: failure.certificate()
            Dense set of 2 elements with rank 1 in matroid 1: at least 2 colors are needed
        """
        return self._error.certificate if isinstance(self._error, ProvedNo) else None

    def _proof(self) -> Certificate:
        """Return the certificate, or raise a ``ValueError`` if there is none."""
        proof = self.certificate()
        if proof is None:
            raise ValueError(f"this failure is no proved 'no', so it has no certificate. {self}")
        return proof

    def verify(self, *matroids: Any) -> bool:
        """
        Check :meth:`certificate`. Without one, this raises a ``ValueError``.

        EXAMPLES::

            sage: failure, = sweep([matroids.Uniform(1, 2)], max_colors=1)
            sage: failure.verify()
            True
        """
        return bool(self._proof().verify(*matroids))

    def explain(self) -> str:
        """
        Return what went wrong, and for a proved "no" the argument.

        EXAMPLES::

            sage: failure, = sweep([matroids.Uniform(0, 1)])
            sage: failure.explain()
            Instance 0 failed. ValueError: 0 is a loop of matroid 1, ...
            This proves nothing about the instance.
        """
        proof = self.certificate()
        if proof is None:
            return Lines(f"{self}\nThis proves nothing about the instance.")
        return Lines(f"{self}\n{proof.explain()}")

    def plot(self, *view: Any, **options: Any) -> Any:
        """
        Return the picture of :meth:`certificate`. Without one, this raises a ``ValueError``.

        EXAMPLES::

            sage: failure, = sweep([examples.k4_obstruction()], max_colors=2)
            sage: failure.plot()
            Graphics object consisting of ... graphics primitives
        """
        return self._proof().plot(*view, **options)

    def position(self) -> Integer:
        """
        Return the instance's place in the stream, from 0.

        EXAMPLES::

            sage: failure, = sweep([matroids.Uniform(1, 2)], max_colors=1)
            sage: failure.position()
            0
        """
        return Integer(self._position)

    def error(self) -> Exception:
        """
        Return the exception: a proved "no", a "not decided", or the fault of a bad input.

        EXAMPLES::

            sage: failure, = sweep([matroids.Uniform(1, 2)], max_colors=1)
            sage: failure.error().certificate.lower_bound()
            2
        """
        return self._error

    def is_optimal(self) -> bool:
        """
        Return ``False``, so that one test serves for every result of a sweep.

        EXAMPLES::

            sage: failure, = sweep([matroids.Uniform(1, 2)], max_colors=1)
            sage: failure.is_optimal()
            False
        """
        return False

    def __bool__(self) -> bool:
        return False

    def __len__(self) -> NoReturn:
        raise TypeError(f"this result of a sweep is no coloring: {self}") from self._error

    __iter__ = __len__

    def _repr_(self) -> str:
        return f"Instance {self._position} failed. {type(self._error).__name__}: {self._error}"

    def _data(self) -> dict[str, Any]:
        problem = None if self._known_problem is None else self._known_problem.data()
        return {"position": self._position, "error": self._error, "problem": problem}

    @classmethod
    def _from_data(cls, data: dict[str, Any]) -> SweepFailure:
        stored = data.get("problem")
        problem = None if stored is None else Problem.from_data(stored)
        return cls(data["position"], data["error"], problem)

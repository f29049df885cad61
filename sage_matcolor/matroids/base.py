"""What the public matroid classes share.

A matroid's *presentation* is the data that it was given by, such as parts with capacities, or a
graph. Different presentations may give the same matroid.
"""

from __future__ import annotations

from collections.abc import Hashable
from typing import Any

from sage.matroids.matroid import Matroid

from ..support.storage import Stored


class PresentedMatroid(Stored, Matroid):
    """A matroid given by capacities or by a graph. As in Sage, ``==`` compares presentations.

    A subclass sets ``_groundset``, and defines ``_rank``, ``_repr_`` and ``_presentation``. It also
    has to define these two, or else neither it nor the matroid in a result can be saved:

    - ``_stored_as`` is its name in files. No other class may have that name, and it never changes.
    - ``_data`` returns the keyword arguments from which the constructor makes the matroid again.
      If the data are anything else, the class method ``_from_data`` has to read them.

    This is a whole subclass::

        class FreeMatroid(PresentedMatroid):
            _stored_as = "FreeMatroid"

            def __init__(self, n):
                self._groundset = frozenset(range(n))

            def _rank(self, X):
                return len(X)

            def _repr_(self):
                return f"Free matroid of rank {self.size()}"

            def _presentation(self):
                return self._groundset

            def _data(self):
                return {"n": len(self._groundset)}

    A new class needs no new format version. No existing file changes its meaning, and an earlier
    release refuses a name that it does not know.
    """

    _groundset: frozenset[Hashable]

    def _presentation(self) -> Hashable:
        """Return the presentation as a hashable value, which forgets the order of the input."""
        raise NotImplementedError

    def groundset(self) -> frozenset[Hashable]:
        """
        Return the ground set.

        EXAMPLES::

            sage: CapacitatedPartitionMatroid([[1, 2], [3]]).groundset()
            frozenset({1, 2, 3})
        """
        return self._groundset

    def is_valid(self, certificate: bool = False) -> bool | tuple[bool, dict[str, Any]]:
        """
        Return ``True``: the constructor accepts only data that define a matroid.

        EXAMPLES::

            sage: CapacitatedPartitionMatroid([[1, 2], [3]]).is_valid()
            True
        """
        return (True, {}) if certificate else True

    def __eq__(self, other: Any) -> bool:
        return type(self) is type(other) and self._presentation() == other._presentation()

    def __ne__(self, other: Any) -> bool:
        # Python would inherit Sage's own comparison here, and not negate ``__eq__``.
        return not self == other

    def __hash__(self) -> int:
        return hash(self._presentation())

    def _name(self) -> str | None:
        """Return the name that the user gave with ``rename``, or ``None``.

        Sage 9.5 has no method for that. But ``repr`` shows the name, and ``_repr_`` does not.
        """
        shown = repr(self)
        return None if shown == self._repr_() else shown

    def _named(self, name: str | None) -> Any:
        """Rename the matroid unless ``name`` is ``None``, and return it."""
        if name is not None:
            self.rename(name)
        return self

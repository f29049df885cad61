"""The problem: what the user has asked, with the user's own labels and matroids.

A result keeps its problem, so that it can check, describe and store itself. Each job of a problem
has a module:

- ``description.py`` has its fields, and defines the words that the others use;
- ``for_core.py`` makes the ``Instance`` on which the algorithms work;
- ``checks.py`` checks classes against the user's own objects;
- ``words.py`` words its conditions for messages;
- ``stored.py`` has its form in files.
"""

from __future__ import annotations

from .checks import LARGE, ProblemChecks, misreading, require_no_fault, require_no_misreading
from .for_core import ProblemForCore
from .stored import ProblemStorage
from .words import ProblemWords

__all__ = ["LARGE", "Problem", "misreading", "require_no_fault", "require_no_misreading"]


class Problem(ProblemForCore, ProblemChecks, ProblemWords, ProblemStorage):
    """A ground set with its matroids, and all else that is asked of the classes. It never changes."""

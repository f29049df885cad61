"""From the user's arguments to a ``Problem``, the one description of what is asked.

Start with ``problem.py`` for what a problem is, and ``constraints.py`` for how one is read.
"""

from .stored_by_fields import ProblemByFields as Problem

# Pickles of release 0.1 name ``sage_matcolor.problem.Problem``.
__all__ = ["Problem"]

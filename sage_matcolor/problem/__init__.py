"""From the user's arguments to a ``Problem``, the one description of what is asked."""

from .problem import Problem

# Pickles of release 0.1 name ``sage_matcolor.problem.Problem``.
__all__ = ["Problem"]

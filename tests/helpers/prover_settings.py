"""Other settings for the prover, so that small statements take the ways of large ones."""

from dataclasses import replace
from unittest.mock import patch

from sage_matcolor.all_matroids.prover import settings

#: Small statements are decided before any symmetry is used. With these they are not.
IN_CASES = {"first_steps": 0, "steps_before_least": 0}


def tuned(**changes):
    return patch.object(settings, "DEFAULT", replace(settings.DEFAULT, **changes))

"""The names of a Sage session, in whichever Sage is installed, and new processes of it."""

import subprocess
import sys
from importlib.util import find_spec
from pathlib import Path
from textwrap import dedent
from types import SimpleNamespace

from helpers.fork_server import TIMEOUT, environment_for_helpers, run_in_fork

ROOT = Path(__file__).parents[2]

START = """
try:
    from sage.all import *
except ImportError:
    from passagemath_modules import *
    from passagemath_graphs import *
    from passagemath_flint import *
    from passagemath_plot import *
"""

NAMES = {}
exec(START, NAMES)
sage = SimpleNamespace(**NAMES)


def installed(module):
    return find_spec(module) is not None


def needs(module):
    import pytest  # the install test runs the README without it

    return pytest.mark.skipif(not installed(module), reason=f"{module} is not installed")


def needs_catalog():
    """For a test that lists ``AllMatroids``."""
    import pytest

    has_one = hasattr(sage.matroids, "AllMatroids") and installed("matroid_database")
    return pytest.mark.skipif(not has_one, reason="this Sage has no catalog of all matroids")


def python(code, *arguments, **environment):
    """Return the output of a new Python, which can import the tests' helpers.

    It takes seconds to start Sage there. ``forked`` is quicker, unless the test is about imports or
    about the environment.
    """
    done = subprocess.run(
        [sys.executable, "-c", dedent(code), *map(str, arguments)],
        env={**environment_for_helpers(), **environment},
        capture_output=True,
        text=True,
        timeout=TIMEOUT,
    )
    assert done.returncode == 0, done.stdout + done.stderr
    return done.stdout.strip()


def forked(code, *arguments):
    """Return the output of a process of its own, in which Sage has been started beforehand."""
    status, output, errors = run_in_fork(dedent(code), arguments)
    assert status == 0, output + errors
    return output.strip()


CAPS = """
import resource
from helpers.session import sage
from sage_matcolor import *
import scipy.optimize  # BLAS reserves memory for each core, and that is not to count
used = int(open("/proc/self/statm").read().split()[5]) * resource.getpagesize()
resource.setrlimit(resource.RLIMIT_CPU, ({seconds}, {seconds}))
resource.setrlimit(resource.RLIMIT_DATA, (used + ({megabytes} << 20),) * 2)
"""


def capped(code, *arguments, megabytes=2600, seconds=240):
    """Return the output of a new process with the package imported, and CPU time and memory capped."""
    caps = CAPS.format(megabytes=megabytes, seconds=seconds)
    return forked(caps + dedent(code), *arguments)

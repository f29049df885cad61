"""The names of a Sage session, in whichever Sage is installed, and new processes of it."""

import os
import subprocess
import sys
from importlib.util import find_spec
from pathlib import Path
from textwrap import dedent
from types import SimpleNamespace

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
    """The output of a new process, which can import the tests' helpers."""
    path = os.pathsep.join(filter(None, [str(ROOT / "tests"), os.environ.get("PYTHONPATH")]))
    done = subprocess.run(
        [sys.executable, "-c", dedent(code), *map(str, arguments)],
        env={**os.environ, "PYTHONPATH": path, **environment},
        capture_output=True,
        text=True,
        timeout=600,
    )
    assert done.returncode == 0, done.stdout + done.stderr
    return done.stdout.strip()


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
    return python(caps + dedent(code), *arguments)

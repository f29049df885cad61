"""The names of a Sage worksheet, for a modular Sage, whose kernel cannot import them itself.

SAGE_IMPORTALL=no PYTHONSTARTUP=$PWD/worksheets/modular.py jupyter lab worksheets
"""

# ruff: noqa: F401, F403
from passagemath_flint import *
from passagemath_graphs import *
from passagemath_modules import *
from passagemath_plot import *

# isort: split
from sage.repl.ipython_kernel.interact import interact
from sage.repl.ipython_kernel.widgets_sagenb import slider

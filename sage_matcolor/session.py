"""``from sage_matcolor.session import *``: the names of a Sage session, and those of this package.

A modular Sage has no ``sage.all``, so neither its prompt nor its kernel knows ``Matroid``. There
the names come from each of the distributions. What this module imports for its own use gets an
underscore, so that ``import *`` does not pass it on.
"""

# ruff: noqa: F403
from contextlib import suppress as _suppress
from importlib.util import find_spec as _find_spec

if _find_spec("sage.all") is not None:
    from sage.all import *
else:
    from passagemath_flint import *
    from passagemath_graphs import *
    from passagemath_modules import *
    from passagemath_plot import *

    with _suppress(ImportError):  # these come with the extra "everyday"
        from passagemath_groups import *
    with _suppress(ImportError):
        from passagemath_symbolics import *

with _suppress(ImportError):  # they need ipywidgets
    from sage.repl.ipython_kernel.interact import interact  # noqa: F401
    from sage.repl.ipython_kernel.widgets_sagenb import slider  # noqa: F401

# Ours come last, so that they win over any of Sage's with the same name.
from sage_matcolor import *

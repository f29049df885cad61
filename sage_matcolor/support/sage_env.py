"""Starting Sage if nobody has, and reaching the parts of it that may not be installed.

Sage is installed either *whole*, with the module ``sage.all``, or as *modular* Sage: a choice of
distributions such as ``passagemath-graphs``. Each of those has a module of its own that starts it,
such as ``sage.all__sagemath_graphs``. Importing this module starts Sage.
"""

from __future__ import annotations

import sys
from functools import cache
from importlib import import_module
from typing import Any

_ADVICE = 'or install sage-matcolor with its extra: pip install ".[passagemath]"'


def _start(distribution: str) -> None:
    """Import the module that starts this distribution, or else the one that starts a whole Sage.

    In a bare process, a submodule of Sage that is imported first can die of a circular import.
    """
    if "sage.all" in sys.modules:
        return
    try:
        import_module(f"sage.all__sagemath_{distribution}")
    except ImportError:
        import_module("sage.all")


def start_sage() -> None:
    """Start the part of Sage that has the matroids, or say how to install it."""
    try:
        _start("modules")
    except ModuleNotFoundError as error:
        raise ImportError(
            "sage_matcolor needs SageMath: install it with the pip of your Sage's Python "
            f"(`sage -pip`, or plain `pip` in a conda environment), {_ADVICE}"
        ) from error


@cache
def sage_module(name: str, distribution: str) -> Any:
    """Return the module of Sage with this name, or say how to install it.

    A modular Sage gets that module from ``passagemath-<distribution>``.
    """
    try:
        _start(distribution)
        return import_module(name)
    except ImportError as error:
        raise ImportError(
            f"this needs the package passagemath-{distribution}: install it, {_ADVICE}"
        ) from error


def graph_class() -> Any:
    """Return Sage's class ``Graph``, which is imported only now because that takes time."""
    return sage_module("sage.graphs.graph", "graphs").Graph


def digraph_class() -> Any:
    """Return Sage's class ``DiGraph``, which is imported only now because that takes time."""
    return sage_module("sage.graphs.digraph", "graphs").DiGraph


def is_sage_graph(value: object) -> bool:
    """Return whether ``value`` is a graph or a digraph of Sage.

    Nothing is imported for this: if nobody has imported the class, no object can be of it.
    """
    module = sys.modules.get("sage.graphs.generic_graph")
    return module is not None and isinstance(value, module.GenericGraph)


def is_networkx_graph(value: object) -> bool:
    """Return whether ``value`` is a graph or a digraph of NetworkX, without importing that."""
    module = sys.modules.get("networkx")
    return module is not None and isinstance(value, module.Graph)


start_sage()

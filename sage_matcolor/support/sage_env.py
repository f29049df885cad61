"""Starting Sage if nobody has, and reaching the parts of it that may not be installed."""

from __future__ import annotations

import sys
from functools import cache
from importlib import import_module
from typing import Any

_ADVICE = 'or install sage-matcolor with its extra: pip install ".[passagemath]"'


def _start(distribution: str) -> None:
    """In a bare process, a submodule of Sage imported first can die of a circular import."""
    if "sage.all" in sys.modules:
        return
    try:
        import_module(f"sage.all__sagemath_{distribution}")
    except ImportError:
        import_module("sage.all")


def start_sage() -> None:
    try:
        _start("modules")
    except ModuleNotFoundError as error:
        raise ImportError(
            "sage_matcolor needs SageMath: install it with the pip of your Sage's Python "
            f"(`sage -pip`, or plain `pip` in a conda environment), {_ADVICE}"
        ) from error


@cache
def sage_module(name: str, distribution: str) -> Any:
    """A module of Sage that modular installations get from ``passagemath-<distribution>``."""
    try:
        _start(distribution)
        return import_module(name)
    except ImportError as error:
        raise ImportError(
            f"this needs the package passagemath-{distribution}: install it, {_ADVICE}"
        ) from error


def graph_class() -> Any:
    return sage_module("sage.graphs.graph", "graphs").Graph


def is_sage_graph(value: object) -> bool:
    module = sys.modules.get("sage.graphs.generic_graph")
    return module is not None and isinstance(value, module.GenericGraph)


def is_networkx_graph(value: object) -> bool:
    module = sys.modules.get("networkx")
    return module is not None and isinstance(value, module.Graph)


start_sage()

"""
A catalog of instances. Most return a tuple of matroids, ready for ``color(*...)``. Those that need
conflicts or lists return a dict of arguments, as :func:`sweep` takes it.

Random ones depend on ``seed`` alone, and leave Sage's and Python's random state as it was.

EXAMPLES::

    sage: color(*examples.random_rota(10, seed=1))
    Coloring of 100 elements with 10 colors (optimal)
"""

from importlib import import_module
from typing import TYPE_CHECKING, Any

from ..support.signatures import tell_sage

if TYPE_CHECKING:
    from .designs import (
        affine_plane,
        complete_graph_edges,
        cyclic_latin_square,
        happy_dean,
        happy_dean_conflicts,
        latin_square,
    )
    from .obstructions import degree_two_obstruction, list_obstruction, three_k4_obstruction
    from .paths import long_path
    from .published import (
        allikvere,
        k4_obstruction,
        larson,
        oxley_j,
        paper_example_1,
        paper_example_2,
    )
    from .rota import banded_trees, random_rota, random_rota_trees, unitriangular_rota
    from .trees import (
        contracted_obstruction,
        planted_cographic,
        planted_rainbow_trees,
        planted_spanning_trees,
        rainbow_spanning_trees,
    )

__all__ = [
    "affine_plane",
    "allikvere",
    "banded_trees",
    "complete_graph_edges",
    "contracted_obstruction",
    "cyclic_latin_square",
    "degree_two_obstruction",
    "happy_dean",
    "happy_dean_conflicts",
    "k4_obstruction",
    "larson",
    "latin_square",
    "list_obstruction",
    "long_path",
    "oxley_j",
    "paper_example_1",
    "paper_example_2",
    "planted_cographic",
    "planted_rainbow_trees",
    "planted_spanning_trees",
    "rainbow_spanning_trees",
    "random_rota",
    "random_rota_trees",
    "three_k4_obstruction",
    "unitriangular_rota",
]

#: The modules that define the examples.
_MODULES = "designs", "obstructions", "paths", "published", "rota", "trees"


def __dir__() -> list[str]:
    return __all__


def __getattr__(name: str) -> Any:
    """Return the example with this name. Python calls this for a name that the module lacks.

    The example is imported only now, so that the package loads quickly.
    """
    if name in __all__:
        for module_name in _MODULES:
            module = import_module(f".{module_name}", __name__)
            if hasattr(module, name):
                example = getattr(module, name)
                tell_sage([example])  # so that Sage's help shows its arguments rightly
                globals()[name] = example  # Python then finds it without this function
                return example
    raise AttributeError(f"module {__name__!r} has no attribute {name!r}")

"""The modules of earlier releases that have moved. Imports and pickles that name them still work."""

from __future__ import annotations

import sys
from importlib import import_module
from importlib.machinery import ModuleSpec
from types import ModuleType
from typing import Any

from .all_matroids import conjectures

#: Each former module, with the modules that hold its names today.
_MOVED = {
    "certificates": ["results.certificates"],
    "coloring": ["results.coloring"],
    "core.augmenting": ["core.polynomial.augmenting"],
    "core.universal": [],
    "core.universal.conditions": ["all_matroids.prover.conditions"],
    "errors": ["results.errors"],
    "grid": ["results.grid"],
    "labels": ["support.labels"],
    "partitions": ["questions.basis_partitions"],
    "matroids.conditions": ["all_matroids.language.conditions"],
    "matroids.other_unknowns": ["all_matroids.language.other_unknowns"],
    "matroids.paths": ["all_matroids.language.paths"],
    "matroids.ranks": ["all_matroids.language.ranks"],
    "matroids.unknown": ["all_matroids.language.unknown"],
    "questions.all_matroids": ["all_matroids.calls"],
    "results.verdict": ["all_matroids.verdicts.verdict"],
    "reduction": ["questions.partition_reduction"],
    "rota": ["questions.rota"],
    "solving": ["questions.color"],
    "steps": ["results.step", "questions.steps"],
}
#: The classes that pickles name and that have new names. That of a condition from ``has_path`` does.
_RENAMED = {"core.universal.conditions": {"Path": "PathGate"}}


class _Finder:
    """It comes last among Python's finders, so it is asked only for modules that do not exist."""

    def find_spec(self, name: str, path: Any, target: Any = None) -> ModuleSpec | None:
        package, _, former = name.partition(".")
        if package != __package__ or former not in _MOVED:
            return None
        is_folder = any(other.startswith(f"{former}.") for other in _MOVED)
        return ModuleSpec(name, self, is_package=is_folder)  # type: ignore[arg-type]

    def create_module(self, spec: ModuleSpec) -> None:
        return None

    def exec_module(self, module: ModuleType) -> None:
        """Fill the former module with the names of the modules that have taken its place."""
        _, _, former = module.__name__.partition(".")
        for home in _MOVED[former]:
            names = vars(import_module(f".{home}", __package__))
            vars(module).update({k: v for k, v in names.items() if not k.startswith("__")})
        for old_name, new_name in _RENAMED.get(former, {}).items():
            setattr(module, old_name, getattr(module, new_name))


sys.meta_path.append(_Finder())
# This public module has two paths, as ``os.path`` has.
sys.modules[f"{__package__}.conjectures"] = conjectures

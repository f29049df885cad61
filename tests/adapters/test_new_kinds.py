"""What somebody relies on who adds a kind of matroid."""

import inspect
import pkgutil
import re
import textwrap
from importlib import import_module
from pathlib import Path

from helpers.brute_force import subsets
from helpers.random_matroids import AbstractMatroid
from helpers.session import needs, sage

from sage_matcolor import adapters, color
from sage_matcolor.adapters import Adapter, adapt, definitions
from sage_matcolor.core.oracles.base import Matroid as Oracle
from sage_matcolor.core.oracles.partition import Partition
from sage_matcolor.matroids.base import PresentedMatroid
from sage_matcolor.matroids.internal import Pullback
from sage_matcolor.support import storage

# isort: split
from sage import matroids as sage_matroids


def names_of_subclasses(cls):
    return {cls.__name__}.union(*map(names_of_subclasses, cls.__subclasses__()))


@needs("sage.matroids.gammoid")
def test_the_tables_name_real_classes():
    """A misspelt name gives no error. The class would only be slow, or not be stored."""
    for module in pkgutil.iter_modules(sage_matroids.__path__):
        if module.name.endswith(("_matroid", "gammoid")):
            import_module(f"sage.matroids.{module.name}")
    real_names = names_of_subclasses(AbstractMatroid)
    assert set(adapters._adapter_by_class_name()) <= real_names
    assert set(definitions._WRITER_BY_CLASS_NAME) <= real_names


class OneOfEachResidue(AbstractMatroid):
    """A set of the numbers 0..6 is independent if they differ modulo 3."""

    def groundset(self):
        return frozenset(range(7))

    def _rank(self, X):
        return len({x % 3 for x in X})


class ResidueAdapter(Adapter):
    def core(self, labels):
        assert len(set(labels)) == len(labels), "this adapter has not said that it takes repeats"
        return Partition([[x for x, e in enumerate(labels) if e % 3 == r] for r in range(3)])


def test_an_adapter_needs_only_a_core_and_an_entry_in_the_table(monkeypatch):
    monkeypatch.setattr(OneOfEachResidue, "__module__", "sage_matcolor.matroids.residues")
    monkeypatch.setitem(adapters._adapter_by_class_name(), "OneOfEachResidue", ResidueAdapter)
    M = OneOfEachResidue()
    assert isinstance(adapt(M), ResidueAdapter)

    coloring = color(M)
    assert len(coloring) == 3 and coloring.certificate().verify()
    (loaded,) = sage.loads(sage.dumps(coloring)).matroids()
    assert all(loaded.rank(X) == M.rank(X) for X in subsets(range(7)))

    with_two_zeros = Pullback(M, {"a": 0, "b": 0, "c": 3, "d": 6, "e": 1})
    assert len(color(with_two_zeros)) == 4


def test_the_subclass_in_the_docstring_of_presented_matroid_is_saved(monkeypatch):
    monkeypatch.setattr(storage, "_CLASS_BY_KIND", dict(storage._CLASS_BY_KIND))
    example = inspect.getdoc(PresentedMatroid).split("::\n")[1].split("\n\nA new class")[0]
    names = {"PresentedMatroid": PresentedMatroid, "__name__": "sage_matcolor.matroids.free"}
    exec(textwrap.dedent(example), names)
    M = names["FreeMatroid"](4)

    (loaded,) = sage.loads(sage.dumps(color(M))).matroids()
    assert loaded == M and loaded.rank() == 4


def test_the_kinds_of_oracle_that_are_taken_are_all_listed():
    core_folder = Path(adapters.__file__).parents[1] / "core"
    sources = [path.read_text("utf-8") for path in core_folder.rglob("*.py")]
    assignment = re.compile(r'^(?:    |\s+self\.)kind = "(\w+)"(?:  #.*)?$', re.MULTILINE)
    taken = {kind for source in sources for kind in assignment.findall(source)}
    comment = inspect.getsource(Oracle).split("These are taken:")[1].split(".")[0]
    assert set(re.findall(r'"(\w+)"', comment)) == taken - {Oracle.kind}

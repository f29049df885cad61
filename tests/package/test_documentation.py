"""The examples in the docstrings, the README and the manual, and the worksheets."""

import ast
import inspect
import os
import re
import subprocess
import sys
from pathlib import Path

import pytest
from helpers import transcripts
from helpers.session import NAMES, ROOT, needs, python

import sage_matcolor
from sage_matcolor.__main__ import environment

PACKAGE = Path(sage_matcolor.__file__).parent


def docstrings():
    for path in sorted(PACKAGE.rglob("*.py")):
        source = path.read_text(encoding="utf-8")
        if "sage: " not in source:
            continue
        for node in ast.walk(ast.parse(source)):
            if isinstance(node, (ast.Module, ast.ClassDef, ast.FunctionDef)):
                text = ast.get_docstring(node) or ""
                if re.search(r"\bsage: ", text):
                    yield pytest.param(text, id=f"{path.stem}.{getattr(node, 'name', '')}")


def pages():
    for path in [ROOT / "README.md", *sorted((ROOT / "doc").glob("*.md"))]:
        text = path.read_text(encoding="utf-8")
        if "sage: " in text:
            yield pytest.param(text, id=path.name)


@pytest.mark.parametrize("text", list(docstrings()))
def test_examples(text):
    count, failures = transcripts.run(text, "example")
    assert count > 0 and not failures, failures


@pytest.mark.parametrize("text", list(pages()))
def test_each_page_runs_as_it_stands(text, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    count, failures = transcripts.run(text, "page", dict(NAMES))
    assert count > 0 and not failures and "```python" not in text, failures


def public_things():
    things = [getattr(sage_matcolor, name) for name in sage_matcolor.__all__]
    for catalog in sage_matcolor.examples, sage_matcolor.all_matroids.conjectures:
        things += [getattr(catalog, name) for name in dir(catalog)]
    classes = {cls for thing in things if isinstance(thing, type) for cls in thing.__mro__}
    ours = (vars(cls) for cls in classes if cls.__module__.startswith("sage_matcolor"))
    return things + [f for members in ours for name, f in members.items() if name[0] != "_"]


def test_every_public_name_and_method_has_an_example():
    assert [thing for thing in public_things() if "sage: " not in thing.__doc__] == []


def test_sages_help_shows_the_true_call():
    from sage.misc.sageinspect import sage_getdef

    for function in filter(inspect.isfunction, public_things()):
        parameters = inspect.signature(function).parameters.values()
        true = [re.sub(r": [^=]*?( = |$)", lambda m: m[1].strip(), str(p)) for p in parameters]
        if (spec := inspect.getfullargspec(function)).varargs and spec.kwonlyargs:
            true = [p for p in true if not p.startswith("**")]
        shown = sage_getdef(function)[1:-1].replace("*, ", "")
        assert shown == ", ".join(p for p in true if p != "self"), function


@needs("IPython")
def test_the_command_opens_a_prompt_with_every_name():
    typed = "print(color(Matroid(graphs.CompleteGraph(2^2))))\ncolor?\nColoring.plot?\nconjectures.gabow??\n"
    command = [
        sys.executable,
        "-m",
        "sage_matcolor",
        "prompt",
        "--simple-prompt",
        "--colors=nocolor",
    ]
    done = subprocess.run(command, input=typed, capture_output=True, text=True, timeout=120)
    shown = " ".join(done.stdout.split())
    assert "Coloring of 6 elements with 2 colors (optimal)" in shown, done.stdout + done.stderr
    assert re.search(r"color\( ?\*matroids[^,]*, conflicts[^,]*None, lists", shown)
    assert "M = AnyMatroid(2 * rank, rank, independent=[A, B])" in shown
    assert re.search(r"certificate[^,]*False, \*\*options", shown)


def test_no_name_of_a_sage_session_is_shadowed():
    assert "Matroid" in NAMES and NAMES.keys().isdisjoint(sage_matcolor.__all__)


#: The first gives a kernel a way back to the names that it starts with, and the second takes it.
REMEMBER_NAMES = "get_ipython().first_names = dict(globals())"
FORGET_NAMES = (
    "(lambda now, first: (now.clear(), now.update(first)))(globals(), get_ipython().first_names)"
)


@pytest.fixture(scope="module")
def kernel():
    """One SageMath kernel serves all worksheets, since most take less time than its start."""
    from jupyter_client import AsyncKernelManager
    from jupyter_core.utils import run_sync

    manager = AsyncKernelManager(kernel_name="sagemath")
    run_sync(manager.start_kernel)(env={**os.environ, **environment()})
    try:
        run_cell(REMEMBER_NAMES, manager)
        yield manager
    finally:
        run_sync(manager.shutdown_kernel)(now=True)


def run_notebook(notebook, kernel):
    import nbclient

    client = nbclient.NotebookClient(notebook, km=kernel, timeout=600, skip_cells_with_tag="none")
    client.comm_open_handlers = {}  # answering a widget can stall it: see doc/developing.md
    try:
        client.execute()
    finally:
        client.kc.stop_channels()


def run_cell(source, kernel):
    from nbformat.v4 import new_code_cell, new_notebook

    run_notebook(new_notebook(cells=[new_code_cell(source)]), kernel)


@needs("myst_nb")
def test_a_worksheet_cannot_lean_on_the_names_of_another(kernel):
    run_cell("left_over = Matroid = 1", kernel)
    run_cell(FORGET_NAMES, kernel)
    run_cell("assert 'left_over' not in globals() and callable(Matroid)", kernel)


@needs("myst_nb")
@pytest.mark.parametrize("path", sorted(ROOT.glob("worksheets/*.ipynb")), ids=lambda p: p.stem)
def test_worksheets(path, kernel):
    import nbformat

    notebook = nbformat.read(path, as_version=4)
    assert notebook.metadata.kernelspec.name == "sagemath"
    run_cell(FORGET_NAMES, kernel)
    run_notebook(notebook, kernel)
    outputs = [output for cell in notebook.cells for output in cell.get("outputs", [])]
    assert any("image/png" in output.get("data", {}) for output in outputs)
    # An exception under a slider is shown, and does not fail its cell.
    assert [output for output in outputs if output.output_type == "error"] == []
    assert [output.text for output in outputs if output.get("name") == "stderr"] == []


@needs("IPython")
def test_the_command_runs_a_script(tmp_path):
    (tmp_path / "a.sage").write_text(
        "import sys\nprint(color(matroids.Uniform(2, 2^2)), sys.argv[1:])\n"
    )
    command = [sys.executable, "-m", "sage_matcolor", "a.sage", "word"]
    done = subprocess.run(command, cwd=tmp_path, capture_output=True, text=True, timeout=120)
    assert done.stdout == "Coloring of 4 elements with 2 colors (optimal) ['word']\n", done.stderr


@needs("passagemath_symbolics")
def test_an_everyday_sage():
    code = """
        from sage_matcolor.session import *
        G = graphs.PetersenGraph()
        print(len(list(graphs.nauty_geng("4"))), G.clique_number(), G.automorphism_group().order())
        print(var("x").diff(), len(color(Matroid(graphs.WheelGraph(5))).plot(layout="planar")) > 0)
    """
    assert python(code).split() == ["11", "2", "120", "1", "True"]

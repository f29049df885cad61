"""The commands of the benchmarks, and the peers that borrow from private modules."""

import importlib
import shutil
from pathlib import Path

import pytest

pytest.importorskip("passagemath_graphs", reason="the benchmarks run on passagemath")

ROOT = Path(__file__).parents[2]
pytestmark = pytest.mark.skipif(not (ROOT / "benchmarks").is_dir(), reason="it needs a checkout")

#: Only the SAT solver can refute this instance.
RING = "ring of 9 cells"


@pytest.fixture
def module(monkeypatch):
    monkeypatch.syspath_prepend(ROOT)
    return lambda name: importlib.import_module(f"benchmarks.{name}")


def test_each_table_has_cases_and_no_two_share_a_name(module):
    tables = module("tables")
    names = [case.name for case in tables.cases_in(tables.TABLES)]
    assert len(set(names)) == len(names)
    assert {name.split(":")[0] for name in names} == set(tables.TABLES)


def test_stages_tells_the_stage_that_decides_from_one_that_never_runs(module, tmp_path, capsys):
    words = ["stages", "SatForCells", "TwoMatroids", "--match", RING, "--cache", str(tmp_path)]
    module("__main__").main(words)
    needed, unused = capsys.readouterr().out.splitlines()
    assert needed.startswith("- SatForCells:") and "needed by methods: a ring of 9 cells" in needed
    assert unused == "- TwoMatroids: no need found in 0 of the 0 decided cases that use it"


def test_settings_tries_the_cases_that_read_a_setting(module, tmp_path, capsys):
    words = ["settings", "budgets_for_wanted", "penalty_rise", "--match", RING]
    module("__main__").main([*words, "--cache", str(tmp_path)])
    read, unread = capsys.readouterr().out.splitlines()
    assert "0 of the 0" in unread and "0 of the 0" not in read


def test_each_setting_that_can_be_switched_off_exists(module):
    internals = module("ablation.internals")
    for name, neutral in internals.NEUTRAL_SETTINGS.items():
        assert getattr(internals.settings.DEFAULT, name) != neutral


def test_compare_runs_the_other_checkout_and_names_what_is_worse(module, tmp_path, capsys):
    shutil.copytree(ROOT / "sage_matcolor", tmp_path / "sage_matcolor")
    with (tmp_path / "sage_matcolor" / "__init__.py").open("a") as file:
        file.write("\ndef arrange(*given, **options):\n    raise KeyError('broken')\n")
    with pytest.raises(SystemExit):
        module("__main__").main(["compare", str(tmp_path), "methods", "--match", RING])
    assert "the old version raises KeyError('broken')" in capsys.readouterr().out


def test_compare_complains_only_of_what_is_clearly_worse(module):
    compare = module("compare")

    def complaint(old_seconds, new_seconds, is_decided=True):
        old = compare.Run(old_seconds, True)
        return compare.complaint([old], [compare.Run(new_seconds, is_decided)])

    assert complaint(1, 1.2) == complaint(0.01, 0.09) == ""
    assert complaint(1, 1.3) == "slower"
    assert complaint(1, 1, is_decided=False) == "undecided"


def test_the_peers_solve_small_instances(module):
    assert (
        module("peers.sat_coloring")
        .textbook_coloring(module("instances.lists").sudoku(2, 0))
        .result
    )
    shape = module("instances.arrangements").kahn(3, 0)
    assert module("peers.sat_arrangement").textbook_arrangement(shape).result

    contest = module("tables.objectives").FAMILIES["a Rota grid, rank 5"].build.func(3, seed=0)
    assert contest.peer().result == contest.ours().value

    statements = module("peers.sat_statements")
    assert statements.plain(lambda: statements.greene(3, 2), cap=60).result is True

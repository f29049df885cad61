"""A run can be watched through ``logging``."""

import logging
import re

import pytest
from helpers.session import ROOT, sage

from sage_matcolor import arrange, color, examples, pack
from sage_matcolor.core import schedule


@pytest.fixture
def records(caplog):
    caplog.set_level(logging.DEBUG, "sage_matcolor")
    return lambda event: [record for record in caplog.records if record.event == event]


def numbers(records):
    return [int(re.search(r"(\d+) (colors|sets)", record.getMessage())[1]) for record in records]


def test_the_gains_lead_to_the_result(records):
    coloring = color(*examples.k4_obstruction())
    found, proved = numbers(records("solution")), numbers(records("bound"))
    assert found == sorted(set(found), reverse=True) and proved == sorted(set(proved))
    assert found[-1] == proved[-1] == len(coloring) == 3
    assert records("bound")[-1].stage == "SatForColors"


def test_the_steps_come_last_with_the_busiest_stage_first(records, caplog):
    color(*examples.k4_obstruction())
    ends = records("steps")
    counts = [re.search(r": ([\d,]+) steps|no steps", record.getMessage())[1] for record in ends]
    steps = [int((count or "0").replace(",", "")) for count in counts]
    assert steps == sorted(steps, reverse=True) and steps[0] > 0
    assert caplog.records[-len(ends) :] == ends
    assert {record.stage for record in records("bound")} <= {record.stage for record in ends}


def test_an_inner_run_names_the_stage_that_it_works_for(records):
    assert len(pack(*examples.cyclic_latin_square(5))) == 5
    *inner, outer = records("solution")
    assert outer.getMessage() == "packing by coloring: found a packing of 5 sets"
    assert inner[-1].getMessage().startswith("packing by coloring > ")


def test_arrangements_and_objectives_are_logged(records):
    U = sage.matroids.Uniform(2, 3)
    arrange(U, cells="abc", lines=["ab", "bc", "ca"])
    assert records("solution")[-1].getMessage().endswith("found an arrangement")
    pack(U, count=1, costs={0: 3, 1: 4, 2: 9})
    assert records("solution")[-1].getMessage().endswith("objective is 7")
    pack(U, count=1, costs=lambda e: 10**5000 + e)
    assert records("solution")[-1].getMessage().endswith("bits")


def test_to_be_watched_changes_nothing(caplog):
    quiet = color(*examples.cyclic_latin_square(7), seed=3)
    assert not caplog.records
    caplog.set_level(logging.DEBUG, "sage_matcolor")
    assert color(*examples.cyclic_latin_square(7), seed=3).to_dict() == quiet.to_dict()


def all_stages():
    stages = set()
    for schedules in [schedule.SCHEDULES, *schedule.BY_ALGORITHM.values()]:
        for opening, rounds in schedules.values():
            stages.update(turn.stage for turn in [*opening, *(rounds() if rounds else ())])
    return stages


def test_each_stage_has_a_name_of_its_own():
    stages = all_stages()
    assert len({stage.name for stage in stages}) == len(stages) > 40


def test_the_manual_lists_just_the_stages_that_there_are():
    page = (ROOT / "doc" / "stages.md").read_text()
    listed = re.findall(r"^\| `(\w+)` \|", page, flags=re.MULTILINE)
    assert sorted(listed) == sorted(stage.__name__ for stage in all_stages())

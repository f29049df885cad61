import gc

import pytest
from helpers.gammoid_ranks import speed_up_the_ranks_of_gammoids
from hypothesis import HealthCheck, settings

collect_ignore = ["browser"]  # make test-browser names it

settings.register_profile(
    "seeded",
    derandomize=True,
    database=None,
    deadline=None,
    max_examples=40,
    suppress_health_check=list(HealthCheck),
)
settings.load_profile("seeded")

speed_up_the_ranks_of_gammoids()


def pytest_collection_finish():
    """Keep the collector from going through all of Sage's objects again and again."""
    gc.freeze()


@pytest.fixture
def small_budget(monkeypatch):
    """Let the searches give up ten times sooner, on an instance where they cannot succeed."""
    from dataclasses import replace

    from sage_matcolor.core.basics import settings

    smaller = replace(settings.DEFAULT, budget=settings.DEFAULT.budget // 10)
    monkeypatch.setattr(settings, "DEFAULT", smaller)


@pytest.fixture
def in_cases():
    from helpers.prover_settings import IN_CASES, tuned

    with tuned(**IN_CASES):
        yield

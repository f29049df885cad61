import pytest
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


@pytest.fixture
def in_cases():
    from helpers.prover_settings import IN_CASES, tuned

    with tuned(**IN_CASES):
        yield

import pytest
from helpers.gammoid_ranks import remember_the_ranks_of_gammoids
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

remember_the_ranks_of_gammoids()


@pytest.fixture
def in_cases():
    from helpers.prover_settings import IN_CASES, tuned

    with tuned(**IN_CASES):
        yield

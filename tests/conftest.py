import pytest
from hypothesis import HealthCheck, settings

from tests.support import DATA

settings.register_profile(
    "seeded",
    derandomize=True,
    deadline=None,
    database=None,
    suppress_health_check=list(HealthCheck),
)
settings.load_profile("seeded")


@pytest.fixture
def data():
    if not DATA.is_dir():
        pytest.skip("the public benchmark data is absent; set PYSCHEDULER_DATA")
    return DATA

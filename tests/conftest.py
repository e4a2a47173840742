import pytest
from hypothesis import HealthCheck, settings

from bsato_backends.dialect import BACKENDS
from bsato_backends.scripted import ScriptedEngine

settings.register_profile(
    "seeded",
    derandomize=True,
    deadline=None,
    max_examples=25,
    database=None,
    suppress_health_check=list(HealthCheck),
)
settings.load_profile("seeded")


@pytest.fixture(autouse=True)
def own_cache(tmp_path, monkeypatch):
    monkeypatch.setenv("BSATO_CACHE", str(tmp_path / "cache.sqlite"))


@pytest.fixture(params=BACKENDS)
def backend(request):
    return request.param


@pytest.fixture
def engine(backend):
    engine = ScriptedEngine(backend, lambda: None)
    yield engine
    engine.close()

import os
from pathlib import Path

import pytest
from hypothesis import settings

os.environ.setdefault("QT_QPA_PLATFORM", "offscreen")
settings.register_profile("seeded", derandomize=True, deadline=None, max_examples=50, database=None)
settings.load_profile("seeded")


@pytest.fixture(autouse=True)
def private_home(tmp_path, monkeypatch):
    monkeypatch.setenv("STORMDESK_HOME", str(tmp_path / "home"))
    monkeypatch.setenv("STORMDESK_STATION", "Car 1")
    monkeypatch.setenv("STORMDESK_OPERATOR", "Chief 1")


@pytest.fixture(scope="session")
def samples():
    """The folder of public sample data (calls/, typed/), which is not part of the project."""
    folder = os.environ.get("STORMDESK_SAMPLES")
    if not folder:
        pytest.skip("STORMDESK_SAMPLES is not set")
    return Path(folder)

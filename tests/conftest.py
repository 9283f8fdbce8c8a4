import os
from pathlib import Path

import pytest
from hypothesis import HealthCheck, settings

import exgen
from tests.support.files import ROOT

_COMMON = {"deadline": None, "database": None, "suppress_health_check": list(HealthCheck)}
settings.register_profile("quick", max_examples=150, derandomize=True, **_COMMON)
settings.register_profile("long", max_examples=50_000, derandomize=False, **_COMMON)
settings.load_profile("quick")


@pytest.fixture(autouse=True)
def _in_a_scratch_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


@pytest.fixture
def moodle_samples():
    folder = ROOT.parent / "shared" / "lms" / "moodle-samples"
    if not folder.is_dir():
        (pytest.fail if os.environ.get("CI") else pytest.skip)("../shared is absent")
    return folder


@pytest.fixture(scope="session")
def core_set(tmp_path_factory) -> Path:
    """For reading only."""
    folder = tmp_path_factory.mktemp("core") / "set"
    exgen.generate("core", variants=30, seed="tests", sheets=False, out=folder)
    return folder

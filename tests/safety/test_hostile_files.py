"""Other people's files stay harmless or are refused, each within ten seconds of CPU and 2 GB."""

import os
import subprocess
import sys
import time
from pathlib import Path

import pytest

from exgen import ExgenError
from exgen.problems.deadline import deadline
from tests.support.files import ROOT
from tests.support.hostile import REFUSED, TAKEN


@pytest.mark.parametrize(("files", "outcome"), [(TAKEN, "done"), (REFUSED, "refused")], ids=["taken", "refused"])
def test_under_a_cap_on_memory_and_time(files, outcome):
    pytest.importorskip("resource", reason="this system cannot cap a process")
    environment = os.environ | {"PYTHONPATH": str(ROOT), "OPENBLAS_NUM_THREADS": "1"}
    command = [sys.executable, "-m", "tests.support.hostile", *files]
    result = subprocess.run(command, capture_output=True, encoding="utf-8", env=environment, check=False)
    assert result.stdout.splitlines() == [f"{name}: {outcome}" for name in files], result.stderr[-2000:]
    assert "root:" not in result.stderr
    # Each attempt works in N/in/here, and must have written nothing outside it.
    assert {path.parts[1:3] for path in Path().rglob("*") if path.is_file()} == {("in", "here")}


def test_the_deadline_stops_code_that_swallows_errors():
    def stubborn():
        try:
            return sum(range(100))
        except Exception:
            return 0

    def spin():
        with deadline(0.05, ExgenError("too slow")):
            while time.monotonic() < give_up:
                stubborn()

    give_up = time.monotonic() + 60
    with pytest.raises(ExgenError, match="too slow"):
        spin()

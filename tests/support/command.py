import os
import subprocess
import sys

from tests.support.files import ROOT


def run(*arguments):
    """exgen in a process of its own, in the current folder."""
    command = [sys.executable, "-m", "exgen", *map(str, arguments)]
    return subprocess.run(
        command, capture_output=True, encoding="utf-8", env=os.environ | {"PYTHONPATH": str(ROOT)}, check=False
    )

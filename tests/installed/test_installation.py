"""exgen as a user gets it: in an environment of its own, away from the checkout."""

import subprocess
import sys
import venv
from pathlib import Path

import pytest
from lxml import etree

from tests.support.files import ROOT, rows


def wheel():
    subprocess.run([sys.executable, "-m", "build", "--outdir", "dist", ROOT], check=True)
    return next(Path("dist").glob("*.whl"))


def git_url():
    return f"git+{ROOT.as_uri()}"


@pytest.mark.parametrize("source", [wheel, git_url])
def test_the_demo_runs(source):
    venv.create("env", with_pip=True)
    subprocess.run(["env/bin/pip", "install", "--quiet", source()], check=True)
    subprocess.run(["env/bin/exgen", "demo"], check=True)
    assert len(list(Path("exgen-demo/set/students").glob("example*.pdf"))) == 30
    assert len(etree.parse("exgen-demo/moodle.xml").xpath("question[@type='cloze']")) == 7 * 30
    assert len(rows("exgen-demo/grades/grades.csv")) == 30
    for command in ("new mine", "check mine.toml", "preview mine.toml"):
        subprocess.run(["env/bin/exgen", *command.split()], check=True)

"""data/set is a format 1 set, and data/graded its marks. Every later release must pass with those files unchanged."""

import shutil
from pathlib import Path

import pytest

import exgen
from exgen.exporters import EXPORTERS
from tests.support.files import ROOT, keys, rows
from tests.support.pdf import text_of

STORED, GRADED = ROOT / "tests" / "data" / "set", ROOT / "tests" / "data" / "graded"


@pytest.mark.parametrize("name", ["grades.csv", "parts.csv"])
def test_its_answers_get_the_same_marks(name):
    exgen.grade(STORED, STORED / "answers.csv", out="grades")
    expected = rows(GRADED / name)
    assert [{column: row[column] for column in expected[0]} for row in rows(Path("grades", name))] == expected


def test_its_seed_gives_the_same_variants():
    exgen.generate(STORED, variants=3, out="again", seed="pinned", sheets=False)
    assert keys("again") == keys(STORED)


@pytest.mark.parametrize("to", EXPORTERS)
def test_it_exports(to):
    assert exgen.export(STORED, to=to, out="quiz").questions == 6


def test_it_prints_and_takes_a_late_student():
    shutil.copytree(STORED, "set")
    assert exgen.generate("set", variants=4, out="set").added == ("004",)
    assert keys(STORED).items() < keys("set").items()
    assert all(text in text_of("set/solutions/001.pdf") for text in ("TBQ-PQG2G", "6.187"))

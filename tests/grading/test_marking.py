import csv
from decimal import Decimal

import pytest
from hypothesis import given
from hypothesis import strategies as st

from exgen.grading.marking import Verdict, mark
from exgen.homework.stored import Part
from tests.support.files import ROOT

with (ROOT / "tests" / "data" / "typed-answers.tsv").open(encoding="utf-8", newline="") as stream:
    TABLE = list(csv.DictReader(stream, delimiter="\t"))


def marked(key, typed):
    """At 1 %; a zero key stands beside a largest result of 50."""
    number, unit = key.split()
    value = Decimal(number)
    half = (abs(value) or Decimal(5)) / 100
    part = Part(
        label="1a",
        quantity="N.1",
        unit=unit,
        value=value,
        low=value - half,
        high=value + half,
        tolerance=Decimal("0.01"),
        points=2,
    )
    return mark(typed, part, Decimal("0.5"))


@pytest.mark.parametrize("row", TABLE, ids=lambda row: f"{row['typed']} for {row['key']}")
def test_what_students_type(row):
    result = marked(row["key"], row["typed"])
    assert (result.verdict, result.diagnosis) == (row["verdict"], row["diagnosis"])
    assert result.score == {"correct": 2, "partial": 1}.get(row["verdict"], 0)
    assert bool(result.review) == (row["verdict"] == "unreadable" or "review" in row["why"])


@pytest.mark.parametrize(
    ("key", "typed", "verdict"),
    [
        ("-12.5 kN", "−1.25×10¹ kN", "correct"),
        ("-12.5 kN", "-125x10^-1", "correct"),
        ("-12.5 kN", "N_{1} ≈ -12.5 [kN]", "correct"),
        ("-12.5 kN", "12.5C", "correct"),
        ("-12.5 kN", "(-12.5)", "correct"),
        ("-12.5 kN", "-12 500 N", "correct"),
        ("-12.5 kN", "－１２．５", "correct"),
        ("-12.5 kN", "-12.6251", "wrong"),
        ("-12.5 kN", "-12.5 tension", "unreadable"),
        ("-12.5 kN", "-12.5 -3", "unreadable"),
        ("-12.5 kN", "-12.5 kN or 3 kN", "unreadable"),
        ("-12.5 kN", "N1 = 3, N2 = -12.5", "unreadable"),
        ("-12.5 kN", "not -12.5", "unreadable"),
        ("-12.5 kN", "1/0", "unreadable"),
        ("-12.5 kN", "2026-05-12", "unreadable"),
        ("-12.5 kN", "Compression: 12.5 kN", "correct"),
        ("12.5 kN", "Compression: 12.5", "partial"),
        ("12.5 kN", "C = 12.5", "unreadable"),
        ("12.5 kN", "T = 12.5", "correct"),
        ("12.5 kip", "12.5 k", "correct"),
        ("0.012 in", '0.012"', "correct"),
        ("5.5 mm", "1½", "wrong"),
        ("0.573 deg", "0.01 rad", "correct"),
        ("0.573 deg", "0.573°", "correct"),
    ],
)
def test_more_of_each_kind(key, typed, verdict):
    assert marked(key, typed).verdict == verdict


@pytest.mark.parametrize(
    ("key", "typed", "diagnosis"),
    [
        ("-12.5 kN", "-12.5 kip", "scale"),
        ("0.573 deg", "0.01", "scale"),
        ("0.01 rad", "0.573", "scale"),
        ("0.6 in", "0.05", "scale"),
        ("0.6 mm", "0.05", ""),
        ("0.0284 mm", "0.03", "rounding"),
        ("0.0284 mm", "0.0301", ""),
        ("14 kN", "10", ""),
    ],
)
def test_slips_of_unit_and_rounding(key, typed, diagnosis):
    assert marked(key, typed).diagnosis == diagnosis


def test_brackets_count_as_a_minus_sign_and_are_listed_for_review():
    assert marked("-12.5 kN", "(12.5)").verdict == "correct"
    assert "brackets" in marked("12.5 kN", "(12.5)").review


@given(st.text(max_size=30) | st.text("0123456789.,-+eE*^/ kNm()CT=", max_size=14))
def test_no_text_stops_the_grader_or_is_passed_over_in_silence(typed):
    result = marked("-12.5 kN", typed)
    assert result.review or result.verdict != Verdict.UNREADABLE
    assert result.score == 0 or any(character.isnumeric() for character in typed)

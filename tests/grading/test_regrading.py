from pathlib import Path

import pytest

import exgen
from tests.support.classes import moodle_report, moodle_row, right, said, slot, table
from tests.support.files import fixed_walls, rows, snapshot, write

HEADER = "student,part,score,comment\n"


@pytest.fixture
def answers(hw):
    """Ann has 5 of 6, with one answer that cannot be read."""
    return table("a.csv", [["student", *hw.ann], ["007", "see my sheet", *right(hw.ann)[1:]]])


def test_an_override_settles_the_review_and_survives_regrading(hw, answers):
    assert hw.grade(answers).scores["007"] == 5
    decided = HEADER + 'ann@example.org,1A,"0,5",Right on paper\ns3,2b,100 %,\n'
    write("out/overrides.csv", decided)
    for options in ({}, {"tolerance": "2 %"}):
        result = hw.grade(answers, **options)
        assert (result.scores, result.missing, result.overrides) == ({"007": 5.5, "s2": 0, "s3": 2}, ("s2",), 2)
    assert list(rows("out/parts.csv")[0].values()) == ["007", "1a", "see my sheet", "partial", "0.5", "1", "override"]
    assert rows("out/review.csv") == []
    assert "Right on paper" in Path("out/feedback/007.html").read_text(encoding="utf-8")
    assert Path("out/overrides.csv").read_text(encoding="utf-8") == decided


def test_a_named_file_is_remembered_and_cannot_vanish_unnoticed(hw, answers):
    mine = write("mine.csv", HEADER + "007,1a,1,\n")
    assert hw.grade(answers, overrides=mine).scores["007"] == hw.grade(answers).scores["007"] == 6
    write("out/overrides.csv", HEADER + "007,1b,0,\n")
    with pytest.raises(exgen.ExgenError, match="both here and in"):
        hw.grade(answers)
    mine.unlink()
    with pytest.raises(exgen.ExgenError, match="which is gone"):
        hw.grade(answers)
    assert "1 override that this one lacks: 007 1a" in said(hw.grade(answers, overrides="out/overrides.csv"))


def test_an_override_of_an_answer_that_has_changed_is_pointed_out(hw, answers):
    hw.grade(answers, overrides=write("mine.csv", HEADER + "007,1a,0,\n"))
    result = hw.grade(answers, write("b.csv", f"student,1a\n007,{right(hw.ann)[0]}"))
    assert "has changed, but your override still counts: 007 1a" in said(result)


def test_another_sets_overrides_are_not_applied(hw, answers):
    hw.grade(answers)
    write("out/overrides.csv", HEADER + "007,1a,1,\n")
    exgen.generate(fixed_walls(), roster=write("r.csv", "student\n007"), out="other", sheets=False)
    with pytest.raises(exgen.ExgenError, match="another set's marks"):
        exgen.grade("other", write("b.csv", "student,1a\n007,1"), out="out")


@pytest.mark.parametrize(
    ("row", "says"),
    [
        ("nobody,1a,1,", 'line 2: there is no student "nobody"'),
        ("007,3a,1,", 'no part "3a"'),
        ("007,1a,,forgot", "not a number"),
        ("007,1a,2-Jan,", "turned it into a date"),
        ("007,1a,1.5,", "from 0 to 1 points"),
        ("007,1a,-1,", "out of range"),
        ("007,1a,1,\n7,1A,0,", "line 3: line 2 also marks"),
    ],
)
def test_a_bad_override_stops_the_run_and_changes_nothing(hw, answers, row, says):
    hw.grade(answers)
    write("out/overrides.csv", HEADER + row)
    before = snapshot("out")
    with pytest.raises(exgen.ExgenError, match=says):
        hw.grade(answers)
    assert snapshot("out") == before


def test_overrides_cannot_lie_where_an_output_goes(hw, answers):
    Path("out").mkdir()
    with pytest.raises(exgen.ExgenError, match="would change"):
        hw.grade(answers, overrides=write("out/review.csv", HEADER))


@pytest.mark.parametrize(
    ("tolerance", "verdicts"),
    [
        (None, ["wrong", "correct"]),
        ("2%", ["correct", "correct"]),
        (0.0199, ["wrong", "correct"]),
        ("0.1 %", ["wrong", "correct"]),
    ],
)
def test_another_tolerance_scales_the_band_except_a_parts_own(tolerance, verdicts):
    """The keys are 20 and -30 kN. The answers are off by exactly 2 % and 4 %."""
    template = fixed_walls(('"N.2"]', '{ quantity = "N.2", tolerance = "4 %" }]'))
    exgen.generate(template, variants=1, out="set", sheets=False)
    before = snapshot("set")
    result = exgen.grade("set", write("a.csv", "student,1a,1b\n1,20.4,-31.2"), out="out", tolerance=tolerance)
    assert [row["verdict"] for row in rows("out/parts.csv")] == verdicts
    assert ("stricter" in said(result)) == (tolerance == "0.1 %")
    assert snapshot("set") == before


@pytest.mark.parametrize("tolerance", ["2", "wide", "0 %", "2 kN"])
def test_a_tolerance_that_is_none(hw, answers, tolerance):
    with pytest.raises(exgen.ExgenError, match=r"^--tolerance: "):
        hw.grade(answers, tolerance=tolerance)


def test_no_page_is_left_from_an_earlier_run_and_the_teachers_files_stay(hw, answers):
    hw.grade(moodle_report(moodle_row("guest@example.org", "6.00", slot(hw.ann, 1), slot(hw.ann, 2))))
    assert Path("out/feedback/guest@example.org.html").is_file()
    write("out/feedback/mine.html", "")
    hw.grade(answers)
    assert {path.stem for path in Path("out/feedback").iterdir()} == {"007", "s2", "s3", "mine"}


def test_the_same_answers_give_the_same_bytes(hw, answers):
    hw.grade(answers, out="one")
    hw.grade(answers, out="two")
    hw.grade(answers, out="two")
    assert snapshot("one") == snapshot("two")


def test_leaving_out_the_last_runs_rules_is_pointed_out_once(hw, answers):
    def reminders(**options):
        return [warning for warning in hw.grade(answers, **options).warnings if "the last run had" in warning]

    assert reminders(tolerance="3 %", attempts="best") == reminders(tolerance=0.025, attempts="best") == []
    assert reminders() == [
        "the last run had --tolerance 2.5% --attempts best and this one does not, so marks may have changed"
    ]
    assert reminders() == []

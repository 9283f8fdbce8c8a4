"""Reports and tables together, and rows or columns that could cost someone their marks unnoticed."""

import pytest

import exgen
from tests.support.classes import moodle_report, moodle_row, right, said, slot, small_set, table
from tests.support.files import rows, write

ANN, BO = "ann@example.org", "bo@example.org"


def garbled(key, problem=1):
    return slot(key, problem, ["see above", *right(key, f"{problem}b")])


@pytest.mark.parametrize("student", [ANN, "new@example.org"])
@pytest.mark.parametrize("labels", [["1a"], ["1a", "1b"]])
def test_a_retyped_answer_is_marked_on_the_variant_that_the_quiz_drew(hw, student, labels):
    report = moodle_report(moodle_row(student, "5.00", garbled(hw.cy), slot(hw.bo, 2)))
    retyped = table("fix.csv", [["student", *labels], [student, *right(hw.cy, *labels)]])
    assert max(hw.grade(report).scores.values()) == 5
    assert max(hw.grade(report, retyped).scores.values()) == 6
    assert rows("out/review.csv") == []


def test_a_correction_finds_the_attempt_that_it_is_for(hw):
    report = moodle_report(
        moodle_row(ANN, "5.00", garbled(hw.cy), slot(hw.bo, 2), started="1 December 2026  1:00 PM"),
        moodle_row(ANN, "0.00", slot(hw.bo, 1, ["1", "2"]), slot(hw.cy, 2, ["1", "2"])),
    )
    retyped = table("fix.csv", [["student", "1a"], ["007", *right(hw.cy, "1a")]])
    assert hw.grade(report, retyped, attempts="best").scores["007"] == 6


def test_a_sheet_after_a_quiz_is_still_marked_as_the_sheet(hw):
    report = moodle_report(moodle_row(ANN, "4.00", slot(hw.cy, 1, ["1", "2"]), slot(hw.bo, 2)))
    assert hw.grade(report, table("a.csv", [["student", "1a"], ["007", *right(hw.ann, "1a")]])).scores["007"] == 5
    hw.grade(report, table("a.csv", [["student", "1a"], ["007", 777]]))
    assert f"marked on {hw.cy['1a']['variant']}" in rows("out/review.csv")[0]["reason"]


@pytest.mark.parametrize("labels", [["1a", "1b"], ["1a", "1b", "2a", "2b"]])
def test_one_late_paper_does_not_raise_the_maximum_for_those_who_took_the_quiz(hw, labels):
    report = moodle_report(moodle_row(ANN, "6.00", slot(hw.ann, 1)), slots=1)
    result = hw.grade(report, table("late.csv", [["student", *labels], ["s2", *right(hw.bo, *labels)]]))
    assert (result.scores, result.maximum) == ({"007": 2, "s2": 2, "s3": 0}, 2)
    assert ("also for those who answered it in a table: s2" in said(result)) == ("2a" in labels)


def test_a_problem_done_on_paper_beside_the_quiz_counts_and_is_pointed_out(hw):
    report = moodle_report(*(moodle_row(email, "6.00", slot(hw.ann, 1)) for email in (ANN, BO)), slots=1)
    result = hw.grade(report, table("a.csv", [["student", "2a", "2b"], ["007", *right(hw.ann, "2a", "2b")]]))
    assert (result.scores, result.maximum) == ({"007": 6, "s2": 2, "s3": 0}, 6)
    assert "counts for everyone, because 1 of its 2 students" in said(result)


def test_two_downloads_of_a_report_count_by_date_in_either_order(hw):
    poor = moodle_row(ANN, "2.00", slot(hw.ann, 1), slot(hw.ann, 2, ["", ""]), started="1 December 2026  1:00 PM")
    old = moodle_report(poor, name="old.csv")
    new = moodle_report(poor, moodle_row(ANN, "6.00", slot(hw.bo, 1), slot(hw.bo, 2)), name="new.csv")
    for files in ((old, new), (new, old)):
        assert [hw.grade(*files, attempts=policy).scores["007"] for policy in ("first", "last")] == [2, 6]


@pytest.mark.parametrize(("heading", "cell"), [("email", ANN), ("name", "Example, Ann")])
def test_a_mistyped_id_does_not_replace_another_students_work(hw, heading, cell):
    answers = table("a.csv", [["student", heading, "1a"], ["s2", "", 1], ["s2", cell, 2]])
    with pytest.raises(exgen.ExgenError, match=f'line 3: this row is taken for s2, but "{cell}" is 007'):
        hw.grade(answers)


def test_headings_as_a_form_gives_them(hw):
    answers = table("a.csv", [["student", "Problem 1a", "1-b", "N1 (2a)", "2_b in kN"], ["007", *right(hw.ann)]])
    assert hw.grade(answers).scores["007"] == 6


def test_numbers_that_were_not_read_are_reported_if_a_part_has_no_column(hw):
    lines = [["Timestamp", "student", "1a", "second force"], ["2026-12-01 10:00", "007", *right(hw.ann, "1a", "1b")]]
    assert 'no column is headed 1b, 2a, 2b, and the numbers under "second force" were' in said(
        hw.grade(table("a.csv", lines))
    )


@pytest.mark.parametrize("heading", ["1a in N", "1a / N", "1a, MN", "N1 (1a) [N]"])
def test_another_unit_in_a_heading_is_refused(hw, heading):
    with pytest.raises(exgen.ExgenError, match="but the sheet asks for kN"):
        hw.grade(table("a.csv", [["student", heading], ["007", 1]]))


def test_a_column_of_units_belongs_to_the_answers(hw):
    lines = [["007", "1a", *right(hw.ann, "1a", factor=1000), "N"], ["s2", "1a", *right(hw.bo, "1a"), "N"]]
    assert hw.grade(table("a.csv", [["student", "part", "answer", "unit"], *lines])).scores == {
        "007": 1,
        "s2": 0,
        "s3": 0,
    }


def test_a_decimal_comma_that_pushes_only_a_blank_off_the_row(hw):
    with pytest.raises(exgen.ExgenError, match="line 3: the row has 5 cells"):
        hw.grade(write("a.csv", "student,1a,1b,2a\ns2,1,2,3\n007,12,5,-7.25,\n"))
    assert hw.grade(write("a.csv", "student,1a,1b,2a\ns2,1,2,3,\n007,12,5,-7.25,\n")).missing == ("s3",)


def test_the_gradebook_joins_a_roster_of_numbers_to_a_report_of_emails():
    key = small_set(".", roster="student\n007\n008")["007"]
    book = write("book.csv", f"First name,Last name,ID number,Email address,Quiz: HW (Real)\nAnn,Example,007,{ANN},-\n")
    report = moodle_report(moodle_row(ANN, "6.00", slot(key, 1), slot(key, 2)))
    assert rows(exgen.grade("set", report, out="out", gradebook=book).gradebook)[0]["Quiz: HW (Real)"] == "6"


def test_a_tolerance_as_teachers_type_it(hw):
    answers = table("a.csv", [["student", "1a"], ["007", 1]])
    assert hw.grade(answers, tolerance="1,5%").tolerance == 0.015
    with pytest.raises(exgen.ExgenError, match='means 200 %\n  Fix: Write "2 %"'):
        hw.grade(answers, tolerance="2")

from pathlib import Path

import pytest
import xlsxwriter

import exgen
from tests.support.classes import moodle_report, moodle_row, right, said, slot, small_set, table
from tests.support.files import rows, write

# Ann has 6 of 6 and Bo 2 of 6. Cy sent nothing. {} is where a mark goes.
CANVAS = (
    "Student,ID,SIS User ID,SIS Login ID,Section,Essay (11),Homework 1 (12),Current Score\n"
    ",,,,,Manual Posting,Manual Posting,\n"
    "    Points Possible,,,,,5.00,30.00,(read only)\n"
    '"Example, Ann",51,007,ann,A,4.00,{},80.00\n'
    '"Sample,  Bo",52,s2,bo,"A\nand B",EX,{},\n'
    '"Model, Cy",53,s3,cy,A,,,\n'
    '"Student, Test",7,,x,A,,,\n'
)
BLACKBOARD = (
    '"Last Name"\t"First Name"\t"Username"\t"Student ID"\t"Total [Total Pts: up to 100 Score] |1"\t'
    '"HW [Total Pts: 100 Score] |123456"\r\n'
    '"Exämple"\t"Ann ""A"""\t"ann"\t"007"\t""\t"{}"\r\n'
    '"=Sample"\t"Bo"\t"bo"\t"s2"\t""\t"{}"\r\n'
    '"Model"\t"Cy"\t"cy"\t"s3"\t""\t""\r\n'
)
BRIGHTSPACE = (
    "OrgDefinedId,Username,HW Points Grade <Numeric MaxPoints:12 Weight:5>,HW Scheme Symbol,End-of-Line Indicator\r\n"
    "#007,#ann,{},,#\r\n#s2,#bo,{},,#\r\n#s3,#cy,3,,#"
)
MOODLE = (
    'Vorname;Nachname;ID-Nummer;E-Mail-Adresse;"Test: HA (Punkte)";"Kurs gesamt (Punkte)";"Zuletzt geladen"\n'
    "Änn;Example;;ANN@example.org;{};1,50;1797741509\nBo;Sample;;bo@example.org;{};2,25;1797741509\n"
)


@pytest.fixture
def fill(hw):
    answers = table("a.csv", [["student", *hw.ann], ["007", *right(hw.ann)], ["s2", *right(hw.bo, "1a", "1b"), "", ""]])
    return lambda gradebook, **options: hw.grade(answers, gradebook=gradebook, **options)


@pytest.mark.parametrize(
    ("name", "text", "encoding", "options", "marks"),
    [
        ("canvas.csv", CANVAS, "utf-8", {}, ("30", "10")),
        ("canvas.csv", CANVAS, "utf-8-sig", {"column": "homework 1"}, ("30", "10")),
        ("canvas.csv", CANVAS.replace("Points Possible", "Mögliche Punkte"), "utf-8", {}, ("30", "10")),
        ("blackboard.xls", BLACKBOARD, "utf-16", {}, ("100", "33.33")),
        ("blackboard.csv", BLACKBOARD.replace("\t", ","), "utf-8-sig", {}, ("100", "33.33")),
        ("brightspace.csv", BRIGHTSPACE, "utf-8", {}, ("12", "4")),
        ("moodle.csv", MOODLE, "cp1252", {"out_of": 10}, ("10", "3,33")),
        ("moodle.csv", MOODLE, "utf-8", {}, ("6", "2")),
        (
            "mine.csv",
            "login,Marks\n007,{}\ns2,{}\n",
            "utf-8",
            {"column": "Marks", "out_of": 0.666666},
            ("0.666666", "0.2222"),
        ),
    ],
)
def test_the_marks_go_in_and_no_other_byte_changes(fill, name, text, encoding, options, marks):
    original = text.format("", "").encode(encoding)
    Path(name).write_bytes(original)
    result = fill(name, **options)
    assert result.gradebook == Path("out", f"gradebook-filled{Path(name).suffix}")
    assert result.gradebook.read_bytes() == text.format(*marks).encode(encoding)
    assert Path(name).read_bytes() == original


def test_what_was_replaced_excused_or_left_is_listed(fill):
    result = fill(write("g.csv", CANVAS.format("12.00", "EX")))
    assert result.gradebook.read_text(encoding="utf-8") == CANVAS.format("30", "EX")
    for text in ("replaced the mark of 1 student: 007", "excuse of 1 student: s2", "for 2 students: s3, 7"):
        assert text in said(result)


def test_a_short_row_is_lengthened_and_a_student_without_a_row_is_listed(fill):
    result = fill(write("g.csv", "student,x,Marks\n007\n"), column="Marks")
    assert result.gradebook.read_text(encoding="utf-8") == "student,x,Marks\n007,,6\n"
    assert "no row for 1 student: s2" in said(result)


def test_a_workbook_comes_back_as_csv(fill):
    with xlsxwriter.Workbook("g.xlsx") as book:
        sheet = book.add_worksheet()
        for line, cells in enumerate([("ID number", "Quiz: HW (Real)", "Course total (Real)"), ("007", "-", 1.5)]):
            sheet.write_row(line, 0, cells)
    assert list(rows(fill("g.xlsx").gradebook)[0].values()) == ["007", "6", "1.5"]


def test_moodles_own_download_takes_the_quizs_maximum(moodle_samples):
    key = small_set(".", roster=1)["001"]
    report = moodle_report(moodle_row("bjorn@example.org", "1.67", slot(key, 1), slot(key, 2)))
    report.write_bytes(report.read_bytes().replace(b"Grade/6.00", b"Grade/10.00"))
    download = moodle_samples / "gradebook_export.csv"
    result = exgen.grade("set", report, out="out", gradebook=download)
    assert result.gradebook.read_bytes() == download.read_bytes().replace(b"org,1.67,", b"org,10,")


@pytest.mark.parametrize(
    ("text", "options", "says"),
    [
        (CANVAS.replace("Homework 1", "HW"), {}, 'Name one with --column: "Essay", "HW"'),
        (CANVAS, {"column": "Homework 2"}, 'no column "Homework 2"'),
        (CANVAS.replace("Essay", "Homework 10"), {"column": "Homework"}, "several columns could be"),
        (CANVAS, {"column": "ID"}, "says who the students are"),
        (CANVAS.replace("30.00", "0"), {}, "worth 0 points"),
        (CANVAS.replace("s3", "s2"), {}, "are both s2"),
        (CANVAS, {"out_of": float("nan")}, "cannot be out of"),
        ("Email address,Course total (Real)\nann@example.org,1", {}, "no column for marks"),
        ("Email address,HW (Percentage)\nann@example.org,1", {}, "no column for marks"),
        ("Email address,HW (Real)\nother@example.org,1", {}, "none of its students"),
    ],
)
def test_a_doubtful_column_or_course_is_an_error_and_nothing_is_written(fill, text, options, says):
    with pytest.raises(exgen.ExgenError) as caught:
        fill(write("g.csv", text.format("", "")), **options)
    assert says in str(caught.value)
    assert not Path("out").exists()


def test_the_teachers_file_is_never_the_output_and_an_old_copy_does_not_linger(fill):
    filled = fill(write("g.csv", CANVAS.format("", ""))).gradebook
    with pytest.raises(exgen.ExgenError, match="would change"):
        fill(filled)
    assert "removed" in said(fill(None))
    assert not filled.exists()

from pathlib import Path

import pytest
import xlsxwriter

import exgen
from exgen.homework.listings import sheet_file
from exgen.homework.roster import Student, read_roster
from tests.support.files import rows, write

EXAMPLE = [("007", "Zoë Example"), ("s2", "Example, Jr.")]
TEXT = 'student,name\n007,Zoë Example\ns2,"Example, Jr."\n'


def listed(path):
    return [(student.id, student.name) for student in read_roster(Path(path))[0]]


@pytest.mark.parametrize(
    "content",
    [
        TEXT.encode(),
        TEXT.encode("utf-8-sig"),
        f"```csv\n{TEXT}```\n".encode(),
        "Clàss lïst ".encode() + b"\xff\n" + TEXT.encode(),
        TEXT.replace("007", "007\0").encode(),
        TEXT.encode("utf-16"),
        TEXT.encode("utf-16-be"),
        TEXT.encode("cp1252"),
        TEXT.replace("\n", "\r").encode(),
        ("Class list, example\n\n" + TEXT + ",\n\n").encode(),
        "sep=;\n Student ID ;Full name\n007;Zoë Example\ns2;Example, Jr.".encode(),
        "NAME\tLogin\nZoë  Example\t007\nExample, Jr.\ts2\n".encode(),
    ],
)
def test_the_ways_that_a_roster_is_saved(content):
    Path("r.csv").write_bytes(content)
    assert listed("r.csv") == EXAMPLE


def test_a_workbook_whatever_its_extension():
    with xlsxwriter.Workbook("r.csv") as book:
        sheet = book.add_worksheet()
        for line, cells in enumerate([("Example class",), (), ("student", "name"), *EXAMPLE, (1234, "Number")]):
            sheet.write_row(line, 1, cells)
    assert listed("r.csv") == [*EXAMPLE, ("1234", "Number")]


def test_moodles_participants_list_works_as_it_stands(moodle_samples):
    result = exgen.generate("stepped-bar", roster=moodle_samples / "participants.csv", out="set")
    names = {row["student"]: row["name"] for row in rows("set/answers.csv")}
    assert len(names) == 8
    assert (names["bjorn@example.org"], names["cleo@example.org"]) == ("Björn Müller", "Cleo O'Neil, Jr.")
    assert all(Path(f"set/students/{student}.pdf").is_file() for student in result.students)


def test_an_id_column_with_a_hole_gives_way_to_the_email(moodle_samples):
    assert listed(moodle_samples / "gradebook_export.csv")[0] == ("ada@example.org", "Ada Archer")


@pytest.mark.parametrize(
    "text",
    [
        "Student,ID,SIS User ID,SIS Login ID,Section\n  Points Possible,,,,\nAn Example,51,s1,ex,A\n",
        "OrgDefinedId,Last Name,First Name,End-of-Line Indicator\n#s1,Example,An,#\n",
        '"Last Name","First Name","Username","Student ID"\n"Example","An","ex","s1"\n',
    ],
    ids=["Canvas", "Brightspace", "Blackboard"],
)
def test_gradebook_downloads(text):
    assert listed(write("r.csv", text)) == [("s1", "An Example")]


@pytest.mark.parametrize(
    ("text", "says"),
    [
        ("", "empty"),
        ("name\nAn Example\n", "no header row"),
        ("student,name\n", "0 students"),
        ("student,name\ns1,A\n,B\n", "line 3: this row has no student id"),
        ("student,name\ns1,A\nS1,B\n", 'line 3: "S1" is also the id on line 2'),
        ("student,name\ns1,Example, An\n", "line 2: the row has 3 cells"),
        ('student,name\ns1,"An\ns2,Other\n', "line 2"),
        ("student\n1.23457E+11\n", "rounded"),
    ],
)
def test_a_bad_roster(text, says):
    with pytest.raises(exgen.ExgenError, match=r"^r\.csv") as caught:
        listed(write("r.csv", text))
    assert says in str(caught.value)


def test_every_id_gets_a_file_of_its_own_inside_the_folder():
    ids = ["../x", "..", "a/b", "a_b", "a\\b", "CON", "nul.txt", "all", "ALL.x", "é", "x" * 300, "a:b"]
    files = [Path(sheet_file(Student(identifier))) for identifier in ids]
    assert {file.parent for file in files} == {Path("students")}
    assert len({file.name.casefold() for file in files}) == len(ids)
    assert not {file.name.casefold().split(".")[0] for file in files} & {"all", "con", "nul", ""}

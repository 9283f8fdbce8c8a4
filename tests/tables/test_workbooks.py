import zipfile
from datetime import date, datetime
from pathlib import Path

import pytest
import xlsxwriter

import exgen
from exgen.homework.roster import read_roster
from exgen.tables.dates import looks_like_date, moment
from tests.support.classes import said
from tests.support.files import fixed_walls, rows, write

ODF = " ".join(
    f'xmlns:{name}="urn:oasis:names:tc:opendocument:xmlns:{name}:1.0"' for name in ("office", "table", "text")
)


def cell(text="", repeated=1):
    start = f'<table:table-cell table:number-columns-repeated="{repeated}"'
    return f'{start} office:value-type="string"><text:p>{text}</text:p></table:table-cell>' if text else f"{start}/>"


def row(*cells, repeated=1):
    return f'<table:table-row table:number-rows-repeated="{repeated}">{"".join(cells)}</table:table-row>'


def ods(*lines):
    with zipfile.ZipFile("r.ods", "w", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr("mimetype", "application/vnd.oasis.opendocument.spreadsheet")
        archive.writestr("META-INF/manifest.xml", "<manifest/>")
        sheet = f'<table:table table:name="A">{row(cell("student"))}{"".join(lines)}</table:table>'
        body = f"<office:body><office:spreadsheet>{sheet}</office:spreadsheet></office:body>"
        archive.writestr("content.xml", f"<office:document-content {ODF}>{body}</office:document-content>")
    return Path("r.ods")


def xlsx(fill):
    with xlsxwriter.Workbook("r.xlsx") as book:
        sheet = book.add_worksheet()
        sheet.write_column(0, 0, ["student", "s1"])
        fill(book, sheet)
    return Path("r.xlsx")


def padded():
    path = xlsx(lambda *_: None)
    with zipfile.ZipFile(path, "a", zipfile.ZIP_DEFLATED, compresslevel=1) as archive:
        archive.writestr("xl/padding.xml", b" " * 101 * 2**20)
    return path


def hidden_twin(book, _):
    twin = book.add_worksheet()
    twin.write_column(0, 0, ["student", "old"])
    twin.hide()


@pytest.mark.parametrize(
    "make",
    [
        lambda: ods(row(cell("s1"), cell(repeated=16383)), row(cell(repeated=16384), repeated=1048574)),
        lambda: xlsx(lambda book, sheet: sheet.write_blank("XFD1048576", None, book.add_format({"bold": True}))),
        lambda: xlsx(hidden_twin),
    ],
    ids=["empty to the end of an ODS", "a far cell with only a format", "a hidden sheet"],
)
def test_ordinary_workbooks_pass(make):
    assert [student.id for student in read_roster(make())[0]] == ["s1"]


@pytest.mark.parametrize(
    ("make", "says"),
    [
        (lambda: xlsx(lambda _, sheet: sheet.write("XFD1048576", 1)), "spans 17,179,869,184 cells"),
        (lambda: ods(row(cell("x", 16384), repeated=1048575)), "spans"),
        (lambda: ods(row(cell(), repeated=10**9), row(cell("x"))), "spans"),
        (lambda: ods(row(cell("x" * 10_000), repeated=100_000)), "more than 100 MB"),
        (lambda: xlsx(lambda _, sheet: sheet.write_column(2, 0, ["x" * 32_000] * 4000)), "more than 100 MB"),
        (padded, "more than 100 MB"),
        (lambda: ods("<a/>" * 3_000_001), "far more cells"),
        (lambda: ods("<unclosed>"), "not a workbook that can be read"),
    ],
)
def test_a_small_file_that_would_fill_the_memory_is_refused(make, says):
    with pytest.raises(exgen.ExgenError, match=says):
        read_roster(make())


@pytest.mark.parametrize(
    "text",
    [
        "12-May",
        "May-12",
        "12. Mai",
        "02-janv.",
        "Dez 75",
        "12.05.2026",
        "1/2/2026",
        "2026-05-12",
        "5月12日",
        "12:30:00",
    ],
)
def test_numbers_as_spreadsheets_turn_them_into_dates(text):
    assert looks_like_date(text)


@pytest.mark.parametrize("text", ["12.5", "1/2", "-25/2", "1.234.567", "12 MPa", "12 mm", "3 deg", "1e-3", "12 (C)"])
def test_numbers_that_are_no_dates(text):
    assert not looks_like_date(text)


def test_moments():
    texts = ["2 May 2026 12:05 AM", "Saturday, 2 May 2026, 12:05 PM", "2026-05-02 13:05:09 UTC", "02/05/2026 13:05"]
    times = [datetime(2026, 5, 2, *clock) for clock in ((0, 5), (12, 5), (13, 5, 9))]
    assert [moment(text) for text in texts] == [*times, None]


def dated(book, sheet):
    sheet.write_row(0, 1, ["1a", "1b"])
    sheet.write_datetime(1, 1, date(2026, 1, 20), book.add_format({"num_format": "d-mmm"}))
    sheet.write(1, 2, -30)


@pytest.mark.parametrize(
    "make",
    [
        lambda: xlsx(dated),
        *(lambda text=text: write("a.csv", f"student,1a,1b\ns1,{text},-30") for text in ("20-Jan", 46042)),
    ],
)
def test_an_answer_that_became_a_date_is_named_as_such(make):
    """20.1 would have been right. Day 46042 is 20 January 2026."""
    exgen.generate(fixed_walls(), roster=write("r.csv", "student\ns1"), out="set", sheets=False)
    result = exgen.grade("set", make(), out="out")
    assert result.scores == {"s1": 1}
    assert "turned 1 answer into a date" in said(result)
    assert "into a date" in rows("out/review.csv")[0]["reason"]


def test_an_id_that_became_a_date_is_pointed_out():
    assert "turned ids into dates (3-Mar)" in read_roster(write("r.csv", "student\n3-Mar\n3-44"))[1][0]

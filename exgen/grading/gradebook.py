"""The teacher's own download from an LMS's gradebook, with one column filled in."""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path

from exgen.errors import ExgenError, counted, listing, located
from exgen.files.text import read_bytes
from exgen.grading.gradebook_columns import Column, choose_column
from exgen.grading.identities import check_one_person, recognise
from exgen.grading.scripts import Script
from exgen.homework.roster import Directory, Student
from exgen.tables.editing import with_column
from exgen.tables.people import Person, is_personal, names_a_person, people, with_known_headings
from exgen.tables.reading import Table, number_in, read_table
from exgen.tables.writing import csv_bytes
from exgen.units.typed import is_blank

_WANTED = "Give the gradebook as the LMS made it, with its column of ids, logins or emails."
_EXCUSED = ("ex", "excused", "exempt")


@dataclass(frozen=True)
class Request:
    """`column` and `out_of` are the teacher's word, where the file leaves them open."""

    path: Path
    column: str | None = None
    out_of: float | None = None


@dataclass(frozen=True)
class Filled:
    name: str
    content: bytes
    summary: str
    warnings: tuple[str, ...]


def fill_gradebook(request: Request, scripts: Sequence[Script], title: str) -> Filled:
    """The cells of students who sent nothing, or are excused, stay as they are."""
    path, points = request.path, scripts[0].maximum
    table = read_table(path, lambda cells: names_a_person(cells) or _is_moodles(cells), _WANTED)
    with located(file=path):
        persons = people(table if names_a_person(table.header) else with_known_headings(table, ("first", "last")))
        column = choose_column(table, request.column, title)
        if is_personal(column.heading):
            raise ExgenError(f'the column "{column.heading}" says who the students are', "Name a column for marks.")
        rows = _rows(persons, scripts)
        out_of, warnings = _scale(request, column, scripts, points)
    old = {student: person.row.cells[column.index] for student, person in rows.items()}
    excused = [script for script in scripts if script.sent and old.get(script.student, "").casefold() in _EXCUSED]
    mark = "," if _has_decimal_commas(table) else "."
    new = {
        script.student: _cell(script.score / points * out_of, out_of).replace(".", mark)
        for script in scripts
        if script.sent and old.get(script.student, "ex").casefold() not in _EXCUSED
    }
    changed = [s for s, cell in new.items() if not is_blank(old[s]) and number_in(old[s]) != number_in(cell)]
    notes = (
        ("replaced the mark of", [student.id for student in changed]),
        ("kept the excuse of", [script.student.id for script in excused]),
        ("found no row for", [script.student.id for script in scripts if script.sent and script.student not in rows]),
        ("had no answers, and changed nothing, for", _untouched(persons, rows, scripts)),
    )
    warnings += (f"gradebook: {what} {counted(len(ids), 'student')}: {listing(ids, 30)}" for what, ids in notes if ids)
    cells = {rows[student].row.line: cell for student, cell in new.items()}
    summary = f'{counted(len(cells), "mark")} in "{column.heading}", out of {out_of:g}'
    if not table.encoding:
        warnings.append(f"gradebook: {path.name} is a workbook, and the copy is CSV, which is what an LMS imports")
        return Filled("gradebook-filled.csv", _as_csv(table, column, cells), summary, tuple(warnings))
    content = with_column(read_bytes(path, most_megabytes=100), table, column.index, cells)
    return Filled(f"gradebook-filled{path.suffix or '.csv'}", content, summary, tuple(warnings))


def _is_moodles(cells: tuple[str, ...]) -> bool:
    """In a language whose headings are not known."""
    return len(cells) > 4 and all(cells) and any(re.fullmatch(r".+ \(\D+\)", cell) for cell in cells)


def _rows(persons: Sequence[Person], scripts: Sequence[Script]) -> dict[Student, Person]:
    directory = Directory(script.student for script in scripts)
    graded = Directory(script.student for script in scripts if script.sent)
    rows: dict[Student, Person] = {}
    for person in persons:
        student = recognise(person, directory)
        if student and student not in graded.bearing(student.id):
            # The roster may know a student by number alone, and a report by email alone.
            student = graded.find([text for text in person.identifiers if "@" in text]) or student
        elif student:
            with located(place=f"line {person.row.line}"):
                check_one_person(person, student, graded)
        if student and rows.setdefault(student, person) is not person:
            raise ExgenError(
                f"this row and line {rows[student].row.line} are both {student.id}",
                "Delete one of them.",
                place=f"line {person.row.line}",
            )
    if not any(script.sent and script.student in rows for script in scripts):
        raise ExgenError(
            f"none of its students was graded ({listing((person.called for person in persons), 3) or 'it lists none'})",
            "Check that it is this course's gradebook, and that it has the ids, logins or emails of grades.csv.",
        )
    return rows


def _untouched(persons: Sequence[Person], rows: dict[Student, Person], scripts: Sequence[Script]) -> list[str]:
    answered = {rows[script.student].row.line for script in scripts if script.sent and script.student in rows}
    return [person.called for person in persons if person.row.line not in answered]


def _scale(request: Request, column: Column, scripts: Sequence[Script], points: float) -> tuple[float, list[str]]:
    """What full marks are in this column, and warnings."""
    if request.out_of is not None:
        clash = f"gradebook: the column is out of {column.maximum or 0:g}, but --out-of says {request.out_of:g}"
        return request.out_of, [clash] if column.maximum not in (None, request.out_of) else []
    if column.maximum == 0:
        raise ExgenError(
            f'the column "{column.heading}" is worth 0 points', "Give it points in the LMS, or use --out-of."
        )
    if column.maximum:
        return column.maximum, []
    unknown = "gradebook: it does not say what the column is out of, so the marks are out of"
    reported = {mark.maximum for script in scripts for mark in script.lms_marks}
    if column.activity and len(reported) == 1:
        return (most := reported.pop()), [f"{unknown} {most:g}, as in the quiz's report. Use --out-of to change that."]
    return points, [f"{unknown} the set's {points:g}. If the LMS has another maximum, give it with --out-of."]


def _cell(score: float, out_of: float) -> str:
    """Never rounded to above the maximum, for which Moodle refuses the whole file."""
    return f"{min(round(score, 2 if out_of >= 1 else 4), out_of):.10g}"


def _has_decimal_commas(table: Table) -> bool:
    cells = [cell for row in table.rows for cell in row.cells]
    return sum(bool(re.fullmatch(r"\d+,\d\d?", cell)) - bool(re.fullmatch(r"\d+\.\d+", cell)) for cell in cells) > 0


def _as_csv(table: Table, column: Column, cells: dict[int, str]) -> bytes:
    rows = (
        (*row.cells[: column.index], cells.get(row.line, row.cells[column.index]), *row.cells[column.index + 1 :])
        for row in table.rows
    )
    return csv_bytes([table.header, *rows])

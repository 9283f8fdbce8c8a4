"""The tables and file names of a set's folder."""

import re
from pathlib import Path

from exgen.errors import ExgenError
from exgen.files.text import read_bytes
from exgen.homework.roster import Directory, Student
from exgen.homework.stored import SET_FILE, StoredSet
from exgen.problems.chance import pick
from exgen.tables.people import WANTED, names_a_person, normal, people
from exgen.tables.reading import read_table
from exgen.tables.writing import csv_bytes, csv_text
from exgen.units.quantity import plain

KEY_FILE, ANSWERS_FILE, SHEETS, ALL_SHEETS = "key.csv", "answers.csv", "students", "students/all.pdf"
SOLUTIONS = "solutions"
_RESERVED = re.compile(r"(all|con|prn|aux|nul|com\d|lpt\d)(\..*)?", re.IGNORECASE)


def issued_paths(folder: Path) -> list[Path]:
    return [folder / name for name in (SET_FILE, KEY_FILE, ANSWERS_FILE, SHEETS, SOLUTIONS)]


def file_stem(student: Student) -> str:
    """The id. One that some file system would refuse or misread is simplified, and tagged to stay unique."""
    if re.fullmatch(r"[A-Za-z0-9][A-Za-z0-9@._+-]{0,79}", student.id) and not _RESERVED.fullmatch(student.id):
        return student.id
    simple = re.sub(r"\W+", "_", student.id)[:40].strip("_")
    return f"{simple}~{pick(2**40, student.id):010x}"


def sheet_file(student: Student) -> str:
    return f"{SHEETS}/{file_stem(student)}.pdf"


def solution_file(student: Student) -> str:
    return f"{SOLUTIONS}/{file_stem(student)}.pdf"


def key_csv(stored: StoredSet) -> bytes:
    rows = [
        (
            assignment.student.id,
            variant.id,
            part.label,
            part.quantity,
            plain(part.value),
            part.unit,
            plain(part.low),
            plain(part.high),
        )
        for assignment in stored.assignments
        for variant in stored.variants_of(assignment)
        for part in variant.parts
    ]
    return csv_bytes([("student", "variant", "part", "quantity", "value", "unit", "low", "high"), *rows])


def blank_answers(stored: StoredSet) -> bytes:
    labels = stored.labels
    return csv_bytes([("student", "name", *labels), *((s.id, s.name, *[""] * len(labels)) for s in stored.students)])


def extended_answers(path: Path, stored: StoredSet) -> bytes:
    """The teacher's file, byte for byte, with a row in its own format for each student whom it lacks."""
    content = read_bytes(path, most_megabytes=100)
    table = read_table(path, names_a_person, WANTED)
    directory = Directory(stored.students)
    present = {directory.find(person.identifiers) for person in people(table)}
    lacking = [student for student in stored.students if student not in present]
    if not lacking:
        return content
    headings = [normal(heading) for heading in table.header]
    if not table.encoding or "student" not in headings:
        raise ExgenError("it is no longer a text table with a student column", file=path)
    rows = [[{"student": s.id, "name": s.name}.get(heading, "") for heading in headings] for s in lacking]
    ended = content.endswith(tuple(end.encode(table.encoding) for end in "\r\n"))
    text = ("" if ended else "\r\n") + csv_text(rows, table.delimiter)
    mark = (
        "\N{BYTE ORDER MARK}".encode()
        if content.isascii() and table.encoding == "utf-8" and not text.isascii()
        else b""
    )
    try:
        return mark + content + text.encode(table.encoding)
    except UnicodeEncodeError as error:
        raise ExgenError(f"its encoding, {table.encoding}, cannot hold their names", file=path) from error

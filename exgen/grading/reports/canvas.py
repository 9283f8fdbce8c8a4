"""The Student Analysis of a Classic quiz in Canvas: two columns for every question that anyone drew."""

import re

from exgen.errors import ExgenError
from exgen.grading.reports.quiz import Drawn, QuizRow
from exgen.tables.dates import moment
from exgen.tables.people import normal, people, with_known_headings
from exgen.tables.reading import Table, number_in


def is_header(cells: tuple[str, ...]) -> bool:
    return len(cells) > 5 and any(number_in(cells[index + 1]) is not None for index in _questions(cells))


def rows(table: Table) -> list[QuizRow]:
    header, columns = table.header, _questions(table.header)
    if normal(header[0]) == "section" or columns[0] < 2:
        raise ExgenError(
            "the report does not begin with the students' names and ids",
            "Give it as Canvas made it. An anonymous survey cannot be graded.",
        )
    table = with_known_headings(table, ("name", "id"))
    found = []
    # Whatever the headings are called, the second is Canvas's own number, which `people` knows by a "section".
    for person in people(Table((table.header[0], "id", *table.header[2 : columns[0]], "section"), table.rows)):
        cells = person.row.cells
        questions = tuple(
            Drawn(header[index].partition(":")[2].strip(), cells[index], cells[index + 1], header[index + 1])
            for index in columns
            if cells[index] or cells[index + 1]
        )
        submitted = next(filter(None, map(moment, cells[2 : columns[0]])), None)
        found.append(QuizRow(person, questions, submitted))
    # Canvas lists the newest first.
    found.reverse()
    if "attempt" in (headings := [normal(heading) for heading in header[: columns[0]]]):
        found.sort(key=lambda row: number_in(row.person.row.cells[headings.index("attempt")]) or 0)
    return found


def split(response: str) -> list[str]:
    return [text.replace("\\,", ",").strip() for text in re.split(r"(?<!\\),", response)]


def _questions(header: tuple[str, ...]) -> list[int]:
    """Each is headed "123: its text", and the next column by its points."""
    return [index for index, heading in enumerate(header[:-1]) if re.match(r"\d+: ?\D", heading)]

"""The teacher's own marks. exgen reads this file on every run, and never changes it."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from pathlib import Path

from exgen.errors import ExgenError, listing, located
from exgen.grading.headings import label_in
from exgen.grading.marking import Mark, Verdict
from exgen.grading.scripts import MarkedPart, Script
from exgen.homework.roster import Directory
from exgen.tables.dates import looks_like_date
from exgen.tables.people import names_a_person, normal, people
from exgen.tables.reading import Table, number_in, read_table
from exgen.tables.writing import csv_bytes

OVERRIDES_FILE, OVERRIDE = "overrides.csv", "override"
NO_OVERRIDES = csv_bytes([("student", "part", "score", "comment")])
_WANTED = 'Head the columns "student,part,score,comment".'
# Pages show points to two decimals, so 0.67 has to pass for all of two thirds.
_SLACK = 0.005


@dataclass(frozen=True)
class Override:
    score: float
    comment: str
    line: int


# By student id and part label.
Overrides = Mapping[tuple[str, str], Override]


def _table(path: Path) -> Table:
    return read_table(
        path, lambda cells: names_a_person(cells) and {"part", "score"} <= set(map(normal, cells)), _WANTED
    )


def has_rows(path: Path) -> bool:
    return bool(_table(path).rows)


def read_overrides(path: Path, scripts: Sequence[Script]) -> Overrides:
    """A row that cannot be applied is an error: no decision of the teacher's is passed over."""
    table = _table(path)
    by_student = {script.student: script for script in scripts}
    directory = Directory(by_student)
    found: dict[tuple[str, str], Override] = {}
    for person in people(table):
        cells = dict(zip(map(normal, table.header), person.row.cells, strict=True))
        with located(file=path, place=f"line {person.row.line}"):
            student = directory.find(person.identifiers)
            if student is None:
                raise ExgenError(
                    f'there is no student "{person.called}"',
                    "Write the id as in grades.csv, and name the same answer files as before.",
                )
            points = {marked.part.label: marked.part.points for marked in by_student[student].parts}
            label = label_in(cells["part"])
            if label not in points:
                raise ExgenError(f'{student.id} has no part "{cells["part"]}"', f"Use one of: {listing(points, 30)}.")
            if earlier := found.get((student.id, label)):
                raise ExgenError(f"line {earlier.line} also marks {label} of {student.id}", "Keep one of the two rows.")
            score = _score(cells["score"], points[label])
            found[student.id, label] = Override(score, cells.get("comment", ""), person.row.line)
    return found


def _score(written: str, points: float) -> float:
    number = number_in(written.removesuffix("%").strip())
    if number is None:
        dated = " (a spreadsheet has turned it into a date)" if looks_like_date(written) else ""
        raise ExgenError(
            f'the score "{written}" is not a number{dated}', 'Write the points, or a share such as "50 %".'
        )
    score = number * points / 100 if written.endswith("%") else number
    if not 0 <= score <= points + _SLACK:
        raise ExgenError(f"the score {written} is out of range", f"This part is worth from 0 to {points:.4g} points.")
    return points if score and score >= points - _SLACK else score


def overridden(script: Script, overrides: Overrides) -> Script:
    if not any((script.student.id, marked.part.label) in overrides for marked in script.parts):
        return script
    problems = []
    for problem in script.problems:
        parts = tuple(
            _marked(marked, overrides.get((script.student.id, marked.part.label))) for marked in problem.parts
        )
        # A remark may rest on the very reading that the teacher has set aside.
        problems.append(problem if parts == problem.parts else replace(problem, parts=parts, remarks=()))
    return replace(script, problems=tuple(problems), sent=True)


def _marked(marked: MarkedPart, override: Override | None) -> MarkedPart:
    if override is None:
        return marked
    nothing = Verdict.WRONG if marked.answer else Verdict.BLANK
    verdict = {0: nothing, marked.part.points: Verdict.CORRECT}.get(override.score, Verdict.PARTIAL)
    return replace(marked, mark=Mark(verdict, override.score, OVERRIDE, feedback=override.comment))

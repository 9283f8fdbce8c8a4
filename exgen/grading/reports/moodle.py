"""Moodle's Responses report. Its headings are translated, so the columns are known by their pattern."""

import re

from exgen.errors import ExgenError
from exgen.grading.reports.quiz import Drawn, QuizRow
from exgen.tables.dates import moment
from exgen.tables.people import names_a_person, normal, people, with_known_headings
from exgen.tables.reading import Table
from exgen.units.typed import is_blank

_GRADE = re.compile(r"[^\d/]+/ ?(\d+(?:[.,]\d+)?)")
_NUMBERED = re.compile(r"([^\d/]*)(\d+)([^\d/]*)")
_ONE_MARK = re.compile(r"[^\d/]+\d+ ?/ ?\d+(?:[.,]\d+)?")
_UNFINISHED = ("inprogress", "overdue", "neversubmitted")
_WHERE = "In Moodle, open the quiz's Results and choose the Responses report"


def is_header(cells: tuple[str, ...]) -> bool:
    if len(cells) < 3:
        return False
    graded = _grade_column(cells) is not None
    return "response1" in map(normal, cells) or (graded and bool(_slots(cells) or any(map(_ONE_MARK.fullmatch, cells))))


def rows(table: Table) -> list[QuizRow]:
    columns = _columns(table)
    grade = _grade_column(table.header)
    maximum = "" if grade is None else table.header[grade].partition("/")[2].strip()
    leading = columns[0][0] if grade is None else grade
    table = with_known_headings(table, ("last name", "first name"))
    if not names_a_person(table.header):
        raise ExgenError(
            "the report has no column with an email, a username or an ID number",
            'Ask Moodle\'s administrator to list one of them under "Show user identity".',
        )
    found = []
    for person in people(table):
        cells = person.row.cells
        questions = tuple(Drawn(cells[text], cells[answer]) for text, answer in columns if not is_blank(cells[text]))
        stopped = any(normal(cell) in _UNFINISHED for cell in cells[2:leading])
        score = "" if grade is None else cells[grade]
        finished = not stopped and score != "-"
        started = next(filter(None, map(moment, cells[2:leading])), None)
        found.append(QuizRow(person, questions, started, finished, score, maximum))
    return found


def split(response: str) -> list[str]:
    """From "part 1: -12.5; part 2: 4". Semicolons are not escaped, and "part" is in the student's language."""
    first = re.match(r"([^\d;:]{0,30})1([^\d;:]{0,30}[:：])", response)
    if first is None:
        return [response]
    texts: list[str] = []
    rest, more = response[first.end() :], True
    while more:
        text, separator, rest = rest.partition(f"; {first[1]}{len(texts) + 2}{first[2]}")
        texts.append(text.strip())
        more = bool(separator)
    return texts


def _grade_column(header: tuple[str, ...]) -> int | None:
    return next((index for index, heading in enumerate(header) if _GRADE.fullmatch(heading)), None)


def _slots(header: tuple[str, ...]) -> list[list[int]]:
    """The columns of each question, from among its text, the response and the right answer, in that order."""
    slots: dict[str, list[int]] = {}
    grade = _grade_column(header) or 0
    for index, heading in enumerate(header):
        if index > grade and (numbered := _NUMBERED.fullmatch(heading)) and normal(numbered[1] + numbered[3]):
            slots.setdefault(numbered[2], []).append(index)
    return list(slots.values()) if "1" in slots else []


def _columns(table: Table) -> list[tuple[int, int]]:
    """Of each question's text and response."""
    slots = _slots(table.header)
    if not slots and any(map(_ONE_MARK.fullmatch, table.header)):
        raise ExgenError("this is Moodle's Grades report, which holds marks but no answers", f"{_WHERE}.")
    if not slots:
        raise ExgenError("the report's columns are not in Moodle's order", "Give it as Moodle made it.")
    words = [normal(table.header[index]) for index in slots[0]]
    first = [row.cells[slot[0]] for slot in slots for row in table.rows if not is_blank(row.cells[slot[0]])]
    # No answer is as long as a question, unless it lists parts.
    texts = any(len(cell) > 12 and not re.match(r"[^\d;:]{0,30}1[^\d;:]{0,30}[:：]", cell) for cell in first)
    if words[0] != "question1" and (words[0] == "response1" or len(words) == 1 or (first and not texts)):
        raise ExgenError(
            "the report lacks the questions' text, which alone says which variant each student drew",
            f'{_WHERE}. Under "Display options" tick "question text", press "Show report" and download it again.',
        )
    if any(len(slot) < 2 for slot in slots) or (len(words) == 2 and _holds_keys(table, slots, words[1])):
        raise ExgenError(
            "the report lacks the students' responses",
            f'{_WHERE}. Under "Display options" tick "response", press "Show report" and download it again.',
        )
    return [(slot[0], slot[1]) for slot in slots]


def _holds_keys(table: Table, slots: list[list[int]], heading: str) -> bool:
    """In any language, right answers are the same for all who drew a question, never blank, and long in digits."""
    if heading in ("response1", "rightanswer1"):
        return heading == "rightanswer1"
    drawn = {(row.cells[text], row.cells[key]) for text, key in slots for row in table.rows if row.cells[text] != "-"}
    answers = [answer for _, cell in drawn for answer in split(cell)]
    return (
        len(drawn) == len(dict(drawn))
        and all(re.fullmatch(r"-?[\d.,]+(E-?\d+)?", answer) for answer in answers)
        and 2 * sum(len(re.sub(r"\D", "", answer).lstrip("0")) == 6 for answer in answers) > len(answers)
    )

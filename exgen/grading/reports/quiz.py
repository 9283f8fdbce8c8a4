"""From the rows of any LMS's report to attempts. Each question is known by the variant id in its text."""

import re
from collections import Counter
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from datetime import datetime

from exgen.errors import ExgenError, counted, listing, located
from exgen.grading.attempts import Attempt, LmsMark, Reading, Work
from exgen.grading.identities import Register
from exgen.grading.issued import OTHER_SET, VARIANT_ID, Issued
from exgen.homework.roster import Student
from exgen.homework.stored import Variant
from exgen.tables.people import Person
from exgen.tables.reading import number_in
from exgen.units.typed import is_blank

# The answers in a cell that holds several, in the order of the parts.
Splitter = Callable[[str], list[str]]


@dataclass(frozen=True)
class Drawn:
    """A question as a student met it. `score` and `maximum` are as the report prints them, if it does."""

    text: str
    response: str
    score: str = ""
    maximum: str = ""


@dataclass(frozen=True)
class QuizRow:
    """Without `questions`, the student never started."""

    person: Person
    questions: tuple[Drawn, ...]
    when: datetime | None
    finished: bool = True
    score: str = ""
    maximum: str = ""


def read_quiz(rows: Sequence[QuizRow], split: Splitter, source: str, issued: Issued, register: Register) -> Reading:
    """The rows come in the order that holds where their times cannot be read."""
    warnings = _check_questions(rows, source, issued)
    if nameless := [str(row.person.row.line) for row in rows if not any(row.person.identifiers)]:
        warnings.append(f"{source}: not graded, since nothing says whose it is: line {listing(nameless, 30)}")
    rows = [row for row in rows if any(row.person.identifiers)]
    finished = [row for row in rows if row.finished and row.questions]
    timed = all(row.when for row in finished)
    if timed:
        finished.sort(key=lambda row: row.when or datetime.min)
    # Guests are met in the order of the rows, whatever became of their attempts.
    students = {row.person.row.line: register.admit(row.person) for row in rows}
    attempts = [_attempt(row, students[row.person.row.line], split, source, issued) for row in finished]
    quiz = frozenset(index for attempt in attempts for index in attempt.works)
    if any(row.score for row in finished) and not all(attempt.lms_marks for attempt in attempts):
        warnings.append(f"{source}: where a total is missing or includes other questions, it is not compared with ours")
    if not timed and max(Counter(attempt.student for attempt in attempts).values()) > 1:
        warnings.append(f"{source}: its dates cannot be read, so the order of its rows says which attempt came first")
    return Reading(
        attempts=tuple(replace(one, quiz=quiz, when=one.when if timed else None) for one in attempts if one.labels),
        warnings=tuple(warnings),
        unfinished=tuple(students[row.person.row.line] for row in rows if row.questions and not row.finished),
        listed=tuple(students.values()),
    )


def _check_questions(rows: Sequence[QuizRow], source: str, issued: Issued) -> list[str]:
    texts = dict.fromkeys(question.text for row in rows for question in row.questions)
    others = [text for text in texts if not _own_id(text, issued)]
    if others and len(others) == len(texts):
        if found := next(filter(None, map(VARIANT_ID.search, others)), None):
            raise ExgenError(f"variant {found[0].upper()} is from another set", OTHER_SET)
        raise ExgenError("no question's text holds a variant id", "Only a quiz that `exgen export` made can be graded.")
    shown = listing((f'"{text[:30]}…"' for text in others), 3)
    return [f"{source}: left out {counted(len(others), 'question')} not from this set: {shown}"] if others else []


def _own_id(text: str, issued: Issued) -> re.Match[str] | None:
    return next((found for found in VARIANT_ID.finditer(text) if found[0].upper().startswith(issued.stored.tag)), None)


def _attempt(row: QuizRow, student: Student, split: Splitter, source: str, issued: Issued) -> Attempt:
    works: dict[int, Work] = {}
    marks = []
    with located(place=f"line {row.person.row.line}"):
        for question in row.questions:
            if found := _own_id(question.text, issued):
                index, variant = issued.variant(found[0])
                if index in works:
                    raise ExgenError(
                        f"this attempt drew problem {index + 1} twice, and exgen marks one variant of each problem",
                        "Delete one question's columns. In a new quiz, draw one question from each problem's group.",
                    )
                works[index] = _work(variant, question.text[found.end() :], question.response, split)
                marks.append(_lms_mark((index,), question.score, question.maximum, 2))
    if len(works) == len(row.questions):
        # The maximum stands in a heading, which keeps its decimals where a spreadsheet drops the score's.
        decimals = len(re.sub(r"^\d*[.,]?", "", row.maximum))
        marks.append(_lms_mark(tuple(sorted(works)), row.score, row.maximum, decimals))
    place = f"{source}, line {row.person.row.line}"
    return Attempt(student, place, works, lms_marks=tuple(filter(None, marks)), when=row.when)


def _work(variant: Variant, after_id: str, response: str, split: Splitter) -> Work:
    labels = [part.label for part in variant.parts]
    named = re.match(r", \D{0,20}?(\d+[a-z]+)", after_id.casefold())
    only = max((label for label in labels if named and named[1].startswith(label)), key=len, default="")
    if is_blank(response):
        return Work(variant, {}, only)
    if only:
        return Work(variant, {only: response}, only)
    texts = split(response)
    answers = {label: text for label, text in zip(labels, texts, strict=False) if not is_blank(text)}
    if len(texts) == len(labels):
        return Work(variant, answers)
    doubt = (
        f"the report holds {counted(len(texts), 'answer')} for {counted(len(labels), 'part')} ({response[:200]}), "
        "so look at this attempt in the LMS"
    )
    return Work(variant, answers, doubts=dict.fromkeys(labels, doubt))


def _lms_mark(problems: tuple[int, ...], score: str, maximum: str, decimals: int) -> LmsMark | None:
    given, most = number_in(score), number_in(maximum)
    return None if given is None or not most else LmsMark(problems, given, most, 10.0**-decimals)

"""Tables of answers: wide (student,1a,1b) or long (student,part,answer)."""

import re
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace

from exgen.errors import ExgenError, located
from exgen.grading.attempts import Attempt, Reading, Work
from exgen.grading.headings import known_label, label_in, part_columns, passed_over
from exgen.grading.identities import Register
from exgen.grading.issued import Issued, problem_of
from exgen.grading.marking import read_and_mark
from exgen.homework.roster import Student
from exgen.homework.stored import Variant
from exgen.tables.people import Person, names_a_person, normal, people
from exgen.tables.reading import Table
from exgen.units.typed import is_blank


@dataclass
class _Sitting:
    """A wide row, or a student's long rows up to where a part comes again. `variants` are those that the rows name."""

    line: int
    answers: dict[str, str] = field(default_factory=dict)
    variants: dict[int, Variant] = field(default_factory=dict)


def is_header(cells: tuple[str, ...]) -> bool:
    return names_a_person(cells) and (_is_long(cells) or any(map(label_in, cells)))


def read_answers(
    table: Table, source: str, issued: Issued, register: Register, quizzes: Mapping[Student, Sequence[Attempt]]
) -> Reading:
    """`quizzes` are the attempts in the LMS reports read so far, which this table may correct."""
    sittings: dict[Student, list[_Sitting]] = {}
    strangers: dict[str, None] = {}
    headings = [normal(heading) for heading in table.header]
    with located(place="header"):
        columns = {} if _is_long(table.header) else part_columns(table, issued)
    for person, written in _rows(table, columns):
        line = person.row.line
        with located(place=f"line {line}"):
            named = person.row.cells[headings.index("variant")] if "variant" in headings else ""
            variants = dict(map(issued.variant, re.findall(r"\b[A-Z]{3}-\w{5}\b", named.upper())))
            if all(map(is_blank, written.values())) and not issued.directory.find(person.identifiers):
                continue
            student = register.find(person)
            if student is None:
                strangers[next(filter(None, person.identifiers), f"{source} line {line}")] = None
                continue
            answers = {known_label(part, issued): text for part, text in written.items() if part or text}
        theirs = sittings.setdefault(student, [])
        if not theirs or answers.keys() & theirs[-1].answers.keys():
            theirs.append(_Sitting(line))
        theirs[-1].answers |= answers
        theirs[-1].variants |= variants
    attempts = (
        Attempt(student, f"{source}, line {sitting.line}", works)
        for student, theirs in sittings.items()
        for sitting in theirs
        if (works := _works(student, sitting, issued, quizzes.get(student, ())))
    )
    unread = passed_over(table, columns, issued) if columns else ""
    return Reading(tuple(attempts), tuple(strangers), (f"{source}: {unread}",) if unread else ())


def _is_long(header: tuple[str, ...]) -> bool:
    return {"part", "answer"} <= set(map(normal, header))


def _rows(table: Table, columns: Mapping[int, str]) -> Iterator[tuple[Person, dict[str, str]]]:
    """With each row's answers, by their part as it is written."""
    headings = [normal(heading) for heading in table.header]
    for person in people(table):
        if columns:
            yield person, {label: person.row.cells[index] for index, label in columns.items()}
            continue
        cells = dict(zip(reversed(headings), reversed(person.row.cells), strict=True))
        answer, unit = cells["answer"], cells.get("unit") or cells.get("units", "")
        bare = answer[-1:].isdigit() and not is_blank(unit) and not answer.endswith(unit)
        yield person, {cells["part"]: f"{answer} {unit}" if bare else answer}


def _works(student: Student, sitting: _Sitting, issued: Issued, quizzes: Sequence[Attempt]) -> dict[int, Work]:
    by_problem: dict[int, dict[str, str]] = {}
    for label, text in sitting.answers.items():
        if not is_blank(text):
            by_problem.setdefault(problem_of(label), {})[label] = text
    works = {}
    for index, answers in by_problem.items():
        drawn = (attempt.works[index] for attempt in reversed(quizzes) if index in attempt.works)
        options = [
            Work(work.variant, answers, work.only) for work in drawn if not work.only or {work.only} == {*answers}
        ]
        if student in issued.dealt:
            sheet = Work(issued.dealt[student][index], answers)
            # Some parts are most likely a correction, and a whole problem the work on a sheet.
            options.insert(0 if len(answers) == len(sheet.variant.parts) else len(options), sheet)
        if not options:
            raise ExgenError(
                f"{student.id} is on no roster, and was not asked {', '.join(answers)} in the quiz",
                "Take that answer out, or add the student to the set.",
                place=f"line {sitting.line}",
            )
        works[index] = _on_own_variant(options, sitting.variants.get(index), issued)
    return works


def _on_own_variant(options: Sequence[Work], named: Variant | None, issued: Issued) -> Work:
    """Of the variants that this student was given, the one named, or else the first that the answers fit best."""

    def score(work: Work) -> float:
        credit = issued.stored.settings.partial_credit
        return sum(
            read_and_mark(work.answers.get(part.label, ""), part, credit)[1].score for part in work.variant.parts
        )

    options = [work for work in options if named and work.variant.id == named.id] or options
    several = len({work.variant.id for work in options}) > 1
    work = max(options, key=score) if several else options[0]
    if named and named.id != work.variant.id:
        # A student can write anything into a saved file, so it cannot claim another's variant.
        doubt = f"the file names variant {named.id}, but the student was dealt {work.variant.id} and is marked on that"
    elif several and not score(work):
        doubt = (
            f"the student had several variants, and this is marked on {work.variant.id}; "
            'to choose another, name it in a column "variant"'
        )
    else:
        return work
    return replace(work, doubts=dict.fromkeys(work.answers, doubt))

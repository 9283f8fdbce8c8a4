"""Tables of answers: wide (student,1a,1b) or long (student,part,answer)."""

import math
import re
from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass, field
from functools import lru_cache

from exgen.errors import ExgenError, listing, located
from exgen.grading.attempts import Attempt, Reading, Work
from exgen.grading.issued import OTHER_SET, Issued, problem_of
from exgen.homework.roster import Student
from exgen.homework.stored import Variant
from exgen.tables.people import Person, names_a_person, normal, people
from exgen.tables.reading import Table
from exgen.units.typed import is_blank
from exgen.units.vocabulary import parse_unit, scan_unit


@dataclass
class _Sitting:
    """A wide row, or a student's long rows up to where a part comes again. `variants` are those that the rows name."""

    line: int
    answers: dict[str, str] = field(default_factory=dict)
    variants: dict[int, Variant] = field(default_factory=dict)


def is_header(cells: tuple[str, ...]) -> bool:
    return names_a_person(cells) and (_is_long(cells) or any(map(label_in, cells)))


def read_answers(table: Table, source: str, issued: Issued) -> Reading:
    sittings: dict[Student, list[_Sitting]] = {}
    strangers: dict[str, None] = {}
    headings = [normal(heading) for heading in table.header]
    for person, written in _rows(table, issued):
        line = person.row.line
        with located(place=f"line {line}"):
            named = person.row.cells[headings.index("variant")] if "variant" in headings else ""
            variants = dict(map(issued.variant, re.findall(r"\b[A-Z]{3}-\w{5}\b", named.upper())))
            student = issued.directory.find(person.identifiers)
            if student is None:
                if not all(map(is_blank, written.values())):
                    strangers[next(filter(None, person.identifiers), f"{source} line {line}")] = None
                continue
            answers = {known_label(part, issued): text for part, text in written.items() if part or text}
        theirs = sittings.setdefault(student, [])
        if not theirs or answers.keys() & theirs[-1].answers.keys():
            theirs.append(_Sitting(line))
        theirs[-1].answers |= answers
        theirs[-1].variants |= variants
    attempts = (_attempt(student, one, source, issued) for student, theirs in sittings.items() for one in theirs)
    return Reading(tuple(attempt for attempt in attempts if attempt.works), tuple(strangers))


@lru_cache(maxsize=1000)
def label_in(heading: str) -> str:
    """1a, from "1a", "1A)" or "1a N1 [kN]"."""
    match = re.match(r"(?:part|q)? ?\(?(\d+)[ .]?\(?([a-z]{1,2})(?![^\W_])", heading.casefold())
    return match[1] + match[2] if match and not re.match(r"\d+((st|nd|rd|th) |e[-+]\d)", heading.casefold()) else ""


def known_label(written: str, issued: Issued) -> str:
    if label_in(written) not in issued.labels:
        raise ExgenError(f'the set has no part "{written}"', f"Its parts are {listing(issued.labels, 30)}. {OTHER_SET}")
    return label_in(written)


def _is_long(header: tuple[str, ...]) -> bool:
    return {"part", "answer"} <= set(map(normal, header))


def _rows(table: Table, issued: Issued) -> Iterator[tuple[Person, dict[str, str]]]:
    """With each row's answers, by their part as it is written."""
    if _is_long(table.header):
        part, answer = map([normal(heading) for heading in table.header].index, ("part", "answer"))
        return ((person, {person.row.cells[part]: person.row.cells[answer]}) for person in people(table))
    with located(place="header"):
        columns = {index: known_label(text, issued) for index, text in enumerate(table.header) if label_in(text)}
        if twice := [label for label, number in Counter(columns.values()).items() if number > 1]:
            raise ExgenError(f"several columns are headed {twice[0]}", "Keep one column for each part.")
        for index, label in columns.items():
            _check_unit(table.header[index], label, issued)
    return ((person, {label: person.row.cells[index] for index, label in columns.items()}) for person in people(table))


def _attempt(student: Student, sitting: _Sitting, source: str, issued: Issued) -> Attempt:
    by_problem: dict[int, dict[str, str]] = {}
    for label, text in sitting.answers.items():
        if not is_blank(text):
            by_problem.setdefault(problem_of(label), {})[label] = text
    works = {}
    for index, answers in by_problem.items():
        dealt = issued.dealt[student][index]
        # A student can write anything into a saved file, so the variant that it names decides nothing.
        named = sitting.variants.get(index, dealt).id
        doubt = f"the file names variant {named}, but the student was dealt {dealt.id} and is marked on that"
        works[index] = Work(dealt, answers, doubts={} if named == dealt.id else dict.fromkeys(answers, doubt))
    return Attempt(student, f"{source}, line {sitting.line}", works)


def _check_unit(heading: str, label: str, issued: Issued) -> None:
    """Under a heading such as "1a [N]", nobody can tell whether a bare number follows the heading or the sheet."""
    bracketed = re.search(r"[\[(]([^\[(]+)[\])]$", heading)
    if not bracketed:
        return
    unit, end = scan_unit(bracketed[1])
    if end < len(bracketed[1]):
        return
    asked = issued.units[label]
    if not any(math.isclose(parse_unit(text).factor, unit.factor) for text in asked):
        raise ExgenError(
            f'the column "{heading}" is in {unit.text}, but the sheet asks for {listing(sorted(asked))}',
            "Take the unit out of the heading. If the numbers really are in that unit, write it after each of them.",
        )

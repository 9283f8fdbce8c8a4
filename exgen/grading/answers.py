"""Answer files: wide (student,1a,1b) or long (student,part,answer)."""

import math
import re
from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from pathlib import Path

from exgen.errors import ExgenError, counted, listing, located
from exgen.homework.roster import Directory, Student
from exgen.homework.stored import StoredSet
from exgen.tables.people import Person, names_a_person, normal, people
from exgen.tables.reading import Table, read_table
from exgen.units.typed import is_blank
from exgen.units.vocabulary import parse_unit, scan_unit

_WANTED = 'Head the columns "student,1a,1b,…" as in the set\'s answers.csv, or "student,part,answer".'
_OTHER_SET = "Check that these answers belong to this set."


@dataclass(frozen=True)
class Submissions:
    """`answers` holds each student's text by part label. `strangers` are the ids that match nobody in the set."""

    answers: dict[Student, dict[str, str]]
    strangers: tuple[str, ...]
    warnings: tuple[str, ...]


def read_submissions(paths: Sequence[Path], stored: StoredSet) -> Submissions:
    """Where a part is answered more than once, the last answer that is not blank counts."""
    directory = Directory(stored.students)
    answers: dict[Student, dict[str, str]] = defaultdict(dict)
    strangers: dict[str, None] = {}
    replaced: dict[str, None] = {}
    empty = []
    for path in paths:
        with located(file=path):
            entries = [
                entry
                for entry in _entries(read_table(path, _is_header, _WANTED), stored, directory)
                if not is_blank(entry[2])
            ]
            if not entries:
                empty.append(path)
                continue
            known = 0
            for person, label, text in entries:
                student = directory.find(person.identifiers)
                if student is None:
                    strangers[next(filter(None, person.identifiers), f"{path.name} line {person.row.line}")] = None
                    continue
                known += 1
                if answers[student].get(label, text) != text:
                    replaced[student.id] = None
                answers[student][label] = text
            if not known:
                raise ExgenError(f"none of its students is in the set ({listing(strangers, 3)})", _OTHER_SET)
    if not answers:
        raise ExgenError(
            "the file holds no answers", "Fill in the students' answers, save it and try again.", file=empty[0]
        )
    warnings = [f"{path} holds no answers" for path in empty]
    if strangers:
        warnings.append(
            f"{counted(len(strangers), 'student')} not in the set, and not graded: {listing(strangers, 30)}"
        )
    if replaced:
        warnings.append(f"answered a part more than once, and the last answer counts: {listing(replaced, 30)}")
    return Submissions(dict(answers), tuple(strangers), tuple(warnings))


def _label(heading: str) -> str:
    """1a, from "1a", "1A)" or "1a N1 [kN]"."""
    match = re.match(r"(?:part|q)? ?\(?(\d+)[ .]?\(?([a-z]{1,2})(?![a-z0-9])", heading.casefold())
    return match[1] + match[2] if match and not re.match(r"\d+(st|nd|rd|th) ", heading.casefold()) else ""


def _is_long(header: tuple[str, ...]) -> bool:
    return {"part", "answer"} <= set(map(normal, header))


def _is_header(cells: tuple[str, ...]) -> bool:
    return names_a_person(cells) and (_is_long(cells) or any(map(_label, cells)))


def _entries(table: Table, stored: StoredSet, directory: Directory) -> Iterator[tuple[Person, str, str]]:
    labels = stored.labels

    def checked(written: str, place: str) -> str:
        if _label(written) not in labels:
            raise ExgenError(
                f'the set has no part "{written}"', f"Its parts are {listing(labels, 30)}. {_OTHER_SET}", place=place
            )
        return _label(written)

    headings = [normal(heading) for heading in table.header]
    for person in people(table) if "variant" in headings else ():
        variant = person.row.cells[headings.index("variant")]
        if re.fullmatch(r"[A-Z]{3}-\w{5}", variant.upper()) and not variant.upper().startswith(stored.tag):
            raise ExgenError(f"variant {variant} is from another set", _OTHER_SET, place=f"line {person.row.line}")
    if _is_long(table.header):
        for person in people(table):
            part, answer = (person.row.cells[headings.index(name)] for name in ("part", "answer"))
            if directory.find(person.identifiers) is None:
                yield person, part, answer
            elif part or answer:
                yield person, checked(part, f"line {person.row.line}"), answer
        return
    columns = {index: checked(heading, "header") for index, heading in enumerate(table.header) if _label(heading)}
    if twice := [label for label, number in Counter(columns.values()).items() if number > 1]:
        raise ExgenError(f"several columns are headed {twice[0]}", "Keep one column for each part.", place="header")
    for index, label in columns.items():
        _check_unit(table.header[index], label, stored)
    for person in people(table):
        for index, label in columns.items():
            yield person, label, person.row.cells[index]


def _check_unit(heading: str, label: str, stored: StoredSet) -> None:
    """Under a heading such as "1a [N]", nobody can tell whether a bare number follows the heading or the sheet."""
    bracketed = re.search(r"[\[(]([^\[(]+)[\])]$", heading)
    if not bracketed:
        return
    unit, end = scan_unit(bracketed[1])
    if end < len(bracketed[1]):
        return
    variants = (variant for problem in stored.problems for variant in problem.variants.values())
    asked = {part.unit for variant in variants for part in variant.parts if part.label == label}
    if not any(math.isclose(parse_unit(text).factor, unit.factor) for text in asked):
        raise ExgenError(
            f'the column "{heading}" is in {unit.text}, but the sheet asks for {listing(sorted(asked))}',
            "Take the unit out of the heading. If the numbers really are in that unit, write it after each of them.",
            place="header",
        )

"""Students: reading a class list, and recognising its people in other files."""

import re
import unicodedata
from collections import defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from pathlib import Path

from exgen.errors import ExgenError, listing, located
from exgen.tables.dates import looks_like_date
from exgen.tables.people import WANTED, Person, names_a_person, people
from exgen.tables.reading import read_table

MAX_STUDENTS = 100_000


@dataclass(frozen=True)
class Student:
    """`aliases` are the login, email or other ids that the roster gave."""

    id: str
    name: str = ""
    aliases: tuple[str, ...] = ()


def folded(identifier: str) -> str:
    return unicodedata.normalize("NFC", identifier).casefold()


def numbered(count: int) -> list[Student]:
    if not 1 <= count <= MAX_STUDENTS:
        raise ExgenError(f"{count} variants cannot be made", f"Ask for 1 to {MAX_STUDENTS:,}.", place="--variants")
    return [Student(f"{number:03}") for number in range(1, count + 1)]


def read_roster(path: Path) -> tuple[list[Student], list[str]]:
    """The students, and warnings."""
    table = read_table(path, names_a_person, WANTED)
    listed = people(table)
    with located(file=path):
        if not 1 <= len(listed) <= MAX_STUDENTS:
            raise ExgenError(
                f"the roster lists {len(listed)} students", "Put one student on each row below the header."
            )
        column = _id_column(listed)
        students: dict[str, tuple[Student, int]] = {}
        warnings = []
        for person in listed:
            student = _student(person, column)
            earlier, line = students.setdefault(folded(student.id), (student, person.row.line))
            if earlier != student:
                raise ExgenError(
                    f'"{student.id}" is also the id on line {line}',
                    "Give each student an id of their own. Upper and lower case count as the same.",
                    place=f"line {person.row.line}",
                )
            if line != person.row.line:
                warnings.append(f"{path}: line {person.row.line} repeats line {line}; {student.id} gets one sheet.")
    if dated := [student.id for student, _ in students.values() if looks_like_date(student.id)]:
        warnings.append(
            f"{path}: a spreadsheet may have turned ids into dates ({listing(dated, 3)}). "
            "If so, format that column as text, type them again and make a new set."
        )
    if table.guessed_encoding:
        warnings.append(
            f"{path} is not UTF-8 and was read as {table.encoding}. Check the accented names in answers.csv."
        )
    return [student for student, _ in students.values()], warnings


def _id_column(listed: list[Person]) -> int:
    """The best column that has a value for everyone."""
    columns = range(len(listed[0].identifiers))
    gaps = [[person for person in listed if not person.identifiers[column]] for column in columns]
    best = min(columns, key=lambda column: len(gaps[column]))
    if gaps[best]:
        raise ExgenError(
            "this row has no student id", "Fill it in, or delete the row.", place=f"line {gaps[best][0].row.line}"
        )
    return best


def _student(person: Person, column: int) -> Student:
    identifier, place = person.identifiers[column], f"line {person.row.line}"
    if re.fullmatch(r"\d[.,]\d+E\+\d+", identifier, re.IGNORECASE):
        raise ExgenError(
            f'a spreadsheet has rounded the id to "{identifier}"', "Format that column as text.", place=place
        )
    if max(len(identifier), len(person.name)) > 300:
        raise ExgenError("the id or name is longer than 300 characters", "Check the quotes in this row.", place=place)
    aliases = tuple(dict.fromkeys(other for other in person.identifiers if other and other != identifier))
    return Student(identifier, person.name, aliases)


def _without_zeros(identifier: str) -> str:
    """A number as a spreadsheet leaves it."""
    match = re.fullmatch(r"0*(\d+)(\.0+)?", identifier)
    return match[1] if match else ""


class Directory:
    """Finds a student by id, else by alias, else by a number that has lost its leading zeros; never by a guess."""

    def __init__(self, students: Iterable[Student]) -> None:
        self._indexes: tuple[dict[str, set[Student]], ...] = tuple(defaultdict(set) for _ in range(3))
        ids, aliases, numbers = self._indexes
        for student in students:
            ids[folded(student.id)].add(student)
            for alias in student.aliases:
                aliases[folded(alias)].add(student)
            for identifier in (student.id, *student.aliases):
                numbers[_without_zeros(identifier)].add(student)

    def find(self, identifiers: Sequence[str]) -> Student | None:
        for index, simplified in zip(self._indexes, (folded, folded, _without_zeros), strict=True):
            for key in filter(None, map(simplified, identifiers)):
                if len(matches := index.get(key, set())) == 1:
                    return next(iter(matches))
        return None

    def bearing(self, identifier: str) -> list[Student]:
        """Everyone with just this id or alias."""
        ids, aliases, _ = self._indexes
        found = (index.get(folded(identifier), set()) for index in (ids, aliases))
        return [student for students in found for student in sorted(students, key=lambda student: student.id)]


def newcomers(known: Sequence[Student], roster: Sequence[Student]) -> tuple[list[Student], list[str]]:
    """Those on the roster who are not yet in the set under any of their identifiers, and warnings."""
    directory = Directory(known)
    listed = {folded(student.id) for student in roster}
    fresh, warnings = [], []
    for student in roster:
        match = directory.find((student.id, *student.aliases))
        if match is None or (folded(match.id) != folded(student.id) and folded(match.id) in listed):
            fresh.append(student)
        elif match.name and student.name and name_words(match.name) != name_words(student.name):
            clash = f'{match.id} is "{match.name}" in the set but "{student.name}" on this roster'
            old, new = (set(map(folded, person.aliases)) for person in (match, student))
            if old and new and not old & new and folded(match.id) == folded(student.id):
                raise ExgenError(clash, "Keep the ids that the set was made with, and give new students new ones.")
            warnings.append(f"{clash}. They are taken for the same student, and get no new sheet.")
    return fresh, warnings


def name_words(name: str) -> frozenset[str]:
    return frozenset(re.findall(r"\w+", folded(name)))

"""Who a row is about: a student of the set, or someone whom only the LMS knows."""

from collections.abc import Sequence

from exgen.errors import ExgenError, located
from exgen.homework.roster import Directory, Student, folded, name_words, numbered
from exgen.tables.people import Person


def are_placeholders(students: Sequence[Student]) -> bool:
    """Whether the set was made with --variants, so that its students stand for nobody in particular."""
    return bool(students) and list(students) == numbered(len(students))


def recognise(person: Person, directory: Directory) -> Student | None:
    """Canvas's running number counts only letter for letter, and not against the evidence of the names."""
    student = directory.find([text for text in person.identifiers if text != person.canvas_id])
    if student or not person.canvas_id:
        return student
    theirs = name_words(person.name)
    for candidate in directory.bearing(person.canvas_id):
        if not (theirs and candidate.name) or theirs & name_words(candidate.name):
            return candidate
    return None


def check_one_person(person: Person, student: Student, directory: Directory) -> None:
    """A mistyped id must not put one student's work in the place of another's. Other numbers may agree by chance."""
    for text in person.identifiers:
        bearers = [] if text.isdigit() else directory.bearing(text)
        if bearers and student not in bearers:
            raise _clash(student, text, bearers[0])


def _clash(student: Student, text: str, other: Student) -> ExgenError:
    return ExgenError(f'this row is taken for {student.id}, but "{text}" is {other.id}', "Correct one of the two.")


class Register:
    """The set's students, and the `guests` who turn up in an LMS's report."""

    def __init__(self, students: Sequence[Student]) -> None:
        self._everyone = Directory(students)
        self._roster = Directory(()) if are_placeholders(students) else self._everyone
        self._named = {name_words(student.name): student for student in students if student.name}
        self._taken = {folded(student.id) for student in students}
        self._guests: dict[str, Student] = {}

    def find(self, person: Person) -> Student | None:
        """For a row of a table, which admits nobody new."""
        student = self._everyone.find(person.identifiers)
        if student is None:
            return next(filter(None, (self._guests.get(folded(text)) for text in person.identifiers)), None)
        check_one_person(person, student, self._everyone)
        words = name_words(person.name)
        if words in self._named and student.name and not words & name_words(student.name):
            raise _clash(student, person.name, self._named[words])
        return student

    def admit(self, person: Person) -> Student:
        if student := recognise(person, self._roster):
            with located(place=f"line {person.row.line}"):
                check_one_person(person, student, self._roster)
            return student
        identifiers = list(dict.fromkeys(filter(None, person.identifiers)))
        # Two columns of numbers may overlap, so only the first identifier and an email say "the same guest".
        keys = [folded(text) for text in identifiers if text == identifiers[0] or "@" in text]
        guest = next((self._guests[key] for key in keys if key in self._guests), None)
        if guest is None:
            name = identifiers[0]
            while folded(name) in self._taken:
                name += " (LMS)"
            self._taken.add(folded(name))
            guest = Student(name, person.name, tuple(text for text in identifiers if text != name))
        self._guests |= dict.fromkeys(keys, guest)
        return guest

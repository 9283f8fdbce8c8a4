"""The columns of a table that say who a row is about, as teachers and LMSs head them."""

import re
from dataclasses import dataclass, replace

from exgen.tables.reading import Row, Table

# From the most to the least suitable as a student's id.
_IDENTIFIERS = (
    *("student", "studentid", "studentnumber", "studentno", "idnumber", "sisuserid", "sisid", "orgdefinedid"),
    *("matriculationnumber", "id", "userid", "username", "login", "loginid", "sisloginid", "netid"),
    *("email", "emailaddress", "studentemail", "mail"),
    # Moodle's headings in other languages.
    *(
        "idnummer",
        "matrikelnummer",
        "numérodidentification",
        "númerodeid",
        "númerodeidentificação",
        "codiceidentificativo",
    ),
    *("anmeldename", "nomdutilisateur", "nombredeusuario", "gebruikersnaam"),
    *("emailadresse", "adressedecourriel", "direccióndecorreo", "endereçodeemail", "indirizzoemail", "emailadres"),
)
_FULL_NAMES = ("name", "fullname", "studentname")
_FIRST_NAMES = ("firstname", "givenname", "forename", "first", "vorname", "prénom", "voornaam")
_LAST_NAMES = ("lastname", "surname", "familyname", "last", "nachname", "nomdefamille", "achternaam")
# Canvas's gradebook has such rows among its students.
_NOT_STUDENTS = {"pointspossible", "manualposting", "muted"}

WANTED = 'Head the column that identifies the students "student", "id", "login" or "email".'


def normal(heading: str) -> str:
    return re.sub(r"[\W_]", "", heading.casefold())


def names_a_person(header: tuple[str, ...]) -> bool:
    return any(normal(heading) in _IDENTIFIERS for heading in header)


def is_personal(heading: str) -> bool:
    return normal(heading) in (*_IDENTIFIERS, *_FULL_NAMES, *_FIRST_NAMES, *_LAST_NAMES)


def with_known_headings(table: Table, first: tuple[str, str]) -> Table:
    """An LMS's table in any language: its `first` two columns are known by their place, and emails by their looks."""
    header = list(table.header)
    if not any(map(is_personal, header[:2])):
        header[:2] = first
    for index, heading in enumerate(header):
        cells = [row.cells[index] for row in table.rows if row.cells[index]]
        if cells and all(re.fullmatch(r"[^\s@]+@[^\s@]+", cell) for cell in cells) and not is_personal(heading):
            header[index] = "mail"
            break
    return replace(table, header=tuple(header))


@dataclass(frozen=True)
class Person:
    """One cell for each identifying column, the best column first. Some may be empty.

    `canvas_id` is Canvas's own running number, which may equal some other student's number by accident.
    """

    identifiers: tuple[str, ...]
    name: str
    row: Row
    canvas_id: str = ""

    @property
    def called(self) -> str:
        return next(filter(None, self.identifiers), self.name or f"line {self.row.line}")


def people(table: Table) -> list[Person]:
    columns = {normal(heading): index for index, heading in reversed(list(enumerate(table.header)))}
    if "student" in columns and {"id", "section"} <= set(columns):
        # Canvas's gradebook: "Student" is the name.
        columns["name"] = columns.pop("student")

    from_canvas = {"id", "section"} <= set(columns)

    def cell(row: Row, headings: tuple[str, ...]) -> str:
        return next((row.cells[columns[heading]] for heading in headings if heading in columns), "")

    found = []
    for row in table.rows:
        if _NOT_STUDENTS & {normal(cell) for cell in row.cells if 4 < len(cell) < 20}:
            continue
        identifiers = tuple(row.cells[columns[heading]] for heading in _IDENTIFIERS if heading in columns)
        if "endoflineindicator" in columns:
            # Brightspace puts # before its ids.
            identifiers = tuple(identifier.removeprefix("#") for identifier in identifiers)
        first, last, full = cell(row, _FIRST_NAMES), cell(row, _LAST_NAMES), cell(row, _FULL_NAMES)
        name = f"{first} {last}" if first and last else full if first in full and full else f"{first} {last or full}"
        found.append(Person(identifiers, name.strip(), row, cell(row, ("id",)) if from_canvas else ""))
    return found

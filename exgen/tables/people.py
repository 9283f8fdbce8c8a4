"""The columns of a table that say who a row is about, as teachers and LMSs head them."""

import re
from dataclasses import dataclass

from exgen.tables.reading import Row, Table

# From the most to the least suitable as a student's id.
_IDENTIFIERS = (
    *("student", "studentid", "studentnumber", "studentno", "idnumber", "sisuserid", "sisid", "orgdefinedid"),
    *("matriculationnumber", "id", "userid", "username", "login", "loginid", "sisloginid", "netid"),
    *("email", "emailaddress", "studentemail", "mail"),
)
_FULL_NAMES = ("name", "fullname", "studentname")
_FIRST_NAMES = ("firstname", "givenname", "forename", "first")
_LAST_NAMES = ("lastname", "surname", "familyname", "last")

WANTED = 'Head the column that identifies the students "student", "id", "login" or "email".'


def normal(heading: str) -> str:
    return re.sub(r"[\W_]", "", heading.casefold())


def names_a_person(header: tuple[str, ...]) -> bool:
    return any(normal(heading) in _IDENTIFIERS for heading in header)


@dataclass(frozen=True)
class Person:
    """One cell for each identifying column, the best column first. Some may be empty."""

    identifiers: tuple[str, ...]
    name: str
    row: Row


def people(table: Table) -> list[Person]:
    columns = {normal(heading): index for index, heading in reversed(list(enumerate(table.header)))}
    if "student" in columns and {"id", "section"} <= set(columns):
        # Canvas's gradebook: "Student" is the name.
        columns["name"] = columns.pop("student")

    def cell(row: Row, headings: tuple[str, ...]) -> str:
        return next((row.cells[columns[heading]] for heading in headings if heading in columns), "")

    found = []
    for row in table.rows:
        if normal(row.cells[0]) == "pointspossible" or {"manualposting", "muted"} & set(map(normal, row.cells)):
            continue
        identifiers = tuple(row.cells[columns[heading]] for heading in _IDENTIFIERS if heading in columns)
        if "endoflineindicator" in columns:
            # Brightspace puts # before its ids.
            identifiers = tuple(identifier.removeprefix("#") for identifier in identifiers)
        first, last, full = cell(row, _FIRST_NAMES), cell(row, _LAST_NAMES), cell(row, _FULL_NAMES)
        name = f"{first} {last}" if first and last else full if first in full and full else f"{first} {last or full}"
        found.append(Person(identifiers, name.strip(), row))
    return found

"""The columns of an LMS's gradebook that can take marks, and which of them is meant."""

import re
import unicodedata
from dataclasses import dataclass
from itertools import takewhile

from exgen.errors import ExgenError, listing
from exgen.tables.people import names_a_person, normal
from exgen.tables.reading import Table, number_in

_MAXIMUM = r"(?P<maximum>\d+(?:[.,]\d+)?)"
_BLACKBOARD = re.compile(rf"(?P<title>.+?) ?\[[^\[\d]*(?:{_MAXIMUM})?(?P<shown>[^\[]*)\] ?\|\d+")
_BRIGHTSPACE = re.compile(rf"(?P<title>.+) Points Grade(?: ?<.*?Max ?Points:? ?{_MAXIMUM}.*>| ?<.*>)?", re.IGNORECASE)
_CANVAS = re.compile(r"(?P<title>.+) \(\d+\)")
_MOODLE = re.compile(r"(?:(?P<activity>[^:]{1,30}): )?(?P<title>.+) \((?P<shown>[^()\d]+)\)")
_NOT_POINTS = re.compile(
    "percent|letter|feedback|text|complete|prozent|bewertungsstufe|pourcentage|lettre", re.IGNORECASE
)
_SUM = re.compile(r"\b(?:total|subtotal|gesamt|summe|totaal|totale)\b", re.IGNORECASE)


@dataclass(frozen=True)
class Column:
    """`maximum` is None where the download does not say. `activity` is the kind of a Moodle activity."""

    index: int
    heading: str
    title: str
    maximum: float | None = None
    activity: str = ""


def choose_column(table: Table, named: str | None, title: str) -> Column:
    """The one that the teacher named; else the only one there is, or the only one with the set's title."""
    columns = _columns(table)
    if named is not None:
        return _named(table, columns, named)
    fitting = columns if len(columns) == 1 else [column for column in columns if normal(column.title) == normal(title)]
    if len(fitting) == 1:
        return fitting[0]
    if not columns:
        raise ExgenError(
            "no column for marks was found",
            "Create the grade item in the LMS and download the gradebook again, or name a column with --column.",
        )
    raise ExgenError("several columns could take the marks", f"Name one with --column: {_titles(columns)}.")


def _named(table: Table, columns: list[Column], named: str) -> Column:
    wanted = " ".join(named.casefold().split())
    known = {column.index: column for column in columns}
    every = [known.get(index, Column(index, heading, heading)) for index, heading in enumerate(table.header)]
    for fitting in (
        [column for column in every if column.heading.casefold() == wanted],
        [column for column in columns if column.title.casefold() == wanted],
        [column for column in columns if re.search(rf"(?<!\w){re.escape(wanted)}(?!\w)", column.heading.casefold())],
    ):
        if len(fitting) == 1 and wanted:
            return fitting[0]
        if fitting:
            headings = listing((f'"{column.heading}"' for column in fitting), 24)
            raise ExgenError(f'several columns could be "{named}"', f"Give its whole heading: {headings}.")
    raise ExgenError(f'there is no column "{named}"', f"Use one of: {_titles(columns or every)}.")


def _titles(columns: list[Column]) -> str:
    return listing((f'"{column.title}"' for column in columns), 24)


def _columns(table: Table) -> list[Column]:
    """Those of the first LMS whose way of heading them is found."""
    headings = [unicodedata.normalize("NFKC", heading) for heading in table.header]
    for pattern in (_BLACKBOARD, _BRIGHTSPACE, _CANVAS, _MOODLE):
        found = {index: match for index, heading in enumerate(headings) if (match := pattern.fullmatch(heading))}
        if found:
            return [
                Column(
                    index,
                    table.header[index],
                    match["title"],
                    _points_possible(table, index)
                    if pattern is _CANVAS
                    else number_in(match.groupdict().get("maximum") or ""),
                    match.groupdict().get("activity") or "",
                )
                for index, match in found.items()
                if _takes_points(match)
            ]
    return []


def _points_possible(table: Table, column: int) -> float | None:
    """Canvas gives them in a row above the students. In any language, that row has no id."""
    ids = [
        index
        for index, heading in enumerate(table.header)
        if names_a_person((heading,)) and normal(heading) != "student"
    ]
    above = takewhile(lambda row: not any(row.cells[index] for index in ids), table.rows if ids else ())
    return next((points for row in above if (points := number_in(row.cells[column])) is not None), None)


def _takes_points(match: re.Match[str]) -> bool:
    """Moodle and Blackboard also list the sums that they work out, and marks shown as something else than points."""
    fields = match.groupdict()
    if "shown" not in fields:
        return True
    return not (_NOT_POINTS.search(fields["shown"]) or (_SUM.search(fields["title"]) and not fields.get("activity")))

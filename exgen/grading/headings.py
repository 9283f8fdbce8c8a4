"""Which column of a wide table answers which part."""

import math
import re
from collections import Counter
from functools import lru_cache

from exgen.errors import ExgenError, listing
from exgen.grading.issued import OTHER_SET, Issued
from exgen.tables.people import is_personal
from exgen.tables.reading import Table
from exgen.units.vocabulary import parse_unit, scan_unit

_LEADING = re.compile(
    r"(?:part|problem|question|exercise|task|answer|q|p)?[ _]?\(?(\d+)[-_ .]?\(?([a-z]{1,2})(?![^\W_])"
)
_TRAILING = re.compile(r"\((\d+)([a-z])\)")
_NO_LABEL = re.compile(r"\d+((st|nd|rd|th) |e[-+]\d)")


@lru_cache(maxsize=1000)
def label_in(heading: str) -> str:
    """1a, from "1a", "1A)", "Problem 1-a", "1a N1 [kN]" or "N1 (1a)"."""
    text = heading.casefold()
    # A report's heading may hold a whole question.
    match = _LEADING.match(text) or (_TRAILING.search(text) if len(text) < 40 and ":" not in text else None)
    return match[1] + match[2] if match and not _NO_LABEL.match(text) else ""


def known_label(written: str, issued: Issued) -> str:
    if label_in(written) not in issued.labels:
        raise ExgenError(f'the set has no part "{written}"', f"Its parts are {listing(issued.labels, 30)}. {OTHER_SET}")
    return label_in(written)


def part_columns(table: Table, issued: Issued) -> dict[int, str]:
    columns = {index: known_label(text, issued) for index, text in enumerate(table.header) if label_in(text)}
    if twice := [label for label, number in Counter(columns.values()).items() if number > 1]:
        raise ExgenError(f"several columns are headed {twice[0]}", "Keep one column for each part.")
    for index, label in columns.items():
        _check_unit(table.header[index], label, issued)
    return columns


def passed_over(table: Table, columns: dict[int, str], issued: Issued) -> str:
    """What to say if columns of numbers were not read, while parts have no column."""
    lacking = [label for label in issued.labels if label not in columns.values()]
    unread = [
        f'"{heading}"'
        for index, heading in enumerate(table.header)
        if index not in columns
        and not is_personal(heading)
        and any(re.match(r"[-−+]?[.,]?\d(?![\d/.-]*[ T]\d\d?:)", row.cells[index]) for row in table.rows)
    ]
    if not (lacking and unread):
        return ""
    return (
        f"no column is headed {listing(lacking, 30)}, and the numbers under {listing(unread, 30)} were not read. "
        "If those are answers, head each column with its part."
    )


def _check_unit(heading: str, label: str, issued: Issued) -> None:
    """Under a heading such as "1a [N]", nobody can tell whether a bare number follows the heading or the sheet."""
    bracketed = re.search(r"[\[(]([^\[(]+)[\])]$", heading)
    written = bracketed or re.search(r"(?: in |[/,] ?)(\S+)$", heading)
    if not written:
        return
    unit, end = scan_unit(written[1])
    asked = [parse_unit(text) for text in issued.units[label]]
    if end < len(written[1]) or not (bracketed or any(other.dimension == unit.dimension for other in asked)):
        return
    if not any(math.isclose(other.factor, unit.factor) for other in asked):
        raise ExgenError(
            f'the column "{heading}" is in {unit.text}, but the sheet asks for {listing(sorted(issued.units[label]))}',
            "Take the unit out of the heading. If the numbers really are in that unit, write it after each of them.",
        )

"""A table from a text or workbook file, whatever its extension says."""

import csv
import io
import re
import unicodedata
from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace
from itertools import pairwise
from pathlib import Path

from exgen.errors import ExgenError, located
from exgen.files.text import decode, read_bytes
from exgen.tables.workbooks import WORKBOOK_MARKS, read_sheets

PLAIN_NUMBER = re.compile(r"[-+]?([0-9]{1,15}(\.[0-9]{0,20})?|\.[0-9]{1,20})([eE][-+]?[0-9]{1,2})?")
_TITLE_ROWS = 30


@dataclass(frozen=True)
class Row:
    line: int
    cells: tuple[str, ...]


@dataclass(frozen=True)
class Table:
    """Every row is as wide as the header. A workbook has no `delimiter` or `encoding`."""

    header: tuple[str, ...]
    rows: tuple[Row, ...]
    delimiter: str = ""
    encoding: str = ""
    guessed_encoding: bool = False


def read_table(path: Path, is_header: Callable[[tuple[str, ...]], bool], wanted: str) -> Table:
    """The first row that `is_header` accepts starts the table. `wanted` tells the user what such a row holds."""
    content = read_bytes(path, most_megabytes=100)
    with located(file=path):
        find = _in_workbook if content.startswith(WORKBOOK_MARKS) else _in_text
        table = find(content, is_header)
        if table is None:
            cause = "no header row has the columns that are needed" if content.strip() else "the file is empty"
            raise ExgenError(cause, wanted)
        return table


def _in_text(content: bytes, is_header: Callable[[tuple[str, ...]], bool]) -> Table | None:
    decoded = decode(content)
    widths: dict[str, int] = {}
    for delimiter in ",;\t|":
        header = _header(_text_rows(decoded.text, delimiter, strict=False), is_header)
        widths[delimiter] = len(header.cells) if header else 0
    delimiter = max(widths, key=widths.__getitem__)
    rows = _text_rows(decoded.text, delimiter, strict=True)
    table = _table(rows, is_header, by_commas=delimiter == ",") if widths[delimiter] else None
    return table and replace(table, delimiter=delimiter, encoding=decoded.encoding, guessed_encoding=decoded.guessed)


def _text_rows(text: str, delimiter: str, *, strict: bool) -> Iterator[Row]:
    # Spaces after a closing quote are harmless, but the strict reader would refuse them.
    text = re.sub(rf'" +(?={re.escape(delimiter)}|\r|\n|$)', '"', text.rstrip("\x1a"))
    reader = csv.reader(io.StringIO(text, newline=""), delimiter=delimiter, skipinitialspace=True, strict=strict)
    line = 1
    try:
        for cells in reader:
            yield Row(line, tuple(map(_cleaned, cells)))
            line = reader.line_num + 1
    except csv.Error as error:
        if strict:
            raise ExgenError(
                f"the row cannot be read ({error})",
                'Close its quotes, and double a " inside them.',
                place=f"line {line}",
            ) from error


def _in_workbook(content: bytes, is_header: Callable[[tuple[str, ...]], bool]) -> Table | None:
    tables = {}
    for name, sheet in read_sheets(content).items():
        rows = (Row(line, tuple(map(_as_typed, cells))) for line, cells in enumerate(sheet, start=1))
        if table := _table(rows, is_header):
            tables[name] = table
    if len(tables) > 1:
        raise ExgenError(
            f"several sheets could be meant: {', '.join(tables)}", "Save the right one as a file of its own."
        )
    return next(iter(tables.values()), None)


def _as_typed(cell: object) -> str:
    return f"{cell:.15g}" if isinstance(cell, float) else _cleaned(str(cell))


def _cleaned(cell: str) -> str:
    """On one line, without invisible characters or the apostrophe that keeps a spreadsheet from running it."""
    visible = re.sub("[\0-\x08\x0e-\x1b\x7f-\x84\x86-\x9f\u200b\u200e\u200f\u2060\ufeff\ufffe\uffff]", "", cell)
    return re.sub(r"^'(?=[-=+@])", "", " ".join(visible.split()))


def _header(rows: Iterator[Row], is_header: Callable[[tuple[str, ...]], bool]) -> Row | None:
    filled = (row for row in rows if any(row.cells))
    return next((row for _, row in zip(range(_TITLE_ROWS), filled, strict=False) if is_header(row.cells)), None)


def _table(
    rows: Iterator[Row], is_header: Callable[[tuple[str, ...]], bool], *, by_commas: bool = False
) -> Table | None:
    header = _header(rows, is_header)
    if header is None:
        return None
    width = len(header.cells)
    body = []
    filled = [row for row in rows if any(row.cells)]
    # Some programs end every row with a separator, which says nothing about one of them.
    usual = max(width, min(len(row.cells) for row in filled)) if len(filled) > 1 else width
    for row in filled:
        if any(row.cells[width:]) or (by_commas and len(row.cells) > usual and _splits_a_number(row)):
            raise ExgenError(
                f"the row has {len(row.cells)} cells but the header has {width}",
                'Put quotes around any cell that holds the separator, such as "-12,5" or "Doe, Jane".',
                place=f"line {row.line}",
            )
        cells = (row.cells + ("",) * width)[:width]
        if "".join(cells).strip("`") and cells != header.cells:
            body.append(Row(row.line, cells))
    return Table(header.cells, tuple(body))


def _splits_a_number(row: Row) -> bool:
    return any(
        re.search(r"(?<![\d.])\d+$", one) and re.match(r"\d+(?![\d.])", two) for one, two in pairwise(row.cells[1:])
    )


def number_in(cell: str) -> float | None:
    """A plain number with either decimal mark, such as a score."""
    text = unicodedata.normalize("NFKC", cell).replace(",", ".")
    return float(text) if PLAIN_NUMBER.fullmatch(text) else None

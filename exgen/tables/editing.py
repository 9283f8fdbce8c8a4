"""Changing cells of a text table, and no other byte of it."""

import io
import re
from collections.abc import Mapping
from itertools import accumulate

from exgen.tables.reading import Table


def with_column(content: bytes, table: Table, column: int, cells: Mapping[int, str]) -> bytes:
    """`table` was read from `content`. `cells` holds numbers, by the line on which their row starts."""
    text = content.decode(table.encoding, "surrogateescape")
    starts = [0, *accumulate(map(len, io.StringIO(text, newline="")))]
    field = re.compile(rf' *"(?:[^"]|"")*" *|[^{re.escape(table.delimiter)}\r\n\x1a]*')
    pieces, done = [], 0
    for line, cell in sorted(cells.items()):
        start, end, lacking = _span(text, starts[line - 1], column, field, table.delimiter)
        quoted = text[start:end].lstrip().startswith('"') or table.delimiter in cell
        pieces += [text[done:start], table.delimiter * lacking, f'"{cell}"' if quoted else cell]
        done = end
    return "".join([*pieces, text[done:]]).encode(table.encoding, "surrogateescape")


def _span(text: str, start: int, column: int, field: re.Pattern[str], delimiter: str) -> tuple[int, int, int]:
    """Where the cell starts and ends, and how many delimiters a row lacks that stops short of it."""
    passed = 0
    while True:
        end = match.end() if (match := field.match(text, start)) else start
        if passed == column:
            return start, end, 0
        if not text.startswith(delimiter, end):
            return end, end, column - passed
        start, passed = end + 1, passed + 1

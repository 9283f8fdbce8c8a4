"""The marks as tables, in CSV files and in one workbook."""

import io
from collections.abc import Sequence
from datetime import datetime

from exgen.grading.scripts import Script
from exgen.tables.reading import PLAIN_NUMBER
from exgen.tables.writing import csv_bytes

# Text and numbers are kept apart, so that an id such as 007 stays text in the workbook.
Rows = list[tuple[str | float, ...]]


def mark_tables(scripts: Sequence[Script]) -> dict[str, Rows]:
    """By name, each with its header."""
    problems = [f"problem {number}" for number in range(1, len(scripts[0].problems) + 1)]
    grades: Rows = [
        (
            script.student.id,
            script.student.name,
            script.score,
            script.maximum,
            *(work.score for work in script.problems),
        )
        for script in scripts
    ]
    rows = [(script.student.id, marked) for script in scripts for marked in script.parts]
    parts: Rows = [
        (student, m.part.label, m.answer, m.mark.verdict, m.mark.score, m.part.points, m.mark.diagnosis)
        for student, m in rows
    ]
    review: Rows = [(s, m.part.label, m.answer, m.mark.verdict, m.mark.review) for s, m in rows if m.mark.review]
    return {
        "grades": [("student", "name", "score", "max", *problems), *grades],
        "parts": [("student", "part", "answer", "verdict", "score", "max", "diagnosis"), *parts],
        "review": [("student", "part", "answer", "verdict", "reason"), *review],
    }


def as_csv(rows: Rows) -> bytes:
    return csv_bytes([cell if isinstance(cell, str) else f"{round(cell, 6):.10g}" for cell in row] for row in rows)


def as_workbook(tables: dict[str, Rows]) -> bytes:
    """An answer that is a plain number becomes one. All other text is written as text, and never as a formula."""
    from xlsxwriter import Workbook

    content = io.BytesIO()
    with Workbook(content, {"in_memory": True}) as book:
        # The library would stamp the time, and the same marks would give other bytes.
        book.set_properties({"created": datetime(2000, 1, 1)})
        bold = book.add_format({"bold": True, "bottom": 1})
        for name, (header, *rows) in tables.items():
            sheet = book.add_worksheet(name.capitalize())
            sheet.write_row(0, 0, header, bold)
            sheet.freeze_panes(1, 0)
            sheet.autofilter(0, 0, len(rows), len(header) - 1)
            for column, cells in enumerate(zip(header, *rows, strict=True)):
                width = max((len(cell) for cell in cells if isinstance(cell, str)), default=0)
                sheet.set_column(column, column, min(width + 4, 70))
                for line, cell in enumerate(cells[1:], start=1):
                    if not isinstance(cell, str) or (cells[0] == "answer" and PLAIN_NUMBER.fullmatch(cell)):
                        sheet.write_number(line, column, round(cell, 6) if isinstance(cell, float) else float(cell))
                    elif cell:
                        # The library takes text between <r> and </r> for XML of its own.
                        sheet.write_string(line, column, f"{cell} " if cell.endswith("</r>") else str(cell))
    return content.getvalue()

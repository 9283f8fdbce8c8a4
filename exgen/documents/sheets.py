"""PDF sheets. Typst gets everything as JSON data, never as markup, and gets no key."""

import json
import re
from collections.abc import Sequence
from typing import Any, cast

from exgen.documents.question import Question, conventions, worth
from exgen.documents.words import LAYOUTS, say
from exgen.errors import ExgenError
from exgen.homework.bank import Settings
from exgen.homework.roster import Student
from exgen.prose.formulas import parse_formula
from exgen.prose.tree import Prose


class Printer:
    """`unprintable` gathers, by student id, the first character that no font on this computer could print."""

    def __init__(self, settings: Settings) -> None:
        import typst

        self._settings = settings
        self._compiler = typst.Compiler(LAYOUTS / "sheet.typ", root=LAYOUTS)
        self.unprintable: dict[str, str] = {}
        self._homework = {
            "title": settings.title,
            "course": settings.course,
            "due": settings.due,
            "paper": {"a4": "a4", "letter": "us-letter"}[settings.paper],
            "instructions": _prose(settings.instructions_prose()),
            "conventions": " ".join(conventions(settings)),
            "words": {key: say(f"sheet.{key}") for key in ("variant", "name", "student", "due", "given", "page", "of")},
        }

    def pdf(self, student: Student, questions: Sequence[Question]) -> bytes:
        """Accessible (PDF/UA) wherever that is possible; it is not with a missing glyph."""
        from typst import TypstError

        sheet = {
            "id": student.id,
            "name": student.name,
            "problems": [self._problem(question) for question in questions],
        }
        inputs = {"data": json.dumps(self._homework | {"sheet": sheet})}
        try:
            return cast(bytes, self._compiler.compile(format="pdf", sys_inputs=inputs, pdf_standards="ua-1"))
        except TypstError as error:
            if missing := re.search(r'the text [`"]+(.+?)[`"]+ could not be displayed', error.message):
                self.unprintable[student.id] = missing[1]
        try:
            return cast(bytes, self._compiler.compile(format="pdf", sys_inputs=inputs))
        except TypstError as error:
            raise ExgenError(
                f"the sheet of {student.id} cannot be typeset ({error.message})",
                "Simplify the formulas and formatting in the statements and instructions.",
            ) from error

    def _problem(self, question: Question) -> dict[str, Any]:
        figure = question.figure
        even = len({round(box.key.points, 6) for box in question.boxes}) == 1
        boxes = [
            {
                "label": box.key.label,
                "description": _prose(box.description),
                "symbol": _prose(box.symbol),
                "unit": box.unit,
                "note": ", ".join(
                    filter(None, ["" if even else worth(box.key.points, self._settings.decimal_mark), box.note])
                ),
            }
            for box in question.boxes
        ]
        return {
            "variant": question.variant,
            "heading": say("sheet.problem", number=question.number),
            "title": question.title,
            "points": worth(question.points, self._settings.decimal_mark),
            "statement": _prose(question.statement),
            "figure": {"svg": figure.svg.decode(), "alt": figure.alt, "width": figure.width, "height": figure.height},
            "givens": [_prose(given) for given in question.givens],
            "members": _prose(question.members),
            "remark": question.remark,
            "boxes": boxes,
        }


def _prose(node: Prose) -> object:
    if node.kind == "text":
        return node.text
    if node.kind in ("math", "display"):
        return {"kind": node.kind, "text": node.text, "formula": parse_formula(node.text)}
    return {"kind": node.kind, "text": node.text, "children": [_prose(child) for child in node.children]}

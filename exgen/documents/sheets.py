"""Sheets and worked solutions as PDF. Typst gets everything as JSON data, never as markup, and no key for a sheet."""

import json
import re
import threading
import unicodedata
from collections.abc import Iterator, Sequence
from itertools import groupby
from pathlib import Path
from typing import Any, cast

from exgen.documents.question import Figure, Question, conventions, worth
from exgen.documents.solution import WorkedSolution
from exgen.documents.words import LAYOUTS, layout, say
from exgen.errors import ExgenError
from exgen.files.text import read_bytes
from exgen.homework.bank import Settings
from exgen.homework.roster import Student
from exgen.prose.formulas import parse_formula
from exgen.prose.maths import spoken
from exgen.prose.tree import Prose

DEFAULT_LAYOUT = LAYOUTS / "layout.typ"


class Printer:
    """`unprintable` gathers, by student id, the first character that no font on this computer could print.

    Several threads may print at once.
    """

    def __init__(self, settings: Settings, own_layout: Path | None = None) -> None:
        self._settings, self._layout = settings, own_layout or DEFAULT_LAYOUT
        read_bytes(self._layout, most_megabytes=1)
        self._local = threading.local()
        self.unprintable: dict[str, str] = {}
        self._instructions = _prose(settings.instructions_prose())
        self._info = {
            "course": settings.course,
            "paper": {"a4": "a4", "letter": "us-letter"}[settings.paper],
            "words": {key: say(f"sheet.{key}") for key in ("variant", "name", "student", "due", "given", "page", "of")}
            | {"solution": say("solution.title")},
        }

    def sheet(self, student: Student, questions: Sequence[Question]) -> bytes:
        settings = self._settings
        info = {"title": settings.title, "due": settings.due, "conventions": " ".join(conventions(settings))}
        problems = [self._problem(question) | {"boxes": self._boxes(question)} for question in questions]
        return self._pdf(student, info | {"solution": False}, self._instructions, problems)

    def solution(self, student: Student, questions: Sequence[Question], solutions: Sequence[WorkedSolution]) -> bytes:
        info = {"title": self._settings.title, "due": "", "conventions": say("sheet.signs")}
        pairs = zip(questions, solutions, strict=True)
        problems = [self._problem(question) | {"steps": _steps(solution)} for question, solution in pairs]
        return self._pdf(student, info | {"solution": True}, "", problems)

    def _pdf(self, student: Student, info: dict[str, Any], instructions: object, problems: object) -> bytes:
        """Accessible (PDF/UA) wherever that is possible; it is not with a missing glyph."""
        from typst import Compiler, TypstError

        if not hasattr(self._local, "compiler"):
            self._local.compiler = Compiler(root=self._layout.absolute().parent)
        compiler = self._local.compiler
        info = self._info | info | {"student": student.id, "name": student.name}
        data = {"info": info, "instructions": instructions, "problems": problems}
        inputs = {"data": json.dumps(data, separators=(",", ":")), "layout": self._layout.name}
        source = layout("document.typ").encode()
        try:
            return cast(bytes, compiler.compile(source, format="pdf", sys_inputs=inputs, pdf_standards="ua-1"))
        except TypstError as error:
            if missing := re.search(r'the text [`"]+(.+?)[`"]+ could not be displayed', error.message):
                self.unprintable[student.id] = missing[1]
        try:
            return cast(bytes, compiler.compile(source, format="pdf", sys_inputs=inputs))
        except TypstError as error:
            if self._layout != DEFAULT_LAYOUT:
                line = re.search(rf"{re.escape(self._layout.name)}:(\d+)", error.diagnostic)
                raise ExgenError(
                    f"this layout cannot be used ({error.message})",
                    "Compare it with a fresh copy from `exgen new NAME --from layout`.",
                    file=self._layout,
                    place=f"line {line[1]}" if line else "",
                ) from error
            raise ExgenError(
                f"the sheet of {student.id} cannot be typeset ({error.message})",
                "Simplify the formulas and formatting in the statements and instructions.",
            ) from error

    def _problem(self, question: Question) -> dict[str, Any]:
        return {
            "variant": question.variant,
            "heading": say("sheet.problem", number=question.number),
            "title": question.title,
            "points": worth(question.points, self._settings.decimal_mark),
            "statement": _prose(question.statement),
            "figure": _figure(question.figure),
            "givens": [_prose(given) for given in question.givens],
            "members": _prose(question.members),
            "remark": question.remark,
            "widths": {"given": max(map(_width, question.givens), default=0), "members": _width(question.members)},
            "short": _is_short(question),
            "boxes": [],
            "steps": [],
        }

    def _boxes(self, question: Question) -> list[dict[str, Any]]:
        even, mark = len({round(box.key.points, 6) for box in question.boxes}) == 1, self._settings.decimal_mark
        return [
            {
                "label": box.key.label,
                "description": _prose(box.description),
                "symbol": _prose(box.symbol),
                "unit": box.unit,
                "note": ", ".join(filter(None, ["" if even else worth(box.key.points, mark), box.note])),
            }
            for box in question.boxes
        ]


def font_for(text: str) -> str:
    """The free font that would print it. Unicode's name for a letter starts with its script, as Noto's fonts do."""
    name = unicodedata.name(text[0], "")
    if name.startswith(("CJK", "HANGUL", "HIRAGANA", "KATAKANA", "IDEOGRAPHIC")):
        return "Noto Sans CJK"
    script = re.match(r"(.+?) (SMALL |CAPITAL )?(LETTER|SYLLABLE|SYLLABICS|CHARACTER|VOWEL|SIGN) ", name)
    if script is None:
        return "Noto Emoji or Noto Sans Symbols" if name else "a font that has this character"
    return "Noto Sans" if script[1] in ("LATIN", "GREEK", "CYRILLIC") else f"Noto Sans {script[1].title()}"


def _steps(solution: WorkedSolution) -> list[dict[str, Any]]:
    """Figures that follow each other become one list, to stand in a row."""
    steps = []
    for number, step in enumerate(solution.steps, start=1):
        blocks: list[object] = []
        for _, group in groupby(step.blocks, key=type):
            run = list(group)
            blocks += [_prose(block) for block in run if isinstance(block, Prose)]
            blocks += filter(None, [[_figure(block) for block in run if isinstance(block, Figure)]])
        steps.append({"title": f"{number}. {step.title}", "blocks": blocks})
    return steps


def _figure(figure: Figure) -> dict[str, Any]:
    return {"svg": figure.svg.decode(), "alt": figure.alt, "width": figure.width, "height": figure.height}


def _width(node: Prose) -> float:
    """Generously, in ems. Having Typst measure it would take as long as setting the whole problem."""
    if node.kind == "table":
        rows = [row.children for section in node.children for row in section.children]
        return sum(max(map(_width, column)) + 1.1 for column in zip(*rows, strict=True))
    own = sum(
        0.28
        if letter in " .,/\N{NO-BREAK SPACE}\N{THIN SPACE}il"
        else 0.7
        if letter in "m=" or letter.isupper()
        else 0.5
        for letter in node.text
    )
    return own + sum(map(_width, node.children))


def _is_short(question: Question) -> bool:
    """Whether it surely fits on a page."""
    rows = len(question.members.children[-1].children) + len(question.givens) / 2 + len(question.boxes)
    texts = (question.statement, *(box.description for box in question.boxes))
    blocks = question.statement.children
    plain = len(blocks) < 4 and all(
        b.kind == "p" and not {c.kind for c in b.children} & {"br", "display"} for b in blocks
    )
    return plain and rows < 16 and sum(len(text.plain()) for text in texts) < 700


def _prose(node: Prose) -> object:
    if node.kind == "text":
        return node.text
    if node.tree:
        text = spoken(node.tree)
        return {"kind": "maths", "text": text, "tree": node.tree, "whole": len(text) < 80}
    if node.kind in ("math", "display"):
        return {"kind": node.kind, "text": node.text, "formula": parse_formula(node.text)}
    children: list[object] = []
    for child in map(_prose, _unwrapped(node)):
        if isinstance(child, str) and children and isinstance(children[-1], str):
            children[-1] += child
        else:
            children.append(child)
    return {"kind": node.kind, "text": node.text, "children": children}


def _unwrapped(node: Prose) -> Iterator[Prose]:
    """Its children, without the spans that only group them: each node costs Typst a call."""
    for child in node.children:
        yield from _unwrapped(child) if child.kind == "span" else (child,)

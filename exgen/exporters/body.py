"""The HTML of a question and of its worked solution, in the dialect of an LMS."""

import base64
import hashlib
import re
from collections.abc import Callable, Iterable
from dataclasses import dataclass

from lxml import etree

from exgen.documents.html import Element, Formulas, add_mathml, add_prose, add_text, paragraph, serialised
from exgen.documents.question import Box, Figure, conventions
from exgen.documents.raster import needs_system_fonts, to_png
from exgen.documents.solution import Step, WorkedSolution
from exgen.documents.solution_html import add_solution
from exgen.documents.words import say
from exgen.exporters.quiz import Item, Piece
from exgen.prose.tree import Prose, phrase

# Invisible. Between two characters it keeps an LMS from reading them as markup.
JOINER = "\N{WORD JOINER}"
# The first character of each thing that opens a formula for MathJax.
OPENS_FORMULA = r"\\(?=[(\[]|begin|ref|eqref)|\$(?=\$)"
MATHML = "http://www.w3.org/1998/Math/MathML"
_PIXELS_PER_POINT = 1.6


@dataclass(frozen=True)
class Dialect:
    """`defused` makes a leaf of prose harmless, and `source` stores a figure and gives its address."""

    formulas: Formulas
    defused: Callable[[Prose], Prose]
    source: Callable[["Body", Figure], str]


class Body:
    """An element, and the files that it refers to."""

    def __init__(self, item: Item, dialect: Dialect) -> None:
        self.item = item
        self.root = etree.Element("div")
        self.files: dict[str, bytes] = {}
        self.losses: list[str] = []
        self._dialect = dialect

    def add(self, prose: Prose, parent: Element | None = None) -> None:
        add_prose(
            self.root if parent is None else parent, prose.map_leaves(self._dialect.defused), self._dialect.formulas
        )

    def add_box(self, box: Box, gap: str, note: str) -> None:
        """`gap` is the LMS's own markup for the box."""
        self.add(paragraph(prompt(box), " = "))
        add_text(self.root[-1], f"{gap} {after_box(box, note)}")
        self.end_lines()

    def add_picture(self, parent: Element, figure: Figure) -> None:
        attributes = {
            "src": self._dialect.source(self, figure),
            "alt": self.harmless(figure.alt),
            "width": f"{figure.width * _PIXELS_PER_POINT:.0f}",
        }
        etree.SubElement(parent, "img", attributes, style="max-width:100%;height:auto")

    def harmless(self, text: str) -> str:
        return self._dialect.defused(Prose("text", text)).text

    def html(self) -> str:
        return serialised(self.root)

    def end_lines(self) -> None:
        """After each block, or a report that strips the tags would run their words together."""
        for block in self.root:
            block.tail = block.tail or "\n"


def question_body(item: Item, dialect: Dialect, advice: Iterable[str], only: Box | None = None) -> Body:
    """All but the boxes. The variant id comes first: it is all that a report tells of which question was drawn."""
    body, question = Body(item, dialect), item.question
    heading = f"{say('sheet.variant')}: {question.variant}"
    body.add(paragraph(say("exports.one_part", heading=heading, label=only.key.label) if only else heading))
    if question.title:
        body.add(paragraph(Prose("strong", children=(Prose("text", question.title),))))
    body.add(item.settings.instructions_prose())
    body.add(question.statement)
    body.add_picture(etree.SubElement(body.root, "p"), question.figure)
    if question.givens:
        givens = [piece for given in question.givens for piece in ("; ", given)][1:]
        body.add(paragraph(f"{say('sheet.given')}: ", *givens))
    body.add(question.members, etree.SubElement(body.root, "div", style="overflow-x:auto"))
    body.add(paragraph(" ".join(filter(None, [question.remark, *advice]))))
    if only:
        body.add(paragraph(say("exports.only_this")))
        unit = f" {say('exports.in_unit', unit=only.unit)}" if only.unit else ""
        body.add(paragraph(prompt(only), unit, f" ({only.note})" if only.note else ""))
    body.end_lines()
    return body


def solution_body(item: Item, dialect: Dialect) -> Body | None:
    if item.solution is None:
        return None
    body = Body(item, dialect)
    steps = (
        Step(
            body.harmless(step.title),
            tuple(block if isinstance(block, Figure) else block.map_leaves(dialect.defused) for block in step.blocks),
        )
        for step in item.solution.steps
    )
    add_solution(body.root, WorkedSolution(tuple(steps)), dialect.formulas, body.add_picture)
    return body


def piece_of(content: bytes, body: Body, solution: Body | None, losses: Iterable[str]) -> Piece:
    """With the files and losses of both bodies."""
    files, lost = (solution.files, solution.losses) if solution else ({}, [])
    return body.item.piece(content, body.files | files, [*losses, *body.losses, *lost])


def number_advice(item: Item, *, point_only: bool = False) -> list[str]:
    """For a box that reads what is typed as a number."""
    point = [say("exports.decimal_point")] if point_only else []
    return [*conventions(item.settings), say("sheet.numbers_only"), *point]


def prompt(box: Box) -> Prose:
    return phrase(f"{box.key.label}. ", box.description, ": " if box.description.plain() else "", box.symbol)


def after_box(box: Box, note: str) -> str:
    return (box.unit + (f" ({note})" if note else "")).strip()


def add_latex(parent: Element, leaf: Prose) -> None:
    add_text(parent, rf"\[{leaf.text}\]" if leaf.kind == "display" else rf"\({leaf.text}\)")


def add_named_mathml(parent: Element, leaf: Prose) -> None:
    """With its namespace, for systems that read it as XML."""
    add_mathml(parent, leaf)
    parent[-1].set("xmlns", MATHML)


def splitting(in_text: str, in_formulas: str = "") -> Callable[[Prose], Prose]:
    """Put a joiner after each match in a text, and a space after each in the LaTeX of a formula."""

    def defused(leaf: Prose) -> Prose:
        pattern, mark = (in_text, JOINER) if leaf.kind == "text" else (in_formulas, " ")
        return leaf._replace(text=re.sub(pattern, rf"\g<0>{mark}", leaf.text)) if pattern else leaf

    return defused


def png_file(folder: str, prefix: str = "") -> Callable[[Body, Figure], str]:
    """Named by its content, so that variants share a figure and nobody can guess the address of a solution's."""

    def source(body: Body, figure: Figure) -> str:
        name = f"{folder}/{hashlib.sha256(figure.svg).hexdigest()[:20]}.png"
        body.files[name] = to_png(figure)
        if needs_system_fonts(figure):
            number = body.item.batch.number
            body.losses.append(f"Problem {number}: some letters in its figures need this computer's fonts. Check them.")
        return prefix + name

    return source


def embedded_svg(_: Body, figure: Figure) -> str:
    return f"data:image/svg+xml;base64,{base64.b64encode(figure.svg).decode()}"

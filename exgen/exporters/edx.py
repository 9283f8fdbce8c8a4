"""Open edX's OLX: a course of one unit, with a problem bank for each problem that draws one of its variants."""

import gzip
import io
import tarfile
from collections.abc import Iterable, Sequence
from decimal import Decimal
from pathlib import Path

from lxml import etree

from exgen.documents.html import Element
from exgen.documents.question import Box
from exgen.documents.words import say
from exgen.exporters import limits
from exgen.exporters.body import (
    OPENS_FORMULA,
    Body,
    Dialect,
    add_latex,
    after_box,
    embedded_svg,
    number_advice,
    prompt,
    question_body,
    solution_body,
    splitting,
)
from exgen.exporters.names import item_id, points_text, problem_names, set_id
from exgen.exporters.quiz import Item, Options, Package, Piece
from exgen.exporters.writing import add, fragment
from exgen.homework.mistakes import WrongAnswer
from exgen.homework.stored import StoredSet
from exgen.units.quantity import plain

# Open edX replaces $name by a variable of its own, reads [mathjax] as a formula, and rewrites "startouttext /".
_VARIABLE = r"\$(?=[A-Za-z_])|out(?=text\s*/)"
_DIALECT = Dialect(add_latex, splitting(rf"{OPENS_FORMULA}|{_VARIABLE}|\[(?=/?mathjax)", _VARIABLE), embedded_svg)
# All that a listed wrong answer can earn.
_HALF = Decimal("0.5")


def render(item: Item) -> Piece:
    question = item.question
    name = f"{say('sheet.problem', number=question.number)} {question.title}".strip()[:200]
    # "finished": once the answer is right, the attempts are used up or the due date is past.
    root = etree.Element(
        "problem", display_name=name, weight=points_text(question.points), showanswer="finished", markdown="null"
    )
    body = question_body(item, _DIALECT, number_advice(item, point_only=True))
    # Text between backticks would be typeset as AsciiMath.
    body.root.set("class", "asciimath2jax_ignore")
    root.append(body.root)
    losses = limits.shares_lost(item, question.boxes, "Open edX")
    for box, wrong_answers in zip(question.boxes, item.wrong_answers, strict=True):
        credited = [wrong for wrong in wrong_answers if wrong.credit]
        kept = [
            wrong for wrong in credited if (wrong.credit, wrong.band.half_width) == (_HALF, box.key.band.half_width)
        ]
        _add_response(root, body, box, kept)
        losses += [_credit_lost(wrong) for wrong in credited if wrong not in kept]
    if solution := solution_body(item, _DIALECT):
        solution.root.set("class", "detailed-solution")
        add(root, "solution").append(solution.root)
    return item.piece(fragment(root), losses=losses)


def _credit_lost(wrong: WrongAnswer) -> str:
    mistake = "a flipped sign" if wrong.code == "sign" else "a misconception"
    return f"Open edX can give only half credit, and only with the key's own tolerance, so {mistake} earns none."


def _add_response(root: Element, body: Body, box: Box, half_right: Sequence[WrongAnswer]) -> None:
    """With an absolute tolerance: a percentage of a zero key would be none."""
    response = add(root, "numericalresponse", answer=plain(box.key.value))
    # The text that stands directly in a label is pasted into the page unescaped.
    body.add(prompt(box), add(response, "label/span"))
    add(response, "responseparam", type="tolerance", default=plain(box.key.band.half_width))
    if half_right:
        response.set("partial_credit", "list")
        add(response, "responseparam", partial_answers=",".join(plain(wrong.band.value) for wrong in half_right))
    add(response, "formulaequationinput", trailing_text=after_box(box, box.note))


def assemble(stored: StoredSet, pieces: Iterable[Piece], options: Options, target: Path) -> Package:
    with (
        target.open("wb") as file,
        gzip.GzipFile("", "wb", 6, file, mtime=0) as packed,
        tarfile.open(fileobj=packed, mode="w") as archive,
    ):
        for name, element in _outline(stored).items():
            _put(archive, name, fragment(element))
        for piece in pieces:
            _put(archive, f"problem/{item_id(piece.variant)}.xml", piece.content)
    steps = (
        "In Studio, create an empty course and upload the file under Tools > Import. "
        "An import replaces all that a course holds, so never import into your own.",
        f'Copy the unit "{stored.settings.title}" and paste it into a graded subsection of your course. '
        "Each of its problem banks draws one variant.",
        "Set the number of attempts and the due date. Show Answer"
        + (" and the worked solution come" if options.solutions else " comes")
        + " after a right answer, the last attempt or that date.",
        limits.independent_draws("Open edX"),
    )
    losses = (
        limits.untried("Studio", "Open edX's own grader has shown and scored its problems"),
        "Open edX will give no feedback for a flipped sign or a misconception.",
        *limits.comma_lost(stored, "Open edX"),
        *limits.carrying_lost(stored, "Open edX"),
        *limits.due_date_lost(stored),
    )
    return Package(steps, losses)


def _outline(stored: StoredSet) -> dict[str, Element]:
    """Each block has a file of its own, to which its parent points."""
    ident = set_id(stored)
    files = {"course.xml": etree.Element("course", url_name=ident, org="exgen", course=stored.tag)}

    def block(tag: str, url_name: str, title: str, parent: Element | None) -> Element:
        if parent is not None:
            add(parent, tag, url_name=url_name)
        return files.setdefault(f"{tag}/{url_name}.xml", etree.Element(tag, display_name=title))

    unit = None
    for tag in ("course", "chapter", "sequential", "vertical"):
        unit = block(tag, ident, stored.settings.title, unit)
    for number, (name, problem) in enumerate(zip(problem_names(stored), stored.problems, strict=True), start=1):
        bank = block("itembank", f"{ident}_{number}", name, unit)
        bank.set("max_count", "1")
        for variant in sorted(problem.variants):
            add(bank, "problem", url_name=item_id(variant))
    return files


def _put(archive: tarfile.TarFile, name: str, content: bytes) -> None:
    entry = tarfile.TarInfo(f"course/{name}")
    entry.size = len(content)
    archive.addfile(entry, io.BytesIO(content))

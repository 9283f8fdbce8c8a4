"""Moodle XML: a category for each problem, and in it a Cloze question for each variant."""

import base64
import html
import math
from collections.abc import Iterable
from fractions import Fraction
from functools import lru_cache
from pathlib import Path

from lxml import etree

from exgen.documents.html import Element
from exgen.documents.question import Box, Figure
from exgen.exporters.body import Body, Dialect, add_latex, number_advice, question_body, solution_body
from exgen.exporters.moodle_bank import (
    FileFormat,
    bounds,
    defused,
    outside_reports,
    without_braces,
    without_emoticons,
    write_bank,
)
from exgen.exporters.names import question_name
from exgen.exporters.quiz import Item, Options, Package, Piece
from exgen.exporters.writing import add, fragment
from exgen.homework.mistakes import WrongAnswer
from exgen.homework.stored import StoredSet
from exgen.units.quantity import plain

# Moodle sizes a box by its longest alternative, so a key of 0 would show. This one is longer than any key.
_WIDENER = "%0%-9.99999999e99:0"
_MAX_WEIGHT = 10_000


def render(item: Item) -> Piece:
    dialect, boxes = Dialect(add_latex, defused, _attached), item.question.boxes
    body = question_body(item, dialect, number_advice(item))
    weights = _weights([box.key.points for box in boxes])
    for box, weight, wrong_answers in zip(boxes, weights, item.wrong_answers, strict=True):
        body.add_box(box, _gap(box, weight, wrong_answers), box.note)
    question = etree.Element("question", type="cloze")
    add(question, "name/text", outside_reports(question_name(item)))
    _add_body(question, "questiontext", body)
    _add_body(question, "generalfeedback", solution_body(item, dialect))
    add(question, "idnumber", item.variant.id)
    add(question, "tags/tag/text", "exgen")
    return item.piece(fragment(question))


def assemble(stored: StoredSet, pieces: Iterable[Piece], options: Options, target: Path) -> Package:
    form = FileFormat("Moodle XML", _category, b'<?xml version="1.0" encoding="UTF-8"?>\n<quiz>\n', b"</quiz>\n")
    return write_bank(stored, pieces, options, target, form)


def _category(path: str) -> bytes:
    question = etree.Element("question", type="category")
    add(question, "category/text", path)
    return fragment(question)


def _attached(body: Body, figure: Figure) -> str:
    suffix = "" if figure is body.item.question.figure else f"-{len(body.files) + 1}"
    name = f"{body.item.variant.id}{suffix}.svg"
    body.files[name] = figure.svg
    return f"@@PLUGINFILE@@/{name}"


def _add_body(question: Element, tag: str, body: Body | None) -> None:
    """Each text holds its own files: the feedback cannot reach those of the question."""
    element = add(question, tag, format="html")
    add(element, "text", without_braces(body.html()) if body else "")
    for name, content in body.files.items() if body else ():
        add(element, "file", base64.b64encode(content).decode(), name=name, path="/", encoding="base64")


def _weights(points: list[float]) -> list[int]:
    """Moodle takes whole weights only: a fraction would leave the gap, answer and all, in the question as text."""
    shares = [Fraction(value / min(points)).limit_denominator(1000) for value in points]
    common = math.lcm(*(share.denominator for share in shares))
    weights = [int(share * common) for share in shares]
    if sum(weights) <= _MAX_WEIGHT:
        return weights
    # A sum of 100 000 or more overflows a database column, and the import fails.
    return [max(1, round(_MAX_WEIGHT * value / sum(points))) for value in points]


def _gap(box: Box, weight: int, wrong_answers: Iterable[WrongAnswer]) -> str:
    """The key stands first, because the first alternative that matches is the one that counts."""
    mistakes = (
        f"%{plain(wrong.credit * 100)}%{bounds(wrong.band)}#{gap_feedback(wrong.feedback)}" for wrong in wrong_answers
    )
    return f"{{{weight}:NUMERICAL:{'~'.join([f'={bounds(box.key.band)}', *mistakes, _WIDENER])}}}"


@lru_cache(maxsize=256)
def gap_feedback(text: str) -> str:
    """A bare } would end the gap and show the remaining alternatives; ~ and \\ would break it.

    The result is serialised as HTML once more, and Moodle decodes it once on import. Its pop-up decodes
    numeric entities again, so < > & need their named ones.
    """
    escaped = html.escape(without_emoticons(text), quote=False)
    return "".join(f"&#{ord(character)};" if character in "{}~\\" else character for character in escaped)

"""A variant as an item of QTI 2.1. Version 3 differs in its names alone."""

import re
from collections.abc import Sequence

from lxml import etree

from exgen.documents.html import Element, add_text, paragraph
from exgen.documents.question import Box
from exgen.exporters.body import (
    OPENS_FORMULA,
    Body,
    Dialect,
    add_named_mathml,
    after_box,
    number_advice,
    png_file,
    prompt,
    question_body,
    solution_body,
    splitting,
)
from exgen.exporters.names import item_id, points_text, question_name
from exgen.exporters.quiz import Item
from exgen.exporters.writing import add
from exgen.homework.mistakes import WrongAnswer
from exgen.problems.key import Band
from exgen.units.quantity import plain

# Players that are built on Vue would run what stands between {{ and }}.
_DIALECT = Dialect(add_named_mathml, splitting(rf"{OPENS_FORMULA}|\{{(?=\{{)"), png_file("figures"))
# The same for every box, so that its width says nothing of the key.
_BOX_WIDTH = "15"


def assessment_item(item: Item) -> tuple[Element, Body, Body | None]:
    """Without a namespace. It has taken over the elements of the two bodies, which still hold their files."""
    boxes = item.question.boxes
    title = re.sub(r"\s", " ", question_name(item))
    root = etree.Element(
        "assessmentItem", identifier=item_id(item.variant.id), title=title, adaptive="false", timeDependent="false"
    )
    for box in boxes:
        response = add(root, "responseDeclaration", identifier=_response(box), cardinality="single", baseType="float")
        add(response, "correctResponse/value", plain(box.key.value))
    add_scores(root, item.question.points)
    add(root, "outcomeDeclaration", identifier="FEEDBACK", cardinality="multiple", baseType="identifier")
    body, solution = question_body(item, _DIALECT, number_advice(item, point_only=True)), solution_body(item, _DIALECT)
    for box, wrong_answers in zip(boxes, item.wrong_answers, strict=True):
        _add_box(body, box, wrong_answers)
    add(root, "itemBody").append(_as_xhtml(body.root))
    rules = add(root, "responseProcessing")
    # The rules run again at each attempt, and not every player resets the outcomes first.
    _add_value(add(rules, "setOutcomeValue", identifier="SCORE"), "0")
    _add_value(add(add(rules, "setOutcomeValue", identifier="FEEDBACK"), "multiple"), "SUBMITTED", "identifier")
    for box, wrong_answers in zip(boxes, item.wrong_answers, strict=True):
        _add_marking(rules, box, wrong_answers)
    if solution:
        _add_feedback(root, "modalFeedback", "SUBMITTED").append(_as_xhtml(solution.root))
    return root, body, solution


def add_scores(root: Element, points: float) -> None:
    most = points_text(points)
    kind = {"cardinality": "single", "baseType": "float"}
    add(add(root, "outcomeDeclaration", identifier="SCORE", normalMaximum=most, **kind), "defaultValue/value", "0")
    add(add(root, "outcomeDeclaration", identifier="MAXSCORE", **kind), "defaultValue/value", most)


def _response(box: Box) -> str:
    return f"RESPONSE_{box.key.label}"


def _mistake(box: Box, number: int) -> str:
    return f"MISTAKE_{box.key.label}_{number}"


def _add_box(body: Body, box: Box, wrong_answers: Sequence[WrongAnswer]) -> None:
    body.add(paragraph(prompt(box), " = "))
    line = body.root[-1]
    add(line, "textEntryInteraction", responseIdentifier=_response(box), expectedLength=_BOX_WIDTH)
    add_text(line, f" {after_box(box, box.note)} ")
    for number, wrong in enumerate(wrong_answers):
        add(_add_feedback(line, "feedbackInline", _mistake(box, number)), "em", body.harmless(wrong.feedback))


def _add_value(parent: Element, text: str, kind: str = "float") -> None:
    add(parent, "baseValue", text, baseType=kind)


def _add_marking(rules: Element, box: Box, wrong_answers: Sequence[WrongAnswer]) -> None:
    condition = add(rules, "responseCondition")
    _add_branch(add(condition, "responseIf"), box, box.key.band, box.key.points)
    for number, wrong in enumerate(wrong_answers):
        branch = add(condition, "responseElseIf")
        _add_branch(branch, box, wrong.band, box.key.points * float(wrong.credit))
        shown = add(add(branch, "setOutcomeValue", identifier="FEEDBACK"), "multiple")
        add(shown, "variable", identifier="FEEDBACK")
        _add_value(shown, _mistake(box, number), "identifier")


def _add_branch(branch: Element, box: Box, band: Band, points: float) -> None:
    """By bounds: a relative tolerance rejects every negative key, and some players ignore an absolute one."""
    both = add(branch, "and")
    for operator, bound in (("gte", band.low), ("lte", band.high)):
        comparison = add(both, operator)
        add(comparison, "variable", identifier=_response(box))
        _add_value(comparison, plain(bound))
    total = add(add(branch, "setOutcomeValue", identifier="SCORE"), "sum")
    add(total, "variable", identifier="SCORE")
    _add_value(total, points_text(points))


def _add_feedback(parent: Element, tag: str, identifier: str) -> Element:
    return add(parent, tag, outcomeIdentifier="FEEDBACK", identifier=identifier, showHide="show")


def _as_xhtml(root: Element) -> Element:
    """QTI has a part of XHTML and of MathML 2: no styles, no sections and no lists that start past 1."""
    for element in list(root.iter()):
        element.attrib.pop("style", "")
        if element.tag == "section":
            element.tag = "div"
        elif element.tag in ("td", "th"):
            add_text(element, "\N{EM SPACE}")  # In place of its padding.
        elif element.tag == "ol" and (start := int(element.attrib.pop("start", "1"))) != 1:
            _spell_out_numbers(element, start)
        elif element.tag == "table" and element.find("tbody") is None:
            element[0].tag = "tbody"
        elif element.tag == "math" and element.attrib.pop("displaystyle", ""):
            children = list(element)
            add(element, "mstyle", displaystyle="true").extend(children)
    return root


def _spell_out_numbers(numbered: Element, start: int) -> None:
    numbered.tag = "div"
    for number, entry in enumerate(numbered, start=start):
        entry.tag = "div"
        first = entry[0] if len(entry) and entry[0].tag == "p" else entry
        first.text = f"{number}. {first.text or ''}"

"""A variant as an item of Blackboard's own QTI 1.2."""

from lxml import etree

from exgen.documents.html import Element
from exgen.errors import listing
from exgen.exporters import limits
from exgen.exporters.blanks import rounding_advice, rounding_note, spellings
from exgen.exporters.body import (
    OPENS_FORMULA,
    Body,
    Dialect,
    add_named_mathml,
    number_advice,
    piece_of,
    png_file,
    question_body,
    solution_body,
    splitting,
)
from exgen.exporters.names import points_text, question_name
from exgen.exporters.quiz import Item, Options, Piece
from exgen.exporters.writing import add, fragment
from exgen.units.quantity import plain

# `assemble` replaces the file's name after it by the number that Blackboard wants.
FILE_STUB = "@X@EmbeddedFile.requestUrlStub@X@bbcswebdav/"
_DIALECT = Dialect(add_named_mathml, splitting(rf"{OPENS_FORMULA}|@(?=X@)"), png_file("figures", FILE_STUB))
_MOST_BLANKS, _MOST_ANSWERS = 10, 100
# Stand-ins for the brackets of a blank: Unicode reserves them for such use, so no text holds them.
_OPEN, _CLOSE = "\ufdd0", "\ufdd1"


def question_type(options: Options) -> str:
    return "Numeric" if options.numerical else "Fill in the Blank Plus"


def object_id(number: int, index: int) -> str:
    """Of a problem's variant, in the shape of Blackboard's database keys."""
    return f"_{number}{index:07}_1"


def add_metadata(parent: Element, ident: str, points: float, **special: str) -> None:
    """Assessments, sections and items all have the same fields."""
    fields = {
        "asi_object_id": ident,
        "asitype": parent.tag.capitalize(),
        "assessmenttype": "Pool",
        "sectiontype": "Subsection",
        "questiontype": "Multiple Choice",
        "is_from_cartridge": "false",
        "is_disabled": "false",
        "negative_points_ind": "N",
        "canvas_fullcrdt_ind": "false",
        "all_fullcredit_ind": "false",
        "numbertype": "none",
        "partialcredit": "",
        "orientationtype": "vertical",
        "is_extracredit": "false",
    }
    metadata = add(parent, f"{parent.tag}metadata")
    for name, text in (fields | special).items():
        add(metadata, f"bbmd_{name}", text)
    add(metadata, "qmd_absolutescore_max", points_text(points))
    add(metadata, "qmd_weighting", points_text(points if special.get("sectiontype") == "Random Block" else 0))
    add(metadata, "qmd_instructornotes")


def add_html(parent: Element, html: str) -> Element:
    return add(parent, "material/mat_extension/mat_formattedtext", html, type="HTML")


def render(item: Item) -> Piece:
    numerical, points = item.options.numerical, item.question.points
    root = etree.Element("item", title=question_name(item), maxattempts="0")
    ident = object_id(item.batch.number, item.batch.start + item.index)
    add_metadata(
        root, ident, points, questiontype=question_type(item.options), partialcredit=str(not numerical).lower()
    )
    flow = add(root, "presentation/flow", "", {"class": "Block"})
    text = add(add(flow, "flow", "", {"class": "QUESTION_BLOCK"}), "flow", "", {"class": "FORMATTED_TEXT_BLOCK"})
    responses = add(flow, "flow", "", {"class": "RESPONSE_BLOCK"})
    scoring = add(root, "resprocessing", scoremodel="SumOfScores")
    limit = {"minvalue": "0", "maxvalue": points_text(points)}
    add(scoring, "outcomes/decvar", varname="SCORE", vartype="Decimal", defaultval="0", **limit)
    right, wrong = (_add_outcome(scoring, *outcome) for outcome in (("correct", "SCORE.max"), ("incorrect", "0")))
    add(wrong, "other")
    body, losses = (_number_box if numerical else _blanks)(item, responses, right)
    # Any other pair of brackets would become a blank.
    add_html(text, body.html().translate(str.maketrans({"[": "&#91;", "]": "&#93;", _OPEN: "[", _CLOSE: "]"})))
    solution = solution_body(item, _DIALECT)
    for outcome in ("correct", "incorrect"):
        block = add(add(root, "itemfeedback", ident=outcome, view="All"), "flow_mat", "", {"class": "Block"})
        add_html(add(block, "flow_mat", "", {"class": "FORMATTED_TEXT_BLOCK"}), solution.html() if solution else "")
    return piece_of(fragment(root), body, solution, losses)


def _add_outcome(scoring: Element, title: str, score: str) -> Element:
    """Gives the place for its condition."""
    outcome = add(scoring, "respcondition", title=title)
    condition = add(outcome, "conditionvar")
    add(outcome, "setvar", score, variablename="SCORE", action="Set")
    add(outcome, "displayfeedback", linkrefid=title, feedbacktype="Response")
    return condition


def _add_response(responses: Element, tag: str, ident: str, kind: str) -> None:
    response = add(responses, tag, ident=ident, rcardinality="Single", rtiming="No")
    unlimited = dict.fromkeys(("rows", "columns", "maxchars", "minnumber", "maxnumber"), "0")
    add(response, "render_fib", charset="us-ascii", encoding="UTF_8", fibtype=kind, prompt="Box", **unlimited)


def _blanks(item: Item, responses: Element, condition: Element) -> tuple[Body, list[str]]:
    body, mark = question_body(item, _DIALECT, rounding_advice()), item.settings.decimal_mark
    boxes, beyond = item.question.boxes[:_MOST_BLANKS], item.question.boxes[_MOST_BLANKS:]
    every = add(condition, "and")
    for box in boxes:
        name = f"part{box.key.label}"
        body.add_box(box, f"{_OPEN}{name}{_CLOSE}", rounding_note(box.key, mark))
        _add_response(responses, "response_str", name, "String")
        either = add(every, "or")
        for spelling in spellings(box.key, mark)[:_MOST_ANSWERS]:
            add(either, "varequal", spelling, respident=name, case="No")
    losses = limits.shares_lost(item, boxes, "Blackboard")
    if beyond:
        losses.append(
            f"Problem {item.batch.number}: Blackboard has at most {_MOST_BLANKS} blanks, so the points of "
            f"{listing(box.key.label for box in beyond)} go to the parts before, and these are not asked."
        )
    return body, losses


def _number_box(item: Item, responses: Element, condition: Element) -> tuple[Body, list[str]]:
    box = limits.one_part(item.question.boxes)
    _add_response(responses, "response_num", "response", "Decimal")
    add(condition, "vargte", plain(box.key.low), respident="response")
    add(condition, "varlte", plain(box.key.high), respident="response")
    add(condition, "varequal", plain(box.key.value), respident="response", case="No")
    return question_body(item, _DIALECT, number_advice(item, point_only=True), box), limits.other_parts_lost(item, box)

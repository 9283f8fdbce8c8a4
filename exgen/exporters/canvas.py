"""Canvas's QTI 1.2: a quiz with a group for each problem, which picks one of its variants."""

from collections.abc import Iterable
from decimal import Decimal
from itertools import count
from pathlib import Path

from lxml import etree

from exgen.documents.html import Element, add_text
from exgen.documents.question import Box
from exgen.errors import ExgenError
from exgen.exporters import limits
from exgen.exporters.blanks import rounding_advice, rounding_note, spellings
from exgen.exporters.body import (
    OPENS_FORMULA,
    Body,
    Dialect,
    number_advice,
    piece_of,
    png_file,
    question_body,
    solution_body,
    splitting,
)
from exgen.exporters.names import item_id, points_text, problem_names, question_name, set_id
from exgen.exporters.quiz import Item, Options, Package, Piece
from exgen.exporters.writing import add, add_slot, by_problem, document, fragment, new_zip, spliced
from exgen.homework.stored import StoredSet
from exgen.prose.tree import Prose
from exgen.units.quantity import plain

# Canvas imports a longer text as the words "too long". It rewrites the addresses of images first, hence the margin.
_MOST_CHARACTERS = 16_000
# The quiz page rounds what is typed into a number box to this.
_ROUNDING = Decimal("0.0001")
_RESPONSES = (
    'The worked solution shows after submission: to hold it back, clear "Let Students See Their Quiz Responses". '
    "It is longer than Canvas's editor saves, so export with --no-solutions if you want to edit the questions."
)
_ASSESSMENT_META = "associatedcontent/imscc_xmlv1p1/learning-application-resource"


def _add_formula(parent: Element, leaf: Prose) -> None:
    add_text(parent, f"$${leaf.text}$$" if leaf.kind == "display" else rf"\({leaf.text}\)")


_DIALECT = Dialect(
    _add_formula,
    splitting(rf"{OPENS_FORMULA}|\[(?=part)|\$(?=[A-Z])", r"\[(?=part)"),
    png_file("figures", "$IMS-CC-FILEBASE$/"),
)


def render(item: Item) -> Piece:
    element = etree.Element("item", ident=item_id(item.variant.id), title=question_name(item))
    fields = add(element, "itemmetadata/qtimetadata")
    kind = "numerical_question" if item.options.numerical else "fill_in_multiple_blanks_question"
    _add_field(fields, "question_type", kind)
    _add_field(fields, "points_possible", points_text(item.question.points))
    presentation, scoring = add(element, "presentation"), add(element, "resprocessing")
    text = add(presentation, "material/mattext", texttype="text/html")
    add(scoring, "outcomes/decvar", maxvalue="100", minvalue="0", varname="SCORE", vartype="Decimal")
    if solution := solution_body(item, _DIALECT):
        always = add(scoring, "respcondition", "", {"continue": "Yes"})
        add(always, "conditionvar/other")
        add(always, "displayfeedback", feedbacktype="Response", linkrefid="general_fb")
        feedback = add(element, "itemfeedback", ident="general_fb")
        add(feedback, "flow_mat/material/mattext", solution.html(), texttype="text/html")
    body, losses = (_number_box if item.options.numerical else _blanks)(item, presentation, scoring)
    text.text = html = body.html()
    if len(html) > _MOST_CHARACTERS:
        raise ExgenError(
            f"problem {item.batch.number} takes {len(html):,} characters, and Canvas drops a text of over 16 kB",
            "Shorten its statement or the bank's instructions, and generate a new set.",
        )
    return piece_of(fragment(element), body, solution, losses)


def _add_field(fields: Element, label: str, entry: str) -> None:
    field = add(fields, "qtimetadatafield")
    add(field, "fieldlabel", label)
    add(field, "fieldentry", entry)


def _blanks(item: Item, presentation: Element, scoring: Element) -> tuple[Body, list[str]]:
    """Canvas accepts every label of a blank, and reports the answers in the order of these lists."""
    body, boxes, mark = (
        question_body(item, _DIALECT, rounding_advice()),
        item.question.boxes,
        item.settings.decimal_mark,
    )
    idents = map(str, count(1))
    for box in boxes:
        name = f"part{box.key.label}"
        body.add_box(box, f"[{name}]", rounding_note(box.key, mark))
        response = add(presentation, "response_lid", ident=f"response_{name}")
        add(response, "material/mattext", name)
        labels = add(response, "render_choice")
        for spelling in spellings(box.key, mark):
            add(add(labels, "response_label", ident=next(idents)), "material/mattext", spelling, texttype="text/plain")
        condition = add(scoring, "respcondition")
        add(condition, "conditionvar/varequal", labels[0].get("ident", ""), respident=f"response_{name}")
        add(condition, "setvar", f"{100 / len(boxes):.2f}", varname="SCORE", action="Add")
    return body, limits.shares_lost(item, boxes, "Canvas")


def _number_box(item: Item, presentation: Element, scoring: Element) -> tuple[Body, list[str]]:
    box = _part_for_number_box(item)
    response = add(presentation, "response_str", ident="response1", rcardinality="Single")
    add(add(response, "render_fib", fibtype="Decimal"), "response_label", ident="answer1")
    condition = add(scoring, "respcondition", "", {"continue": "No"})
    bounds = add(condition, "conditionvar")
    add(bounds, "vargte", plain(box.key.low), respident="response1")
    add(bounds, "varlte", plain(box.key.high), respident="response1")
    add(condition, "setvar", "100", varname="SCORE", action="Set")
    return question_body(item, _DIALECT, number_advice(item, point_only=True), box), limits.other_parts_lost(item, box)


def _part_for_number_box(item: Item) -> Box:
    """Rounding a right answer must use up no more than half of its band."""
    fitting = [box for box in item.question.boxes if not 0 < box.key.band.half_width < _ROUNDING]
    if not fitting:
        raise ExgenError(
            f"Canvas rounds answers to four decimals, which is too coarse for every part of {item.variant.id}",
            f"Leave it out, or ask problem {item.batch.number} in smaller units and generate a new set.",
            place="--numerical",
        )
    return limits.one_part(fitting)


def assemble(stored: StoredSet, pieces: Iterable[Piece], options: Options, target: Path) -> Package:
    ident = set_id(stored)
    with new_zip(target) as archive:
        groups = (map(archive.unpacked, group) for group in by_problem(pieces))
        archive.stream(f"{ident}/{ident}.xml", spliced(_assessment(stored, ident), groups))
        figures = [name for name in archive.names if name.endswith(".png")]
        archive.put(f"{ident}/assessment_meta.xml", document(_settings(stored, ident)))
        archive.put("imsmanifest.xml", document(_manifest(ident, figures)))
    steps = (
        'In the course, open Settings > Import Course Content, choose "QTI .zip file" and upload the file. '
        "Do not convert it to New Quizzes.",
        f'Under Quizzes, open "{stored.settings.title}", which picks one question from each group. '
        "Preview it, then publish it.",
        *([_RESPONSES] if options.solutions else []),
        limits.independent_draws("Canvas"),
        limits.grading_step("Canvas", "Student Analysis"),
    )
    losses = (
        limits.untried("Canvas", "only the first stage of its importer has read it"),
        *(limits.comma_lost(stored, "Canvas") if options.numerical else [limits.tolerance_lost("Canvas")]),
        limits.mistakes_lost(stored, "Canvas"),
        *limits.due_date_lost(stored),
    )
    return Package(steps, losses)


def _assessment(stored: StoredSet, ident: str) -> Element:
    root = etree.Element("questestinterop", xmlns="http://www.imsglobal.org/xsd/ims_qtiasiv1p2")
    assessment = add(root, "assessment", ident=ident, title=stored.settings.title)
    _add_field(add(assessment, "qtimetadata"), "cc_maxattempts", "1")
    top = add(assessment, "section", ident="root_section")
    for number, (name, problem) in enumerate(zip(problem_names(stored), stored.problems, strict=True), start=1):
        group = add(top, "section", ident=f"{ident}_{number}", title=name)
        selection = add(group, "selection_ordering/selection")
        add(selection, "selection_number", "1")
        add(selection, "selection_extension/points_per_item", points_text(problem.points))
        add_slot(group)
    return root


def _settings(stored: StoredSet, ident: str) -> Element:
    root = etree.Element("quiz", identifier=ident, xmlns="http://canvas.instructure.com/xsd/cccv1p0")
    settings = {
        "title": stored.settings.title,
        "quiz_type": "assignment",
        "points_possible": points_text(sum(problem.points for problem in stored.problems)),
        "allowed_attempts": "1",
        "scoring_policy": "keep_highest",
        "shuffle_answers": "false",
        # Canvas would print every accepted spelling.
        "show_correct_answers": "false",
        "available": "false",
    }
    for tag, text in settings.items():
        add(root, tag, text)
    return root


def _manifest(ident: str, figures: list[str]) -> Element:
    namespace = "http://www.imsglobal.org/xsd/imsccv1p1/imscp_v1p1"
    root = etree.Element("manifest", identifier=f"{ident}_manifest", xmlns=namespace)
    metadata = add(root, "metadata")
    add(metadata, "schema", "IMS Content")
    add(metadata, "schemaversion", "1.1.3")
    add(root, "organizations")
    resources = add(root, "resources")
    quiz = add(resources, "resource", identifier=ident, type="imsqti_xmlv1p2")
    add(quiz, "file", href=f"{ident}/{ident}.xml")
    add(quiz, "dependency", identifierref=f"{ident}_settings")
    others = [(f"{ident}_settings", _ASSESSMENT_META, f"{ident}/assessment_meta.xml")]
    others += [(f"figure_{Path(name).stem}", "webcontent", name) for name in figures]
    for identifier, kind, name in others:
        add(add(resources, "resource", identifier=identifier, type=kind, href=name), "file", href=name)
    return root

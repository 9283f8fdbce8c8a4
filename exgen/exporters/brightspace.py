"""A Brightspace question library: a section for each problem, and a question with blanks for each variant."""

import uuid
from collections.abc import Iterable
from pathlib import Path

from lxml import etree

from exgen.documents.html import Element, serialised
from exgen.documents.question import Box, conventions
from exgen.documents.words import say
from exgen.exporters import limits
from exgen.exporters.blanks import band_pattern
from exgen.exporters.body import (
    OPENS_FORMULA,
    Body,
    Dialect,
    add_named_mathml,
    after_box,
    piece_of,
    png_file,
    prompt,
    question_body,
    solution_body,
    splitting,
)
from exgen.exporters.names import item_id, points_list, points_text, problem_names, question_name, set_id, set_name
from exgen.exporters.quiz import Item, Options, Package, Piece
from exgen.exporters.writing import add, add_slot, by_problem, document, fragment, new_zip, spliced
from exgen.homework.stored import StoredSet
from exgen.prose.tree import Prose, phrase
from exgen.units.quantity import plain

_NAMESPACES = {"d2l_2p0": "http://desire2learn.com/xsd/d2lcp_v2p0"}
_D2L = f"{{{_NAMESPACES['d2l_2p0']}}}"
# Brightspace replaces {FirstName} and its like by the student's details.
_DIALECT = Dialect(add_named_mathml, splitting(rf"{OPENS_FORMULA}|\{{(?=[A-Za-z])"), png_file("quizzing"))
_LIBRARY = "questiondb.xml"


def render(item: Item) -> Piece:
    ident, boxes = item_id(item.variant.id), item.question.boxes
    label = f"QUES_{ident}"
    names = {"ident": f"OBJ_{ident}", "label": label, "title": question_name(item), f"{_D2L}page": "1"}
    root = etree.Element("item", names, nsmap=_NAMESPACES)
    _add_metadata(root, item)
    flow, scoring = add(root, "presentation/flow"), add(root, "resprocessing")
    outcomes = add(scoring, "outcomes")
    body = question_body(item, _DIALECT, [*conventions(item.settings), say("exports.digits_only")])
    text, before = body.html(), phrase()
    for number, box in enumerate(boxes, start=1):
        _add_html(flow, text + _inline(item, phrase(before, prompt(box), " = ")))
        response = add(flow, "response_str", ident=f"{label}_B{number}_STR", rcardinality="Single")
        blank = add(response, "render_fib", rows="1", columns="15", prompt="Box", fibtype="String")
        add(blank, "response_label", ident=f"{label}_B{number}_ANS")
        add(outcomes, "decvar", vartype="Integer", minvalue="0", maxvalue="100", varname=f"Blank_{number}")
        _add_answers(scoring, f"{label}_B{number}_ANS", box, 100 * box.key.points / item.question.points)
        text, before = "", phrase(f" {after_box(box, box.note)}", Prose("br"))
    _add_html(flow, _inline(item, before))
    if solution := solution_body(item, _DIALECT):
        _add_html(add(root, "itemfeedback", ident=label), solution.html())
    return piece_of(fragment(root), body, solution, [])


def _add_metadata(root: Element, item: Item) -> None:
    fields = add(root, "itemmetadata/qtimetadata")
    entries = {
        "qmd_computerscored": "yes",
        "qmd_questiontype": "Fill in the Blanks",
        "qmd_weighting": points_text(item.question.points),
        "qmd_globalid": str(uuid.uuid5(uuid.NAMESPACE_OID, item.variant.model_dump_json())),
    }
    for name, entry in entries.items():
        field = add(fields, "qti_metadatafield")
        add(field, "fieldlabel", name)
        add(field, "fieldentry", entry)
    extension = add(root, "itemproc_extension")
    for name, entry in (("difficulty", "1"), ("isbonus", "no"), ("ismandatory", "no")):
        add(extension, _D2L + name, entry)


def _inline(item: Item, prose: Prose) -> str:
    """The texts between the blanks are separate pieces of HTML, so no paragraph can hold a blank."""
    body = Body(item, _DIALECT)
    body.add(prose)
    body.root.tag = "span"
    return serialised(body.root)


def _add_html(parent: Element, html: str) -> None:
    add(parent, "material/mattext", html, texttype="text/html")


def _add_answers(scoring: Element, blank: str, box: Box, percentage: float) -> None:
    """The key stands first, so that a student who is shown the answers sees a number before the pattern."""
    for answer, is_pattern in ((plain(box.key.value), False), (band_pattern(box.key), True)):
        condition = add(scoring, "respcondition")
        test = add(condition, "conditionvar")
        add(test, "varequal", answer, respident=blank, case="no")
        if is_pattern:
            add(test, f"var_extension/{_D2L}answer_is_regexp", "yes")
        add(condition, "setvar", f"{percentage:.9f}", action="Set")


def assemble(stored: StoredSet, pieces: Iterable[Piece], options: Options, target: Path) -> Package:
    ident = set_id(stored)
    library = etree.Element("questestinterop", nsmap=_NAMESPACES)
    folder = add(
        add(library, "objectbank", ident=f"QLIB_{ident}"), "section", ident=f"SECT_{ident}", title=set_name(stored)
    )
    for number, name in enumerate(problem_names(stored), start=1):
        add_slot(add(folder, "section", ident=f"SECT_{ident}_{number}", title=name))
    with new_zip(target) as archive:
        archive.stream(_LIBRARY, spliced(library, (map(archive.unpacked, group) for group in by_problem(pieces))))
        archive.put("imsmanifest.xml", document(_manifest(ident)))
    steps = (
        "Under Course Admin > Import/Export/Copy Components, choose Import Components and upload the file.",
        f'In a quiz, add a question pool for each section of "{set_name(stored)}" in the Question Library. '
        f"Let it select 1 question, worth:{points_list(stored)}",
        *(
            ["The worked solution is the question's feedback: show the questions after submission."]
            if options.solutions
            else []
        ),
        limits.independent_draws("Brightspace"),
    )
    losses = (
        limits.untried("Brightspace", "it follows published copies of Brightspace's own exports"),
        "Brightspace compares these blanks with a pattern. It takes any decimal in the band, but no power of ten, "
        "and students see the pattern if you show the correct answers.",
        limits.mistakes_lost(stored, "Brightspace"),
        *limits.carrying_lost(stored, "Brightspace"),
        *limits.due_date_lost(stored),
    )
    return Package(steps, losses)


def _manifest(ident: str) -> Element:
    namespace = "http://www.imsglobal.org/xsd/imscp_v1p1"
    root = etree.Element("manifest", identifier=ident, xmlns=namespace, nsmap=_NAMESPACES)
    kind = {"type": "webcontent", f"{_D2L}material_type": "d2lquestionlibrary", f"{_D2L}link_target": ""}
    add(
        root, "resources/resource", "", kind, identifier="res_question_library", href=_LIBRARY, title="Question Library"
    )
    return root

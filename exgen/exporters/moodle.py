"""Moodle XML: a category for each problem, and in it a Cloze question for each variant."""

import base64
import html
import math
import re
from collections.abc import Iterable
from fractions import Fraction
from itertools import groupby
from pathlib import Path

from lxml import etree

from exgen.documents.html import Element, add_prose, add_text, paragraph, serialised
from exgen.documents.question import Box, conventions, worth
from exgen.documents.words import say
from exgen.exporters.quiz import Item, Options, Package, Piece
from exgen.homework.mistakes import WrongAnswer
from exgen.homework.stored import StoredSet
from exgen.problems.key import Band
from exgen.prose.tree import Prose
from exgen.units.quantity import plain

# Moodle sizes a box by its longest alternative, so a key of 0 would show. This one is longer than any key.
_WIDENER = "%0%-9.99999999e99:0"
_JOINER = "\N{WORD JOINER}"
# Moodle's default list. No variant id can contain one of them.
_EMOTICONS = (
    *(":-)", ":)", ":-D", ";-)", ":-/", "V-.", ":-P", ":-p", "B-)", "^-)", "8-)", ":o)", ":-(", ":(", "8-."),
    *(":-I", ":-X", "8-o", "P-|", "8-[", "xx-P", "|-.", "}-]", "(grr)", "(h)", "(heart)", "(y)", "(n)", "(martin)"),
    "( )",
)
_MAX_WEIGHT = 10_000


def assemble(stored: StoredSet, pieces: Iterable[Piece], options: Options, target: Path) -> Package:
    root = etree.Element("quiz")
    folder = f"{stored.settings.title} ({stored.tag})"
    draws, losses = [], []
    for number, group in groupby(pieces, key=lambda piece: piece.number):
        problem = stored.problems[number - 1]
        category = f"{number:0{len(str(len(stored.problems)))}} {problem.name[:200]}"
        path = "/".join(_category_name(name) for name in (folder, category))
        _text(etree.SubElement(root, "question", type="category"), "category", path)
        root.extend(etree.fromstring(piece.content) for piece in group)
        draws.append(f"{category}: {worth(problem.points, '.')}")
    if stored.settings.due:
        losses.append(f"A question file holds no due date. Set {stored.settings.due} in the quiz's own settings.")
    if stored.settings.decimal_mark == ",":
        losses.append("In English, Moodle reads 12,5 as 125. Force a course language that uses the decimal comma.")
    total = worth(sum(problem.points for problem in stored.problems), ".")
    steps = (
        'In the course, open More > Question bank, change the "Questions" menu to Import, '
        "choose Moodle XML format and upload the file.",
        f'Create a quiz. From each category under "{folder}", add one random question and set its maximum mark:'
        + "".join(f"\n     {draw}" for draw in draws),
        f'Set "Maximum grade" on the same page to {total}, or Moodle scales the result to its default of 10.',
        "Moodle draws for each attempt anew, so students need not get their sheet's variant, and two may get the same.",
        "Importing again makes duplicates: delete the questions in these categories first.",
    )
    target.write_bytes(etree.tostring(root, encoding="UTF-8", xml_declaration=True, pretty_print=True))
    return Package(steps, tuple(losses))


def _category_name(name: str) -> str:
    """A doubled slash is a literal one. Moodle strips what looks like a tag, and reads $course$ as a context."""
    spaced = _outside_reports(name).replace("/", "//")
    return f" {spaced} " if "/" in (spaced[0], spaced[-1]) else spaced


def _text(parent: Element, tag: str, text: str, **attributes: str) -> Element:
    element = etree.SubElement(parent, tag, attributes)
    etree.SubElement(element, "text").text = text
    return element


def render(item: Item) -> Piece:
    question = item.question
    element = etree.Element("question", type="cloze")
    _text(element, "name", _outside_reports(f"{question.variant} {question.title}".strip()[:200]))
    picture = f"{question.variant}.svg"
    body = _text(element, "questiontext", _question_text(item, picture), format="html")
    file = etree.SubElement(body, "file", name=picture, path="/", encoding="base64")
    file.text = base64.b64encode(question.figure.svg).decode()
    _text(element, "generalfeedback", "", format="html")
    etree.SubElement(element, "idnumber").text = question.variant
    _text(etree.SubElement(element, "tags"), "tag", "exgen")
    return item.piece(etree.tostring(element))


def _question_text(item: Item, picture: str) -> str:
    """The variant id comes first: it is all that a Responses report tells of which question was drawn."""
    root, question, settings = etree.Element("div"), item.question, item.settings

    def add(prose: Prose, parent: Element = root) -> None:
        add_prose(parent, prose.map_leaves(_defused), _formula)

    add(paragraph(f"{say('sheet.variant')}: {question.variant}"))
    if question.title:
        add(paragraph(Prose("strong", children=(Prose("text", question.title),))))
    add(settings.instructions_prose())
    add(question.statement)
    figure = question.figure
    attributes = {
        "src": f"@@PLUGINFILE@@/{picture}",
        "alt": _outside_reports(figure.alt),
        "width": f"{figure.width * 1.6:.0f}",
    }
    etree.SubElement(etree.SubElement(root, "p"), "img", attributes, style="max-width:100%;height:auto")
    if question.givens:
        add(paragraph(f"{say('sheet.given')}: ", *[piece for given in question.givens for piece in ("; ", given)][1:]))
    add(question.members, etree.SubElement(root, "div", style="overflow-x:auto"))
    add(paragraph(" ".join(filter(None, [question.remark, *conventions(settings), say("sheet.numbers_only")]))))
    weights = _weights([box.key.points for box in question.boxes])
    for box, weight, wrong in zip(question.boxes, weights, item.wrong_answers, strict=True):
        add(paragraph(box.description, ": " if box.description.plain() else "", box.symbol, " = "))
        add_text(root[-1], f"{_gap(box, weight, wrong)} {box.unit}" + (f" ({box.note})" if box.note else ""))
    # The MathJax filter turns every tag between a { and the next } into visible text.
    return re.sub(r"\{(?!\d+:NUMERICAL:)", "&#123;", serialised(root))


def _formula(parent: Element, leaf: Prose) -> None:
    add_text(parent, rf"\[{leaf.text}\]" if leaf.kind == "display" else rf"\({leaf.text}\)")


def _defused(leaf: Prose) -> Prose:
    """An author's text must not open a gap or a formula, turn into an emoticon, or cut a report short."""
    opener = r"\{(?=#\d|\d*:[A-Z_]+:)"
    if leaf.kind != "text":
        return Prose(leaf.kind, re.sub(opener, "{ ", _outside_reports(leaf.text)))
    triggers = rf"{opener}|\\(?=[(\[])|\$(?=\$)|@(?=@)"
    return Prose("text", _outside_reports(_without_emoticons(re.sub(triggers, rf"\g<0>{_JOINER}", leaf.text))))


def _without_emoticons(text: str) -> str:
    for emoticon in _EMOTICONS:
        text = text.replace(emoticon, emoticon[0] + _JOINER + emoticon[1:])
    return text


def _outside_reports(text: str) -> str:
    """In reports Moodle drops everything after a < that no space follows."""
    return re.sub("<(?! )", "< ", text)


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
        f"%{plain(wrong.credit * 100)}%{_bounds(wrong.band)}#{gap_feedback(wrong.feedback)}" for wrong in wrong_answers
    )
    return f"{{{weight}:NUMERICAL:{'~'.join([f'={_bounds(box.key.band)}', *mistakes, _WIDENER])}}}"


def _bounds(band: Band) -> str:
    return f"{plain(band.value)}:{plain(band.half_width)}"


def gap_feedback(text: str) -> str:
    """A bare } would end the gap and show the remaining alternatives; ~ and \\ would break it.

    The result is serialised as HTML once more, and Moodle decodes it once on import. Its pop-up decodes
    numeric entities again, so < > & need their named ones.
    """
    escaped = html.escape(_without_emoticons(text), quote=False)
    return "".join(f"&#{ord(character)};" if character in "{}~\\" else character for character in escaped)

"""GIFT, Moodle's plain text format: a category for each problem, and a question with one box for each variant."""

import html
import re
from collections.abc import Iterable
from decimal import Decimal
from pathlib import Path

from exgen.exporters.body import Dialect, add_latex, embedded_svg, number_advice, question_body, solution_body
from exgen.exporters.limits import one_part, other_parts_lost
from exgen.exporters.moodle_bank import FileFormat, bounds, defused, outside_reports, without_braces, write_bank
from exgen.exporters.names import question_name
from exgen.exporters.quiz import Item, Options, Package, Piece
from exgen.homework.mistakes import WrongAnswer
from exgen.homework.stored import StoredSet

_DIALECT = Dialect(add_latex, defused, embedded_svg)
# Moodle refuses a file with any other percentage.
_PERCENTAGES = (
    *("100", "90", "83.33333", "80", "75", "70", "66.66667", "60", "50", "40", "33.33333", "30", "25", "20"),
    *("16.66667", "14.28571", "12.5", "11.11111", "10", "5", "0"),
)


def render(item: Item) -> Piece:
    box = one_part(item.question.boxes)
    wrong_answers = item.wrong_answers[item.question.boxes.index(box)]
    body, solution = question_body(item, _DIALECT, number_advice(item), box), solution_body(item, _DIALECT)
    answers = [f"={bounds(box.key.band)}"]
    losses = other_parts_lost(item, box)
    for wrong in wrong_answers:
        percentage = _percentage(wrong)
        weight = "" if percentage == "100" else f"%{percentage}%"
        answers.append(f"={weight}{bounds(wrong.band)}#{_html(html.escape(body.harmless(wrong.feedback)))}")
        if abs(Decimal(percentage) - wrong.credit * 100) > Decimal("0.01"):
            losses.append(f"GIFT has no credit of {wrong.credit:%}, so such answers get {percentage}%.")
    if solution:
        answers.append(f"####{_html(solution.html())}")
    name = _escaped(outside_reports(question_name(item)))
    lines = [f"// [id:{item.variant.id}] [tag:exgen]", f"::{name}::[html]{_html(body.html())}{{#", *answers, "}\n\n"]
    return item.piece("\n".join(lines).encode(), losses=losses)


def assemble(stored: StoredSet, pieces: Iterable[Piece], options: Options, target: Path) -> Package:
    package = write_bank(stored, pieces, options, target, FileFormat("GIFT", _category))
    lost = (
        "GIFT holds no points: set them in the quiz.",
        "GIFT cannot attach files, so the figures are embedded in the text. "
        "A site that cleans its HTML, and most programs other than Moodle, will drop them: preview a question.",
    )
    return Package(package.steps, (*package.losses, *lost))


def _category(path: str) -> bytes:
    """Moodle would store a backslash and the character after it in a code of its own, and never decode it."""
    line = re.sub(r"\\(?=[\\:#={}~n])", "\\\\\N{WORD JOINER}", " ".join(path.splitlines()))
    return f"$CATEGORY: {line}\n\n".encode()


def _percentage(wrong: WrongAnswer) -> str:
    return min(_PERCENTAGES, key=lambda percentage: abs(Decimal(percentage) - wrong.credit * 100))


def _html(text: str) -> str:
    return _escaped(without_braces(text))


def _escaped(text: str) -> str:
    """On one line, because an empty line ends a question."""
    return re.sub(r"\r\n|\r|\n", r"\\n", re.sub(r"[\\~=#{}:]", r"\\\g<0>", text))

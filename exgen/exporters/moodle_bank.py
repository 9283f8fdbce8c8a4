"""What Moodle XML and GIFT share: text that Moodle leaves alone, categories, and files that fit an upload."""

import re
from collections.abc import Callable, Iterable
from dataclasses import dataclass
from functools import lru_cache
from pathlib import Path

from exgen.documents.question import worth
from exgen.errors import ExgenError
from exgen.exporters.body import JOINER, OPENS_FORMULA
from exgen.exporters.limits import due_date_lost, grading_step
from exgen.exporters.names import points_list, problem_names, set_name
from exgen.exporters.placing import part_path
from exgen.exporters.quiz import Options, Package, Piece
from exgen.homework.stored import StoredSet
from exgen.problems.key import Band
from exgen.prose.tree import Prose
from exgen.units.quantity import plain

# Moodle's default list. No variant id can contain one of them.
_EMOTICONS = (
    *(":-)", ":)", ":-D", ";-)", ":-/", "V-.", ":-P", ":-p", "B-)", "^-)", "8-)", ":o)", ":-(", ":(", "8-."),
    *(":-I", ":-X", "8-o", "P-|", "8-[", "xx-P", "|-.", "}-]", "(grr)", "(h)", "(heart)", "(y)", "(n)", "(martin)"),
    "( )",
)
_OPENS_GAP = r"\{(?=#\d|\d*:[A-Z_]+:)"
_REVIEW = 'The worked solution is the "General feedback". Under the quiz\'s Review options, choose when it shows.'
# PHP's own limit on uploads, which many sites never raise.
_USUAL_UPLOAD = 2_000_000


@dataclass(frozen=True)
class FileFormat:
    """`name` is Moodle's for the format, and `category` writes what opens the category with this path."""

    name: str
    category: Callable[[str], bytes]
    head: bytes = b""
    tail: bytes = b""


def write_bank(stored: StoredSet, pieces: Iterable[Piece], options: Options, target: Path, form: FileFormat) -> Package:
    paths = ("/".join(map(_category_name, (set_name(stored), name))) for name in problem_names(stored))
    parts = _write_parts(pieces, [form.category(path) for path in paths], options.max_size, target, form)
    sizes = [part.stat().st_size for part in parts]
    for number, part in enumerate(parts, start=1):
        part.rename(part_path(target, f"{number:0{len(str(len(parts)))}}", len(parts)) if len(parts) > 1 else target)
    upload = "the file." if len(parts) == 1 else f"each of the {len(parts)} files in turn."
    if options.max_size is None and sizes[0] > _USUAL_UPLOAD:
        upload += f" It has {sizes[0] / 1e6:.1f} MB: if the form allows less, export again with --max-size."
    total = worth(sum(problem.points for problem in stored.problems), ".")
    steps = (
        'In the course, open More > Question bank, change the "Questions" menu to Import, '
        f"choose {form.name} format and upload {upload}",
        f'Create a quiz. From each category under "{set_name(stored)}", add one random question '
        f"and set its maximum mark:{points_list(stored)}",
        f'Set "Maximum grade" on the same page to {total}, or Moodle scales the result to its default of 10.',
        *([_REVIEW] if options.solutions else []),
        "Moodle draws for each attempt anew, so students need not get their sheet's variant, and two may get the same.",
        grading_step("Moodle", "Responses report, downloaded with the question text"),
        "Importing again makes duplicates: delete the questions in these categories first.",
    )
    losses = due_date_lost(stored)
    if stored.settings.decimal_mark == ",":
        losses.append("In English, Moodle reads 12,5 as 125. Force a course language that uses the decimal comma.")
    return Package(steps, tuple(losses))


def _write_parts(
    pieces: Iterable[Piece], categories: list[bytes], most: int | None, target: Path, form: FileFormat
) -> list[Path]:
    """Each part names its categories again, so the parts may be imported in any order."""
    parts: list[Path] = []
    size = number = 0
    for piece in pieces:
        chunk = piece.content if piece.number == number else categories[piece.number - 1] + piece.content
        if not parts or (most is not None and size + len(chunk) > most):
            parts.append(target.with_name(f"{target.name}.{len(parts)}"))
            chunk, size = form.head + categories[piece.number - 1] + piece.content, len(form.tail)
        size, number = size + len(chunk), piece.number
        if most is not None and size > most:
            raise ExgenError(
                f"the question {piece.variant} alone takes {size:,} bytes, and {most:,} are allowed",
                "Give a larger size, with its unit, such as 2MB.",
                place="--max-size",
            )
        _append(parts[-1], chunk)
    for part in parts:
        _append(part, form.tail)
    return parts


def _append(path: Path, content: bytes) -> None:
    with path.open("ab") as stream:
        stream.write(content)


def _category_name(name: str) -> str:
    """A doubled slash is a literal one. Moodle strips what looks like a tag, and reads $course$ as a context."""
    spaced = outside_reports(name).replace("/", "//")
    return f" {spaced} " if "/" in (spaced[0], spaced[-1]) else spaced


def defused(leaf: Prose) -> Prose:
    """An author's text must not open a gap or a formula, turn into an emoticon, or cut a report short."""
    if leaf.kind == "text":
        return _defused_text(leaf.text)
    # exgen's own formulas hold nothing of the kind.
    return leaf if leaf.tree else Prose(leaf.kind, re.sub(_OPENS_GAP, "{ ", outside_reports(leaf.text)))


@lru_cache(maxsize=4096)
def _defused_text(text: str) -> Prose:
    triggers = rf"{_OPENS_GAP}|{OPENS_FORMULA}|@(?=@)"
    return Prose("text", outside_reports(without_emoticons(re.sub(triggers, rf"\g<0>{JOINER}", text))))


def without_braces(html: str) -> str:
    """The MathJax filter turns every tag between a { and the next } into visible text. Only a gap keeps its own."""
    return re.sub(r"\{(?!\d+:NUMERICAL:)", "&#123;", html)


def without_emoticons(text: str) -> str:
    for emoticon in _EMOTICONS:
        text = text.replace(emoticon, emoticon[0] + JOINER + emoticon[1:])
    return text


def outside_reports(text: str) -> str:
    """In reports Moodle drops everything after a < that no space follows."""
    return re.sub("<(?! )", "< ", text)


def bounds(band: Band) -> str:
    return f"{plain(band.value)}:{plain(band.half_width)}"

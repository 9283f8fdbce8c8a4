"""The PDFs of a set: each student's sheet and worked solution, and the sheets joined for the printer."""

from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path

from exgen.api.arguments import Progress, tracked
from exgen.documents.binding import bind
from exgen.documents.question import build_question
from exgen.documents.sheets import Printer, font_for
from exgen.documents.solution import build_solution
from exgen.errors import counted, listing
from exgen.files.staging import put
from exgen.homework import listings
from exgen.homework.bank import Bank
from exgen.homework.roster import Student
from exgen.homework.stored import StoredSet, Variant


@dataclass(frozen=True)
class _Order:
    """The files that one student lacks."""

    student: Student
    variants: list[Variant]
    sheet: bool
    solution: bool


def print_set(
    stored: StoredSet, bank: Bank, folder: Path, stage: Path, layout: Path | None, progress: Progress | None
) -> list[str]:
    """Into the stage, what the folder lacks: PDFs that exist stay as they were handed out. Returns warnings."""
    orders = list(_orders(stored, folder))
    printer = Printer(stored.settings, layout)
    underived: set[int] = set()
    for order in tracked(orders, progress, "Printing sheets and solutions", len(orders)):
        pairs = [(problem.template, variant) for problem, variant in zip(bank.problems, order.variants, strict=True)]
        questions = [build_question(*pair, number, stored.settings) for number, pair in enumerate(pairs, start=1)]
        if order.sheet:
            put(stage, {listings.sheet_file(order.student): printer.sheet(order.student, questions)})
        if order.solution:
            solutions = [build_solution(*pair, stored.settings) for pair in pairs]
            underived.update(number for number, solution in enumerate(solutions, start=1) if not solution.derived)
            put(stage, {listings.solution_file(order.student): printer.solution(order.student, questions, solutions)})
    if any(order.sheet for order in orders) or not (folder / listings.ALL_SHEETS).exists():
        names = map(listings.sheet_file, stored.students)
        paths = [stage / name if (stage / name).exists() else folder / name for name in names]
        joined = bind(tracked(paths, progress, "Joining sheets", len(paths)), stored.settings.title)
        put(stage, {listings.ALL_SHEETS: joined})
    return list(_warnings(printer.unprintable, underived))


def _orders(stored: StoredSet, folder: Path) -> Iterator[_Order]:
    for entry in stored.assignments:
        names = (listings.sheet_file(entry.student), listings.solution_file(entry.student))
        sheet, solution = (not (folder / name).exists() for name in names)
        if sheet or solution:
            yield _Order(entry.student, stored.variants_of(entry), sheet, solution)


def _warnings(unprintable: dict[str, str], underived: set[int]) -> Iterator[str]:
    if unprintable:
        cases = listing(f'{student} ("{text}")' for student, text in unprintable.items())
        fonts = listing(sorted(set(map(font_for, unprintable.values()))))
        yield (
            f"no font on this computer has some letters on {counted(len(unprintable), 'sheet')}, so they print as "
            f"boxes: {cases}. Install {fonts}, delete those PDFs and run again."
        )
    for number in sorted(underived):
        yield f"problem {number} is too large or too near a mechanism to work by hand, so its solution has only the key"

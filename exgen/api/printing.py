"""The PDFs of a set: each student's sheet and worked solution, and the sheets joined for the printer.

Typst does most of the work, and lets go of the interpreter meanwhile. So threads keep the cores busy, and no process
has to be started, which on Windows and macOS would run the caller's script again.
"""

import os
from collections import deque
from collections.abc import Callable, Iterator
from concurrent.futures import Future, ThreadPoolExecutor
from functools import partial
from pathlib import Path

from exgen.api.arguments import Progress, tracked
from exgen.documents.binding import bind
from exgen.documents.question import build_question
from exgen.documents.sheets import Printer, font_for
from exgen.documents.solution import build_solution, underived_warning
from exgen.errors import counted, listing
from exgen.files.staging import put
from exgen.homework import listings
from exgen.homework.bank import Bank
from exgen.homework.stored import StoredSet

# One thread prepares the documents, and cannot feed more than this many.
_MOST_JOBS = 4
# A file's name in the set, and what makes its content.
Order = tuple[str, Callable[[], bytes]]


def print_set(
    stored: StoredSet,
    bank: Bank,
    folder: Path,
    stage: Path,
    layout: Path | None,
    jobs: int | None,
    progress: Progress | None,
) -> list[str]:
    """Into the stage, what the folder lacks: PDFs that exist stay as they were handed out. Returns warnings."""
    sheets = [listings.sheet_file(student) for student in stored.students]
    lacking = {
        name for name in (*sheets, *map(listings.solution_file, stored.students)) if not (folder / name).exists()
    }
    printer = Printer(stored.settings, layout)
    underived: set[int] = set()
    orders = _orders(stored, bank, printer, lacking, underived)
    _fulfil(tracked(orders, progress, "Printing sheets and solutions", len(lacking)), stage, jobs or _cores())
    if lacking.intersection(sheets) or not (folder / listings.ALL_SHEETS).exists():
        paths = [(stage if name in lacking else folder) / name for name in sheets]
        joined = bind(tracked(paths, progress, "Joining sheets", len(paths)), stored.settings.title)
        put(stage, {listings.ALL_SHEETS: joined})
    return list(_warnings(dict(sorted(printer.unprintable.items())), underived))


def _cores() -> int:
    usable = getattr(os, "sched_getaffinity", None)
    return min(len(usable(0)) if usable else os.cpu_count() or 1, _MOST_JOBS)


def _orders(stored: StoredSet, bank: Bank, printer: Printer, lacking: set[str], underived: set[int]) -> Iterator[Order]:
    for entry in stored.assignments:
        sheet, solution = listings.sheet_file(entry.student), listings.solution_file(entry.student)
        if lacking.isdisjoint((sheet, solution)):
            continue
        pairs = list(zip((problem.template for problem in bank.problems), stored.variants_of(entry), strict=True))
        questions = [build_question(*pair, number, stored.settings) for number, pair in enumerate(pairs, start=1)]
        if sheet in lacking:
            yield sheet, partial(printer.sheet, entry.student, questions)
        if solution in lacking:
            solutions = [build_solution(*pair, stored.settings) for pair in pairs]
            underived.update(number for number, worked in enumerate(solutions, start=1) if not worked.derived)
            yield solution, partial(printer.solution, entry.student, questions, solutions)


def _fulfil(orders: Iterator[Order], stage: Path, jobs: int) -> None:
    """Only a few are under way at a time, so that memory does not grow with the class and Ctrl-C acts at once."""
    pending: deque[tuple[str, Future[bytes]]] = deque()

    def finish_all_but(count: int) -> None:
        while len(pending) > count:
            name, content = pending.popleft()
            put(stage, {name: content.result()})

    pool = ThreadPoolExecutor(jobs)
    try:
        for name, make in orders:
            pending.append((name, pool.submit(make)))
            finish_all_but(2 * jobs + 2)
        finish_all_but(0)
    finally:
        pool.shutdown(cancel_futures=True)


def _warnings(unprintable: dict[str, str], underived: set[int]) -> Iterator[str]:
    if unprintable:
        cases = listing(f'{student} ("{text}")' for student, text in unprintable.items())
        fonts = listing(sorted(set(map(font_for, unprintable.values()))))
        yield (
            f"no font on this computer has some letters on {counted(len(unprintable), 'sheet')}, so they print as "
            f"boxes: {cases}. Install {fonts}, delete those PDFs and run again."
        )
    yield from map(underived_warning, sorted(underived))

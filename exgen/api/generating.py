"""generate."""

from collections.abc import Iterator
from contextlib import contextmanager, nullcontext
from dataclasses import dataclass
from pathlib import Path

from filelock import FileLock, Timeout

from exgen.api.arguments import AnyPath, Progress, stepper
from exgen.api.printing import print_set
from exgen.errors import ExgenError, file_access, listing, located
from exgen.files.staging import put, staged, sweep
from exgen.homework import listings
from exgen.homework.bank import read_bank
from exgen.homework.batches import stored_bank
from exgen.homework.issuing import check_same, empty_set, sharing_warnings, with_students
from exgen.homework.roster import Student, newcomers, numbered, read_roster
from exgen.homework.stored import SET_FILE, StoredSet, read_set, set_file
from exgen.problems.candidates import Examiner


@dataclass(frozen=True)
class Generated:
    """`students` are the ids of everyone in the set, and `added` those of them who are new."""

    folder: Path
    students: tuple[str, ...]
    added: tuple[str, ...]
    problems: tuple[str, ...]
    warnings: tuple[str, ...]


def generate(
    bank: AnyPath,
    *,
    out: AnyPath,
    roster: AnyPath | None = None,
    variants: int | None = None,
    seed: str | int | None = None,
    sheets: bool = True,
    allow_repeats: bool = False,
    layout: AnyPath | None = None,
    jobs: int | None = None,
    progress: Progress | None = None,
) -> Generated:
    """Make a set, or add students to one. `bank` is a built-in name, a bank or template file, or an existing set."""
    if layout is not None and not sheets:
        raise ExgenError("there are no PDFs to lay out", "Leave out --layout or --no-sheets.", place="--layout")
    if jobs is not None and not 1 <= jobs <= 64:
        raise ExgenError(f"{jobs} PDFs cannot be made at a time", "Ask for 1 to 64.", place="--jobs")
    folder, source = Path(out), Path(bank)
    seed = None if seed is None else str(seed)
    chosen = stored_bank(read_set(source), set_file(source)) if set_file(source).is_file() else read_bank(source)
    students, warnings = _students(roster, variants)
    examiners = [Examiner(problem.template, chosen.settings.tolerance) for problem in chosen.problems]
    for number, (problem, examiner) in enumerate(zip(chosen.problems, examiners, strict=True), start=1):
        warnings += [f"problem {number} ({problem.name}): {warning}" for warning in examiner.warnings()]

    is_new = not folder.exists()
    with nullcontext() if is_new else _opened(folder) as earlier:
        if earlier:
            with located(file=folder):
                check_same(earlier, chosen, seed)
            if variants and students[0].id not in (student.id for student in earlier.students):
                raise ExgenError(
                    "this set is for a roster, so numbered students would be graded with the class",
                    "Choose another --out, or add the new students to the roster.",
                    file=folder,
                )
        stored = earlier or empty_set(chosen, examiners, seed)
        with located(file=roster or folder):
            added, doubts = newcomers(stored.students, students)
        warnings += doubts
        advance = stepper(progress, "Drawing variants", len(added) * len(examiners))
        stored = with_students(stored, examiners, added, allow_repeats, advance)
        # In this order, the next run finds and finishes whatever a kill between two of the moves leaves undone.
        first = (*[listings.ANSWERS_FILE] * bool(earlier), SET_FILE, listings.ALL_SHEETS)
        with staged(folder, first, new=is_new) as stage:
            if added:
                put(stage, {SET_FILE: stored.to_json()})
            put(stage, {listings.KEY_FILE: listings.key_csv(stored)} | _answer_files(folder, stored, added, warnings))
            if sheets:
                warnings += print_set(
                    stored, chosen, folder, stage, None if layout is None else Path(layout), jobs, progress
                )
            elif added and (folder / listings.ALL_SHEETS).exists():
                warnings.append(
                    "the new students have no sheets and are not in all.pdf. Run again without --no-sheets."
                )
    return Generated(
        folder=folder,
        students=tuple(student.id for student in stored.students),
        added=tuple(student.id for student in added),
        problems=tuple(problem.name for problem in stored.problems),
        warnings=(*warnings, *sharing_warnings(stored, chosen.problems)),
    )


def _students(roster: AnyPath | None, variants: int | None) -> tuple[list[Student], list[str]]:
    if roster is not None and variants is None:
        return read_roster(Path(roster))
    if variants is not None and roster is None:
        return numbered(variants), []
    raise ExgenError("say who the set is for", "Give either --roster FILE or --variants N, but not both.")


@contextmanager
def _opened(folder: Path) -> Iterator[StoredSet | None]:
    """The set in a folder that exists, if it has one, locked against other runs."""
    with file_access(folder):
        if not folder.is_dir():
            raise ExgenError("this is a file, but a folder is needed", "Choose another name.", file=folder)
        if not (folder / SET_FILE).is_file() and any(not path.name.startswith(".") for path in folder.iterdir()):
            raise ExgenError("this folder holds other files, and no set", "Name a new or empty folder.", file=folder)
    lock = FileLock(folder / ".lock")
    with file_access(folder):
        try:
            lock.acquire(timeout=0)
        except Timeout as error:
            raise ExgenError("another exgen is writing this set", "Wait for it to finish.", file=folder) from error
    try:
        sweep(folder.absolute().parent)
        yield read_set(folder) if (folder / SET_FILE).is_file() else None
    finally:
        lock.release()


def _answer_files(folder: Path, stored: StoredSet, added: list[Student], warnings: list[str]) -> dict[str, bytes]:
    """What a teacher has entered in answers.csv is never lost."""
    path = folder / listings.ANSWERS_FILE
    if not path.exists():
        return {path.name: listings.blank_answers(stored)}
    try:
        return {path.name: listings.extended_answers(path, stored)} if added else {}
    except ExgenError as error:
        warnings.append(
            f"{path} was left as it is, because {error.cause}. Add rows for {listing(s.id for s in added)}."
        )
        return {}

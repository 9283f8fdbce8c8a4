"""Everything that was sent, from files of any kind and from folders of them."""

import re
from collections import defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from pathlib import Path

from exgen.errors import ExgenError, counted, file_access, listing, located
from exgen.grading import answers
from exgen.grading.attempts import Attempt, Reading, in_order
from exgen.grading.identities import Register, are_placeholders
from exgen.grading.issued import OTHER_SET, Issued
from exgen.grading.reports import canvas, moodle
from exgen.grading.reports.quiz import read_quiz
from exgen.homework.roster import Student, name_words
from exgen.tables.dates import looks_like_date
from exgen.tables.people import normal
from exgen.tables.reading import read_table

_WANTED = (
    'Head the columns "student,1a,1b,…" as in the set\'s answers.csv, or "student,part,answer". '
    "Moodle's Responses report and Canvas's Student Analysis work as they are."
)
_TABLES = (".csv", ".tsv", ".txt", ".xlsx", ".xls", ".ods", "")
_REPORTS = ((canvas.is_header, canvas.rows, canvas.split), (moodle.is_header, moodle.rows, moodle.split))


@dataclass(frozen=True)
class Submissions:
    """`students` are all who get a mark: the set's, then the `guests` whom only an LMS knows.

    `unasked` are the problems that count for nobody, because those who took a quiz were never asked them.
    """

    students: tuple[Student, ...]
    guests: tuple[Student, ...]
    sent: dict[Student, list[Attempt]]
    unasked: frozenset[int]
    maximum: float
    strangers: tuple[str, ...]
    warnings: tuple[str, ...]


def collect(paths: Sequence[Path], issued: Issued, out: Path) -> Submissions:
    """A file that was named must be usable. One that merely lies in a folder is listed if it is not."""
    reader = _Reader(issued)
    readings, warnings = [], []
    for path in paths:
        if path.is_dir():
            found, notes = _read_folder(path, reader, out)
        else:
            found = [reader.read(path, str(path))]
            notes = [] if found[0].attempts else [f"{path} holds no answers"]
            _check_someone_known(found, path)
        readings += found
        warnings += [*notes, *(warning for reading in found for warning in reading.warnings)]
    sent: dict[Student, list[Attempt]] = defaultdict(list)
    for attempt in (attempt for reading in readings for attempt in reading.attempts):
        sent[attempt.student].append(attempt)
    if not sent:
        fix = "Fill in the students' answers, save it and try again."
        if any(reading.unfinished for reading in readings):
            fix = "Its attempts are not finished. Download it again when the quiz has closed."
        raise ExgenError(f"the {'folder' if paths[0].is_dir() else 'file'} holds no answers", fix, file=paths[0])
    return _submissions({student: in_order(theirs) for student, theirs in sent.items()}, readings, warnings, issued)


class _Reader:
    """It remembers who was in the reports that it has read, and what they drew, for the tables that follow."""

    def __init__(self, issued: Issued) -> None:
        self._issued, self._register = issued, Register(issued.stored.students)
        self._quizzes: dict[Student, list[Attempt]] = {}

    def read(self, path: Path, source: str, *, named: bool = True) -> Reading:
        tests = (answers.is_header, *(is_header for is_header, _, _ in _REPORTS))
        table = read_table(path, lambda cells: any(is_header(cells) for is_header in tests), _WANTED)
        with located(file=path):
            if not named and {"verdict", "low"} & set(map(normal, table.header)):
                raise ExgenError("it holds marks or keys, not a student's answers")
            if answers.is_header(table.header):
                return answers.read_answers(table, source, self._issued, self._register, self._quizzes)
            rows, split = next((rows, split) for is_header, rows, split in _REPORTS if is_header(table.header))
            reading = read_quiz(rows(table), split, source, self._issued, self._register)
        for attempt in reading.attempts:
            self._quizzes[attempt.student] = in_order([*self._quizzes.get(attempt.student, ()), attempt])
        return reading


def _read_folder(folder: Path, reader: _Reader, out: Path) -> tuple[list[Reading], list[str]]:
    readings, failures, others, empty = [], [], [], []
    for path in _files_in(folder, out):
        source = (folder.resolve().name / path.relative_to(folder)).as_posix()
        if path.suffix.casefold() not in _TABLES:
            others.append(source)
            continue
        try:
            readings.append(reader.read(path, source, named=False))
        except ExgenError as error:
            failures.append(error)
        else:
            if not (readings[-1].attempts or readings[-1].strangers):
                empty.append(source)
    if failures and not any(reading.attempts for reading in readings):
        raise failures[0]
    _check_someone_known(readings, folder)
    notes = [f"not graded: {ExgenError(error.cause, file=error.file, place=error.place)}" for error in failures]
    if empty:
        notes.append(f"{counted(len(empty), 'file')} with no answers: {listing(empty, 30)}")
    if others:
        notes.append(f"passed over {counted(len(others), 'file')} of another kind than a table: {listing(others, 30)}")
    return readings, notes


def _files_in(folder: Path, out: Path) -> list[Path]:
    """By name, with numbers in their own order: "hw", "hw (2)", "hw (10)". File dates do not survive a download."""
    if folder.resolve() == out.resolve():
        raise ExgenError("the marks would be written among the answers", "Choose another folder for --out.", file=out)
    inner = out.resolve() if out.resolve().is_relative_to(folder.resolve()) else None

    def wanted(path: Path) -> bool:
        hidden = any(name.startswith((".", "~$", "__MACOSX")) for name in path.relative_to(folder).parts)
        return path.is_file() and not hidden and not (inner and path.resolve().is_relative_to(inner))

    def order(path: Path) -> tuple[list[str], str]:
        names = (*path.parent.parts, path.stem)
        return [re.sub(r"\d+", lambda digits: digits[0].zfill(20), name.casefold()) for name in names], path.as_posix()

    with file_access(folder):
        return sorted(filter(wanted, folder.rglob("*")), key=order)


def _check_someone_known(readings: Sequence[Reading], path: Path) -> None:
    strangers = [stranger for reading in readings for stranger in reading.strangers]
    if strangers and not any(reading.attempts for reading in readings):
        raise ExgenError(
            f"none of its students is in the set ({listing(strangers, 3)}){_mangled(strangers)}", OTHER_SET, file=path
        )


def _mangled(ids: Iterable[str]) -> str:
    spoilt = [text for text in ids if looks_like_date(text) or re.fullmatch(r"\d[.,]\d+[eE]\+\d+", text)]
    return f"; a spreadsheet seems to have made a date or a rounded number of {listing(spoilt, 3)}" if spoilt else ""


def _submissions(
    sent: dict[Student, list[Attempt]], readings: Sequence[Reading], warnings: list[str], issued: Issued
) -> Submissions:
    roster = issued.stored.students
    guests = sorted((student for student in sent if student not in issued.dealt), key=lambda student: student.id)
    if guests and are_placeholders(roster):
        roster = [student for student in roster if student in sent]
    elif guests:
        warnings.append(
            f"{counted(len(guests), 'student')} on no roster, graded under the LMS's name for them: {_ids(guests)}"
        )
        unheard = {name_words(student.name) for student in roster if student not in sent and student.name}
        if namesakes := [guest for guest in guests if name_words(guest.name) in unheard]:
            warnings.append(
                f"perhaps on the roster under another id, which got no marks: {_ids(namesakes)}. "
                "Students are matched by id, login or email, never by name."
            )
    strangers = tuple(dict.fromkeys(stranger for reading in readings for stranger in reading.strangers))
    if strangers:
        warnings.append(
            f"{counted(len(strangers), 'student')} not in the set, and not graded: "
            f"{listing(strangers, 30)}{_mangled(strangers)}"
        )
    if doubled := [student for student, attempts in sent.items() if _has_copies(attempts)]:
        warnings.append(f"sent the same answers twice, which count once: {_ids(doubled)}")
    if unfinished := dict.fromkeys(student for reading in readings for student in reading.unfinished):
        warnings.append(f"attempts that were never finished do not count: {_ids(unfinished)}")
    listed = dict.fromkeys(student for reading in readings for student in reading.listed)
    if idle := [student for student in listed if student not in sent and student not in issued.dealt]:
        warnings.append(f"in the LMS's report with no answers, on no roster, and so not graded: {_ids(idle)}")
    unasked, maximum, notes = _unasked(sent, issued)
    sent = {student: kept for student, theirs in sent.items() if (kept := _without(theirs, unasked))}
    return Submissions((*roster, *guests), tuple(guests), sent, unasked, maximum, strangers, (*warnings, *notes))


def _unasked(sent: dict[Student, list[Attempt]], issued: Issued) -> tuple[frozenset[int], float, list[str]]:
    """The problems that count for nobody, the points of the rest, and warnings."""

    def numbers(indexes: Iterable[int]) -> str:
        return listing((str(index + 1) for index in sorted(indexes)), 30)

    def answering(indexes: frozenset[int], students: Iterable[Student]) -> list[Student]:
        return [student for student in students if any(indexes & {*attempt.works} for attempt in sent[student])]

    problems, warnings = issued.stored.problems, []
    takers = [student for student, theirs in sent.items() if any(attempt.quiz for attempt in theirs)]
    attempts = [attempt for student in takers for attempt in sent[student]]
    outside = frozenset(range(len(problems)) if takers else ()).difference(*(attempt.quiz for attempt in attempts))
    unasked = outside.difference(*(attempt.works for attempt in attempts))
    maximum = round(sum(problem.points for index, problem in enumerate(problems) if index not in unasked), 6)
    if unasked:
        warnings.append(f"the quiz did not ask problem {numbers(unasked)}, so the marks are out of {maximum:g} points")
        if others := answering(unasked, sent):
            warnings[-1] += f", also for those who answered it in a table: {_ids(others)}"
    if (on_paper := outside - unasked) and len(answered := answering(on_paper, takers)) < len(takers):
        warnings.append(
            f"the quiz did not ask problem {numbers(on_paper)}, but it counts for everyone, because {len(answered)} of "
            f"its {len(takers)} students answered it in a table: {_ids(answered)}"
        )
    return unasked, maximum, warnings


def _without(attempts: Sequence[Attempt], problems: frozenset[int]) -> list[Attempt]:
    kept = ({index: work for index, work in attempt.works.items() if index not in problems} for attempt in attempts)
    return [replace(attempt, works=works) for attempt, works in zip(attempts, kept, strict=True) if works]


def _has_copies(attempts: Sequence[Attempt]) -> bool:
    typed = [
        frozenset((work.variant.id, *answer) for work in attempt.works.values() for answer in work.answers.items())
        for attempt in attempts
    ]
    return len(set(typed)) < len(typed)


def _ids(students: Iterable[Student]) -> str:
    return listing((student.id for student in students), 30)

"""grade."""

import math
import os
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass
from decimal import Decimal
from pathlib import Path

from exgen.api.arguments import AnyPath, Progress, tracked
from exgen.errors import ExgenError, counted, listing, suggest
from exgen.files.models import validate
from exgen.files.staging import refuse_overwrite
from exgen.grading import folder as marks_folder
from exgen.grading.attempts import Policy
from exgen.grading.collecting import collect
from exgen.grading.differences import differences
from exgen.grading.feedback import FEEDBACK, FeedbackWriter, page_file
from exgen.grading.gradebook import Request, fill_gradebook
from exgen.grading.issued import Issued
from exgen.grading.listings import as_csv, as_workbook, mark_tables
from exgen.grading.marking import Verdict
from exgen.grading.overrides import OVERRIDE, OVERRIDES_FILE, overridden, read_overrides
from exgen.grading.report import class_report
from exgen.grading.scripts import Script, mark_class, was_made_a_date
from exgen.homework.bank import Settings
from exgen.homework.batches import stored_bank
from exgen.homework.listings import issued_paths
from exgen.homework.stored import StoredSet, read_set, set_file
from exgen.units.quantity import plain

_REPORT = "report.html"


@dataclass(frozen=True)
class Graded:
    """`scores` has everyone by id, with 0 for the `missing`, who sent nothing.

    `unknown` are ids that the set lacks, and were not graded; the `unrostered` came in an LMS's report, and were.
    `verdicts` counts the answers of those who sent some. `attempts` and `tolerance` are the rules that were applied,
    `overrides` counts the marks set by the teacher, and `differences` are the students whom the LMS marked otherwise.
    `gradebook` is the filled-in copy, and `gradebook_note` says what went into which of its columns.
    """

    folder: Path
    scores: dict[str, float]
    maximum: float
    verdicts: dict[str, int]
    missing: tuple[str, ...]
    unknown: tuple[str, ...]
    warnings: tuple[str, ...]
    unrostered: tuple[str, ...]
    attempts: str
    tolerance: float
    overrides: int
    differences: tuple[str, ...]
    report: Path
    gradebook: Path | None
    gradebook_note: str


def grade(
    folder: AnyPath,
    answers: AnyPath | Sequence[AnyPath],
    *,
    out: AnyPath,
    attempts: str = "last",
    tolerance: str | float | None = None,
    overrides: AnyPath | None = None,
    solutions: bool = False,
    gradebook: AnyPath | None = None,
    column: str | None = None,
    out_of: float | None = None,
    progress: Progress | None = None,
) -> Graded:
    """Mark answer files, folders of them or LMS reports against a set. Write the marks, feedback and a report."""
    stored, target = read_set(Path(folder)), Path(out)
    paths = [Path(answers)] if isinstance(answers, str | os.PathLike) else [Path(path) for path in answers]
    if not paths:
        raise ExgenError("there is nothing to grade", "Name at least one answer file.")
    policy, share, request = _policy(attempts), _tolerance(tolerance, stored), _request(gradebook, column, out_of)
    last = marks_folder.read_last_run(target)
    decisions = marks_folder.overrides_file(target, None if overrides is None else Path(overrides), last, stored.tag)

    issued = Issued(stored)
    submissions = collect(paths, issued, target)
    templates = [problem.template for problem in stored_bank(stored, set_file(Path(folder))).problems]
    scripts = mark_class(issued, templates, submissions, policy, share)
    if decisions.exists() or decisions != target / OVERRIDES_FILE:
        decided = read_overrides(decisions, scripts)
        scripts = [overridden(script, decided) for script in scripts]
    disputed, weighting = differences(scripts, [problem.points for problem in stored.problems])
    differing = tuple(dict.fromkeys(difference.student.id for difference in disputed))
    filled = request and fill_gradebook(request, scripts, stored.settings.title)

    pages = [page_file(script.student) for script in scripts]
    record = marks_folder.LastRun(
        tag=stored.tag,
        written=(*pages, *([filled.name] if filled else [])),
        overrides=marks_folder.from_folder(target, decisions),
        overridden=_overridden_answers(scripts),
        options=({} if tolerance is None else {"--tolerance": f"{plain(share * 100)}%"})
        | ({} if policy == Policy.LAST else {"--attempts": str(policy)}),
    )
    inputs = [*(path for path in paths if not path.is_dir()), decisions, *([request.path] if request else [])]
    stale = marks_folder.stale_files(target, last, record.written, inputs)
    warnings = [
        *submissions.warnings,
        *_warnings(scripts, stored, policy, share),
        *weighting,
        *marks_folder.regrading_warnings(last, record),
        *(filled.warnings if filled else ()),
    ]
    tables = mark_tables(scripts)
    files = {
        **{f"{name}.csv": as_csv(rows) for name, rows in tables.items()},
        "grades.xlsx": as_workbook(tables),
        _REPORT: class_report(
            stored, templates, scripts, policy=policy, tolerance=share, differences=disputed, warnings=warnings
        ),
        marks_folder.LAST_RUN: record.model_dump_json(indent=1).encode() + b"\n",
        **({filled.name: filled.content} if filled else {}),
    }
    for name in (*files, FEEDBACK):
        refuse_overwrite(target / name, *inputs, *issued_paths(set_file(Path(folder)).parent))
    writer = FeedbackWriter(stored, templates, solutions=solutions)
    written = zip(pages, map(writer.page, tracked(scripts, progress, "Writing feedback", len(scripts))), strict=True)
    marks_folder.write_marks(target, files, written, stale)

    if differing:
        warnings.append(
            f"the LMS gave another mark to {counted(len(differing), 'student')}: {listing(differing, 30)}. "
            f"See {target / _REPORT}."
        )
    warnings += (f"removed {path}, which held the last run's marks" for path in stale if path.parent == target)
    if doubtful := len(tables["review"]) - 1:
        warnings.append(f"look at {counted(doubtful, 'answer')} in {target / 'review.csv'} before you publish marks")
    verdicts = Counter(str(marked.mark.verdict) for script in scripts if script.sent for marked in script.parts)
    return Graded(
        folder=target,
        scores={script.student.id: script.score for script in scripts},
        maximum=submissions.maximum,
        verdicts=dict(verdicts.most_common()),
        missing=tuple(script.student.id for script in scripts if not script.sent),
        unknown=submissions.strangers,
        warnings=tuple(warnings),
        unrostered=tuple(student.id for student in submissions.guests),
        attempts=str(policy),
        tolerance=float(share),
        overrides=len(record.overridden),
        differences=differing,
        report=target / _REPORT,
        gradebook=target / filled.name if filled else None,
        gradebook_note=filled.summary if filled else "",
    )


def _policy(attempts: str) -> Policy:
    if attempts.casefold() not in tuple(Policy):
        raise ExgenError(f'"{attempts}" is not a policy', suggest(attempts, Policy), place="--attempts")
    return Policy(attempts.casefold())


def _tolerance(written: str | float | None, stored: StoredSet) -> Decimal:
    if written is None:
        return stored.settings.tolerance
    try:
        return validate(Settings, {"tolerance": str(written).replace(",", ".")}).tolerance
    except ExgenError as error:
        raise ExgenError(error.cause, error.fix, place="--tolerance") from error


def _request(gradebook: AnyPath | None, column: str | None, out_of: float | None) -> Request | None:
    if out_of is not None and not (math.isfinite(out_of) and out_of > 0):
        raise ExgenError(f"a column cannot be out of {out_of:g}", "Give its maximum in the LMS.", place="--out-of")
    if gradebook is None and (column is not None or out_of is not None):
        raise ExgenError("--column and --out-of are about a gradebook", "Name its file with --gradebook.")
    return None if gradebook is None else Request(Path(gradebook), column, out_of)


def _overridden_answers(scripts: Sequence[Script]) -> dict[str, str]:
    return {
        f"{script.student.id} {marked.part.label}": marked.answer
        for script in scripts
        for marked in script.parts
        if marked.mark.diagnosis == OVERRIDE
    }


def _answered_by_nobody(scripts: Sequence[Script]) -> list[str]:
    """The parts that several students were asked."""
    parts = [marked for script in scripts if script.sent for marked in script.parts]
    asked = Counter(marked.part.label for marked in parts)
    blank = Counter(marked.part.label for marked in parts if marked.mark.verdict == Verdict.BLANK)
    return [label for label, count in asked.items() if blank[label] == count > 1]


def _warnings(scripts: Sequence[Script], stored: StoredSet, policy: Policy, tolerance: Decimal) -> list[str]:
    warnings = []
    if repeated := [script.student.id for script in scripts if script.tried]:
        warnings.append(f"answered more than once, and the {policy} attempt counts: {listing(repeated, 30)}")
        if policy != Policy.BEST and any(script.tried and script.lms_marks for script in scripts):
            warnings[-1] += ". A quiz usually keeps the highest mark: for the same rule here, add --attempts best."
    if missing := [script.student.id for script in scripts if not script.sent]:
        warnings.append(f"no answers from {counted(len(missing), 'student')}, scored 0: {listing(missing, 30)}")
    if skipped := _answered_by_nobody(scripts):
        warnings.append(
            f"nobody answered {listing(skipped, 30)}, and a blank scores 0. Is a column missing from the answers?"
        )
    doubtful = ((script.student.id, marked) for script in scripts for marked in script.parts if marked.mark.review)
    if dated := [f'{student} {m.part.label} "{m.answer}"' for student, m in doubtful if was_made_a_date(m)]:
        warnings.append(
            f"a spreadsheet has turned {counted(len(dated), 'answer')} into a date, which scores nothing: "
            f"{listing(dated, 10)}. Format the cells as text and type the numbers again."
        )
    if tolerance < stored.settings.tolerance:
        promised = plain(stored.settings.tolerance * 100)
        warnings.append(f"the students were promised a tolerance of {promised} %, and this one is stricter")
    return warnings

"""grade."""

import os
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path

from exgen.api.arguments import AnyPath
from exgen.errors import ExgenError, counted, listing
from exgen.files.staging import put, refuse_overwrite, staged
from exgen.grading.answers import read_submissions
from exgen.grading.gradebook import mark_class, tables
from exgen.homework.listings import issued_paths
from exgen.homework.stored import read_set, set_file


@dataclass(frozen=True)
class Graded:
    """`scores` has everyone in the set by id, with 0 for the `missing`, who sent nothing.

    `unknown` are ids that the set lacks. `verdicts` counts the answers of those who sent some.
    """

    folder: Path
    scores: dict[str, float]
    maximum: float
    verdicts: dict[str, int]
    missing: tuple[str, ...]
    unknown: tuple[str, ...]
    warnings: tuple[str, ...]


def grade(folder: AnyPath, answers: AnyPath | Sequence[AnyPath], *, out: AnyPath) -> Graded:
    """Mark one or more answer files against a set, and write grades.csv, parts.csv and review.csv."""
    stored = read_set(Path(folder))
    paths = [Path(answers)] if isinstance(answers, str | os.PathLike) else [Path(path) for path in answers]
    if not paths:
        raise ExgenError("there is nothing to grade", "Name at least one answer file.")
    submissions = read_submissions(paths, stored)
    scripts = mark_class(stored, submissions)
    files = tables(stored, scripts)
    for name in files:
        refuse_overwrite(Path(out) / name, *paths, *issued_paths(set_file(Path(folder)).parent))
    with staged(Path(out)) as stage:
        put(stage, files)

    missing = tuple(student.id for student in stored.students if student not in submissions.answers)
    marks = [marked.mark for script in scripts if script.student in submissions.answers for marked in script.parts]
    warnings = list(submissions.warnings)
    if missing:
        warnings.append(f"no answers from {counted(len(missing), 'student')}, scored 0: {listing(missing, 30)}")
    if doubtful := sum(bool(mark.review) for mark in marks):
        warnings.append(f"look at {counted(doubtful, 'answer')} in {Path(out) / 'review.csv'} before you publish marks")
    return Graded(
        folder=Path(out),
        scores={script.student.id: script.score for script in scripts},
        maximum=scripts[0].maximum,
        verdicts=dict(Counter(str(mark.verdict) for mark in marks).most_common()),
        missing=missing,
        unknown=submissions.strangers,
        warnings=tuple(warnings),
    )

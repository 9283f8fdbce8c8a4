"""The grade command."""

import statistics
from pathlib import Path
from typing import Annotated

from typer import Argument, Option

from exgen.api import grading
from exgen.api.grading import Graded
from exgen.cli import output
from exgen.cli.arguments import SetFolder
from exgen.cli.progress import progress_bar
from exgen.errors import counted


def grade(
    folder: SetFolder,
    answers: Annotated[
        list[Path],
        Argument(help="Tables headed student,1a,1b,… or student,part,answer, folders of them, or an LMS's report."),
    ],
    out: Annotated[Path, Option(metavar="DIR", help="Where to write the marks.")],
    attempts: Annotated[str, Option(metavar="best|last|first", help="Which of a student's attempts counts.")] = "last",
    tolerance: Annotated[str | None, Option(metavar="PERCENT", help="Mark with another tolerance, such as 2%.")] = None,
    overrides: Annotated[
        Path | None, Option(metavar="FILE", help="Your own marks, if they are not in DIR/overrides.csv.")
    ] = None,
    solutions: Annotated[
        bool, Option("--solutions", help="Put the keys and the worked solutions on the feedback pages.")
    ] = False,
    gradebook: Annotated[
        Path | None, Option(metavar="FILE", help="Fill in a copy of this download from the LMS's gradebook.")
    ] = None,
    column: Annotated[str | None, Option(metavar="NAME", help="The gradebook's column for the marks.")] = None,
    out_of: Annotated[float | None, Option(metavar="POINTS", help="That column's maximum in the LMS.")] = None,
) -> None:
    """Mark answers, and write feedback and a report."""
    with progress_bar() as progress:
        result = grading.grade(
            folder,
            answers,
            out=out,
            attempts=attempts,
            tolerance=tolerance,
            overrides=overrides,
            solutions=solutions,
            gradebook=gradebook,
            column=column,
            out_of=out_of,
            progress=progress,
        )
    output.warn(result.warnings)
    _report(result)


def _report(result: Graded) -> None:
    missing = set(result.missing)
    scores = [score for student, score in result.scores.items() if student not in missing]
    print(f"Graded {len(scores):,} of {counted(len(result.scores), 'student')}, out of {result.maximum:g} points")
    mean, median = statistics.mean(scores), statistics.median(scores)
    print(f"  mean {mean:.2f}, median {median:g}, from {min(scores):g} to {max(scores):g}")
    print("  answers: " + ", ".join(f"{number} {verdict}" for verdict, number in result.verdicts.items()))
    overrides = f"; {counted(result.overrides, 'override')}" if result.overrides else ""
    print(f"  the {result.attempts} attempt counts; tolerance {result.tolerance * 100:g} %{overrides}")
    print(f"  marks in {result.folder / 'grades.csv'}, and part by part in {result.folder / 'parts.csv'}")
    print(f"  the class in {result.report}, and a page for each student in {result.folder / 'feedback'}")
    if result.gradebook:
        print(f"  to upload: {result.gradebook}, with {result.gradebook_note}")

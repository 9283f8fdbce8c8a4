"""The grade command."""

import statistics
from pathlib import Path
from typing import Annotated

from typer import Argument, Option

from exgen.api import grading
from exgen.api.grading import Graded
from exgen.cli import output
from exgen.cli.arguments import SetFolder
from exgen.errors import counted


def grade(
    folder: SetFolder,
    answers: Annotated[list[Path], Argument(help="Tables headed student,1a,1b,… or student,part,answer.")],
    out: Annotated[Path, Option(metavar="DIR", help="Where to write the marks.")],
) -> None:
    """Mark answers."""
    result = grading.grade(folder, answers, out=out)
    output.warn(result.warnings)
    _report(result)


def _report(result: Graded) -> None:
    missing = set(result.missing)
    scores = [score for student, score in result.scores.items() if student not in missing]
    print(f"Graded {len(scores)} of {counted(len(result.scores), 'student')}, out of {result.maximum:g} points")
    mean, median = statistics.mean(scores), statistics.median(scores)
    print(f"  mean {mean:.2f}, median {median:g}, from {min(scores):g} to {max(scores):g}")
    print("  answers: " + ", ".join(f"{number} {verdict}" for verdict, number in result.verdicts.items()))
    print(f"  marks in {result.folder / 'grades.csv'}, and part by part in {result.folder / 'parts.csv'}")

"""Where our mark is not the LMS's."""

from collections.abc import Sequence
from dataclasses import dataclass

from exgen.grading.attempts import LmsMark
from exgen.grading.marking import Verdict
from exgen.grading.overrides import OVERRIDE
from exgen.grading.scripts import MarkedPart, Script
from exgen.homework.roster import Student
from exgen.tables.reading import PLAIN_NUMBER


@dataclass(frozen=True)
class Difference:
    """`ours` is on the LMS's scale. `suspects` are the answers that an LMS is likeliest to have marked otherwise."""

    student: Student
    lms: LmsMark
    ours: float
    suspects: tuple[MarkedPart, ...]


def differences(scripts: Sequence[Script], points: Sequence[float]) -> tuple[list[Difference], list[str]]:
    """With warnings. Moodle reports only a total, and weighs all questions alike until the teacher says otherwise."""
    as_set, alike = (_compare(scripts, points, weights) for weights in (points, [1.0] * len(points)))
    if len(alike) >= len(as_set):
        return as_set, []
    return alike, [
        "the LMS's totals fit a quiz in which all problems weigh the same, unlike in this set. They were compared on "
        "that footing; set each question's maximum mark in the quiz to make them agree."
    ]


def _compare(scripts: Sequence[Script], points: Sequence[float], weights: Sequence[float]) -> list[Difference]:
    found = []
    for script in scripts:
        for lms in script.lms_marks:
            earned = sum(script.problems[index].score / points[index] * weights[index] for index in lms.problems)
            ours = earned / sum(weights[index] for index in lms.problems) * lms.maximum
            # Half a step is the LMS's rounding; the rest is for the whole numbers that its weights have to be.
            if abs(ours - lms.score) > lms.step / 2 + lms.maximum * 2e-4:
                parts = (marked for index in lms.problems for marked in script.problems[index].parts)
                found.append(Difference(script.student, lms, round(ours, 2), tuple(filter(_suspect, parts))))
    return found


def _suspect(marked: MarkedPart) -> bool:
    credited = marked.mark.verdict == Verdict.PARTIAL and marked.mark.diagnosis != "sign"
    return bool(
        credited or marked.mark.diagnosis == OVERRIDE or (marked.answer and not PLAIN_NUMBER.fullmatch(marked.answer))
    )

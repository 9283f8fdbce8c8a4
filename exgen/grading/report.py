"""One page about the class, for the teacher."""

import math
import statistics
from collections import Counter, defaultdict
from collections.abc import Sequence
from dataclasses import dataclass
from decimal import Decimal
from urllib.parse import quote

from exgen.documents.pages import render_page
from exgen.grading.attempts import Policy
from exgen.grading.diagnosis import mistake_name
from exgen.grading.differences import Difference
from exgen.grading.feedback import page_file, points_text
from exgen.grading.leads import find_leads
from exgen.grading.marking import Verdict
from exgen.grading.overrides import OVERRIDE
from exgen.grading.scripts import MarkedPart, Script
from exgen.homework.stored import StoredSet
from exgen.problems.template import Template
from exgen.units.quantity import plain

_BINS = 10


@dataclass(frozen=True)
class Difficulty:
    """Of one part, among those who sent anything. `earned` is their share of its points."""

    label: str
    quantities: tuple[str, ...]
    earned: float
    verdicts: dict[Verdict, int]
    commonest: str


@dataclass(frozen=True)
class Mistake:
    name: str
    students: int
    answers: int
    labels: tuple[str, ...]


def class_report(
    stored: StoredSet,
    templates: Sequence[Template],
    scripts: Sequence[Script],
    *,
    policy: Policy,
    tolerance: Decimal,
    differences: Sequence[Difference],
    warnings: Sequence[str],
) -> bytes:
    sent = [script for script in scripts if script.sent]
    scores = [script.score for script in sent]
    marked = [(script.student, one) for script in sent for one in script.parts]
    return render_page(
        "report.html",
        settings=stored.settings,
        scripts=scripts,
        graded=len(sent),
        maximum=sent[0].maximum,
        mean=statistics.fmean(scores),
        median=statistics.median(scores),
        policy=policy,
        tolerance=plain(tolerance * 100),
        bins=distribution(scores, sent[0].maximum),
        problems=[
            (template.file.title or problem.name, difficulties(sent, index))
            for index, (problem, template) in enumerate(zip(stored.problems, templates, strict=True))
        ],
        mistakes=mistakes(sent),
        unexplained=sum(
            m.mark.verdict == Verdict.WRONG and not (m.mark.diagnosis or m.mark.feedback) for _, m in marked
        ),
        review=[(student, one) for student, one in marked if one.mark.review],
        overridden=[(student, one) for student, one in marked if one.mark.diagnosis == OVERRIDE],
        compared=any(script.lms_marks for script in sent),
        differences=differences,
        leads=find_leads(scripts),
        warnings=warnings,
        links={script.student.id: quote(page_file(script.student)) for script in scripts},
        points=points_text,
    )


def distribution(scores: Sequence[float], most: float) -> list[int]:
    """By tenths of the maximum. A score on an edge counts upward, and full marks in the last."""
    counts = Counter(min(math.floor(score / most * _BINS + 1e-6), _BINS - 1) for score in scores)
    return [counts[index] for index in range(_BINS)]


def difficulties(scripts: Sequence[Script], index: int) -> list[Difficulty]:
    by_label: dict[str, list[MarkedPart]] = defaultdict(list)
    for script in scripts:
        for marked in script.problems[index].parts:
            by_label[marked.part.label].append(marked)
    found = []
    for label, answers in sorted(by_label.items(), key=lambda item: (len(item[0]), item[0])):
        verdicts = Counter(marked.mark.verdict for marked in answers)
        codes = Counter(filter(None, map(_mistake, answers)))
        found.append(
            Difficulty(
                label,
                tuple(sorted({marked.part.quantity for marked in answers})),
                statistics.fmean(marked.mark.score / marked.part.points for marked in answers),
                {verdict: verdicts[verdict] for verdict in Verdict if verdicts[verdict]},
                "".join(f"{mistake_name(code)} ({number})" for code, number in codes.most_common(1)),
            )
        )
    return found


def mistakes(scripts: Sequence[Script]) -> list[Mistake]:
    """The one made by the most students first."""
    made: dict[str, list[tuple[str, str]]] = defaultdict(list)
    for script in scripts:
        for marked in script.parts:
            if code := _mistake(marked):
                made[code].append((script.student.id, marked.part.label))
    found = (
        Mistake(
            mistake_name(code),
            len(dict(cases)),
            len(cases),
            tuple(label for label, _ in Counter(label for _, label in cases).most_common(4)),
        )
        for code, cases in made.items()
    )
    return sorted(found, key=lambda mistake: (-mistake.students, -mistake.answers, mistake.name))


def _mistake(marked: MarkedPart) -> str:
    return "" if marked.mark.diagnosis == OVERRIDE else marked.mark.diagnosis

"""A class's marks: every attempt is marked, and the policy says which one counts."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from decimal import ROUND_CEILING, Context, Decimal
from fractions import Fraction

from exgen.grading.attempts import Attempt, LmsMark, Policy, Work, rivals
from exgen.grading.collecting import Submissions
from exgen.grading.diagnosis import mark_attempts
from exgen.grading.issued import Issued
from exgen.grading.marking import Mark, Verdict
from exgen.homework.bank import Settings
from exgen.homework.roster import Student
from exgen.homework.stored import Part, Variant
from exgen.problems.key import KEY_DIGITS
from exgen.problems.template import Template
from exgen.tables.dates import looks_like_date, typed_before_serial

_DATE = "a spreadsheet has turned this answer into a date; format the cell as text and type the number again"


@dataclass(frozen=True)
class MarkedPart:
    part: Part
    answer: str
    mark: Mark


@dataclass(frozen=True)
class MarkedWork:
    """`variant` is as it was issued, and None if this student was never asked the problem."""

    variant: Variant | None
    parts: tuple[MarkedPart, ...] = ()
    remarks: tuple[str, ...] = ()

    @property
    def score(self) -> float:
        return round(sum(marked.mark.score for marked in self.parts), 6)


@dataclass(frozen=True)
class Tried:
    """One of several attempts that compete."""

    source: str
    score: float
    counts: bool


@dataclass(frozen=True)
class Script:
    """One student's work, problem by problem."""

    student: Student
    problems: tuple[MarkedWork, ...]
    maximum: float
    sent: bool
    tried: tuple[Tried, ...] = ()
    lms_marks: tuple[LmsMark, ...] = ()

    @property
    def parts(self) -> list[MarkedPart]:
        return [marked for problem in self.problems for marked in problem.parts]

    @property
    def score(self) -> float:
        return round(sum(marked.mark.score for marked in self.parts), 6)


def mark_class(
    issued: Issued, templates: Sequence[Template], submissions: Submissions, policy: Policy, tolerance: Decimal
) -> list[Script]:
    """Everyone, whether they answered or not."""
    contests = {student: rivals(sent) for student, sent in submissions.sent.items()}
    attempts = [attempt for groups in contests.values() for group in groups for attempt in group]
    marked: list[dict[int, MarkedWork]] = [{} for _ in attempts]
    for index, template in enumerate(templates):
        works = {number: attempt.works[index] for number, attempt in enumerate(attempts) if index in attempt.works}
        results = _mark_works(template, list(works.values()), issued.stored.settings, tolerance)
        for number, result in zip(works, results, strict=True):
            marked[number][index] = result
    in_order = iter(marked)
    outcomes = {
        student: [[(attempt, next(in_order)) for attempt in group] for group in groups]
        for student, groups in contests.items()
    }
    scripts = []
    for student in submissions.students:
        variants = issued.dealt.get(student, [None] * len(templates))
        dealt = [None if index in submissions.unasked else variant for index, variant in enumerate(variants)]
        scripts.append(_script(student, outcomes.get(student, []), dealt, policy, submissions.maximum))
    return scripts


def _script(
    student: Student,
    groups: Sequence[Sequence[tuple[Attempt, Mapping[int, MarkedWork]]]],
    dealt: Sequence[Variant | None],
    policy: Policy,
    maximum: float,
) -> Script:
    counted: dict[int, MarkedWork] = {}
    tried: list[Tried] = []
    lms_marks: list[LmsMark] = []
    for group in groups:
        scores = [round(sum(work.score for work in works.values()), 6) for _, works in group]
        best = max(reversed(range(len(group))), key=scores.__getitem__)
        chosen = {Policy.BEST: best, Policy.FIRST: 0, Policy.LAST: len(group) - 1}[policy]
        counted |= group[chosen][1]
        lms_marks += group[chosen][0].lms_marks
        if len(group) > 1:
            tried += (Tried(attempt.source, scores[n], n == chosen) for n, (attempt, _) in enumerate(group))
    problems = tuple(counted.get(index) or _untouched(variant) for index, variant in enumerate(dealt))
    return Script(student, problems, maximum, bool(groups), tuple(tried), tuple(lms_marks))


def _untouched(variant: Variant | None) -> MarkedWork:
    parts = variant.parts if variant else ()
    return MarkedWork(variant, tuple(MarkedPart(part, "", Mark(Verdict.BLANK)) for part in parts))


def _mark_works(
    template: Template, works: Sequence[Work], settings: Settings, tolerance: Decimal
) -> Iterator[MarkedWork]:
    asked = [(_as_asked(work, settings.tolerance, tolerance), work.answers) for work in works]
    results = mark_attempts(template, asked, settings) if asked else []
    for work, (variant, answers), result in zip(works, asked, results, strict=True):
        parts = (
            _with_doubt(MarkedPart(part, answers.get(part.label, ""), mark), work.doubts.get(part.label, ""))
            for part, mark in zip(variant.parts, result.marks, strict=True)
            if work.only in ("", part.label)
        )
        yield MarkedWork(work.variant, tuple(parts), result.remarks)


def _as_asked(work: Work, issued: Decimal, tolerance: Decimal) -> Variant:
    """A part that was asked alone is worth the whole problem. One with a tolerance of its own keeps it."""
    if tolerance == issued and not work.only:
        return work.variant
    parts = []
    for part in work.variant.parts:
        changes: dict[str, object] = {}
        if part.label == work.only:
            changes["points"] = sum(other.points for other in work.variant.parts)
        if part.tolerance == issued != tolerance:
            width = Context(KEY_DIGITS, ROUND_CEILING).plus(part.band.half_width * tolerance / issued)
            changes |= {"low": part.value - width, "high": part.value + width, "tolerance": tolerance}
        parts.append(part.model_copy(update=changes))
    return work.variant.model_copy(update={"parts": tuple(parts)})


def was_made_a_date(marked: MarkedPart) -> bool:
    if marked.mark.verdict == Verdict.UNREADABLE:
        return looks_like_date(marked.answer)
    typed = [] if marked.mark.score else typed_before_serial(marked.answer)
    return any(Fraction(text) in marked.part.band for text in typed)


def _with_doubt(marked: MarkedPart, doubt: str) -> MarkedPart:
    own = _DATE if was_made_a_date(marked) else marked.mark.review
    review = "; ".join(filter(None, (doubt, own)))
    return marked if review == marked.mark.review else replace(marked, mark=replace(marked.mark, review=review))

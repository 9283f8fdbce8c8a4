"""What students sent, and how their rows and files add up to attempts."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from datetime import datetime
from enum import StrEnum

from exgen.homework.roster import Student
from exgen.homework.stored import Variant


class Policy(StrEnum):
    BEST = "best"
    LAST = "last"
    FIRST = "first"


@dataclass(frozen=True)
class Work:
    """One problem's answers by part label, without the blank ones.

    With `only`, that part alone was asked. `doubts` are the reader's reasons for a person to look, by part label.
    """

    variant: Variant
    answers: Mapping[str, str]
    only: str = ""
    doubts: Mapping[str, str] = field(default_factory=dict)


@dataclass(frozen=True)
class LmsMark:
    """What the LMS gave for some problems together. `step` is the unit of the last digit that it printed."""

    problems: tuple[int, ...]
    score: float
    maximum: float
    step: float


@dataclass(frozen=True)
class Attempt:
    """`works` are by the index of their problem. `quiz` has the problems of the LMS's report that this is a row of."""

    student: Student
    source: str
    works: Mapping[int, Work]
    quiz: frozenset[int] = frozenset()
    lms_marks: tuple[LmsMark, ...] = ()
    when: datetime | None = None

    @property
    def labels(self) -> set[str]:
        return {label for work in self.works.values() for label in (*work.answers, *work.doubts)}


@dataclass(frozen=True)
class Reading:
    """What one file holds, the earliest attempt first.

    `strangers` are the ids that match nobody in the set. `listed` is everyone in an LMS report, with answers or not.
    """

    attempts: tuple[Attempt, ...]
    strangers: tuple[str, ...] = ()
    warnings: tuple[str, ...] = ()
    unfinished: tuple[Student, ...] = ()
    listed: tuple[Student, ...] = ()


def in_order(sent: Sequence[Attempt]) -> list[Attempt]:
    """Those with dates take their places by date, and count once however many downloads of a report hold them."""
    once: list[Attempt] = []
    for attempt in sent:
        if not (attempt.when and any((attempt.when, attempt.works) == (other.when, other.works) for other in once)):
            once.append(attempt)
    dated = iter(sorted((attempt for attempt in once if attempt.when), key=lambda one: one.when or datetime.min))
    return [next(dated) if attempt.when else attempt for attempt in once]


def rivals(sent: Sequence[Attempt]) -> list[list[Attempt]]:
    """One student's attempts, in groups of which one each counts. Those that share no problem do not compete."""
    groups: list[set[int]] = []
    for attempt in sent:
        problems = {*attempt.works, *attempt.quiz}
        linked = [group for group in groups if group & problems]
        groups = [*(group for group in groups if not group & problems), problems.union(*linked)]
    return [_completed(attempt for attempt in sent if group & set(attempt.works)) for group in groups]


def _completed(sent: Iterable[Attempt]) -> list[Attempt]:
    """A row that answers only new parts continues the earlier ones. Any other is a new attempt.

    In a table, a part left blank keeps its earlier answer. An LMS's attempt stands as it is.
    """
    attempts: list[Attempt] = []
    for new in sent:
        if not attempts or new.quiz:
            candidate = new
        elif new.labels & attempts[-1].labels or _other_variant(attempts[-1], new):
            corrected = (old for old in reversed(attempts) if new.labels & old.labels and not _other_variant(old, new))
            candidate = _overlaid(next(corrected, attempts[-1]), new)
        else:
            attempts = [replace(_overlaid(old, new), source=old.source) for old in attempts]
            continue
        if not attempts or candidate.works != attempts[-1].works:
            attempts.append(candidate)
    return attempts


def _other_variant(old: Attempt, new: Attempt) -> bool:
    return any(old.works.get(index, work).variant.id != work.variant.id for index, work in new.works.items())


def _overlaid(old: Attempt, new: Attempt) -> Attempt:
    works = dict(old.works)
    for index, work in new.works.items():
        earlier = works.get(index)
        if earlier and earlier.variant.id == work.variant.id and not earlier.only:
            doubts = {label: doubt for label, doubt in earlier.doubts.items() if label not in work.answers}
            work = Work(work.variant, {**earlier.answers, **work.answers}, doubts={**doubts, **work.doubts})
        works[index] = work
    return Attempt(new.student, new.source, works)

"""Marks for whole attempts at a problem, each with the mistake that explains it."""

import math
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from decimal import Decimal
from fractions import Fraction
from itertools import combinations

import numpy as np

from exgen.documents.words import say
from exgen.grading.evidence import Finding, findings
from exgen.grading.marking import Mark, Verdict, mistaken, read_and_mark
from exgen.grading.own_forces import OwnForces
from exgen.homework.bank import Settings
from exgen.homework.batches import Issued, batches
from exgen.homework.mistakes import Forecast
from exgen.homework.stored import Part, Variant
from exgen.problems.template import Template


@dataclass(frozen=True)
class MarkedProblem:
    """One mark for each part, and sentences for the student about the problem as a whole."""

    marks: tuple[Mark, ...]
    remarks: tuple[str, ...] = ()


@dataclass(frozen=True)
class _Attempt:
    """Each part as marked on its own, and the number that it gives, if any."""

    variant: Variant
    numbers: tuple[Fraction | None, ...]
    marks: tuple[Mark, ...]

    @property
    def wrong(self) -> list[bool]:
        pairs = zip(self.numbers, self.marks, strict=True)
        return [number is not None and mark.verdict != Verdict.CORRECT for number, mark in pairs]


def mark_attempts(
    template: Template, attempts: Sequence[tuple[Variant, Mapping[str, str]]], settings: Settings
) -> list[MarkedProblem]:
    """Each attempt is a variant of this template, and the typed text by part label."""
    read = [_read(variant, answers, settings) for variant, answers in attempts]
    marked = [MarkedProblem(attempt.marks) for attempt in read]
    faulty = [place for place, attempt in enumerate(read) if any(attempt.wrong)]
    for issued in batches(template, [read[place].variant for place in faulty]):
        places = [faulty[index] for index in issued.places]
        for place, problem in zip(places, _diagnosed(issued, [read[place] for place in places], settings), strict=True):
            marked[place] = problem
    return marked


def mistake_name(code: str) -> str:
    """A heading for the teacher's report."""
    return say(f"mistake.{code}")


def _read(variant: Variant, answers: Mapping[str, str], settings: Settings) -> _Attempt:
    numbers, marks = [], []
    for part in variant.parts:
        answer = answers.get(part.label, "")
        readings, mark = read_and_mark(answer, part, settings.partial_credit)
        readings = tuple(reading for reading in readings if abs(reading) < 1e30 and not 0 < abs(reading) < 1e-30)
        if len(readings) > 1 and part.value and ("," in answer or settings.decimal_mark == ","):
            readings = tuple(sorted(readings, key=lambda reading: abs(math.log(abs(reading / Fraction(part.value))))))
        numbers.append(readings[0] if readings else None)
        marks.append(mark)
    return _Attempt(variant, tuple(numbers), tuple(marks))


def _diagnosed(issued: Issued, attempts: list[_Attempt], settings: Settings) -> Iterator[MarkedProblem]:
    numbers = np.array([[np.nan if n is None else float(n) for n in attempt.numbers] for attempt in attempts])
    wrong = np.array([attempt.wrong for attempt in attempts])
    found = dict(findings(Forecast(issued), numbers, wrong))
    worked = np.array([[mark.diagnosis in ("sign", "scale", "rounding") for mark in a.marks] for a in attempts])
    slips = np.array([[mark.diagnosis in ("scale", "rounding") for mark in a.marks] for a in attempts])
    for row, finding in found.items():
        worked[row] |= finding.explained
        slips[row] &= ~finding.explained
    own = OwnForces(issued, numbers, wrong, worked)
    for row, (attempt, carried, remarks) in enumerate(zip(attempts, own.carried(), own.remarks(slips), strict=True)):
        parts, marks = attempt.variant.parts, list(attempt.marks)
        for index, part in enumerate(parts):
            # Among forces that break compatibility, one that is near the key is so by chance.
            if marks[index].diagnosis == "rounding" and say("remarks.incompatible") in remarks:
                marks[index] = _better(marks[index], Mark(Verdict.WRONG))
            if row in found and found[row].explained[index]:
                marks[index] = _better(marks[index], _misconceived(part, found[row], index, settings))
        for index in _swapped(attempt):
            marks[index] = _better(marks[index], mistaken(parts[index], "swapped"))
        for index in np.flatnonzero(carried).tolist():
            marks[index] = _better(marks[index], mistaken(parts[index], "carried-forward", settings.partial_credit))
        yield MarkedProblem(tuple(marks), tuple(remarks))


def _better(mark: Mark, explained: Mark) -> Mark:
    """An explanation never lowers a mark. A flipped sign, being certain, gives way only to more credit."""
    if explained.score > mark.score or (explained.score == mark.score and mark.diagnosis != "sign"):
        return replace(explained, review=mark.review)
    return mark


def _misconceived(part: Part, finding: Finding, index: int, settings: Settings) -> Mark:
    credit = settings.misconception_credit if finding.earning[index] else Decimal(0)
    if len(finding.codes) == 1:
        return mistaken(part, finding.codes[0], credit)
    names = "; ".join(name[0].lower() + name[1:] for name in map(mistake_name, finding.codes))
    return mistaken(part, "", credit, say("remarks.several", mistakes=names))


def _swapped(attempt: _Attempt) -> Iterator[int]:
    parts = attempt.variant.parts
    wrong = [(i, number) for i, number in enumerate(attempt.numbers) if number is not None and attempt.wrong[i]]
    for (first, one), (second, other) in combinations(wrong, 2):
        if one in parts[second].band and other in parts[first].band:
            yield from (first, second)

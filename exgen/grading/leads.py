"""Answers that fail their own variant but fit another student's. A lead for a person; it changes no mark.

The answers to one problem are far from independent, so the chance of a match cannot be had by multiplying. It is
measured: a student's failing answers are scaled by factors just clear of the bands, which keeps their size and their
proportions, and the share of these decoys that fit some variant is that student's chance.
"""

from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

import numpy as np

from exgen.grading.band_search import Queries, search
from exgen.grading.marking import Verdict, read_answer
from exgen.grading.overrides import OVERRIDE
from exgen.grading.scripts import MarkedPart, MarkedWork, Script
from exgen.homework.roster import Student
from exgen.homework.stored import Variant
from exgen.mechanics.arrays import Floats

# In tolerances. The first leaves the answers as they are.
_STEPS = np.array([0, *(sign * (2.5 + 1.3 * step) for step in range(8) for sign in (1, -1))])
_MOST_MATCHES = 8


@dataclass(frozen=True)
class Lead:
    """`chance` is that of a match for answers like these. `repeats` counts the problems that fit `others[0]`."""

    student: Student
    problem: int
    answers: tuple[MarkedPart, ...]
    others: tuple[Student, ...]
    chance: float
    repeats: int = 1


@dataclass(frozen=True)
class Leads:
    """The strongest first. Of the solutions `examined`, so many are `expected` to match by chance."""

    found: tuple[Lead, ...]
    examined: int
    expected: float


def find_leads(scripts: Sequence[Script]) -> Leads:
    examined = [lead for index in range(len(scripts[0].problems)) for lead in _examine(scripts, index)]
    pairs = Counter((lead.student, other) for lead in examined for other in lead.others)
    found = [_ranked(lead, pairs) for lead in examined if lead.others]
    found.sort(key=lambda lead: (-lead.repeats, lead.chance, lead.student.id, lead.problem))
    return Leads(tuple(found), len(examined), sum(lead.chance for lead in examined))


def _ranked(lead: Lead, pairs: Counter[tuple[Student, Student]]) -> Lead:
    others = sorted(lead.others, key=lambda other: (-pairs[lead.student, other], other.id))
    return replace(lead, others=tuple(others), repeats=pairs[lead.student, others[0]])


def _fails(marked: MarkedPart) -> bool:
    return marked.mark.verdict in (Verdict.WRONG, Verdict.PARTIAL) and marked.mark.diagnosis != OVERRIDE


def _examine(scripts: Sequence[Script], index: int) -> Iterator[Lead]:
    """One for everyone with a failing answer to this problem, with no `others` where nothing fits."""
    holders: dict[str, list[Student]] = defaultdict(list)
    variants: dict[str, Variant] = {}
    failed: list[tuple[Student, MarkedWork, str]] = []
    for script in scripts:
        work = script.problems[index]
        if work.variant:
            variants[work.variant.id] = work.variant
            holders[work.variant.id].append(script.student)
            if any(map(_fails, work.parts)):
                failed.append((script.student, work, work.variant.id))
    if len(variants) < 2 or not failed:
        return
    labels = sorted({part.label for variant in variants.values() for part in variant.parts})
    rows = {name: row for row, name in enumerate(variants)}
    tolerance = max(float(part.tolerance) for variant in variants.values() for part in variant.parts)
    queries = _queries([(work, rows[name]) for _, work, name in failed], labels, tolerance)
    matches = search(*_bands(list(variants.values()), labels), queries)
    students = list(holders.values())
    for position, (student, work, _) in enumerate(failed):
        real, *decoys = matches[position * len(_STEPS) : (position + 1) * len(_STEPS)]
        others = tuple(other for row in real for other in students[row][:_MOST_MATCHES])
        yield Lead(student, index, tuple(filter(_fails, work.parts)), others, sum(map(bool, decoys)) / len(decoys))


def _bands(variants: Sequence[Variant], labels: list[str]) -> tuple[Floats, Floats]:
    """A part that a variant does not ask has a band that holds nothing."""
    low, high = np.full((len(variants), len(labels)), np.inf), np.full((len(variants), len(labels)), -np.inf)
    for row, variant in enumerate(variants):
        for part in variant.parts:
            place = row, labels.index(part.label)
            low[place], high[place] = float(part.low), float(part.high)
    return low, high


def _queries(works: Sequence[tuple[MarkedWork, int]], labels: list[str], tolerance: float) -> Queries:
    """For each work and the row of its variant: the answers, then their decoys."""
    answers = np.full((len(works), len(labels)), np.nan)
    failing = np.zeros(answers.shape, dtype=np.bool_)
    for row, (work, _) in enumerate(works):
        for marked in work.parts:
            place = row, labels.index(marked.part.label)
            answers[place], failing[place] = _number(marked), _fails(marked)
    failing &= ~np.isnan(answers)
    factors = np.where(failing[:, None], ((1 + tolerance) ** _STEPS)[:, None], 1)
    wanted = np.where(_STEPS == 0, _MOST_MATCHES, 1) * failing.any(axis=1, keepdims=True)
    # One failing answer fits some variant too easily, unless all the student's other answers fit it too.
    fewest = np.array([min(2, len(work.parts)) for work, _ in works])
    needed = np.where(failing.sum(axis=1) > 1, fewest, np.maximum(fewest, (np.abs(answers) > 0).sum(axis=1)))
    return Queries(
        answers=(answers[:, None] * factors).reshape(-1, len(labels)),
        failing=failing.repeat(len(_STEPS), axis=0),
        own=np.repeat([row for _, row in works], len(_STEPS)),
        needed=needed.repeat(len(_STEPS)),
        wanted=wanted.ravel(),
    )


def _number(marked: MarkedPart) -> float:
    typed = read_answer(marked.answer, marked.part) if marked.answer else None
    return float(typed.readings[0]) if typed and typed.readings and abs(typed.readings[0]) < 10**100 else np.nan

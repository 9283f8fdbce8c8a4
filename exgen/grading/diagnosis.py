"""Marks for whole attempts at a problem, each with the mistake that explains it."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace

from exgen.documents.words import say
from exgen.grading.marking import Mark, mark
from exgen.homework.bank import Settings
from exgen.homework.mistakes import feedback_on
from exgen.homework.stored import Variant
from exgen.problems.template import Template


@dataclass(frozen=True)
class MarkedProblem:
    """One mark for each part, and sentences for the student about the problem as a whole."""

    marks: tuple[Mark, ...]
    remarks: tuple[str, ...] = ()


def mark_attempts(
    template: Template, attempts: Sequence[tuple[Variant, Mapping[str, str]]], settings: Settings
) -> list[MarkedProblem]:
    """Each attempt is a variant of this template, and the typed text by part label."""
    marked = []
    for variant, answers in attempts:
        marks = (mark(answers.get(part.label, ""), part, settings.partial_credit) for part in variant.parts)
        marked.append(
            MarkedProblem(tuple(replace(m, feedback=feedback_on(m.diagnosis)) if m.diagnosis else m for m in marks))
        )
    return marked


def mistake_name(code: str) -> str:
    """A heading for the teacher's report."""
    return say(f"mistake.{code}")

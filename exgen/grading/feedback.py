"""A page for each student. It is made from that student's script alone."""

import re
from collections.abc import Hashable, Sequence
from dataclasses import dataclass
from functools import lru_cache
from pathlib import PurePosixPath

from markupsafe import Markup

from exgen.documents.description import describe_ask
from exgen.documents.html import to_html
from exgen.documents.pages import render_page
from exgen.documents.solution import build_solution
from exgen.documents.solution_html import solution_html
from exgen.documents.words import say
from exgen.grading.marking import Verdict
from exgen.grading.overrides import OVERRIDE
from exgen.grading.scripts import MarkedPart, MarkedWork, Script
from exgen.homework.listings import sheet_file
from exgen.homework.roster import Student
from exgen.homework.stored import StoredSet, Variant, restore
from exgen.problems.template import Template
from exgen.units.quantity import Quantity, rounded
from exgen.units.vocabulary import parse_unit

FEEDBACK = "feedback"


def page_file(student: Student) -> str:
    """Named like the student's sheet."""
    return f"{FEEDBACK}/{PurePosixPath(sheet_file(student)).stem}.html"


def points_text(points: float, decimal_mark: str = ".") -> str:
    return f"{round(points, 2):.10g}".replace(".", decimal_mark)


@dataclass(frozen=True)
class _Line:
    label: str
    asked: Markup
    unit: str
    answer: str
    verdict: str
    result: str
    points: str
    notes: tuple[str, ...]


@dataclass(frozen=True)
class _Problem:
    """Without a `variant`, the student was never asked it. `lost` says whether any part is less than correct."""

    title: str
    variant: str = ""
    score: str = ""
    lines: tuple[_Line, ...] = ()
    remarks: tuple[str, ...] = ()
    solution: str = ""
    lost: bool = False


@lru_cache(maxsize=1000)
def _out_of(score: float, most: float, decimal_mark: str) -> str:
    return say("marks.out_of", score=points_text(score, decimal_mark), points=points_text(most, decimal_mark))


def _line(marked: MarkedPart, work: MarkedWork, asked: Markup, decimal_mark: str, *, with_key: bool) -> _Line:
    """A sentence that explains several parts of the work stands at the first of them."""
    part, mark, unit = marked.part, marked.mark, parse_unit(marked.part.unit)
    key = Quantity(rounded(float(part.value), 4), unit) if with_key and mark.verdict != Verdict.CORRECT else None
    first = next(other for other in work.parts if other.mark.feedback == mark.feedback)
    repeated = mark.feedback and first is not marked and mark.diagnosis != OVERRIDE
    feedback = say("marks.as_in", label=first.part.label) if repeated else mark.feedback
    notes = (
        say("marks.overridden") if mark.diagnosis == OVERRIDE else "",
        feedback or (say("marks.unread") if mark.verdict == Verdict.UNREADABLE else ""),
        say("marks.key", key=key.pretty(decimal_mark)) if key else "",
    )
    return _Line(
        label=part.label,
        asked=asked,
        unit=say("marks.unit", unit=unit.pretty) if unit.pretty else "",
        answer=marked.answer,
        verdict=mark.verdict,
        result=say(f"verdict.{mark.verdict}"),
        points=_out_of(mark.score, part.points, decimal_mark),
        notes=tuple(filter(None, notes)),
    )


class FeedbackWriter:
    """The keys and the worked solution go only with `solutions`, and only for a problem that was attempted."""

    def __init__(self, stored: StoredSet, templates: Sequence[Template], *, solutions: bool) -> None:
        self._stored, self._templates, self._solutions = stored, templates, solutions
        self._descriptions: dict[Hashable, dict[str, Markup]] = {}

    def page(self, script: Script) -> bytes:
        problems = [self._problem(index, work) for index, work in enumerate(script.problems)] if script.sent else []
        return render_page(
            "feedback.html",
            settings=self._stored.settings,
            student=script.student,
            score=_out_of(script.score, script.maximum, self._stored.settings.decimal_mark),
            problems=problems,
            attempts=len(script.tried),
        )

    def _problem(self, index: int, work: MarkedWork) -> _Problem:
        template, variant, settings = self._templates[index], work.variant, self._stored.settings
        if variant is None:
            return _Problem(template.file.title)
        solved = self._solutions and any(marked.answer or marked.mark.score for marked in work.parts)
        asked, mark = self._asked(template, variant), settings.decimal_mark
        return _Problem(
            title=template.file.title,
            variant=variant.id,
            score=_out_of(work.score, self._stored.problems[index].points, mark),
            lines=tuple(_line(marked, work, asked[marked.part.label], mark, with_key=solved) for marked in work.parts),
            remarks=work.remarks,
            solution=Markup(solution_html(build_solution(template, variant, settings))) if solved else "",
            lost=any(marked.mark.verdict != Verdict.CORRECT for marked in work.parts),
        )

    def _asked(self, template: Template, variant: Variant) -> dict[str, Markup]:
        """Variants of one layout share a description, unless the author put givens into it."""
        if template in self._descriptions:
            return self._descriptions[template]
        layout, givens = restore(template, variant)
        personal = any(re.search(r"\{[{%]", ask.text) for ask in layout.asks)
        key = variant.id if personal else layout if template.conditions else template
        if key not in self._descriptions:
            mark = self._stored.settings.decimal_mark
            self._descriptions[key] = {
                part.label: Markup(to_html(describe_ask(ask, layout.structure, givens, mark)))
                for ask, part in zip(layout.asks, variant.parts, strict=True)
            }
        return self._descriptions[key]

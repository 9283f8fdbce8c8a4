"""A page for the author: some variants with their keys, and how the answers are spread."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from exgen.authoring.survey import Survey
from exgen.documents.pages import render_page
from exgen.documents.question import Question, build_question
from exgen.homework.bank import Settings
from exgen.homework.issuing import make_variant

_SHOWN, _BINS = 6, 24


@dataclass(frozen=True)
class Histogram:
    """The heights run from 0 to 1."""

    quantity: str
    unit: str
    low: float
    high: float
    heights: list[float]


def gallery(settings: Settings, surveys: Sequence[tuple[str, Survey]]) -> bytes:
    problems = [
        {"name": name, "survey": survey, "questions": _questions(survey, settings), "histograms": _histograms(survey)}
        for name, survey in surveys
    ]
    return render_page("gallery.html", title=settings.title, decimal_mark=settings.decimal_mark, problems=problems)


def _questions(survey: Survey, settings: Settings) -> list[Question]:
    shown = list({candidate.draw: candidate for candidate in (*survey.specimens[::-1], *survey.fair[:_SHOWN])}.values())
    variants = (make_variant("", survey.examiner, candidate, 1, 1) for candidate in shown[:_SHOWN])
    return [build_question(survey.examiner.template, variant, 1, settings) for variant in variants]


def _histograms(survey: Survey) -> list[Histogram]:
    found = []
    for (quantity, unit), keys in survey.answers.items():
        if keys[-1] - keys[0] > 1e-6 * abs(keys[0]):
            counts = np.histogram(keys, _BINS)[0]
            found.append(Histogram(quantity, unit.pretty, keys[0], keys[-1], (counts / counts.max()).tolist()))
    return found

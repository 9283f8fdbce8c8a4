"""One variant's worked solution, in no particular medium."""

from dataclasses import dataclass

from exgen.documents.html import paragraph
from exgen.documents.question import Figure
from exgen.documents.words import say
from exgen.homework.bank import Settings
from exgen.homework.stored import Variant
from exgen.problems.template import Template
from exgen.prose.tree import Prose
from exgen.units.quantity import Quantity
from exgen.units.vocabulary import parse_unit


@dataclass(frozen=True)
class Step:
    """Paragraphs, tables and figures, in reading order."""

    title: str
    blocks: tuple[Prose | Figure, ...]


@dataclass(frozen=True)
class WorkedSolution:
    steps: tuple[Step, ...]


def build_solution(template: Template, variant: Variant, settings: Settings) -> WorkedSolution:
    answers = (
        paragraph(f"{part.label}: {Quantity(part.value, parse_unit(part.unit)).pretty(settings.decimal_mark)}")
        for part in variant.parts
    )
    return WorkedSolution((Step(say("solution.answers"), tuple(answers)),))

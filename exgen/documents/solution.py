"""One variant's worked solution, in no particular medium."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from functools import partial
from itertools import groupby

from exgen.derivation.method import derive
from exgen.derivation.precision import Asked
from exgen.derivation.steps import Derivation, ForceDiagram, Line, Remark, Section, Sketch
from exgen.documents.description import describe_ask
from exgen.documents.equations import equations, sentences
from exgen.documents.html import paragraph
from exgen.documents.illustrations import illustrate
from exgen.documents.question import Figure
from exgen.documents.words import say
from exgen.expressions.givens import Givens
from exgen.expressions.tree import Name
from exgen.homework.bank import Settings
from exgen.homework.stored import Part, Variant, restore
from exgen.mechanics.cuts import Cut
from exgen.problems.key import digits_needed
from exgen.problems.template import Layout, Template
from exgen.prose.maths import row
from exgen.prose.tree import Prose, from_math, phrase, table
from exgen.prose.typesetting import typeset
from exgen.units.quantity import Quantity, rounded


@dataclass(frozen=True)
class Step:
    """Paragraphs, tables and figures, in reading order."""

    title: str
    blocks: tuple[Prose | Figure, ...]


@dataclass(frozen=True)
class WorkedSolution:
    """One that is not `derived` has the answers alone."""

    steps: tuple[Step, ...]
    derived: bool = True


def underived_warning(number: int) -> str:
    return f"problem {number} is too large or too near a mechanism to work by hand, so its solution has only the key"


def derivation_of(layout: Layout, givens: Givens, parts: Sequence[Part]) -> Derivation | None:
    asked = [
        Asked(ask.expression, ask.unit, *(float(x) * ask.unit.factor for x in (part.value, part.band.half_width)))
        for ask, part in zip(layout.asks, parts, strict=True)
    ]
    return derive(layout.structure, givens, asked)


def build_solution(template: Template, variant: Variant, settings: Settings) -> WorkedSolution:
    layout, givens = restore(template, variant)
    mark = settings.decimal_mark
    answers = _answers(layout, givens, variant.parts, mark)
    derivation = derivation_of(layout, givens, variant.parts)
    if derivation is None:
        return WorkedSolution((Step(say("steps.answers"), (paragraph(say("solution.too_large")), answers)),), False)
    draw = partial(illustrate, structure=layout.structure, givens=givens, mark=mark, hints=template.figure)
    steps = (Step(say(f"steps.{s.key}"), tuple(_blocks(s, draw, mark))) for s in derivation.sections)
    return WorkedSolution((*steps, Step(say("steps.answers"), (answers,))))


def _blocks(
    section: Section, draw: Callable[[Cut | Sketch | ForceDiagram], Figure | None], mark: str
) -> Iterator[Prose | Figure]:
    for _, group in groupby(section.blocks, key=type):
        blocks = list(group)
        if remarks := [block for block in blocks if isinstance(block, Remark)]:
            yield sentences(remarks, mark)
        yield from equations((block for block in blocks if isinstance(block, Line)), mark)
        for block in blocks:
            if not isinstance(block, Remark | Line) and (figure := draw(block)):
                yield figure


def _answers(layout: Layout, givens: Givens, parts: Sequence[Part], mark: str) -> Prose:
    """The keys as they were issued."""
    rows = []
    for ask, part in zip(layout.asks, parts, strict=True):
        value = Quantity(rounded(float(part.value), digits_needed(part.tolerance) + 1), ask.unit)
        answer = [from_math(row(typeset(ask.expression, mark), ("o", "="), typeset(value, mark)))]
        if isinstance(ask.expression, Name) and ask.quantity.startswith(("N", "stress")) and part.value:
            answer.append(phrase(f" ({say('working.tension' if part.value > 0 else 'working.compression')})"))
        rows.append([phrase(part.label), describe_ask(ask, layout.structure, givens, mark), phrase(*answer)])
    return table([phrase(say(f"solution.{key}")) for key in ("part", "quantity", "answer")], rows)

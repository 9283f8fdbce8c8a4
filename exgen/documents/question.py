"""One variant as a student meets it, in no particular medium. Sheets and exporters all start from this."""

from dataclasses import dataclass
from decimal import Decimal

from exgen.documents.data import DataWriter
from exgen.documents.description import describe_ask, describe_figure
from exgen.documents.words import say
from exgen.errors import located
from exgen.expressions.notation import notation
from exgen.expressions.tree import names_in
from exgen.figures.problem import draw_problem
from exgen.figures.shapes import Drawing
from exgen.figures.svg import to_svg
from exgen.homework.bank import Settings
from exgen.homework.stored import Part, Variant, restore
from exgen.problems.key import digits_needed
from exgen.problems.template import Template
from exgen.prose.tree import Prose, from_notation
from exgen.units.quantity import Quantity, rounded
from exgen.units.vocabulary import parse_unit


@dataclass(frozen=True)
class Box:
    """An answer box. `note` gives its tolerance where that is not the homework's."""

    key: Part
    description: Prose
    symbol: Prose
    unit: str
    note: str


@dataclass(frozen=True)
class Figure:
    """The size is in typographic points."""

    svg: bytes
    alt: str
    width: float
    height: float

    @classmethod
    def of(cls, drawing: Drawing, alt: str) -> "Figure":
        left, bottom, right, top = drawing.box
        return cls(to_svg(drawing), alt, right - left, top - bottom)


@dataclass(frozen=True)
class Question:
    variant: str
    number: int
    title: str
    statement: Prose
    figure: Figure
    givens: tuple[Prose, ...]
    members: Prose
    remark: str
    boxes: tuple[Box, ...]

    @property
    def points(self) -> float:
        return sum(box.key.points for box in self.boxes)


def build_question(template: Template, variant: Variant, number: int, settings: Settings) -> Question:
    layout, givens = restore(template, variant)
    structure, mark = layout.structure, settings.decimal_mark
    drawing = draw_problem(structure, givens, mark, template.figure)
    data = DataWriter(givens, mark)
    members = data.members(structure)
    with located(file=template.origin, place="statement"):
        statement = template.statement.render(givens, mark)
    boxes = (
        Box(
            key=part,
            description=describe_ask(ask, structure, givens, mark),
            symbol=from_notation(notation(ask.expression, mark)),
            unit=say("sheet.degrees") if (unit := parse_unit(part.unit).pretty) == "°" else unit,
            note="" if part.tolerance == settings.tolerance else _accuracy("own_tolerance", part.tolerance, mark),
        )
        for ask, part in zip(layout.asks, variant.parts, strict=True)
    )
    bodies = ", ".join("–".join(body.nodes) for body in structure.bodies)
    return Question(
        variant=variant.id,
        number=number,
        title=template.file.title,
        statement=statement,
        figure=Figure.of(drawing, describe_figure(structure, givens, mark)),
        givens=data.remaining([*drawing.parameters, *names_in(*(ask.expression for ask in layout.asks))]),
        members=members,
        remark=say("members.rigid", bodies=bodies) if bodies else "",
        boxes=tuple(boxes),
    )


def conventions(settings: Settings) -> list[str]:
    return [say("sheet.signs"), _accuracy("accuracy", settings.tolerance, settings.decimal_mark)]


def worth(points: float, decimal_mark: str) -> str:
    number = rounded(points, 4)
    return say("sheet.point" if number == 1 else "sheet.points", points=Quantity(number).pretty(decimal_mark))


def _accuracy(key: str, tolerance: Decimal, decimal_mark: str) -> str:
    percent = Quantity(tolerance * 100, parse_unit("%")).pretty(decimal_mark)
    return say(f"sheet.{key}", digits=digits_needed(tolerance), tolerance=percent)

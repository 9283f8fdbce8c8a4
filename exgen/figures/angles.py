"""Angle arcs."""

import cmath
import math
from decimal import Decimal
from functools import lru_cache

from exgen.expressions.givens import Givens
from exgen.expressions.naming import Namer
from exgen.expressions.tree import Expression
from exgen.figures.scene import Scene
from exgen.figures.shapes import Stroke, arc
from exgen.units.dimensions import ANGLE
from exgen.units.quantity import Quantity
from exgen.units.vocabulary import default_unit


def draw_angle(
    scene: Scene, vertex: complex, reference: complex, sweep: float, radius: float, size: Expression
) -> None:
    """The reference line lies beneath the members, so a bar that runs along it hides it."""
    canvas = scene.canvas
    curve = arc(vertex, radius, reference, sweep)
    canvas.add(Stroke((vertex, vertex + reference * (radius + 9)), 0.4, dashed=True), Stroke(curve, 0.5))
    inside = [reference * cmath.rect(1, sweep * share) for share in (0.5, 0.35, 0.65, 0.2, 0.8)]
    label, turn = scene.label(size), 1j * math.copysign(1, sweep)
    # A long label fits only far out in the opening, where it would no longer belong to its arc.
    outs = (0, 5, 10, 16) if label.half.real < 10 else (0,)
    spots = [(vertex + (radius + out) * way, way) for out in outs for way in inside]
    ends = [(curve[0], -reference * turn), (curve[-1], reference * cmath.rect(1, sweep) * turn)]
    canvas.label(label, spots + ends, 0, tether=9)


def draw_inclination(scene: Scene, vertex: complex, angle: Expression, drawn: complex, radius: float) -> None:
    """Marks the angle between the axes and a slanted line, `drawn` at `angle` plus any number of right angles."""
    if abs(drawn.real * drawn.imag) > 1e-9:
        size, sweep = scene.facts.ask(_inclination, angle)
        draw_angle(scene, vertex, drawn * cmath.rect(1, -sweep), sweep, radius, size)


def _inclination(givens: Givens, angle: Expression) -> tuple[Expression, float]:
    return _named(angle, tuple((name, givens.definitions[name]) for name in givens.needed_for(angle)))


@lru_cache(maxsize=256)
def _named(angle: Expression, definitions: tuple[tuple[str, Expression], ...]) -> tuple[Expression, float]:
    """From whichever neighbouring axis gives it the simpler name."""
    givens = Givens(dict(definitions))
    namer, value = Namer(givens, [angle]), givens.value(angle)
    quarter = math.floor(value / (math.pi / 2))
    below, above = (Quantity(Decimal(90 * turn), default_unit(ANGLE)) for turn in (quarter, quarter + 1))
    options = [
        (namer.difference(angle, below, ANGLE), value - below.si),
        (namer.difference(above, angle, ANGLE), value - above.si),
    ]
    naming, sweep = min(options, key=lambda option: option[0].cost + abs(option[1]) / 100)
    return naming.expression, sweep

"""Angle arcs."""

import cmath
import math
from decimal import Decimal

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
    canvas.add(
        Stroke((vertex, vertex + reference * (radius + 9)), 0.4, dashed=True),
        Stroke(arc(vertex, radius, reference, sweep), 0.5),
    )
    inside = [reference * cmath.rect(1, sweep * share) for share in (0.5, 0.35, 0.65, 0.2, 0.8)]
    spots = [(vertex + (radius + out) * way, way) for out in (0, 5, 10, 16) for way in inside]
    canvas.label(
        scene.label(size), [*spots, (vertex + radius * reference, reference * -1j * math.copysign(1, sweep))], 0
    )


def draw_inclination(scene: Scene, vertex: complex, angle: Expression, drawn: complex, radius: float) -> None:
    """Marks the angle between the axes and a line `drawn` at `angle`, or opposite to it, unless it runs along one."""
    value = scene.givens.value(angle)
    quarter = math.floor(value / (math.pi / 2))
    if abs(math.sin(2 * value)) < 1e-9:
        return
    namer = Namer(scene.givens, [angle])
    below, above = (Quantity(Decimal(90 * turn), default_unit(ANGLE)) for turn in (quarter, quarter + 1))
    options = [
        (namer.difference(angle, below, ANGLE), value - below.si),
        (namer.difference(above, angle, ANGLE), value - above.si),
    ]
    naming, sweep = min(options, key=lambda option: option[0].cost + abs(option[1]) / 100)
    draw_angle(scene, vertex, drawn * cmath.rect(1, -sweep), sweep, radius, naming.expression)

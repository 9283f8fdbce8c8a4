"""Walls, pins, rollers and stops."""

import cmath
from collections.abc import Collection, Mapping

from exgen.expressions.tree import Expression, Operation
from exgen.figures.angles import draw_inclination
from exgen.figures.scene import Scene
from exgen.figures.shapes import PAPER, Disc, Shape, Stroke, dot, ground, head, placed, unit
from exgen.mechanics.structure import Polar, Stop, Support

_GAP = 9


def draw_supports(scene: Scene) -> None:
    for stop in scene.structure.stops:
        _stop(scene, stop)
    for support in scene.structure.supports:
        _support(scene, support, marked=True)


def draw_displaced_supports(
    scene: Scene,
    shifts: Mapping[str, complex],
    scale: float,
    released: Collection[str],
    *,
    at_rest: bool = False,
    displaced: bool = False,
) -> None:
    """Supports go with their nodes, unless `at_rest`, and stops stay where they are: a closed gap is drawn to scale.

    A `displaced` scene has the shifts in its points already.
    """
    for stop in scene.structure.stops:
        way = unit(scene.vector(stop.direction))
        travel = dot(shifts[stop.node], way)
        gap = travel
        if stop.name in released:
            gap = max(travel + 4, min(scene.givens.value(stop.gap) * scale, max(travel, 0) + 14))
        face = scene.points[stop.node] + way * (gap - travel * displaced + (0.6 if scene.straight else 2.6))
        if not scene.straight:
            face += shifts[stop.node] - way * travel
        scene.attach(stop.node, way, *ground(face, way, max(20, scene.girth[stop.node] + 9) if scene.straight else 12))
    if not (at_rest or displaced):
        taken = scene.taken
        scene = scene.moved({node: point + shifts[node] for node, point in scene.points.items()})
        scene.taken, scene.girth = taken, dict.fromkeys(shifts, 1.0)
    for support in scene.structure.supports:
        _support(scene, support, marked=False)


def _support(scene: Scene, support: Support[Expression], *, marked: bool) -> None:
    held = _held(scene, support)
    axis = scene.taken[support.node][0]
    if scene.straight and (held is None or abs(dot(held, axis)) > 1 - 1e-9):
        _wall(scene, support.node, axis)
    else:
        _pedestal(scene, support, held, marked)


def _held(scene: Scene, support: Support[Expression]) -> complex | None:
    """The one direction held; None for a pin."""
    if support.slope is not None:
        return -1j * cmath.rect(1, scene.givens.value(support.slope))
    return {"x": -1, "y": -1j}.get(support.kind)


def _wall(scene: Scene, node: str, axis: complex) -> None:
    point, girth = scene.points[node], scene.girth[node]
    if scene.clearance(node, -axis) > 90:
        scene.attach(node, -axis, *ground(point, -axis, max(20, girth + 9)))
        return
    for side in (1j * axis, -1j * axis):
        scene.attach(
            node,
            side,
            Stroke((point, point + side * (girth + 5)), 2.5, layer=4),
            *ground(point + side * (girth + 5), side, 10),
        )


def _pedestal(scene: Scene, support: Support[Expression], held: complex | None, marked: bool) -> None:
    node, point = support.node, scene.points[support.node]
    others = [scene.points[other.node] - point for other in scene.structure.supports if other.node != node]

    def merit(way: complex) -> float:
        """Away from the structure, and on the same wall or ceiling as its neighbours."""
        in_line = any(abs(dot(other, way)) < 1e-6 for other in others)
        clearance = scene.clearance(node, way)
        return min(clearance, 90) + clearance / 10 + 12 * in_line + (way == -1j)

    way = max((-1j, 1j, -1, 1) if held is None else (held, -held), key=merit)
    foot = point + way * (scene.girth[node] if scene.straight else 0)
    height = 11 if scene.straight else 9 + scene.girth[node]
    shapes: list[Shape] = [Stroke(placed(foot, way, 0, height + 7j, height - 7j), fill=PAPER)]
    if held is not None:
        shapes += [Disc(centre, 2.2) for centre in placed(foot, way, height + 2.6 + 4j, height + 2.6 - 4j)]
        height += 5.3
    scene.attach(node, way, *shapes, *ground(foot + way * height, way, 13))
    scene.taken[node] += [way * cmath.rect(1, turn) for turn in (-0.6, 0.6)]
    if marked and support.slope is not None:
        _surface_angle(scene, foot + way * height, way, support.slope, 13)


def _surface_angle(scene: Scene, centre: complex, outward: complex, angle: Expression, half_length: float) -> None:
    """The surface is drawn on beyond its hatching, and the angle is marked there."""
    if abs(outward.real * outward.imag) > 1e-9:
        along = max((1j * outward, -1j * outward), key=lambda way: way.real)
        vertex = centre + along * half_length
        scene.canvas.add(Stroke((vertex, vertex + along * 28), 0.5))
        draw_inclination(scene, vertex, angle, along, 21)


def _stop(scene: Scene, stop: Stop[Expression]) -> None:
    """The gap is drawn far wider than it is."""
    way, girth = unit(scene.vector(stop.direction)), scene.girth[stop.node]
    face = scene.points[stop.node] + way * (0 if scene.straight else girth)
    is_open = scene.givens.value(stop.gap) > 0
    half = max(20, girth + 9) if scene.straight else 12
    scene.attach(stop.node, way, *ground(face + way * (_GAP if is_open else 0.6), way, half))
    direction = stop.direction
    angle = direction.angle if isinstance(direction, Polar) else Operation("atan2", (direction.y, direction.x))
    if abs(way.real * way.imag) > 1e-9:
        scene.canvas.add(Stroke((face + way * (_GAP + 6), face + way * (_GAP + 36)), 0.5))
        draw_inclination(scene, face + way * (_GAP + 6), angle, way, 22)
    if not is_open:
        return
    side = max(
        (1j, -1j), key=lambda turn: (scene.clearance(stop.node, way * turn), (way * turn).imag + (way * turn).real)
    )
    out = side * (half + 7)
    scene.canvas.add(
        Stroke(placed(face, way, side * (girth + 2 if scene.straight else 4), out + side * 3), 0.4, layer=0),
        Stroke(placed(face, way, _GAP + side * (half + 2), _GAP + out + side * 3), 0.4, layer=0),
        Stroke(placed(face, way, out - 9, out + _GAP + 9), 0.4),
        head(face + way * out, way, 4.5),
        head(face + way * (out + _GAP), -way, 4.5),
    )
    spots = [(face + way * (out + side * 3 + _GAP / 2), way * side), (face + way * (out + _GAP + 9), way)]
    scene.canvas.label(scene.label(stop.gap), spots, 0)

"""Walls, pins, rollers and stops."""

import cmath
from collections.abc import Mapping

from exgen.expressions.givens import Givens
from exgen.expressions.tree import Expression, Operation
from exgen.figures.angles import draw_inclination
from exgen.figures.scene import Scene, heading
from exgen.figures.shapes import PAPER, Disc, Shape, Stroke, cross, dot, ground, head, placed, unit
from exgen.mechanics.structure import Polar, Stop, Support

_GAP = 9
_FLANKS = (cmath.rect(1, -0.6), cmath.rect(1, 0.6))
_UPRIGHT = (-1j, 1j, -1, 1)
_DIAGONAL = tuple(unit(way) for way in (-1 - 1j, 1 - 1j, -1 + 1j, 1 + 1j))


def draw_supports(scene: Scene) -> None:
    for stop in scene.structure.stops:
        _stop(scene, stop)
    for support in scene.structure.supports:
        _support(scene, support, scene.points[support.node], marked=True)


def draw_bare_supports(scene: Scene, points: Mapping[str, complex], gaps: Mapping[str, float]) -> None:
    """For a displacement sketch: at the given points and gaps, facing as in the problem, without angles."""
    for stop in scene.structure.stops:
        _stop_face(scene, stop, points[stop.node], gaps[stop.name] + (0.6 if scene.straight else 2.6))
    for support in scene.structure.supports:
        _support(scene, support, points[support.node], marked=False)


def drawn_gaps(
    scene: Scene, shifts: Mapping[str, complex], gaps: Mapping[str, float]
) -> dict[str, tuple[float, float]]:
    """Each stop's gap before and after. `gaps` holds the open ones to scale, which are kept plain but not vast."""
    drawn = {}
    for stop in scene.structure.stops:
        travel = dot(shifts[stop.node], scene.facts.ask(heading, stop.direction))
        gap = max(travel + 4, min(gaps[stop.name], max(travel, 0) + 14)) if stop.name in gaps else travel
        drawn[stop.name] = gap, gap - travel
    return drawn


def _support(scene: Scene, support: Support[Expression], point: complex, *, marked: bool) -> None:
    node, held = support.node, _held(scene, support)
    wished = dict(scene.hints.ground).get(node, 0j)
    if scene.straight and (abs(cross(held or wished, scene.axis)) < (1e-6 if held else 0.7)):
        _wall(scene, node, point)
        return
    others = [scene.points[other.node] - scene.points[node] for other in scene.structure.supports if other.node != node]

    def merit(way: complex) -> float:
        """Away from the structure, and on the same wall or ceiling as its neighbours."""
        in_line = any(abs(dot(other, way)) < 1e-6 for other in others)
        clearance = scene.clearance(node, way)
        return min(clearance, 90) + clearance / 10 + 12 * in_line + (way == -1j) + 1e4 * round(dot(way, wished), 6)

    way = max(_UPRIGHT if held is None else (held, -held), key=merit)
    if scene.clearance(node, way) < 30 and dot(way, wished) < 1e-6 and not scene.straight:
        if held is not None:
            _guide(scene, support, point, way, marked)
            return
        way = max((way, *_DIAGONAL), key=lambda way: scene.clearance(node, way))
    _pedestal(scene, support, point, way, marked)


def _held(scene: Scene, support: Support[Expression]) -> complex | None:
    """The one direction held; None for a pin."""
    if support.slope is not None:
        return -1j * cmath.rect(1, scene.facts.ask(Givens.value, support.slope))
    return {"x": -1, "y": -1j}.get(support.kind)


def _wall(scene: Scene, node: str, point: complex) -> None:
    girth, axis = scene.girth[node], scene.taken[node][0]
    if scene.clearance(node, -axis) > 90:
        scene.attach(node, -axis, *ground(point, -axis, max(20, girth + 9)))
        return
    for side in (1j * axis, -1j * axis):
        end = point + side * (girth + 5)
        scene.attach(node, side, Stroke((point, end), 2.5, layer=4), *ground(end, side, 10))


def _pedestal(scene: Scene, support: Support[Expression], point: complex, way: complex, marked: bool) -> None:
    node = support.node
    foot = point + way * (scene.girth[node] if scene.straight else 0)
    height = 9 + scene.girth[node] if marked and not scene.straight else 11
    shapes: list[Shape] = [Stroke(placed(foot, way, 0, height + 7j, height - 7j), fill=PAPER)]
    if support.kind != "pin":
        shapes += [Disc(centre, 2.2) for centre in placed(foot, way, height + 2.6 + 4j, height + 2.6 - 4j)]
        height += 5.3
    scene.attach(node, way, *shapes, *ground(foot + way * height, way, 13))
    scene.taken[node] += [way * turn for turn in _FLANKS]
    scene.grounds[node].append((way, height + 6))
    if marked and support.slope is not None:
        _surface_angle(scene, foot + way * height, _outer_end(way), support.slope, 13)


def _guide(scene: Scene, support: Support[Expression], point: complex, way: complex, marked: bool) -> None:
    """Where a roller would lie on the structure: two fixed rails behind it, between which the node slides."""
    apart = scene.girth[support.node] + 2.5
    for side in (way, -way):
        scene.attach(support.node, side, *(line._replace(layer=0) for line in ground(point + side * apart, side, 20)))
    if marked and support.slope is not None:
        _surface_angle(scene, point + way * apart, _outer_end(way), support.slope, 20)


def _outer_end(normal: complex) -> complex:
    """Along a surface, away from the level of its node, which dimensions may need."""
    return 1j * normal if normal.real * normal.imag > 0 else -1j * normal


def _surface_angle(scene: Scene, centre: complex, along: complex, angle: Expression, half_length: float) -> None:
    """The surface is drawn on beyond its hatching, and the angle is marked there."""
    if abs(along.real * along.imag) > 1e-9:
        vertex = centre + along * half_length
        scene.canvas.add(Stroke((vertex, vertex + along * 28), 0.5))
        draw_inclination(scene, vertex, angle, along, 21)


def _stop_face(scene: Scene, stop: Stop[Expression], start: complex, gap: float) -> float:
    """Returns half its length."""
    way = scene.facts.ask(heading, stop.direction)
    half = max(20, scene.girth[stop.node] + 9) if scene.straight else 12
    if scene.straight and scene.clearance(stop.node, way) < 1:
        # The bar runs on, so a collar meets a ledge on either side of it.
        out = 1j * way * (scene.girth[stop.node] + 8)
        ledges = [line for side in (out, -out) for line in ground(start + way * gap + side, way, 7)]
        scene.attach(stop.node, way, Stroke((start + out, start - out), 2, layer=4), *ledges)
        return abs(out) + 7
    scene.attach(stop.node, way, *ground(start + way * gap, way, half))
    return half


def _stop(scene: Scene, stop: Stop[Expression]) -> None:
    """The gap is drawn far wider than it is."""
    node, direction = stop.node, stop.direction
    way, girth = scene.facts.ask(heading, direction), scene.girth[node]
    lengthwise = scene.straight and abs(cross(way, scene.axis)) < 1e-6
    face = scene.points[node] + way * (0 if lengthwise else girth)
    gap = _GAP if scene.sign(stop.gap) > 0 else 0.6
    half = _stop_face(scene, stop, face, gap)
    side = max((1j, -1j), key=lambda turn: (scene.clearance(node, way * turn), (way * turn).imag + (way * turn).real))
    if not lengthwise:
        scene.taken[node] += [way * turn for turn in _FLANKS]
        scene.grounds[node].append((way, girth + gap + 6))
        angle = direction.angle if isinstance(direction, Polar) else Operation("atan2", (direction.y, direction.x))
        _surface_angle(scene, face + way * gap, -way * side, angle, half)
    if gap != _GAP:
        return
    out = side * (half + 7)
    scene.canvas.add(
        Stroke(placed(face, way, side * (girth + 2 if lengthwise else 4), out + side * 3), 0.4, layer=0),
        Stroke(placed(face, way, _GAP + side * (half + 2), _GAP + out + side * 3), 0.4, layer=0),
        Stroke(placed(face, way, out - 9, out + _GAP + 9), 0.4),
        head(face + way * out, way, 4.5),
        head(face + way * (out + _GAP), -way, 4.5),
    )
    spots = [(face + way * (out + side * 3 + _GAP / 2), way * side), (face + way * (out + _GAP + 9), way)]
    scene.canvas.label(scene.label(stop.gap), [*spots, (face + way * (out - 9), -way)], 0)

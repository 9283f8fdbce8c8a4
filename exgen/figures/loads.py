"""Forces, moments, distributed loads and settlements. An arrow shows the true sense, and its label the size."""

import cmath
import math
from collections import defaultdict
from collections.abc import Iterator

from exgen.expressions.givens import Givens
from exgen.expressions.tree import Expression, is_zero, total
from exgen.figures.angles import draw_inclination
from exgen.figures.canvas import around, beside
from exgen.figures.scene import BODY_WIDTH, Scene, Vector
from exgen.figures.shapes import INK, LOAD, Stroke, arc, arrow, between, cross, head, placed, unit, upper_side
from exgen.mechanics.structure import Components, LineLoad, Load, Moment, Polar, Settlement

_LENGTH = 34


def draw_loads(scene: Scene) -> None:
    draw_body_loads(scene)
    for node, way, size, angle in point_loads(scene):
        _force(scene, node, way, size, angle)
    for settlement in scene.structure.settlements:
        _settlement(scene, settlement)


def draw_body_loads(scene: Scene) -> None:
    structure = scene.structure
    for line in structure.line_loads:
        _line_load(scene, line)
    for moment in structure.moments:
        _moment(scene, moment)


def point_loads(scene: Scene) -> Iterator[tuple[str, complex, Expression, Expression | None]]:
    """Each arrow's node, direction and size, and its angle where the author gave one."""
    for load in _gathered(scene.structure.loads):
        for way, size in arrows(scene, load.force):
            yield load.node, way, size, load.force.angle if isinstance(load.force, Polar) else None


def _gathered(loads: tuple[Load[Expression], ...]) -> list[Load[Expression]]:
    """Components at one node would be drawn over each other, so they become one load, labelled with their sum."""
    gathered = [load for load in loads if isinstance(load.force, Polar)]
    by_node: dict[str, list[Components[Expression]]] = defaultdict(list)
    for load in loads:
        if isinstance(load.force, Components):
            by_node[load.node].append(load.force)
    for node, forces in by_node.items():
        gathered.append(
            Load(
                node,
                forces[0] if len(forces) == 1 else Components(total(f.x for f in forces), total(f.y for f in forces)),
            )
        )
    return gathered


def _parts(scene: Scene, vector: Vector) -> list[tuple[complex, Expression]]:
    """Each part as the direction in which it counts as positive, and its signed size."""
    if isinstance(vector, Polar):
        return [(cmath.rect(1, scene.facts.ask(Givens.value, vector.angle)), vector.size)]
    return [(1, vector.x), (1j, vector.y)]


def arrows(scene: Scene, vector: Vector) -> Iterator[tuple[complex, Expression]]:
    for way, size in _parts(scene, vector):
        if not is_zero(size) and (sense := scene.sign(size)):
            yield way * sense, scene.size(size)


def _force(scene: Scene, node: str, way: complex, size: Expression, angle: Expression | None) -> None:
    point = scene.points[node]
    ahead, behind = scene.clearance(node, way), scene.clearance(node, -way)
    pushes = ahead < 35 and behind > ahead + 20 * (behind < 12 and _depth(scene, node, way) > 0)
    out = -way if pushes else way
    lengthwise = scene.straight and abs(cross(way, scene.axis)) < 1e-9
    start = scene.girth[node] if pushes and not lengthwise else 2 * pushes
    beyond = [
        abs(other - point) for other in scene.points.values() if other != point and between(other - point, out) < 1e-6
    ]
    if not lengthwise and (depth := _depth(scene, node, out)):
        start = depth + 3
        scene.canvas.add(Stroke((point, point + out * start), 0.5, LOAD, dashed=True, layer=5))
    elif not scene.straight and _runs_on_a_member(scene, node, out):
        side = max((upper_side(out), -upper_side(out)), key=lambda side: scene.clearance(node, side + out))
        scene.canvas.add(Stroke((point, point + 9 * side), 0.8, layer=4))
        point, start = point + 9 * side, 0
    near = point + out * start
    room = 0.42 if len(scene.structure.loads) > 1 else 0.6
    far = near + out * min([_LENGTH + scene.girth[node] * (not lengthwise), *(max(12, room * span) for span in beyond)])
    scene.attach(node, out, *(arrow(far, near) if pushes else arrow(near, far)))
    label = scene.label(size, LOAD)
    if lengthwise and beyond:
        spots = [(near + (far - near) * share, side) for share in (0.5, 0.3) for side in (-1j * out, 1j * out)]
        spots.sort(key=lambda spot: spot[1].imag - spot[1].real)
    else:
        spots = around(far, out, 0, 9) + beside(far, near, upper_side(out), 2)
        scene.reach[node] += scene.canvas.make_room(label, spots[0])
    scene.canvas.label(label, spots, 0)
    if angle and not lengthwise:
        draw_inclination(scene, near if start > 10 else point, angle, out, 21)


def _depth(scene: Scene, node: str, way: complex) -> float:
    """How far a support or a stop reaches that way. An arrow begins beyond it."""
    depths = (depth / math.cos(angle) for out, depth in scene.grounds[node] if (angle := between(out, way)) < 0.8)
    return max(depths, default=0)


def _runs_on_a_member(scene: Scene, node: str, way: complex) -> bool:
    ends = (end for member in scene.structure.members if node in member.nodes for end in member.nodes if end != node)
    return any(between(scene.points[end] - scene.points[node], way) < 0.1 for end in ends)


def _moment(scene: Scene, moment: Moment[Expression]) -> None:
    """A couple may be drawn anywhere on its body, so it goes where it meets least."""
    if not (sense := scene.sign(moment.size)):
        return
    edges = [[scene.points[node] for node in edge] for edge in scene.outlines[moment.body][0]]
    edges.sort(key=lambda edge: -round(abs(edge[1] - edge[0]), 6))
    places = [(start + (end - start) * share, unit(end - start)) for share in (0.5, 0.3, 0.7) for start, end in edges]

    def crowding(place: tuple[complex, complex]) -> float:
        centre, axis = place
        lines = [placed(centre, axis, side - 19, side + 19) for side in (13j, -13j)]
        near_node = min(abs(point - centre) for point in scene.points.values()) < 20
        return round(sum(scene.canvas.obstruction(*line) for line in lines), 1) + near_node

    centre, radius = min(places, key=crowding)[0], 15
    curve = arc(centre, radius, cmath.rect(1, math.pi / 2 - sense * 2.2), sense * 4.2)
    way = unit(curve[-1] - curve[-2])
    scene.canvas.add(Stroke(curve, 1.4, LOAD, layer=5), head(curve[-1] + way * 7, way, 8, LOAD))
    label, spots = scene.label(scene.size(moment.size), LOAD), around(centre, 1j, radius)
    scene.canvas.make_room(label, spots[0])
    scene.canvas.label(label, spots, 0)


def _profile(givens: Givens, sizes: list[Expression | None]) -> list[float]:
    """As shares of the larger end. One that vanishes beside a load to be found is still drawn."""
    values = [givens.value(size) if size else 0 for size in sizes]
    peak = max(map(abs, values)) or 1
    return [math.copysign(0.5, value) if 0 < abs(value) < 1e-4 * peak else round(value / peak, 4) for value in values]


def _line_load(scene: Scene, line: LineLoad[Expression]) -> None:
    first, last = _parts(scene, line.start), _parts(scene, line.end)
    ends: list[tuple[complex, Expression | None, Expression | None]]
    if [way for way, _ in first] == [way for way, _ in last]:
        ends = [(way, start, end) for (way, start), (_, end) in zip(first, last, strict=True)]
    else:
        ends = [*((way, size, None) for way, size in first), *((way, None, size) for way, size in last)]
    for way, *sizes in ends:
        values = scene.facts.ask(_profile, sizes)
        if any(values):
            _diagram(scene, line, way, sizes, values)


def _diagram(
    scene: Scene, line: LineLoad[Expression], way: complex, sizes: list[Expression | None], values: list[float]
) -> None:
    """A row of arrows that push on the body or, where the load runs along it, lie beside it."""
    start, end = (scene.points[node] for node in line.nodes)
    peak = max(values, key=abs)
    way *= math.copysign(1, peak)
    axis = unit(end - start)
    lengthwise = abs(cross(axis, way)) < 0.2
    side = 1j * axis if lengthwise else 1j * axis * -math.copysign(1, cross(axis, way))
    count = max(3, round(abs(end - start) / 13))
    tails: list[complex] = []
    row: list[Stroke] = []
    for index in range(count + 1):
        share = (values[0] + (values[1] - values[0]) * index / count) / peak
        # Where the load changes sign, it pushes on the other face.
        face = side * (BODY_WIDTH / 2 + 6) if lengthwise else side * math.copysign(BODY_WIDTH / 2 + 1, share + 1e-9)
        foot = start + (end - start) * index / count + face
        tails.append(foot - way * share * (10 if lengthwise else 20))
        if abs(tails[-1] - foot) > 4:
            row += arrow(tails[-1], foot, 0.6)
    scene.canvas.add(*row)
    if not lengthwise:
        outlines = [(tails[0], tails[-1])]
        if values[0] * values[1] < 0:
            zero = start + (end - start) * values[0] / (values[0] - values[1])
            face = side * math.copysign(BODY_WIDTH / 2 + 1, values[0] * peak)
            outlines = [(tails[0], zero + face), (zero - face, tails[-1])]
        scene.canvas.add(*(Stroke(outline, 0.8, LOAD, layer=5) for outline in outlines))
        for node in line.nodes:
            scene.taken[node].append(-way)
    places = [(0.5, 0.35, 0.65, 0.2, 0.8)] if line.start == line.end else [(0, 0.08), (1, 0.92)]
    for size, value, shares in zip(sizes, values, places, strict=False):
        if size and value:
            spots = [
                (tails[0] + (tails[-1] - tails[0]) * share, side * math.copysign(1, value / peak)) for share in shares
            ]
            label = scene.label(scene.size(size), LOAD)
            scene.canvas.make_room(label, spots[0])
            scene.canvas.label(label, spots, 0)
    for vector, tail in zip((line.start, line.end), (tails[0], tails[-1]), strict=True):
        if isinstance(vector, Polar) and (tail == tails[0] or line.start != line.end):
            scene.canvas.add(Stroke((tail, tail - way * 26), 0.4, layer=0))
            draw_inclination(scene, tail, vector.angle, -way, 20)


def _settlement(scene: Scene, settlement: Settlement[Expression]) -> None:
    """A dashed arrow beside the support."""
    node, point = settlement.node, scene.points[settlement.node]
    for way, size in arrows(scene, settlement.shift):
        tails = [
            point + side * way * distance + way * ahead
            for distance in (22, 30, 40)
            for side in (1j, -1j)
            for ahead in (4, 12)
        ]
        tail = min(tails, key=lambda tail: scene.canvas.obstruction(tail - 3 * way, tail + 25 * way))
        side = 1j * way * math.copysign(1, cross(way, tail - point))
        scene.attach(node, unit(tail - point), *arrow(tail, tail + 22 * way, 0.9, INK, dashed=True))
        scene.canvas.label(scene.label(size), [(tail + 11 * way, side), *around(tail + 22 * way, way)[:5]], 0)
        if isinstance(settlement.shift, Polar):
            draw_inclination(scene, tail, settlement.shift.angle, way, 15)

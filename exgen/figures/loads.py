"""Forces, moments, distributed loads and settlements. An arrow shows the true sense, and its label the size."""

import cmath
import math
from collections import defaultdict
from collections.abc import Iterator

from exgen.expressions.tree import Expression, total
from exgen.figures.angles import draw_inclination
from exgen.figures.canvas import around
from exgen.figures.scene import BODY_WIDTH, Scene
from exgen.figures.shapes import INK, LOAD, Stroke, arc, arrow, cross, head, unit
from exgen.mechanics.structure import Components, LineLoad, Load, Moment, Polar, Settlement

_LENGTH = 34
Vector = Components[Expression] | Polar[Expression]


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
    for body in structure.bodies:
        moments = [moment for moment in structure.moments if moment.body == body.name]
        for index, moment in enumerate(moments):
            _moment(scene, moment, (index + 0.5) / len(moments))


def point_loads(scene: Scene) -> Iterator[tuple[str, complex, Expression, Expression | None]]:
    """Each arrow's node, direction and size, and its angle where the author gave one."""
    for load in _gathered(scene.structure.loads):
        for way, size in _arrows(scene, load.force):
            yield load.node, way, size, load.force.angle if isinstance(load.force, Polar) else None


def _gathered(loads: tuple[Load[Expression], ...]) -> list[Load[Expression]]:
    """Components at one node would be drawn over each other, so they become one load, labelled with their sum."""
    gathered = [load for load in loads if isinstance(load.force, Polar)]
    by_node: dict[str, list[Components[Expression]]] = defaultdict(list)
    for load in loads:
        if isinstance(load.force, Components):
            by_node[load.node].append(load.force)
    for node, forces in by_node.items():
        gathered.append(Load(node, Components(total(f.x for f in forces), total(f.y for f in forces))))
    return gathered


def _parts(scene: Scene, vector: Vector) -> list[tuple[complex, Expression]]:
    """Each part as the direction in which it counts as positive, and its signed size."""
    if isinstance(vector, Polar):
        return [(cmath.rect(1, scene.givens.value(vector.angle)), vector.size)]
    return [(1, vector.x), (1j, vector.y)]


def _arrows(scene: Scene, vector: Vector) -> Iterator[tuple[complex, Expression]]:
    for way, size in _parts(scene, vector):
        if value := scene.givens.value(size):
            yield way * math.copysign(1, value), scene.size(size)


def _force(scene: Scene, node: str, way: complex, size: Expression, angle: Expression | None) -> None:
    point = scene.points[node]
    ahead, behind = scene.clearance(node, way), scene.clearance(node, -way)
    pushes = ahead < 35 and behind > ahead
    out = -way if pushes else way
    lengthwise = scene.straight and abs(cross(way, scene.axis)) < 1e-9
    near = point + out * (scene.girth[node] if pushes and not lengthwise else 2 * pushes)
    beyond = [
        abs(other - point)
        for other in scene.points.values()
        if other != point and abs(unit(other - point) - out) < 1e-6
    ]
    room = 0.42 if len(scene.structure.loads) > 1 else 0.6
    far = near + out * min([_LENGTH + scene.girth[node] * (not lengthwise), *(max(12, room * span) for span in beyond)])
    scene.attach(node, out, *(arrow(far, near) if pushes else arrow(near, far)))
    spots = around(far, out, 0, 9)
    if lengthwise and beyond:
        spots = [(near + (far - near) * share, side) for share in (0.5, 0.3) for side in (-1j * out, 1j * out)]
        spots.sort(key=lambda spot: spot[1].imag - spot[1].real)
    scene.canvas.label(scene.label(size, LOAD), spots, 0)
    if angle:
        draw_inclination(scene, point, angle, out, 21)


def _moment(scene: Scene, moment: Moment[Expression], share: float) -> None:
    if not (value := scene.givens.value(moment.size)):
        return
    edges = [[scene.points[node] for node in edge] for edge in scene.outlines[moment.body][0]]
    start, end = max(edges, key=lambda edge: abs(edge[1] - edge[0]))
    centre, radius, sense = start + (end - start) * share, 15, math.copysign(1, value)
    curve = arc(centre, radius, cmath.rect(1, math.pi / 2 - sense * 2.2), sense * 4.2)
    way = unit(curve[-1] - curve[-2])
    scene.canvas.add(Stroke(curve, 1.4, LOAD, layer=5), head(curve[-1] + way * 7, way, 8, LOAD))
    scene.canvas.label(scene.label(scene.size(moment.size), LOAD), around(centre, 1j, radius), 0)


def _line_load(scene: Scene, line: LineLoad[Expression]) -> None:
    first, last = _parts(scene, line.start), _parts(scene, line.end)
    ends: list[tuple[complex, Expression | None, Expression | None]]
    if [way for way, _ in first] == [way for way, _ in last]:
        ends = [(way, start, end) for (way, start), (_, end) in zip(first, last, strict=True)]
    else:
        ends = [*((way, size, None) for way, size in first), *((way, None, size) for way, size in last)]
    for way, *sizes in ends:
        values = [scene.givens.value(size) if size else 0 for size in sizes]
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
    tails = []
    for index in range(count + 1):
        share = (values[0] + (values[1] - values[0]) * index / count) / peak
        foot = start + (end - start) * index / count + side * (BODY_WIDTH / 2 + (6 if lengthwise else 1))
        tails.append(foot - way * share * (10 if lengthwise else 20))
        if abs(tails[-1] - foot) > 4:
            scene.canvas.add(*arrow(tails[-1], foot, 0.6))
    if not lengthwise:
        scene.canvas.add(Stroke((tails[0], tails[-1]), 0.8, LOAD, layer=5))
        for node in line.nodes:
            scene.taken[node].append(-way)
    places = [(0.5, 0.35, 0.65, 0.2, 0.8)] if line.start == line.end else [(0, 0.08), (1, 0.92)]
    for size, value, shares in zip(sizes, values, places, strict=False):
        if size and value:
            spots = [
                (tails[0] + (tails[-1] - tails[0]) * share, side * math.copysign(1, value / peak)) for share in shares
            ]
            scene.canvas.label(scene.label(scene.size(size), LOAD), spots, 0)
    for vector, tail in zip((line.start, line.end), (tails[0], tails[-1]), strict=True):
        if isinstance(vector, Polar) and (tail == tails[0] or line.start != line.end):
            scene.canvas.add(Stroke((tail, tail - way * 26), 0.4, layer=0))
            draw_inclination(scene, tail, vector.angle, -way, 20)


def _settlement(scene: Scene, settlement: Settlement[Expression]) -> None:
    """A dashed arrow beside the support."""
    node, point = settlement.node, scene.points[settlement.node]
    for way, size in _arrows(scene, settlement.shift):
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

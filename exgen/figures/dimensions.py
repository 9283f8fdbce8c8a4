"""Dimension lines: across in rows above or below, upright in columns at the sides, slanted beside their edge."""

import cmath
from collections import Counter
from typing import NamedTuple

from exgen.figures.angles import draw_angle
from exgen.figures.canvas import beside
from exgen.figures.measures import choose_measures
from exgen.figures.scene import Scene
from exgen.figures.shapes import Box, Label, Stroke, dot, free_row, head, unit
from exgen.figures.survey import AXES, Measure

_MARGIN = 17


class _Line(NamedTuple):
    """A dimension line from `start` to `end`, which stands off to `side` from where its extension lines begin.

    Those pass behind the structure, unless their `layer` lets them mark the axis of a rigid body.
    """

    roots: tuple[complex, complex]
    start: complex
    end: complex
    side: complex
    layer: int = 0


def draw_dimensions(scene: Scene) -> None:
    measures, levels = scene.facts.ask(choose_measures, scene.structure, scene.edges, scene.hints.dimensions)
    arcs: Counter[tuple[str, complex, bool]] = Counter()
    for measure in measures:
        start, end = (scene.points[node] for node in measure.nodes)
        if measure.kind == "angle":
            sweep = cmath.phase((end - start) / measure.reference)
            sharing = arcs[key := (measure.nodes[0], measure.reference, sweep > 0)]
            arcs[key] += 1
            radius = (
                min(max(26, (12 + 2 * scene.girth[measure.nodes[0]]) / abs(sweep)), 0.5 * abs(end - start))
                + 20 * sharing
            )
            draw_angle(scene, start, measure.reference, sweep, radius, measure.naming.expression)
        elif measure.kind == "length":
            _draw(scene, _beside(scene, measure), scene.label(measure.naming.expression))
    box = scene.canvas.box
    for kind, axis in AXES.items():
        if across := [measure for measure in measures if measure.kind == kind]:
            _outside(scene, box, across, axis, levels[kind])


def _beside(scene: Scene, measure: Measure) -> _Line:
    start, end = (scene.points[node] for node in measure.nodes)
    normal, centre = 1j * unit(end - start), sum(scene.points.values()) / len(scene.points)
    outward = normal if dot(start - centre, normal) >= 0 else -normal
    girth = max(scene.girth[node] for node in measure.nodes)
    options = [
        _Line(
            (start + side * (girth + 2), end + side * (girth + 2)), start + side * offset, end + side * offset, side, 2
        )
        for offset in (girth + 19, girth + 28)
        for side in (outward, -outward)
    ]
    best, least = options[0], 2.0
    for line in options:
        if (share := round(scene.canvas.obstruction(line.start, line.end), 1)) < least:
            best, least = line, share
        if not least:
            break
    return best


def _outside(scene: Scene, box: Box, measures: list[Measure], axis: complex, levels: list[list[str]]) -> None:
    """Horizontal dimensions keep to one side, so that they chain. Each upright one takes its nearer side."""
    sides = (-1j, 1j) if axis == 1 else (1, -1)
    groups = {name: group for group in levels for name in group}
    fars = {side: max([dot(corner, side) for corner in box.corners]) + _MARGIN for side in sides}
    used = {groups[node][0] for measure in measures for node in measure.nodes}
    roots = {(first, side): _root(scene, groups[first], side) for first in used for side in sides}
    costs: dict[tuple[str, complex], float] = {}

    def line(measure: Measure, side: complex, offset: float = 0) -> _Line:
        far = fars[side] + offset
        start, end = [roots[groups[node][0], side] for node in measure.nodes]
        return _Line((start, end), start + side * (far - dot(start, side)), end + side * (far - dot(end, side)), side)

    def cost(measure: Measure, side: complex) -> float:
        keys = [(groups[node][0], side) for node in measure.nodes]
        for key in keys:
            if key not in costs:
                length = fars[side] - dot(root := roots[key], side)
                costs[key] = length * (1 + 3 * scene.canvas.obstruction(root, root + side * length))
        return round(costs[keys[0]] + costs[keys[1]])

    common = sides[0]
    if (axis == 1 or scene.straight) and (first := sum(cost(measure, common) for measure in measures)) > 60:
        common = sides[sum(cost(measure, sides[1]) for measure in measures) + 60 < first]
    rows: dict[complex, list[list[tuple[float, float]]]] = {side: [] for side in sides}
    labels = [scene.label(measure.naming.expression) for measure in measures]
    pitch = 19 if axis == 1 else 10 + 2 * max((label.half.real for label in labels), default=0)
    lines = []
    for measure in measures:
        side = (
            common
            if axis == 1 or scene.straight
            else min(sides, key=lambda side: cost(measure, side) + 25 * len(rows[side]))
        )
        if axis == 1j and _is_hemmed_in(scene, measure, line(measure, side)):
            lines.append(_beside(scene, measure))
            continue
        low, high = sorted(dot(scene.points[node], axis) for node in measure.nodes)
        lines.append(line(measure, side, pitch * free_row(rows[side], low, high)))
    for option, label in zip(lines, labels, strict=True):
        _draw(scene, option, label)


def _is_hemmed_in(scene: Scene, measure: Measure, outside: _Line) -> bool:
    """An upright member far from both sides is better measured where it stands."""
    start, end = (scene.points[node] for node in measure.nodes)
    if (
        scene.straight
        or measure.nodes not in scene.edges
        or max(abs(outside.start - outside.roots[0]), abs(outside.end - outside.roots[1])) < 75
    ):
        return False
    near = _beside(scene, measure)
    return abs((end - start).real) < 1e-6 and scene.canvas.obstruction(near.start, near.end) * abs(end - start) < 14


def _root(scene: Scene, nodes: list[str], side: complex) -> complex:
    """Where an extension line begins: at the outermost of the nodes, beyond whatever is attached to it there."""
    node = max(nodes, key=lambda name: dot(scene.points[name], side))
    point, clear = scene.points[node], scene.girth[node]
    for box in scene.reach[node]:
        if box.overlaps(Box.around((point, point + side * 1e4), 0.1)):
            clear = max(clear, *(dot(corner - point, side) for corner in box.corners))
    return point + side * (clear + 3)


def _draw(scene: Scene, line: _Line, label: Label) -> None:
    way, length = unit(line.end - line.start), abs(line.end - line.start)
    size = min(5.5, length / 2.5)
    scene.canvas.add(
        *(
            Stroke((root, tip + line.side * 3), 0.4, layer=line.layer)
            for root, tip in zip(line.roots, (line.start, line.end), strict=True)
        ),
        Stroke((line.start, line.end), 0.4),
        head(line.start, -way, size),
        head(line.end, way, size),
    )
    scene.canvas.label(label, beside(line.start, line.end, line.side), 0)

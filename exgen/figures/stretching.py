"""The displacement sketch of a straight bar: before, the displacements of its sections, after, and the elongations."""

from collections.abc import Collection, Mapping

from exgen.expressions.notation import result_symbol, subscripted, symbol
from exgen.figures.canvas import around
from exgen.figures.marks import node_name, number_member, section_spots
from exgen.figures.members import draw_members
from exgen.figures.projections import (
    Moves,
    Projection,
    draw_carried_length,
    draw_elongation,
    primed,
    projections,
    signed,
)
from exgen.figures.scene import Scene
from exgen.figures.shapes import GHOST, INK, Disc, Drawing, Label, Stroke, arrow, dot, free_row, upper_side
from exgen.figures.supports import draw_bare_supports, drawn_gaps


def draw_stretching(scene: Scene, moves: Moves, gaps: Mapping[str, float], slack: Collection[str]) -> Drawing:
    canvas, axis, before = scene.canvas, scene.axis, scene.points
    side = -upper_side(axis)
    strains = (abs((moves[a] - moves[b]) / (before[a] - before[b])) for a, b in scene.edges)
    scale = 1 / max(1 / 26, max(strains) / 0.35)
    shifts = {node: move * scale for node, move in moves.items()}
    found = projections(scene, moves)
    motions = {node: _motion(node, shift, axis) for node, shift in shifts.items() if shift}

    places = draw_members(scene, faded=True)
    for member in scene.structure.members:
        number_member(scene, member, places[member.name], -side)
    drawn = drawn_gaps(scene, shifts, {name: gap * scale for name, gap in gaps.items()})
    draw_bare_supports(scene, before, {name: gap for name, (gap, _) in drawn.items()})
    girth = max(scene.girth.values())
    apart = side * (2 * girth + 24 + max((_depth(label, side) for label in motions.values()), default=10))
    after = scene.moved({node: point + apart + shifts[node] for node, point in before.items()})
    draw_members(after, slack=slack)
    draw_bare_supports(after, after.points, {name: gap for name, (_, gap) in drawn.items()})

    for node, point in before.items():
        new, edge = after.points[node], scene.girth[node]
        canvas.add(Disc(point, 1.1, GHOST, colour=GHOST), Disc(new, 1.1, INK))
        canvas.label(node_name(node), section_spots(scene, node, -side))
        if node not in motions:
            continue
        level = point + apart - side * (girth + 12)
        canvas.add(
            Stroke((point + side * (edge + 2), level + 4 * side), 0.4, layer=0),
            Stroke((level + shifts[node] - 4 * side, new - side * (edge + 2)), 0.4, layer=0),
            *arrow(level, level + shifts[node], 0.7, INK),
        )
        way = axis if dot(shifts[node], axis) > 0 else -axis
        reach = _depth(motions[node], axis) / 2 + 2
        canvas.label(
            motions[node], [(level + way * reach - side * 2.5, -side), (level, -way), (level - way * reach, -side)], 0
        )
        spots = [(new + side * edge + way * slide, side) for slide in (9, -9, 14, -14)]
        canvas.label(primed(node), spots + around(new, way, 2, 3), 1)

    _draw_elongations(after, found, shifts, side, girth)
    return canvas.finished()


def _draw_elongations(after: Scene, found: list[Projection], shifts: Moves, side: complex, girth: float) -> None:
    """In rows beyond the displaced bar."""
    canvas, axis = after.canvas, after.axis
    rows: list[list[tuple[float, float]]] = []
    pitch = 9 + max(_depth(projection.label, side) for projection in found)
    for projection in found:
        far, end = after.points[projection.other], after.points[projection.node]
        start = end - shifts[projection.node] + shifts[projection.other]
        if not projection.size:
            start = end = (far + end) / 2
        middle, reach = dot(start + end, axis) / 2, _depth(projection.label, axis) / 2 + 3
        carried = shifts[projection.other] and projection.size
        covered = [middle - reach, middle + reach, dot(start, axis), dot(end, axis), dot(far if carried else end, axis)]
        out = side * (girth + 21 + pitch * free_row(rows, min(covered), max(covered)))
        for point in (far, end) if carried else (start, end) if projection.size else ():
            canvas.add(Stroke((point + side * (girth + 2), point + out + 2 * side), 0.4, layer=0))
        if carried:
            draw_carried_length(canvas, far + out, start + out, side)
        draw_elongation(canvas, projection, start + out, end + out, side)


def _motion(node: str, shift: complex, axis: complex) -> Label:
    if abs(axis.real * axis.imag) > 1e-9:
        return Label(subscripted(symbol("u"), node))
    return Label(signed(result_symbol(f"u{'x' if abs(axis.real) > 0.5 else 'y'}.{node}"), shift.real + shift.imag))


def _depth(label: Label, way: complex) -> float:
    return 2 * (abs(way.real) * label.half.real + abs(way.imag) * label.half.imag)

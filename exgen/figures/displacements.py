"""The displacement sketch: the original position in grey, the displaced one exaggerated, and the elongations."""

import cmath
import math
from collections import defaultdict
from collections.abc import Collection, Mapping
from itertools import pairwise

from exgen.expressions.givens import Givens
from exgen.expressions.notation import Span, result_symbol, subscripted, symbol
from exgen.expressions.tree import Expression
from exgen.figures.canvas import Canvas, around, arranged, beside
from exgen.figures.members import coil, member_number
from exgen.figures.projections import (
    Projection,
    draw_carried_length,
    draw_elongation,
    draw_projection,
    freest,
    primed,
    projections,
    relative_moves,
    signed,
)
from exgen.figures.scene import Scene
from exgen.figures.shapes import (
    GHOST,
    INK,
    MOTION,
    PAPER,
    Disc,
    Drawing,
    Label,
    Stroke,
    arc,
    arrow,
    cross,
    dot,
    head,
    unit,
)
from exgen.figures.stretching import draw_stretching
from exgen.figures.supports import draw_displaced_supports
from exgen.mechanics.structure import RigidBody, Spring, Structure

_PAGE_WIDTH = 440
_DETAIL = 78
_PALE = "#dcdcdc"
Moves = Mapping[str, complex]


def draw_displacements(
    structure: Structure[Expression],
    givens: Givens,
    results: Mapping[str, float],
    released: Collection[str],
    decimal_mark: str,
) -> Drawing:
    """`results` are one variant's, in SI units. `released` names the slack members and the open stops."""
    return arranged(displacement_panels(structure, givens, results, released, decimal_mark), _PAGE_WIDTH)


def displacement_panels(
    structure: Structure[Expression],
    givens: Givens,
    results: Mapping[str, float],
    released: Collection[str],
    decimal_mark: str,
) -> list[Drawing]:
    """The whole structure, then an enlarged detail of each joint at which the projections need more room."""
    scene = Scene(structure, givens, decimal_mark, 0.9)
    moves, largest = relative_moves(scene, results)
    if scene.straight and all(abs(cross(scene.axis, move)) < 1e-9 for move in moves.values()):
        return [draw_stretching(scene, moves, largest, released)]
    scene.straight = False
    at_node: dict[str, list[Projection]] = defaultdict(list)
    for projection in projections(scene, moves):
        at_node[projection.node].append(projection)
    scale = _exaggeration(scene, moves)
    enlarged = [node for node, here in at_node.items() if _needs_detail(here, moves, scale)]
    if enlarged and not structure.bodies:
        scene = Scene(structure, givens, decimal_mark, 0.72)
        scene.straight, scale = False, 0.6 * _exaggeration(scene, moves)
    details = [_detail(scene, at_node.pop(node), moves, decimal_mark) for node in enlarged]
    shifts = {node: move * scale for node, move in moves.items()}
    _draw_positions(scene, shifts, released)
    draw_displaced_supports(scene, shifts, scale / largest, released)
    for here in at_node.values():
        for projection in here:
            _draw_in_place(scene, projection, shifts)
    for body in structure.bodies:
        if results[f"rotation.{body.name}"]:
            _draw_rotation(scene, body, shifts)
    _name_nodes(scene, shifts)
    return [scene.canvas.finished(), *details]


def _exaggeration(scene: Scene, moves: Moves) -> float:
    """The length drawn for the largest displacement. No edge turns or stretches so far that it looks like another."""
    limits = [40.0]
    for start, end in scene.edges:
        strain = (moves[end] - moves[start]) / (scene.points[end] - scene.points[start])
        limits.append(1 / max(abs(strain.real) / 0.4, abs(strain.imag) / 0.24, 1e-9))
    return min(limits)


def _needs_detail(here: list[Projection], moves: Moves, scale: float) -> bool:
    if len(here) > 1:
        return True
    across = cross(here[0].axis, moves[here[0].node] - moves[here[0].other])
    return bool(here[0].size) and abs(here[0].size) * scale < 6 and abs(across) > 1e-6


def _draw_positions(scene: Scene, shifts: Moves, released: Collection[str]) -> None:
    canvas, before = scene.canvas, scene.points
    after = {node: point + shifts[node] for node, point in before.items()}
    for edges, _ in scene.outlines.values():
        for ends in scene.lines(edges):
            canvas.add(Stroke(tuple(before[node] for node in ends), 3.5, _PALE, layer=0))
            canvas.add(Stroke(tuple(after[node] for node in ends), 3, "#444", layer=3))
    for member in scene.structure.members:
        first, last = member.nodes
        start, end = after[first], after[last]
        if shifts[first] or shifts[last]:
            canvas.add(Stroke((before[first], before[last]), 0.9, GHOST, layer=1))
        side = (
            1j * unit(end - start) * (1 if cross(end - start, start + end - before[first] - before[last]) > 0 else -1)
        )
        slack = member.name in released
        line = coil(start, end, 7) if isinstance(member, Spring) else (start, end)
        if slack and member.only == "tension" and len(line) == 2:
            sag = math.copysign(28, -side.imag) * side
            line = tuple(start + (end - start) * step / 12 + sag * step * (12 - step) / 144 for step in range(13))
        canvas.add(Stroke(line, 1.1, dashed=slack, layer=3))
        canvas.label(member_number(member.name), beside(start, end, side, 1), 3)


def _draw_in_place(scene: Scene, projection: Projection, shifts: Moves) -> None:
    canvas, axis = scene.canvas, projection.axis
    point, carried = scene.points[projection.node], shifts[projection.other]
    start, tip, far = point + carried, point + shifts[projection.node], scene.points[projection.other] + carried
    if carried and abs(cross(axis, tip - start)) < 4:
        side = min((1j * axis, -1j * axis), key=lambda side: canvas.obstruction(far + 9 * side, start + 9 * side))
        foot = start + axis * dot(tip - start, axis)
        draw_carried_length(canvas, far + 9 * side, start + 9 * side, side)
        draw_elongation(canvas, projection, start + 9 * side, foot + 9 * side, side)
        return
    if carried:
        draw_carried_length(canvas, far, start, 1j * axis)
    draw_projection(canvas, projection, start, tip)


def _draw_rotation(scene: Scene, body: RigidBody, shifts: Moves) -> None:
    """At the node that moves least, across the widest free stretch of the longest arm."""
    points = scene.points
    pivot = min(body.nodes, key=lambda node: round(abs(shifts[node]), 6))
    far = max(body.nodes, key=lambda node: round(abs(points[node] - points[pivot]), 6))
    vertex, arm = points[pivot] + shifts[pivot], points[far] - points[pivot]
    way, sweep = unit(arm), cmath.phase(1 + (shifts[far] - shifts[pivot]) / arm)
    if abs(sweep) < 1e-9:
        return
    stations = sorted({max(0.0, dot(points[node] - points[pivot], way)) for node in body.nodes})
    low, high = max(pairwise(stations), key=lambda pair: pair[1] - pair[0] + 0.1 * pair[1])
    radius = low + 0.55 * (high - low)
    if shifts[pivot] or len(scene.lines(scene.outlines[body.name][0])) > 1:
        scene.canvas.add(Stroke((vertex, vertex + way * (radius + 8)), 0.5, dashed=True))
    curve = arc(vertex, radius, way, sweep)
    turning = 1j * way * math.copysign(1, sweep)
    scene.canvas.add(Stroke(curve, 0.7, MOTION, layer=5))
    if abs(sweep) * radius > 9:
        onward = turning * cmath.rect(1, sweep)
        scene.canvas.add(head(curve[-1] - 1.5 * onward, onward, 4.5, MOTION))
    middle = way * cmath.rect(1, sweep / 2)
    spots = [(vertex + radius * middle, middle), (curve[0], -turning), (curve[-1], turning)]
    scene.canvas.label(Label(signed(result_symbol(f"rotation.{body.name}"), sweep), colour=MOTION), spots, 1)


def _name_nodes(scene: Scene, shifts: Moves) -> None:
    canvas = scene.canvas
    for node, point in scene.points.items():
        shift, name = shifts[node], Label((Span(node, italic=True),))
        canvas.add(Disc(point + shift, 2))
        if abs(shift) < 4:
            canvas.label(name, around(point, freest(scene.taken[node]), 2), 2)
            continue
        canvas.add(Disc(point, 1.6, PAPER, 5, GHOST), Stroke((point, point + shift), 0.4, layer=2))
        canvas.label(name, around(point, freest([*scene.taken[node], shift]), 2), 2)
        canvas.label(primed(node), around(point + shift, freest([*scene.taken[node], -shift]), 2), 2)


def _detail(scene: Scene, here: list[Projection], moves: Moves, decimal_mark: str) -> Drawing:
    """Where the far end of a member moves too, its displacement is laid off first, as in Williot's diagram."""
    canvas, node = Canvas(decimal_mark), here[0].node
    reached = [0, moves[node], *(moves[projection.other] for projection in here)]
    scale = _DETAIL / max(abs(one - other) for one in reached for other in reached)
    tip, taken = moves[node] * scale, [moves[node]]
    for edges, _ in scene.outlines.values():
        for ends in (ends for ends in edges if node in ends):
            taken.append(unit(sum(scene.points[end] - scene.points[node] for end in ends)))
            canvas.add(Stroke((0j, 44 * taken[-1]), 5, _PALE, layer=0))
    for projection in here:
        start = moves[projection.other] * scale
        length = max(34, 16 - projection.size * scale)
        for index, (name, size) in enumerate(projection.members):
            way = -projection.axis * (-1 if size * projection.size < 0 else 1)
            end = start + way * (length if index == 0 else max(34, 16 - size * scale))
            canvas.add(Stroke((start, end), 1.4, GHOST, layer=1))
            canvas.label(member_number(name), around(end, way, 0, 9), 3)
            taken += [] if start else [way, way * (-size or 1)]
        draw_projection(canvas, projection, start, tip)
    for other in dict.fromkeys(projection.other for projection in here if moves[projection.other]):
        start = moves[other] * scale
        canvas.add(*arrow(0j, start, 0.5, INK, dashed=True), Disc(start, 1, INK))
        side = 1j * unit(start) * (1 if cross(start, tip) < 0 else -1)
        canvas.label(Label(subscripted(symbol("u"), other)), beside(0j, start, side), 1)
        taken.append(start)
    canvas.add(*arrow(0j, tip - 2.4 * unit(tip), 0.8, INK), Disc(0j, 2, PAPER, 6, GHOST), Disc(tip, 2))
    canvas.label(Label((Span(node, italic=True),)), around(0j, freest(taken), 2), 2)
    canvas.label(primed(node), around(tip, unit(tip), 2), 2)
    return canvas.finished()

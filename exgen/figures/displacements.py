"""The displacement sketch: the original position in grey, the displaced one exaggerated, and the elongations."""

import cmath
import math
from collections import Counter
from collections.abc import Callable, Collection, Mapping
from functools import partial
from itertools import pairwise

from exgen.expressions.givens import Givens
from exgen.expressions.notation import result_symbol
from exgen.expressions.tree import Expression
from exgen.figures.canvas import around, arranged, beside
from exgen.figures.details import draw_detail
from exgen.figures.facts import Facts
from exgen.figures.marks import member_number, node_name
from exgen.figures.members import coil
from exgen.figures.projections import (
    Moves,
    Projection,
    draw_carried_length,
    draw_elongation,
    draw_projection,
    primed,
    projections,
    relative_moves,
    signed,
)
from exgen.figures.scene import Scene, drawn_once
from exgen.figures.shapes import (
    GHOST,
    MOTION,
    PALE,
    PAPER,
    Disc,
    Drawing,
    Label,
    Stroke,
    arc,
    cross,
    dot,
    freest,
    head,
    unit,
)
from exgen.figures.stretching import draw_stretching
from exgen.figures.supports import draw_bare_supports, drawn_gaps
from exgen.mechanics.figure_hints import NO_HINTS, Hints
from exgen.mechanics.structure import RigidBody, Spring, Structure

_PAGE_WIDTH = 440


def draw_displacements(
    structure: Structure[Expression],
    givens: Givens,
    results: Mapping[str, float],
    released: Collection[str],
    decimal_mark: str,
    hints: Hints = NO_HINTS,
) -> Drawing:
    """`results` are one variant's, in SI units. `released` names the slack members and the open stops."""
    moves, largest = relative_moves(structure, results)
    gaps = {stop.name: round(givens.value(stop.gap) / largest, 3) for stop in structure.stops if stop.name in released}
    slack = tuple(member.name for member in structure.members if member.name in released)

    def draw(facts: Facts) -> Drawing:
        scenes = partial(Scene, structure, facts, decimal_mark, hints=hints)
        return arranged(_panels(scenes, moves, gaps, slack), _PAGE_WIDTH)

    key = (draw_displacements, *moves.values(), *gaps.items(), slack, decimal_mark, hints)
    return drawn_once(structure, givens, key, draw)


def _panels(
    scenes: Callable[[float], Scene], moves: Moves, gaps: Mapping[str, float], slack: Collection[str]
) -> list[Drawing]:
    """The whole structure, then an enlarged detail for each joint at which the projections need more room."""
    scene = scenes(0.9)
    if scene.straight and all(abs(cross(scene.axis, move)) < 1e-9 for move in moves.values()):
        return [draw_stretching(scene, moves, gaps, slack)]
    scale = _exaggeration(scene, moves)
    in_place, enlarged = _sorted_out(projections(scene, moves), moves, scale)
    if enlarged and not in_place and not scene.structure.bodies:
        scene = scenes(0.72)
        scale = 0.6 * _exaggeration(scene, moves)
    scene.straight = False
    shifts = {node: move * scale for node, move in moves.items()}
    after = {node: point + shifts[node] for node, point in scene.points.items()}
    _draw_positions(scene, after, slack)
    drawn = drawn_gaps(scene, shifts, {name: gap * scale for name, gap in gaps.items()})
    draw_bare_supports(scene, after, {name: gap for name, (_, gap) in drawn.items()})
    for projection in in_place:
        _draw_in_place(scene, projection, shifts)
    for body in scene.structure.bodies:
        _draw_rotation(scene, body, shifts)
    _name_nodes(scene, shifts)
    return [scene.canvas.finished(), *(draw_detail(scene, here, moves) for here in enlarged)]


def _exaggeration(scene: Scene, moves: Moves) -> float:
    """The length drawn for the largest displacement. No edge turns or stretches so far that it looks like another."""
    limits = [44.0]
    for start, end in scene.edges:
        way = scene.points[end] - scene.points[start]
        strain = (moves[end] - moves[start]) / way
        slide = min(abs((moves[node] / way).real) for node in (start, end))
        limits.append(1 / max(abs(strain.real) / 0.4, abs(strain.imag) / 0.26, slide / 0.55, 1e-9))
    return min(limits)


def _sorted_out(found: list[Projection], moves: Moves, scale: float) -> tuple[list[Projection], list[list[Projection]]]:
    """Those that can be drawn in place, and the others by the detail that they share."""
    counts = Counter(projection.node for projection in found)
    in_place: list[Projection] = []
    details: list[list[Projection]] = []
    for projection in found:
        move = moves[projection.node] - moves[projection.other]
        cramped = abs(projection.size) * scale < 6 and abs(cross(projection.axis, move)) > 1e-6
        if abs(move) > 1e-9 and (counts[projection.node] > 1 or cramped):
            fitting = (here for here in details if all(_go_together(projection, other, moves) for other in here))
            if here := next(fitting, None):
                here.append(projection)
            else:
                details.append([projection])
        else:
            in_place.append(projection)
    return in_place, details


def _go_together(one: Projection, other: Projection, moves: Moves) -> bool:
    """They project the same displacement, and their segments part plainly."""
    alike = one.node == other.node and moves[one.other] == moves[other.other]
    overlapping = dot(one.size * one.axis, other.size * other.axis) > 0
    return alike and abs(cross(one.axis, other.axis)) > (0.3 if overlapping else 0.15)


def _draw_positions(scene: Scene, after: Moves, slack: Collection[str]) -> None:
    canvas, before = scene.canvas, scene.points
    for edges, _ in scene.outlines.values():
        for first, last in scene.lines(edges):
            canvas.add(Stroke((before[first], before[last]), 3, PALE, layer=0))
            canvas.add(Stroke((after[first], after[last]), 2.8, "#444", layer=3))
    for member in scene.structure.members:
        first, last = member.nodes
        start, end = after[first], after[last]
        if (start, end) != (before[first], before[last]):
            canvas.add(Stroke((before[first], before[last]), 0.9, GHOST, layer=1))
        side = (
            1j
            * unit(end - start)
            * (1 if cross(end - start, start + end - before[first] - before[last]) > 1e-6 else -1)
        )
        line = coil(start, end, 7) if isinstance(member, Spring) else (start, end)
        if member.name in slack and member.only == "tension" and len(line) == 2:
            sag = math.copysign(28, -side.imag) * side
            line = tuple(start + (end - start) * step / 12 + sag * step * (12 - step) / 144 for step in range(13))
            start, end = line[4], line[8]
        canvas.add(Stroke(line, 1.1, dashed=member.name in slack, layer=3))
        # Off the middle, where diagonals cross.
        canvas.label(member_number(member.name), beside(start, start + 0.72 * (end - start), side, 1), 3, tether=7)


def _draw_in_place(scene: Scene, projection: Projection, shifts: Moves) -> None:
    canvas, axis = scene.canvas, projection.axis
    point, carried = scene.points[projection.node], shifts[projection.other]
    start, tip, far = point + carried, point + shifts[projection.node], scene.points[projection.other] + carried
    if not projection.size and abs(tip - start) < 1e-6:
        canvas.label(projection.label, beside(far, start, -1j * axis, 1), 0, tether=9)
        return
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
    if abs(sweep) < 1e-8:
        return
    stations = sorted({max(0.0, dot(points[node] - points[pivot], way)) for node in body.nodes})
    low, high = max(pairwise(stations), key=lambda pair: pair[1] - pair[0] + 0.1 * pair[1])
    radius = low + 0.55 * (high - low)
    if shifts[pivot] or len(scene.lines(scene.outlines[body.name][0])) > 1:
        scene.canvas.add(Stroke((vertex, vertex + way * (radius + 8)), 0.5, dashed=True))
    # A rotation too small to see gets an arrow that shows its sense.
    extra = 0 if abs(sweep) * radius > 9 else math.copysign(10 / radius, sweep)
    curve = arc(vertex, radius, way * cmath.rect(1, -extra), sweep + 2 * extra)
    turning = 1j * way * math.copysign(1, sweep)
    onward = turning * cmath.rect(1, sweep + extra)
    scene.canvas.add(
        Stroke(curve, 0.7, MOTION, layer=5), head(curve[-1] - 1.4 * onward * (not extra), onward, 4.5, MOTION)
    )
    middle = way * cmath.rect(1, sweep / 2)
    spots = [(vertex + radius * middle, middle)] if abs(sweep) * radius > 15 else []
    spots += [(curve[0], -turning), (curve[-1], turning), *around(curve[0], -turning, 0, 5)[1:]]
    label = Label(signed(result_symbol(f"rotation.{body.name}"), sweep), colour=MOTION)
    scene.canvas.label(label, spots, 1, tether=10)


def _name_nodes(scene: Scene, shifts: Moves) -> None:
    canvas = scene.canvas
    for node, point in scene.points.items():
        shift, name = shifts[node], node_name(node)
        canvas.add(Disc(point + shift, 2))
        if abs(shift) < 4:
            canvas.label(name, around(point, freest(scene.taken[node]), 2), 2, tether=12)
            continue
        canvas.add(Disc(point, 1.6, PAPER, 5, GHOST), Stroke((point, point + shift), 0.4, layer=2))
        canvas.label(name, around(point, freest([*scene.taken[node], shift]), 2), 2, tether=12)
        canvas.label(primed(node), around(point + shift, freest([*scene.taken[node], -shift]), 2), 2, tether=12)

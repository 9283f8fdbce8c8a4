"""Free-body diagrams: a joint, a slice of a straight bar or a rigid body, with every force that acts on it."""

import cmath
from collections import defaultdict
from dataclasses import dataclass, replace
from functools import lru_cache

from exgen.expressions.givens import Givens
from exgen.expressions.tree import Expression
from exgen.figures.angles import draw_angle, draw_inclination
from exgen.figures.canvas import around, beside
from exgen.figures.dimensions import draw_dimensions
from exgen.figures.facts import Facts, Same, proportions, tidy
from exgen.figures.loads import arrows, draw_body_loads, point_loads
from exgen.figures.marks import node_name
from exgen.figures.measures import choose_measures
from exgen.figures.members import BAR_FILLS, draw_bodies
from exgen.figures.scene import Scene, axis_of, drawn_once, is_straight, outline
from exgen.figures.shapes import (
    INK,
    LOAD,
    MOTION,
    Disc,
    Drawing,
    Label,
    Stroke,
    arrow,
    between,
    cross,
    dot,
    freest,
    placed,
    upper_side,
)
from exgen.figures.survey import Measure
from exgen.mechanics.cuts import Cut
from exgen.mechanics.structure import Structure

_SLICE = 8 + 12j


@dataclass(frozen=True)
class _Force:
    node: str
    way: complex
    label: Label
    cut: bool = False
    angle: Expression | None = None


def draw_free_body(structure: Structure[Expression], givens: Givens, cut: Cut, decimal_mark: str) -> Drawing:
    part = _part(Same(structure), cut.body, "" if cut.body else cut.pivot, cut.loaded, cut.line_loads)
    cut = replace(cut, forces=tuple(replace(force, direction=tidy(force.direction)) for force in cut.forces))
    along = 0j
    if not structure.bodies and is_straight(structure, shape := proportions(givens, structure)):
        along = tidy(axis_of(shape))

    def draw(facts: Facts) -> Drawing:
        return _draw(Scene(part, facts, decimal_mark, 0.85), structure, cut, along)

    return drawn_once(part, givens, (cut, along, decimal_mark), draw)


def _draw(scene: Scene, whole: Structure[Expression], cut: Cut, along: complex) -> Drawing:
    """`along` is the axis of a straight bar, and otherwise zero."""
    draw_bodies(scene)
    forces = [_Force(f.node, f.direction, scene.label(f.label, MOTION), bool(f.member)) for f in cut.forces]
    forces += [_Force(node, way, scene.label(size, LOAD), angle=angle) for node, way, size, angle in point_loads(scene)]
    if along:
        corners = placed(0j, along, _SLICE, _SLICE.conjugate(), -_SLICE, -_SLICE.conjugate())
        scene.canvas.add(Stroke(corners, fill=BAR_FILLS[0], layer=3))
    drawn: dict[str, list[complex]] = defaultdict(list)
    for (node, out), bundle in _bundles(scene, forces).items():
        _draw_bundle(scene, node, out, bundle, along, drawn[node])
        drawn[node].append(out)
    draw_body_loads(scene)
    if not along:
        _draw_angles(whole, scene, cut)
    for node, point in scene.points.items():
        pinned = not along and (not cut.body or any(force.node == node for force in cut.forces))
        scene.canvas.add(Disc(point, 2.4) if pinned else Disc(point, 1.1, INK))
        taken = scene.taken[node]
        way = freest([*taken, along, -along] if along else taken)
        scene.canvas.label(node_name(node), around(point, way, 11 if along else scene.girth[node]), 1)
    if cut.body:
        draw_dimensions(scene)
    return scene.canvas.finished()


@lru_cache(maxsize=512)
def _part(
    whole: Same[Structure[Expression]], body: str, joint: str, loaded: tuple[str, ...], line_loads: tuple[str, ...]
) -> Structure[Expression]:
    structure = whole.it
    bodies = tuple(each for each in structure.bodies if each.name == body)
    return Structure(
        nodes=tuple(node for node in structure.nodes if node.name in (bodies[0].nodes if bodies else (joint,))),
        bodies=bodies,
        loads=tuple(load for load in structure.loads if load.node in loaded),
        moments=tuple(moment for moment in structure.moments if moment.body == body),
        line_loads=tuple(line for line in structure.line_loads if line.name in line_loads),
    )


def _bundles(scene: Scene, forces: list[_Force]) -> dict[tuple[str, complex], list[_Force]]:
    """By node and by the side on which they are drawn. A cut member pulls; other forces push if that is clearer."""
    bundles: dict[tuple[str, complex], list[_Force]] = defaultdict(list)
    for line in scene.structure.line_loads:
        for node in line.nodes:
            scene.taken[node] += [-way for way, _ in arrows(scene, line.start) if abs(way.imag) > abs(way.real)]
    for force in sorted(forces, key=lambda force: not force.cut):
        ahead, behind = (scene.clearance(force.node, way) for way in (force.way, -force.way))
        out = -force.way if not force.cut and ahead < 35 and behind > ahead else force.way
        out = next((way for node, way in bundles if node == force.node and between(way, out) < 0.03), out)
        bundles[force.node, out].append(force)
        scene.taken[force.node].append(out)
    return bundles


def _draw_bundle(
    scene: Scene, node: str, out: complex, bundle: list[_Force], along: complex, drawn: list[complex]
) -> None:
    """Forces on one line are drawn side by side, each tied to the node."""
    point, side = scene.points[node], upper_side(out)
    cuts = sum(force.cut for force in bundle)
    pitch = max(13, *(2 * abs(side.real) * force.label.half.real + 3 for force in bundle)) if not along else 15
    # Arrows that nearly coincide differ in length, so that each head is plain.
    close = sum(between(way, out) < 0.22 for way in drawn)
    length = (32 if along else 36 + scene.girth[node]) + 22 * min(close, 2)
    # A cut member reaches out beyond the arrows of a line load.
    length += 18 * bool(cuts and scene.structure.line_loads and out.imag > 0.1)
    for index, force in enumerate(bundle):
        offset = pitch * ((cuts - 1) / 2 - index if force.cut else index - max(cuts - 1, 0) / 2)
        lengthwise = bool(along) and abs(cross(along, out)) < 1e-6
        if lengthwise and offset and not force.cut:
            offset += 4
        root = point + side * offset
        if offset and not (lengthwise and force.cut and abs(offset) < _SLICE.imag):
            scene.canvas.add(Stroke((point, root), 0.8, layer=4))
        pushes = dot(force.way, out) < 0
        start = scene.girth[node] * pushes
        if along:
            start = 0 if abs(offset) > _SLICE.imag else _SLICE.real if lengthwise else _SLICE.imag * pushes
        elif force.cut:
            start = scene.girth[node] + 11
            scene.canvas.add(
                Stroke(placed(root, out, 1.5j, start + 1.5j, start - 1.5j, -1.5j), 0.6, INK, BAR_FILLS[0], layer=3)
            )
        near, far = root + out * start, root + out * length
        scene.attach(node, out, *arrow(*((far, near) if pushes else (near, far)), 1.3, force.label.colour))
        spots = around(far, out, 0, 9) + beside(far, near, side, 2)
        scene.reach[node] += scene.canvas.make_room(force.label, spots[0])
        scene.canvas.label(force.label, spots, 0, tether=10)
        if force.angle and not lengthwise:
            draw_inclination(scene, root, force.angle, out, 22)


def _draw_angles(whole: Structure[Expression], scene: Scene, cut: Cut) -> None:
    """Those that the figure of the problem gives for the members that were cut."""
    slanted = [
        force for force in cut.forces if force.member and abs(force.direction.real * force.direction.imag) > 1e-9
    ]
    if not slanted:
        return
    angles, drawn = scene.facts.ask(_angles, whole), set()
    for force in slanted:
        if (measure := angles.get(force.member)) and (force.node, force.direction) not in drawn:
            drawn.add((force.node, force.direction))
            reference = measure.reference if measure.nodes[0] == force.node else -measure.reference
            sweep = cmath.phase(force.direction / reference)
            draw_angle(scene, scene.points[force.node], reference, sweep, 24, measure.naming.expression)


def _angles(givens: Givens, structure: Structure[Expression]) -> dict[str, Measure]:
    shape = proportions(givens, structure)
    edges = tuple(member.nodes for member in structure.members)
    edges += tuple(edge for body in structure.bodies for edge in outline(body, shape, structure)[0])
    angles = [measure for measure in choose_measures(givens, structure, edges)[0] if measure.kind == "angle"]
    return {
        member.name: angle for angle in angles for member in structure.members if set(member.nodes) == set(angle.nodes)
    }

"""What is written at members and joints: numbers, names, and marks for heat, misfit and axial load."""

import math
from collections.abc import Mapping

from exgen.expressions.notation import Span, symbol
from exgen.expressions.tree import Expression, names_in
from exgen.figures.canvas import Spot, around
from exgen.figures.members import Member, Place
from exgen.figures.scene import Scene
from exgen.figures.shapes import INK, LOAD, PAPER, Disc, Label, Stroke, arrow, distance, dot, placed, unit, upper_side
from exgen.mechanics.structure import Bar

_MIDDLE = (0.5, 0.6, 0.4, 0.68, 0.32, 0.76, 0.24)
_COMPASS = [unit(way) for way in (-1 + 1j, 1 + 1j, 1j, -1, 1, -1 - 1j, 1 - 1j, -1j)]
_WAVE = [complex(1.5 * step, 1.3 * math.sin(step * math.pi / 3)) for step in range(-9, 10)]


def member_number(name: str) -> Label:
    return Label((Span(name),), ringed=True)


def node_name(node: str) -> Label:
    return Label((Span(node, italic=True),))


def draw_joints(scene: Scene) -> None:
    structure, wished = scene.structure, dict(scene.hints.names)
    pinned = {*structure.grounded, *(node for member in structure.members for node in member.nodes)}
    for node, point in scene.points.items():
        hinged = sum(node in body.nodes for body in structure.bodies) > 1
        if scene.straight or not (node in pinned or hinged):
            scene.canvas.add(Disc(point, 1.1, INK))
        else:
            scene.canvas.add(Disc(point, 3.4 if hinged else 2.4, PAPER))
        if node in wished:
            scene.canvas.label(node_name(node), around(point, wished[node], scene.girth[node], 3), -1)
        elif scene.straight:
            scene.canvas.label(node_name(node), section_spots(scene, node, upper_side(scene.axis), both=True))
        else:
            freest = next((way for way in _COMPASS if scene.clearance(node, way) >= 90), None)
            freest = freest or max(_COMPASS, key=lambda way: scene.clearance(node, way))
            scene.canvas.label(node_name(node), around(point, freest, scene.girth[node]))


def section_spots(scene: Scene, node: str, side: complex, *, both: bool = False) -> list[Spot]:
    """Beside a section of a straight bar. Its girth may be that of a lug on the other side."""
    point, girth = scene.points[node], scene.girth[node]
    return [
        (point + way * reach + side * 1j * slide, way)
        for way in (side, -side)[: 1 + both]
        for reach in ((14, girth) if girth > 26 else (girth,))
        for slide in (0, 8, -8, 13, -13)
    ]


def annotate_members(scene: Scene, places: Mapping[str, Place]) -> None:
    """The table of members holds the values that go with the marks."""
    centre = sum(scene.points.values()) / len(scene.points)
    for member in scene.structure.members:
        place = places[member.name]
        normal = upper_side(place.axis)
        outward = -normal if dot(place.at(0.5) - centre, normal) < -1 else normal
        number_member(scene, member, place, outward)
        if member.misfit is not None and scene.sign(member.misfit):
            _misfit(scene, member, member.misfit, place, -outward)
        if isinstance(member, Bar) and member.dT is not None and scene.sign(member.dT):
            _heat(scene, member.dT, place, -outward)
        if isinstance(member, Bar) and member.q is not None and scene.sign(member.q):
            _axial_load(scene, member.q, place, -outward)


def number_member(scene: Scene, member: Member, place: Place, side: complex) -> None:
    number = member_number(member.name)
    if place.shell or place.core:
        shares = (0.35, 0.25, 0.45) if place.shell else (0.65, 0.75, 0.55)
        scene.canvas.label(number, _spots(place, shares, side, place.inside), 2, leader=True)
        return
    spots = _spots(place, _MIDDLE, side, place.width / 2)
    plain = spots if scene.straight else _unmistakable(scene, member, number, spots)
    scene.canvas.label(number, plain or _spots(place, _MIDDLE, side, 0), 2, leader=not plain)


def _spots(place: Place, shares: tuple[float, ...], first: complex, offset: float) -> list[Spot]:
    start, way, out = place.start, place.end - place.start, first * offset
    return [(start + way * share + sense * out, sense * first) for share in shares for sense in (1, -1)]


def _unmistakable(scene: Scene, member: Member, number: Label, spots: list[Spot]) -> list[Spot]:
    """The spots at which a number stands clear of every other member, so that it cannot be taken for theirs."""
    side, half, own = spots[0][1], number.half, set(member.nodes)
    radius = abs(side.real) * half.real + abs(side.imag) * half.imag
    centres = [(point + way * (radius + 3), (point, way)) for point, way in spots]
    middle = centres[0][0]
    spread = max(abs(centre - middle) for centre, _ in centres)
    for other in scene.structure.members:
        shared = len(own.intersection(other.nodes))
        start, end = scene.points[other.nodes[0]], scene.points[other.nodes[1]]
        # One that shares no node may cross this member, and at a crossing both are near.
        least = radius + (12 if shared else 24)
        if shared < 2 and distance(middle, start, end) <= least + spread:
            centres = [entry for entry in centres if distance(entry[0], start, end) > least]
    return [spot for _, spot in centres]


def _mark(scene: Scene, value: Expression, letter: str, spots: list[Spot], tether: float = 14) -> None:
    spans = scene.canvas.typeset(value) if names_in(value) else symbol(letter)
    scene.canvas.label(Label(spans, colour=LOAD), spots, 3, tether=tether)


def _heat(scene: Scene, change: Expression, place: Place, side: complex) -> None:
    """A wavy line: within a solid bar, and beside a rod."""
    half = max(place.width, place.shell) / 2
    within = scene.straight and place.width >= 9
    offset = (place.inside or max(0, place.width / 2 - 4.5)) if within else half + 3.5
    wave = _WAVE if abs(place.end - place.start) > 44 else _WAVE[6:-6]
    centre = place.at(0.68 if place.shell else 0.32 if place.core else 0.5) + side * offset
    scene.canvas.add(Stroke(placed(centre, place.axis, *wave), 0.7, LOAD, layer=5))
    if place.shell or place.core:
        _mark(scene, change, "dT", [(centre + place.axis * slide, side) for slide in (0, 9, -9)], tether=0)
        return
    near = [(place.at(share) + side * (half if within else half + 5), side) for share in _MIDDLE[:3]]
    _mark(scene, change, "dT", near + _spots(place, _MIDDLE, side, half))


def _misfit(scene: Scene, member: Member, misfit: Expression, place: Place, side: complex) -> None:
    """Two ticks, with a slit between them where the member is too short. A post has them at its free end."""
    length, from_ground = abs(place.end - place.start), member.nodes[0] in scene.structure.grounded
    margin = min(0.4, max(0.1 if member.only == "compression" else 0.25, 14 / length))
    share = margin if from_ground != (member.only == "compression") else 1 - margin
    point, axis = place.at(share), place.axis
    if scene.sign(misfit) < 0:
        across = 1j * (place.width / 2 + 0.6)
        slit = placed(point, axis, -1.6 - across, -1.6 + across, 1.6 + across, 1.6 - across)
        scene.canvas.add(Stroke(slit, 0.1, PAPER, PAPER, layer=4))
    tick = 1j * (place.width / 2 + 3.5)
    scene.canvas.add(*(Stroke(placed(point, axis, at - tick, at + tick), 0.9, LOAD, layer=5) for at in (-1.6, 1.6)))
    shares = (share, 0.9 * share + 0.05, 0.75 * share + 0.125)
    _mark(scene, scene.size(misfit), "delta", _spots(place, shares, side, max(place.width, place.shell) / 2 + 3.5))


def _axial_load(scene: Scene, load: Expression, place: Place, side: complex) -> None:
    way, aside = place.axis * 5 * scene.sign(load), place.inside if scene.straight else 7
    count = max(2, int(abs(place.end - place.start) / 17))
    for index in range(count):
        point = place.at((index + 0.5) / count) + side * aside
        scene.canvas.add(*arrow(point - way, point + way, 0.6))
    reach = max(place.width, place.shell) / 2 + aside * (not scene.straight)
    _mark(scene, scene.size(load), "q", _spots(place, _MIDDLE, side, reach))

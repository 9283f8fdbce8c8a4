"""Bars, cables, springs, rigid bodies and joints."""

import math
from collections.abc import Collection
from dataclasses import dataclass, replace

from exgen.expressions.notation import Span, symbol
from exgen.expressions.tree import Expression, names_in
from exgen.figures.canvas import Spot, around
from exgen.figures.scene import BODY_WIDTH, Scene
from exgen.figures.shapes import (
    GHOST,
    INK,
    LOAD,
    PAPER,
    Disc,
    Label,
    Stroke,
    arrow,
    collinear,
    distance,
    dot,
    placed,
    unit,
    upper_side,
)
from exgen.mechanics.structure import Bar, Spring

Member = Bar[Expression] | Spring[Expression]
_BODY_FILL = "#c4c4c4"
BAR_FILLS = ("#e9edf2", "#c3cedb", "#f7f1e1")
_ROD_WIDTH = 3.6
_LANE = 24


@dataclass(frozen=True)
class _Place:
    """Where a member is drawn. `core` is the width of what it encloses, and `shell` that of what encloses it."""

    start: complex
    end: complex
    width: float
    core: float = 0
    shell: float = 0

    @property
    def axis(self) -> complex:
        return unit(self.end - self.start)

    def at(self, share: float) -> complex:
        return self.start + share * (self.end - self.start)


def draw_members(scene: Scene, *, faded: bool = False, slack: Collection[str] = ()) -> dict[str, _Place]:
    places, ink = _places(scene), GHOST if faded else INK
    moduli = {bar.name: scene.givens.value(bar.E) for bar in scene.structure.bars}
    materials = list(dict.fromkeys(moduli.values()))
    for member in sorted(scene.structure.members, key=lambda member: -places[member.name].width):
        place, dashed = places[member.name], member.name in slack
        if isinstance(member, Spring):
            scene.canvas.add(Stroke(coil(place.start, place.end, place.width), 1, ink, None, dashed, 3))
        elif _is_cable(member):
            scene.canvas.add(Stroke((place.start, place.end), 1.2, ink, None, dashed, 3))
        else:
            half, length = 0.5j * place.width, abs(place.end - place.start)
            corners = placed(place.start, place.axis, half, half + length, length - half, -half)
            fill = PAPER if faded else BAR_FILLS[materials.index(moduli[member.name]) % len(BAR_FILLS)]
            scene.canvas.add(Stroke(corners, 0.8, ink, fill, dashed, 3))
    return places


def annotate_members(scene: Scene, places: dict[str, _Place]) -> None:
    for member in sorted(scene.structure.members, key=lambda member: -places[member.name].width):
        _annotate(scene, member, places[member.name])


def number_members(scene: Scene, places: dict[str, _Place], side: complex) -> None:
    for name, place in places.items():
        nested = bool(place.shell or place.core)
        shares = (0.35, 0.25) if place.shell else (0.65, 0.75) if nested else (0.5, 0.35, 0.65)
        offset = (place.core + place.width) / 4 if place.core else 0 if nested else place.width / 2
        spots = [(place.at(share) + way * offset, way) for way in (side, -side)[: 2 - nested] for share in shares]
        scene.canvas.label(member_number(name), spots, 2, leader=nested)


def member_number(name: str) -> Label:
    return Label((Span(name),), ringed=True)


def draw_bodies(scene: Scene) -> None:
    """Each is a wide dark line under a narrower grey one, which leaves a single outline."""
    for edges, plate in scene.outlines.values():
        lines = [tuple(scene.points[node] for node in edge) for edge in edges]
        if plate:
            lines = [tuple(line[0] for line in lines)]
        for width, colour in ((BODY_WIDTH + 1.6, INK), (BODY_WIDTH, _BODY_FILL)):
            scene.canvas.add(*(Stroke(line, width, colour, _BODY_FILL if plate else None, layer=1) for line in lines))


def draw_joints(scene: Scene) -> None:
    structure = scene.structure
    for node, point in scene.points.items():
        pinned = any(node in member.nodes for member in structure.members) or node in structure.grounded
        hinged = sum(node in body.nodes for body in structure.bodies) > 1
        if scene.straight or not (pinned or hinged):
            scene.canvas.add(Disc(point, 1.1, INK))
        else:
            scene.canvas.add(Disc(point, 3.4 if hinged else 2.4, PAPER))
        if scene.straight:
            side = upper_side(scene.taken[node][0])
            spots = [
                (point + way * scene.girth[node] + side * 1j * slide, way)
                for way in (side, -side)
                for slide in (0, 8, -8, 13, -13)
            ]
        else:
            freest = max(
                (unit(way) for way in (-1 + 1j, 1 + 1j, 1j, -1, 1, -1 - 1j, 1 - 1j, -1j)),
                key=lambda way: min(scene.clearance(node, way), 90),
            )
            spots = around(point, freest, scene.girth[node])
        scene.canvas.label(Label((Span(node, italic=True),)), spots, rank=1)


def _is_cable(member: Member) -> bool:
    return member.only == "tension" and isinstance(member, Bar)


def _places(scene: Scene) -> dict[str, _Place]:
    """In a straight structure, bars over the same stretch nest, the first listed innermost. Others lie side by side."""
    solid = [bar for bar in scene.structure.bars if scene.straight and not _is_cable(bar)]
    places = _nested(scene, solid)
    for bundle in _bundles(scene, [member for member in scene.structure.members if member.name not in places]):
        start, end = (scene.points[node] for node in bundle[0].nodes)
        normal = upper_side(unit(end - start))
        beside = [place for place in places.values() if scene.straight and _overlap(place, start, end)]
        edge = min((dot(place.start - start, normal) - place.width / 2 for place in beside), default=None)
        alike = len({frozenset(member.nodes) for member in bundle}) == 1
        for member, lane in zip(bundle, _lanes(scene, bundle), strict=True):
            middle = (len(bundle) - 1) / 2 if alike else 0
            offset = _LANE * (middle - lane) if edge is None else edge - _LANE * (lane + 0.6)
            first, second = (scene.points[node] + normal * offset for node in member.nodes)
            places[member.name] = _Place(first, second, 9 if isinstance(member, Spring) else _ROD_WIDTH)
            for node in member.nodes if offset else ():
                point = scene.points[node]
                scene.canvas.add(Stroke((point, point + normal * (offset + math.copysign(5, offset))), 2, layer=4))
                if scene.straight:
                    scene.girth[node] = max(scene.girth[node], abs(offset) + 6)
    return places


def _coincide(scene: Scene, one: Member, other: Member) -> bool:
    a, b, c, d = (scene.points[node] for node in (*one.nodes, *other.nodes))
    return collinear([a, b, c, d]) and _overlap(_Place(a, b, 0), c, d)


def _bundles(scene: Scene, members: list[Member]) -> list[list[Member]]:
    """Members that would hide each other belong together."""
    bundles: list[list[Member]] = []
    for member in members:
        joined = [bundle for bundle in bundles if any(_coincide(scene, member, other) for other in bundle)]
        bundles = [bundle for bundle in bundles if bundle not in joined]
        bundles.append([*(other for bundle in joined for other in bundle), member])
    return bundles


def _lanes(scene: Scene, bundle: list[Member]) -> list[int]:
    lanes: list[int] = []
    for member in bundle:
        taken = {lane for other, lane in zip(bundle, lanes, strict=False) if _coincide(scene, member, other)}
        lanes.append(min(set(range(len(bundle))) - taken))
    return lanes


def _nested(scene: Scene, bars: list[Bar[Expression]]) -> dict[str, _Place]:
    areas = {bar.name: scene.givens.value(bar.A) for bar in bars}
    places: dict[str, _Place] = {}
    for bar in bars:
        start, end = (scene.points[node] for node in bar.nodes)
        inner = [name for name, place in places.items() if _overlap(place, start, end)]
        core = max((places[name].width for name in inner), default=0)
        width = max(9, 26 * math.sqrt(areas[bar.name] / max(areas.values())))
        width = max(core + 12, math.hypot(core, width)) if inner else width
        places[bar.name] = _Place(start, end, width, core)
        for name in inner:
            places[name] = replace(places[name], shell=width)
        for node in bar.nodes:
            scene.girth[node] = max(scene.girth[node], width / 2)
            if any(node in other.nodes for other in bars if other.name in inner) and not _is_walled(scene, node):
                half = 1j * unit(end - start) * (width / 2 + 3)
                scene.canvas.add(Stroke((scene.points[node] - half, scene.points[node] + half), 4, "#555", layer=4))
                scene.girth[node] = width / 2 + 5
    return places


def _is_walled(scene: Scene, node: str) -> bool:
    return any(support.node == node and support.kind == "pin" for support in scene.structure.supports)


def _overlap(place: _Place, start: complex, end: complex) -> bool:
    low, high = sorted(dot(point - place.start, place.axis) for point in (start, end))
    return min(high, abs(place.end - place.start)) - max(low, 0) > 1e-6


def coil(start: complex, end: complex, width: float) -> tuple[complex, ...]:
    length = abs(end - start)
    wound = min(0.6 * length, 44)
    lead = (length - wound) / 2
    zigzag = [lead + wound * (turn + 0.5) / 8 + 0.5j * width * (-1) ** turn for turn in range(8)]
    return placed(start, unit(end - start), 0, lead, *zigzag, lead + wound, length)


def _is_unmistakable(scene: Scene, member: Member, number: Label, spot: Spot) -> bool:
    """Whether a number at this spot stands clear of every other member, so that it cannot be taken for theirs."""
    point, side = spot
    radius = abs(side.real) * number.half.real + abs(side.imag) * number.half.imag
    centre = point + side * (radius + 3)
    others = (other.nodes for other in scene.structure.members if set(other.nodes) != set(member.nodes))
    # One that shares no node may cross this member, and at a crossing both are near.
    return all(
        distance(centre, *map(scene.points.__getitem__, ends)) > radius + (12 if set(ends) & set(member.nodes) else 24)
        for ends in others
    )


def _annotate(scene: Scene, member: Member, place: _Place) -> None:
    """The member's number, and marks for what acts on it. The table of members holds their values."""
    centre = sum(scene.points.values()) / len(scene.points)
    normal = upper_side(place.axis)
    outward = -normal if dot(place.at(0.5) - centre, normal) < -1 else normal

    def spots(shares: tuple[float, ...], first: complex, offset: float) -> list[Spot]:
        return [(place.at(share) + side * offset, side) for share in shares for side in (first, -first)]

    middle = (0.5, 0.6, 0.4, 0.68, 0.32, 0.76, 0.24)
    number = member_number(member.name)
    if place.shell or place.core:
        shares = (0.35, 0.25, 0.45) if place.shell else (0.65, 0.75, 0.55)
        scene.canvas.label(
            number, spots(shares, outward, (place.core + place.width) / 4 if place.core else 0), 2, leader=True
        )
    else:
        beside = spots(middle, outward, place.width / 2)
        plain = beside if scene.straight else [spot for spot in beside if _is_unmistakable(scene, member, number, spot)]
        scene.canvas.label(number, plain or spots(middle, outward, 0), 2, leader=not plain)

    def mark(value: Expression, letter: str, at: list[Spot]) -> None:
        spans = (
            scene.canvas.typeset(scene.size(value) if letter != "dT" else value) if names_in(value) else symbol(letter)
        )
        scene.canvas.label(Label(spans, colour=LOAD), at, 3)

    half = max(place.width, place.shell) / 2
    if isinstance(member, Bar) and member.dT is not None and scene.givens.value(member.dT):
        mark(member.dT, "dT", spots(middle, -outward, half))
    if member.misfit is not None and scene.givens.value(member.misfit):
        share = 0.25 if member.nodes[0] in scene.structure.grounded else 0.75
        if member.only == "compression":
            share = 0.1 if share > 0.5 else 0.9
        if scene.givens.value(member.misfit) < 0:
            half_across = 1j * (place.width / 2 + 0.6)
            slit = placed(
                place.at(share),
                place.axis,
                -1.6 - half_across,
                -1.6 + half_across,
                1.6 + half_across,
                1.6 - half_across,
            )
            scene.canvas.add(Stroke(slit, 0.1, PAPER, PAPER, layer=4))
        for side in (-1.6, 1.6):
            tick = 1j * (place.width / 2 + 3.5)
            scene.canvas.add(Stroke(placed(place.at(share), place.axis, side - tick, side + tick), 0.9, LOAD, layer=5))
        mark(member.misfit, "delta", spots((share, 0.9 * share + 0.05, 0.75 * share + 0.125), -outward, half + 3.5))
    if isinstance(member, Bar) and member.q is not None and (load := scene.givens.value(member.q)):
        way = place.axis * math.copysign(5, load)
        aside = 0 if scene.straight else -outward * 7
        arrows = max(2, int(abs(place.end - place.start) / 17))
        for index in range(arrows):
            point = place.at((index + 0.5) / arrows) + aside
            scene.canvas.add(*arrow(point - way, point + way, 0.6))
        mark(member.q, "q", spots(middle, -outward, half + abs(aside)))

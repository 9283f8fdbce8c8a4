"""Bars, cables, springs and rigid bodies."""

import math
from collections.abc import Collection
from dataclasses import dataclass, replace

from exgen.expressions.givens import Givens
from exgen.expressions.tree import Expression
from exgen.figures.scene import BODY_WIDTH, Scene
from exgen.figures.shapes import (
    GHOST,
    INK,
    PAPER,
    Stroke,
    collinear,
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
class Place:
    """Where a member is drawn. `core` is the width of what it encloses, and `shell` that of what encloses it."""

    start: complex
    end: complex
    width: float
    core: float = 0
    shell: float = 0

    @property
    def axis(self) -> complex:
        return unit(self.end - self.start)

    @property
    def inside(self) -> float:
        """How far from the axis its own material lies."""
        return (self.core + self.width) / 4 if self.core else 0

    def at(self, share: float) -> complex:
        return self.start + share * (self.end - self.start)


def draw_members(scene: Scene, *, faded: bool = False, slack: Collection[str] = ()) -> dict[str, Place]:
    places, ink = _places(scene), GHOST if faded else INK
    materials = scene.facts.ask(_materials, scene.structure.bars)
    for member in sorted(scene.structure.members, key=lambda member: -places[member.name].width):
        place, dashed = places[member.name], member.name in slack
        if isinstance(member, Spring):
            scene.canvas.add(Stroke(coil(place.start, place.end, place.width), 1, ink, None, dashed, 3))
        elif _is_cable(member):
            scene.canvas.add(Stroke((place.start, place.end), 1.2, ink, None, dashed, 3))
        else:
            half, length = 0.5j * place.width, abs(place.end - place.start)
            corners = placed(place.start, place.axis, half, half + length, length - half, -half)
            fill = PAPER if faded else BAR_FILLS[materials[member.name] % len(BAR_FILLS)]
            scene.canvas.add(Stroke(corners, 0.8, ink, fill, dashed, 3))
    return places


def _materials(givens: Givens, bars: tuple[Bar[Expression], ...]) -> dict[str, int]:
    numbers: dict[float, int] = {}
    return {bar.name: numbers.setdefault(givens.value(bar.E), len(numbers)) for bar in bars}


def _widths(givens: Givens, bars: list[Bar[Expression]]) -> dict[str, float]:
    """As the diameters of round bars, to half a point."""
    areas = {bar.name: givens.value(bar.A) for bar in bars}
    largest = max(areas.values(), default=1)
    return {name: max(9, round(52 * math.sqrt(area / largest)) / 2) for name, area in areas.items()}


def draw_bodies(scene: Scene) -> None:
    """Each is a wide dark line under a narrower grey one, which leaves a single outline."""
    for edges, plate in scene.outlines.values():
        lines = [tuple(scene.points[node] for node in edge) for edge in (edges if plate else scene.lines(edges))]
        if plate:
            lines = [tuple(line[0] for line in lines)]
        for width, colour in ((BODY_WIDTH + 1.6, INK), (BODY_WIDTH, _BODY_FILL)):
            scene.canvas.add(*(Stroke(line, width, colour, _BODY_FILL if plate else None, layer=1) for line in lines))


def _width(member: Member) -> float:
    return 9 if isinstance(member, Spring) else _ROD_WIDTH


def _is_cable(member: Member) -> bool:
    return member.only == "tension" and isinstance(member, Bar)


def _places(scene: Scene) -> dict[str, Place]:
    """In a straight structure, bars over the same stretch nest, the first listed innermost. Others lie side by side."""
    solid = [bar for bar in scene.structure.bars if scene.straight and not _is_cable(bar)]
    places = _nested(scene, solid)
    for bundle in _bundles(scene, [member for member in scene.structure.members if member.name not in places]):
        start, end = (scene.points[node] for node in bundle[0].nodes)
        if len(bundle) == 1 and not scene.straight:
            places[bundle[0].name] = Place(start, end, _width(bundle[0]))
            continue
        normal = upper_side(unit(end - start))
        beside = [place for place in places.values() if scene.straight and _overlap(place, start, end)]
        edge = min((dot(place.start - start, normal) - place.width / 2 for place in beside), default=None)
        alike = len({frozenset(member.nodes) for member in bundle}) == 1
        for member, lane in zip(bundle, _lanes(scene, bundle), strict=True):
            middle = (len(bundle) - 1) / 2 if alike else 0
            offset = _LANE * (middle - lane) if edge is None else edge - _LANE * (lane + 0.6)
            first, second = (scene.points[node] + normal * offset for node in member.nodes)
            places[member.name] = Place(first, second, _width(member))
            for node in member.nodes if offset else ():
                point = scene.points[node]
                scene.canvas.add(Stroke((point, point + normal * (offset + math.copysign(5, offset))), 2, layer=4))
                if scene.straight:
                    scene.girth[node] = max(scene.girth[node], abs(offset) + 6)
    return places


def _coincide(scene: Scene, one: Member, other: Member) -> bool:
    a, b, c, d = [scene.points[node] for node in one.nodes + other.nodes]
    return abs(((c - a) / (b - a)).imag) < 1e-6 and collinear([a, b, c, d]) and _overlap(Place(a, b, 0), c, d)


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


def _nested(scene: Scene, bars: list[Bar[Expression]]) -> dict[str, Place]:
    widths = scene.facts.ask(_widths, bars)
    places: dict[str, Place] = {}
    for bar in bars:
        start, end = (scene.points[node] for node in bar.nodes)
        inner = [name for name, place in places.items() if _overlap(place, start, end)]
        core = max((places[name].width for name in inner), default=0)
        width = max(core + 12, math.hypot(core, widths[bar.name])) if inner else widths[bar.name]
        places[bar.name] = Place(start, end, width, core)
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


def _overlap(place: Place, start: complex, end: complex) -> bool:
    low, high = sorted(dot(point - place.start, place.axis) for point in (start, end))
    return min(high, abs(place.end - place.start)) - max(low, 0) > 1e-6


def coil(start: complex, end: complex, width: float) -> tuple[complex, ...]:
    length = abs(end - start)
    wound = min(0.6 * length, 44)
    lead = (length - wound) / 2
    zigzag = [lead + wound * (turn + 0.5) / 8 + 0.5j * width * (-1) ** turn for turn in range(8)]
    return placed(start, unit(end - start), 0, lead, *zigzag, lead + wound, length)

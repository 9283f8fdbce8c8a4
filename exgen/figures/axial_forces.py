"""The axial force diagram of a straight bar. Tension is drawn above it or, where it stands upright, to its right."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass

from exgen.expressions.givens import Givens
from exgen.expressions.notation import Span, result_symbol, symbol
from exgen.expressions.tree import Expression
from exgen.figures.canvas import Canvas, around
from exgen.figures.facts import Facts, proportions
from exgen.figures.marks import node_name
from exgen.figures.scene import Scene, is_straight
from exgen.figures.shapes import INK, MOTION, PAPER, Disc, Drawing, Label, Stroke, dot, free_row, upper_side
from exgen.mechanics.structure import Structure
from exgen.units.quantity import Quantity
from exgen.units.vocabulary import Unit

_HEIGHT = 36
_TINT = "#eef3fa"


@dataclass(frozen=True)
class _Stretch:
    """A member's two ends in order along the axis: their nodes, their places and the forces there."""

    member: str
    nodes: tuple[str, str]
    places: tuple[float, float]
    forces: tuple[float, float]


@dataclass(frozen=True)
class _Frame:
    origin: complex
    axis: complex
    up: complex
    scale: float

    def at(self, place: float, force: float = 0) -> complex:
        return self.origin + self.axis * place + self.up * force * self.scale


def draw_axial_forces(
    structure: Structure[Expression], givens: Givens, results: Mapping[str, float], unit: Unit, decimal_mark: str
) -> Drawing | None:
    """None unless the structure is straight. Members that lie side by side get a diagram each, at one scale."""
    if structure.bodies or not is_straight(structure, proportions(givens, structure)):
        return None
    scene = Scene(structure, Facts(givens), decimal_mark, 0.9)
    canvas, axis, rows = scene.canvas, scene.axis, _rows(scene, results)
    up = 1 if abs(axis.real) < 1e-9 else upper_side(axis)
    scale = _HEIGHT / (max(abs(force) for row in rows for stretch in row for force in stretch.forces) or 1)

    def value(member: str, force: float) -> Label:
        number = Span(Quantity(Quantity.from_si(force, unit, 4).number).pretty(decimal_mark))
        name = (*result_symbol(f"N.{member}"), Span(" = ")) if len(rows) > 1 else ()
        return Label((*name, number), colour=MOTION)

    origin = 0j
    for index, row in enumerate(rows[::-1] if up == 1 else rows):
        ordinates = [0, *(force * scale for stretch in row for force in stretch.forces)]
        written = max(2 * abs(up.real) * value(stretch.member, stretch.forces[0]).half.real for stretch in row) + 8
        origin -= up * (max(ordinates) + written * (max(ordinates) > 0)) * bool(index)
        frame = _Frame(origin, axis, up, scale)
        for stretch in row:
            _draw_stretch(canvas, frame, stretch)
        _write_values(canvas, frame, row, value)
        _name_nodes(canvas, frame, row)
        origin += up * (min(ordinates) - written * (min(ordinates) < 0) - 36)
    canvas.place_labels()
    box = canvas.box
    spot = (complex((box.left + box.right) / 2, box.top + 3), 1j) if up == 1 else (complex(box.left - 5, 0), -1 + 0j)
    canvas.label(Label((*symbol("N"), Span(f" [{unit.pretty}]"))), [spot])
    return canvas.finished()


def _rows(scene: Scene, results: Mapping[str, float]) -> list[list[_Stretch]]:
    taken: list[list[tuple[float, float]]] = []
    rows: dict[int, list[_Stretch]] = {}
    for member in scene.structure.members:
        forces = [results.get(f"N_{end}.{member.name}", results[f"N.{member.name}"]) for end in ("start", "end")]
        ends = zip((dot(scene.points[node], scene.axis) for node in member.nodes), member.nodes, forces, strict=True)
        (low, first, start), (high, last, end) = sorted(ends)
        stretch = _Stretch(member.name, (first, last), (low, high), (start, end))
        rows.setdefault(free_row(taken, low, high), []).append(stretch)
    return list(rows.values())


def _draw_stretch(canvas: Canvas, frame: _Frame, stretch: _Stretch) -> None:
    (low, high), (first, last) = stretch.places, stretch.forces
    canvas.add(Stroke((frame.at(low), frame.at(high)), 1.4, layer=4))
    areas = [(low, first, high, last)]
    if first * last < 0:
        zero = low + (high - low) * first / (first - last)
        areas = [(low, first, zero, 0), (zero, 0, high, last)]
    for left, start, right, end in areas:
        if start or end:
            _draw_area(
                canvas, (frame.at(left), frame.at(left, start), frame.at(right, end), frame.at(right)), start + end
            )


def _draw_area(canvas: Canvas, corners: tuple[complex, complex, complex, complex], sign: float) -> None:
    """Hatched, with its sign at its centroid if there is room."""
    a, above_a, above_b, b = corners

    def ordinate(share: float) -> tuple[complex, complex]:
        return a + (b - a) * share, above_a + (above_b - above_a) * share

    canvas.add(Stroke(corners, 0.9, MOTION, _TINT))
    count = round(abs(b - a) / 4.5)
    if lines := tuple(point for step in range(1, count) for point in ordinate(step / count)):
        canvas.add(Stroke(lines, 0.3, MOTION, layer=3, hatching=True))
    start, end = abs(above_a - a), abs(above_b - b)
    foot, top = ordinate((start + 2 * end) / (start + end) / 3 if start + end else 0)
    if abs(top - foot) >= 12 and abs(b - a) >= 14:
        centre = (foot + top) / 2
        bars = (Stroke((centre - 2.6 * way, centre + 2.6 * way), layer=7) for way in (1, 1j)[: 1 + (sign > 0)])
        canvas.add(Disc(centre, 4.6, PAPER), *bars)


def _write_values(canvas: Canvas, frame: _Frame, row: list[_Stretch], value: Callable[[str, float], Label]) -> None:
    """A constant force at its middle, and a changing one at each end where no neighbour has said it."""
    said: set[tuple[str, Label]] = set()
    for stretch in sorted(row, key=lambda stretch: stretch.forces[0] != stretch.forces[1]):
        (low, high), (first, last) = stretch.places, stretch.forces
        places = [(0.5, 0.35, 0.65)] if first == last else [(0, 0.1, 0.2), (1, 0.9, 0.8)]
        for node, force, shares in zip(stretch.nodes, stretch.forces, places, strict=False):
            label, side = value(stretch.member, force), frame.up if force >= 0 else -frame.up
            if first == last or (node, label) not in said:
                canvas.label(label, [(frame.at(low + (high - low) * share, force), side) for share in shares], 0)
            said.update((end, label) for end in (stretch.nodes if first == last else (node,)))


def _name_nodes(canvas: Canvas, frame: _Frame, row: list[_Stretch]) -> None:
    """On the side that the diagram leaves free."""
    ends: dict[str, tuple[float, float]] = {}
    for stretch in row:
        for node, place, force in zip(stretch.nodes, stretch.places, stretch.forces, strict=True):
            ends[node] = place, ends.get(node, (0, 0))[1] + force
    for node, (place, force) in ends.items():
        canvas.add(Disc(frame.at(place), 1.3, INK))
        canvas.label(node_name(node), around(frame.at(place), -frame.up if force >= 0 else frame.up, 1), 1)

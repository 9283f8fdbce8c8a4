"""The axial force diagram of a straight bar. Tension is drawn above it or, where it stands upright, to its right."""

from collections.abc import Mapping
from dataclasses import dataclass

from exgen.expressions.givens import Givens
from exgen.expressions.notation import Notation, Span, result_symbol, symbol
from exgen.expressions.tree import Expression
from exgen.figures.canvas import Canvas, around
from exgen.figures.facts import Facts, proportions
from exgen.figures.marks import node_name
from exgen.figures.scene import Scene, is_straight
from exgen.figures.shapes import INK, MOTION, PAPER, Disc, Drawing, Label, Stroke, dot, free_row, placed, upper_side
from exgen.mechanics.structure import Structure
from exgen.units.quantity import Quantity
from exgen.units.vocabulary import NO_UNIT, Unit

_HEIGHT = 36
_TINT = "#eef3fa"


@dataclass(frozen=True)
class _Stretch:
    """A member's two ends in order along the axis: their nodes, their places and the forces there."""

    member: str
    nodes: tuple[str, str]
    places: tuple[float, float]
    forces: tuple[float, float]


def draw_axial_forces(
    structure: Structure[Expression], givens: Givens, results: Mapping[str, float], unit: Unit, decimal_mark: str
) -> Drawing | None:
    """None unless the structure is straight. Members that lie side by side get a diagram each, at one scale."""
    if structure.bodies or not is_straight(structure, proportions(givens, structure)):
        return None
    scene = Scene(structure, Facts(givens), decimal_mark, 0.9)
    canvas, axis = scene.canvas, scene.axis
    up = 1 if abs(axis.real) < 1e-9 else upper_side(axis)
    rows = _rows(scene, results)
    scale = _HEIGHT / (max(abs(force) for row in rows for stretch in row for force in stretch.forces) or 1)
    origin = 0j
    for index, row in enumerate(rows[::-1] if up == 1 else rows):
        ordinates = [0, *(force * scale for stretch in row for force in stretch.forces)]
        origin -= up * max(ordinates) * bool(index)
        for stretch in row:
            _draw_stretch(canvas, stretch, origin, axis, up, scale)
            _write_values(canvas, stretch, origin, axis, up, scale, unit, len(rows) > 1, decimal_mark)
        _name_nodes(canvas, row, origin, axis, up)
        canvas.place_labels()
        origin += up * (min(ordinates) - 38 - 62 * abs(up.real))
    title = Label((*symbol("N"), Span(f" [{unit.pretty}]")))
    box = canvas.box
    corner = complex((box.left + box.right) / 2, box.top + 3) if up == 1 else complex(box.left - 5, 0)
    canvas.label(title, [(corner, 1j if up == 1 else -1)])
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


def _draw_stretch(canvas: Canvas, stretch: _Stretch, origin: complex, axis: complex, up: complex, scale: float) -> None:
    (low, high), (first, last) = stretch.places, (force * scale for force in stretch.forces)
    canvas.add(Stroke(placed(origin, axis, low, high), 1.4, layer=4))
    areas = [(low, first, high, last)]
    if first * last < 0:
        zero = low + (high - low) * first / (first - last)
        areas = [(low, first, zero, 0), (zero, 0, high, last)]
    for left, start, right, end in areas:
        if not (start or end):
            continue
        a, b = placed(origin, axis, left, right)
        canvas.add(Stroke((a, a + up * start, b + up * end, b), 0.9, MOTION, _TINT))
        count = round((right - left) / 4.5)
        feet = [(a + (b - a) * step / count, start + (end - start) * step / count) for step in range(1, count)]
        if feet:
            lines = tuple(point for foot, height in feet for point in (foot, foot + up * height))
            canvas.add(Stroke(lines, 0.3, MOTION, layer=3, hatching=True))
        share = (start + 2 * end) / (start + end) / 3
        height = start + (end - start) * share
        if abs(height) >= 12 and right - left >= 14:
            centre = a + (b - a) * share + up * height / 2
            bars = (Stroke((centre - 2.6 * way, centre + 2.6 * way), layer=7) for way in (1, 1j)[: 1 + (height > 0)])
            canvas.add(Disc(centre, 4.6, PAPER), *bars)


def _write_values(
    canvas: Canvas,
    stretch: _Stretch,
    origin: complex,
    axis: complex,
    up: complex,
    scale: float,
    unit: Unit,
    named: bool,
    decimal_mark: str,
) -> None:
    (low, high), (first, last) = stretch.places, stretch.forces
    shares = [(first, (0.5, 0.35, 0.65))] if first == last else [(first, (0, 0.1, 0.2)), (last, (1, 0.9, 0.8))]
    for force, wanted in shares:
        number = Quantity(Quantity.from_si(force, unit, 4).number, NO_UNIT)
        spans: Notation = (Span(number.pretty(decimal_mark)),)
        if named:
            spans = (*result_symbol(f"N.{stretch.member}"), Span(" = "), *spans)
        side = up if force >= 0 else -up
        spots = [(origin + axis * (low + (high - low) * share) + up * force * scale, side) for share in wanted]
        canvas.label(Label(spans, colour=MOTION), spots, 0)


def _name_nodes(canvas: Canvas, row: list[_Stretch], origin: complex, axis: complex, up: complex) -> None:
    """On the side that the diagram leaves free."""
    ends: dict[str, tuple[float, float]] = {}
    for stretch in row:
        for node, place, force in zip(stretch.nodes, stretch.places, stretch.forces, strict=True):
            ends[node] = place, ends.get(node, (0, 0))[1] + force
    for node, (place, force) in ends.items():
        point = origin + axis * place
        canvas.add(Disc(point, 1.3, INK))
        canvas.label(node_name(node), around(point, -up if force >= 0 else up, 1), 1)

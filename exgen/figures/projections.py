"""Elongations as projections: what the sketches of frames and of straight bars have in common."""

import math
from collections.abc import Mapping
from dataclasses import dataclass, replace

from exgen.expressions.notation import Notation, Span, result_symbol
from exgen.expressions.tree import Expression
from exgen.figures.canvas import Canvas, around, beside
from exgen.figures.facts import tidy
from exgen.figures.scene import Scene
from exgen.figures.shapes import INK, MOTION, Label, Stroke, cross, dot, placed, unit
from exgen.mechanics.structure import Structure

ELONGATION_WIDTH = 2.2
# Of the largest displacement: anything smaller is rounding.
_NOTHING = 1e-9
# In metres: where even the largest is smaller, all are rounding.
_STILL = 1e-14
Moves = Mapping[str, complex]


@dataclass(frozen=True)
class Projection:
    """How far `node` moves away from `other` along their `axis`, in units of the largest displacement.

    `members` are those that this one segment stands for, each with its elongation and its own axis.
    """

    node: str
    other: str
    members: tuple[tuple[str, float, complex], ...]

    @property
    def axis(self) -> complex:
        return self.members[0][2]

    @property
    def size(self) -> float:
        return self.members[0][1]

    @property
    def label(self) -> Label:
        """Each term is the length of the segment: Δ₁ = −Δ₂."""
        terms = [signed(result_symbol(f"elongation.{name}"), size) for name, size, _ in self.members]
        terms += [] if self.size else [(Span("0"),)]
        return Label(tuple(span for term in terms for span in (Span(" = "), *term))[1:], colour=MOTION)


def signed(symbol: Notation, value: float) -> Notation:
    """What to call the length drawn for a signed quantity."""
    return (Span("−"), *symbol) if value < 0 else symbol


def primed(node: str) -> Label:
    return Label((Span(node, italic=True), Span("′")))


def relative_moves(structure: Structure[Expression], results: Mapping[str, float]) -> tuple[dict[str, complex], float]:
    """Each node's displacement as a share of the largest, and that largest."""
    moves = {node.name: complex(results[f"ux.{node.name}"], results[f"uy.{node.name}"]) for node in structure.nodes}
    largest = max(map(abs, moves.values()))
    if largest < _STILL:
        return dict.fromkeys(moves, 0j), 1
    return {
        node: tidy(move / largest) if abs(move) > _NOTHING * largest else 0j for node, move in moves.items()
    }, largest


def projections(scene: Scene, moves: Mapping[str, complex]) -> list[Projection]:
    """Each is drawn at the end that moves farther. Members whose segments would coincide share one."""
    found: list[Projection] = []
    for member in scene.structure.members:
        other, node = sorted(member.nodes, key=lambda name: (round(abs(moves[name]), 9), name))
        axis = unit(scene.points[node] - scene.points[other])
        size = dot(moves[node] - moves[other], axis)
        entry = (member.name, size if abs(size) > _NOTHING else 0, axis)
        for index, earlier in enumerate(found):
            if (
                earlier.node == node
                and abs(moves[earlier.other] - moves[other]) < _NOTHING
                and (abs(cross(earlier.axis, axis)) < _NOTHING or not (entry[1] or earlier.size or moves[node]))
            ):
                found[index] = replace(earlier, members=(*earlier.members, entry))
                break
        else:
            found.append(Projection(node, other, (entry,)))
    return found


def draw_projection(
    canvas: Canvas, projection: Projection, start: complex, tip: complex, *, shared: bool = False
) -> None:
    """The displacement from `start` to `tip`, resolved into the elongation and a perpendicular.

    Where its start is `shared` with other projections, the label keeps to the foot, at which they have parted.
    """
    axis = projection.axis
    foot = start + axis * dot(tip - start, axis)
    across = abs(tip - foot)
    if across > 1:
        canvas.add(Stroke((foot, tip), 0.5, dashed=True, layer=4))
    if across > 7:
        back, up = -axis if projection.size > 0 else axis, unit(tip - foot)
        canvas.add(Stroke((foot + 5 * back, foot + 5 * (back + up), foot + 5 * up), 0.4, layer=4))
    side = unit(foot - tip) if across > 1 else 1j * axis
    if not (shared and projection.size):
        draw_elongation(canvas, projection, start, foot, side)
        return
    shares = (0.65, 0.8, 0.5) if abs(foot - start) > 26 else (0.8,)
    spots = [(start + (foot - start) * share + 1.5 * way, way) for way in (side, -side) for share in shares]
    _draw_segment(canvas, projection, start, foot)
    canvas.label(projection.label, spots + around(foot, axis * math.copysign(1, projection.size), 1, 9), 0, tether=6)


def draw_elongation(canvas: Canvas, projection: Projection, start: complex, end: complex, side: complex) -> None:
    if projection.size:
        _draw_segment(canvas, projection, start, end)
    spots = beside(start, end, side, 1.5) if abs(end - start) > 4 else []
    if abs(end - start) < 26:
        spots += around((start + end) / 2, side, 2.5)
    canvas.label(projection.label, spots, 0, tether=9)


def _draw_segment(canvas: Canvas, projection: Projection, start: complex, end: complex) -> None:
    tick = placed(end, projection.axis, -2.5j, 2.5j)
    canvas.add(Stroke((start, end), ELONGATION_WIDTH, MOTION, layer=5), Stroke(tick, 0.6, MOTION, layer=5))


def draw_carried_length(canvas: Canvas, start: complex, end: complex, side: complex) -> None:
    """A member's original length, laid off from its displaced far end."""
    ticks = (Stroke((point - 2.5 * side, point + 2.5 * side), 0.5, INK) for point in (start, end))
    canvas.add(Stroke((start, end), 0.5, dashed=True), *ticks)

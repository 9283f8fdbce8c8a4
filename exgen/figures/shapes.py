"""What a drawing is made of. Points are complex numbers, in typographic points, with y up."""

import cmath
import math
from collections.abc import Sequence
from dataclasses import dataclass
from functools import lru_cache
from typing import NamedTuple

from exgen.expressions.notation import Notation

INK, PAPER, GHOST, PALE = "#000", "#fff", "#999", "#d8d8d8"
# What is given to act, and what the solution finds.
LOAD, MOTION = "#a31515", "#0b4f9e"
LEADERS = 6
FONT_SIZE = 10.5
SCRIPT_SCALE = 0.72


class Box(NamedTuple):
    left: float
    bottom: float
    right: float
    top: float

    @staticmethod
    def around(points: Sequence[complex], by: float = 0) -> "Box":
        left = right = points[0].real
        bottom = top = points[0].imag
        for point in points:
            x, y = point.real, point.imag
            if x < left:
                left = x
            elif x > right:
                right = x
            if y < bottom:
                bottom = y
            elif y > top:
                top = y
        return Box(left - by, bottom - by, right + by, top + by)

    @staticmethod
    def enclosing(boxes: Sequence["Box"]) -> "Box":
        lefts, bottoms, rights, tops = zip(*boxes, strict=True)
        return Box(min(lefts), min(bottoms), max(rights), max(tops))

    @property
    def size(self) -> complex:
        return complex(self.right - self.left, self.top - self.bottom)

    @property
    def corners(self) -> tuple[complex, complex]:
        return complex(self.left, self.bottom), complex(self.right, self.top)

    def grown(self, by: float) -> "Box":
        return Box(self.left - by, self.bottom - by, self.right + by, self.top + by)

    def overlaps(self, other: "Box") -> bool:
        return (
            self.left < other.right and other.left < self.right and self.bottom < other.top and other.bottom < self.top
        )


class Stroke(NamedTuple):
    """A line through the points or, with a fill, a closed shape. Higher layers cover lower ones.

    `hatching` takes the points in pairs, as a row of parallel lines.
    """

    points: tuple[complex, ...]
    width: float = 0.8
    colour: str = INK
    fill: str | None = None
    dashed: bool = False
    layer: int = 2
    hatching: bool = False

    @property
    def box(self) -> Box:
        return Box.around(self.points, self.width / 2)

    def moved(self, by: complex) -> "Stroke":
        return Stroke(tuple([point + by for point in self.points]), *self[1:])


class Disc(NamedTuple):
    centre: complex
    radius: float
    fill: str = PAPER
    layer: int = 6
    colour: str = INK

    @property
    def box(self) -> Box:
        return Box.around((self.centre,), self.radius + 0.4)

    def moved(self, by: complex) -> "Disc":
        return Disc(self.centre + by, *self[1:])


class Label(NamedTuple):
    spans: Notation
    centre: complex = 0j
    ringed: bool = False
    colour: str = INK

    @property
    def half(self) -> complex:
        """Half the width and height."""
        return _half(self.spans, self.ringed)

    @property
    def box(self) -> Box:
        return Box.around((self.centre - self.half, self.centre + self.half))

    def moved(self, by: complex) -> "Label":
        return Label(self.spans, self.centre + by, self.ringed, self.colour)


@lru_cache(maxsize=4096)
def _half(spans: Notation, ringed: bool) -> complex:
    """Widths are those of a Times-like face, rounded up."""
    width = FONT_SIZE * sum(
        _width(letter) * (1 if span.level == "base" else SCRIPT_SCALE) for span in spans for letter in span.text
    )
    if ringed:
        return complex(max(6.5, width / 2 + 3.5), 6.5)
    return complex(width / 2 + 0.5, 5.2 if all(span.level == "base" for span in spans) else 6.8)


def _width(letter: str) -> float:
    if letter in " .,:;/|()ijlft'′·\u00a0\u2009":
        return 0.33
    if letter in "+−=×√":
        return 0.6
    if letter in "mwMW%" or ord(letter) > 0x2E7F:
        return 1.0 if ord(letter) > 0x2E7F else 0.86
    return 0.72 if letter.isupper() else 0.53


Shape = Stroke | Disc


@dataclass(frozen=True)
class Drawing:
    """`parameters` are those that its labels name, whose values the student must be given."""

    shapes: tuple[Shape, ...]
    labels: tuple[Label, ...]
    parameters: tuple[str, ...]
    box: Box

    def moved(self, by: complex) -> "Drawing":
        return Drawing(
            tuple([shape.moved(by) for shape in self.shapes]),
            tuple([label.moved(by) for label in self.labels]),
            self.parameters,
            Box.around([corner + by for corner in self.box.corners]),
        )


def unit(vector: complex) -> complex:
    return vector / abs(vector)


def dot(first: complex, second: complex) -> float:
    return first.real * second.real + first.imag * second.imag


def cross(first: complex, second: complex) -> float:
    return first.real * second.imag - first.imag * second.real


def upper_side(axis: complex) -> complex:
    """Of the two normals, the one that points up or, for an upright line, left."""
    normal = 1j * axis
    return normal if normal.imag - 0.01 * normal.real >= 0 else -normal


def freest(taken: Sequence[complex]) -> complex:
    """The middle of the widest opening between directions."""
    angles = sorted(map(cmath.phase, taken)) or [-math.pi / 4]
    openings = zip(angles, [*angles[1:], angles[0] + math.tau], strict=True)
    low, high = max(openings, key=lambda opening: round((opening[1] - opening[0]) * 1e6))
    return cmath.rect(1, (low + high) / 2)


def free_row(rows: list[list[tuple[float, float]]], low: float, high: float) -> int:
    """Enters a stretch in the first row that has room for it."""
    for index, row in enumerate(rows):
        if all(high <= start + 1e-6 or low >= end - 1e-6 for start, end in row):
            row.append((low, high))
            return index
    rows.append([(low, high)])
    return len(rows) - 1


def between(first: complex, second: complex) -> float:
    """The angle between two directions, from 0 to π."""
    return abs(cmath.phase(second / first))


def distance(point: complex, start: complex, end: complex) -> float:
    """From a point to a segment."""
    way = end - start
    seen = (point - start) / way
    return abs(point - start) if seen.real < 0 else abs(point - end) if seen.real > 1 else abs(seen.imag) * abs(way)


def collinear(points: Sequence[complex]) -> bool:
    ways = [point - points[0] for point in points]
    span = max(ways, key=abs)
    return not span or max([abs((way / span).imag) for way in ways]) <= 1e-9


def placed(origin: complex, direction: complex, *offsets: complex) -> tuple[complex, ...]:
    """Points given along (real) and to the left of (imaginary) a unit direction."""
    return tuple([origin + direction * offset for offset in offsets])


def arc(centre: complex, radius: float, start: complex, sweep: float) -> tuple[complex, ...]:
    steps = max(3, math.ceil(abs(sweep) * 8))
    return tuple([centre + start * cmath.rect(radius, sweep * step / steps) for step in range(steps + 1)])


def head(tip: complex, direction: complex, size: float, colour: str = INK, layer: int = 5) -> Stroke:
    back = direction * size
    return Stroke((tip, tip + back * (-1 + 0.27j), tip + back * (-1 - 0.27j)), 0.2, colour, colour, False, layer)


def arrow(tail: complex, tip: complex, width: float = 1.5, colour: str = LOAD, dashed: bool = False) -> list[Stroke]:
    direction, size = unit(tip - tail), min(2.5 + 4 * width, abs(tip - tail))
    return [
        Stroke((tail, tip - direction * size * 0.9), width, colour, dashed=dashed, layer=5),
        head(tip, direction, size, colour),
    ]


def ground(centre: complex, outward: complex, half_length: float) -> list[Stroke]:
    """A fixed surface, hatched on its outward side."""
    return [
        Stroke(placed(centre, outward, -1j * half_length, 1j * half_length), 1.1, layer=4),
        Stroke(placed(centre, outward, *_hatches(half_length)), 0.5, hatching=True),
    ]


@lru_cache(maxsize=64)
def _hatches(half_length: float) -> tuple[complex, ...]:
    count = round(2 * half_length / 4.5)
    feet = [1j * (-half_length + index * (2 * half_length - 5) / (count - 1)) for index in range(count)]
    return tuple(point for foot in feet for point in (foot, foot + 5 + 5j))

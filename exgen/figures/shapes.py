"""What a drawing is made of. Points are complex numbers, in typographic points, with y up."""

import cmath
import math
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise
from typing import NamedTuple

from exgen.expressions.notation import Notation

INK, PAPER, LOAD = "#000", "#fff", "#a31515"
FONT_SIZE = 10.5
SCRIPT_SCALE = 0.72


class Box(NamedTuple):
    left: float
    bottom: float
    right: float
    top: float

    @classmethod
    def around(cls, points: Iterable[complex]) -> "Box":
        listed = list(points)
        xs, ys = [point.real for point in listed], [point.imag for point in listed]
        return cls(min(xs), min(ys), max(xs), max(ys))

    @property
    def corners(self) -> tuple[complex, complex]:
        return complex(self.left, self.bottom), complex(self.right, self.top)

    def grown(self, by: float) -> "Box":
        return Box(self.left - by, self.bottom - by, self.right + by, self.top + by)

    def overlaps(self, other: "Box") -> bool:
        return (
            self.left < other.right and other.left < self.right and self.bottom < other.top and other.bottom < self.top
        )


@dataclass(frozen=True)
class Stroke:
    """A line through the points or, with a fill, a closed shape. Higher layers cover lower ones."""

    points: tuple[complex, ...]
    width: float = 0.8
    colour: str = INK
    fill: str | None = None
    dashed: bool = False
    layer: int = 2

    def segments(self) -> Iterator[tuple[complex, complex]]:
        return pairwise(self.points + self.points[:1] if self.fill else self.points)

    @cached_property
    def box(self) -> Box:
        return Box.around(self.points).grown(self.width / 2)


@dataclass(frozen=True)
class Disc:
    centre: complex
    radius: float
    fill: str = PAPER
    layer: int = 6

    @property
    def box(self) -> Box:
        return Box.around([self.centre]).grown(self.radius + 0.4)


@dataclass(frozen=True)
class Label:
    spans: Notation
    centre: complex = 0j
    ringed: bool = False
    colour: str = INK

    @property
    def half(self) -> complex:
        """Half the width and height. Widths are those of a Times-like face, rounded up."""
        width = FONT_SIZE * sum(
            _width(letter) * (1 if span.level == "base" else SCRIPT_SCALE)
            for span in self.spans
            for letter in span.text
        )
        if self.ringed:
            return complex(max(6.5, width / 2 + 3.5), 6.5)
        return complex(width / 2 + 0.5, 5.2 if all(span.level == "base" for span in self.spans) else 6.8)

    @property
    def box(self) -> Box:
        return Box.around([self.centre - self.half, self.centre + self.half])


def _width(letter: str) -> float:
    if letter in " .,:;/|()ijlft'\u00a0\u2009":
        return 0.33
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

    @property
    def box(self) -> Box:
        boxes = [shape.box for shape in self.shapes] + [label.box for label in self.labels]
        return Box.around(corner for box in boxes for corner in box.corners).grown(4)


def unit(vector: complex) -> complex:
    return vector / abs(vector)


def dot(first: complex, second: complex) -> float:
    return first.real * second.real + first.imag * second.imag


def cross(first: complex, second: complex) -> float:
    return first.real * second.imag - first.imag * second.real


def between(first: complex, second: complex) -> float:
    """The angle between two directions, from 0 to π."""
    return abs(cmath.phase(second / first))


def distance(point: complex, start: complex, end: complex) -> float:
    """From a point to a segment."""
    share = dot(point - start, end - start) / abs(end - start) ** 2
    return abs(point - start - min(max(share, 0), 1) * (end - start))


def collinear(points: Sequence[complex]) -> bool:
    span = max((point - points[0] for point in points), key=abs)
    return all(abs(cross(span, point - points[0])) <= 1e-9 * abs(span) ** 2 for point in points)


def placed(origin: complex, direction: complex, *offsets: complex) -> tuple[complex, ...]:
    """Points given along (real) and to the left of (imaginary) a unit direction."""
    return tuple(origin + direction * offset for offset in offsets)


def arc(centre: complex, radius: float, start: complex, sweep: float) -> tuple[complex, ...]:
    steps = max(3, math.ceil(abs(sweep) * 8))
    return tuple(centre + radius * start * cmath.rect(1, sweep * step / steps) for step in range(steps + 1))


def head(tip: complex, direction: complex, size: float, colour: str = INK, layer: int = 5) -> Stroke:
    barbs = placed(tip, direction, 0, size * (-1 + 0.27j), size * (-1 - 0.27j))
    return Stroke(barbs, 0.2, colour, fill=colour, layer=layer)


def arrow(tail: complex, tip: complex, width: float = 1.5, colour: str = LOAD, dashed: bool = False) -> list[Stroke]:
    direction, size = unit(tip - tail), min(2.5 + 4 * width, abs(tip - tail))
    return [
        Stroke((tail, tip - direction * size * 0.9), width, colour, dashed=dashed, layer=5),
        head(tip, direction, size, colour),
    ]


def ground(centre: complex, outward: complex, half_length: float) -> list[Stroke]:
    """A fixed surface, hatched on its outward side."""
    count = round(2 * half_length / 4.5)
    feet = [1j * (-half_length + index * (2 * half_length - 5) / (count - 1)) for index in range(count)]
    hatches = [Stroke(placed(centre, outward, foot, foot + 5 + 5j), 0.5) for foot in feet]
    return [Stroke(placed(centre, outward, -1j * half_length, 1j * half_length), 1.1, layer=4), *hatches]

"""A drawing in the making. Labels wait until every line is down, and then each takes its best free place."""

import cmath
import math
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, replace

from exgen.expressions.notation import Notation, notation
from exgen.expressions.tree import Expression, names_in
from exgen.figures.shapes import Box, Disc, Drawing, Label, Shape, Stroke, cross

CLEARANCE = 1.2
# A point, and the direction in which a label stands off from it.
Spot = tuple[complex, complex]


@dataclass(frozen=True)
class _Wish:
    label: Label
    spots: Sequence[Spot]
    rank: int
    leader: bool


@dataclass
class _Obstacles:
    """Lines with their half-width, and areas, each behind its bounds. An area without a shape fills its bounds."""

    segments: list[tuple[Box, complex, complex, float]]
    solids: list[tuple[Box, Stroke | None]]

    def within(self, box: Box) -> "_Obstacles":
        left, bottom, right, top = box
        return _Obstacles(
            [s for s in self.segments if (b := s[0])[0] < right and b[2] > left and b[1] < top and b[3] > bottom],
            [solid for solid in self.solids if box.overlaps(solid[0])],
        )

    def leave_free(self, box: Box) -> bool:
        near = self.within(box)
        covered = any(shape is None or _inside(box.corners[0], shape) for _, shape in near.solids)
        return not covered and not any(_cuts(start, end, box.grown(radius)) for _, start, end, radius in near.segments)


class Canvas:
    def __init__(self, decimal_mark: str) -> None:
        self.shapes: list[Shape] = []
        self._decimal_mark = decimal_mark
        self._parameters: list[str] = []
        self._wishes: list[_Wish] = []
        self._obstacles = _Obstacles([], [])

    def add(self, *shapes: Shape) -> None:
        self.shapes += shapes
        for shape in shapes:
            if isinstance(shape, Disc):
                self._obstacles.solids.append((shape.box, None))
                continue
            radius = shape.width / 2
            self._obstacles.segments += [(Box.around((a, b)).grown(radius), a, b, radius) for a, b in shape.segments()]
            # A label may stand on a rigid plate, which lies beneath all else.
            if shape.fill and shape.layer > 1:
                self._obstacles.solids.append((shape.box, shape))

    def typeset(self, expression: Expression) -> Notation:
        self._parameters += names_in(expression)
        return notation(expression, self._decimal_mark)

    def label(self, label: Label, spots: Sequence[Spot], rank: int = 1, *, leader: bool = False) -> None:
        """Earlier spots are preferred, and labels of lower rank choose first. A leader ties the label to its spot."""
        self._wishes.append(_Wish(label, spots, rank, leader))

    @property
    def box(self) -> Box:
        return Box.around(corner for shape in self.shapes for corner in shape.box.corners)

    def is_free(self, box: Box) -> bool:
        return self._obstacles.leave_free(box)

    def obstruction(self, start: complex, end: complex) -> float:
        """The share of a line that runs over something already drawn."""
        near = self._obstacles.within(Box.around([start, end]).grown(3))
        if not near.segments and not near.solids:
            return 0
        steps = max(1, round(abs(end - start) / 6))
        points = (start + (end - start) * (step + 0.5) / steps for step in range(steps))
        return sum(not near.leave_free(Box(p.real - 3, p.imag - 3, p.real + 3, p.imag + 3)) for p in points) / steps

    def place_labels(self) -> list[Label]:
        labels = []
        for wish in sorted(self._wishes, key=lambda wish: wish.rank):
            label, point, distance = next(
                option for option in _options(wish) if self.is_free(option[0].box.grown(CLEARANCE))
            )
            labels.append(label)
            self._obstacles.solids.append((label.box, None))
            if wish.leader or distance > 20:
                self.add(Stroke((point, _edge_towards(label, point)), 0.4, layer=6))
            if wish.leader:
                self.add(Disc(point, 0.6, "#000"))
        self._wishes = []
        return labels

    def finished(self, labels: Iterable[Label]) -> Drawing:
        return Drawing(tuple(self.shapes), tuple(labels), tuple(dict.fromkeys(self._parameters)))


def around(point: complex, preferred: complex, radius: float = 0) -> list[Spot]:
    """Sixteen directions, by their nearness to the preferred one."""
    turns = sorted(range(-7, 9), key=abs)
    directions = [preferred * cmath.rect(1, turn * math.pi / 8) for turn in turns]
    return [(point + radius * direction, direction) for direction in directions]


def _options(wish: _Wish) -> Iterator[tuple[Label, complex, float]]:
    """Ever farther from the spots, so there is always a free one in the end."""
    half = wish.label.half
    distance = 2.5
    while True:
        for point, direction in wish.spots:
            reach = abs(direction.real) * half.real + abs(direction.imag) * half.imag
            yield replace(wish.label, centre=point + direction * (distance + reach)), point, distance
        distance += max(2, distance / 5)


def _edge_towards(label: Label, point: complex) -> complex:
    way = point - label.centre
    half = label.half + (0 if label.ringed else 1 + 1j)
    return label.centre + way / max(abs(way.real) / half.real, abs(way.imag) / half.imag)


def _cuts(start: complex, end: complex, box: Box) -> bool:
    """For a segment whose bounds overlap the box: whether its line has corners of the box on both sides."""
    way, (low, high) = end - start, box.corners
    reach = abs(way.real) * (high - low).imag + abs(way.imag) * (high - low).real
    return abs(cross(way, low + high - 2 * start)) <= reach


def _inside(point: complex, convex: Stroke) -> bool:
    return len({cross(end - start, point - start) > 0 for start, end in convex.segments()}) == 1

"""A drawing in the making. Labels wait until every line is down, and then each takes its best free place."""

import cmath
import math
from collections.abc import Sequence
from functools import lru_cache
from typing import NamedTuple

from exgen.expressions.notation import Notation, notation
from exgen.expressions.tree import Expression, Operation, names_in
from exgen.figures.obstacles import Obstacles
from exgen.figures.shapes import INK, LEADERS, Box, Disc, Drawing, Label, Shape, Stroke
from exgen.units.quantity import Quantity, rounded

CLEARANCE = 1.2
_MARGIN = 4
_NEAREST = 2.5
# Beyond this a leader may pass behind other labels.
_FAR = 70
_TURNS = [cmath.rect(1, turn * math.pi / 8) for turn in sorted(range(-7, 9), key=abs)]
# A point, and the direction in which a label stands off from it.
Spot = tuple[complex, complex]


class _Wish(NamedTuple):
    rank: int
    label: Label
    spots: Sequence[Spot]
    leader: bool
    tether: float


class Canvas:
    def __init__(self, decimal_mark: str = ".") -> None:
        self.shapes: list[Shape] = []
        self._labels: list[Label] = []
        self._boxes: list[Box] = []
        self._decimal_mark = decimal_mark
        self._parameters: list[str] = []
        self._wishes: list[_Wish] = []
        self._obstacles = Obstacles()
        self._written = Obstacles()

    def add(self, *shapes: Shape) -> list[Box]:
        boxes = list(map(self._obstacles.add, shapes))
        self.shapes += shapes
        self._boxes += boxes
        return boxes

    def typeset(self, expression: Expression) -> Notation:
        spans, names = _typeset(expression, self._decimal_mark)
        self._parameters += names
        return spans

    def label(
        self, label: Label, spots: Sequence[Spot], rank: int = 1, *, leader: bool = False, tether: float = 20
    ) -> None:
        """Earlier spots are preferred, and labels of lower rank choose first.

        A leader ties the label to its spot, as it does any label that ends up farther from it than `tether`.
        """
        self._wishes.append(_Wish(rank, label, spots, leader, 0 if leader else tether))

    def make_room(self, label: Label, spot: Spot) -> list[Box]:
        """Keeps what is drawn around the figure away from a label's favourite place, if that is free."""
        half = label.half
        centre = spot[0] + spot[1] * (_NEAREST + abs(spot[1].real) * half.real + abs(spot[1].imag) * half.imag)
        box = Box.around((centre - half, centre + half), CLEARANCE)
        if not self.is_free(box):
            return []
        self._boxes.append(box.grown(-_MARGIN))
        return [box.grown(-1)]

    @property
    def box(self) -> Box:
        return Box.enclosing(self._boxes)

    def is_free(self, box: Box) -> bool:
        return self._obstacles.leave_free(*box)

    def obstruction(self, start: complex, end: complex) -> float:
        return self._obstacles.obstruction(start, end)

    def place_labels(self) -> None:
        for wish in sorted(self._wishes, key=lambda wish: wish.rank):
            _, wanted, _, leader, tether = wish
            half = wanted.half
            centre, point, distance = self._free_place(wish, half)
            box = Box(
                centre.real - half.real, centre.imag - half.imag, centre.real + half.real, centre.imag + half.imag
            )
            self._labels.append(Label(wanted.spans, centre, wanted.ringed, wanted.colour))
            self._boxes.append(box)
            self._obstacles.block(box)
            if distance > tether:
                way = _edge_towards(self._labels[-1], point) - point
                for low, high in self._written.clear_stretches(point, point + way, 1):
                    self.add(Stroke((point + way * low, point + way * high), 0.4, wanted.colour, layer=LEADERS))
            self._written.block(box)
            if leader:
                self.add(Disc(point, 0.6, INK))
        self._wishes = []

    def finished(self) -> Drawing:
        self.place_labels()
        parameters = tuple(dict.fromkeys(self._parameters))
        return Drawing(tuple(self.shapes), tuple(self._labels), parameters, self.box.grown(_MARGIN))

    def _free_place(self, wish: _Wish, half: complex) -> tuple[complex, complex, float]:
        """Ever farther from the spots, and in the end in any direction, so there is always a free place."""
        free, wide, high = self._obstacles.leave_free, half.real + CLEARANCE, half.imag + CLEARANCE
        distance, spots = _NEAREST, wish.spots
        while True:
            for point, way in spots:
                centre = point + way * (distance + abs(way.real) * half.real + abs(way.imag) * half.imag)
                x, y = centre.real, centre.imag
                if free(x - wide, y - high, x + wide, y + high) and (
                    not wish.tether < distance < _FAR or not self._written.obstruction(point, centre, 1)
                ):
                    return centre, point, distance
            distance += max(2, distance / 4)
            if distance > 24 and spots is wish.spots:
                spots = [*spots, *around(*spots[0])]


@lru_cache(maxsize=1024)
def _typeset(expression: Expression, decimal_mark: str) -> tuple[Notation, list[str]]:
    return notation(_shortened(expression), decimal_mark), names_in(expression)


def _shortened(expression: Expression) -> Expression:
    """To six digits, which is a hundred times finer than the tightest tolerance."""
    if isinstance(expression, Operation):
        return Operation(expression.operator, tuple(map(_shortened, expression.operands)))
    if isinstance(expression, Quantity):
        return Quantity(rounded(float(expression.number), 6), expression.unit)
    return expression


def around(point: complex, preferred: complex, radius: float = 0, count: int = 16) -> list[Spot]:
    """Up to sixteen directions, by their nearness to the preferred one."""
    return [(point + radius * (way := preferred * turn), way) for turn in _TURNS[:count]]


def beside(start: complex, end: complex, side: complex, offset: float = 0) -> list[Spot]:
    """Along a line, from its middle outward, on the given side before the other."""
    shares = (0.5, 0.35, 0.65, 0.2, 0.8)
    return [(start + (end - start) * share + way * offset, way) for way in (side, -side) for share in shares]


def arranged(drawings: Sequence[Drawing], width: float) -> Drawing:
    """In rows no wider than `width`, each centred."""
    if len(drawings) == 1:
        return drawings[0]
    rows: list[list[Drawing]] = [[]]
    for drawing in drawings:
        if rows[-1] and sum(other.box.size.real + 10 for other in rows[-1]) + drawing.box.size.real > width:
            rows.append([])
        rows[-1].append(drawing)
    moved, top = [], 0.0
    for row in rows:
        height = max(drawing.box.size.imag for drawing in row)
        left = -sum(drawing.box.size.real + 10 for drawing in row) / 2
        for drawing in row:
            size = drawing.box.size
            moved.append(drawing.moved(complex(left, top - (height + size.imag) / 2) - drawing.box.corners[0]))
            left += size.real + 10
        top -= height + 4
    return Drawing(
        tuple(shape for drawing in moved for shape in drawing.shapes),
        tuple(label for drawing in moved for label in drawing.labels),
        tuple(dict.fromkeys(name for drawing in moved for name in drawing.parameters)),
        Box.enclosing([drawing.box for drawing in moved]),
    )


def _edge_towards(label: Label, point: complex) -> complex:
    way, half = point - label.centre, label.half
    if label.ringed and half.real == half.imag:
        return label.centre + way * half.real / abs(way)
    half += 0 if label.ringed else 1 + 1j
    return label.centre + way / max(abs(way.real) / half.real, abs(way.imag) / half.imag)

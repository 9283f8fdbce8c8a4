"""What is in the way of a label or a line. Every test cuts the shapes to a strip and compares what is left along it."""

from collections.abc import Sequence

from exgen.figures.shapes import Box, Disc, Shape

# Bounds, then the outline and its half-width, and whether it is solid. One without an outline fills its bounds.
_Obstacle = tuple[float, float, float, float, Sequence[complex], float, bool]


class Obstacles:
    def __init__(self) -> None:
        self._all: list[_Obstacle] = []

    def add(self, shape: Shape) -> Box:
        if isinstance(shape, Disc):
            self.block(box := shape.box)
            return box
        points, width, _, fill, _, layer, hatching = shape
        if hatching:
            points = (points[0], points[1], points[-1], points[-2], points[0])
        elif fill:
            points += points[:1]
        left, bottom, right, top = box = Box.around(points, width / 2)
        # A label may stand on a rigid plate, which lies beneath all else.
        self._all.append((left, bottom, right, top, points, width / 2, hatching or (bool(fill) and layer > 1)))
        return box

    def block(self, box: Box) -> None:
        self._all.append((*box, (), 0, True))

    def leave_free(self, left: float, bottom: float, right: float, top: float) -> bool:
        for x0, y0, x1, y1, points, radius, solid in reversed(self._all):
            if x0 < right and x1 > left and y0 < top and y1 > bottom:
                if not points:
                    return False
                for low, high in _stretches(points, bottom - radius, top + radius, solid):
                    if low - radius < right and high + radius > left:
                        return False
        return True

    def obstruction(self, start: complex, end: complex, near: float = 3) -> float:
        """The share of a line that runs over or close to something."""
        return 1 - sum([high - low for low, high in self.clear_stretches(start, end, near)])

    def clear_stretches(self, start: complex, end: complex, near: float) -> list[tuple[float, float]]:
        """The parts of a line, in shares of its length, that keep farther than `near` from everything."""
        left, bottom, right, top = Box.around((start, end), near)
        length = abs(end - start)
        turn = (end - start).conjugate() / length
        covered = []
        for x0, y0, x1, y1, points, radius, solid in self._all:
            if x0 < right and x1 > left and y0 < top and y1 > bottom:
                outline = points or (
                    complex(x0, y0),
                    complex(x1, y0),
                    complex(x1, y1),
                    complex(x0, y1),
                    complex(x0, y0),
                )
                reach = radius + near
                seen = [(point - start) * turn for point in outline]
                covered += [(low - reach, high + reach) for low, high in _stretches(seen, -reach, reach, solid)]
        clear, reached = [], 0.0
        for low, high in sorted(covered):
            if reached < min(low, length):
                clear.append((reached / length, min(low / length, 1)))
            reached = max(reached, high)
        return [*clear, (reached / length, 1)] if reached < length else clear


def _stretches(points: Sequence[complex], bottom: float, top: float, solid: bool) -> list[tuple[float, float]]:
    """From where to where in x an outline runs between two levels. A solid one is taken to be convex."""
    found = []
    x1, y1 = points[0].real, points[0].imag
    for point in points[1:]:
        x0, y0, x1, y1 = x1, y1, point.real, point.imag
        if (y0 < top or y1 < top) and (y0 > bottom or y1 > bottom):
            slope = (x1 - x0) / (y1 - y0) if y1 != y0 else 0
            first = x0 + slope * (top - y0 if y0 > top else bottom - y0 if y0 < bottom else 0)
            last = x1 + slope * (top - y1 if y1 > top else bottom - y1 if y1 < bottom else 0)
            found.append((first, last) if first < last else (last, first))
    return [(min(found)[0], max([high for _, high in found]))] if solid and found else found

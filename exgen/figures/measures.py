"""Which dimensions to print: the author's, then the simplest ones that, with what is plain to see, fix every node."""

import cmath
from collections.abc import Iterable

from exgen.expressions.givens import Givens
from exgen.expressions.tree import Expression
from exgen.figures.facts import proportions
from exgen.figures.shapes import unit
from exgen.figures.survey import Axis, Edge, Measure, survey
from exgen.mechanics.figure_hints import WishedDimension
from exgen.mechanics.structure import Structure

Levels = dict[Axis, list[list[str]]]


def choose_measures(
    givens: Givens, structure: Structure[Expression], edges: tuple[Edge, ...], wishes: tuple[WishedDimension, ...] = ()
) -> tuple[list[Measure], Levels]:
    surveyed, points = survey(givens, structure, edges, wishes), proportions(givens, structure)
    known = _Knowledge(surveyed.levels)
    for names in surveyed.in_line:
        a, b, c = (points[name] for name in names)
        known.learn(zip(names, (1j * (c - b), 1j * (a - c), 1j * (b - a)), strict=True))

    def learn(measure: Measure) -> bool:
        start, end = measure.nodes
        way = unit(points[end] - points[start])
        direction = {"x": 1, "y": 1j, "length": way, "angle": 1j * way}[measure.kind]
        return known.learn(((start, -direction), (end, direction)))

    def order(measure: Measure) -> tuple[float, int]:
        way, kind = points[measure.nodes[1]] - points[measure.nodes[0]], measure.kind
        angle = abs(cmath.phase(way / measure.reference)) if kind == "angle" else 0
        size = abs(way.real if kind == "x" else way.imag if kind == "y" else way)
        return measure.naming.cost + round(angle * 1e6) / 1e8, round(size * 1e9)

    for measure in surveyed.wished:
        learn(measure)
    needed = [measure for measure in sorted(surveyed.candidates, key=order) if known.open and learn(measure)]
    return [*needed, *surveyed.wished], surveyed.levels


class _Knowledge:
    """Gaussian elimination on how each known measure changes as the levels move. The first levels are the origin."""

    def __init__(self, levels: Levels) -> None:
        self._x = {name: index for index, group in enumerate(levels["x"]) for name in group}
        self._y = {name: -index for index, group in enumerate(levels["y"]) for name in group}
        self._rows: dict[int, dict[int, float]] = {}
        self.open = len(levels["x"]) + len(levels["y"]) - 2

    def learn(self, gradient: Iterable[tuple[str, complex]]) -> bool:
        """Whether it was news."""
        row: dict[int, float] = {}
        size = 0.0
        for node, slope in gradient:
            size = max(size, abs(slope))
            for level, part in ((self._x[node], slope.real), (self._y[node], slope.imag)):
                if level and part:
                    row[level] = row.get(level, 0) + part
        for pivot, earlier in self._rows.items():
            if factor := row.get(pivot):
                for level, part in earlier.items():
                    row[level] = row.get(level, 0) - factor * part
        largest, pivot = max(((abs(part), level) for level, part in row.items()), default=(0, 0))
        if largest <= 1e-6 * size:
            return False
        self._rows[pivot] = {level: part / row[pivot] for level, part in row.items() if part}
        self.open -= 1
        return True

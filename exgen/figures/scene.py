"""A structure laid out on the page: what every part of the figure needs to know."""

import cmath
import copy
import math
from collections import defaultdict
from functools import cached_property
from itertools import pairwise

import numpy as np
from numpy.typing import NDArray

from exgen.expressions.givens import Givens
from exgen.expressions.naming import Namer
from exgen.expressions.tree import Expression, negated
from exgen.figures.canvas import Canvas
from exgen.figures.shapes import Box, Label, Shape, between, collinear, cross, unit, upper_side
from exgen.mechanics.structure import Components, Polar, RigidBody, Structure, values_of

WIDTH, HEIGHT = 230, 150
BODY_WIDTH = 10


class Scene:
    """`taken` holds the directions in which something leaves each node, and `reach` the boxes of its attachments.

    A `straight` structure is drawn as a solid bar between walls, any other as a pin-jointed frame.
    """

    def __init__(self, structure: Structure[Expression], givens: Givens, decimal_mark: str, size: float = 1) -> None:
        self.structure = structure
        self.givens = givens
        self.canvas = Canvas(decimal_mark)
        true = {node.name: complex(givens.value(node.x), givens.value(node.y)) for node in structure.nodes}
        self.straight = collinear(list(true.values())) and not structure.bodies
        self.outlines = {body.name: _outline(body, true, structure) for body in structure.bodies}
        self.edges = [member.nodes for member in structure.members]
        self.edges += [edge for edges, _ in self.outlines.values() for edge in edges]
        lengths = [abs(true[b] - true[a]) for a, b in self.edges]
        scale = size * _scale(list(true.values()), lengths, self.straight) if lengths else 1
        self.points = {name: (point - true[structure.nodes[0].name]) * scale for name, point in true.items()}
        self.taken = self._directions()
        self.reach: dict[str, list[Box]] = defaultdict(list)
        self.girth = dict.fromkeys(self.points, 2.5)
        self.girth |= {node: BODY_WIDTH / 2 + 0.8 for body in structure.bodies for node in body.nodes}

    @cached_property
    def namer(self) -> Namer:
        return Namer(self.givens, list(values_of(self.structure.nodes)))

    @cached_property
    def samples(self) -> dict[str, NDArray[np.complex128]]:
        return {n.name: self.namer.sample(n.x) + 1j * self.namer.sample(n.y) for n in self.structure.nodes}

    @cached_property
    def axis(self) -> complex:
        """Of a straight structure: to the right or, if it is upright, upward."""
        return -1j * upper_side(self.taken[self.edges[0][0]][0])

    def moved(self, points: dict[str, complex]) -> "Scene":
        """The same structure on the same canvas, with its nodes elsewhere."""
        scene = copy.copy(self)
        scene.points, scene.taken, scene.reach = points, self._directions(), defaultdict(list)
        scene.girth = dict(self.girth)
        return scene

    def lines(self, edges: list[tuple[str, str]]) -> list[tuple[str, str]]:
        """Edges that run on in a straight line, joined into one."""
        lines: list[tuple[str, str]] = []
        for edge in edges:
            for line in list(lines):
                if len(ends := sorted(set(line) ^ set(edge))) == 2 and collinear([self.points[n] for n in line + edge]):
                    lines.remove(line)
                    edge = ends[0], ends[1]
            lines.append(edge)
        return lines

    def _directions(self) -> dict[str, list[complex]]:
        taken: dict[str, list[complex]] = defaultdict(list)
        for start, end in self.edges:
            taken[start].append(unit(self.points[end] - self.points[start]))
            taken[end].append(-taken[start][-1])
        return taken

    def levels(self, axis: complex) -> list[list[str]]:
        """The nodes in order along an axis, grouped where they have the same coordinate in every variant."""
        along = {name: (sample / axis).real.tolist() for name, sample in self.samples.items()}
        size = max(abs(sample[0]) for sample in self.samples.values())
        groups: list[list[str]] = []
        for name in sorted(along, key=lambda name: round(along[name][0] / size, 9)):
            same = (group for group in groups if math.dist(along[name], along[group[0]]) <= 1e-9 * size)
            if group := next(same, None):
                group.append(name)
            else:
                groups.append([name])
        return groups

    def attach(self, node: str, direction: complex, *shapes: Shape) -> None:
        self.taken[node].append(direction)
        self.reach[node].append(Box.enclosing(self.canvas.add(*shapes)))

    def clearance(self, node: str, direction: complex) -> float:
        """The angle, in whole degrees, to the nearest thing that leaves the node."""
        return round(math.degrees(min((between(direction, other) for other in self.taken[node]), default=math.pi)))

    def label(self, expression: Expression, colour: str = "#000") -> Label:
        return Label(self.canvas.typeset(expression), colour=colour)

    def vector(self, vector: Components[Expression] | Polar[Expression]) -> complex:
        if isinstance(vector, Polar):
            return cmath.rect(self.givens.value(vector.size), self.givens.value(vector.angle))
        return complex(self.givens.value(vector.x), self.givens.value(vector.y))

    def size(self, expression: Expression) -> Expression:
        """An arrow shows the sense, so its label is the size."""
        return expression if self.givens.value(expression) >= 0 else negated(expression)


def _scale(points: list[complex], lengths: list[float], straight: bool) -> float:
    """To fit the usual frame, or up to 1.6 times that where the shortest edge needs the room."""
    low, high = Box.around(points).corners
    size = high - low
    fit = 1 / max(size.real / (WIDTH + 30 * straight), size.imag / (HEIGHT + 20 * straight))
    return min(max(fit, 46 / min(lengths)), 1.6 * fit)


def _outline(
    body: RigidBody, points: dict[str, complex], structure: Structure[Expression]
) -> tuple[list[tuple[str, str]], bool]:
    """The edges of a body, and whether they enclose a plate. One with at most two straight arms is a beam."""
    distinct = list({points[name]: name for name in body.nodes}.values())
    joined, tree = distinct[:1], []
    while len(joined) < len(distinct):
        pairs = ((a, b) for a in joined for b in distinct if b not in joined)
        tree.append(min(pairs, key=lambda pair: abs(points[pair[1]] - points[pair[0]])))
        joined.append(tree[-1][1])
    lines: list[tuple[complex, complex]] = []
    for start, end in tree:
        if not any(collinear([*line, points[start], points[end]]) for line in lines):
            lines.append((points[start], points[end]))
    loaded = [
        [points[node] for node in load.nodes] for load in structure.line_loads if set(load.nodes) <= set(body.nodes)
    ]
    if len(lines) <= 2 and all(any(collinear([*line, *ends]) for line in lines) for ends in loaded):
        return tree, False
    ordered = sorted(distinct, key=lambda name: (points[name].real, points[name].imag))
    return [edge for names in (ordered, ordered[::-1]) for edge in pairwise(_half_hull(names, points))], True


def _half_hull(names: list[str], points: dict[str, complex]) -> list[str]:
    hull: list[str] = []
    for name in names:
        while len(hull) > 1 and cross(points[hull[-1]] - points[hull[-2]], points[name] - points[hull[-2]]) < -1e-12:
            hull.pop()
        hull.append(name)
    return hull

"""A structure laid out on the page: what every part of the figure needs to know."""

import cmath
import copy
import math
from collections import defaultdict
from collections.abc import Callable, Hashable, Mapping
from functools import cached_property
from itertools import pairwise

from exgen.expressions.givens import Givens
from exgen.expressions.tree import Expression, negated
from exgen.figures.canvas import Canvas
from exgen.figures.facts import Facts, Same, proportions, sign
from exgen.figures.shapes import INK, Box, Drawing, Label, Shape, collinear, cross, unit, upper_side
from exgen.mechanics.figure_hints import NO_HINTS, Hints
from exgen.mechanics.structure import Components, Polar, RigidBody, Structure

WIDTH, HEIGHT = 230, 150
BODY_WIDTH = 10
Vector = Components[Expression] | Polar[Expression]


class Scene:
    """`taken` holds the directions in which something leaves each node, and `reach` the boxes of its attachments.
    `grounds` holds the direction and the depth of its supports and stops.

    A `straight` structure is drawn as a solid bar between walls, any other as a pin-jointed frame.
    """

    def __init__(
        self,
        structure: Structure[Expression],
        facts: Facts,
        decimal_mark: str,
        size: float = 1,
        hints: Hints = NO_HINTS,
    ) -> None:
        self.structure, self.facts, self.hints = structure, facts, hints
        self.canvas = Canvas(decimal_mark)
        shape = facts.ask(proportions, structure)
        self.straight = is_straight(structure, shape)
        self.outlines = {body.name: outline(body, shape, structure) for body in structure.bodies}
        self.edges = tuple(member.nodes for member in structure.members)
        self.edges += tuple(edge for edges, _ in self.outlines.values() for edge in edges)
        lengths = [abs(shape[b] - shape[a]) for a, b in self.edges]
        scale = size * hints.size * _scale(list(shape.values()), lengths, self.straight) if lengths else 1
        self.points = {name: point * scale for name, point in shape.items()}
        self.taken = self._directions()
        self.reach: dict[str, list[Box]] = defaultdict(list)
        self.grounds: dict[str, list[tuple[complex, float]]] = defaultdict(list)
        self.girth = dict.fromkeys(self.points, 2.5)
        self.girth |= {node: BODY_WIDTH / 2 + 0.8 for body in structure.bodies for node in body.nodes}

    @cached_property
    def axis(self) -> complex:
        return axis_of(self.points)

    def moved(self, points: dict[str, complex]) -> "Scene":
        """The same structure on the same canvas, with its nodes elsewhere."""
        scene = copy.copy(self)
        scene.points, scene.taken, scene.girth = points, self._directions(), dict(self.girth)
        scene.reach, scene.grounds = defaultdict(list), defaultdict(list)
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

    def attach(self, node: str, direction: complex, *shapes: Shape) -> None:
        self.taken[node].append(direction)
        self.reach[node].append(Box.enclosing(self.canvas.add(*shapes)))

    def clearance(self, node: str, direction: complex) -> float:
        """The angle, in whole degrees, to the nearest thing that leaves the node."""
        angles = [abs(cmath.phase(other / direction)) for other in self.taken[node]]
        return round(math.degrees(min(angles))) if angles else 180

    def label(self, expression: Expression, colour: str = INK) -> Label:
        return Label(self.canvas.typeset(expression), 0j, False, colour)

    def sign(self, expression: Expression) -> int:
        return self.facts.ask(sign, expression)

    def size(self, expression: Expression) -> Expression:
        """An arrow shows the sense, so its label is the size."""
        return expression if self.sign(expression) >= 0 else negated(expression)


def drawn_once(
    structure: Structure[Expression], givens: Givens, key: Hashable, draw: Callable[[Facts], Drawing]
) -> Drawing:
    """Shared by all variants of these proportions and this key, unless the figure finds that they differ."""
    facts = Facts(givens)
    return facts.shared((Same(structure), *facts.ask(proportions, structure).values(), key), lambda: draw(facts))


def is_straight(structure: Structure[Expression], points: Mapping[str, complex]) -> bool:
    return not structure.bodies and collinear(list(points.values()))


def axis_of(points: Mapping[str, complex]) -> complex:
    """Of a straight structure: to the right or, if it is upright, upward."""
    first, *others = points.values()
    return -1j * upper_side(unit(max([point - first for point in others], key=abs)))


def heading(givens: Givens, vector: Vector) -> complex:
    if isinstance(vector, Polar):
        return cmath.rect(sign(givens, vector.size), givens.value(vector.angle))
    return unit(complex(givens.value(vector.x), givens.value(vector.y)))


def _scale(points: list[complex], lengths: list[float], straight: bool) -> float:
    """To fit the usual frame, or up to 1.6 times that where the shortest edge or the number of edges needs the room."""
    low, high = Box.around(points).corners
    size = high - low
    fit = 1 / max(size.real / (WIDTH + 30 * straight), size.imag / (HEIGHT + 20 * straight))
    return min(max(fit, 46 / min(lengths), fit * math.sqrt(len(lengths) / 8)), 1.6 * fit)


def outline(
    body: RigidBody, points: dict[str, complex], structure: Structure[Expression]
) -> tuple[list[tuple[str, str]], bool]:
    """The edges of a body, and whether they enclose a plate. One with at most two straight arms is a beam."""
    distinct = list({points[name]: name for name in body.nodes}.values())
    joined, tree = distinct[:1], []
    while len(joined) < len(distinct):
        pairs = ((a, b) for a in joined for b in distinct if b not in joined)
        tree.append(min(pairs, key=lambda pair: round(abs(points[pair[1]] - points[pair[0]]) * 1e9)))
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

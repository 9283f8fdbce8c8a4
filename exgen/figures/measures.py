"""Which dimensions to print: the simplest ones that, with what is plain to see, fix every node."""

from collections.abc import Iterator
from dataclasses import dataclass
from itertools import combinations
from typing import Literal

import numpy as np
from numpy.typing import NDArray

from exgen.expressions.naming import Namer, Naming
from exgen.expressions.tree import Expression
from exgen.figures.scene import Scene
from exgen.figures.shapes import collinear, dot, unit
from exgen.mechanics.structure import Structure
from exgen.units.dimensions import ANGLE, LENGTH

# How a measure changes as each node moves.
Gradient = dict[str, complex]
Kind = Literal["x", "y", "length", "angle"]


@dataclass(frozen=True)
class Measure:
    """A distance between two nodes, or the angle at the first from `reference` to the second."""

    kind: Kind
    nodes: tuple[str, str]
    naming: Naming
    reference: complex = 0j


def choose_measures(scene: Scene) -> list[Measure]:
    structure, namer, edges, samples = scene.structure, scene.namer, scene.edges, scene.samples
    points = {name: complex(sample[0]) for name, sample in samples.items()}
    known = _Knowledge(list(points))
    for gradient in _plain_to_see(scene, points):
        known.learn(gradient)

    candidates = [*_offsets(scene)]
    for ends in edges:
        way = samples[ends[1]] - samples[ends[0]]
        if min(abs(way[0].real), abs(way[0].imag)) > 1e-9 * abs(way[0]):
            candidates += _slanted(ends, way, namer, structure)
        elif (naming := namer.simple(np.abs(way), LENGTH)) and np.allclose(np.angle(way / way[0]), 0, atol=1e-9):
            kind: Kind = "x" if abs(way[0].real) > abs(way[0].imag) else "y"
            candidates.append(Measure(kind, ends, Naming(naming.expression, naming.cost - 0.1)))

    def order(measure: Measure) -> tuple[float, float]:
        way = points[measure.nodes[1]] - points[measure.nodes[0]]
        return measure.naming.cost, round(abs({"x": way.real, "y": way.imag}.get(measure.kind, way)), 9)

    return [measure for measure in sorted(candidates, key=order) if known.learn(_gradient(measure, points))]


class _Knowledge:
    """The span of the gradients of all that the reader knows."""

    def __init__(self, nodes: list[str]) -> None:
        self._nodes = nodes
        self._basis = np.zeros((0, 2 * len(nodes)))

    def learn(self, gradient: Gradient) -> bool:
        """Whether it was news."""
        if len(self._basis) == 2 * len(self._nodes):
            return False
        row = np.array([gradient.get(node, 0j) for node in self._nodes], dtype=complex).view(np.float64)
        row = row / np.linalg.norm(row)
        row = row - self._basis.T @ (self._basis @ row)
        if (size := np.linalg.norm(row)) < 1e-6:
            return False
        self._basis = np.vstack([self._basis, row / size])
        return True


def _plain_to_see(scene: Scene, points: dict[str, complex]) -> Iterator[Gradient]:
    """Nodes level with or above each other, and edges that run on in a straight line. The origin is anywhere.

    What holds only by the luck of this draw does not count: two lengths that happen to be equal are both given.
    """
    for axis in (1, 1j):
        yield {next(iter(points)): axis}
        for first, *others in scene.levels(axis):
            yield from ({first: -axis, other: axis} for other in others)
    for one, other in combinations(map(set, scene.edges), 2):
        names = sorted(one | other)
        if len(names) == 3 and all(map(collinear, zip(*(scene.samples[name].tolist() for name in names), strict=True))):
            a, b, c = (points[name] for name in names)
            yield dict(zip(names, (1j * (c - b), 1j * (a - c), 1j * (b - a)), strict=True))


def _offsets(scene: Scene) -> Iterator[Measure]:
    nodes = {node.name: node for node in scene.structure.nodes}
    axes: tuple[tuple[Kind, complex], ...] = (("x", 1), ("y", 1j))
    for kind, axis in axes:
        names = [group[0] for group in scene.levels(axis)]
        for (i, low), (j, high) in combinations(enumerate(names), 2):
            if (j - i <= 4 or i == 0) and dot(scene.points[high] - scene.points[low], axis) > 1e-6:
                naming = scene.namer.difference(getattr(nodes[high], kind), getattr(nodes[low], kind), LENGTH)
                yield Measure(kind, (low, high), naming)


def _slanted(
    ends: tuple[str, str], way: NDArray[np.complex128], namer: Namer, structure: Structure[Expression]
) -> Iterator[Measure]:
    if naming := namer.simple(np.abs(way), LENGTH):
        yield Measure("length", ends, Naming(naming.expression, naming.cost + 0.3))
    # An angle reads best at a free joint.
    if ends[0] in structure.grounded and ends[1] not in structure.grounded:
        ends, way = (ends[1], ends[0]), -way
    for reference in (complex(np.sign(way[0].real)), 1j * np.sign(way[0].imag)):
        angle = np.abs(np.angle(way / reference))
        if naming := namer.simple(angle, ANGLE):
            yield Measure(
                "angle", ends, Naming(naming.expression, naming.cost + 0.1 + angle[0] / 100), complex(reference)
            )


def _gradient(measure: Measure, points: dict[str, complex]) -> Gradient:
    start, end = measure.nodes
    way = points[end] - points[start]
    direction = {"x": 1, "y": 1j, "length": unit(way), "angle": 1j * unit(way)}[measure.kind]
    return {start: -direction, end: direction}

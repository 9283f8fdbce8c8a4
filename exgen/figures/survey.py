"""What could be said of a structure's geometry: which nodes are level or in line, and every measure that has a name.

Naming is slow, and comes out the same for all variants whose nodes lie in the same order.
"""

from collections.abc import Hashable, Iterator, Mapping
from dataclasses import dataclass
from decimal import Decimal
from functools import lru_cache
from itertools import combinations
from math import dist
from typing import Literal

import numpy as np

from exgen.expressions.givens import Givens
from exgen.expressions.naming import Namer, Naming
from exgen.expressions.tree import Expression, Operation, names_in
from exgen.figures.facts import Same, proportions
from exgen.figures.shapes import collinear
from exgen.mechanics.figure_hints import WishedDimension
from exgen.mechanics.structure import Structure, values_of
from exgen.units.dimensions import ANGLE, LENGTH
from exgen.units.quantity import Quantity

Kind = Literal["x", "y", "length", "angle"]
Axis = Literal["x", "y"]
Edge = tuple[str, str]
AXES: dict[Axis, complex] = {"x": 1, "y": 1j}
# With any other operation, a formula may take another branch while the nodes keep their order.
_UNBRANCHED = {"+", "-", "*", "/", "neg", "sin", "cos", "tan"}


@dataclass(frozen=True)
class Measure:
    """A distance between two nodes, or the angle at the first from `reference` to the second."""

    kind: Kind
    nodes: Edge
    naming: Naming
    reference: complex = 0j


@dataclass(frozen=True)
class Survey:
    """`levels` holds the nodes in order along each axis, grouped where they have the same coordinate in every variant.

    What holds only by the luck of a draw does not count: two lengths that happen to be equal are both given.
    """

    levels: dict[Axis, list[list[str]]]
    in_line: tuple[tuple[str, ...], ...]
    wished: tuple[Measure, ...]
    candidates: tuple[Measure, ...]


def survey(
    givens: Givens, structure: Structure[Expression], edges: tuple[Edge, ...], wishes: tuple[WishedDimension, ...]
) -> Survey:
    points = proportions(givens, structure)
    ranks = {axis: _ranks(points, way) for axis, way in AXES.items()}
    order = tuple(tuple(rank.values()) for rank in ranks.values())
    stored = _surveys((Same(structure), edges, wishes, order, _parameters(givens, structure)))
    if not stored:
        stored.append(_Surveyor(givens, structure, ranks).survey(edges, wishes))
    return stored[0]


@lru_cache(maxsize=512)
def _surveys(key: Hashable) -> list[Survey]:
    return []


def _ranks(points: Mapping[str, complex], axis: complex) -> dict[str, int]:
    along = {name: round((point / axis).real * 1e9) for name, point in points.items()}
    order = {value: rank for rank, value in enumerate(sorted(set(along.values())))}
    return {name: order[value] for name, value in along.items()}


def _parameters(givens: Givens, structure: Structure[Expression]) -> Hashable:
    """What naming depends on: of a length only its sign and unit, unless a formula branches."""
    names, branches = _written(Same(structure))
    definitions = {name: givens.definitions[name] for name in names}
    if not all(isinstance(value, Quantity) for value in definitions.values()):
        definitions = {name: givens.definitions[name] for name in givens.needed_for(*values_of(structure.nodes))}
        branches = branches or any(map(_branches, definitions.values()))
    return givens.customary, *(
        (
            name,
            value.unit.text,
            value.number.compare(0) if value.unit.dimension == LENGTH and not branches else value.si,
        )
        if isinstance(value, Quantity)
        else (name, value)
        for name, value in definitions.items()
    )


@lru_cache(maxsize=256)
def _written(structure: Same[Structure[Expression]]) -> tuple[list[str], bool]:
    geometry = list(values_of(structure.it.nodes))
    return names_in(*geometry), any(map(_branches, geometry))


def _branches(expression: Expression) -> bool:
    return isinstance(expression, Operation) and (
        expression.operator not in _UNBRANCHED or any(map(_branches, expression.operands))
    )


class _Surveyor:
    def __init__(self, givens: Givens, structure: Structure[Expression], ranks: dict[Axis, dict[str, int]]) -> None:
        self.structure, self.ranks = structure, ranks
        self.nodes = {node.name: node for node in structure.nodes}
        self.namer = namer = Namer(givens, list(values_of(structure.nodes)))
        self.samples = {node.name: namer.sample(node.x) + 1j * namer.sample(node.y) for node in structure.nodes}

    def survey(self, edges: tuple[Edge, ...], wishes: tuple[WishedDimension, ...]) -> Survey:
        levels = {axis: self.levels(axis) for axis in AXES}
        candidates = [
            measure
            for axis, groups in levels.items()
            for (i, low), (j, high) in combinations(enumerate(groups), 2)
            if (j - i <= 4 or i == 0) and (measure := self.offset(axis, (low[0], high[0])))
        ]
        candidates += [measure for edge in edges for measure in self.along(edge)]
        wished = (self.wished(wish) for wish in dict.fromkeys(wishes) if self.nodes.keys() >= set(wish.nodes))
        return Survey(levels, tuple(self.in_line(edges)), tuple(filter(None, wished)), tuple(candidates))

    def levels(self, axis: Axis) -> list[list[str]]:
        along = {name: (sample / AXES[axis]).real.tolist() for name, sample in self.samples.items()}
        size = max(abs(sample[0]) for sample in self.samples.values())
        groups: list[list[str]] = []
        for name in sorted(along, key=self.ranks[axis].__getitem__):
            if group := next((group for group in groups if dist(along[name], along[group[0]]) <= 1e-9 * size), None):
                group.append(name)
            else:
                groups.append([name])
        return groups

    def in_line(self, edges: tuple[Edge, ...]) -> Iterator[tuple[str, ...]]:
        """Slanted edges that run on in a straight line."""
        samples = {name: sample.tolist() for name, sample in self.samples.items()}
        for one, other in combinations(edges, 2):
            names = sorted({*one, *other})
            if len(names) == 3 and all(map(collinear, zip(*(samples[name] for name in names), strict=True))):
                yield tuple(names)

    def apart(self, ends: Edge) -> list[Axis]:
        return [axis for axis, rank in self.ranks.items() if rank[ends[0]] != rank[ends[1]]]

    def offset(self, axis: Axis, ends: Edge) -> Measure | None:
        if axis not in self.apart(ends):
            return None
        low, high = sorted(ends, key=self.ranks[axis].__getitem__)
        naming = self.namer.difference(getattr(self.nodes[high], axis), getattr(self.nodes[low], axis), LENGTH)
        return Measure(axis, (low, high), naming)

    def along(self, ends: Edge) -> Iterator[Measure]:
        way, apart = self.samples[ends[1]] - self.samples[ends[0]], self.apart(ends)
        length = self.namer.simple(np.abs(way), LENGTH)
        if len(apart) < 2:
            if length and apart and np.abs(np.angle(way / way[0])).max() <= 1e-9:
                yield Measure(apart[0], ends, Naming(length.expression, length.cost - 0.1))
            return
        if length:
            yield Measure("length", ends, Naming(length.expression, length.cost + 0.3))
        # An angle reads best at a free joint.
        if ends[0] in self.structure.grounded and ends[1] not in self.structure.grounded:
            ends, way = (ends[1], ends[0]), -way
        for reference in (complex(np.sign(way[0].real)), complex(0, np.sign(way[0].imag))):
            if naming := self.namer.simple(np.abs(np.angle(way / reference)), ANGLE):
                yield Measure("angle", ends, Naming(naming.expression, naming.cost + 0.1), reference)

    def wished(self, wish: WishedDimension) -> Measure | None:
        """None where this variant has nothing to measure."""
        ends, apart = wish.nodes, self.apart(wish.nodes)
        if wish.along != "line":
            return self.offset(wish.along, ends)
        sides = [measure for axis in apart if (measure := self.offset(axis, ends))]
        if len(sides) < 2:
            return next(iter(sides), None)
        squares = tuple(Operation("^", (side.naming.expression, Quantity(Decimal(2)))) for side in sides)
        simple = self.namer.simple(np.abs(self.samples[ends[1]] - self.samples[ends[0]]), LENGTH)
        return Measure("length", ends, simple or Naming(Operation("sqrt", (Operation("+", squares),)), 0))

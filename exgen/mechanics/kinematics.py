"""How a structure can move.

The coordinates are ux and uy of every node, then each rigid body's rotation times its radius, so that all are lengths.
Supports and rigid bodies are eliminated exactly, with no penalty stiffness.
"""

from dataclasses import dataclass

import numpy as np

from exgen.mechanics.arrays import SINGULAR, Factors, Flags, Floats, columns, largest, times
from exgen.mechanics.structure import Components, Polar, Structure


def components(vector: Components[Floats] | Polar[Floats]) -> Floats:
    """Shape: (variants, 2)."""
    if isinstance(vector, Components):
        return np.stack([vector.x, vector.y], axis=1)
    return np.stack([vector.size * np.cos(vector.angle), vector.size * np.sin(vector.angle)], axis=1)


def _norm(vectors: Floats) -> Floats:
    norm: Floats = np.hypot(vectors[..., 0], vectors[..., 1])
    return norm


class Geometry:
    """Where things are, and rows that measure displacements along directions."""

    def __init__(self, structure: Structure[Floats]) -> None:
        self.count = len(structure.nodes[0].x)
        self.points = {node.name: columns([node.x, node.y], self.count) for node in structure.nodes}
        self.slots = {node.name: slice(2 * index, 2 * index + 2) for index, node in enumerate(structure.nodes)}
        self.turns = {body.name: 2 * len(structure.nodes) + index for index, body in enumerate(structure.bodies)}
        self.size = 2 * len(self.slots) + len(self.turns)
        self.radii = {body.name: self._radius(body.nodes) for body in structure.bodies}

    @property
    def coordinates(self) -> dict[str, int]:
        """The index of each coordinate, by the name of its result."""
        moves = {f"u{axis}.{node}": slot.start + i for node, slot in self.slots.items() for i, axis in enumerate("xy")}
        return moves | {f"rotation.{body}": turn for body, turn in self.turns.items()}

    def _radius(self, nodes: tuple[str, ...]) -> Floats:
        points = np.stack([self.points[node] for node in nodes], axis=1)
        return largest(_norm(points - points.mean(axis=1, keepdims=True)))

    def length(self, nodes: tuple[str, str]) -> Floats:
        return _norm(self.points[nodes[1]] - self.points[nodes[0]])

    def axis(self, nodes: tuple[str, str]) -> Floats:
        return (self.points[nodes[1]] - self.points[nodes[0]]) / self.length(nodes)[:, None]

    def along(self, node: str, direction: Floats) -> Floats:
        row = np.zeros((self.count, self.size))
        row[:, self.slots[node]] = direction
        return row

    def apart(self, nodes: tuple[str, str], direction: Floats) -> Floats:
        row = self.along(nodes[1], direction)
        row[:, self.slots[nodes[0]]] -= direction
        return row

    def matrix(self, rows: list[Floats]) -> Floats:
        return np.stack(rows, axis=1) if rows else np.zeros((self.count, 0, self.size))


@dataclass(frozen=True)
class Kinematics:
    """The constraints allow the displacements `imposed + freedom · x`, for any x.

    `elongations` and `approaches` turn displacements into each member's elongation and each stop's travel.
    `held` marks the coordinates that a support fixes outright; the rows of `rigidity` and `rollers` tie the rest.
    """

    elongations: Floats
    approaches: Floats
    held: Flags
    rigidity: Floats
    rollers: Floats
    imposed: Floats
    freedom: Floats
    contradictory: Flags


def kinematics(structure: Structure[Floats], geometry: Geometry) -> Kinematics:
    settled = np.zeros((geometry.count, geometry.size))
    for settlement in structure.settlements:
        settled[:, geometry.slots[settlement.node]] += components(settlement.shift)
    held = np.zeros(geometry.size, dtype=bool)
    for support in structure.supports:
        held[geometry.slots[support.node]] = support.kind in ("pin", "x"), support.kind in ("pin", "y")
    rigidity, rollers = _rigidity(structure, geometry), _rollers(structure, geometry)

    ties = np.concatenate([rigidity, rollers], axis=1)
    imposed = settled * held
    wanted = np.concatenate([np.zeros(rigidity.shape[:2]), times(rollers, settled)], axis=1)
    loose = Factors.of(ties[:, :, ~held])
    imposed[:, ~held] = loose.solve(wanted - times(ties, imposed))
    freedom = np.zeros((geometry.count, geometry.size, int((~held).sum())))
    freedom[:, ~held] = loose.null_projector()

    directions = [components(stop.direction) for stop in structure.stops]
    return Kinematics(
        elongations=geometry.matrix([geometry.apart(m.nodes, geometry.axis(m.nodes)) for m in structure.members]),
        approaches=geometry.matrix(
            [geometry.along(s.node, d / _norm(d)[:, None]) for s, d in zip(structure.stops, directions, strict=True)]
        ),
        held=held,
        rigidity=rigidity,
        rollers=rollers,
        imposed=imposed,
        freedom=freedom,
        contradictory=largest(times(ties, imposed) - wanted) > 10 * SINGULAR * largest(settled),
    )


def _rigidity(structure: Structure[Floats], geometry: Geometry) -> Floats:
    """Each node of a body moves as its first node does, plus the rotation times the lever arm."""
    rows = []
    for body in structure.bodies:
        first, *others = body.nodes
        for node in others:
            arm = (geometry.points[node] - geometry.points[first]) / geometry.radii[body.name][:, None]
            for direction, lever in zip(np.eye(2), (-arm[:, 1], arm[:, 0]), strict=True):
                row = geometry.apart((first, node), direction)
                row[:, geometry.turns[body.name]] = -lever
                rows.append(row)
    return geometry.matrix(rows)


def _rollers(structure: Structure[Floats], geometry: Geometry) -> Floats:
    return geometry.matrix(
        [
            geometry.along(support.node, columns([-np.sin(support.slope), np.cos(support.slope)], geometry.count))
            for support in structure.supports
            if support.slope is not None
        ]
    )

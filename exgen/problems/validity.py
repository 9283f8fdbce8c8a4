"""Values that no structure can have."""

from collections.abc import Iterator
from dataclasses import dataclass
from itertools import combinations
from typing import Any

import numpy as np

from exgen.errors import ExgenError
from exgen.mechanics.arrays import Flags, Floats, columns, largest
from exgen.mechanics.kinematics import components
from exgen.mechanics.structure import Bar, Structure, values_of

# Beyond these sizes in SI units, products of values overflow or vanish.
_SMALLEST, _LARGEST = 1e-30, 1e30


@dataclass(frozen=True)
class Flaw:
    variants: Flags
    error: ExgenError


def flaws(structure: Structure[Floats]) -> list[Flaw]:
    with np.errstate(all="ignore"):
        checks = [*_incalculable(structure), *_members(structure), *_bodies_and_stops(structure)]
    return [Flaw(~good, ExgenError(cause, fix, place=place)) for good, place, cause, fix in checks if not good.all()]


Check = tuple[Flags, str, str, str]


def _incalculable(structure: Structure[Floats]) -> Iterator[Check]:
    pieces: list[tuple[str, Any]] = [
        *((f"[nodes] {node.name}", node) for node in structure.nodes),
        *((f"[supports] {support.node}", support) for support in structure.supports),
        *((f"[bars.{bar.name}]", bar) for bar in structure.bars),
        *((f"[springs.{spring.name}]", spring) for spring in structure.springs),
        *((f"[loads] {load.node}", load) for load in structure.loads),
        *((f"[moments] {moment.body}", moment) for moment in structure.moments),
        *((f"[distributed.{line.name}]", line) for line in structure.line_loads),
        *((f"[settlements] {settlement.node}", settlement) for settlement in structure.settlements),
        *((f"[stops.{stop.name}]", stop) for stop in structure.stops),
    ]
    for place, piece in pieces:
        for value in values_of(piece):
            yield (
                np.abs(value) <= _LARGEST,
                place,
                "a value cannot be calculated",
                "Look for a division by zero, a huge power or a negative number under a root.",
            )


def _members(structure: Structure[Floats]) -> Iterator[Check]:
    for member in structure.members:
        table = f"[{'bars' if isinstance(member, Bar) else 'springs'}.{member.name}]"
        for key, what in _POSITIVE.items():
            if (value := getattr(member, key, None)) is not None:
                yield value > _SMALLEST, f"{table} {key}", f"{what} must be positive", "Make it greater than zero."
        length = _distance(structure, *member.nodes)
        first, second = member.nodes
        yield length > _tiny(structure), f"{table} nodes", f"{first} and {second} are at the same place", "Move one."
        if member.misfit is not None:
            yield (
                member.misfit > -length,
                f"{table} misfit",
                "the misfit leaves the member no length",
                "Check its unit: it is the unstressed length minus the distance between the nodes.",
            )


_POSITIVE = {
    "E": "the modulus",
    "A": "the area",
    "k": "the stiffness",
    "allowable_tension": "an allowable stress",
    "allowable_compression": "an allowable stress",
}


def _bodies_and_stops(structure: Structure[Floats]) -> Iterator[Check]:
    for body in structure.bodies:
        size = np.max([_distance(structure, *ends) for ends in combinations(body.nodes, 2)], axis=0)
        yield size > _tiny(structure), f"[rigid.{body.name}] nodes", "all its nodes are at the same place", "Move one."
    for stop in structure.stops:
        yield (
            largest(components(stop.direction)) > _SMALLEST,
            f"[stops.{stop.name}] direction",
            "the direction is zero",
            "Write [1, 0] for a stop to the right, or [0, -1] for one below.",
        )
        yield (
            stop.gap >= 0,
            f"[stops.{stop.name}] gap",
            "the gap is negative",
            "Make it zero or more; for a forced fit, give a bar a misfit.",
        )


def _distance(structure: Structure[Floats], first: str, second: str) -> Floats:
    start, end = (next(node for node in structure.nodes if node.name == name) for name in (first, second))
    distance: Floats = np.hypot(end.x - start.x, end.y - start.y)
    return distance


def _tiny(structure: Structure[Floats]) -> Floats:
    coordinates = columns(list(values_of(structure.nodes)), len(structure.nodes[0].x))
    return 1e-9 * largest(coordinates) + _SMALLEST

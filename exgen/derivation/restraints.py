"""What holds the joints and bodies: supports, closed stops and hinges. Each forbids a motion and exerts a force."""

from collections.abc import Collection, Iterator
from dataclasses import dataclass
from typing import Literal

from exgen.derivation.frame import Frame, X, Y
from exgen.derivation.linear import Linear, Vector, weighted
from exgen.expressions.tree import Expression
from exgen.mechanics.structure import Structure
from exgen.units.dimensions import LENGTH


@dataclass(frozen=True)
class Restraint:
    """The node moves by `shift` along `direction`, in which the unknown `force` acts on it.

    At a hinge that is the node as a point of `body`, and the shift is counted from the hinge's other side.
    """

    kind: Literal["support", "stop", "hinge"]
    force: str
    node: str
    direction: Vector
    shift: Linear
    body: str = ""


@dataclass(frozen=True)
class Assembly:
    """`pivots` has each body's point of reference, with the bodies in the order in which they are best taken.

    A hinge's pin, with all that acts on it, belongs to the first of its bodies: its `owner`.
    """

    pivots: dict[str, str]
    owners: dict[str, str]
    restraints: tuple[Restraint, ...]


def assemble(frame: Frame, released: Collection[str]) -> Assembly:
    structure = frame.structure
    pivots: dict[str, str] = {}
    owners: dict[str, str] = {}
    hinges = []
    while waiting := [body for body in structure.bodies if body.name not in pivots]:
        pairs = ((body, node) for body in waiting for node in body.nodes)
        body, pivot = max(pairs, key=lambda pair: _merit(structure, pair[1], owners))
        pivots[body.name] = pivot
        for node in body.nodes:
            if owners.setdefault(node, body.name) != body.name:
                which = f",{body.name}" if sum(node in other.nodes for other in structure.bodies) > 2 else ""
                hinges += [
                    Restraint("hinge", f"H{axis}.{node}{which}", node, way, {}, body.name) for axis, way in _AXES
                ]
    return Assembly(pivots, owners, (*hinges, *_grounds(frame, released)))


_AXES = (("x", X), ("y", Y))


def _merit(structure: Structure[Expression], node: str, placed: Collection[str]) -> tuple[bool, bool, bool, int]:
    """Moments are best taken about the point through which most unknown forces pass."""
    kinds = [support.kind for support in structure.supports if support.node == node]
    return "pin" in kinds, node in placed, bool(kinds), sum(node in member.nodes for member in structure.members)


def _grounds(frame: Frame, released: Collection[str]) -> Iterator[Restraint]:
    structure = frame.structure
    closed = [stop for stop in structure.stops if stop_key(stop.name) not in released]
    shifts = {settlement.node: frame.components(settlement.shift, LENGTH) for settlement in structure.settlements}
    for support in structure.supports:
        node = support.node
        # R with an axis is the whole reaction, so a support that shares its node with a stop needs another letter.
        letter = "Q" if any(stop.node == node for stop in closed) else "R"
        ways = [(f"{letter}{axis}.{node}", way) for axis, way in _AXES if support.kind in ("pin", axis)]
        if support.slope is not None:
            cosine, sine = frame.direction(support.slope)
            ways = [(f"{letter}.{node}", (-sine, cosine))]
        for force, way in ways:
            yield Restraint("support", force, node, way, weighted(*zip(way, shifts.get(node, ({}, {})), strict=True)))
    for stop in closed:
        x, y = frame.heading(stop)
        gap = {known: -factor for known, factor in frame.known(stop.gap, LENGTH).items()}
        yield Restraint("stop", stop_key(stop.name), stop.node, (-x, -y), gap)


def stop_key(name: str) -> str:
    """The force with which a stop pushes. It also tells a stop from a member of the same name."""
    return f"S.{name}"

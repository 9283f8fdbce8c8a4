"""The free bodies, and their equations of equilibrium."""

from collections import Counter
from collections.abc import Collection, Iterator, Sequence
from dataclasses import dataclass

import numpy as np

from exgen.derivation.frame import Frame
from exgen.derivation.linear import MINUS_ONE, ONE, THREE, TWO, Linear, Vector, unknowns_in, weighted
from exgen.derivation.restraints import Assembly, Restraint
from exgen.derivation.steps import Member
from exgen.expressions.tree import Expression
from exgen.mechanics.structure import Bar, LineLoad
from exgen.units.dimensions import FORCE, FORCE_PER_LENGTH, MOMENT


@dataclass(frozen=True)
class Pull:
    """An unknown force on a free body."""

    size: Linear
    node: str
    direction: Vector
    member: str = ""


@dataclass(frozen=True, eq=False)
class FreeBody:
    """The rigid body named `body` or, where that is empty, the joint `pivot`."""

    body: str
    pivot: str
    nodes: tuple[str, ...]
    line_loads: tuple[LineLoad[Expression], ...]
    pulls: tuple[Pull, ...]


@dataclass(frozen=True, eq=False)
class Equilibrium:
    """`total` is zero. `kind` is "x", "y" or "moment"."""

    on: FreeBody
    kind: str
    total: Linear


@dataclass(frozen=True)
class Balance:
    """The `system` holds independent equations in the `unknowns`; the `dependent` ones follow from those.

    A reaction that one equation gives afterwards is no unknown: that equation is among the `deferred`.
    """

    system: tuple[Equilibrium, ...]
    unknowns: tuple[str, ...]
    deferred: dict[str, Equilibrium]
    dependent: tuple[Equilibrium, ...]


def balance(frame: Frame, assembly: Assembly, members: Sequence[Member], surplus: Collection[str]) -> Balance:
    restraints = [restraint for restraint in assembly.restraints if restraint.force not in surplus]
    equations = [
        equation
        for body in _free_bodies(frame, assembly, members, restraints)
        for equation in _equations(frame, body)
        if equation.total
    ]
    reactions = [restraint.force for restraint in restraints]
    deferred = {}
    while True:
        uses = Counter(key for equation in equations for key in equation.total)
        if not (lone := [name for name in reactions if uses[name] == 1]):
            break
        for name in lone:
            if equation := next((one for one in equations if name in one.total), None):
                deferred[name] = equation
                equations.remove(equation)
    unknowns = [f"N.{member.name}" for member in members] + [name for name in reactions if name not in deferred]
    system = _independent(equations, unknowns, frame.size)
    return Balance(tuple(system), tuple(unknowns), deferred, tuple(one for one in equations if one not in system))


def end_force(frame: Frame, member: Member, end: int) -> Linear:
    """The axial force at the first (0) or second (1) node."""
    force: Linear = {f"N.{member.name}": ONE}
    if not isinstance(member, Bar) or member.q is None:
        return force
    half = frame.spans[member.name].length / TWO
    return weighted((ONE, force), (-half if end else half, frame.known(member.q, FORCE_PER_LENGTH)))


def _free_bodies(
    frame: Frame, assembly: Assembly, members: Sequence[Member], restraints: Sequence[Restraint]
) -> Iterator[FreeBody]:
    structure = frame.structure
    pulls: dict[str, list[Pull]] = {node.name: [] for node in structure.nodes}
    across_hinges: dict[str, list[Pull]] = {body.name: [] for body in structure.bodies}
    for member in members:
        x, y = frame.spans[member.name].axis
        for end, direction in enumerate(((x, y), (-x, -y))):
            node = member.nodes[end]
            pulls[node].append(Pull(end_force(frame, member, end), node, direction, member.name))
    for restraint in restraints:
        node, (x, y) = restraint.node, restraint.direction
        if restraint.body:
            across_hinges[restraint.body].append(Pull({restraint.force: ONE}, node, (x, y)))
        pulls[node].append(Pull({restraint.force: ONE}, node, (-x, -y) if restraint.body else (x, y)))
    lines = list(structure.line_loads)
    for body in structure.bodies:
        own = tuple(node for node in body.nodes if assembly.owners[node] == body.name)
        carried = tuple(line for line in lines if set(line.nodes) <= set(body.nodes))
        lines = [line for line in lines if not set(line.nodes) <= set(body.nodes)]
        forces = (*(pull for node in own for pull in pulls[node]), *across_hinges[body.name])
        yield FreeBody(body.name, assembly.pivots[body.name], own, carried, forces)
    for node, acting in pulls.items():
        if node not in assembly.owners:
            yield FreeBody("", node, (node,), (), tuple(acting))


def _equations(frame: Frame, body: FreeBody) -> Iterator[Equilibrium]:
    forces = list(_forces(frame, body))
    for index, axis in enumerate("xy"):
        yield Equilibrium(body, axis, weighted(*((ONE, components[index]) for _, components in forces)))
    if body.body:
        couples = (frame.known(moment.size, MOMENT) for moment in frame.structure.moments if moment.body == body.body)
        turning = (weighted((x, up), (y * MINUS_ONE, right)) for (x, y), (right, up) in forces)
        yield Equilibrium(body, "moment", weighted(*((ONE, moment) for moment in (*turning, *couples))))


def _forces(frame: Frame, body: FreeBody) -> Iterator[tuple[Vector, list[Linear]]]:
    """Each force by its place, seen from the pivot, and its components."""
    for pull in body.pulls:
        yield frame.offset(body.pivot, pull.node), [weighted((cosine, pull.size)) for cosine in pull.direction]
    for load in frame.structure.loads:
        if load.node in body.nodes:
            yield frame.offset(body.pivot, load.node), frame.components(load.force, FORCE)
    for line in body.line_loads:
        span, (x, y) = frame.span("–".join(line.nodes), line.nodes), frame.offset(body.pivot, line.nodes[0])
        # A uniform load acts at its middle. Any other is two triangles, each acting a third of the way from its base.
        pieces = [(line.start, span.length, ONE / TWO)]
        if line.start != line.end:
            pieces = [(line.start, span.length / TWO, ONE / THREE), (line.end, span.length / TWO, TWO / THREE)]
        for intensity, extent, share in pieces:
            components = [weighted((extent, part)) for part in frame.components(intensity, FORCE_PER_LENGTH)]
            yield (x + share * span.offset[0], y + share * span.offset[1]), components


def _independent(equations: list[Equilibrium], unknowns: list[str], size: float) -> list[Equilibrium]:
    """A free motion makes one equation follow from the others. The one that is nearest to doing so is left out."""
    equations = [equation for equation in equations if unknowns_in(equation.total)]
    rows = np.zeros((len(equations), len(unknowns)))
    for row, equation in zip(rows, equations, strict=True):
        for name in unknowns_in(equation.total):
            row[unknowns.index(name)] = equation.total[name].value / (size if equation.kind == "moment" else 1)
    kept: set[int] = set()
    while len(kept) < len(equations):
        norms = np.sqrt((rows**2).sum(axis=1))
        if norms[best := int((norms >= 0.3 * norms.max()).argmax())] < 1e-8:
            break
        kept.add(best)
        rows -= np.outer(rows @ rows[best], rows[best]) / norms[best] ** 2
    return [equation for index, equation in enumerate(equations) if index in kept]

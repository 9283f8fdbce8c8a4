"""The forces that a student gets who puts a false equation in the place of compatibility or equilibrium.

Each function gives None for a structure that does not invite its shortcut, and nan for a variant that does not.
Slack members and open gaps stay as they are in the key.
"""

from dataclasses import dataclass

import numpy as np

from exgen.mechanics.arrays import Factors, Flags, Floats, columns, largest, times
from exgen.mechanics.equations import NOISE, Equations


@dataclass(frozen=True)
class Shortcut:
    """`displacements` are given where the shortcut has its own; otherwise the forces must tell them."""

    forces: Floats
    displacements: Floats | None = None


def equal_shares(equations: Equations, *, by_count: bool = False) -> Shortcut | None:
    """All forces have one size: from equilibrium or, `by_count`, the load over the number of members."""
    return _shared(equations, np.ones_like(equations.flexibilities), by_count)


def area_shares(equations: Equations, *, by_count: bool = False) -> Shortcut | None:
    """All stresses have one size."""
    structure = equations.structure
    if structure.springs or structure.stops:
        return None
    return _shared(equations, columns([bar.A for bar in structure.bars], equations.count), by_count)


def area_for_stiffness(equations: Equations, *, length: bool = False, modulus: bool = False) -> Shortcut | None:
    """The equations are right, but a bar's stiffness has only its area and what is named here.

    Where the elongations then come out equal, as in a symmetric fan, the mistake is named for that.
    """
    structure = equations.structure
    if structure.springs or structure.stops:
        return None
    stiffnesses = [
        bar.A * (bar.E if modulus else 1) / (equations.geometry.length(bar.nodes) if length else 1)
        for bar in structure.bars
    ]
    forces, _ = _respond(equations, equations.balance.mT, stiffnesses=columns(stiffnesses, equations.count))
    # Heat and misfit need a real stiffness to become forces.
    invited = (largest(equations.unstressed) == 0) & (largest(equations.load) > 0)
    return _where(invited & ~_same(forces, _equally_stretched(equations)), forces)


def equal_elongations(equations: Equations) -> Shortcut | None:
    """All members change their length by as much. With a hung beam, that is named keeping it level."""
    if equations.structure.stops:
        return None
    forces, level = _equally_stretched(equations), level_beam(equations)
    return _where(_credible(equations, forces) & ~(_same(forces, level.forces) if level else np.False_), forces)


def two_equal_elongations(equations: Equations, first: int) -> Shortcut | None:
    """Three members at a joint leave room for one such equation only: here between `first` and the next."""
    structure = equations.structure
    if len(structure.members) != 3 or structure.bodies or structure.contacts or len(equations.free_bodies) != 1:
        return None
    difference = _senses(equations, _heading(equations)) * (np.eye(3)[first] - np.eye(3)[first + 1])
    scale = largest(equations.flexibilities)[:, None]
    system = Factors.of(np.concatenate([equations.balance, (difference * equations.flexibilities / scale)[:, None]], 1))
    wanted = -(difference * equations.free_elongations).sum(axis=1, keepdims=True) / scale
    return _where((system.values > 0).sum(axis=1) == 3, system.solve(np.concatenate([equations.load, wanted], axis=1)))


def level_beam(equations: Equations) -> Shortcut | None:
    """A body that hangs or stands on members moves without turning, and the sum of moments is left out."""
    motion, turns = equations.motion, list(equations.geometry.turns.values())
    if not turns or equations.structure.stops:
        return None
    sliding = motion.freedom @ Factors.of(motion.freedom[:, turns]).null_projector()
    stretching = equations.stretching @ sliding
    forces, amounts = _respond(equations, stretching, balance=stretching.mT, load=times(sliding.mT, equations.applied))
    moves = largest(stretching) > NOISE
    return _where(moves, forces, motion.imposed + times(sliding, amounts))


def level_hinged_beam(equations: Equations) -> Shortcut | None:
    """All points of a straight hinged beam move as far. With parallel members, that is named equal elongations."""
    structure, geometry = equations.structure, equations.geometry
    if len(structure.bodies) != 1 or structure.stops:
        return None
    nodes = structure.bodies[0].nodes
    if len({node for member in structure.members for node in member.nodes} & set(nodes)) < 2:
        return None
    arms = np.stack([geometry.points[node] - geometry.points[nodes[0]] for node in nodes], axis=1)
    normal = arms[np.arange(equations.count), np.abs(arms).sum(axis=2).argmax(axis=1), ::-1] * [-1, 1]
    normal = normal / largest(normal)[:, None]
    straight = largest(times(arms, normal)) <= NOISE * largest(arms)
    shift = np.sum([geometry.along(node, normal) for node in nodes], axis=0)
    forces, _ = _respond(equations, equations.stretching @ shift[:, :, None])
    hinged = (equations.modes.values > 0).sum(axis=1) == 1
    return _where(straight & hinged & ~_same(forces, _equally_stretched(equations)), forces)


def sine_for_cosine(equations: Equations, *, compatibility: bool = True, equilibrium: bool = True) -> Shortcut | None:
    """Each inclined member has the sine and the cosine of its angle exchanged, in the equations named."""
    structure, geometry, motion = equations.structure, equations.geometry, equations.motion
    if structure.stops:
        return None
    wrong = geometry.matrix([geometry.apart(m.nodes, exchanged(geometry.axis(m.nodes))) for m in structure.members])
    differs = largest(wrong - equations.stretching) > NOISE
    if not differs.any():
        return None
    moving, pulling = (wrong if mistaken else equations.stretching for mistaken in (compatibility, equilibrium))
    unstressed = equations.free_elongations - times(moving, motion.imposed)
    forces, amounts = _respond(equations, moving @ motion.freedom, unstressed, balance=(pulling @ motion.freedom).mT)
    return _where(differs, forces, motion.imposed + times(motion.freedom, amounts))


def exchanged(vectors: Floats) -> Floats:
    """Each inclined vector with the sizes of its components exchanged. Shape: (variants, 2)."""
    inclined = np.abs(vectors).min(axis=1) > NOISE * largest(vectors)
    return np.where(inclined[:, None], np.sign(vectors) * np.abs(vectors[:, ::-1]), vectors)


def _respond(
    equations: Equations,
    stretching: Floats,
    unstressed: Floats | None = None,
    *,
    stiffnesses: Floats | None = None,
    balance: Floats | None = None,
    load: Floats | None = None,
) -> tuple[Floats, Floats]:
    """Forces = stiffnesses · (stretching · amounts − unstressed) with balance · forces = load, and those amounts.

    What is not given is the structure's own. The forces are nan where no amounts meet the load.
    """
    unstressed = equations.unstressed if unstressed is None else unstressed
    stiffnesses = (equations.stiffnesses if stiffnesses is None else stiffnesses) * equations.working
    balance = equations.balance if balance is None else balance
    load = equations.load if load is None else load
    scale = np.maximum(largest(stiffnesses), 1e-300)[:, None]
    demand = load + times(balance, stiffnesses * unstressed)
    amounts = Factors.of(balance @ ((stiffnesses / scale)[:, :, None] * stretching)).solve(demand) / scale
    forces = stiffnesses * (times(stretching, amounts) - unstressed)
    met = largest(times(balance, forces) - load) <= NOISE * (largest(forces) + largest(demand))
    return np.where(met[:, None], forces, np.nan), amounts


def _heading(equations: Equations) -> Floats:
    """The free motion along which a student sums the forces: that of the load or, with none, of the structure."""
    nodes = len(equations.geometry.slots)

    def translation(direction: Floats) -> Floats:
        shift = np.zeros_like(equations.applied)
        shift[:, : 2 * nodes] = np.tile(direction, nodes)
        return times(equations.motion.freedom.mT, shift)

    heading = translation(_resultant(equations))
    stretches = largest(times(equations.balance.mT, heading)) > NOISE * largest(equations.applied)
    heading = np.where(stretches[:, None], heading, equations.load)
    if not (loaded := largest(equations.load) > NOISE * largest(equations.applied)).all():
        moves = equations.solution.displacements[:, : 2 * nodes].reshape(-1, nodes, 2).sum(axis=1)
        heading = np.where(loaded[:, None], heading, translation(np.eye(2)[np.abs(moves).argmax(axis=1)]))
    heading = np.where((heading * equations.load).sum(axis=1, keepdims=True) < 0, -heading, heading)
    unit: Floats = heading / np.maximum(largest(heading), 1e-300)[:, None]
    return unit


def _resultant(equations: Equations) -> Floats:
    nodes = len(equations.geometry.slots)
    resultant: Floats = equations.applied[:, : 2 * nodes].reshape(-1, nodes, 2).sum(axis=1)
    return resultant


def _senses(equations: Equations, heading: Floats) -> Floats:
    """1 for what the heading stretches and -1 for what it shortens; the rest take their sign in the key."""
    stretch = times(equations.balance.mT, heading)
    moved = np.abs(stretch) > NOISE
    if moved.all():
        return np.sign(stretch)
    key = equations.solution.forces
    key = np.where(np.abs(key) > NOISE * largest(key)[:, None], key, 0)
    return np.sign(np.where(moved, stretch, np.pad(key, ((0, 0), (0, len(equations.structure.stops))))))


def _in_step(equations: Equations, stiffnesses: Floats, unstressed: Floats) -> Floats:
    """The forces when all members stretch or shorten alike, by as much as balances the load along the heading."""
    heading = _heading(equations)[:, None, :]
    senses = _senses(equations, heading[:, 0])[:, :, None]
    balance, load = heading @ equations.balance, times(heading, equations.load)
    return _respond(equations, senses, unstressed, stiffnesses=stiffnesses, balance=balance, load=load)[0]


def _equally_stretched(equations: Equations) -> Floats:
    return _in_step(equations, equations.stiffnesses, equations.free_elongations)


def _shared(equations: Equations, shares: Floats, by_count: bool) -> Shortcut | None:
    loaded = largest(equations.load) > NOISE * largest(equations.applied)
    weights = [np.zeros(equations.count) if bar.q is None else bar.q for bar in equations.structure.bars]
    heavy = any(bar.q is not None for bar in equations.structure.bars)
    if not loaded.any() or (len(equations.free_bodies) > 1 if by_count else heavy):
        return None
    forces = _in_step(equations, shares, np.zeros_like(shares))
    if by_count:
        total = np.hypot(*_resultant(equations).T)
        forces = forces * (total / np.maximum(np.abs(forces).sum(axis=1), 1e-300))[:, None]
        loaded &= total > 0
        # A share is what reaches the support, and a heavy bar's force at mid-length is less by half its weight.
        for index, (bar, weight) in enumerate(zip(equations.structure.bars, weights, strict=True)):
            forces[:, index] -= np.sign(forces[:, index]) * np.abs(weight) * equations.geometry.length(bar.nodes) / 2
    return _where(loaded & _credible(equations, forces), forces)


def _credible(equations: Equations, forces: Floats) -> Flags:
    """One sum of forces may satisfy a student at a single joint or body, but not across a whole truss."""
    return equations.balanced(forces) | (len(equations.free_bodies) == 1 and len(equations.structure.bodies) <= 1)


def _same(forces: Floats, others: Floats) -> Flags:
    return np.asarray(largest(forces - others) <= NOISE * largest(forces))


def _where(invited: Flags, forces: Floats, displacements: Floats | None = None) -> Shortcut | None:
    invited = invited & np.isfinite(forces).all(axis=1)
    if not invited.any():
        return None
    blank = np.where(invited, 0, np.nan)[:, None]
    return Shortcut(forces + blank, None if displacements is None else displacements + blank)

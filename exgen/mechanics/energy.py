"""The position of least potential energy, with contact.

A primal active-set method: go to the minimum that the closed contacts allow, close a contact that is met on the way,
open one that pulls. The energy never rises, and in practice it takes a step or two per contact; states are never
enumerated. Without contacts it is one linear solve.
"""

from dataclasses import dataclass, replace

import numpy as np

from exgen.mechanics.arrays import SINGULAR, Factors, Flags, Floats, Integers, largest, largest_in_rows, times

# Motion for each unit of stretch.
_FLIMSY = 100


@dataclass(frozen=True)
class Energy:
    """½ Σ stiffness · (stretching · x + stretch)² − load · x, to be minimised subject to barriers · x ≤ room.

    x = 0 must respect the barriers. `load_size` tells a load from rounding noise.
    """

    stretching: Floats
    stiffness: Floats
    stretch: Floats
    load: Floats
    load_size: Floats
    barriers: Floats
    room: Floats

    def take(self, rows: Integers) -> "Energy":
        return Energy(**{name: values[rows] for name, values in vars(self).items()})


@dataclass(frozen=True)
class Rest:
    """Where the energy is least.

    Of the `closed` barriers, those `pressing` carry force.
    `runaway` is the motion that a load drives without resistance (zero where there is none), `idle` projects onto
    the motions that nothing resists, and `firmness` is the least stretch that a unit of any other motion causes.
    """

    position: Floats
    stretch: Floats
    closed: Flags
    pressing: Flags
    runaway: Floats
    idle: Floats
    rank: Integers
    firmness: Floats
    unfinished: Flags


def minimise(energy: Energy, closed: Flags) -> Rest:
    """Start from x = 0 with the `closed` barriers, which must be independent and have no room."""
    count, _, size = energy.stretching.shape
    rest = Rest(
        position=np.zeros((count, size)),
        stretch=energy.stretch.copy(),
        closed=closed.copy(),
        pressing=closed.copy(),
        runaway=np.zeros((count, size)),
        idle=np.zeros((count, size, size)),
        rank=np.zeros(count, dtype=np.int64),
        firmness=np.ones(count),
        unfinished=np.ones(count, dtype=bool),
    )
    contacts = closed.shape[1] + 1
    for step in range(20 * contacts):
        moving = np.flatnonzero(rest.unfinished)
        if not moving.size:
            break
        # Rounding can make a contact that carries next to nothing open and close for ever. A search that has gone on
        # far too long therefore overlooks ever larger pulls, up to a millionth of the largest force.
        leniency = 10.0 ** min(max(step // contacts - 8, 0), 5)
        _advance(energy.take(moving) if step else energy, rest, moving, leniency)
    return rest


def centre(energy: Energy, rest: Rest, displacing: Floats, displaced: Floats) -> None:
    """Where many positions have the least energy, move in place to the one with the least displacement.

    The search may end against a barrier that carries nothing, as a balanced beam may end tilted onto one of two stops.
    That hides a free motion. The displacements are `displaced + displacing · x`.
    """
    rows = np.flatnonzero((rest.closed != rest.pressing).any(axis=1))
    _record_motions(rest, rows, *_motions(energy.take(rows), rest.pressing[rows])[2:])
    sliding, displacements = displacing @ rest.idle, displaced + times(displacing, rest.position)
    rows = np.flatnonzero(largest(times(sliding.mT, displacements)) > 1e-12 * largest(displacements))
    slide = Energy(
        stretching=sliding,
        stiffness=np.ones_like(displacements),
        stretch=displacements,
        load=np.zeros_like(energy.load),
        load_size=np.zeros_like(energy.load_size),
        barriers=energy.barriers @ rest.idle,
        room=energy.room - times(energy.barriers, rest.position),
    ).take(rows)
    rest.position[rows] += times(rest.idle[rows], minimise(slide, np.zeros_like(rest.closed[rows])).position)


def _motions(energy: Energy, closed: Flags) -> tuple[Factors, Floats, Factors, Floats]:
    """The closed barriers, the motions that they allow, how those stretch the members, and which of them do not."""
    contacts = Factors.of(energy.barriers * closed[:, :, None])
    allowed = contacts.null_projector()
    modes = Factors.of(energy.stretching @ allowed)
    if closed.shape[1]:
        # Rounding tilts the motion of a near-mechanism, whose long step would then run through the closed barriers.
        modes = replace(modes, right=allowed @ modes.right)
    return contacts, allowed, modes, allowed - modes.right @ modes.right.mT


def _record_motions(rest: Rest, rows: Integers, modes: Factors, idle: Floats) -> None:
    rest.idle[rows] = idle
    rest.rank[rows] = (modes.values > 0).sum(axis=1)
    rest.firmness[rows] = modes.values.min(axis=1, initial=1, where=modes.values > 0)


def _advance(energy: Energy, rest: Rest, rows: Integers, leniency: float) -> None:
    """One step for the given variants of `rest`, in place."""
    closed, stretch = rest.closed[rows], rest.stretch[rows]
    contacts, allowed, modes, idle = _motions(energy, closed)
    # Twice, or a small drive would keep the rounding error of the large loads beside it.
    drive = times(idle, times(idle, energy.load))
    driven = largest(drive) > 10 * SINGULAR * energy.load_size

    elastic_step, added_stretch = _elastic_step(energy, modes, stretch)
    step = np.where(driven[:, None], drive, elastic_step)
    # A barrier that the closed ones already imply cannot block. A drive is known less precisely than an elastic step.
    independent = largest_in_rows(energy.barriers @ allowed) > 10 * SINGULAR
    least_rate = np.where(driven, 10 * SINGULAR, 1e-14) * largest(step)
    reach = _reach(energy, rest.position[rows], step, independent, least_rate)
    nearest = reach.min(axis=1, initial=np.inf)
    blocked = nearest < np.where(driven, np.inf, 1)
    share = np.where(blocked, nearest, ~driven)
    stretch += (share * ~driven)[:, None] * added_stretch

    forces = energy.stiffness * stretch
    pressures = contacts.solve_transposed(energy.load - times(energy.stretching.mT, forces))
    noise = 1e-11 * leniency * np.maximum(largest(forces), energy.load_size)
    noise += 1e-14 * largest(energy.stiffness) * np.maximum(largest(stretch), largest(energy.stretch))
    pulling = ~blocked & ~driven & (pressures.min(axis=1, initial=0) < -noise)
    if closed.shape[1]:
        closed[blocked, reach.argmin(axis=1)[blocked]] = True
        closed[pulling, pressures.argmin(axis=1)[pulling]] = False

    rest.position[rows] += share[:, None] * step
    rest.stretch[rows] = stretch
    rest.closed[rows] = closed
    rest.runaway[rows] = drive * (driven & ~blocked)[:, None]
    rest.pressing[rows] = closed & (pressures > noise[:, None])
    _record_motions(rest, rows, modes, idle)
    rest.unfinished[rows] = blocked | pulling


def _elastic_step(energy: Energy, modes: Factors, stretch: Floats) -> tuple[Floats, Floats]:
    """The step to equilibrium, and the stretch that it adds.

    The unknowns are amounts of orthonormal stretch patterns, not displacements. A near-mechanism then leaves the
    system's condition alone, and only the ratio of stiffnesses costs digits.
    """
    patterns = modes.left
    system = patterns.mT @ (energy.stiffness[:, :, None] * patterns)
    diagonal = np.arange(system.shape[1])
    system[:, diagonal, diagonal] += modes.values == 0
    demand = modes.reciprocals * times(modes.right.mT, energy.load) - times(patterns.mT, energy.stiffness * stretch)
    amounts = np.linalg.solve(system, demand[:, :, None])[:, :, 0].astype(np.float64, copy=False)
    # A near-mechanism turns a trace of force into a large motion, so what is left unbalanced is solved for again.
    if (rows := np.flatnonzero(largest(modes.reciprocals) > _FLIMSY)).size:
        forces = (energy.stiffness * (stretch + times(patterns, amounts)))[rows]
        unbalanced = energy.load[rows] - times(energy.stretching[rows].mT, forces)
        demand = modes.reciprocals[rows] * times(modes.right[rows].mT, unbalanced)
        amounts[rows] += np.linalg.solve(system[rows], demand[:, :, None])[:, :, 0]
    return times(modes.right, modes.reciprocals * amounts), times(patterns, amounts)


def _reach(energy: Energy, position: Floats, step: Floats, able: Flags, least_rate: Floats) -> Floats:
    """The share of the step at which each barrier that is `able` to block is met."""
    rate = times(energy.barriers, step)
    room = np.maximum(energy.room - times(energy.barriers, position), 0)
    approaching = able & (rate > least_rate[:, None])
    reach: Floats = np.divide(room, rate, out=np.full_like(room, np.inf), where=approaching)
    return reach

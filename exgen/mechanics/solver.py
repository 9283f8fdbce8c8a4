"""The numeric solver: any structure, any degree of indeterminacy, a batch of variants at once."""

from dataclasses import dataclass, replace
from enum import IntEnum

import numpy as np

from exgen.mechanics import actions
from exgen.mechanics.arrays import SINGULAR, Factors, Flags, Floats, Integers, columns, largest, largest_in_rows, times
from exgen.mechanics.energy import Energy, Rest, centre, minimise
from exgen.mechanics.kinematics import Geometry, Kinematics, kinematics
from exgen.mechanics.structure import Structure


class Fault(IntEnum):
    """Why a variant has no solution."""

    NONE = 0
    CONTRADICTION = 1
    MECHANISM = 2
    UNDETERMINED_REACTION = 3
    NO_CONVERGENCE = 4


@dataclass(frozen=True)
class Solution:
    """Displacements, reactions, `undetermined` and `culprit` run over the coordinates of the geometry.

    `engaged` says which of the structure's contacts carry force, and `degree` is that of the structure in this state.
    `undetermined` marks coordinates that take part in a free motion, which is held at zero. Where there is a fault,
    `culprit` is large at the coordinates concerned and the other values mean nothing.
    """

    geometry: Geometry
    stiffnesses: Floats
    free_elongations: Floats
    forces: Floats
    elongations: Floats
    displacements: Floats
    reactions: Floats
    engaged: Flags
    degree: Integers
    firmness: Floats
    undetermined: Flags
    undetermined_elongations: Flags
    fault: Integers
    culprit: Floats


def solve(structure: Structure[Floats]) -> Solution:
    """Values must be finite, and lengths and stiffnesses positive."""
    geometry = Geometry(structure)
    motion = kinematics(structure, geometry)
    gaps = columns([stop.gap for stop in structure.stops], geometry.count)
    motion = _clear_of_stops(motion, gaps)
    stiffnesses = actions.stiffnesses(structure, geometry)
    free_elongations = actions.free_elongations(structure, geometry)
    applied = actions.applied_forces(structure, geometry)

    rest = _rest(structure, motion, stiffnesses, free_elongations, applied, gaps)
    free = slice(motion.freedom.shape[2])
    displacements = motion.imposed + times(motion.freedom, rest.position[:, free])
    forces = stiffnesses * rest.stretch
    clearance = gaps - times(motion.approaches, displacements)
    reach = np.maximum(largest(displacements), np.maximum(largest(rest.stretch), largest(free_elongations)))
    touching = rest.pressing[:, rest.closed.shape[1] - gaps.shape[1] :] | (clearance <= SINGULAR * reach[:, None])
    reactions, doubt = _reactions(motion, times(motion.elongations.mT, forces) - applied, touching)

    runaway = times(motion.freedom, rest.runaway[:, free])
    idle = motion.freedom @ rest.idle[:, free, free]
    faults = {
        Fault.CONTRADICTION: motion.contradictory,
        Fault.MECHANISM: largest(rest.runaway) > 0,
        Fault.NO_CONVERGENCE: rest.unfinished,
        Fault.UNDETERMINED_REACTION: largest(doubt) > 0,
    }
    return Solution(
        geometry=geometry,
        stiffnesses=stiffnesses,
        free_elongations=free_elongations,
        forces=forces,
        elongations=times(motion.elongations, displacements),
        displacements=displacements,
        reactions=reactions,
        engaged=rest.pressing,
        degree=len(structure.members) - rest.rank,
        firmness=rest.firmness,
        undetermined=largest_in_rows(idle) > 1e-6,
        undetermined_elongations=largest_in_rows(motion.elongations @ idle) > 1e-6,
        fault=np.select(list(faults.values()), list(faults), Fault.NONE),
        culprit=np.where(faults[Fault.MECHANISM][:, None], runaway, doubt),
    )


def _rest(
    structure: Structure[Floats],
    motion: Kinematics,
    stiffnesses: Floats,
    free_elongations: Floats,
    applied: Floats,
    gaps: Floats,
) -> Rest:
    """The unknowns are the free motions, then the slack of each one-way member, which cannot be negative."""
    senses = np.array([{"tension": 1.0, "compression": -1.0, None: 0.0}[m.only] for m in structure.members])
    slack = np.diag(senses)[:, senses != 0]
    count, _, free = motion.freedom.shape
    one_way = slack.shape[1]
    barriers = np.zeros((count, one_way + gaps.shape[1], free + one_way))
    barriers[:, :one_way, free:] = -np.eye(one_way)
    barriers[:, one_way:, :free] = motion.approaches @ motion.freedom
    no_slack = np.zeros((count, one_way))
    energy = Energy(
        stretching=np.concatenate([motion.elongations @ motion.freedom, np.tile(slack, (count, 1, 1))], axis=2),
        stiffness=stiffnesses,
        stretch=times(motion.elongations, motion.imposed) - free_elongations,
        load=np.concatenate([times(motion.freedom.mT, applied), no_slack], axis=1),
        load_size=largest(applied),
        barriers=barriers,
        room=np.concatenate([no_slack, gaps - times(motion.approaches, motion.imposed)], axis=1),
    )
    rest = minimise(energy, closed=np.tile(np.arange(barriers.shape[1]) < one_way, (count, 1)))
    if structure.contacts:
        centre(energy, rest, np.pad(motion.freedom, ((0, 0), (0, 0), (0, one_way))), motion.imposed)
    return rest


def _clear_of_stops(motion: Kinematics, gaps: Floats) -> Kinematics:
    """Back the imposed displacements out of any stop that they run through; where that fails, it is a contradiction.

    The overlaps are minimised as if each stop were a spring that only pushes.
    """
    overlap = times(motion.approaches, motion.imposed) - gaps
    if not (overlap > 0).any():
        return motion
    count, stops = gaps.shape
    free = motion.freedom.shape[2]
    slack = np.tile(np.eye(stops), (count, 1, 1))
    energy = Energy(
        stretching=np.concatenate([motion.approaches @ motion.freedom, slack], axis=2),
        stiffness=np.ones_like(gaps),
        stretch=np.maximum(overlap, 0),
        load=np.zeros((count, free + stops)),
        load_size=np.zeros(count),
        barriers=np.concatenate([np.zeros((count, stops, free)), -slack], axis=2),
        room=np.maximum(-overlap, 0),
    )
    rest = minimise(energy, closed=overlap > 0)
    return replace(
        motion,
        imposed=motion.imposed + times(motion.freedom, rest.position[:, :free]),
        contradictory=motion.contradictory
        | (largest(rest.stretch) > 10 * SINGULAR * largest(motion.imposed) + SINGULAR * largest(gaps)),
    )


def _reactions(motion: Kinematics, unbalanced: Floats, touching: Flags) -> tuple[Floats, Floats]:
    """What members and loads leave unbalanced, less what passes through rigid bodies; and where that is in doubt."""
    inner = motion.rigidity.shape[1]
    if not inner:
        return unbalanced, np.zeros_like(unbalanced)
    ties = np.concatenate([motion.rigidity, motion.rollers, motion.approaches * touching[:, :, None]], axis=1)
    balance = Factors.of(ties[:, :, ~motion.held].mT)
    passed_on = times(motion.rigidity.mT, balance.solve(unbalanced[:, ~motion.held])[:, :inner])
    doubt = np.abs(motion.rigidity.mT @ balance.null_projector()[:, :inner]).max(axis=2)
    return unbalanced - passed_on, doubt * (doubt > 1e-6)

"""Equilibrium, compatibility and the material law kept apart, so that any forces can be put into them.

The forces are those of the members, then those of the stops. A stop counts as a rigid member, in compression when it
pushes. Shape: (variants, forces).
"""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property
from itertools import combinations, islice

import numpy as np

from exgen.mechanics import actions
from exgen.mechanics.arrays import Factors, Flags, Floats, columns, largest, times
from exgen.mechanics.kinematics import Geometry, kinematics
from exgen.mechanics.solver import Solution, solve
from exgen.mechanics.structure import Structure

# A share of the terms of an equation below which what is left over is rounding noise.
NOISE = 1e-7
# A structure with more determinate parts than this is not worked by hand.
MOST_ROUTES = 200


@dataclass(frozen=True)
class Linear:
    """A result as weights · forces + offset."""

    weights: Floats
    offset: Floats

    def at(self, forces: Floats) -> Floats:
        value: Floats = (self.weights * forces).sum(axis=-1) + self.offset
        return value


class Equations:
    """`stretching` turns displacements into elongations, and equilibrium is `balance` · forces = `load`."""

    def __init__(self, structure: Structure[Floats]) -> None:
        self.structure = structure
        self.geometry = geometry = Geometry(structure)
        self.motion = motion = kinematics(structure, geometry)
        self.count = geometry.count
        gaps = columns([stop.gap for stop in structure.stops], self.count)
        self.stiffnesses = actions.stiffnesses(structure, geometry)
        self.flexibilities = np.concatenate([1 / self.stiffnesses, np.zeros_like(gaps)], axis=1)
        self.free_elongations = np.concatenate([actions.free_elongations(structure, geometry), -gaps], axis=1)
        self.stretching = np.concatenate([motion.elongations, -motion.approaches], axis=1)
        self.applied = actions.applied_forces(structure, geometry)
        self.balance = (self.stretching @ motion.freedom).mT
        self.load = times(motion.freedom.mT, self.applied)

    @cached_property
    def solution(self) -> Solution:
        return solve(self.structure)

    @cached_property
    def working(self) -> Flags:
        """Which forces belong to neither a slack member nor an open stop."""
        one_way = [bool(member.only) for member in self.structure.members] + [True] * len(self.structure.stops)
        working = np.ones(self.flexibilities.shape, dtype=bool)
        if any(one_way):
            working[:, one_way] = self.solution.engaged
        return working

    @cached_property
    def modes(self) -> Factors:
        """From free motions to elongations."""
        return Factors.of(self.balance.mT)

    @cached_property
    def free_bodies(self) -> dict[tuple[str, ...], Flags]:
        """For each joint, and each group of rigid bodies, that can move: its nodes, and its rows of `balance`."""
        groups: list[tuple[str, ...]] = [(node,) for node in self.geometry.slots]
        for body in self.structure.bodies:
            joined = [group for group in groups if set(group) & set(body.nodes)]
            nodes = (node for group in (*(group for group in joined if len(group) > 1), body.nodes) for node in group)
            groups = [group for group in groups if group not in joined] + [tuple(dict.fromkeys(nodes))]
        found = {}
        for group in groups:
            own = np.zeros(self.geometry.size, dtype=bool)
            for node in group:
                own[self.geometry.slots[node]] = True
            own[[self.geometry.turns[body.name] for body in self.structure.bodies if body.nodes[0] in group]] = True
            if (rows := own[~self.motion.held]).any():
                found[group] = rows
        return found

    def balanced(self, forces: Floats) -> Flags:
        return np.asarray(largest(times(self.balance, forces) - self.load) <= NOISE * largest(forces))

    def static(self, name: str) -> Linear | None:
        """A force, stress or reaction; None for any other result."""
        kind, _, owner = name.partition(".")
        if kind in ("Rx", "Ry"):
            weights, offsets = self._reactions
            index = self.geometry.coordinates[f"u{kind[1]}.{owner}"]
            return Linear(weights[:, index], offsets[:, index])
        kind, _, end = kind.partition("_")
        if kind not in ("N", "stress"):
            return None
        index = self._index(owner)
        weights, offset = np.zeros_like(self.flexibilities), np.zeros(self.count)
        weights[:, index] = 1
        if kind == "N" and not end:
            return Linear(weights, offset)
        bar = self.structure.bars[index]
        if end and bar.q is not None:
            offset = bar.q * self.geometry.length(bar.nodes) / (2 if end == "start" else -2)
        return Linear(weights, offset) if kind == "N" else Linear(weights / bar.A[:, None], offset / bar.A)

    def gauge(self, name: str) -> Floats:
        """The row that reads an elongation, a displacement or a rotation off the displacements."""
        kind, _, owner = name.partition(".")
        if kind == "elongation":
            return self.stretching[:, self._index(owner)]
        row = np.zeros((self.count, self.geometry.size))
        row[:, self.geometry.coordinates[name]] = 1 / self.geometry.radii[owner] if kind == "rotation" else 1
        return row

    def material(self, name: str) -> Linear | None:
        """An elongation from the member's own force; None for any other result."""
        kind, _, owner = name.partition(".")
        if kind != "elongation":
            return None
        index = self._index(owner)
        own = np.arange(self.flexibilities.shape[1]) == index
        return Linear(self.flexibilities * own, self.free_elongations[:, index])

    @cached_property
    def unstressed(self) -> Floats:
        """What the free motions must add to each length to leave it without force."""
        return self.free_elongations - times(self.stretching, self.motion.imposed)

    def displacements(self, forces: Floats) -> Floats:
        """nan where the elongations that these forces cause do not fit together."""
        wanted = self.flexibilities * forces + self.unstressed
        motions = self.modes.solve(wanted)
        fit = largest(times(self.balance.mT, motions) - wanted) <= NOISE * largest(wanted)
        return np.where(fit[:, None], self.motion.imposed + times(self.motion.freedom, motions), np.nan)

    def routes(self, names: list[str]) -> Iterator[dict[str, Linear]]:
        """These elongations and displacements as each determinate part of the structure gives them.

        Forces that are not compatible give other displacements by each route. An offset is nan where a route fails.
        """
        ranks = (self.modes.values > 0).sum(axis=1)
        gauges = {name: self.gauge(name) for name in names}
        moves = {name: times(self.motion.freedom.mT, gauge) for name, gauge in gauges.items()}
        for rank in np.unique(ranks):
            for chosen in map(list, islice(combinations(range(self.balance.shape[2]), rank), MOST_ROUTES)):
                part = Factors.of(self.balance[:, :, chosen])
                sound = (ranks == rank) & (part.values > 0).all(axis=1)
                route = {}
                for name, gauge in gauges.items():
                    unit_forces = np.zeros_like(self.flexibilities)
                    unit_forces[:, chosen] = part.solve(moves[name])
                    offset = (unit_forces * self.unstressed).sum(axis=1) + (gauge * self.motion.imposed).sum(axis=1)
                    route[name] = Linear(unit_forces * self.flexibilities, np.where(sound, offset, np.nan))
                yield route

    def _index(self, member: str) -> int:
        return [member.name for member in self.structure.members].index(member)

    @cached_property
    def _reactions(self) -> tuple[Floats, Floats]:
        """Weights and offsets for each coordinate.

        Forces that leave a body out of balance give its reactions from the sums of forces, as they would by hand:
        the sum of moments is weighted so lightly that it counts only where nothing else decides.
        """
        motion, members = self.motion, len(self.structure.members)
        unbalanced = np.concatenate([self.stretching.mT, -self.applied[:, :, None]], axis=2)
        weight = np.where(np.arange(self.geometry.size) < 2 * len(self.geometry.slots), 1, 1e-4)[~motion.held, None]
        ties = np.concatenate([motion.rigidity, motion.rollers], axis=1).mT
        tie_forces = np.linalg.pinv(ties[:, ~motion.held] * weight, 1e-10) @ (unbalanced[:, ~motion.held] * weight)
        inner = motion.rigidity.shape[1]
        reactions = (unbalanced - ties @ tie_forces) * motion.held[:, None] + ties[:, :, inner:] @ tie_forces[:, inner:]
        reactions[:, :, members:-1] += motion.approaches.mT
        return reactions[:, :, :-1], reactions[:, :, -1]

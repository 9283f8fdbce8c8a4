"""What acts on a structure, and how its members answer. Shapes: (variants, members) or (variants, coordinates)."""

import numpy as np

from exgen.mechanics.arrays import Floats, columns
from exgen.mechanics.kinematics import Geometry, components
from exgen.mechanics.structure import Bar, Spring, Structure


def stiffnesses(structure: Structure[Floats], geometry: Geometry) -> Floats:
    bars = [bar.E * bar.A / geometry.length(bar.nodes) for bar in structure.bars]
    return columns(bars + [spring.k for spring in structure.springs], geometry.count)


def free_elongations(structure: Structure[Floats], geometry: Geometry) -> Floats:
    """The elongation at which a member is unstressed: α ΔT l + δ."""
    return columns([_free_elongation(member, geometry) for member in structure.members], geometry.count)


def _free_elongation(member: Bar[Floats] | Spring[Floats], geometry: Geometry) -> Floats:
    elongation = np.zeros(geometry.count)
    if isinstance(member, Bar) and member.alpha is not None and member.dT is not None:
        elongation += member.alpha * member.dT * geometry.length(member.nodes)
    if member.misfit is not None:
        elongation += member.misfit
    return elongation


def applied_forces(structure: Structure[Floats], geometry: Geometry) -> Floats:
    """Every load, as the forces at the coordinates that do the same work."""
    forces = np.zeros((geometry.count, geometry.size))
    for load in structure.loads:
        forces[:, geometry.slots[load.node]] += components(load.force)
    for moment in structure.moments:
        forces[:, geometry.turns[moment.body]] += moment.size / geometry.radii[moment.body]
    for bar in structure.bars:
        if bar.q is not None:
            half = (bar.q * geometry.length(bar.nodes) / 2)[:, None] * geometry.axis(bar.nodes)
            for node in bar.nodes:
                forces[:, geometry.slots[node]] += half
    for line in structure.line_loads:
        start, end = components(line.start), components(line.end)
        sixth = geometry.length(line.nodes)[:, None] / 6
        forces[:, geometry.slots[line.nodes[0]]] += sixth * (2 * start + end)
        forces[:, geometry.slots[line.nodes[1]]] += sixth * (start + 2 * end)
    return forces

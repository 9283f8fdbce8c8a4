"""A solution as named results: N.1, stress.1, uy.A and so on."""

from dataclasses import dataclass
from typing import Any

import numpy as np

from exgen.mechanics.actions import applied_forces
from exgen.mechanics.arrays import Flags, Floats, columns, largest
from exgen.mechanics.solver import Solution
from exgen.mechanics.structure import Structure
from exgen.units.dimensions import ANGLE, FORCE, LENGTH, STRESS, Dimension

KINDS = {
    **dict.fromkeys(("N", "N_start", "N_end", "Rx", "Ry"), FORCE),
    **dict.fromkeys(("stress", "stress_start", "stress_end"), STRESS),
    **dict.fromkeys(("elongation", "ux", "uy"), LENGTH),
    "rotation": ANGLE,
}


def dimension_of(result: str) -> Dimension:
    return KINDS[result.partition(".")[0]]


def result_names(structure: Structure[Any]) -> list[str]:
    loaded = [bar for bar in structure.bars if bar.q is not None]
    return [
        *(f"N.{member.name}" for member in structure.members),
        *(f"N_{end}.{bar.name}" for bar in loaded for end in ("start", "end")),
        *(f"stress.{bar.name}" for bar in structure.bars),
        *(f"stress_{end}.{bar.name}" for bar in loaded for end in ("start", "end")),
        *(f"elongation.{member.name}" for member in structure.members),
        *(f"u{axis}.{node.name}" for node in structure.nodes for axis in "xy"),
        *(f"R{axis}.{node}" for node in structure.grounded for axis in "xy"),
        *(f"rotation.{body.name}" for body in structure.bodies),
    ]


@dataclass(frozen=True)
class Results:
    """`scales` holds each variant's largest result of each dimension.

    Where those are all zero, as are the forces in a heated determinate truss, it holds what the actions could cause.
    """

    values: dict[str, Floats]
    scales: dict[Dimension, Floats]


def results(structure: Structure[Floats], solution: Solution) -> Results:
    """Rounding noise is snapped to zero."""
    raw = _raw(structure, solution)
    count = solution.geometry.count
    unloaded = largest(applied_forces(structure, solution.geometry)) == 0
    values: dict[str, Floats] = {}
    scales: dict[Dimension, Floats] = {}
    for dimension, potential in _potentials(structure, solution).items():
        names = [name for name in raw if dimension_of(name) == dimension]
        if dimension == STRESS:
            raw |= {name: raw[name] * (values[name.replace("stress", "N", 1)] != 0) for name in names}
        table = columns([raw[name] for name in names], count)
        size = largest(table)
        noise = 1e-11 * size + 2e-14 * potential
        # With no true result among them, the noise has only the actions to be told from. A load always has one.
        noise[(size <= 1e-11 * potential) & (unloaded | (not dimension.force))] = np.inf
        table = np.where(np.abs(table) > noise[:, None], table, 0.0)
        values.update(zip(names, table.T, strict=True))
        scales[dimension] = np.where(size > noise, size, potential)
    return Results({name: values[name] for name in result_names(structure)}, scales)


def _raw(structure: Structure[Floats], solution: Solution) -> dict[str, Floats]:
    geometry = solution.geometry
    raw: dict[str, Floats] = {}
    for index, member in enumerate(structure.members):
        raw[f"N.{member.name}"] = solution.forces[:, index]
        raw[f"elongation.{member.name}"] = solution.elongations[:, index]
    for bar in structure.bars:
        forces = {"": raw[f"N.{bar.name}"]}
        if bar.q is not None:
            half = bar.q * geometry.length(bar.nodes) / 2
            forces |= {"_start": forces[""] + half, "_end": forces[""] - half}
        for end, force in forces.items():
            raw[f"N{end}.{bar.name}"], raw[f"stress{end}.{bar.name}"] = force, force / bar.A
    for node, slot in geometry.slots.items():
        raw[f"ux.{node}"], raw[f"uy.{node}"] = solution.displacements[:, slot].T
    for node in structure.grounded:
        raw[f"Rx.{node}"], raw[f"Ry.{node}"] = solution.reactions[:, geometry.slots[node]].T
    for body, turn in geometry.turns.items():
        raw[f"rotation.{body}"] = solution.displacements[:, turn] / geometry.radii[body]
    return raw


def _potentials(structure: Structure[Floats], solution: Solution) -> dict[Dimension, Floats]:
    """The size of the terms from which the results of each dimension are summed."""
    count = solution.geometry.count
    sources = (solution.displacements, solution.free_elongations, solution.forces / solution.stiffnesses)
    length = largest(np.concatenate(sources, axis=1))
    # Where the loads pass straight into the supports, those sources are themselves only noise.
    bypassed = largest(solution.reactions) * largest(1 / solution.stiffnesses)
    length = np.where(length <= 1e-14 * bypassed, bypassed, length)
    force = largest(solution.stiffnesses) * length
    return {
        FORCE: force,
        STRESS: force * largest(columns([1 / bar.A for bar in structure.bars], count)),
        LENGTH: length,
        ANGLE: length * largest(columns([1 / radius for radius in solution.geometry.radii.values()], count)),
    }


def undetermined(structure: Structure[Floats], solution: Solution) -> dict[str, Flags]:
    """For each result that a free motion could change, the variants in which one does."""
    moves = {name: solution.undetermined[:, index] for name, index in solution.geometry.coordinates.items()}
    names = (f"elongation.{member.name}" for member in structure.members)
    return moves | dict(zip(names, solution.undetermined_elongations.T, strict=True))

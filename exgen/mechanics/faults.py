"""Why a variant has no solution, in the author's words."""

import math

import numpy as np

from exgen.errors import ExgenError, listing
from exgen.mechanics.arrays import Floats
from exgen.mechanics.solver import Fault, Solution
from exgen.mechanics.structure import Structure


def explain(structure: Structure[Floats], solution: Solution, variant: int) -> ExgenError:
    at_nodes = {node: solution.culprit[variant, slot] for node, slot in solution.geometry.slots.items()}
    match Fault(solution.fault[variant]):
        case Fault.MECHANISM:
            loaded = {load.node for load in structure.loads}
            node = max(at_nodes, key=lambda name: np.hypot(*at_nodes[name]) * (1.001 if name in loaded else 1))
            released = " once its one-way members go slack and its stops open" if structure.contacts else ""
            return ExgenError(
                f"the structure is a mechanism{released}: the load moves node {node} {_heading(at_nodes[node])}, "
                "and nothing resists",
                f"Add a support or a bar that holds {node} in that direction.",
                place=f"[nodes] {node}",
            )
        case Fault.UNDETERMINED_REACTION:
            names = [
                f"R{axis}.{node}"
                for node in structure.grounded
                for axis, doubt in zip("xy", at_nodes[node], strict=True)
                if doubt
            ]
            return ExgenError(
                f"the reactions {listing(names)} are undetermined: a rigid body is held more often than it can move, "
                "and being rigid it cannot say how the supports share the force",
                "Release one of these directions (a roller for a pin), or put a bar or spring in its place.",
                place="[supports]",
            )
        case Fault.CONTRADICTION:
            movers = [f"the settlement of {settlement.node}" for settlement in structure.settlements]
            movers += [f"stop {stop.name}" for stop in structure.stops]
            return ExgenError(
                f"the constraints contradict each other: supports and rigid bodies cannot follow {listing(movers)}",
                "Change the settlement or the gap, or release a support.",
                place="[settlements]" if structure.settlements else "[stops]",
            )
    return ExgenError(
        "no state of the gaps and one-way members was found that holds",
        "Look for a near-mechanism, or for stiffnesses that differ by more than a factor of a million.",
    )


def _heading(motion: Floats) -> str:
    degrees = round(math.degrees(math.atan2(motion[1], motion[0]))) % 360
    named = {
        0: "in the +x direction",
        90: "in the +y direction",
        180: "in the -x direction",
        270: "in the -y direction",
    }
    return named.get(degrees, f"at {degrees}° anticlockwise from the x axis")

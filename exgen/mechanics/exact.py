"""The exact solver, by the force method: a second opinion that shares no algorithm with the numeric one.

Every joint and rigid body is cut free. Enough forces to make the structure determinate are solved for by statics, in
terms of the loads and the remaining, redundant forces. Virtual work with each redundant's self-stress gives one
equation of compatibility, and virtual work with a unit load gives each displacement.
"""

from collections.abc import Sequence
from typing import Any

import numpy as np
import sympy
from sympy.polys.fields import sfield
from sympy.polys.matrices import DomainMatrix

from exgen.errors import ExgenError
from exgen.mechanics.free_bodies import Equation, Expr, FreeBodies, Key, Sample
from exgen.mechanics.structure import Structure

MAX_MEMBERS, MAX_NODES, MAX_DEGREE, MAX_GEOMETRY_SYMBOLS = 12, 16, 3, 8


class TooLargeError(ExgenError):
    def __init__(self, what: str) -> None:
        super().__init__(
            f"there is no closed form for {what}",
            f"The exact solver takes up to {MAX_MEMBERS} members, {MAX_NODES} nodes, degree {MAX_DEGREE} and "
            f"{MAX_GEOMETRY_SYMBOLS} symbols in the geometry. Leave out --exact.",
        )


def solve_exactly(structure: Structure[Expr], engaged: Sequence[bool], sample: Sample) -> tuple[dict[str, Expr], Expr]:
    """The numerator of every result, and their common denominator.

    `engaged` is the assumed state of the contacts, which is then tested. `sample` evaluates an expression for one
    variant, which decides signs and which forces are redundant. Displacements in a free motion are arbitrary.
    """
    if len(structure.members) > MAX_MEMBERS or len(structure.nodes) > MAX_NODES:
        raise TooLargeError(f"{len(structure.members)} members and {len(structure.nodes)} nodes")
    bodies = FreeBodies(structure, engaged, sample)
    forces, displacements, denominator = _force_method(bodies, sample)
    if not bodies.holds(forces, denominator):
        raise ExgenError("the assumed state of the gaps and one-way members does not hold", "Leave out --exact.")
    return bodies.results(forces, displacements, denominator), denominator


def _independent(columns: Any) -> list[int]:
    """The earliest columns that span the rest."""
    basis, chosen = np.zeros((columns.shape[0], 0)), []
    for index, column in enumerate(columns.T):
        rest = column - basis @ (basis.T @ column)
        rest -= basis @ (basis.T @ rest)
        if np.linalg.norm(rest) > 1e-9 * np.linalg.norm(column):
            basis = np.column_stack([basis, rest / np.linalg.norm(rest)])
            chosen.append(index)
    return chosen


def _force_method(bodies: FreeBodies, sample: Sample) -> tuple[dict[Key, Expr], dict[Equation, Expr], Expr]:
    keys, unknowns = list(bodies.unknowns), list(bodies.unknowns.values())
    statics = sympy.Matrix([[unknown.acts.get(equation, 0) for unknown in unknowns] for equation in bodies.equations])
    numbers = np.array([[sample(entry) for entry in row] for row in statics.tolist()]).reshape(statics.shape)
    primary = _independent(numbers)
    rows = _independent(numbers[:, primary].T)
    redundant = [index for index in range(len(keys)) if index not in primary]
    if len(redundant) > MAX_DEGREE:
        raise TooLargeError(f"degree {len(redundant)}")

    # The forces in the primary structure for a unit load in each equation, and for a unit of each redundant.
    unit_loads = sympy.zeros(len(keys), len(rows))
    inverse = _inverse(statics[rows, primary])
    for position, index in enumerate(primary):
        unit_loads[index, :] = -inverse[position, :]
    loaded = unit_loads * sympy.Matrix(len(rows), 1, [bodies.loads[bodies.equations[row]] for row in rows])
    self_stress = (unit_loads * statics[rows, redundant] + sympy.eye(len(keys))[:, redundant]).applyfunc(sympy.factor)

    flexibility = sympy.diag(*(unknown.flexibility for unknown in unknowns))
    initial = sympy.Matrix([unknown.initial for unknown in unknowns])
    system = self_stress.T * flexibility * self_stress
    mismatch = -self_stress.T * (flexibility * loaded + initial)
    denominator = _determinant(system)
    amounts = [
        _determinant(system[:, :j].row_join(mismatch).row_join(system[:, j + 1 :])) for j in range(len(redundant))
    ]
    forces = loaded * denominator + self_stress * sympy.Matrix(len(amounts), 1, amounts)

    moved = unit_loads.T * (flexibility * forces + initial * denominator)
    displacements = dict.fromkeys(bodies.equations, sympy.S.Zero) | {
        bodies.equations[row]: moved[i] for i, row in enumerate(rows)
    }
    return dict(zip(keys, forces, strict=True)), displacements, denominator


def _inverse(matrix: Expr) -> Expr:
    field, entries = sfield(list(matrix), domain=sympy.QQ)
    if field.ngens > MAX_GEOMETRY_SYMBOLS:
        raise TooLargeError(f"{field.ngens} symbols in the geometry")
    size = matrix.rows
    rows = [entries[start : start + size] for start in range(0, size * size, size)]
    square = DomainMatrix(rows, (size, size), field.to_domain()).to_sparse()
    reduced, _ = square.hstack(DomainMatrix.eye(size, square.domain)).rref(method="GJ")
    return reduced[:, size:].to_Matrix().applyfunc(sympy.factor)


def _determinant(matrix: Expr) -> Expr:
    """By cofactors and left unexpanded: sympy's own would multiply everything out."""
    if not matrix.rows:
        return sympy.S.One
    return sympy.Add(
        *((-1) ** j * matrix[0, j] * _determinant(matrix.minor_submatrix(0, j)) for j in range(matrix.cols))
    )

"""What follows from the forces, stresses or reactions that a student states, right or wrong."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from exgen.mechanics.arrays import SINGULAR, Factors, Flags, Floats, largest, times
from exgen.mechanics.equations import Equations, Linear

# The weights of a reaction are less exact than direction cosines, so ranks are decided more coarsely here.
_NEGLIGIBLE = 1e-6


@dataclass(frozen=True)
class Completion:
    """All the forces, as gain · stated values + base. `loose` projects onto those that this leaves open."""

    gain: Floats
    base: Floats
    loose: Floats

    def settles(self, result: Linear) -> Flags:
        return np.asarray(largest(times(self.loose, result.weights)) <= _NEGLIGIBLE * largest(result.weights))

    def value(self, result: Linear, stated: Floats) -> Floats:
        """nan where the result is left open. `stated` may have axes of its own before (variants, statements)."""
        value = Linear(times(self.gain.mT, result.weights), result.at(self.base)).at(stated)
        return np.where(self.settles(result), value, np.nan)

    def where(self, chosen: Flags, other: "Completion") -> "Completion":
        deep = chosen[:, None, None]
        return Completion(
            np.where(deep, self.gain, other.gain),
            np.where(chosen[:, None], self.base, other.base),
            np.where(deep, self.loose, other.loose),
        )


class Statements:
    """The results that a student may have stated. Flags over them, (variants, statements), say which are used."""

    def __init__(self, equations: Equations, results: Sequence[Linear]) -> None:
        self.equations = equations
        self.results = results
        weights = np.stack([result.weights for result in results], axis=1)
        self.offsets = np.stack([result.offset for result in results], axis=1)
        sizes = np.abs(weights).max(axis=2)
        self.to_force = np.divide(1, sizes, out=np.zeros_like(sizes), where=sizes > _NEGLIGIBLE)
        self._rows = weights * self.to_force[:, :, None]

    def alone(self, used: Flags) -> Completion:
        rows = self._rows * used[:, :, None]
        inverse = _inverse(rows)
        gain = inverse * self.to_force[:, None, :]
        return Completion(gain, -times(gain, self.offsets), np.eye(rows.shape[2]) - inverse @ rows)

    def filled(self, stated: Completion, rows: Flags | slice = slice(None)) -> Completion:
        """With the open forces found from those equations of equilibrium, as nearly as they can be met."""
        balance, load = self.equations.balance[:, rows], self.equations.load[:, rows]
        filling = _inverse(balance @ stated.loose)
        left = np.eye(balance.shape[2]) - filling @ balance
        return Completion(left @ stated.gain, times(left, stated.base) + times(filling, load), left @ stated.loose)

    def equilibrium(
        self, filled: Completion, stated: Floats, slack: Floats, rows: Flags | slice = slice(None)
    ) -> tuple[Flags, Flags]:
        """Whether the equations hold with each value within its `slack`; and whether any values could fail them."""
        balance, load = self.equations.balance[:, rows], self.equations.load[:, rows]
        forces, influence = times(filled.gain, stated) + filled.base, np.abs(balance @ filled.gain)
        allowed = times(influence, slack) + _NEGLIGIBLE * (largest(forces) + largest(load))[:, None]
        holds = (np.abs(times(balance, forces) - load) <= allowed).all(axis=1)
        return np.asarray(holds), np.asarray((influence > _NEGLIGIBLE * self.to_force[:, None, :]).any(axis=(1, 2)))

    def against_contacts(self, filled: Completion, stated: Floats, slack: Floats) -> Flags:
        """Whether a cable pushes, or a stop or a loose post pulls."""
        structure = self.equations.structure
        senses = [{"tension": 1, "compression": -1, None: 0}[member.only] for member in structure.members]
        forces = times(filled.gain, stated) + filled.base
        wrong = -np.array(senses + [-1] * len(structure.stops)) * forces > times(np.abs(filled.gain), slack)
        return np.asarray(wrong.any(axis=1))


def _inverse(matrix: Floats) -> Floats:
    shrink = SINGULAR / _NEGLIGIBLE
    factors = Factors.of(matrix * shrink)
    inverse: Floats = shrink * (factors.right * factors.reciprocals[:, None, :]) @ factors.left.mT
    return inverse

"""A structure worked through for one assumption about its gaps and one-way members."""

from collections.abc import Mapping
from dataclasses import dataclass

from exgen.derivation.balance import balance, end_force
from exgen.derivation.compatibility import eliminate
from exgen.derivation.frame import Frame
from exgen.derivation.linear import ONE, Factor, Known, Linear, isolated
from exgen.derivation.motion import Motion
from exgen.derivation.restraints import assemble
from exgen.derivation.steps import Member
from exgen.derivation.system import CONSTANT, Row, collected, inserted, reduce, tidied
from exgen.expressions.tree import ZERO
from exgen.mechanics.results import KINDS
from exgen.mechanics.structure import Bar
from exgen.units.dimensions import ANGLE, FORCE, LENGTH, MOMENT, STRESS, Dimension


class Underivable(Exception):
    """The hand method cannot be carried through."""


@dataclass(frozen=True)
class Law:
    """Hooke's: the elongation is `flexibility` times the force, plus `heat` and `misfit`."""

    flexibility: float
    heat: float
    misfit: float

    @property
    def free_elongation(self) -> float:
        total = self.heat + self.misfit
        return total if abs(total) > 1e-11 * abs(self.heat) else 0


def dimension_of(name: str) -> Dimension:
    """Of a result, or of one of the forces that only a derivation names."""
    return KINDS.get(name.partition(".")[0], FORCE)


class Case:
    """`released` names the slack members and the forces of the open stops. `load` is the one to be found, if any.

    `resting` is where the free motions are left. `equations` is the system: equilibrium, then compatibility.
    """

    def __init__(self, frame: Frame, released: frozenset[str], resting: Mapping[str, float]) -> None:
        self.frame, self.released = frame, released
        self.all_members = {member.name: member for member in frame.structure.members}
        self.members = [member for member in frame.structure.members if member.name not in released]
        self.laws = {name: self._law(member) for name, member in self.all_members.items()}
        self.load = next(iter(frame.givens.unknown), CONSTANT)
        self.assembly = assemble(frame, released)
        self.motion = Motion(frame, self.assembly)
        self._eliminate(resting)
        self.balance = balance(frame, self.assembly, self.members, self.motion.surplus)
        unknowns = self.balance.unknowns
        self.degree = len(self.elimination.equations)
        if len(self.balance.system) + self.degree != len(unknowns):
            raise Underivable
        self.hooke = {name: collected(self._hooke(name.partition(".")[2]), CONSTANT) for name in self.elongations}
        equilibrium = [tidied(collected(one.total, self.load), unknowns) for one in self.balance.system]
        compatibility = [
            tidied(inserted(collected(one.equation, CONSTANT), self.hooke), unknowns)
            for one in self.elimination.equations
        ]
        self.equations = equilibrium + compatibility
        self.reduction = reduce(equilibrium, compatibility, unknowns, self.load)
        self._values = {CONSTANT: 1.0} | {name: resting.get(name, 0.0) for name in self.elimination.free}
        if self.load:
            self._values[self.load] = frame.givens.values[self.load]
        self._formulas: dict[str, Linear] = {}
        self.scales = self._scales()

    def _law(self, member: Member) -> Law:
        value, length = self.frame.givens.value, self.frame.spans[member.name].length.value
        misfit = value(member.misfit or ZERO)
        if not isinstance(member, Bar):
            return Law(1 / value(member.k), 0, misfit)
        heat = value(member.alpha or ZERO) * value(member.dT or ZERO) * length
        return Law(length / (value(member.E) * value(member.A)), heat, misfit)

    def _eliminate(self, resting: Mapping[str, float]) -> None:
        """The free motions that rest at zero are `held`: they leave the equations."""
        self.held: list[str] = []
        noise = 1e-10 * max((abs(value) for name, value in resting.items() if name[0] == "u"), default=0)
        while True:
            self.elongations = {f"elongation.{m.name}": self.motion.elongation(m.name, m.nodes) for m in self.members}
            self.elimination = eliminate(self.motion, self.elongations)
            idle = [name for name in self.elimination.free if abs(resting.get(name, 0)) <= noise]
            for name in idle:
                self.motion.fix(name, {})
            self.held += idle
            if not any(name in linear for name in idle for linear in self.elongations.values()):
                return

    def _hooke(self, member: str) -> Linear:
        law = self.laws[member]
        free: Linear = {Known(ZERO, LENGTH, law.free_elongation): ONE} if law.free_elongation else {}
        return {f"N.{member}": Factor(law.flexibility), **free}

    def _scales(self) -> dict[Dimension, float]:
        """How large the terms of each kind are, to tell a result from rounding noise."""
        solved = {name: abs(self.evaluated(row)) for name, row in self.reduction.solution.items()}
        constants = (abs(self.evaluated({k: v for k, v in row.items() if k not in solved})) for row in self.equations)
        force = max((*solved.values(), *constants), default=0)
        lengths = (
            abs(law.free_elongation) + law.flexibility * solved.get(f"N.{name}", 0) for name, law in self.laws.items()
        )
        length = max(lengths)
        return {
            FORCE: force,
            MOMENT: force * self.frame.size,
            LENGTH: length,
            ANGLE: length / self.frame.size,
            STRESS: 0,
        }

    def is_given(self, name: str) -> bool:
        """Whether it is known once the system is solved."""
        return name in self.reduction.solution or name in self.elimination.free

    def formula(self, name: str) -> Linear:
        """How a result follows from the solution of the system and from other results."""
        if name not in self._formulas:
            self._formulas[name] = self._formula(name)
        return self._formulas[name]

    def _formula(self, name: str) -> Linear:
        kind, _, owner = name.partition(".")
        if name in self.elimination.formulas:
            return self.elimination.formulas[name]
        if name in self.motion.moves:
            return self.motion.moves[name]
        if name in self.balance.deferred:
            return isolated(self.balance.deferred[name].total, name)
        if kind in ("Rx", "Ry") and name not in self.motion.surplus:
            acting = (one for one in self.assembly.restraints if one.node == owner and not one.body)
            return {one.force: cosine for one in acting if (cosine := one.direction[kind == "Ry"])}
        if kind == "elongation":
            slack = owner in self.released
            return self.motion.elongation(owner, self.all_members[owner].nodes) if slack else self._hooke(owner)
        if kind in ("N_start", "N_end"):
            return end_force(self.frame, self.all_members[owner], kind == "N_end")
        if kind.startswith("stress") and isinstance(bar := self.all_members[owner], Bar):
            return {name.replace("stress", "N", 1): Factor(1 / self.frame.givens.value(bar.A))}
        return {}

    def evaluated(self, row: Row) -> float:
        return sum(factor * self.value(name) for name, factor in row.items())

    def value(self, name: str) -> float:
        """In SI units, with rounding noise snapped to zero."""
        if name not in self._values:
            row = self.reduction.solution.get(name)
            terms = [
                f * self.value(key)
                for key, f in (collected(self.formula(name), self.load) if row is None else row).items()
            ]
            noise = 1e-10 * (sum(map(abs, terms)) + self.scales[dimension_of(name)])
            self._values[name] = sum(terms) if abs(sum(terms)) > noise else 0.0
        return self._values[name]

    @property
    def stands(self) -> bool:
        """Whether the equations that the system left out hold too. If not, a load drives a free motion."""
        for equation in self.balance.dependent:
            terms = [f * self.value(name) for name, f in collected(equation.total, self.load).items()]
            if abs(sum(terms)) > 1e-7 * sum(map(abs, terms)):
                return False
        return True

"""Every joint and rigid body cut free, with exact values: the unknown forces and the equations that they enter."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Any

import sympy

from exgen.mechanics.closed_forms import root
from exgen.mechanics.structure import Bar, Components, Polar, Spring, Structure

Expr = Any
Sample = Callable[[Expr], float]
Equation = tuple[str, str]
Key = tuple[str, ...]


@dataclass(frozen=True)
class Unknown:
    """A force. `acts` is what one unit of it adds to each equation of equilibrium.

    The displacement against which it works is `flexibility` times the force plus `initial`.
    """

    acts: dict[Equation, Expr]
    flexibility: Expr = sympy.S.Zero
    initial: Expr = sympy.S.Zero


def _xy(vector: Components[Expr] | Polar[Expr]) -> Expr:
    if isinstance(vector, Polar):
        return vector.size * sympy.Matrix([sympy.cos(vector.angle), sympy.sin(vector.angle)])
    return sympy.Matrix([vector.x, vector.y])


def _at(node: str, vector: Expr) -> dict[Equation, Expr]:
    return {("x", node): vector[0], ("y", node): vector[1]}


class FreeBodies:
    """A member's unknown is its force over its length, which keeps square roots out of equilibrium."""

    def __init__(self, structure: Structure[Expr], engaged: Sequence[bool], sample: Sample) -> None:
        self.structure, self.sample = structure, sample
        self.points = {node.name: sympy.Matrix([node.x, node.y]) for node in structure.nodes}
        self.released = [contact for contact, on in zip(structure.contacts, engaged, strict=True) if not on]
        self.equations = [(axis, node) for node in self.points for axis in "xy"]
        self.equations += [(axis, body.name) for body in structure.bodies for axis in ("X", "Y", "moment")]
        self.lengths = {member.name: self._length(member.nodes) for member in structure.members}
        self.unknowns = dict([*self._reactions(), *self._pins(), *self._members()])
        self.loads = self._loads()

    def _way(self, nodes: tuple[str, str]) -> Expr:
        return self.points[nodes[1]] - self.points[nodes[0]]

    def _length(self, nodes: tuple[str, str]) -> Expr:
        return root(self._way(nodes).dot(self._way(nodes)), self.sample)

    def _free_elongation(self, member: Bar[Expr] | Spring[Expr]) -> Expr:
        heat = (member.alpha or 0) * (member.dT or 0) * self.lengths[member.name] if isinstance(member, Bar) else 0
        return sympy.S(heat + (member.misfit or 0))

    def _reactions(self) -> list[tuple[Key, Unknown]]:
        shifts = {settlement.node: _xy(settlement.shift) for settlement in self.structure.settlements}
        found: list[tuple[Key, Unknown]] = []
        for support in self.structure.supports:
            ways = {"pin": [(1, 0), (0, 1)], "x": [(1, 0)], "y": [(0, 1)]}.get(support.kind)
            for index, way in enumerate(
                map(sympy.Matrix, ways or [(-sympy.sin(support.slope), sympy.cos(support.slope))])
            ):
                shift = shifts.get(support.node, sympy.zeros(2, 1))
                found.append(
                    (("reaction", support.node, str(index)), Unknown(_at(support.node, way), initial=-way.dot(shift)))
                )
        for stop in self.structure.stops:
            if stop not in self.released:
                way = _xy(stop.direction)
                travel = stop.gap * root(way.dot(way), self.sample)
                found.append(
                    (("reaction", stop.node, "stop", stop.name), Unknown(_at(stop.node, -way), initial=travel))
                )
        return found

    def _pins(self) -> list[tuple[Key, Unknown]]:
        """The forces that a body puts on its nodes, and their opposites on the body."""
        found: list[tuple[Key, Unknown]] = []
        for body in self.structure.bodies:
            for node in body.nodes:
                arm = self._way((body.nodes[0], node))
                for axis, moment in (("x", arm[1]), ("y", -arm[0])):
                    acts = {(axis, node): 1, (axis.upper(), body.name): -1, ("moment", body.name): moment}
                    found.append((("pin", body.name, node, axis), Unknown(acts)))
        return found

    def _members(self) -> list[tuple[Key, Unknown]]:
        found: list[tuple[Key, Unknown]] = []
        for member in self.structure.members:
            if member not in self.released:
                way, length = self._way(member.nodes), self.lengths[member.name]
                give = length / (member.E * member.A) if isinstance(member, Bar) else 1 / member.k
                acts = _at(member.nodes[0], way) | _at(member.nodes[1], -way)
                found.append(
                    (("member", member.name), Unknown(acts, give * length**2, self._free_elongation(member) * length))
                )
        return found

    def _loads(self) -> dict[Equation, Expr]:
        structure = self.structure
        terms = [_at(load.node, _xy(load.force)) for load in structure.loads]
        terms += [{("moment", moment.body): moment.size} for moment in structure.moments]
        terms += [_at(node, bar.q * self._way(bar.nodes) / 2) for bar in structure.bars if bar.q for node in bar.nodes]
        for line in structure.line_loads:
            body = next(body for body in structure.bodies if set(line.nodes) <= set(body.nodes))
            # Two triangles, each with its resultant a third of the way from its tall end.
            for intensity, share in ((line.start, sympy.Rational(1, 3)), (line.end, sympy.Rational(2, 3))):
                force = _xy(intensity) * self._length(line.nodes) / 2
                arm = self._way((body.nodes[0], line.nodes[0])) + share * self._way(line.nodes)
                moment = arm[0] * force[1] - arm[1] * force[0]
                terms.append({("X", body.name): force[0], ("Y", body.name): force[1], ("moment", body.name): moment})
        return {equation: sympy.Add(*(term.get(equation, 0) for term in terms)) for equation in self.equations}

    def _stretch(self, nodes: tuple[str, str], moved: dict[Equation, Expr]) -> Expr:
        way = self._way(nodes)
        return sum(way[index] * (moved[axis, nodes[1]] - moved[axis, nodes[0]]) for index, axis in enumerate("xy"))

    def results(self, forces: dict[Key, Expr], moved: dict[Equation, Expr], one: Expr) -> dict[str, Expr]:
        results: dict[str, Expr] = {}
        for member in self.structure.members:
            name, length = member.name, self.lengths[member.name]
            density, unknown = forces.get(("member", name), sympy.S.Zero), self.unknowns.get(("member", name))
            work = (
                unknown.flexibility * density + unknown.initial * one if unknown else self._stretch(member.nodes, moved)
            )
            results |= {f"N.{name}": density * length, f"elongation.{name}": work / length}
            if isinstance(member, Bar):
                for end, sign in (("", 0), ("_start", 1), ("_end", -1)) if member.q is not None else (("", 0),):
                    force = (density + sign * (member.q or 0) * one / 2) * length
                    results |= {f"N{end}.{name}": force, f"stress{end}.{name}": force / member.A}
        for axis in "xy":
            results |= {f"u{axis}.{node}": moved[axis, node] for node in self.points}
            for node in self.structure.grounded:
                keys = (key for key in forces if key[:2] == ("reaction", node))
                results[f"R{axis}.{node}"] = sympy.Add(
                    *(forces[key] * self.unknowns[key].acts[axis, node] for key in keys)
                )
        return results | {f"rotation.{body.name}": moved["moment", body.name] for body in self.structure.bodies}

    def holds(self, forces: dict[Key, Expr], one: Expr) -> bool:
        """Whether each contact taken as engaged carries a force of the kind that it can."""
        senses: dict[Key, int] = {
            ("member", m.name): 1 if m.only == "tension" else -1 for m in self.structure.members if m.only
        }
        senses |= {("reaction", stop.node, "stop", stop.name): 1 for stop in self.structure.stops}
        return all(sense * self.sample(forces[key] / one) > -1e-6 for key, sense in senses.items() if key in forces)

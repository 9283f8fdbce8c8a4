"""The laws that a solution must obey, worked out from the geometry alone. Vectors are complex numbers."""

import cmath
from collections import defaultdict

import numpy as np

from tests.support.structures import xy

TOLERANCE = 1e-9


def dot(a, b):
    return (a.conjugate() * b).real


def cross(a, b):
    return (a.conjugate() * b).imag


class Laws:
    def __init__(self, structure, found):
        self.structure, self.found = structure, found
        self.points = {node.name: complex(node.x, node.y) for node in structure.nodes}
        self.moves = {name: complex(found[f"ux.{name}"], found[f"uy.{name}"]) for name in self.points}
        self.reactions = {name: complex(found[f"Rx.{name}"], found[f"Ry.{name}"]) for name in structure.grounded}
        stretches = [
            abs(self.free_elongation(m)) + abs(found[f"N.{m.name}"]) / self.stiffness(m) for m in structure.members
        ]
        self.length_scale = max(*map(abs, self.moves.values()), *stretches, 1e-12)
        forces = [abs(value) for name, value in found.items() if name[0] in "NR"]
        forces += [abs(force) for _, _, force in self.applied()] + [abs(moment.size) for moment in structure.moments]
        # A force is a stiffness times a difference of displacements, which floats hold to about 1e-16.
        self.force_noise = (
            TOLERANCE * max(forces) + 2e-13 * max(map(self.stiffness, structure.members)) * self.length_scale
        )
        # A joint 1e-5 rad from a mechanism magnifies rounding, in whichever state of the contacts it comes into play.
        self.magnification = 1000 if "knee" in self.points else 1
        self.force_noise *= self.magnification
        self.length_noise = TOLERANCE * self.length_scale * self.magnification + 1e-14 * max(forces) / min(
            map(self.stiffness, structure.members)
        )

    def way(self, nodes):
        return self.points[nodes[1]] - self.points[nodes[0]]

    def stiffness(self, member):
        return member.k if hasattr(member, "k") else member.E * member.A / abs(self.way(member.nodes))

    def free_elongation(self, member):
        heat = (getattr(member, "alpha", 0) or 0) * (getattr(member, "dT", 0) or 0)
        return heat * abs(self.way(member.nodes)) + (member.misfit or 0)

    def applied(self):
        """Each load as (the node or body that takes it, where it acts, the force). Line loads go by Simpson's rule."""
        for load in self.structure.loads:
            yield load.node, self.points[load.node], xy(load.force)
        for line in self.structure.line_loads:
            body = next(body for body in self.structure.bodies if set(line.nodes) <= set(body.nodes))
            for share, weight in ((0, 1 / 6), (0.5, 4 / 6), (1, 1 / 6)):
                intensity = (1 - share) * xy(line.start) + share * xy(line.end)
                way = self.way(line.nodes)
                yield body, self.points[line.nodes[0]] + share * way, intensity * weight * abs(way)

    def check(self):
        self.check_equilibrium()
        self.check_compatibility()
        self.check_hookes_law()
        self.check_supports_and_stops()

    def check_equilibrium(self):
        """Every joint balances, and so does every body for some choice of the forces in its pins."""
        forces, moments = defaultdict(complex, self.reactions), defaultdict(float)
        for member in self.structure.members:
            axis = self.way(member.nodes) / abs(self.way(member.nodes))
            start, end = (
                self.found.get(f"N_{end}.{member.name}", self.found[f"N.{member.name}"]) for end in ("start", "end")
            )
            carried = (getattr(member, "q", 0) or 0) * abs(self.way(member.nodes))
            assert abs(start - end - carried) <= self.force_noise, f"equilibrium of member {member.name}"
            forces[member.nodes[0]] += start * axis
            forces[member.nodes[1]] -= end * axis
        for owner, point, force in self.applied():
            forces[owner] += force
            moments[owner] += cross(point, force)
        bodies = self.structure.bodies
        pins = [(body, node, axis) for body in bodies for node in body.nodes for axis in (1, 1j)]
        rows, demands = [], []
        for owner in (*self.points, *bodies):
            for direction in (1, 1j):
                rows.append([dot(direction, axis) * ((body == owner) - (node == owner)) for body, node, axis in pins])
                demands.append(-dot(direction, forces[owner]))
        for owner in bodies:
            rows.append([cross(self.points[node], axis) * (body == owner) for body, node, axis in pins])
            demands.append(-moments[owner] - sum(m.size for m in self.structure.moments if m.body == owner.name))
        matrix = np.array(rows, dtype=float).reshape(len(demands), len(pins))
        unbalanced = demands - matrix @ np.linalg.lstsq(matrix, demands)[0]
        assert np.abs(unbalanced).max() <= 10 * self.force_noise, "equilibrium"

    def check_compatibility(self):
        for member in self.structure.members:
            way, (start, end) = self.way(member.nodes), member.nodes
            stretch = dot(way / abs(way), self.moves[end] - self.moves[start])
            assert abs(self.found[f"elongation.{member.name}"] - stretch) <= self.length_noise, "compatibility"
        for body in self.structure.bodies:
            for node in body.nodes:
                swing = 1j * self.found[f"rotation.{body.name}"] * self.way((body.nodes[0], node))
                assert abs(self.moves[node] - self.moves[body.nodes[0]] - swing) <= self.length_noise, "rigidity"

    def check_hookes_law(self):
        for member in self.structure.members:
            force, stiffness = self.found[f"N.{member.name}"], self.stiffness(member)
            elastic = stiffness * (self.found[f"elongation.{member.name}"] - self.free_elongation(member))
            if member.only:
                elastic = max(elastic, 0) if member.only == "tension" else min(elastic, 0)
            assert (
                abs(force - elastic) <= self.force_noise + self.magnification * 3e-11 * stiffness * self.length_scale
            ), "Hooke's law"
            if hasattr(member, "A"):
                assert abs(self.found[f"stress.{member.name}"] * member.A - force) <= 10 * self.force_noise, "stress"

    def check_supports_and_stops(self):
        shifts = {settlement.node: xy(settlement.shift) for settlement in self.structure.settlements}
        for support in self.structure.supports:
            slip = self.moves[support.node] - shifts.get(support.node, 0)
            if (track := rolling_direction(support)) is None:
                assert abs(slip) <= self.length_noise, "pin"
            else:
                assert abs(cross(track, slip)) <= self.length_noise, "roller"
                assert abs(dot(track, self.reactions[support.node])) <= self.force_noise, "friction"
        for stop in self.structure.stops:
            way = xy(stop.direction) / abs(xy(stop.direction))
            room, push = stop.gap - dot(way, self.moves[stop.node]), -self.reactions[stop.node] / way
            assert room >= -self.length_noise, "contact: passes through the stop"
            assert push.real >= -self.force_noise, "contact: the stop pulls"
            assert abs(push.imag) <= self.force_noise, "contact: friction"
            assert room <= self.length_noise or abs(push) <= self.force_noise, "contact: force across a gap"

    def check_mechanism(self, motion, turns):
        """The claimed motion must be allowed, strain nothing that resists, and let the loads do work."""
        noise = 1e-6 * max(map(abs, motion.values()))
        for member in self.structure.members:
            way = self.way(member.nodes)
            stretch = dot(way / abs(way), motion[member.nodes[1]] - motion[member.nodes[0]])
            assert {"tension": stretch, "compression": -stretch, None: abs(stretch)}[member.only] <= noise
        for body in self.structure.bodies:
            first = body.nodes[0]
            assert all(
                abs(motion[n] - motion[first] - 1j * turns[body.name] * self.way((first, n))) <= noise
                for n in body.nodes
            )
        for support in self.structure.supports:
            track = rolling_direction(support)
            assert abs(motion[support.node] if track is None else cross(track, motion[support.node])) <= noise
        assert all(dot(xy(stop.direction), motion[stop.node]) <= noise for stop in self.structure.stops)
        work = sum(moment.size * turns[moment.body] for moment in self.structure.moments)
        for owner, point, force in self.applied():
            anchor = owner if owner in motion else owner.nodes[0]
            work += dot(
                force, motion[anchor] + 1j * turns.get(getattr(owner, "name", ""), 0) * (point - self.points[anchor])
            )
        for bar in self.structure.bars:
            work += (bar.q or 0) * dot(self.way(bar.nodes), motion[bar.nodes[0]] + motion[bar.nodes[1]]) / 2
        assert work > 0


def rolling_direction(support):
    return {"pin": None, "x": 1j, "y": 1 + 0j, "roller": cmath.rect(1, support.slope or 0)}[support.kind]

"""Simulated students, who make one mistake and no other. Nothing here uses exgen's mechanics.

Those who misread the structure solve it with the small solver below. Those who skip compatibility use the one equation
of equilibrium that is written out for their template.
"""

import math
from decimal import Decimal
from itertools import combinations, product

import numpy as np

from exgen.homework.stored import restore
from exgen.units.quantity import Quantity
from exgen.units.vocabulary import parse_unit


def _xy(vector, swap=False):
    if hasattr(vector, "x"):
        return np.array([vector.x, vector.y])
    way = np.array([math.cos(vector.angle), math.sin(vector.angle)])
    return vector.size * (_swapped(way) if swap else way)


def _swapped(way):
    return np.sign(way) * np.abs(way[::-1]) if np.abs(way).min() > 1e-9 else way


class Sketch:
    """Displacements as unknowns, with a Lagrange multiplier for each support, rigid tie and closed gap."""

    def __init__(self, structure, heat=1, misfit=1, settlement=1, gap=1, swap=""):
        self.structure = structure
        self.points = {node.name: np.array([node.x, node.y]) for node in structure.nodes}
        self.names = [f"u{axis}.{node}" for node in self.points for axis in "xy"]
        self.names += [f"rotation.{body.name}" for body in structure.bodies]
        self.lengths, rows, stiffnesses, free = [], [], [], []
        for member in structure.members:
            way = self.points[member.nodes[1]] - self.points[member.nodes[0]]
            self.lengths.append(length := math.hypot(*way))
            way = _swapped(way / length) if swap == "members" else way / length
            rows.append(self.at(member.nodes[1], way) - self.at(member.nodes[0], way))
            stiffnesses.append(member.k if hasattr(member, "k") else member.E * member.A / length)
            warming = heat * member.alpha * member.dT * length if getattr(member, "dT", None) else 0
            free.append(warming + (member.misfit or 0) * (gap if member.only == "compression" else misfit))
        self.rows, self.k, self.free = np.array(rows), np.array(stiffnesses), np.array(free)
        supports = list(self._supports(settlement, swap == "slopes"))
        self.ties, self.held = [*supports, *self._rigid(swap == "slopes")], slice(len(supports))
        self.stops = [(self.at(stop.node, _xy(stop.direction)), gap * stop.gap) for stop in structure.stops]
        self.loads = sum(self._loads(swap == "slopes"), np.zeros(len(self.names)))

    def unit(self, name):
        return np.eye(len(self.names))[self.names.index(name)]

    def at(self, node, way):
        return way[0] * self.unit(f"ux.{node}") + way[1] * self.unit(f"uy.{node}")

    def _supports(self, settlement, swap):
        shifts = {s.node: settlement * _xy(s.shift) for s in self.structure.settlements}
        for support in self.structure.supports:
            slope = math.pi / 2 - support.slope if swap and support.slope else support.slope
            ways = {"pin": np.eye(2), "x": [(1, 0)], "y": [(0, 1)]}.get(support.kind)
            for way in [(-math.sin(slope), math.cos(slope))] if ways is None else ways:
                yield self.at(support.node, way), np.dot(way, shifts.get(support.node, (0, 0)))

    def _rigid(self, swap):
        for body in self.structure.bodies:
            for node in body.nodes[1:]:
                arm = self.points[node] - self.points[body.nodes[0]]
                x, y = _swapped(arm) if swap and len(body.nodes) == 2 else arm
                for way, lever in (((1, 0), -y), ((0, 1), x)):
                    yield (
                        self.at(node, way) - self.at(body.nodes[0], way) - lever * self.unit(f"rotation.{body.name}"),
                        0,
                    )

    def _loads(self, swap):
        yield from (self.at(load.node, _xy(load.force, swap)) for load in self.structure.loads)
        yield from (moment.size * self.unit(f"rotation.{moment.body}") for moment in self.structure.moments)
        for line in self.structure.line_loads:
            span = math.dist(*(self.points[node] for node in line.nodes))
            for node, near, far in zip(line.nodes, (line.start, line.end), (line.end, line.start), strict=True):
                yield self.at(node, span * (_xy(near) / 3 + _xy(far) / 6))
        for bar in self.structure.bars:
            way = self.points[bar.nodes[1]] - self.points[bar.nodes[0]]
            yield from (self.at(node, (bar.q or 0) * way / 2) for node in bar.nodes)

    def solve(self, assume=None, level=False, k=None):
        """Tries every state of the contacts, unless the student assumes that all of them work, or none."""
        k = self.k if k is None else k * self.k.max() / k.max()
        senses = np.array([{"tension": 1, "compression": -1, None: 0}[m.only] for m in self.structure.members])
        one_way = np.flatnonzero(senses)
        locks = [(self.unit(name), 0) for name in self.names if level and name.startswith("rotation")]
        for state in product((True, False) if assume is None else (assume,), repeat=len(one_way) + len(self.stops)):
            on = np.ones(len(k), dtype=bool)
            on[one_way] = state[: len(one_way)]
            closed = [stop for stop, shut in zip(self.stops, state[len(one_way) :], strict=True) if shut]
            ties, wanted = map(np.array, zip(*self.ties, *locks, *closed, strict=True))
            share = k * on / k.max()
            system = np.block([[self.rows.T * share @ self.rows, ties.T], [ties, np.zeros((len(ties), len(ties)))]])
            demand = np.concatenate([self.loads / k.max() + self.rows.T @ (share * self.free), wanted])
            found = np.linalg.lstsq(system, demand, rcond=1e-11)[0]
            moved, multipliers = found[: len(self.names)], found[len(self.names) :]
            stretch = self.rows @ moved - self.free
            sound = np.allclose(system @ found, demand, rtol=0, atol=1e-10)
            sound &= (senses * np.where(on, stretch, -stretch) > -1e-12).all()
            sound &= all(row @ moved < gap + 1e-12 for row, gap in self.stops)
            if assume is not None or (sound and (multipliers[len(ties) - len(closed) :] > -1e-12).all()):
                results = self.results(k * on * stretch, moved)
                reactions = -k.max() * ties[self.held].T @ multipliers[self.held]
                return results | {"R" + name[1:]: r for name, r in zip(self.names, reactions, strict=True)}
        raise AssertionError("no state of the contacts holds")

    def moved_by(self, forces, chance):
        """From the elongations of just enough members, picked at random."""
        ties, wanted = map(np.array, zip(*self.ties, strict=True))
        rank = np.linalg.matrix_rank(np.vstack([ties, self.rows]), 1e-9)
        options = list(map(list, combinations(range(len(forces)), rank - np.linalg.matrix_rank(ties, 1e-9))))
        chance.shuffle(options)
        chosen = next(o for o in options if np.linalg.matrix_rank(np.vstack([ties, self.rows[o]]), 1e-9) == rank)
        lengthening = (forces / self.k + self.free)[chosen]
        return np.linalg.lstsq(np.vstack([ties, self.rows[chosen]]), np.concatenate([wanted, lengthening]))[0]

    def results(self, forces, moved):
        results = dict(zip(self.names, moved, strict=True))
        for member, force, row, length in zip(self.structure.members, forces, self.rows, self.lengths, strict=True):
            results |= {f"N.{member.name}": force, f"elongation.{member.name}": row @ moved}
            if hasattr(member, "A"):
                results[f"stress.{member.name}"] = force / member.A
                results[f"stress_end.{member.name}"] = (force - (member.q or 0) * length / 2) / member.A
        return results


class Givens(dict):
    __getattr__ = dict.__getitem__


def _sine(rise, run):
    return rise / math.hypot(rise, run)


def _fan(g):
    return [math.cos(g.theta), 1, math.cos(g.theta)], g.get("P", 0)


# For each template: the coefficients of the forces in one equation of equilibrium, and the load that they balance.
# The sign of a coefficient is the sign that the student gives that force.
EQUILIBRIUM = {
    "allowable-load": lambda g: ([g.a, g.a + g.b], g.P * (g.a + g.b + g.c)),
    "beam-on-springs": lambda g: ([g.a, -g.b], g.M),
    "beam-three-hangers": lambda g: ([1, 1, 1], g.P),
    "composite-column": lambda g: ([-1, -1], g.P),
    "cooled-bell-crank": lambda g: ([g.h, g.a], g.P * (g.a + g.b)),
    "hinged-beam": lambda g: ([g.a, g.a + g.b], g.P * (g.a + g.b + g.c)),
    "hinged-beam-inclined": lambda g: ([x * _sine(g.h, x) for x in (g.a, g.a + g.b)], g.w * (g.a + g.b) ** 2 / 2),
    "inclined-roller": lambda g: (
        [-math.cos(g.theta), math.cos(math.atan2(g.h, g.b) - g.theta)],
        g.P * math.sin(g.theta),
    ),
    "rigid-connector": lambda g: ([1, 1], g.P),
    "rigid-link": lambda g: ([math.cos(g.theta), -math.sin(g.theta)], g.P * math.cos(g.theta)),
    "settling-post": lambda g: ([-1, -1, -1], g.w * (g.a + g.b)),
    "three-bar-fan": _fan,
    "three-bar-misfit": _fan,
    "three-bar-thermal": _fan,
    "turnbuckle": lambda g: (
        [(g.h + g.c) * _sine(g.a, g.h + g.c), -g.h * _sine(g.b, g.h)],
        g.P * (g.h + g.c),
    ),
}
# Their forces when each wall takes half.
HALVES = {"stepped-bar": [1, -1, -1], "bar-and-spring": [1, -1, -1]}
HUNG_BEAMS = ("beam-three-hangers", "settling-post", "beam-inclined-bars")


def from_forces(name, g, sketch, forces, chance):
    """All other results, worked rightly from these forces."""
    results = sketch.results(forces, sketch.moved_by(forces, chance))
    if name == "hinged-beam":
        results["Ry.A"] = g.P - sum(forces)
    if name == "hinged-beam-inclined":
        results["Rx.A"] = forces[0] * _sine(g.a, g.h) + forces[1] * _sine(g.a + g.b, g.h)
    if name == "self-weight":
        results |= {"Ry.A": forces[0] + g.gamma * g.A1 * g.a / 2, "Ry.C": g.gamma * g.A2 * g.b / 2 - forces[1]}
    return results


def _misreadings(name, structure):
    members = structure.members
    effects = {
        "heat": any(bar.dT for bar in structure.bars),
        "misfit": any(m.misfit and m.only != "compression" for m in members),
        "settlement": structure.settlements,
    }
    for effect in filter(effects.get, effects):
        yield f"{effect}-ignored", Sketch(structure, **{effect: 0}).solve()
        yield f"{effect}-reversed", Sketch(structure, **{effect: -1}).solve()
    if structure.stops or any(m.only == "compression" for m in members):
        yield "gap-ignored", Sketch(structure, gap=0).solve()
        yield "gap-assumed-closed", Sketch(structure).solve(assume=True)
        yield "gap-assumed-open", Sketch(structure).solve(assume=False)
    if any(m.only == "tension" for m in members):
        yield "cable-in-compression", Sketch(structure).solve(assume=True)
    if name in HUNG_BEAMS:
        yield "beam-level", Sketch(structure).solve(level=True)
    if not np.allclose((swapped := Sketch(structure, swap="members")).rows, Sketch(structure).rows):
        yield "sine-for-cosine", swapped.solve()
    if name in ("rigid-link", "inclined-roller", "beam-inclined-bars"):
        yield "sine-for-cosine", Sketch(structure, swap="slopes").solve()


def _shortcuts(name, g, sketch):
    structure = sketch.structure
    areas = None if structure.springs else np.array([bar.A for bar in structure.bars])
    if name in HALVES:
        yield "equal-shares", np.array(HALVES[name]) * g.P / 2
    if name == "self-weight":
        weights = g.gamma * areas * [g.a, g.b]
        yield "equal-shares", (weights.sum() / 2 - weights / 2) * [1, -1]
    if name in ("stepped-bar", "three-bar-joint", "twice-indeterminate-truss", "braced-panel", "two-hinged-beams"):
        solved = sketch.solve(k=areas)
        yield "area-shares", np.array([solved[f"N.{member.name}"] for member in structure.members])
    if name not in EQUILIBRIUM:
        return
    coefficients, load = EQUILIBRIUM[name](g)
    signs = np.sign(coefficients)
    if load:
        yield "equal-shares", signs * load / np.dot(coefficients, signs)
    if load and areas is not None:
        yield "area-shares", signs * areas * load / np.dot(coefficients, signs * areas)
    if name != "beam-three-hangers":  # There it is the level beam.
        elongation = (load + np.dot(coefficients, sketch.k * sketch.free)) / np.dot(coefficients, sketch.k * signs)
        yield "equal-elongations", sketch.k * (signs * elongation - sketch.free)


def sketch_of(template, variant, **changed):
    layout, givens = restore(template, variant)
    if changed:
        givens = template.givens(dict(givens.definitions) | changed)
    return Givens(givens.values), Sketch(layout.structure.map(givens.value))


def mistakes(name, template, variant, chance):
    """Pairs of a mistake's code and the results that it gives."""

    def worked(**changed):
        g, sketch = sketch_of(template, variant, **changed)
        shortcuts = [(code, from_forces(name, g, sketch, N, chance)) for code, N in _shortcuts(name, g, sketch)]
        return g, sketch, [*_misreadings(name, sketch.structure), *shortcuts]

    g, sketch, found = worked()
    if name != "allowable-load":
        return found
    # Results are linear in the load: raise it from zero until the first bar reaches its allowable stress.
    limits = {f"stress.{bar.name}": bar.allowable_tension for bar in sketch.structure.bars}
    designs = []
    for (code, full), (_, none) in zip(found, worked(P=Quantity(Decimal("1e-6")))[2], strict=True):
        share = min((limit - none[key]) / (full[key] - none[key]) for key, limit in limits.items())
        results = {key: none[key] + share * (full[key] - none[key]) for key in full}
        designs.append((code, results | {"largest.P": share * g.P}))
    return designs


def numbers(variant, results):
    """In the units asked for. The degree of indeterminacy is always got right, and solver noise is 0."""
    found = [
        float(part.value) if part.quantity == "degree" else results[part.quantity] / parse_unit(part.unit).factor
        for part in variant.parts
    ]
    return np.array(
        [0 if abs(n) < 1e-4 * float(p.high - p.value) else n for n, p in zip(found, variant.parts, strict=True)]
    )


def typed(variant, answers):
    """To three digits; nan is a blank."""
    return {part.label: f"{n:.3g}" for part, n in zip(variant.parts, answers, strict=True) if not math.isnan(n)}

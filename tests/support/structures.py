"""Random structures with every feature, as plain floats in SI units."""

import cmath
import math
from dataclasses import replace

import numpy as np
from hypothesis import strategies as st

from exgen.mechanics.results import results
from exgen.mechanics.solver import solve
from exgen.mechanics.structure import (
    Bar,
    Components,
    LineLoad,
    Load,
    Moment,
    Node,
    Polar,
    RigidBody,
    Settlement,
    Spring,
    Stop,
    Structure,
    Support,
)


def structures(**options):
    return st.randoms(use_true_random=False).map(lambda random: random_structure(random, **options))


def random_structure(random, *, contacts=True, extremes=True, most_nodes=8):
    """Nodes lie on a small grid, so collinear bars and free motions are common.

    With `extremes`, stiffnesses differ by up to 1e6 and a joint may be within 1e-5 rad of a mechanism.
    """

    def sometimes(one_in):
        return random.randint(1, one_in) == one_in

    def vector(unit):
        if sometimes(4):
            return Polar(unit * random.randint(1, 40), math.radians(15 * random.randint(0, 23)))
        return Components(unit * random.randint(-40, 40), unit * random.randint(-40, 40))

    cells = random.sample(range(30), random.randint(3, most_nodes))
    nodes = [Node(f"n{index}", float(cell % 6), float(cell // 6)) for index, cell in enumerate(cells)]
    names = [node.name for node in nodes]
    supports = [Support(names[0], "pin"), Support(names[1], "pin")]
    bodies = []
    if sometimes(2):
        bodies.append(RigidBody("one", tuple(random.sample(names[1:], random.randint(2, min(3, len(names) - 1))))))
        if len(rest := [name for name in names[2:] if name not in bodies[0].nodes]) > 0 and sometimes(2):
            bodies.append(RigidBody("two", (bodies[0].nodes[-1], *rest[:2])))
    for name in names[2:]:
        if sometimes(6):
            kind = random.choice(["x", "y", "roller"])
            supports.append(Support(name, kind, math.radians(15 * random.randint(0, 11)) if kind == "roller" else None))

    ends = [(random.choice(names[:1]), names[1])] if sometimes(5) else []
    for index, name in enumerate(names[2:], start=2):
        ends += [(other, name) for other in random.sample(names[:index], min(index, random.randint(2, 3)))]
    if sometimes(4):
        ends.append(random.choice(ends)[::-1])
    if extremes and sometimes(4):
        first, second = random.sample(nodes, 2)
        start, way = complex(first.x, first.y), complex(second.x - first.x, second.y - first.y)
        knee = start + way * complex(0.4, 10.0 ** -random.randint(2, 5))
        nodes.append(Node("knee", knee.real, knee.imag))
        ends += [(first.name, "knee"), ("knee", second.name)]

    bars, springs = [], []
    for index, pair in enumerate(ends):
        softness = 10.0 ** -random.randint(0, 6) if extremes and sometimes(4) else 1
        misfit = 1e-4 * random.randint(-20, 20) if sometimes(4) else None
        only = random.choice(["tension", "compression"]) if contacts and sometimes(6) else None
        if sometimes(7):
            springs.append(Spring(f"m{index}", pair, 1e6 * random.randint(5, 40) * softness, misfit, only))
            continue
        bar = Bar(f"m{index}", pair, 2e11 * softness, 1e-4 * random.randint(1, 5), misfit=misfit, only=only)
        if sometimes(4):
            bar = replace(bar, alpha=1e-6 * random.randint(10, 24), dT=float(random.randint(-60, 60)))
        bars.append(replace(bar, q=500.0 * random.randint(-10, 10)) if not only and sometimes(6) else bar)

    settlements = []
    for support in supports:
        if sometimes(5):
            x, y = (1e-4 * random.randint(-9, 9) * (support.kind != other) for other in "yx")
            settlements.append(Settlement(support.node, Components(x, y)))
    unsupported = [name for name in names if all(support.node != name for support in supports)]
    return Structure(
        nodes=tuple(nodes),
        supports=tuple(supports),
        bars=tuple(bars),
        springs=tuple(springs),
        bodies=tuple(bodies),
        loads=tuple(Load(node.name, vector(1e3)) for node in nodes if sometimes(2)),
        moments=tuple(Moment(body.name, 1e3 * random.randint(-30, 30)) for body in bodies if sometimes(3)),
        line_loads=tuple(LineLoad(b.name, b.nodes[:2], vector(200.0), vector(200.0)) for b in bodies if sometimes(3)),
        settlements=tuple(settlements),
        stops=tuple(
            Stop(f"s{name}", name, Polar(1.0, math.radians(45 * random.randint(0, 7))), 2e-4 * random.randint(0, 10))
            for name in unsupported
            if contacts and sometimes(4)
        ),
    )


def xy(vector):
    return cmath.rect(vector.size, vector.angle) if isinstance(vector, Polar) else complex(vector.x, vector.y)


def solved(structure):
    """The solution of one structure, and its results by name."""
    batch = structure.map(lambda value: np.array([float(value)]))
    solution = solve(batch)
    return solution, {name: float(values[0]) for name, values in results(batch, solution).values.items()}


SI = {"m": 1, "N": 1, "K": 1}
CUSTOMARY = {"in": 0.0254, "kip": 4448.2216152605, "degF": 5 / 9}


def as_file(structure, units=SI):
    """The tables of a structure file, in the given units of length, force and temperature."""
    (length, metre), (force, newton), (degree, kelvin) = units.items()
    kinds = {
        "length": (length, metre),
        "force": (force, newton),
        "angle": ("deg", math.pi / 180),
        "E": (f"{force}/{length}^2", newton / metre**2),
        "A": (f"{length}^2", metre**2),
        "alpha": (f"1/{degree}", 1 / kelvin),
        "dT": (degree, kelvin),
        "misfit": (length, metre),
        "q": (f"{force}/{length}", newton / metre),
        "k": (f"{force}/{length}", newton / metre),
        "moment": (f"{force}*{length}", newton * metre),
    }

    def text(value, kind):
        return f"{value / kinds[kind][1]:.15g} {kinds[kind][0]}"

    def vector(given, kind):
        if isinstance(given, Polar):
            return {"size": text(given.size, kind), "angle": text(given.angle, "angle")}
        return [text(given.x, kind), text(given.y, kind)]

    def member(piece):
        entries = {key: value for key, value in vars(piece).items() if value is not None and key != "name"}
        return {
            key: text(value, key) if key in kinds else list(value) if key == "nodes" else value
            for key, value in entries.items()
        }

    return {
        "nodes": {node.name: [text(node.x, "length"), text(node.y, "length")] for node in structure.nodes},
        "supports": {
            s.node: s.kind if s.slope is None else {"type": "roller", "slope": text(s.slope, "angle")}
            for s in structure.supports
        },
        "bars": {bar.name: member(bar) for bar in structure.bars},
        "springs": {spring.name: member(spring) for spring in structure.springs},
        "rigid": {body.name: {"nodes": list(body.nodes)} for body in structure.bodies},
        "loads": {load.node: vector(load.force, "force") for load in structure.loads},
        "moments": {moment.body: text(moment.size, "moment") for moment in structure.moments},
        "distributed": {
            w.name: {"nodes": list(w.nodes), "w": vector(w.start, "q"), "w_end": vector(w.end, "q")}
            for w in structure.line_loads
        },
        "settlements": {s.node: vector(s.shift, "length") for s in structure.settlements},
        "stops": {
            s.name: {
                "node": s.node,
                "direction": {"angle": text(s.direction.angle, "angle")},
                "gap": text(s.gap, "length"),
            }
            for s in structure.stops
        },
    }

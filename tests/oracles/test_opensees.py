"""Random structures against OpenSeesPy.

OpenSees notices no mechanism and cannot chain constraints, so these structures are stable without their one-way
members, and bodies share no node and are supported only at their first. Hinges are left to the exact solver.
"""

import cmath
import math
import random
from collections import Counter
from dataclasses import replace

import openseespy.opensees as ops
import pytest

from tests.support.physics import Laws, cross
from tests.support.structures import random_structure, solved, xy

STRUCTURES = 1200
# A stop is a one-way spring this stiff, in N/m: 1e12 times a typical bar.
STOP = 1e19


def _within_reach(structure):
    bodies = structure.bodies[:1]
    tied = {node for body in bodies for node in body.nodes}
    followers = {node for body in bodies for node in body.nodes[1:]}
    supports = tuple(s for s in structure.supports if s.node not in (tied if s.kind == "roller" else followers))
    quarter = math.pi / 2
    stops = (
        replace(s, direction=replace(s.direction, angle=s.direction.angle // quarter * quarter))
        for s in structure.stops
    )
    return replace(
        structure,
        bodies=bodies,
        supports=supports,
        moments=tuple(moment for moment in structure.moments if moment.body == "one"),
        line_loads=tuple(line for line in structure.line_loads if line.name == "one"),
        settlements=tuple(
            s
            for s in structure.settlements
            if s.node not in tied and any(h.node == s.node and h.kind != "roller" for h in supports)
        ),
        stops=tuple(replace(stop, gap=stop.gap + 1e-4) for stop in stops if stop.node not in followers),
    )


def _is_firm(structure):
    two_way = {table: tuple(m for m in getattr(structure, table) if not m.only) for table in ("bars", "springs")}
    if not any(two_way.values()):
        return False
    solution, _ = solved(replace(structure, stops=(), **two_way))
    return not solution.fault[0] and not solution.undetermined.any() and solution.firmness[0] > 0.02


def _opensees(structure, laws):
    ops.wipe()
    ops.model("basic", "-ndm", 2, "-ndf", 3)
    ops.timeSeries("Constant", 1)
    ops.pattern("Plain", 1, 1)
    tags = {name: tag for tag, name in enumerate(laws.points, start=1)}
    turning = {node for body in structure.bodies for node in body.nodes}
    kinds = {support.node: support.kind for support in structure.supports}
    shifts = {settlement.node: xy(settlement.shift) for settlement in structure.settlements}
    for name, point in laws.points.items():
        ops.node(tags[name], point.real, point.imag)
        held = [kinds.get(name) in ("pin", axis) for axis in "xy"]
        ops.fix(
            tags[name],
            *(int(h and name not in shifts) for h in held),
            int(name not in turning and kinds.get(name) != "roller"),
        )
        for axis in (0, 1):
            if held[axis] and name in shifts:
                ops.sp(tags[name], axis + 1, (shifts[name].real, shifts[name].imag)[axis])
    for body in structure.bodies:
        for node in body.nodes[1:]:
            ops.rigidLink("beam", tags[body.nodes[0]], tags[node])
    for tag, support in enumerate(structure.supports, start=100):
        if support.kind == "roller":
            # For small displacements, a roller is a rigid link at right angles to its track.
            anchor = laws.points[support.node] + 1j * cmath.rect(1, support.slope)
            ops.node(tag, anchor.real, anchor.imag)
            ops.fix(tag, 1, 1, 0)
            ops.rigidLink("beam", tag, tags[support.node])
    for tag, member in enumerate(structure.members, start=1):
        length = abs(laws.way(member.nodes))
        rigidity = member.k * length if hasattr(member, "k") else member.E * member.A
        pull, push = (rigidity * (member.only != other) for other in ("compression", "tension"))
        ops.uniaxialMaterial("Elastic", tag, pull, 0.0, push)
        ops.uniaxialMaterial("InitStrainMaterial", 100 + tag, tag, -laws.free_elongation(member) / length)
        ops.element("Truss", tag, *(tags[node] for node in member.nodes), 1.0, 100 + tag)
        for node in member.nodes if getattr(member, "q", None) else ():
            half = member.q * laws.way(member.nodes) / 2
            ops.load(tags[node], half.real, half.imag, 0.0)
    for tag, stop in enumerate(structure.stops, start=200):
        way = xy(stop.direction)
        wall = laws.points[stop.node] + complex(round(way.real), round(way.imag))
        ops.node(tag, wall.real, wall.imag)
        ops.fix(tag, 1, 1, 1)
        ops.uniaxialMaterial("ENT", tag, STOP)
        ops.uniaxialMaterial("InitStrainMaterial", 100 + tag, tag, stop.gap)
        ops.element("Truss", tag, tags[stop.node], tag, 1.0, 100 + tag)
    for owner, point, force in laws.applied():
        node = owner if owner in tags else owner.nodes[0]
        ops.load(tags[node], force.real, force.imag, cross(point - laws.points[node], force))
    for moment in structure.moments:
        ops.load(tags[structure.bodies[0].nodes[0]], 0.0, 0.0, moment.size)

    ops.constraints("Transformation")
    ops.numberer("Plain")
    ops.system("FullGeneral")
    ops.test("FixedNumIter", 30)
    ops.algorithm("Newton")
    ops.integrator("LoadControl", 1.0)
    ops.analysis("Static")
    assert ops.analyze(1) == 0
    ops.reactions()
    found = {f"N.{member.name}": ops.basicForce(tag)[0] for tag, member in enumerate(structure.members, start=1)}
    for name, tag in tags.items():
        found[f"ux.{name}"], found[f"uy.{name}"], turn = ops.nodeDisp(tag)
        found |= {f"rotation.{body.name}": turn for body in structure.bodies if body.nodes[0] == name}
        if kinds.get(name) in ("pin", "x", "y") and name not in turning:
            found[f"Rx.{name}"], found[f"Ry.{name}"], _ = ops.nodeReaction(tag)
    return found


def test_random_structures_agree_with_opensees():
    seen, worst, seed = Counter(), 0.0, 0
    while seen["structures"] < STRUCTURES:
        seed += 1
        structure = _within_reach(random_structure(random.Random(seed), extremes=False))
        solution, ours = solved(structure)
        # With no coordinate left free, OpenSees has no equation to solve.
        if (
            solution.fault[0]
            or not _is_firm(structure)
            or not any(ours[f"u{a}.{structure.nodes[-1].name}"] for a in "xy")
        ):
            continue
        laws = Laws(structure, ours)
        force = max(1e3, *(abs(value) for name, value in ours.items() if name[0] in "NR"))
        for name, theirs in _opensees(structure, laws).items():
            scale = force if name[0] in "NR" else laws.length_scale
            assert ours[name] == pytest.approx(theirs, abs=1e-8 * scale), f"{name} with seed {seed}"
            worst = max(worst, abs(ours[name] - theirs) / scale)
        engaged = dict(zip(structure.contacts, solution.engaged[0], strict=True))
        seen.update(["structures", *(table for table, pieces in vars(structure).items() if pieces)])
        seen.update({f"{type(contact).__name__} {'engaged' if on else 'released'}" for contact, on in engaged.items()})
        seen.update({support.kind for support in structure.supports})
    print(f"largest difference from OpenSees: {worst:.1e}; {dict(seen)}")
    for feature in (
        "bodies",
        "springs",
        "settlements",
        "moments",
        "line_loads",
        "roller",
        "Stop engaged",
        "Stop released",
        "Bar engaged",
        "Bar released",
    ):
        assert seen[feature] >= 50, feature

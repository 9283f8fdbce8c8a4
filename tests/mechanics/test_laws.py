"""Properties of random structures with all features together."""

import cmath
import math
import random
from dataclasses import replace

import numpy as np
import pytest
from hypothesis import assume, event, given
from hypothesis import strategies as st

from exgen.mechanics import actions, kinematics
from exgen.mechanics.solver import Fault, solve
from exgen.mechanics.structure import Components, Load, Node, Polar, Support, map_values
from exgen.problems.batch import Batch
from exgen.problems.template import Template
from tests.support.physics import Laws, dot, rolling_direction
from tests.support.structures import CUSTOMARY, as_file, random_structure, solved, structures, xy


@pytest.mark.parametrize("half", ["first", "second"])  # So that two cores can share a long run.
@given(structure=structures(), degrees=st.integers(0, 359))
def test_every_structure_obeys_the_laws_however_it_is_turned_named_or_measured(half, structure, degrees):
    solution, found = solved(structure)
    fault, laws = Fault(solution.fault[0]), Laws(structure, found)
    assume(fault not in (Fault.UNDETERMINED_REACTION, Fault.CONTRADICTION))
    if fault == Fault.MECHANISM:
        event("a mechanism, with its motion verified")
        geometry, culprit = solution.geometry, solution.culprit[0]
        turns = {body: culprit[index] / geometry.radii[body][0] for body, index in geometry.turns.items()}
        laws.check_mechanism({node: complex(*culprit[slot]) for node, slot in geometry.slots.items()}, turns)
        return
    assert fault == Fault.NONE
    event(f"solved {'with' if structure.contacts else 'without'} contacts")
    laws.check()

    noise = 10 * laws.force_noise
    forces = {member.name: found[f"N.{member.name}"] for member in structure.members}
    turned = solved(_turned(structure, math.radians(degrees)))[1]
    renamed = solved(_renamed(structure))[1]
    template = Template(as_file(structure, CUSTOMARY), "customary")
    converted = Batch(template.parameters, template.layouts({}, 1)[0], {}, 1).results.values
    for name, force in forces.items():
        assert turned[f"N.{name}"] == pytest.approx(force, abs=noise), "rotation"
        assert renamed[f"N.{name[::-1]}"] == pytest.approx(force, abs=noise), "renaming"
        assert converted[f"N.{name}"][0] == pytest.approx(force, abs=noise), "change of units"
    # Even a free motion must come to rest at the same place, whichever contact the search happened to meet first.
    for node, move in laws.moves.items() if laws.magnification == 1 else ():
        assert complex(renamed[f"ux.{node[::-1]}"], renamed[f"uy.{node[::-1]}"]) == pytest.approx(
            move, abs=1e3 * laws.length_noise
        ), "renaming"
        assert complex(turned[f"ux.{node}"], turned[f"uy.{node}"]) == pytest.approx(
            move * cmath.rect(1, math.radians(degrees)), abs=1e3 * laws.length_noise
        ), "rotation"
    if not structure.contacts:
        _check_superposition(structure, found, noise)
        _check_reciprocity(structure)


def _turned(structure, angle):
    def turn(vector):
        point = xy(vector) * cmath.rect(1, angle)
        return Components(point.real, point.imag)

    def support(held):
        track = rolling_direction(held)
        return held if track is None else Support(held.node, "roller", cmath.phase(track) + angle)

    return replace(
        structure,
        nodes=tuple(Node(node.name, **vars(turn(node))) for node in structure.nodes),
        supports=tuple(map(support, structure.supports)),
        loads=tuple(replace(load, force=turn(load.force)) for load in structure.loads),
        line_loads=tuple(replace(line, start=turn(line.start), end=turn(line.end)) for line in structure.line_loads),
        settlements=tuple(replace(settlement, shift=turn(settlement.shift)) for settlement in structure.settlements),
        stops=tuple(replace(stop, direction=turn(stop.direction)) for stop in structure.stops),
    )


def _renamed(structure):
    """Every name spelt backwards, and every table in reverse order."""

    def rename(piece):
        names = {key: getattr(piece, key)[::-1] for key in ("name", "node", "body") if hasattr(piece, key)}
        return replace(
            piece, **names, **({"nodes": tuple(n[::-1] for n in piece.nodes)} if hasattr(piece, "nodes") else {})
        )

    return replace(structure, **{table: tuple(map(rename, pieces[::-1])) for table, pieces in vars(structure).items()})


def _unloaded(structure):
    return replace(
        structure, loads=(), moments=(), line_loads=(), bars=tuple(replace(b, q=None) for b in structure.bars)
    )


def _unstrained(structure):
    return replace(
        structure,
        settlements=(),
        bars=tuple(replace(bar, dT=None, misfit=None) for bar in structure.bars),
        springs=tuple(replace(spring, misfit=None) for spring in structure.springs),
    )


def _check_superposition(structure, found, noise):
    parts = [solved(part)[1] for part in (_unloaded(structure), _unstrained(structure))]
    noise += sum(
        Laws(whole, part).force_noise
        for whole, part in zip((_unloaded(structure), _unstrained(structure)), parts, strict=True)
    )
    for member in structure.members:
        name = f"N.{member.name}"
        assert found[name] == pytest.approx(parts[0][name] + parts[1][name], abs=noise), "superposition"


def _check_reciprocity(structure):
    """Maxwell and Betti: each of two loads does the same work in the other's displacements."""
    bare = _unloaded(_unstrained(structure))
    loads = [Load(structure.nodes[-1].name, Polar(1e3, 1.0)), Load(structure.nodes[-2].name, Polar(1e3, 2.5))]
    states = [solved(replace(bare, loads=(load,))) for load in loads]
    if not any(solution.fault[0] for solution, _ in states):
        moves = [Laws(replace(bare, loads=(load,)), found) for load, (_, found) in zip(loads, states, strict=True)]
        works = [dot(xy(load.force), other.moves[load.node]) for load, other in zip(loads, moves[::-1], strict=True)]
        assert works[0] == pytest.approx(works[1], abs=1e4 * max(laws.length_noise for laws in moves)), "reciprocity"


def test_a_variant_gets_the_same_solution_in_a_batch_as_alone():
    for seed in range(40):
        structure = random_structure(random.Random(seed), extremes=False)
        factors = np.array([1.0, -1.0, 0.05, 6.0])
        batch = structure.map(lambda value: np.full(4, float(value)))
        loads = tuple(
            replace(
                load, force=map_values(Components(xy(one.force).real, xy(one.force).imag), lambda v, f=factors: v * f)
            )
            for load, one in zip(batch.loads, structure.loads, strict=True)
        )
        together = solve(replace(batch, loads=loads))
        for row in range(4):
            alone = solve(replace(batch, loads=loads).map(lambda values, row=row: values[row : row + 1]))
            assert alone.fault[0] == together.fault[row]
            assert alone.forces[0] == pytest.approx(together.forces[row], rel=1e-9, abs=1e-5)


def _flipped_misfit(patch):
    honest = actions._free_elongation
    patch.setattr(
        actions, "_free_elongation", lambda m, g: honest(m if m.misfit is None else replace(m, misfit=-m.misfit), g)
    )


def _dropped_heat(patch):
    honest = actions._free_elongation
    patch.setattr(actions, "_free_elongation", lambda m, g: honest(replace(m, dT=None) if hasattr(m, "dT") else m, g))


def _wrong_lever_arm(patch):
    honest = kinematics._rigidity

    def rigidity(structure, geometry):
        rows = honest(structure, geometry)
        rows[:, 1:2, 2 * len(structure.nodes) :] *= 1.01
        return rows

    patch.setattr(kinematics, "_rigidity", rigidity)


def _wrong_redundant(patch):
    """Forces that still balance: only compatibility and Hooke's law can tell."""
    honest = actions.stiffnesses
    patch.setattr(actions, "stiffnesses", lambda s, g: honest(s, g) * np.linspace(1, 1.01, len(s.members)))


def _breaches():
    count = 0
    for seed in range(100):
        structure = random_structure(random.Random(seed))
        solution, found = solved(structure)
        try:
            if not solution.fault[0]:
                Laws(structure, found).check()
        except AssertionError:
            count += 1
    return count


@pytest.mark.parametrize("plant", [_flipped_misfit, _dropped_heat, _wrong_lever_arm, _wrong_redundant])
def test_the_laws_notice_a_planted_fault(plant, monkeypatch):
    assert _breaches() == 0
    plant(monkeypatch)
    assert _breaches() >= 15

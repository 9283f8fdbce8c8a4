"""The equations, taken one by one, on random structures with all features together."""

import numpy as np
import pytest
from hypothesis import assume, given, settings

from exgen.mechanics.equations import Equations
from exgen.mechanics.misconceptions import MISCONCEPTIONS
from exgen.mechanics.shortcuts import Shortcut
from exgen.mechanics.solver import solve
from tests.support.structures import solved, structures


@settings(max_examples=settings().max_examples // 4)
@given(structures(contacts=False, extremes=False, most_nodes=5))
def test_the_right_forces_give_the_solvers_results_by_every_route(structure):
    solution, found = solved(structure)
    assume(not solution.fault[0] and solution.firmness[0] > 0.01 and np.abs(solution.forces).max() > 1e-3)
    equations, forces = Equations(structure.map(lambda value: np.array([float(value)]))), solution.forces
    scale = max(np.abs(forces).max(), np.abs(solution.reactions).max())
    for name in (name for name in found if name[0] in "NR"):
        assert equations.static(name).at(forces)[0] == pytest.approx(found[name], abs=1e-6 * scale)
    moves = [name for name in found if name.startswith(("u", "elongation"))]
    size = max(*(abs(found[name]) for name in moves), np.abs(forces / solution.stiffnesses).max())
    for route in equations.routes(moves):
        values = [route[name].at(forces)[0] for name in moves]
        assert np.isnan(values).all() or values == pytest.approx([found[name] for name in moves], abs=1e-6 * size)


@settings(max_examples=settings().max_examples // 4)
@given(structures(most_nodes=5))
def test_every_misconception_gives_numbers_or_nothing(structure):
    assume(not solved(structure)[0].fault[0])
    equations = Equations(structure.map(lambda value: np.array([float(value)])))
    for misconception in MISCONCEPTIONS:
        work = misconception.work(equations)
        if isinstance(work, Shortcut):
            assert work.forces.shape == (1, len(structure.members) + len(structure.stops))
            assert np.isfinite(work.forces).all()
        elif work is not None:
            solution = solve(work)
            assert solution.fault[0] or np.isfinite(solution.forces).all()

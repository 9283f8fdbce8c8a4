"""A joint whose two bars are nearly in line magnifies rounding by the inverse square of their angle."""

import random

import pytest

import exgen
from exgen.expressions.givens import Givens
from exgen.problems.batch import Batch
from exgen.problems.formulas import ExactVariant
from exgen.problems.template import Template
from tests.support.files import bar, metres, structure
from tests.support.structures import as_file, random_structure


@pytest.mark.parametrize("seed", [426, 763, 1052])
def test_such_a_joint_on_a_very_soft_bar_moves_as_the_exact_solver_says(seed):
    template = Template(as_file(random_structure(random.Random(seed), most_nodes=5)), "random")
    batch = Batch(template.parameters, template.layouts({}, 1)[0], {}, 1)
    exact = ExactVariant(batch, Givens({}), symbolic=False)
    for name in ("ux.knee", "uy.knee"):
        assert batch.results.values[name][0] == pytest.approx(exact.value(name), rel=1e-8)


def test_such_a_joint_takes_no_other_through_its_stop():
    bars = {ends: bar(*ends) for ends in ("AC", "BC", "AD", "BD", "AE", "CE", "EK")}
    path = structure(
        nodes=metres(A=(1, 0), B=(0, 0), C=(2, 0), D=(4, 1), E=(0, 3), K=(0.00003, 1.8)),
        supports={"A": "pin", "B": "pin"},
        bars=bars | {"KB": bar("K", "B", only="compression")},
        springs={"CD": {"nodes": ["C", "D"], "k": "5000 kN/m"}},
        loads={"E": [0, "1 kN"]},
        stops={"wall": {"node": "D", "direction": [1, 0], "gap": 0}},
    )
    results = exgen.solve(path).results
    assert results["Rx.D"] < 0
    assert results["ux.D"] == pytest.approx(0, abs=1e-12)
    assert results["elongation.CD"] == pytest.approx(results["N.CD"] / 5e6, rel=1e-9)


def test_a_long_slide_under_a_trace_of_load_stretches_no_bar():
    """E is held by CE and a slack strut, until it slides onto its stop. Nothing loads F, so it stays."""
    bars = {ends: bar(*ends) for ends in ("AC", "BC", "AD", "BD", "CD", "CE", "AF", "KA")}
    path = structure(
        nodes=metres(A=(4, 0), B=(0, 0), C=(5, 3), D=(5, 1), E=(4, 1), F=(1, 0), K=(4.00001, 0.6)),
        supports={"A": "pin", "B": "pin", "C": "x"},
        bars=bars | {"DE": bar("D", "E", only="compression"), "EK": bar("E", "K", A="3 cm^2", q="-500 N/m")},
        springs={"BF": {"nodes": ["B", "F"], "k": "5000 kN/m"}},
        loads={"D": [0, "-2 kN"]},
        stops={"roof": {"node": "E", "direction": [0, 1], "gap": 0}},
    )
    results = exgen.solve(path).results
    assert results["ux.F"] == pytest.approx(0, abs=1e-13)
    assert results["elongation.KA"] == pytest.approx(0, abs=1e-13)

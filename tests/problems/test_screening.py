"""Each objection on a structure built to deserve it, and on its fair neighbour."""

import json
from collections import Counter
from pathlib import Path

import pytest

import exgen
from tests.support.files import RANDOM_A, RANDOM_P, bar, fixed_walls, keys, metres, structure, walls

AREA = 'A = "4 cm^2"'


def objections(path):
    return " ".join(exgen.solve(path).warnings)


def knee(sag):
    return structure(
        nodes=metres(A=(-1, 0), B=(0, -sag), C=(1, 0)),
        supports={"A": "pin", "C": "pin"},
        bars={"1": bar("A", "B"), "2": bar("B", "C")},
        loads={"B": [0, "-0.1 kN"]},
    )


def gap(size):
    """Unhindered, C would move 1.875 mm."""
    return fixed_walls(('C = "pin"', ""), tail=f'[stops.s]\nnode = "C"\ndirection = [1, 0]\ngap = "{size} mm"')


def heated(degrees):
    """Heat alone gives -0.48 kN per kelvin in both bars."""
    return fixed_walls((AREA, f'{AREA}\nalpha = "1e-5 1/K"\ndT = "{degrees} K"'))


@pytest.mark.parametrize(
    ("build", "unfair", "fair", "objection"),
    [
        (knee, 0.02, 0.3, "close to a mechanism"),
        (lambda load: fixed_walls(('"50 kN"', f'"{load} kN"')), 400, 300, "unrealistically high"),
        (lambda load: fixed_walls(('"50 kN"', f'"{load} kN"')), 0.1, 5, "unrealistically low"),
        (gap, 1.85, 1.5, "on the verge"),
        (gap, 1.9, 2.2, "on the verge"),
        (heated, 0.2, 10, "ignoring the heat would still pass"),
        (lambda size: fixed_walls((AREA, f'{AREA}\nmisfit = "{size} mm"')), 0.005, 0.5, "ignoring the misfit"),
        (lambda area: fixed_walls(("400 mm^2", f"{area} mm^2")), 404, 500, "ignoring unequal stiffness"),
    ],
)
def test_objection(build, unfair, fair, objection):
    assert objection in objections(build(unfair))
    assert objections(build(fair)) == ""


def test_displacements_must_be_small():
    tables = {"nodes": metres(A=(0, 0), B=(1, 0)), "supports": {"A": "pin"}, "loads": {"B": ["1 kN", 0]}}
    assert "not small" in objections(structure(**tables, springs={"1": {"nodes": ["A", "B"], "k": "2 kN/m"}}))
    assert objections(structure(**tables, springs={"1": {"nodes": ["A", "B"], "k": "20 kN/m"}})) == ""


@pytest.mark.parametrize(("misfit", "objects"), [("1.21", True), ("0.6", False)])
def test_an_answer_may_not_be_a_small_difference_of_large_numbers(misfit, objects):
    """Heat lengthens bar 1 by 1.2 mm, and it was made too short by nearly as much."""
    strained = f'{AREA}\nalpha = "1e-5 1/K"\ndT = "40 K"\nmisfit = "-{misfit} mm"'
    assert ("small difference" in objections(fixed_walls((AREA, strained), ('B = ["P", 0]', "")))) == objects


def test_a_displacement_in_a_free_motion_is_not_a_fair_question():
    assert "nothing determines" in objections(fixed_walls(('"N.2"]', '"uy.B"]')))


def test_an_effect_that_changes_no_answer_is_pointed_out():
    path = fixed_walls(('C = "pin"', ""), (AREA, f'{AREA}\nalpha = "1e-5 1/K"\ndT = "40 K"'))
    assert "the heat changes no answer" in objections(path)


def test_a_fixed_problem_is_issued_with_a_warning():
    result = exgen.generate(fixed_walls(('"50 kN"', '"400 kN"')), variants=3, out="set", sheets=False)
    assert result.warnings == ("problem 1 (walls): stress is unrealistically high",)
    assert {key["1a"]["value"] for key in keys("set").values()} == {"160"}


def test_unfair_draws_are_never_issued():
    """With a = b each bar carries P / 2, and 500 MPa is reached at P = 400 kN."""
    path = walls((RANDOM_A, '"2 m"'), (RANDOM_P, '{ from = "100 kN", to = "900 kN", step = "20 kN" }'))
    exgen.generate(path, variants=16, out="set", sheets=False)
    assert sorted(float(key["1a"]["value"]) for key in keys("set").values()) == list(range(50, 201, 10))
    with pytest.raises(exgen.ExgenError, match=r"only 16 different variants exist.*unrealistically high"):
        exgen.generate(path, variants=17, out="more", sheets=False)


def test_an_author_can_lift_a_limit():
    assert objections(fixed_walls(('"50 kN"', '"400 kN"'), head='limits = { stress = "1200 MPa" }')) == ""


def test_a_rare_outcome_still_goes_to_about_half_the_class():
    """C would move P · 0.025 mm/kN, so the gap closes above 80 kN: one draw in ten."""
    path = walls(
        (RANDOM_A, '"2 m"'),
        (RANDOM_P, '{ from = "10 kN", to = "93 kN", step = "0.1 kN" }'),
        ('b = "2 m"', 'b = { from = "1 m", to = "3 m", step = "0.1 m" }'),
        ('C = "pin"', ""),
        tail='[stops.s]\nnode = "C"\ndirection = [1, 0]\ngap = "2 mm"',
    )
    exgen.generate(path, variants=60, out="set", sheets=False, seed=1)
    closed = Counter(key["1b"]["value"] != "0" for key in keys("set").values())
    assert min(closed[True], closed[False]) >= 20
    issued = json.loads(Path("set/set.json").read_text(encoding="utf-8"))["problems"][0]["variants"].values()
    assert not [variant for variant in issued if 76.3 < float(variant["givens"]["P"].split()[0]) < 84.2]


def two_metals(area):
    """Bar 1 is like bar 2 in steel, and has this area in aluminium."""
    return walls(
        ('b = "2 m"', 'b = "2 m"\nmetal = { choices = ["A36", "6061-T6"] }'),
        ("[bars.1]", f"""[[bars.1]]\nwhen = "metal != 'A36'"\nnodes = ["A", "B"]\nE = "70 GPa"\nA = "{area}"\n"""),
        ('nodes = ["A", "B"]\nE = "200', """[[bars.1]]\nwhen = "metal == 'A36'"\nnodes = ["A", "B"]\nE = "200"""),
    )


def test_a_branch_whose_bars_are_alike_is_not_rejected_for_that():
    exgen.generate(two_metals("4 cm^2"), variants=20, out="set", sheets=False, seed=1)
    issued = json.loads(Path("set/set.json").read_text(encoding="utf-8"))["problems"][0]["variants"].values()
    assert {variant["givens"]["metal"] for variant in issued} == {"A36", "6061-T6"}


def test_a_branch_that_screening_removes_is_pointed_out():
    """At 11.5 cm² the two bars differ in EA by 0.6 %."""
    assert "metal = 6061-T6 are never issued" in objections(two_metals("11.5 cm^2"))

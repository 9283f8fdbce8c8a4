import cmath
import math
import re
from dataclasses import replace
from decimal import Decimal

import pytest
from lxml import etree

import exgen
from exgen.figures.problem import draw_problem
from exgen.figures.shapes import LOAD, Box, Stroke
from exgen.figures.svg import to_svg
from exgen.units.quantity import Quantity
from tests.figures.cases import FILES, example, library_variants, random_variants, texts, variants
from tests.figures.checks import check_geometry_is_determined
from tests.support.files import CASES, ROOT, bar, fixed_walls, metres, write
from tests.support.files import structure as structure_file


def labels(path):
    return texts(example(path).problem())


def strokes(path, colour):
    return [shape for shape in example(path).problem().shapes if isinstance(shape, Stroke) and shape.colour == colour]


def given(variant, **numbers):
    """The same variant with other numbers for some parameters."""
    old = variant.givens.definitions
    new = {name: Quantity(Decimal(number), old[name].unit) for name, number in numbers.items()}
    return replace(variant.givens, definitions={**old, **new})


@pytest.mark.parametrize("path", FILES, ids=lambda path: path.stem)
def test_the_dimensions_fix_the_geometry(path):
    for variant in library_variants(path):
        check_geometry_is_determined(variant)


def test_they_do_for_structures_that_nobody_has_seen():
    for variant in random_variants(80):
        check_geometry_is_determined(variant)


def test_dimensions_use_the_templates_own_parameters():
    found = labels(ROOT / "templates" / "three-bar-fan.toml")
    assert "".join(sorted(found)) == "123ABCDPaaxyθ"


def test_a_round_angle_is_preferred_to_an_irrational_length():
    assert {"30°", "1 m"} <= set(labels(CASES / "core-2-rigid-link.toml"))


def test_two_lengths_that_happen_to_be_equal_are_both_named():
    path = ROOT / "templates" / "hinged-beam.toml"
    variant = next(v for v in variants(path, 100) if v.givens.values["L1"] == v.givens.values["L2"])
    assert {"L1", "L2"} <= set(variant.problem().parameters)


@pytest.mark.parametrize(("load", "label", "heading"), [("P", "P", 0), ("-2*P", "2P", math.pi)])
def test_an_arrow_shows_the_sense_and_its_label_the_size(load, label, heading):
    path = fixed_walls(('B = ["P", 0]', f'B = ["{load}", 0]'))
    shaft = next(shape for shape in example(path).problem().shapes if getattr(shape, "colour", "") == LOAD)
    assert abs(cmath.phase(shaft.points[1] - shaft.points[0])) == pytest.approx(heading)
    assert label in labels(path)


def test_the_svg_is_in_the_variants_proportions():
    exgen.solve(fixed_walls(), figure="f.svg")
    a, b, c = (float(dot.get("cx")) for dot in etree.parse("f.svg").iter("{*}circle"))
    assert (b - a) / (c - b) == pytest.approx(3 / 2, rel=0.01)


def test_loads_at_one_node_are_labelled_with_their_sum():
    assert "P + 5 kN" in labels(fixed_walls(('B = ["P", 0]', 'B = [{ x = "P" }, { x = "5 kN" }]')))


def test_bars_along_one_line_do_not_hide_each_other_and_a_rectangle_is_a_plate():
    path = structure_file(
        nodes=metres(A=(0, 3), B=(0, 2), C=(0, 1), D=(2, 1), F=(2, 0), G=(0, 0)),
        supports={"A": "pin", "D": "pin"},
        bars={"1": bar("A", "B"), "2": bar("B", "C"), "3": bar("A", "C")},
        rigid={"plate": {"nodes": ["C", "D", "F", "G"]}},
    )
    filled = [shape for shape in example(path).problem().shapes if getattr(shape, "points", ()) and shape.fill]
    first, second, third = (shape.box for shape in filled if shape.layer == 3)
    assert not third.overlaps(first)
    assert not third.overlaps(second)
    assert {len(shape.points) for shape in filled if shape.layer == 1} == {4}


def test_a_long_number_is_cut_to_six_digits():
    assert "0.433013 MN" in labels(CASES / "truss-calfem-10bar.toml")


def test_a_support_in_the_middle_of_a_beam_is_not_drawn_over_it():
    shapes = example(CASES / "rigid-thermal-vm3.toml").problem().shapes
    beam = next(shape for shape in shapes if shape.layer == 1)
    over = [shape for shape in shapes if isinstance(shape, Stroke) and shape.hatching and shape.box.overlaps(beam.box)]
    assert [shape.layer < beam.layer for shape in over] == [True, True]


def test_a_load_does_not_lie_on_a_bar_or_cross_a_stop():
    tables = {
        "nodes": metres(A=(0, 0), B=(0, 2), C=(0, -2), D=(2, 0)),
        "supports": {"B": "pin", "C": "pin", "D": "pin"},
        "bars": {"1": bar("B", "A"), "2": bar("C", "A"), "3": bar("D", "A")},
        "stops": {"s": {"node": "A", "direction": [-1, 0], "gap": "1 mm"}},
        "loads": {"A": ["-10 kN", "-20 kN"]},
    }
    shapes = [shape for shape in example(structure_file(**tables)).problem().shapes if isinstance(shape, Stroke)]
    shafts = [shape for shape in shapes if shape.colour == LOAD and shape.width > 1]
    solid = [shape for shape in shapes if shape.hatching or shape.layer == 3]
    assert len(shafts) == 2
    # The first points of one may lie on the bar that it is shifted along.
    parts = [Box.around([0.8 * tail + 0.2 * tip, tip], 1) for tail, tip in (shaft.points for shaft in shafts)]
    assert not any(part.overlaps(shape.box) for part in parts for shape in solid)


def test_only_the_heated_bar_carries_a_wave():
    path = fixed_walls(('A = "400 mm^2"', 'A = "400 mm^2"\nalpha = "12e-6 1/K"\ndT = "30 K"'))
    (wave,) = (shape for shape in strokes(path, LOAD) if len(shape.points) > 3)
    first, second = sorted(shape.box for shape in example(path).problem().shapes if shape.layer == 3)
    assert wave.box.overlaps(second)
    assert not wave.box.overlaps(first)


def test_the_figure_is_the_same_whether_or_not_the_gap_closes():
    stop = '[stops.wall]\nnode = "C"\ndirection = [1, 0]\ngap = "g"\n'
    found = []
    for gap in ("0.1 mm", "9 mm"):
        variant = example(fixed_walls(('C = "pin"', ""), ("b = ", f'g = "{gap}"\nb = '), tail=stop))
        found.append((variant.released, to_svg(variant.problem())))
    assert [released for released, _ in found] == [(), ("wall",)]
    assert found[0][1] == found[1][1]


def test_the_figure_is_the_same_whether_or_not_a_cable_goes_slack():
    variant = example(ROOT / "templates" / "slack-cable.toml")
    assert len({to_svg(draw_problem(variant.structure, given(variant, P=load))) for load in ("0.001", "900")}) == 1


def test_the_figure_is_the_same_for_any_size_of_the_load_to_be_found():
    """Not even where it competes with a known load, at a node or along a beam."""
    text = (ROOT / "templates" / "allowable-load.toml").read_text(encoding="utf-8")
    text, count = re.subn(r'\[0, "-P"\]', '[0, "3 kN - P"]', text)
    spread = '[distributed.w]\nnodes = ["A", "D"]\nw = [0, "-1 kN/m"]\nw_end = [0, "-P/a"]\n'
    variant = example(write("found.toml", f"{text}\n{spread}"))
    assert count == 1
    drawn = {to_svg(draw_problem(variant.structure, given(variant, P=load))) for load in ("0.1", "2", "70", "90000")}
    assert drawn == {to_svg(variant.problem())}

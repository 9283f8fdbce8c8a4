import cmath
import math
import random
from decimal import Decimal
from itertools import combinations, pairwise

import numpy as np
import pytest
from lxml import etree

import exgen
from exgen.expressions.givens import Givens
from exgen.expressions.notation import as_text
from exgen.figures.measures import choose_measures
from exgen.figures.problem import draw_problem
from exgen.figures.scene import Scene
from exgen.figures.shapes import LOAD, Stroke
from exgen.problems.candidates import Examiner
from exgen.problems.template import Template
from tests.support.files import CASES, ROOT, TEMPLATES, bar, fixed_walls, metres
from tests.support.files import structure as structure_file
from tests.support.structures import as_file, random_structure

FILES = [ROOT / "templates" / f"{name}.toml" for name in TEMPLATES] + sorted(CASES.glob("*.toml"))


def variants(path, most=12):
    examiner = Examiner(Template.read(path), Decimal("0.01"))
    for candidate in [candidate for candidate in examiner.sample if examiner.fair(candidate)][:most]:
        instance = examiner.instance(candidate)
        yield instance.layout.structure, examiner.template.givens(instance.chosen)


def random_variants(count):
    for seed in range(count):
        template = Template(as_file(random_structure(random.Random(seed), extremes=False)), "random")
        yield template.layouts({}, 1)[0].structure, Givens({})


def labels(path):
    return [" ".join(as_text(label.spans).split()) for label in draw_problem(*next(variants(path))).labels]


def check_labels_are_clear(drawing):
    points = [
        start + (end - start) * np.linspace(0, 1, 2 + int(2 * abs(end - start)))
        for shape in drawing.shapes
        if isinstance(shape, Stroke) and shape.layer != 6  # Leaders end at their label.
        for start, end in pairwise(shape.points)
    ]
    ink = np.concatenate(points)
    for label in drawing.labels:
        offset = ink - label.centre
        assert not ((abs(offset.real) < label.half.real) & (abs(offset.imag) < label.half.imag)).any(), label
    for one, other in combinations(drawing.labels, 2):
        apart, reach = one.centre - other.centre, one.half + other.half
        assert abs(apart.real) >= reach.real or abs(apart.imag) >= reach.imag, (one, other)


def check_geometry_is_determined(structure, givens):
    """Rebuild a disturbed copy of the nodes from the printed measures and from what is level or in line."""
    names = [node.name for node in structure.nodes]
    true = np.array([complex(givens.value(node.x), givens.value(node.y)) for node in structure.nodes])
    scene = Scene(structure, givens, ".")
    measures = choose_measures(scene)
    pairs = list(combinations(range(len(names)), 2))
    edges = [{names.index(node) for node in edge} for edge in scene.edges]
    triples = [sorted(one | other) for one, other in combinations(edges, 2) if len(one | other) == 3]

    def seen(z):
        areas = [((z[b] - z[a]).conjugate() * (z[c] - z[a])).imag for a, b, c in triples]
        return np.array([*((z[a] - z[b]).real for a, b in pairs), *((z[a] - z[b]).imag for a, b in pairs), *areas])

    plain = np.abs(seen(true)) < 1e-9

    def misses(flat):
        z = flat.view(complex)
        found = [(z[0] - true[0]).real, (z[0] - true[0]).imag, *seen(z)[plain]]
        for measure in measures:
            way = z[names.index(measure.nodes[1])] - z[names.index(measure.nodes[0])]
            size = {"x": abs(way.real), "y": abs(way.imag), "length": abs(way)}.get(measure.kind)
            printed = givens.value(measure.naming.expression)
            found.append((abs(cmath.phase(way / measure.reference)) if size is None else size) - printed)
        return np.array(found)

    flat = true.view(float) + 1e-4 * np.sin(np.arange(2 * len(names)) ** 2)
    for _ in range(4):
        slopes = np.array([(misses(flat + step) - misses(flat)) / 1e-8 for step in 1e-8 * np.eye(len(flat))]).T
        flat = flat - np.linalg.lstsq(slopes, misses(flat), rcond=1e-6)[0]
    assert flat.view(complex) == pytest.approx(true, abs=1e-6)


@pytest.mark.parametrize("path", FILES, ids=lambda path: path.stem)
def test_labels_are_clear_and_the_dimensions_fix_the_geometry(path):
    for structure, givens in variants(path):
        check_labels_are_clear(draw_problem(structure, givens))
        check_geometry_is_determined(structure, givens)


def test_the_same_holds_for_structures_that_nobody_has_seen():
    for structure, givens in random_variants(80):
        check_labels_are_clear(draw_problem(structure, givens))
        check_geometry_is_determined(structure, givens)


def test_dimensions_use_the_templates_own_parameters():
    found = labels(ROOT / "templates" / "three-bar-fan.toml")
    assert "".join(sorted(found)) == "123ABCDPaaxyθ"


def test_a_round_angle_is_preferred_to_an_irrational_length():
    assert {"30°", "1 m"} <= set(labels(CASES / "core-2-rigid-link.toml"))


def test_two_lengths_that_happen_to_be_equal_are_both_named():
    path = ROOT / "templates" / "hinged-beam.toml"
    structure, givens = next(v for v in variants(path, 200) if v[1].values["L1"] == v[1].values["L2"])
    assert {"L1", "L2"} <= set(draw_problem(structure, givens).parameters)


@pytest.mark.parametrize(("load", "label", "heading"), [("P", "P", 0), ("-2*P", "2P", math.pi)])
def test_an_arrow_shows_the_sense_and_its_label_the_size(load, label, heading):
    path = fixed_walls(('B = ["P", 0]', f'B = ["{load}", 0]'))
    shaft = next(shape for shape in draw_problem(*next(variants(path))).shapes if getattr(shape, "colour", "") == LOAD)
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
    filled = [
        shape for shape in draw_problem(*next(variants(path))).shapes if getattr(shape, "points", ()) and shape.fill
    ]
    first, second, third = (shape.box for shape in filled if shape.layer == 3)
    assert not third.overlaps(first)
    assert not third.overlaps(second)
    assert {len(shape.points) for shape in filled if shape.layer == 1} == {4}

"""Displacement sketches, free bodies and axial force diagrams say what the solution says."""

import cmath
import math
from itertools import pairwise

import pytest

from exgen.expressions.tree import Name
from exgen.figures.axial_forces import draw_axial_forces
from exgen.figures.free_bodies import draw_free_body
from exgen.figures.projections import ELONGATION_WIDTH
from exgen.figures.shapes import GHOST, LOAD, MOTION, Disc, Stroke
from exgen.mechanics.cuts import Cut, CutForce
from exgen.units.vocabulary import parse_unit
from tests.figures.cases import FILES, example, library_variants, random_variants, texts
from tests.figures.checks import check_is_legible
from tests.support.files import CASES, ROOT, bar, fixed_walls, metres, structure


def lines(drawing, **style):
    strokes = (shape for shape in drawing.shapes if isinstance(shape, Stroke))
    return [stroke for stroke in strokes if all(getattr(stroke, key) == value for key, value in style.items())]


def arrows(drawing, colour):
    """Each as its tail and its tip."""
    pairs = pairwise(lines(drawing, colour=colour, layer=5))
    return [(shaft.points[0], head.points[0]) for shaft, head in pairs if shaft.width > 1 and len(shaft.points) == 2]


def displacement_drawn(sketch, start, variant, member):
    """The scale of the panel in which a segment begins, read from the displacements that the panel shows."""
    shapes = sketch.shapes
    for index, shape in enumerate(shapes):
        if isinstance(shape, Disc) and (shape.centre, shape.radius, shape.colour) == (start, 2, GHOST):
            tip, last = shapes[index + 2].points[0], shapes[min(index + 3, len(shapes) - 1)]
            drawn = (last.centre if isinstance(last, Disc) else tip) - start
            relative = variant.move(member.nodes[1]) - variant.move(member.nodes[0])
            assert (drawn / relative).imag == pytest.approx(0, abs=1e-6 * abs(drawn / relative))
            return abs(drawn / relative)
    discs = [shape for shape in shapes if isinstance(shape, Disc) and shape.radius in (1.1, 1.6, 2)]
    shifts = [one.centre - other.centre for one, other in pairwise(discs) if other.radius == 1.6]
    if sections := [
        other.centre - one.centre for one, other in pairwise(discs) if (one.radius, one.colour) == (1.1, GHOST)
    ]:
        axis = variant.place(member.nodes[1]) - variant.place(member.nodes[0])
        shifts = [(shift / axis).real * abs(axis) for shift in sections]
    return max(map(abs, shifts)) / max(abs(variant.move(node.name)) for node in variant.structure.nodes)


def check_projections(variant):
    sketch = variant.sketch()
    members = {member.name: member for member in variant.structure.members}
    equations = [text.split(" = ") for text in texts(sketch) if "Δ" in text]
    named = [term.partition("_")[2] for terms in equations for term in terms if term != "0"]
    assert sorted(named) == sorted(members)
    largest = max(abs(variant.move(node.name)) for node in variant.structure.nodes)
    for terms in equations:
        for term in terms[:-1] if terms[-1] == "0" else ():
            assert abs(variant.results[f"elongation.{term.partition('_')[2]}"]) <= 1e-8 * largest
    drawn = [terms for terms in equations if terms[-1] != "0"]
    for terms, segment in zip(drawn, lines(sketch, colour=MOTION, width=ELONGATION_WIDTH), strict=True):
        start, end = segment.points
        for term in terms:
            member = members[term.partition("_")[2]]
            length = variant.results[f"elongation.{member.name}"] * (-1 if term[0] == "−" else 1)
            scale = displacement_drawn(sketch, start, variant, member)
            assert abs(end - start) == pytest.approx(scale * length, abs=1e-5)
            axis = variant.place(member.nodes[1]) - variant.place(member.nodes[0])
            assert ((end - start) / axis * abs(axis)).imag == pytest.approx(0, abs=1e-5)
    for body in variant.structure.bodies:
        turn = variant.results[f"rotation.{body.name}"]
        expected = [("−" if turn < 0 else "") + f"φ_{body.name}"] if turn else []
        assert [text for text in texts(sketch) if text.endswith(f"φ_{body.name}")] == expected


def check_free_bodies(variant):
    for cut, drawing in zip(variant.cuts(), variant.free_bodies(), strict=True):
        drawn = arrows(drawing, MOTION)
        ways = [(tip - tail) / abs(tip - tail) for tail, tip in drawn]
        assert len(ways) == len(cut.forces)
        for force in cut.forces:
            ways.remove(next(way for way in ways if abs(way - force.direction) < 1e-6))
        everything = drawn + arrows(drawing, LOAD)
        assert len(
            {(round(tip.real), round(tip.imag), round(tail.real), round(tail.imag)) for tail, tip in everything}
        ) == len(everything)
        if not cut.body:
            assert drawing.box.size.real < 230


@pytest.mark.parametrize("path", FILES, ids=lambda path: path.stem)
def test_projections_have_the_length_of_the_elongations_and_free_bodies_have_every_force(path):
    for variant in library_variants(path):
        check_projections(variant)
        check_free_bodies(variant)


def test_the_same_holds_for_structures_that_nobody_has_seen():
    for variant in random_variants(80):
        check_projections(variant)
        check_free_bodies(variant)


def test_a_bar_between_walls_shows_that_one_part_gains_what_the_other_loses():
    assert {"u_B,x", "B′", "Δ_1 = −Δ_2"} <= set(texts(example(fixed_walls()).sketch()))


def test_where_nothing_moves_the_elongations_are_said_to_be_zero():
    heated = {"alpha": "12e-6 1/K", "dT": "30 K"}
    for corner in ((4, 0), (2, 2)):
        path = structure(
            nodes=metres(A=(0, 0), B=(2, 0), C=corner),
            supports=dict.fromkeys("ABC", "pin"),
            bars={"1": bar("A", "B", **heated), "2": bar("B", "C", **heated)},
        )
        sketch = example(path).sketch()
        check_is_legible(sketch)
        assert {"Δ_1 = 0", "Δ_2 = 0"} <= set(texts(sketch))
        assert "′" not in "".join(texts(sketch))


@pytest.mark.parametrize(("gap", "closed"), [("0.1 mm", True), ("9 mm", False)])
def test_a_bar_touches_its_stop_only_if_the_gap_has_closed(gap, closed):
    stop = f'[stops.wall]\nnode = "C"\ndirection = [1, 0]\ngap = "{gap}"\n'
    sketch = example(fixed_walls(('C = "pin"', ""), tail=stop)).sketch()
    before, after = sorted(line.points[0].real for line in lines(sketch, width=1.1))[-2:]
    end = max(line.box.right for line in lines(sketch, layer=3))
    assert before == pytest.approx(after)
    assert (after - end < 1) == closed


def test_a_slack_cable_sags():
    variant = example(CASES / "cable-pynite.toml")
    assert variant.released == ("bottom",)
    (cable,) = lines(variant.sketch(), dashed=True, layer=3)
    assert cable.points[6].imag < (cable.points[0].imag + cable.points[-1].imag) / 2 - 5


def test_a_joint_is_compact_and_shows_its_load_and_the_templates_angle():
    variant = library_variants(ROOT / "templates" / "three-bar-fan.toml")[0]
    (drawing,) = variant.free_bodies()
    assert sorted(texts(drawing)) == ["A", "N_1", "N_2", "N_3", "P", "θ"]
    assert drawing.box.size.real < 120


def test_a_body_shows_its_lever_arms_and_only_the_loads_that_the_cut_names():
    variant = library_variants(ROOT / "templates" / "hinged-beam.toml")[0]
    forces = (CutForce(Name("N.1"), "B", 1j, "1"),)
    for loaded, load in (((), set()), (("D",), {"P"})):
        drawing = draw_free_body(variant.structure, variant.givens, Cut("beam", "A", loaded, (), forces), ".")
        assert set(texts(drawing)) == {*"ABCDabc", "N_1", *load}


def test_the_forces_of_concentric_bars_lie_side_by_side():
    (drawing,) = example(CASES / "parallel-oer-5-8.toml").free_bodies()
    first, second = arrows(drawing, MOTION)
    assert abs(first[1] - second[1]) > 10


def areas(diagram):
    return [line.points for line in lines(diagram, colour=MOTION) if line.fill]


def test_the_diagram_of_the_stepped_bar_has_the_forces_of_the_lecture_notes():
    diagram = example(CASES / "core-7-stepped-bar.toml").diagram()
    assert texts(diagram) == ["16", "−4", "−4", "A", "B", "C", "D", "N [kN]"]
    heights = [(top - foot).imag for foot, top, _, _ in areas(diagram)]
    assert [height / heights[0] for height in heights] == pytest.approx([1, -0.25, -0.25])


@pytest.mark.parametrize("angle", [0, 90, 35, 200])
def test_under_an_axial_load_the_diagram_slopes_through_zero(angle):
    """Each wall takes half of qL = 6 kN, so the force falls from 3 kN at A to -3 kN at B."""
    end = cmath.rect(2, math.radians(angle))
    path = structure(
        nodes=metres(A=(0, 0), B=(round(end.real, 12), round(end.imag, 12))),
        supports={"A": "pin", "B": "pin"},
        bars={"1": bar("A", "B", q="3 kN/m")},
    )
    diagram = example(path).diagram()
    check_is_legible(diagram)
    place = dict(zip(texts(diagram), (label.centre for label in diagram.labels), strict=True))
    assert abs(place["3"] - place["A"]) < abs(place["−3"] - place["A"])
    first, second = areas(diagram)
    assert first[2] == first[3] == second[0] == second[1]
    assert first[1] - first[0] == pytest.approx(second[3] - second[2])


def test_concentric_bars_get_a_diagram_each_in_the_unit_and_with_the_mark_asked_for():
    path = structure(
        nodes=metres(A=(0, 0), B=(1, 0)),
        supports={"A": "pin"},
        bars={"1": bar("A", "B"), "2": bar("A", "B", A="2 cm^2")},
        loads={"B": ["1 kN", 0]},
    )
    variant = example(path)
    diagram = draw_axial_forces(variant.structure, variant.givens, variant.results, parse_unit("N"), ",")
    assert {"N_1 = 333,3", "N_2 = 666,7", "N [N]"} <= set(texts(diagram))
    first, second = (line.box for line in lines(diagram, colour=MOTION) if line.fill)
    assert not first.overlaps(second)


def test_only_straight_structures_have_a_diagram():
    assert example(CASES / "core-1-three-bar-joint.toml").diagram() is None
    assert example(CASES / "rigid-pytel-2-9.toml").diagram() is None

import pytest
from lxml import etree

import exgen
from exgen.errors import ExgenError
from exgen.figures.shapes import Disc, Stroke
from tests.figures.cases import example, texts, variants
from tests.figures.checks import check_geometry_is_determined, check_is_legible
from tests.support.files import ROOT, fixed_walls, write


def hinted(name, hints):
    text = (ROOT / "templates" / f"{name}.toml").read_text(encoding="utf-8")
    return write("hinted.toml", f"{text}\n[figure]\n{hints}\n")


def joints(variant):
    discs = [
        shape.centre for shape in variant.problem().shapes if isinstance(shape, Disc) and shape.radius in (1.1, 2.4)
    ]
    return dict(zip((node.name for node in variant.structure.nodes), discs, strict=True))


@pytest.mark.parametrize(("side", "way"), [("left", -1), ("above", 1j), ("below", -1j)])
def test_the_ground_lies_on_the_side_asked_for(side, way):
    variant = example(hinted("hinged-beam", f'ground = {{ A = "{side}" }}'))
    surfaces = [sum(s.points) / 2 for s in variant.problem().shapes if isinstance(s, Stroke) and s.width == 1.1]
    offset = min((surface - joints(variant)["A"] for surface in surfaces), key=abs)
    assert offset / abs(offset) == pytest.approx(way)


@pytest.mark.parametrize(("side", "way"), [("right", 1), ("above right", 1 + 1j), ("above", 1j)])
def test_a_name_lies_on_the_side_asked_for(side, way):
    variant = example(hinted("hinged-beam", f'names = {{ D = "{side}" }}'))
    drawing = variant.problem()
    offset = drawing.labels[texts(drawing).index("D")].centre - joints(variant)["D"]
    assert offset / abs(offset) == pytest.approx(way / abs(way), abs=0.4)


def test_size_and_axes_reach_the_file_that_solve_writes():
    def written(tail):
        exgen.solve(fixed_walls(tail=tail), figure="f.svg")
        root = etree.parse("f.svg")
        places = [float(dot.get("cx")) for dot in root.iter("{*}circle")]
        return max(places) - min(places), {text.text for text in root.iter("{*}text")}

    (usual, words), (small, fewer) = written(""), written("[figure]\nsize = 0.75\naxes = false\n")
    assert small / usual == pytest.approx(0.75, rel=0.01)
    assert words - fewer == {"x", "y"}


@pytest.mark.parametrize(
    ("name", "wishes", "printed"),
    [
        ("hinged-beam", '[["A", "D"]]', "a + b + c"),
        ("hinged-beam", '[["A", "B"], ["B", "C"], ["C", "A"], ["A", "B"]]', "a + b"),
        ("hinged-beam", '[{ nodes = ["A", "D"], along = "y" }, { nodes = ["G", "A"], along = "x" }]', "a + b"),
        ("braced-panel", '[["A", "C"]]', "√(a^2 + h^2)"),
    ],
)
def test_wished_dimensions_are_printed_and_others_complete_them(name, wishes, printed):
    for variant in variants(hinted(name, f"dimensions = {wishes}"), 4):
        assert printed in texts(variant.problem())
        check_geometry_is_determined(variant)
        check_is_legible(variant.problem())


def test_hints_for_a_node_that_a_variant_lacks_do_nothing():
    absent = (
        "[supports]",
        'D = { at = ["-1 m", 0], when = "a < 1 m" }\n[supports]\nD = { type = "pin", when = "a < 1 m" }',
    )
    third = '[bars.3]\nnodes = ["D", "A"]\nE = "1 GPa"\nA = "1 cm^2"\nwhen = "a < 1 m"\n'
    hints = '[figure]\nground = { D = "left" }\nnames = { D = "above" }\ndimensions = [["D", "B"]]\n'
    assert example(fixed_walls(absent, tail=third + hints)).problem() == example(fixed_walls()).problem()


@pytest.mark.parametrize(
    ("hints", "place", "said"),
    [
        ("size = 9", "[figure] size", "1.6"),
        ('axes = "no"', "[figure] axes", "true or false"),
        ("axis = false", "[figure] axis", 'Did you mean "axes"?'),
        ('ground = { c = "left" }', "[figure.ground] c", 'Did you mean "C"?'),
        ('ground = { A = "left" }', "[figure.ground] A", "has no support"),
        ('ground = { C = "below" }', "[figure.ground] C", 'Use "left" or "right"'),
        ('names = { A = "north" }', "[figure.names] A", "'above left'"),
        ('names = { Z = "left" }', "[figure.names] Z", 'no node "Z"'),
        ('dimensions = [["A", "B"], ["A", "Z"]]', "[figure] dimensions no. 2", 'no node "Z"'),
        ('dimensions = [["A", "A"]]', "[figure] dimensions no. 1", "two different nodes"),
        ('dimensions = [["A"]]', "[figure] dimensions", "two nodes"),
        ('dimensions = ["A", "B"]', "[figure] dimensions", "square brackets"),
    ],
)
def test_a_bad_hint_is_refused_with_its_place(hints, place, said):
    with pytest.raises(ExgenError) as refusal:
        exgen.solve(hinted("rigid-connector", hints))
    assert refusal.value.place == place
    assert said in str(refusal.value)

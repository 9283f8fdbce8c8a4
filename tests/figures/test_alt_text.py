"""A reader who cannot see the figure rebuilds the structure from its alt text and the members' data."""

import cmath
import re
from dataclasses import replace

import pytest

from exgen.documents.description import describe_figure
from exgen.expressions.parser import parse
from exgen.mechanics import structure as model
from tests.figures.cases import FILES, library_variants, random_variants
from tests.support.files import ROOT
from tests.support.structures import solved

VECTOR = r"(\([^()]*\)|[^:()]+? at \S+ anticlockwise from x)"


def number(text):
    return parse(text.replace("−", "-").replace("°", " deg").replace("·", "*")).si


def vector(text):
    if text.startswith("("):
        return model.Components(*map(number, text[1:-1].split(", ")))
    force = cmath.rect(*map(number, text.removesuffix(" anticlockwise from x").split(" at ")))
    return model.Components(force.real, force.imag)


def rebuilt(text, table):
    text = text.replace("\xa0", " ") + " "

    def found(pattern):
        return re.findall(pattern + r"\. ", text)

    ends = {name: (start, end) for name, start, end in found(r"(?:Bar|Cable|Spring) (\S+) joins (\S+) and (\S+)")}
    kinds = {"is pinned": "pin", "is held horizontally": "x", "is held vertically": "y"}
    points = re.findall(r"(\S+) (\([^()]*\))", found(r"y up\): (.*?)")[0])
    return model.Structure(
        nodes=tuple(model.Node(name, vector(place).x, vector(place).y) for name, place in points),
        supports=(
            *(model.Support(node, kind) for words, kind in kinds.items() for node in found(rf"(\S+) {words}")),
            *(
                model.Support(node, "roller", number(slope))
                for node, slope in found(r"(\S+) rolls on a slope of (\S+)")
            ),
        ),
        bars=tuple(replace(bar, nodes=ends[bar.name]) for bar in table.bars),
        springs=tuple(replace(spring, nodes=ends[spring.name]) for spring in table.springs),
        bodies=tuple(model.RigidBody(nodes, tuple(nodes.split("–"))) for nodes in found(r"(\S+) is rigid")),
        loads=tuple(model.Load(node, vector(force)) for node, force in found(rf"Force at (\S+): {VECTOR}")),
        moments=tuple(model.Moment(body, number(size)) for body, size in found(r"couple on (\S+): (.*?)")),
        line_loads=tuple(
            model.LineLoad("w", (start, end), vector(first), vector(last))
            for first, start, last, end in found(rf"length: {VECTOR} at (\S+), changing linearly to {VECTOR} at (\S+)")
        ),
        settlements=tuple(model.Settlement(node, vector(by)) for node, by in found(rf"at (\S+) moves by {VECTOR}")),
        stops=tuple(
            model.Stop(node, node, vector(way), number(gap))
            for node, gap, way in found(rf"(\S+) meets a rigid stop after moving (.*?) along {VECTOR}")
        ),
    )


def check_suffices(variant):
    givens = replace(variant.givens, unknown=frozenset())
    text = describe_figure(variant.structure, givens, ".")
    _, results = solved(rebuilt(text, variant.structure.map(givens.value)))
    key = {name: value for name, value in variant.results.items() if name.startswith("N.")}
    assert {name: results[name] for name in key} == pytest.approx(key, abs=1e-3 * max(map(abs, key.values())) + 1e-3)


@pytest.mark.parametrize("path", FILES, ids=lambda path: path.stem)
def test_the_alt_text_suffices_to_solve_the_problem(path):
    for variant in library_variants(path)[:2]:
        check_suffices(variant)


def test_it_does_for_structures_that_nobody_has_seen():
    for variant in random_variants(80):
        check_suffices(variant)


def test_it_names_a_load_to_be_found_and_keeps_its_size():
    variant = library_variants(ROOT / "templates" / "allowable-load.toml")[0]
    assert "Force at D: (0, −P)." in describe_figure(variant.structure, variant.givens, ".")

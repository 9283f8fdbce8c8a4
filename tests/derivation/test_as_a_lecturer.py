"""The equations are those of the lecture notes and of the textbooks."""

import math
import re
from dataclasses import replace
from decimal import Decimal

import pytest

import exgen
from exgen.derivation import balance, method
from exgen.derivation.linear import ONE
from exgen.derivation.steps import Chain, Line
from exgen.documents.solution import derivation_of
from exgen.homework.issuing import make_variant
from exgen.homework.stored import restore
from exgen.problems.candidates import Examiner
from exgen.problems.template import Template
from exgen.units.quantity import Quantity
from tests.support import reader
from tests.support.files import CASES, ROOT, bar, fixed_walls, metres, structure, write


def steps(file):
    return " ".join(exgen.solve(file, steps=True).steps.split())


def with_parameter(template, name, value):
    text = (ROOT / "templates" / f"{template}.toml").read_text(encoding="utf-8")
    return write("changed.toml", re.sub(rf"(?m)^{name} = .*$", f'{name} = "{value}"', text, count=1))


@pytest.mark.parametrize(
    ("case", "equation"),
    [
        ("core-1-three-bar-joint", "3 Δ₁ − 4 Δ₂ − 1.4 Δ₃ = 0"),
        ("core-1-three-bar-joint", "3 N₁ − 2 N₂ − 0.7 N₃ = 0"),  # A fifth of the notes' 15, 10 and 3.5.
        ("core-2-rigid-link", "Δ₁ = −√3 Δ₂"),
        ("core-2-rigid-link", "N₁ + 3 N₂ = 0"),
        ("core-4-three-bar-thermal", "Δ₁ + Δ₃ = √3 Δ₂"),
        ("core-5-three-bar-misfit", "Δ₁ + Δ₃ = √3 Δ₂"),
        ("gap-hibbeler-4-9", "Δ_AC + Δ_CB = 1 mm"),
    ],
)
def test_the_published_equations(case, equation):
    assert f" {equation} " in steps(CASES / f"{case}.toml")


def test_the_fan_at_thirty_degrees():
    assert "Δ₁ + Δ₃ = 2 Δ₂ cos θ ⇒ Δ₁ + Δ₃ = √3 Δ₂" in steps(with_parameter("three-bar-fan", "theta", "30 deg"))


def test_at_45_degrees_sine_and_cosine_are_still_told_apart():
    assert "Δ₁ = u_A,x sin θ − u_A,y cos θ" in steps(with_parameter("three-bar-fan", "theta", "45 deg"))


@pytest.mark.parametrize(
    ("template", "equation"),
    [
        ("hinged-beam", "ΣM_A = 0: N₁ a + N₂ (a + b) − P (a + b + c) = 0"),
        ("hinged-beam", "Δ₁/a = Δ₂/(a + b)"),
        ("beam-three-hangers", "(Δ₂ − Δ₁)/(a + b) = (Δ₃ − Δ₁)/(a + b + c)"),
        ("stepped-bar", "Δ₁ + Δ₂ + Δ₃ = 0"),
        ("three-bar-thermal", "Δ₁ = N₁ ℓ₁/(E A₁) + α ΔT ℓ₁"),
        ("bolt-and-sleeve", "N₁ L/(E₁ A₁) − n p = N₂ L/(E₂ A₂)"),
        ("two-hinged-beams", "ΣM_C = 0: N₂ c + N₃ (c + d) − (w (c + d)²)/3 = 0"),
        ("allowable-load", "N₁ ≤ σ_s A₁"),
    ],
)
def test_equations_in_the_templates_own_symbols(template, equation):
    assert equation in steps(template)


def test_the_order_is_that_of_the_method():
    titles = re.findall(r"(?m)^\d+\. (\w+)", exgen.solve("three-bar-fan", steps=True).steps)
    assert titles == [
        "Degree",
        "Displacements",
        "Compatibility",
        "Equilibrium",
        "Hooke",
        "The",
        "Results",
        "Checks",
        "Answers",
    ]


def gap(load):
    """With the gap open, C would move by load × 3 m / 80 MN: it closes at 40 kN."""
    stop = '[stops.wall]\nnode = "C"\ndirection = [1, 0]\ngap = "1.5 mm"\n'
    return steps(fixed_walls(('C = "pin"', ""), ('"50 kN"', f'"{load} kN"'), tail=stop))


def test_a_gap_that_stays_open_is_assumed_open_and_tested():
    text = gap(20)
    assert "We assume that the gap at C stays open" in text
    assert "u_C,x = 0.75 mm ≤ 1.5 mm" in text
    assert "first assumption" not in text


def test_a_gap_that_closes_is_tried_open_first():
    text = gap(60)
    wanted = ["Suppose first that the gap at C stays open", "u_C,x = 2.25 mm > 1.5 mm", "the gap at C closes"]
    wanted += ["Δ₁ + Δ₂ = 1.5 mm", "N₂ = −12 kN (compression)", "S_wall = 12 kN ≥ 0"]
    assert re.search(".*".join(map(re.escape, wanted)), text)


def test_a_cable_that_would_push_is_taken_out():
    text = steps(fixed_walls(('A = "400 mm^2"', 'A = "400 mm^2"\nonly = "tension"')))
    assert re.search(r"N₂ = −30 kN < 0 \(cable 2 cannot push\).*cable 2 is slack.*N₁ = 50 kN \(tension\)", text)


def test_a_gap_that_must_close_to_hold_the_load():
    stop = {"floor": {"node": "B", "direction": [0, -1], "gap": "1 mm"}}
    loads = {"A": [0, "-20 kN"]}
    path = structure(nodes=metres(A=(0, 1), B=(0, 0)), bars={"1": bar("A", "B")}, stops=stop, loads=loads)
    assert re.search("Nothing would then hold the load.*u_A,y = .* = −2 mm", steps(path))


def test_an_expression_over_results_is_worked_out():
    assert "N₁ − N₂ = 20 kN − (−30 kN) = 50 kN" in steps(fixed_walls(('"N.2"]', '"N.1 - N.2"]')))


def test_a_symbol_of_the_authors_is_not_given_a_second_meaning():
    path = fixed_walls(('b = "2 m"', 'b = "2 m"\nA1 = "8 cm^2"'), ('"400 mm^2"', '"A1"'))
    assert "Δ₁ = N₁ a/(E₁ (4 cm²))" in steps(path)


def test_a_structure_too_large_to_work_by_hand_gets_its_key_and_a_warning():
    nodes = metres(**{f"n{i}": (i, 0) for i in range(46)})
    bars = {str(i): bar(f"n{i}", f"n{i + 1}") for i in range(45)}
    path = structure(ask=["N.0"], nodes=nodes, bars=bars, supports={"n0": "pin"}, loads={"n45": ["5 kN", 0]})
    assert re.search("too large.*N₀ = 5 kN", steps(path))
    assert any("too large" in warning for warning in exgen.generate(path, variants=1, out="set").warnings)
    assert any("too large" in warning for warning in exgen.export("set", to="moodle", out="quiz.xml").warnings)


@pytest.fixture
def beam():
    examiner = Examiner(Template.read(ROOT / "templates" / "hinged-beam.toml"), Decimal("0.01"))
    variant = make_variant("", examiner, examiner.example(), 1, 1)
    return (*restore(examiner.template, variant), variant.parts)


def test_a_derivation_that_misses_the_key_is_withheld(beam, monkeypatch):
    assert derivation_of(*beam)
    monkeypatch.setattr(balance, "end_force", lambda frame, member, end: {f"N.{member.name}": ONE + ONE})
    assert derivation_of(*beam) is None


@pytest.mark.parametrize("key", ["displacements", "material", "system", "results"])
def test_the_reader_notices_a_number_that_is_one_percent_off(beam, key):
    layout, givens, _ = beam

    def spoiled(expression):
        if isinstance(expression, Quantity):
            return replace(expression, number=expression.number * Decimal("1.01"))
        operands = getattr(expression, "operands", ())
        return replace(expression, operands=(spoiled(operands[0]), *operands[1:])) if operands else expression

    def wrong(section):
        chains = [chain for line in reader.lines(section) for chain in line.chains]
        return replace(section, blocks=(Line(tuple(Chain((*c.sides[:-1], spoiled(c.sides[-1]))) for c in chains)),))

    derivation = method.Derivation(tuple(wrong(s) if s.key == key else s for s in derivation_of(*beam).sections))
    with pytest.raises(AssertionError):
        reader.check_equations(derivation, layout.structure, givens)


def test_a_result_is_converted_to_the_unit_that_is_asked_for():
    found = re.search(r"asked for: φ_lever = (\S+) rad = (\S+)°", steps("beam-on-springs").replace("−", "-"))
    assert float(found[2]) == pytest.approx(math.degrees(float(found[1])), rel=1e-3)


def test_the_degree_is_not_taken_for_a_parameter_called_n():
    assert "n_s = 2 − 1 = 1" in steps("bolt-and-sleeve").replace("ₛ", "_s")

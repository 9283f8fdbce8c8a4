import time

import pytest
import sympy
from hypothesis import assume, given, settings

import exgen
from exgen.expressions.givens import Givens
from exgen.expressions.parser import parse
from exgen.expressions.tree import Word
from exgen.mechanics.exact import TooLargeError
from exgen.problems.batch import Batch
from exgen.problems.formulas import ExactVariant
from exgen.problems.template import Template
from tests.support.files import CASES, ROOT, TEMPLATES, bar, metres, structure, write
from tests.support.physics import Laws
from tests.support.structures import as_file, structures


@settings(max_examples=max(60, settings().max_examples // 25))
@given(structures(most_nodes=5))
def test_the_force_method_agrees_with_the_numeric_solver(drawn):
    template = Template(as_file(drawn), "random")
    batch = Batch(template.parameters, template.layouts({}, 1)[0], {}, 1)
    assume(not batch.solution.fault[0] and batch.solution.degree[0] <= 3)
    found = {name: float(values[0]) for name, values in batch.results.values.items()}
    try:
        exact = ExactVariant(batch, Givens({}), symbolic=False)
    except TooLargeError:
        assume(False)
    laws = Laws(drawn, found)
    for name in exact.names():
        noise = (
            laws.force_noise if name[0] in "NR" else laws.force_noise * 1e4 if "stress" in name else laws.length_noise
        )
        assert exact.value(name) == pytest.approx(found[name], abs=10 * noise), name


def _parsed(form, names):
    return sympy.parse_expr(form, {name: sympy.Symbol(name) for name in names})


def test_core_problem_2_has_the_printed_closed_form():
    text = (CASES / "core-2-rigid-link.toml").read_text().replace("1.732050807569 m", "h / tan(30 deg)")
    text = text.replace('"1 m"', '"h"').replace("-100 kN", "-P") + '[parameters]\nh = "1 m"\nP = "100 kN"\n'
    exact = exgen.solve(write("link.toml", text), exact=True).exact
    assert exact["N.1"] == "3*sqrt(3)*P/(1 + 3*sqrt(3))"
    assert exact["N.2"] == "-sqrt(3)*P/(1 + 3*sqrt(3))"


def test_a_root_typed_to_twelve_decimals_is_recognised():
    assert exgen.solve(CASES / "core-2-rigid-link.toml", exact=True).exact["N.1"] == "300000*sqrt(3)/(1 + 3*sqrt(3))"


def test_the_fan_has_the_textbook_formula():
    form = _parsed(exgen.solve("three-bar-fan", exact=True).exact["N.2"], ["A1", "A2", "P", "theta"])
    a1, a2, load, theta = sympy.symbols("A1 A2 P theta")
    assert sympy.simplify(form - load / (1 + 2 * a1 / a2 * sympy.cos(theta) ** 3)) == 0


@pytest.mark.parametrize("name", TEMPLATES)
def test_printed_closed_forms_give_the_numeric_results(name):
    solved = exgen.solve(name, exact=True)
    template = Template.read(ROOT / "templates" / f"{name}.toml")
    words = {key: Word(text) for key, text in solved.givens.items() if text.isalpha()}
    values = template.givens({key: parse(text) for key, text in solved.givens.items()} | words).values
    values |= {key.partition(".")[2]: value for key, value in solved.results.items() if key.startswith("largest.")}
    point = {sympy.Symbol(key): sympy.Float(value, 30) for key, value in values.items() if key not in words}
    for result in (key for key in solved.exact if key[0] in "Nu"):
        value = float(_parsed(solved.exact[result], values).xreplace(point))
        assert value == pytest.approx(solved.results[result], rel=1e-7, abs=1e-12), result


def test_a_large_structure_is_declined_quickly():
    count = 40
    path = structure(
        nodes=metres(**{f"n{i}": (i, 0) for i in range(count + 1)}),
        supports={"n0": "pin", f"n{count}": "pin"},
        bars={f"b{i}": bar(f"n{i}", f"n{i + 1}") for i in range(count)},
        loads={"n7": ["5 kN", 0]},
    )
    start = time.process_time()
    with pytest.raises(exgen.ExgenError, match=r"(?s)40 members.*up to 12 members"):
        exgen.solve(path, exact=True)
    assert time.process_time() - start < 10


def test_a_wrongly_assumed_contact_is_refused():
    template = Template.read(CASES / "cable-pynite.toml")
    batch = Batch(template.parameters, template.layouts({}, 1)[0], {}, 1)
    batch.solution.engaged[:] = True
    with pytest.raises(exgen.ExgenError, match="does not hold"):
        ExactVariant(batch, Givens({}), symbolic=False)

import math

import pytest
from hypothesis import given
from hypothesis import strategies as st

from exgen import ExgenError
from exgen.expressions.givens import Givens
from exgen.expressions.kinds import kind_of
from exgen.expressions.notation import as_text, notation
from exgen.expressions.parser import parse

GIVENS = Givens({name: parse(text) for name, text in {"a": "2 m", "b": "50 cm", "t": "30 deg", "m": "3"}.items()})


def value(text):
    expression = parse(text, GIVENS.definitions)
    kind_of(expression, GIVENS.kinds)
    return GIVENS.value(expression)


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("a - b - b", 1),
        ("a / 2 / 2", 0.5),
        ("-2^2", -4),
        ("(-2)^2", 4),
        ("2^3^2", 512),
        ("2^-1 * a", 1),
        ("a + 500 mm", 2.5),
        ("3 m / a", 1.5),
        ("pi*b^2/4", math.pi / 16),
        ("a / tan(t)", 2 * 3**0.5),
        ("cos(90 deg)", 0),
        ("−3/4 in", -0.01905),
        ("12e-6/K", 12e-6),
        ("54 °F", 30),
        ("2 lb", 8.896443230521),
        ("0.1 m + 0.2 m == 0.3 m", 1),
        ("0 < b < a", 1),
        ("0 < a < b", 0),
        ("not a > b or a != a", 0),
    ],
)
def test_values(text, expected):
    assert value(text) == pytest.approx(expected, rel=1e-12, abs=0)


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("2 a", '"2 * a"'),
        ("2,5 m", "decimal point"),
        ("205 Gpa", 'Did you mean "GPa"'),
        ("a + 1", "joins a length and a plain number"),
        ("sin(30)", "30 deg"),
        ("3 kN/m", "the unit or the parameter"),
        ("a = b", "=="),
        ("a^a", "plain number"),
        ("__import__('os')", "not a function"),
        ("a.real", "not a known"),
        ("1e999", "out of range"),
        ("(" * 500 + "1" + ")" * 500, "too long"),
    ],
)
def test_mistakes_are_explained(text, message):
    with pytest.raises(ExgenError) as caught:
        value(text)
    assert message in str(caught.value)


@pytest.mark.parametrize(
    ("text", "printed"),
    [
        ("2*A1", "2A_1"),
        ("a - (b - a)", "a − (b − a)"),
        ("a/(2*b)", "a/(2b)"),
        ("a/2*b", "(a/2)·b"),
        ("-(a + b)", "−(a + b)"),
        ("(-a)^2", "(−a)^2"),
        ("(2 m)^2", "(2 m)^2"),
        ("a*(-2)", "a (−2)"),
        ("cos(theta)^2", "(cos θ)^2"),
        ("cos(theta)*a", "cos θ·a"),
        ("a*sin(theta)/2", "(a sin θ)/2"),
        ("sqrt(a)*b", "√a·b"),
        ("sigma_allow + dT2", "σ_allow + ΔT_2"),
        ("12e-6 1/K", "12×10⁻⁶/K"),
    ],
)
def test_notation_keeps_the_meaning(text, printed):
    assert " ".join(as_text(notation(parse(text))).split()) == printed


PIECES = [*"ab t()+-*/^,<'", "==", " m", " deg", "2", "0", "1e9", ".", "sqrt", "tan", "min", " and ", "not ", "²"]


@given(st.text(max_size=20) | st.lists(st.sampled_from(PIECES), max_size=12).map("".join))
def test_whatever_is_written_gives_a_tree_or_our_own_error(text):
    try:
        expression = parse(text, GIVENS.definitions)
        kind_of(expression, GIVENS.kinds)
    except ExgenError as error:
        explanation = error.cause and error.fix
    else:
        explanation = notation(expression)
    assert explanation

"""Whatever an author writes, the only error that escapes is exgen's own."""

import copy
import tomllib
from contextlib import suppress
from decimal import Decimal

from hypothesis import given, settings
from hypothesis import strategies as st

from exgen import ExgenError
from exgen.documents.question import build_question
from exgen.documents.solution import build_solution
from exgen.expressions.givens import Givens
from exgen.expressions.kinds import kind_of
from exgen.expressions.notation import notation
from exgen.expressions.parser import parse
from exgen.homework.bank import Settings
from exgen.homework.issuing import make_variant
from exgen.problems.candidates import Examiner
from exgen.problems.template import Template
from exgen.prose.statement import Statement
from exgen.prose.typesetting import typeset
from exgen.units.dimensions import Dimension
from tests.support.files import ROOT, TEMPLATES

GIVENS = Givens({"a": parse("2 m"), "theta": parse("30 deg"), "P": parse("5 kN"), "side": parse("'left'")})
WORDS = "a theta P side N.1 pi m kN cm^2 deg 1/K % sqrt sin atan2 min abs and or not 0 1 2.5 1e30 1e-30 9 'x'"
SIGNS = "+ - * / ^ ** ( ) , == < >= ² − ."
JINJA = r"{{ }} {% %} if else endif | abs upper $ $$ \frac \sqrt \left( \right) \begin{matrix} { } _ & * [ ] # > ` 1."
OFTEN = settings(max_examples=4 * settings.default.max_examples)


def soup(tokens):
    pieces = st.sampled_from([*tokens.split(), "\n"]) | st.characters()
    return st.tuples(st.lists(pieces, max_size=12), st.sampled_from(["", " "])).map(lambda p: p[1].join(p[0]))


def formulas():
    leaves = st.sampled_from(["a", "theta", "P", "0", "2", "0 m", "1e30 m", "1e-30 kN", "-3 kN", "0.5", "90 deg"])
    shapes = ["({} + {})", "({} - {})", "{} * {}", "{} / {}", "{}^({})", "max({}, {})", "atan2({}, {})", "-{}"]
    shapes += ["sqrt({})", "tan({})", "acos({})", "abs({})", "{} < {}"]
    return st.recursive(
        leaves, lambda inner: st.builds(str.format, st.sampled_from(shapes), inner, inner), max_leaves=5
    )


@OFTEN
@given(soup(f"{WORDS} {SIGNS}") | formulas())
def test_expressions(text):
    with suppress(ExgenError):
        expression = parse(text, GIVENS.definitions)
        if isinstance(kind := kind_of(expression, GIVENS.kinds), Dimension):
            assert notation(expression)
            assert typeset(expression, ",")
            assert GIVENS.quantity(expression).unit.dimension == kind


@OFTEN
@given(soup(f"{JINJA} a P side 0 2 + - * / == 'x'") | formulas().map("{{{{ {} }}}}".format))
def test_statements(text):
    with suppress(ExgenError):
        assert Statement(text, GIVENS.kinds).render(GIVENS).kind == "div"


def places(data, path=()):
    children = data.items() if isinstance(data, dict) else enumerate(data) if isinstance(data, list) else ()
    return [place for key, child in children for place in ((*path, key), *places(child, (*path, key)))]


def at(data, path):
    return at(data[path[0]], path[1:]) if path else data


LIBRARY = [tomllib.loads((ROOT / "templates" / f"{name}.toml").read_text(encoding="utf-8")) for name in TEMPLATES]
ODD = st.sampled_from([0, -1, 1.5, True, float("nan"), float("inf"), 10**30, "", "A", "pin", [], {}, [[]], [0, 0]])


@st.composite
def damaged_templates(draw):
    """A built-in template, made a fixed problem for speed, with a value or two removed, moved or made up."""
    data = copy.deepcopy(draw(st.sampled_from(LIBRARY)))
    kept = draw(st.sampled_from(sorted(data["parameters"])))
    for name, entry in data["parameters"].items():
        if isinstance(entry, dict) and "from" in entry and name != kept:
            data["parameters"][name] = entry["from"]
    for _ in range(draw(st.integers(1, 2))):
        *above, key = draw(st.sampled_from(places(data)))
        alike = [place for place in places(data) if place[0] == (*above, key)[0] and len(place) == len(above) + 1]
        other = st.sampled_from(alike).map(lambda place: copy.deepcopy(at(data, place)))
        value = draw(st.one_of(other, other, ODD.map(copy.deepcopy), formulas(), st.none()))
        if value is None:
            del at(data, above)[key]
        else:
            at(data, above)[key] = value
    return data


@given(damaged_templates())
def test_templates_from_reading_to_the_worked_solution(data):
    with suppress(ExgenError):
        examiner = Examiner(Template(data, "fuzzed"), Decimal("0.01"))
        variant = make_variant("", examiner, examiner.example(), 1, 1)
        assert build_question(examiner.template, variant, 1, Settings()).figure.svg
        assert build_solution(examiner.template, variant, Settings()).steps

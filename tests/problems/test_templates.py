from decimal import Decimal

import pytest

import exgen
from exgen.problems.parameters import read_parameters
from exgen.problems.schema import ParameterEntry
from tests.support.files import RANDOM_A, fixed_walls, keys, walls, write


def made(path, students=1, **options):
    exgen.generate(path, variants=students, out="set", sheets=False, seed=1, **options)
    return keys("set")


def band(row):
    return row["low"], row["value"], row["high"], row["unit"]


@pytest.mark.parametrize(
    ("entry", "expected"),
    [
        ({"from": "0.1 m", "to": "0.3 m", "step": "0.1 m"}, ["0.1 m", "0.2 m", "0.3 m"]),
        ({"from": "1 m", "to": "1.6 m", "step": "25 cm"}, ["1 m", "1.25 m", "1.5 m"]),
        ({"from": "1 ft", "to": "14 in", "step": "1 in"}, ["12 in", "13 in", "14 in"]),
        ({"from": 0, "to": "2 kN", "step": "1 kN"}, ["0 kN", "1 kN", "2 kN"]),
        ({"from": 1, "to": 3}, ["1", "2", "3"]),
        ({"choices": ["1 m", "100 cm", "2 m"]}, ["100 cm", "2 m"]),
    ],
)
def test_parameters_lie_on_a_grid(entry, expected):
    parameters = read_parameters({"x": ParameterEntry.model_validate(entry)})
    assert [str(parameters.drawn(draw)["x"]) for draw in range(parameters.size)] == expected


def test_the_band_is_the_tolerance_times_the_key_or_a_tenth_of_the_largest_of_its_kind():
    key = made(fixed_walls(('["N.1", "N.2"]', '["N.2", "Ry.A", "stress.1", "degree"]')))["001"]
    assert band(key["1a"]) == ("-30.3", "-30", "-29.7", "kN")
    assert band(key["1b"]) == ("-0.03", "0", "0.03", "kN")
    assert band(key["1c"]) == ("49.5", "50", "50.5", "MPa")
    assert band(key["1d"]) == ("1", "1", "1", "")


def test_a_key_has_a_band_even_if_every_result_of_its_kind_is_zero():
    path = fixed_walls(('C = "pin"', ""), ('B = ["P", 0]', ""), ('A = "4 cm^2"', 'A = "4 cm^2"\nmisfit = "1 mm"'))
    row = made(path)["001"]["1a"]
    assert Decimal(row["low"]) < Decimal(row["value"]) == 0 < Decimal(row["high"]) < 1


def test_an_ask_sets_its_unit_and_tolerance_and_may_be_an_expression():
    asks = '[{ quantity = "N.1", unit = "N", tolerance = "5 %" }, "N.1 - N.2", "N.2 / P"]'
    key = made(fixed_walls(('["N.1", "N.2"]', asks)))["001"]
    assert band(key["1a"]) == ("19000", "20000", "21000", "N")
    assert [key[part]["value"] for part in ("1b", "1c")] == ["50", "-0.6"]


def test_customary_givens_bring_customary_answers():
    key = made("beam-three-hangers")["001"]
    assert [row["unit"] for row in key.values()] == ["kip", "kip", "kip", "in"]


def test_without_ask_every_bar_force_is_asked():
    assert [row["quantity"] for row in made(fixed_walls(('ask = ["N.1", "N.2"]', "")))["001"].values()] == [
        "N.1",
        "N.2",
    ]


def test_when_makes_variants_differ_in_kind():
    path = walls(
        (RANDOM_A, '"2 m"\nside = { choices = ["left", "right"] }'),
        ('ask = ["N.1", "N.2"]', ""),
        ('B = ["P", 0]', """B = [{ x = "P", when = "side == 'right'" }, { x = "-P", when = "side == 'left'" }]"""),
        tail="""[springs.3]\nnodes = ["B", "C"]\nk = "80 kN/mm"\nwhen = "side == 'left'"\n""",
    )
    shares = set()
    for key in made(path, 20).values():
        forces = [float(row["value"]) for row in key.values()]
        shares.add(tuple(round(force / sum(map(abs, forces)), 4) for force in forces))
    assert shares == {(0.5, -0.5), (-0.25, 0.25, 0.5)}


def test_a_bank_overrides_parameters_and_sets_points(tmp_path):
    (tmp_path / "course").mkdir()
    walls(name="course/walls.toml")
    bank = 'tolerance = "2 %"\ndue = 2027-01-15\n[[problems]]\ntemplate = "walls.toml"\npoints = 5\n'
    key = made(write("course/hw.toml", bank + '[problems.parameters]\na = "2 m"\nP = "40 kN"'))["001"]
    assert band(key["1a"]) == ("19.6", "20", "20.4", "kN")
    assert exgen.grade("set", write("a.csv", "student,1a\n001,20"), out="out").scores == {"001": 2.5}


@pytest.mark.parametrize(
    ("entry", "says"),
    [
        ('template = "three-bar-misfitt"', 'Did you mean "three-bar-misfit"'),
        ('template = "absent.toml"', "absent.toml"),
        ('template = "stepped-bar"\npoint = 2', 'Did you mean "points"'),
        ('template = "stepped-bar"\nparameters = { Q = "1 kN" }', 'no parameter "Q"'),
        ('template = "stepped-bar"\nparameters = { P = "1 m" }', "must be a force"),
    ],
)
def test_mistakes_in_a_bank(entry, says):
    with pytest.raises(exgen.ExgenError, match=r"^hw\.toml") as caught:
        made(write("hw.toml", f"[[problems]]\n{entry}"))
    assert says in str(caught.value)

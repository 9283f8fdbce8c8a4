import math
import re
import time
from fractions import Fraction

import pytest
from hypothesis import given
from hypothesis import strategies as st

from exgen.units.typed import is_blank, read_typed
from exgen.units.vocabulary import parse_unit
from tests.support.files import ROOT


def read(text, unit="kN", quantity="N.1"):
    typed = read_typed(text, parse_unit(unit), quantity)
    return typed and [float(reading) for reading in typed.readings]


def cases(table):
    return [(*key, text) for key, texts in table.items() for text in texts.split(" | ")]


KINDS = {
    "marks": "-12,5 | -12·5 | -12'5 | -12٫5 | -12。5 | -12.5. | -12,5; | -012.50 | -12.500 0",
    "scripts": "-١٢٫٥ | -۱۲.۵ | -१२.५ | －１２．５ | \u200e-12.5\u200f | \ufeff-12.5 | -12.5\u00a0kN | \t-12.5\n",
    "grouping": "-12 500 N | -12\u202f500 N | -12'500 N | -12’500.0 N | -12_500 N | -12.500,0 N | -12,500.0 N",
    "signs": "‒12.5 | —12.5 | ➖12.5 | ー12.5 | 12.5- | 12.5- kN | (-)12.5 | 12.5 kN (-) "
    "| minus 12.5 | negative 12.5 kN",
    "brackets": '(12.5) | (12.5) kN | (12.5 kN) | (-12.5) | (-12.5) kN | -(12.5) | \'-12.5 | "-12.5" | =-12.5',
    "exponents": "-1.25E+01 | -125e-1 | -1.25 e 1 | -1.25×10⁺¹ | -125·10⁻¹ | -1.25 10^1 | -125 x 10-1 | -125*10**(-1) "
    "| -1.25x10^{4} N | -1,25ᴇ1",
    "fractions": "-25 / 2 | 25/-2 | -(25/2) | -12 1/2 | -12½ | -12½ kN | -25÷2 | -2,5/0,2 | -25 000/2 N",
    "latex": r"$-12.5$ | \(-1.25\times10^{1}\,\text{kN}\) | -\frac{25}{2} | -12{,}5 | N_1 \approx -12.5\ \mathrm{kN}",
    "units": "-12.5 kn | -12.5 k N | -12.5 kN. | -12.5 Kilo Newtons | -12.5 kilo-newton | -12.5 kilonewton(s) "
    "| -12,5 кН | -12.5 (kN) | -1250 daN",
    "names": "N₁=-12.5 | F_AB: -12.5 | N(1) = -12.5 | N1 = N3 = -12.5 | N1 -12.5 | N1 [N] = -12500 | 1a) -12.5 "
    "| The force in bar 1 is -12.5 kN. | approx. -12.5 | ~ -12.5 | N1 ≈ -12.5 | component = -12.5 | Tension: -12.5",
    "senses": "12.5 kN, compressive | 12.5 in compression | 12.5kN(c) | 12.5 [Comp.] | compression 12.5 "
    "| compression of 12.5 kN | 12,5 kN Druck | Compressive force = 12.5 | N1 = 12.5 C | C = -12.5",
}


@pytest.mark.parametrize(("kind", "text"), cases({(kind,): texts for kind, texts in KINDS.items()}))
def test_each_kind_of_writing_minus_twelve_and_a_half(kind, text):
    assert read(text) == [-12.5]


@pytest.mark.parametrize(
    ("value", "unit", "quantity", "text"),
    cases(
        {
            (120, "MPa", "stress.1"): "120 newtons per square millimetre | 120 N per mm2 | 120 N/sq mm | 120 N.mm-2 "
            "| 120 N·mm⁻² | 120 ㎫ | 120 МПа | 120 Н/мм² | 120 MN/m^2 | σ₁ = 120 MPa (T) | 120 mega pascals "
            "| 120 N/(mm^2) | 120 N/mm**2 | 120 N / mm squared | 1,20,000 kPa | 1.2e8 Pa",
            (2, "ksi", "stress.1"): "2000 pounds per square inch | 2000 lb/sq. in. | 2 kips/in² | 2000 lbf/in.^2",
            (2, "kip", "N.1"): "2k | 2 K | 2000 lbs. | 2000# | 2000 pound-force | 2 klb | 2 k (T)",
            (1.5, "in", "ux.A"): "1-1/2 in | 1 1/2\" | 1.5″ | 1.5 in. | 1500 mils | 0.125' | 1.5 in right | 1.5 in →",
            (-2, "mm", "uy.A"): "2 mm down | 2↓ | ↓2 mm | -2 mm (downwards) | down 2 mm | -2e6 nm | -2 milimeters",
            (-2, "mm", "ux.A"): "2 mm to the left | 2 mm ← | 2 left",
            (-2, "mm", "elongation.1"): "2 mm shorter | shortening = 2 mm | Elongation = -2 | Δl = -2 | ∆L=-2",
            (5, "kN", "Ry.A"): "5 kN up | 5 kN ↑ | R_A = 5",
            (-0.5, "deg", "rotation.beam"): f"0.5° cw | 0.5 degrees clockwise | -0.5º | {-math.pi / 0.36} mrad",
            (0.5, "deg", "rotation.beam"): "0.5 counter-clockwise | 0.5° (ccw) | 0.5 anti clockwise",
            (2, "", "degree"): "2 | two | Twice | 2nd degree | 2 degrees | 2° | n = 2 | nₛ=2 | 2 times | second degree",
            (0, "kN", "N.1"): "zero | Zero kN | 0. | -0,0",
            (1000, "kN", "N.1"): "10^3 | 10³ kN",
        }
    ),
)
def test_units_and_senses_fit_what_was_asked(value, unit, quantity, text):
    assert read(text, unit, quantity) == [pytest.approx(value)]


@pytest.mark.parametrize(
    ("unit", "quantity", "text"),
    cases(
        {
            (
                "kN",
                "N.1",
            ): "±12.5 | +-12.5 | --12.5 | -12.5- | 12.- | 12, 5 | 12 5 | 12-13 | 12-1/2 | 1 3/2 | 3*4 | 2^3 "
            "| 1.25×103 | 2·10 | 1,2,3 | 1e | 1e1000 | 5 kN 3 | <5 | N1 != 5 | 5 down | +5 (C) | T 5 C | 12.5k | 0x10 "
            "| inf | (5)(3) | (5)3 | -(-5) | 5/2/1 | 5 P | __import__('os') | 5 ± 0.1 | 12:30 | 5 kN2 3 | two | (c) 5",
            ("kN", "Ry.A"): "5 (C) | 5 left | -5 up",
            ("kN", "largest.P"): "5 compression",
            ("mm", "elongation.1"): "5 (C) | 5 down",
            ("mm", "uy.A - uy.B"): "5 down",
        }
    ),
)
def test_what_could_mean_two_things_is_left_to_a_person(unit, quantity, text):
    assert read(text, unit, quantity) is None


def test_a_mark_before_three_digits_has_two_readings():
    assert read("1,250") == read("1.250") == [1.25, 1250]
    assert read("-1,250") == [-1.25, -1250]
    assert read("0,250") == read("0.250") == [0.25]
    assert read("1'250") == [1250]


@pytest.mark.parametrize("text", ["", " ", "\t\n", "\u00a0", "\u200b", "—", "--"])
def test_blanks(text):
    assert is_blank(text)


@given(
    digits=st.integers(1, 10**9),
    places=st.integers(0, 6),
    marks=st.sampled_from([".", ",", ".,", ",.", ". ", ", ", ".'", ",\u202f"]),
    sign=st.sampled_from([("{}", 1), ("+{}", 1), ("-{}", -1), ("− {}", -1), ("{} (C)", -1), ("{} tension", 1)]),
    power=st.sampled_from([("", 0), ("e-3", -3), ("E+02", 2), (" × 10⁻²", -2), ("*10^(4)", 4)]),
    unit=st.sampled_from([("", 0), (" kN", 0), ("N", -3), (" meganewtons", 3)]),
    name=st.sampled_from(["", "N1=", "F_{AB} ≈ ", "Answer: "]),
    zero=st.sampled_from("0٠०０"),
)
def test_any_mix_of_the_kinds_reads_back(digits, places, marks, sign, power, unit, name, zero):
    whole, decimals = divmod(digits, 10**places)
    number = f"{whole:_}".replace("_", marks[1:]) + (f"{marks[0]}{decimals:0{places}}" if places else "")
    number = number.translate({ord("0") + digit: ord(zero) + digit for digit in range(10)})
    typed = read_typed(name + sign[0].format(number + power[0] + unit[0]), parse_unit("kN"), "N.1")
    assert sign[1] * digits * Fraction(10) ** (power[1] + unit[1] - places) in typed.readings
    assert len({reading > 0 for reading in typed.readings}) == 1


PIECES = [*"0123456789.,-+eE*^/ ()[]{}=:'\"$\\·½²⁻°x", "10", "kN", "mm", "in", " C", "down", "N1", "per", "sq"]


@given(
    st.text(max_size=120) | st.lists(st.sampled_from(PIECES), max_size=12).map("".join),
    st.sampled_from([("kN", "N.1"), ("in", "uy.A"), ("", "degree"), ("deg", "rotation.b")]),
)
def test_no_text_raises_or_hedges_on_the_sign(text, asked):
    typed = read_typed(text, parse_unit(asked[0]), asked[1])
    assert typed is None or (len(typed.readings) <= 2 and len({reading > 0 for reading in typed.readings}) <= 1)


@pytest.mark.parametrize("piece", ["1", "1 ", "1,", "a", "a=", "a is ", "N1 ", "a ", "m2", "(", "a:=", "m2 ", "a is"])
def test_repetition_does_not_make_the_patterns_slow(piece):
    start = time.process_time()
    for head in ("", "1 "):
        assert read(head + piece * (94 // len(piece)) + "^!0") is None
    assert time.process_time() - start < 0.1


def test_the_examples_in_the_manual():
    table = (
        (ROOT / "docs" / "diagnosis.md").read_text(encoding="utf-8").split("| Kind | Examples |")[1].split("\n\n")[0]
    )
    examples = re.findall("`([^`]+)`", table)
    assert len(examples) > 20
    assert [text for text in examples if read(text) != [-12.5]] == []

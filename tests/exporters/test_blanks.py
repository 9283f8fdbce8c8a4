"""Boxes that compare text accept what `grade` accepts."""

import re
from decimal import ROUND_HALF_EVEN, ROUND_HALF_UP, Decimal

import pytest
from hypothesis import given
from hypothesis import strategies as st

from exgen.exporters.blanks import band_pattern, rounding_note, spellings
from exgen.grading.marking import Verdict, mark
from exgen.homework.stored import Part

marks = st.sampled_from(".,")


def part(value, half_width, quantity="N.1"):
    value, half_width = Decimal(value), Decimal(half_width)
    bounds = {"value": value, "low": value - half_width, "high": value + half_width}
    return Part(label="1a", quantity=quantity, unit="kN", tolerance=Decimal("0.01"), points=1, **bounds)


@st.composite
def parts(draw):
    """Any key of six digits, with zero and the neighbours of a power of ten made common."""
    digits = draw(st.one_of(st.integers(100_000, 999_999), st.sampled_from([0, 100_000, 100_400, 995_000, 999_999])))
    scale = Decimal(1).scaleb(draw(st.integers(-12, 2)))
    # The half-width has a floor, so it may be far larger than a small key.
    reference = max(digits, draw(st.sampled_from([0, 0, 123_457, 999_999, 40_000_000]))) or 100_000
    tolerance = Decimal(draw(st.sampled_from(["0.01", "0.01", "0.0001", "0.005", "0.02", "0.25"])))
    return part(draw(st.sampled_from([1, -1])) * digits * scale, f"{reference * scale * tolerance:.6g}")


def graded(text, key):
    return mark(text, key, Decimal(0)).verdict == Verdict.CORRECT


def stated_step(key, decimal_mark):
    """As the student reads it."""
    return Decimal(re.search(r"nearest ([\d.,]+);", rounding_note(key, decimal_mark))[1].replace(",", "."))


@given(parts(), marks, marks, st.booleans(), st.booleans())
def test_an_answer_at_the_stated_rounding_is_listed_exactly_when_grade_accepts_it(key, own, typed, trim, plus):
    step, listed = stated_step(key, own), spellings(key, own)
    verdicts = set()
    for count in range(-15, 16):
        number = (round(key.value / step) + count) * step
        text = f"{number.normalize() if trim else number:{'+' if plus else ''}f}".replace(".", typed)
        assert (text in listed) == graded(text, key), text
        verdicts.add(text in listed)
    assert verdicts == {True, False}


@given(parts(), marks)
def test_all_that_is_listed_is_right_and_the_list_is_short(key, own):
    listed = spellings(key, own)
    assert len(set(listed)) == len(listed) <= 220
    assert all(graded(text, key) for text in listed[:: 1 + len(listed) // 25])


@given(parts(), marks, st.sampled_from([ROUND_HALF_UP, ROUND_HALF_EVEN]))
def test_the_first_hundred_hold_the_rounded_key_and_all_plain_answers(key, own, rule):
    step, first = stated_step(key, own), spellings(key, own)[:100]
    nearest = (key.value / step).quantize(1, rule) * step
    right = [number for count in range(-11, 12) if key.low <= (number := nearest + count * step) <= key.high]
    assert nearest in right
    assert all(f"{number:f}".replace(".", own) in first for number in right)


@pytest.mark.parametrize(
    ("key", "accepted", "refused"),
    [
        (part("0", "0.03"), "0 0.0 0.00 -0.00 -0 0,00 .03 -0.03", "0.04 -0.04 00"),
        (part("9.96", "0.0996"), "9.87 9.9 9.90 10 10.0 10.00 10.05 +9.96", "9.86 10.06 -9.96 9.961"),
        (part("-12.3456", "0.123456"), "-12.3 -12.4 −12,3 -12.35 -12.346 -12.3456", "12.3 -12.2 -12.5 -12"),
        (part("12500", "125"), "12400 12500 12600", "125 12.5 12300"),
        (part("2", "0", "degree"), "2 +2", "1 3 -2"),
    ],
)
def test_some_lists(key, accepted, refused):
    listed = set(spellings(key, "."))
    assert set(accepted.split()) <= listed
    assert not set(refused.split()) & listed


@given(parts(), st.integers(-3000, 3000), st.integers(0, 12), st.sampled_from(["", "+", "0"]), marks)
def test_a_pattern_matches_a_decimal_exactly_when_it_lies_in_the_band(key, offset, power, before, typed):
    pattern, width = re.compile(band_pattern(key)), key.band.half_width
    hair = width.scaleb(-power)
    near = [edge + step for edge in (key.low, key.high) for step in (-hair, 0, hair)]
    others = [key.value + width * offset / 1000, -key.value, key.value * 10, key.value / 10, Decimal(0)]
    for number in [*near, *others, *(round(edge, power) for edge in (key.low, key.high))]:
        text = f"{'-' if number < 0 else before}{abs(number):f}".replace(".", typed)
        assert bool(pattern.search(text)) == (key.low <= number <= key.high), text
        # `grade` may also read 1,250 as a thousand and a quarter.
        if not re.fullmatch(r"[-+]?[1-9]\d{0,2}[.,]\d{3}", text):
            assert bool(pattern.search(text)) == graded(text, key), text


@pytest.mark.parametrize("text", ["", " ", "-", ".", "abc", "0 kN", "0.0.0", "--0", "0e5", "5 0"])
def test_a_pattern_around_zero_matches_nothing_but_a_number(text):
    pattern = band_pattern(part("0", "0.03"))
    assert re.search(pattern, " -.02 ")
    assert not re.search(pattern, text)

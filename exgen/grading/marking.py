"""The mark for one answer, taken on its own."""

import math
from dataclasses import dataclass, replace
from decimal import Decimal
from enum import StrEnum
from fractions import Fraction

from exgen.homework.mistakes import MOST_POWERS, feedback_on, rounded_off, unit_slips
from exgen.homework.stored import Part
from exgen.problems.asks import DEGREE
from exgen.units.typed import Typed, is_blank, read_typed
from exgen.units.vocabulary import parse_unit


class Verdict(StrEnum):
    CORRECT = "correct"
    PARTIAL = "partial"
    WRONG = "wrong"
    BLANK = "blank"
    UNREADABLE = "unreadable"


@dataclass(frozen=True)
class Mark:
    """`review` says why a person should look at the answer, if one should. `feedback` is for the student."""

    verdict: Verdict
    score: float = 0
    diagnosis: str = ""
    review: str = ""
    feedback: str = ""


def mistaken(part: Part, code: str, credit: Decimal = Decimal(0), feedback: str = "") -> Mark:
    verdict = Verdict.PARTIAL if credit else Verdict.WRONG
    return Mark(verdict, part.points * float(credit), code, feedback=feedback or feedback_on(code))


def read_answer(answer: str, part: Part) -> Typed | None:
    """In the part's unit, with the words of sense that fit what it asks for."""
    return read_typed(answer, parse_unit(part.unit), part.quantity)


def mark(answer: str, part: Part, partial_credit: Decimal) -> Mark:
    return read_and_mark(answer, part, partial_credit)[1]


def read_and_mark(answer: str, part: Part, partial_credit: Decimal) -> tuple[tuple[Fraction, ...], Mark]:
    """With the readings that the mark leaves possible, the likelier first."""
    if is_blank(answer):
        return (), Mark(Verdict.BLANK)
    typed = read_answer(answer, part)
    if typed is None:
        return (), Mark(
            Verdict.UNREADABLE, review="not one number; it scores nothing until it is retyped or overridden"
        )
    if not typed.readings:
        return (), mistaken(part, "dimension")
    marks = [_mark_number(reading, typed.conversion, part, partial_credit) for reading in typed.readings]
    best = max(marks, key=lambda option: option.score)
    readings = tuple(reading for reading, its in zip(typed.readings, marks, strict=True) if its.score == best.score)
    # Three decimals after a point are everyday, and worth a look only if they had to be read as thousands.
    if best.score > marks[0].score or ("," in answer and best.score > marks[-1].score):
        return readings, replace(best, review="can be read in two ways; the better reading was taken")
    return readings, replace(best, review="the brackets were read as a minus sign") if typed.bracketed else best


def _mark_number(number: Fraction, conversion: Fraction, part: Part, partial_credit: Decimal) -> Mark:
    band = part.band
    if number in band:
        return Mark(Verdict.CORRECT, part.points)
    if (flipped := part.flipped) and number in flipped:
        return mistaken(part, "sign", partial_credit)
    if part.quantity != DEGREE and not band.low <= 0 <= band.high and _in_another_unit(number, conversion, part):
        return mistaken(part, "scale")
    return mistaken(part, "rounding") if any(number in near for near in rounded_off(band)) else Mark(Verdict.WRONG)


def _in_another_unit(number: Fraction, conversion: Fraction, part: Part) -> bool:
    """The digits are right, for a power of ten, for a neighbouring unit, or without the unit that was typed."""
    if not 1e-30 < abs(number) < 1e30 or (number > 0) != (part.value > 0):
        return False
    power = round(math.log10(float(part.value) / float(number)))
    factors = [Fraction(10) ** power] if 0 < abs(power) <= MOST_POWERS else []
    factors += map(Fraction, unit_slips(parse_unit(part.unit)))
    factors += [1 / conversion] if conversion != 1 else []
    return any(number * factor in part.band for factor in factors)

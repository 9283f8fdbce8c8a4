"""The mark for one answer."""

from dataclasses import dataclass
from decimal import Decimal
from enum import StrEnum
from fractions import Fraction

from exgen.homework.stored import Part
from exgen.problems.key import Band
from exgen.units.typed import is_blank, read_typed
from exgen.units.vocabulary import parse_unit

# An answer this many half-widths from the key, or fewer, is put down to early rounding.
NEAR_MISS = 3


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


def mark(answer: str, part: Part, partial_credit: Decimal) -> Mark:
    if is_blank(answer):
        return Mark(Verdict.BLANK)
    typed = read_typed(answer, parse_unit(part.unit), part.quantity)
    if typed is None:
        return Mark(Verdict.UNREADABLE, review="not readable as one number; it scores nothing until it is retyped")
    if not typed.readings:
        return Mark(Verdict.WRONG, diagnosis="dimension")
    marks = [_mark_number(reading, part, partial_credit) for reading in typed.readings]
    best = max(marks, key=lambda option: option.score)
    # Three decimals after a point are everyday, and worth a look only if they had to be read as thousands.
    if best.score > marks[0].score or ("," in answer and best.score > marks[-1].score):
        return Mark(best.verdict, best.score, best.diagnosis, "can be read in two ways; the better reading was taken")
    if typed.bracketed:
        return Mark(best.verdict, best.score, best.diagnosis, "the brackets were read as a minus sign")
    return best


def _mark_number(number: Fraction, part: Part, partial_credit: Decimal) -> Mark:
    band = part.band
    if number in band:
        return Mark(Verdict.CORRECT, part.points)
    if part.flipped and number in part.flipped:
        return Mark(Verdict.PARTIAL if partial_credit else Verdict.WRONG, part.points * float(partial_credit), "sign")
    if Fraction(0) not in band and any(number * Fraction(10) ** power in band for power in range(-9, 10)):
        return Mark(Verdict.WRONG, diagnosis="scale")
    near = part.value and number in Band(band.value, NEAR_MISS * band.half_width)
    return Mark(Verdict.WRONG, diagnosis="rounding" if near else "")

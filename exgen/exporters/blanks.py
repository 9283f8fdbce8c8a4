"""A band for a box that compares text: as a list of spellings at a stated rounding, or as a regular expression."""

import math
import re
from decimal import Decimal
from itertools import product

from exgen.documents.words import say
from exgen.homework.stored import Part
from exgen.problems.key import KEY_DIGITS
from exgen.units.quantity import Quantity, plain
from exgen.units.vocabulary import parse_unit


def rounding_step(part: Part) -> Decimal:
    """The largest power of ten at which rounding uses up no more than half of the band, which holds 2 to 20 steps.

    Significant digits would not do: a band around zero holds no end of numbers with three of them.
    """
    width = part.band.half_width
    return Decimal(1).scaleb(width.adjusted()) if width else Decimal(1)


def rounding_advice() -> list[str]:
    return [say("sheet.signs"), say("exports.matched_as_text"), say("exports.digits_only")]


def rounding_note(part: Part, decimal_mark: str) -> str:
    if not part.band.half_width:
        return ""
    step = plain(rounding_step(part)).replace(".", decimal_mark)
    return say(
        "exports.nearest", step=step, tolerance=Quantity(part.tolerance * 100, parse_unit("%")).pretty(decimal_mark)
    )


def spellings(part: Part, decimal_mark: str) -> list[str]:
    """Every number in the band at the stated rounding, and the key with more digits, as students write them.

    The rounded key comes first, and the rarer ways of writing last, so that a list may be cut short.
    """
    step = rounding_step(part)
    multiples = (count * step for count in range(math.ceil(part.low / step), math.floor(part.high / step) + 1))
    stated = sorted(multiples, key=lambda number: abs(number - part.value))
    finer = (part.value.quantize(step.scaleb(-more)) for more in range(1, KEY_DIGITS))
    numbers = [*stated, *(Decimal(plain(number)) for number in finer)]
    written = [text for number in numbers for text in _with_and_without_zeros(f"{number:f}")]
    signed = [*written, *(f"-{text}" for text in written if not Decimal(text))]
    marks = dict.fromkeys((decimal_mark, ".", ","))
    found = (
        _styled(text, mark, minus, plus, bare)
        for minus, mark, bare, plus, text in product("-−", marks, (False, True), ("", "+"), signed)
    )
    return list(dict.fromkeys(found))


def _with_and_without_zeros(text: str) -> list[str]:
    shorter = text[:-1].removesuffix(".")
    return [text, *_with_and_without_zeros(shorter)] if "." in text and text.endswith("0") else [text]


def _styled(text: str, mark: str, minus: str, plus: str, bare: bool) -> str:
    digits = text.removeprefix("-")
    digits = re.sub(r"^0(?=\.)", "", digits) if bare else digits
    return (minus if text.startswith("-") else plus) + digits.replace(".", mark)


def band_pattern(part: Part) -> str:
    """Matches just the plain decimals that lie in the band, however many digits they have, with a point or a comma."""
    sides = ((r"\+?", part.low, part.high), ("[-−]", -part.high, -part.low))
    options = (
        rf"{sign}(?=[.,]?\d)0*(?!0)"
        + (f"(?={_beyond(low, or_equal=True)})" if low > 0 else "")
        + f"(?!{_beyond(high)})"
        for sign, low, high in sides
        if high >= 0
    )
    return rf"^\s*({'|'.join(options)})\d*([.,]\d*)?\s*$"


def _beyond(bound: Decimal, *, or_equal: bool = False) -> str:
    """Matches the start of a number without sign or leading zeros that is above the bound.

    It has a longer whole part, or one as long and a higher digit where it first differs.
    """
    whole, _, decimals = plain(bound).lstrip("0").partition(".")
    pattern = "" if or_equal else r"\d*[1-9]"
    for character in reversed(whole + ("." if decimals or not or_equal else "") + decimals):
        if character == ".":
            pattern = f"[.,]{pattern}"
        else:
            pattern = f"9{pattern}" if character == "9" else f"([{int(character) + 1}-9]|{character}{pattern})"
    length = r"\d" * len(whole)
    return rf"{length}\d|(?={length}(?!\d)){pattern}"

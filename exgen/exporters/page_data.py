"""What the scripts of the HTML pages are told. Numbers go as exact fractions, so that no band's edge moves."""

import math
import tomllib
from collections.abc import Sequence
from decimal import Decimal
from fractions import Fraction
from functools import cache

from exgen.documents.question import Box
from exgen.documents.words import layout
from exgen.homework.bank import Settings
from exgen.homework.mistakes import MOST_POWERS, WrongAnswer, feedback_on, rounded_off, unit_slips
from exgen.homework.stored import Part
from exgen.problems.asks import DEGREE
from exgen.problems.key import Band
from exgen.units.senses import sense_words
from exgen.units.vocabulary import UNITS, Unit, parse_unit

Data = dict[str, object]


def for_reading(settings: Settings) -> Data:
    return {"decimal_mark": settings.decimal_mark, "words": _sentences(), "units": _vocabulary()}


def for_marking() -> Data:
    return {"slips": {code: feedback_on(code) for code in ("scale", "dimension", "rounding")}}


def box_data(box: Box, variant: str) -> Data:
    """Nothing here depends on the key."""
    unit = parse_unit(box.key.unit)
    asked = _unit(unit) | {"name": box.unit, "has_sense": "c" in sense_words(box.key.quantity, unit.dimension)}
    return {"label": box.key.label, "variant": variant, "unit": asked}


def key_data(part: Part, wrong_answers: Sequence[WrongAnswer]) -> Data:
    return {
        "key": _exact(part.value),
        "band": _band(part.band),
        "flipped": [_wrong(known) for known in wrong_answers if known.code == "sign"],
        "misconceived": [_wrong(known) for known in wrong_answers if known.code != "sign"],
        "scales": [_exact(factor) for factor in _scales(part)],
        "rounded": [_band(band) for band in rounded_off(part.band)],
    }


def _wrong(known: WrongAnswer) -> Data:
    return {"code": known.code, "band": _band(known.band), "credit": float(known.credit), "feedback": known.feedback}


def _scales(part: Part) -> list[Fraction]:
    """An answer that one of these factors brings into the band has the right digits."""
    if part.quantity == DEGREE or Fraction(0) in part.band:
        return []
    powers = (Fraction(10) ** power for power in range(-MOST_POWERS, MOST_POWERS + 1) if power)
    return [*powers, *map(Fraction, unit_slips(parse_unit(part.unit)))]


@cache
def _sentences() -> dict[str, str]:
    """With their fields left open, for the script to fill."""
    return dict(tomllib.loads(layout("words/pages.toml"))["script"])


@cache
def _vocabulary() -> dict[str, Data]:
    """In any case, and so without K and Nm: the grader may take those for kip and nanometres."""
    return {spelling.casefold(): _unit(unit) for spelling, unit in UNITS.items() if spelling not in ("K", "Nm")}


def _unit(unit: Unit) -> Data:
    size = unit.ratio * Fraction(math.pi) ** unit.pi
    return {"size": _exact(size), "dimension": [int(power) for power in unit.dimension.exponents]}


def _band(band: Band) -> list[str]:
    return [_exact(band.low), _exact(band.high)]


def _exact(number: Decimal | Fraction) -> str:
    return str(Fraction(number))

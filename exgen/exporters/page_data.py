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
from exgen.homework.mistakes import WrongAnswer, feedback_on
from exgen.problems.key import Band
from exgen.units.dimensions import FORCE, STRESS
from exgen.units.vocabulary import UNITS, Unit, parse_unit

Data = dict[str, object]


def for_reading(settings: Settings) -> Data:
    return {"decimal_mark": settings.decimal_mark, "words": _sentences(), "units": _vocabulary()}


def for_marking() -> Data:
    return {"slips": {code: feedback_on(code) for code in ("scale", "dimension", "rounding")}}


def box_data(box: Box, variant: str) -> Data:
    """Nothing here depends on the key."""
    unit = parse_unit(box.key.unit)
    asked = _unit(unit) | {"name": box.unit, "has_sense": unit.dimension in (FORCE, STRESS)}
    return {"label": box.key.label, "variant": variant, "unit": asked}


def key_data(box: Box, wrong_answers: Sequence[WrongAnswer]) -> Data:
    wrong = [
        {"code": known.code, "band": _band(known.band), "credit": float(known.credit), "feedback": known.feedback}
        for known in wrong_answers
    ]
    return {"key": _exact(box.key.value), "band": _band(box.key.band), "wrong": wrong}


@cache
def _sentences() -> dict[str, str]:
    """With their fields left open, for the script to fill."""
    return dict(tomllib.loads(layout("words/pages.toml"))["script"])


@cache
def _vocabulary() -> dict[str, Data]:
    """In any case, and so without K: a lone k is also short for kip."""
    return {spelling.casefold(): _unit(unit) for spelling, unit in UNITS.items() if spelling != "K"}


def _unit(unit: Unit) -> Data:
    size = unit.ratio * Fraction(math.pi) ** unit.pi
    return {"size": _exact(size), "dimension": [int(power) for power in unit.dimension.exponents]}


def _band(band: Band) -> list[str]:
    return [_exact(band.low), _exact(band.high)]


def _exact(number: Decimal | Fraction) -> str:
    return str(Fraction(number))

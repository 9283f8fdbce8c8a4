"""The wrong answers that can be known before any student gives them."""

import tomllib
from collections.abc import Sequence
from dataclasses import dataclass
from decimal import Decimal
from functools import cache, cached_property
from importlib.resources import files

import numpy as np

from exgen.homework.bank import Settings
from exgen.homework.batches import Issued, batches
from exgen.homework.stored import Variant
from exgen.mechanics.arrays import Flags, Floats
from exgen.problems.key import Band
from exgen.problems.mistaken import mistaken_answers
from exgen.problems.template import Template
from exgen.units.dimensions import ANGLE, LENGTH
from exgen.units.quantity import rounded
from exgen.units.vocabulary import Unit

# An answer this many half-widths from the key, or fewer, is put down to early rounding.
NEAR_MISS = 3
# The largest power of ten that counts as a slip of scale.
MOST_POWERS = 9
# How far, beyond rounding to three digits, an answer may lie from a misconception's: alone, and among others that fit.
EXACT, NEAR = 0.001, 0.005


@dataclass(frozen=True)
class WrongAnswer:
    """`credit` is a share of the part's points. It applies only to an answer outside the key's band."""

    code: str
    band: Band
    credit: Decimal
    feedback: str


def rounding(values: Floats) -> Floats:
    """Half a unit of the third significant digit."""
    with np.errstate(divide="ignore"):
        half: Floats = 0.005 * 10 ** np.floor(np.log10(np.abs(values)) + 1e-12)
    return half


def rounded_off(band: Band) -> list[Band]:
    """Near misses, and the key cut to one or two digits where that is still within a tenth of it."""
    if not band.value:
        return []
    short = (rounded(float(band.value), digits) for digits in (1, 2))
    close = (Band(number, Decimal(0)) for number in short if abs(number - band.value) <= abs(band.value) / 10)
    return [Band(band.value, NEAR_MISS * band.half_width), *close]


def unit_slips(unit: Unit) -> tuple[float, ...]:
    """The factors, other than powers of ten, by which an answer left in a neighbouring unit must be multiplied."""
    if unit.dimension == ANGLE:
        return (1 / unit.factor,) if unit.pi else (np.pi / 180 / unit.factor,)
    return (12, 1 / 12) if unit.dimension == LENGTH and unit.customary else ()


class Forecast:
    """What each way of working gives, in the units asked for. Shapes: (ways, variants, parts)."""

    def __init__(self, issued: Issued) -> None:
        ways = list(mistaken_answers(issued.batch))
        self.issued = issued
        self.codes = [way.code for way in ways]
        self.common = np.array([not way.rare for way in ways], dtype=bool)
        self.answers = np.array([way.answers for way in ways]).reshape(-1, *issued.keys.shape) / issued.units
        size = np.maximum(np.abs(self.answers), np.abs(issued.keys) / 10)
        self.exact, self.near = (rounding(self.answers) + share * size for share in (EXACT, NEAR))

    @cached_property
    def clear(self) -> Flags:
        """Where the answer can be taken neither for the key, nor for a slip."""
        keys, widths, answers = self.issued.keys, self.issued.half_widths, self.answers
        clear = np.abs(answers - keys) > NEAR_MISS * widths + self.exact
        clear &= np.abs(answers + keys) > widths + self.exact
        with np.errstate(all="ignore"):
            factors = [10 ** np.clip(np.round(np.log10(np.abs(keys / answers))), -MOST_POWERS, MOST_POWERS)]
        slips = [(*unit_slips(ask.unit), 1, 1)[:2] for ask in self.issued.batch.layout.asks]
        for factor in (*factors, *np.array(slips).T):
            slipped = np.abs(answers * factor - keys) <= widths + self.exact * factor
            clear &= ~(slipped & (np.abs(keys) > widths) & (answers != 0))
        return np.asarray(clear)

    @cached_property
    def unmistakable(self) -> Flags:
        """Where one number names a misconception. Of two ways to the same one that agree, only the first is marked."""
        found = self.clear & self.common[:, None, None]
        for way, code in enumerate(self.codes):
            apart = np.abs(self.answers - self.answers[way])
            for other, other_code in enumerate(self.codes):
                if other_code != code:
                    found[way] &= ~(apart[other] <= 1.001 * (self.exact[way] + self.near[other]))
                elif other < way:
                    found[way] &= ~((apart[other] <= self.exact[way] + self.exact[other]) & found[other])
        return np.asarray(found)

    @cached_property
    def earning(self) -> Flags:
        """A zero takes no work, so it earns nothing even where a misconception gives it."""
        return np.asarray(np.abs(self.answers) > 2 * self.near)


def foresee(
    template: Template, variants: Sequence[Variant], settings: Settings
) -> list[tuple[tuple[WrongAnswer, ...], ...]]:
    """For each variant and each of its parts: the flipped sign, then the misconceptions that this part alone shows."""
    sign = settings.partial_credit, feedback_on("sign")
    found = [
        [[WrongAnswer("sign", flipped, *sign)] if (flipped := part.flipped) else [] for part in variant.parts]
        for variant in variants
    ]
    for issued in batches(template, variants):
        forecast = Forecast(issued)
        shown = np.nonzero(forecast.unmistakable)
        columns = (*shown, forecast.answers[shown], forecast.exact[shown], forecast.earning[shown])
        for way, row, part, answer, width, earning in zip(*(column.tolist() for column in columns), strict=True):
            code = forecast.codes[way]
            credit = settings.misconception_credit if earning else Decimal(0)
            found[issued.places[row]][part].append(WrongAnswer(code, _within(answer, width), credit, feedback_on(code)))
    return [tuple(map(tuple, parts)) for parts in found]


def _within(answer: float, half_width: float) -> Band:
    """Short decimals, and narrower by more than their rounding, so that it takes nothing that `grade` would not."""
    return Band(Decimal(f"{answer + 0:.6g}"), Decimal(f"{0.98 * half_width:.3g}"))


def feedback_on(code: str) -> str:
    return _feedback()[code]


@cache
def _feedback() -> dict[str, str]:
    """From the words of the layouts, whose own reader lies a layer above."""
    words = files("exgen") / "documents" / "layouts" / "words" / "diagnosis.toml"
    return dict(tomllib.loads(words.read_text(encoding="utf-8"))["feedback"])

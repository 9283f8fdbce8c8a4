"""The key and its band: the one place that says which answers pass."""

import math
from dataclasses import dataclass
from decimal import ROUND_CEILING, Context, Decimal
from fractions import Fraction

import numpy as np

from exgen.expressions.tree import Name
from exgen.mechanics.arrays import Floats, columns
from exgen.problems.asks import DEGREE, Ask
from exgen.problems.batch import Batch
from exgen.units.quantity import rounded

DEFAULT_TOLERANCE = Decimal("0.01")
KEY_DIGITS = 6


@dataclass(frozen=True)
class Band:
    """Decimals in the part's unit, so that every file and every LMS holds the very same bounds."""

    value: Decimal
    half_width: Decimal

    @classmethod
    def around(cls, value: float, half_width: float, ask: Ask) -> "Band":
        width = Context(KEY_DIGITS, ROUND_CEILING).plus(rounded(half_width / ask.unit.factor, 10))
        return cls(rounded(value / ask.unit.factor, KEY_DIGITS), width)

    @property
    def low(self) -> Decimal:
        return self.value - self.half_width

    @property
    def high(self) -> Decimal:
        return self.value + self.half_width

    def __contains__(self, answer: Fraction) -> bool:
        return self.low <= answer <= self.high


def half_widths(batch: Batch, tolerance: Decimal) -> Floats:
    """The tolerance times the larger of the key's size and a tenth of the variant's largest result of that kind."""
    widths = []
    for ask, key in zip(batch.layout.asks, batch.answers.T, strict=True):
        scale = batch.results.scales.get(ask.unit.dimension, np.zeros(batch.count))
        if ask.quantity.startswith("largest."):
            scale = key
        reference = np.maximum(np.abs(key), scale / 10)
        reference = np.where(reference > 0, reference, ask.unit.factor / 10)
        widths.append(reference * (0 if ask.expression == Name(DEGREE) else float(ask.tolerance or tolerance)))
    return columns(widths, batch.count)


def digits_needed(tolerance: Decimal) -> int:
    """The significant digits at which rounding a right answer uses up no more than half of the band."""
    return max(3, 1 + math.ceil(-math.log10(tolerance) - 1e-9))

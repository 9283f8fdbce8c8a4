"""A decimal number with its unit: exactly what is printed."""

from dataclasses import dataclass
from decimal import ROUND_HALF_EVEN, Context, Decimal
from functools import cache, cached_property

from exgen.units.vocabulary import NO_UNIT, Unit, superscript


@dataclass(frozen=True)
class Quantity:
    number: Decimal
    unit: Unit = NO_UNIT

    @classmethod
    def from_si(cls, value: float, unit: Unit, digits: int) -> "Quantity":
        return cls(rounded(value / unit.factor, digits), unit)

    @cached_property
    def si(self) -> float:
        numerator, denominator = self.number.as_integer_ratio()
        ratio = self.unit.ratio
        if self.unit.pi:
            return numerator / denominator * self.unit.factor
        return numerator * ratio.numerator / (denominator * ratio.denominator)

    def __str__(self) -> str:
        """As an author would type it."""
        return f"{plain(self.number)} {self.unit.text}".strip()

    def pretty(self, decimal_mark: str = ".") -> str:
        """As a textbook would print it: −12.5 kN, 30°, 12×10⁻⁶/K."""
        mantissa, exponent = self.printed_number(decimal_mark)
        number = f"{mantissa}×10{superscript(exponent)}" if exponent else mantissa
        unit = self.unit.pretty
        if unit.startswith("1/"):
            return number + unit[1:]
        return number + unit if unit in ("", "°") else f"{number}\N{NO-BREAK SPACE}{unit}"

    def printed_number(self, decimal_mark: str = ".") -> tuple[str, int]:
        """The digits and the power of ten, which is 0 or, for very large and small numbers, a multiple of three."""
        magnitude = self.number.adjusted() if self.number else 0
        exponent = 0 if -4 <= magnitude < 6 else magnitude // 3 * 3
        return plain(self.number.scaleb(-exponent) if exponent else self.number).replace("-", "−").replace(
            ".", decimal_mark
        ), exponent


def rounded(value: float, digits: int) -> Decimal:
    """To so many significant digits. Going by way of twelve keeps the last bits of a float from deciding a tie."""
    return _context(digits).create_decimal(f"{value:.{max(digits, 12)}g}")


@cache
def _context(digits: int) -> Context:
    return Context(digits, ROUND_HALF_EVEN)


def plain(number: Decimal) -> str:
    """Without exponent, trailing zeros or the sign of a zero."""
    return f"{number.normalize():f}" if number else "0"

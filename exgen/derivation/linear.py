"""Sums of unknowns and given actions, whose coefficients come from the geometry and keep their symbols."""

from collections.abc import Mapping
from dataclasses import dataclass

from exgen.derivation.forms import Form, combined
from exgen.expressions.tree import Expression
from exgen.units.dimensions import Dimension

# A sum that is this small beside its terms is a zero that rounding has missed.
CANCELLED = 1e-10
# A form that took more operations than this would be slow to simplify and too long to print.
_MOST_OPERATIONS = 120


@dataclass(frozen=True, slots=True)
class Factor:
    """A coefficient's value in this variant and, where it has one worth printing, its form in symbols."""

    value: float
    form: Form | None = None
    operations: int = 0

    def _with(self, sign: str, other: "Factor", value: float) -> "Factor":
        operations = self.operations + other.operations + 1
        if self.form is None or other.form is None or operations > _MOST_OPERATIONS:
            return Factor(value)
        return Factor(value, combined(sign, self.form, other.form), operations)

    def __bool__(self) -> bool:
        return bool(self.value)

    def __add__(self, other: "Factor") -> "Factor":
        if not (self.value and other.value):
            return self if self.value else other
        value = self.value + other.value
        return self._with("+", other, value) if abs(value) > CANCELLED * abs(self.value) else NOTHING

    def __mul__(self, other: "Factor") -> "Factor":
        if not (self.value and other.value):
            return NOTHING
        return other if self is ONE else self if other is ONE else self._with("*", other, self.value * other.value)

    def __truediv__(self, other: "Factor") -> "Factor":
        return self._with("/", other, self.value / other.value) if self.value and other is not ONE else self

    def __neg__(self) -> "Factor":
        return ONE if self is MINUS_ONE else self * MINUS_ONE

    def __sub__(self, other: "Factor") -> "Factor":
        return self + -other

    @property
    def is_unit(self) -> bool:
        return abs(abs(self.value) - 1) < 1e-12


NOTHING, ONE, MINUS_ONE, TWO, THREE = (Factor(float(whole), whole) for whole in (0, 1, -1, 2, 3))
Vector = tuple[Factor, Factor]


@dataclass(frozen=True, eq=False)
class Known:
    """A load, gap or settlement. With a load P still to be found, it is `value + slope · P`."""

    expression: Expression
    dimension: Dimension
    value: float
    slope: float = 0


# An unknown goes by its name, such as N.1 or uy.A.
Key = str | Known
Linear = Mapping[Key, Factor]


def weighted(*terms: tuple[Factor, Linear]) -> Linear:
    total: dict[Key, Factor] = {}
    for weight, linear in terms:
        for key, factor in linear.items() if weight.value else ():
            total[key] = total[key] + weight * factor if key in total else weight * factor
    return {key: factor for key, factor in total.items() if factor.value}


def isolated(equation: Linear, key: str) -> Linear:
    """What the unknown equals if the sum is zero."""
    pivot = -equation[key]
    return {other: factor / pivot for other, factor in equation.items() if other != key}


def substituted(linear: Linear, key: str, replacement: Linear) -> Linear:
    if key not in linear:
        return linear
    return weighted((ONE, {other: f for other, f in linear.items() if other != key}), (linear[key], replacement))


def unknowns_in(linear: Linear) -> list[str]:
    return [key for key in linear if isinstance(key, str)]

"""A variant through the exact solver: with its parameters as symbols, or as exact numbers."""

import math
import operator
from collections.abc import Callable
from contextlib import AbstractContextManager
from fractions import Fraction
from typing import Any

import sympy

from exgen.errors import ExgenError
from exgen.expressions.givens import Givens
from exgen.expressions.tree import PI, Expression, Name, Operation
from exgen.mechanics.closed_forms import tidy
from exgen.mechanics.exact import solve_exactly
from exgen.mechanics.results import dimension_of, undetermined
from exgen.mechanics.structure import values_of
from exgen.problems.batch import Batch
from exgen.problems.deadline import deadline
from exgen.units.dimensions import ANGLE, NUMBER
from exgen.units.quantity import Quantity

Expr = Any
_MOST_DEGREE = 1000

_OPERATIONS: dict[str, Callable[..., Expr]] = {
    "+": operator.add,
    "-": operator.sub,
    "*": operator.mul,
    "/": operator.truediv,
    "^": operator.pow,
    "neg": operator.neg,
    "tan": lambda angle: sympy.sin(angle) / sympy.cos(angle),
    "hypot": lambda x, y: sympy.sqrt(x**2 + y**2),
    **{name: getattr(sympy, name) for name in ("sqrt", "sin", "cos", "asin", "acos", "atan", "atan2")},
}


class ExactVariant:
    """`batch` holds this one variant. Fixed angles and plain numbers stay numbers, so that 30° brings its √3."""

    def __init__(self, batch: Batch, givens: Givens, *, symbolic: bool) -> None:
        self._batch, self._givens, self._symbolic = batch, givens, symbolic
        self._point: dict[Expr, Expr] = {}
        self._parameters: dict[str, Expr] = {}
        degrees: dict[str, float] = {}
        for name, definition in givens.definitions.items():
            degrees[name] = _degree(definition, degrees, givens)
        if max(_degree(value, degrees, givens) for value in values_of(batch.layout.structure)) > _MOST_DEGREE:
            raise _too_involved()
        structure = batch.layout.structure.map(self._exact)
        self._numerators, self._denominator = solve_exactly(structure, batch.solution.engaged[0].tolist(), self._sample)

    def names(self) -> list[str]:
        """The results, without those that a free motion leaves arbitrary."""
        loose = undetermined(self._batch.structure, self._batch.solution)
        return [name for name in self._batch.results.values if name not in loose or not loose[name][0]]

    def value(self, name: str) -> float:
        return self._sample(self._numerators[name]) / self._sample(self._denominator)

    def closed_forms(self) -> dict[str, str]:
        """Each is confirmed against the numeric solver before it is given out."""
        if not self.deviation() <= 1e-6:
            raise ExgenError(
                "the exact and the numeric solver disagree", "Look for a near-mechanism, with `exgen check`."
            )
        return {name: str(tidy(self._numerators[name], self._denominator)) for name in self.names()}

    def deviation(self) -> float:
        """The largest difference between the two solvers, as a share of the largest result of its kind."""
        results = self._batch.results
        return max(
            abs(self.value(name) - float(results.values[name][0])) / (float(results.scales[dimension_of(name)][0]) or 1)
            for name in self.names()
        )

    def _sample(self, expression: Expr) -> float:
        return float(sympy.S(expression).xreplace(self._point).evalf(30, maxn=60))

    def _exact(self, expression: Expression) -> Expr:
        match expression:
            case Quantity():
                return _exact_number(expression)
            case Name(name) if expression != PI:
                if name not in self._parameters:
                    self._parameters[name] = self._parameter(name)
                return self._parameters[name]
            case Operation("abs", (operand,)):
                return self._exact(operand) * (1 if self._givens.value(operand) >= 0 else -1)
            case Operation("min" | "max" as which, operands):
                return self._exact((min if which == "min" else max)(operands, key=self._givens.value))
            case Operation(name, operands):
                return _OPERATIONS[name](*map(self._exact, operands))
        return sympy.pi

    def _parameter(self, name: str) -> Expr:
        definition = self._givens.definitions[name]
        stays_number = self._givens.kinds[name] in (ANGLE, NUMBER) and name not in self._batch.parameters.grids
        if not (self._symbolic and isinstance(definition, Quantity)) or stays_number:
            return self._exact(definition)
        symbol = sympy.Symbol(name, real=True)
        self._point[symbol] = _exact_number(definition)
        return symbol


def _too_involved() -> ExgenError:
    return ExgenError(
        "there is no closed form for formulas as involved as these", "Simplify them, or leave out --exact."
    )


def in_time(seconds: float) -> AbstractContextManager[None]:
    """For all work with an ExactVariant: no count of members or symbols bounds what algebra may take."""
    return deadline(seconds, _too_involved())


def _degree(expression: Expression, degrees: dict[str, float], givens: Givens) -> float:
    """How many factors it has at most when multiplied out. One power of whole numbers cannot be interrupted."""
    if not isinstance(expression, Operation):
        return degrees.get(getattr(expression, "name", ""), 1)
    own = sum(_degree(operand, degrees, givens) for operand in expression.operands)
    return own * max(1, abs(givens.value(expression.operands[1]))) if expression.operator == "^" else own


def _exact_number(quantity: Quantity) -> Expr:
    """The root of a simple fraction, typed to eleven digits or more as in 1.732050807569, is taken as that root."""
    number = sympy.Rational(str(quantity.number))
    digits = quantity.number.normalize().as_tuple()
    if len(digits.digits) >= 11 and 1e-3 < abs(number) < 1e4:
        square = Fraction(quantity.number**2).limit_denominator(16)
        if abs(math.sqrt(square) - abs(float(number))) <= 10.0 ** int(digits.exponent):
            number = sympy.sign(number) * sympy.sqrt(sympy.Rational(square))
    return number * sympy.Rational(quantity.unit.ratio) * sympy.pi**quantity.unit.pi

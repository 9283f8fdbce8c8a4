"""An expression's value in SI units, for one variant or a batch."""

import math
from collections.abc import Callable, Mapping
from functools import reduce
from typing import Any

import numpy as np

from exgen.expressions.tree import PI, Expression, Name, Operation, Word
from exgen.units.quantity import Quantity

# Sums of decimal lengths miss each other in the last bit; 0.1 m + 0.2 m must equal 0.3 m.
_SAME = 1e-12


def _equal(left: Any, right: Any) -> Any:
    if np.asarray(left).dtype.kind == "U":
        return np.asarray(left) == right
    return np.abs(left - right) <= _SAME * np.maximum(np.abs(left), np.abs(right))


def _difference(left: Any, right: Any) -> Any:
    if isinstance(left, float) and isinstance(right, float) and math.isfinite(difference := left - right):
        # As below, without numpy's cost for a single variant.
        return difference * (abs(difference) > _SAME * max(abs(left), abs(right)))
    return (left - right) * np.logical_not(_equal(left, right))


def _snapped(function: Callable[[Any], Any]) -> Callable[[Any], Any]:
    """cos(90°) is 0, not 6e-17."""
    return lambda angle: (value := function(angle)) * (np.abs(value) > 1e-15)


_sin, _cos = _snapped(np.sin), _snapped(np.cos)
_OPERATIONS: dict[str, Callable[..., Any]] = {
    "+": lambda left, right: _difference(left, -right),
    "-": _difference,
    "*": np.multiply,
    "/": np.divide,
    "^": np.power,
    "neg": np.negative,
    "==": _equal,
    "!=": lambda left, right: np.logical_not(_equal(left, right)),
    "<": lambda left, right: _difference(left, right) < 0,
    ">": lambda left, right: _difference(left, right) > 0,
    "<=": lambda left, right: _difference(left, right) <= 0,
    ">=": lambda left, right: _difference(left, right) >= 0,
    "and": np.logical_and,
    "or": np.logical_or,
    "not": np.logical_not,
    "sqrt": np.sqrt,
    "abs": np.abs,
    "sin": _sin,
    "cos": _cos,
    "tan": lambda angle: np.divide(_sin(angle), _cos(angle)),
    "asin": np.arcsin,
    "acos": np.arccos,
    "atan": np.arctan,
    "atan2": np.arctan2,
    "hypot": np.hypot,
    "min": lambda *values: reduce(np.minimum, values),
    "max": lambda *values: reduce(np.maximum, values),
}


def evaluate(expression: Expression, values: Mapping[str, Any]) -> Any:
    """Values are floats or arrays. Arithmetic that has no answer gives nan or inf, for the caller to report."""
    if not isinstance(expression, Operation):
        return _value(expression, values)
    with np.errstate(all="ignore"):
        return _value(expression, values)


def _value(expression: Expression, values: Mapping[str, Any]) -> Any:
    if isinstance(expression, Quantity):
        return expression.si
    if isinstance(expression, Name):
        return math.pi if expression.name == PI.name else values[expression.name]
    if isinstance(expression, Word):
        return expression.text
    return _OPERATIONS[expression.operator](*[_value(operand, values) for operand in expression.operands])

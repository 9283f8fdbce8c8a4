"""The dimension of an expression, found without evaluating it."""

import math
from collections.abc import Mapping
from enum import Enum
from fractions import Fraction

from exgen.errors import ExgenError, suggest
from exgen.expressions.evaluation import evaluate
from exgen.expressions.tree import COMPARISONS, LOGIC, PI, ZERO, Expression, Name, Operation, Word, names_in
from exgen.units.dimensions import ANGLE, EXPANSION, NUMBER, Dimension
from exgen.units.quantity import Quantity
from exgen.units.vocabulary import UNITS, default_unit


class Other(Enum):
    WORD = "a word"
    CONDITION = "a condition"

    def __str__(self) -> str:
        return self.value


Kind = Dimension | Other


def expect(expression: Expression, wanted: Kind, kinds: Mapping[str, Kind]) -> None:
    """A bare 0 has every dimension."""
    found = kind_of(expression, kinds)
    if found == wanted or (expression == ZERO and isinstance(wanted, Dimension)):
        return
    if isinstance(wanted, Dimension):
        example = '12e-6 1/K" or "6.5e-6 1/degF' if wanted == EXPANSION else f"2 {default_unit(wanted).text}".strip()
        fix = f'Write it like "{example}", or check the units of the parameters in it.'
    else:
        fix = 'Write a comparison such as "a > 2*b".'
    raise ExgenError(f"this must be {wanted}, but it is {found}", fix)


def dimension_in(expression: Expression, kinds: Mapping[str, Kind]) -> Dimension:
    found = kind_of(expression, kinds)
    if not isinstance(found, Dimension):
        raise ExgenError(f"this must be a quantity, but it is {found}", "Write a number with its unit, or a formula.")
    return found


def kind_of(expression: Expression, kinds: Mapping[str, Kind]) -> Kind:
    match expression:
        case Quantity():
            return expression.unit.dimension
        case Word():
            return Other.WORD
        case Name(name):
            if expression == PI:
                return NUMBER
            if name not in kinds:
                fix = f'Put a number before a unit: "1 {name}".' if name in UNITS else suggest(name, kinds)
                raise ExgenError(f'"{name}" is not a known {"result" if "." in name else "parameter"}', fix)
            return kinds[name]
    return _kind_of_operation(expression, [kind_of(operand, kinds) for operand in expression.operands])


def _kind_of_operation(operation: Operation, found: list[Kind]) -> Kind:
    operator = operation.operator
    if operator in LOGIC and set(found) == {Other.CONDITION}:
        return Other.CONDITION
    if operator in ("==", "!=") and set(found) == {Other.WORD}:
        return Other.CONDITION
    dimensions = [kind for kind in found if isinstance(kind, Dimension)]
    if operator in LOGIC or len(dimensions) < len(found):
        raise ExgenError(
            f'"{operator}" cannot work on {" and ".join(map(str, found))}',
            "Calculate with quantities, compare words with == or !=, and join conditions with and, or, not.",
        )
    first = dimensions[0]
    match operator:
        case "*":
            return first * dimensions[1]
        case "/":
            return first / dimensions[1]
        case "^":
            _need(operator, dimensions[1], NUMBER)
            return NUMBER if first == NUMBER else first ** _exponent(operation.operands[1])
        case "sqrt":
            return first ** Fraction(1, 2)
        case "sin" | "cos" | "tan":
            _need(operator, first, ANGLE)
            return NUMBER
        case "asin" | "acos" | "atan":
            _need(operator, first, NUMBER)
            return ANGLE
    shared = _shared(operation, dimensions)
    return Other.CONDITION if operator in COMPARISONS else ANGLE if operator == "atan2" else shared


def _need(operator: str, found: Dimension, wanted: Dimension) -> None:
    if found != wanted:
        fix = 'Give the angle a unit, as in "30 deg".' if wanted == ANGLE else "Divide by a quantity of the same kind."
        raise ExgenError(f'"{operator}" needs {wanted}, but gets {found}', fix)


def _exponent(expression: Expression) -> Fraction:
    value = math.nan if names_in(expression) else float(evaluate(expression, {}))
    if not abs(value) <= 9 or not math.isclose(Fraction(value).limit_denominator(12), value):
        raise ExgenError("a quantity with a unit is raised to an unusable power", "Use a small fixed power such as 2.")
    return Fraction(value).limit_denominator(12)


def _shared(operation: Operation, dimensions: list[Dimension]) -> Dimension:
    distinct = list(dict.fromkeys(d for d, part in zip(dimensions, operation.operands, strict=True) if part != ZERO))
    if len(distinct) > 1:
        raise ExgenError(
            f'"{operation.operator}" joins {distinct[0]} and {distinct[1]}', "Give both sides the same kind of unit."
        )
    return distinct[0] if distinct else NUMBER

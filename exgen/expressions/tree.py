"""An expression as data."""

from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass
from decimal import Decimal
from functools import reduce

from exgen.units.quantity import Quantity


@dataclass(frozen=True)
class Name:
    """A parameter such as A1, a result such as N.1, or pi."""

    name: str


@dataclass(frozen=True)
class Word:
    """Text, as in when = "side == 'left'"."""

    text: str


@dataclass(frozen=True)
class Operation:
    """`operator` is one of + - * / ^ neg, a comparison, and/or/not, or a function's name."""

    operator: str
    operands: tuple["Expression", ...]


Expression = Quantity | Name | Word | Operation

ZERO = Quantity(Decimal(0))
PI = Name("pi")
COMPARISONS = ("==", "!=", "<=", ">=", "<", ">")
LOGIC = ("and", "or", "not")
# The fewest and the most operands.
FUNCTIONS = dict.fromkeys(("sqrt", "abs", "sin", "cos", "tan", "asin", "acos", "atan"), (1, 1)) | {
    "atan2": (2, 2),
    "hypot": (2, 2),
    "min": (2, 20),
    "max": (2, 20),
}


def leaves(expression: Expression) -> Iterator[Quantity | Name | Word]:
    if isinstance(expression, Operation):
        for operand in expression.operands:
            yield from leaves(operand)
    else:
        yield expression


def names_in(*expressions: Expression) -> list[str]:
    """In order of appearance, without pi."""
    found = (leaf for expression in expressions for leaf in leaves(expression))
    return list(dict.fromkeys(leaf.name for leaf in found if isinstance(leaf, Name) and leaf != PI))


def negated(expression: Expression) -> Expression:
    """Minus the expression, without stacking signs: -(-2*P) is 2*P."""
    match expression:
        case Quantity(number, unit):
            return Quantity(-number, unit)
        case Operation("neg", (operand,)):
            return operand
        case Operation("*" | "/" as operator, (left, right)):
            return Operation(operator, (negated(left), right))
        case Operation("+" | "-" as operator, (left, right)):
            return Operation("-" if operator == "+" else "+", (negated(left), right))
    return Operation("neg", (expression,))


def is_zero(expression: Expression) -> bool:
    """A written zero, with or without a unit."""
    return isinstance(expression, Quantity) and not expression.number


def total(terms: Iterable[Expression]) -> Expression:
    """Their sum, without zeros and without "+ -"."""
    result: Expression = ZERO
    for term in terms:
        if is_zero(term):
            continue
        if result == ZERO:
            result = term
        elif isinstance(term, Operation) and term.operator == "neg":
            result = Operation("-", (result, term.operands[0]))
        else:
            result = Operation("+", (result, term))
    return result


def number(whole: int) -> Quantity:
    return Quantity(Decimal(whole))


def product(*factors: Expression) -> Expression:
    return reduce(lambda left, right: Operation("*", (left, right)), factors)


def signed_sum(terms: Iterable[tuple[bool, Expression]]) -> Expression:
    """Each term comes with whether it is subtracted."""
    return total(Operation("neg", (term,)) if negative else term for negative, term in terms)


def unsigned(expression: Expression) -> tuple[bool, Expression]:
    """Whether it is written with a minus in front, and the expression without it."""
    first = expression
    while isinstance(first, Operation) and first.operator in ("*", "/", "+", "-"):
        first = first.operands[0]
    negative = first.number < 0 if isinstance(first, Quantity) else getattr(first, "operator", "") == "neg"
    return negative, negated(expression) if negative else expression


def replaced(expression: Expression, values: Callable[[str], Expression]) -> Expression:
    """With something else in the place of each name."""
    if isinstance(expression, Operation):
        return Operation(expression.operator, tuple(replaced(operand, values) for operand in expression.operands))
    return values(expression.name) if isinstance(expression, Name) and expression != PI else expression

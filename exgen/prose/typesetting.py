"""An expression as a textbook sets it: stacked fractions, no multiplication signs, brackets only where needed."""

import re
from functools import lru_cache

from exgen.expressions.notation import result_symbol, symbol
from exgen.expressions.tree import Expression, Name, Operation, Word
from exgen.prose.maths import THIN, Math, row
from exgen.units.quantity import Quantity
from exgen.units.vocabulary import FROM_SUPERSCRIPT

_SUM, _MEASURED, _PRODUCT, _OPEN, _ATOM = range(5)
_MINUS = ("o", "−")


def typeset(expression: Expression, decimal_mark: str) -> Math:
    return _typeset(expression, decimal_mark)[0]


@lru_cache(maxsize=4096)
def _symbol(name: str) -> Math:
    spans = result_symbol(name) if "." in name else symbol(name)
    base, index = (
        [
            ("i" if span.italic else "n" if span.text.isdigit() else "t", span.text)
            for span in spans
            if span.level == level
        ]
        for level in ("base", "sub")
    )
    if not index:
        return row(*base)
    # In an index such as A,x the single letters are variables, and words are upright.
    pieces = re.findall("[^,]+|,", index[0][1])
    kinds = ("n" if piece.isdigit() else "i" if len(piece) == 1 and piece.isalpha() else "t" for piece in pieces)
    return row(*base[:-1], ("sub", base[-1], row(*zip(kinds, pieces, strict=True))))


@lru_cache(maxsize=256)
def _unit(pretty: str) -> tuple[Math, ...]:
    if pretty in ("", "°"):
        return (("t", pretty),) if pretty else ()
    pieces = re.findall("([^⁻⁰¹²³⁴⁵⁶⁷⁸⁹]+)([⁻⁰¹²³⁴⁵⁶⁷⁸⁹]*)", pretty.removeprefix("1"))
    nodes = [("sup", ("t", text), ("n", up.translate(FROM_SUPERSCRIPT))) if up else ("t", text) for text, up in pieces]
    return tuple(nodes) if pretty.startswith("1/") else (THIN, *nodes)


@lru_cache(maxsize=4096)
def _quantity(quantity: Quantity, mark: str) -> tuple[Math, int]:
    digits, exponent = quantity.printed_number(mark)
    nodes: list[Math] = [("n", digits.removeprefix("−"))]
    if exponent:
        nodes += [("o", "×"), ("sup", ("n", "10"), ("n", str(exponent).replace("-", "−")))]
    nodes += _unit(quantity.unit.pretty)
    if digits.startswith("−"):
        return row(_MINUS, *nodes), _SUM
    return row(*nodes), _ATOM if not exponent and quantity.unit.pretty in ("", "°") else _MEASURED


def _flat(node: Math) -> tuple[Math, ...]:
    return node[1:] if node[0] == "row" else (node,)


def _typeset(expression: Expression, mark: str) -> tuple[Math, int]:
    """The formula, and how tightly it holds together."""
    if isinstance(expression, Name):
        return _symbol(expression.name), _ATOM
    if isinstance(expression, Quantity):
        return _quantity(expression, mark)
    if isinstance(expression, Word):
        return ("t", expression.text), _ATOM

    def inner(operand: Expression, tightness: int) -> Math:
        node, own = _typeset(operand, mark)
        return node if own >= tightness else ("brackets", node)

    operator, operands = expression.operator, expression.operands
    first, last = operands[0], operands[-1]
    match operator:
        case "neg":
            return row(_MINUS, *_flat(inner(first, _MEASURED))), _SUM
        case "+" | "-":
            sign = ("o", "+") if operator == "+" else _MINUS
            return row(*_flat(inner(first, _SUM)), sign, *_flat(inner(last, _MEASURED))), _SUM
        case "*":
            return _product(expression, mark), _PRODUCT
        case "/":
            return ("frac", inner(first, _SUM), inner(last, _SUM)), _PRODUCT
        case "^" if isinstance(first, Operation) and first.operator in ("sin", "cos", "tan"):
            power = ("sup", ("t", first.operator), inner(last, _SUM))
            return row(power, THIN, inner(first.operands[0], _ATOM)), _OPEN
        case "^":
            return ("sup", inner(first, _ATOM), inner(last, _SUM)), _PRODUCT
        case "sum":
            return row(("t", "Σ"), inner(first, _ATOM)), _ATOM
        case "sqrt" | "abs":
            return ("sqrt" if operator == "sqrt" else "bars", inner(first, _SUM)), _ATOM
        case "sin" | "cos" | "tan":
            return row(("t", operator), THIN, inner(first, _ATOM)), _OPEN
    comma = (("t", ";" if mark == "," else ","), THIN)
    arguments = [node for operand in operands for node in (*comma, *_flat(inner(operand, _SUM)))]
    return row(("t", operator), ("brackets", row(*arguments[2:]))), _ATOM


def _factors(expression: Expression) -> list[Expression]:
    if isinstance(expression, Operation) and expression.operator == "*":
        return [factor for operand in expression.operands for factor in _factors(operand)]
    return [expression]


def _product(expression: Operation, mark: str) -> Math:
    """Side by side, but with a dot before a number or a fraction that follows one, and after a sine."""
    nodes: list[Math] = []
    before: tuple[Math, int] | None = None
    for factor in _factors(expression):
        node, tightness = _typeset(factor, mark)
        if tightness < _PRODUCT:
            node, tightness = ("brackets", node), _ATOM
        start = _flat(node)[0]
        if before:
            numeric = (start[1] if start[0] == "sup" else start)[0] == "n" or (start[0], before[0][0]) == ("frac", "n")
            if numeric or (before[1] == _OPEN and tightness != _OPEN):
                nodes.append(("o", "·"))
            elif (before[0][0], start[0]) != ("brackets", "brackets"):
                nodes.append(THIN)
        nodes += _flat(node)
        before = node, tightness
    return row(*nodes)

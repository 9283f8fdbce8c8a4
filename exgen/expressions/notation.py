"""Expressions as a textbook prints them: theta is θ, A1 is A₁, 2*a is 2a."""

import re
import unicodedata
from dataclasses import dataclass
from functools import lru_cache
from typing import Literal

from exgen.expressions.tree import Expression, Name, Operation, Word
from exgen.units.quantity import Quantity


@dataclass(frozen=True)
class Span:
    text: str
    italic: bool = False
    level: Literal["base", "sub", "super"] = "base"


Notation = tuple[Span, ...]

_GREEK_NAMES = "alpha beta gamma delta epsilon zeta eta theta kappa lambda mu nu xi pi rho sigma tau phi chi psi omega"
GREEK = {
    spelled: unicodedata.lookup(f"GREEK {size} LETTER {name.replace('lambda', 'lamda').upper()}")
    for name in _GREEK_NAMES.split()
    for spelled, size in ((name, "SMALL"), (name.title(), "CAPITAL"))
}
_SYMBOL = re.compile(rf"({'|'.join(GREEK)}|dT|EA|[^\W\d_])(?:_(\w+)|(\d\w*|[^\W_]{{1,2}}))?")
_SUM, _PRODUCT, _POWER, _ATOM = range(4)


@lru_cache(maxsize=4096)
def symbol(name: str) -> Notation:
    """A letter, a Greek letter's name or dT, then a subscript: A1, Est, sigma_allow, dT2. Other names print whole."""
    if name == "degree":  # No parameter has this name, and many are called n.
        letter, index = "n", "s"
    elif match := _SYMBOL.fullmatch(name):
        letter, index = match[1], match[2] or match[3]
    else:
        letter, _, index = name.partition("_")
    if letter == "dT":
        base: Notation = (Span("Δ"), Span("T", italic=True))
    else:
        base = (Span(GREEK.get(letter, letter), italic=not (letter in GREEK and letter[0].isupper())),)
    return subscripted(base, index.replace("_", ",")) if index else base


def subscripted(base: Notation, index: str) -> Notation:
    return (*base, Span(index, italic=len(index) == 1 and index.isalpha(), level="sub"))


def result_symbol(result: str) -> Notation:
    """N.1 is N₁, stress.a is σₐ, uy.A is u with the subscript A,y."""
    kind, _, owner = result.partition(".")
    kind, _, end = kind.partition("_")
    if kind == "largest":
        *base, last = symbol(owner)
        return (*base, Span(f"{last.text},max", level="sub")) if last.level == "sub" else symbol(f"{owner}_max")
    if len(kind) == 2 and kind[1] in "xy":
        kind, end = kind[0], kind[1]
    letter = {"stress": "sigma", "elongation": "Delta", "rotation": "phi", "length": "ℓ"}.get(kind, kind)
    return subscripted(symbol(letter), f"{owner},{end}" if end else owner)


def notation(expression: Expression, decimal_mark: str = ".") -> Notation:
    return _typeset(expression, decimal_mark)[0]


def as_text(spans: Notation) -> str:
    """For terminals and alt text: A_1, d^2."""
    return "".join({"base": "", "sub": "_", "super": "^"}[span.level] + span.text for span in spans)


def _typeset(expression: Expression, mark: str) -> tuple[Notation, int]:
    """The spans, and how tightly they hold together."""

    def inner(operand: Expression, tightness: int) -> Notation:
        spans, own = _typeset(operand, mark)
        return spans if own >= tightness else (Span("("), *spans, Span(")"))

    match expression:
        case Quantity(number, unit):
            bare = unit.pretty in ("", "°") and not expression.printed_number()[1]
            return (Span(expression.pretty(mark)),), _SUM if number < 0 else _ATOM if bare else _PRODUCT
        case Word(text):
            return (Span(text),), _ATOM
        case Name(name):
            return result_symbol(name) if "." in name else symbol(name), _ATOM
        case Operation("neg", (operand,)):
            return (Span("−"), *inner(operand, _PRODUCT)), _SUM
        case Operation("+" | "-" as sign, (left, right)):
            return (*inner(left, _SUM), Span(" + " if sign == "+" else " − "), *inner(right, _PRODUCT)), _SUM
        case Operation("*" | "/" as sign, (left, right)):
            first, second = inner(left, _SUM), inner(right, _POWER)
            last = _last_factor(left)
            open_ended = sign == "/" and isinstance(last, Operation) and last.operator in ("sin", "cos", "tan", "sqrt")
            if open_ended or (isinstance(left, Operation) and left.operator in ("+", "-", "/")):
                first = (Span("("), *first, Span(")"))
            spans = (*first, Span(_between(sign, last, second)), *second)
            return tuple(span for span in spans if span.text), _SUM if first[0].text.startswith("−") else _PRODUCT
        case Operation("^", (base, exponent)):
            raised = Span(as_text(inner(exponent, _SUM)), level="super")
            return (*inner(base, _ATOM), raised), _POWER
        case Operation("sqrt", (operand,)):
            return (Span("√"), *inner(operand, _ATOM)), _POWER
        case Operation("abs", (operand,)):
            return (Span("|"), *inner(operand, _SUM), Span("|")), _ATOM
        case Operation("sin" | "cos" | "tan" as function, (Name() | Quantity() as angle,)):
            return (Span(function + "\N{NO-BREAK SPACE}"), *inner(angle, _ATOM)), _POWER
    arguments = [
        span for operand in expression.operands for span in (Span("; " if mark == "," else ", "), *inner(operand, _SUM))
    ]
    return (Span(expression.operator + "("), *arguments[1:], Span(")")), _ATOM


def _last_factor(expression: Expression) -> Expression:
    while isinstance(expression, Operation) and expression.operator in ("*", "neg"):
        expression = expression.operands[-1]
    return expression


def _between(sign: str, left: Expression, right: Notation) -> str:
    """Nothing after a plain number (2a), a thin space between symbols, a dot wherever those could be misread."""
    if sign == "/":
        return "/"
    if right[0].text[:1].isdigit() or not (
        isinstance(left, Name) or (isinstance(left, Quantity) and not left.unit.text)
    ):
        return "·"
    return "" if isinstance(left, Quantity) and right[0].italic else "\N{THIN SPACE}"

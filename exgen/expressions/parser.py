"""Text to expression. A name straight after a number is always a unit: there is no implied multiplication."""

import re
from collections.abc import Collection
from decimal import Decimal

from exgen.errors import ExgenError, suggest
from exgen.expressions.tree import COMPARISONS, FUNCTIONS, LOGIC, Expression, Name, Operation, Word
from exgen.units.quantity import Quantity
from exgen.units.vocabulary import scan_unit, unknown_unit

MAX_LENGTH = 2000
MAX_TOKENS = 200

_NUMBER = re.compile(r"(?:[0-9]+\.?[0-9]*|\.[0-9]+)(?:[eE][-+]?[0-9]+)?")
_NAME = re.compile(r"[^\W\d]\w*(?:\.\w+)?")
_WORD = re.compile(r"'([^']*)'|\"([^\"]*)\"")
_SYMBOL = re.compile(r"\*\*|[=!<>]=|[-+*/^(),<>]")
_INCH_FRACTION = re.compile(r"^(\s*-?)([0-9]{1,3})/(2|4|8|16|32|64)(?= +in\s*$)")
_BINDING = {"or": 1, "and": 2, **dict.fromkeys(COMPARISONS, 4), "+": 5, "-": 5, "*": 6, "/": 6, "^": 8}
_NOT, _SIGN = 3, 7

Token = str | Quantity | Name | Word


def parse(written: str | float, parameters: Collection[str] = ()) -> Expression:
    text = str(written).replace("−", "-").replace("×", "*")
    if len(text) > MAX_LENGTH:
        raise _too_long()
    text = _INCH_FRACTION.sub(lambda match: f"{match[1]}{int(match[2]) / int(match[3])}", text)
    parser = _Parser(text, _tokens(text, parameters))
    expression = parser.expression()
    if parser.tokens:
        raise parser.confused()
    return expression


def _too_long() -> ExgenError:
    return ExgenError("this expression is too long", "Give its pieces names under [parameters].")


def _tokens(text: str, parameters: Collection[str]) -> list[Token]:
    tokens: list[Token] = []
    position = 0
    while position < len(text):
        if text[position].isspace():
            position += 1
            continue
        token: Token
        if match := _NUMBER.match(text, position):
            token, position = _quantity(text, match, parameters)
        elif match := _NAME.match(text, position):
            token, position = match[0] if match[0] in LOGIC else Name(match[0]), match.end()
        elif match := _WORD.match(text, position):
            token, position = Word(match[1] or match[2] or ""), match.end()
        elif match := _SYMBOL.match(text, position):
            token, position = "^" if match[0] == "**" else match[0], match.end()
        else:
            fix = "Compare with ==." if text[position] == "=" else "Use numbers, units, parameters and + - * / ^ ( )."
            raise ExgenError(f'"{text}" holds the character "{text[position]}"', fix)
        tokens.append(token)
    if len(tokens) > MAX_TOKENS:
        raise _too_long()
    return tokens


def _quantity(text: str, digits: re.Match[str], parameters: Collection[str]) -> tuple[Quantity, int]:
    if len(digits[0]) > 40 or len(digits[0].lower().partition("e")[2]) > 4 or abs(Decimal(digits[0]).adjusted()) > 30:
        raise ExgenError(f"the number {digits[0][:40]} is out of range", "Stay between 1e-30 and 1e30.")
    unit, end = scan_unit(text, digits.end())
    for name in re.findall(r"[*/-]\s*(\w+)", text[digits.end() : end]):
        if name in parameters:
            raise ExgenError(f'in "{text}", "{name}" could be the unit or the parameter', "Rename the parameter.")
    following = _NAME.match(text[end:].lstrip())
    if following and following[0] not in LOGIC:
        if following[0] in parameters or following[0] in FUNCTIONS or following[0] == "pi":
            product = f"{text[digits.start() : end]} * {following[0]}"
            raise ExgenError(f'"{text}" lacks a multiplication sign', f'Write "{product}".')
        raise unknown_unit(following[0])
    return Quantity(Decimal(digits[0]), unit), end


class _Parser:
    """Precedence climbing over the tokens."""

    def __init__(self, text: str, tokens: list[Token]) -> None:
        self.text = text
        self.tokens = tokens[::-1]

    def take(self, symbol: str) -> bool:
        found = self.tokens[-1:] == [symbol]
        if found:
            self.tokens.pop()
        return found

    def confused(self) -> ExgenError:
        if re.search(r"\d,\d", self.text):
            return ExgenError(f'"{self.text}" cannot be read', "Write numbers with a decimal point and no commas.")
        if re.search(r"\d\s*ft[\s-]*\d|\d\s+\d+/\d", self.text):
            return ExgenError(f'"{self.text}" cannot be read', 'Write a decimal or a sum: "1.5 in", "3 ft + 6 in".')
        return ExgenError(
            f'"{self.text}" cannot be read',
            'Write a quantity such as "2.5 m" or an expression such as "2*a + b", with every bracket closed.',
        )

    def expression(self, weakest: int = 0) -> Expression:
        left = self.operand()
        compared: Expression | None = None
        while self.tokens and isinstance(operator := self.tokens[-1], str) and _BINDING.get(operator, 0) > weakest:
            self.tokens.pop()
            right = self.expression(_SIGN if operator == "^" else _BINDING[operator])
            if operator in COMPARISONS and compared is not None:
                left = Operation("and", (left, Operation(operator, (compared, right))))
            else:
                left = Operation(operator, (left, right))
            compared = right if operator in COMPARISONS else None
        return left

    def operand(self) -> Expression:
        if self.take("not"):
            return Operation("not", (self.expression(_NOT),))
        if self.take("+"):
            return self.expression(_SIGN)
        if self.take("-"):
            inner = self.expression(_SIGN)
            return Quantity(-inner.number, inner.unit) if isinstance(inner, Quantity) else Operation("neg", (inner,))
        if self.take("("):
            return self.closed(self.expression())
        token = self.tokens.pop() if self.tokens else ""
        if isinstance(token, str):
            raise self.confused()
        return self.call(token.name) if isinstance(token, Name) and self.take("(") else token

    def call(self, function: str) -> Expression:
        if function not in FUNCTIONS:
            raise ExgenError(f'"{function}" is not a function', suggest(function, FUNCTIONS))
        operands = [self.expression()]
        while self.take(","):
            operands.append(self.expression())
        fewest, most = FUNCTIONS[function]
        if not fewest <= len(operands) <= most:
            example = ", ".join("ab"[:fewest])
            raise ExgenError(f"{function} has the wrong number of arguments", f"Write {function}({example}).")
        return self.closed(Operation(function, tuple(operands)))

    def closed(self, expression: Expression) -> Expression:
        if not self.take(")"):
            raise self.confused()
        return expression

"""Statements: Jinja over a variant's givens, then Markdown.

Only values, arithmetic and if/else are let through. With no loop, call, attribute or include, a statement can reach
nothing and takes time in proportion to its length.
"""

import re
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from decimal import Decimal
from typing import Any

from jinja2 import StrictUndefined, TemplateError, TemplateSyntaxError, nodes
from jinja2.sandbox import ImmutableSandboxedEnvironment

from exgen.errors import ExgenError, suggest
from exgen.expressions.evaluation import evaluate
from exgen.expressions.givens import Givens
from exgen.expressions.kinds import Kind, Other, kind_of
from exgen.expressions.tree import Expression, Name, Operation
from exgen.prose.formulas import parse_formula, quantity_latex
from exgen.prose.markdown import parse_markdown
from exgen.prose.tree import Prose
from exgen.units.quantity import Quantity

MAX_LENGTH = 20_000

_ALLOWED = (
    *(nodes.Output, nodes.TemplateData, nodes.Name, nodes.Const, nodes.If, nodes.CondExpr, nodes.Filter),
    *(nodes.Compare, nodes.Operand, nodes.And, nodes.Or, nodes.Not),
    *(nodes.Add, nodes.Sub, nodes.Mul, nodes.Div, nodes.Neg),
)
_FILTERS = ("abs", "capitalize", "lower", "upper")
# A value travels through Markdown as a numbered slot, and is typeset once it is known to be in text or in a formula.
_SLOT = re.compile("\ue000(\\d+)\ue001")


@dataclass(frozen=True, eq=False)
class _Value:
    """A quantity as Jinja sees it."""

    expression: Expression
    givens: Givens

    def apply(self, operator: str, *operands: object) -> "_Value":
        operation = Operation(operator, tuple(map(_as_expression, operands)))
        kind_of(operation, self.givens.kinds)
        return _Value(operation, self.givens)

    def __bool__(self) -> bool:
        return bool(evaluate(self.expression, self.givens.values))

    def __abs__(self) -> "_Value":
        return self.apply("abs", self)

    def __neg__(self) -> "_Value":
        return self.apply("neg", self)

    def __eq__(self, other: object) -> bool:
        return bool(self.apply("==", self, other))

    def __lt__(self, other: object) -> bool:
        return bool(self.apply("<", self, other))

    def __le__(self, other: object) -> bool:
        return bool(self.apply("<=", self, other))

    def __gt__(self, other: object) -> bool:
        return bool(self.apply(">", self, other))

    def __ge__(self, other: object) -> bool:
        return bool(self.apply(">=", self, other))

    def __str__(self) -> str:
        raise TypeError("a filter for words was used on a quantity")


def _as_expression(operand: object) -> Expression:
    if isinstance(operand, _Value):
        return operand.expression
    if isinstance(operand, int | float) and abs(operand) < 1e30:
        return Quantity(Decimal(str(float(operand))))
    raise TypeError("a quantity meets something that is neither a quantity nor a number")


class _Environment(ImmutableSandboxedEnvironment):
    intercepted_binops = frozenset("+-*/")

    def call_binop(self, context: Any, operator: str, left: Any, right: Any) -> Any:
        quantity = left if isinstance(left, _Value) else right
        if not isinstance(quantity, _Value):
            raise TypeError("arithmetic needs a parameter on one side")
        return quantity.apply(operator, left, right)


class Statement:
    def __init__(self, source: str, kinds: Mapping[str, Kind]) -> None:
        """`kinds` holds the parameters that the statement may use."""
        if len(source) > MAX_LENGTH:
            raise ExgenError(f"the text is longer than {MAX_LENGTH:,} characters", "Shorten it.")
        self._printed: list[_Value] = []
        # Jinja's comments are switched off: {# is ordinary LaTeX, and would silently swallow the text after it.
        environment = _Environment(
            undefined=StrictUndefined, finalize=self._slot, optimized=False, comment_start_string="\0"
        )
        try:
            tree = environment.parse(source)
            self.names = _check(tree, kinds)
            self._template = environment.from_string(tree)
        except (TemplateSyntaxError, SyntaxError, RecursionError, ValueError) as error:
            raise ExgenError(
                f"the text cannot be read: {error}",
                "Close each {{ with }} and each {% if %} with {% endif %}. Compare a quantity with 0 or with a "
                "parameter, not with a number and unit. In LaTeX, write { { for two braces.",
            ) from error

    def _slot(self, value: object) -> object:
        if not isinstance(value, _Value):
            return value
        self._printed.append(value)
        return f"\ue000{len(self._printed) - 1}\ue001"

    def render(self, givens: Givens, decimal_mark: str = ".") -> Prose:
        self._printed.clear()
        context = {
            name: givens.values[name] if givens.kinds[name] == Other.WORD else _Value(Name(name), givens)
            for name in self.names
        }
        try:
            text = self._template.render(context)
        except (TemplateError, TypeError) as error:
            raise ExgenError(f"the text cannot be filled in: {error}", "Check what stands between braces.") from error

        def filled(leaf: Prose) -> Prose:
            if leaf.kind == "text":
                unbroken = leaf.text.replace(" = \ue000", "\u00a0=\u00a0\ue000")
                return Prose("text", self._fill(unbroken, lambda value: value.pretty(decimal_mark), "≈\u00a0"))
            latex = self._fill(leaf.text, lambda value: quantity_latex(value, decimal_mark), r"{\approx}")
            parse_formula(latex)
            return Prose(leaf.kind, latex)

        return parse_markdown(text).map_leaves(filled)

    def _fill(self, text: str, typeset: Callable[[Quantity], str], roughly: str) -> str:
        def printed(slot: re.Match[str]) -> str:
            if int(slot[1]) >= len(self._printed):
                return ""
            value = self._printed[int(slot[1])]
            exact = value.givens.printable(value.expression)
            return typeset(exact) if exact else roughly + typeset(value.givens.quantity(value.expression, 5))

        return _SLOT.sub(printed, text)


def _check(tree: nodes.Template, kinds: Mapping[str, Kind]) -> set[str]:
    for node in tree.find_all(nodes.Node):
        if not isinstance(node, _ALLOWED) or (isinstance(node, nodes.Filter) and node.name not in _FILTERS):
            what = getattr(node, "name", type(node).__name__)
            raise ExgenError(
                f"line {node.lineno} of the text uses Jinja that is not allowed ({what})",
                f"Keep to {{{{ parameter }}}}, + - * /, {{% if %}} and the filters {', '.join(_FILTERS)}.",
            )
    names = {node.name for node in tree.find_all(nodes.Name)}
    for name in sorted(names - set(kinds)):
        raise ExgenError(f'"{name}" is not a parameter that a student is given', suggest(name, kinds))
    return names

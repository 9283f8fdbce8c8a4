"""The kinds of value in a template file. Validating one parses it and checks its dimension."""

import re
from collections.abc import Callable
from dataclasses import dataclass, field
from decimal import Decimal
from typing import Annotated, Any

from pydantic import AfterValidator, BeforeValidator, PlainSerializer, PlainValidator, ValidationInfo

from exgen.errors import ExgenError
from exgen.expressions.kinds import Kind, Other, expect
from exgen.expressions.parser import parse
from exgen.expressions.tree import Expression
from exgen.files.models import refusal
from exgen.units import dimensions as dim
from exgen.units.quantity import Quantity, plain


@dataclass(frozen=True)
class Scope:
    """The validation context: the parameters known, and every condition and value met."""

    kinds: dict[str, Kind]
    conditions: list[Expression] = field(default_factory=list)
    values: list[Expression] = field(default_factory=list)


def _scalar(written: object) -> str:
    if isinstance(written, bool) or not isinstance(written, str | int | float | Decimal):
        raise refusal(f"{str(written)[:60]} is not a value", 'Write a quantity or expression in quotes: "2.5 m".')
    return str(written)


def _measuring(kind: Kind, *, switches: bool = False) -> PlainValidator:
    def parsed(written: object, info: ValidationInfo) -> Expression:
        scope: Scope = info.context or Scope({})
        try:
            expression = parse(_scalar(written), scope.kinds)
            expect(expression, kind, scope.kinds)
        except ExgenError as error:
            raise refusal(error.cause, error.fix) from error
        (scope.conditions if switches else scope.values).append(expression)
        return expression

    return PlainValidator(parsed, json_schema_input_type=str | float)


def _name(written: object) -> str:
    name = str(written)
    if isinstance(written, bool | float) or not re.fullmatch(r"\w[\w'′ -]{0,29}", name) or name != name.strip():
        raise refusal(f'"{name[:40]}" cannot be a name', "Use up to 30 letters, digits, hyphens and underscores.")
    return name


def share(written: object) -> Decimal:
    """ "1 %" or 0.01."""
    try:
        value = parse(_scalar(written))
    except ExgenError as error:
        raise refusal(error.cause, 'Write a percentage such as "1 %".') from error
    if isinstance(value, Quantity) and not value.unit.text and 1 < value.si <= 100:
        raise refusal(f'"{written}" without a per cent sign means {100 * value.si:g} %', f'Write "{written} %".')
    if not isinstance(value, Quantity) or value.unit.dimension != dim.NUMBER or not 0 <= value.si <= 1:
        raise refusal(f'"{written}" is not between 0 % and 100 %', 'Write a percentage such as "1 %".')
    return Decimal(f"{value.si:.12g}")


def _tolerance(written: object) -> Decimal:
    value = share(written)
    if not Decimal("0.0001") <= value <= Decimal("0.25"):
        raise refusal(f'a tolerance of "{written}" is not between 0.01 % and 25 %', 'Write it like "1 %".')
    return value


def pair(what: str) -> AfterValidator:
    def checked(items: list[Any]) -> list[Any]:
        if len(items) != 2:
            raise refusal(f"this needs two {what}, not {len(items)}", "Write exactly two, as in [a, b].")
        return items

    return AfterValidator(checked)


def shorthand(expand: Callable[[Any], Any], written_as: Any) -> BeforeValidator:
    """Lets an entry be written as something shorter than its table."""
    return BeforeValidator(lambda data: data if isinstance(data, dict) else expand(data), written_as)


def _listed(data: Any) -> Any:
    several = isinstance(data, list) and data and all(isinstance(item, dict) for item in data)
    return data if several else [data]


def alternatives(written_as: Any) -> BeforeValidator:
    """One entry, or a list of tables that each carry their own `when`."""
    return BeforeValidator(_listed, written_as | list[written_as])


Label = Annotated[str, PlainValidator(_name, json_schema_input_type=str | int)]
Written = Annotated[str, PlainValidator(_scalar, json_schema_input_type=str | float)]
Share = Annotated[Decimal, PlainValidator(share, json_schema_input_type=str | float), PlainSerializer(plain)]
Tolerance = Annotated[Decimal, PlainValidator(_tolerance, json_schema_input_type=str | float), PlainSerializer(plain)]
Requirement = Annotated[Expression, _measuring(Other.CONDITION)]
Condition = Annotated[Expression, _measuring(Other.CONDITION, switches=True)]
Number = Annotated[Expression, _measuring(dim.NUMBER)]
Length = Annotated[Expression, _measuring(dim.LENGTH)]
Area = Annotated[Expression, _measuring(dim.AREA)]
Angle = Annotated[Expression, _measuring(dim.ANGLE)]
Force = Annotated[Expression, _measuring(dim.FORCE)]
ForcePerLength = Annotated[Expression, _measuring(dim.FORCE_PER_LENGTH)]
Torque = Annotated[Expression, _measuring(dim.MOMENT)]
Stress = Annotated[Expression, _measuring(dim.STRESS)]
Temperature = Annotated[Expression, _measuring(dim.TEMPERATURE)]
Expansion = Annotated[Expression, _measuring(dim.EXPANSION)]

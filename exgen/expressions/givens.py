"""The parameters of one variant."""

import math
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any

from exgen.errors import ExgenError
from exgen.expressions.evaluation import evaluate
from exgen.expressions.kinds import Kind, dimension_in, kind_of
from exgen.expressions.tree import Expression, Name, leaves, names_in
from exgen.units.quantity import Quantity, rounded
from exgen.units.vocabulary import Unit, default_unit


@dataclass(frozen=True)
class Givens:
    """`definitions` come in an order in which each uses only earlier ones. A drawn parameter is a Quantity or a Word.

    `unknown` names the parameters that the student must find: their values may never be printed.
    """

    definitions: Mapping[str, Expression]
    customary: bool = False
    unknown: frozenset[str] = field(default_factory=frozenset)

    @cached_property
    def values(self) -> dict[str, Any]:
        values: dict[str, Any] = {}
        for name, definition in self.definitions.items():
            values[name] = evaluate(definition, values)
        return values

    @cached_property
    def kinds(self) -> dict[str, Kind]:
        kinds: dict[str, Kind] = {}
        for name, definition in self.definitions.items():
            kinds[name] = kind_of(definition, kinds)
        return kinds

    @cached_property
    def known_kinds(self) -> dict[str, Kind]:
        """Those of the parameters whose values a student may be told."""
        return {name: kind for name, kind in self.kinds.items() if not self.hides(Name(name))}

    def hides(self, *expressions: Expression) -> bool:
        """Whether any of these depends on a parameter that the student must find."""
        return bool(self.unknown) and not self.unknown.isdisjoint(self.needed_for(*expressions))

    def value(self, expression: Expression) -> float:
        """In SI units."""
        return float(evaluate(expression, self.values))

    def needed_for(self, *expressions: Expression) -> list[str]:
        return needed(names_in(*expressions), self.definitions)

    def quantity(self, expression: Expression, digits: int = 15) -> Quantity:
        """The value, in a unit that the author used for such things."""
        if isinstance(expression, Quantity):
            return expression
        value = self.value(expression)
        if not math.isfinite(value):
            raise ExgenError("a value cannot be calculated", "Look for a division by zero or a negative under a root.")
        return Quantity.from_si(value, self._unit(expression), digits)

    def printable(self, expression: Expression) -> Quantity | None:
        """The value, if it is known to the student and a short decimal, so that printing it loses nothing."""
        if self.hides(expression):
            return None
        if isinstance(expression, Quantity):
            return expression
        if isinstance(written := self.definitions.get(getattr(expression, "name", "")), Quantity):
            return written
        exact = self.quantity(expression, 12)
        return exact if rounded(float(exact.number), 6) == exact.number else None

    def _unit(self, expression: Expression) -> Unit:
        dimension = dimension_in(expression, self.kinds)
        fitting = (unit for unit in self._units_in(expression) if unit.dimension == dimension and unit.text != "%")
        return next(fitting, None) or default_unit(dimension, self.customary)

    def _units_in(self, expression: Expression) -> Iterator[Unit]:
        for part in (expression, *(self.definitions[name] for name in self.needed_for(expression))):
            yield from (leaf.unit for leaf in leaves(part) if isinstance(leaf, Quantity))


def needed(names: Iterable[str], definitions: Mapping[str, Expression]) -> list[str]:
    """The defined ones among these names, and all that they are defined by, in the order of the definitions."""
    wanted = set(names)
    for name in reversed(list(definitions)):
        if name in wanted:
            wanted.update(names_in(definitions[name]))
    return [name for name in definitions if name in wanted]

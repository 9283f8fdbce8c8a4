"""A template's parameters: fixed, derived, or drawn from a grid so that what is printed is what was solved."""

import math
import re
from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass
from decimal import Decimal
from fractions import Fraction
from graphlib import CycleError, TopologicalSorter
from typing import Any

import numpy as np

from exgen.errors import ExgenError, located
from exgen.expressions.evaluation import evaluate
from exgen.expressions.kinds import Kind, expect, kind_of
from exgen.expressions.parser import parse
from exgen.expressions.tree import FUNCTIONS, LOGIC, Expression, Word, names_in
from exgen.problems.schema import ParameterEntry
from exgen.units.dimensions import NUMBER
from exgen.units.quantity import Quantity
from exgen.units.vocabulary import Unit, parse_unit

Values = dict[str, Any]


@dataclass(frozen=True)
class Range:
    first: Decimal
    step: Decimal
    size: int
    unit: Unit

    def __len__(self) -> int:
        return self.size

    def __getitem__(self, index: int) -> Quantity:
        return Quantity(self.first + index * self.step, self.unit)


Grid = Range | tuple[Quantity | Word, ...]


@dataclass(frozen=True)
class Parameters:
    """`definitions` are in an order of evaluation, with a drawn parameter at its first value.

    A draw is one number below `size`, whose digits pick a value from each grid. `unknown` is the load to be found.
    """

    definitions: dict[str, Expression]
    grids: dict[str, Grid]
    kinds: dict[str, Kind]
    unknown: str | None

    @property
    def size(self) -> int:
        return math.prod(len(grid) for grid in self.grids.values())

    def drawn(self, draw: int) -> dict[str, Quantity | Word]:
        picked = {}
        for name, grid in self.grids.items():
            draw, index = divmod(draw, len(grid))
            picked[name] = grid[index]
        return picked

    def values(self, draws: Sequence[int]) -> Values:
        """Each parameter as an array over the draws."""
        known: Values = {}
        remaining = np.array(draws, dtype=object)
        for name, grid in self.grids.items():
            used, positions = np.unique((remaining % len(grid)).astype(np.int64), return_inverse=True)
            known[name] = np.array([evaluate(grid[int(index)], {}) for index in used])[positions]
            remaining = remaining // len(grid)
        return self.completed(known, len(draws))

    def completed(self, known: Values, count: int) -> Values:
        """The drawn and found parameters in `known`, with the others calculated from them."""
        values: Values = {}
        for name, definition in self.definitions.items():
            free = name in known and (name in self.grids or name == self.unknown)
            values[name] = known[name] if free else np.broadcast_to(evaluate(definition, values), count)
        return values


def read_parameters(entries: Mapping[str, ParameterEntry]) -> Parameters:
    if len(entries) > 200:
        raise ExgenError("there are more than 200 parameters", "Split the problem.", place="[parameters]")
    definitions: dict[str, Expression] = {}
    grids: dict[str, Grid] = {}
    for name, entry in entries.items():
        with located(place=f"[parameters] {name}"):
            grid, definitions[name] = _read(name, entry, entries)
            if grid is not None and len(grid) > 1:
                grids[name] = grid
    unknowns = [name for name, entry in entries.items() if entry.find]
    if len(unknowns) > 1:
        raise ExgenError(
            "only one load can be found", f"Write {unknowns[1]} as a multiple of {unknowns[0]}.", place="[parameters]"
        )
    definitions = {name: definitions[name] for name in _order(definitions)}
    kinds: dict[str, Kind] = {}
    for name, definition in definitions.items():
        with located(place=f"[parameters] {name}"):
            kinds[name] = kind_of(definition, dict.fromkeys(definitions, NUMBER) | kinds)
    return Parameters(definitions, dict(sorted(grids.items())), kinds, unknowns[0] if unknowns else None)


def _order(definitions: Mapping[str, Expression]) -> list[str]:
    """The author's order, except that each comes after those it uses."""
    uses = {name: [used for used in names_in(value) if used in definitions] for name, value in definitions.items()}
    try:
        TopologicalSorter(uses).prepare()
    except CycleError as error:
        raise ExgenError(
            f"these are defined by each other: {' → '.join(error.args[1])}", "Give one a value.", place="[parameters]"
        ) from error
    order: dict[str, None] = {}

    def add(name: str) -> None:
        if name not in order:
            for used in uses[name]:
                add(used)
            order[name] = None

    for name in definitions:
        add(name)
    return list(order)


def _read(name: str, entry: ParameterEntry, names: Collection[str]) -> tuple[Grid | None, Expression]:
    if not re.fullmatch(r"[^\W\d_]\w{0,29}", name) or name in (*FUNCTIONS, *LOGIC, "pi", "degree"):
        raise ExgenError(f'"{name}" cannot name a parameter', "Start with a letter, and avoid the names of functions.")
    given = entry.model_fields_set
    grid: Grid
    if entry.value is not None and len(given) == 1:
        return None, parse(entry.value, names)
    if given == {"find"}:
        return None, Quantity(Decimal(1), parse_unit("kN"))
    if entry.choices and len(given) == 1:
        grid = _choices(entry.choices, names)
    elif entry.start is not None and entry.to is not None and given <= {"start", "to", "step"}:
        grid = _range(_constant(entry.start), _constant(entry.to), _constant(entry.step) if entry.step else None)
    else:
        raise ExgenError(
            "this is neither a value, a range nor a list of choices",
            'Write "2 m", or { from = "1 m", to = "3 m", step = "0.1 m" }, or { choices = ["30 deg", "45 deg"] }.',
        )
    return grid, grid[0]


def _constant(text: str) -> Quantity:
    value = parse(text)
    if not isinstance(value, Quantity):
        raise ExgenError(
            f'"{text}" must be a number with its unit',
            "Draw a plain factor and multiply by it in another parameter, or limit the range with `require`.",
        )
    return value


def _choices(texts: list[str], names: Collection[str]) -> Grid:
    if all(re.fullmatch(r"([^\W\d]|\d+-[^\W\d])[\w -]*", text) for text in texts) and not set(texts) <= set(names):
        return tuple(dict.fromkeys(map(Word, texts)))
    values = sorted(map(_constant, texts), key=lambda value: not value.unit.text)
    for value in values:
        expect(value, values[0].unit.dimension, {})
    values = [value if value.unit.text else Quantity(value.number, values[0].unit) for value in values]
    return tuple({value.si: value for value in values}.values())


def _range(first: Quantity, last: Quantity, step: Quantity | None) -> Range:
    if step is None:
        if first.unit.text or last.unit.text or first.number % 1 or last.number % 1:
            raise ExgenError('"step" is missing', "Add it, so that the givens are round numbers.")
        step = Quantity(Decimal(1))
    for value in (first, last):
        expect(value, step.unit.dimension, {})
    if step.si <= 0 or last.si < first.si:
        raise ExgenError("the range is empty", 'Make "to" at least "from", and "step" positive.')
    size = math.floor((last.si - first.si) / step.si + 1e-9) + 1
    if size > 10**6:
        raise ExgenError("the range has more than a million values", "Take a larger step.")
    for unit in (first.unit if first.unit.text else step.unit, step.unit):
        start, stride = _exactly(first, unit), _exactly(step, unit)
        if start is not None and stride is not None:
            return Range(start, stride, size, unit)
    raise ExgenError("the values of this range cannot be printed exactly", 'Give "from" and "step" in the same unit.')


def _exactly(quantity: Quantity, unit: Unit) -> Decimal | None:
    exact = Fraction(quantity.number) * quantity.unit.ratio / unit.ratio
    number = Decimal(exact.numerator) / exact.denominator
    return number if number == exact and (quantity.unit.pi == unit.pi or not exact) else None

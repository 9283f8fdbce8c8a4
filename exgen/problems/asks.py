"""What a template asks for."""

from collections.abc import Mapping
from dataclasses import dataclass
from decimal import Decimal

from exgen.errors import ExgenError, located
from exgen.expressions.kinds import Kind, dimension_in
from exgen.expressions.parser import parse
from exgen.expressions.tree import Expression, Name, names_in
from exgen.mechanics.results import dimension_of, result_names
from exgen.mechanics.structure import Structure
from exgen.problems.parameters import Parameters
from exgen.problems.schema import AskEntry
from exgen.units.dimensions import FORCE, NUMBER
from exgen.units.vocabulary import Unit, default_unit, parse_unit

DEGREE = "degree"


@dataclass(frozen=True)
class Ask:
    quantity: str
    expression: Expression
    text: str
    unit: Unit
    points: float
    tolerance: Decimal | None


def result_kinds(structure: Structure[Expression], unknown: str | None) -> dict[str, Kind]:
    kinds: dict[str, Kind] = {name: dimension_of(name) for name in result_names(structure)}
    return kinds | {DEGREE: NUMBER} | ({f"largest.{unknown}": FORCE} if unknown else {})


def read_asks(
    entries: list[AskEntry] | None, structure: Structure[Expression], parameters: Parameters, customary: bool
) -> tuple[Ask, ...]:
    if entries is None:
        names = [f"largest.{parameters.unknown}"] if parameters.unknown else [f"N.{m.name}" for m in structure.members]
        entries = [AskEntry(quantity=name) for name in names]
    if not entries:
        raise ExgenError("some variants ask nothing", "Leave one entry without `when`.", place="ask")
    results = result_kinds(structure, parameters.unknown)
    asks = []
    for entry in entries:
        with located(place=f'ask "{entry.quantity}"'):
            asks.append(_ask(entry, results, parameters.kinds, customary))
    return tuple(asks)


def _ask(entry: AskEntry, results: Mapping[str, Kind], parameters: Mapping[str, Kind], customary: bool) -> Ask:
    expression = Name(entry.quantity) if entry.quantity in results else parse(entry.quantity, parameters)
    dimension = dimension_in(expression, {**results, **parameters})
    if not set(names_in(expression)) & set(results):
        raise ExgenError("this uses no result of the structure", 'Ask for results such as "N.1", "uy.A" or "degree".')
    unit = default_unit(dimension, customary) if entry.unit is None else parse_unit(entry.unit)
    if unit.dimension != dimension:
        raise ExgenError(
            f'the answer is {dimension}, but "{unit.text}" measures {unit.dimension}',
            f'Use a unit such as "{default_unit(dimension, customary).text}".',
        )
    return Ask(entry.quantity, expression, entry.text, unit, entry.points, entry.tolerance)

"""A template, read and checked."""

from collections.abc import Mapping
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import numpy as np

from exgen.errors import ExgenError, located
from exgen.expressions.evaluation import evaluate
from exgen.expressions.givens import Givens, needed
from exgen.expressions.tree import Expression, Word, leaves, names_in
from exgen.files.models import validate
from exgen.files.toml import read_toml
from exgen.mechanics.arrays import Flags
from exgen.mechanics.structure import Structure, values_of
from exgen.problems.asks import Ask, read_asks
from exgen.problems.blueprint import build_structure
from exgen.problems.effort import draws_allowed
from exgen.problems.fields import Scope
from exgen.problems.hints import read_hints
from exgen.problems.parameters import Values, read_parameters
from exgen.problems.schema import ParameterTable, TemplateFile
from exgen.prose.statement import Statement
from exgen.units.quantity import Quantity


@dataclass(frozen=True, eq=False)
class Layout:
    """What a template is once it is settled which `when` conditions hold. `drawn` are the random parameters it uses."""

    structure: Structure[Expression]
    asks: tuple[Ask, ...]
    drawn: tuple[str, ...]


class Template:
    """`data` is the file's content, and `origin` is what errors call it."""

    def __init__(self, data: Mapping[str, Any], origin: str) -> None:
        self.data = data
        self.origin = origin
        with located(file=origin):
            if "problems" in data and "nodes" not in data:
                raise ExgenError("this is a bank, but a structure or template is needed", "Name one of its templates.")
            table = validate(ParameterTable, {"parameters": data.get("parameters", {})})
            self.parameters = read_parameters(table.parameters)
            scope = Scope(self.parameters.kinds)
            self.file = validate(TemplateFile, data, scope)
            self.figure = read_hints(self.file)
            self.most_draws = draws_allowed(self.file, self.is_fixed)
            self.conditions = list(dict.fromkeys(scope.conditions))
            self.customary = _mostly_customary([*self.parameters.definitions.values(), *scope.values])
            self._structural = names_in(*(v for v in scope.values if v not in self.file.require), *self.conditions)
            example = self.givens({})
            with located(place="statement"):
                self.statement = Statement(self.file.statement, example.known_kinds)
            for ask in self.file.ask or ():
                with located(place=f'ask "{ask.quantity}"'):
                    Statement(ask.text, example.known_kinds).render(example)
        self._layouts: dict[tuple[bool, ...], Layout] = {}
        self._distinct: dict[tuple[Structure[Expression], tuple[Ask, ...]], Layout] = {}

    @classmethod
    def read(cls, path: Path) -> "Template":
        return cls(read_toml(path), str(path))

    @property
    def is_fixed(self) -> bool:
        return not self.parameters.grids

    def givens(self, chosen: Mapping[str, Quantity | Word]) -> Givens:
        """`chosen` holds the drawn parameters, and the load that was found if there is one."""
        unknown = self.parameters.unknown
        return Givens(
            {**self.parameters.definitions, **chosen}, self.customary, frozenset([unknown] if unknown else [])
        )

    def admits(self, values: Values, count: int) -> Flags:
        return np.asarray(_truth(self.file.require, values, count).all(axis=1))

    def layouts(self, values: Values, count: int) -> list[Layout]:
        return [self._layout(tuple(row)) for row in _truth(self.conditions, values, count).tolist()]

    def _layout(self, truth: tuple[bool, ...]) -> Layout:
        if truth not in self._layouts:
            holding = {None, *(condition for condition, holds in zip(self.conditions, truth, strict=True) if holds)}
            with located(file=self.origin):
                structure = build_structure(self.file, holding.__contains__)
                self._check_unknown(structure)
                entries = self.file.ask and [entry for entry in self.file.ask if entry.when in holding]
                asks = read_asks(entries, structure, self.parameters, self.customary)
            used = needed(
                names_in(*values_of(structure), *(ask.expression for ask in asks)), self.parameters.definitions
            )
            layout = Layout(structure, asks, tuple(name for name in used if name in self.parameters.grids))
            self._layouts[truth] = self._distinct.setdefault((structure, asks), layout)
        return self._layouts[truth]

    def idle_conditions(self) -> list[Expression]:
        """The `when` conditions that have held in none of the layouts met so far."""
        return [c for index, c in enumerate(self.conditions) if not any(truth[index] for truth in self._layouts)]

    def stated_in_vain(self) -> list[str]:
        """Quantities that the statement gives, and that neither the structure nor any question met so far uses."""
        definitions = self.parameters.definitions
        asked = names_in(*(ask.expression for layout in self._layouts.values() for ask in layout.asks))
        used = needed([*self._structural, *asked], definitions)
        return [
            name
            for name in needed(self.statement.names, definitions)
            if name not in used and isinstance(definitions[name], Quantity)
        ]

    def _check_unknown(self, structure: Structure[Expression]) -> None:
        unknown = self.parameters.unknown
        if unknown is None:
            return
        place = f"[parameters] {unknown}"
        hides = self.givens({}).hides
        actions = (structure.loads, structure.moments, structure.line_loads, tuple(bar.q for bar in structure.bars))
        in_loads, in_all = (sum(map(hides, values_of(part))) for part in (actions, structure))
        if not in_loads or in_all > in_loads or hides(*self.conditions, *self.file.require):
            raise ExgenError(
                "a load to be found must appear in the loads, and nowhere else",
                f'Use it as in A = [0, "-{unknown}"], and keep it out of the geometry, `when` and `require`.',
                place=place,
            )
        if not any(bar.allowable_tension or bar.allowable_compression for bar in structure.bars):
            raise ExgenError("no bar has an allowable stress", 'Add one, as in allowable = "160 MPa".', place=place)


def _truth(conditions: list[Expression], values: Values, count: int) -> Flags:
    table = np.ones((count, len(conditions)), dtype=bool)
    for index, condition in enumerate(conditions):
        table[:, index] = evaluate(condition, values)
    return table


def _mostly_customary(expressions: list[Expression]) -> bool:
    units = [leaf.unit for expression in expressions for leaf in leaves(expression) if isinstance(leaf, Quantity)]
    votes = [unit.customary for unit in units if unit.dimension.force or unit.dimension.length]
    return 2 * sum(votes) > len(votes)

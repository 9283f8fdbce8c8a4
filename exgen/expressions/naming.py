"""What to call a length or an angle, in the author's own parameters.

A measure is taken in the variant itself and in a few copies whose parameters are disturbed. One that follows a
parameter through all of them is that parameter, and not its equal by coincidence.
"""

import math
from collections import defaultdict
from dataclasses import dataclass
from decimal import Decimal

import numpy as np
from numpy.typing import NDArray

from exgen.expressions.evaluation import evaluate
from exgen.expressions.givens import Givens
from exgen.expressions.tree import Expression, Name, Operation, leaves, names_in, negated
from exgen.units.dimensions import Dimension
from exgen.units.quantity import Quantity, rounded
from exgen.units.vocabulary import Unit, default_unit

Floats = NDArray[np.float64]
_COPIES = 4


@dataclass(frozen=True)
class Naming:
    """The lower the cost, the more a reader would want the measure to be given this way."""

    expression: Expression
    cost: float


class Namer:
    def __init__(self, givens: Givens, geometry: list[Expression]) -> None:
        """Only the parameters and units that the `geometry` uses are offered."""
        self._givens = givens
        self._values: dict[str, object] = {}
        for index, (name, definition) in enumerate(givens.definitions.items()):
            if isinstance(definition, Quantity):
                wobble = np.sin(np.arange(_COPIES) * math.sqrt(2 + 3.1 * index))
                self._values[name] = definition.si * (1 + 1e-3 * wobble)
            else:
                self._values[name] = evaluate(definition, self._values)
        self._names = givens.needed_for(*geometry)
        written = [*geometry, *(givens.definitions[name] for name in self._names)]
        self._units = [leaf.unit for value in written for leaf in leaves(value) if isinstance(leaf, Quantity)]

    def sample(self, expression: Expression) -> Floats:
        """The first entry is the variant's own value."""
        values: Floats = np.zeros(_COPIES) + evaluate(expression, self._values)
        return values

    def simple(self, measure: Floats, dimension: Dimension) -> Naming | None:
        """As a parameter, a round multiple of one, or a round constant."""
        found = []
        for name in self._names:
            if self._givens.kinds[name] == dimension and self._givens.values[name]:
                ratios = measure / self.sample(Name(name))
                if _steady(ratios) and (factor := _round(ratios[0], 3)) is not None:
                    drawn = isinstance(self._givens.definitions[name], Quantity)
                    found.append(Naming(_multiple(factor, Name(name)), (1 if drawn else 4) + (factor != 1)))
        unit = self._unit(dimension)
        if _steady(measure) and (number := _round(measure[0] / unit.factor, 5)) is not None:
            found.append(Naming(Quantity(number, unit), 2))
        return min(found, key=lambda naming: naming.cost, default=None)

    def difference(self, larger: Expression, smaller: Expression, dimension: Dimension) -> Naming:
        """Always possible: at worst it is the author's formulas, with like terms gathered."""
        if simple := self.simple(self.sample(larger) - self.sample(smaller), dimension):
            return simple
        terms = like_terms(larger, smaller)
        total: Expression | None = None
        for term, factor in sorted(terms.items(), key=lambda item: item[1] < 0):
            if abs(factor) > 1e-12:
                piece = (
                    _multiple(rounded(abs(factor), 6), term)
                    if term
                    else Quantity.from_si(abs(factor), self._unit(dimension), 6)
                )
                first = piece if factor > 0 else negated(piece)
                total = Operation("+" if factor > 0 else "-", (total, piece)) if total else first
        total = total or Quantity(Decimal(0))
        return Naming(total, 6 + len(list(leaves(total))))

    def _unit(self, dimension: Dimension) -> Unit:
        used = (unit for unit in self._units if unit.dimension == dimension)
        return next(used, None) or default_unit(dimension, self._givens.customary)


def _steady(values: Floats) -> bool:
    listed = values.tolist()
    return all(abs(value - listed[0]) <= 1e-9 * abs(listed[0]) for value in listed)


def _round(value: float, digits: int) -> Decimal | None:
    number = Decimal(f"{value:.{digits}g}")
    return number if math.isclose(number, value, rel_tol=1e-9) else None


def _multiple(factor: Decimal, term: Expression) -> Expression:
    if abs(factor) == 1:
        return term if factor > 0 else negated(term)
    if factor == Decimal("0.5") and isinstance(term, Name):
        return Operation("/", (term, Quantity(Decimal(2))))
    return Operation("*", (Quantity(factor), term))


def like_terms(larger: Expression, smaller: Expression) -> dict[Expression | None, float]:
    """The difference as a factor for each term. The term None is the constant, in SI units."""
    terms: dict[Expression | None, float] = defaultdict(float)
    _gather(larger, 1, terms)
    _gather(smaller, -1, terms)
    return terms


def _gather(expression: Expression, factor: float, terms: dict[Expression | None, float]) -> None:
    """Add factor × expression to a sum of terms."""
    match expression:
        case _ if not names_in(expression):
            terms[None] += factor * evaluate(expression, {})
        case Operation("neg", (operand,)):
            _gather(operand, -factor, terms)
        case Operation("+" | "-" as sign, (left, right)):
            _gather(left, factor, terms)
            _gather(right, factor if sign == "+" else -factor, terms)
        case Operation("*", (Quantity() as number, term) | (term, Quantity() as number)) if not number.unit.text:
            _gather(term, factor * number.si, terms)
        case Operation("/", (term, Quantity() as number)) if number.si in (2, 4, 5, 8, 10) and not number.unit.text:
            _gather(term, factor / number.si, terms)
        case _:
            terms[expression] += factor

"""Sums and equations as they are printed: in symbols, or in numbers with units."""

from collections.abc import Callable, Iterable, Sequence
from decimal import Decimal

from exgen.derivation.case import dimension_of
from exgen.derivation.forms import Shape, shape
from exgen.derivation.frame import Frame
from exgen.derivation.linear import Factor, Key, Known, Linear
from exgen.derivation.steps import Chain
from exgen.derivation.system import CONSTANT, Row, as_surd
from exgen.expressions.tree import (
    ZERO,
    Expression,
    Name,
    Operation,
    names_in,
    number,
    product,
    replaced,
    signed_sum,
    unsigned,
)
from exgen.units import dimensions as dim
from exgen.units.dimensions import Dimension
from exgen.units.quantity import Quantity
from exgen.units.vocabulary import NO_UNIT, Unit, default_unit, parse_unit

# Whether it is subtracted, and its size.
Term = tuple[bool, Expression]
Values = Callable[[str], float]
FLEXIBILITY = dim.LENGTH / dim.FORCE
_SHORT = 6
_PER_LENGTH = dim.LENGTH**-1


class Writer:
    """Results are in the units that are `asked` for, and lever arms in the unit of the author's dimensions."""

    def __init__(self, frame: Frame, asked: Iterable[Unit], digits: int) -> None:
        self.frame, self.digits = frame, digits
        simple = {unit.dimension: unit for unit in asked if len(unit.powers) == 1 or unit.dimension == dim.STRESS}
        force, small, stress, area = (
            simple.get(dimension) or default_unit(dimension, frame.givens.customary)
            for dimension in (dim.FORCE, dim.LENGTH, dim.STRESS, dim.AREA)
        )
        long = frame.unit
        self.units = {
            **{unit.dimension: unit for unit in (force, small, stress, area, NO_UNIT, parse_unit("rad"))},
            dim.MOMENT: parse_unit(f"{force.text}*{long.text}"),
            dim.FORCE_PER_LENGTH: parse_unit(f"{force.text}/{long.text}"),
            FLEXIBILITY: parse_unit(f"{small.text}/{force.text}"),
        }
        self._arms = self.units | {dim.LENGTH: long, dim.AREA: parse_unit(f"{long.text}^2")}
        self._order: dict[Key, int] = {f"N.{member.name}": i for i, member in enumerate(frame.structure.members)}

    def amount(self, value: float, dimension: Dimension) -> Quantity:
        return Quantity.from_si(value, self.units[dimension], self.digits) if value else ZERO

    def arm(self, value: float, dimension: Dimension = dim.LENGTH) -> Quantity:
        return Quantity.from_si(value, self._arms[dimension], self.digits)

    def given(self, expression: Expression) -> Quantity:
        """Exactly, if it is a short decimal."""
        exact = self.frame.givens.printable(expression) or self.frame.givens.quantity(expression)
        short = len(exact.number.normalize().as_tuple().digits) <= _SHORT
        return exact if short else Quantity.from_si(exact.si, exact.unit, self.digits)

    def filled(self, expression: Expression) -> Expression:
        """With numbers for the parameters."""
        return replaced(expression, lambda name: self.given(Name(name)))

    def _known(self, known: Known) -> Expression:
        if known.slope:
            load = dict.fromkeys(self.frame.givens.unknown, known.slope)
            return self.row(load | {CONSTANT: known.value}, known.dimension)
        return self.given(known.expression)

    def _sorted(self, linear: Linear) -> list[tuple[Key, Factor]]:
        return sorted(linear.items(), key=lambda item: (isinstance(item[0], Known), self._order.get(item[0], 1 << 20)))

    def symbol_terms(self, linear: Linear, dimension: Dimension) -> list[Term]:
        terms = []
        for key, factor in self._sorted(linear):
            body = Name(key) if isinstance(key, str) else key.expression
            body = body if isinstance(key, str) or names_in(body) else self._known(key)
            terms.append(self.scaled(factor, body, _dimension(key), dimension))
        return terms

    def in_symbols(self, linear: Linear, dimension: Dimension) -> Expression:
        if shared := _shared_arm(linear, dimension):
            factor, rest = shared
            return _sum([self.scaled(factor, self.in_symbols(rest, dim.LENGTH), dim.LENGTH, dimension, over=True)])
        return _sum(self.symbol_terms(linear, dimension))

    def in_numbers(self, linear: Linear, dimension: Dimension, values: Values | None = None) -> Expression:
        """With `values`, the unknowns become numbers too."""
        if shared := _shared_arm(linear, dimension):
            factor, rest = shared
            return _sum([self._times(factor.value, self.in_numbers(rest, dim.LENGTH, values), dim.LENGTH, dimension)])
        terms = []
        for key, factor in self._sorted(linear):
            body: Expression
            if isinstance(key, str):
                body = self.amount(values(key), dimension_of(key)) if values else Name(key)
            elif values and key.slope:
                body = self.amount(self.frame.givens.value(key.expression), key.dimension)
            else:
                body = self._known(key)
            terms.append(self._times(factor.value, body, _dimension(key), dimension))
        return _sum([term for term in terms if term[1] != ZERO])

    def scaled(self, factor: Factor, body: Expression, of: Dimension, dimension: Dimension, over: bool = False) -> Term:
        """The body, which is `of` some dimension, times a coefficient in symbols if that has them.

        With `over`, the body goes into the numerator of a fraction.
        """
        form = None if factor.form is None else shape(factor.form)
        if form is None:
            return self._times(factor.value, body, of, dimension)
        return form.negative, _arranged(form, body, bool(of.force) or over, over)

    def length(self, factor: Factor) -> Expression:
        """A positive length."""
        form = None if factor.form is None else shape(factor.form)
        return (
            self.arm(factor.value)
            if form is None
            else signed_sum([(form.negative, _arranged(form, None, False, True))])
        )

    def _times(self, value: float, body: Expression, of: Dimension, dimension: Dimension) -> Term:
        own = Dimension(dimension.force - of.force, dimension.length - of.length)
        if body == ZERO:
            return False, ZERO
        negative, size = unsigned(body) if isinstance(body, Quantity) else (False, body)
        if own == _PER_LENGTH:
            return negative != (value < 0), Operation("/", (size, self.arm(1 / abs(value))))
        coefficient = self.arm(abs(value), own)
        if own == dim.NUMBER and coefficient.number == 1:
            return negative != (value < 0), size
        return value < 0, Operation("*", (coefficient, body))

    def row_terms(self, row: Row, dimension: Dimension, values: Values | None = None) -> list[Term]:
        terms = []
        for name, value in row.items():
            if name != CONSTANT:
                body = self.amount(values(name), dimension_of(name)) if values else Name(name)
                terms.append(self._times(value, body, dimension_of(name), dimension))
        constant = row.get(CONSTANT, 0)
        return [term for term in (*terms, (constant < 0, self.amount(abs(constant), dimension))) if term[1] != ZERO]

    def row(self, row: Row, dimension: Dimension, values: Values | None = None) -> Expression:
        return _sum(self.row_terms(row, dimension, values))

    def sides(self, row: Row, unknowns: Sequence[str], dimension: Dimension) -> tuple[list[Term], list[Term]]:
        """An equation's unknowns, with √3 for 1.732 where all allow that, and what stands on its other side."""
        left = {name: value for name, value in row.items() if name in unknowns}
        terms = self.row_terms(left, dimension)
        surds = [as_surd(value) for value in left.values()]
        if all(surds) and all(dimension_of(name) == dimension for name in left):
            terms = [
                (value < 0, _surd(*s, Name(name))) for (name, value), s in zip(left.items(), surds, strict=True) if s
            ]
        return terms, self.row_terms({name: -value for name, value in row.items() if name not in left}, dimension)

    def equation(self, row: Row, unknowns: Sequence[str], dimension: Dimension = dim.FORCE) -> Chain:
        return Chain(tuple(map(signed_sum, self.sides(row, unknowns, dimension))))


def _sum(terms: list[Term]) -> Expression:
    """b − a, not −a + b."""
    return signed_sum(terms[::-1] if [negative for negative, _ in terms] == [True, False] else terms)


def _shared_arm(linear: Linear, dimension: Dimension) -> tuple[Factor, Linear] | None:
    """A rotation that is several lengths over one lever arm: the reciprocal of that, and their sum."""
    if dimension != dim.ANGLE or len(linear) < 2 or any(_dimension(key) != dim.LENGTH for key in linear):
        return None
    first = next(iter(linear.values()))
    first = first if first.value > 0 else -first
    rest = {key: factor / first for key, factor in linear.items()}
    return (first, rest) if all(factor.is_unit for factor in rest.values()) else None


def _dimension(key: Key) -> Dimension:
    return dimension_of(key) if isinstance(key, str) else key.dimension


def _surd(times: int, radicand: int, name: Name) -> Expression:
    root: list[Expression] = [Operation("sqrt", (number(radicand),))] * (radicand > 1)
    return product(*[number(times)] * (times > 1), *root, name)


def _arranged(form: Shape, body: Expression | None, leads: bool, over: bool) -> Expression:
    """In the customary order: 2 Δ cos θ, a φ, but N a, and w a²/2 as one fraction."""
    times: list[Expression] = [number(form.times)] * (form.times != 1)
    bodies = [] if body is None else [body]
    whole = all(isinstance(factor, Quantity) for factor in form.below)
    if form.below and form.above and body is not None and not whole and not over:
        fraction = Operation("/", (product(*times, *form.above), product(*form.below)))
        return product(*((body, fraction) if leads else (fraction, body)), *form.trig)
    factors = [*times, *((*bodies, *form.above) if leads else (*form.above, *bodies)), *form.trig]
    above = product(*factors) if factors else Quantity(Decimal(1))
    return Operation("/", (above, product(*form.below))) if form.below else above

"""One variant's geometry and actions, in the author's symbols and in numbers."""

import math
from dataclasses import dataclass, replace
from decimal import Decimal
from functools import cached_property

import numpy as np

from exgen.derivation import forms
from exgen.derivation.linear import MINUS_ONE, NOTHING, ONE, Factor, Known, Linear, Vector, weighted
from exgen.expressions.givens import Givens
from exgen.expressions.naming import Namer
from exgen.expressions.tree import ZERO, Expression, Name, Operation, leaves, names_in, unsigned
from exgen.mechanics.structure import Components, Polar, Stop, Structure, values_of
from exgen.units.dimensions import ANGLE, LENGTH, Dimension
from exgen.units.quantity import Quantity
from exgen.units.vocabulary import Unit, parse_unit

X: Vector = (ONE, NOTHING)
Y: Vector = (NOTHING, ONE)


@dataclass(frozen=True)
class Span:
    """The line between two nodes. `symbol` stands for its length; `angle` names its slope, if a parameter does."""

    symbol: Name
    length: Factor
    axis: Vector
    offset: Vector
    angle: Name | None = None

    @property
    def is_inclined(self) -> bool:
        return all(self.offset)


class Frame:
    """`spans` gathers the lines that have been asked for, and `unit` is the one that the author measures them in."""

    def __init__(self, structure: Structure[Expression], givens: Givens) -> None:
        self.structure, self.givens = structure, givens
        self._nodes = {node.name: node for node in structure.nodes}
        self._points = {node.name: (givens.value(node.x), givens.value(node.y)) for node in structure.nodes}
        self._coordinates: list[Expression] = list(values_of(structure.nodes))
        self.parameters = givens.needed_for(*self._coordinates)
        self.size = max(max(along) - min(along) for along in zip(*self._points.values(), strict=True))
        self.unit = self._length_unit()
        self._knowns: dict[Expression, Known] = {}
        self._offsets: dict[tuple[str, str], Vector] = {}
        self._mirrored: dict[tuple[forms.Form, forms.Form], Name] = {}
        self.spans: dict[str, Span] = {}
        for member in structure.members:
            self.span(member.name, member.nodes)
        self.has_inclined_members = any(span.is_inclined for span in self.spans.values())

    def _length_unit(self) -> Unit:
        written = (*(self.givens.definitions[name] for name in self.parameters), *self._coordinates)
        units = (leaf.unit for value in written for leaf in leaves(value) if isinstance(leaf, Quantity))
        return next((unit for unit in units if unit.dimension == LENGTH and len(unit.powers) == 1), parse_unit("m"))

    def offset(self, start: str, end: str) -> Vector:
        if (start, end) not in self._offsets:
            x, y = (self._difference(start, end, index, axis) for index, axis in enumerate("xy"))
            self._offsets[start, end] = x, y
        return self._offsets[start, end]

    def _difference(self, start: str, end: str, index: int, axis: str) -> Factor:
        value = self._points[end][index] - self._points[start][index]
        if abs(value) <= 1e-11 * self.size:
            return NOTHING
        ends = (getattr(self._nodes[name], axis) for name in (end, start))
        return Factor(value, forms.difference(*ends, self.unit) if self.parameters else None)

    def span(self, name: str, nodes: tuple[str, str]) -> Span:
        if name not in self.spans:
            self.spans[name] = self._span(Name(f"length.{name}"), nodes)
        return self.spans[name]

    def _span(self, symbol: Name, nodes: tuple[str, str]) -> Span:
        x, y = offset = self.offset(*nodes)
        signs = [NOTHING if not part else ONE if part.value > 0 else MINUS_ONE for part in offset]
        if not (x and y):
            length = (x or y) * (signs[0] or signs[1])
            shape = None if length.form is None else forms.shape(length.form)
            if shape and (shape.negative, shape.times, shape.below, len(shape.above)) == (False, 1, (), 1):
                symbol = shape.above[0] if isinstance(shape.above[0], Name) and not shape.trig else symbol
            return Span(symbol, length, (signs[0], signs[1]), offset)
        if x.form is not None:
            # Lines that mirror each other share a symbol.
            symbol = self._mirrored.setdefault(((x * signs[0]).form, (y * signs[1]).form), symbol)
        named = any(part.form is not None and forms.shape(part.form) for part in offset)
        length = Factor(math.hypot(x.value, y.value), forms.atom(symbol) if named else None)
        if slope := self._slope(nodes):
            angle, cosines = slope
            return Span(symbol, length, (signs[0] * cosines[0], signs[1] * cosines[1]), offset, angle)
        return Span(symbol, length, (x / length, y / length), offset)

    @cached_property
    def _namer(self) -> Namer:
        return Namer(self.givens, self._coordinates)

    def _slope(self, nodes: tuple[str, str]) -> tuple[Name, Vector] | None:
        """The parameter that is a line's angle with an axis in every variant, and the sizes of its cosines."""
        for angle in (Name(name) for name in self.parameters if self.givens.kinds[name] == ANGLE):
            start, end = (self._nodes[node] for node in nodes)
            sample = self._namer.sample
            rise = np.arctan2(abs(sample(end.y) - sample(start.y)), abs(sample(end.x) - sample(start.x)))
            for order, measured in ((1, rise), (-1, math.pi / 2 - rise)):
                if abs(measured - sample(angle)).max() < 1e-9:
                    first, second = self.direction(angle)[::order]
                    return angle, (first, second)
        return None

    def direction(self, angle: Expression) -> Vector:
        negative, angle = unsigned(angle)
        value = self.givens.value(angle)

        def function(name: str, result: float) -> Factor:
            if abs(result) < 1e-12 or abs(result) > 1 - 1e-15:
                return (NOTHING, ONE, MINUS_ONE)[round(result)]
            return Factor(result, forms.atom(Operation(name, (angle,))) if self.givens.definitions else None)

        sine = function("sin", math.sin(value))
        return function("cos", math.cos(value)), -sine if negative else sine

    def heading(self, stop: Stop[Expression]) -> Vector:
        """The unit vector towards a stop."""
        if isinstance(stop.direction, Polar):
            return self.direction(stop.direction.angle)
        x, y = self.givens.value(stop.direction.x), self.givens.value(stop.direction.y)
        if x and y:
            return Factor(x / math.hypot(x, y)), Factor(y / math.hypot(x, y))
        sign = ONE if x + y > 0 else MINUS_ONE
        return (sign, NOTHING) if x else (NOTHING, sign)

    def known(self, expression: Expression, dimension: Dimension) -> Linear:
        """As a sum of one term, with the written sign in its coefficient; of none if it is zero."""
        negative, size = unsigned(expression)
        if size not in self._knowns or (dimension != LENGTH and not names_in(size)):
            value, slope = self.givens.value(size), 0.0
            if self.givens.hides(size):
                value, unit_load = (givens.value(size) for givens in self._unloaded_and_loaded)
                slope = (unit_load - value) / 1e5
            self._knowns[size] = Known(size, dimension, value, slope)
        known = self._knowns[size]
        return {known: MINUS_ONE if negative else ONE} if known.value or known.slope else {}

    @cached_property
    def _unloaded_and_loaded(self) -> list[Givens]:
        loads = (ZERO, Quantity(Decimal(100), parse_unit("kN")))
        definitions = self.givens.definitions
        return [
            replace(self.givens, definitions={**definitions, **dict.fromkeys(self.givens.unknown, P)}) for P in loads
        ]

    def components(self, vector: Components[Expression] | Polar[Expression], dimension: Dimension) -> list[Linear]:
        if isinstance(vector, Polar):
            size = self.known(vector.size, dimension)
            return [weighted((cosine, size)) for cosine in self.direction(vector.angle)]
        return [self.known(vector.x, dimension), self.known(vector.y, dimension)]

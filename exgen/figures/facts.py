"""All that a figure learns of a variant's values, so that variants which answer alike can share one drawing.

A figure sees the givens only by asking questions. It is stored with the answers, and given out again only to a variant
that gives the same answer to each. What is stored therefore never changes what is drawn.
"""

from collections.abc import Callable, Hashable
from dataclasses import replace
from decimal import Decimal
from functools import lru_cache
from typing import Any, Generic, TypeVar, TypeVarTuple

from exgen.expressions.givens import Givens
from exgen.expressions.tree import Expression, Operation
from exgen.figures.shapes import Drawing
from exgen.mechanics.structure import Structure
from exgen.units.quantity import Quantity

T = TypeVar("T")
About = TypeVarTuple("About")
_Asked = tuple[Callable[..., Any], tuple[Any, ...], Any]
_ALIKE = 6


class Same(Generic[T]):
    """A cache key that goes by identity, for immutable things that are slow to compare."""

    __slots__ = ("it",)

    def __init__(self, it: T) -> None:
        self.it = it

    def __hash__(self) -> int:
        return id(self.it)

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Same) and self.it is other.it


class Facts:
    def __init__(self, givens: Givens) -> None:
        self._givens = _without_the_answer(Same(givens)) if givens.unknown else givens
        self._asked: list[_Asked] = []

    def ask(self, question: Callable[[Givens, *About], T], *about: *About) -> T:
        answer = question(self._givens, *about)
        self._asked.append((question, about, answer))
        return answer

    def shared(self, key: Hashable, draw: Callable[[], Drawing]) -> Drawing:
        """`key` holds all that the drawing depends on, apart from what `draw` asks."""
        stored = _drawings(key)
        for asked, drawing in stored:
            if all(question(self._givens, *about) == answer for question, about, answer in asked):
                return drawing
        self._asked = []
        drawing = draw()
        stored[:] = [(tuple(self._asked), drawing), *stored[: _ALIKE - 1]]
        return drawing


def sign(givens: Givens, expression: Expression) -> int:
    if isinstance(expression, Operation) and expression.operator == "neg":
        return -sign(givens, expression.operands[0])
    value = givens.value(expression)
    return (value > 0) - (value < 0)


def proportions(givens: Givens, structure: Structure[Expression]) -> dict[str, complex]:
    """The nodes from the first one, with the farthest at 1. They are rounded, so that similar structures agree."""
    return _proportions(Same(givens), Same(structure))


def tidy(point: complex) -> complex:
    return complex(round(point.real * 2**43) / 2**43, round(point.imag * 2**43) / 2**43)


@lru_cache(maxsize=8)
def _proportions(givens: Same[Givens], structure: Same[Structure[Expression]]) -> dict[str, complex]:
    nodes, value = structure.it.nodes, givens.it.value
    if len(nodes) == 1:
        return {nodes[0].name: 0j}
    points = [complex(value(node.x), value(node.y)) for node in nodes]
    size = max(abs(point - points[0]) for point in points)
    return {node.name: tidy((point - points[0]) / size) for node, point in zip(nodes, points, strict=True)}


@lru_cache(maxsize=1024)
def _drawings(key: Hashable) -> list[tuple[tuple[_Asked, ...], Drawing]]:
    return []


@lru_cache(maxsize=2)
def _without_the_answer(same: Same[Givens]) -> Givens:
    """The load to be found is taken as overwhelming, so that no arrow's sense or length tells of its size."""
    givens = same.it
    found = {name: value for name in givens.unknown if isinstance(value := givens.definitions[name], Quantity)}
    huge = {name: Quantity(Decimal("1e15"), value.unit) for name, value in found.items()}
    return replace(givens, definitions={**givens.definitions, **huge})

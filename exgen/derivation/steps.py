"""What a derivation is made of. Its numbers are quantities, rounded as they are printed."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from itertools import groupby
from typing import TypeVar

from exgen.expressions.tree import Expression
from exgen.mechanics.cuts import Cut
from exgen.mechanics.structure import Bar, Spring
from exgen.units.vocabulary import Unit

T = TypeVar("T")
Member = Bar[Expression] | Spring[Expression]


@dataclass(frozen=True)
class Chain:
    """Sides that are equal, except that `relation` joins the last two."""

    sides: tuple[Expression, ...]
    relation: str = "="


@dataclass(frozen=True)
class Remark:
    """A sentence, by its key among the layouts' words. A tuple among the fields is an enumeration."""

    key: str
    fields: Mapping[str, "Field"] = field(default_factory=dict)


Field = str | Expression | Chain | Member | Remark | tuple["Field", ...]


def remark(key: str, /, **fields: Field) -> Remark:
    return Remark(key, fields)


def chain(*sides: Expression | None) -> Chain:
    return Chain(_distinct(sides))


def _distinct(items: Iterable[T | None]) -> tuple[T, ...]:
    """Without those that are absent or that repeat the one before."""
    return tuple(item for item, _ in groupby(item for item in items if item is not None))


@dataclass(frozen=True)
class Line:
    """Each chain follows from the one before. `tag` numbers an equation of the system."""

    chains: tuple[Chain, ...]
    lead: Remark | None = None
    note: Remark | None = None
    tag: int = 0


def line(*chains: Chain | None, lead: Remark | None = None, note: Remark | None = None, tag: int = 0) -> Line:
    return Line(_distinct(chains), lead, note, tag)


@dataclass(frozen=True)
class Sketch:
    """The displacement sketch. `released` names the slack members and open stops."""

    results: Mapping[str, float]
    released: tuple[str, ...]


@dataclass(frozen=True)
class ForceDiagram:
    """The axial force diagram, which is drawn only for a straight structure."""

    results: Mapping[str, float]
    unit: Unit


Block = Remark | Line | Cut | Sketch | ForceDiagram


@dataclass(frozen=True)
class Section:
    """Its equations hold while the slack members and open stops are those in `released`."""

    key: str
    blocks: tuple[Block, ...]
    released: frozenset[str]
    digits: int


@dataclass(frozen=True)
class Derivation:
    sections: tuple[Section, ...]

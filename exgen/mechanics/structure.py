"""The one model from which figure, key and diagnosis all come.

It is generic in its values: an author's expressions, one variant's floats, a batch's arrays or exact symbols.
"""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from typing import Any, Generic, Literal, TypeVar

T = TypeVar("T")
U = TypeVar("U")
Sense = Literal["tension", "compression"]


class Piece:
    """Marks the classes that hold a structure's values."""


@dataclass(frozen=True)
class Components(Piece, Generic[T]):
    x: T
    y: T


@dataclass(frozen=True)
class Polar(Piece, Generic[T]):
    """The angle runs anticlockwise from the x axis."""

    size: T
    angle: T


@dataclass(frozen=True)
class Node(Piece, Generic[T]):
    name: str
    x: T
    y: T


@dataclass(frozen=True)
class Support(Piece, Generic[T]):
    """ "x" and "y" name the direction held. A roller runs on a surface that rises at `slope` from the x axis."""

    node: str
    kind: Literal["pin", "x", "y", "roller"]
    slope: T | None = None


@dataclass(frozen=True)
class Bar(Piece, Generic[T]):
    """`misfit` is the unstressed length minus the node distance; `q` points from the first node to the second."""

    name: str
    nodes: tuple[str, str]
    E: T
    A: T
    alpha: T | None = None
    dT: T | None = None
    misfit: T | None = None
    q: T | None = None
    only: Sense | None = None
    material: str | None = None
    allowable_tension: T | None = None
    allowable_compression: T | None = None


@dataclass(frozen=True)
class Spring(Piece, Generic[T]):
    name: str
    nodes: tuple[str, str]
    k: T
    misfit: T | None = None
    only: Sense | None = None


@dataclass(frozen=True)
class RigidBody(Piece):
    """A node in two bodies is a hinge."""

    name: str
    nodes: tuple[str, ...]


@dataclass(frozen=True)
class Load(Piece, Generic[T]):
    node: str
    force: Components[T] | Polar[T]


@dataclass(frozen=True)
class Moment(Piece, Generic[T]):
    body: str
    size: T


@dataclass(frozen=True)
class LineLoad(Piece, Generic[T]):
    """Force per length of the line between two nodes of a rigid body, varying linearly from `start` to `end`."""

    name: str
    nodes: tuple[str, str]
    start: Components[T] | Polar[T]
    end: Components[T] | Polar[T]


@dataclass(frozen=True)
class Settlement(Piece, Generic[T]):
    node: str
    shift: Components[T] | Polar[T]


@dataclass(frozen=True)
class Stop(Piece, Generic[T]):
    """The node moves `gap` along `direction` (of any length), then meets a rigid, frictionless stop."""

    name: str
    node: str
    direction: Components[T] | Polar[T]
    gap: T


@dataclass(frozen=True)
class Structure(Piece, Generic[T]):
    nodes: tuple[Node[T], ...]
    supports: tuple[Support[T], ...] = ()
    bars: tuple[Bar[T], ...] = ()
    springs: tuple[Spring[T], ...] = ()
    bodies: tuple[RigidBody, ...] = ()
    loads: tuple[Load[T], ...] = ()
    moments: tuple[Moment[T], ...] = ()
    line_loads: tuple[LineLoad[T], ...] = ()
    settlements: tuple[Settlement[T], ...] = ()
    stops: tuple[Stop[T], ...] = ()

    @property
    def members(self) -> tuple[Bar[T] | Spring[T], ...]:
        return self.bars + self.springs

    @property
    def contacts(self) -> tuple[Bar[T] | Spring[T] | Stop[T], ...]:
        """What may or may not carry force: one-way members, then stops."""
        return (*(member for member in self.members if member.only), *self.stops)

    @property
    def grounded(self) -> list[str]:
        """The nodes that have a reaction."""
        return list(dict.fromkeys([support.node for support in self.supports] + [stop.node for stop in self.stops]))

    def map(self, convert: Callable[[T], U]) -> "Structure[U]":
        converted: Structure[U] = map_values(self, convert)
        return converted


def map_values(piece: Any, convert: Callable[[Any], Any]) -> Any:
    """A copy of a piece, or a tuple of pieces, with every value converted."""
    if isinstance(piece, Piece):
        return type(piece)(**{key: map_values(item, convert) for key, item in vars(piece).items()})
    if isinstance(piece, tuple):
        return tuple(map_values(item, convert) for item in piece)
    return piece if piece is None or isinstance(piece, str) else convert(piece)


def values_of(piece: Any) -> Iterator[Any]:
    """Every value in a piece or a tuple of pieces, in the order in which `map_values` meets them."""
    if isinstance(piece, Piece | tuple):
        for item in vars(piece).values() if isinstance(piece, Piece) else piece:
            yield from values_of(item)
    elif piece is not None and not isinstance(piece, str):
        yield piece

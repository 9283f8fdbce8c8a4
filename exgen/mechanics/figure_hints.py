"""What an author wishes of the figure of a structure. A wish for a node that a variant lacks has no effect."""

from dataclasses import dataclass
from typing import Literal


@dataclass(frozen=True)
class WishedDimension:
    nodes: tuple[str, str]
    along: Literal["x", "y", "line"] = "line"


@dataclass(frozen=True)
class Hints:
    """`ground` and `names` pair a node with the unit vector to the side on which its support or its name lies."""

    size: float = 1
    axes: bool = True
    ground: tuple[tuple[str, complex], ...] = ()
    names: tuple[tuple[str, complex], ...] = ()
    dimensions: tuple[WishedDimension, ...] = ()


NO_HINTS = Hints()

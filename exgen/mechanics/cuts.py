"""A joint or a rigid body cut free: what the equations of equilibrium and their diagram have in common."""

from dataclasses import dataclass

from exgen.expressions.tree import Expression


@dataclass(frozen=True)
class CutForce:
    """An unknown force at a node, which counts as positive along the unit vector `direction`.

    `member` names the bar or spring that was cut. It is empty for a reaction, a stop or a hinge.
    """

    label: Expression
    node: str
    direction: complex
    member: str = ""


@dataclass(frozen=True)
class Cut:
    """The rigid body named `body` or, where that is empty, the joint `pivot`. Moments are taken about `pivot`.

    The loads at the nodes in `loaded` act on it, as do a body's moments and the line loads named in `line_loads`.
    """

    body: str
    pivot: str
    loaded: tuple[str, ...]
    line_loads: tuple[str, ...]
    forces: tuple[CutForce, ...]

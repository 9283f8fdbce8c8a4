"""How the structure can move, and each elongation in terms of that."""

from dataclasses import dataclass

from exgen.derivation.frame import Frame
from exgen.derivation.linear import MINUS_ONE, ONE, Linear, Vector, isolated, substituted, unknowns_in, weighted
from exgen.derivation.restraints import Assembly, Restraint


@dataclass(frozen=True)
class Condition:
    """A restraint says that `travel` is its shift, which makes the displacement `name` equal to `outcome`."""

    restraint: Restraint
    travel: Linear
    name: str
    outcome: Linear


class Motion:
    """`moves` has every displacement and rotation in terms of the independent ones, the `parameters`.

    `conditions` are the restraints that say more than that a node stays put, and `surplus` the forces of those
    that only repeat others.
    """

    def __init__(self, frame: Frame, assembly: Assembly) -> None:
        self._frame, self._pivots = frame, assembly.pivots
        self.moves: dict[str, Linear] = {}
        self.parameters: list[str] = []
        self.conditions: list[Condition] = []
        self.surplus: set[str] = set()
        for body in sorted(frame.structure.bodies, key=lambda body: list(assembly.pivots).index(body.name)):
            self._free(f"ux.{assembly.pivots[body.name]}", f"uy.{assembly.pivots[body.name]}", f"rotation.{body.name}")
            for node in body.nodes:
                for axis, move in zip("xy", self._as_point_of(body.name, node), strict=True):
                    self.moves.setdefault(f"u{axis}.{node}", move)
        for joint in frame.structure.nodes:
            self._free(f"ux.{joint.name}", f"uy.{joint.name}")
        # Pins first: they are the plainest, and leave less for the others to say.
        for restraint in sorted(assembly.restraints, key=lambda one: (one.kind == "stop", one.kind == "hinge")):
            self._impose(restraint)

    def _free(self, *names: str) -> None:
        for name in names:
            if name not in self.moves:
                self.moves[name] = {name: ONE}
                self.parameters.append(name)

    def _as_point_of(self, body: str, node: str) -> tuple[Linear, Linear]:
        pivot, turn = self._pivots[body], self.moves[f"rotation.{body}"]
        x, y = self._frame.offset(pivot, node)
        return (
            weighted((ONE, self.moves[f"ux.{pivot}"]), (-y, turn)),
            weighted((ONE, self.moves[f"uy.{pivot}"]), (x, turn)),
        )

    def along(self, node: str, direction: Vector) -> Linear:
        return weighted((direction[0], self.moves[f"ux.{node}"]), (direction[1], self.moves[f"uy.{node}"]))

    def elongation(self, name: str, nodes: tuple[str, str]) -> Linear:
        axis = self._frame.spans[name].axis
        return weighted((ONE, self.along(nodes[1], axis)), (MINUS_ONE, self.along(nodes[0], axis)))

    def _impose(self, restraint: Restraint) -> None:
        node, direction = restraint.node, restraint.direction
        travel = self.along(node, direction)
        if restraint.body:
            if self._pivots[restraint.body] == node:
                return
            travel = weighted(
                *zip(direction, self._as_point_of(restraint.body, node), strict=True), (MINUS_ONE, travel)
            )
        equation = weighted((ONE, travel), (MINUS_ONE, restraint.shift))
        sizes = {name: self.reach(name, equation) for name in unknowns_in(equation)}
        if max(sizes.values(), default=0) < 1e-8:
            self.surplus.add(restraint.force)
            return
        usable = (name for name, size in sizes.items() if size >= 0.05 * max(sizes.values()))
        name = max(usable, key=lambda name: (not is_rotation(name), name.endswith(f".{node}"), name.startswith("uy")))
        outcome = isolated(equation, name)
        if outcome or name not in (f"ux.{node}", f"uy.{node}") or restraint.kind == "stop":
            self.conditions.append(Condition(restraint, travel, name, outcome))
        self.fix(name, outcome)

    def fix(self, name: str, outcome: Linear) -> None:
        self.parameters.remove(name)
        self.moves = {key: substituted(move, name, outcome) for key, move in self.moves.items()}

    def reach(self, name: str, linear: Linear) -> float:
        """The size of a parameter's coefficient in a length, such that rotations compare with displacements."""
        return abs(linear[name].value) / (self._frame.size if is_rotation(name) else 1)


def is_rotation(name: str) -> bool:
    return name.startswith("rotation.")

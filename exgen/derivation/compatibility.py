"""Eliminating the displacements, which leaves one equation between elongations for each degree."""

from collections.abc import Mapping
from dataclasses import dataclass

from exgen.derivation.linear import MINUS_ONE, Factor, Linear, isolated, substituted
from exgen.derivation.motion import Motion, is_rotation

# A sum of elongations, and the lever arm by which it follows a rotation.
Triangle = tuple[Linear, Factor]


@dataclass(frozen=True)
class Compatibility:
    """`equation` is zero. Where it says that two triangles are similar, those are given too."""

    equation: Linear
    triangles: tuple[Triangle, Triangle] | None = None


@dataclass(frozen=True)
class Elimination:
    """`formulas` give the parameters from the elongations and from each other. The `free` ones stretch nothing."""

    equations: tuple[Compatibility, ...]
    formulas: dict[str, Linear]
    free: tuple[str, ...]


def eliminate(motion: Motion, elongations: Mapping[str, Linear]) -> Elimination:
    original: dict[str, Linear] = {name: {name: MINUS_ONE, **linear} for name, linear in elongations.items()}
    rows, left = dict(original), list(motion.parameters)
    formulas: dict[str, Linear] = {}
    settled: set[str] = set()
    triangles: dict[str, tuple[Triangle, Triangle]] = {}
    while pivot := _pivot(motion, rows, left):
        name, parameter = pivot
        row = rows.pop(name)
        replacement = formulas[parameter] = isolated(row, parameter)
        # An equation as it was first written reads better than one with others put into it.
        if all(key in settled for key in original[name] if key != parameter and key in motion.parameters):
            formulas[parameter] = isolated(original[name], parameter)
            settled.add(parameter)
        first = _triangle(row, parameter, left)
        for other in rows:
            if first and (second := _triangle(rows[other], parameter, left)):
                triangles[other] = first, second
            rows[other] = substituted(rows[other], parameter, replacement)
        left.remove(parameter)
    equations = (Compatibility(_in_order(row, list(original), left), triangles.get(name)) for name, row in rows.items())
    return Elimination(tuple(equations), formulas, tuple(left))


def _pivot(motion: Motion, rows: Mapping[str, Linear], left: list[str]) -> tuple[str, str] | None:
    """The simplest equation, among those that can be solved without dividing by next to nothing."""
    sizes = {(name, key): motion.reach(key, row) for name, row in rows.items() for key in left if key in row}
    largest = max(sizes.values(), default=0)
    if largest < 1e-8:
        return None

    def cost(pair: tuple[str, str]) -> tuple[bool, int, bool, int]:
        row = rows[pair[0]]
        return is_rotation(pair[1]), sum(key in row for key in left), not row[pair[1]].is_unit, len(row)

    return min((pair for pair, size in sizes.items() if size >= 0.02 * largest), key=cost)


def _triangle(row: Linear, parameter: str, left: list[str]) -> Triangle | None:
    rest = {key: -factor for key, factor in row.items() if key != parameter}
    if not is_rotation(parameter) or parameter not in row or any(key in rest for key in left):
        return None
    plain = all(factor.is_unit for factor in rest.values()) and sum(isinstance(key, str) for key in rest) <= 2
    return (rest, row[parameter]) if plain else None


def _in_order(row: Linear, names: list[str], free: list[str]) -> Linear:
    """The elongations by their members' order, then what is given. What is left of a free motion is rounding."""
    return {name: row[name] for name in names if name in row} | {
        key: factor for key, factor in row.items() if key not in names and key not in free
    }

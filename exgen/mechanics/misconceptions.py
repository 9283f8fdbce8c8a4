"""The structure as a student sees it who overlooks one effect."""

from collections.abc import Callable
from dataclasses import replace

from exgen.mechanics.arrays import Floats
from exgen.mechanics.structure import Structure


def without_heat(structure: Structure[Floats]) -> Structure[Floats] | None:
    if all(bar.dT is None for bar in structure.bars):
        return None
    return replace(structure, bars=tuple(replace(bar, dT=None) for bar in structure.bars))


def without_misfit(structure: Structure[Floats]) -> Structure[Floats] | None:
    if all(member.misfit is None for member in structure.members):
        return None
    return replace(
        structure,
        bars=tuple(replace(bar, misfit=None) for bar in structure.bars),
        springs=tuple(replace(spring, misfit=None) for spring in structure.springs),
    )


def without_settlement(structure: Structure[Floats]) -> Structure[Floats] | None:
    return replace(structure, settlements=()) if structure.settlements else None


def with_equal_stiffness(structure: Structure[Floats]) -> Structure[Floats] | None:
    """Every bar has the first one's EA, though its own area for stresses."""
    if len(structure.bars) < 2:
        return None
    first = structure.bars[0]
    return replace(structure, bars=tuple(replace(bar, E=first.E * first.A / bar.A) for bar in structure.bars))


# Each gives None for a structure that has no such effect.
OVERLOOKED: dict[str, Callable[[Structure[Floats]], Structure[Floats] | None]] = {
    "heat": without_heat,
    "misfit": without_misfit,
    "settlement": without_settlement,
    "stiffness": with_equal_stiffness,
}

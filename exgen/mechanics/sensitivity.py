"""Scaling a structure's stiffnesses and actions one by one, to see what each does to the results."""

from collections.abc import Iterator
from dataclasses import replace
from typing import Any

from exgen.mechanics.arrays import Floats
from exgen.mechanics.structure import Polar, Structure, map_values

_INPUTS = {
    "bars": ("E", "dT", "misfit", "q"),
    "springs": ("k", "misfit"),
    "loads": ("force",),
    "moments": ("size",),
    "line_loads": ("start", "end"),
    "settlements": ("shift",),
    "stops": ("gap",),
}


def count_inputs(structure: Structure[Any]) -> int:
    return sum(len(_present(piece, keys)) for table, keys in _INPUTS.items() for piece in getattr(structure, table))


def scale_inputs(structure: Structure[Floats], factors: Iterator[Floats]) -> Structure[Floats]:
    """Each input takes the next factor."""
    tables = {
        table: tuple(
            replace(piece, **{key: _scaled(getattr(piece, key), next(factors)) for key in _present(piece, keys)})
            for piece in getattr(structure, table)
        )
        for table, keys in _INPUTS.items()
    }
    return replace(structure, **tables)


def _present(piece: Any, keys: tuple[str, ...]) -> list[str]:
    return [key for key in keys if getattr(piece, key) is not None]


def _scaled(value: Any, factor: Floats) -> Any:
    if isinstance(value, Polar):
        return Polar(value.size * factor, value.angle)
    return map_values(value, lambda part: part * factor)

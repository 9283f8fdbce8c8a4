"""The largest load that the allowable stresses permit."""

from collections.abc import Callable

import numpy as np

from exgen.mechanics.arrays import Flags, Floats, Integers, columns
from exgen.mechanics.results import results
from exgen.mechanics.solver import Fault, solve
from exgen.mechanics.structure import Structure

_RESOLUTION = 1e-10


def usage(structure: Structure[Floats], values: dict[str, Floats]) -> Floats:
    """Stress over allowable stress, for each limit at each end of each bar. Shape: (variants, limits)."""
    ratios = [
        sign * values.get(f"stress_{end}.{bar.name}", values[f"stress.{bar.name}"]) / limit
        for bar in structure.bars
        for sign, limit in ((1, bar.allowable_tension), (-1, bar.allowable_compression))
        if limit is not None
        for end in ("start", "end")
    ]
    return columns(ratios, len(structure.nodes[0].x))


def largest_load(loaded: Callable[[Floats, Integers], Structure[Floats]], count: int) -> Floats:
    """How far a load can grow from zero before a bar reaches its allowable stress; nan where there is no such load.

    `loaded(sizes, rows)` gives those variants under that load, and must be linear in it. Stresses are then linear
    for as long as the contacts keep their state, and no state comes back once it is left. So the search strides
    ahead, shortens its stride around each change of state, and interpolates on the stretch where a limit is passed.
    """

    def examine(sizes: Floats, rows: Integers) -> tuple[Floats, Flags, Flags]:
        structure = loaded(sizes, rows)
        solution = solve(structure)
        return usage(structure, results(structure, solution).values), solution.engaged, solution.fault == Fault.NONE

    found, size, stride = np.full(count, np.nan), np.zeros(count), np.full(count, 1e5)
    used, state, searching = examine(size, np.arange(count))
    searching &= (used <= 1).all(axis=1)
    for _ in range(150 * (state.shape[1] + 1)):
        rows = np.flatnonzero(searching)
        if not rows.size:
            break
        next_used, next_state, sound = examine(size[rows] + stride[rows], rows)
        tiny = stride[rows] <= _RESOLUTION * np.maximum(size[rows], 1)
        linear = sound & (tiny | (next_state == state[rows]).all(axis=1))
        over = linear[:, None] & (next_used > 1)
        share = np.divide(1 - used[rows], next_used - used[rows], out=np.full(over.shape, np.inf), where=over)
        reached = over.any(axis=1)
        found[rows[reached]] = (size[rows] + stride[rows] * share.min(axis=1, initial=np.inf))[reached]

        ahead = rows[linear]
        size[ahead] += stride[ahead]
        used[ahead], state[ahead] = next_used[linear], next_state[linear]
        stride[rows] = np.where(linear, np.where(tiny, np.maximum(size[rows], 1e3), 2 * stride[rows]), stride[rows] / 4)
        searching[rows] = ~reached & (sound | ~tiny) & (size[rows] < 1e13)
    return found

"""The equations in the unknown forces, in numbers, and their solution by substitution."""

import math
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass

import numpy as np

from exgen.derivation.linear import CANCELLED, Linear

# Coefficients by the names of unknowns, and under CONSTANT what is left, in SI units.
Row = Mapping[str, float]
CONSTANT = ""
SURDS = (2, 3, 5)


@dataclass(frozen=True)
class Reduction:
    """Equilibrium gives the `basic` forces from the redundant ones, in which compatibility is `reduced`.

    The `solution` has each unknown as a constant and a multiple of the load to be found.
    """

    basic: dict[str, Row]
    reduced: tuple[Row, ...]
    solution: dict[str, Row]


def summed(terms: Iterable[tuple[str, float]]) -> dict[str, float]:
    totals: dict[str, float] = {}
    sizes: dict[str, float] = {}
    for name, value in terms:
        totals[name] = totals.get(name, 0) + value
        sizes[name] = sizes.get(name, 0) + abs(value)
    return {name: value for name, value in totals.items() if abs(value) > CANCELLED / 10 * sizes[name]}


def collected(linear: Linear, load: str) -> Row:
    """With all that is given gathered into a constant and a multiple of the `load` to be found."""
    terms = []
    for key, factor in linear.items():
        if isinstance(key, str):
            terms.append((key, factor.value))
        else:
            terms += [(load, factor.value * key.slope), (CONSTANT, factor.value * key.value)]
    return summed(terms)


def inserted(row: Row, formulas: Mapping[str, Row]) -> Row:
    return summed(
        (inner, factor * value)
        for name, factor in row.items()
        for inner, value in formulas.get(name, {name: 1}).items()
    )


def tidied(row: Row, unknowns: Sequence[str]) -> Row:
    """The equation scaled as one would by hand, and with its unknowns in order.

    That is to short decimals (3, −4, −1.4) or to a root (1, −√3, 1) if it can be, or else to a first coefficient of 1.
    """
    present = [name for name in unknowns if name in row]
    ratios = [row[name] / row[present[0]] for name in present]
    scale = min(_short_scales(ratios), default=(0, 0))[1] or _surd_scale(ratios) or 1
    scale /= row[present[0]]
    return {name: row[name] * scale for name in (*present, *(name for name in row if name not in present))}


def _short_scales(ratios: list[float]) -> Iterable[tuple[float, int]]:
    """Each scale that leaves no coefficient with more than two digits, after how long they are in all."""
    for scale in range(1, 21):
        tenths = [abs(10 * scale * ratio) for ratio in ratios]
        if all(abs(value - round(value)) < 1e-8 < value < 999 for value in tenths):
            texts = [f"{value / 10:g}".removeprefix("0") for value in tenths]
            if all(len(text.replace(".", "").rstrip("0")) <= 2 for text in texts):
                yield sum(len(text) - text.count(".") / 2 for text in texts), scale


def _surd_scale(ratios: list[float]) -> float:
    for scale in (1 / abs(ratio) for ratio in ratios):
        if all(as_surd(ratio * scale) for ratio in ratios):
            return scale
    return 0


def as_surd(value: float) -> tuple[int, int] | None:
    """Its size as a small whole number times the root of another, which may be 1."""
    for radicand in (1, *SURDS):
        times = abs(value) / math.sqrt(radicand)
        if abs(times - round(times)) < 1e-9 and 1 <= round(times) <= 9:
            return round(times), radicand
    return None


def reduce(equilibrium: Sequence[Row], compatibility: Sequence[Row], unknowns: Sequence[str], load: str) -> Reduction:
    """There must be as many independent equations as unknowns. Those at the end of the list become the redundants."""
    basic: dict[str, Row] = {}
    order = sorted(unknowns, key=lambda name: name.startswith("N."))
    for equation in equilibrium:
        row = inserted(equation, basic)
        largest = max(abs(row.get(name, 0)) for name in order)
        pivot = next(name for name in order if abs(row.get(name, 0)) >= 0.2 * largest)
        formula = {name: -value / row[pivot] for name, value in row.items() if name != pivot}
        basic = {name: inserted(earlier, {pivot: formula}) for name, earlier in basic.items()} | {pivot: formula}
    redundants = [name for name in unknowns if name not in basic]
    reduced = tuple(inserted(row, basic) for row in compatibility)
    found = solve_rows(reduced, redundants, load)
    return Reduction(basic, reduced, {name: inserted(basic.get(name, {name: 1}), found) for name in unknowns})


def solve_rows(rows: Sequence[Row], unknowns: Sequence[str], load: str) -> dict[str, Row]:
    if not unknowns:
        return {}
    givens = list(dict.fromkeys((load, CONSTANT)))
    table = np.array([[row.get(name, 0.0) for name in (*unknowns, *givens)] for row in rows])
    solved = np.linalg.solve(table[:, : len(unknowns)], -table[:, len(unknowns) :]).tolist()
    return {
        name: {given: value for given, value in zip(givens, values, strict=True) if value}
        for name, values in zip(unknowns, solved, strict=True)
    }

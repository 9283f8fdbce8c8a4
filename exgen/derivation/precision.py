"""How many digits to print, so that a student who works on from the printed ones still lands inside the band."""

import math
from collections.abc import Iterable, Sequence
from dataclasses import dataclass

import numpy as np

from exgen.derivation.case import Case, dimension_of
from exgen.derivation.system import CONSTANT, Row, collected
from exgen.expressions.evaluation import evaluate
from exgen.expressions.tree import Expression, names_in
from exgen.units.vocabulary import Unit

FEWEST_DIGITS, MOST_DIGITS = 4, 14
# A value that is not asked for may be off by this share of its size, or of a tenth of the largest of its kind.
_LOOSEST = 0.05


@dataclass(frozen=True)
class Asked:
    """The key and the half-width of its band are in SI units."""

    expression: Expression
    unit: Unit
    key: float
    half_width: float


class _Errors:
    """The worst error of each value, to first order, if every printed number is off by its own size."""

    def __init__(self, case: Case, governing: Row) -> None:
        self._case = case
        reduction = case.reduction
        substituted = [*({name: -1.0, **row} for name, row in reduction.basic.items()), *reduction.reduced]
        bounds = np.maximum(self._of_system(case.equations), self._of_system(substituted))
        self._errors = dict(zip(case.balance.unknowns, bounds.tolist(), strict=True)) | {CONSTANT: 0.0}
        self._errors |= {name: abs(case.value(name)) for name in case.elimination.free}
        if case.load:
            load = case.value(case.load)
            spread = max(self._errors.values()) + abs(governing.get(CONSTANT, 0))
            self._errors[case.load] = 2 * load + 2 * spread / abs(governing[case.load])
            for name, row in reduction.solution.items():
                self._errors[name] += abs(row.get(case.load, 0)) * self._errors[case.load]

    def _of_system(self, rows: Sequence[Row]) -> np.ndarray:
        unknowns = self._case.balance.unknowns
        if not unknowns:
            return np.zeros(0)
        inverse = np.linalg.inv([[row.get(name, 0.0) for name in unknowns] for row in rows])
        sizes = np.array([abs(self._case.value(name)) for name in unknowns])
        bounds: np.ndarray = np.abs(inverse) @ [self._rounding(row) for row in rows] + sizes
        return bounds

    def _rounding(self, row: Row) -> float:
        value = self._case.value
        return sum(abs(f * value(name)) for name, f in row.items() if name == CONSTANT or abs(abs(f) - 1) > 1e-12)

    def __getitem__(self, name: str) -> float:
        if name not in self._errors:
            formula = self._case.formula(name)
            row = collected(formula, self._case.load)
            given = sum(abs(f.value * key.value) for key, f in formula.items() if not isinstance(key, str))
            carried = sum(abs(factor) * self[other] for other, factor in row.items())
            self._errors[name] = carried + self._rounding(row) + given + abs(self._case.value(name))
        return self._errors[name]


def digits_for(case: Case, shown: Iterable[str], asked: Sequence[Asked], governing: Row) -> int:
    """`governing` is the force that limits the load to be found."""
    errors = _Errors(case, governing)
    values = {name: case.value(name) for name in shown}
    scales = dict.fromkeys(map(dimension_of, values), 0.0)
    for name, value in values.items():
        scales[dimension_of(name)] = max(scales[dimension_of(name)], abs(value))
    ratios = [
        errors[name] / (_LOOSEST * size)
        for name, value in values.items()
        if value and (size := max(abs(value), scales[dimension_of(name)] / 10))
    ]
    for ask in (ask for ask in asked if ask.half_width):
        known = answer_values(case, ask)
        names = (name for name in names_in(ask.expression) if "." in name)
        shifts = ({name: known[name] + 1e-9 * errors[_own_name(case, name)]} for name in names)
        exact = evaluate(ask.expression, known)
        ratios.append(sum(abs(evaluate(ask.expression, known | s) - exact) for s in shifts) * 1e9 / ask.half_width)
    # Rounding to d digits is off by at most 5·10⁻ᵈ of a number.
    return min(max(FEWEST_DIGITS, math.ceil(math.log10(5.05 * max(ratios, default=1) + 1))), MOST_DIGITS)


def answer_values(case: Case, ask: Asked) -> dict[str, float]:
    """All that an ask's expression needs."""
    results = {name: case.value(_own_name(case, name)) for name in names_in(ask.expression) if "." in name}
    return case.frame.givens.values | {"degree": case.degree} | results


def _own_name(case: Case, result: str) -> str:
    return case.load if result.startswith("largest.") else result

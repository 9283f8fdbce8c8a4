"""Variants of one layout, solved together."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from exgen.errors import ExgenError
from exgen.expressions.evaluation import evaluate
from exgen.expressions.givens import Givens
from exgen.mechanics.actions import applied_forces
from exgen.mechanics.arrays import Floats, Integers, columns, largest
from exgen.mechanics.capacity import largest_load, usage
from exgen.mechanics.faults import explain
from exgen.mechanics.kinematics import Geometry
from exgen.mechanics.results import Results, results
from exgen.mechanics.solver import Solution, solve
from exgen.mechanics.structure import Structure
from exgen.problems.asks import DEGREE
from exgen.problems.parameters import Parameters, Values
from exgen.problems.template import Layout
from exgen.problems.validity import flaws

Alteration = Callable[[Structure[Floats]], Structure[Floats]]


@dataclass(frozen=True)
class Batch:
    """`alteration` changes the structure before it is solved, to see what a slip or a misconception would give."""

    parameters: Parameters
    layout: Layout
    values: Values
    count: int
    alteration: Alteration | None = None

    @classmethod
    def single(cls, parameters: Parameters, layout: Layout, givens: Givens) -> "Batch":
        return cls(parameters, layout, {name: np.array([value]) for name, value in givens.values.items()}, 1)

    @cached_property
    def structure(self) -> Structure[Floats]:
        structure = self.layout.structure.map(lambda value: np.zeros(self.count) + evaluate(value, self.values))
        return self.alteration(structure) if self.alteration else structure

    @cached_property
    def solution(self) -> Solution:
        return solve(self.structure)

    @cached_property
    def results(self) -> Results:
        return results(self.structure, self.solution)

    @cached_property
    def named(self) -> dict[str, Floats]:
        """All that can be asked for by name."""
        unknown = self.parameters.unknown
        found = {f"largest.{unknown}": self.values[unknown]} if unknown else {}
        return self.results.values | found | {DEGREE: self.solution.degree.astype(np.float64)}

    @cached_property
    def answers(self) -> Floats:
        """In SI units. Shape: (variants, asks)."""
        return columns([evaluate(ask.expression, self.values | self.named) for ask in self.layout.asks], self.count)

    def take(self, rows: Integers) -> "Batch":
        return Batch(
            self.parameters, self.layout, {name: value[rows] for name, value in self.values.items()}, len(rows)
        )

    def under(self, load: Floats) -> "Batch":
        """With the unknown load at that size."""
        values = self.parameters.completed(self.values | {str(self.parameters.unknown): load}, self.count)
        return Batch(self.parameters, self.layout, values, self.count, self.alteration)

    def altered(self, alteration: Alteration) -> "Batch":
        """An unknown load is found anew on the tangent at its old size, which is exact unless a contact changes."""
        batch = Batch(self.parameters, self.layout, self.values, self.count, alteration)
        if self.parameters.unknown is None:
            return batch
        load = self.values[self.parameters.unknown]
        used, before = (usage(b.structure, b.results.values) for b in (batch, batch.under(0.99 * load)))
        rate = (used - before) / 0.01
        growth = np.divide(1 - used, rate, out=np.full_like(rate, 10), where=rate > 1e-9).min(axis=1, initial=10)
        return batch.under(load * (1 + growth))


@dataclass(frozen=True)
class Failure:
    """`impossible` marks a value that no structure can have, as against a structure that has no solution."""

    error: ExgenError
    impossible: bool = False


def solvable(batch: Batch) -> tuple[Batch, Integers, dict[int, Failure]]:
    """The variants that have a key, with any unknown load found; their rows; and why each other row has none."""
    rows = np.arange(batch.count)
    failures: dict[int, Failure] = {}
    for stage in (_impossible, _overloaded, _unsolved):
        batch, failed = stage(batch)
        if failed:
            failures |= {int(rows[row]): failure for row, failure in failed.items()}
            kept = np.array([row for row in range(batch.count) if row not in failed], dtype=np.int64)
            batch, rows = batch.take(kept), rows[kept]
        if not batch.count:
            break
    return batch, rows, failures


Stage = tuple[Batch, dict[int, Failure]]


def _impossible(batch: Batch) -> Stage:
    found = reversed(flaws(batch.structure))
    return batch, {int(row): Failure(flaw.error, True) for flaw in found for row in np.flatnonzero(flaw.variants)}


def _overloaded(batch: Batch) -> Stage:
    unknown = batch.parameters.unknown
    if unknown is None:
        return batch, {}
    place = f"[parameters] {unknown}"
    geometry = Geometry(batch.structure)
    none, one, three = (
        applied_forces(batch.under(np.full(batch.count, size)).structure, geometry) for size in (0.0, 1e5, 3e5)
    )
    if not (largest(three - 3 * one + 2 * none) <= 1e-9 * largest(three)).all():
        raise ExgenError(f"the loads are not linear in {unknown}", f"Use multiples of {unknown}.", place=place)
    load = largest_load(lambda sizes, rows: batch.take(rows).under(sizes).structure, batch.count)
    error = ExgenError(
        "there is no largest load: a bar is overstressed before it acts, or it brings none to its allowable stress",
        "Lower the heat, misfit or other loads, or give an allowable stress to a bar that carries this load.",
        place=place,
    )
    lost = np.isnan(load)
    batch = batch.under(np.where(lost, 1e3, load))
    return batch, {int(row): _fault(batch, int(row)) or Failure(error) for row in np.flatnonzero(lost)}


def _unsolved(batch: Batch) -> Stage:
    error = ExgenError("an answer cannot be calculated", "Look for a division by a result that is zero.", place="ask")
    bad = (batch.solution.fault != 0) | ~np.isfinite(batch.answers).all(axis=1)
    return batch, {int(row): _fault(batch, int(row)) or Failure(error) for row in np.flatnonzero(bad)}


def _fault(batch: Batch, row: int) -> Failure | None:
    return Failure(explain(batch.structure, batch.solution, row)) if batch.solution.fault[row] else None

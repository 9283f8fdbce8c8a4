"""The answers that each misconception gives to what a template asks."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace
from functools import partial

import numpy as np

from exgen.expressions.evaluation import evaluate
from exgen.expressions.tree import Word, names_in
from exgen.mechanics.arrays import Floats, largest
from exgen.mechanics.capacity import usage
from exgen.mechanics.equations import NOISE, Equations
from exgen.mechanics.misconceptions import MISCONCEPTIONS, SINE_FOR_COSINE, Misconception
from exgen.mechanics.results import result_names, results
from exgen.mechanics.shortcuts import Shortcut
from exgen.mechanics.solver import solve
from exgen.mechanics.structure import Structure
from exgen.problems.asks import DEGREE
from exgen.problems.batch import Batch
from exgen.problems.validity import flaws
from exgen.units.dimensions import ANGLE
from exgen.units.quantity import Quantity

Named = dict[str, Floats]
# The results of some way of working, for a batch under any load.
Working = Callable[[Batch], Named | None]


@dataclass(frozen=True)
class Mistaken:
    """`answers` are in SI units, and nan where this way of working settles nothing. Shape: (variants, asks)."""

    code: str
    rare: bool
    answers: Floats


def mistaken_answers(batch: Batch) -> Iterator[Mistaken]:
    known: dict[bytes, Equations] = {}
    unknown = batch.parameters.unknown

    def equations(loaded: Batch) -> Equations:
        load = loaded.values[unknown].tobytes() if unknown else b""
        if load not in known:
            known[load] = Equations(loaded.structure)
        return known[load]

    def worked(misconception: Misconception, loaded: Batch) -> Named | None:
        work = misconception.work(equations(loaded))
        if isinstance(work, Shortcut):
            return _from_forces(equations(loaded), work, names)
        return None if work is None else _solved(work)

    names = asked_results(batch)
    if unknown:
        names += [name for name in result_names(batch.layout.structure) if name.startswith("stress")]
    ways: list[tuple[str, bool, Working]] = [(m.code, m.rare, partial(worked, m)) for m in MISCONCEPTIONS]
    for code, rare, working in (*ways, (SINE_FOR_COSINE, True, _with_complements)):
        if (answers := _at_largest_load(batch, working) if unknown else _answers(batch, working(batch))) is not None:
            yield Mistaken(code, rare, answers)


def asked_results(batch: Batch) -> list[str]:
    results = set(result_names(batch.layout.structure))
    return [name for name in names_in(*(ask.expression for ask in batch.layout.asks)) if name in results]


def answers_from(batch: Batch, named: Named) -> Floats:
    """The asks along a last axis. The results may have axes of their own before that of the variants."""
    values = batch.values | named | {DEGREE: np.full(batch.count, np.nan)}
    if unknown := batch.parameters.unknown:
        values[f"largest.{unknown}"] = batch.values[unknown]
    answers = np.stack(np.broadcast_arrays(*(evaluate(ask.expression, values) for ask in batch.layout.asks)), axis=-1)
    return np.where(np.isfinite(answers), answers, np.nan)


def _answers(batch: Batch, named: Named | None) -> Floats | None:
    return None if named is None else answers_from(batch, named)


def _solved(structure: Structure[Floats]) -> Named:
    solution = solve(structure)
    return {
        name: np.where(solution.fault, np.nan, value) for name, value in results(structure, solution).values.items()
    }


def _from_forces(equations: Equations, shortcut: Shortcut, names: list[str]) -> Named:
    forces, moved = shortcut.forces, shortcut.displacements
    named = {}
    for name in names:
        if linear := equations.static(name) or equations.material(name):
            value, size = linear.at(forces), largest(linear.weights) * largest(forces)
        else:
            moved = equations.displacements(forces) if moved is None else moved
            gauge = equations.gauge(name)
            value, size = (gauge * moved).sum(axis=1), largest(gauge) * largest(moved)
        named[name] = np.where(np.abs(value) <= NOISE * size, 0, value)
    return named


def _with_complements(batch: Batch) -> Named | None:
    """Every given acute angle is measured from the other axis, so that the lengths found from it are wrong too."""
    parameters = batch.parameters
    values = dict(batch.values)
    for name, definition in parameters.definitions.items():
        if not isinstance(definition, Quantity | Word):
            values[name] = np.broadcast_to(evaluate(definition, values), batch.count)
        elif parameters.kinds[name] == ANGLE:
            acute = (np.abs(values[name]) > NOISE) & (np.abs(values[name]) < np.pi / 2 - NOISE)
            values[name] = np.where(acute, np.sign(values[name]) * np.pi / 2 - values[name], values[name])
    if all(np.array_equal(values[name], batch.values[name]) for name in values):
        return None
    impossible = np.zeros(batch.count, dtype=bool)
    for flaw in flaws(replace(batch, values=values).structure):
        impossible |= flaw.variants
    values = {name: np.where(impossible, batch.values[name], value) for name, value in values.items()}
    named = _solved(replace(batch, values=values).structure)
    return {name: np.where(impossible, np.nan, value) for name, value in named.items()}


def _at_largest_load(batch: Batch, working: Working) -> Floats | None:
    """Stresses are linear in the load until a contact changes, so a step along the tangent is taken for each."""
    answers = None
    for _ in range(len(batch.structure.contacts) + 1):
        load = batch.values[str(batch.parameters.unknown)]
        named, lighter = working(batch), working(batch.under(0.99 * load))
        if named is None or lighter is None:
            return None
        used = usage(batch.structure, named)
        rate = (used - usage(batch.structure, lighter)) / 0.01
        growth = np.divide(1 - used, rate, out=np.full_like(rate, np.inf), where=rate > 1e-9).min(axis=1)
        found = np.isfinite(growth) & (growth > -1)
        growth = np.where(found, growth, 0)
        batch = batch.under(load * (1 + growth))
        named = {name: value + (value - lighter[name]) / 0.01 * growth for name, value in named.items()}
        answers = np.where(found[:, None], answers_from(batch, named), np.nan)
    return answers

"""What makes a variant unfair. Each test marks the variants of a batch that fail it."""

from collections.abc import Collection, Iterator
from decimal import Decimal

import numpy as np

from exgen.expressions.evaluation import evaluate
from exgen.expressions.tree import Expression, names_in
from exgen.mechanics.arrays import Flags, Floats, columns, largest
from exgen.mechanics.misconceptions import OVERLOOKED
from exgen.mechanics.results import undetermined
from exgen.mechanics.sensitivity import count_inputs, scale_inputs
from exgen.mechanics.structure import Bar
from exgen.problems.batch import Batch
from exgen.problems.key import digits_needed, half_widths
from exgen.problems.schema import Limits

# Two bars that meet 4° off a straight line have this firmness.
LEAST_FIRMNESS = 0.05
# No given may be this near to a value at which a gap closes or a cable slackens.
CONTACT_MARGIN = 0.05
# The largest relative error of a number rounded to four digits.
FOUR_DIGITS = 5e-4
# A spring may change its length by this share.
SPRING_TRAVEL = 0.25
# A shift of an answer by less than this share of its band is rounding noise.
NO_INFLUENCE = 1e-4
# Two tests solve a variant once for each stiffness and action. Past this many, nobody is working by hand.
MOST_INPUTS = 40

Findings = Iterator[tuple[str, Flags]]


def screen(batch: Batch, tolerance: Decimal, limits: Limits, effects: Collection[str]) -> dict[str, Flags]:
    """The reasons for rejection, the gravest first. `effects` are those that the problem is about."""
    widths = half_widths(batch, tolerance)
    return {
        "close to a mechanism": _exceeds(LEAST_FIRMNESS, batch.solution.firmness),
        "asks for a displacement that nothing determines": _asks_for_free_motion(batch),
        **dict(_unrealistic(batch, limits)),
        "a gap or one-way member is on the verge of changing": _on_the_verge(batch),
        "an answer is a small difference of large numbers": _needs_many_digits(batch, tolerance),
        **dict(_passes_without(batch, widths, effects)),
    }


def _exceeds(value: Floats | float, limit: Floats | float) -> Flags:
    """Round givens land exactly on round limits; the margin makes every platform decide those alike."""
    return np.asarray(value > limit * (1 + 1e-7))


def _asks_for_free_motion(batch: Batch) -> Flags:
    loose = undetermined(batch.structure, batch.solution)
    asked = [loose[name] for name in names_in(*(ask.expression for ask in batch.layout.asks)) if name in loose]
    return np.asarray(np.any([np.zeros(batch.count, dtype=bool), *asked], axis=0))


def _unrealistic(batch: Batch, limits: Limits) -> Findings:
    def limit(written: Expression | None, default: float) -> Floats | float:
        return default if written is None else np.asarray(evaluate(written, batch.values), dtype=np.float64)

    values, bars = batch.results.values, batch.structure.bars
    ends = [
        [values.get(f"stress_{end}.{bar.name}", values[f"stress.{bar.name}"]) for end in ("start", "end")]
        for bar in bars
    ]
    stresses = columns([np.abs(pair).max(axis=0) for pair in ends], batch.count)
    stress, strain = largest(stresses), largest(stresses / columns([bar.E for bar in bars], batch.count))
    yield (
        "stress is unrealistically high",
        _exceeds(stress, limit(limits.stress, 500e6)) | _exceeds(strain, float(limits.strain)),
    )
    yield "stress is unrealistically low", (stress > 0) & _exceeds(limit(limits.least_stress, 1e6), stress)
    yield "displacements are not small", _moves_far(batch, float(limits.displacement))


def _moves_far(batch: Batch, limit: float) -> Flags:
    """A member turns, or changes its length, by more than the limit; or a body turns by more."""
    geometry, displacements = batch.solution.geometry, batch.solution.displacements
    shares = [batch.results.values[f"rotation.{body}"] / limit for body in geometry.turns]
    for member, elongation in zip(batch.structure.members, batch.solution.elongations.T, strict=True):
        start, end = (displacements[:, geometry.slots[node]] for node in member.nodes)
        (dx, dy), (cos, sin) = (end - start).T, geometry.axis(member.nodes).T
        length = geometry.length(member.nodes)
        shares += [
            (dy * cos - dx * sin) / length / limit,
            elongation / length / (limit if isinstance(member, Bar) else SPRING_TRAVEL),
        ]
    return _exceeds(largest(columns(shares, batch.count)), 1)


def _by_hand(batch: Batch) -> bool:
    return count_inputs(batch.structure) <= MOST_INPUTS


def _nudged(batch: Batch, factor: float) -> Batch:
    """The batch once for each stiffness and action, with that one multiplied by the factor."""
    copies = count_inputs(batch.structure)
    factors = np.repeat(1 + (factor - 1) * np.eye(copies), batch.count, axis=1)
    tiled = batch.take(np.tile(np.arange(batch.count), copies))
    return tiled.altered(lambda structure: scale_inputs(structure, iter(factors)))


def _on_the_verge(batch: Batch) -> Flags:
    verge = np.zeros(batch.count, dtype=bool)
    for factor in (1 - CONTACT_MARGIN, 1 + CONTACT_MARGIN) if batch.structure.contacts and _by_hand(batch) else ():
        solution = _nudged(batch, factor * (1 + 1e-7)).solution
        changed = solution.engaged.reshape(-1, *batch.solution.engaged.shape) != batch.solution.engaged
        verge |= changed.any(axis=(0, 2))
    return verge


def _needs_many_digits(batch: Batch, tolerance: Decimal) -> Flags:
    """Rounding each stiffness and action to four digits moves an answer, in root sum square, out of its band.

    Where the tolerance is below 1 %, the sheet asks for more digits, and as many more are assumed here. A key of
    exactly zero is exempt: it comes from symmetry or from a slack member, not from a subtraction.
    """
    if not _by_hand(batch):
        return np.zeros(batch.count, dtype=bool)
    extra = [digits_needed(ask.tolerance or tolerance) - 3 for ask in batch.layout.asks]
    widths = half_widths(batch, tolerance) * 10.0 ** np.array(extra)
    nudged = _nudged(batch, 1 + FOUR_DIGITS)
    shifts = nudged.answers.reshape(-1, *widths.shape) - batch.answers
    shifts[(nudged.solution.fault != 0).reshape(-1, batch.count)] = 0
    drift = np.sqrt((shifts**2).sum(axis=0))
    return np.asarray((_exceeds(drift, widths) & (batch.answers != 0) & (widths > 0)).any(axis=1))


def shift_without(batch: Batch, effect: str) -> Floats | None:
    """How far each answer moves if the effect is overlooked; None if the structure has no such effect."""
    overlook = OVERLOOKED[effect]
    if overlook(batch.structure) is None:
        return None
    mistaken = batch.altered(lambda structure: overlook(structure) or structure)
    shift = np.abs(mistaken.answers - batch.answers)
    return np.where((mistaken.solution.fault == 0)[:, None] & np.isfinite(shift), shift, np.inf)


def _passes_without(batch: Batch, widths: Floats, effects: Collection[str]) -> Findings:
    for effect in effects:
        if (shift := shift_without(batch, effect)) is not None:
            # With its gap open a structure may be determinate. Rejecting those variants would give the outcome away.
            released = ~batch.solution.engaged.all(axis=1) & (shift <= NO_INFLUENCE * widths).all(axis=1)
            name = "unequal stiffness" if effect == "stiffness" else f"the {effect}"
            yield f"ignoring {name} would still pass", np.asarray(~_exceeds(shift, widths).any(axis=1) & ~released)

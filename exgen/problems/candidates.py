"""Draws from a template, solved and screened."""

from collections import Counter, defaultdict
from collections.abc import Collection, Hashable, Iterator, Sequence
from dataclasses import dataclass, field
from decimal import Decimal
from functools import cached_property
from itertools import islice

import numpy as np

from exgen.errors import ExgenError, listing, located
from exgen.expressions.tree import Word
from exgen.mechanics.arrays import Floats, Integers
from exgen.mechanics.misconceptions import OVERLOOKED
from exgen.mechanics.sensitivity import count_inputs
from exgen.mechanics.structure import Stop
from exgen.problems.batch import Batch, Failure, solvable
from exgen.problems.chance import walk
from exgen.problems.effort import MOST_DRAWS
from exgen.problems.key import Band, half_widths
from exgen.problems.screening import NO_INFLUENCE, screen, shift_without
from exgen.problems.template import Layout, Template
from exgen.units.dimensions import FORCE
from exgen.units.quantity import Quantity
from exgen.units.vocabulary import default_unit

EXCLUDED = "excluded by require"
_SAMPLE = 256


@dataclass(frozen=True)
class Candidate:
    """One draw. `answers` and `widths` are in SI units; `outcome` says which contacts carry force."""

    draw: int
    objections: tuple[str, ...]
    failure: Failure | None = None
    layout: Layout | None = None
    identity: Hashable = None
    answers: Floats = field(default_factory=lambda: np.zeros(0))
    widths: Floats = field(default_factory=lambda: np.zeros(0))
    outcome: str = ""
    load: float | None = None

    @cached_property
    def as_typed(self) -> tuple[Floats, Floats]:
        """The answers and half-widths in the units that they are asked in."""
        factors = np.array([ask.unit.factor for ask in self.layout.asks] if self.layout else [])
        return self.answers / factors, self.widths / factors


@dataclass(frozen=True)
class Instance:
    """A variant's drawn (and found) parameters, and its key."""

    chosen: dict[str, Quantity | Word]
    layout: Layout
    bands: tuple[Band, ...]


class Examiner:
    """Judges the draws of one template. A verdict depends on the draw alone, not on the company that it came in.

    Making one examines a fixed sample, which shows what the problem is about and brings its errors to light.
    """

    def __init__(self, template: Template, tolerance: Decimal) -> None:
        self.template = template
        self.tolerance = tolerance
        draws = self._admitted_sample()
        self._moves = self._influences(draws)
        self.sample = self.examine(draws)
        self._raise_errors()

    def fair(self, candidate: Candidate) -> bool:
        """A fixed problem is the author's own choice: objections to it are only warnings."""
        return candidate.layout is not None and (self.template.is_fixed or not candidate.objections)

    def examine(self, draws: Sequence[int]) -> list[Candidate]:
        judged = {draw: Candidate(draw, (EXCLUDED,)) for draw in draws}
        for batch, numbers, failures in self._batches(draws):
            for draw, failure in failures.items():
                reason = "a value is impossible" if failure.impossible else "has no solution"
                judged[draw] = Candidate(draw, (reason,), failure)
            if numbers:
                judged.update(zip(numbers, self._candidates(batch, numbers), strict=True))
        return [judged[draw] for draw in draws]

    def instance(self, candidate: Candidate) -> Instance:
        template, layout = self.template, candidate.layout
        if layout is None:
            raise self.explained(candidate)
        chosen = template.parameters.drawn(candidate.draw)
        if template.parameters.unknown and candidate.load is not None:
            unit = default_unit(FORCE, template.customary)
            chosen[template.parameters.unknown] = Quantity.from_si(candidate.load, unit, 12)
        return Instance(chosen, layout, tuple(map(Band.around, candidate.answers, candidate.widths, layout.asks)))

    def example(self) -> Candidate:
        """A fair variant if the sample has one, and always the same."""
        solved = [candidate for candidate in self.sample if candidate.layout is not None]
        return next(filter(self.fair, solved), solved[0])

    def warnings(self) -> list[str]:
        about = self.template.file.about
        idle = [effect for effect, moved in self._moves[None].items() if not moved]
        notes = [
            f"the {effect} changes no answer that is asked for"
            for effect in idle
            if (effect != "stiffness" if about is None else effect in about)
        ]
        if ignored := self.template.stated_in_vain():
            notes.append(f"the statement gives {listing(ignored)}, which the structure and so the key do not use")
        by_layout = defaultdict(list)
        for candidate in self.sample:
            by_layout[candidate.layout].append(candidate)
        for group in by_layout.values() if len(by_layout) > 1 else ():
            if len(group) >= 10 and not any(map(self.fair, group)) and (group[0].layout or self.template.conditions):
                notes.append(
                    f"variants such as {self._values(group[0])} are never issued: {commonest_objections(group)}"
                )
        if self.template.is_fixed:
            notes += self.sample[0].objections
        return notes

    def explained(self, candidate: Candidate) -> ExgenError:
        error = candidate.failure.error if candidate.failure else ExgenError(candidate.objections[0])
        drawn = not self.template.is_fixed
        cause = f"{error.cause} (for example with {self._values(candidate)})" if drawn else error.cause
        fix = f"{error.fix} Narrow the ranges, or rule such draws out with `require`." if drawn else error.fix
        return ExgenError(cause, fix, file=self.template.origin, place=error.place)

    def _values(self, candidate: Candidate) -> str:
        drawn = self.template.parameters.drawn(candidate.draw)
        return listing((f"{name} = {getattr(value, 'text', value)}" for name, value in drawn.items()), 20)

    def _admitted_sample(self) -> list[int]:
        parameters = self.template.parameters
        stream = islice(walk(parameters.size, "sample"), MOST_DRAWS)
        admitted: list[int] = []
        while len(admitted) < _SAMPLE and (draws := list(islice(stream, _SAMPLE))):
            passed = self.template.admits(parameters.values(draws), len(draws))
            admitted += [draw for draw, good in zip(draws, passed, strict=True) if good]
        if not admitted:
            raise ExgenError(
                "no draw meets these conditions",
                "Loosen them, or widen the ranges under [parameters].",
                file=self.template.origin,
                place="require",
            )
        return admitted[: min(_SAMPLE, self.template.most_draws // 4)]

    def _influences(self, draws: list[int]) -> dict[Layout | None, dict[str, bool]]:
        """For each layout, and under None for all together: whether each effect that it has ever moves an answer."""
        moves: dict[Layout | None, dict[str, bool]] = {None: {}}
        for batch, numbers, _ in self._batches(draws):
            for effect in OVERLOOKED if numbers else ():
                if (shift := shift_without(batch, effect)) is not None:
                    moved = bool((shift > NO_INFLUENCE * half_widths(batch, self.tolerance)).any())
                    for effects in (moves[None], moves.setdefault(batch.layout, {})):
                        effects[effect] = moved or effects.get(effect, False)
        return moves

    def _effects(self, layout: Layout) -> Collection[str]:
        """What variants of this layout are about."""
        about = self.template.file.about
        return [
            effect
            for effect, moved in self._moves.get(layout, self._moves[None]).items()
            if moved and (about is None or effect in about)
        ]

    def _raise_errors(self) -> None:
        for candidate in self.sample:
            if candidate.failure and candidate.failure.impossible:
                raise self.explained(candidate)
        if all(candidate.failure for candidate in self.sample):
            raise self.explained(self.sample[0])

    def _batches(self, draws: Sequence[int]) -> Iterator[tuple[Batch, list[int], dict[int, Failure]]]:
        """For each layout: the solvable variants, their draws, and the draws that failed."""
        template, parameters = self.template, self.template.parameters
        values = parameters.values(draws)
        admitted = np.flatnonzero(template.admits(values, len(draws)))
        layouts = template.layouts({name: value[admitted] for name, value in values.items()}, len(admitted))
        groups: dict[Layout, list[int]] = defaultdict(list)
        for row, layout in zip(admitted.tolist(), layouts, strict=True):
            groups[layout].append(row)
        for layout, group in groups.items():
            for rows in _chunks(group, layout):
                with located(file=template.origin):
                    batch, kept, failures = solvable(Batch(parameters, layout, values, len(draws)).take(rows))
                numbers = [draws[row] for row in rows]
                yield batch, [numbers[row] for row in kept], {numbers[row]: failures[row] for row in failures}

    def _candidates(self, batch: Batch, draws: list[int]) -> Iterator[Candidate]:
        widths = half_widths(batch, self.tolerance)
        findings = screen(batch, self.tolerance, self.template.file.limits, self._effects(batch.layout))
        unknown = batch.parameters.unknown
        states = [
            (f"{contact.name} open", f"{contact.name} closed")
            if isinstance(contact, Stop)
            else (f"{contact.name} slack", f"{contact.name} loaded")
            for contact in batch.structure.contacts
        ]
        for row, draw in enumerate(draws):
            yield Candidate(
                draw=draw,
                objections=tuple(reason for reason, failed in findings.items() if failed[row]),
                layout=batch.layout,
                identity=(batch.layout, *(batch.values[name][row].item() for name in batch.layout.drawn)),
                answers=batch.answers[row],
                widths=widths[row],
                outcome=", ".join(
                    state[int(on)] for state, on in zip(states, batch.solution.engaged[row], strict=True)
                ),
                load=float(batch.values[unknown][row]) if unknown else None,
            )


def _chunks(rows: list[int], layout: Layout) -> Iterator[Integers]:
    """Small enough that screening, which solves each variant once for every input, stays within some tens of MB."""
    structure = layout.structure
    size = max(1, 10**6 // (count_inputs(structure) * (2 * len(structure.nodes) + len(structure.members)) ** 2))
    for start in range(0, len(rows), size):
        yield np.array(rows[start : start + size])


def commonest_objections(candidates: Collection[Candidate]) -> str:
    tally = Counter(candidate.objections[0] for candidate in candidates if candidate.objections)
    return "; ".join(f"{reason} ({number / len(candidates):.0%})" for reason, number in tally.most_common(3))

"""A student's own forces, put into the equations: what follows from them, and which equations they meet.

Some answers are taken as the student's forces, and only the others can follow from them, so no two answers ever earn
credit from each other. Shapes: (attempts, parts), in SI units.
"""

from collections.abc import Iterator
from functools import cached_property, partial
from itertools import chain, combinations, islice

import numpy as np

from exgen.documents.words import say
from exgen.expressions.tree import Name
from exgen.homework.batches import Issued
from exgen.homework.mistakes import NEAR_MISS, rounding
from exgen.mechanics.arrays import Flags, Floats, largest
from exgen.mechanics.equations import MOST_ROUTES, Equations
from exgen.mechanics.stated_forces import Completion, Statements
from exgen.problems.mistaken import answers_from, asked_results

# A force this many times larger or smaller than the largest in the key was not found by working the problem.
PLAUSIBLE = 50
# The rounding of the forces excuses no more than this share of what follows from them.
MOST_ALLOWANCE = 0.1


class OwnForces:
    """`numbers` are the answers in the units asked for, nan where there is none.

    `worked` marks wrong answers that are known to come from work on the problem, whatever they look like.
    """

    def __init__(self, issued: Issued, numbers: Floats, wrong: Flags, worked: Flags) -> None:
        self._given, self._wrong = ~np.isnan(numbers), wrong
        self._typed, self._rounding = (np.nan_to_num(table) * issued.units for table in (numbers, rounding(numbers)))
        self._keys, self._widths = issued.keys * issued.units, issued.half_widths * issued.units
        self._issued = issued
        self._worked, self._token = worked & (numbers != 0), _tokens(numbers)

        batch, asks = issued.batch, issued.batch.layout.asks
        unknown = batch.parameters.unknown
        self._load = next((i for i, ask in enumerate(asks) if ask.expression == Name(f"largest.{unknown}")), None)
        self._load_known = np.full(batch.count, unknown is None)
        if self._load is not None:
            typed, key = self._typed[:, self._load], self._keys[:, self._load]
            self._load_known = (typed > key / PLAUSIBLE) & (typed < key * PLAUSIBLE)
            batch = batch.under(np.where(self._load_known, typed, key))
        self._batch, self._equations = batch, Equations(batch.structure)
        self._names = asked_results(batch)
        self._static = {name: linear for name in self._names if (linear := self._equations.static(name))}
        names = [ask.expression.name if isinstance(ask.expression, Name) else "" for ask in asks]
        self._stating = {part: name for part, name in enumerate(names) if name in self._static}
        self._parts = list(self._stating)

    def carried(self) -> Flags:
        """The wrong answers that follow rightly from a wrong force, or from a wrong largest load."""
        carried = self._from_load.copy()
        if not self._parts:
            return carried
        open_parts = self._wrong.copy()
        open_parts[:, self._parts] &= ~self._used & ~np.array([name[0] == "N" for name in self._stating.values()])
        if not (open_parts.any(axis=1) & self._earnest.any(axis=1)).any():
            return carried
        stated = self._typed[:, self._parts]
        nudged = stated + np.eye(len(self._parts))[:, None, :] * self._rounding[:, self._parts]
        versions = np.stack([stated, np.where(self._earnest, self._keys[:, self._parts], stated), *nudged])
        for named in self._consequences(versions):
            answers = answers_from(self._batch, named)
            carried |= open_parts & self._follows(answers[0], answers[1], np.abs(answers[2:] - answers[0]).sum(axis=0))
        return carried

    def remarks(self, slips: Flags) -> list[list[str]]:
        """`slips` marks wrong answers that say nothing about the student's equations."""
        remarks: list[list[str]] = [[] for _ in self._typed]
        if not self._parts:
            return remarks
        statements, stated = self._statements, self._typed[:, self._parts]
        wrong = self._used & (self._wrong & ~self._from_load & ~slips)[:, self._parts] & self._load_known[:, None]
        holds, tested = self._equilibrium
        failing = wrong.any(axis=1) & ~holds
        for nodes, rows in self._equations.free_bodies.items() if failing.any() else ():
            balanced, _ = statements.equilibrium(statements.filled(self._alone, rows), stated, self._slack, rows)
            remark = say("remarks.joint" if len(nodes) == 1 else "remarks.body", nodes="–".join(nodes))
            for row in np.flatnonzero(failing & ~balanced):
                remarks[row].append(remark)
        for row in np.flatnonzero(failing):
            remarks[row] = remarks[row] or [say("remarks.unbalanced")]
        far = (np.abs(self._typed - self._keys) > NEAR_MISS * self._widths)[:, self._parts]
        incompatible = (wrong & far).any(axis=1) & holds & tested & self._certainly_balanced()
        for row in np.flatnonzero(incompatible & self._certainly_not_compatible()):
            remarks[row].append(say("remarks.incompatible"))
        return remarks

    def _certainly_balanced(self) -> Flags:
        """The tolerance of large forces that are right must not hide a small one that is out of balance."""
        typed, wrong = self._typed[:, self._parts], self._wrong[:, self._parts]
        with_keys = np.where(wrong, typed, self._keys[:, self._parts])
        balanced = partial(self._statements.equilibrium, self._filled)
        return balanced(with_keys, self._slack * wrong)[0] | balanced(typed, self._rounding[:, self._parts])[0]

    def _certainly_not_compatible(self) -> Flags:
        """Balanced forces other than the key's break compatibility, unless they break a contact or fit another load."""
        fitting = ~self._used | (np.abs(self._typed - self._under_load) <= 2 * self._widths)[:, self._parts]
        against = self._statements.against_contacts(self._filled, self._typed[:, self._parts], self._slack)
        return np.asarray(~fitting.all(axis=1) & ~against)

    @cached_property
    def _statements(self) -> Statements:
        return Statements(self._equations, [self._static[name] for name in self._stating.values()])

    @cached_property
    def _used(self) -> Flags:
        """The members' forces; then, a kind at a time, the stresses and the reactions that are still open."""
        statements, kinds = self._statements, np.array([name[0] for name in self._stating.values()])
        given = self._given[:, self._parts] & (statements.to_force > 0)
        used = given & (kinds == "N")
        for kind in dict.fromkeys(kinds[kinds != "N"]):
            filled = statements.filled(statements.alone(used))
            used |= given & (kinds == kind) & ~np.stack([filled.settles(r) for r in statements.results], axis=1)
        return np.asarray(used)

    @cached_property
    def _earnest(self) -> Flags:
        """The wrong forces that can pass credit on."""
        size = np.abs(self._typed[:, self._parts]) * self._statements.to_force
        keys = np.abs(self._keys[:, self._parts]) * self._statements.to_force
        scale = largest(np.concatenate([keys, self._equations.applied], axis=1))[:, None]
        # With no force in the key, the band of a zero still tells how large the forces of this variant could be.
        widths = (self._widths / self._issued.tolerances)[:, self._parts] * self._statements.to_force
        scale = np.maximum(scale, largest(widths)[:, None])
        least = np.minimum(scale, np.where(keys > 0, keys, np.inf)) / PLAUSIBLE
        plausible = (size > least) & (size < scale * PLAUSIBLE) & ~self._token[:, self._parts]
        return np.asarray(self._used & self._wrong[:, self._parts] & (plausible | self._worked[:, self._parts]))

    @cached_property
    def _slack(self) -> Floats:
        """What a force may be off by and still be called in balance: as much as a right one may."""
        slack = np.maximum(self._widths, self._issued.tolerances * np.abs(self._typed)) + self._rounding
        if self._load is not None:
            slack += np.abs(self._typed) * self._issued.tolerances[:, [self._load]]
        return slack[:, self._parts]

    @cached_property
    def _alone(self) -> Completion:
        return self._statements.alone(self._used)

    @cached_property
    def _filled(self) -> Completion:
        return self._statements.filled(self._alone)

    @cached_property
    def _equilibrium(self) -> tuple[Flags, Flags]:
        return self._statements.equilibrium(self._filled, self._typed[:, self._parts], self._slack)

    def _consequences(self, stated: Floats) -> Iterator[dict[str, Floats]]:
        """The results, by each sound way to find them from these forces."""
        equations, statements = self._equations, self._statements
        holds, _ = self._equilibrium
        own = self._filled.where(holds, self._alone)
        direct = {name: equations.material(name) or self._static.get(name) for name in self._names}
        nothing = np.full(stated.shape[:2], np.nan)
        named = {name: own.value(linear, stated) if linear else nothing for name, linear in direct.items()}
        yield named
        moves = [name for name in self._names if name not in self._static]
        for route in equations.routes(moves) if moves else ():
            yield named | {name: own.value(linear, stated) for name, linear in route.items()}
        # Where the forces do not balance, an equation that holds only some of them is as good as any other.
        others = {
            name: linear
            for name, linear in direct.items()
            if linear and (name[0] == "R" or not self._alone.settles(linear).all())
        }
        count = len(self._parts)
        subsets = chain.from_iterable(combinations(range(count), size) for size in range(1, count))
        for subset in islice(subsets, MOST_ROUTES if others and not holds.all() else 0):
            some = statements.filled(statements.alone(self._used & np.isin(range(count), subset)))
            sound = ~holds & statements.equilibrium(some, stated[0], self._slack)[0]
            yield named | {
                name: np.where(
                    sound & (name[0] == "R" or ~self._alone.settles(linear)), some.value(linear, stated), np.nan
                )
                for name, linear in others.items()
            }

    @cached_property
    def _under_load(self) -> Floats:
        """The right answers under the student's own largest load."""
        if self._load is None:
            return self._keys
        return np.where(self._batch.solution.fault[:, None], np.nan, self._batch.answers)

    @cached_property
    def _from_load(self) -> Flags:
        if self._load is None:
            return np.zeros_like(self._wrong)
        load = self._load
        earnest = self._load_known & self._wrong[:, load] & (~self._token | self._worked)[:, load]
        nudged = self._batch.under(self._batch.values[str(self._batch.parameters.unknown)] + self._rounding[:, load])
        follows = self._follows(self._under_load, self._keys, np.abs(nudged.answers - self._under_load))
        follows[:, load] = False
        return np.asarray(follows & self._wrong & earnest[:, None])

    def _follows(self, result: Floats, without_error: Floats, allowance: Floats) -> Flags:
        """The answer is this result, is no zero, and is what it is because of the error."""
        size, units = np.abs(result), self._issued.units
        allowance = np.minimum(allowance, np.maximum(MOST_ALLOWANCE * size, self._widths))
        window = np.maximum(self._issued.tolerances * size, 1.02 * allowance + rounding(result / units) * units)
        caused = np.abs(result - without_error) > np.maximum(window, self._widths) / 2
        return np.asarray((np.abs(self._typed - result) <= window) & (size > 2 * window) & caused)


def _tokens(numbers: Floats) -> Flags:
    """What is typed to fill a box: a power of ten, one round number in every box used, or any one number in all."""
    size = np.abs(numbers)
    digits = np.divide(size, 20 * rounding(numbers), out=np.zeros_like(size), where=size > 0)
    repeated = (np.fmax.reduce(size, axis=1) == np.fmin.reduce(size, axis=1))[:, None]
    # Two boxes may well hold the same number, as a force and the reaction to it do.
    everywhere = (numbers == numbers[:, :1]).all(axis=1, keepdims=True) & (numbers.shape[1] > 2)
    return np.asarray(np.isclose(digits, 10) | (np.isclose(digits, np.round(digits)) & repeated) | everywhere)

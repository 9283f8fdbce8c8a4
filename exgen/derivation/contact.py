"""Gaps and one-way members: what is assumed of them, and the test of it."""

from collections.abc import Iterator
from dataclasses import dataclass

from exgen.derivation.case import Case
from exgen.derivation.deformation import compatibility_in_numbers
from exgen.derivation.frame import Frame
from exgen.derivation.linear import ONE, Linear, unknowns_in
from exgen.derivation.outcome import forces, needed, result
from exgen.derivation.restraints import stop_key
from exgen.derivation.statics import dimension_in, lead_of
from exgen.derivation.steps import Block, Chain, Line, Member, Remark, chain, line, remark
from exgen.derivation.system import collected
from exgen.derivation.writer import Writer
from exgen.expressions.tree import ZERO, Expression, Name
from exgen.mechanics.structure import Stop
from exgen.units.dimensions import FORCE, LENGTH, Dimension

Contact = Member | Stop[Expression]


@dataclass(frozen=True)
class Test:
    """The assumption holds if `measure` is at most (or, with `least`, at least) `bound`."""

    contact: Contact
    measure: Linear
    dimension: Dimension
    bound: float
    least: bool

    def value(self, case: Case) -> float:
        return case.evaluated(collected(self.measure, case.load))

    def holds(self, case: Case) -> bool:
        excess = (self.value(case) - self.bound) * (-1 if self.least else 1)
        return excess <= 1e-7 * (abs(self.bound) + case.scales[self.dimension])


def key_of(contact: Contact) -> str:
    return stop_key(contact.name) if isinstance(contact, Stop) else contact.name


def first_guess(frame: Frame) -> frozenset[str]:
    """As things stand before anything acts: gaps are open, and a one-way member bears unless its misfit frees it."""
    value = frame.givens.value

    def is_free(contact: Contact) -> bool:
        if isinstance(contact, Stop):
            return True
        return value(contact.misfit or ZERO) * (1 if contact.only == "tension" else -1) > 0

    return frozenset(key_of(contact) for contact in frame.structure.contacts if is_free(contact))


def assumption(frame: Frame, released: frozenset[str]) -> tuple[Remark, ...]:
    return tuple(_state(contact, key_of(contact) in released) for contact in frame.structure.contacts)


def _state(contact: Contact, released: bool) -> Remark:
    if isinstance(contact, Stop):
        return remark("gap_open" if released else "gap_closed", node=contact.node)
    return remark(f"{contact.only}_{'released' if released else 'engaged'}", member=contact)


def tests(case: Case) -> list[Test]:
    found = []
    for contact in case.frame.structure.contacts:
        released = key_of(contact) in case.released
        if isinstance(contact, Stop) and released:
            x, y = case.frame.heading(contact)
            travel: Linear = {name: f for name, f in ((f"ux.{contact.node}", x), (f"uy.{contact.node}", y)) if f}
            found.append(Test(contact, travel, LENGTH, case.frame.givens.value(contact.gap), least=False))
        elif isinstance(contact, Stop):
            found.append(Test(contact, {key_of(contact): ONE}, FORCE, 0, least=True))
        elif released:
            free = case.laws[contact.name].free_elongation
            found.append(Test(contact, {f"elongation.{contact.name}": ONE}, LENGTH, free, contact.only != "tension"))
        else:
            found.append(Test(contact, {f"N.{contact.name}": ONE}, FORCE, 0, contact.only == "tension"))
    return found


def measured(found: list[Test]) -> list[str]:
    return [name for test in found for name in unknowns_in(test.measure)]


def verdict(case: Case, writer: Writer, test: Test) -> Line:
    holds, contact = test.holds(case), test.contact
    released = key_of(contact) in case.released
    relation = ("≥" if test.least else "≤") if holds else "<" if test.least else ">"
    sides = [writer.in_symbols(test.measure, test.dimension)]
    if len(test.measure) > 1:
        sides.append(writer.in_numbers(test.measure, test.dimension, case.value))
    sides += [writer.amount(value, test.dimension) for value in (test.value(case), test.bound)]
    kind = "gap" if isinstance(contact, Stop) else str(contact.only)
    note = f"{kind}_{'released' if released else 'engaged'}_{'holds' if holds else 'fails'}"
    return line(
        Chain(tuple(sides), relation), note=remark(note, subject=contact.node if isinstance(contact, Stop) else contact)
    )


def trial(case: Case, writer: Writer) -> Iterator[Block]:
    """In numbers only: the steps that follow explain the method."""
    failed = [test for test in tests(case) if not test.holds(case)]
    unknowns = case.balance.unknowns
    yield remark("try", states=assumption(case.frame, case.released))
    if case.balance.system:
        yield remark("try_equilibrium")
    for equation in case.balance.system:
        yield line(
            Chain((writer.in_numbers(equation.total, dimension_in(equation)), ZERO)), lead=lead_of(case, equation)
        )
    shown = needed(case, measured(failed))[len(unknowns) :]
    if case.degree:
        yield remark("try_compatibility")
        for name in case.elongations:
            yield line(chain(Name(name), writer.row(case.hooke[name], LENGTH)))
    for one, row in zip(case.elimination.equations, case.equations[len(case.balance.system) :], strict=True):
        yield line(compatibility_in_numbers(case, one, writer), writer.equation(row, unknowns))
    yield remark("try_results")
    yield from forces(case, writer)
    yield from (result(case, writer, name) for name in shown)
    yield remark("try_test")
    yield from (verdict(case, writer, test) for test in failed)

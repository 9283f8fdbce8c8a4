"""The last step: the assumption about contact, equilibrium, and that the displacements are small."""

import math
from collections.abc import Iterator

from exgen.derivation.case import Case
from exgen.derivation.contact import tests, verdict
from exgen.derivation.motion import is_rotation
from exgen.derivation.statics import dimension_in, lead_of
from exgen.derivation.steps import Block, Chain, Line, line, remark
from exgen.derivation.writer import Writer
from exgen.expressions.evaluation import evaluate
from exgen.expressions.tree import ZERO, Expression, Name, Operation, number
from exgen.mechanics.structure import Bar
from exgen.units.dimensions import ANGLE, LENGTH
from exgen.units.quantity import Quantity, rounded

# The largest strain or turn that still counts as small.
SMALL = 0.05


def checks(case: Case, writer: Writer) -> Iterator[Block]:
    if found := tests(case):
        yield remark("test")
        yield from (verdict(case, writer, test) for test in found)
    if balances := list(_balances(case, writer)):
        yield remark("check_equilibrium")
        yield from balances
    if ratios := list(_ratios(case, writer)):
        yield remark("check_small" if all(size <= SMALL for _, size in ratios) else "check_large")
    for sides, size in ratios:
        small = size <= SMALL
        yield line(Chain((*sides, *[number(1)] * small), "≪" if small else "="))


def _balances(case: Case, writer: Writer) -> Iterator[Line]:
    for equation in case.balance.system:
        dimension = dimension_in(equation)
        total = writer.in_numbers(equation.total, dimension, case.value)
        if total == ZERO:
            continue
        rest = float(evaluate(total, {}))
        if abs(rest) <= 1e-12 * case.scales[dimension]:
            yield line(Chain((total, ZERO)), lead=lead_of(case, equation))
        else:
            yield line(
                Chain((total, Quantity.from_si(rest, writer.units[dimension], 1), ZERO), "≈"),
                lead=lead_of(case, equation),
            )


def _ratios(case: Case, writer: Writer) -> Iterator[tuple[tuple[Expression, ...], float]]:
    """The largest strain, the largest rotation, and the largest displacement of a joint beside its shortest bar."""
    spans, bars = case.frame.spans, [member for member in case.members if isinstance(member, Bar)]
    parameters = case.motion.parameters
    strains = [(f"elongation.{bar.name}", spans[bar.name]) for bar in bars]
    turning = case.frame.has_inclined_members or len({bool(s.axis[0]) for s in spans.values()}) > 1
    shifts = [
        (name, spans[bar.name])
        for name in parameters
        for bar in bars
        if turning and not is_rotation(name) and name.partition(".")[2] in bar.nodes
    ]
    shown = 0.0
    for pairs in filter(None, (strains, shifts)):
        name, span = max(pairs, key=lambda pair: round(abs(case.value(pair[0])) / pair[1].length.value, 12))
        size = abs(case.value(name))
        if size and not math.isclose(size / span.length.value, shown):
            shown = size / span.length.value
            symbolic = Operation("/", (Operation("abs", (Name(name),)), span.symbol))
            worked = Operation("/", (writer.amount(size, LENGTH), writer.arm(span.length.value)))
            yield (symbolic, worked, Quantity(rounded(shown, 2))), shown
    if rotations := [name for name in parameters if is_rotation(name) and case.value(name)]:
        name = max(rotations, key=lambda name: abs(case.value(name)))
        size = abs(case.value(name))
        yield (Operation("abs", (Name(name),)), writer.amount(size, ANGLE)), size

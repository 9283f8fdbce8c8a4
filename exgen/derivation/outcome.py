"""The step that gives the results, each from those before it."""

from collections.abc import Iterable, Iterator, Sequence

from exgen.derivation.case import Case, dimension_of
from exgen.derivation.linear import unknowns_in
from exgen.derivation.material import property_symbol
from exgen.derivation.precision import Asked
from exgen.derivation.statics import cut, dimension_in, lead_of
from exgen.derivation.steps import Block, Chain, ForceDiagram, Line, Remark, chain, line, remark
from exgen.derivation.writer import Writer
from exgen.expressions.tree import ZERO, Expression, Name, Operation, number, replaced, unsigned
from exgen.mechanics.structure import Bar
from exgen.units.dimensions import FORCE
from exgen.units.quantity import Quantity

# The groups in which results are given, by the start of their names.
_GROUPS = {
    "end_forces": ("N_",),
    "stresses": ("stress",),
    "elongations": ("elongation.",),
    "moves": ("ux.", "uy.", "rotation."),
    "reactions": ("R", "Q", "S.", "H"),
}


def needed(case: Case, wanted: Iterable[str]) -> list[str]:
    """The unknowns of the system, then these results, each after all that it follows from."""
    order = dict.fromkeys(case.balance.unknowns)

    def add(name: str) -> None:
        if name not in order:
            for earlier in () if case.is_given(name) else unknowns_in(case.formula(name)):
                add(earlier)
            order[name] = None

    for name in wanted:
        add(name)
    return list(order)


def results(
    case: Case, writer: Writer, shown: Sequence[str], asked: Sequence[Asked], diagram: ForceDiagram
) -> Iterator[Block]:
    yield remark("forces_at_load" if case.load else "forces")
    yield from forces(case, writer)
    for name in sorted(case.released & set(case.all_members)):
        yield line(chain(Name(f"N.{name}"), ZERO), note=remark("slack"))
    yield diagram
    drawn = {equation.on for equation in case.balance.system}
    for key, starts in _GROUPS.items():
        names = [name for name in shown if name.startswith(starts) and name not in case.balance.unknowns]
        if key == "elongations":
            names = [name for name in case.elongations if name in names]
        elif key == "moves":
            # How far a slack member's ends move apart follows from the displacements, not from Hooke's law.
            names += [name for name in shown if name.startswith("elongation.") and name not in case.elongations]
        if names:
            yield remark(key)
        bodies = dict.fromkeys(case.balance.deferred[name].on for name in names if name in case.balance.deferred)
        yield from (cut(body, writer) for body in bodies if body not in drawn)
        yield from (result(case, writer, name) for name in names)
    if converted := list(_conversions(case, writer, asked)):
        yield remark("converted")
        yield from converted
    if compound := [ask for ask in asked if not isinstance(ask.expression, Name)]:
        yield remark("combined")
        yield from (_combination(case, writer, ask) for ask in compound)


def forces(case: Case, writer: Writer) -> Iterator[Line]:
    """The redundant forces first: the others follow from them."""
    reduction = case.reduction
    for name in sorted(case.balance.unknowns, key=lambda name: name in reduction.basic and not case.load):
        row = reduction.solution[name] if case.load else reduction.basic.get(name, {})
        worked = _worth_showing(writer.row(row, FORCE, case.value))
        yield line(chain(Name(name), worked, _amount(case, writer, name)), note=_sense(case, name))


def result(case: Case, writer: Writer, name: str) -> Line:
    amount, dimension = _amount(case, writer, name), dimension_of(name)
    if case.is_given(name):
        return line(chain(Name(name), amount), note=remark("at_rest"))
    formula = case.formula(name)
    symbolic: Expression | None = writer.in_symbols(formula, dimension) if not name.startswith("stress") else None
    if name.startswith("stress") and isinstance(bar := case.all_members[name.partition(".")[2]], Bar):
        force = unknowns_in(formula)[0]
        symbolic = Operation("/", (Name(force), property_symbol(case, bar, "A")))
        worked: Expression | None = Operation("/", (_amount(case, writer, force), writer.given(bar.A)))
    elif name in case.hooke:
        symbolic, worked = None, _worth_showing(writer.row(case.hooke[name], dimension, case.value))
    else:
        worked = _worth_showing(writer.in_numbers(formula, dimension, case.value))
    if equation := case.balance.deferred.get(name):
        balance = Chain((writer.in_symbols(equation.total, dimension_in(equation)), ZERO))
        return line(balance, chain(Name(name), worked, amount), lead=lead_of(case, equation))
    return line(chain(Name(name), symbolic, worked, amount), note=_sense(case, name))


def _worth_showing(worked: Expression) -> Expression | None:
    """A lone number would only repeat the result."""
    return None if isinstance(unsigned(worked)[1], Quantity) else worked


def _amount(case: Case, writer: Writer, name: str) -> Quantity:
    return writer.amount(case.value(name), dimension_of(name))


def _sense(case: Case, name: str) -> Remark | None:
    if not name.startswith(("N", "stress")):
        return None
    value = case.value(name)
    return remark("tension" if value > 0 else "compression" if value < 0 else "unstressed")


def _conversions(case: Case, writer: Writer, asked: Sequence[Asked]) -> Iterator[Line]:
    """The results that were worked out in one unit and are asked for in another, as a rotation is in degrees."""
    for ask in asked:
        name = ask.expression.name if isinstance(ask.expression, Name) else ""
        if ask.key and "." in name and not name.startswith("largest."):
            found = _amount(case, writer, name)
            if found.unit != ask.unit:
                yield line(chain(ask.expression, found, Quantity.from_si(case.value(name), ask.unit, writer.digits)))


def _combination(case: Case, writer: Writer, ask: Asked) -> Line:
    def value(name: str) -> Expression:
        if name == "degree":
            return number(case.degree)
        if name.startswith("largest."):
            return writer.amount(case.value(case.load), FORCE)
        return _amount(case, writer, name) if "." in name else writer.given(Name(name))

    filled = replaced(ask.expression, value)
    return line(chain(ask.expression, filled, Quantity.from_si(ask.key, ask.unit, min(writer.digits, 6))))

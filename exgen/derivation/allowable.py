"""The step that finds the largest load."""

from collections.abc import Iterator
from dataclasses import dataclass

from exgen.derivation.case import Case
from exgen.derivation.material import property_symbol
from exgen.derivation.steps import Block, Chain, chain, line, remark
from exgen.derivation.system import CONSTANT, Row, collected, inserted
from exgen.derivation.writer import Writer
from exgen.expressions.tree import Expression, Name, negated, product
from exgen.mechanics.structure import Bar
from exgen.units.dimensions import FORCE


@dataclass(frozen=True)
class Limit:
    """The size of the force `name`, which is `growing` with the load, reaches `stress` times the area at `load`."""

    bar: Bar[Expression]
    name: str
    in_tension: bool
    growing: Row
    stress: Expression
    load: float


def limits(case: Case) -> list[Limit]:
    found = []
    for bar in (member for member in case.members if case.load and isinstance(member, Bar)):
        for kind in ("N",) if bar.q is None else ("N_start", "N_end"):
            name = f"{kind}.{bar.name}"
            row = inserted(
                {name: 1} if kind == "N" else collected(case.formula(name), case.load), case.reduction.solution
            )
            slope = row.get(case.load, 0)
            stress = bar.allowable_tension if slope > 0 else bar.allowable_compression
            if abs(slope) > 1e-9 and stress is not None:
                growing = {key: value if slope > 0 else -value for key, value in row.items()}
                capacity = case.frame.givens.value(product(stress, bar.A))
                found.append(
                    Limit(bar, name, slope > 0, growing, stress, (capacity - growing.get(CONSTANT, 0)) / abs(slope))
                )
    return found


def allowable(case: Case, writer: Writer, found: list[Limit]) -> Iterator[Block]:
    load = Name(case.load)
    yield remark("limits", load=load)
    for limit in found:
        force = Name(limit.name)
        if limit.bar.q is not None:
            yield line(chain(force, writer.in_symbols(case.formula(limit.name), FORCE)))
        area = property_symbol(case, limit.bar, "A")
        yield line(
            Chain((force if limit.in_tension else negated(force), product(limit.stress, area)), "≤"),
            Chain(
                (writer.row(limit.growing, FORCE), product(writer.given(limit.stress), writer.given(limit.bar.A))), "≤"
            ),
            Chain((load, writer.amount(limit.load, FORCE)), "≤"),
        )
    governing = min(found, key=lambda limit: limit.load)
    yield remark("governs", member=governing.bar)
    yield line(chain(Name(f"largest.{case.load}"), writer.amount(governing.load, FORCE)))

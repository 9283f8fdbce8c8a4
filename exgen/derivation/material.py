"""The step about the material: Hooke's law with heat and misfit."""

from collections.abc import Callable, Iterator
from functools import lru_cache, partial

from exgen.derivation.case import Case
from exgen.derivation.steps import Block, Member, chain, line, remark
from exgen.derivation.writer import Writer
from exgen.expressions.notation import Notation, result_symbol, symbol
from exgen.expressions.tree import Expression, Name, Operation, names_in, product, signed_sum, unsigned
from exgen.mechanics.structure import Bar
from exgen.units.dimensions import LENGTH


def material(case: Case, writer: Writer) -> Iterator[Block]:
    bars = [member for member in case.members if isinstance(member, Bar)]
    laws = [case.laws[member.name] for member in case.members]
    reasons = {
        "hooke": bool(bars),
        "spring_law": len(bars) < len(laws),
        "heat": any(law.heat for law in laws),
        "misfit": any(law.misfit for law in laws),
        "mean_force": any(bar.q is not None for bar in bars),
    }
    yield from (remark(key) for key, applies in reasons.items() if applies)
    for bar in bars:
        if (area := property_symbol(case, bar, "A")) != bar.A and names_in(bar.A):
            yield line(chain(area, bar.A, writer.filled(bar.A), writer.given(bar.A)))
    for member in case.members:
        name, length = f"elongation.{member.name}", writer.arm(case.frame.spans[member.name].length.value)
        filled = _law(case, member, length, partial(_property_value, writer, member))
        yield line(chain(Name(name), law_in_symbols(case, member.name), filled, writer.row(case.hooke[name], LENGTH)))


def _property_value(writer: Writer, member: Member, key: str) -> Expression:
    return writer.given(getattr(member, key))


def law_in_symbols(case: Case, name: str) -> Expression:
    member = case.all_members[name]
    return _law(case, member, case.frame.spans[name].symbol, lambda key: property_symbol(case, member, key))


def _law(case: Case, member: Member, length: Expression, value: Callable[[str], Expression]) -> Expression:
    force, law = Name(f"N.{member.name}"), case.laws[member.name]
    elastic = (
        (product(force, length), product(value("E"), value("A"))) if isinstance(member, Bar) else (force, value("k"))
    )
    sums: list[tuple[bool, Expression]] = [(False, Operation("/", elastic))]
    if law.heat:
        negative, change = unsigned(value("dT"))
        sums.append((negative, product(value("alpha"), change, length)))
    if law.misfit:
        sums.append(unsigned(value("misfit")))
    return signed_sum(sums)


def property_symbol(case: Case, member: Member, key: str) -> Expression:
    """The author's symbol if there is one; else E₁, A₁ and so on, unless the author uses that for something else."""
    written: Expression = getattr(member, key)
    if isinstance(written, Name) or (key != "A" and names_in(written)):
        return written
    own = Name(f"{'delta' if key == 'misfit' else key}.{member.name}")
    return written if result_symbol(own.name) in _symbols(tuple(case.frame.givens.definitions)) else own


@lru_cache(maxsize=256)
def _symbols(parameters: tuple[str, ...]) -> frozenset[Notation]:
    return frozenset(map(symbol, parameters))

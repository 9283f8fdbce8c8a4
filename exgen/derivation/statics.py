"""The steps about forces: counting the unknowns, the free bodies, equilibrium, and solving the system."""

from collections.abc import Iterator

from exgen.derivation.balance import Equilibrium, FreeBody
from exgen.derivation.case import Case
from exgen.derivation.deformation import body_name, compatibility_in_symbols, compatibility_row
from exgen.derivation.material import law_in_symbols
from exgen.derivation.steps import Block, Chain, Remark, chain, line, remark
from exgen.derivation.system import inserted
from exgen.derivation.writer import Writer
from exgen.expressions.tree import ZERO, Name, Operation, number
from exgen.mechanics.cuts import Cut, CutForce
from exgen.units.dimensions import FORCE, LENGTH, MOMENT, Dimension


def degree(case: Case) -> Iterator[Block]:
    unknowns, system = case.balance.unknowns, case.balance.system
    bodies = tuple(name_of(case, body) for body in dict.fromkeys(equation.on for equation in system))
    yield remark(
        "unknowns" if len(unknowns) != 1 else "unknown", count=str(len(unknowns)), names=tuple(map(Name, unknowns))
    )
    yield remark(("no_equation", "equation", "equations")[min(len(system), 2)], count=str(len(system)), bodies=bodies)
    yield remark("difference")
    count = Operation("-", (number(len(unknowns)), number(len(system)))) if system else None
    verdict = remark("indeterminate" if case.degree else "determinate")
    yield line(chain(Name("degree"), count, number(case.degree)), note=verdict)


def name_of(case: Case, body: FreeBody) -> Remark:
    return remark("body", name=body_name(case, body.body)) if body.body else remark("joint", name=body.pivot)


def lead_of(case: Case, equation: Equilibrium) -> Remark:
    """The free body is named where there is more than one to choose from."""
    total = Operation("sum", (Name(f"M.{equation.on.pivot}" if equation.kind == "moment" else f"F.{equation.kind}"),))
    alone = {equation.on} == {other.on for other in case.balance.system}
    return remark("sum" if alone else "sum_on", body=name_of(case, equation.on), total=Chain((total, ZERO)))


def dimension_in(equation: Equilibrium) -> Dimension:
    return MOMENT if equation.kind == "moment" else FORCE


def cut(body: FreeBody, writer: Writer) -> Cut:
    forces = (
        CutForce(
            writer.in_symbols(pull.size, FORCE), pull.node, complex(*(f.value for f in pull.direction)), pull.member
        )
        for pull in body.pulls
    )
    return Cut(body.body, body.pivot, body.nodes, tuple(line.name for line in body.line_loads), tuple(forces))


def equilibrium(case: Case, writer: Writer) -> Iterator[Block]:
    system = case.balance.system
    yield remark("cut_free" if system else "no_equilibrium")
    if any(equation.kind == "moment" for equation in system):
        yield remark("moments")
    if any(equation.on.line_loads for equation in system):
        yield remark("resultants")
    if any(len(pull.size) > 1 for equation in system for pull in equation.on.pulls):
        yield remark("axial_load")
    yield from (cut(body, writer) for body in dict.fromkeys(equation.on for equation in system))
    for equation in system:
        sums = (write(equation.total, dimension_in(equation)) for write in (writer.in_symbols, writer.in_numbers))
        yield line(*(Chain((total, ZERO)) for total in sums), lead=lead_of(case, equation))


def system(case: Case, writer: Writer) -> Iterator[Block]:
    unknowns, reduction = case.balance.unknowns, case.reduction
    if case.degree:
        yield remark("into_compatibility")
    for one in case.elimination.equations:
        symbolic = compatibility_in_symbols(one, writer, lambda name: law_in_symbols(case, name.partition(".")[2]))
        yield line(symbolic, writer.equation(inserted(compatibility_row(case, one), case.hooke), unknowns, LENGTH))
    yield remark("system" if case.degree and case.balance.system else "system_alone" if unknowns else "no_system")
    for tag, row in enumerate(case.equations, start=1):
        yield line(writer.equation(row, unknowns), tag=tag)
    redundants = [name for name in unknowns if name not in reduction.basic]
    if redundants and reduction.basic:
        tags = [f"({tag})" for tag in range(1, len(unknowns) + 1)]
        yield remark("redundants", tags=tuple(tags[: -case.degree]), names=tuple(map(Name, redundants)))
        yield from (
            line(chain(Name(n), writer.row(reduction.basic[n], FORCE))) for n in unknowns if n not in redundants
        )
        yield remark("reduced", tags=tuple(tags[-case.degree :]))
        for row in reduction.reduced:
            sign = 1 if next(row[name] for name in redundants if name in row) > 0 else -1
            ordered = {name: sign * row[name] for name in (*redundants, *row) if name in row}
            yield line(writer.equation(ordered, redundants))
    if case.load:
        yield remark("in_terms_of_load", load=Name(case.load))
        yield from (line(chain(Name(name), writer.row(row, FORCE))) for name, row in reduction.solution.items())

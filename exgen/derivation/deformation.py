"""The steps about geometry: lengths, displacements, elongations and compatibility."""

from collections.abc import Callable, Iterator

from exgen.derivation.case import Case, dimension_of
from exgen.derivation.compatibility import Compatibility, Triangle
from exgen.derivation.forms import cleared, shape
from exgen.derivation.frame import Span
from exgen.derivation.linear import MINUS_ONE, ONE, Factor, Linear, unknowns_in, weighted
from exgen.derivation.motion import Condition, is_rotation
from exgen.derivation.steps import Block, Chain, Line, Sketch, chain, line, remark
from exgen.derivation.system import CONSTANT, Row, collected, tidied
from exgen.derivation.writer import Term, Writer
from exgen.expressions.tree import Expression, Name, Operation, names_in, number, signed_sum
from exgen.units.dimensions import ANGLE, LENGTH
from exgen.units.quantity import Quantity


def displacements(case: Case, writer: Writer, sketch: Sketch) -> Iterator[Block]:
    parameters, pivots = case.motion.parameters, case.assembly.pivots
    inclined = case.frame.has_inclined_members
    yield remark("parameters" if parameters else "no_parameters", names=tuple(map(Name, parameters)))
    for name in filter(is_rotation, case.motion.moves):
        if case.motion.moves[name]:
            body = name.partition(".")[2]
            yield remark("turns", body=body_name(case, body), pivot=pivots[body], rotation=Name(name))
    if case.held and (pivots or inclined):
        yield remark("held")
    yield sketch
    if lengths := [*_derived_parameters(case, writer), *_lengths(case, writer)]:
        yield remark("lengths")
        yield from lengths
    yield from (_condition(condition, writer) for condition in case.motion.conditions)
    yield remark("projection" if inclined else "along_axis")
    for name, linear in case.elongations.items():
        yield line(chain(Name(name), writer.in_symbols(linear, LENGTH), writer.in_numbers(linear, LENGTH)))


def body_name(case: Case, name: str) -> str:
    return "–".join(next(body.nodes for body in case.frame.structure.bodies if body.name == name))


def _derived_parameters(case: Case, writer: Writer) -> Iterator[Line]:
    for name in case.frame.parameters:
        if not isinstance(definition := case.frame.givens.definitions[name], Quantity):
            yield line(chain(Name(name), definition, writer.filled(definition), writer.given(Name(name))))


def _lengths(case: Case, writer: Writer) -> Iterator[Line]:
    bars = {bar.name for bar in case.frame.structure.bars}
    for name, span in case.frame.spans.items():
        if span.symbol.name == f"length.{name}" and (name in bars or span.is_inclined):
            formula = _length_formula(case, span, writer)
            filled = None if isinstance(formula, Name) else writer.filled(formula)
            alike = (Name(f"length.{other}") for other, twin in case.frame.spans.items() if twin.symbol == span.symbol)
            yield line(chain(*alike, formula, filled, writer.arm(span.length.value)))


def _length_formula(case: Case, span: Span, writer: Writer) -> Expression:
    if not span.is_inclined:
        return writer.length(span.length)
    if span.angle:
        options = (writer.length(offset / cosine) for offset, cosine in zip(span.offset, span.axis, strict=True))
        return min(options, key=lambda option: len(case.frame.givens.needed_for(option)) + len(names_in(option)))
    legs = (writer.length(offset if offset.value > 0 else -offset) for offset in span.offset)
    return Operation("sqrt", (Operation("+", tuple(Operation("^", (leg, number(2))) for leg in legs)),))


def _condition(condition: Condition, writer: Writer) -> Line:
    restraint, dimension = condition.restraint, dimension_of(condition.name)
    # A stop pushes one way, and is approached the other.
    sign = MINUS_ONE if restraint.kind == "stop" else ONE
    stated = Chain(tuple(writer.in_symbols(weighted((sign, s)), LENGTH) for s in (condition.travel, restraint.shift)))
    outcome = (write(condition.outcome, dimension) for write in (writer.in_symbols, writer.in_numbers))
    plain = len(condition.travel) == 1 and condition.travel[condition.name].is_unit and dimension == LENGTH
    kind = "settles" if restraint.kind == "support" and restraint.shift else restraint.kind
    return line(
        None if plain else stated, chain(Name(condition.name), *outcome), lead=remark(kind, node=restraint.node)
    )


def compatibility(case: Case, writer: Writer) -> Iterator[Block]:
    equations = case.elimination.equations
    if not equations:
        yield remark("no_compatibility")
    elif all(one.triangles for one in equations):
        yield remark("similar_triangles")
    elif not case.frame.has_inclined_members and all(map(_is_a_sum, equations)):
        yield remark("sum_of_elongations")
    else:
        yield remark("eliminate")
    for one in equations:
        symbolic = compatibility_in_symbols(one, writer, Name)
        if one.triangles:
            symbolic = Chain(_ratios(one.triangles, writer))
        yield line(symbolic, compatibility_in_numbers(case, one, writer))


def _is_a_sum(one: Compatibility) -> bool:
    return len(unknowns_in(one.equation)) > 1 and all(factor.is_unit for factor in one.equation.values())


def _ratios(triangles: tuple[Triangle, Triangle], writer: Writer) -> tuple[Expression, ...]:
    ratios = []
    for linear, arm in triangles:
        terms = sorted(writer.symbol_terms(linear, LENGTH), key=lambda term: term[0])
        if terms[0][0]:
            terms, arm = [(False, term) for _, term in terms], -arm
        ratios.append(writer.scaled(ONE / arm, signed_sum(terms), LENGTH, ANGLE, over=True))
    return tuple(signed_sum([(negative != ratios[0][0], ratio)]) for negative, ratio in ratios)


def compatibility_in_symbols(
    one: Compatibility, writer: Writer, elongation: Callable[[str], Expression]
) -> Chain | None:
    """None if its coefficients are better given as numbers."""
    if any(factor.form is None for factor in one.equation.values()):
        return None
    forms = cleared(tuple(factor.form for factor in one.equation.values()))
    shapes = [shape(form) for form in forms or ()]
    if not forms or not all(shapes):
        return None
    sign = -1 if shapes[0] and shapes[0].negative else 1
    linear: Linear = {key: Factor(1, sign * form) for key, form in zip(one.equation, forms, strict=True)}
    left = [writer.scaled(linear[name], elongation(name), LENGTH, LENGTH) for name in unknowns_in(linear)]
    right = writer.symbol_terms({key: -f for key, f in linear.items() if not isinstance(key, str)}, LENGTH)
    return _balanced(left, right, all(factor.is_unit for factor in one.equation.values()))


def compatibility_row(case: Case, one: Compatibility) -> Row:
    return tidied(collected(one.equation, CONSTANT), list(case.elongations))


def compatibility_in_numbers(case: Case, one: Compatibility, writer: Writer) -> Chain:
    left, right = writer.sides(compatibility_row(case, one), list(case.elongations), LENGTH)
    return _balanced(left, right, all(factor.is_unit for factor in one.equation.values()))


def _balanced(left: list[Term], right: list[Term], is_sum: bool) -> Chain:
    """With nothing on the right, one term moves there if that makes a proportion or leaves no minus sign."""
    negatives = [term for term in left if term[0]]
    if not right and len(left) > 1 and (len(negatives) == 1 or (len(left) == 2 and not is_sum)):
        moved = negatives[0] if negatives else left[1]
        left, right = [term for term in left if term is not moved], [(not moved[0], moved[1])]
    return Chain((signed_sum(left), signed_sum(right)))

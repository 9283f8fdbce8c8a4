"""Checks of single variants: against the exact solver, against [expect], and for givens that never reach the sheet."""

from collections.abc import Iterator
from dataclasses import replace
from decimal import Decimal

import numpy as np

from exgen.documents.question import Question
from exgen.errors import ExgenError, located, suggest
from exgen.expressions.evaluation import evaluate
from exgen.expressions.givens import Givens
from exgen.expressions.kinds import expect
from exgen.expressions.notation import symbol
from exgen.expressions.parser import parse
from exgen.problems.asks import result_kinds
from exgen.problems.batch import Batch
from exgen.problems.template import Template
from exgen.prose.formulas import quantity_latex
from exgen.units.quantity import Quantity

EXACT_AGREEMENT = 1e-8
# Published answers are often rounded along the way, so they may be off by more than their last digit.
PUBLISHED_AGREEMENT = 0.003


def exact_deviation(batch: Batch, givens: Givens) -> float:
    from exgen.problems.formulas import ExactVariant, in_time

    with in_time(15):
        return ExactVariant(batch, givens, symbolic=False).deviation()


def unmet_expectations(template: Template, batch: Batch) -> Iterator[str]:
    kinds = result_kinds(batch.layout.structure, template.parameters.unknown)
    for name, written in template.file.expect.items():
        with located(file=template.origin, place=f"[expect] {name}"):
            if name not in kinds:
                raise ExgenError(f'"{name}" is not a result of this structure', suggest(name, kinds))
            expected = parse(written, template.parameters.kinds)
            expect(expected, kinds[name], template.parameters.kinds)
        wanted, found = float((evaluate(expected, batch.values) + np.zeros(1))[0]), float(batch.named[name][0])
        slack = 1e-9 * max(abs(wanted), abs(found))
        shown = f"{found:.6g} in SI units"
        if isinstance(expected, Quantity):
            last_digit = 10.0 ** int(expected.number.as_tuple().exponent) * expected.unit.factor
            slack += max(last_digit / 2, PUBLISHED_AGREEMENT * abs(wanted))
            shown = str(Quantity.from_si(found, expected.unit, 6))
        if not abs(found - wanted) <= slack:
            yield f"{name} is expected to be {written}, but is {shown}"


def influential(batch: Batch, givens: Givens) -> dict[str, Quantity]:
    """The givens of which a slight change moves an answer."""
    found = {}
    for name, value in givens.definitions.items():
        if isinstance(value, Quantity) and name not in givens.unknown:
            nudged = replace(
                givens, definitions={**givens.definitions, name: Quantity(value.number * Decimal("1.0001"), value.unit)}
            )
            answers = Batch.single(batch.parameters, batch.layout, nudged).altered(lambda structure: structure).answers
            if not np.allclose(answers, batch.answers, rtol=1e-8, atol=0):
                found[name] = value
    return found


def unseen(question: Question, givens: dict[str, Quantity], decimal_mark: str) -> list[str]:
    """Those whose value is neither in the statement nor, with its symbol, in the data."""
    data = " ".join(prose.plain() for prose in (*question.givens, question.members))
    statement = question.statement.plain()
    return [
        name
        for name, value in givens.items()
        if f"{''.join(span.text for span in symbol(name))} = {value.pretty(decimal_mark)}" not in data
        and value.pretty(decimal_mark) not in statement
        and quantity_latex(value, decimal_mark) not in statement
    ]

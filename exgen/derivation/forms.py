"""Lengths and direction cosines in the author's symbols.

SymPy does the algebra. Every function remembers its results, so that it works once for a template and not for each
variant; and it is not even loaded for a structure of plain numbers.
"""

import operator
from dataclasses import dataclass
from fractions import Fraction
from functools import lru_cache, reduce
from typing import Any

from exgen.expressions.naming import like_terms
from exgen.expressions.notation import as_text, notation
from exgen.expressions.tree import Expression, Operation, names_in, number, product, signed_sum
from exgen.units.quantity import Quantity
from exgen.units.vocabulary import Unit

# A whole number, a fraction or a SymPy expression.
Form = Any
# A coefficient with more operations than this says less than its value does.
_LONGEST = 12
_MOST_SYMBOLS = 10
_REMEMBERED = 1 << 14
_ATOMS: dict[Form, Expression] = {}


@dataclass(frozen=True)
class Shape:
    """A coefficient, factored: ± times · above · trig / below."""

    negative: bool
    times: int
    above: tuple[Expression, ...]
    trig: tuple[Expression, ...]
    below: tuple[Expression, ...]


@lru_cache(maxsize=_REMEMBERED)
def atom(expression: Expression) -> Form:
    """An expression that the algebra does not look into."""
    import sympy

    symbol = sympy.Symbol(f"{as_text(notation(expression)).lower()} {expression!r}")
    _ATOMS[symbol] = expression
    return symbol


@lru_cache(maxsize=_REMEMBERED)
def difference(larger: Expression, smaller: Expression, unit: Unit) -> Form:
    total: Form = 0
    for term, factor in like_terms(larger, smaller).items():
        if term is not None:
            total += Fraction(factor).limit_denominator(10**6) * atom(term)
        elif abs(factor) > 1e-12:
            total += (1 if factor > 0 else -1) * atom(Quantity.from_si(abs(factor), unit, 7))
    return total


@lru_cache(maxsize=_REMEMBERED, typed=True)
def combined(sign: str, left: Form, right: Form) -> Form:
    if sign == "/":
        return Fraction(left, right) if isinstance(left, int) and isinstance(right, int) else left / right
    return left + right if sign == "+" else left * right


@lru_cache(maxsize=_REMEMBERED)
def cleared(forms: tuple[Form, ...]) -> tuple[Form, ...] | None:
    """The coefficients of an equation without denominators or a common factor, if that is within reach."""
    if all(isinstance(form, int) for form in forms):
        return forms
    if _is_unwieldy(*forms):
        return None
    import sympy

    fractions = [sympy.fraction(sympy.cancel(form)) for form in forms]
    common = reduce(sympy.lcm, (below for _, below in fractions))
    whole = [sympy.cancel(above * common / below) for above, below in fractions]
    return tuple(sympy.cancel(form / reduce(sympy.gcd, whole)) for form in whole)


@lru_cache(maxsize=_REMEMBERED)
def shape(form: Form) -> Shape | None:
    """None for a coefficient that is better given as a number."""
    factors: list[tuple[Form, int]] = []
    if not isinstance(form, int | Fraction):
        import sympy

        if form.free_symbols and not any(names_in(_ATOMS[s]) or _is_trig(_ATOMS[s]) for s in form.free_symbols):
            return None
        if _is_unwieldy(form):
            return None
        form, rest = sympy.factor_terms(sympy.factor(form)).as_coeff_mul()
        if sum(map(sympy.count_ops, rest)) + len(rest) > _LONGEST:
            return None
        for base, power in sorted((factor.as_base_exp() for factor in rest), key=lambda pair: _order(pair[0])):
            if base.is_Add and all(term.could_extract_minus_sign() for term in base.args):
                base, form = -base, form * (-1) ** power
            factors.append((base, int(power)))
    ratio = Fraction(int(form.numerator), int(form.denominator))
    if not ratio:
        return None
    above = [_power(base, power) for base, power in factors if power > 0]
    below = [number(ratio.denominator)] * (ratio.denominator != 1)
    return Shape(
        negative=ratio < 0,
        times=abs(ratio.numerator),
        above=tuple(factor for factor in above if not _is_trig(factor)),
        trig=tuple(filter(_is_trig, above)),
        below=(*below, *(_power(base, -power) for base, power in factors if power < 0)),
    )


def _is_unwieldy(*forms: Form) -> bool:
    """Multiplying out takes a time that grows without bound with the number of symbols and operations."""
    import sympy

    whole = sympy.Tuple(*forms)
    return len(whole.free_symbols) > _MOST_SYMBOLS or max(map(sympy.count_ops, whole)) > 4 * _LONGEST


def _is_trig(expression: Expression) -> bool:
    if isinstance(expression, Operation) and expression.operator == "^":
        return _is_trig(expression.operands[0])
    return isinstance(expression, Operation) and expression.operator in ("sin", "cos")


def _order(base: Form) -> tuple[bool, bool, bool, str]:
    """Numbers with units, then symbols by their letters, then brackets, then sines and cosines."""
    expression = _ATOMS.get(base)
    return bool(expression and _is_trig(expression)), base.is_Add, not isinstance(expression, Quantity), str(base)


def _power(base: Form, power: int) -> Expression:
    expression = _sum(base) if base.is_Add else _ATOMS[base]
    return expression if power == 1 else Operation("^", (expression, number(power)))


def _sum(polynomial: Form) -> Expression:
    terms = []
    for term in polynomial.args:
        times, rest = term.as_coeff_mul()
        pairs = sorted((factor.as_base_exp() for factor in rest), key=lambda pair: _order(pair[0]))
        factors = [number(abs(int(times)))] * (abs(times) != 1 or not pairs) + [_power(b, int(p)) for b, p in pairs]
        rank = (bool(times < 0), not names_in(*factors), [str(base) for base, _ in pairs])
        terms.append((rank, bool(times < 0), product(*factors)))
    return signed_sum((negative, term) for _, negative, term in sorted(terms, key=operator.itemgetter(0)))

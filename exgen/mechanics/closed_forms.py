"""Bringing exact results into the short form that a textbook would print."""

import math
from collections.abc import Callable, Iterator
from typing import Any

import sympy
from sympy.polys.rings import sring
from sympy.simplify.fu import TR2i

Expr = Any

# Multiplying out and factoring take long beyond these numbers of terms.
_MOST_EXPANDED, _MOST_FACTORED = 200, 24


def root(square: Expr, sample: Callable[[Expr], float]) -> Expr:
    """The positive square root. A factor that comes out of it takes the sign that it has in the sample."""
    forms = [sympy.factor(form) for form in _by_pythagoras(square)]
    roots = []
    for form in forms:
        outside, inside = sympy.S.One, sympy.S.One
        for factor in sympy.Mul.make_args(form):
            base, power = factor.as_base_exp()
            if power.is_Integer and power % 2 == 0:
                outside *= base ** (power / 2)
            else:
                inside *= factor
        roots.append((outside if sample(outside) > 0 else -outside) * sympy.sqrt(inside))
    return min(
        roots, key=lambda form: (sum(not p.exp.is_Integer for p in form.atoms(sympy.Pow)), sympy.count_ops(form))
    )


def tidy(numerator: Expr, denominator: Expr) -> Expr:
    """The shortest form found. One that is too large to multiply out is only put over a common denominator."""
    if numerator == 0:
        return sympy.S.Zero
    forms = [sympy.together(numerator) / sympy.together(denominator)]
    above, below = sympy.fraction(forms[0])
    if _terms(above) + _terms(below) <= _MOST_EXPANDED:
        forms += [
            _cancelled(*pair) for pair in dict.fromkeys(zip(_by_pythagoras(above), _by_pythagoras(below), strict=True))
        ]
    return min(map(_with_short_trigonometry, forms), key=lambda form: len(str(form)))


def _by_pythagoras(expression: Expr) -> Iterator[Expr]:
    """As it is, then with no squared cosine, then with no squared sine."""
    yield expression
    for old, new in ((sympy.cos, sympy.sin), (sympy.sin, sympy.cos)):
        yield (
            sympy.expand(expression).replace(
                lambda part, old=old: (
                    part.is_Pow and isinstance(part.base, old) and part.exp.is_Integer and abs(part.exp) > 1
                ),
                lambda part, new=new: (
                    part.base ** (part.exp % 2) * (1 - new(part.base.args[0]) ** 2) ** (part.exp // 2)
                ),
            )
            if expression.has(sympy.sin, sympy.cos)
            else expression
        )


def _cancelled(above: Expr, below: Expr) -> Expr:
    above, below = sympy.fraction(sympy.together(above / below))
    _, (top, bottom) = sring([above, below], domain=sympy.QQ)
    if len(top) + len(bottom) > _MOST_FACTORED:
        return sympy.factor_terms(top.as_expr()) / sympy.factor_terms(bottom.as_expr())
    return sympy.factor(top.as_expr()) / sympy.factor(bottom.as_expr())


def _with_short_trigonometry(expression: Expr) -> Expr:
    def shortest(factor: Expr) -> Expr:
        if not factor.has(sympy.sin, sympy.cos) or sympy.count_ops(factor) > 20:
            return factor
        return min(factor, *map(sympy.expand, _by_pythagoras(factor)), key=sympy.count_ops)

    return TR2i(sympy.Mul(*map(shortest, sympy.Mul.make_args(expression))))


def _terms(expression: Expr) -> int:
    """At most how many terms multiplying out would give."""
    if expression.is_Add:
        return sum(map(_terms, expression.args))
    if expression.is_Mul:
        return math.prod(map(_terms, expression.args))
    if expression.is_Pow and expression.exp.is_Rational and expression.exp > 1:
        return math.comb(_terms(expression.base) + int(expression.exp) - 1, int(expression.exp))
    return 1

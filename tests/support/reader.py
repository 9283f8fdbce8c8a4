"""Reads a derivation as a student would: from its printed digits. It shares no arithmetic with exgen."""

import math
from dataclasses import replace
from itertools import pairwise

import numpy as np

from exgen.derivation.steps import Line
from exgen.expressions.tree import Name, Operation, names_in
from exgen.units.quantity import Quantity
from tests.support.structures import solved

FUNCTIONS = {
    "+": lambda a, b: a + b,
    "-": lambda a, b: a - b,
    "*": lambda a, b: a * b,
    "/": lambda a, b: a / b,
    "^": lambda a, b: a**b,
    "neg": lambda a: -a,
    "abs": abs,
    "min": min,
    "max": max,
    **{name: getattr(math, name) for name in ("sqrt", "sin", "cos", "tan", "asin", "acos", "atan", "atan2", "hypot")},
}
PROPERTIES = {"E": "E", "A": "A", "k": "k", "alpha": "alpha", "dT": "dT", "delta": "misfit"}


def read(expression, values, rounding=0.0, doubts=None):
    """The value, and how far off it may be if every printed number is off by the share `rounding`."""
    if isinstance(expression, Quantity):
        return expression.si, abs(expression.si) * rounding
    if isinstance(expression, Name):
        name = expression.name
        return (math.pi, 0) if name == "pi" else (values[name], (doubts or {}).get(name, 0))
    operands, errors = zip(*(read(operand, values, rounding, doubts) for operand in expression.operands), strict=True)
    function = FUNCTIONS[expression.operator]
    exact, error = function(*operands), 0
    for index, off in enumerate(errors[:1] if expression.operator == "^" else errors):
        error += abs(function(*operands[:index], operands[index] + off, *operands[index + 1 :]) - exact)
    return exact, error


def value(expression, values):
    return read(expression, values)[0]


def lines(section):
    return [block for block in (section.blocks if section else ()) if isinstance(block, Line)]


def section(derivation, key):
    return next((one for one in derivation.sections if one.key == key), None)


def truth(structure, givens, released=None):
    """What every symbol stands for, by the numeric solver; with `released`, for that state of the contacts.

    The second result is the noise that each may hold, or None if nothing determines it.
    """
    numbers = structure.map(givens.value)
    solution, results = solved(numbers if released is None else forced(numbers, released))
    points = {node.name: complex(node.x, node.y) for node in numbers.nodes}
    values = {**givens.values, **results, "degree": int(solution.degree[0])}
    for member in numbers.members:
        start, end = member.nodes
        values[f"length.{member.name}"] = length = abs(points[end] - points[start])
        shift = complex(*(results[f"u{axis}.{end}"] - results[f"u{axis}.{start}"] for axis in "xy"))
        values.setdefault(f"elongation.{member.name}", (shift * length / (points[end] - points[start])).real)
        values.setdefault(f"N.{member.name}", 0)
        values |= {f"{letter}.{member.name}": getattr(member, key, None) for letter, key in PROPERTIES.items()}
    for line in numbers.line_loads:
        values["length." + "–".join(line.nodes)] = abs(points[line.nodes[1]] - points[line.nodes[0]])
    values |= {f"largest.{name}": givens.values[name] for name in givens.unknown}
    return values, bool(solution.undetermined.any())


def forced(structure, released):
    """Without the released contacts, and with the other one-way members made ordinary. All stops must be released."""
    assert {f"S.{stop.name}" for stop in structure.stops} <= released
    bars, springs = (
        tuple(replace(member, only=None) for member in members if member.name not in released)
        for members in (structure.bars, structure.springs)
    )
    return replace(structure, bars=bars, springs=springs, stops=())


def stated(one):
    """The symbols that a section gives a number for."""
    chains = (chain for line in lines(one) for chain in line.chains if chain.relation == "=")
    return {
        chain.sides[0].name: chain.sides[-1].si
        for chain in chains
        if isinstance(chain.sides[0], Name) and isinstance(chain.sides[-1], Quantity) and len(chain.sides) > 1
    }


def check_equations(derivation, structure, givens):
    """Every printed equation holds. Returns how many were checked."""
    values, _ = truth(structure, givens)
    count = 0
    for one in derivation.sections:
        own, loose = truth(structure, givens, one.released) if one.key == "trial" else (values, False)
        rounding = 5.01 * 10.0**-one.digits
        # The solver has no hinge or stop forces, and a trial's free motions are anybody's choice.
        printed = stated(one if one.key == "trial" else section(derivation, "results"))
        extra = {name: x for name, x in printed.items() if name not in own or (loose and name[0] in "uer")}
        own = own | extra
        doubts = {name: abs(x) * rounding for name, x in extra.items()}
        for kinds in ("NRHQS", "ue", "r"):
            names = [name for name in own if "." in name and name[0] in kinds]
            noise = 1e-8 * max((abs(own[name]) for name in names), default=0)
            doubts |= {name: doubts.get(name, 0) + noise + (1e-12 if kinds == "r" else 0) for name in names}
        for chain in (chain for line in lines(one) for chain in line.chains):
            count += _check_chain(chain, own, rounding, doubts, one.key)
    return count


def _check_chain(chain, values, rounding, doubts, key):
    sides = [read(side, values, rounding, doubts) for side in chain.sides]
    relations = ["="] * (len(sides) - 2) + [chain.relation]
    for index, (((left, left_off), (right, right_off)), relation) in enumerate(
        zip(pairwise(sides), relations, strict=True)
    ):
        slack = 1.01 * (left_off + right_off) + 1e-12 * abs(left)
        if key == "checks" and isinstance(chain.sides[index + 1], Quantity) and chain.relation in "≪≈=":
            # Residuals are printed with one digit, and strains with two.
            slack += {"≈": 0.5}.get(chain.relation, 0.05) * abs(right)
        holds = {
            "=": abs(left - right) <= slack,
            "≈": abs(left) <= 1.5 * sides[0][1],
            "≪": left <= 0.05 * right,
            "≤": left <= right + slack,
            "≥": left >= right - slack,
            "<": left < right + slack,
            ">": left > right - slack,
        }
        assert holds[relation], (key, chain, left, right, slack)
    return len(sides) - 1


def _affine(chain, names, values):
    """The chain's first side less its last, as a constant and a coefficient for each name."""

    def miss(**ones):
        trial = values | dict.fromkeys(names, 0.0) | ones
        return value(chain.sides[0], trial) - value(chain.sides[-1], trial)

    return miss(), [(miss(**{name: 1e6}) - miss()) / 1e6 for name in names]


def follow(derivation, structure, givens):
    """Solve the printed system, and carry those numbers through the printed formulas. The key is never used."""
    values = {
        name: x for name, x in truth(structure, givens)[0].items() if name.split(".")[0] in (*PROPERTIES, "length")
    }
    values |= {name: x for name, x in givens.values.items() if name not in givens.unknown}
    for key in ("degree", "displacements", "material"):
        values |= stated(section(derivation, key))
    system = [line.chains[0] for line in lines(section(derivation, "system")) if line.tag]
    unknowns = [name for name in names_in(*(side for chain in system for side in chain.sides)) if "." in name]
    assert len(unknowns) == len(system)

    def forces(load):
        rows = [_affine(chain, unknowns, values | dict.fromkeys(givens.unknown, load)) for chain in system]
        found = np.linalg.solve([row for _, row in rows], [-constant for constant, _ in rows]) if rows else []
        return dict(zip(unknowns, found, strict=True))

    for load in givens.unknown:
        limits = [line.chains[1] for line in lines(section(derivation, "allowable")) if len(line.chains) == 3]
        values[load] = values[f"largest.{load}"] = min(
            -c / row[0] for c, row in (_affine(x, [load], values) for x in limits)
        )
    values |= forces(next((values[load] for load in givens.unknown), 0))
    hooke = {line.chains[0].sides[0]: line.chains[0].sides[-1] for line in lines(section(derivation, "material"))}
    for line in lines(section(derivation, "results")):
        name = line.chains[-1].sides[0]
        if not isinstance(name, Name) or name.name in unknowns:
            continue
        if line.lead:
            constant, (slope,) = _affine(line.chains[0], [name.name], values)
            values[name.name] = -constant / slope
        else:
            values[name.name] = value(hooke.get(name, line.chains[0].sides[1]), values)
    return values


def untidy(expression):
    """Whether it has a zero term, a factor of one or two signs in a row."""
    if not isinstance(expression, Operation):
        return False
    operator, operands = expression.operator, expression.operands
    numbers = [operand for operand in operands if isinstance(operand, Quantity)]
    last = operands[-1]
    while isinstance(last, Operation) and last.operator == "/":
        last = last.operands[0]
    signed = getattr(last, "operator", "") == "neg" or (isinstance(last, Quantity) and last.number < 0)
    return (
        (operator in ("+", "-", "*", "neg") and any(not number.number for number in numbers))
        or (operator == "*" and any(number.number == 1 and not number.unit.text for number in numbers))
        or (operator in ("+", "-", "neg") and signed)
        or any(map(untidy, operands))
    )

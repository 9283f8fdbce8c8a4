"""A derivation's sentences and equations as prose."""

import re
from collections.abc import Iterable, Iterator, Sequence
from functools import cache, lru_cache

from exgen.derivation.steps import Chain, Field, Line, Remark
from exgen.documents.description import member_name
from exgen.documents.words import pattern, say
from exgen.mechanics.structure import Bar, Spring
from exgen.prose.maths import Math, row, spoken
from exgen.prose.tree import Prose, from_math, phrase
from exgen.prose.typesetting import typeset

# Equations of up to this many characters share a line, as long as that has room.
_SHORT, _LINE = 44, 84
_APART, _FOLLOWS = (
    Prose("text", "\N{EM SPACE}\N{EM SPACE} "),
    Prose("text", " \N{EN SPACE}⇒\N{NO-BREAK SPACE}\N{NO-BREAK SPACE}"),
)
_SPACE = Prose("text", " ")


@cache
def _pieces(key: str) -> tuple[Prose | str, ...]:
    """The sentence's text and formulas, and the names of its fields."""
    pieces: list[Prose | str] = []
    for formula, field, text in re.findall(r"\$(.+?)\$|\{(\w+)\}|([^${]+)", pattern(f"working.{key}")):
        pieces.append(field or (Prose("math", formula.format()) if formula else Prose("text", text)))
    return tuple(pieces)


def _field(value: Field, mark: str) -> Iterator[Prose]:
    if isinstance(value, str):
        yield Prose("text", value)
    elif isinstance(value, Remark):
        for piece in _pieces(value.key):
            yield from _field(value.fields[piece], mark) if isinstance(piece, str) else (piece,)
    elif isinstance(value, tuple):
        for index, item in enumerate(value):
            if index:
                yield Prose("text", say("solution.and" if index == len(value) - 1 else "solution.comma"))
            yield from _field(item, mark)
    elif isinstance(value, Chain):
        yield from map(_formula, _sides(value, mark))
    elif isinstance(value, Bar | Spring):
        yield Prose("text", member_name(value))
    else:
        yield _formula(typeset(value, mark))


def _sentence(remark: Remark, mark: str) -> list[Prose]:
    first, *rest = _field(remark, mark)
    return [Prose("text", first.text[0].upper() + first.text[1:]) if first.kind == "text" else first, *rest]


def sentences(remarks: Sequence[Remark], mark: str) -> Prose:
    return Prose("p", children=tuple(piece for one in remarks for piece in (_SPACE, *_sentence(one, mark)))[1:])


_formula = lru_cache(maxsize=4096)(from_math)


def _sides(chain: Chain, mark: str) -> list[Math]:
    """The first two sides together, then each other one with its sign, so that a line may break before it."""
    first, *rest = (typeset(side, mark) for side in chain.sides)
    signs = ["="] * (len(rest) - 1) + [chain.relation]
    sides = [row(("o", sign), side) for sign, side in zip(signs, rest, strict=False)]
    return [row(first, *sides[0][1:]), *sides[1:]] if sides else [first]


def _line(line: Line, mark: str) -> tuple[list[Prose], int]:
    """Its pieces, and about how many characters wide they are."""
    pieces = [*_sentence(line.lead, mark), Prose("text", "\N{EM SPACE}")] if line.lead else []
    if line.tag:
        pieces.append(Prose("text", f"({line.tag})\N{EM SPACE}"))
    for number, chain in enumerate(line.chains):
        sides = [_formula(side) for side in _sides(chain, mark)]
        pieces += [*[_FOLLOWS] * (number > 0), *[piece for side in sides for piece in (_SPACE, side)][1:]]
    if line.note:
        pieces += [Prose("text", "\N{EN SPACE} ("), *_field(line.note, mark), Prose("text", ")")]
    width = sum(len(spoken(piece.tree) if piece.tree else piece.text) for piece in pieces)
    return pieces, _LINE if line.lead or line.tag or width > _SHORT else width + 4


def equations(lines: Iterable[Line], mark: str) -> Iterator[Prose]:
    pending: list[Prose] = []
    used = 0
    for pieces, width in (_line(line, mark) for line in lines):
        if pending and used + width > _LINE:
            yield Prose("equation", children=tuple(pending))
            pending, used = [], 0
        pending += [*[_APART] * bool(pending), phrase(*pieces)]
        used += width
    if pending:
        yield Prose("equation", children=tuple(pending))

"""The data of a problem: its table of members, and the values of the other symbols that the student meets."""

from collections.abc import Iterable

from exgen.documents.words import say
from exgen.expressions.givens import Givens
from exgen.expressions.notation import notation
from exgen.expressions.tree import Expression, Name, names_in, negated
from exgen.mechanics.structure import Bar, Spring, Structure
from exgen.prose.tree import Prose, from_notation, phrase, table
from exgen.units.quantity import Quantity

_PROPERTIES = ("E", "A", "k", "alpha", "dT", "misfit", "q", "allowable", "allowable_tension", "allowable_compression")
_SIGNED = ("dT", "misfit", "q")
_NONE = phrase("–")


class DataWriter:
    """Keeps track of the symbols used and of those whose values stand in the table, so that each is given once."""

    def __init__(self, givens: Givens, decimal_mark: str) -> None:
        self._givens = givens
        self._mark = decimal_mark
        self._used: list[str] = []
        self._stated: set[str] = set()

    def members(self, structure: Structure[Expression]) -> Prose:
        """Members that are alike share a row."""
        cells = {member.name: self._cells(member) for member in structure.members}
        keys = [key for key in ("material", *_PROPERTIES, "only") if any(key in row for row in cells.values())]
        rows: dict[tuple[Prose, ...], list[str]] = {}
        for name, row in cells.items():
            rows.setdefault(tuple(row.get(key, _NONE) for key in keys), []).append(name)
        head = [phrase(say(f"members.{key}")) for key in ("member", *keys)]
        return table(head, ([phrase(", ".join(names)), *row] for row, names in rows.items()))

    def remaining(self, names: Iterable[str]) -> tuple[Prose, ...]:
        """The values of these symbols and of those in the table, and of all that they are defined by."""
        needed = self._givens.needed_for(*map(Name, (*names, *self._used)))
        return tuple(self._definition(name) for name in needed if name not in self._stated | self._givens.unknown)

    def _cells(self, member: Bar[Expression] | Spring[Expression]) -> dict[str, Prose]:
        values = {key: getattr(member, key, None) for key in _PROPERTIES}
        if values["allowable_tension"] == values["allowable_compression"]:
            values |= {
                "allowable": values["allowable_tension"],
                "allowable_tension": None,
                "allowable_compression": None,
            }
        cells = {}
        for key, value in values.items():
            if value is not None and key in _SIGNED and (size := self._givens.value(value)):
                sense = say(
                    f"members.{key}_{'plus' if size > 0 else 'minus'}", start=member.nodes[0], end=member.nodes[1]
                )
                cells[key] = phrase(self._equation(value if size > 0 else negated(value)), sense)
            elif value is not None:
                cells[key] = self._equation(value)
        if isinstance(member, Bar) and member.material:
            cells["material"] = phrase(member.material)
        if member.only:
            cells["only"] = phrase(say(f"members.{member.only}"))
        return cells

    def _equation(self, expression: Expression) -> Prose:
        """A₁ = 4 cm², or the formula alone where its value has no short exact form."""
        names, value = names_in(expression), self._givens.printable(expression)
        self._used += names
        if value is None:
            return self._typeset(expression)
        if isinstance(expression, Name) and isinstance(self._givens.definitions[expression.name], Quantity):
            self._stated.add(expression.name)
        return phrase(self._typeset(expression), " = ", self._typeset(value)) if names else self._typeset(value)

    def _definition(self, name: str) -> Prose:
        definition = self._givens.definitions[name]
        value = None if isinstance(definition, Quantity) else self._givens.printable(definition)
        steps = [Name(name), definition, *([value] if value else [])]
        return phrase(*[piece for step in steps for piece in (" = ", self._typeset(step))][1:])

    def _typeset(self, expression: Expression) -> Prose:
        return from_notation(notation(expression, self._mark))

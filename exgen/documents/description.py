"""A structure in words: the alt text of its figure, and the names of what is asked."""

from functools import lru_cache

from exgen.documents.words import say
from exgen.expressions.givens import Givens
from exgen.expressions.kinds import Kind
from exgen.expressions.notation import as_text, notation
from exgen.expressions.tree import ZERO, Expression, Name, Operation
from exgen.mechanics.structure import Bar, Components, Polar, Spring, Structure
from exgen.problems.asks import Ask
from exgen.prose.statement import Statement
from exgen.prose.tree import Prose, phrase
from exgen.units.quantity import Quantity


def describe_figure(structure: Structure[Expression], givens: Givens, decimal_mark: str) -> str:
    """With the table of members, enough to solve the problem."""

    def value(expression: Expression) -> str:
        if givens.hides(expression):
            return as_text(notation(expression, decimal_mark))
        quantity = Quantity(ZERO.number) if not givens.value(expression) else givens.quantity(expression, 6)
        return quantity.pretty(decimal_mark)

    def pair(x: Expression, y: Expression) -> str:
        return f"({value(x)}{';' if decimal_mark == ',' else ','} {value(y)})"

    def vector(given: Components[Expression] | Polar[Expression]) -> str:
        if isinstance(given, Polar):
            return say("figure.polar", size=value(given.size), angle=value(given.angle))
        return pair(given.x, given.y)

    def direction(given: Components[Expression] | Polar[Expression]) -> str:
        if isinstance(given, Polar):
            return pair(Operation("cos", (given.angle,)), Operation("sin", (given.angle,)))
        return vector(given)

    bodies = {body.name: "–".join(body.nodes) for body in structure.bodies}
    sentences = [
        say("figure.nodes", nodes=", ".join(f"{node.name} {pair(node.x, node.y)}" for node in structure.nodes)),
        *(say("figure.member", member=member_name(m), start=m.nodes[0], end=m.nodes[1]) for m in structure.members),
        *(say("figure.body", nodes=nodes) for nodes in bodies.values()),
        *(say(f"figure.{s.kind}", node=s.node, slope=value(s.slope or ZERO)) for s in structure.supports),
        *(say("figure.load", node=load.node, vector=vector(load.force)) for load in structure.loads),
        *(say("figure.moment", nodes=bodies[moment.body], size=value(moment.size)) for moment in structure.moments),
        *(
            say(
                "figure.line_load",
                first=vector(line.start),
                start=line.nodes[0],
                last=vector(line.end),
                end=line.nodes[1],
            )
            for line in structure.line_loads
        ),
        *(say("figure.settlement", node=s.node, vector=vector(s.shift)) for s in structure.settlements),
        *(say("figure.stop", node=s.node, gap=value(s.gap), vector=direction(s.direction)) for s in structure.stops),
    ]
    member_words = tuple(say(f"parts.{kind}", name="") for kind in ("bar", "cable", "spring"))
    return " ".join(text[0].upper() + text[1:] if text.startswith(member_words) else text for text in sentences)


def describe_ask(ask: Ask, structure: Structure[Expression], givens: Givens, decimal_mark: str) -> Prose:
    if ask.text:
        text = _compiled(ask.text, tuple(givens.known_kinds.items())).render(givens, decimal_mark)
        return phrase(
            *(piece for block in text.children for piece in (block.children if block.kind == "p" else [block]))
        )
    description = _describe_result(ask.expression.name, structure) if isinstance(ask.expression, Name) else ""
    if givens.unknown and not ask.quantity.startswith("largest."):
        description = say("parts.at_largest", description=description or say("parts.value"))
    return phrase(description)


@lru_cache(maxsize=256)
def _compiled(text: str, kinds: tuple[tuple[str, Kind], ...]) -> Statement:
    return Statement(text, dict(kinds))


def _describe_result(result: str, structure: Structure[Expression]) -> str:
    kind, _, name = result.partition(".")
    fields = {"name": name, "nodes": "–".join(next((body.nodes for body in structure.bodies if body.name == name), ()))}
    member = next((member for member in structure.members if member.name == name), None)
    if member:
        fields |= {"member": member_name(member), "start": member.nodes[0], "end": member.nodes[1]}
    # With misfit or slack, the result is not the stretch of the material that a student would call its elongation.
    if kind == "elongation" and member and (member.misfit is not None or member.only):
        kind = "distance"
    if kind == "degree" and structure.contacts:
        kind = "degree_loaded"
    description = say(f"parts.{kind}", **fields)
    varies = kind in ("N", "stress") and isinstance(member, Bar) and member.q is not None
    return say("parts.mid_length", description=description) if varies else description


def member_name(member: Bar[Expression] | Spring[Expression]) -> str:
    kind = "spring" if isinstance(member, Spring) else "cable" if member.only == "tension" else "bar"
    return say(f"parts.{kind}", name=member.name)

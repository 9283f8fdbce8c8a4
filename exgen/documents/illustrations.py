"""The figures of a worked solution, with their alt text."""

import cmath
import math

from exgen.derivation.steps import ForceDiagram, Sketch
from exgen.documents.question import Figure
from exgen.documents.words import say
from exgen.expressions.givens import Givens
from exgen.expressions.tree import Expression, Name
from exgen.figures.axial_forces import draw_axial_forces
from exgen.figures.displacements import draw_displacements
from exgen.figures.free_bodies import draw_free_body
from exgen.mechanics.cuts import Cut
from exgen.mechanics.figure_hints import Hints
from exgen.mechanics.structure import Structure
from exgen.prose.maths import spoken
from exgen.prose.typesetting import typeset
from exgen.units.dimensions import LENGTH
from exgen.units.quantity import Quantity
from exgen.units.vocabulary import default_unit


def illustrate(
    subject: Cut | Sketch | ForceDiagram, structure: Structure[Expression], givens: Givens, mark: str, hints: Hints
) -> Figure | None:
    if isinstance(subject, Cut):
        return Figure.of(draw_free_body(structure, givens, subject, mark), _describe_cut(subject, structure, mark))
    if isinstance(subject, Sketch):
        drawing = draw_displacements(structure, givens, subject.results, subject.released, mark, hints)
        return Figure.of(drawing, _describe_sketch(subject, structure, givens, mark))
    diagram = draw_axial_forces(structure, givens, subject.results, subject.unit, mark)
    return Figure.of(diagram, _describe_diagram(subject, mark)) if diagram else None


def _describe_cut(cut: Cut, structure: Structure[Expression], mark: str) -> str:
    nodes = next((body.nodes for body in structure.bodies if body.name == cut.body), None)
    forces = (
        say(
            "solution.free_body_force",
            force=spoken(typeset(force.label, mark)),
            node=force.node,
            angle=round(math.degrees(cmath.phase(force.direction))) % 360,
        )
        for force in cut.forces
    )
    body = say("working.body", name="–".join(nodes)) if nodes else say("working.joint", name=cut.pivot)
    return say("solution.free_body", body=body, forces="; ".join(forces))


def _describe_sketch(sketch: Sketch, structure: Structure[Expression], givens: Givens, mark: str) -> str:
    unit = default_unit(LENGTH, givens.customary)
    moves = []
    for node in structure.nodes:
        shifts = [sketch.results[f"u{axis}.{node.name}"] for axis in "xy"]
        if any(shifts):
            x, y = (Quantity.from_si(shift, unit, 2).pretty(mark) for shift in shifts)
            moves.append(say("solution.sketch_move", node=node.name, x=x, y=y))
    return say("solution.sketch", moves=" ".join(moves) or say("solution.sketch_still"))


def _describe_diagram(diagram: ForceDiagram, mark: str) -> str:
    forces = (
        f"{spoken(typeset(Name(name), mark))} = {Quantity.from_si(value, diagram.unit, 4).pretty(mark)}"
        for name, value in diagram.results.items()
        if name.startswith("N")
    )
    return say("solution.force_diagram", forces="; ".join(forces))

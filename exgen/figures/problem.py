"""The figure of a problem. It shows what is given and nothing of the answer."""

from exgen.errors import ExgenError
from exgen.expressions.givens import Givens
from exgen.expressions.notation import symbol
from exgen.expressions.tree import Expression
from exgen.figures.dimensions import draw_dimensions
from exgen.figures.loads import draw_loads
from exgen.figures.marks import annotate_members, draw_joints
from exgen.figures.members import draw_bodies, draw_members
from exgen.figures.scene import Scene, drawn_once
from exgen.figures.shapes import INK, Box, Drawing, Label, arrow
from exgen.figures.supports import draw_supports
from exgen.mechanics.figure_hints import NO_HINTS, Hints
from exgen.mechanics.structure import Structure

MOST_DRAWN = 80


def draw_problem(
    structure: Structure[Expression], givens: Givens, decimal_mark: str = ".", hints: Hints = NO_HINTS
) -> Drawing:
    if max(len(structure.members), len(structure.nodes)) > MOST_DRAWN:
        raise ExgenError(
            f"a figure has room for {MOST_DRAWN} members and {MOST_DRAWN} nodes at most",
            "Use fewer. `exgen solve` still gives the results.",
        )
    key = (draw_problem, decimal_mark, hints)
    return drawn_once(structure, givens, key, lambda facts: _draw(Scene(structure, facts, decimal_mark, hints=hints)))


def _draw(scene: Scene) -> Drawing:
    draw_bodies(scene)
    annotate_members(scene, draw_members(scene))
    for draw in (draw_supports, draw_loads, draw_joints, draw_dimensions):
        draw(scene)
    if scene.hints.axes:
        scene.canvas.place_labels()
        _draw_axes(scene, scene.canvas.box.grown(4))
    return scene.canvas.finished()


def _draw_axes(scene: Scene, frame: Box) -> None:
    """In a free lower corner, or else as near to the left one as there is room."""
    canvas, size = scene.canvas, 33 + 33j
    corners = [complex(frame.left, frame.bottom), complex(frame.right - size.real, frame.bottom)]
    corners += [corners[0] - shift for shift in range(8, 56, 8)]
    origin = next(corner for corner in corners if canvas.is_free(Box.around([corner, corner + size]).grown(5))) + 4 + 4j
    for name, way in (("x", 1), ("y", 1j)):
        canvas.add(*arrow(origin, origin + 18 * way, 0.5, INK))
        canvas.label(Label(symbol(name)), [(origin + 18 * way, way)])

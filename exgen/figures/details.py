"""The enlarged detail of a joint: one displacement, and its projections on the members that meet there."""

from exgen.expressions.notation import Span, subscripted, symbol
from exgen.figures.canvas import Canvas, around
from exgen.figures.marks import member_number, node_name
from exgen.figures.projections import Moves, Projection, draw_projection, primed
from exgen.figures.scene import Scene
from exgen.figures.shapes import GHOST, INK, PALE, PAPER, Disc, Drawing, Label, Stroke, arrow, freest, unit


def draw_detail(scene: Scene, here: list[Projection], moves: Moves) -> Drawing:
    """Where the members' far ends move too, it is the joint's displacement relative to them that is projected."""
    canvas, node, other = Canvas(), here[0].node, here[0].other
    way = unit(moves[node] - moves[other])
    length = 58 if len(here) == 1 else 80 if len(here) == 2 else 96
    tip, scale, taken = way * length, length / abs(moves[node] - moves[other]), [way]
    for edges, _ in () if moves[other] else scene.outlines.values():
        for ends in (ends for ends in edges if node in ends):
            taken.append(unit(sum(scene.points[end] - scene.points[node] for end in ends)))
            canvas.add(Stroke((0j, 36 * taken[-1]), 3.5, PALE, layer=0))
    for projection in here:
        for name, size, axis in projection.members:
            end = -axis * max(28, 14 - size * scale)
            canvas.add(Stroke((0j, end), 1.4, GHOST, layer=1))
            canvas.label(member_number(name), around(end, -axis, 0, 9), 3, tether=6)
            taken += [-axis, axis] if size > 0 else [-axis]
        draw_projection(canvas, projection, 0j, tip, shared=len(here) > 1)
    canvas.add(Disc(0j, 2, PAPER, 6, GHOST))
    canvas.label(node_name(node), around(0j, freest(taken), 2), 2)
    if moves[other]:
        canvas.add(*arrow(0j, tip, 0.8, INK))
        relative = (*subscripted(symbol("u"), node), Span(" − "), *subscripted(symbol("u"), other))
        canvas.label(Label(relative), around(tip, way, 1), 2)
    else:
        canvas.add(*arrow(0j, tip - 2.4 * way, 0.8, INK), Disc(tip, 2))
        canvas.label(primed(node), around(tip, way, 2), 2)
    return canvas.finished()

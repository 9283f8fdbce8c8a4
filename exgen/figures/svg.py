"""A drawing as SVG. It brings its own white ground, so that it reads on a dark page too."""

from functools import lru_cache

from lxml import etree

from exgen.figures.facts import Same
from exgen.figures.shapes import FONT_SIZE, INK, PAPER, SCRIPT_SCALE, Disc, Drawing, Label, Shape, Stroke

_SHIFT = {"base": 0.0, "sub": 2.4, "super": -3.8}
_LABELS = {
    "font-family": "'Libertinus Serif', 'Times New Roman', Times, 'Liberation Serif', serif",
    "font-size": f"{FONT_SIZE}",
    "text-anchor": "middle",
    # Android and some Linux systems have only wider faces. At Libertinus's x-height they fit the same room.
    "style": "font-size-adjust:.43;text-rendering:geometricPrecision",
}
_SCRIPT_SIZE = f"{FONT_SIZE * SCRIPT_SCALE:.1f}"
# Shapes are written in whole tenths of a point, with y up.
_SHAPES = {
    "transform": "scale(.1 -.1)",
    "fill": "none",
    "stroke": INK,
    "stroke-width": "8",
    "stroke-linejoin": "round",
    "stroke-linecap": "round",
}


def to_svg(drawing: Drawing, description: str = "") -> bytes:
    return _written(Same(drawing), description)


@lru_cache(maxsize=1024)
def _written(same: Same[Drawing], description: str) -> bytes:
    drawing = same.it
    left, bottom, right, top = drawing.box
    frame = {"x": f"{left:.1f}", "y": f"{-top:.1f}", "width": f"{right - left:.1f}", "height": f"{top - bottom:.1f}"}
    root = etree.Element(
        "svg",
        {"xmlns": "http://www.w3.org/2000/svg", "viewBox": " ".join(frame.values()), "role": "img"},
        width=frame["width"] + "pt",
        height=frame["height"] + "pt",
    )
    if description:
        etree.SubElement(root, "desc").text = description
    etree.SubElement(root, "rect", frame, fill=PAPER, rx="3")
    shapes = etree.SubElement(root, "g", _SHAPES)
    for first, path in _merged(drawing.shapes):
        if isinstance(first, Disc):
            _add_disc(shapes, first)
        else:
            _add_path(shapes, first, "".join(path))
    labels = etree.SubElement(root, "g", _LABELS)
    for label in drawing.labels:
        _add_label(labels, label)
    return etree.tostring(root, encoding="utf-8")


def _merged(shapes: tuple[Shape, ...]) -> list[tuple[Shape, list[str]]]:
    """Thin lines and arrowheads of one style and layer share a path. Shapes that cover each other keep their order."""
    paths: dict[object, tuple[Shape, list[str]]] = {}
    for index, shape in enumerate(shapes):
        if isinstance(shape, Disc):
            paths[index] = shape, []
            continue
        points, width, colour, fill, dashed, layer, hatching = shape
        style = (width, colour, fill, dashed, layer) if width < 3 and fill in (None, colour) else index
        pairs = [f"{round(point.real * 10)} {round(point.imag * 10)}" for point in points]
        if hatching:
            path = "".join([f"M{start} {end}" for start, end in zip(pairs[::2], pairs[1::2], strict=True)])
        else:
            path = f"M{' '.join(pairs)}{'z' if fill else ''}"
        paths.setdefault(style, (shape, []))[1].append(path)
    return sorted(paths.values(), key=lambda entry: entry[0].layer)


def _add_disc(parent: etree._Element, disc: Disc) -> None:
    x, y, radius = (str(round(10 * size)) for size in (disc.centre.real, disc.centre.imag, disc.radius))
    circle = etree.SubElement(parent, "circle", cx=x, cy=y, r=radius, fill=disc.fill)
    if disc.colour != INK:
        circle.set("stroke", disc.colour)


def _add_path(parent: etree._Element, style: Stroke, path: str) -> None:
    element = etree.SubElement(parent, "path", d=path)
    if style.colour != INK:
        element.set("stroke", style.colour)
    if style.width != 0.8:
        element.set("stroke-width", str(round(10 * style.width)))
    if style.fill:
        element.set("fill", style.fill)
    if style.dashed:
        element.set("stroke-dasharray", "30 25")


def _add_label(parent: etree._Element, label: Label) -> None:
    x, y = label.centre.real, -label.centre.imag
    if label.ringed:
        wide, high = label.half.real, label.half.imag
        ring = {"x": f"{x - wide:.1f}", "y": f"{y - high:.1f}", "width": f"{2 * wide:.1f}", "height": f"{2 * high:g}"}
        etree.SubElement(parent, "rect", ring, rx=f"{high:g}", fill=PAPER, stroke=INK).set("stroke-width", ".5")
    text = etree.SubElement(parent, "text", x=f"{x:.1f}", y=f"{y + 0.31 * FONT_SIZE:.1f}")
    if label.colour != INK:
        text.set("fill", label.colour)
    shift = 0.0
    for span in label.spans:
        piece = text if len(label.spans) == 1 else etree.SubElement(text, "tspan")
        piece.text = span.text.replace(" ", "\N{NO-BREAK SPACE}")
        if span.italic:
            piece.set("font-style", "italic")
        if span.level != "base":
            piece.set("font-size", _SCRIPT_SIZE)
        if _SHIFT[span.level] != shift:
            piece.set("dy", f"{_SHIFT[span.level] - shift:.1f}")
            shift = _SHIFT[span.level]

"""A drawing as SVG. It brings its own white ground, so that it reads on a dark page too."""

from lxml import etree

from exgen.figures.shapes import FONT_SIZE, INK, PAPER, SCRIPT_SCALE, Disc, Drawing, Label, Shape

_SHIFT = {"base": 0.0, "sub": 2.4, "super": -3.8}
_FONTS = "'Libertinus Serif', 'Times New Roman', Times, 'Liberation Serif', serif"


def to_svg(drawing: Drawing, description: str = "") -> bytes:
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
    shapes = etree.SubElement(root, "g", {"fill": "none", "stroke-linejoin": "round", "stroke-linecap": "round"})
    for shape in sorted(drawing.shapes, key=lambda shape: shape.layer):
        _add_shape(shapes, shape)
    labels = etree.SubElement(root, "g", {"font-family": _FONTS, "font-size": f"{FONT_SIZE}", "text-anchor": "middle"})
    for label in drawing.labels:
        _add_label(labels, label)
    return etree.tostring(root, encoding="utf-8")


def _xy(point: complex) -> tuple[str, str]:
    return f"{round(point.real, 1) + 0:g}", f"{round(-point.imag, 1) + 0:g}"


def _add_shape(parent: etree._Element, shape: Shape) -> None:
    if isinstance(shape, Disc):
        x, y = _xy(shape.centre)
        etree.SubElement(
            parent, "circle", {"stroke-width": "0.8"}, cx=x, cy=y, r=f"{shape.radius:g}", fill=shape.fill, stroke=INK
        )
        return
    attributes = {
        "points": " ".join(",".join(_xy(point)) for point in shape.points),
        "stroke": shape.colour,
        "stroke-width": f"{shape.width:g}",
    }
    if shape.fill:
        attributes["fill"] = shape.fill
    if shape.dashed:
        attributes["stroke-dasharray"] = "3 2.5"
    etree.SubElement(parent, "polygon" if shape.fill else "polyline", attributes)


def _add_label(parent: etree._Element, label: Label) -> None:
    if label.ringed:
        x, y = _xy(label.centre - label.half.conjugate())
        size = {"width": f"{2 * label.half.real:.1f}", "height": f"{2 * label.half.imag:.1f}", "stroke-width": "0.5"}
        etree.SubElement(parent, "rect", size, x=x, y=y, rx=f"{label.half.imag:g}", fill=PAPER, stroke=INK)
    x, y = _xy(label.centre - 0.31j * FONT_SIZE)
    text = etree.SubElement(parent, "text", x=x, y=y, fill=label.colour)
    shift = 0.0
    for span in label.spans:
        piece = etree.SubElement(text, "tspan")
        piece.text = span.text.replace(" ", "\N{NO-BREAK SPACE}")
        if span.italic:
            piece.set("font-style", "italic")
        if span.level != "base":
            piece.set("font-size", f"{FONT_SIZE * SCRIPT_SCALE:.1f}")
        if _SHIFT[span.level] != shift:
            piece.set("dy", f"{_SHIFT[span.level] - shift:.1f}")
            shift = _SHIFT[span.level]

import struct

from exgen.documents.question import Figure
from exgen.documents.raster import needs_system_fonts, to_png


def figure(text):
    label = f'<text y="20" font-family="Libertinus Serif">{text}</text>'
    svg = f'<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 72 36">{label}</svg>'
    return Figure(svg.encode(), "", 72, 36)


def test_a_figure_an_inch_wide_has_144_pixels():
    assert struct.unpack(">4s12xII", to_png(figure("A"))[:24]) == (b"\x89PNG", 144, 72)


def test_labels_are_drawn_with_the_fonts_that_come_with_exgen():
    texts = ["", "A", "α", "Δ", "ℓ", "Ж", "−", "°"]
    assert len({to_png(figure(text)) for text in texts}) == len(texts)
    assert not any(needs_system_fonts(figure(text)) for text in texts)
    assert needs_system_fonts(figure("力"))

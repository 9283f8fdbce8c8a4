"""Figures as PNG, for the systems that show no SVG."""

import re
from functools import cache, lru_cache
from typing import TYPE_CHECKING, cast

from exgen.documents.question import Figure
from exgen.documents.words import LAYOUTS

if TYPE_CHECKING:
    from typst import Compiler

# Sharp enough, and still a sensible size where an LMS strips the width from an image.
_PIXELS_PER_INCH = 144
# Beyond Latin, Greek, Cyrillic, punctuation and mathematical signs.
_OTHER_SCRIPTS = re.compile("[^\t-\u052f\u1e00-\u22ff]")


def to_png(figure: Figure) -> bytes:
    return _rendered(figure.svg, figure.width, needs_system_fonts(figure))


def needs_system_fonts(figure: Figure) -> bool:
    """Without them, every computer draws the same pixels."""
    return bool(_OTHER_SCRIPTS.search(figure.svg.decode()))


@lru_cache(maxsize=512)
def _rendered(svg: bytes, width: float, system_fonts: bool) -> bytes:
    inputs = {"svg": svg.decode(), "width": f"{width:.1f}"}
    return cast(bytes, _compiler(system_fonts).compile(format="png", ppi=_PIXELS_PER_INCH, sys_inputs=inputs))


@cache
def _compiler(system_fonts: bool) -> "Compiler":
    import typst

    return typst.Compiler(LAYOUTS / "figure.typ", root=LAYOUTS, ignore_system_fonts=not system_fonts)

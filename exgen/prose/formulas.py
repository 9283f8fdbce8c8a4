"""LaTeX formulas as a tree of MathML's elements, which a layout typesets without evaluating anything."""

import html
import re
from functools import lru_cache
from typing import Any
from xml.etree.ElementTree import Element

from latex2mathml.converter import convert_to_element

from exgen.errors import ExgenError
from exgen.units.quantity import Quantity
from exgen.units.vocabulary import FROM_SUPERSCRIPT

MAX_LENGTH = 2000

# How many children each element needs; None for any number.
_ARITY = {
    **dict.fromkeys(("math", "mrow", "mstyle", "mpadded", "msqrt", "mtable", "mtr", "mtd", "mphantom")),
    **dict.fromkeys(("mi", "mn", "mo", "mtext", "mspace"), 0),
    **dict.fromkeys(("msub", "msup", "mfrac", "mroot", "mover", "munder"), 2),
    **dict.fromkeys(("msubsup", "munderover"), 3),
}


@lru_cache(maxsize=1024)
def parse_formula(latex: str) -> dict[str, Any]:
    """Each node has `tag`, `text`, `attributes` and `children`."""
    if len(latex) > MAX_LENGTH or re.search(r"\\(def|(re)?new\w+|Declare\w+)(?![a-zA-Z])", latex):
        raise ExgenError(f"the formula ${latex[:40]}…$ is too long or defines macros", "Write it out in short pieces.")
    bare = re.sub(r"\\.", "", latex)
    try:
        if bare.count("{") != bare.count("}"):
            raise ValueError("unbalanced braces")
        return _node(convert_to_element(latex), latex)
    except ExgenError:
        raise
    except Exception as error:  # The converter's errors share no base class.
        raise ExgenError(f"the formula ${latex}$ cannot be typeset", "Check its braces and arguments.") from error


def _node(element: Element, latex: str) -> dict[str, Any]:
    text = html.unescape(element.text or "")
    if element.tag not in _ARITY or (element.tag != "mtext" and re.match(r"\\[a-zA-Z]", text)):
        raise ExgenError(
            f"the formula ${latex}$ uses {text or 'a construct'}, which exgen cannot typeset",
            "Check the spelling, and keep to standard LaTeX without packages.",
        )
    if _ARITY[element.tag] not in (None, len(element)):
        raise ValueError(f"{element.tag} lacks an argument")
    children = [_node(child, latex) for child in element]
    return {"tag": element.tag, "text": text, "attributes": dict(element.attrib), "children": children}


def quantity_latex(quantity: Quantity, decimal_mark: str) -> str:
    digits, exponent = quantity.printed_number(decimal_mark)
    number = digits.replace("−", "-").replace(",", "{,}") + (rf"\times 10^{{{exponent}}}" if exponent else "")
    unit = quantity.unit.pretty.removeprefix("1")
    if unit == "°":
        return rf"{{{number}^{{\circ}}}}"
    unit = re.sub("[⁻⁰¹²³⁴⁵⁶⁷⁸⁹]+", lambda power: f"^{{{power[0].translate(FROM_SUPERSCRIPT)}}}", unit)
    unit = re.sub("[A-Za-z]+", lambda letters: rf"\mathrm{{{letters[0]}}}", unit)
    for character, command in (("°", r"{}^{\circ}"), ("µ", r"\mu "), ("·", r"{\cdot}"), ("%", r"\%")):
        unit = unit.replace(character, command)
    return "{" + number + (r"\," if unit and not unit.startswith("/") else "") + unit + "}"

"""A formula of our own making as nested tuples, and as LaTeX, MathML's elements or a line of text.

The first item names the node: "i" (italic), "n" (number), "t" (upright), "o" (operator) and "space" hold text;
"row", "sub", "sup", "frac", "sqrt", "brackets" and "bars" hold nodes.
"""

import re
from functools import lru_cache
from typing import Any

from exgen.expressions.notation import GREEK

Math = tuple[Any, ...]

THIN: Math = ("space", "\N{THIN SPACE}")
WIDE: Math = ("space", "\N{EM SPACE}")
_LATIN_LOOKING = "ΑΒΕΖΗΚΜΝΡΤΧ"
_COMMANDS = {letter: rf"\{name} " for name, letter in GREEK.items() if letter not in _LATIN_LOOKING} | {
    **dict(zip(_LATIN_LOOKING, "ABEZHKMNPTX", strict=True)),
    "φ": r"\varphi ",
    "ε": r"\varepsilon ",
    "ℓ": r"\ell ",
    "µ": r"\mu ",
    "−": "-",
    "·": r"\cdot ",
    "×": r"\times ",
    "≤": r"\le ",
    "≥": r"\ge ",
    "<": r"\lt ",
    ">": r"\gt ",
    "≈": r"\approx ",
    "⇒": r"\Rightarrow ",
    "°": r"{}^{\circ}",
    "%": r"\%",
    "_": r"\_",
    ",": "{,}",
    THIN[1]: r"\,",
    WIDE[1]: r"\quad ",
}
_LATEX = str.maketrans(_COMMANDS)
_LOWERED = str.maketrans("0123456789", "₀₁₂₃₄₅₆₇₈₉")
_RAISED = str.maketrans("−0123456789", "⁻⁰¹²³⁴⁵⁶⁷⁸⁹")


def row(*nodes: Math) -> Math:
    return nodes[0] if len(nodes) == 1 else ("row", *nodes)


@lru_cache(maxsize=1 << 14)
def latex(node: Math) -> str:
    kind = node[0]
    if kind == "t":
        # Outside \mathrm, where MathJax has no upright Greek and would space a dot as a product.
        return re.sub(r"[A-Za-z]+|.", lambda m: _upright(m[0]), node[1])
    if kind in ("i", "n", "o", "space"):
        text: str = node[1].translate(_LATEX)
        return rf"\mathit{{{text}}}" if kind == "i" and len(node[1]) > 1 else text
    parts = [latex(child) for child in node[1:]]
    match kind:
        case "sub" | "sup":
            base = f"{{{parts[0]}}}" if node[1][0] in (kind, "row") else parts[0]
            return f"{base}{'_' if kind == 'sub' else '^'}{{{parts[1]}}}"
        case "frac":
            return rf"\dfrac{{{parts[0]}}}{{{parts[1]}}}"
        case "sqrt":
            return rf"\sqrt{{{parts[0]}}}"
        case "brackets":
            return rf"\left({parts[0]}\right)" if _is_tall(node[1]) else f"({parts[0]})"
        case "bars":
            return rf"\left|{parts[0]}\right|"
    return "".join(parts)


def _upright(text: str) -> str:
    return rf"\mathrm{{{text}}}" if text.isascii() and text.isalpha() else f"{{{text.translate(_LATEX)}}}"


def _is_tall(node: Math) -> bool:
    return node[0] == "frac" or any(_is_tall(child) for child in node[1:] if isinstance(child, tuple))


def elements(node: Math) -> dict[str, Any]:
    """In the shape that `parse_formula` gives."""

    def element(tag: str, text: str = "", *children: dict[str, Any], **attributes: str) -> dict[str, Any]:
        return {"tag": tag, "text": text, "attributes": attributes, "children": children}

    def converted(node: Math) -> dict[str, Any]:
        kind = node[0]
        if kind == "space":
            return element("mspace", width="0.167em" if node == THIN else "1em")
        if kind == "t":
            return element("mi", node[1], mathvariant="normal")
        if kind in ("i", "n", "o"):
            return element("m" + kind, node[1])
        children = map(converted, node[1:])
        if kind in ("brackets", "bars"):
            stretchy = str(_is_tall(node[1])).lower()
            left, right = (element("mo", mark, stretchy=stretchy) for mark in ("||" if kind == "bars" else "()"))
            return element("mrow", "", left, *children, right)
        return element("m" + kind, "", *children)

    return element("math", "", converted(node), displaystyle="true")


@lru_cache(maxsize=8192)
def spoken(node: Math) -> str:
    """On one line, for terminals and alt text: Δ₁ = N₁ ℓ₁/(E A₁)."""
    kind = node[0]
    if kind in ("i", "n", "t", "o", "space"):
        return " " if kind == "space" else str(node[1])
    parts = [spoken(child) for child in node[1:]]
    match kind:
        case "sub":
            return parts[0] + (parts[1].translate(_LOWERED) if parts[1].isdigit() else f"_{parts[1]}")
        case "sup":
            return parts[0] + (parts[1].translate(_RAISED) if re.fullmatch(r"−?\d+", parts[1]) else f"^({parts[1]})")
        case "frac":
            above = f"({parts[0]})" if re.search(" [+−] ", parts[0]) else parts[0]
            return f"{above}/({parts[1]})" if node[2][0] in ("row", "frac") else f"{above}/{parts[1]}"
        case "sqrt":
            return f"√({parts[0]})" if node[1][0] in ("row", "frac") else f"√{parts[0]}"
        case "brackets":
            return f"({parts[0]})"
        case "bars":
            return f"|{parts[0]}|"
    spaced = (
        f" {text} " if child[0] == "o" and text not in "·×" and (index or text != "−") else text
        for index, (child, text) in enumerate(zip(node[1:], parts, strict=True))
    )
    return "".join(spaced)

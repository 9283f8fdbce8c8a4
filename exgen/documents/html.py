"""Prose as HTML elements. Text only ever becomes a text node."""

from collections.abc import Callable
from typing import Any

from lxml import etree

from exgen.prose.formulas import parse_formula
from exgen.prose.maths import elements
from exgen.prose.tree import Prose, phrase

Element = etree._Element
# Puts a "math" or "display" leaf into its parent.
Formulas = Callable[[Element, Prose], None]
_MATHML_ATTRIBUTES = ("mathvariant", "stretchy", "fence", "form", "width", "linethickness", "accent", "displaystyle")
_CELL = "padding:0.15em 0.7em;border-bottom:1px solid #aaa;text-align:left"
_STYLES = {
    "th": {"scope": "col", "style": _CELL},
    "td": {"style": _CELL},
    "table": {"style": "border-collapse:collapse;margin-bottom:1em"},
    "equation": {"style": "margin:0.6em 0 0.6em 1.2em;line-height:2;overflow-x:auto;overflow-y:hidden"},
}


def add_text(parent: Element, text: str) -> None:
    if len(parent):
        parent[-1].tail = (parent[-1].tail or "") + text
    else:
        parent.text = (parent.text or "") + text


def add_prose(parent: Element, node: Prose, formulas: Formulas) -> None:
    if node.kind == "text":
        add_text(parent, node.text)
    elif node.kind in ("math", "display"):
        formulas(parent, node)
    else:
        element = parent if node.kind in ("span", "div") else _element(parent, node)
        for child in node.children:
            add_prose(element, child, formulas)


def _element(parent: Element, node: Prose) -> Element:
    attributes = {"href": node.text} if node.kind == "a" else {"start": node.text} if node.kind == "ol" else None
    return etree.SubElement(parent, "p" if node.kind == "equation" else node.kind, attributes or _STYLES.get(node.kind))


def add_mathml(parent: Element, leaf: Prose) -> None:
    def add(to: Element, node: dict[str, Any]) -> Element:
        attributes = {key: value for key, value in node["attributes"].items() if key in _MATHML_ATTRIBUTES}
        element = etree.SubElement(to, node["tag"], attributes)
        element.text = node["text"]
        for child in node["children"]:
            add(element, child)
        return element

    tree = elements(leaf.tree) if leaf.tree else parse_formula(leaf.text)
    add(parent, tree).set("display", "block" if leaf.kind == "display" else "inline")


def to_html(prose: Prose) -> str:
    """For a page of our own, which needs no script to show its formulas."""
    root = etree.Element("div" if prose.kind in ("div", "table") else "span")
    add_prose(root, prose, add_mathml)
    return serialised(root)


def paragraph(*pieces: Prose | str) -> Prose:
    return Prose("p", children=phrase(*pieces).children)


def serialised(element: Element) -> str:
    return etree.tostring(element, method="html", encoding="unicode")

"""A worked solution as HTML elements."""

import base64
from collections.abc import Callable

from lxml import etree

from exgen.documents.html import Element, Formulas, add_mathml, add_prose, serialised
from exgen.documents.question import Figure
from exgen.documents.solution import WorkedSolution

# Puts a figure into its parent.
Pictures = Callable[[Element, Figure], None]


def add_solution(parent: Element, solution: WorkedSolution, formulas: Formulas, picture: Pictures) -> None:
    """A <section> for each step. Figures that follow each other share a paragraph, so that they stand in a row."""
    for number, step in enumerate(solution.steps, start=1):
        section = etree.SubElement(parent, "section")
        etree.SubElement(section, "h3").text = f"{number}. {step.title}"
        gallery = None
        for block in step.blocks:
            if isinstance(block, Figure):
                gallery = etree.SubElement(section, "p") if gallery is None else gallery
                picture(gallery, block)
            else:
                gallery = None
                add_prose(section, block, formulas)


def solution_html(solution: WorkedSolution) -> str:
    """For a page of our own: it needs no script and no other file."""
    root = etree.Element("div", {"class": "solution"})
    add_solution(root, solution, add_mathml, _embedded)
    return serialised(root)


def _embedded(parent: Element, figure: Figure) -> None:
    source = f"data:image/svg+xml;base64,{base64.b64encode(figure.svg).decode()}"
    style = "max-width:100%;height:auto;vertical-align:middle;margin:0.3em"
    etree.SubElement(parent, "img", src=source, alt=figure.alt, width=f"{figure.width * 1.45:.0f}", style=style)

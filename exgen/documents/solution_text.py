"""A worked solution as plain text, for the terminal. It has no figures."""

import textwrap
from collections.abc import Iterator
from typing import Any

from exgen.documents.solution import WorkedSolution
from exgen.prose.formulas import parse_formula
from exgen.prose.maths import spoken
from exgen.prose.tree import Prose

_WIDTH = 100


def solution_text(solution: WorkedSolution) -> str:
    lines = []
    for number, step in enumerate(solution.steps, start=1):
        lines += ["", f"{number}. {step.title}"]
        lines += [line for block in step.blocks if isinstance(block, Prose) for line in _lines(block)]
    return "\n".join(lines[1:])


def _lines(block: Prose) -> Iterator[str]:
    if block.kind == "table":
        rows = [[_text(cell) for cell in row.children] for row in block.children[-1].children]
        widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
        yield from ("   " + "  ".join(map(str.ljust, row, widths)).rstrip() for row in rows)
    elif block.kind == "equation":
        for equation in (child for child in block.children if child.children):
            # A line may break only between formulas.
            unbroken = _text(equation, space="\0")
            for line in textwrap.wrap(unbroken, _WIDTH, initial_indent=" " * 6, subsequent_indent=" " * 10, **_WHOLE):
                yield line.replace("\0", " ")
    else:
        yield from textwrap.wrap(_text(block), _WIDTH, initial_indent="   ", subsequent_indent="   ", **_WHOLE)


_WHOLE: dict[str, Any] = {"break_long_words": False, "break_on_hyphens": False}


def _text(prose: Prose, space: str = " ") -> str:
    def formula(leaf: Prose) -> Prose:
        if leaf.kind == "text":
            return leaf
        return Prose(
            "text", space.join((spoken(leaf.tree) if leaf.tree else _flattened(parse_formula(leaf.text))).split())
        )

    return " ".join(prose.map_leaves(formula).plain().split())


def _flattened(element: dict[str, Any]) -> str:
    parts = [_flattened(child) for child in element["children"]]
    text = f" {element['text']} " if element["text"] == "=" else element["text"] or " " * (element["tag"] == "mspace")
    return {"msub": "_", "msup": "^", "mfrac": "/"}.get(element["tag"], "").join(parts) + str(text)

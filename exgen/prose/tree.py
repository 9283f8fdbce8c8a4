"""Formatted text as data."""

from collections.abc import Callable, Iterable, Sequence
from functools import lru_cache
from typing import NamedTuple

from exgen.expressions.notation import Notation
from exgen.prose.maths import Math, latex


class Prose(NamedTuple):
    """`kind` is "text", "math", "display" (a formula on its own line), "equation" (an indented paragraph of formulas),
    or the name of the HTML element that it is.

    `text` holds the words of a text, the LaTeX of a formula, the address of a link or the first number of a list.
    A formula that exgen made itself also has its `tree`, which spares parsing the LaTeX.
    """

    kind: str
    text: str = ""
    children: tuple["Prose", ...] = ()
    tree: Math | None = None

    def map_leaves(self, convert: Callable[["Prose"], "Prose"]) -> "Prose":
        if self.kind in ("text", "math", "display"):
            return convert(self)
        return Prose(self.kind, self.text, tuple([child.map_leaves(convert) for child in self.children]))

    def plain(self) -> str:
        if self.kind in ("text", "math", "display"):
            return self.text
        return "".join(child.plain() for child in self.children) + (" " if self.kind in ("p", "br", "td") else "")


def phrase(*pieces: Prose | str) -> Prose:
    return Prose("span", children=tuple(Prose("text", piece) if isinstance(piece, str) else piece for piece in pieces))


def table(head: Sequence[Prose], rows: Iterable[Sequence[Prose]]) -> Prose:
    """The cells are phrases."""

    def row(kind: str, cells: Sequence[Prose]) -> Prose:
        return Prose("tr", children=tuple(cell._replace(kind=kind) for cell in cells))

    body = Prose("tbody", children=tuple(row("td", cells) for cells in rows))
    return Prose("table", children=(Prose("thead", children=(row("th", head),)), body))


def from_math(tree: Math) -> Prose:
    return Prose("math", latex(tree), tree=tree)


@lru_cache(maxsize=4096)
def from_notation(spans: Notation) -> Prose:
    pieces = []
    for span in spans:
        piece = Prose("text", span.text)
        if span.italic:
            piece = Prose("i", children=(piece,))
        if span.level != "base":
            piece = Prose("sub" if span.level == "sub" else "sup", children=(piece,))
        pieces.append(piece)
    return phrase(*pieces)

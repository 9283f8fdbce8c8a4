"""Markdown with $LaTeX$. HTML in it is text like any other."""

from functools import cache, lru_cache

from markdown_it import MarkdownIt
from markdown_it.tree import SyntaxTreeNode
from mdit_py_plugins.dollarmath import dollarmath_plugin

from exgen.errors import ExgenError
from exgen.prose.tree import Prose, phrase

_ELEMENTS = {"p", "strong", "em", "ul", "li", "blockquote", "table", "thead", "tbody", "tr", "th", "td", "br"}


@cache
def _parser() -> MarkdownIt:
    parser = MarkdownIt("commonmark", {"html": False}).enable("table").disable(["code", "hr"])
    return parser.use(dollarmath_plugin, allow_labels=False, allow_digits=False, double_inline=True)


@lru_cache(maxsize=256)
def parse_markdown(text: str) -> Prose:
    return Prose("div", children=tuple(map(_converted, SyntaxTreeNode(_parser().parse(text)).children)))


def _converted(node: SyntaxTreeNode) -> Prose:
    children = tuple(map(_converted, node.children))
    match node.type:
        case "text":
            return Prose("text", node.content)
        case "softbreak":
            return Prose("text", " ")
        case "math_inline":
            return Prose("math", node.content.strip())
        case "math_block" | "math_inline_double":
            return Prose("display", node.content.strip())
        case "code_inline" | "fence":
            return Prose("pre" if node.block else "code", children=(Prose("text", node.content),))
        case "heading":
            return Prose("p", children=(Prose("strong", children=children),))
        case "ordered_list":
            return Prose("ol", str(node.attrs.get("start", 1)), children)
        case "link":
            address = str(node.attrs["href"])
            if address.startswith(("https://", "http://", "mailto:")):
                return Prose("a", address, children)
            return phrase(*children, f" ({address})")
        case "image":
            raise ExgenError("pictures cannot be included", "Remove it: the figure is drawn from the structure.")
    return Prose(node.tag if node.tag in _ELEMENTS else "span", children=children)

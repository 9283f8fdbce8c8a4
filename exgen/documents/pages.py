"""HTML pages, from the Jinja layouts. Whatever a layout prints is escaped, unless a filter here made it."""

import base64
from decimal import Decimal
from functools import cache

from jinja2 import Environment, FunctionLoader, StrictUndefined, pass_context
from jinja2.runtime import Context
from markupsafe import Markup

from exgen.documents.html import to_html
from exgen.documents.words import layout, say
from exgen.units.quantity import Quantity


def render_page(name: str, /, **context: object) -> bytes:
    """The `number` filter follows `decimal_mark`, where the context has one."""
    return _environment().get_template(name).render(context).encode()


@cache
def _environment() -> Environment:
    environment = Environment(
        loader=FunctionLoader(layout),
        autoescape=True,
        undefined=StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
        keep_trailing_newline=True,
    )
    environment.globals["say"] = say
    environment.filters |= {
        "prose": lambda prose: Markup(to_html(prose)),
        "base64": lambda content: base64.b64encode(content).decode(),
        "number": _number,
    }
    return environment


@pass_context
def _number(context: Context, number: Decimal) -> str:
    return Quantity(number).pretty(context.get("decimal_mark", "."))

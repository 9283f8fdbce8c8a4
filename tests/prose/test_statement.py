import pytest

from exgen import ExgenError
from exgen.documents.html import to_html
from exgen.expressions.givens import Givens
from exgen.expressions.parser import parse
from exgen.expressions.tree import Word
from exgen.prose.statement import Statement

WRITTEN = {"a": "1.5 m", "dT": "-30 K", "A": "4 cm^2", "h": "a / 7", "n": "2"}
GIVENS = Givens({name: parse(text) for name, text in WRITTEN.items()} | {"side": Word("left")})


def rendered(text, mark="."):
    return Statement(text, GIVENS.kinds).render(GIVENS, mark)


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("{{ a }} and {{ A }}", "1.5 m and 4 cm²"),
        ("{{ 2*a }}", "3 m"),
        ("{{ h }}", "≈ 0.21429 m"),
        ("{% if dT > 0 %}warmed{% else %}cooled{% endif %} by {{ dT|abs }}", "cooled by 30 K"),
        ("{{ side|capitalize }}{% if n == 2 and side != 'right' %} twice{% endif %}", "Left twice"),
        ("$A = {{ A }}$", r"A = {4\,\mathrm{cm}^{2}}"),
        ("It costs $5 or $6.", "It costs $5 or $6."),
    ],
)
def test_values_are_printed_as_given(text, expected):
    assert " ".join(rendered(text).plain().split()) == expected


def test_decimal_comma():
    assert rendered("{{ a }} ${{ a }}$", ",").plain().split() == ["1,5", "m", r"{1{,}5\,\mathrm{m}}"]


def test_html_in_a_statement_stays_text():
    page = to_html(rendered("<script>x</script> [a](javascript:x) $\\text{<b>}$ **bold**"))
    assert "<script" not in page
    assert "href" not in page
    assert "<b>" not in page
    assert "<strong>bold</strong>" in page


@pytest.mark.parametrize(
    "text",
    [
        "{{ a.expression }}",
        "{{ a['givens'] }}",
        "{{ ''.__class__ }}",
        "{% include 'set.json' %}",
        "{% for i in range(10**9) %}x{% endfor %}",
        "{{ 'x' * 10000000000 }}",
        "{{ 9**9**9 }}",
        "{{ a + A }}",
        "{{ a|upper }}",
        "{{ side|abs }}",
        "{{ a / 0 }}",
        "{{ " + "(" * 3000 + "a" + ")" * 3000 + " }}",
        "![picture](file.png)",
        r"$\frac{1}$",
        r"$\def\x{\x}\x$",
    ],
)
def test_anything_else_is_refused(text):
    with pytest.raises(ExgenError):
        rendered(text)

import re
from decimal import Decimal
from pathlib import Path

import pytest
from lxml import html
from pypdf import PdfReader

import exgen
from exgen.documents.question import Figure
from exgen.documents.sheets import font_for
from exgen.documents.solution import build_solution
from exgen.documents.solution_html import solution_html
from exgen.homework.bank import Settings
from exgen.homework.issuing import make_variant
from exgen.problems.candidates import Examiner
from exgen.problems.template import Template
from exgen.prose.formulas import parse_formula
from tests.support.files import ROOT, TEMPLATES, fixed_walls, write
from tests.support.pdf import text_of


def solution(path, **settings):
    examiner = Examiner(Template.read(path), Decimal("0.01"))
    return build_solution(examiner.template, make_variant("", examiner, examiner.example(), 1, 1), Settings(**settings))


def leaves(prose):
    return [leaf for child in prose.children for leaf in leaves(child)] or [prose]


@pytest.mark.parametrize("name", TEMPLATES)
def test_an_outside_parser_reads_in_the_latex_the_digits_that_are_shown(name):
    def digits(element):
        return re.sub(r"\D", "", element["text"]) + "".join(map(digits, element["children"]))

    steps = solution(ROOT / "templates" / f"{name}.toml").steps
    blocks = [block for step in steps for block in step.blocks]
    formulas = [leaf for block in blocks if not isinstance(block, Figure) for leaf in leaves(block) if leaf.tree]
    assert len(formulas) > 20
    for leaf in formulas:
        assert digits(parse_formula(leaf.text)) == re.sub(r"\\u\w{4}|\D", "", str(leaf.tree))
    assert len([block for block in blocks if isinstance(block, Figure) and len(block.alt) > 30]) >= 2


def test_a_straight_bar_has_its_sketch_free_body_and_force_diagram():
    page = html.fromstring(solution_html(solution(fixed_walls())))
    assert [image.get("alt") for image in page.iter("img")] == [
        "Displacement sketch, exaggerated. B moves 0.75\xa0mm along x and 0\xa0mm along y.",
        "Free-body diagram of joint B, with its loads and these forces: "
        "N₁ at B, directed 180° anticlockwise from x; N₂ at B, directed 0° anticlockwise from x.",
        "Axial force diagram: N₁ = 20\xa0kN; N₂ = −30\xa0kN.",
    ]


def test_a_decimal_comma_reaches_every_number():
    page = html.fromstring(solution_html(solution(ROOT / "templates" / "cooled-bell-crank.toml", decimal_mark=",")))
    assert re.search(r"\d,\d", page.text_content())
    assert not re.search(r"\d\.\d", " ".join(page.itertext()))


def test_each_student_gets_a_tagged_solution_whose_figures_and_formulas_have_alt_text():
    name = '#read("x") <b>$a$ \\textbf{*_@'
    exgen.generate(fixed_walls(), roster=write("r.tsv", f"student\tname\ns1\t{name}"), out="set")
    text = text_of("set/solutions/s1.pdf")
    for expected in (name, "Worked solution", "Compatibility", "(tension)", "(compression)", "Page 1 of"):
        assert expected in text
    reader = PdfReader("set/solutions/s1.pdf")
    assert b"pdfuaid" in reader.xmp_metadata.stream.get_data()
    objects = [reader.get_object(number) for number in range(1, reader.trailer["/Size"])]
    tagged = [item for item in objects if isinstance(item, dict) and item.get("/S") in ("/Figure", "/Formula")]
    assert sum(item["/S"] == "/Figure" for item in tagged) == 4
    assert all(item["/Alt"] for item in tagged)
    assert "N₂ = −30 kN" in [item["/Alt"] for item in tagged]


def test_a_teacher_can_change_the_layout():
    path = exgen.new("design/ours", based_on="layout")
    write("design/logo.svg", '<svg xmlns="http://www.w3.org/2000/svg" width="9" height="9"/>')
    banner = '[Example Institute #image("logo.svg", alt: "Crest")]\n  info.instructions'
    write(path, path.read_text(encoding="utf-8").replace("info.instructions", banner))
    exgen.generate(fixed_walls(), variants=1, out="set", layout=path)
    for name in ("students/001.pdf", "students/all.pdf", "solutions/001.pdf"):
        assert "Example Institute" in text_of(f"set/{name}")


@pytest.mark.parametrize(
    ("text", "says"),
    [("#let x = 1\n#misspelt()", "ours.typ: line 2: .*misspelt"), ("", "page-layout|unresolved"), (None, "no such")],
)
def test_a_broken_layout_is_a_clear_error(text, says):
    path = Path("ours.typ") if text is None else write("ours.typ", text)
    with pytest.raises(exgen.ExgenError, match=says):
        exgen.generate(fixed_walls(), variants=1, out="set", layout=path)
    assert not Path("set").exists()


@pytest.mark.parametrize(
    ("letter", "font"),
    [("김", "Noto Sans CJK"), ("李", "Noto Sans CJK"), ("க", "Noto Sans Tamil"), ("ก", "Noto Sans Thai")],
)
def test_the_missing_font_is_named(letter, font):
    assert font_for(letter) == font

"""The export, read by the rules that Moodle 4.5 was seen to follow."""

import base64
import html
import re
from decimal import Decimal
from pathlib import Path

import pytest
from lxml import etree

import exgen
from exgen.homework import issuing, mistakes
from tests.support.files import fixed_walls, rows, write

GAP = re.compile(r"\{(\d*):NUMERICAL:(.*?)(?<!\\)\}")
AWKWARD = r"a<b, $a<b$, x & y } ]]> {1:NUMERICAL:=5} {#1} $\text{ {#1} }$ (y) 8-) Zoë <script>"


def export(source, students=1):
    exgen.generate(source, variants=students, out="set", sheets=False, seed=1)
    exgen.export("set", to="moodle", out="quiz.xml", solutions=False)
    return etree.parse("quiz.xml").getroot()


def text_of(question):
    return question.findtext("questiontext/text")


def gaps(question):
    """For each gap its weight and its alternatives as (credit, value, tolerance, feedback)."""
    found = []
    for weight, body in GAP.findall(text_of(question)):
        parts = (re.fullmatch(r"(?:=|%([\d.]+)%)(-?[\d.e]+):([\d.]+)(?:#(.*))?", option) for option in body.split("~"))
        found.append((int(weight), [(Decimal(m[1] or 100), Decimal(m[2]), Decimal(m[3]), m[4]) for m in parts]))
    return found


def credit(alternatives, answer):
    return next((share for share, value, tolerance, _ in alternatives if abs(answer - value) <= tolerance), 0)


def test_each_problem_is_a_category_of_all_its_variants(core_set):
    exgen.export(core_set, to="moodle", out="quiz.xml", solutions=False)
    categories = {}
    for question in etree.parse("quiz.xml").getroot():
        if question.get("type") == "category":
            current = categories.setdefault(question.findtext("category/text"), set())
        else:
            current.add(question.findtext("idnumber"))
    key = rows(core_set / "key.csv")
    assert list(categories.values()) == [{row["variant"] for row in key if row["part"][0] == n} for n in "1234567"]
    assert not any("$" in name for name in categories)


def test_every_box_has_the_bounds_of_key_csv_and_half_credit_for_the_sign():
    root = export("gaps-and-design", 10)
    questions = {question.findtext("idnumber"): question for question in root.iterfind("question[@type='cloze']")}
    zeros = 0
    for row in rows("set/key.csv"):
        _, alternatives = gaps(questions[row["variant"]])[ord(row["part"][1]) - ord("a")]
        low, value, high = (Decimal(row[column]) for column in ("low", "value", "high"))
        hair = Decimal("1e-12")
        assert [credit(alternatives, answer) for answer in (low - hair, low, value, high, high + hair)] == [
            0,
            100,
            100,
            100,
            0,
        ]
        assert credit(alternatives, -value) == (50 if value else 100)
        zeros += not value
    assert zeros


def test_the_width_of_a_box_does_not_betray_a_zero():
    asks = '["N.1", "Ry.A", { quantity = "ux.B", unit = "km" }]'
    question = export(fixed_walls(('["N.1", "N.2"]', asks)))[1]
    widths = [max(len(f"{float(value):.14G}") for _, value, _, _ in options) for _, options in gaps(question)]
    assert len(widths) == 3
    assert len(set(widths)) == 1


def test_the_figure_is_attached_with_alt_text():
    question = export(fixed_walls())[1]
    (image,) = etree.HTML(text_of(question)).iter("img")
    file = question.find("questiontext/file")
    assert image.get("src") == f"@@PLUGINFILE@@/{file.get('name')}"
    assert "B (3 m, 0)" in image.get("alt").replace("\xa0", " ")
    assert etree.fromstring(base64.b64decode(file.text)).tag == "{http://www.w3.org/2000/svg}svg"


def test_the_variant_id_comes_first_and_no_less_than_sign_cuts_a_report_short():
    question = export(fixed_walls(('"The load is {{ P }}."', f"'''{AWKWARD}'''"), ("Between walls", "a<b")))[1]
    summary = "".join(etree.HTML(text_of(question)).itertext())
    assert summary.startswith(f"Variant: {question.findtext('idnumber')}")
    assert not re.search(r"<\S", summary)
    assert r"\(a< b\)" in summary


def test_an_authors_text_opens_no_gap_and_makes_no_emoticon():
    question = export(fixed_walls(('"The load is {{ P }}."', f"'''{AWKWARD}'''")))[1]
    assert len(gaps(question)) == 2
    assert not re.search(r"\{#\d|\(y\)|8-\)|<script", text_of(question))
    shown = "".join(etree.HTML(text_of(question)).itertext()).replace("\N{WORD JOINER}", "")
    assert "x & y } ]]> {1:NUMERICAL:=5} {#1}" in shown


def test_a_brace_or_tilde_in_feedback_does_not_end_the_gap(monkeypatch):
    feedback = "a} ~b <c> & d\\"
    monkeypatch.setattr(mistakes, "feedback_on", lambda code: feedback)
    question = export(fixed_walls())[1]
    assert [len(options) for _, options in gaps(question)] == [3, 3]
    assert "9.999" not in GAP.sub("", text_of(question))
    stored = html.unescape(gaps(question)[0][1][1][3])
    assert etree.HTML(f"<p>{stored}</p>").findtext(".//p") == feedback


def test_awkward_points_do_not_overflow_moodles_column_of_marks():
    asks = '[{ quantity = "N.1", points = 0.01 }, { quantity = "N.2", points = 999.99 }]'
    weights = [weight for weight, _ in gaps(export(fixed_walls(('["N.1", "N.2"]', asks)))[1])]
    assert min(weights) >= 1
    assert sum(weights) < 99_999


def test_a_variant_id_that_looks_like_half_an_emoticon_stays_whole(monkeypatch):
    monkeypatch.setattr(issuing, "_LETTERS", "B")
    question = export(fixed_walls())[1]
    assert question.findtext("idnumber").startswith("BBB-")
    assert question.findtext("idnumber") in text_of(question)


def test_only_gaps_open_a_brace_because_mathjax_would_show_the_tags_after_any_other():
    question = export(fixed_walls(('"The load is {{ P }}."', "'{ $a$, *b* }'")))[1]
    assert text_of(question).count("{") == 2


def test_weights_are_whole_numbers():
    asks = '[{ quantity = "N.1", points = 0.5 }, { quantity = "N.2", points = 0.75 }]'
    assert [weight for weight, _ in gaps(export(fixed_walls(('["N.1", "N.2"]', asks)))[1])] == [2, 3]


def test_keys_keep_their_decimal_point_under_a_decimal_comma_and_a_slash_stays_in_the_category():
    fixed_walls(('"50 kN"', '"50.5 kN"'))
    root = export(write("b.toml", 'title = "HW 1/2"\ndecimal_mark = ","\n[[problems]]\ntemplate = "walls.toml"'))
    assert gaps(root[1])[0][1][0][1:3] == (Decimal("20.2"), Decimal("0.202"))
    assert root.findtext("question/category/text").startswith("HW 1//2 (")


def test_the_export_has_the_shape_of_the_sample_that_moodle_imported(moodle_samples):
    sample = etree.parse(moodle_samples / "recommended_gap.xml").getroot()
    ours = export(fixed_walls())
    assert [[child.tag for child in question] for question in ours] == [[child.tag for child in q] for q in sample]
    assert credit(gaps(sample[1])[0][1], Decimal("12.5")) == 50


def test_an_unknown_format_is_refused(core_set):
    with pytest.raises(exgen.ExgenError, match='Did you mean "moodle"'):
        exgen.export(core_set, to="moodel", out="quiz.xml")
    assert not Path("quiz.xml").exists()

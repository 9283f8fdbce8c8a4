import json
import math
import re
from pathlib import Path

import pytest
from pypdf import PdfReader

import exgen
from tests.support.files import fixed_walls, keys, write
from tests.support.pdf import text_of


def test_a_sheet_holds_its_variant_the_conventions_and_a_box_for_each_part():
    exgen.generate("first-homework", roster=write("r.csv", "student,name\ns1,Zoë Example"), out="set")
    text = text_of("set/students/s1.pdf")
    for expected in ("Zoë Example", "Tension and elongation are positive", "±1 %", "3 significant digits"):
        assert expected in text
    for part, row in keys("set")["s1"].items():
        assert f"{part} " in text
        assert re.search(rf"{row['variant']} ?Problem {part[0]}", text)


def test_the_fan_can_be_solved_from_its_sheet_alone():
    exgen.generate("three-bar-fan", variants=3, out="set")
    for student, key in keys("set").items():
        text = text_of(f"set/students/{student}.pdf")
        a, theta, load, outer, middle, modulus = (
            float(re.search(rf"\b{symbol} ?= ([\d.]+) ?{unit}", text)[1])
            for symbol, unit in (("a", "m"), ("θ", "°"), ("P", "kN"), ("A ?1", "cm"), ("A ?2", "cm"), ("E", "GPa"))
        )
        force = load / (1 + 2 * outer / middle * math.cos(math.radians(theta)) ** 3)
        assert float(key["1b"]["value"]) == pytest.approx(force, rel=1e-5)
        drop = force * 1e3 * a / math.tan(math.radians(theta)) / (modulus * 1e9 * middle * 1e-4)
        assert float(key["1d"]["value"]) == pytest.approx(-drop * 1e3, rel=1e-5)


def test_what_is_handed_out_holds_no_key_and_no_seed():
    exgen.generate("allowable-load", variants=2, out="set", seed="secret-seed")
    variants = json.loads(Path("set/set.json").read_text(encoding="utf-8"))["problems"][0]["variants"].values()
    secrets = [
        "secret-seed",
        *(part["value"][:5] for variant in variants for part in variant["parts"] if len(part["value"]) > 4),
    ]
    for path in Path("set/students").iterdir():
        reader = PdfReader(path)
        objects = [reader.get_object(number) for number in range(1, reader.trailer["/Size"])]
        described = [str(item.get("/Alt", "")) for item in objects if isinstance(item, dict)]
        xmp = reader.xmp_metadata.stream.get_data().decode() if reader.xmp_metadata else ""
        everything = " ".join([text_of(path), str(reader.metadata), xmp, *described])
        assert [secret for secret in secrets if secret in everything] == []


def test_each_student_starts_on_a_new_leaf_of_all_pdf():
    exgen.generate("stepped-bar", variants=3, out="set")
    pages = [page.extract_text() for page in PdfReader("set/students/all.pdf").pages]
    assert [re.findall(r"Student (\d+)", page) for page in pages] == [["001"], [], ["002"], [], ["003"]]


def test_names_and_statements_stay_text():
    name = '#read("x") <b>$a$ \\textbf{*_@'
    path = fixed_walls(('"The load is {{ P }}."', "'''#panic() $\\text{#panic()}$ @ref <x>'''"))
    exgen.generate(path, roster=write("r.tsv", f"student\tname\ns1\t{name}"), out="set")
    text = text_of("set/students/s1.pdf")
    assert name in text
    assert text.count("#panic()") == 2


def test_a_letter_that_no_font_has_is_reported():
    result = exgen.generate(fixed_walls(), roster=write("r.csv", "student,name\ns1,Example \U000e1234"), out="set")
    assert "no font" in result.warnings[0]
    assert "s1" in result.warnings[0]


def test_a_banks_settings_reach_the_sheet():
    settings = 'title = "HW 2"\ncourse = "Example 201"\ndue = "3 May"\ninstructions = "Show **all** work."\n'
    settings += 'paper = "Letter"\ndecimal_mark = ","\ntolerance = "0.2 %"\n'
    fixed_walls(('"50 kN"', '"52.5 kN"'))
    exgen.generate(write("b.toml", settings + '[[problems]]\ntemplate = "walls.toml"'), variants=1, out="set")
    text = text_of("set/students/001.pdf")
    for expected in ("HW 2", "Example 201", "Due 3 May", "Show all work.", "52,5 kN", "±0,2 %", "4 significant"):
        assert expected in text
    assert PdfReader("set/students/001.pdf").pages[0].mediabox.width == 612


def test_a_problem_taller_than_a_page_is_not_cut_off():
    statement = "\\n\\n".join(f"Paragraph {number}." for number in range(90))
    exgen.generate(fixed_walls(("The load is {{ P }}.", statement)), variants=1, out="set")
    last = PdfReader("set/students/001.pdf").pages[-1].extract_text()
    assert "Paragraph 0." not in last
    assert "Force in bar 2" in last


@pytest.mark.parametrize(
    ("ask", "change", "says"),
    [
        ('"elongation.1"', ('A = "4 cm^2"', 'A = "4 cm^2"\nmisfit = "-1 mm"'), "Change of the distance A–B"),
        ('"degree"', ('A = "4 cm^2"', 'A = "4 cm^2"\nonly = "tension"'), "without slack members"),
        ('{ quantity = "N.2", text = "The *force* under {{ P }}" }', ("", ""), "The force under 50 kN"),
    ],
)
def test_a_box_says_what_its_key_means(ask, change, says):
    exgen.generate(fixed_walls(('"N.2"]', f"{ask}]"), change), variants=1, out="set")
    assert says in text_of("set/students/001.pdf")


def test_no_line_ends_inside_a_unit():
    statement = " ".join(f"{'i' * (number % 7)} 20 kN/m" for number in range(150))
    exgen.generate(fixed_walls(("The load is {{ P }}.", statement)), variants=1, out="set")
    assert text_of("set/students/001.pdf").count("kN/m") == 150

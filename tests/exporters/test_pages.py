"""The HTML pages as files. What their scripts do is tested in tests/oracles."""

from fractions import Fraction
from pathlib import Path

import pytest

import exgen
from tests.support.files import fixed_walls, keys, rows, snapshot, walls
from tests.support.pages import AWKWARD, AWKWARD_STUDENTS, awkward_set, data_of, edit_parts, parsed


def pages(folder):
    return sorted(Path(folder).rglob("*.html"))


def generate(source, students):
    exgen.generate(source, variants=students, out="set", seed=1, sheets=False)


def test_each_student_gets_their_own_problems_and_nothing_of_another():
    generate("first-homework", 3)
    exgen.export("set", to="html", out="pages")
    key = keys("set")
    assert [page.stem for page in pages("pages")] == list(key)
    for student, parts in key.items():
        page = parsed(f"pages/{student}.html")
        variants = list(dict.fromkeys(row["variant"] for row in parts.values()))
        assert [problem.findtext("header/span/code") for problem in page.find_class("problem")] == variants
        assert [box.get("id") for box in page.iter("input")] == [f"answer-{label}" for label in parts]
        assert [len(image.get("alt")) > 50 for image in page.iter("img")] == [True] * len(variants)
        others = {row["variant"] for row in rows("set/key.csv")} - set(variants)
        text = Path(f"pages/{student}.html").read_text(encoding="utf-8")
        assert [other for other in others if other in text] == []


def test_a_page_shows_the_statement_the_givens_and_the_members():
    generate(fixed_walls(('"N.2"]', '{ quantity = "N.2", points = 3, tolerance = "2 %" }]')), 1)
    exgen.export("set", to="html", out="pages")
    text = " ".join(parsed("pages/001.html").find("body/main").text_content().split())
    for words in ("Between walls", "The load is 50 kN.", "a = 3 m", "200 GPa", "4 cm²", "4 points", "(3 points, ±2 %"):
        assert words in text


def test_homework_pages_are_the_same_whatever_the_keys_and_the_seed_are():
    generate(walls(), 2)
    for practice in (False, True):
        exgen.export("set", to="html", out=f"before-{practice}", practice=practice)
    edit_parts("set", lambda parts: [part | {"value": "7", "low": "6", "high": "8"} for part in parts])
    stored = Path("set/set.json")
    assert b'"seed": "1"' in stored.read_bytes()
    stored.write_bytes(stored.read_bytes().replace(b'"seed": "1"', b'"seed": "2"'))
    for practice in (False, True):
        exgen.export("set", to="html", out=f"after-{practice}", practice=practice)
    assert snapshot("before-False") == snapshot("after-False")
    assert snapshot("before-True") != snapshot("after-True")


def test_practice_pages_have_the_bounds_of_key_csv_and_lead_to_every_variant():
    generate(walls(), 4)
    result = exgen.export("set", to="html", out="pages", practice=True)
    assert result.warnings == ()
    key = rows("set/key.csv")
    for row in key:
        parts = {part["label"]: part for part in data_of(f"pages/problem-1/{row['variant']}.html")["parts"]}
        assert list(map(Fraction, parts[row["part"]]["band"])) == [Fraction(row["low"]), Fraction(row["high"])]
    page, seen = Path("pages", parsed("pages/index.html").find(".//li/a").get("href")), set()
    for _ in range(4):
        seen.add(page.stem)
        page = page.parent / parsed(page).xpath("//a[.='Try another variant']/@href")[0]
    assert seen == {row["variant"] for row in key}


@pytest.mark.parametrize("solutions", [True, False])
def test_a_lone_variant_offers_no_other_and_its_solution_can_be_left_out(solutions):
    generate(fixed_walls(), 1)
    exgen.export("set", to="html", out="pages", practice=True, solutions=solutions)
    page = parsed(pages("pages/problem-1")[0])
    assert page.xpath("//a/@href") == ["../index.html"]
    assert ("−30" in page.find("body/main").text_content()) == solutions


def test_practice_on_a_class_set_warns_and_names_no_student(tmp_path):
    result = exgen.export(awkward_set(tmp_path), to="html", out="pages", practice=True)
    assert "give away the keys" in result.warnings[0]
    everything = b"".join(snapshot("pages").values())
    assert [word for word in (b"Example", b"../a/b", b"secret-seed") if word in everything] == []


@pytest.mark.parametrize("practice", [False, True])
def test_awkward_text_stays_text_and_the_same_set_gives_the_same_bytes(tmp_path, practice):
    folder = awkward_set(tmp_path)
    for out in ("pages", "again"):
        exgen.export(folder, to="html", out=out, practice=practice)
    assert snapshot("pages") == snapshot("again")
    for path in pages("pages"):
        page = parsed(path)
        index = path.name == "index.html"
        assert len(page.xpath("//script")) == (1 if index else 2)
        places = ["//title", "//h1", "//header//p[@class='aside']", "//li/a" if index else "//h2"]
        assert [place for place in places if AWKWARD not in page.xpath(place)[0].text_content()] == []
        assert all(AWKWARD in prose.text_content() for prose in page.find_class("prose"))
        assert all(source.startswith("data:") for source in page.xpath("//@src | //link/@href"))


def test_any_id_gets_a_safe_file_name_and_keeps_its_spelling_inside(tmp_path):
    exgen.export(awkward_set(tmp_path), to="html", out="pages")
    assert {data_of(page)["student"]: data_of(page)["name"] for page in pages("pages")} == AWKWARD_STUDENTS
    assert [page.stem.split("~")[0] for page in sorted(Path("pages").glob("*~*.html"))] == ["a_b", "con"]


def test_no_key_is_left_behind_when_homework_replaces_practice():
    generate(walls(), 2)
    exgen.export("set", to="html", out="pages", practice=True)
    exgen.export("set", to="html", out="pages")
    assert [page.name for page in pages("pages")] == ["001.html", "002.html"]

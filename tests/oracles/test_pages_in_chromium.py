"""The exported HTML pages in a real browser, opened from files."""

import csv
import io
import os
import random
import shutil
from decimal import Decimal
from fractions import Fraction
from pathlib import Path

import pytest
from playwright.sync_api import sync_playwright
from pypdf import PdfReader

import exgen
from exgen.documents.words import layout, say
from exgen.grading.diagnosis import mark_attempts
from exgen.homework.batches import stored_bank
from exgen.homework.mistakes import foresee
from exgen.homework.stored import read_set
from exgen.units.typed import read_typed
from exgen.units.vocabulary import parse_unit
from tests.support.files import ROOT, fixed_walls, keys, rows, write
from tests.support.pages import AWKWARD, awkward_set, data_of, edit_parts
from tests.support.typing_habits import typed_near

AXE = Path(os.environ.get("EXGEN_NODE_MODULES", ROOT / ".ci" / "node_modules")) / "axe-core" / "axe.min.js"
with (ROOT / "tests" / "data" / "typed-answers.tsv").open(encoding="utf-8", newline="") as stream:
    TABLE = list(csv.DictReader(stream, delimiter="\t"))
KEYS = [*dict.fromkeys(row["key"] for row in TABLE), "0.573 deg", "-0.3 kip", "0.012 in", "4.7 kN*m", "2 "]
MEASURED_IN = {
    "kN": "N.1",
    "kip": "N.1",
    "mm": "elongation.1",
    "in": "elongation.1",
    "MPa": "stress.1",
    "deg": "atan(elongation.1 / a)",
    "kN*m": "N.1 * a",
    "": "N.1 / P",
}
SLIPS = {"sign", "scale", "dimension", "rounding"}
STRINGS = int(os.environ.get("EXGEN_TYPED_STRINGS", "1000"))

# Types each text into its box alone, presses Check, and reports what the box then shows.
CHECK_EACH = """(attempts) => attempts.map(([label, text]) => {
  const input = document.getElementById(`answer-${label}`);
  input.value = text;
  document.getElementById("check").click();
  input.value = "";
  return [input.closest(".box").dataset.state, document.getElementById(`note-${label}`).textContent];
})"""


@pytest.fixture(scope="module")
def browser():
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=shutil.which("chromium"))


@pytest.fixture
def page(browser):
    """As narrow as a small phone. Any request to a network and any error in a script fails the test."""
    context = browser.new_context(viewport={"width": 360, "height": 740}, offline=True)
    faults = []
    context.on("request", lambda sent: sent.url.startswith(("file:", "data:", "blob:")) or faults.append(sent.url))
    context.on("weberror", lambda error: faults.append(error.error.message))
    yield context.new_page()
    context.close()
    assert faults == []


def exported(folder):
    exgen.export(folder, to="html", out=folder.parent / "homework")
    exgen.export(folder, to="html", out=folder.parent / "practice", practice=True)
    return folder.parent


@pytest.fixture(scope="module")
def course(tmp_path_factory):
    folder = tmp_path_factory.mktemp("course")
    names = ("three-bar-thermal", "slack-cable", "hinged-beam-inclined")
    bank = write(folder / "bank.toml", "".join(f'[[problems]]\ntemplate = "{name}"\n' for name in names))
    exgen.generate(bank, variants=4, out=folder / "set", seed=1, sheets=False)
    return exported(folder / "set")


@pytest.fixture(scope="module")
def given_keys(tmp_path_factory):
    """A practice page with a box for each of KEYS, at 1 %. A zero key stands beside a largest result of 50."""
    folder = tmp_path_factory.mktemp("keys")
    asks = ", ".join(
        f'{{ quantity = "{factor} * {MEASURED_IN[unit]}", unit = "{unit}" }}'
        for factor, unit in enumerate((key.split(" ")[1] for key in KEYS), start=2)
    )
    template = fixed_walls(('"N.1", "N.2"', asks), name=folder / "walls.toml")
    exgen.generate(template, variants=1, out=folder / "set", seed=1, sheets=False)

    def with_key(part, key):
        value = Decimal(key.split(" ")[0])
        half = (abs(value) or Decimal(5)) / 100
        return part | {"value": str(value), "low": str(value - half), "high": str(value + half)}

    edit_parts(folder / "set", lambda parts: list(map(with_key, parts, KEYS)))
    exgen.export(folder / "set", to="html", out=folder / "practice", practice=True, solutions=False)
    return folder


def practice_page(folder, number=1):
    return min((folder / "practice" / f"problem-{number}").iterdir())


def first_variant(folder, number=1):
    stored = read_set(folder / "set")
    variants = stored.problems[number - 1].variants
    return stored_bank(stored, folder).problems[number - 1].template, variants[min(variants)], stored.settings


def assert_usable(page):
    assert page.evaluate("document.documentElement.scrollWidth") <= 360
    assert page.evaluate("[...document.images].every(image => image.naturalWidth > 0)")
    page.evaluate(AXE.read_text(encoding="utf-8"))
    for scheme, rules in {"light": {}, "dark": {"runOnly": ["color-contrast", "link-in-text-block"]}}.items():
        page.emulate_media(color_scheme=scheme)
        found = page.evaluate("options => axe.run(options)", rules | {"resultTypes": ["violations"]})
        assert [(fault["id"], fault["nodes"][0]["html"]) for fault in found["violations"]] == []
        assert "color-contrast" in [rule["id"] for rule in found["passes"]]


def tab_to(page, selector):
    for _ in range(30):
        page.keyboard.press("Tab")
        if page.evaluate("selector => document.activeElement.matches(selector)", selector):
            return
    pytest.fail(f"Tab never reaches {selector}")


def saved(page, press=None):
    with page.expect_download() as download:
        press() if press else page.click("#save")
    path = Path("returned", download.value.suggested_filename)
    download.value.save_as(path)
    return path


def test_homework_passes_axe_and_fits_a_phone(page, course):
    page.goto((course / "homework" / "001.html").as_uri())
    for label, text in {"1a": "-12500 N", "1b": "no idea", "1c": "1,250", "1d": "9" * 50}.items():
        page.fill(f"#answer-{label}", text)
    saved(page)
    assert_usable(page)


def test_practice_passes_axe_and_fits_a_phone_before_and_after_the_solution(page, course):
    page.goto((course / "practice" / "index.html").as_uri())
    assert_usable(page)
    page.goto(practice_page(course).as_uri())
    assert_usable(page)
    parts = first_variant(course)[1].parts
    for part, text in zip(parts, (parts[0].value, -parts[1].value, "123456", "?"), strict=True):
        page.fill(f"#answer-{part.label}", str(text))
    page.click("#check")
    page.click("#all-steps")
    states = page.evaluate("[...document.querySelectorAll('.box')].map(box => box.dataset.state)")
    assert states == ["correct", "partial", "wrong", "unreadable"]
    assert_usable(page)


def test_homework_by_keyboard_survives_a_reload_and_is_graded(page, course):
    key = keys(course / "set")["001"]
    page.goto((course / "homework" / "001.html").as_uri())
    tab_to(page, "input")
    for row in key.values():
        page.keyboard.insert_text(f"{row['value']} {row['unit']}".replace(".", ","))
        page.keyboard.press("Enter")
    assert page.evaluate("document.activeElement.id") == "save"
    page.reload()
    tab_to(page, "#save")
    file = saved(page, lambda: page.keyboard.press("Enter"))
    assert file.read_text(encoding="utf-8-sig").startswith("student,name,variant,part,answer\n")
    assert [(row["variant"], row["part"]) for row in rows(file)] == [(r["variant"], r["part"]) for r in key.values()]
    page.goto((course / "homework" / "002.html").as_uri())
    assert page.input_value("#answer-1a") == ""
    page.fill("#answer-1a", keys(course / "set")["002"]["1a"]["value"])
    saved(page)
    exgen.grade(course / "set", "returned", out="grades")
    assert [float(row["score"]) for row in rows("grades/grades.csv")] == [len(key), 1, 0, 0]


def test_homework_says_how_it_reads_an_answer_and_what_is_missing(page, course):
    page.goto((course / "homework" / "001.html").as_uri())
    for text, told in {
        "12500 N (C)": "Read as −12.5\u00a0kN",
        "1.250": "Read as 1.25\u00a0kN",
        "1,250": "This could be 1.25\u00a0kN or 1250\u00a0kN.",
        "3 MPa": "This unit does not fit",
        "35.552, T": "Please retype",
        "166.704,": "Please retype",
        "12.": "Read as 12\u00a0kN",
        "3 °f": "Please retype",
        "alert(1)": "Please retype",
    }.items():
        page.fill("#answer-1a", text)
        assert page.text_content("#note-1a").startswith(told)
    saved(page)
    assert "Not answered: 1b, 1c" in page.text_content("#status")
    assert "save again: 1a." in page.text_content("#status")
    page.fill("#answer-1a", "5")
    assert "Save again" in page.text_content("#status")
    page.once("dialog", lambda dialog: dialog.dismiss())
    page.click("#clear")
    assert page.input_value("#answer-1a") == "5"
    page.once("dialog", lambda dialog: dialog.accept())
    page.click("#clear")
    page.reload()
    assert page.input_value("#answer-1a") == ""


def test_a_wide_formula_scrolls_by_keyboard_and_numbers_follow_the_decimal_mark(page, tmp_path):
    fixed_walls(("The load", "$$" + " + ".join("abcdefghijklmnopqrstuvwxyz") + "$$ The load"))
    bank = write("bank.toml", 'decimal_mark = ","\n[[problems]]\ntemplate = "walls.toml"')
    exgen.generate(bank, variants=1, out="set", sheets=False)
    page.goto((exported(tmp_path / "set") / "homework" / "001.html").as_uri())
    page.fill("#answer-1a", "1,250")
    assert page.text_content("#note-1a") == "Read as 1,25\u00a0kN"
    page.wait_for_selector(".prose [tabindex='0']")
    assert_usable(page)


def test_print_is_dark_on_white_with_the_answers_and_without_buttons(page, course):
    page.goto((course / "homework" / "001.html").as_uri())
    page.fill("#answer-1a", "-4321.5")
    page.emulate_media(media="print", color_scheme="dark")
    assert page.evaluate("getComputedStyle(document.body).backgroundColor") == "rgb(255, 255, 255)"
    text = "".join(sheet.extract_text() for sheet in PdfReader(io.BytesIO(page.pdf())).pages)
    assert "-4321.5" in text
    assert "Save my answers" not in text


def test_without_storage_the_page_warns_and_still_saves(page, course):
    page.add_init_script("Object.defineProperty(window, 'localStorage', {get() { throw new Error('refused') }})")
    page.goto((course / "homework" / "001.html").as_uri())
    page.fill("#answer-1a", "5")
    assert page.is_visible("#forgetful")
    assert rows(saved(page))[0]["answer"] == "5"


def test_awkward_names_and_answers_reach_the_grader_as_text(page, tmp_path):
    folder = exported(awkward_set(tmp_path))
    typed = {"../a/b": ["=1+1", '-12,5 kN; "or" so'], "con": ["@A1", "−12.5"], "s3": [" +cmd|x", "-12.5"]}
    for path in (folder / "homework").glob("*.html"):
        page.goto(path.as_uri())
        assert page.text_content("h1") == AWKWARD
        for label, text in zip(("1a", "1b"), typed[data_of(path)["student"]], strict=True):
            page.fill(f"#answer-{label}", text)
        cells = [cell for row in rows(saved(page)) for cell in row.values()]
        assert [cell for cell in cells if cell.lstrip().startswith(tuple("=+-@")) and cell != "-12.5"] == []
    exgen.grade(folder / "set", "returned", out="grades")
    graded = [(row["student"], row["answer"].removeprefix("'")) for row in rows("grades/parts.csv")]
    assert sorted(graded) == sorted((student, text.strip()) for student, texts in typed.items() for text in texts)


def test_practice_by_keyboard_checks_uncovers_and_moves_on(page, course):
    page.goto((course / "practice" / "index.html").as_uri())
    tab_to(page, "a")
    with page.expect_navigation():
        page.keyboard.press("Enter")
    variant = page.text_content(".variant code")
    tab_to(page, "input")
    page.keyboard.insert_text(next(row["value"] for row in rows(course / "set/key.csv") if row["variant"] == variant))
    page.keyboard.press("Enter")
    assert page.text_content("#status") == "1 of 4 correct."
    steps = page.locator(".solution > section")
    assert steps.count() > 0
    for shown in range(steps.count()):
        assert steps.locator("visible=true").count() == shown
        tab_to(page, "#step")
        page.keyboard.press("Space")
    assert steps.last.is_visible()
    tab_to(page, "#again")
    with page.expect_navigation():
        page.keyboard.press("Enter")
    assert page.text_content(".variant code") != variant


def test_the_band_is_kept_to_its_very_edges(page, course):
    hair, signs = Decimal("1e-20"), set()
    for path in (course / "practice").glob("*/*.html"):
        page.goto(path.as_uri())
        for row in (row for row in rows(course / "set/key.csv") if row["variant"] == path.stem):
            value, low, high = (Decimal(row[column]) for column in ("value", "low", "high"))
            answers = (value, low, high, low + hair, high - hair, low - hair, high + hair)
            shown = page.evaluate(CHECK_EACH, [[row["part"], f"{answer:f}"] for answer in answers])
            assert [state for state, _ in shown] == ["correct"] * 5 + ["wrong"] * 2
            signs.add(value.compare(0))
    assert signs == {-1, 0, 1}


def test_the_table_of_typed_answers(page, given_keys):
    page.goto(practice_page(given_keys).as_uri())
    labels = dict(zip(KEYS, keys(given_keys / "set")["001"], strict=True))
    shown = page.evaluate(CHECK_EACH, [[labels[row["key"]], row["typed"]] for row in TABLE])
    for row, (state, note) in zip(TABLE, shown, strict=True):
        assert state == row["verdict"], row
        assert not row["diagnosis"] or note.endswith(say(f"feedback.{row['diagnosis']}")), row
        assert ("retype" in note) == (state == "unreadable")


def test_what_the_page_reads_it_reads_exactly_as_the_grader_does(page, given_keys):
    data, chance = data_of(practice_page(given_keys)), random.Random(1)
    page.add_script_tag(content=layout("pages/typed.js"))
    script = "([texts, ...units]) => texts.map(t => readTyped(t, ...units)?.readings.map(n => n.join('/')) ?? null)"
    for key, part in zip(KEYS, data["parts"], strict=True):
        number, unit = key.split(" ")
        texts = [typed_near(Decimal(number), unit, chance) for _ in range(STRINGS)]
        answers = zip(texts, page.evaluate(script, [texts, part["unit"], data["units"]]), strict=True)
        read = {text: tuple(map(Fraction, readings)) for text, readings in answers if readings is not None}
        asked = parse_unit(unit)
        assert [text for text in read if read[text] != getattr(read_typed(text, asked), "readings", None)] == []
        assert sum(text in read for text in texts) > len(texts) / 5


def compared_with_the_grader(page, folder, number, count):
    """The diagnoses that both gave, to answers near the key and near each known wrong answer, each taken alone."""
    template, variant, settings = first_variant(folder, number)
    chance, parts = random.Random(number), variant.parts
    attempts = [
        (index, typed_near(target, parts[index].unit, chance))
        for index, wrong in enumerate(foresee(template, [variant], settings)[0])
        for target in (parts[index].value, *(known.band.value for known in wrong))
        for _ in range(count)
    ]
    labelled = [[parts[index].label, text] for index, text in attempts]
    page.goto(practice_page(folder, number).as_uri())
    graded = mark_attempts(template, [(variant, {label: text}) for label, text in labelled], settings)
    agreed = set()
    for (index, text), (state, note), both in zip(attempts, page.evaluate(CHECK_EACH, labelled), graded, strict=True):
        mark, feedback = both.marks[index], note.partition("orrect.")[2].strip()
        if state != "unreadable":
            assert state == mark.verdict, text
            # The grader also names misconceptions that share their answer with another.
            if mark.diagnosis in SLIPS or (feedback and mark.diagnosis):
                assert feedback == mark.feedback, text
                agreed.add(mark.diagnosis)
            assert mark.feedback or not feedback, text
    return agreed


def test_a_lone_answer_gets_the_verdict_and_the_diagnosis_that_the_grader_gives(page, course):
    agreed = set().union(*(compared_with_the_grader(page, course, number, STRINGS // 25) for number in (1, 2, 3)))
    assert agreed > SLIPS

import json
from pathlib import Path

import pytest
from lxml import html

import exgen
from exgen.documents.data import DataWriter
from exgen.mechanics import actions
from tests.support.files import CASES, RANDOM_A, RANDOM_P, ROOT, fixed_walls, walls, write


def report(path):
    (found,) = exgen.check(path)
    return found


def test_the_starter_works_as_it_is_and_with_its_comments_switched_on():
    path = exgen.new("mine")
    assert (report(path).failures, report(path).warnings) == ((), ())
    text = path.read_text(encoding="utf-8")
    for key in ("alpha", "dT", "misfit"):
        text = text.replace(f"# {key} =", f"{key} =")
    assert report(write("warm.toml", text)).passed


def test_new_copies_a_builtin_and_overwrites_nothing():
    assert (
        exgen.new("mine", based_on="stepped-bar").read_bytes() == (ROOT / "templates" / "stepped-bar.toml").read_bytes()
    )
    with pytest.raises(exgen.ExgenError, match="exists already"):
        exgen.new("mine.toml")


def test_check_counts_what_can_be_counted_by_hand():
    """Of 40 loads, 5 are excluded and the 20 above 400 kN pass 500 MPa."""
    loads = '{ from = "20 kN", to = "800 kN", step = "20 kN" }'
    findings = "\n".join(
        report(walls((RANDOM_A, '"2 m"'), (RANDOM_P, loads), head='require = ["P > 100 kN"]')).findings
    )
    for expected in (
        "37.5% of 40 draws are accepted",
        "50.0% rejected: stress is unrealistically high",
        "12.5% rejected: excluded by require",
        "serves 15 students",
        "N.1 from 60 to 200 kN, median 130",
    ):
        assert expected in findings


def test_check_fails_where_next_to_nothing_is_fair():
    assert "are fair" in report(walls(("4 cm^2", "0.01 mm^2"), ("400 mm^2", "0.01 mm^2"))).failures[0]


def test_check_verifies_expect():
    assert report(walls(tail='[expect]\n"N.1" = "P*b/(a + b)"')).passed
    assert not report(walls(tail='[expect]\n"N.1" = "P*a/(a + b)"')).passed
    failures = report(fixed_walls(tail='[expect]\n"N.1" = "20.2 kN"\n"N.2" = "-30 kN"')).failures
    assert failures == ("N.1 is expected to be 20.2 kN, but is 20 kN",)
    with pytest.raises(exgen.ExgenError, match=r"\[expect\] N.9"):
        report(fixed_walls(tail='[expect]\n"N.9" = "1 kN"'))


def test_every_published_case_passes():
    assert [found.name for found in exgen.check(*CASES.glob("*.toml")) if not found.passed] == []


def test_check_notices_a_given_that_is_not_printed(monkeypatch):
    monkeypatch.setattr(DataWriter, "remaining", lambda self, names: ())
    failures = report(walls()).failures
    assert set(failures) == {f"the student never sees {name}, on which an answer depends" for name in "ab"}


def test_check_notices_a_wrong_numeric_solver(monkeypatch):
    honest = actions.stiffnesses
    monkeypatch.setattr(actions, "stiffnesses", lambda structure, geometry: honest(structure, geometry) * [1, 1.001])
    assert "exact solver disagrees" in report(walls()).failures[0]


@pytest.mark.parametrize(
    ("replacement", "says"),
    [
        (('b = "2 m"', 'b = "2 m"\nc = { from = 1, to = 3 }'), "not used by the structure: c"),
        (('"N.2"]', '"Ry.A"]'), "Ry.A is about the same in every variant"),
        (('B = ["P", 0]', 'B = [{ x = "P" }, { x = "P", when = "a > 9 m" }]'), "never holds"),
        (('A = "4 cm^2"', 'A = "4 cm^2"\nonly = "tension"'), "can be guessed"),
    ],
)
def test_check_warns(replacement, says):
    assert says in " ".join(report(walls(replacement)).warnings)


def test_preview_shows_variants_keys_and_histograms_and_keeps_text_as_text():
    page = html.parse(exgen.preview(walls(("Between walls", "<script>x</script>")))).getroot()
    assert len(page.xpath("//article[img and table[@class='key']]")) == 6
    assert len(page.xpath("//figure/svg")) == 2
    assert not page.xpath("//script")


@pytest.mark.parametrize("kind", ["template", "bank"])
def test_the_published_schema_is_current(kind):
    published = json.loads(Path(ROOT / "docs" / f"{kind}.schema.json").read_text(encoding="utf-8"))
    assert published["properties"].keys() == exgen.schema(kind)["properties"].keys()
    assert {name: set(model.get("properties", ())) for name, model in published["$defs"].items()} == {
        name: set(model.get("properties", ())) for name, model in exgen.schema(kind)["$defs"].items()
    }


@pytest.mark.parametrize("heat", ['"30 K"', '{ from = "10 K", to = "40 K", step = "5 K" }'])
def test_a_given_that_the_author_forgot_to_put_on_the_structure_is_pointed_out(heat):
    stated = ("{{ P }}.", "{{ P }}. Bar 1 is warmed by {{ dT }}, and the span is {{ span }}.")
    defined = ('b = "2 m"', f'b = "2 m"\ndT = {heat}\nspan = "a + b"')
    says = "the statement gives dT, which the structure and so the key do not use"
    assert report(walls(stated, defined)).warnings == (says,)
    assert exgen.generate("walls.toml", variants=1, out="set", sheets=False).warnings == (f"problem 1 (walls): {says}",)
    heated = ('A = "4 cm^2"', 'A = "4 cm^2"\nalpha = "12e-6 1/K"\ndT = "dT"')
    assert report(walls(stated, defined, heated)).warnings == ()


@pytest.mark.parametrize("name", ["N.1", '"N.1"'])
def test_an_expected_result_may_be_named_with_or_without_quotes(name):
    for value, passes in {"20 kN": True, "22 kN": False}.items():
        assert report(fixed_walls(("[loads]", f'[expect]\n{name} = "{value}"\n[loads]'))).passed == passes


@pytest.mark.parametrize(
    ("replacement", "says"),
    [
        (('b = "2 m"', 'b = "3 ft 6 in"'), "3 ft + 6 in"),
        (('b = "2 m"', 'b = "1 1/2 in"'), "1.5 in"),
        (('C = "pin"', 'C = "fixed"'), 'Write "pin"'),
        (('A = "4 cm^2"', 'A = "4 cm^2"\nalpha = "6.5e-6"'), "6.5e-6 1/degF"),
        (("[loads]", '[expect]\nN.1 = "20 kN"\n"N.1" = "2 kN"\n[loads]'), "N.1 is given twice"),
    ],
)
def test_a_first_time_authors_slips_are_told_what_to_write(replacement, says):
    with pytest.raises(exgen.ExgenError) as caught:
        exgen.solve(fixed_walls(replacement))
    assert says in str(caught.value)

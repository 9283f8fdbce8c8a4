import json
import tomllib
from pathlib import Path

import pytest

import exgen
from tests.support.files import BANKS, ROOT, TEMPLATES, keys, write


@pytest.mark.parametrize("name", TEMPLATES)
def test_each_template_passes_its_check_without_a_warning(name):
    (report,) = exgen.check(name)
    assert (report.failures, report.warnings) == ((), ())
    assert any("exact solver agrees" in finding for finding in report.findings)


@pytest.mark.parametrize("name", TEMPLATES)
def test_each_template_serves_500_students_whose_answers_do_not_pass_for_each_other(name):
    assert exgen.generate(name, variants=500, out="set", sheets=False, seed=1).warnings == ()
    variants = json.loads(Path("set/set.json").read_text(encoding="utf-8"))["problems"][0]["variants"].values()
    assert len({tuple(variant["givens"].items()) for variant in variants}) == 500


@pytest.mark.parametrize(
    ("name", "part"), [("gap-to-wall", "1b"), ("heated-gap", "1a"), ("slack-cable", "1b"), ("short-post", "1b")]
)
def test_both_outcomes_of_a_gap_or_cable_occur(name, part):
    exgen.generate(name, variants=100, out="set", sheets=False, seed=1)
    assert 35 <= sum(key[part]["value"] == "0" for key in keys("set").values()) <= 65


@pytest.mark.parametrize("name", BANKS)
def test_each_bank_prints(name):
    assert exgen.generate(name, variants=1, out="set").warnings == ()
    assert Path("set/students/001.pdf").read_bytes().startswith(b"%PDF")


@pytest.mark.parametrize(
    ("name", "parameters", "printed"),
    [
        (
            "three-bar-joint",
            "a=3 m, h=4 m, b=2 m, c=1.5 m, d=2.5 m, P=100 kN, E=210 GPa, A=4 cm^2",
            [71.2, 71.7, 100, -7.52],
        ),
        ("rigid-link", "h=1 m, theta=30 deg, P=100 kN, E=205 GPa, A=5 cm^2", [83.86, -27.95]),
        ("three-bar-fan", "a=3 m, theta=30 deg, A1=3 cm^2, A2=3 cm^2, P=100 kN, E=205 GPa", [32.62, 43.50, 32.62]),
        (
            "three-bar-thermal",
            "a=3 m, theta=30 deg, A1=3 cm^2, A2=3 cm^2, A3=5 cm^2, E=205 GPa, alpha=14.5e-6 1/K, dT=30 K",
            [-3.186, 5.518, -3.186],
        ),
        (
            "three-bar-misfit",
            "a=3 m, theta=30 deg, A1=3 cm^2, A2=3 cm^2, A3=5 cm^2, E=205 GPa, delta=2 mm",
            [-8.46, 14.65, -8.46],
        ),
        ("rigid-connector", "a=0.5 m, L1=2 m, L2=2 m, A1=5 cm^2, A2=4 cm^2, P=40 kN, E=205 GPa", [22.24, 17.76]),
        ("stepped-bar", "a=3.5 cm, b=4 cm, c=5 cm, A1=14 cm^2, A2=7 cm^2, P=20 kN, E=205 GPa", [16, -4, -4]),
    ],
)
def test_the_core_templates_give_the_answers_of_the_lecture_notes(name, parameters, printed):
    """The notes give no numbers for the loaded fan: its forces are P cos²θ and P, over 1 + 2 cos³θ."""
    overrides = "\n".join('{} = "{}"'.format(*item.split("=")) for item in parameters.split(", "))
    bank = write("bank.toml", f'[[problems]]\ntemplate = "{name}"\n[problems.parameters]\n{overrides}')
    exgen.generate(bank, variants=1, out="set", sheets=False)
    found = [float(row["value"]) for row in keys("set")["001"].values()]
    assert found[: len(printed)] == pytest.approx(printed, rel=0.003)


def test_every_template_has_a_statement_and_is_in_the_catalogue():
    catalogue = (ROOT / "docs" / "catalogue.md").read_text(encoding="utf-8")
    for name in TEMPLATES:
        assert len(tomllib.loads((ROOT / "templates" / f"{name}.toml").read_text(encoding="utf-8"))["statement"]) > 100
        assert f"catalogue/{name}.svg" in catalogue

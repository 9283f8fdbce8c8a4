"""Problems small enough to check by hand."""

import tomllib
from decimal import Decimal
from pathlib import Path

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import exgen
from exgen.errors import ExgenError
from exgen.grading.diagnosis import mark_attempts, mistake_name
from exgen.grading.marking import mark as mark_alone
from exgen.homework.bank import Settings, read_bank
from exgen.homework.batches import stored_bank
from exgen.homework.mistakes import feedback_on, foresee
from exgen.homework.stored import read_set
from exgen.mechanics.misconceptions import MISCONCEPTIONS
from tests.support.files import CASES, ROOT, bar, metres, structure, write

INCOMPATIBLE = ("These forces satisfy equilibrium but not compatibility.",)


class Problem:
    def __init__(self, folder, ask, **tables):
        exgen.generate(structure(folder / "p.toml", ask=ask, **tables), variants=1, sheets=False, out=folder / "set")
        stored = read_set(folder / "set")
        self.template, (self.variant,) = (
            stored_bank(stored, folder).problems[0].template,
            stored.problems[0].variants.values(),
        )

    def marked(self, *answers, **bank):
        typed = {part.label: str(answer) for part, answer in zip(self.variant.parts, answers, strict=False)}
        return mark_attempts(self.template, [(self.variant, typed)], Settings(**bank))[0]

    def __call__(self, *answers, **bank):
        """Each part's diagnosis, with its score if it has any."""
        marks = self.marked(*answers, **bank).marks[: len(answers)]
        return [f"{mark.diagnosis} {mark.score or ''}".strip() for mark in marks]


# N.1 = 20 kN and N.2 = -30 kN, with EA = 80 MN.
WALLS = {
    "nodes": metres(A=(0, 0), B=(3, 0), C=(5, 0)),
    "supports": {"A": "pin", "C": "pin"},
    "bars": {"1": bar("A", "B", A="4 cm^2"), "2": bar("B", "C", A="4 cm^2")},
    "loads": {"B": ["50 kN", 0]},
}
# N.2 = 2 N.1 and N.1 + 2 N.2 = 3 P, so N.1 = 12 kN and N.2 = 24 kN, with EA/l = 20 MN/m.
BEAM = {
    "nodes": metres(A=(0, 0), B=(1, 0), C=(2, 0), D=(3, 0), F=(1, 1), G=(2, 1)),
    "supports": {"A": "pin", "F": "pin", "G": "pin"},
    "bars": {"1": bar("F", "B"), "2": bar("G", "C")},
    "rigid": {"beam": {"nodes": ["A", "B", "C", "D"]}},
    "loads": {"D": [0, "-20 kN"]},
}
CARRIED = "carried-forward 0.5"


@pytest.fixture(scope="module")
def walls(tmp_path_factory):
    """The keys are 20, -30, 50, 0.75, 0.75 and -30."""
    return Problem(
        tmp_path_factory.mktemp("walls"), ["N.1", "N.2", "stress.1", "elongation.1", "ux.B", "Rx.C"], **WALLS
    )


def test_all_that_follows_from_a_wrong_force_earns_partial_credit_and_the_forces_do_not(walls):
    assert walls(33.3, -16.7, 83.3, 1.25, 1.25, -16.7) == ["", "", *[CARRIED] * 4]
    assert walls.marked(33.3, -16.7).remarks == INCOMPATIBLE
    assert walls(33.3, -16.7, 83.3, partial_credit="25 %")[2] == "carried-forward 0.25"
    assert walls.marked(33.3, -16.7, 83.3, partial_credit=0).marks[2].verdict == "wrong"


def test_a_displacement_may_come_from_either_bar(walls):
    assert walls(33.3, -16.7, "", "", 0.418)[4] == CARRIED
    assert walls(33.3, -16.7, "", "", 0.9)[4] == ""


def test_a_force_left_blank_is_filled_in_from_equilibrium(walls):
    assert walls("", -16.7, 83.3, "", 1.25) == ["", "", CARRIED, "", CARRIED]
    assert walls.marked("", -16.7).remarks == ()


def test_a_stress_follows_only_from_its_own_force_if_that_is_given(walls):
    assert walls(37, -16.7, 83.3)[2] == ""
    assert walls(37, -16.7, 92.5)[2] == CARRIED
    assert walls.marked(37, -16.7).remarks == ("With these forces, joint B is out of balance.",)


def test_with_no_force_given_a_stress_stands_for_it_and_earns_nothing_itself(walls):
    assert walls("", "", 83.3, 1.25, "", -16.7) == ["", "", "", CARRIED, "", CARRIED]


def test_nothing_is_carried_from_right_forces(walls):
    assert walls(20.2, -29.8, 50.9) == ["1.0", "1.0", "rounding"]
    assert walls.marked(20.2, -30.3, 50.9).remarks == ()


@pytest.mark.parametrize(
    "answers",
    [
        (0, 0, 0, 0, 0, 0),
        (0, "", 0, 0, 0, -50),
        (50, 0, "", "", 0, 0),
        (1e-6, -50e-6, 2.5e-6, 3.75e-8, 3.75e-8, -50e-6),
        (1, -1, 2.5, 0.0375, 0.0375, -1),
        (100, 100, 250, 3.75, 3.75, 100),
        (7, 7, "", "", "", 7),
        (12.3,) * 6,
        (7e9, 7e9, 17.5e9, "", "", 7e9),
        ("1e999", "-1e999", "2.5e999", "1e-999"),
    ],
)
def test_trivial_answers_earn_nothing_however_consistent(walls, answers):
    assert [mark.score for mark in walls.marked(*answers).marks] == [0] * 6


def test_a_slip_of_scale_or_sign_is_carried_forward_too(walls):
    assert walls(20000, "", 50000)[::2] == ["scale", CARRIED]
    assert walls(20, 30, 50, 0.75, -0.75, 30) == ["1.0", "sign 0.5", "1.0", "1.0", "sign 0.5", "sign 0.5"]


def test_a_misconception_is_named_at_the_forces_and_the_rest_is_carried_forward(walls):
    # With equal areas, equal shares and shares by area are the same numbers.
    assert walls(25, -25, 62.5) == ["", "", CARRIED]
    assert "load shared equally; load shared by area" in walls.marked(25, -25).marks[0].feedback
    assert walls(25, -25, 62.5, misconception_credit="75 %") == ["0.75", "0.75", "0.75"]
    assert foresee(walls.template, [walls.variant], Settings())[0][0][1:] == ()


def test_heat(tmp_path):
    """Warming bar 1 by 25 K adds -0.9 mm / (62.5 µm/kN) = -14.4 kN to both forces."""
    bars = WALLS["bars"] | {"1": bar("A", "B", A="4 cm^2", alpha="12e-6 1/K", dT="25 K")}
    heated = Problem(tmp_path, ["N.1", "N.2", "stress.2"], **WALLS | {"bars": bars})
    assert heated(5.6, -44.4, -111) == ["1.0"] * 3
    assert heated(20, -30, -75) == ["heat-ignored", "heat-ignored", CARRIED]
    assert heated(34.4, -15.6, -12) == ["heat-reversed", "heat-reversed", ""]
    assert heated(20, 30) == ["heat-ignored", ""]
    assert heated("20,000", "-30 000 N") == ["heat-ignored"] * 2
    assert heated(20, misconception_credit="20 %") == ["heat-ignored 0.2"]
    # One number is not enough against another answer, right or wrong.
    assert heated(20, -44.4)[0] == heated(20, -9)[0] == ""
    first = foresee(heated.template, [heated.variant], Settings())[0][0]
    assert [(wrong.code, wrong.band.value, wrong.credit) for wrong in first] == [
        ("sign", Decimal("-5.6"), Decimal("0.5")),
        ("heat-ignored", 20, 0),
        ("heat-reversed", Decimal("34.4"), 0),
    ]


def test_zeros_earn_nothing_even_where_a_misconception_gives_them(tmp_path):
    bars = {name: entry | {"alpha": "12e-6 1/K", "dT": "25 K"} for name, entry in WALLS["bars"].items()}
    heated = Problem(tmp_path, ["N.1", "stress.1"], **WALLS | {"bars": bars, "loads": {}})
    assert heated(0, 0, misconception_credit="50 %") == ["heat-ignored"] * 2
    assert heated(24, 60) == ["sign 0.5"] * 2


def test_a_beam_out_of_balance_is_named_and_its_reaction_follows_from_either_equation(tmp_path):
    beam = Problem(tmp_path, ["N.1", "N.2", "Ry.A", "rotation.beam", "N.2 / N.1"], **BEAM)
    assert beam(12, 24, -16, -0.0344, 2) == ["1.0"] * 5
    assert beam.marked(17, 29).remarks == ("With these forces, the rigid part A–B–C–D is out of balance.",)
    # The sum of vertical forces, and the moments about C and about B.
    assert [beam(17, 29, reaction)[2] for reaction in (-26, -18.5, -11, -22)] == [CARRIED, CARRIED, CARRIED, ""]
    assert beam(17, 29, "", -0.0487, 1.71)[3:] == [CARRIED] * 2
    assert beam(24, 12) == ["swapped"] * 2
    assert beam(12, 24, -16, -0.0006)[3] == "scale"


def test_forces_that_follow_from_a_wrong_largest_load(tmp_path):
    """Bar 2 takes 1.2 P and may carry 15 kN. The student lets bar 1, with 0.6 P, govern."""
    bars = {name: entry | {"allowable": "150 MPa"} for name, entry in BEAM["bars"].items()}
    tables = BEAM | {"bars": bars, "parameters": {"P": {"find": "largest"}}, "loads": {"D": [0, "-P"]}}
    design = Problem(tmp_path, ["largest.P", "N.1", "N.2"], **tables)
    assert design(12.5, 7.5, 15) == ["1.0"] * 3
    assert design(25, 15, 30) == ["", CARRIED, CARRIED]
    assert design.marked(25, 15, 30).remarks == design.marked("", 15, 30).remarks == ()
    assert design.marked(17, 9, 21).remarks == INCOMPATIBLE
    assert design(0, 0, 0) == design(-3, -1.8, -3.6) == [""] * 3


def test_a_stop_that_pulls_is_not_called_incompatible(tmp_path):
    """B moves 1.875 mm, short of the gap. Closing it would take a pull of 0.625 mm / (62.5 µm/kN) = 10 kN."""
    stops = {"wall": {"node": "C", "direction": [1, 0], "gap": "2.5 mm"}}
    gap = Problem(tmp_path, ["N.1", "N.2", "Rx.C"], **WALLS | {"supports": {"A": "pin"}, "stops": stops})
    assert gap(60, 10, 10) == ["gap-assumed-closed", "gap-assumed-closed", CARRIED]
    assert gap.marked(60, 10).remarks == ()
    assert gap(20, -30) == ["gap-ignored"] * 2
    assert gap.marked(20, -30).remarks == INCOMPATIBLE


def test_the_bands_are_the_variants_own(walls):
    wide = [part.model_copy(update={"low": part.value - 3, "high": part.value + 3}) for part in walls.variant.parts]
    attempt = walls.variant.model_copy(update={"parts": tuple(wide)}), {"1a": "22.5", "1b": "-9"}
    assert [mark.score for mark in mark_attempts(walls.template, [attempt], Settings())[0].marks[:2]] == [1, 0]


@settings(max_examples=settings().max_examples // 3)
@given(st.lists(st.floats().map(repr) | st.integers(-60, 60).map(str) | st.text(max_size=3), min_size=6, max_size=6))
def test_a_diagnosis_never_fails_and_never_lowers_a_mark(walls, answers):
    marks = walls.marked(*answers, misconception_credit="10 %").marks
    for mark, answer, part in zip(marks, answers, walls.variant.parts, strict=True):
        alone = mark_alone(answer, part, Decimal("0.5"))
        assert alone.score <= mark.score <= max(alone.score, 0.5)
        assert mark.review == alone.review


@pytest.mark.parametrize("case", sorted(CASES.glob("*.toml")), ids=lambda case: case.stem)
def test_every_result_of_any_structure_is_carried_forward_or_left_alone(case):
    """With its actions a third larger, a structure without contacts has every result a third larger."""
    data = tomllib.loads(case.read_text(encoding="utf-8"))
    results = [name for name, value in exgen.solve(case).results.items() if value]
    problem = Problem(Path(), results, **{key: value for key, value in data.items() if key != "expect"})
    marked = problem.marked(*(part.value * 4 / 3 for part in problem.variant.parts))
    plain = "dT" not in str(data) and not any(bar.get("q") for bar in data.get("bars", {}).values())
    for name, mark in zip(results, marked.marks, strict=True):
        if name.startswith("N"):
            assert not mark.score
        elif name.startswith("stress") and plain:
            assert mark.diagnosis == "carried-forward"
    assert len(foresee(problem.template, [problem.variant], Settings())[0]) == len(results)


def test_every_code_has_its_words_and_its_line_in_the_manual():
    manual = (ROOT / "docs" / "diagnosis.md").read_text(encoding="utf-8")
    for code in {m.code for m in MISCONCEPTIONS} | {
        "sign",
        "scale",
        "dimension",
        "rounding",
        "swapped",
        "carried-forward",
    }:
        assert feedback_on(code).endswith(".")
        assert mistake_name(code)
        assert f"`{code}`" in manual


def test_a_bank_sets_the_credit_and_an_older_set_has_none():
    bank = write("bank.toml", 'misconception_credit = "25 %"\n[[problems]]\ntemplate = "stepped-bar"\n')
    assert read_bank(bank).settings.misconception_credit == Decimal("0.25")
    assert read_set(ROOT / "tests" / "data" / "set").settings.misconception_credit == 0


def test_a_damaged_given_is_reported(core_set):
    stored = read_set(core_set)
    variant = next(iter(stored.problems[0].variants.values())).model_copy(update={"givens": {}})
    with pytest.raises(ExgenError, match="is damaged"):
        foresee(stored_bank(stored, core_set).problems[0].template, [variant], Settings())


def test_a_small_force_out_of_balance_beside_a_right_one_is_not_called_balanced(tmp_path):
    """With B near A, the keys are 47.5 and -2.5 kN. A force of -2.9 kN leaves 0.4 kN over."""
    near = Problem(tmp_path, ["N.1", "N.2"], **WALLS | {"nodes": metres(A=(0, 0), B=(0.25, 0), C=(5, 0))})
    assert near.marked(47.5, -2.9).remarks == ()
    assert near.marked(47.1, -2.9).remarks == INCOMPATIBLE


def test_slips_of_scale_and_rounding_are_not_blamed_on_the_equations(walls):
    for answers, found in {(20000, -30000): ["scale"] * 2, (20.5, -30.8): ["rounding"] * 2}.items():
        assert (walls(*answers), walls.marked(*answers).remarks) == (found, ())
    assert walls.marked(20000, -41).remarks == ("With these forces, joint B is out of balance.",)


def test_a_force_that_is_near_the_key_among_incompatible_ones_is_not_called_rounded(tmp_path):
    """With B near A, the keys are 47.5 and -2.5 kN. The answers balance the 50 kN."""
    near = Problem(tmp_path, ["N.1", "N.2"], **WALLS | {"nodes": metres(A=(0, 0), B=(0.25, 0), C=(5, 0))})
    assert near(46.3) == ["rounding"]
    assert (near(46.3, -3.7), near.marked(46.3, -3.7).remarks) == (["", ""], INCOMPATIBLE)

"""Each file in data/cases names its source."""

import tomllib
from decimal import Decimal

import pint
import pytest

import exgen
from tests.support.files import CASES

UNITS = pint.UnitRegistry()


@pytest.mark.parametrize("path", sorted(CASES.glob("*.toml")), ids=lambda path: path.stem)
def test_published_answers(path):
    """The lecture notes round along the way, so their numbers hold to 0.3 %; the others to their last digit."""
    found = exgen.solve(path).results
    for name, printed in tomllib.loads(path.read_text(encoding="utf-8"))["expect"].items():
        digits, unit = printed.split()
        factor = UNITS.Quantity(1, unit).to_base_units().magnitude
        last_digit = 10.0 ** Decimal(digits).as_tuple().exponent * factor
        closeness = {"rel": 0.003} if path.stem.startswith("core") else {"abs": last_digit / 2, "rel": 1e-9}
        assert found[name] == pytest.approx(float(digits) * factor, **closeness), name


@pytest.mark.parametrize(
    ("case", "degree"),
    [("core-1-three-bar-joint", 1), ("core-2-rigid-link", 1), ("truss-calfem-10bar", 2), ("springs-calfem", 2)],
)
def test_degree_of_indeterminacy(case, degree):
    assert exgen.solve(CASES / f"{case}.toml").degree == degree


def test_printed_equations_of_compatibility_hold():
    one, two, fan = (
        [value for name, value in exgen.solve(CASES / f"{case}.toml").results.items() if name.startswith("elongation")]
        for case in ("core-1-three-bar-joint", "core-2-rigid-link", "core-4-three-bar-thermal")
    )
    assert 3 * one[0] == pytest.approx(4 * one[1] + 1.4 * one[2], rel=1e-9)
    assert two[0] == pytest.approx(-(3**0.5) * two[1], rel=1e-9)
    assert fan[0] + fan[2] == pytest.approx(3**0.5 * fan[1], rel=1e-9)

import pint
import pytest

from exgen.units.vocabulary import UNITS, parse_unit

PINT = pint.UnitRegistry()
# Where pint spells a unit otherwise, or means something else by it.
IN_PINT = {"lb": "lbf", "°C": "delta_degC", "°F": "delta_degF", "°": "deg", "Msi": "1e6 psi", "psf": "lbf/ft^2"}


@pytest.mark.parametrize("spelling", UNITS)
def test_every_factor_agrees_with_pint(spelling):
    unit = UNITS[spelling]
    expected = PINT.Quantity(1) * PINT(IN_PINT.get(unit.text, unit.text))
    in_si = expected.to(unit.dimension.spelled(("N", "m", "K", "rad")) or "dimensionless")
    assert unit.factor == pytest.approx(in_si.magnitude, rel=1e-12)


@pytest.mark.parametrize(
    ("text", "factor", "printed"),
    [
        ("N/mm²", 1e6, "N/mm²"),
        ("kN/cm2", 1e7, "kN/cm²"),
        ("kN m", 1e3, "kN·m"),
        ("kip-ft", 1355.8179483314, "kip·ft"),
        ("1/degF", 1.8, "1/°F"),
        ("K^-1", 1, "1/K"),
        ("mm**2", 1e-6, "mm²"),
    ],
)
def test_compound_units(text, factor, printed):
    assert (parse_unit(text).factor, parse_unit(text).pretty) == (pytest.approx(factor), printed)

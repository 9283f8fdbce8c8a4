"""The units that exgen knows, and how a compound unit is read.

The list is closed on purpose. In a general registry a, h, A, L and P are the year, hour, ampere, litre and poise;
here they are an author's parameters. Factors are exact (NIST SP 811), so no library version can move a key.
"""

import math
import re
from collections.abc import Callable
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property, lru_cache

from exgen.errors import ExgenError, suggest
from exgen.units import dimensions as dim
from exgen.units.dimensions import Dimension


@dataclass(frozen=True)
class Unit:
    """In SI base units it is `ratio` times pi to the power `pi`."""

    text: str
    dimension: Dimension
    ratio: Fraction = Fraction(1)
    pi: int = 0
    customary: bool = False
    powers: tuple[tuple[str, int], ...] = ()

    def __hash__(self) -> int:
        return hash(self.text)

    @cached_property
    def factor(self) -> float:
        return float(self.ratio) * math.pi**self.pi

    @cached_property
    def pretty(self) -> str:
        """As printed: kN/m², kN·m, 1/°C."""
        above = "·".join(_raised(symbol, power) for symbol, power in self.powers if power > 0)
        below = "".join("/" + _raised(symbol, -power) for symbol, power in self.powers if power < 0)
        return (above or "1") + below if below else above


def _raised(symbol: str, power: int) -> str:
    return symbol if power == 1 else symbol + superscript(power)


def superscript(number: int) -> str:
    return str(number).translate(str.maketrans("-0123456789", _SUPERSCRIPTS))


_SUPERSCRIPTS = "⁻⁰¹²³⁴⁵⁶⁷⁸⁹"
FROM_SUPERSCRIPT = str.maketrans(_SUPERSCRIPTS, "-0123456789")
NO_UNIT = Unit("", dim.NUMBER)

_INCH = Fraction("0.0254")
_POUND = Fraction("4.4482216152605")
_PSI = _POUND / _INCH**2

# Each row: the printed symbol and its other spellings, the dimension, the size in SI.
_METRIC: list[tuple[str, Dimension, Fraction | int | str]] = [
    ("m metre metres meter meters", dim.LENGTH, 1),
    ("dm", dim.LENGTH, "0.1"),
    ("cm centimetre centimetres centimeter centimeters", dim.LENGTH, "0.01"),
    ("mm millimetre millimetres millimeter millimeters", dim.LENGTH, "1e-3"),
    ("µm μm um micron microns micrometre micrometres micrometer micrometers", dim.LENGTH, "1e-6"),
    ("km", dim.LENGTH, 1000),
    ("N newton newtons", dim.FORCE, 1),
    ("daN", dim.FORCE, 10),
    ("kN kilonewton kilonewtons", dim.FORCE, 1000),
    ("MN meganewton meganewtons", dim.FORCE, 10**6),
    ("GN", dim.FORCE, 10**9),
    ("kgf", dim.FORCE, "9.80665"),
    ("tf", dim.FORCE, "9806.65"),
    ("Pa pascal pascals", dim.STRESS, 1),
    ("kPa kilopascal kilopascals", dim.STRESS, 1000),
    ("MPa megapascal megapascals", dim.STRESS, 10**6),
    ("GPa gigapascal gigapascals", dim.STRESS, 10**9),
    ("bar", dim.STRESS, 10**5),
    ("N·m Nm", dim.MOMENT, 1),
    ("kN·m kNm", dim.MOMENT, 1000),
    ("J", dim.MOMENT, 1),
    ("K kelvin", dim.TEMPERATURE, 1),
    ("°C ºC ℃ degC delta_degC celsius", dim.TEMPERATURE, 1),
    ("rad radian radians", dim.ANGLE, 1),
    ("mrad", dim.ANGLE, "1e-3"),
    ("% percent", dim.NUMBER, "0.01"),
]
_CUSTOMARY: list[tuple[str, Dimension, Fraction | int | str]] = [
    ("in inch inches", dim.LENGTH, _INCH),
    ("ft foot feet", dim.LENGTH, 12 * _INCH),
    ("yd yard yards", dim.LENGTH, 36 * _INCH),
    ("lb lbf lbs pound pounds", dim.FORCE, _POUND),
    ("kip kips", dim.FORCE, 1000 * _POUND),
    ("psi", dim.STRESS, _PSI),
    ("ksi", dim.STRESS, 1000 * _PSI),
    ("Msi Mpsi", dim.STRESS, 10**6 * _PSI),
    ("psf", dim.STRESS, _PSI / 144),
    ("°F ºF ℉ degF delta_degF fahrenheit", dim.TEMPERATURE, Fraction(5, 9)),
]
UNITS = {
    spelling: Unit(spellings.split()[0], dimension, Fraction(size), customary=table is _CUSTOMARY)
    for table in (_METRIC, _CUSTOMARY)
    for spellings, dimension, size in table
    for spelling in spellings.split()
} | dict.fromkeys(("°", "º", "deg", "degree", "degrees"), Unit("°", dim.ANGLE, Fraction(1, 180), pi=1))

_TERM = re.compile(
    r"(?P<joint>\s*(?:1\s*)?/\s*|\s*[*·⋅]\s*|-|\s*)"
    r"(?P<name>[°º][CF]?|[%℃℉]|[A-Za-zµμ][A-Za-z_]*)"
    r"(?P<power>\s*(?:\^|\*\*)\s*(?:-?[1-9]|\(-?[1-9]\))|[2-4]|⁻?[¹²³⁴])?(?![\w°º]|\.\d)"
)


def scan_unit(text: str, start: int = 0, find: Callable[[str], Unit | None] = UNITS.get) -> tuple[Unit, int]:
    """The longest unit at `start` and where it ends; NO_UNIT and `start` if there is none."""
    terms: list[tuple[Unit, int]] = []
    end = start
    while len(terms) < 6 and (match := _TERM.match(text, end)) and (unit := find(match["name"])):
        joint = match["joint"].strip()
        if joint.startswith("1") if terms else joint not in ("", "/") and not joint.startswith("1"):
            break
        power = int(re.sub(r"[\s^*()]", "", match["power"] or "1").translate(FROM_SUPERSCRIPT))
        terms.append((unit, -power if "/" in joint else power))
        end = match.end()
    if not terms:
        return NO_UNIT, start
    spelled = text[start:end].strip()
    return Unit(
        "1" + spelled if spelled.startswith("/") else spelled,
        math.prod((unit.dimension**power for unit, power in terms), start=dim.NUMBER),
        math.prod((unit.ratio**power for unit, power in terms), start=Fraction(1)),
        sum(unit.pi * power for unit, power in terms),
        any(unit.customary for unit, _ in terms),
        tuple((unit.text, power) for unit, power in terms),
    ), end


@lru_cache(maxsize=1024)
def parse_unit(text: str) -> Unit:
    unit, end = scan_unit(text)
    if text[end:].strip():
        raise unknown_unit(text[end:].strip(" /*"))
    return unit


def unknown_unit(name: str) -> ExgenError:
    return ExgenError(f'"{name}" is not a unit that exgen knows', suggest(name, UNITS))


_DEFAULTS = {
    dim.FORCE: ("kN", "kip"),
    dim.LENGTH: ("mm", "in"),
    dim.AREA: ("mm^2", "in^2"),
    dim.STRESS: ("MPa", "ksi"),
    dim.FORCE_PER_LENGTH: ("kN/m", "kip/ft"),
    dim.MOMENT: ("kN*m", "kip*ft"),
    dim.TEMPERATURE: ("K", "degF"),
    dim.EXPANSION: ("1/K", "1/degF"),
    dim.ANGLE: ("deg", "deg"),
}


def default_unit(dimension: Dimension, customary: bool = False) -> Unit:
    if dimension in _DEFAULTS:
        return parse_unit(_DEFAULTS[dimension][customary])
    if any(power not in range(-9, 10) for power in dimension.exponents):
        raise ExgenError(f"{dimension} has no unit to be printed in", "Use small whole powers of units.")
    return parse_unit(dimension.spelled(("kip", "in", "degF", "deg") if customary else ("kN", "m", "K", "deg")))

"""What a student typed, as a number. The text is matched against patterns and never evaluated."""

import math
import re
import unicodedata
from dataclasses import dataclass
from fractions import Fraction

from exgen.units.dimensions import FORCE, STRESS
from exgen.units.vocabulary import FROM_SUPERSCRIPT, UNITS, Unit, scan_unit

_DASHES = str.maketrans(dict.fromkeys("−–—‒‐‑―﹣", "-") | dict.fromkeys("’‘′", "'"))
_ANY_CASE = {spelling.casefold(): unit for spelling, unit in UNITS.items() if spelling != "K"}
_NAME = r"(?:[^\W\d][\w,.{}' ]{0,15}(?:\(\w+\))?\s*[=≈:]|[=≈~])\s*"
_DIGITS = r"(?:[0-9]+(?:[.,' ][0-9]+)*[.,]?|[.,][0-9]+)"
_EXPONENT = r"(?:[-+]\s*)?[0-9]{1,3}"
_ANSWER = re.compile(
    rf"(?P<sign>[-+]?)\s*(?P<digits>{_DIGITS})"
    rf"(?:\s*[eE]\s*(?P<e>{_EXPONENT})|\s*[*x×X·⋅]\s*10\s*(?:\^|\*\*)\s*(?:(?P<ten>{_EXPONENT})|[({{](?P<bracketed>{_EXPONENT})[)}}])"
    rf"|\s*/\s*(?P<divisor>[0-9]+(?:[.,][0-9]+)?))?(?P<rest>.*)"
)
_SENSE = re.compile(
    r"(?:[\s,]+|(?<=[0-9])|\s*(?=[(\[]))[(\[]?(?:in )?"
    r"(?:(?P<pull>t|tens\.?|tension|tensile)|c|comp\.?|compr\.?|compression|compressive)[)\]]?$",
    re.IGNORECASE,
)


@dataclass(frozen=True)
class Typed:
    """`readings` are in the unit asked for, the likelier first: 1,250 has two. None at all means another dimension."""

    readings: tuple[Fraction, ...]


def is_blank(text: str) -> bool:
    return not text.translate(_DASHES).strip("- ")


def read_typed(text: str, asked: Unit) -> Typed | None:
    """None if the text is not one number."""
    if len(text) > 100:
        return None
    name, text = _named(_normalised(text))
    if asked.dimension in (FORCE, STRESS):
        if word := re.search(r"\b(tens|comp)[a-z]*", name, re.IGNORECASE):
            text = f"{text} {word[0]}"
        elif re.search(r"^C\s*[=≈:]|\(C\)", name, re.IGNORECASE) and not text.startswith("-"):
            return None  # The force at C, or compression?
    if asked.customary:
        text = re.sub(r'(?<=[0-9]) ?(?:k\b|(?P<inch>"|\'\'))', lambda short: " in" if short["inch"] else " kip", text)
    sense = _SENSE.search(text) if asked.dimension in (FORCE, STRESS) else None
    match = _ANSWER.fullmatch(text[: sense.start()] if sense else text)
    if match is None or (sense and match["sign"] == ("-" if sense["pull"] else "+")):
        return None
    unit = _unit(match["rest"], asked)
    numbers = _numbers(match["digits"])
    divisor = Fraction((match["divisor"] or "1").replace(",", "."))
    if unit is None or not numbers or not divisor:
        return None
    if unit.dimension != asked.dimension:
        return Typed(())
    factor = Fraction(10) ** int((match["e"] or match["ten"] or match["bracketed"] or "0").replace(" ", "")) / divisor
    factor *= unit.ratio / asked.ratio * Fraction(math.pi) ** (unit.pi - asked.pi)
    negative = match["sign"] == "-" or (sense is not None and not sense["pull"])
    return Typed(tuple(number * (-factor if negative else factor) for number in numbers))


def _normalised(text: str) -> str:
    text = re.sub("[⁻⁰¹²³⁴⁵⁶⁷⁸⁹]+", lambda power: "^" + power[0].translate(FROM_SUPERSCRIPT), text.replace("º", "°"))
    # A space first, or normalising would run 1½ together into 11/2.
    text = re.sub("(?<=[0-9])(?=[¼-¾⅐-⅞])", " ", text)
    return " ".join(unicodedata.normalize("NFKC", text).replace("⁄", "/").translate(_DASHES).split())


def _named(text: str) -> tuple[str, str]:
    """A leading name such as "N1 =", and the rest without brackets around it or a full stop after it."""
    name = match[0] if (match := re.match(_NAME, text)) else ""
    return name, re.sub(r"(?<=[^\W\d])\.$", "", re.sub(r"^\((-.*)\)$", r"\1", text[len(name) :]))


def _unit(text: str, asked: Unit) -> Unit | None:
    text = re.sub(r"^[(\[](.*)[)\]]$", r"\1", text.strip())
    if not text:
        return asked
    unit, end = scan_unit(text, find=lambda name: _ANY_CASE.get(name.casefold()))
    return unit if end == len(text) else None


def _numbers(digits: str) -> list[Fraction]:
    """Each way to read the marks: one of them as the decimal mark, another as grouping by thousands."""
    found = []
    for decimal in (".", ","):
        whole, _, decimals = digits.partition(decimal)
        grouped = re.fullmatch(r"[1-9][0-9]{0,2}([.,' ])[0-9]{3}(\1[0-9]{3})*", whole)
        if (grouped or re.fullmatch("[0-9]*", whole)) and re.fullmatch(r"[0-9]*|([0-9]{3} )+[0-9]{1,3}", decimals):
            found.append(Fraction(f"0{re.sub('[^0-9]', '', whole)}.{decimals.replace(' ', '')}0"))
    return sorted(set(found))

"""The many ways to type the same characters and the same unit, brought to one."""

import re
import unicodedata
from fractions import Fraction
from functools import lru_cache

from exgen.units.dimensions import ANGLE, LENGTH
from exgen.units.vocabulary import UNITS, Unit, scan_unit

_LOOK_ALIKES = str.maketrans(
    dict.fromkeys("−–—‒‐‑―﹣⁃˗➖ー─", "-")
    | dict.fromkeys("’‘′´`٬", "'")
    | dict.fromkeys("“”″", '"')
    | dict.fromkeys("⁄∕÷", "/")
    | dict.fromkeys("·⋅∙•", "·")
    | dict.fromkeys("×✕✖⨯∗", "*")
    | dict.fromkeys("≈≃≅∼", "~")
    | dict.fromkeys("º˚", "°")
    | dict.fromkeys("٫。", ".")
    | {"،": ",", "ᴇ": "e", "∆": "Δ"}
)
_RAISED = str.maketrans("⁺⁻⁰¹²³⁴⁵⁶⁷⁸⁹", "+-0123456789")
_LATEX = (
    (r"^\$+(.*?)\$+$|^\\\((.*)\\\)$", r"\1\2"),
    (r"\\(?:text|mathrm|rm)\s*\{([^{}]*)\}", r" \1"),
    (r"\\[dt]?frac\s*\{([0-9.,]+)\}\s*\{([0-9.,]+)\}", r" \1/\2"),
    (r"\\(?:times|cdot)", "*"),
    (r"\\approx", "~"),
    (r"\^\s*\{?\\circ\}?", "°"),
    (r"\\mu\s*", "u"),
    (r"\\[,;: ]", " "),
    (r"\\(?=sigma|[dD]elta|theta|phi|varphi|%)", ""),
    (r"\{,\}", ","),
)


def normalised(text: str) -> str:
    """With plain digits, signs and spaces, powers as ^2, and neither invisible characters nor LaTeX."""
    if not text.isascii():
        text = "".join(str(unicodedata.decimal(c, c)) for c in text if unicodedata.category(c) != "Cf")
        text = re.sub("[⁺⁻⁰¹²³⁴⁵⁶⁷⁸⁹]+", lambda power: "^" + power[0].translate(_RAISED), text)
        # A space first, or normalising would run 1½ together into 11/2.
        text = re.sub("(?<=[0-9])(?=[¼-¾⅐-⅞])", " ", text)
        # Normalising both destroys some look-alikes and makes others.
        text = unicodedata.normalize("NFKC", text.translate(_LOOK_ALIKES))
    text = text.translate(_LOOK_ALIKES).strip()
    for pattern, plain in _LATEX if re.search(r"[\\${]", text) else ():
        text = re.sub(pattern, plain, text)
    return " ".join(text.split())


_OTHER_NAMES = {
    "N": "н",
    "kN": "кн knewton knewtons 千牛",
    "MN": "мн",
    "Pa": "па",
    "kPa": "кпа",
    "MPa": "мпа 兆帕",
    "GPa": "гпа",
    "m": "м metro metros",
    "cm": "см",
    "mm": "мм 毫米",
    "um": "мкм",
    "kip": "kipf klb klbf kilopound kilopounds",
    "in": "ins",
    "deg": "degs град",
    "rad": "rads рад",
    "mrad": "millirad milliradian milliradians",
}
_SYMBOLS = {name: symbol for symbol, names in _OTHER_NAMES.items() for name in names.split()}
_ANY_CASE = (
    {spelling.casefold(): unit for spelling, unit in UNITS.items() if spelling != "K"}
    | dict.fromkeys(("mil", "mils", "thou"), Unit("mil", LENGTH, UNITS["in"].ratio / 1000, customary=True))
    | dict.fromkeys(("urad", "μrad", "microradian", "microradians"), Unit("µrad", ANGLE, Fraction(1, 10**6)))
)
_NANOMETRE = Unit("nm", LENGTH, Fraction(1, 10**9))
_IN_WORDS = (
    (r"\(s\)", ""),
    (r"\b(kilo|mega|giga|centi|milli|micro)[ -]", r"\1"),
    (r"\bmili", "milli"),
    (r"^([kmg]) (n|pa)\b", r"\1\2"),
    (r"\b(pounds?|lbs?)[ _-](?:force|f)\b", "lb"),
    (r"(?<=[a-z])\.(?![a-z])", ""),
    (r"(?<=[a-z])(?<!per) squared\b", "^2"),
    (r"\b(?:square|sq)[ .]?([a-z]+)", r"\1^2"),
    (r" per ", "/"),
    (r"(?<=[a-z])\.(?=[a-z])", "*"),
    (r"\^\{(-?[1-9])\}", r"^\1"),
    (r"(?<=[a-z])(?=-[1-4]\b)", "^"),
    (r"/ ?\(([a-z]+\^?[2-4]?)\)", r"/\1"),
)


@lru_cache(maxsize=1024)
def spelled_unit(text: str, asked: Unit) -> Unit | None:
    """The unit that normalised text names, in any case, in symbols or in words."""
    text = re.sub(r"^[(\[](.*)[)\]]$", r"\1", text.lower())
    if asked.customary:
        text = {"k": "kip", "#": "lb", '"': "in", "''": "in", "'": "ft"}.get(text, text)
    if text == "nm" and asked.dimension == LENGTH:
        return _NANOMETRE
    for pattern, plain in _IN_WORDS:
        text = re.sub(pattern, plain, text)
    text = re.sub(r"[^\W\d]+", lambda name: _SYMBOLS.get(name[0], name[0]).lower(), text)
    text = re.sub("°[cf]", lambda degrees: degrees[0].upper(), text)
    unit, end = scan_unit(text, find=lambda name: _ANY_CASE.get(name.casefold()))
    return unit if text and end == len(text) else None

"""Answers as students might type them, well or badly."""

import random
from decimal import Decimal

from exgen.units.vocabulary import UNITS, parse_unit

_NAMES = ["N1 = ", "N_{1}=", "σ = ", "C = ", "c1=", "T = ", "Compression = ", "tension=", "x: ", "= ", "≈", "N(C) = "]
_SENSES = [" C", "C", " (T)", "(c)", " t", " compression", " in tension", " in c", " (tensile", " comp.", ", T", " T)"]
_UNITS = [*UNITS, "N/mm²", "kN/cm2", "N/mm^2", "lb/in2", "kN·m", "kip*ft", "kN m", "kN/m/m", "/K", "k", '"', "[kN]"]
_NOISE = "0123456789  ..,,'-+−–eEx×·*/^()=kNmCTtc°²¹⁻½%\u00a0\u202f\u200b\t１٣_"


def typed_near(key, unit, chance: random.Random):
    """Mostly the key or a slip of it, in some spelling; sometimes with a character added or lost."""

    def maybe(options, share=0.25):
        return chance.choice(options) if chance.random() < share else ""

    factor = chance.choice(["1", "1", "-1", "1.01", "0.99", "1.0101", "1.03", "0.9699", "1000", "0.01", "1.7", "0"])
    number, asked = (key or Decimal("0.05")) * Decimal(factor), parse_unit(unit)
    alike = [text for text in UNITS if UNITS[text].dimension == asked.dimension]
    spelled = maybe(alike or [""], 0.4)
    if spelled:
        number = Decimal(f"{float(number) * asked.factor / UNITS[spelled].factor:.7g}")
    spelled = chance.choice([str, str, str.upper, str.lower])(spelled or maybe(_UNITS))
    digits = format(number, chance.choice(["f", "f", "f", ",f", ".3f", ",.0f", ",.1f", ".4e", ".2E"]))
    digits = digits.translate(str.maketrans(".,", chance.choice([".,", ".,", ",.", ". ", ", ", ".'"])))
    digits = digits.replace("e", chance.choice(["e", "*10^", " × 10^", "·10^", "x10**"]))
    digits = digits.replace("-", chance.choice(["-", "-", "−", "– ", "", "+"]), 1) + maybe(["/2", " / 1,0", "/0"], 0.08)
    text = maybe(_NAMES, 0.15) + digits + maybe([" "], 0.7) + spelled + maybe(_SENSES, 0.2) + maybe(".,;", 0.05)
    while chance.random() < 0.25:
        place = chance.randrange(len(text) + 1)
        text = text[:place] + maybe(_NOISE, 0.7) + text[place + chance.randrange(2) :]
    return text

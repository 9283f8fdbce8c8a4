"""What a student typed, as a number. The text is matched against patterns and never evaluated."""

import math
import re
from dataclasses import dataclass
from fractions import Fraction

from exgen.units.senses import sense_words, without_sense
from exgen.units.spelling import normalised, spelled_unit
from exgen.units.vocabulary import Unit

_LONGEST = 100
_NAMES = re.compile(
    r"(?:\(?[0-9]{0,3}[a-z]\) ?)?"
    r"(?:[^\W\d][\w,.{}' ]{0,30}(?:[(\[][\w/^° ]+[)\]] ?)?(?:[=~:]=?| is ) ?|[^\W\d]_?[0-9] (?=[-+0-9]))*"
    r"(?:[=~] ?|(?:about|approx\.?|approximately|ca\.?|circa|roughly) ?)?",
    re.IGNORECASE,
)
_DIGITS = r"(?:[0-9]+(?:[.,' _][0-9]+)*[.,]?|[.,][0-9]+)"
_POWER = r"(?:[-+] ?)?[0-9]{1,3}"
_TEN = rf"10 ?(?:(?:\^|\*\*) ?(?:{_POWER}|\({_POWER}\)|\{{{_POWER}\}}))"
_ANSWER = re.compile(
    r"(?P<sign>[-+]?) ?(?:"
    r"(?P<whole>[0-9]+)(?P<joint>[ -])(?P<above>[0-9]{1,2})/(?P<below>[0-9]{1,3})"
    rf"|(?P<power_alone>{_TEN})"
    rf"|(?P<digits>{_DIGITS})(?: ?[eE] ?(?P<e>{_POWER})|(?: ?[*xX·] ?| )(?P<ten>{_TEN})"
    rf"| ?[*xX·] ?10(?P<flat>-[0-9]{{1,2}})| ?/ ?(?P<divisor_sign>-?)(?P<divisor>{_DIGITS}))?"
    r")(?P<rest>(?![0-9]) ?[^0-9^]*(?:(?<=[^\W\d])(?:\.?\^|\*\*)?[({]?-?[1-9][)}]?[^0-9^]*)*)"
)
_COUNTS = {
    word: str(count)
    for count, words in enumerate(("zero", "one once first", "two twice second", "three thrice third", "four", "five"))
    for word in words.split()
}


@dataclass(frozen=True)
class Typed:
    """`readings` are in the unit asked for, the likelier first: 1,250 has two. None at all means another dimension.

    `bracketed` marks (12.5), which is read as a spreadsheet's negative number but may have been meant otherwise.
    `conversion` is the factor by which a unit that was typed changed the number.
    """

    readings: tuple[Fraction, ...]
    bracketed: bool = False
    conversion: Fraction = Fraction(1)


def is_blank(text: str) -> bool:
    return not normalised(text).strip("- ")


def read_typed(text: str, asked: Unit, quantity: str = "") -> Typed | None:
    """None if the text is not one number. `quantity`, such as "uy.A", says which words can stand for a sign."""
    if len(text) > _LONGEST:
        return None
    if re.fullmatch(r"-?[0-9]+(?:\.(?:[0-9]{1,2}|[0-9]{4,}))?|-?0\.[0-9]{3}", text):
        return Typed((Fraction(text),))
    name, text = _named(_unwrapped(normalised(text)))
    senses = sense_words(quantity, asked.dimension)
    text, words = without_sense(text)
    text, bracketed = _sign_first(_counted(text, asked))
    match = _ANSWER.fullmatch(text)
    if match is None or not senses.keys() >= set(words):
        return None
    if "c" in senses and re.search(r"^C ?[=~:]|\(C\)", name, re.IGNORECASE) and match["sign"] != "-" and not words:
        return None  # The force at C, or compression?
    # "Elongation = -2 mm" and "Tension: -5" name the quantity, and the number brings its own sign.
    words += [word for word in re.findall(r"\w{2,}", name.lower()) if senses.get(word) == -1]
    signs = {senses[word] for word in words} | ({int(match["sign"] + "1")} if match["sign"] else set())
    unit, numbers = _unit(match["rest"].strip(), name, asked), _numbers(match, asked)
    if unit is None or not numbers or len(signs) > 1 or (signs and match["divisor_sign"] and words):
        return None
    if unit.dimension != asked.dimension:
        return Typed(())
    conversion = unit.ratio / asked.ratio * Fraction(math.pi) ** (unit.pi - asked.pi)
    readings = tuple(min(signs, default=1) * number * conversion for number in numbers)
    return Typed(readings, bracketed and not words, conversion)


def _unwrapped(text: str) -> str:
    """Without quotes, a spreadsheet's leading apostrophe, or the punctuation that ends a sentence."""
    text = re.sub(r"""^=?"(.*)"$|^'(.*?)'?$""", r"\1\2", text)
    return re.sub(r"(?:(?<=[^0-9.,])[.,]|;)$|(?<=[0-9][.,][0-9])([0-9]*)[.,]$", r"\1", text).strip()


def _named(text: str) -> tuple[str, str]:
    """Leading names such as "N1 = N3 =", and the rest."""
    name = match[0] if (match := _NAMES.match(text)) else ""
    return name, text[len(name) :]


def _counted(text: str, asked: Unit) -> str:
    """A zero may be a word. So may a degree of indeterminacy, whose "degrees" are no angle."""
    if asked.text:
        return re.sub(r"(?i)^zero\b", "0", text)
    count = re.fullmatch(r"([0-9]+|[a-z]+)(?:(?<=[0-9])(?:st|nd|rd|th))?[ -]?(?:degrees?|°|times?|fold)?", text.lower())
    return _COUNTS.get(count[1], count[1]) if count else text


def _sign_first(text: str) -> tuple[str, bool]:
    """With the sign in front and no brackets around the number; and whether brackets alone made it negative."""
    text = re.sub(r"(?i)^(?:minus|negative|neg\.?) ?|^\(-\) ?", "-", text)
    text = re.sub(r"(?i)^(?:plus|positive) ?|^\(\+\) ?", "+", text)
    text = re.sub(r"^([0-9.,].*?)(?:(?<=[0-9])-(?= [^0-9.,]|$)| ?\(-\)$)", r"-\1", text)
    # A raised point is a decimal mark, unless a ten follows it.
    text = re.sub(r"^([-+]? ?[0-9]+)·(?!10(?![0-9]))(?=[0-9])", r"\1.", text)
    if inside := re.fullmatch(r"([-+]?) ?\( ?([-+0-9.,][^()]*?) ?\)([^()]*)", text):
        accounting = not inside[1] and not re.search(r"^[-+]|[0-9] ?/ ?[-0-9]", inside[2])
        if not re.match(r"[0-9.,]", inside[3].lstrip()):
            return f"{'-' if accounting else inside[1]}{inside[2]}{inside[3]}", accounting
    return text, False


def _unit(text: str, name: str, asked: Unit) -> Unit | None:
    """After the number, or else in the name, as in "N1 [kN] = 5"."""
    if text:
        return spelled_unit(text, asked)
    bracket = re.search(r"[(\[]([^)\]]+)[)\]]", name)
    named = spelled_unit(bracket[1], asked) if bracket else None
    return named if named and named.dimension == asked.dimension else asked


def _numbers(match: re.Match[str], asked: Unit) -> list[Fraction]:
    if match["whole"]:
        above, below = int(match["above"]), int(match["below"])
        # 1-1/2 is a size in inches, and elsewhere a subtraction.
        mixed = 0 < above < below and (match["joint"] == " " or asked.customary)
        return [int(match["whole"]) + Fraction(above, below)] if mixed else []
    power = match["e"] or match["flat"] or (match["ten"] or match["power_alone"] or "100")[2:]
    factor = Fraction(10) ** int(re.sub(r"[^-0-9]", "", power)) * (-1 if match["divisor_sign"] else 1)
    for marks in (".,", "" if asked.customary else "'"):
        pairs = ([_decimal(match[group] or "1", mark) for group in ("digits", "divisor")] for mark in marks)
        if found := {above / below * factor for above, below in pairs if above is not None and below}:
            return sorted(found, key=abs)
    return []


def _decimal(digits: str, mark: str) -> Fraction | None:
    """With that decimal mark, and any other mark grouping by thousands or, as in India, by lakhs."""
    whole, _, decimals = digits.partition(mark)
    grouped = r"[0-9]*|[1-9][0-9]{0,2}([.,' _])[0-9]{3}(\1[0-9]{3})*|[1-9][0-9]?(,[0-9]{2})+,[0-9]{3}"
    if re.fullmatch(grouped, whole) and re.fullmatch(r"[0-9]*|([0-9]{3} )+[0-9]{1,3}", decimals):
        return Fraction(f"0{re.sub('[^0-9]', '', whole)}.{decimals.replace(' ', '')}0")
    return None

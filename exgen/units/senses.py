"""Words that stand for a sign. What one means depends on what was asked: "down" says nothing of a bar's force."""

import re

from exgen.units.dimensions import FORCE, STRESS, Dimension

# For each way of measuring: the words for plus, and those for minus.
_WORDS = {
    "axial": (
        "t ten tens tension tensile pull zug traction tracción traccion tensión trazione tração trek",
        "c com comp compr compression compressive compressed push druck compresión compresion compressione "
        "compressão druk",
    ),
    "length": (
        "longer lengthening lengthens elongation elongates extension stretch stretched expansion",
        "shorter shortening shortens shortened contraction contracts",
    ),
    "x": ("right rightward rightwards → ->", "left leftward leftwards ← <-"),
    "y": ("up upward upwards ↑", "down downward downwards ↓"),
    "turn": ("ccw acw anticlockwise counterclockwise ↺ ⟲", "cw clockwise ↻ ⟳"),
}
_WAYS = {"elongation": "length", "ux": "x", "Rx": "x", "uy": "y", "Ry": "y", "rotation": "turn", "largest": ""}
_SIGNS = {
    way: {word: sign for sign, words in zip((1, -1), pair, strict=True) for word in words.split()}
    for way, pair in _WORDS.items()
}
_WORD = "|".join(sorted((word for signs in _SIGNS.values() for word in signs), key=len, reverse=True))
_PHRASE = rf"[(\[]?(?:in |to the |to )?(?P<word>{_WORD})\.?[)\]]?"
_AFTER = re.compile(rf"(?:[ ,;]+|(?<=[0-9])|(?=[(\[←→↑↓↺↻⟲⟳])){_PHRASE}$", re.IGNORECASE)
_BEFORE = re.compile(rf"{_PHRASE}(?: of)?(?:,? |(?<=[)\]←→↑↓↺↻⟲⟳]))", re.IGNORECASE)


def sense_words(quantity: str, dimension: Dimension) -> dict[str, int]:
    """The sign of each word that fits a result such as "uy.A". Any other force or stress is taken to be a bar's."""
    kinds = set(re.findall(r"(\w+)\.[^\s()*/+-]", quantity)) & set(_WAYS)
    if not kinds:
        return _SIGNS["axial"] if dimension in (FORCE, STRESS) else {}
    return _SIGNS.get(_WAYS[kinds.pop()], {}) if re.fullmatch(r"\w+\.\w+", quantity) else {}


def without_sense(text: str) -> tuple[str, list[str]]:
    """The text without the words of sense at its ends, and those words."""
    text = re.sub(r"(?i)\b(anti|counter)[ -]", r"\1", text)
    words = []
    if after := _AFTER.search(text):
        text = text[: after.start()]
        words.append(after["word"].lower())
    if before := _BEFORE.match(text):
        text = text[before.end() :]
        words.append(before["word"].lower())
    return text.strip(), words

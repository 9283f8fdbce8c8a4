"""The wrong answers that can be known before any student gives them."""

import tomllib
from collections.abc import Sequence
from dataclasses import dataclass
from decimal import Decimal
from functools import cache
from importlib.resources import files

from exgen.homework.bank import Settings
from exgen.homework.stored import Variant
from exgen.problems.key import Band
from exgen.problems.template import Template


@dataclass(frozen=True)
class WrongAnswer:
    """`credit` is a share of the part's points. It applies only to an answer outside the key's band."""

    code: str
    band: Band
    credit: Decimal
    feedback: str


def foresee(
    template: Template, variants: Sequence[Variant], settings: Settings
) -> list[tuple[tuple[WrongAnswer, ...], ...]]:
    """For each variant and each of its parts: the flipped sign, then the misconceptions that this part alone shows."""
    return [
        tuple(
            (WrongAnswer("sign", part.flipped, settings.partial_credit, feedback_on("sign")),) if part.flipped else ()
            for part in variant.parts
        )
        for variant in variants
    ]


@cache
def feedback_on(code: str) -> str:
    """From the words of the layouts, whose own reader lies a layer above."""
    words = files("exgen") / "documents" / "layouts" / "words" / "diagnosis.toml"
    return str(tomllib.loads(words.read_text(encoding="utf-8"))["feedback"][code])

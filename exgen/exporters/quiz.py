"""What every exporter gets and gives."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass
from decimal import Decimal

from exgen.documents.question import Box, Question
from exgen.documents.words import say
from exgen.homework.bank import Settings
from exgen.homework.stored import StoredSet
from exgen.problems.key import Band


@dataclass(frozen=True)
class Package:
    """`steps` tell the teacher how to import it, and `losses` what the format could not keep."""

    content: bytes
    steps: tuple[str, ...]
    losses: tuple[str, ...] = ()


@dataclass(frozen=True)
class Exporter:
    """`write` gets the questions problem by problem. `default_name` is for an --out that is a folder."""

    default_name: str
    write: Callable[[StoredSet, Iterable[Question]], Package]


@dataclass(frozen=True)
class WrongAnswer:
    band: Band
    credit: Decimal
    feedback: str


def wrong_answers(box: Box, settings: Settings) -> list[WrongAnswer]:
    """The mistakes that `grade` gives credit for. They apply only to an answer outside the key's band."""
    flipped = box.key.flipped
    return [WrongAnswer(flipped, settings.partial_credit, say("feedback.sign"))] if flipped else []

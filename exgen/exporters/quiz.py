"""What every exporter gets and gives.

An exporter is a module with two functions. `render` is pure, and turns one item into a piece that can be pickled.
`assemble` does the little that remains, and takes the pieces one at a time so that they need not all be in memory.
"""

from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from functools import cache, cached_property
from importlib import import_module
from pathlib import Path
from typing import Protocol, cast

from exgen.documents.question import Question, build_question
from exgen.documents.solution import WorkedSolution, build_solution, underived_warning
from exgen.homework.bank import Settings
from exgen.homework.mistakes import WrongAnswer, foresee
from exgen.homework.stored import StoredSet, Variant
from exgen.problems.template import Template

_BATCH_SIZE = 100


@dataclass(frozen=True)
class Options:
    """`max_size` is in bytes."""

    max_size: int | None = None
    numerical: bool = False
    solutions: bool = True
    practice: bool = False

    @property
    def flags(self) -> list[str]:
        given = {
            "--max-size": self.max_size is not None,
            "--numerical": self.numerical,
            "--no-solutions": not self.solutions,
            "--practice": self.practice,
        }
        return [flag for flag, present in given.items() if present]


@dataclass(frozen=True)
class Batch:
    """Some variants of problem `number`. `start` counts those of its variants that come before them."""

    template: Template
    number: int
    start: int
    variants: Sequence[Variant]
    settings: Settings
    options: Options


@dataclass(frozen=True)
class Item:
    """One variant. Its wrong answers and its solution are worked out only for an exporter that reads them."""

    batch: Batch
    index: int
    foreseen: Callable[[], list[tuple[tuple[WrongAnswer, ...], ...]]]

    @property
    def settings(self) -> Settings:
        return self.batch.settings

    @property
    def options(self) -> Options:
        return self.batch.options

    @property
    def variant(self) -> Variant:
        return self.batch.variants[self.index]

    @cached_property
    def question(self) -> Question:
        return build_question(self.batch.template, self.variant, self.batch.number, self.settings)

    @property
    def wrong_answers(self) -> tuple[tuple[WrongAnswer, ...], ...]:
        """For each box. They apply only to an answer outside the key's band, and the first that fits counts."""
        return self.foreseen()[self.index]

    @cached_property
    def solution(self) -> WorkedSolution | None:
        """None if the teacher wants no solutions."""
        return build_solution(self.batch.template, self.variant, self.settings) if self.options.solutions else None

    def piece(self, content: bytes, files: Mapping[str, bytes] | None = None, losses: Iterable[str] = ()) -> "Piece":
        worked = vars(self).get("solution")  # Only if the exporter has read it.
        if worked and not worked.derived:
            losses = (*losses, underived_warning(self.batch.number))
        return Piece(self.variant.id, self.batch.number, content, files or {}, tuple(losses))


@dataclass(frozen=True)
class Piece:
    """A variant of problem `number`, serialised. The teacher is told each distinct loss once."""

    variant: str
    number: int
    content: bytes
    files: Mapping[str, bytes] = field(default_factory=dict)
    losses: tuple[str, ...] = ()


@dataclass(frozen=True)
class Package:
    """`steps` tell the teacher how to import what was written, and `losses` what the format could not keep."""

    steps: tuple[str, ...]
    losses: tuple[str, ...] = ()


class Exporter(Protocol):
    def render(self, item: Item) -> Piece: ...

    def assemble(self, stored: StoredSet, pieces: Iterable[Piece], options: Options, target: Path) -> Package:
        """Write the file `target`, or several beside it, or fill the empty folder `target` if the format is a folder.

        It lies in a scratch folder. The pieces come problem by problem, and within each by variant id.
        """


@dataclass(frozen=True)
class Format:
    """`default_name` is for an --out that is a folder; a format without one is itself a folder."""

    module: str
    default_name: str
    flags: tuple[str, ...] = ()

    @property
    def exporter(self) -> Exporter:
        return cast(Exporter, import_module(f"exgen.exporters.{self.module}"))


def batches(stored: StoredSet, templates: Sequence[Template], options: Options) -> Iterator[Batch]:
    """Problem by problem, and within each by variant id, which says nothing of who got it."""
    for number, (problem, template) in enumerate(zip(stored.problems, templates, strict=True), start=1):
        variants = [problem.variants[name] for name in sorted(problem.variants)]
        for start in range(0, len(variants), _BATCH_SIZE):
            yield Batch(template, number, start, variants[start : start + _BATCH_SIZE], stored.settings, options)


def rendered(to: Format, batch: Batch) -> Iterator[Piece]:
    foreseen = cache(lambda: foresee(batch.template, batch.variants, batch.settings))
    return (to.exporter.render(Item(batch, index, foreseen)) for index in range(len(batch.variants)))

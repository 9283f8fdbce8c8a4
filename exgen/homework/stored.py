"""set.json: all that was issued. Export and grading read nothing else."""

import json
from decimal import Decimal
from pathlib import Path
from typing import Annotated, Any

from pydantic import BaseModel, ConfigDict, Field, PlainSerializer, ValidationError

from exgen.errors import ExgenError, located, suggest
from exgen.expressions.givens import Givens
from exgen.expressions.parser import parse
from exgen.expressions.tree import Word
from exgen.files.text import read_bytes
from exgen.homework.bank import Bank, Problem, Settings
from exgen.homework.roster import Directory, Student
from exgen.problems.asks import DEGREE
from exgen.problems.key import Band
from exgen.problems.template import Layout, Template
from exgen.units.quantity import Quantity, plain

FORMAT = 1
SET_FILE = "set.json"

Exact = Annotated[Decimal, PlainSerializer(plain)]


class _Record(BaseModel):
    model_config = ConfigDict(extra="forbid", frozen=True, defer_build=True, allow_inf_nan=False)


class Part(_Record):
    """One answer box. Numbers are in `unit`, and are stored as text so that no reader rounds them."""

    label: str
    quantity: str
    unit: str
    value: Exact
    low: Exact
    high: Exact
    tolerance: Exact
    points: Annotated[float, Field(gt=0)]

    @property
    def band(self) -> Band:
        return Band(self.value, self.high - self.value)

    @property
    def flipped(self) -> Band | None:
        """The answers that are right but for their sign. A zero has no sign, and a count has no sign convention."""
        return Band(-self.value, self.band.half_width) if self.value and self.quantity != DEGREE else None


class Variant(_Record):
    id: str
    givens: dict[str, str]
    parts: Annotated[tuple[Part, ...], Field(min_length=1)]


class IssuedProblem(_Record):
    """`bank_points` is what the bank said, if anything, and `points` what every variant is worth."""

    name: str
    template: dict[str, Any]
    bank_points: float | None
    points: float
    variants: dict[str, Variant]


class Assignment(_Record):
    student: Student
    variants: tuple[str, ...]


class StoredSet(_Record):
    format: int = FORMAT
    seed: str
    tag: str
    settings: Settings
    problems: Annotated[tuple[IssuedProblem, ...], Field(min_length=1)]
    assignments: tuple[Assignment, ...]

    @property
    def students(self) -> list[Student]:
        return [assignment.student for assignment in self.assignments]

    @property
    def labels(self) -> list[str]:
        longest = (max(problem.variants.values(), key=lambda variant: len(variant.parts)) for problem in self.problems)
        return [part.label for variant in longest for part in variant.parts]

    def variants_of(self, assignment: Assignment) -> list[Variant]:
        return [problem.variants[name] for problem, name in zip(self.problems, assignment.variants, strict=True)]

    def bank(self, origin: Path) -> Bank:
        """The bank as it was when the set was made."""
        problems = (
            Problem(problem.name, Template(problem.template, f"{origin} ({problem.name})"), problem.bank_points)
            for problem in self.problems
        )
        return Bank(self.settings, tuple(problems))

    def find_variant(self, name: str) -> tuple[int, Variant]:
        """The index of its problem, and the variant."""
        known = {key: index for index, problem in enumerate(self.problems) for key in problem.variants}
        key = name.strip().upper()
        if key in known:
            return known[key], self.problems[known[key]].variants[key]
        fix = suggest(key, known) if key.startswith(self.tag) else f"This set's ids begin with {self.tag}: see key.csv."
        if student := Directory(self.students).find([name]):
            theirs = next(assignment.variants for assignment in self.assignments if assignment.student == student)
            fix = f"That is a student, whose variants are {', '.join(theirs)}."
        raise ExgenError(f'there is no variant "{name}"', fix)

    def to_json(self) -> bytes:
        return self.model_dump_json(indent=1).encode() + b"\n"


def restore(template: Template, variant: Variant) -> tuple[Layout, Givens]:
    chosen: dict[str, Quantity | Word] = {}
    for name, text in variant.givens.items():
        value = Word(text) if isinstance(template.parameters.definitions.get(name), Word) else parse(text)
        if not isinstance(value, Quantity | Word):
            raise ExgenError(f"the given {name} of {variant.id} is damaged", _RESTORE, file=template.origin)
        chosen[name] = value
    givens = template.givens(chosen)
    return template.layouts(givens.values, 1)[0], givens


_RESTORE = "Restore set.json from a backup: it must not be edited."


def set_file(folder: Path) -> Path:
    return folder if folder.name == SET_FILE else folder / SET_FILE


def read_set(folder: Path) -> StoredSet:
    path = set_file(folder)
    if not path.is_file():
        raise ExgenError(
            f"this is not a set: there is no {SET_FILE}", "Name the folder that `exgen generate` wrote.", file=folder
        )
    with located(file=path):
        try:
            data = json.loads(read_bytes(path, most_megabytes=1000))
            if (version := data["format"]) > FORMAT:
                raise ExgenError(f"the set has format {version}, and this exgen reads up to {FORMAT}", "Upgrade exgen.")
            stored = StoredSet.model_validate(data)
            for assignment in stored.assignments:
                stored.variants_of(assignment)
        except ValidationError as error:
            place = ".".join(map(str, error.errors()[0]["loc"]))
            raise ExgenError("the set is damaged", _RESTORE, place=place) from error
        except (ValueError, LookupError, TypeError, RecursionError) as error:
            raise ExgenError(f"the set is damaged ({error})", _RESTORE) from error
    return stored

"""set.json: all that was issued. Export and grading read nothing else."""

import json
import re
from decimal import Decimal
from functools import lru_cache
from pathlib import Path
from string import ascii_lowercase
from typing import Annotated, Any

from pydantic import AfterValidator, BaseModel, ConfigDict, Field, PlainSerializer, ValidationError, model_validator

from exgen.errors import ExgenError, located, suggest
from exgen.expressions.givens import Givens
from exgen.expressions.parser import parse
from exgen.expressions.tree import Word
from exgen.files.models import Text
from exgen.files.text import read_bytes
from exgen.homework.bank import Settings
from exgen.homework.roster import MAX_STUDENTS, Directory, Student, folded
from exgen.problems.asks import DEGREE
from exgen.problems.key import Band
from exgen.problems.template import Layout, Template
from exgen.units.quantity import Quantity, plain

FORMAT = 1
SET_FILE = "set.json"


def _in_range(number: Decimal) -> Decimal:
    if abs(number.adjusted()) > 100 or len(number.as_tuple().digits) > 100:
        raise ValueError("out of range")
    return number


# A set may come from somebody else. Its ids and labels become file names and markup, and its numbers are written out.
Exact = Annotated[Decimal, AfterValidator(_in_range), PlainSerializer(plain)]
Points = Annotated[float, Field(gt=0, le=10**6)]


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
    tolerance: Annotated[Exact, Field(gt=0, lt=1)]
    points: Points

    @model_validator(mode="after")
    def _has_a_band(self) -> "Part":
        if not self.low <= self.value <= self.high:
            raise ValueError("the key lies outside its band")
        return self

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

    name: Text
    template: dict[str, Any]
    bank_points: float | None
    points: Points
    variants: dict[str, Variant]


class Assignment(_Record):
    student: Student
    variants: tuple[str, ...]


class StoredSet(_Record):
    format: int = FORMAT
    seed: str
    tag: Annotated[str, Field(pattern="^[A-Z]{3}$")]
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


# The same few texts recur in every variant.
stored_given = lru_cache(maxsize=4096)(parse)


def restore(template: Template, variant: Variant) -> tuple[Layout, Givens]:
    return _restored(template, variant.id, tuple(variant.givens.items()))


@lru_cache(maxsize=128)
def _restored(template: Template, variant: str, written: tuple[tuple[str, str], ...]) -> tuple[Layout, Givens]:
    """A question and its solution share one."""
    chosen: dict[str, Quantity | Word] = {}
    for name, text in written:
        value = Word(text) if isinstance(template.parameters.definitions.get(name), Word) else stored_given(text)
        if not isinstance(value, Quantity | Word):
            raise ExgenError(f"the given {name} of {variant} is damaged", _RESTORE, file=template.origin)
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
            data = json.loads(read_bytes(path, most_megabytes=300))
            if (version := data["format"]) > FORMAT:
                raise ExgenError(
                    f"the set was made by a newer exgen: it has format {version}, and this one reads up to {FORMAT}",
                    "Upgrade exgen.",
                )
            stored = StoredSet.model_validate(data)
            _check_names(stored)
        except ValidationError as error:
            place = ".".join(map(str, error.errors()[0]["loc"]))
            raise ExgenError("the set is damaged", _RESTORE, place=place) from error
        except (ValueError, LookupError, TypeError, RecursionError) as error:
            raise ExgenError(f"the set is damaged ({error})", _RESTORE) from error
    return stored


def _check_names(stored: StoredSet) -> None:
    for number, problem in enumerate(stored.problems, start=1):
        for name, variant in problem.variants.items():
            labels = [part.label for part in variant.parts]
            if variant.id != name or not re.fullmatch(f"{stored.tag}-[A-Z0-9]{{5}}", name):
                raise ValueError(f"problem {number} has a variant with a wrong id")
            if labels != [label(number, position) for position in range(len(labels))]:
                raise ValueError(f"{name} has a part with a wrong label")
    for assignment in stored.assignments:
        student = assignment.student
        stored.variants_of(assignment)
        if not student.id or not all(map(_is_a_name, (student.id, student.name, *student.aliases))):
            raise ValueError("an id or name is empty, too long or not printable")
    if not 0 < len({folded(student.id) for student in stored.students}) == len(stored.assignments) <= MAX_STUDENTS:
        raise ValueError("it has no students, too many, or one id twice")


def _is_a_name(text: str) -> bool:
    return len(text) <= 2000 and not re.search("[\0-\x1f\ud800-\udfff\ufffe\uffff]", text)


def label(problem: int, position: int) -> str:
    """1a to 1z, then 1aa, 1ab and so on."""
    first, last = divmod(position, 26)
    return f"{problem}{ascii_lowercase[first - 1] if first else ''}{ascii_lowercase[last]}"

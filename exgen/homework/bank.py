"""A bank: the problems of one homework, and how it is printed and marked."""

import re
from dataclasses import dataclass
from datetime import date, datetime
from decimal import Decimal
from functools import lru_cache
from pathlib import Path
from typing import Annotated, Any, Literal

from pydantic import BeforeValidator, Field

from exgen.errors import ExgenError, located, suggest
from exgen.expressions.givens import Givens
from exgen.expressions.kinds import Other
from exgen.files.library import find
from exgen.files.models import Model, Text, validate
from exgen.files.toml import read_toml
from exgen.problems.fields import Share, Tolerance
from exgen.problems.key import DEFAULT_TOLERANCE
from exgen.problems.schema import Parameter
from exgen.problems.template import Template
from exgen.prose.statement import Statement
from exgen.prose.tree import Prose


def _date_as_text(value: object) -> object:
    if isinstance(value, datetime):
        return value.isoformat(" ", "minutes")
    return value.isoformat() if isinstance(value, date) else value


def _lower(value: object) -> object:
    return value.lower() if isinstance(value, str) else value


Line = Annotated[Text, Field(max_length=200)]


class Settings(Model):
    title: Line = ""
    course: Line = ""
    due: Annotated[Line, BeforeValidator(_date_as_text)] = ""
    instructions: Text = ""
    paper: Annotated[Literal["a4", "letter"], BeforeValidator(_lower)] = "a4"
    decimal_mark: Literal[".", ","] = "."
    tolerance: Tolerance = DEFAULT_TOLERANCE
    partial_credit: Share = Decimal("0.5")
    misconception_credit: Share = Decimal(0)

    def instructions_prose(self) -> Prose:
        with located(place="instructions"):
            return _rendered(self.instructions)


@lru_cache(maxsize=8)
def _rendered(instructions: str) -> Prose:
    return Statement(instructions, {}).render(Givens({}))


class ProblemEntry(Model):
    template: Text
    points: Annotated[float, Field(ge=0.01, le=1000)] | None = None
    parameters: dict[str, Parameter] = Field(default_factory=dict)


class BankFile(Settings):
    """An exgen bank: the problems of one homework."""

    problems: Annotated[list[ProblemEntry], Field(min_length=1, max_length=100)]


@dataclass(frozen=True)
class Problem:
    """The template has the bank's overrides in it. Without `points`, it is worth what its parts are worth."""

    name: str
    template: Template
    points: float | None = None


@dataclass(frozen=True)
class Bank:
    settings: Settings
    problems: tuple[Problem, ...]


def read_bank(name: str | Path) -> Bank:
    """A bank, or a single template as a bank of one."""
    path = find(name, "templates", "banks")
    data = read_toml(path)
    if not is_bank(data):
        template = Template(data, str(path))
        settings = Settings(
            title=(template.file.title or path.stem)[:200], paper="letter" if template.customary else "a4"
        )
        return Bank(settings, (Problem(path.stem, template),))
    with located(file=path):
        file = validate(BankFile, data)
        written_settings = {key: value for key, value in data.items() if key != "problems"}
        settings = validate(Settings, written_settings | {"title": file.title or path.stem[:200]})
        settings.instructions_prose()
        problems = []
        for number, (entry, written) in enumerate(zip(file.problems, data["problems"], strict=True), start=1):
            with located(place=f"[[problems]] no. {number}"):
                problems.append(_problem(entry, written.get("parameters", {}), path))
    return Bank(settings, tuple(problems))


def is_bank(data: dict[str, Any]) -> bool:
    return "nodes" not in data and any(key.startswith("prob") or key in ("tolerance", "course") for key in data)


def _problem(entry: ProblemEntry, overrides: dict[str, Any], bank: Path) -> Problem:
    if re.match(r"[\\/]{2}", entry.template):
        # Windows would sign in to that computer just to look for the file.
        raise ExgenError("a template cannot lie on another computer", "Give its path from the bank's own folder.")
    path = find(entry.template, "templates", beside=bank.parent)
    template = Template.read(path)
    if overrides:
        parameters = dict(template.data.get("parameters", {}))
        for name, value in overrides.items():
            if name not in parameters:
                raise ExgenError(f'{entry.template} has no parameter "{name}"', suggest(name, parameters))
            is_word = isinstance(value, str) and template.parameters.kinds[name] == Other.WORD
            parameters[name] = {"choices": [value]} if is_word else value
        template = Template(
            {**template.data, "parameters": parameters}, f"{bank} (its parameters for {entry.template})"
        )
    return Problem(path.stem, template, entry.points)

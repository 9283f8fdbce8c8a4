"""list."""

from dataclasses import dataclass

from exgen.files.library import builtins
from exgen.files.toml import read_toml


@dataclass(frozen=True)
class ListedTemplate:
    name: str
    title: str
    topic: str
    difficulty: str


@dataclass(frozen=True)
class ListedBank:
    name: str
    title: str
    problems: tuple[str, ...]


@dataclass(frozen=True)
class Catalogue:
    templates: tuple[ListedTemplate, ...]
    banks: tuple[ListedBank, ...]


def catalogue() -> Catalogue:
    """The built-in templates and banks."""
    templates = {name: read_toml(path) for name, path in builtins("templates").items()}
    banks = {name: read_toml(path) for name, path in builtins("banks").items()}
    return Catalogue(
        tuple(
            ListedTemplate(name, data["title"], data["topic"], data["difficulty"]) for name, data in templates.items()
        ),
        tuple(
            ListedBank(name, data["title"], tuple(p["template"] for p in data["problems"]))
            for name, data in banks.items()
        ),
    )

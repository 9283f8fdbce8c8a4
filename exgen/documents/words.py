"""The layouts, and the words in them."""

import tomllib
from functools import cache
from pathlib import Path

LAYOUTS = Path(__file__).parent / "layouts"


@cache
def layout(name: str) -> str:
    return (LAYOUTS / name).read_text(encoding="utf-8")


@cache
def _words() -> dict[str, dict[str, str]]:
    files = (tomllib.loads(path.read_text(encoding="utf-8")) for path in (LAYOUTS / "words").glob("*.toml"))
    return {section: words for file in files for section, words in file.items()}


def pattern(key: str) -> str:
    """The key is "section.name"."""
    section, name = key.split(".")
    return _words()[section][name]


def say(key: str, /, **fields: object) -> str:
    return pattern(key).format(**fields)

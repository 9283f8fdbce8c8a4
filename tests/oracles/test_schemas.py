"""The published schemas, through a validator that we did not write."""

import json
import re
import tomllib

import pytest
from jsonschema import Draft202012Validator

from tests.support.files import CASES, ROOT, WALLS


def validator(kind):
    schema = json.loads((ROOT / "docs" / f"{kind}.schema.json").read_text(encoding="utf-8"))
    Draft202012Validator.check_schema(schema)
    return Draft202012Validator(schema)


@pytest.mark.parametrize(
    "folder", [ROOT / "templates", ROOT / "banks", CASES, ROOT / "exgen" / "authoring"], ids=lambda f: f.name
)
def test_our_own_files_are_valid(folder):
    texts = [path.read_text(encoding="utf-8") for path in folder.glob("*.toml")]
    assert texts
    for text in texts:
        validator("bank" if folder.name == "banks" else "template").validate(tomllib.loads(text))


def test_the_tutorials_files_are_valid():
    for text in re.findall(
        r"```toml\n(.*?)```", (ROOT / "docs" / "authoring.md").read_text(encoding="utf-8"), re.DOTALL
    ):
        validator("bank" if "[[problems]]" in text else "template").validate(tomllib.loads(text))


@pytest.mark.parametrize(
    ("old", "new"), [("[loads]", "[load]"), ('"pin"', '"fixed"'), ('A = "4 cm^2"', ""), ("step", "stop")]
)
def test_mistakes_are_flagged(old, new):
    assert validator("template").is_valid(tomllib.loads(WALLS))
    assert not validator("template").is_valid(tomllib.loads(WALLS.replace(old, new)))

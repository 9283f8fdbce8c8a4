"""Sets for testing the HTML pages."""

import json
from pathlib import Path

import tomli_w
from lxml import html

import exgen
from exgen.tables.writing import csv_bytes
from tests.support.files import walls, write

AWKWARD = 'a<b & c } ]]> </script><script>alert(1)</script> <!-- [x] {{ y }} {file} "Zoë" 李'
AWKWARD_STUDENTS = {"../a/b": AWKWARD, "con": '=HYPERLINK("x"), Example', "s3": "Third Example"}


def awkward_set(folder):
    """Its title, course, problem title, statement, instructions and names all hold AWKWARD."""
    prose = "{% raw %}" + AWKWARD + "{% endraw %}"
    template = walls(
        ('"Between walls"', json.dumps(AWKWARD, ensure_ascii=False)),
        ('"The load is {{ P }}."', json.dumps(prose + " The load is {{ P }}.", ensure_ascii=False)),
        name=folder / "walls.toml",
    )
    bank = {"title": AWKWARD, "course": AWKWARD, "instructions": prose, "problems": [{"template": template.name}]}
    (folder / "class.csv").write_bytes(csv_bytes([("student", "name"), *AWKWARD_STUDENTS.items()]))
    bank_file = write(folder / "bank.toml", tomli_w.dumps(bank))
    exgen.generate(bank_file, roster=folder / "class.csv", out=folder / "set", seed="secret-seed", sheets=False)
    return folder / "set"


def edit_parts(folder, change):
    """Replace the parts of every variant in set.json by what `change` makes of them."""
    path = Path(folder) / "set.json"
    stored = json.loads(path.read_bytes())
    for problem in stored["problems"]:
        for variant in problem["variants"].values():
            variant["parts"] = change(variant["parts"])
    write(path, json.dumps(stored))


def parsed(path):
    return html.fromstring(Path(path).read_text(encoding="utf-8"))


def data_of(path):
    return json.loads(parsed(path).get_element_by_id("data").text)

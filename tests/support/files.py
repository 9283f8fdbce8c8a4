"""Small files for tests, and ways to read what exgen wrote."""

import csv
from collections import defaultdict
from pathlib import Path

import tomli_w

ROOT = Path(__file__).parent.parent.parent
CASES = ROOT / "tests" / "data" / "cases"
TEMPLATES = sorted(path.stem for path in (ROOT / "templates").glob("*.toml"))
BANKS = sorted(path.stem for path in (ROOT / "banks").glob("*.toml"))

# A bar between two walls: N.1 = P b / (a + b) and N.2 = -P a / (a + b).
WALLS = """
title = "Between walls"
statement = "The load is {{ P }}."
ask = ["N.1", "N.2"]

[parameters]
a = { from = "1 m", to = "3 m", step = "0.1 m" }
b = "2 m"
P = { from = "10 kN", to = "90 kN", step = "1 kN" }

[nodes]
A = [0, 0]
B = ["a", 0]
C = ["a + b", 0]

[supports]
A = "pin"
C = "pin"

[bars.1]
nodes = ["A", "B"]
E = "200 GPa"
A = "4 cm^2"

[bars.2]
nodes = ["B", "C"]
E = "200 GPa"
A = "400 mm^2"

[loads]
B = ["P", 0]
"""
RANDOM_A = '{ from = "1 m", to = "3 m", step = "0.1 m" }'
RANDOM_P = '{ from = "10 kN", to = "90 kN", step = "1 kN" }'


def write(name, text):
    Path(name).write_text(text, encoding="utf-8")
    return Path(name)


def walls(*replacements, head="", tail="", name="walls.toml"):
    """The template above, with each (old, new) pair replaced once."""
    text = WALLS
    for old, new in replacements:
        assert old in text
        text = text.replace(old, new, 1)
    return write(name, head + text + tail)


def fixed_walls(*replacements, **more):
    """With a = 3 m and P = 50 kN, so N.1 = 20 kN and N.2 = -30 kN."""
    return walls((RANDOM_A, '"3 m"'), (RANDOM_P, '"50 kN"'), *replacements, **more)


def structure(name="structure.toml", **tables):
    return write(name, tomli_w.dumps(tables))


def bar(start, end, **more):
    """EA = 20 MN unless `more` says otherwise."""
    return {"nodes": [start, end], "E": "200 GPa", "A": "1 cm^2", **more}


def metres(**points):
    return {name: [f"{x} m", f"{y} m"] for name, (x, y) in points.items()}


def rows(path):
    with Path(path).open(encoding="utf-8-sig", newline="") as stream:
        return list(csv.DictReader(stream))


def keys(folder):
    """The rows of key.csv, by student and part."""
    found = defaultdict(dict)
    for row in rows(Path(folder) / "key.csv"):
        found[row["student"]][row["part"]] = row
    return dict(found)


def snapshot(folder):
    files = (path for path in Path(folder).rglob("*") if path.is_file() and path.name != ".lock")
    return {path.relative_to(folder).as_posix(): path.read_bytes() for path in files}

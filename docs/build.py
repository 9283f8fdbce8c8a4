"""Rewrites the generated parts of the docs: the catalogue, the schemas and the README's pictures."""

import json
import subprocess
import tempfile
from itertools import groupby
from pathlib import Path

import exgen

DOCS = Path(__file__).parent


def write_catalogue() -> None:
    listed = exgen.list()
    lines = [
        "# Catalogue",
        "",
        "Use a name with `exgen generate`, or copy it with `exgen new mine --from NAME`. Each picture is one variant.",
        "`python docs/build.py` writes this page.",
        "",
        "## Banks",
        "",
        "| Name | Title | Problems |",
        "|---|---|---|",
        *(f"| `{bank.name}` | {bank.title} | {', '.join(bank.problems)} |" for bank in listed.banks),
    ]
    for topic, templates in groupby(sorted(listed.templates, key=lambda entry: entry.topic), lambda entry: entry.topic):
        lines += ["", f"## {topic.capitalize()}", "", "| Template | Figure |", "|---|---|"]
        for entry in templates:
            picture = f"catalogue/{entry.name}.svg"
            units = ", US customary" if "kip" in str(exgen.solve(entry.name, figure=DOCS / picture).printed) else ""
            lines.append(
                f"| `{entry.name}`<br>{entry.title}<br>{entry.difficulty}{units} | ![{entry.title}]({picture}) |"
            )
    (DOCS / "catalogue.md").write_text("\n".join(lines) + "\n", encoding="utf-8")


def write_schemas() -> None:
    for kind in ("template", "bank"):
        (DOCS / f"{kind}.schema.json").write_text(json.dumps(exgen.schema(kind), indent=1) + "\n", encoding="utf-8")


def write_pictures() -> None:
    """The first pages of a real sheet and solution. This needs pdftoppm, from Poppler."""
    pictures = (("sheet", "heat-and-misfit", "students"), ("solution", "three-bar-fan", "solutions"))
    with tempfile.TemporaryDirectory() as scratch:
        roster = Path(scratch, "class.csv")
        roster.write_text("student,name\nexample01,Example Student\n", encoding="utf-8")
        for name, bank, kind in pictures:
            folder = exgen.generate(bank, roster=roster, out=Path(scratch, name), seed="readme").folder
            crop = ["-r", "110", "-y", "48", "-H", "1170", "-singlefile", "-png"]
            subprocess.run(["pdftoppm", *crop, folder / kind / "example01.pdf", DOCS / name], check=True)


if __name__ == "__main__":
    write_catalogue()
    write_schemas()
    write_pictures()

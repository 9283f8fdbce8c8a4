"""demo."""

from dataclasses import dataclass
from pathlib import Path

from exgen.api.arguments import AnyPath, Progress
from exgen.api.exporting import Exported, export
from exgen.api.generating import Generated, generate
from exgen.api.grading import Graded, grade
from exgen.files.staging import write_file
from exgen.homework.stored import Part, StoredSet, read_set
from exgen.problems.chance import pick
from exgen.tables.writing import csv_bytes
from exgen.units.quantity import plain, rounded

_CLASS_SIZE = 30


@dataclass(frozen=True)
class Demo:
    generated: Generated
    exported: Exported
    answers: Path
    graded: Graded


def demo(out: AnyPath = "exgen-demo", *, progress: Progress | None = None) -> Demo:
    """The whole path on the core bank, for an example class whose answers are simulated."""
    folder = Path(out)
    roster, answers = folder / "example-class.csv", folder / "example-answers.csv"
    students = [(f"example{number:02}", f"Example Student {number}") for number in range(1, _CLASS_SIZE + 1)]
    write_file(roster, csv_bytes([("student", "name"), *students]))
    generated = generate("core", roster=roster, out=folder / "set", seed="demo", progress=progress)
    exported = export(generated.folder, to="moodle", out=folder / "moodle.xml", progress=progress)
    write_file(answers, _simulated_answers(read_set(generated.folder)))
    return Demo(generated, exported, answers, grade(generated.folder, answers, out=folder / "grades"))


def _simulated_answers(stored: StoredSet) -> bytes:
    rows = [
        (
            entry.student.id,
            *(_attempt(entry.student.id, part) for variant in stored.variants_of(entry) for part in variant.parts),
        )
        for entry in stored.assignments
    ]
    return csv_bytes([("student", *stored.labels), *rows])


def _attempt(student: str, part: Part) -> str:
    """Mostly right to three digits; otherwise a flipped sign, a wrong unit, a wrong method or nothing."""
    factors = [1.0] * 30 + [-1, -1, 1000, 1.02, 0.7, 1.3, 0]
    factor = factors[pick(len(factors), student, part.label)]
    return plain(rounded(float(part.value) * factor, 3)) if factor else ""

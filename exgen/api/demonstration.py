"""demo."""

from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path

from exgen.api.arguments import AnyPath, Progress
from exgen.api.exporting import Exported, export
from exgen.api.generating import Generated, generate
from exgen.api.grading import Graded, grade
from exgen.files.staging import write_file
from exgen.homework.batches import stored_bank
from exgen.homework.mistakes import WrongAnswer, foresee
from exgen.homework.stored import Part, StoredSet, Variant, read_set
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
    write_file(answers, _simulated_answers(read_set(generated.folder), generated.folder))
    graded = grade(generated.folder, answers, out=folder / "grades", progress=progress)
    return Demo(generated, exported, answers, graded)


def _simulated_answers(stored: StoredSet, origin: Path) -> bytes:
    answers: dict[str, dict[str, str]] = {student.id: {} for student in stored.students}
    for index, problem in enumerate(stored_bank(stored, origin).problems):
        variants = [stored.variants_of(entry)[index] for entry in stored.assignments]
        foreseen = foresee(problem.template, variants, stored.settings)
        for student, variant, wrong in zip(answers, variants, foreseen, strict=True):
            answers[student] |= _solution(student, variant, wrong)
    rows = ((student, *(typed.get(label, "") for label in stored.labels)) for student, typed in answers.items())
    return csv_bytes([("student", *stored.labels), *rows])


def _solution(student: str, variant: Variant, foreseen: Sequence[Sequence[WrongAnswer]]) -> dict[str, str]:
    """One in four rests on a misconception, where the problem has room for one."""
    numbers = [{wrong.code: wrong.band.value for wrong in of_part if wrong.code != "sign"} for of_part in foreseen]
    codes = sorted({code for of_part in numbers for code in of_part})
    if not codes or pick(4, student, variant.id):
        return {part.label: _with_slips(student, part) for part in variant.parts}
    code = codes[pick(len(codes), "which", student, variant.id)]
    shown = zip(variant.parts, numbers, strict=True)
    return {part.label: plain(rounded(float(of_part[code]), 3)) for part, of_part in shown if code in of_part}


def _with_slips(student: str, part: Part) -> str:
    """Mostly right to three digits; otherwise a flipped sign, a wrong unit, a wrong method, two guesses or nothing."""
    factors = [1.0] * (8 + pick(50, "care", student)) + [-1, -1, 1000, 1.02, 0.7, 1.3, 0]
    factor = factors[pick(len(factors), student, part.label)]
    number = plain(rounded(float(part.value) * factor, 3)) if factor else ""
    return f"{number} or 0?" if number and not pick(200, "unsure", student, part.label) else number

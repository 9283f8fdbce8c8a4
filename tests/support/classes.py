"""What an example class sends back, in the forms that LMSs and students give it."""

import csv
import io
from pathlib import Path

import exgen
from tests.support.files import keys, walls, write

ROSTER = "student,name,email\n007,Ann Example,ann@example.org\ns2,Bo Sample,bo@example.org\ns3,Cy Model,cy@example.org"


def small_set(folder, roster=ROSTER, settings=""):
    """Two problems of two parts, worth 2 and 4 points. Returns the rows of the key, by student and part."""
    folder = Path(folder)
    walls(name=folder / "walls.toml")
    problems = '[[problems]]\ntemplate = "walls.toml"\n[[problems]]\ntemplate = "walls.toml"\npoints = 4\n'
    bank = write(folder / "bank.toml", f'title = "Homework 1"\n{settings}\n{problems}')
    who = {"variants": roster} if isinstance(roster, int) else {"roster": write(folder / "roster.csv", roster)}
    exgen.generate(bank, out=folder / "set", seed="tests", sheets=False, **who)
    return keys(folder / "set")


def table(name, lines, encoding="utf-8", **dialect):
    text = io.StringIO()
    csv.writer(text, **dialect).writerows(lines)
    Path(name).parent.mkdir(parents=True, exist_ok=True)
    Path(name).write_bytes(text.getvalue().encode(encoding))
    return Path(name)


def right(key, *labels, factor=1):
    """One student's answers, to four digits."""
    return [f"{float(key[label]['value']) * factor:.4g}" for label in labels or key]


def slot(key, problem, answers=None, word="part"):
    """Moodle's question and response for this student's variant. Without `answers`, the right ones."""
    answers = answers or right(key, f"{problem}a", f"{problem}b")
    return [
        f"Variant: {key[f'{problem}a']['variant']}      BETWEEN WALLS      Force in bar 1: _____ kN   _____ kN",
        "; ".join(f"{word} {number}: {text}" for number, text in enumerate(answers, start=1)).strip(),
    ]


def moodle_row(email, grade, *slots, started="20 December 2026  4:38 AM", status="Finished", name=("Example", "An")):
    return [*name, email, status, started, started, "2 secs", grade, *(cell for pair in slots for cell in pair)]


def moodle_report(*lines, slots=2, name="responses.csv"):
    header = ["Last name", "First name", "Email address", "Status", "Started", "Completed", "Duration", "Grade/6.00"]
    header += [f"{word} {number}" for number in range(1, slots + 1) for word in ("Question", "Response")]
    return table(name, [header, *lines], "utf-8-sig")


def said(result):
    return "\n".join(result.warnings)

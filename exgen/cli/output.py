"""Results on stdout and warnings on stderr, as plain text."""

import sys
from collections.abc import Iterable, Sequence

from exgen.api.catalogue import Catalogue
from exgen.api.demonstration import Demo
from exgen.api.generating import Generated
from exgen.api.solving import Solved
from exgen.authoring.checking import Report
from exgen.errors import counted


def warn(warnings: Iterable[str]) -> None:
    for warning in warnings:
        print(f"Warning: {warning}", file=sys.stderr)


def _table(rows: Sequence[Sequence[object]]) -> None:
    widths = [max(len(str(cell)) for cell in column) for column in zip(*rows, strict=True)]
    for row in rows:
        print("  " + "  ".join(str(cell).ljust(width) for cell, width in zip(row, widths, strict=True)).rstrip())


def catalogue(listed: Catalogue) -> None:
    print("Templates")
    by_topic = sorted(listed.templates, key=lambda template: template.topic)
    _table([(template.name, template.topic, template.difficulty, template.title) for template in by_topic])
    print("\nBanks")
    _table([(bank.name, counted(len(bank.problems), "problem"), bank.title) for bank in listed.banks])


def solved(solution: Solved) -> None:
    if solution.givens:
        print("For the example " + ", ".join(f"{name} = {value}" for name, value in solution.givens.items()))
    print(f"Degree of indeterminacy: {solution.degree}" + (f", with {solution.contacts}" if solution.contacts else ""))
    _table([(name, "=", value) for name, value in solution.printed.items()])
    if solution.steps:
        print(f"\n{solution.steps}")
    if solution.exact:
        print("\nClosed forms, in SI base units" + (f", as long as {solution.contacts}" if solution.contacts else ""))
        _table([(name, "=", form) for name, form in solution.exact.items() if form != "0"])


def generated(result: Generated, sheets: bool) -> None:
    new = "" if result.added == result.students else f" ({len(result.added)} new)"
    size = f"{counted(len(result.problems), 'problem')} for {counted(len(result.students), 'student')}"
    print(f"{result.folder}: {size}{new}")
    files = [
        ("students", "to hand out: a PDF for each student, and all.pdf to print"),
        ("solutions", "a worked solution for each student: keep them until the work is in"),
        ("answers.csv", "to fill in, for `exgen grade`"),
        ("key.csv", "the answers: keep it to yourself"),
        ("set.json", "all that was issued: keep it safe, and to yourself"),
    ]
    _table([(result.folder / name, purpose) for name, purpose in (files if sheets else files[2:])])


def demonstrated(result: Demo) -> None:
    folder = result.generated.folder
    print(
        f"Made homework for an example class of {len(result.generated.students)}, and graded simulated answers. Open:"
    )
    _table(
        [
            (folder / "students" / f"{result.generated.students[0]}.pdf", "one student's sheet"),
            (folder / "students" / "all.pdf", "every sheet, to print"),
            (folder / "key.csv", "the key"),
            (result.exported.path, "the same problems, for Moodle's question bank"),
            (result.answers, "the simulated answers"),
            (result.graded.folder / "grades.csv", "their marks"),
            (result.graded.report, "the class report: scores, hard parts and commonest mistakes"),
            (result.graded.folder / "feedback" / f"{result.generated.students[0]}.html", "one student's feedback"),
        ]
    )
    print("For your own class: exgen generate first-homework --roster class.csv --out hw1")


def checked(reports: Sequence[Report]) -> None:
    for report in reports:
        print(f"{report.name}: {'passed' if report.passed else 'FAILED'}")
        for line in (*report.findings, *(f"FAILED: {failure}" for failure in report.failures)):
            print(f"  {line}")
        sys.stdout.flush()
        warn(f"{report.name}: {warning}" for warning in report.warnings)

"""Runs exgen and its peers, and prints their ratios. Name some parts to run those alone; all take 12 minutes."""

import csv
import random
import subprocess
import sys
import tempfile
from contextlib import chdir
from functools import cache
from pathlib import Path

import peers
from measuring import Cost, exgen

from exgen.exporters import EXPORTERS

BANK, PROBLEMS = Path(__file__).with_name("bank.toml").resolve(), 5


@cache
def generated(students: int, sheets: bool = False) -> tuple[str, Cost]:
    folder = f"set-{students}-{sheets}"
    options = [] if sheets else ["--no-sheets"]
    return folder, exgen("generate", BANK, "--variants", students, "--seed", "b", "--out", folder, *options)


@cache
def exported(students: int, to: str = "moodle") -> Cost:
    return exgen("export", generated(students)[0], "--to", to, "--out", f"export-{students}-{to}")


@cache
def graded(students: int) -> Cost:
    """A simulated class that gets a third of its answers wrong."""
    folder, chance = generated(students)[0], random.Random(1)
    with Path(folder, "key.csv").open(encoding="utf-8-sig", newline="") as stream:
        keys = list(csv.DictReader(stream))
    factors = (chance.choice([1] * 8 + [-1, 1000, 0.8, chance.uniform(0.3, 3)]) for _ in keys)
    lines = (f"{k['student']},{k['part']},{float(k['value']) * f:.3g}\n" for k, f in zip(keys, factors, strict=True))
    Path("answers.csv").write_text("student,part,answer\n" + "".join(lines), encoding="utf-8")
    return exgen("grade", folder, "answers.csv", "--out", f"grades-{students}")


def compare(work: str, ours: float, kind: str, target: int) -> None:
    theirs, source = peers.r_exams(kind)
    print(f"{work}: {ours * 1e3:.1f} ms of CPU for a variant, against {theirs * 1e3:.0f} ms ({source})")
    print(f"  {theirs / ours:.1f}× faster; {peers.STATED[kind] / ours:.1f}× the stated baseline; target {target}×")


def moodle() -> None:
    students = 1000 // PROBLEMS
    compare("Generate and export to Moodle", (generated(students)[1] + exported(students)).cpu / 1000, "moodle", 10)
    bare = exgen("export", generated(students)[0], "--to", "moodle", "--no-solutions", "--out", "bare.xml")
    print(f"  with --no-solutions: {(generated(students)[1] + bare).cpu:.1f} ms")


def pdf() -> None:
    cost = generated(1000, sheets=True)[1]
    compare("Generate with sheets and solutions", cost.cpu / (1000 * PROBLEMS), "pdf", 15)
    print(f"1,000 students: {cost.wall:.0f} s, {cost.cpu / cost.wall:.2f} cores busy, {cost.megabytes:.0f} MB")


def solve() -> None:
    ours, theirs = peers.solving(100_000)
    against = f"{theirs * 1e6:.0f} µs in OpenSeesPy: {theirs / ours:.1f}× faster" if theirs else "no OpenSeesPy"
    print(f"Batch solve: {ours * 1e6:.1f} µs for a variant; {against}; target 10×")


def grade() -> None:
    ours, making = graded(1000), generated(1000)[1] + exported(1000)
    print(f"Grade 1,000 × 15: {ours.cpu:.1f} s of CPU, against {making.cpu:.0f} s to generate and export")


def start() -> None:
    for argument in ("--help", "list"):
        command = [sys.executable, "-X", "importtime", "-m", "exgen", argument]
        log = subprocess.run(command, capture_output=True, encoding="utf-8", check=True).stderr
        heavy = sorted({line.split("|")[-1].strip() for line in log.splitlines()} & {"sympy", "pint", "typst"})
        print(f"exgen {argument}: {exgen(argument).wall:.2f} s; loads {', '.join(heavy) or 'no sympy, pint or typst'}")


def growth() -> None:
    others = (to for to in EXPORTERS if to != "moodle")
    runs = {
        "generate --no-sheets": ((100, 1000), lambda students: generated(students)[1]),
        "grade": ((100, 1000), graded),
        "generate": ((100,), lambda students: generated(students, sheets=True)[1]),
        "export --to moodle": ((100,), exported),
        **{f"export --to {to}": ((20,), lambda students, to=to: exported(students, to)) for to in others},
    }
    for name, (sizes, run) in runs.items():
        for few in sizes:
            small, large = run(few), run(10 * few)
            times = f"{small.wall:.1f} to {large.wall:.1f} s, {large.wall / small.wall:.1f}×"
            print(f"{name}, {few:,} to {10 * few:,} students: {times}; target 12×")


PARTS = {part.__name__: part for part in (start, solve, moodle, pdf, grade, growth)}

if __name__ == "__main__":
    if unknown := set(sys.argv[1:]) - set(PARTS):
        sys.exit(f"There is no part {', '.join(unknown)}. Choose from: {', '.join(PARTS)}.")
    sys.stdout.reconfigure(line_buffering=True)
    with tempfile.TemporaryDirectory() as scratch, chdir(scratch):
        for name in sys.argv[1:] or PARTS:
            PARTS[name]()

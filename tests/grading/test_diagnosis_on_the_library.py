"""Simulated students on every template. `pytest -s` prints the figures that docs/diagnosis.md gives."""

import random
from collections import Counter
from decimal import Decimal

import numpy as np
import pytest

import exgen
from exgen.grading.diagnosis import mark_attempts, mistake_name
from exgen.homework.bank import Settings
from exgen.homework.batches import stored_bank
from exgen.homework.mistakes import foresee
from exgen.homework.stored import read_set
from tests.support import students
from tests.support.files import TEMPLATES, write

VARIANTS = 20
SLIPS = {"", "sign", "scale", "rounding", "swapped", "carried-forward"}
SETTINGS = Settings()


@pytest.fixture(scope="module")
def library(tmp_path_factory):
    folder = tmp_path_factory.mktemp("library")
    bank = write(folder / "all.toml", "".join(f'[[problems]]\ntemplate = "{name}"\n' for name in TEMPLATES))
    exgen.generate(bank, variants=VARIANTS, seed="diagnosis", sheets=False, out=folder / "set")
    stored = read_set(folder / "set")
    problems = zip(stored.problems, stored_bank(stored, folder).problems, strict=True)
    return [(issued.name, problem.template, list(issued.variants.values())) for issued, problem in problems]


@pytest.fixture(scope="module")
def cases(library):
    """For each template: the variant, the mistake, its answers, and why nobody could name it, if so."""
    chance = random.Random(1)
    found = []
    for name, template, variants in library:
        rows = []
        for variant in variants:
            worked = [
                (code, students.numbers(variant, r)) for code, r in students.mistakes(name, template, variant, chance)
            ]
            rows += [(variant, code, answers, hidden(variant, code, answers, worked)) for code, answers in worked]
        found.append((name, template, rows))
    return found


def keys(variant):
    return np.array([(part.value, part.high - part.value) for part in variant.parts], dtype=float).T


def forces_of(variant):
    return np.array([part.quantity.startswith(("N", "stress", "R", "largest")) for part in variant.parts])


def hidden(variant, code, answers, worked):
    key, width = keys(variant)
    if (np.abs(answers - key) <= width).all():
        return "passes"
    near = np.abs(answers - key) <= 3 * width
    if near.all():
        return "is a near miss"
    if (near | (np.abs(answers + key) <= width)).all():
        return "only flips signs"
    # Students who skip compatibility get displacements that depend on the bar they start from.
    compared = forces_of(variant) if (~near & forces_of(variant)).any() else slice(None)
    alike = [other for other, its in worked if np.allclose(its[compared], answers[compared], rtol=0.005, atol=0)]
    return "is another mistake's too" if set(alike) != {code} else ""


def named(problem):
    return {mark.diagnosis for mark in problem.marks} - SLIPS


def suspected(problem):
    """Also where it is told of several misconceptions, and given none as its code."""
    return bool(named(problem)) or any(mark.feedback and not mark.diagnosis for mark in problem.marks)


def share(label, count, total):
    print(f"\n{label}: {count} of {total} ({count / total:.2%})", end="")
    return count / total


def test_the_simulated_students_get_the_key_when_they_make_no_mistake(library):
    for _, template, variants in library:
        for variant in variants[:3]:
            givens, sketch = students.sketch_of(template, variant)
            answers = students.numbers(variant, sketch.solve() | {"largest.P": givens.get("P")})
            assert answers == pytest.approx(keys(variant)[0], rel=1e-5)


def as_worked(answers, chance):
    return answers


def with_rough_arithmetic(answers, chance):
    return answers * [1 + chance.uniform(-0.004, 0.004) for _ in answers]


def with_one_part_blank(answers, chance):
    return np.where(np.arange(len(answers)) == chance.randrange(len(answers)), np.nan, answers)


@pytest.mark.parametrize(
    ("habit", "least"), [(as_worked, 0.95), (with_rough_arithmetic, 0.95), (with_one_part_blank, 0.95)]
)
def test_misconceptions_are_named_rightly(cases, habit, least):
    chance = random.Random(2)
    total, right, excluded, misnamed = Counter(), Counter(), Counter(), 0
    for _, template, rows in cases:
        attempts = [(variant, students.typed(variant, habit(answers, chance))) for variant, _, answers, _ in rows]
        for (_, code, _, reason), problem in zip(rows, mark_attempts(template, attempts, SETTINGS), strict=True):
            excluded[reason] += 1
            total[code] += not reason
            right[code if not reason else "excluded"] += named(problem) == {code}
            misnamed += bool(named(problem) - {code})
    if habit is as_worked:
        print(f"\nexcluded: {dict(excluded)}", *(f"{code}: {right[code]} of {total[code]}" for code in total), sep="\n")
        assert len(total) == 15
        assert all(right[code] >= 0.8 * total[code] > 0 and mistake_name(code) for code in total)
    share("named rightly, with no exclusions", right.total(), excluded.total())
    assert share("given another name", misnamed, excluded.total()) <= 0.01
    assert share("named rightly", right.total() - right["excluded"], total.total()) >= least


def guess(key, width, chance):
    """Outside the band, within a factor of three of the key, and with the wrong sign one time in four."""
    while True:
        number = (key or 100 * width) * 3 ** chance.uniform(-1, 1) * chance.choice([1, 1, 1, -1])
        if abs(float(f"{number:.3g}") - key) > width:
            return number


@pytest.mark.parametrize("others", ["wrong too", "right", "blank"])
def test_random_wrong_answers_are_given_no_misconception(library, others):
    chance = random.Random(3)
    accused = attempted = credited = answered = 0
    for _, template, variants in library:
        attempts = []
        for variant in variants * 5:
            key, width = keys(variant)
            guesses = np.array([guess(*band, chance) for band in zip(key, width, strict=True)])
            rest = {"wrong too": guesses, "right": key, "blank": np.nan}[others]
            one = np.arange(len(key)) == chance.randrange(len(key))
            attempts.append((variant, students.typed(variant, np.where(one, guesses, rest))))
        for problem in mark_attempts(template, attempts, SETTINGS):
            attempted, accused = attempted + 1, accused + suspected(problem)
            answered += sum(mark.verdict in ("wrong", "partial") for mark in problem.marks)
            credited += sum(mark.diagnosis == "carried-forward" for mark in problem.marks)
    assert share(f"attempts given a misconception, other parts {others}", accused, attempted) <= 0.01
    assert share("answers carried forward by chance", credited, answered) <= (0.01 if others == "wrong too" else 0)


def balanced_guess(sketch, chance):
    """The right forces plus a random state of self-stress."""
    solved = sketch.solve()
    key = np.array([solved[f"N.{member.name}"] for member in sketch.structure.members])
    ties = np.array([row for row, _ in sketch.ties + sketch.stops])
    _, sizes, ways = np.linalg.svd(np.vstack([sketch.rows, ties]).T)
    stress = sum(chance.uniform(-1, 1) * way[: len(key)] for way in ways[(sizes > 1e-9).sum() :])
    return key + stress / np.abs(stress).max() * np.abs(key).max() * chance.uniform(0.1, 0.6)


def test_what_follows_from_any_balanced_forces_is_carried_forward(library):
    chance = random.Random(4)
    due = given = accused = attempted = told = plain = 0
    for name, template, variants in library:
        attempts = []
        for variant in variants:
            g, sketch = students.sketch_of(template, variant)
            for _ in range(2):
                results = students.from_forces(name, g, sketch, balanced_guess(sketch, chance), chance)
                answers = students.numbers(variant, results | {"largest.P": g.get("P")})
                attempts.append((variant, students.typed(variant, answers)))
        for (variant, _), problem in zip(attempts, mark_attempts(template, attempts, SETTINGS), strict=True):
            attempted, accused = attempted + 1, accused + suspected(problem)
            first = variant.parts[name == "twice-indeterminate-truss"].quantity[0]
            stated = [part.quantity[0] == first or part.quantity[0] == "N" for part in variant.parts]
            assert not any(m.diagnosis == "carried-forward" for m, s in zip(problem.marks, stated, strict=True) if s)
            assert not any("out of balance" in remark or "cannot all" in remark for remark in problem.remarks)
            if any(m.verdict != "correct" for m, s in zip(problem.marks, stated, strict=True) if s):
                following = [m for m, s in zip(problem.marks, stated, strict=True) if not s and m.verdict != "correct"]
                due, given = due + len(following), given + sum(mark.verdict == "partial" for mark in following)
                if not sketch.structure.contacts:
                    plain, told = plain + 1, told + any("not compatibility" in remark for remark in problem.remarks)
    assert share("balanced guesses given a misconception", accused, attempted) <= 0.03
    assert share("told that only compatibility fails", told, plain) >= 0.9
    assert share("following answers given credit", given, due) >= 0.97


def test_a_foreseen_answer_gets_from_the_grader_what_the_export_promises(library):
    settings = Settings(misconception_credit="20 %")
    codes = set()
    for _, template, variants in library:
        promised = [
            (variant, index, wrong, edge)
            for variant, parts in zip(variants[:3], foresee(template, variants[:3], settings), strict=True)
            for index, wrongs in enumerate(parts)
            for wrong in wrongs
            for edge in (wrong.band.low, wrong.band.high)
            if not variant.parts[index].low <= edge <= variant.parts[index].high
        ]
        attempts = [(variant, {variant.parts[index].label: f"{edge:.12f}"}) for variant, index, _, edge in promised]
        for (variant, index, wrong, _), problem in zip(
            promised, mark_attempts(template, attempts, settings), strict=True
        ):
            mark = problem.marks[index]
            assert (mark.diagnosis, mark.feedback) == (wrong.code, wrong.feedback)
            assert mark.score == variant.parts[index].points * float(wrong.credit)
            assert wrong.credit == (Decimal("0.5" if wrong.code == "sign" else "0.2") if wrong.band.value else 0)
            codes.add(wrong.code)
    assert len(codes) == 16


def test_an_attempt_gets_the_same_marks_alone_as_in_a_class(cases):
    for _, template, rows in cases:
        attempts = [(variant, students.typed(variant, answers)) for variant, _, answers, _ in rows]
        together = mark_attempts(template, attempts, SETTINGS)
        for index in range(0, len(attempts), 59):
            assert mark_attempts(template, [attempts[index]], SETTINGS) == [together[index]]

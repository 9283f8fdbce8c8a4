"""Making a set, and adding students to one without changing anything issued."""

import secrets
from collections.abc import Callable, Hashable, Sequence

import numpy as np

from exgen.errors import ExgenError, counted, located
from exgen.expressions.tree import Word
from exgen.homework.bank import Bank, Problem, Settings
from exgen.homework.dealing import Crowd, Dealer
from exgen.homework.roster import Student, folded
from exgen.homework.stored import Assignment, IssuedProblem, Part, StoredSet, Variant, label, restore
from exgen.mechanics.arrays import Floats
from exgen.problems.candidates import Candidate, Examiner
from exgen.problems.chance import pick
from exgen.units.quantity import Quantity

# No vowels, so no words; no look-alikes; and letters first, so that no spreadsheet sees a number or a date.
_LETTERS = "BCDFGHJKMNPQRTVWXZ"
_CHARACTERS = _LETTERS + "234679"


def empty_set(bank: Bank, examiners: Sequence[Examiner], seed: str | None) -> StoredSet:
    seed = secrets.token_hex(16) if seed is None else seed
    problems = tuple(
        IssuedProblem(
            name=problem.name,
            template=dict(problem.template.data),
            bank_points=problem.points,
            points=problem.points or max(sum(ask.points for ask in c.layout.asks) for c in examiner.sample if c.layout),
            variants={},
        )
        for problem, examiner in zip(bank.problems, examiners, strict=True)
    )
    tag = _code(_LETTERS, 3, seed, bank.settings.title, [problem.template for problem in problems])
    return StoredSet(seed=seed, tag=tag, settings=bank.settings, problems=problems, assignments=())


def check_same(stored: StoredSet, bank: Bank, seed: str | None) -> None:
    changed = [key for key in Settings.model_fields if getattr(stored.settings, key) != getattr(bank.settings, key)]
    if len(stored.problems) != len(bank.problems):
        changed.append("the number of problems")
    for number, (issued, problem) in enumerate(zip(stored.problems, bank.problems, strict=False), start=1):
        if (issued.template, issued.bank_points) != (problem.template.data, problem.points):
            changed.append(f"problem {number}")
    if changed:
        raise ExgenError(
            f"this set was made from a different bank (not the same: {', '.join(changed)})",
            "Choose another --out for a new set. To add students to this one, give the set's folder as the bank.",
        )
    if seed not in (None, stored.seed):
        raise ExgenError("this set was made with a different seed", "Leave out --seed, or choose another --out.")


def with_students(
    stored: StoredSet,
    examiners: Sequence[Examiner],
    students: Sequence[Student],
    allow_repeats: bool,
    advance: Callable[[], None],
) -> StoredSet:
    """`advance` is called for each variant dealt."""
    keys = sorted(folded(student.id) for student in students)
    dealt: dict[str, list[str]] = {key: [] for key in keys}
    problems: list[IssuedProblem] = []
    for index, (problem, examiner) in enumerate(zip(stored.problems, examiners, strict=True)):
        dealer = Dealer(examiner, (stored.seed, index), allow_repeats)
        ids: dict[Hashable, str] = {}
        for assignment in stored.assignments:
            variant = problem.variants[assignment.variants[index]]
            layout, givens = restore(examiner.template, variant)
            identity = (layout, *(givens.values[name] for name in layout.drawn))
            dealer.note(identity, *_as_typed(variant))
            ids[identity] = variant.id
        variants = dict(problem.variants)
        taken = {name for other in (*problems, *stored.problems) for name in other.variants}
        for key, candidate in zip(keys, dealer.deal(keys, len(stored.assignments) + len(keys)), strict=True):
            if candidate.identity not in ids:
                name = ids[candidate.identity] = _fresh_id(stored, (index, candidate.draw), taken)
                variants[name] = make_variant(name, examiner, candidate, index + 1, problem.points)
            dealt[key].append(ids[candidate.identity])
            advance()
        problems.append(problem.model_copy(update={"variants": variants}))
    added = (Assignment(student=student, variants=tuple(dealt[folded(student.id)])) for student in students)
    return stored.model_copy(update={"problems": tuple(problems), "assignments": (*stored.assignments, *added)})


def sharing_warnings(stored: StoredSet, problems: Sequence[Problem]) -> list[str]:
    warnings = []
    for index, (issued, problem) in enumerate(zip(stored.problems, problems, strict=True)):
        if problem.template.is_fixed:
            continue
        keys = [_as_typed(issued.variants[assignment.variants[index]]) for assignment in stored.assignments]
        crowd = Crowd()
        for key in keys:
            crowd.add(*key)
        if exposed := sum(crowd.near(*key, 1) > 1 for key in keys):
            warnings.append(
                f"problem {index + 1} ({issued.name}): {exposed:,} of {counted(len(keys), 'student')} have answers "
                "that would pass for another student's. Wider ranges or one more part would set them apart."
            )
    return warnings


def _as_typed(variant: Variant) -> tuple[Floats, Floats]:
    keys, widths = np.array([(part.value, part.band.half_width) for part in variant.parts], dtype=np.float64).T
    return keys, widths


def _code(alphabet: str, length: int, *source: object) -> str:
    return "".join(alphabet[pick(len(alphabet), position, *source)] for position in range(length))


def _fresh_id(stored: StoredSet, source: object, taken: set[str]) -> str:
    attempt = 0
    while (name := f"{stored.tag}-{_code(_CHARACTERS, 5, stored.seed, stored.tag, source, attempt)}") in taken:
        attempt += 1
    taken.add(name)
    return name


def make_variant(name: str, examiner: Examiner, candidate: Candidate, number: int, points: float) -> Variant:
    instance = examiner.instance(candidate)
    givens = examiner.template.givens(instance.chosen)
    with located(file=examiner.template.origin, place="statement"):
        examiner.template.statement.render(givens)
    asks = instance.layout.asks
    parts = (
        Part(
            label=label(number, position),
            quantity=ask.quantity,
            unit=ask.unit.text,
            value=band.value,
            low=band.low,
            high=band.high,
            tolerance=ask.tolerance or examiner.tolerance,
            points=points * ask.points / sum(other.points for other in asks),
        )
        for position, (ask, band) in enumerate(zip(asks, instance.bands, strict=True))
    )
    constants = {
        key: value.text if isinstance(value, Word) else str(value)
        for key, value in givens.definitions.items()
        if isinstance(value, Quantity | Word)
    }
    return Variant(id=name, givens=constants, parts=tuple(parts))

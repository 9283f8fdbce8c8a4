"""What several formats cannot keep, and what the teacher is told of it."""

from collections.abc import Sequence

from exgen.documents.question import Box
from exgen.exporters.quiz import Item
from exgen.homework.stored import StoredSet
from exgen.problems.asks import DEGREE


def one_part(boxes: Sequence[Box]) -> Box:
    """For a format with one box: the part that is worth most, and of equals the last, which needs most of the work.

    A degree or a zero can be guessed, and is asked only if there is nothing else.
    """
    return max(
        reversed(boxes),
        key=lambda box: (box.key.quantity != DEGREE, not box.key.low <= 0 <= box.key.high, box.key.points),
    )


def other_parts_lost(item: Item, asked: Box) -> list[str]:
    if len(item.question.boxes) == 1:
        return []
    quantity = f"{asked.key.label} ({asked.key.quantity})"
    return [f"Problem {item.batch.number}: a question has one box, so {quantity} is asked alone, for all the points."]


def shares_lost(item: Item, boxes: Sequence[Box], system: str) -> list[str]:
    if len({round(box.key.points, 6) for box in boxes}) == 1:
        return []
    return [f"Problem {item.batch.number}: {system} gives each box an equal share, though its parts' points differ."]


def mistakes_lost(stored: StoredSet, system: str) -> str:
    settings = stored.settings
    credit = "no partial credit and " if settings.partial_credit or settings.misconception_credit else ""
    return f"{system} will give {credit}no feedback for a flipped sign or a misconception."


def carrying_lost(stored: StoredSet, system: str) -> list[str]:
    lost = f"{system} marks each box alone, so an error carried forward earns nothing there."
    return [lost] if stored.settings.partial_credit else []


def grading_step(system: str, report: str) -> str:
    return (
        f"{system} marks each box alone. For credit on errors carried forward, units and decimal commas, "
        f"give `exgen grade` the quiz's {report}."
    )


def due_date_lost(stored: StoredSet) -> list[str]:
    due = stored.settings.due
    return [f"The export holds no due date. Set {due} in the quiz's own settings."] if due else []


def comma_lost(stored: StoredSet, system: str) -> list[str]:
    if stored.settings.decimal_mark == ".":
        return []
    return [f"{system} may not read a decimal comma, so the questions ask students to type a point."]


def untried(system: str, checked: str) -> str:
    return f"No real {system} has imported this format: {checked}. Take the quiz yourself before students do."


def independent_draws(system: str) -> str:
    return f"{system} draws at random, so students need not get their sheet's variant, and two may get the same."


def tolerance_lost(system: str) -> str:
    return (
        f"{system} compares these blanks as text, so an answer counts only at the rounding stated beside its box. "
        "With --numerical, one part of each problem is asked with a true tolerance."
    )

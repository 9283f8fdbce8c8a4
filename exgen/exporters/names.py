"""What a teacher sees a set, its problems and its questions called in an LMS, and what they are worth."""

from exgen.documents.question import worth
from exgen.exporters.quiz import Item
from exgen.homework.stored import StoredSet
from exgen.problems.chance import pick
from exgen.units.quantity import plain, rounded


def set_id(stored: StoredSet) -> str:
    """An LMS replaces a quiz by one with the same id, and a tag is too short to tell all sets apart."""
    return f"exgen_{pick(16**16, 'package', stored.seed, stored.tag, stored.settings.title):016x}"


def item_id(variant: str) -> str:
    return f"exgen_{variant.replace('-', '_')}"


def set_name(stored: StoredSet) -> str:
    return f"{stored.settings.title} ({stored.tag})"


def problem_names(stored: StoredSet) -> list[str]:
    width = len(str(len(stored.problems)))
    return [f"{number:0{width}} {problem.name[:200]}" for number, problem in enumerate(stored.problems, start=1)]


def question_name(item: Item) -> str:
    return f"{item.variant.id} {item.question.title}".strip()[:200]


def points_list(stored: StoredSet) -> str:
    return "".join(
        f"\n     {name}: {worth(problem.points, '.')}"
        for name, problem in zip(problem_names(stored), stored.problems, strict=True)
    )


def points_text(points: float) -> str:
    return plain(rounded(points, 10))

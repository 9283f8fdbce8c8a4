"""A class's marks, and the tables that hold them."""

from dataclasses import dataclass

from exgen.grading.answers import Submissions
from exgen.grading.marking import Mark, mark
from exgen.homework.roster import Student
from exgen.homework.stored import Part, StoredSet
from exgen.tables.writing import csv_bytes


@dataclass(frozen=True)
class MarkedPart:
    part: Part
    answer: str
    mark: Mark


@dataclass(frozen=True)
class Script:
    """One student's work, problem by problem."""

    student: Student
    problems: tuple[tuple[MarkedPart, ...], ...]

    @property
    def parts(self) -> list[MarkedPart]:
        return [marked for problem in self.problems for marked in problem]

    @property
    def score(self) -> float:
        return round(sum(marked.mark.score for marked in self.parts), 6)

    @property
    def maximum(self) -> float:
        return round(sum(marked.part.points for marked in self.parts), 6)


def mark_class(stored: StoredSet, submissions: Submissions) -> list[Script]:
    """Everyone in the set, whether they answered or not."""

    def marked(student: Student, part: Part) -> MarkedPart:
        answer = submissions.answers.get(student, {}).get(part.label, "")
        return MarkedPart(part, answer, mark(answer, part, stored.settings.partial_credit))

    return [
        Script(
            assignment.student,
            tuple(
                tuple(marked(assignment.student, part) for part in variant.parts)
                for variant in stored.variants_of(assignment)
            ),
        )
        for assignment in stored.assignments
    ]


def tables(stored: StoredSet, scripts: list[Script]) -> dict[str, bytes]:
    problems = [f"problem {number}" for number in range(1, len(stored.problems) + 1)]
    grades = [
        (
            script.student.id,
            script.student.name,
            *map(_points, (script.score, script.maximum)),
            *(_points(sum(marked.mark.score for marked in problem)) for problem in script.problems),
        )
        for script in scripts
    ]
    rows = [(script.student.id, marked) for script in scripts for marked in script.parts]
    parts = [
        (
            student,
            m.part.label,
            m.answer,
            m.mark.verdict,
            _points(m.mark.score),
            _points(m.part.points),
            m.mark.diagnosis,
        )
        for student, m in rows
    ]
    review = [(student, m.part.label, m.answer, m.mark.verdict, m.mark.review) for student, m in rows if m.mark.review]
    return {
        "grades.csv": csv_bytes([("student", "name", "score", "max", *problems), *grades]),
        "parts.csv": csv_bytes([("student", "part", "answer", "verdict", "score", "max", "diagnosis"), *parts]),
        "review.csv": csv_bytes([("student", "part", "answer", "verdict", "reason"), *review]),
    }


def _points(value: float) -> str:
    return f"{round(value, 6):.10g}"

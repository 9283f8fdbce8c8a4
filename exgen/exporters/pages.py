"""Offline HTML pages: one for each student without any key, or one for each variant to practise on."""

import json
from collections.abc import Iterable
from dataclasses import asdict, dataclass
from pathlib import Path

from markupsafe import Markup

from exgen.documents.pages import render_page
from exgen.documents.question import Question, conventions, worth
from exgen.documents.solution_html import solution_html
from exgen.exporters.page_data import Data, box_data, for_marking, for_reading, key_data
from exgen.exporters.quiz import Item, Options, Package, Piece
from exgen.homework.listings import file_stem
from exgen.homework.roster import Student, numbered
from exgen.homework.stored import StoredSet

_HOMEWORK_STEPS = (
    "Give each student the page that is named by their id, as a file to download and open in a browser.",
    'They type their answers, press "Save my answers" and hand in the CSV file that it saves.',
    "Put those files in one folder, and run: exgen grade SET FOLDER --out DIR",
)
_PRACTICE_STEPS = (
    "Open index.html to try the pages.",
    "Put the whole folder on a web server, or hand it out as a zip file for students to unpack.",
    "The pages hold the keys: never set the same variants as homework.",
)
_GIVES_AWAY = (
    "these pages give away the keys of the homework that this set's students were given. Publish them after the "
    "due date, or export a set of its own for practice: exgen generate BANK --variants 50 --out practice"
)


@dataclass(frozen=True)
class _Problem:
    """One variant. `html` and `solution` are finished markup."""

    title: str
    html: str
    parts: list[Data]
    solution: str = ""


def render(item: Item) -> Piece:
    question, practice = item.question, item.options.practice
    parts = [box_data(box, question.variant) for box in question.boxes]
    solution = ""
    if practice:
        keys = map(key_data, item.variant.parts, item.wrong_answers)
        parts = [part | key for part, key in zip(parts, keys, strict=True)]
        solution = solution_html(item.solution) if item.solution else ""
    html = _problem_html(question, item.settings.decimal_mark, scored=not practice)
    return item.piece(json.dumps(asdict(_Problem(question.title, html, parts, solution))).encode())


def assemble(stored: StoredSet, pieces: Iterable[Piece], options: Options, target: Path) -> Package:
    if not options.practice:
        _write_homework(stored, pieces, target)
        return Package(_HOMEWORK_STEPS)
    _write_practice(stored, pieces, target)
    anonymous = stored.students == numbered(len(stored.students))
    return Package(_PRACTICE_STEPS, () if anonymous else (_GIVES_AWAY,))


def _problem_html(question: Question, mark: str, *, scored: bool) -> str:
    uneven = scored and len({round(box.key.points, 6) for box in question.boxes}) > 1
    notes = [", ".join(filter(None, [worth(box.key.points, mark) * uneven, box.note])) for box in question.boxes]
    points = worth(question.points, mark) if scored else ""
    return render_page("pages/problem.html", question=question, points=points, notes=notes).decode()


def _write_homework(stored: StoredSet, pieces: Iterable[Piece], target: Path) -> None:
    settings = stored.settings
    problems = {piece.variant: _Problem(**json.loads(piece.content)) for piece in pieces}
    shared = {"settings": settings, "instructions": settings.instructions_prose(), "conventions": conventions(settings)}
    for assignment in stored.assignments:
        student, theirs = assignment.student, [problems[variant] for variant in assignment.variants]
        stem = file_stem(student)
        data = for_reading(settings) | {
            "student": student.id,
            "name": student.name,
            "file": f"answers-{stored.tag}-{stem}.csv",
            "parts": [part for problem in theirs for part in problem.parts],
        }
        markup = [Markup(problem.html) for problem in theirs]
        page = render_page("pages/homework.html", student=student, problems=markup, data=data, **shared)
        (target / f"{stem}.html").write_bytes(page)


def _write_practice(stored: StoredSet, pieces: Iterable[Piece], target: Path) -> None:
    settings = stored.settings
    names = [sorted(problem.variants) for problem in stored.problems]
    following = {name: after for ring in names for name, after in zip(ring, [*ring[1:], ring[0]], strict=True)}
    titles = {}
    for piece in pieces:
        problem, another = _Problem(**json.loads(piece.content)), following[piece.variant]
        titles[piece.number] = problem.title
        page = render_page(
            "pages/practice.html",
            settings=settings,
            conventions=conventions(settings),
            number=piece.number,
            variant=piece.variant,
            problem=Markup(problem.html),
            solution=Markup(problem.solution),
            another=f"../{_address(piece.number, another)}" if another != piece.variant else "",
            data=for_reading(settings) | for_marking() | {"parts": problem.parts},
        )
        path = target / _address(piece.number, piece.variant)
        path.parent.mkdir(exist_ok=True)
        path.write_bytes(page)
    contents = [
        {"title": titles[number], "pages": [_address(number, name) for name in ring]}
        for number, ring in enumerate(names, start=1)
    ]
    (target / "index.html").write_bytes(render_page("pages/index.html", settings=settings, problems=contents))


def _address(number: int, variant: str) -> str:
    return f"problem-{number}/{file_stem(Student(variant))}.html"

"""Runs in Open edX's own environment. Reads problems and attempts as JSON, and writes what its grader makes of them."""

import gettext
import json
import sys
from pathlib import Path
from types import SimpleNamespace

import django
from django.conf import settings

settings.configure(STATIC_URL="/static/", FEATURES={})
django.setup()

from django.template import Context, Engine  # noqa: E402
from xblocks_contrib.problem.capa import capa_problem  # noqa: E402

ENGINE = Engine(
    dirs=[Path(capa_problem.__file__).parent / "templates"],
    libraries={"i18n": "django.templatetags.i18n", "static": "django.templatetags.static"},
)
SYSTEM = capa_problem.LoncapaSystem(
    ajax_url="",
    anonymous_student_id="student",
    cache=None,
    can_execute_unsafe_code=lambda: False,
    get_python_lib_zip=lambda: None,
    DEBUG=True,
    i18n=gettext.NullTranslations(),
    render_template=lambda name, context: ENGINE.get_template(name).render(Context(context)),
    resources_fs=None,
    seed=1,
    xqueue=None,
)


def run(text, attempts):
    block = SimpleNamespace(correctness_available=lambda: True, runtime=SimpleNamespace(publish=lambda *_: None))
    problem = capa_problem.LoncapaProblem(text, "problem", SYSTEM, block, seed=1)
    page = problem.get_html()
    boxes = [box for response in problem.responders.values() for box in response.answer_ids]
    marked = (problem.grade_answers(dict(zip(boxes, answers, strict=True))) for answers in attempts)
    scores = [[marks.get_npoints(box) for box in boxes] for marks in marked]
    shown = " ".join(problem.get_question_answers().values())
    return {"page": page, "scores": scores, "most": problem.get_max_score(), "show_answer": shown}


json.dump([run(*job) for job in json.load(sys.stdin)], sys.stdout)

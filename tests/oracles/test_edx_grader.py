"""The OLX problems, shown and marked by Open edX's own code."""

import json
import os
import subprocess
from pathlib import Path

import pytest
from lxml import etree

from tests.support.exports import HOSTILE, attempts, exported, hostile_set, html, key_of, make_set, visible
from tests.support.files import ROOT


def graded(jobs):
    python = os.environ.get("EXGEN_EDX_PYTHON", ROOT / ".ci" / "edx" / "bin" / "python")
    if not Path(python).exists():
        (pytest.fail if os.environ.get("CI") else pytest.skip)("Open edX's grader is absent: .ci/run installs it")
    problems = [(etree.tostring(question.node, encoding="unicode"), answers) for question, answers in jobs]
    command = [python, Path(__file__).with_name("edx_grader.py")]
    done = subprocess.run(command, input=json.dumps(problems), capture_output=True, text=True, check=False)
    assert done.returncode == 0, done.stderr
    return json.loads(done.stdout)


def test_the_band_earns_full_marks_a_hair_outside_none_and_a_flipped_sign_half():
    folder = make_set("gaps-and-design", 2)
    key, questions = key_of(folder), exported(folder, "edx")[1]
    assert {(row["value"] > 0) - (row["value"] < 0) for parts in key.values() for row in parts.values()} == {-1, 0, 1}
    plans = [attempts(key[question.variant].values()) for question in questions]
    results = graded([(q, [answers for answers, _ in plan]) for q, plan in zip(questions, plans, strict=True)])
    assert len(results) == len(key)
    for question, plan, result in zip(questions, plans, results, strict=True):
        assert result["scores"] == [shares for _, shares in plan], question.variant
        assert result["most"] == len(key[question.variant])
        assert len(html(result["page"]).findall(".//input[@type='text']")) == result["most"]


def test_hostile_text_shows_as_text_and_the_solution_only_under_show_answer(monkeypatch):
    _, (question,) = exported(hostile_set(monkeypatch), "edx")
    (result,) = graded([(question, [["40", "-30"], ["", "-25/2"]])])
    page = html(result["page"])
    assert visible(page).startswith(f"Variant: {question.variant}")
    assert visible(page).count(HOSTILE) == 2
    assert visible(page.find(".//label")) == "1a. Force in bar 1: N1"
    assert "Secret" not in result["page"]
    assert HOSTILE in visible(html(result["show_answer"]))
    assert result["scores"] == [[0.5, 1], [0, 0]]

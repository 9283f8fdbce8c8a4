"""What holds for each export."""

import pickle
import subprocess
import sys
import time
from pathlib import Path

import pytest

import exgen
from exgen.exporters import EXPORTERS, quiz
from exgen.homework.batches import stored_bank
from exgen.homework.stored import read_set
from tests.support.exports import FORMATS, HOSTILE, exported, hostile_set, key_of, unpack, visible, walls_set, xml
from tests.support.files import ROOT

each_format = pytest.mark.parametrize("to", FORMATS)
ONE_BOX = [("gift", {}), ("canvas", {"numerical": True}), ("blackboard", {"numerical": True})]


@each_format
def test_each_variant_has_its_id_first_and_its_figures_with_alt_text(mixed_set, to):
    result, questions = exported(mixed_set, to)
    assert sorted(question.variant for question in questions) == sorted(key_of(mixed_set))
    assert result.questions == 6
    start = b"<svg" if to in ("moodle", "gift", "edx") else b"\x89PNG"
    for question in questions:
        (figure,) = question.pictures(question.text)
        assert all(picture.startswith(start) for picture in [figure, *question.pictures(question.solution)])
        assert "is pinned" in question.text.find(".//img").get("alt")
        assert visible(question.solution)


@each_format
def test_the_same_set_gives_the_same_bytes_at_another_time_and_under_another_name(to, monkeypatch):
    first = exgen.export(walls_set(), to=to, out="first").path.read_bytes()
    later = time.time() + 1e6
    monkeypatch.setattr(time, "time", lambda: later)
    assert exgen.export("set", to=to, out="second").path.read_bytes() == first


@each_format
def test_hostile_text_stays_text(to, monkeypatch):
    _, (question,) = exported(hostile_set(monkeypatch), to)
    # Moodle's reports need a space after every <.
    expected = HOSTILE.replace("<script", "< script") if to in ("moodle", "gift") else HOSTILE
    assert visible(question.text).count(expected) >= 2
    assert expected in visible(question.solution)
    assert question.text.find(".//script") is question.solution.find(".//script") is None
    assert all(word in visible(question.text) for word in ("third", "quoted", "head", "code\n\n\\nu", "{{ 6 * 7 }}"))


@pytest.mark.parametrize("to", [to for to in FORMATS if to not in ("moodle", "gift")])
def test_a_hostile_title_names_the_quiz(to, monkeypatch):
    files = unpack(exgen.export(hostile_set(monkeypatch), to=to, out="out").path)
    roots = [xml(content) for name, content in files.items() if name.endswith((".xml", ".dat"))]
    assert any(title.startswith(HOSTILE) for root in roots for title in root.xpath("//@title | //@display_name"))


@each_format
def test_the_solution_and_its_own_figure_show_only_after_submission(to, monkeypatch):
    _, (question,) = exported(hostile_set(monkeypatch), to)
    assert visible(question.solution).startswith("1. Secret")
    assert "Secret" not in visible(question.text)
    (own,) = question.pictures(question.solution)
    assert own not in question.pictures(question.text)


@each_format
def test_a_solution_that_is_not_wanted_is_not_worked_out(to, monkeypatch):
    monkeypatch.delattr(quiz, "build_solution")
    result, (question,) = exported(walls_set(), to, solutions=False)
    assert not visible(question.solution)
    assert "solution" not in " ".join(result.steps)


@each_format
def test_what_is_lost_is_said(to):
    asks = '[{ quantity = "N.1", points = 3 }, "N.2"]'
    said = " ".join(exgen.export(walls_set(asks, 'due = "1 May"'), to=to, out="out").warnings)
    assert "Set 1 May" in said
    assert ("No real" in said) == (to not in ("moodle", "gift"))
    assert ("equal share" in said) == (to in ("canvas", "edx", "blackboard"))
    assert ("no partial credit" in said) == (to in ("canvas", "blackboard", "brightspace"))
    assert ("no feedback" in said) == (to in ("canvas", "blackboard", "brightspace", "edx"))
    assert ("as text" in said) == (to in ("canvas", "blackboard"))
    assert ("1a (N.1) is asked alone" in said) == ("no points" in said) == (to == "gift")


@pytest.mark.parametrize("to", ["moodle", "gift", "qti21", "qti3", "edx"])
def test_a_number_box_that_may_not_read_a_decimal_comma_is_warned_of(to):
    assert any("decimal comma" in warning for warning in exported(walls_set(bank='decimal_mark = ","'), to)[0].warnings)


@pytest.mark.parametrize(("to", "options"), ONE_BOX)
def test_a_question_with_one_box_names_its_part_and_asks_none_that_can_be_guessed(to, options):
    _, (question,) = exported(walls_set('["N.1", "N.2", "Ry.A", "degree"]'), to, **options)
    assert visible(question.text).startswith(f"Variant: {question.variant}, part 1b\n")
    assert visible(question.text).endswith("1b. Force in bar 2: N2 in kN")


@each_format
def test_a_piece_can_go_to_another_process(to):
    stored = read_set(walls_set())
    (batch,) = quiz.batches(
        stored, [problem.template for problem in stored_bank(stored, Path()).problems], quiz.Options()
    )
    (piece,) = quiz.rendered(EXPORTERS[to], batch)
    assert pickle.loads(pickle.dumps(piece)) == piece


@pytest.mark.parametrize("to", ["blackboard", "moodle"])
def test_the_size_of_a_batch_changes_nothing(mixed_set, to, monkeypatch):
    whole = exgen.export(mixed_set, to=to, out="whole", solutions=False).path.read_bytes()
    monkeypatch.setattr(quiz, "_BATCH_SIZE", 1)
    assert exgen.export(mixed_set, to=to, out="single", solutions=False).path.read_bytes() == whole


@pytest.mark.parametrize(
    ("to", "options", "message"),
    [
        ("canvas", {"max_size": "2MB"}, "(?s)--max-size: this does not apply to canvas.*moodle, gift"),
        ("moodle", {"numerical": True}, "(?s)--numerical.*canvas, blackboard"),
        ("qti3", {"practice": True}, "--practice: this does not apply"),
        ("moodle", {"max_size": "2,5 MB"}, "is not a size"),
        ("moodle", {"max_size": -1}, "is not a size"),
        ("moodle", {"max_size": "2"}, "(?s)alone takes.*such as 2MB"),
    ],
)
def test_an_option_that_does_not_fit_is_refused_and_nothing_is_written(mixed_set, to, options, message):
    with pytest.raises(exgen.ExgenError, match=message):
        exgen.export(mixed_set, to=to, out="out", **options)
    assert list(Path().iterdir()) == []


def test_starting_the_command_loads_no_exporter():
    code = "import sys, exgen.cli.commands; print(*sys.modules)"
    loaded = subprocess.run([sys.executable, "-c", code], cwd=ROOT, capture_output=True, text=True, check=True).stdout
    assert "exgen.exporters" in loaded.split()
    assert not {"typst", *(f"exgen.exporters.{known.module}" for known in EXPORTERS.values())} & set(loaded.split())


@each_format
def test_the_teacher_is_told_that_no_error_is_carried_forward(to):
    result = exgen.export(walls_set(), to=to, out="out")
    assert "carried forward" in " ".join((*result.steps, *result.warnings))

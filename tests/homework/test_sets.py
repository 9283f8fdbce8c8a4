"""The promises about a set."""

import json
import shutil
from decimal import Decimal
from itertools import permutations
from pathlib import Path

import pytest
from filelock import FileLock

import exgen
from exgen.documents.sheets import Printer
from exgen.homework import dealing
from tests.support.files import RANDOM_A, RANDOM_P, keys, rows, snapshot, walls, write

NARROW = (RANDOM_A, '"2 m"'), (RANDOM_P, '{ from = "10 kN", to = "50 kN", step = "10 kN" }')


def roster(*students):
    return write("class.csv", "student,name\n" + "".join(f"{student},Example {student}\n" for student in students))


def test_the_order_of_the_roster_does_not_matter_even_when_students_compete_for_variants():
    path = walls(*NARROW)
    for folder, order in (("one", "abcde"), ("two", "dbeca")):
        exgen.generate(path, roster=roster(*order), out=folder, seed=5, sheets=False)
    assert keys("one") == keys("two")


def test_the_same_seed_gives_the_same_bytes_and_no_seed_gives_a_new_set():
    for folder, seed in (("one", 7), ("two", "7"), ("three", None), ("four", None)):
        exgen.generate("stepped-bar", variants=2, out=folder, seed=seed)
    assert snapshot("one") == snapshot("two")
    assert keys("three") != keys("four")


def test_a_late_student_changes_nothing_that_was_issued():
    exgen.generate("first-homework", roster=roster("m", "n"), out="set")
    before, key = snapshot("set"), keys("set")
    result = exgen.generate("first-homework", roster=roster("a", "N"), out="set")
    after = snapshot("set")
    assert (result.students, result.added) == (("m", "n", "a"), ("a",))
    assert {student: keys("set")[student] for student in "mn"} == key
    assert {name for name in after if after[name] != before.get(name)} == {
        "solutions/a.pdf",
        "set.json",
        "key.csv",
        "answers.csv",
        "students/a.pdf",
        "students/all.pdf",
    }
    exgen.generate("first-homework", roster=roster("a"), out="set")
    assert snapshot("set") == after


def test_late_students_get_the_variants_that_are_left():
    path = walls(*NARROW)
    for count in (3, 5):
        exgen.generate(path, variants=count, out="set", sheets=False)
    assert sorted(Decimal(key["1a"]["value"]) for key in keys("set").values()) == [5, 10, 15, 20, 25]


def test_a_student_is_recognised_on_a_later_roster_that_has_other_columns():
    exgen.generate(
        walls(), roster=write("a.csv", "id,email\n007,x@example.org\n008,y@example.org"), out="set", sheets=False
    )
    for text in ("email\nX@example.org", "id\n8"):
        assert exgen.generate("walls.toml", roster=write("b.csv", text), out="set", sheets=False).added == ()


@pytest.mark.parametrize("encoding", ["utf-8", "utf-16"])
def test_answers_already_entered_survive_a_late_student(encoding):
    exgen.generate(walls(), roster=roster("m"), out="set", sheets=False)
    entered = "student;name;1a;1b;remark\r\nm;Example m;12,5;;late".encode(encoding)
    Path("set/answers.csv").write_bytes(entered)
    exgen.generate("walls.toml", roster=roster("a"), out="set", sheets=False)
    assert Path("set/answers.csv").read_bytes().decode(encoding) == entered.decode(encoding) + "\r\na;Example a;;;\r\n"


def test_a_different_bank_or_seed_is_refused_and_the_set_can_stand_in_for_its_bank():
    exgen.generate(walls(), variants=2, out="set", seed=1, sheets=False)
    before = snapshot("set")
    with pytest.raises(exgen.ExgenError, match="different seed"):
        exgen.generate("walls.toml", variants=3, out="set", seed=2)
    with pytest.raises(exgen.ExgenError, match="different bank"):
        exgen.generate(walls(("200 GPa", "70 GPa")), variants=3, out="set")
    assert snapshot("set") == before
    assert exgen.generate("set", variants=3, out="set", sheets=False).added == ("003",)


def test_export_show_and_grading_need_only_set_json():
    exgen.generate(walls(), variants=2, out="set", sheets=False)
    exgen.export("set", to="moodle", out="before.xml")
    key = keys("set")["001"]["1a"]
    Path("walls.toml").unlink()
    Path("alone").mkdir()
    shutil.copy("set/set.json", "alone")
    exgen.export("alone", to="moodle", out="after.xml")
    assert Path("after.xml").read_bytes() == Path("before.xml").read_bytes()
    assert key["value"] in exgen.show("alone", key["variant"].lower())
    assert exgen.grade("alone", write("a.csv", f"student,1a\n001,{key['value']}"), out="out").scores["001"] == 1


def test_too_few_variants_are_counted_or_shared_evenly_on_request():
    path = walls(*NARROW, ('b = "2 m"', 'b = "2 m"\nunused = { from = 1, to = 9 }'))
    with pytest.raises(exgen.ExgenError, match="only 5 different variants exist, for 10 students"):
        exgen.generate(path, variants=10, out="set")
    result = exgen.generate(path, variants=10, out="set", sheets=False, allow_repeats=True)
    assert sorted(Decimal(key["1a"]["value"]) for key in keys("set").values()) == sorted([5, 10, 15, 20, 25] * 2)
    assert "10 of 10 students" in result.warnings[0]


def test_answers_that_pass_for_anothers_are_avoided_where_possible_and_counted_where_not():
    """Within 1 % of 50 kN lie three loads; the fourth and fifth stand apart."""
    loads = '{ choices = ["50 kN", "50.1 kN", "50.2 kN", "60 kN", "70 kN"] }'
    path = walls((RANDOM_A, '"2 m"'), (RANDOM_P, loads))
    for seed in range(5):
        assert exgen.generate(path, variants=3, out=f"set{seed}", seed=seed, sheets=False).warnings == ()
    assert "2 of 4 students" in exgen.generate(path, variants=4, out="four", sheets=False).warnings[0]


def test_a_class_with_no_room_to_stay_apart_is_dealt_in_linear_time(monkeypatch):
    """Every two of these loads lie within 1 % of each other."""
    path = walls((RANDOM_A, '"2 m"'), (RANDOM_P, '{ from = "50 kN", to = "50.4 kN", step = "0.0001 kN" }'))
    looks, near = [], dealing.Crowd.near
    monkeypatch.setattr(dealing.Crowd, "near", lambda *arguments: looks.append(1) or near(*arguments))
    assert "1,000 of 1,000" in exgen.generate(path, variants=1000, out="set", sheets=False).warnings[0]
    assert len(looks) < 20 * 1000


def test_no_students_rounded_answers_to_a_problem_pass_for_another(core_set):
    for mine, theirs in permutations(keys(core_set).values(), 2):
        for problem in "1234567":
            parts = [part for part in mine if part[0] == problem]
            typed = {part: float(f"{float(theirs[part]['value']):.3g}") for part in parts}
            assert not all(float(mine[part]["low"]) <= typed[part] <= float(mine[part]["high"]) for part in parts)


def test_a_shown_variant_solves_to_its_key():
    names = ["allowable-load", "two-hinged-beams", "inclined-roller", "gap-to-wall", "settling-post", "beam-on-springs"]
    names += ["self-weight", "slack-cable", "beam-inclined-bars", "three-bar-thermal", "heated-stepped-bar"]
    exgen.generate(
        write("b.toml", "".join(f'[[problems]]\ntemplate = "{n}"\n' for n in names)),
        variants=1,
        out="set",
        sheets=False,
    )
    si = {"kN": 1e3, "mm": 1e-3, "MPa": 1e6, "kip": 4448.2216, "in": 0.0254, "deg": 0.017453293}
    for row in rows("set/key.csv")[1:]:
        found = exgen.solve(write("v.toml", exgen.show("set", row["variant"]))).results
        assert found[row["quantity"]] == pytest.approx(float(row["value"]) * si[row["unit"]], rel=6e-6)


@pytest.mark.parametrize("failure", [KeyboardInterrupt, OSError(28, "No space left on device")])
def test_a_failed_run_leaves_no_half_set_and_harms_no_existing_one(failure, monkeypatch, tmp_path):
    exgen.generate(walls(), variants=1, out="old")
    before, honest = snapshot(tmp_path), Printer.sheet

    def failing(printer, student, questions):
        if student.id == "003":
            raise failure
        return honest(printer, student, questions)

    monkeypatch.setattr(Printer, "sheet", failing)
    for folder in ("old", "new"):
        with pytest.raises((KeyboardInterrupt, exgen.ExgenError)):
            exgen.generate("walls.toml", variants=3, out=folder)
    assert snapshot(tmp_path) == before
    assert sorted(path.name for path in tmp_path.iterdir()) == ["old", "walls.toml"]


def test_sheets_that_were_left_out_are_printed_by_the_next_run():
    exgen.generate(walls(), variants=2, out="set", sheets=False)
    assert not Path("set/students").exists()
    exgen.generate("walls.toml", variants=2, out="set")
    assert sorted(path.name for path in Path("set/students").iterdir()) == ["001.pdf", "002.pdf", "all.pdf"]


def test_two_runs_do_not_write_one_set_at_once():
    exgen.generate(walls(), variants=1, out="set", sheets=False)
    with FileLock("set/.lock"), pytest.raises(exgen.ExgenError, match="another exgen"):
        exgen.generate("walls.toml", variants=2, out="set")


def test_a_folder_with_other_files_is_not_taken_over():
    with pytest.raises(exgen.ExgenError, match="holds other files"):
        exgen.generate(walls(), variants=1, out=".")


@pytest.mark.parametrize("target", ["set/set.json", "set/key.csv", "set/students/quiz.xml"])
def test_an_export_cannot_overwrite_the_set_or_land_among_the_handouts(target):
    exgen.generate(walls(), variants=1, out="set", sheets=False)
    with pytest.raises(exgen.ExgenError, match="would change"):
        exgen.export("set", to="moodle", out=target)


@pytest.mark.parametrize(
    ("damage", "says"),
    [
        (lambda data: json.dumps(data | {"format": 99}), "Upgrade exgen"),
        (lambda data: json.dumps(data)[:200], "damaged"),
        (lambda data: json.dumps(data | {"problems": 3}), "damaged"),
        (lambda data: "[]", "damaged"),
    ],
)
def test_a_set_that_cannot_be_read(damage, says):
    exgen.generate(walls(), variants=1, out="set", sheets=False)
    write("set/set.json", damage(json.loads(Path("set/set.json").read_text(encoding="utf-8"))))
    with pytest.raises(exgen.ExgenError, match=says):
        exgen.export("set", to="moodle", out="quiz.xml")


def test_an_id_that_has_passed_to_another_student_is_not_taken_for_the_same():
    exgen.generate(
        walls(), roster=write("a.csv", "id,name,email\n1,First Example,a@example.org"), out="set", sheets=False
    )
    with pytest.raises(exgen.ExgenError, match='1 is "First Example" in the set'):
        exgen.generate("set", roster=write("b.csv", "id,name,email\n1,Other Example,b@example.org"), out="set")
    renamed = exgen.generate("set", roster=write("c.csv", "id,name\n1,Other Example"), out="set", sheets=False)
    assert "taken for the same student" in renamed.warnings[0]


def test_numbered_students_are_not_added_to_a_class():
    exgen.generate(walls(), roster=write("class.csv", "student\ns1\ns2\n"), out="set", sheets=False)
    before = snapshot("set")
    with pytest.raises(exgen.ExgenError, match="is for a roster"):
        exgen.generate("walls.toml", variants=1, out="set")
    assert snapshot("set") == before

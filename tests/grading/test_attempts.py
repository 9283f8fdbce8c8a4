from pathlib import Path

import pytest

import exgen
from tests.support.classes import right, said, table
from tests.support.files import rows, write

WIDE = ["student", "1a", "1b", "2a", "2b"]


@pytest.mark.parametrize(("policy", "score"), [("first", 1), ("best", 6), ("last", 2), (None, 2)])
def test_the_policy_picks_one_whole_attempt(hw, policy, score):
    a, b, c, d = right(hw.ann)
    answers = table("a.csv", [WIDE, ["007", a, 999, 999, 999], ["007", a, b, c, d], ["007", 999, 999, 999, d]])
    result = hw.grade(answers, **({"attempts": policy} if policy else {}))
    assert result.scores["007"] == score
    assert f"the {policy or 'last'} attempt counts: 007" in said(result)


def test_best_does_not_collect_lucky_parts_from_several_attempts(hw):
    a, b, *_ = right(hw.ann)
    answers = table("a.csv", [WIDE[:3], ["007", a, 999], ["007", 999, b]])
    assert hw.grade(answers, attempts="best").scores["007"] == 1


@pytest.mark.parametrize("policy", ["first", "best", "last"])
def test_parts_split_over_files_are_one_attempt(hw, policy):
    files = [table(f"{label}.csv", [["student", label], ["007", *right(hw.ann, label)]]) for label in hw.ann]
    result = hw.grade(*files, files[0], attempts=policy)
    assert result.scores["007"] == 6
    assert "more than once" not in said(result)
    assert "the same answers twice, which count once: 007" in said(result)


def test_a_correction_keeps_the_parts_that_it_leaves_blank(hw):
    a, *rest = right(hw.ann)
    files = table("a.csv", [WIDE, ["007", "?", *rest]]), table("b.csv", [WIDE, ["007", a, "", "", ""]])
    assert [hw.grade(*files, attempts=policy).scores["007"] for policy in ("first", "last")] == [5, 6]


def saved(name, student, key, factor=1):
    """As the HTML sheet saves it."""
    lines = ([student, "", row["variant"], label, *right(key, label, factor=factor)] for label, row in key.items())
    return table(name, [["student", "name", "variant", "part", "answer"], *lines], "utf-8-sig")


def test_a_bulk_download_is_read_and_its_other_files_are_listed(hw):
    saved("in/Ann Example_1_assignsubmission_file/hw.csv", "007", hw.ann)
    saved("in/Bo/deeper/HW.CSV", "BO@example.org", hw.bo)
    saved("in/Stranger/hw.csv", "nobody", hw.bo)
    table("in/Cy/notes.csv", [["force", "area"], [1, 2]])
    table("in/Cy/old.csv", [["student", "variant", "part", "answer"], ["s3", "BBB-22222", "1a", "1"]])
    table("in/__MACOSX/._hw.csv", [["junk"]])
    write("in/Cy/working.pdf", "%PDF")
    result = hw.grade("in")
    assert (result.scores, result.unknown) == ({"007": 6, "s2": 6, "s3": 0}, ("nobody",))
    for text in ("notes.csv: no header row", "old.csv: line 2: variant BBB-22222 is from another set", "working.pdf"):
        assert text in said(result)
    assert "MACOSX" not in said(result)


def test_a_browsers_numbered_downloads_are_in_their_own_order(hw):
    for name, factor in (("hw", 1), ("hw (2)", 77), ("hw (10)", -1)):
        saved(f"in/{name}.csv", "007", hw.ann, factor)
    assert [hw.grade("in", attempts=policy).scores["007"] for policy in ("first", "last")] == [6, 3]


def test_earlier_marks_in_the_folder_are_not_taken_for_answers(hw):
    saved("in/hw.csv", "007", hw.ann, 77)
    hw.grade("in", out="in/marks")
    saved("in/hw.csv", "007", hw.ann)
    assert [hw.grade("in", out=out).scores["007"] for out in ("elsewhere", "in/marks")] == [6, 6]
    with pytest.raises(exgen.ExgenError, match="among the answers"):
        hw.grade("in", out="in")


def test_a_folder_without_answers_is_an_error(hw):
    Path("in").mkdir()
    write("in/photo.jpg", "")
    with pytest.raises(exgen.ExgenError, match="folder holds no answers"):
        hw.grade("in")


def test_a_file_that_names_another_students_variant_goes_on_the_review_list(hw):
    assert hw.grade(saved("hw.csv", "007", hw.bo)).scores["007"] == 0
    assert f"was dealt {hw.ann['1a']['variant']}" in rows("out/review.csv")[0]["reason"]


def test_an_unknown_policy(hw):
    with pytest.raises(exgen.ExgenError, match='--attempts: "bets" is not a policy\n  Fix: Did you mean "best"'):
        hw.grade("a.csv", attempts="bets")

import random
import zipfile
from pathlib import Path

import numpy as np
import pytest
from lxml import html
from python_calamine import CalamineWorkbook

import exgen
from exgen.grading import band_search
from tests.support.classes import right, small_set, table
from tests.support.files import keys, rows, walls


def text_of(path, where="//main"):
    return " ".join(" ".join(html.parse(str(path)).xpath(f"{where}//text()")).split())


@pytest.fixture
def answers(hw):
    """Ann has full marks. Bo flipped two signs, and left one part blank and one unreadable: 1 point."""
    bo = [*right(hw.bo, "1a", "1b", factor=-1), "", "=SUM(A1)"]
    return table("a.csv", [["student", *hw.ann], ["007", *right(hw.ann)], ["s2", *bo]])


@pytest.mark.parametrize("solutions", [False, True])
def test_a_page_holds_the_students_marks_and_nothing_of_anyone_else(hw, answers, solutions):
    hw.grade(answers, solutions=solutions)
    source, text = Path("out/feedback/s2.html").read_text(encoding="utf-8"), text_of("out/feedback/s2.html")
    for own in ("Bo Sample", "1 of 6 points", "Force in bar 1", "check the sign", "=SUM(A1)", hw.bo["1a"]["variant"]):
        assert own in text
    assert (text.count("check the sign"), text.count("The same mistake as in 1a.")) == (1, 1)
    others = {"Ann Example", "Cy Model", "@example.org", *(key[p]["variant"] for key in (hw.ann, hw.cy) for p in key)}
    assert [other for other in others if other in source] == []
    assert ("Worked solution" in text) == (f"Right answer: {right(hw.bo, '1a')[0]}" in text) == solutions


def test_a_description_with_a_given_in_it_is_the_students_own():
    template = walls(('"N.2"]', '{ quantity = "N.2", text = "Force under {{ P }}" }]'))
    exgen.generate(template, variants=2, seed="tests", sheets=False, out="set")
    exgen.grade("set", table("a.csv", [["student", "1a"], [1, 5], [2, 5]]), out="out")
    for student, key in keys("set").items():
        load = float(key["1a"]["value"]) - float(key["1b"]["value"])
        assert f"Force under {load:.0f} kN" in text_of(f"out/feedback/{student}.html")


def test_whoever_sent_nothing_is_shown_no_solution(hw, answers):
    hw.grade(answers, solutions=True)
    assert text_of("out/feedback/s3.html").endswith(
        "No answers were received from you. If you sent some, tell your teacher."
    )


def test_the_report_counts_scores_parts_and_mistakes(hw, answers):
    report = hw.grade(answers).report
    bins = html.parse(str(report)).xpath("//ol[@class='histogram']/li/b")
    assert [element.text or "0" for element in bins] == list("0100000001")
    assert "Graded 2 of 3 Mean 3.5 of 6" in text_of(report)
    assert "1a N.1 75 % Wrong sign (1) 1b N.2 75 % Wrong sign (1) 2. Between walls 2a N.1 50 %" in text_of(report)
    assert "Wrong sign 1 2 1a, 1b" in text_of(report, "//*[@id='mistakes']")
    assert "Bo Sample s2 2b =SUM(A1)" in text_of(report, "//*[@id='review']")


def test_in_the_workbook_text_stays_text_and_numbers_stay_numbers():
    small_set(".", roster="student,name\n007,=SUM(A1)\n-5,<r><t>x</t></r>")
    lines = [["student", "1a", "1b", "2a", "2b"], ["007", "-12.5", "=1+1", "-12,5 kN", "http://example.org"]]
    exgen.grade("set", table("a.csv", lines), out="out")
    book = CalamineWorkbook.from_path("out/grades.xlsx")
    grades, parts = (book.get_sheet_by_name(name).to_python() for name in ("Grades", "Parts"))
    assert [(row[0], row[1].strip(), row[3]) for row in grades[1:]] == [
        ("007", "=SUM(A1)", 6),
        ("-5", "<r><t>x</t></r>", 6),
    ]
    assert [row[2] for row in parts[1:5]] == [-12.5, "=1+1", "-12,5 kN", "http://example.org"]
    with zipfile.ZipFile("out/grades.xlsx") as archive:
        sheets = b"".join(archive.read(name) for name in archive.namelist() if "worksheets/" in name)
    assert b"<f>" not in sheets
    assert b"hyperlink" not in sheets


def test_copied_answers_are_a_lead_that_changes_no_mark_and_reaches_no_student(core_set):
    key = keys(core_set)
    lines = [["student", *key["001"]], ["001", *right(key["002"])], ["002", *right(key["002"])]]
    result = exgen.grade(core_set, table("a.csv", lines), out="out")
    leads = html.parse(str(result.report)).xpath("//*[@id='leads']//tbody/tr")
    assert [(row[0].text_content(), row[2][0].text_content(), row[3].text) for row in leads] == [
        ("001", "002", "7")
    ] * 7
    assert result.scores["002"] == 26
    assert "fit" not in text_of("out/feedback/001.html").replace("misfit", "")
    assert not [row for row in rows("out/parts.csv") if "002" in row["diagnosis"]]


def test_honest_mistakes_match_about_as_often_as_the_report_expects():
    """Both answers are in proportion to the load, so they match far more often than independent ones would."""
    key, chance = small_set(".", roster=200), random.Random(1)
    lines = [
        [student, *(text for n in "12" for text in right(own, f"{n}a", f"{n}b", factor=chance.uniform(0.5, 0.95)))]
        for student, own in key.items()
    ]
    result = exgen.grade("set", table("a.csv", [["student", "1a", "1b", "2a", "2b"], *lines]), out="out")
    found, expected = map(float, html.parse(str(result.report)).xpath("//*[@id='leads']/p[1]/b/text()"))

    def fits(answers, other, n):
        return all(
            float(other[n + p]["low"]) <= float(a) <= float(other[n + p]["high"])
            for a, p in zip(answers, "ab", strict=True)
        )

    pairs = ((line[start : start + 2], n) for line in lines for start, n in ((1, "1"), (3, "2")))
    assert found == sum(any(fits(answers, other, n) for other in key.values()) for answers, n in pairs) > 20
    assert abs(found - expected) < 3 * found**0.5


def test_the_search_compares_far_fewer_pairs_than_there_are(monkeypatch):
    compared, fit = [], band_search._fit
    monkeypatch.setattr(
        band_search, "_fit", lambda *given: compared.append(len(given[1]) * len(given[2])) or fit(*given)
    )
    work = []
    for count in (500, 4000):
        centres = np.random.default_rng(1).uniform(1, 100, (count, 3))
        ones = np.ones(count, dtype=np.int64)
        queries = band_search.Queries(centres[::-1], np.ones((count, 3), dtype=bool), -ones, ones, 8 * ones)
        matches = band_search.search(centres * 0.99, centres * 1.01, queries)
        assert all(count - 1 - index in found for index, found in enumerate(matches))
        work.append(sum(compared))
        compared.clear()
    assert work[1] < 16 * work[0]

import shutil
from pathlib import Path

import pytest
from playwright.sync_api import sync_playwright

import exgen
from tests.support.classes import moodle_report, moodle_row, right, slot, small_set, table

HOSTILE = ['<script>alert("name")</script>', '<img src="x" onerror="alert(1)">', "{{ 7 * 7 }}</td></table>", "W" * 200]


@pytest.fixture(scope="module")
def browser():
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=shutil.which("chromium"))


@pytest.fixture(scope="module")
def marks(tmp_path_factory):
    """A guest whose name, id and answers are all hostile, an override with such a comment, and a copied solution."""
    folder = tmp_path_factory.mktemp("hostile")
    key, guest = small_set(folder), '../"><b>#?%41@example.org'
    report = moodle_report(
        moodle_row(guest, "1.00", slot(key["s2"], 1), slot(key["s2"], 2), name=HOSTILE[:2]),
        moodle_row(guest, "6.00", slot(key["s2"], 1, HOSTILE[:2]), slot(key["s2"], 2, HOSTILE[2:]), name=HOSTILE[:2]),
        moodle_row("ann@example.org", "4.00", slot(key["007"], 1, right(key["s3"], "1a", "1b")), slot(key["007"], 2)),
        name=folder / "responses.csv",
    )
    overrides = table(folder / "mine.csv", [["student", "part", "score", "comment"], [guest, "1a", 1, HOSTILE[1]]])
    return exgen.grade(folder / "set", report, out=folder / "out", overrides=overrides, solutions=True)


@pytest.mark.parametrize("width", [360, 1200])
def test_the_pages_show_hostile_text_as_text_offline_and_fit_the_window(browser, marks, width):
    page = browser.new_context(viewport={"width": width, "height": 800}, offline=True).new_page()
    requests, dialogs = [], []
    page.on("request", lambda request: requests.append(request.url))
    page.on("dialog", lambda dialog: dialogs.append(dialog.dismiss()))

    def check(where, texts):
        shown = page.locator(where).inner_text()
        assert [text for text in texts if text not in shown] == []
        assert page.locator("script, img[onerror]").count() == 0
        assert page.evaluate("document.documentElement.scrollWidth") <= width

    page.goto(marks.report.as_uri())
    check("#review", HOSTILE)
    check("#lms", HOSTILE)
    check("#leads", ["Ann Example", "Cy Model", "by chance"])
    heights = page.locator(".histogram i").evaluate_all("bars => bars.map(bar => bar.offsetHeight)")
    assert [index for index, height in enumerate(heights) if height > 100] == [1, int(marks.scores["007"] / 0.6)]

    page.locator("#review a").first.click()
    check("main", [*HOSTILE, "1 of 6", "Worked solution"])
    assert page.evaluate("[...document.images].every(image => image.naturalWidth > 0)")
    assert dialogs == []
    visited = [url for url in requests if not url.startswith("data:")]
    assert [Path(url).parent.name for url in visited] == ["out", "feedback"]

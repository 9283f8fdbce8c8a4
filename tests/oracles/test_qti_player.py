"""The QTI 3 items, typed into and scored by qti3-item-player in Chromium."""

import os
import shutil
from pathlib import Path

import pytest
from playwright.sync_api import sync_playwright

import exgen
from tests.support.exports import HOSTILE, attempts, hostile_set, key_of, make_set, unpack, walls_set
from tests.support.files import ROOT

START = """() => new Promise((ready, failed) => {
    window.waiting = {};
    window.next = event => new Promise((resolve, reject) => {
        waiting[event] = resolve;
        setTimeout(reject, 20000, `the player never reported "${event}"`);
    });
    const on = {
        notifyQti3PlayerReady: player => { window.player = player; ready(); },
        notifyQti3ItemReady: () => waiting.item(),
        notifyQti3EndAttemptCompleted: data => waiting.end(data.state),
    };
    setTimeout(failed, 20000, "the player never started");
    const props = { suppressAlertMessages: true, suppressInvalidResponseMessages: true };
    new Vue({ el: "#player", render: h => h(qti3Player, { props, on }) });
})"""
LOAD = """xml => {
    const done = next("item");
    player.loadItemFromXml(xml, { guid: "item", sessionControl: { show_feedback: true } });
    return done;
}"""
SUBMIT = """async () => {
    const done = next("end");
    player.endAttempt("submit");
    return Object.fromEntries((await done).outcomeVariables.map(outcome => [outcome.identifier, outcome.value]));
}"""


@pytest.fixture
def play():
    """Opens a package's player. It gives the page, and the items by variant."""
    modules = Path(os.environ.get("EXGEN_NODE_MODULES", ROOT / ".ci" / "node_modules"))
    if not (modules / "qti3-item-player").is_dir():
        (pytest.fail if os.environ.get("CI") else pytest.skip)("qti3-item-player is absent: .ci/run installs it")

    def opened(folder):
        files = unpack(exgen.export(folder, to="qti3", out="qti3.zip").path)
        shutil.unpack_archive("qti3.zip", "package")
        Path("package/player.html").write_text('<!doctype html><meta charset="utf-8"><div id="player"></div>')
        page = browser.new_context(offline=True).new_page()
        page.goto(Path("package/player.html").resolve().as_uri())
        page.add_script_tag(path=modules / "vue" / "dist" / "vue.min.js")
        page.add_script_tag(path=modules / "qti3-item-player" / "dist" / "qti3Player.umd.min.js")
        page.add_style_tag(path=modules / "qti3-item-player" / "dist" / "qti3Player.css")
        page.evaluate(START)
        return page, {variant: files[f"{variant}.xml"].decode() for variant in key_of(folder)}

    with sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=shutil.which("chromium"))
        yield opened


def submit(page, answers):
    for box, answer in zip(page.locator("input:visible").all(), answers, strict=True):
        box.fill(answer, force=True)
    return page.evaluate(SUBMIT)


def test_the_band_earns_full_marks_a_hair_outside_none_and_a_flipped_sign_half(play):
    folder = make_set("gaps-and-design", 2)
    key, (page, items) = key_of(folder), play(folder)
    assert {(row["value"] > 0) - (row["value"] < 0) for parts in key.values() for row in parts.values()} == {-1, 0, 1}
    for variant, item in items.items():
        page.evaluate(LOAD, item)
        assert page.inner_text("body").strip().startswith(f"Variant: {variant}")
        for answers, shares in attempts(key[variant].values()):
            assert submit(page, answers)["SCORE"] == pytest.approx(sum(shares)), (variant, answers)


def test_parts_have_their_own_points_and_what_is_no_number_earns_none(play):
    page, items = play(walls_set('[{ quantity = "N.1", points = 2.5 }, "N.2", "Ry.A"]'))
    page.evaluate(LOAD, *items.values())
    outcomes = submit(page, ["20", "30", "0"])
    assert (outcomes["SCORE"], outcomes["MAXSCORE"]) == (4, 4.5)
    assert submit(page, ["abc", "-30", ""])["SCORE"] == 1
    assert submit(page, ["", "", "abc"])["SCORE"] == 0


def test_hostile_text_shows_as_text_and_feedback_only_after_submission(play, monkeypatch):
    page, items = play(hostile_set(monkeypatch))
    page.evaluate(LOAD, *items.values())

    def shown():
        return page.inner_text("body").replace("\N{WORD JOINER}", "")

    assert shown().count(HOSTILE) == 2
    assert "{{ 6 * 7 }}" in shown()
    assert "Secret" not in shown()
    page.wait_for_function("document.images[0].naturalWidth > 100")
    assert page.locator("math").first.bounding_box()["width"] > 0
    assert submit(page, ["40", "-30"])["SCORE"] == 1.5
    page.wait_for_function("document.body.innerText.includes('1. Secret')")
    assert [HOSTILE in line for line in shown().splitlines() if line.startswith(("1a.", "1b."))] == [True, False]

"""A browser draws the labels in a font of its own, which the layout knows only by estimate."""

import shutil
import subprocess

import pytest
from playwright.sync_api import sync_playwright

from exgen.figures.svg import to_svg
from tests.figures.cases import FILES, example

EXTENTS = "[...document.querySelectorAll('text')].map(text => text.getBBox()).map(box => [box.x, box.x + box.width])"


@pytest.mark.parametrize("font", ["Liberation Serif", "Noto Serif", "DejaVu Serif"])
def test_labels_stay_within_the_room_kept_for_them(font):
    """The first has the widths of Times; Android and Linux fall back on the others."""
    assert subprocess.check_output(["fc-list", font]), f"{font} is not installed"
    figures = [figure for path in FILES for figure in example(path).figures()]
    with sync_playwright() as playwright:
        page = playwright.chromium.launch(executable_path=shutil.which("chromium")).new_page()
        page.set_content("".join(to_svg(figure).decode() for figure in figures))
        page.add_style_tag(content=f"text {{ font-family: '{font}' }}")
        extents = page.evaluate(EXTENTS)
    for label, (left, right) in zip((label for figure in figures for label in figure.labels), extents, strict=True):
        # Labels keep 1.2 pt clear of everything.
        assert label.box.left - 1.2 < left < right < label.box.right + 1.2, label

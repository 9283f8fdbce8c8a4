import shutil

import pytest
from playwright.sync_api import sync_playwright

import exgen


@pytest.mark.parametrize("width", [375, 1400])
def test_the_gallery_shows_its_figures_offline_and_fits_the_window(width):
    address = exgen.preview("gaps-and-design").resolve().as_uri()
    with sync_playwright() as playwright:
        page = playwright.chromium.launch(executable_path=shutil.which("chromium")).new_page(
            viewport={"width": width, "height": 800}
        )
        requests = []
        page.on("request", lambda request: requests.append(request.url))
        page.goto(address)
        assert page.evaluate("[...document.images].filter(image => image.naturalWidth > 100).length") == 18
        assert page.locator("math").first.bounding_box()["width"] > 0
        assert page.evaluate("document.documentElement.scrollWidth") <= width
        assert [url for url in requests if not url.startswith("data:")] == [address]

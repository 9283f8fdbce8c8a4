"""The manual's examples, run in order. A csv or toml block is saved under the last such file name before it."""

import re
import shlex
from pathlib import Path

import pytest

from tests.support.command import run
from tests.support.files import ROOT, TEMPLATES

PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").rglob("*.md"))]
BLOCK = re.compile(r"```(console|csv|toml|python)\n(.*?)```", re.DOTALL)


def name(page):
    return page.relative_to(ROOT).as_posix()


def read(page):
    return page.read_text(encoding="utf-8")


@pytest.mark.parametrize("page", [page for page in PAGES if BLOCK.search(read(page))], ids=name)
def test_the_examples_do_what_the_page_says(page):
    text = read(page)
    for block in BLOCK.finditer(text):
        kind, body = block.groups()
        if kind == "python":
            exec(body, {})
        elif kind != "console":
            Path(re.findall(rf"`([\w-]+\.{kind})`", text[: block.start()])[-1]).write_text(body, encoding="utf-8")
        for command, *promised in map(str.splitlines, body.split("$ exgen ")[1:]):
            result = run(*shlex.split(command))
            assert result.returncode == 0, result.stderr
            for line in promised:
                assert line in " ".join(result.stdout.split())


@pytest.mark.parametrize("page", PAGES, ids=name)
def test_links_lead_somewhere(page):
    targets = re.findall(r'\]\(([^)#]+)|src="([^"]+)', read(page))
    local = [target for target in map("".join, targets) if not target.startswith("https://")]
    assert [target for target in local if not (page.parent / target).exists()] == []


def test_the_readme_counts_the_library_rightly():
    assert f"one of {len(TEMPLATES)} built in" in read(PAGES[0])

"""TOML files."""

import re
import tomllib
from pathlib import Path
from typing import Any

from exgen.errors import ExgenError, located
from exgen.files.text import decode, read_bytes


def read_toml(path: Path) -> dict[str, Any]:
    with located(file=path):
        decoded = decode(read_bytes(path, most_megabytes=1))
        # These signs are the same in the Windows code pages. Letters are not, and a wrong guess would reach the sheets.
        if decoded.guessed and not re.sub("[°²µ·×]", "", decoded.text).isascii():
            raise ExgenError("the file is not in UTF-8", 'Save it again with the encoding "UTF-8".')
        text = decoded.text.replace("\r\n", "\n").replace("\r", "\n").replace("\N{NO-BREAK SPACE}", " ")
        try:
            return tomllib.loads(text)
        except (ValueError, RecursionError) as error:
            cause, _, place = str(error).removesuffix(")").partition(" (at ")
            line = re.match(r"line (\d+)", place)
            fix = _fix(cause, text.split("\n")[int(line[1]) - 1] if line else "")
            raise ExgenError(f"this is not valid TOML ({cause})", fix, place=place) from error


def _fix(cause: str, line: str) -> str:
    if "\\" in line:
        return "Put text with backslashes, such as LaTeX, between three single quotes: '''…'''."
    if re.search("[“”‘’„]", line):
        return 'Use straight quotes ("), not typographic ones.'
    if line.startswith("```"):
        return "Remove the lines of backticks."
    if "overwrite" in cause or "twice" in cause:
        return "Give each key and table once."
    return 'Put quantities and text in quotes, as in E = "205 GPa", and close every quote and bracket.'

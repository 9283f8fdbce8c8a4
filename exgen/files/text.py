"""Text files in whatever encoding an editor or a spreadsheet chose."""

import codecs
import re
from dataclasses import dataclass
from pathlib import Path

from exgen.errors import ExgenError, file_access

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32-le"),
    (codecs.BOM_UTF32_BE, "utf-32-be"),
    (codecs.BOM_UTF16_LE, "utf-16-le"),
    (codecs.BOM_UTF16_BE, "utf-16-be"),
)


@dataclass(frozen=True)
class Decoded:
    """`guessed` means that the file does not say its encoding, so accented letters may be wrong."""

    text: str
    encoding: str
    guessed: bool = False


def read_bytes(path: Path, most_megabytes: int) -> bytes:
    with file_access(path), path.open("rb") as stream:
        content = stream.read(most_megabytes * 2**20 + 1)
    if len(content) > most_megabytes * 2**20:
        raise ExgenError(f"the file is larger than {most_megabytes} MB", "Check that it is the right file.", file=path)
    return content


def decode(content: bytes) -> Decoded:
    marked = next((encoding for mark, encoding in _MARKS if content.startswith(mark)), None)
    encoding = marked or _unmarked_utf16(content) or "utf-8"
    try:
        decoded = Decoded(content.decode(encoding).removeprefix("\N{BYTE ORDER MARK}"), encoding)
    except UnicodeDecodeError:
        encoding = _code_page(content)
        decoded = Decoded(content.decode(encoding, errors="replace"), encoding, guessed=True)
    # A fixed-width export may leave a few NULs in text.
    if (nuls := decoded.text.count("\0")) and (nuls * 10 > len(decoded.text) or re.search("[\1-\6]", decoded.text)):
        raise ExgenError("this is not a text file", "Save it as UTF-8 text.")
    return decoded


def _unmarked_utf16(content: bytes) -> str | None:
    if content.count(0) * 4 <= len(content):
        return None
    return "utf-16-le" if content[1::2].count(0) > content[::2].count(0) else "utf-16-be"


def _code_page(content: bytes) -> str:
    """UTF-8 with a stray byte, or Western Windows if that reads as words: a few accents mislead a statistical guess."""
    from charset_normalizer import from_bytes

    mostly = content.decode("utf-8", errors="replace")
    if 2 * mostly.count("\N{REPLACEMENT CHARACTER}") < sum(not letter.isascii() for letter in mostly):
        return "utf-8"
    western = content.decode("cp1252", errors="replace")
    foreign = "".join("?" if letter.isascii() else "L" for letter in western)
    if "LLL" not in foreign and all(letter.isascii() or letter.isalpha() or letter in _PLAIN for letter in western):
        return "cp1252"
    best = from_bytes(content, cp_isolation=_CODE_PAGES).best()
    return best.encoding if best else "cp1252"


_PLAIN = "°²·×–—‘’“”\N{NO-BREAK SPACE}"
_CODE_PAGES = [*(f"cp{page}" for page in (*range(1250, 1259), 932, 949, 950)), "gb18030", "mac_roman"]

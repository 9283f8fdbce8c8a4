"""XML and archives, written as the pieces arrive and with nothing in them that depends on the clock or the computer."""

import re
import shutil
import tempfile
import zipfile
from collections.abc import Iterable, Iterator, Mapping
from contextlib import contextmanager
from itertools import groupby
from pathlib import Path

from lxml import etree

from exgen.documents.html import Element
from exgen.exporters.quiz import Piece

_SLOT = "pieces"


def add(
    parent: Element, path: str, text: str = "", attributes: Mapping[str, str] | None = None, /, **more: str
) -> Element:
    """A new element for each step of a path such as "material/mattext". The last gets the text and the attributes."""
    for tag in re.findall(r"(?:\{.*?\})?[^/]+", path):
        parent = etree.SubElement(parent, tag)
    parent.text = text or None
    for name, value in {**(attributes or {}), **more}.items():
        parent.set(name, value)
    return parent


def fragment(element: Element) -> bytes:
    return etree.tostring(element, encoding="utf-8") + b"\n"


def document(root: Element) -> bytes:
    return b'<?xml version="1.0" encoding="UTF-8"?>\n' + fragment(root)


def add_slot(parent: Element) -> None:
    """A place where `spliced` puts pieces."""
    parent.append(etree.Comment(_SLOT))


def spliced(root: Element, groups: Iterable[Iterable[bytes]]) -> Iterator[bytes]:
    """The document with a group of fragments in each of its slots."""
    head, *tails = document(root).split(f"<!--{_SLOT}-->".encode())
    yield head
    for group, tail in zip(groups, tails, strict=True):
        yield from group
        yield tail


def by_problem(pieces: Iterable[Piece]) -> Iterator[Iterator[Piece]]:
    return (group for _, group in groupby(pieces, key=lambda piece: piece.number))


class Zip:
    def __init__(self, archive: zipfile.ZipFile) -> None:
        self._archive = archive
        # An ordered set.
        self.names: dict[str, None] = {}

    def put(self, name: str, content: bytes) -> None:
        """A name that comes again is a figure that several variants share."""
        if name not in self.names:
            self._archive.writestr(self._entry(name), content)

    def stream(self, name: str, chunks: Iterable[bytes]) -> None:
        """By way of a spare file, because whatever makes the chunks may add files of its own meanwhile."""
        with tempfile.TemporaryFile() as spare:
            spare.writelines(chunks)
            entry = self._entry(name)
            entry.file_size = spare.tell()
            spare.seek(0)
            with self._archive.open(entry, "w") as stream:
                shutil.copyfileobj(spare, stream)

    def unpacked(self, piece: Piece) -> bytes:
        """Takes in the piece's files, and gives its content."""
        for name, content in piece.files.items():
            self.put(name, content)
        return piece.content

    def _entry(self, name: str) -> zipfile.ZipInfo:
        self.names[name] = None
        entry = zipfile.ZipInfo(name)
        entry.compress_type, entry.create_system, entry.external_attr = zipfile.ZIP_DEFLATED, 3, 0o100644 << 16
        return entry


@contextmanager
def new_zip(path: Path) -> Iterator[Zip]:
    with zipfile.ZipFile(path, "w") as archive:
        yield Zip(archive)

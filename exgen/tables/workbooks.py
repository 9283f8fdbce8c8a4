"""The cells of a workbook. It is measured first: the reader lays out each sheet in full, empty cells and all."""

import io
import re
import zipfile
import zlib
from collections.abc import Sequence
from xml.parsers import expat

from exgen.errors import ExgenError

WORKBOOK_MARKS = (b"PK\x03\x04", b"\xd0\xcf\x11\xe0")
_MOST_BYTES, _MOST_TAGS, _MOST_CELLS, _MOST_MEMBERS = 100 * 2**20, 3_000_000, 2_000_000, 2_000
_SAVE_AGAIN = "Save it as XLSX or CSV. If it is a zip archive of answer files, unpack it and name the folder."


def read_sheets(content: bytes) -> dict[str, Sequence[Sequence[object]]]:
    """The sheets that a person sees, by name."""
    from python_calamine import CalamineError, CalamineWorkbook, SheetVisibleEnum

    try:
        workbook = CalamineWorkbook.from_filelike(_measured(content) if content[:2] == b"PK" else io.BytesIO(content))
        sheets: dict[str, Sequence[Sequence[object]]] = {}
        cells = 0
        for entry in workbook.sheets_metadata:
            if entry.visible == SheetVisibleEnum.Visible:
                sheet = workbook.get_sheet_by_name(entry.name)
                row, column = sheet.end or (0, 0)
                cells += (row + 1) * (column + 1)
                _check_cells(cells)
                sheets[entry.name] = sheet.to_python(skip_empty_area=False)
    except (CalamineError, zipfile.BadZipFile, zlib.error, expat.ExpatError, EOFError, RuntimeError, ValueError) as why:
        raise ExgenError(f"this is not a workbook that can be read ({why})", _SAVE_AGAIN) from why
    return sheets


def _measured(content: bytes) -> io.BytesIO:
    """The archive made anew from what was measured, so that a false size in it hides nothing from the check."""
    copy, survey, tags = io.BytesIO(), _Survey(), 0
    with zipfile.ZipFile(io.BytesIO(content)) as archive, zipfile.ZipFile(copy, "w") as packed:
        if "xl/workbook.bin" in archive.namelist():
            raise ExgenError("binary workbooks (XLSB) are not read", "Save it as XLSX or CSV.")
        members = {m.filename: m for m in archive.infolist() if m.filename.endswith((".xml", ".rels", "mimetype"))}
        _check_text(sum(member.file_size for member in members.values()))
        if len(members) > _MOST_MEMBERS:
            raise _too_large(f"has more than {_MOST_MEMBERS:,} parts")
        for name, member in members.items():
            with archive.open(member) as stream:
                xml = stream.read(member.file_size)
            tags += xml.count(b"<")
            if tags > _MOST_TAGS:
                raise _too_large("has far more cells than a class's table")
            if name.endswith(".xml") and xml.strip():
                survey.read(xml)
            packed.writestr(name, xml)
    survey.check_shared_text()
    copy.seek(0)
    return copy


class _Survey:
    """Follows the XML of XLSX and ODS alike, and stops at the first cell that makes the workbook too large."""

    def __init__(self) -> None:
        self.earlier_cells = self.height = self.width = 0
        self.row = self.column = self.row_span = self.column_span = self.text = 0
        self.shared: list[int] = []
        self.used: list[str] = []
        self.within = self.cell_type = ""

    def read(self, xml: bytes) -> None:
        parser = expat.ParserCreate()
        parser.buffer_text = True
        parser.StartElementHandler, parser.CharacterDataHandler = self._start, self._characters
        parser.StartDoctypeDeclHandler = self._doctype
        self.within = ""
        parser.Parse(xml, True)

    def check_shared_text(self) -> None:
        indexes = (int(index) for index in self.used if index.strip().isdecimal())
        _check_text(sum(self.shared[index] for index in indexes if index < len(self.shared)))

    def _doctype(self, _name: str, _system: str | None, _public: str | None, has_definitions: bool) -> None:
        if has_definitions:
            raise ValueError("it defines XML entities")

    def _start(self, tag: str, attributes: dict[str, str]) -> None:
        name = tag.rpartition(":")[2]
        if name == "sheetData" or tag == "table:table":
            self.earlier_cells += self.height * self.width
            self.height = self.width = self.row = 0
        elif name in ("row", "table-row"):
            self.row_span = _count(attributes, "table:number-rows-repeated")
            self.row, self.column = _count(attributes, "r", self.row + self.row_span), 0
        elif name in ("c", "table-cell", "covered-table-cell"):
            self.column_span = _count(attributes, "table:number-columns-repeated")
            self.column += self.column_span
            self.cell_type = attributes.get("t", "")
            if place := re.fullmatch(r"([A-Z]+)([0-9]+)", attributes.get("r", "").upper()):
                self.row, self.column = int(place[2]), _column_number(place[1])
            if any(key.endswith(("value", "value-type", "formula")) for key in attributes):
                self._filled(len(attributes.get("office:string-value", "")))
        elif name in ("v", "is", "f") or tag in ("text:p", "text:s"):
            self._filled(_count(attributes, "text:c", 0))
        elif name == "si":
            self.shared.append(0)
        self.within = "si" if self.within == "si" else name

    def _characters(self, text: str) -> None:
        if self.within == "si":
            self.shared[-1] += len(text)
        elif self.within == "v" and self.cell_type == "s":
            self.used.append(text)
        elif self.row_span * self.column_span > 1:
            self._filled(len(text))

    def _filled(self, letters: int) -> None:
        self.height, self.width = max(self.height, self.row), max(self.width, self.column)
        self.text += letters * self.row_span * self.column_span
        _check_cells(self.earlier_cells + self.height * self.width)
        _check_text(self.text)


def _count(attributes: dict[str, str], name: str, default: int = 1) -> int:
    written = attributes.get(name, "").lstrip("+")
    return int(written) if written.isdecimal() else default


def _column_number(letters: str) -> int:
    return sum((ord(letter) - ord("@")) * 26**place for place, letter in enumerate(reversed(letters[:8])))


def _check_cells(cells: int) -> None:
    if cells > _MOST_CELLS:
        raise _too_large(f"spans {cells:,} cells, counted to the last filled row and column of each sheet")


def _check_text(size: int) -> None:
    if size > _MOST_BYTES:
        raise _too_large(f"unpacks to more than {_MOST_BYTES // 2**20} MB")


def _too_large(what: str) -> ExgenError:
    return ExgenError(f"the workbook {what}", "Copy the table alone into a new workbook, or save it as CSV.")

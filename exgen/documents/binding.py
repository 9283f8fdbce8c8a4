"""The students' sheets as one file for the printer."""

import io
from collections.abc import Iterable
from pathlib import Path

from exgen.errors import ExgenError, file_access


def bind(sheets: Iterable[Path], title: str) -> bytes:
    """Each sheet starts on a new leaf when printed on both sides.

    The issued files are joined, not typeset again: one Typst run over a class would take 25 MB for each student.
    """
    from pypdf import PdfReader, PdfWriter
    from pypdf.errors import PyPdfError

    writer = PdfWriter()
    for path in sheets:
        if len(writer.pages) % 2:
            writer.add_blank_page()
        try:
            with file_access(path):
                reader = PdfReader(path)
            for page in reader.pages:
                writer.add_page(page, excluded_keys=["/StructParents", "/Annots"])
            writer.reset_translation(reader)
        except PyPdfError as error:
            raise ExgenError("this sheet is damaged", "Delete it and run again to print it anew.", file=path) from error
    writer.add_metadata({"/Title": title})
    stream = io.BytesIO()
    writer.write(stream)
    return stream.getvalue()

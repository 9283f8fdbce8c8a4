"""The students' sheets as one file for the printer."""

import io
from collections.abc import Iterable
from pathlib import Path

from exgen.errors import ExgenError
from exgen.files.text import read_bytes


def bind(sheets: Iterable[Path], title: str) -> bytes:
    """Each sheet starts on a new leaf when printed on both sides.

    The issued files are joined, not typeset again: one Typst run over a class would take 25 MB for each student.
    """
    import pikepdf

    whole, pages = pikepdf.new(), 0
    for path in sheets:
        try:
            with pikepdf.open(io.BytesIO(read_bytes(path, most_megabytes=100))) as sheet:
                if pages % 2:
                    _, _, width, height = map(float, sheet.pages[0].mediabox.as_list())
                    whole.add_blank_page(page_size=(width, height))
                for page in sheet.pages:
                    for tagging in {"/StructParents", "/Annots"} & page.obj.keys():
                        del page.obj[tagging]
                    whole.pages.append(page)
                pages += pages % 2 + len(sheet.pages)
        except (pikepdf.PdfError, pikepdf.PasswordError, IndexError) as error:
            raise ExgenError("this sheet is damaged", "Delete it and run again to print it anew.", file=path) from error
    whole.docinfo["/Title"] = title
    stream = io.BytesIO()
    whole.save(stream, deterministic_id=True)
    return stream.getvalue()

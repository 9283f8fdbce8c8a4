import unicodedata

from pypdf import PdfReader


def text_of(path):
    pages = (page.extract_text() for page in PdfReader(path).pages)
    return " ".join(unicodedata.normalize("NFKC", " ".join(pages)).split())

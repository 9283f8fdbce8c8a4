import tomllib

from exgen.documents.words import LAYOUTS


def test_no_file_of_words_hides_a_section_of_another():
    files = [tomllib.loads(path.read_text(encoding="utf-8")) for path in (LAYOUTS / "words").glob("*.toml")]
    sections = [section for file in files for section in file]
    assert len(set(sections)) == len(sections) > 5

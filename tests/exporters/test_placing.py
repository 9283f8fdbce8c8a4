"""Where an export lands: in parts, or in a folder."""

from pathlib import Path

import pytest

import exgen
from exgen.exporters.placing import RECORD, place_folder
from exgen.exporters.quiz import Package
from exgen.files.staging import put
from tests.support.command import run
from tests.support.exports import READERS, exported, key_of
from tests.support.files import snapshot


@pytest.mark.parametrize("to", ["moodle", "gift"])
def test_parts_fit_the_upload_and_each_names_its_categories(mixed_set, to):
    whole, _ = exported(mixed_set, to, solutions=False)
    size = whole.path.stat().st_size
    assert exported(mixed_set, to, solutions=False, max_size=size)[0].files == (whole.path,)
    assert len(exported(mixed_set, to, solutions=False, max_size=size - 1)[0].files) == 2
    result, questions = exported(mixed_set, to, solutions=False, max_size=size * 6 // 10)
    assert [question.variant for question in questions] == [question.variant for question in READERS[to](whole.path)]
    for path in result.files:
        text = path.read_text(encoding="utf-8")
        assert path.stat().st_size <= size * 6 // 10
        for question in READERS[to](path):
            before = text[: text.index(question.variant)]
            assert before.rpartition(")/")[2][0] == next(iter(key_of(mixed_set)[question.variant]))[0]


def test_the_command_names_the_parts_and_what_an_earlier_export_left(mixed_set):
    exgen.export(mixed_set, to="moodle", out="hw [1].xml", solutions=False)
    result = run("export", mixed_set, "--to", "moodle", "--out", "hw [1].xml", "--max-size", "40 kB", "--no-solutions")
    parts = sorted(path.name for path in Path().glob("*-of-*"))
    assert result.stdout.startswith(f"hw [1]-1-of-{len(parts)}.xml, hw [1]-2-of-")
    assert "an earlier export left: hw [1].xml." in result.stderr
    assert parts[0] in exgen.export(mixed_set, to="moodle", out="hw [1].xml", solutions=False).warnings[-1]


def place(files, folder="pages", precious=()):
    def write(target):
        put(target, files)
        return Package(())

    return place_folder(Path(folder), write, precious)


def contents():
    return {name: content for name, content in snapshot("pages").items() if name != RECORD}


def test_a_folder_loses_the_stale_files_of_an_earlier_export_and_keeps_the_teachers():
    place({"index.html": b"1", "keys/a.js": b"key", "edited.html": b"1"})
    put(Path("pages"), {"notes.txt": b"mine", "edited.html": b"mine"})
    placed = place({"index.html": b"2"})
    assert contents() == {"index.html": b"2", "notes.txt": b"mine", "edited.html": b"mine"}
    assert not Path("pages/keys").exists()
    assert "edited.html" in placed.warnings[0]


@pytest.mark.parametrize("earlier", [{}, {"index.html": b"1"}])
def test_a_file_that_the_teacher_wrote_or_edited_is_not_replaced(earlier):
    place({"a.html": b"1", **earlier})
    put(Path("pages"), {"index.html": b"mine"})
    with pytest.raises(exgen.ExgenError, match="would replace this file"):
        place({"a.html": b"2", "index.html": b"2"})
    assert contents() == {"a.html": b"1", "index.html": b"mine"}


def test_a_record_removes_nothing_outside_its_folder():
    place({"a.html": b"1"})
    Path("a.html").write_bytes(b"1")
    record = Path("pages", RECORD)
    record.write_bytes(record.read_bytes().replace(b" a.html", b" ../a.html") + b"\xff damaged\n\n")
    place({"b.html": b"2"})
    assert Path("a.html").exists()


def test_a_folder_adds_nothing_to_a_sets_own_folders():
    with pytest.raises(exgen.ExgenError, match="would change"):
        place({"students/a.html": b"1"}, precious=[Path("pages/students")])
    assert not Path("pages").exists()

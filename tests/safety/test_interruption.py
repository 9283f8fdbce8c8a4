"""Real signals, real refusals to write and real races. What was issued survives, and a second run completes the job."""

import os
import shutil
import signal
import subprocess
import sys
import time
from pathlib import Path

import pytest

import exgen
from tests.support.files import ROOT, rows, snapshot, walls

ENVIRONMENT = os.environ | {"PYTHONPATH": str(ROOT)}
GENERATE = ["generate", "walls.toml", "--variants", "8", "--seed", "s", "--out", "set"]
posix = pytest.mark.skipif(os.name != "posix", reason="needs POSIX signals and limits")


def start(*arguments, before=""):
    """The command line, after some lines of Python."""
    code = f"{before}\nfrom exgen.cli import main\nmain()"
    return subprocess.Popen(
        [sys.executable, "-c", code, *arguments],
        env=ENVIRONMENT,
        stdout=subprocess.DEVNULL,
        stderr=subprocess.PIPE,
        encoding="utf-8",
    )


def wait_for(pattern, process):
    while not any(Path().glob(pattern)):
        assert process.poll() is None, process.stderr.read()
        time.sleep(0.002)


@pytest.fixture(scope="module")
def sets(tmp_path_factory):
    """A set of two students, and the same grown to eight without interruption."""
    folder = tmp_path_factory.mktemp("sets")
    template = walls(name=folder / "walls.toml")
    exgen.generate(template, variants=2, seed="s", out=folder / "issued")
    answers = folder / "issued" / "answers.csv"
    answers.write_bytes(answers.read_bytes().replace(b"001,,,", b"001,,12.5,"))
    shutil.copytree(folder / "issued", folder / "grown")
    exgen.generate(template, variants=8, seed="s", out=folder / "grown")
    return folder


@pytest.fixture
def issued(sets):
    shutil.copytree(sets / "issued", "set")
    shutil.copy(sets / "walls.toml", "walls.toml")
    return snapshot("set")


def finish(sets):
    exgen.generate("walls.toml", variants=8, seed="s", out="set")
    assert snapshot("set") == snapshot(sets / "grown")
    assert rows("set/answers.csv")[0]["1a"] == "12.5"


@posix
@pytest.mark.parametrize("name", ["SIGINT", "SIGTERM", "SIGKILL"])
def test_a_signal_while_printing(name, issued, sets):
    process = start(*GENERATE, before="import signal; signal.signal(signal.SIGINT, signal.default_int_handler)")
    wait_for("set/.exgen-unfinished-*/students/*.pdf", process)
    process.send_signal(getattr(signal, name))
    assert "Traceback" not in process.communicate()[1]
    assert process.returncode != 0
    left = snapshot("set")
    assert {name: content for name, content in left.items() if not name.startswith(".")} == issued
    assert (left != issued) == (name == "SIGKILL")
    finish(sets)


@pytest.mark.parametrize("moves", [1, 2, 3, 9])
def test_a_death_between_two_of_the_last_moves(moves, issued, sets):
    die = f"""
import itertools, os, pathlib
count, honest = itertools.count(), pathlib.Path.replace
pathlib.Path.replace = lambda *paths: os._exit(9) if next(count) == {moves} else honest(*paths)
"""
    process = start(*GENERATE, before=die)
    process.communicate()
    assert process.returncode == 9
    left = snapshot("set")
    assert all(left[name] == content for name, content in issued.items() if name[-5:-4].isdigit())
    finish(sets)


def test_a_killed_first_run_leaves_no_set_and_its_keys_are_swept_away():
    walls()
    process = start(*GENERATE)
    wait_for(".exgen-unfinished-*/set.json", process)
    process.kill()
    process.communicate()
    assert not Path("set").exists()
    exgen.generate("walls.toml", variants=2, out="set", sheets=False)
    assert sorted(path.name for path in Path().iterdir()) == ["set", "walls.toml"]


@posix
@pytest.mark.parametrize("room", [500, 60_000])
def test_a_disk_that_takes_no_more(room, issued, sets):
    process = start(*GENERATE, before=f"import resource; resource.setrlimit(resource.RLIMIT_FSIZE, ({room}, {room}))")
    assert "free space" in process.communicate()[1]
    assert process.returncode == 2
    assert snapshot("set") == issued
    finish(sets)


@posix
@pytest.mark.parametrize("folder", ["issued", "empty", "absent"])
def test_two_runs_at_once(folder, issued):
    """The first is frozen half-way. Exactly one of them wins, and the other changes nothing."""
    if folder != "issued":
        shutil.rmtree("set")
    if folder == "empty":
        Path("set").mkdir()
    first = start(*GENERATE)
    wait_for(f"{'' if folder == 'absent' else 'set/'}.exgen-unfinished-*/set.json", first)
    first.send_signal(signal.SIGSTOP)
    try:
        if folder == "absent":
            exgen.generate("walls.toml", variants=3, out="set", sheets=False)
        else:
            with pytest.raises(exgen.ExgenError, match="another exgen"):
                exgen.generate("walls.toml", variants=3, out="set", sheets=False)
    finally:
        first.send_signal(signal.SIGCONT)
    errors = first.communicate()[1]
    assert (first.returncode, "just made this folder" in errors) == ((2, True) if folder == "absent" else (0, False))
    assert len(rows("set/answers.csv")) == len(rows("set/key.csv")) / 2 == (3 if folder == "absent" else 8)


def test_a_set_that_appears_while_variants_are_drawn_is_not_overwritten():
    def meanwhile(stage, done, total):
        if not Path("set").exists():
            exgen.generate("stepped-bar", variants=1, out="set", sheets=False)

    with pytest.raises(exgen.ExgenError, match="just made this folder"):
        exgen.generate(walls(), variants=2, out="set", sheets=False, progress=meanwhile)
    assert len(rows("set/key.csv")) == 4


def test_the_files_do_not_depend_on_the_number_of_jobs():
    for jobs in (1, 3):
        exgen.generate("first-homework", variants=3, seed="s", out=f"set{jobs}", jobs=jobs)
    assert snapshot("set1") == snapshot("set3")

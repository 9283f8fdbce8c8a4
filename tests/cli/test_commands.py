import json
from pathlib import Path

import pytest

from exgen.cli import progress
from tests.support.command import run
from tests.support.files import BANKS, TEMPLATES, fixed_walls, rows, walls


def test_demo_runs_the_whole_path_and_says_what_to_open():
    result = run("demo", "--out", "d")
    assert result.returncode == 0
    named = [Path(line.split()[0]) for line in result.stdout.splitlines() if line.startswith("  ")]
    assert len(named) == 8
    assert all(path.is_file() for path in named)
    assert len(list(Path("d/set/students").glob("*.pdf"))) == 31
    scores = [float(row["score"]) for row in rows("d/grades/grades.csv")]
    assert len(scores) == 30
    assert 0 < min(scores) < max(scores) <= 26
    assert {"sign", "heat-ignored"} <= {row["diagnosis"] for row in rows("d/grades/parts.csv")}


def test_solve_prints_json_in_si_units_and_warns_on_stderr():
    result = run("solve", fixed_walls(('"50 kN"', '"500 kN"')), "--json")
    printed = json.loads(result.stdout)
    assert (printed["degree"], printed["results"]["N.1"], printed["results"]["ux.B"]) == pytest.approx(
        (1, 200e3, 7.5e-3)
    )
    assert "unrealistically high" in result.stderr


def test_list_names_every_builtin():
    listed = json.loads(run("list", "--json").stdout)
    assert ([t["name"] for t in listed["templates"]], [b["name"] for b in listed["banks"]]) == (TEMPLATES, BANKS)


@pytest.mark.parametrize(
    ("arguments", "says"),
    [
        ("solve absent.toml", "absent.toml"),
        ("solve walls.toml", "walls.toml: [bars.1] A: the area must be positive"),
        ("generate core --out set", "--roster"),
        ("generate core --roster absent.csv --out set", "absent.csv: there is no such file"),
        ("generate cor --variants 2 --out set", 'Did you mean "core"'),
        ("generate core --variants 0 --out set", "--variants"),
        ("generate core --variants 1 --no-sheets --out walls.toml", "a folder is needed"),
        ("export . --to moodle --out q.xml", "not a set"),
        ("grade", "Missing argument"),
    ],
)
def test_bad_input_exits_with_2_and_no_traceback(arguments, says, tmp_path):
    fixed_walls(('"4 cm^2"', '"-4 cm^2"'))
    result = run(*arguments.split())
    assert (result.returncode, result.stdout) == (2, "")
    assert says in result.stderr
    assert "Traceback" not in result.stderr
    assert [path.name for path in tmp_path.iterdir()] == ["walls.toml"]


def test_a_failed_check_exits_with_1():
    result = run("check", walls(tail='[expect]\n"N.1" = "P"'))
    assert result.returncode == 1
    assert "FAILED: N.1 is expected to be P" in result.stdout


@pytest.mark.parametrize("argument", ["--help", "list"])
def test_starting_loads_no_heavy_library(argument, monkeypatch):
    monkeypatch.setenv("PYTHONPROFILEIMPORTTIME", "1")
    loaded = {line.split("|")[-1].strip() for line in run(argument).stderr.splitlines()}
    assert "typer" in loaded
    assert not loaded & {"sympy", "pint", "typst", "pikepdf"}


@pytest.mark.parametrize(("terminal", "shown"), [("1", "50%"), ("0", "Printing sheets: 5/10")])
def test_a_long_run_shows_its_progress_on_stderr(terminal, shown, monkeypatch, capsys):
    monkeypatch.setenv("TTY_COMPATIBLE", terminal)
    monkeypatch.setenv("TERM", "xterm")
    clock = [0.0]
    monkeypatch.setattr(progress, "monotonic", lambda: clock[0])
    with progress.progress_bar() as report:
        report("Printing sheets", 0, 10)
        assert capsys.readouterr().err == ""
        clock[0] = 60
        report("Printing sheets", 5, 10)
    captured = capsys.readouterr()
    assert (shown in captured.err, captured.out) == (True, "")

"""What differs on Windows and macOS, as far as it can be shown anywhere."""

import os
import re
import subprocess
import sys
from pathlib import Path

from exgen.exporters import EXPORTERS
from tests.support.files import ROOT, rows, write

# No child process, no signal of POSIX's own, and no text in the system's encoding.
GUARDED = """
import multiprocessing, os, signal, subprocess, sys, warnings
from exgen.cli import main
for name in ("fork", "posix_spawn"):
    vars(os).pop(name, None)
for name in ("SIGALRM", "alarm", "setitimer"):
    vars(signal).pop(name, None)
subprocess.Popen = multiprocessing.Process = None
warnings.filterwarnings("error", category=EncodingWarning, module="exgen")
for command in sys.argv[1:]:
    sys.argv = ["exgen", *command.split("|")]
    try:
        main()
    except SystemExit as exit:
        assert not exit.code, command
"""
NOT_ON_WINDOWS = re.compile(r'[<>:"/\\|?*\0-\x1f]|[. ]$|^(con|prn|aux|nul|com\d|lpt\d)(\.|$)', re.IGNORECASE)


def test_every_command_in_a_western_code_page_with_names_that_windows_refuses():
    ids = ["CON", "a:b?", "dot.", "../up", "Łukasz", "李"]
    write("my class.csv", "student,name\r\n" + "".join(f"{student},Ærø Example\r\n" for student in ids))
    write("sent.csv", "student;1a\r\n" + "".join(f"{student};−1,5\r\n" for student in ids))
    commands = [
        "list",
        "new|mine|--from|three-bar-thermal",
        "check|mine.toml",
        "preview|mine.toml",
        "solve|mine.toml|--steps|--figure|a figure.svg",
        "generate|mine.toml|--roster|my class.csv|--out|my set",
        *(f"export|my set|--to|{to}|--out|to {to}" for to in EXPORTERS),
        "grade|my set|sent.csv|--out|my marks|--solutions",
    ]
    legacy = {"PYTHONPATH": str(ROOT), "PYTHONUTF8": "0", "PYTHONIOENCODING": "cp1252"}
    command = [sys.executable, "-X", "warn_default_encoding", "-c", GUARDED, *commands]
    result = subprocess.run(command, capture_output=True, env=os.environ | legacy, check=False)
    assert result.returncode == 0, result.stderr.decode("utf-8", "replace")
    assert "Δ₁ + Δ₃" in result.stdout.decode("utf-8")
    assert [row["student"] for row in rows("my marks/grades.csv")] == ids
    paths = list(Path().rglob("*"))
    assert [path for path in paths if NOT_ON_WINDOWS.search(path.name)] == []
    assert len({str(path).casefold() for path in paths}) == len(paths)
    assert len(list(Path("my set/solutions").iterdir())) == len(ids)

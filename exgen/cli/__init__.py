"""The command line: arguments and terminal output only."""

import io
import sys

from exgen.cli.commands import app
from exgen.errors import ExgenError


def main() -> None:
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            # Redirected output is a file that exgen may have to read again, whatever the console's code page.
            stream.reconfigure(encoding=None if stream.isatty() else "utf-8", errors="replace")
    try:
        app(prog_name="exgen")
    except ExgenError as error:
        print(f"Error: {error}", file=sys.stderr)
        sys.exit(2)

"""The command line: arguments and terminal output only."""

import gc
import io
import signal
import sys

from exgen.cli.commands import app
from exgen.errors import ExgenError


def main() -> None:
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            # Redirected output is a file that exgen may have to read again, whatever the console's code page.
            stream.reconfigure(encoding=None if stream.isatty() else "utf-8", errors="replace")
    # Nearly all that exgen makes lives to the end or has no cycles, so frequent collections only cost time.
    gc.set_threshold(50_000)
    # Asked to end, it tidies up as it does after Ctrl-C.
    signal.signal(signal.SIGTERM, signal.default_int_handler)
    try:
        app(prog_name="exgen")
    except ExgenError as error:
        print(f"Error: {error}", file=sys.stderr)
        sys.exit(2)

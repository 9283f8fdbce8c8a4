"""Progress on stderr: a bar in a terminal, and a line now and then in a log. A short run shows nothing."""

import sys
from collections.abc import Iterator
from contextlib import contextmanager
from time import monotonic

from rich.console import Console
from rich.progress import Progress as Bars
from rich.progress import TaskID

from exgen.api.arguments import Progress

_QUIET_SECONDS, _LOG_SECONDS = 0.7, 3.0


@contextmanager
def progress_bar() -> Iterator[Progress]:
    console = Console(stderr=True)
    bars = Bars(console=console, transient=True)
    tasks: dict[str, TaskID] = {}
    last = monotonic()

    def report(stage: str, done: int, total: int) -> None:
        nonlocal last
        waited = monotonic() - last
        if console.is_terminal:
            if stage not in tasks:
                tasks[stage] = bars.add_task(stage, total=total)
            bars.update(tasks[stage], completed=done)
            if waited > _QUIET_SECONDS:
                bars.start()
        elif waited > _LOG_SECONDS and total:
            print(f"{stage}: {done}/{total} ({done / total:.0%})", file=sys.stderr)
            last = monotonic()

    try:
        yield report
    finally:
        if bars.live.is_started:
            bars.stop()

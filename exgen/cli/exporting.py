"""The export command."""

from pathlib import Path
from typing import Annotated

from typer import Option

from exgen.api import exporting
from exgen.api.exporting import Exported
from exgen.cli import output
from exgen.cli.arguments import SetFolder
from exgen.cli.progress import progress_bar
from exgen.errors import counted
from exgen.exporters import EXPORTERS


def export(
    folder: SetFolder,
    to: Annotated[str, Option(metavar="FORMAT", help=f"One of: {', '.join(EXPORTERS)}.")],
    out: Annotated[Path, Option(metavar="PATH", help="The file to write.")],
) -> None:
    """Write a set's variants as questions for an LMS."""
    with progress_bar() as progress:
        result = exporting.export(folder, to=to, out=out, progress=progress)
    output.warn(result.warnings)
    _report(result)


def _report(result: Exported) -> None:
    print(f"{result.path}: {counted(result.questions, 'question')}")
    for number, step in enumerate(result.steps, start=1):
        print(f"  {number}. {step}")

"""The export command."""

from pathlib import Path
from typing import Annotated

from typer import Option

from exgen.api import exporting
from exgen.api.exporting import Exported
from exgen.cli import output
from exgen.cli.arguments import SetFolder
from exgen.cli.progress import progress_bar
from exgen.errors import counted, listing
from exgen.exporters import EXPORTERS


def _only(flag: str, purpose: str) -> str:
    return f"{purpose} For {', '.join(name for name, known in EXPORTERS.items() if flag in known.flags)}."


def export(
    folder: SetFolder,
    to: Annotated[str, Option(metavar="FORMAT", help=f"One of: {', '.join(EXPORTERS)}.")],
    out: Annotated[Path, Option(metavar="PATH", help="The file or folder to write.")],
    max_size: Annotated[
        str | None, Option(metavar="SIZE", help=_only("--max-size", "Split into files of at most this size, say 2MB."))
    ] = None,
    numerical: Annotated[
        bool, Option("--numerical", help=_only("--numerical", "Ask one part of each variant, in a true number box."))
    ] = False,
    no_solutions: Annotated[
        bool, Option("--no-solutions", help=_only("--no-solutions", "Leave out the worked solutions."))
    ] = False,
    practice: Annotated[
        bool, Option("--practice", help=_only("--practice", "Pages that hold the key and check answers at once."))
    ] = False,
) -> None:
    """Write a set's variants as questions for an LMS."""
    with progress_bar() as progress:
        result = exporting.export(
            folder,
            to=to,
            out=out,
            max_size=max_size,
            numerical=numerical,
            solutions=not no_solutions,
            practice=practice,
            progress=progress,
        )
    output.warn(result.warnings)
    _report(result)


def _report(result: Exported) -> None:
    written = result.files if result.path in result.files else [result.path]
    print(f"{listing(map(str, written), 3)}: {counted(result.questions, 'question')}")
    for number, step in enumerate(result.steps, start=1):
        print(f"  {number}. {step}")
